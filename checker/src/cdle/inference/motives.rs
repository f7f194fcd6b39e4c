//! Motives made from the goal: those of `θ`, and of a match that has none written.

use lamgraph_reducer::{Node, Term};

use super::guides::Reading;
use super::occurrences::Search;
use crate::cdle::context::{Context, Sort, Variable};
use crate::cdle::kernel::{self, Quantifier, Shape};
use crate::cdle::report::Idle;
use crate::cdle::syntax::{Argument, Expr, Passing, Theta};
use crate::cdle::{Elaborator, Goal, Judged, Proved, Refusal, Rule, Typed};
use crate::core::Span;

impl Elaborator<'_> {
    /// `θ<x y> t args` is `t ·(λ x: A. λ y: B. goal) args`.
    pub(in crate::cdle) fn theta(
        &mut self,
        context: &Context,
        span: Span,
        theta: &Theta,
        head: &Expr,
        arguments: &[Argument],
        goal: Goal,
    ) -> Judged<Proved> {
        let goal = goal.ok_or_else(|| Refusal::needs_goal(span, "this `θ`", "use `χ T - t`"))?;
        let eliminator = self.infer(context, head)?;
        let Some((Passing::Type, kind, codomain)) =
            self.as_function(head.span, eliminator.classifier)?
        else {
            let need = "`θ` needs a term that takes a motive";
            return Err(self.wrong_former(head.span, need, eliminator.classifier));
        };
        let motive = self.theta_motive(context, theta, eliminator.typed(), kind, goal)?;
        let found = self.kind_of(span, motive)?;
        // A variable may have a richer type than the eliminator asks for, as `v` has in `θ<v> v.2`.
        if !self.same_outline(kind, found) {
            return Err(self
                .mismatch(span.until(head.span), kind, found)
                .with("motive", motive));
        }
        let rule = Rule::Apply(eliminator.proof, vec![kernel::Argument::Type(motive)]);
        let ty = self.instantiate(codomain, motive);
        let function = self.proved(head.span, rule, eliminator.value, ty);
        if !matches!(theta, Theta::HeadWithEquation) {
            return self.apply_inferring(context, span, function, arguments, Some(goal));
        }
        let reflexive = self.equation(eliminator.value, eliminator.value);
        let conditional = self.arrow(Quantifier::Forall, reflexive, goal);
        let applied =
            self.apply_inferring(context, span, function, arguments, Some(conditional))?;
        let applied = self.ascribed(span, applied, conditional);
        let beta = self.core(span, Rule::Beta(self.formers.identity));
        let rule = Rule::Apply(applied.proof, vec![kernel::Argument::Erased(beta)]);
        Ok(self.proved(span, rule, applied.value, goal))
    }

    fn theta_motive(
        &mut self,
        context: &Context,
        theta: &Theta,
        head: Typed,
        wanted: Term,
        goal: Term,
    ) -> Judged<Term> {
        let x = self.session.graph.symbol("x");
        let is_variable = matches!(self.session.graph.node(head.value), Node::Free(_));
        let (over, body) = match theta {
            Theta::Variables(names) => {
                let mut over = Vec::new();
                for name in names {
                    let meaning = self.look_up(context, name.symbol, name.span)?;
                    if meaning.sort == Sort::Kind {
                        return Err(Refusal::new(
                            name.span,
                            "a motive cannot abstract over a kind",
                        ));
                    }
                    over.push(meaning.typed);
                }
                (over, goal)
            }
            Theta::Head if is_variable => {
                // The type of `x.2` speaks of `x`, so it cannot be the type of the motive's `x`.
                let is_circular = self.session.graph.contains(head.classifier, head.value);
                let domain = match self.shape(wanted) {
                    Shape::Quantified(_, domain, _) if is_circular && !self.is_kind(domain) => {
                        domain
                    }
                    _ => head.classifier,
                };
                (vec![Typed::new(head.value, domain)], goal)
            }
            Theta::Head => (vec![self.variable(x, head.classifier)], goal),
            Theta::HeadWithEquation => {
                let variable = self.variable(x, head.classifier);
                let equation = self.equation(head.value, variable.value);
                (
                    vec![variable],
                    self.arrow(Quantifier::Forall, equation, goal),
                )
            }
        };
        Ok(self.function(&over, body))
    }

    /// Gives `rule` each motive that has `variables` where a reading of `goal` has `values`, until
    /// it accepts one. The last of each is the scrutinee.
    pub(in crate::cdle) fn with_motives<T>(
        &mut self,
        span: Span,
        variables: &[Variable],
        values: &[Term],
        goal: Term,
        mut rule: impl FnMut(&mut Self, Term) -> Judged<T>,
    ) -> Judged<T> {
        let orders = self.abstraction_orders(variables, values);
        let readings = Reading::ALL
            .into_iter()
            .flat_map(|it| orders.iter().map(move |order| (it, order)))
            .flat_map(|(it, order)| [true, false].map(|enters_kinds| (it, order, enters_kinds)));
        let mut tried = Vec::new();
        let mut propose =
            |this: &mut Self, reading, order: &[(Variable, Term)], enters_kinds| -> Judged<_> {
                let Some(read) = this.read(span, goal, reading)? else {
                    return Ok(None);
                };
                let mut body = read;
                for &(variable, value) in order {
                    let mut search = Search::new(span, value, variable.value);
                    search.kind = Some(variable.classifier).filter(|&it| this.is_kind(it));
                    search.enters_kinds = enters_kinds;
                    body = this.mark_occurrences(search, body)?;
                }
                let body = if body == read { goal } else { body };
                let is_new = !tried.contains(&body);
                tried.push(body);
                Ok(is_new.then_some(body))
            };
        let result = self.first_success(readings, |this, (reading, order, enters_kinds)| {
            let body = propose(this, reading, order, enters_kinds).transpose()?;
            Some(body.and_then(|body| {
                let motive = this.function(variables, body);
                rule(this, motive).map_err(|refusal| match values.last() {
                    Some(&scrutinee) if body == goal && this.speaks_of_terms(span, goal) => {
                        refusal.after_idle(Idle::Motive { span, scrutinee })
                    }
                    _ => refusal,
                })
            }))
        });
        result.unwrap_or_else(|| Err(Refusal::needs_goal(span, "this match", "give it a motive")))
    }

    /// Whether `ty` holds a term, as written or unfolded once, so that a motive could matter to it.
    fn speaks_of_terms(&mut self, span: Span, ty: Term) -> bool {
        let exposed = self.expose(span, ty).unwrap_or(ty);
        let graph = &self.session.graph;
        let nodes = [ty, exposed].into_iter().flat_map(|it| graph.nodes(it));
        nodes.into_iter().any(|node| match self.shape(node) {
            Shape::Equation(..) => true,
            Shape::Applied(_, argument) => graph.is_closed(argument) && !self.is_type(argument),
            _ => false,
        })
    }

    /// What to abstract, and in which order: everything, then all but the type indices that are not
    /// variables, then the scrutinee alone, then nothing.
    fn abstraction_orders(
        &self,
        variables: &[Variable],
        values: &[Term],
    ) -> Vec<Vec<(Variable, Term)>> {
        let all: Vec<_> = variables
            .iter()
            .copied()
            .zip(values.iter().copied())
            .collect();
        let mut modest = all.clone();
        modest.retain(|&(_, value)| {
            !self.is_type(value) || matches!(self.session.graph.node(value), Node::Free(_))
        });
        let backwards = |order: &[_]| order.iter().rev().copied().collect();
        let scrutinee = Vec::from_iter(all.last().copied());
        let mut orders = vec![
            backwards(&all),
            all,
            backwards(&modest),
            modest,
            scrutinee,
            Vec::new(),
        ];
        orders.dedup_by(|a, b| {
            a.iter()
                .map(|it| it.0.value)
                .eq(b.iter().map(|it| it.0.value))
        });
        orders
    }
}
