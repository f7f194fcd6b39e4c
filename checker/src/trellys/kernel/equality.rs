//! The rules that form, prove and use equations.

use lamgraph_reducer::{Graph, Node, Term};
use rustc_hash::FxHashSet;

use super::{Facts, Head, Judged, Kernel, Typed, refusal};
use crate::core::Span;
use crate::family::kernel::Product;

impl Kernel<'_> {
    /// T_EQ: `Γ ⊢ a : A` and `Γ ⊢ b : B` give `Γ ⊢ a = b : ⋆`.
    pub(crate) fn equation(&mut self, left: Typed, right: Typed) -> Typed {
        let (graph, formers) = (&mut self.session.graph, self.formers);
        let term = formers.equation(graph, left.term, right.term);
        let erased = formers.equation(graph, left.erased, right.erased);
        self.conclude(term, formers.star, erased, true)
    }

    /// T_JOIN: `Γ ⊢ a = b : ⋆`, `|a| ⇝ⁱ n` and `|b| ⇝ʲ n` give `Γ ⊢ join i j : a = b`.
    pub(crate) fn join(&mut self, span: Span, ty: Term, steps: [u64; 2]) -> Judged<Typed> {
        self.well_formed(span, ty)?;
        let Some((left, right)) = self.as_equation(ty) else {
            return Err(refusal(
                span,
                "`join` proves only equations",
                Facts::Expected(ty),
            ));
        };
        let sides = [self.derive(span, left)?, self.derive(span, right)?].map(Typed::erased);
        let question = (self.nameless(sides), steps);
        if !self.joined.contains(&question) {
            let joined = self.session.join(span, sides, steps)?;
            if !joined.meet {
                let message = "the two sides of the equation do not meet";
                return Err(refusal(span, message, Facts::Apart(sides, joined)));
            }
            self.joined.insert(question);
        }
        let term = self.annotated(Head::Join(steps), &[ty]);
        Ok(self.conclude(term, ty, self.formers.join, true))
    }

    /// The equation of `sides`, with an index for each of its variables in turn.
    fn nameless(&mut self, [left, right]: [Term; 2]) -> Term {
        let graph = &mut self.session.graph;
        let equation = self.formers.equation(graph, left, right);
        let variables = graph.free_variables(equation);
        graph.rewrite(equation, |graph, node, depth| {
            match variables.binary_search(&node) {
                Ok(position) => Some(graph.var(depth + position as u32)),
                Err(_) => (!graph.has_free_variables(node)).then_some(node),
            }
        })
    }

    /// The sides of what `proof` proves. It will be erased, so it must be a value.
    pub(crate) fn sides(&mut self, span: Span, proof: Typed) -> Judged<[Typed; 2]> {
        let Some((left, right)) = self.as_equation(proof.ty) else {
            return Err(refusal(
                span,
                "this does not prove an equation",
                Facts::Found(proof.ty),
            ));
        };
        self.require_value(span, proof, "a proof that is erased")?;
        Ok([self.derive(span, left)?, self.derive(span, right)?])
    }

    /// T_CONV: values `vⱼ : Aⱼ = Bⱼ`, `Γ ⊢ a : [Aⱼ/xⱼ]A` and `Γ ⊢ [Bⱼ/xⱼ]A : ⋆` give
    /// `Γ ⊢ conv a : [Bⱼ/xⱼ]A`. The template `A` is found between the erasures of the two types, as
    /// in ET_CONV, where evidence `[a = b]` has nothing left to do. The proofs stand outside the
    /// two types, so none can name a variable that the template binds.
    pub(crate) fn conv(
        &mut self,
        span: Span,
        subject: Typed,
        ty: Term,
        proofs: &[Typed],
    ) -> Judged<Typed> {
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
            return Err(refusal(span, message, Facts::Found(subject.ty)));
        }
        let mut operands = vec![subject.term, ty];
        operands.extend(proofs.iter().map(|proof| proof.term));
        let term = self.annotated(Head::Conv, &operands);
        Ok(self.conclude(term, ty, subject.erased, subject.is_value))
    }

    /// T_INJDOM and T_IINJDOM: `v : (x:A₁) → B₁ = (x:A₂) → B₂` gives `injdom v : A₁ = A₂`.
    pub(crate) fn injdom(&mut self, span: Span, proof: Typed) -> Judged<Typed> {
        let [left, right] = self.equal_products(span, proof)?;
        let term = self.annotated(Head::InjDom, &[proof.term]);
        self.injectivity(span, term, left.domain, right.domain)
    }

    /// T_INJRNG and T_IINJRNG: `v₁ : (x:A) → B₁ = (x:A) → B₂` and `v₂ : A` give
    /// `injrng v₁ v₂ : [v₂/x]B₁ = [v₂/x]B₂`.
    pub(crate) fn injrng(&mut self, span: Span, proof: Typed, argument: Typed) -> Judged<Typed> {
        let [left, right] = self.equal_products(span, proof)?;
        if !self.session.are_identical(left.domain, right.domain) {
            let message = "`injrng` needs the two function types to have one domain";
            return Err(refusal(span, message, Facts::Found(proof.ty)));
        }
        self.require_value(span, argument, "the argument of `injrng`")?;
        let (left, right) = (
            self.pass(span, left, argument)?,
            self.pass(span, right, argument)?,
        );
        let term = self.annotated(Head::InjRng, &[proof.term, argument.term]);
        self.injectivity(span, term, left, right)
    }

    pub(crate) fn equal_products(&mut self, span: Span, proof: Typed) -> Judged<[Product; 2]> {
        match self
            .sides(span, proof)?
            .map(|side| self.as_product(side.term))
        {
            [Some(left), Some(right)] if left.mode == right.mode => Ok([left, right]),
            _ => {
                let message = "this needs an equation between two function types of one relevance";
                Err(refusal(span, message, Facts::Found(proof.ty)))
            }
        }
    }

    /// T_INJTCON: `v : D A₁ … Aₙ = D A₁' … Aₙ'` gives `injtcon k v : Aₖ = Aₖ'`.
    pub(crate) fn injtcon(&mut self, span: Span, position: usize, proof: Typed) -> Judged<Typed> {
        let (lefts, rights) = match self
            .sides(span, proof)?
            .map(|side| self.as_datatype(side.term))
        {
            [Some((one, lefts)), Some((other, rights))] if one.name == other.name => {
                (lefts, rights)
            }
            _ => {
                let message = "this needs an equation with one datatype on both sides";
                return Err(refusal(span, message, Facts::Found(proof.ty)));
            }
        };
        if !(1..=lefts.len()).contains(&position) {
            let message = format!("the datatype has no parameter {position}; they count from 1");
            return Err(refusal(span, message, Facts::Found(proof.ty)));
        }
        let term = self.annotated(Head::InjTCon(position), &[proof.term]);
        self.injectivity(span, term, lefts[position - 1], rights[position - 1])
    }

    fn injectivity(&mut self, span: Span, term: Term, left: Term, right: Term) -> Judged<Typed> {
        let (left, right) = (self.derive(span, left)?, self.derive(span, right)?);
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
