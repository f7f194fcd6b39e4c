//! `μ` and `σ`: finding the witness, the indices and the motive, and checking the branches.

use lamgraph_reducer::{Term, Unfold};

use super::branches::Recursion;
use crate::cdle::context::{Context, Variable};
use crate::cdle::kernel::{self, Quantifier, Rule, Scrutinee, Shape, Typed, Variant};
use crate::cdle::syntax::{Branch, Match, Name, Passing};
use crate::cdle::{Elaborator, Goal, Judged, Proof, Proved, Refusal};
use crate::core::Span;

/// What the branches of one match have in common.
struct Branches {
    context: Context,
    recursion: Option<Recursion>,
    /// The parameters, the family of the recursive occurrences, and the motive.
    values: Vec<Term>,
}

impl Elaborator<'_> {
    /// Γ ⊢ `σ<w> t @P {c xs ➔ u | …}` ⇒ P is t
    pub(in crate::cdle) fn case_analysis(
        &mut self,
        context: &Context,
        span: Span,
        analysis: &Match,
        goal: Goal,
    ) -> Judged<Proved> {
        let matched = self.infer(context, &analysis.scrutinee)?;
        let (scrutinee, witness) = self.scrutinee(context, analysis, matched.typed())?;
        let (datatype, head) = (&scrutinee.datatype, span.until(analysis.scrutinee.span));
        let positions = self.positions(head, datatype, &analysis.branches)?;
        let variables = self.indices_and_member(&scrutinee);
        let values = [&scrutinee.indices[..], &[scrutinee.erased]].concat();

        let by_motive = |this: &mut Self, motive: Term| {
            let result = this.session.graph.apply(motive, &values);
            let result = this.reduce_type(span, result, Unfold::Never)?;
            if let Some(goal) = goal {
                this.require_same(head, goal, result)?;
            }
            if analysis.motive.is_none() && this.session.notes().is_some() {
                this.observe_motive(context, span, analysis, motive);
            }
            let common = this.enter_branches(context, analysis.recursion, &scrutinee, motive)?;
            let mut checked = Vec::new();
            for (branch, &position) in analysis.branches.iter().zip(&positions) {
                let variant = &datatype.variants[position];
                checked.push((position, this.check_branch(&common, branch, variant)?));
            }
            checked.sort_unstable_by_key(|&(position, _)| position);
            let (mut operands, branches): (Vec<_>, _) = checked.into_iter().map(|it| it.1).unzip();
            operands.insert(0, scrutinee.erased);
            let erased = this.erased_match(&datatype.arms, common.recursion.is_some(), &operands);
            let rule = Rule::Match(Box::new(kernel::Match {
                recursion: common.recursion.map(|bound| bound.map(|it| it.1)),
                witness: witness.map(|proof| (proof, scrutinee.indices.clone())),
                scrutinee: matched.proof,
                motive,
                branches,
            }));
            Ok(this.proved(span, rule, erased, goal.unwrap_or(result)))
        };
        match (&analysis.motive, goal) {
            (Some(motive), _) => {
                let kind = self.quantify(Quantifier::KindPi, &variables, self.formers.star);
                let motive = self.check_kind(context, motive, kind)?;
                by_motive(self, motive)
            }
            (None, Some(goal)) => self.with_motives(head, &variables, &values, goal, by_motive),
            (None, None) => {
                let remedy = "give it a motive, `@(λ x: D. T)`";
                Err(Refusal::needs_goal(head, "this match", remedy))
            }
        }
    }

    /// Fresh variables for the indices of the datatype, and one for a member of it.
    fn indices_and_member(&mut self, scrutinee: &Scrutinee) -> Vec<Variable> {
        let (datatype, parameters) = (&scrutinee.datatype, &scrutinee.parameters);
        let kind = self.specialize(datatype.kind, parameters);
        let mut variables = self.open_kind(kind);
        let family = self.session.graph.apply(datatype.head, parameters);
        let (x, ty) = (
            self.session.graph.symbol("x"),
            self.apply_to(family, &variables),
        );
        variables.push(self.variable(x, ty));
        variables
    }

    /// With its witness, which may be left out for a datatype itself and for the `Type/r` of a `μ`.
    fn scrutinee(
        &mut self,
        context: &Context,
        analysis: &Match,
        matched: Typed,
    ) -> Judged<(Scrutinee, Option<Proof>)> {
        let span = analysis.scrutinee.span;
        if let Some(expr) = &analysis.witness {
            let witness = self.infer(context, expr)?;
            let scrutinee = self.witnessed(span, matched, expr.span, witness.classifier)?;
            return Ok((scrutinee, Some(witness.proof)));
        }
        let exposed = self.expose(span, matched.classifier)?;
        if let Some(&witness) = self.known.witnesses.get(&self.head(exposed)) {
            let scrutinee = self.witnessed(span, matched, span, witness.classifier)?;
            return Ok((scrutinee, Some(self.core(span, Rule::Name(witness.value)))));
        }
        let Some(scrutinee) = self.kernel(span).member_of_datatype(matched)? else {
            let refusal =
                self.wrong_former(span, "only a datatype can be matched", matched.classifier);
            return Err(refusal.note("for a type `R` with a witness `w : Is/D ·R`, write `σ<w>`"));
        };
        Ok((scrutinee, None))
    }

    fn witnessed(
        &mut self,
        span: Span,
        matched: Typed,
        witness: Span,
        evidence: Term,
    ) -> Judged<Scrutinee> {
        let found = (self.kernel(witness)).member_of_family(matched.value, evidence, &[])?;
        let Some(mut scrutinee) = found else {
            return Err(self.wrong_former(witness, "a witness needs a type `Is/D ·R`", evidence));
        };
        scrutinee.indices = self.indices_in(span, scrutinee.family, matched.classifier)?;
        let expected = (self.session.graph).apply(scrutinee.family, &scrutinee.indices);
        self.require_same(span, expected, matched.classifier)?;
        Ok(scrutinee)
    }

    /// The last arguments of `ty`, as written or exposed, if `family` can take them.
    fn indices_in(&mut self, span: Span, family: Term, ty: Term) -> Judged<Vec<Term>> {
        let kind = self.kind_of(span, family)?;
        let count = self.open_kind(kind).len();
        if count == 0 {
            return Ok(Vec::new());
        }
        for reading in [ty, self.expose(span, ty)?] {
            let (head, mut arguments) = self.session.graph.spine(reading);
            let Some(first) = arguments.len().checked_sub(count) else {
                continue;
            };
            let indices = arguments.split_off(first);
            let prefix = self.session.graph.apply(head, &arguments);
            let found = self.kind_of(span, prefix)?;
            if self.same_outline(kind, found) && self.converts(span, family, prefix)? {
                return Ok(indices);
            }
        }
        let refusal = Refusal::new(span, "this is not of the family that the witness is for");
        Err(refusal.with("family", family).with("found", ty))
    }

    /// In the branches of `μ r`, the recursive occurrences are `Type/r`.
    fn enter_branches(
        &mut self,
        context: &Context,
        function: Option<Name>,
        scrutinee: &Scrutinee,
        motive: Term,
    ) -> Judged<Branches> {
        let (mut context, mut family, mut recursion) = (context.clone(), scrutinee.family, None);
        if let Some(function) = function {
            let names = self.recursion_names(function);
            let kind = self.specialize(scrutinee.datatype.kind, &scrutinee.parameters);
            let smaller = self.variable(names[0].symbol, kind);
            family = smaller.value;
            let [_, evidence, hypothesis] =
                (self.kernel(function.span)).recursion(scrutinee, motive, family)?;
            let witness = self.variable(names[1].symbol, evidence);
            self.known.witnesses.insert(family, witness);
            let variables = [smaller, witness, self.variable(function.symbol, hypothesis)];
            for (name, variable) in names.iter().zip(variables) {
                context = self.extend(
                    &context,
                    name.symbol,
                    variable,
                    name.symbol != function.symbol,
                );
            }
            self.session
                .observe_type(function.span, None, [Some(hypothesis), None]);
            recursion = Some([0, 1, 2].map(|at| (names[at], variables[at].value)));
        }
        Ok(Branches {
            context,
            recursion,
            values: [&scrutinee.parameters[..], &[family, motive]].concat(),
        })
    }

    /// The erasure of a branch, and its core.
    fn check_branch(
        &mut self,
        common: &Branches,
        branch: &Branch,
        variant: &Variant,
    ) -> Judged<(Term, kernel::Branch)> {
        let pattern = self.pattern(branch, &variant.fields, true)?;
        let mut rest = (self.session.graph).instantiate_many(variant.telescope, &common.values);
        let (mut inner, mut fields) = (common.context.clone(), Vec::new());
        let mut constructed = variant.typed.value;
        for &(passing, name) in &pattern {
            if let Shape::Quantified(_, domain, body) = self.shape(rest) {
                self.session.tick(name.span)?;
                let (extended, field) = self.assume_written(&inner, name, domain, passing);
                (inner, rest) = (extended, self.instantiate(body, field.value));
                if passing == Passing::Relevant {
                    constructed = self.session.graph.app(constructed, field.value);
                }
                fields.push(field.value);
            }
        }
        let goal = self.session.graph.app(rest, constructed);
        let goal = self.reduce_type(branch.body.span, goal, Unfold::Never)?;
        let body = self.check(&inner, &branch.body, goal)?;
        let erased = self.erased_branch(&pattern, &fields, common.recursion, body.value)?;
        let body = body.proof;
        Ok((erased, kernel::Branch { fields, body }))
    }
}
