//! The rule of `σ` and `μ`. A `μ` recurses over an abstract family of smaller members, so it ends.

use std::sync::Arc;

use lamgraph_reducer::{Operator, Term, Unfold};

use super::proof::{Branch, Match, Passing};
use super::{Datatype, Kernel, Quantifier, Ruled, Shape, Typed, Variant, apply_to};
use crate::core::form;

/// What is matched: a term of type `family indices`, where `Is/D parameters ·family` holds.
pub(crate) struct Scrutinee {
    pub(crate) erased: Term,
    pub(crate) datatype: Arc<Datatype>,
    pub(crate) parameters: Vec<Term>,
    pub(crate) family: Term,
    pub(crate) indices: Vec<Term>,
}

impl Kernel<'_> {
    /// Γ ⊢ t ⇒ R is,  Γ ⊢ w ⇒ Is/D ps ·R,  Γ ⊢ P is t ⇐ ★,  and for each constructor
    /// c : Π xs: As. D js,  Γ, xs: [R/D]As ⊢ u ⇐ P js (c xs)
    /// give  Γ ⊢ `σ<w> t @P {c xs ➔ u | …}` ⇒ P is t
    ///
    /// In the branches of `μ r`, a new variable `Type/r` stands for `R`.
    pub(super) fn case_analysis(&mut self, analysis: &Match) -> Ruled<Typed> {
        let scrutinee = self.scrutinee(analysis)?;
        let (datatype, motive) = (&scrutinee.datatype, analysis.motive);
        let result = self.graph().apply(motive, &scrutinee.indices);
        let result = self.graph().app(result, scrutinee.erased);
        self.proper_type(result)?;
        let is_covered = analysis.branches.len() == datatype.variants.len();
        self.require(is_covered, "each constructor needs one branch", result)?;

        let mut operands = vec![scrutinee.erased];
        self.scoped(|this| {
            let mut family = scrutinee.family;
            if let Some(variables) = analysis.recursion {
                family = variables[0];
                let classifiers = this.recursion(&scrutinee, motive, family)?;
                for (variable, classifier) in variables.into_iter().zip(classifiers) {
                    this.assume(variable, classifier)?;
                }
            }
            let values = [&scrutinee.parameters[..], &[family, motive]].concat();
            for (branch, variant) in analysis.branches.iter().zip(&datatype.variants) {
                let mut erased = this.scoped(|this| this.branch(branch, variant, &values))?;
                if let Some([_, witness, function]) = analysis.recursion {
                    this.without(witness, erased)?;
                    erased = this.graph().bind_over(function, erased);
                }
                operands.push(erased);
            }
            Ok(())
        })?;
        let (arms, is_recursive) = (datatype.arms.clone(), analysis.recursion.is_some());
        let case = Operator::Case { arms, is_recursive };
        let ty = self.reduce_type(result, Unfold::Never)?;
        Ok(Typed::new(form(self.graph(), case, &operands), ty))
    }

    fn scrutinee(&mut self, analysis: &Match) -> Ruled<Scrutinee> {
        let (typed, witness) = (self.infer(analysis.scrutinee)?, &analysis.witness);
        let found = match witness {
            None => self.member_of_datatype(typed)?,
            Some((witness, indices)) => {
                let evidence = self.infer(*witness)?.classifier;
                self.member_of_family(typed.value, evidence, indices)?
            }
        };
        let Some(scrutinee) = found else {
            return Err(self.objection("a match needs a datatype or a witness"));
        };
        if witness.is_some() {
            let ty = self.graph().apply(scrutinee.family, &scrutinee.indices);
            self.proper_type(ty)?;
            self.require_same(ty, typed.classifier)?;
        }
        Ok(scrutinee)
    }

    /// `typed` as a scrutinee, if its type is `D ps is`.
    pub(crate) fn member_of_datatype(&mut self, typed: Typed) -> Ruled<Option<Scrutinee>> {
        let exposed = self.expose(typed.classifier)?;
        let (head, arguments) = self.graph().spine(exposed);
        Ok(self.environment.datatype(head).and_then(|datatype| {
            let (parameters, indices) = arguments.split_at_checked(datatype.parameter_count())?;
            Some(Scrutinee {
                erased: typed.value,
                datatype,
                parameters: parameters.to_vec(),
                family: self.graph().apply(head, parameters),
                indices: indices.to_vec(),
            })
        }))
    }

    /// `erased` as a scrutinee of type `R indices`, if `evidence` is `Is/D ps ·R`.
    pub(crate) fn member_of_family(
        &mut self,
        erased: Term,
        evidence: Term,
        indices: &[Term],
    ) -> Ruled<Option<Scrutinee>> {
        let exposed = self.expose(evidence)?;
        let (head, mut parameters) = self.graph().spine(exposed);
        let found = self.environment.witnessed_by(head).zip(parameters.pop());
        Ok(found.map(|(datatype, family)| Scrutinee {
            erased,
            datatype,
            parameters,
            family,
            indices: indices.to_vec(),
        }))
    }

    /// The classifiers in  Type/r : κ,  isType/r : Is/D ps ·Type/r,  r : ∀ is. Π x: Type/r is. P is x
    pub(crate) fn recursion(
        &mut self,
        scrutinee: &Scrutinee,
        motive: Term,
        smaller: Term,
    ) -> Ruled<[Term; 3]> {
        let (formers, graph) = (self.formers, &mut self.session.graph);
        let kind = formers.specialize(graph, scrutinee.datatype.kind, &scrutinee.parameters);
        let predicate = graph.apply(scrutinee.datatype.witness, &scrutinee.parameters);
        let evidence = graph.app(predicate, smaller);

        let (indices, x) = (formers.open_kind(graph, kind), graph.symbol("x"));
        let member = Typed::new(graph.fresh(x), apply_to(graph, smaller, &indices));
        let result = apply_to(graph, motive, &indices);
        let result = graph.app(result, member.value);
        let result = self.reduce_type(result, Unfold::Never)?;
        let function = self.quantify(Quantifier::Pi, &[member], result);
        let function = self.quantify(Quantifier::Forall, &indices, function);
        Ok([kind, evidence, function])
    }

    /// Γ, xs: [R/D]As ⊢ u ⇐ P js (c xs). Gives |u| under a binder for each relevant field; it must
    /// not need the others.
    fn branch(&mut self, branch: &Branch, variant: &Variant, values: &[Term]) -> Ruled<Term> {
        let mut constructed = variant.typed.value;
        if branch.fields.len() != variant.fields.len() {
            return Err(self.objection("a pattern needs a variable for each field"));
        }
        let (mut rest, mut values) = (variant.telescope, values.to_vec());
        for (&field, &passing) in branch.fields.iter().zip(&variant.fields) {
            let Shape::Quantified(_, domain, body) = self.shape(rest) else {
                return Err(self.objection("a pattern has too many variables"));
            };
            let domain = self.instantiate(domain, &values);
            self.assume(field, domain)?;
            if passing == Passing::Relevant {
                constructed = self.graph().app(constructed, field);
            }
            values.push(field);
            rest = body;
        }
        let goal = self.instantiate(rest, &values);
        let goal = self.graph().app(goal, constructed);
        let goal = self.reduce_type(goal, Unfold::Never)?;
        let mut erased = self.check(branch.body, goal)?;
        for (&field, &passing) in branch.fields.iter().zip(&variant.fields).rev() {
            erased = match passing {
                Passing::Relevant => self.graph().bind_over(field, erased),
                Passing::Erased | Passing::Type => self.without(field, erased)?,
            };
        }
        Ok(erased)
    }
}
