//! The rules that form, prove and use equations.

use lamgraph_reducer::{Graph, Node, Term};
use rustc_hash::FxHashSet;

use super::Typed;
use crate::core::{Checked, Span};
use crate::family::{Product, unsuited};
use crate::trellys::Checker;
use crate::trellys::annotated::Head;

impl Checker<'_, '_> {
    /// T_EQ: `Γ ⊢ a : A` and `Γ ⊢ b : B` give `Γ ⊢ a = b : ⋆`.
    pub(crate) fn equation(&mut self, left: Typed, right: Typed) -> Typed {
        let (graph, formers) = (&mut self.session.graph, self.formers);
        let term = formers.equation(graph, left.term, right.term);
        let erased = formers.equation(graph, left.erased, right.erased);
        self.conclude(term, formers.star, erased, true)
    }

    /// T_JOIN: `Γ ⊢ a = b : ⋆`, `|a| ⇝ⁱ n` and `|b| ⇝ʲ n` give `Γ ⊢ join i j : a = b`.
    pub(crate) fn join(&mut self, span: Span, ty: Term, steps: [u64; 2]) -> Checked<Typed> {
        self.well_formed(span, ty)?;
        let Some((left, right)) = self.as_equation(ty) else {
            let ty = self.for_note(span, ty);
            return Err(unsuited(
                &self.session.graph,
                span,
                "`join` proves only equations",
                ty,
            ));
        };
        let sides = [self.recheck(span, left)?, self.recheck(span, right)?].map(Typed::erased);
        let joined = self.session.join(span, sides, steps)?;
        if !joined.meet {
            return Err(self.apart(span, sides, joined));
        }
        let term = self.annotated(Head::Join(steps), &[ty]);
        Ok(self.conclude(term, ty, self.formers.join, true))
    }

    /// The sides of what `proof` proves. It will be erased, so it must be a value.
    pub(crate) fn sides(&mut self, span: Span, proof: Typed) -> Checked<[Typed; 2]> {
        let Some((left, right)) = self.as_equation(proof.ty) else {
            return Err(self.wrong_type(span, "this does not prove an equation", proof.ty));
        };
        let named = "bind it first, as in `let p := … in`, so that it is evaluated";
        self.require_value(span, proof, "a proof that is erased")
            .map_err(|error| error.note(named))?;
        Ok([self.recheck(span, left)?, self.recheck(span, right)?])
    }

    /// T_CONV: values `vⱼ : Aⱼ = Bⱼ`, `Γ ⊢ a : [Aⱼ/xⱼ]A` and `Γ ⊢ [Bⱼ/xⱼ]A : ⋆` give
    /// `Γ ⊢ conv a : [Bⱼ/xⱼ]A`. The template `A` is found between the erasures of the two types, as
    /// in ET_CONV, where evidence `[a = b]` has nothing left to do.
    pub(crate) fn conv(
        &mut self,
        span: Span,
        subject: Typed,
        ty: Term,
        proofs: &[Typed],
    ) -> Checked<Typed> {
        let mut equations = FxHashSet::default();
        for &proof in proofs {
            let sides = self.sides(span, proof)?;
            equations.insert(sides.map(|side| self.session.inlined(side.erased)));
        }
        let types = [
            self.well_formed(span, subject.ty)?,
            self.well_formed(span, ty)?,
        ];
        let types = types.map(|ty| self.session.inlined(ty.erased));
        if !rewrites(&self.session.graph, types, &equations) {
            let message = "the proofs do not account for this change of type";
            return Err(self.wrong_type(span, message, subject.ty));
        }
        let mut operands = vec![subject.term, ty];
        operands.extend(proofs.iter().map(|proof| proof.term));
        let term = self.annotated(Head::Conv, &operands);
        Ok(self.conclude(term, ty, subject.erased, subject.is_value))
    }

