//! The rules for the built-in words, named as in Figures 2, 5 and 6.

use lamgraph_reducer::{Eta, Term};

use super::erasure::not_a_term;
use super::vocabulary::{Call, Word};
use super::{Checker, Typed};
use crate::core::{Checked, Diagnostic, Span};
use crate::family::{Context, Expr, Mode, fresh, show, wrong_type};

impl Checker<'_> {
    /// Types the word of `call` with the operands that it needs, and leaves the rest.
    pub(super) fn primitive(
        &mut self,
        context: &Context,
        call: &mut Call<'_>,
        guide: Option<Term>,
    ) -> Checked<Typed> {
        match call.word {
            Word::Nat | Word::Vec | Word::TypeRecursor => Err(not_a_term(call.span)),
            Word::Succ => self.succ(context, call),
            Word::Nil => self.nil(context, call, guide),
            Word::Cons => self.cons(context, call, guide),
            Word::NatRecursor => self.nat_recursor(context, call),
            Word::VecRecursor => self.vec_recursor(context, call),
            Word::Join => self.join(context, call, guide),
            Word::Cast => self.cast(context, call),
            Word::FoldZero | Word::FoldSucc => self.fold(context, call, guide),
            Word::UnfoldZero | Word::UnfoldSucc => self.unfold(context, call),
        }
    }

    fn successor(&mut self, number: Term) -> Term {
        self.session.graph.app(self.words.succ, number)
    }

    fn vec(&mut self, element: Term, length: Term) -> Term {
        self.session.graph.form(self.words.vec, &[element, length])
    }

    /// `Γ ⊩ t : nat` gives `Γ ⊩ S t : nat`.
    fn succ(&mut self, context: &Context, call: &mut Call<'_>) -> Checked<Typed> {
        let ([number], ty) = (call.operands()?, self.words.nat);
        let number = self.check(context, number, ty)?;
        let erased = self.successor(number);
        Ok(Typed { erased, ty })
    }

    fn element_of(&self, guide: Option<Term>) -> Option<Term> {
        Some(self.words.as_vec(&self.session.graph, guide?)?[0])
    }

    /// `Γ ⊩ nil φ : ⟨vec φ 0⟩`
    fn nil(
        &mut self,
        context: &Context,
        call: &mut Call<'_>,
        guide: Option<Term>,
    ) -> Checked<Typed> {
        let element = match self.element_of(guide) {
            Some(element) if call.rest.is_empty() => element,
            _ => self.ty(context, call.operands::<1>()?[0])?,
        };
        Ok(Typed {
            erased: self.words.nil,
            ty: self.vec(element, self.words.zero),
        })
    }

    /// `Γ ⊩ t : φ` and `Γ ⊩ t' : ⟨vec φ l⟩` give `Γ ⊩ cons t t' : ⟨vec φ (S l)⟩`.
    fn cons(
        &mut self,
        context: &Context,
        call: &mut Call<'_>,
        guide: Option<Term>,
    ) -> Checked<Typed> {
        let [head, tail] = call.operands()?;
        let head = self.term(context, head, self.element_of(guide))?;
        let any_length = self.vec(head.ty, self.words.zero);
        let (erased_tail, [element, length]) = self.vector(context, tail, Some(any_length))?;
        let (expected, found) = (self.vec(head.ty, length), self.vec(element, length));
        self.require_identical(tail.span, expected, found)?;
        let (length, fields) = (self.successor(length), [head.erased, erased_tail]);
        Ok(Typed {
            erased: self.session.graph.apply(self.words.cons, &fields),
            ty: self.vec(head.ty, length),
        })
    }

    /// The erasure of a vector, with its element type and its length.
    fn vector(
        &mut self,
        context: &Context,
        expr: &Expr,
        guide: Option<Term>,
    ) -> Checked<(Term, [Term; 2])> {
        let Typed { erased, ty } = self.guided(context, expr, guide)?;
        let graph = &self.session.graph;
        match self.words.as_vec(graph, ty) {
            Some(indices) => Ok((erased, indices)),
            None => Err(wrong_type(graph, expr.span, "this is not a vector", ty)),
        }
    }

    /// `t : [0/x]φ`, `t' : Πy:nat. Πu:[y/x]φ. [S y/x]φ` and `t'' : nat` give
    /// `R_nat x.φ t t' t'' : [|t''|/x]φ`.
    fn nat_recursor(&mut self, context: &Context, call: &mut Call<'_>) -> Checked<Typed> {
        let [motive, base, step, number] = call.operands()?;
        let motive = self.motive(context, call, motive, &[None])?;
        let [y, u] = ["y", "u"].map(|name| fresh(&mut self.session.graph, name));
        let next = self.successor(y);
        let premises = [
            (Mode::Explicit, y, self.words.nat),
            (Mode::Explicit, u, self.open(motive, &[y])),
        ];
        let conclusion = self.open(motive, &[next]);
        let base_type = self.open(motive, &[self.words.zero]);
        let step_type = self.products(&premises, conclusion);
        let operands = [
            self.check(context, base, base_type)?,
            self.check(context, step, step_type)?,
            self.check(context, number, self.words.nat)?,
        ];
        Ok(Typed {
            erased: self.session.graph.form(self.words.nat_recursor, &operands),
            ty: self.open(motive, &operands[2..]),
        })
    }

    /// `t'' : ⟨vec φ' l⟩`, `t : [0/x, nil/y]φ` and
    /// `t' : ∀l:nat. Πz:φ'. Πv:⟨vec φ' l⟩. Πu:[l/x, v/y]φ. [S l/x, cons z v/y]φ` give
    /// `R_vec x.y.φ t t' t'' : [l/x, |t''|/y]φ`.
    fn vec_recursor(&mut self, context: &Context, call: &mut Call<'_>) -> Checked<Typed> {
        let [motive, base, step, vector] = call.operands()?;
        let motive = self.motive(context, call, motive, &[None, None])?;
        let (vector, [element, length]) = self.vector(context, vector, None)?;
        let [l, z, v, u] = ["l", "z", "v", "u"].map(|name| fresh(&mut self.session.graph, name));
        let longer = self.session.graph.apply(self.words.cons, &[z, v]);
        let longer = [self.successor(l), longer];
        let premises = [
            (Mode::Implicit, l, self.words.nat),
            (Mode::Explicit, z, element),
            (Mode::Explicit, v, self.vec(element, l)),
            (Mode::Explicit, u, self.open(motive, &[l, v])),
        ];
        let conclusion = self.open(motive, &longer);
        let base_type = self.open(motive, &[self.words.zero, self.words.nil]);
        let step_type = self.products(&premises, conclusion);
        let base = self.check(context, base, base_type)?;
        let step = self.check(context, step, step_type)?;
        Ok(Typed {
            erased: self.erased_vec_recursor([base, step, vector]),
            ty: self.open(motive, &[length, vector]),
        })
    }

    fn products(&mut self, binders: &[(Mode, Term, Term)], conclusion: Term) -> Term {
        let formers = self.formers;
        let close = |ty, &(mode, variable, domain)| {
            formers.product(self.session, mode, variable, domain, ty)
        };
        binders.iter().rev().fold(conclusion, close)
    }

    /// `Γ ⊩ t : φ`, `Γ ⊩ t' : φ'` and `|t| ↓ |t'|` give `Γ ⊩ join t t' : |t| = |t'|`.
    /// Alone, `join` is the rule of Figure 2 for the expected equation.
    fn join(
        &mut self,
        context: &Context,
        call: &mut Call<'_>,
        guide: Option<Term>,
    ) -> Checked<Typed> {
        let goal = guide.and_then(|ty| self.formers.as_equation(&self.session.graph, ty));
        let (left, right) = match goal {
            Some(sides) if call.rest.is_empty() => sides,
            _ => {
                let ([left, right], context) = (call.operands()?, context.erased());
                let left = self.term(&context, left, None)?;
                (left.erased, self.term(&context, right, None)?.erased)
            }
        };
        if !self.session.convert(call.span, left, right, Eta::Off)? {
            let sides = [left, right].map(|side| {
                let normal = self.session.normal_form_for_note(side);
                show(&self.session.graph, normal.unwrap_or(side))
            });
            let [left, right] = sides;
            let message = "the two sides of the equation are not joinable";
            let rows = [("left reduces to", left), ("right reduces to", right)];
            return Err(Diagnostic::ill_typed(call.span, message).table(&rows));
        }
        Ok(Typed {
            erased: self.formers.join,
            ty: self.formers.equation(&mut self.session.graph, left, right),
        })
    }

    /// `Γ ⊩ t : a = a'` and `Γ ⊩ t' : [a/x]φ` give `Γ ⊩ cast x.φ t t' : [a'/x]φ`.
    fn cast(&mut self, context: &Context, call: &mut Call<'_>) -> Checked<Typed> {
        let [motive, proof, subject] = call.operands()?;
        let motive = self.motive(context, call, motive, &[None])?;
        let equation = self.term(&context.erased(), proof, None)?.ty;
        let graph = &self.session.graph;
        let Some((left, right)) = self.formers.as_equation(graph, equation) else {
            let message = "this does not prove an equation";
            return Err(wrong_type(graph, proof.span, message, equation));
        };
        let before = self.open(motive, &[left]);
        Ok(Typed {
            erased: self.check(context, subject, before)?,
            ty: self.open(motive, &[right]),
        })
    }

    /// foldZ and foldS, into the expected type.
    fn fold(
        &mut self,
        context: &Context,
        call: &mut Call<'_>,
        guide: Option<Term>,
    ) -> Checked<Typed> {
        let predecessor = self.predecessor(context, call)?;
        let [subject] = call.operands()?;
        let Some(ty) = guide else {
            let message = "nothing here tells which type to fold into";
            let remedy = "write `(… : R n base (α. step))`";
            return Err(Diagnostic::ill_typed(call.span, message).note(remedy));
        };
        let unfolded = self.unfolding(call.span, ty, predecessor)?;
        let erased = self.check(context, subject, unfolded)?;
        Ok(Typed { erased, ty })
    }

    /// unfoldZ and unfoldS.
    fn unfold(&mut self, context: &Context, call: &mut Call<'_>) -> Checked<Typed> {
        let predecessor = self.predecessor(context, call)?;
        let [subject] = call.operands()?;
        let folded = self.term(context, subject, None)?;
        let ty = self.unfolding(subject.span, folded.ty, predecessor)?;
        Ok(Typed { ty, ..folded })
    }

    /// The premise `Γ ⊢ a' : nat` of foldS and unfoldS.
    fn predecessor(&mut self, context: &Context, call: &mut Call<'_>) -> Checked<Option<Term>> {
        if matches!(call.word, Word::FoldZero | Word::UnfoldZero) {
            return Ok(None);
        }
        let [number] = call.operands()?;
        self.check(&context.erased(), number, self.words.nat)
            .map(Some)
    }

    /// `R 0 φ (α.φ')` unfolds to `φ`, and `R (S a') φ (α.φ')` to `[R a' φ (α.φ')/α]φ'`.
    fn unfolding(&mut self, span: Span, ty: Term, predecessor: Option<Term>) -> Checked<Term> {
        let number = predecessor.map_or(self.words.zero, |smaller| self.successor(smaller));
        let parts = self.words.as_type_recursor(&self.session.graph, ty);
        let Some([_, base, step]) =
            parts.filter(|parts| self.session.are_identical(parts[0], number))
        else {
            let graph = &self.session.graph;
            let message = format!(
                "this needs a type `R n …` where `n` is {}",
                show(graph, number)
            );
            return Err(wrong_type(graph, span, &message, ty));
        };
        let Some(smaller) = predecessor else {
            return Ok(base);
        };
        let recursor = self.words.type_recursor;
        let smaller = self.session.graph.form(recursor, &[smaller, base, step]);
        Ok(self.open(step, &[smaller]))
    }
}
