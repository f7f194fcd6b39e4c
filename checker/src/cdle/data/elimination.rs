//! The typing rules of `μ` and `σ`.

use std::sync::Arc;

use lamgraph_reducer::{Term, Unfold};

use super::Datatype;
use super::branches::Recursion;
use crate::cdle::context::{Context, Variable};
use crate::cdle::formers::{Quantifier, Shape};
use crate::cdle::syntax::{Branch, Match, Name};
use crate::cdle::{Goal, Judge, Judged, Refusal, Typed};
use crate::core::Span;

/// What is matched: a term of type `family indices`, where `Is/D parameters ·family` holds.
struct Scrutinee {
    erased: Term,
    datatype: Arc<Datatype>,
    parameters: Vec<Term>,
    family: Term,
    indices: Vec<Term>,
}

impl Judge<'_> {
    /// Γ ⊢ t ⇒ R is,  Γ ⊢ w ⇒ Is/D ps ·R,  Γ ⊢ P ⇐ Π is. D ps is ➔ ★,  and for each constructor
    /// c : Π xs: As. D js,  Γ, xs: [R/D]As ⊢ u ⇐ P js (c xs)
    /// give  Γ ⊢ `σ<w> t @P {c xs ➔ u | …}` ⇒ P is t
    pub(in crate::cdle) fn case_analysis(
        &mut self,
        context: &Context,
        span: Span,
        analysis: &Match,
        goal: Goal,
    ) -> Judged<Typed> {
        let scrutinee = self.scrutinee(context, analysis)?;
        let head = span.until(analysis.scrutinee.span);
        let branches = self.in_constructor_order(head, &scrutinee.datatype, &analysis.branches)?;
        let kind = self.specialize(scrutinee.datatype.kind, &scrutinee.parameters);
        let concrete = self
            .session
            .graph
            .apply(scrutinee.datatype.head, &scrutinee.parameters);
        let variables = self.indices_and_member(kind, concrete);
        let values = [&scrutinee.indices[..], &[scrutinee.erased]].concat();

        let by_motive = |this: &mut Self, motive: Term| {
            let result = this.session.graph.apply(motive, &values);
            let result = this.reduce_head(span, result, Unfold::Never)?;
            if let Some(goal) = goal {
                this.require_same(head, goal, result)?;
            }
            let erased =
                this.check_branches(context, analysis.recursion, &scrutinee, &branches, motive)?;
            Ok(Typed::new(erased, goal.unwrap_or(result)))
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

    /// Fresh variables for the indices of `family`, and one for a member of it.
    fn indices_and_member(&mut self, kind: Term, family: Term) -> Vec<Variable> {
        let mut variables = self.open_kind(kind);
        let (x, ty) = (
            self.session.graph.symbol("x"),
            self.apply_to(family, &variables),
        );
        variables.push(self.variable(x, ty));
        variables
    }

    /// The witness may be left out for a datatype itself, and for the `Type/r` of a `μ`.
    fn scrutinee(&mut self, context: &Context, analysis: &Match) -> Judged<Scrutinee> {
        let span = analysis.scrutinee.span;
        let typed = self.infer(context, &analysis.scrutinee)?;
        if let Some(witness) = &analysis.witness {
            let evidence = self.infer(context, witness)?.classifier;
            return self.witnessed(span, typed, witness.span, evidence);
        }
        let exposed = self.expose(span, typed.classifier)?;
        let (head, mut arguments) = self.session.graph.spine(exposed);
        if let Some(&evidence) = self.known.witness_types.get(&head) {
            return self.witnessed(span, typed, span, evidence);
        }
        let Some(datatype) = self.known.datatypes.get(&head).cloned() else {
            let refusal =
                self.wrong_former(span, "only a datatype can be matched", typed.classifier);
            return Err(refusal.note("for a type `R` with a witness `w : Is/D ·R`, write `σ<w>`"));
        };
        let indices = arguments.split_off(datatype.parameters.len());
        Ok(Scrutinee {
            erased: typed.value,
            datatype,
            family: self.session.graph.apply(head, &arguments),
            parameters: arguments,
            indices,
        })
    }

    fn witnessed(
        &mut self,
        span: Span,
        typed: Typed,
        witness: Span,
        evidence: Term,
    ) -> Judged<Scrutinee> {
        let exposed = self.expose(witness, evidence)?;
        let (head, mut parameters) = self.session.graph.spine(exposed);
        let datatype = self.known.witnessed.get(&head).cloned();
        let Some((datatype, family)) = datatype.zip(parameters.pop()) else {
            return Err(self.wrong_former(witness, "a witness needs a type `Is/D ·R`", evidence));
        };
        let indices = self.indices_in(span, family, typed.classifier)?;
        let expected = self.session.graph.apply(family, &indices);
        self.require_same(span, expected, typed.classifier)?;
        Ok(Scrutinee {
            erased: typed.value,
            datatype,
            parameters,
            family,
            indices,
        })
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

    /// The erasure of the match. In the branches of `μ r`, the recursive occurrences are `Type/r`.
    fn check_branches(
        &mut self,
        context: &Context,
        recursion: Option<Name>,
        scrutinee: &Scrutinee,
        branches: &[&Branch],
        motive: Term,
    ) -> Judged<Term> {
        let (context, family, bound) = match recursion {
            Some(name) => {
                let (inner, family, bound) =
                    self.assume_recursion(context, name, scrutinee, motive)?;
                (inner, family, Some(bound))
            }
            None => (context.clone(), scrutinee.family, None),
        };
        let values = [&scrutinee.parameters[..], &[family, motive]].concat();
        let mut operands = vec![scrutinee.erased];
        for (branch, variant) in branches.iter().zip(&scrutinee.datatype.variants) {
            self.check_pattern(branch, &variant.fields)?;
            let mut rest = self
                .session
                .graph
                .instantiate_many(variant.telescope, &values);
            let (mut inner, mut fields) = (context.clone(), Vec::new());
            for (_, name) in &branch.variables {
                if let Shape::Quantified(_, domain, body) = self.shape(rest) {
                    self.session.tick(name.span)?;
                    let (extended, field) = self.assume(&inner, name.symbol, domain);
                    (inner, rest) = (extended, self.instantiate(body, field.value));
                    fields.push(field.value);
                }
            }
            let built = self.constructed(variant.value, branch, &fields);
            let goal = self.session.graph.app(rest, built);
            let goal = self.reduce_head(branch.body.span, goal, Unfold::Never)?;
            let body = self.check(&inner, &branch.body, goal)?;
            operands.push(self.erased_branch(branch, &fields, bound, body)?);
        }
        Ok(self.erased_match(&scrutinee.datatype.arms, recursion.is_some(), &operands))
    }

    /// Γ,  Type/r : κ,  isType/r : Is/D ps ·Type/r,  r : ∀ is. Π x: Type/r is. P is x
    fn assume_recursion(
        &mut self,
        context: &Context,
        name: Name,
        scrutinee: &Scrutinee,
        motive: Term,
    ) -> Judged<(Context, Term, Recursion)> {
        let [type_name, witness_name] = self.recursion_names(name);
        let kind = self.specialize(scrutinee.datatype.kind, &scrutinee.parameters);
        let (inner, family) = self.assume(context, type_name.symbol, kind);

        let predicate = self
            .session
            .graph
            .apply(scrutinee.datatype.witness, &scrutinee.parameters);
        let evidence = self.apply_to(predicate, &[family]);
        self.known.witness_types.insert(family.value, evidence);
        let (inner, witness) = self.assume(&inner, witness_name.symbol, evidence);

        let variables = self.indices_and_member(kind, family.value);
        let (indices, member) = variables.split_at(variables.len() - 1);
        let result = self.apply_to(motive, &variables);
        let result = self.reduce_head(name.span, result, Unfold::Never)?;
        let hypothesis = self.quantify(Quantifier::Pi, member, result);
        let hypothesis = self.quantify(Quantifier::Forall, indices, hypothesis);
        let (inner, function) = self.assume(&inner, name.symbol, hypothesis);
        let bound = Recursion {
            function: function.value,
            erased: [(type_name, family.value), (witness_name, witness.value)],
        };
        Ok((inner, family.value, bound))
    }
}
