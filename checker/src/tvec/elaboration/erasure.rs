//! The erasure `|t|` of Figure 4, and the reading of terms in types, which may leave out
//! any annotation and are not typed.

use lamgraph_reducer::Term;

use super::words::{Call, Word};
use super::{Annotated, Elaborator, Global, Typed};
use crate::core::{Checked, Diagnostic, Recursive, Span};
use crate::family::{Argument, Binder, Context, Expr, Mode, Name, Shape, numeral, unbound};

pub(super) fn not_a_term(span: Span) -> Diagnostic {
    Diagnostic::ill_typed(span, "expected a term")
}

impl Elaborator<'_> {
    /// A variable, a definition or a numeral, with its type unless a type binds it.
    pub(super) fn named_term(
        &mut self,
        context: &Context,
        name: &Name,
    ) -> Checked<(Term, Option<Term>, Annotated)> {
        let is_a_type =
            || Diagnostic::ill_typed(name.span, format!("{name} is a type, not a term"));
        if let Some(local) = context.look_up(name)? {
            return match local.classifier == Some(self.type_sort) {
                true => Err(is_a_type()),
                false => Ok((
                    local.variable,
                    local.classifier,
                    Annotated::Name(local.variable),
                )),
            };
        }
        match self.globals.look_up(&name.text, name.span)? {
            Some(&Global::Term(Typed { erased, ty })) => {
                Ok((erased, Some(ty), Annotated::Name(erased)))
            }
            Some(Global::Abbreviation { .. }) => Err(is_a_type()),
            None => {
                let count = numeral(name)?.ok_or_else(|| unbound(name))?;
                let Typed { erased, ty } = self.kernel.numeral(name.span, count)?;
                Ok((erased, Some(ty), Annotated::Numeral(count)))
            }
        }
    }

    pub(super) fn erase(&mut self, context: &Context, expr: &Expr) -> Checked<Term> {
        let erased = self.nested(expr.span, |this| this.erase_by_shape(context, expr))?;
        self.kernel
            .session
            .observe_type(expr.span, Some(erased), [None; 2]);
        Ok(erased)
    }

    fn erase_by_shape(&mut self, context: &Context, expr: &Expr) -> Checked<Term> {
        if let Some(mut call) = self.as_call(context, expr)? {
            let head = self.erase_call(context, &mut call)?;
            return self.erase_arguments(context, head, call.rest);
        }
        match &expr.shape {
            Shape::Name(name) => {
                let (erased, ty, _) = self.named_term(context, name)?;
                self.kernel
                    .session
                    .observe_type(name.span, None, [ty, None]);
                Ok(erased)
            }
            Shape::Hole => Err(self.untyped_hole(context, expr.span)),
            Shape::Lambda(binder, body) => self.erase_lambda(context, binder, body),
            Shape::Apply(head, arguments) => {
                let head = self.erase(context, head)?;
                self.erase_arguments(context, head, arguments)
            }
            Shape::Ascription(term, ty) => {
                self.ty(context, ty)?;
                self.erase(context, term)
            }
            Shape::Let(binder, value, body) => {
                let value = self.erase(context, value)?;
                let function = self.erase_lambda(context, binder, body)?;
                Ok(self.kernel.session.graph.app(function, value))
            }
            _ => Err(not_a_term(expr.span)),
        }
    }

    fn erase_lambda(&mut self, context: &Context, binder: &Binder, body: &Expr) -> Checked<Term> {
        if let Some(annotation) = &binder.annotation {
            self.ty(context, annotation)?;
        }
        let graph = &mut self.kernel.session.graph;
        let (inner, variable) = context.bind(graph, &binder.name, binder.mode, None);
        let body = self.erase(&inner, body)?;
        Ok(self.kernel.erased_lambda(binder.mode, variable, body))
    }

    fn erase_arguments(
        &mut self,
        context: &Context,
        mut function: Term,
        arguments: &[Argument],
    ) -> Checked<Term> {
        for Argument { mode, value, .. } in arguments {
            function = match (mode, &value.shape) {
                (Mode::Explicit, _) => {
                    let argument = self.erase(context, value)?;
                    self.kernel.session.graph.app(function, argument)
                }
                (Mode::Implicit, Shape::Placeholder) => self.kernel.erased_instance(function),
                (Mode::Implicit, _) => {
                    self.erase(&context.erased(), value)?;
                    self.kernel.erased_instance(function)
                }
            };
        }
        Ok(function)
    }

    fn erase_all<const N: usize>(
        &mut self,
        context: &Context,
        call: &mut Call<'_>,
    ) -> Checked<[Term; N]> {
        let mut erased = [self.words.zero; N];
        for (slot, operand) in erased.iter_mut().zip(call.operands::<N>()?) {
            *slot = self.erase(context, operand)?;
        }
        Ok(erased)
    }

    /// Takes the motive that comes next, if one does.
    fn skip_motive(
        &mut self,
        context: &Context,
        call: &mut Call<'_>,
        binds: usize,
    ) -> Checked<bool> {
        let next = call.rest.first().map(|argument| &argument.value.shape);
        let is_annotated = matches!(next, Some(Shape::Motive(..)));
        if is_annotated {
            let [motive] = call.operands()?;
            self.motive(context, call, motive, &[None, None][..binds])?;
        }
        Ok(is_annotated)
    }

    fn erase_call(&mut self, context: &Context, call: &mut Call<'_>) -> Checked<Term> {
        let words = self.words;
        Ok(match call.word {
            Word::Nat | Word::Vec | Word::TypeRecursor => return Err(not_a_term(call.span)),
            Word::Succ => {
                let fields = self.erase_all::<1>(context, call)?;
                self.kernel.session.graph.apply(words.succ, &fields)
            }
            Word::Nil => {
                if !call.rest.is_empty() {
                    self.ty(context, call.operands::<1>()?[0])?;
                }
                words.nil
            }
            Word::Cons => {
                let fields = self.erase_all::<2>(context, call)?;
                self.kernel.session.graph.apply(words.cons, &fields)
            }
            Word::NatRecursor => {
                self.skip_motive(context, call, 1)?;
                let operands = self.erase_all::<3>(context, call)?;
                self.kernel
                    .session
                    .graph
                    .form(words.nat_recursor, &operands)
            }
            Word::VecRecursor => {
                let is_annotated = self.skip_motive(context, call, 2)?;
                let operands = self.erase_all(context, call)?;
                match is_annotated {
                    true => self.kernel.erased_vec_recursor(operands),
                    false => self
                        .kernel
                        .session
                        .graph
                        .form(words.vec_recursor, &operands),
                }
            }
            Word::Join => {
                if !call.rest.is_empty() {
                    self.erase_all::<2>(&context.erased(), call)?;
                }
                self.formers.join
            }
            Word::Cast | Word::FoldSucc | Word::UnfoldSucc => {
                if call.word == Word::Cast && !self.skip_motive(context, call, 1)? {
                    return Err(call.word.misused(call.span));
                }
                self.erase_all::<1>(&context.erased(), call)?;
                self.erase_all::<1>(context, call)?[0]
            }
            Word::FoldZero | Word::UnfoldZero => self.erase_all::<1>(context, call)?[0],
        })
    }
}
