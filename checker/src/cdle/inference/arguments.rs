//! Applications that leave out type arguments, which are inferred within that one application.

use lamgraph_reducer::{Term, Unfold};

use super::matching::{Unknown, Unknowns};
use crate::cdle::context::Context;
use crate::cdle::syntax::{Argument, Expr, Passing};
use crate::cdle::{Elaborator, Goal, Judged, Proved, Refusal, Rule, kernel};
use crate::core::{Fault, Span};

/// One attempt at an application.
struct Spine<'a> {
    context: &'a Context,
    span: Span,
    arguments: &'a [Argument],
    /// The goal, if it may solve unknowns.
    hint: Goal,
    unknowns: Unknowns,
    /// The arguments so far in the core, with an unknown for each type that is left out.
    core: Vec<kernel::Argument>,
    /// For each unknown, the position of the argument that it stands before.
    gaps: Vec<usize>,
    /// Each argument whose classifier was matched: its place, the domain and what it has.
    matched: Vec<(Span, Term, Term)>,
    /// The result type, if it could not match the goal.
    clash: Option<Term>,
}

impl Elaborator<'_> {
    pub(in crate::cdle) fn application(
        &mut self,
        context: &Context,
        span: Span,
        head: &Expr,
        arguments: &[Argument],
        goal: Goal,
    ) -> Judged<Proved> {
        let function = match self.erasing_constructor(context, head, arguments) {
            Some(constructor) => constructor,
            None => self.infer(context, head)?,
        };
        self.apply_inferring(context, span, function, arguments, goal)
    }

    pub(super) fn apply_inferring(
        &mut self,
        context: &Context,
        span: Span,
        function: Proved,
        arguments: &[Argument],
        goal: Goal,
    ) -> Judged<Proved> {
        let attempt = |this: &mut Self, hint: Goal, reduction: Option<Unfold>| {
            let mut spine = Spine {
                context,
                span,
                arguments,
                hint,
                unknowns: Unknowns::default(),
                core: Vec::new(),
                gaps: Vec::new(),
                matched: Vec::new(),
                clash: None,
            };
            spine.unknowns.reduction = reduction;
            let result = match (
                this.apply_spine(&mut spine, function),
                spine.clash.zip(goal),
            ) {
                (Ok(typed), _) => this.meet_goal(span, typed, goal),
                (Err(refusal), Some((found, goal))) if refusal.is_for_want_of_a_goal() => {
                    Err(this.mismatch(span, goal, found))
                }
                (Err(refusal), _) => Err(refusal),
            };
            (result, spine.unknowns.has_guessed)
        };
        let progress = self.progress;
        let (mut result, has_guessed) = attempt(self, goal, None);
        if has_guessed {
            let reducing = [Unfold::Never, Unfold::Always].map(|unfold| (goal, Some(unfold)));
            for (hint, reduction) in reducing.into_iter().chain(goal.map(|_| (None, None))) {
                result = result.or_else(|refusal| {
                    self.retry_after(refusal, progress, |this| attempt(this, hint, reduction).0)
                });
            }
        }
        result
    }

    /// An argument is checked where its domain is known, and else synthesized and matched.
    fn apply_spine(&mut self, spine: &mut Spine<'_>, head: Proved) -> Judged<Proved> {
        let mut function = head.typed();
        for (position, argument) in spine.arguments.iter().enumerate() {
            let span = argument.value.span;
            if argument.passing != Passing::Type {
                let known = spine.unknowns.all.len();
                function.classifier =
                    self.skip_type_arguments(span, &mut spine.unknowns, function.classifier)?;
                if spine.unknowns.all.len() > known {
                    spine.gaps.resize(spine.unknowns.all.len(), position);
                    let skipped = spine.unknowns.all[known..].iter();
                    spine
                        .core
                        .extend(skipped.map(|it| kernel::Argument::Type(it.variable.value)));
                    self.consult_goal(spine, position, function.classifier)?;
                    function.classifier = self.fill(&spine.unknowns, function.classifier).0;
                }
            }
            let (domain, mut codomain) = self.expect_function(function, argument)?;
            let (value, core) = if self.fill(&spine.unknowns, domain).1 {
                let matched = self.match_argument(spine, argument, domain)?;
                codomain = self.fill(&spine.unknowns, codomain).0;
                matched
            } else {
                self.check_argument(spine.context, argument, domain)?
            };
            spine.core.push(core);
            function = self.applied(function.value, argument.passing, value, codomain);
        }
        self.verify_solutions(spine, function.classifier)?;
        if !spine.gaps.is_empty() && self.session.notes().is_some() {
            let solved = spine.unknowns.all.iter().zip(&spine.gaps);
            let solved = solved.filter_map(|(it, &at)| {
                Some((it.variable.value, it.solution?, &spine.arguments[at]))
            });
            self.observe_type_arguments(spine.context, spine.span, solved);
        }
        for argument in &mut spine.core {
            if let kernel::Argument::Type(ty) = argument {
                *ty = self.fill(&spine.unknowns, *ty).0;
            }
        }
        let rule = Rule::Apply(head.proof, std::mem::take(&mut spine.core));
        Ok(self.proved(spine.span, rule, function.value, function.classifier))
    }

    /// `ty` with an unknown for each of its leading type quantifiers.
    fn skip_type_arguments(
        &mut self,
        span: Span,
        unknowns: &mut Unknowns,
        mut ty: Term,
    ) -> Judged<Term> {
        while let Some((Passing::Type, kind, body)) = self.as_function(span, ty)? {
            self.session.tick(span)?;
            let exposed = self.expose(span, ty)?;
            let name = self.formers.binder_name(&self.session.graph, exposed);
            let unknown = self.add_unknown(unknowns, name, kind);
            ty = self.instantiate(body, unknown);
        }
        Ok(ty)
    }

    /// The type arguments that would take `found` to `expected`, where it ends in type quantifiers
    /// that no term argument follows. `None` stands for one that matching does not find.
    pub(in crate::cdle) fn missing_type_arguments(
        &mut self,
        span: Span,
        expected: Term,
        found: Term,
    ) -> Judged<Vec<Option<Term>>> {
        if let Some((Passing::Type, ..)) = self.as_function(span, expected)? {
            return Ok(Vec::new());
        }
        let mut unknowns = Unknowns::default();
        let rest = self.skip_type_arguments(span, &mut unknowns, found)?;
        if unknowns.all.is_empty()
            || !(self.has_unknown(expected) || self.solve(span, &mut unknowns, rest, expected)?)
        {
            return Ok(Vec::new());
        }
        Ok(unknowns.all.iter().map(|it| it.solution).collect())
    }

    fn match_argument(
        &mut self,
        spine: &mut Spine<'_>,
        argument: &Argument,
        domain: Term,
    ) -> Judged<(Term, kernel::Argument)> {
        let (span, expr) = (argument.value.span, &argument.value);
        let found = match argument.passing {
            Passing::Type => (self.infer_kind(spine.context, expr))
                .map(|ty| (ty, kernel::Argument::Type(ty.value))),
            passing => self.infer(spine.context, expr).map(|term| {
                let proof = self.synthesized(span, term).proof;
                (term.typed(), kernel::Argument::passed(passing, proof))
            }),
        };
        let (typed, core) = found.map_err(|refusal| refusal.partly_expecting(span, domain))?;
        if !self.solve(span, &mut spine.unknowns, domain, typed.classifier)? {
            let refusal = self.mismatch(span, domain, typed.classifier);
            let head = self.head(domain);
            let applied = spine
                .unknowns
                .all
                .iter()
                .find(|it| it.variable.value == head && head != domain);
            return Err(match applied {
                Some(unknown) => refusal
                    .with("unknown", head)
                    .with("of kind", unknown.variable.classifier),
                None => refusal,
            });
        }
        spine.matched.push((span, domain, typed.classifier));
        Ok((typed.value, core))
    }

    /// The premises that matching stood in for: each inferred argument has its kind, and each
    /// synthesized one has its domain.
    fn verify_solutions(&mut self, spine: &mut Spine<'_>, result: Term) -> Judged<()> {
        for index in 0..spine.unknowns.all.len() {
            let unknown = spine.unknowns.all[index];
            let Some(solution) = unknown.solution else {
                return Err(Refusal::unsolved(spine.span, unknown.variable, result));
            };
            let kind = self.kind_of(spine.span, solution)?;
            spine
                .matched
                .push((spine.span, unknown.variable.classifier, kind));
        }
        for &(span, domain, found) in &spine.matched {
            let (domain, _) = self.fill(&spine.unknowns, domain);
            self.require_same(span, domain, found)?;
        }
        Ok(())
    }

    /// Matches the goal against what `ty` will be after the arguments from `position` on.
    fn consult_goal(&mut self, spine: &mut Spine<'_>, position: usize, ty: Term) -> Judged<()> {
        let Some(goal) = spine.hint else {
            return Ok(());
        };
        let (known, holes) = (spine.unknowns.all.len(), self.holes.len());
        let observed = self.session.observation_count();
        let foreseen = self.foresee_result(spine, position, ty);
        self.session.withdraw_observations(observed);
        match foreseen {
            Ok(Some(result)) => {
                let is_open = self.fill(&spine.unknowns, result).1;
                if is_open && !self.solve(spine.span, &mut spine.unknowns, result, goal)? {
                    spine.clash = Some(result);
                }
            }
            Err(refusal) if refusal.fault() == Fault::Limit => return Err(refusal),
            // The fault is reported when its argument's turn comes.
            Ok(None) | Err(_) => {}
        }
        spine.unknowns.all.truncate(known);
        self.holes.truncate(holes);
        Ok(())
    }

    fn foresee_result(
        &mut self,
        spine: &mut Spine<'_>,
        position: usize,
        mut ty: Term,
    ) -> Judged<Option<Term>> {
        let mut put_off = Vec::new();
        for argument in &spine.arguments[position..] {
            let (span, expr) = (argument.value.span, &argument.value);
            if argument.passing != Passing::Type {
                ty = self.skip_type_arguments(span, &mut spine.unknowns, ty)?;
            }
            let function = self.as_function(span, ty)?;
            let Some((_, domain, codomain)) = function.filter(|it| it.0 == argument.passing) else {
                return Ok(None);
            };
            if self.session.graph.is_closed(codomain) {
                ty = codomain;
                continue;
            }
            let value = if argument.passing == Passing::Type {
                let mut untyped = spine.context.clone();
                untyped.is_untyped = true;
                self.check_kind(&untyped, expr, domain)?
            } else {
                let stand_in = self.session.graph.fresh(self.formers.blank);
                put_off.push((stand_in, expr));
                stand_in
            };
            ty = self.instantiate(codomain, value);
        }
        // Erasing every argument at every level of a nest would take quadratic time.
        for (stand_in, expr) in put_off {
            let kinds = spine.unknowns.all.iter().map(|it| it.variable.classifier);
            if kinds
                .chain([ty])
                .any(|it| self.session.graph.contains(it, stand_in))
            {
                let value = self.erase(spine.context, expr)?;
                ty = self.session.graph.replace(ty, stand_in, value);
                for Unknown { variable, .. } in &mut spine.unknowns.all {
                    variable.classifier =
                        self.session
                            .graph
                            .replace(variable.classifier, stand_in, value);
                }
            }
        }
        Ok(Some(ty))
    }
}
