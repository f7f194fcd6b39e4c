//! Motives made from the goal: those of `θ`, and of a match that has none written.

use lamgraph_reducer::{Node, Term};

use super::guides::Reading;
use super::occurrences::Search;
use crate::cdle::context::{Context, Sort, Variable};
use crate::cdle::formers::Quantifier;
use crate::cdle::syntax::{Argument, Expr, Passing, Theta};
use crate::cdle::{Goal, Judge, Judged, Refusal, Typed};
use crate::core::Span;

impl Judge<'_> {
    /// `θ<x y> t args` is `t ·(λ x: A. λ y: B. goal) args`.
    pub(in crate::cdle) fn theta(
        &mut self,
        context: &Context,
        span: Span,
        theta: &Theta,
        head: &Expr,
        arguments: &[Argument],
        goal: Goal,
    ) -> Judged<Typed> {
        let goal = goal.ok_or_else(|| Refusal::needs_goal(span, "this `θ`", "use `χ T - t`"))?;
        let eliminator = self.infer(context, head)?;
        let motive = self.theta_motive(context, theta, eliminator, goal)?;
        let Some((Passing::Type, kind, codomain)) =
            self.as_function(head.span, eliminator.classifier)?
        else {
            let need = "`θ` needs a term that takes a motive";
            return Err(self.wrong_former(head.span, need, eliminator.classifier));
        };
        let found = self.kind_of(span, motive)?;
        // A variable may have a richer type than the eliminator asks for, as `v` has in `θ<v> v.2`.
        if !self.same_outline(kind, found) {
            return Err(self
                .mismatch(span.until(head.span), kind, found)
                .with("motive", motive));
        }
        let function = self.applied(eliminator.value, Passing::Type, motive, codomain);
        if !matches!(theta, Theta::HeadWithEquation) {
            return self.apply_inferring(context, span, function, arguments, Some(goal));
        }
        let reflexive = self.equation(eliminator.value, eliminator.value);
        let conditional = self.arrow(Quantifier::Forall, reflexive, goal);
        let applied =
            self.apply_inferring(context, span, function, arguments, Some(conditional))?;
        Ok(applied.with_type(goal))
    }

    fn theta_motive(
        &mut self,
        context: &Context,
        theta: &Theta,
        head: Typed,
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
            Theta::Head if is_variable => (vec![head], goal),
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
            .flat_map(|it| orders.iter().map(move |order| (it, order)));
        let mut tried = Vec::new();
        let mut propose = |this: &mut Self, reading, order: &[(Variable, Term)]| -> Judged<_> {
            let Some(read) = this.read(span, goal, reading)? else {
                return Ok(None);
            };
            let mut body = read;
            for &(variable, value) in order {
                let mut search = Search::new(span, value, variable.value);
                search.kind = Some(variable.classifier).filter(|&it| this.is_kind(it));
                body = this.mark_occurrences(search, body)?;
            }
            let body = if body == read { goal } else { body };
            let is_new = !tried.contains(&body);
            tried.push(body);
            Ok(is_new.then(|| this.function(variables, body)))
        };
        let result = self.first_success(readings, |this, (reading, order)| {
            let motive = propose(this, reading, order).transpose()?;
            Some(motive.and_then(|motive| rule(this, motive)))
        });
        result.unwrap_or_else(|| Err(Refusal::needs_goal(span, "this match", "give it a motive")))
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
