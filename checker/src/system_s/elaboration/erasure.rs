//! Erasure with no typing. The rules for self types and closures need what a term or a type
//! erases to before they can check it; the annotations are checked when they do.

use lamgraph_reducer::Term;

use super::{Classified, Elaborator};
use crate::core::{Checked, Diagnostic, Recursive};
use crate::family::{Binder, Context, Expr, Mode, Name, Shape, numeral, unbound};

impl Elaborator<'_, '_> {
    pub(super) fn erase(&mut self, context: &Context, expr: &Expr) -> Checked<Term> {
        self.nested(expr.span, |this| this.erase_by_shape(context, expr))
    }

    fn erase_by_shape(&mut self, context: &Context, expr: &Expr) -> Checked<Term> {
        Ok(match &expr.shape {
            Shape::Name(name) => self.erase_name(context, name)?,
            Shape::Hole => self.stand_in(expr.span),
            Shape::Star => self.formers.star,
            Shape::Lambda(binder, body) => self.erase_lambda(context, binder, body)?,
            Shape::Product(binder, body) => {
                let domain = self.erase(context, binder.domain())?;
                let (variable, body) =
                    self.erase_under(context, &binder.name, Mode::Explicit, body)?;
                self.formers
                    .product(self.kernel.session, binder.mode, variable, domain, body)
            }
            Shape::SelfType(name, body) => {
                let (variable, body) = self.erase_under(context, name, Mode::Explicit, body)?;
                self.kernel.self_type_over(variable, body)
            }
            Shape::Apply(head, arguments) => {
                let mut function = self.erase(context, head)?;
                for argument in arguments.iter().filter(|it| it.mode == Mode::Explicit) {
                    let argument = self.erase(context, &argument.value)?;
                    function = self.kernel.session.graph.app(function, argument);
                }
                function
            }
            Shape::Ascription(inner, _) => self.erase(context, inner)?,
            Shape::Let(binder, value, body) => {
                let value = self.erase(context, value)?;
                let function = self.erase_lambda(context, binder, body)?;
                self.kernel.session.graph.app(function, value)
            }
            _ => {
                return Err(Diagnostic::ill_typed(
                    expr.span,
                    "System S has no such form",
                ));
            }
        })
    }

    fn erase_lambda(&mut self, context: &Context, binder: &Binder, body: &Expr) -> Checked<Term> {
        let (variable, body) = self.erase_under(context, &binder.name, binder.mode, body)?;
        Ok(self.erased_lambda(binder.mode, variable, body))
    }

    pub(super) fn erased_lambda(&mut self, mode: Mode, variable: Term, body: Term) -> Term {
        match mode {
            Mode::Explicit => self.kernel.session.graph.lam_over(variable, body),
            Mode::Implicit => body,
        }
    }

    fn erase_under(
        &mut self,
        context: &Context,
        name: &Name,
        mode: Mode,
        body: &Expr,
    ) -> Checked<(Term, Term)> {
        let (inner, variable) = context.bind(&mut self.kernel.session.graph, name, mode, None);
        Ok((variable, self.erase(&inner, body)?))
    }

    fn erase_name(&mut self, context: &Context, name: &Name) -> Checked<Term> {
        if let Some(local) = context.look_up(name)? {
            return Ok(local.variable);
        }
        match self.globals.look_up(&name.text, name.span)? {
            Some(global) => Ok(global.meaning.erased),
            None => {
                let (count, parts) = self.parts_of_numeral(name)?;
                self.kernel
                    .iterated(name.span, parts.map(|it| it.erased), count)
            }
        }
    }

    /// The number that `name` spells, and the `S` and `0` that make its numeral.
    pub(super) fn parts_of_numeral(&self, name: &Name) -> Checked<(usize, [Classified; 2])> {
        let count = numeral(name)?.ok_or_else(|| unbound(name))?;
        let part = |part| {
            let global = self.globals.look_up(part, name.span)?;
            let note = "a numeral is `S` applied to `0`, and both must be defined";
            Ok(global.ok_or_else(|| unbound(name).note(note))?.meaning)
        };
        Ok((count, [part("S")?, part("0")?]))
    }
}
