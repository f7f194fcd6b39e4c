//! The built-in words, as typed terms.

use lamgraph_reducer::{Node, Term};

use super::erasure::not_a_term;
use super::words::{Call, Word};
use super::{Annotated, Derived, Elaborator};
use crate::core::{Checked, Diagnostic, Span};
use crate::family::{Context, Expr, show, unsuited, wrong_type};

impl Elaborator<'_> {
    /// Types the word of `call` with the operands that it needs, and leaves the rest.
    pub(super) fn primitive(
        &mut self,
        context: &Context,
        call: &mut Call<'_>,
        guide: Option<Term>,
    ) -> Checked<Derived> {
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

    fn succ(&mut self, context: &Context, call: &mut Call<'_>) -> Checked<Derived> {
        let ([number], ty) = (call.operands()?, self.words.nat);
        let number = self.check(context, number, ty)?;
        let erased = self.kernel.successor(number.erased);
        Ok(Derived::new(erased, ty, Annotated::Succ(number.term)))
    }

    fn element_of(&self, guide: Option<Term>) -> Option<Term> {
        Some(self.words.as_vec(&self.kernel.session.graph, guide?)?[0])
    }

    fn nil(
        &mut self,
        context: &Context,
        call: &mut Call<'_>,
        guide: Option<Term>,
    ) -> Checked<Derived> {
        let element = match (self.element_of(guide), guide, call.rest) {
            (Some(element), _, []) => element,
            (None, Some(ty), []) => {
                let message = "`nil` is a vector, and none is expected here";
                return Err(unsuited(&self.kernel.session.graph, call.span, message, ty));
            }
            (None, None, []) => {
                let message = "nothing here tells the type of the elements of this `nil`";
                return Err(
                    Diagnostic::ill_typed(call.span, message).note("give it, as in `(nil nat)`")
                );
            }
            _ => self.ty(context, call.operands::<1>()?[0])?,
        };
        let ty = self.kernel.vec(element, self.words.zero);
        Ok(Derived::new(self.words.nil, ty, Annotated::Nil(element)))
    }

    fn cons(
        &mut self,
        context: &Context,
        call: &mut Call<'_>,
        guide: Option<Term>,
    ) -> Checked<Derived> {
        let [head, tail_source] = call.operands()?;
        let head = self.term(context, head, self.element_of(guide))?;
        let wanted = guide.and_then(|ty| self.words.as_vec(&self.kernel.session.graph, ty));
        // Only a hole shows the length that guides it, which is what the whole asks for, if any.
        let length = match wanted.map(|[_, length]| length) {
            Some(length)
                if let Node::App(function, smaller) = self.kernel.session.graph.node(length)
                    && function == self.words.succ =>
            {
                smaller
            }
            _ => self.words.zero,
        };
        let any_length = self.kernel.vec(head.ty, length);
        let (tail, [_, length]) = self.vector(context, tail_source, Some(any_length))?;
        let expected = self.kernel.vec(head.ty, length);
        self.require_identical(tail_source.span, expected, tail.ty, Some(tail_source))?;
        let (length, fields) = (self.kernel.successor(length), [head.erased, tail.erased]);
        let erased = self.kernel.session.graph.apply(self.words.cons, &fields);
        let ty = self.kernel.vec(head.ty, length);
        Ok(Derived::new(
            erased,
            ty,
            Annotated::Cons([head.term, tail.term]),
        ))
    }

    /// A vector, with its element type and its length.
    fn vector(
        &mut self,
        context: &Context,
        expr: &Expr,
        guide: Option<Term>,
    ) -> Checked<(Derived, [Term; 2])> {
        let vector = self.guided(context, expr, guide)?;
        let graph = &self.kernel.session.graph;
        match self.words.as_vec(graph, vector.ty) {
            Some(indices) => Ok((vector, indices)),
            None => Err(wrong_type(
                graph,
                expr.span,
                "this is not a vector",
                vector.ty,
            )),
        }
    }

    fn nat_recursor(&mut self, context: &Context, call: &mut Call<'_>) -> Checked<Derived> {
        let [motive, base, step, number] = call.operands()?;
        let motive = self.motive(context, call, motive, &[None])?;
        let [base_type, step_type] = self.kernel.nat_premises(motive);
        let operands = [
            self.check(context, base, base_type)?,
            self.check(context, step, step_type)?,
            self.check(context, number, self.words.nat)?,
        ];
        let erasures = operands.each_ref().map(|it| it.erased);
        let erased = self
            .kernel
            .session
            .graph
            .form(self.words.nat_recursor, &erasures);
        let ty = self.kernel.open(motive, &erasures[2..]);
        let term = Annotated::NatRecursor(motive, operands.map(|it| it.term));
        Ok(Derived::new(erased, ty, term))
    }

    fn vec_recursor(&mut self, context: &Context, call: &mut Call<'_>) -> Checked<Derived> {
        let [motive, base, step, vector] = call.operands()?;
        let motive = self.motive(context, call, motive, &[None, None])?;
        let (vector, [element, length]) = self.vector(context, vector, None)?;
        let [base_type, step_type] = self.kernel.vec_premises(motive, element);
        let ty = self.kernel.open(motive, &[length, vector.erased]);
        let operands = [
            self.check(context, base, base_type)?,
            self.check(context, step, step_type)?,
            vector,
        ];
        let erased = self
            .kernel
            .erased_vec_recursor(operands.each_ref().map(|it| it.erased));
        let term = Annotated::VecRecursor(motive, operands.map(|it| it.term));
        Ok(Derived::new(erased, ty, term))
    }

    /// Alone, `join` is the rule of Figure 2 for the expected equation.
    fn join(
        &mut self,
        context: &Context,
        call: &mut Call<'_>,
        guide: Option<Term>,
    ) -> Checked<Derived> {
        let graph = &self.kernel.session.graph;
        let goal = guide.and_then(|ty| self.formers.as_equation(graph, ty));
        let (sides, term) = match (goal, guide, call.rest) {
            (Some(sides), _, []) => (sides.into(), Annotated::JoinErased(sides.into())),
            (None, Some(ty), []) => {
                return Err(unsuited(
                    graph,
                    call.span,
                    "`join` proves only equations",
                    ty,
                ));
            }
            (None, None, []) => {
                let message = "nothing here tells the type of this `join`";
                return Err(
                    Diagnostic::ill_typed(call.span, message).note("write `(join : left = right)`")
                );
            }
            _ => {
                let ([left, right], context) = (call.operands()?, context.erased());
                let (left, right) = (
                    self.term(&context, left, None)?,
                    self.term(&context, right, None)?,
                );
                (
                    [left.erased, right.erased],
                    Annotated::Join([left.term, right.term]),
                )
            }
        };
        if !self.kernel.are_joinable(call.span, sides)? {
            return Err(self.apart(call.span, sides));
        }
        let ty = self
            .formers
            .equation(&mut self.kernel.session.graph, sides[0], sides[1]);
        Ok(Derived::new(self.formers.join, ty, term))
    }

    fn cast(&mut self, context: &Context, call: &mut Call<'_>) -> Checked<Derived> {
        let [motive, proof_source, subject] = call.operands()?;
        let motive = self.motive(context, call, motive, &[None])?;
        let proof = self.term(&context.erased(), proof_source, None)?;
        let graph = &self.kernel.session.graph;
        let Some((left, right)) = self.formers.as_equation(graph, proof.ty) else {
            let message = "this does not prove an equation";
            return Err(wrong_type(graph, proof_source.span, message, proof.ty));
        };
        let [before, after] = [left, right].map(|side| self.kernel.open(motive, &[side]));
        let subject = self.check(context, subject, before)?;
        let term = Annotated::Cast(motive, [proof.term, subject.term]);
        Ok(Derived::new(subject.erased, after, term))
    }

    /// foldZ and foldS, into the expected type.
    fn fold(
        &mut self,
        context: &Context,
        call: &mut Call<'_>,
        guide: Option<Term>,
    ) -> Checked<Derived> {
        let predecessor = self.predecessor(context, call)?;
        let [subject] = call.operands()?;
        let Some(ty) = guide else {
            let message = "nothing here tells which type to fold into";
            let remedy = "write `(… : R n base (α. step))`";
            return Err(Diagnostic::ill_typed(call.span, message).note(remedy));
        };
        let unfolded = self.unfolding(call.span, ty, predecessor.as_ref())?;
        let Derived {
            erased,
            term: subject,
            ..
        } = self.check(context, subject, unfolded)?;
        let predecessor = predecessor.map(|it| it.term);
        Ok(Derived::new(
            erased,
            ty,
            Annotated::Fold {
                ty,
                predecessor,
                subject,
            },
        ))
    }

    /// unfoldZ and unfoldS.
    fn unfold(&mut self, context: &Context, call: &mut Call<'_>) -> Checked<Derived> {
        let predecessor = self.predecessor(context, call)?;
        let [subject] = call.operands()?;
        let folded = self.term(context, subject, None)?;
        let ty = self.unfolding(subject.span, folded.ty, predecessor.as_ref())?;
        let (predecessor, subject) = (predecessor.map(|it| it.term), folded.term);
        Ok(Derived::new(
            folded.erased,
            ty,
            Annotated::Unfold {
                predecessor,
                subject,
            },
        ))
    }

    /// The number that foldS and unfoldS take first.
    fn predecessor(&mut self, context: &Context, call: &mut Call<'_>) -> Checked<Option<Derived>> {
        if matches!(call.word, Word::FoldZero | Word::UnfoldZero) {
            return Ok(None);
        }
        let [number] = call.operands()?;
        self.check(&context.erased(), number, self.words.nat)
            .map(Some)
    }

    fn unfolding(&mut self, span: Span, ty: Term, predecessor: Option<&Derived>) -> Checked<Term> {
        let predecessor = predecessor.map(|it| it.erased);
        self.kernel.unfolding(ty, predecessor).ok_or_else(|| {
            let number = predecessor.map_or(self.words.zero, |it| self.kernel.successor(it));
            let graph = &self.kernel.session.graph;
            let message = format!(
                "this needs a type `R n …` where `n` is {}",
                show(graph, number)
            );
            wrong_type(graph, span, &message, ty)
        })
    }
}
