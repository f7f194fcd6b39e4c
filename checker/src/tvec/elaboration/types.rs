//! Types. The paper asks only that their variables be in scope: the terms in them are not typed.

use lamgraph_reducer::Term;

use super::words::{Call, Word};
use super::{Elaborator, Global};
use crate::core::{Checked, Diagnostic, Recursive};
use crate::family::{Context, Expr, Mode, Name, Shape, unbound};

impl Elaborator<'_> {
    pub(super) fn ty(&mut self, context: &Context, expr: &Expr) -> Checked<Term> {
        self.nested(expr.span, |this| {
            this.type_by_shape(&context.erased(), expr)
        })
    }

    fn type_by_shape(&mut self, context: &Context, expr: &Expr) -> Checked<Term> {
        if let Some(call) = self.as_call(context, expr)? {
            return self.built_in_type(context, call);
        }
        match (&expr.shape, expr.spine().0.as_name()) {
            (Shape::Product(binder, codomain), _) => {
                let domain = self.ty(context, binder.domain())?;
                let graph = &mut self.kernel.session.graph;
                let (inner, variable) = context.bind(graph, &binder.name, Mode::Explicit, None);
                let codomain = self.ty(&inner, codomain)?;
                let mode = binder.mode;
                Ok(self
                    .formers
                    .product(self.kernel.session, mode, variable, domain, codomain))
            }
            (Shape::Equation(left, right), _) => {
                let (left, right) = (self.erase(context, left)?, self.erase(context, right)?);
                Ok(self
                    .formers
                    .equation(&mut self.kernel.session.graph, left, right))
            }
            (Shape::Hole, _) => Err(self.untyped_hole(context, expr.span)),
            (_, Some(name)) => self.named_type(context, name, expr),
            _ => Err(not_a_type(expr)),
        }
    }

    /// The built-in word at the head of `expr`, unless a variable shadows it.
    pub(super) fn as_call<'syntax>(
        &self,
        context: &Context,
        expr: &'syntax Expr,
    ) -> Checked<Option<Call<'syntax>>> {
        let ((head, rest), span) = (expr.spine(), expr.span);
        let name = head.as_name().filter(|name| !context.binds(name));
        let Some((name, word)) = name.and_then(|name| Some((name, Word::named(&name.text)?)))
        else {
            return Ok(None);
        };
        if word.is_large() && !self.globals.has_large_eliminations() {
            let message = format!("{name} needs large eliminations");
            let remedy = "switch them on with `large eliminations;` at the top of the file";
            return Err(Diagnostic::ill_typed(name.span, message).note(remedy));
        }
        Ok(Some(Call { word, span, rest }))
    }

    fn built_in_type(&mut self, context: &Context, mut call: Call<'_>) -> Checked<Term> {
        let ty = match call.word {
            Word::Nat => self.words.nat,
            Word::Vec => {
                let [element, length] = call.operands()?;
                let operands = [self.ty(context, element)?, self.erase(context, length)?];
                self.kernel.session.graph.form(self.words.vec, &operands)
            }
            Word::TypeRecursor => {
                let [number, base, step] = call.operands()?;
                let (number, base) = (self.erase(context, number)?, self.ty(context, base)?);
                let step = self.motive(context, &call, step, &[Some(self.type_sort)])?;
                let recursor = self.words.type_recursor;
                self.kernel
                    .session
                    .graph
                    .form(recursor, &[number, base, step])
            }
            _ => return Err(Diagnostic::ill_typed(call.span, NOT_A_TYPE)),
        };
        match call.rest {
            [] => Ok(ty),
            _ => Err(call.word.misused(call.span)),
        }
    }

    /// A type variable, or an abbreviation with its arguments.
    fn named_type(&mut self, context: &Context, name: &Name, expr: &Expr) -> Checked<Term> {
        let arguments = expr.spine().1;
        if let Some(local) = context.look_up(name)? {
            let is_type = local.classifier == Some(self.type_sort) && arguments.is_empty();
            return is_type
                .then_some(local.variable)
                .ok_or_else(|| not_a_type(expr));
        }
        let (parameters, body) = match self.globals.look_up(&name.text, name.span)? {
            Some(&Global::Abbreviation { parameters, body }) => (parameters, body),
            None if !name.text.starts_with(|first: char| first.is_ascii_digit()) => {
                return Err(unbound(name));
            }
            _ => return Err(not_a_type(expr)),
        };
        if arguments.len() != parameters || arguments.iter().any(|it| it.mode == Mode::Implicit) {
            let message = format!("{name} takes one term for each parameter, and has {parameters}");
            return Err(Diagnostic::ill_typed(expr.span, message));
        }
        let values = arguments.iter().map(|it| self.erase(context, &it.value));
        let values = values.collect::<Checked<Vec<_>>>()?;
        Ok(self.kernel.open(body, &values))
    }

    /// `(x. y. φ)` as `φ` under a binder for each of `sorts`.
    pub(super) fn motive(
        &mut self,
        context: &Context,
        call: &Call<'_>,
        expr: &Expr,
        sorts: &[Option<Term>],
    ) -> Checked<Term> {
        let (names, body) = match &expr.shape {
            Shape::Motive(names, body) if names.len() == sorts.len() => (names, body),
            _ => return Err(call.word.misused(expr.span)),
        };
        self.type_under(context, names.iter().zip(sorts.iter().copied()), body)
    }

    /// The type `body`, under a binder for each of `names`. Those with no sort are terms.
    pub(super) fn type_under<'syntax>(
        &mut self,
        context: &Context,
        names: impl Iterator<Item = (&'syntax Name, Option<Term>)>,
        body: &Expr,
    ) -> Checked<Term> {
        let (mut context, mut variables) = (context.clone(), Vec::new());
        for (name, sort) in names {
            let (inner, variable) =
                context.bind(&mut self.kernel.session.graph, name, Mode::Explicit, sort);
            context = inner;
            variables.push(variable);
        }
        let body = self.ty(&context, body)?;
        let close = |body, &variable| self.kernel.session.graph.bind_over(variable, body);
        Ok(variables.iter().rev().fold(body, close))
    }
}

const NOT_A_TYPE: &str = "expected a type, found a term";

fn not_a_type(expr: &Expr) -> Diagnostic {
    Diagnostic::ill_typed(expr.span, NOT_A_TYPE)
}