    /// T_INJDOM and T_IINJDOM: `v : (x:A₁) → B₁ = (x:A₂) → B₂` gives `injdom v : A₁ = A₂`.
    pub(crate) fn injdom(&mut self, span: Span, proof: Typed) -> Checked<Typed> {
        let [left, right] = self.equal_products(span, proof)?;
        let term = self.annotated(Head::InjDom, &[proof.term]);
        self.injectivity(span, term, left.domain, right.domain)
    }

    /// T_INJRNG and T_IINJRNG: `v₁ : (x:A) → B₁ = (x:A) → B₂` and `v₂ : A` give
    /// `injrng v₁ v₂ : [v₂/x]B₁ = [v₂/x]B₂`.
    pub(crate) fn injrng(&mut self, span: Span, proof: Typed, argument: Typed) -> Checked<Typed> {
        let [left, right] = self.equal_products(span, proof)?;
        if !self.session.are_identical(left.domain, right.domain) {
            let message = "`injrng` needs the two function types to have one domain";
            return Err(self.wrong_type(span, message, proof.ty));
        }
        self.require_value(span, argument, "the argument of `injrng`")?;
        let (left, right) = (
            self.pass(span, left, argument)?,
            self.pass(span, right, argument)?,
        );
        let term = self.annotated(Head::InjRng, &[proof.term, argument.term]);
        self.injectivity(span, term, left, right)
    }

    pub(crate) fn equal_products(&mut self, span: Span, proof: Typed) -> Checked<[Product; 2]> {
        match self
            .sides(span, proof)?
            .map(|side| self.as_product(side.term))
        {
            [Some(left), Some(right)] if left.mode == right.mode => Ok([left, right]),
            _ => {
                let message = "this needs an equation between two function types of one relevance";
                Err(self.wrong_type(span, message, proof.ty))
            }
        }
    }

    /// T_INJTCON: `v : D A₁ … Aₙ = D A₁' … Aₙ'` gives `injtcon k v : Aₖ = Aₖ'`.
    pub(crate) fn injtcon(&mut self, span: Span, position: usize, proof: Typed) -> Checked<Typed> {
        let (lefts, rights) = match self
            .sides(span, proof)?
            .map(|side| self.as_datatype(side.term))
        {
            [Some((one, lefts)), Some((other, rights))] if one.name == other.name => {
                (lefts, rights)
            }
            _ => {
                let message = "this needs an equation with one datatype on both sides";
                return Err(self.wrong_type(span, message, proof.ty));
            }
        };
        if !(1..=lefts.len()).contains(&position) {
            let message = format!("the datatype has no parameter {position}; they count from 1");
            return Err(self.wrong_type(span, &message, proof.ty));
        }
        let term = self.annotated(Head::InjTCon(position), &[proof.term]);
        self.injectivity(span, term, lefts[position - 1], rights[position - 1])
    }

    fn injectivity(&mut self, span: Span, term: Term, left: Term, right: Term) -> Checked<Typed> {
        let (left, right) = (self.recheck(span, left)?, self.recheck(span, right)?);
        let ty = self.equation(left, right).term;
        Ok(self.conclude(term, ty, self.formers.join, true))
    }
}

/// Whether the two terms are one template, filled with the left and the right sides of `equations`.
fn rewrites(graph: &Graph, terms: [Term; 2], equations: &FxHashSet<[Term; 2]>) -> bool {
    let (mut pending, mut seen) = (vec![terms], FxHashSet::default());
    while let Some(pair @ [left, right]) = pending.pop() {
        if left == right || equations.contains(&pair) || !seen.insert(pair) {
            continue;
        }
        match (graph.node(left), graph.node(right)) {
            (Node::App(..), Node::App(..))
            | (Node::Lam(_), Node::Lam(_))
            | (Node::Bind(_), Node::Bind(_)) => {}
            (Node::Form(one, _), Node::Form(other, _)) if one == other => {}
            _ => return false,
        }
        let (lefts, rights) = (graph.children(left), graph.children(right));
        pending.extend(
            lefts
                .iter()
                .zip(rights.iter())
                .map(|(&left, &right)| [left, right]),
        );
    }
    true
}
