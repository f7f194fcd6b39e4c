//! The rules for the built-in words, named as in Figures 2, 5 and 6.

use lamgraph_reducer::{Eta, Term};

use super::{Annotated, Kernel, Typed};
use crate::core::{Checked, Span};
use crate::family::kernel::{Mode, fresh};

impl Kernel<'_> {
    /// zero, and then succ `count` times.
    pub(crate) fn numeral(&mut self, span: Span, count: usize) -> Checked<Typed> {
        let (parts, ty) = ([self.words.succ, self.words.zero], self.words.nat);
        let erased = self.numerals.build(self.session, span, parts, count)?;
        Ok(Typed { erased, ty })
    }

    /// succ: `Γ ⊩ t : nat` gives `Γ ⊩ S t : nat`.
    pub(super) fn succ(&mut self, number: &Annotated) -> Checked<Typed> {
        let number = self.check(number, self.words.nat)?;
        let (erased, ty) = (self.successor(number), self.words.nat);
        Ok(Typed { erased, ty })
    }

    /// nil: `Γ ⊩ nil φ : ⟨vec φ 0⟩`
    pub(super) fn nil(&mut self, element: Term) -> Checked<Typed> {
        self.require_type(element, 0)?;
        let (erased, ty) = (self.words.nil, self.vec(element, self.words.zero));
        Ok(Typed { erased, ty })
    }

    /// cons: `Γ ⊩ t : φ` and `Γ ⊩ t' : ⟨vec φ l⟩` give `Γ ⊩ cons t t' : ⟨vec φ (S l)⟩`.
    pub(super) fn cons(&mut self, head: &Annotated, tail: &Annotated) -> Checked<Typed> {
        let (tail, [element, length]) = self.vector(tail)?;
        let (fields, length) = ([self.check(head, element)?, tail], self.successor(length));
        Ok(Typed {
            erased: self.session.graph.apply(self.words.cons, &fields),
            ty: self.vec(element, length),
        })
    }

    /// The erasure of a vector, with its element type and its length.
    fn vector(&mut self, vector: &Annotated) -> Checked<(Term, [Term; 2])> {
        let Typed { erased, ty } = self.infer(vector)?;
        match self.words.as_vec(&self.session.graph, ty) {
            Some(indices) => Ok((erased, indices)),
            None => Err(self.refusal("a rule needs a vector, and has something else")),
        }
    }

    /// Rnat: the [premises](Self::nat_premises) and `t'' : nat` give
    /// `R_nat x.φ t t' t'' : [|t''|/x]φ`.
    pub(super) fn nat_recursor(
        &mut self,
        motive: Term,
        [base, step, number]: &[Box<Annotated>; 3],
    ) -> Checked<Typed> {
        self.require_type(motive, 1)?;
        let [base_type, step_type] = self.nat_premises(motive);
        let operands = [
            self.check(base, base_type)?,
            self.check(step, step_type)?,
            self.check(number, self.words.nat)?,
        ];
        Ok(Typed {
            erased: self.session.graph.form(self.words.nat_recursor, &operands),
            ty: self.open(motive, &operands[2..]),
        })
    }

    /// The types in `t : [0/x]φ` and `t' : Πy:nat. Πu:[y/x]φ. [S y/x]φ`.
    pub(crate) fn nat_premises(&mut self, motive: Term) -> [Term; 2] {
        let [y, u] = ["y", "u"].map(|name| fresh(&mut self.session.graph, name));
        let next = self.successor(y);
        let binders = [
            (Mode::Explicit, y, self.words.nat),
            (Mode::Explicit, u, self.open(motive, &[y])),
        ];
        let conclusion = self.open(motive, &[next]);
        [
            self.open(motive, &[self.words.zero]),
            self.products(&binders, conclusion),
        ]
    }

    /// Rvec: the [premises](Self::vec_premises) and `t'' : ⟨vec φ' l⟩` give
    /// `R_vec x.y.φ t t' t'' : [l/x, |t''|/y]φ`.
    pub(super) fn vec_recursor(
        &mut self,
        motive: Term,
        [base, step, vector]: &[Box<Annotated>; 3],
    ) -> Checked<Typed> {
        self.require_type(motive, 2)?;
        let (vector, [element, length]) = self.vector(vector)?;
        let [base_type, step_type] = self.vec_premises(motive, element);
        let operands = [
            self.check(base, base_type)?,
            self.check(step, step_type)?,
            vector,
        ];
        Ok(Typed {
            erased: self.erased_vec_recursor(operands),
            ty: self.open(motive, &[length, vector]),
        })
    }

    /// The types in `t : [0/x, nil/y]φ` and
    /// `t' : ∀l:nat. Πz:φ'. Πv:⟨vec φ' l⟩. Πu:[l/x, v/y]φ. [S l/x, cons z v/y]φ`.
    pub(crate) fn vec_premises(&mut self, motive: Term, element: Term) -> [Term; 2] {
        let [l, z, v, u] = ["l", "z", "v", "u"].map(|name| fresh(&mut self.session.graph, name));
        let longer = self.session.graph.apply(self.words.cons, &[z, v]);
        let longer = [self.successor(l), longer];
        let binders = [
            (Mode::Implicit, l, self.words.nat),
            (Mode::Explicit, z, element),
            (Mode::Explicit, v, self.vec(element, l)),
            (Mode::Explicit, u, self.open(motive, &[l, v])),
        ];
        let conclusion = self.open(motive, &longer);
        let base = self.open(motive, &[self.words.zero, self.words.nil]);
        [base, self.products(&binders, conclusion)]
    }

    /// The step of `R_vec` takes the length first and implicitly, and the recursor's rule passes
    /// none. So a quasi-implicit step gets its placeholder here, or the recursion would be stuck.
    pub(crate) fn erased_vec_recursor(&mut self, [base, step, vector]: [Term; 3]) -> Term {
        let operands = [base, self.erased_instance(step), vector];
        self.session.graph.form(self.words.vec_recursor, &operands)
    }

    fn products(&mut self, binders: &[(Mode, Term, Term)], conclusion: Term) -> Term {
        let formers = self.words.formers;
        let close = |ty, &(mode, variable, domain)| {
            formers.product(self.session, mode, variable, domain, ty)
        };
        binders.iter().rev().fold(conclusion, close)
    }

    /// join: `a ↓ a'` gives `Γ ⊩ join : a = a'`.
    pub(super) fn join(&mut self, sides @ [left, right]: [Term; 2]) -> Checked<Typed> {
        let are_joinable = self.are_joinable(self.span, sides)?;
        self.require(are_joinable, "join: the two sides are not joinable")?;
        let formers = self.words.formers;
        let (erased, ty) = (
            formers.join,
            formers.equation(&mut self.session.graph, left, right),
        );
        Ok(Typed { erased, ty })
    }

    /// `a ↓ a'`, by β with no η.
    pub(crate) fn are_joinable(&mut self, span: Span, sides: [Term; 2]) -> Checked<bool> {
        let is_known = self.joinable.contains(&sides);
        let are_joinable = is_known || self.session.convert(span, sides[0], sides[1], Eta::Off)?;
        self.joinable.extend(are_joinable.then_some(sides));
        Ok(are_joinable)
    }

    /// cast: `Γ ⊩ t : a = a'` and `Γ ⊩ t' : [a/x]φ` give `Γ ⊩ cast x.φ t t' : [a'/x]φ`.
    pub(super) fn cast(
        &mut self,
        motive: Term,
        proof: &Annotated,
        subject: &Annotated,
    ) -> Checked<Typed> {
        self.require_type(motive, 1)?;
        let equation = self.infer(proof)?.ty;
        let Some((left, right)) = self
            .words
            .formers
            .as_equation(&self.session.graph, equation)
        else {
            return Err(self.refusal("cast: the proof is not of an equation"));
        };
        let [before, ty] = [left, right].map(|side| self.open(motive, &[side]));
        let erased = self.check(subject, before)?;
        Ok(Typed { erased, ty })
    }

    /// foldZ and foldS: a term of the [unfolding](Self::unfolding) of `ty` has `ty`.
    pub(super) fn fold(
        &mut self,
        ty: Term,
        predecessor: Option<&Annotated>,
        subject: &Annotated,
    ) -> Checked<Typed> {
        self.require_type(ty, 0)?;
        let unfolded = self.expect_unfolding(ty, predecessor)?;
        let erased = self.check(subject, unfolded)?;
        Ok(Typed { erased, ty })
    }

    /// unfoldZ and unfoldS: the reverse.
    pub(super) fn unfold(
        &mut self,
        predecessor: Option<&Annotated>,
        subject: &Annotated,
    ) -> Checked<Typed> {
        let Typed { erased, ty } = self.infer(subject)?;
        let ty = self.expect_unfolding(ty, predecessor)?;
        Ok(Typed { erased, ty })
    }

    /// foldS and unfoldS have the premise `Γ ⊩ a' : nat`.
    fn expect_unfolding(&mut self, ty: Term, predecessor: Option<&Annotated>) -> Checked<Term> {
        let predecessor = predecessor
            .map(|it| self.check(it, self.words.nat))
            .transpose()?;
        let unfolded = self.unfolding(ty, predecessor);
        unfolded.ok_or_else(|| self.refusal("a type is not `R` at the number that its rule needs"))
    }

    /// `R 0 φ (α.φ')` unfolds to `φ`, and `R (S a') φ (α.φ')` to `[R a' φ (α.φ')/α]φ'`.
    pub(crate) fn unfolding(&mut self, ty: Term, predecessor: Option<Term>) -> Option<Term> {
        let [found, base, step] = self.words.as_type_recursor(&self.session.graph, ty)?;
        let number = predecessor.map_or(self.words.zero, |smaller| self.successor(smaller));
        self.session
            .are_identical(found, number)
            .then(|| match predecessor {
                None => base,
                Some(smaller) => {
                    let smaller = self
                        .session
                        .graph
                        .form(self.words.type_recursor, &[smaller, base, step]);
                    self.open(step, &[smaller])
                }
            })
    }

    pub(crate) fn successor(&mut self, number: Term) -> Term {
        self.session.graph.app(self.words.succ, number)
    }

    pub(crate) fn vec(&mut self, element: Term, length: Term) -> Term {
        self.session.graph.form(self.words.vec, &[element, length])
    }

    /// What stands under the outermost binders of `binders`, with one of `values` for each.
    pub(crate) fn open(&mut self, binders: Term, values: &[Term]) -> Term {
        let graph = &mut self.session.graph;
        let body = values.iter().fold(binders, |at, _| graph.children(at)[0]);
        graph.instantiate_many(body, values)
    }
}
