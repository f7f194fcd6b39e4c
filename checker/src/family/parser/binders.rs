//! Binders, and the forms that start with them.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::{Parser, Token};
use crate::core::{Checked, Diagnostic, Span};
use crate::family::{Binder, Dialect, Expr, Mode, Name, Shape};

type Form = fn(Binder, Box<Expr>) -> Shape;

impl Parser<'_> {
    /// Any number of `x`, `(x y : A)` and `[x y : A]`; bare names may have `: A` if they are last.
    pub(super) fn binders(&mut self) -> Checked<Vec<Binder>> {
        let mut binders = Vec::new();
        while self.binder_group(&mut binders)? {}
        Ok(binders)
    }

    /// Adds the binders of the next group, if one stands here.
    fn binder_group(&mut self, binders: &mut Vec<Binder>) -> Checked<bool> {
        let (mode, closer, wanted) = match self.peek() {
            Token::Name => return self.group(Mode::Explicit, binders).map(|()| true),
            Token::OpenRound => (Mode::Explicit, Token::CloseRound, "`)`"),
            Token::OpenSquare => (Mode::Implicit, Token::CloseSquare, "`]`"),
            _ => return Ok(false),
        };
        self.advance();
        self.group(mode, binders)?;
        self.expect(closer, wanted).map(|_| true)
    }

    /// The binders of a pattern, and the first thing among them that reads as a nested pattern.
    pub(super) fn fields(&mut self) -> Checked<(Vec<Binder>, Option<Span>)> {
        let (mut fields, mut nested) = (Vec::new(), None);
        loop {
            let (inside, start) = (self.position + 1, self.span());
            let is_binder = |close| match self.peek() {
                _ if close <= inside + 1 || self.has_names_then(inside, Token::Colon) => true,
                Token::OpenRound => false,
                Token::OpenSquare => self.has_names_then(inside, Token::CloseSquare),
                _ => true,
            };
            if let Some(close) = self.lexemes[self.position]
                .partner
                .filter(|&it| !is_binder(it))
            {
                self.position = close + 1;
                nested = nested.or(Some(self.since(start)));
            } else if !self.binder_group(&mut fields)? {
                return Ok((fields, nested));
            }
        }
    }

    fn group(&mut self, mode: Mode, binders: &mut Vec<Binder>) -> Checked<()> {
        let mut names = self.names()?;
        if names.is_empty() {
            if mode == Mode::Explicit || self.peek() != Token::CloseSquare {
                return Err(self.unexpected("a name"));
            }
            names.push(Name::unused(self.span()));
        }
        let start = self.position;
        let annotation = match self.take(Token::Colon) {
            true => Some(Rc::new(
                self.nested(binders.len() + names.len(), Self::expr)?,
            )),
            false => None,
        };
        self.refuse_capture(&names[..names.len() - 1], start)?;
        binders.extend(names.into_iter().map(|name| Binder {
            name,
            mode,
            annotation: annotation.clone(),
        }));
        Ok(())
    }

    /// In `x y : A`, an `x` in `A` would mean one thing for `x` and another for `y`.
    fn refuse_capture(&self, earlier: &[Name], start: usize) -> Checked<()> {
        let earlier = earlier.iter().filter(|name| !name.is_unused());
        let earlier: FxHashSet<&str> = earlier.map(|name| &*name.text).collect();
        if earlier.is_empty() {
            return Ok(());
        }
        let Some(at) = (start..self.position).find(|&at| earlier.contains(self.text_at(at))) else {
            return Ok(());
        };
        let name = self.text_at(at);
        let message = format!("this type names `{name}`, which is one of the names it is for");
        Err(Diagnostic::input(self.lexemes[at].span, message).note("bind them one at a time"))
    }

    /// `λ`, `λ⁻`, `Π`, `∀`, `ι` or `rec`, with its binders and body.
    pub(super) fn binding(&mut self) -> Checked<Expr> {
        let token = self.peek();
        if token == Token::Iota {
            self.only_in(&[Dialect::SystemS], "self types")?;
        }
        let start = self.advance();
        let mut binders = self.binders()?;
        let Some(first) = binders.first() else {
            return Err(self.unexpected("a name"));
        };
        let is_single = binders.len() == 1 && first.mode == Mode::Explicit;
        let form: Form = match token {
            Token::Lambda | Token::ImplicitLambda => Shape::Lambda,
            Token::Pi | Token::Forall => Shape::Product,
            Token::Rec if is_single => Shape::Rec,
            Token::Iota if is_single && first.annotation.is_none() => {
                |binder, body| Shape::SelfType(binder.name, body)
            }
            Token::Rec => return Err(self.malformed(start, "`rec f : A. v`")),
            _ => return Err(self.malformed(start, "`ιx. T`")),
        };
        if matches!(token, Token::ImplicitLambda | Token::Forall) {
            for binder in &mut binders {
                binder.mode = Mode::Implicit;
            }
        }
        if matches!(token, Token::Pi | Token::Forall) {
            require_annotations(&binders)?;
        }
        self.expect(Token::Dot, "`.`")?;
        self.body(start, binders, form)
    }

    fn malformed(&self, start: Span, form: &str) -> Diagnostic {
        Diagnostic::input(self.since(start), format!("this form reads {form}"))
    }

    /// Whether `(x : A) [y : B] →` stands here.
    pub(super) fn is_at_telescope(&self) -> bool {
        let mut at = self.position;
        while matches!(self.token_at(at), Token::OpenRound | Token::OpenSquare)
            && self.has_names_then(at + 1, Token::Colon)
            && let Some(close) = self.lexemes[at].partner
        {
            at = close + 1;
        }
        at > self.position && self.token_at(at) == Token::Arrow
    }

    pub(super) fn telescope(&mut self) -> Checked<Expr> {
        let start = self.span();
        let binders = self.binders()?;
        require_annotations(&binders)?;
        self.expect(Token::Arrow, "`→`")?;
        self.body(start, binders, Shape::Product)
    }

    /// `domain → …` or `[domain] → …`, after the arrow.
    pub(super) fn arrow(&mut self, start: Span, mode: Mode, domain: Expr) -> Checked<Expr> {
        let binder = Binder {
            name: Name::unused(domain.span),
            mode,
            annotation: Some(Rc::new(domain)),
        };
        self.body(start, vec![binder], Shape::Product)
    }

    fn body(&mut self, start: Span, binders: Vec<Binder>, form: Form) -> Checked<Expr> {
        let mut expr = self.nested(binders.len() - 1, Self::expr)?;
        for (position, binder) in binders.into_iter().enumerate().rev() {
            let from = if position == 0 {
                start
            } else {
                binder.name.span
            };
            expr = Expr {
                span: self.since(from),
                shape: form(binder, Box::new(expr)),
            };
        }
        Ok(expr)
    }

    /// `let x : A := value in body`
    pub(super) fn local_definition(&mut self) -> Checked<Shape> {
        self.advance();
        let name = self.name()?;
        let annotation = self.take(Token::Colon).then(|| self.expr()).transpose()?;
        if !self.take(Token::Equals) {
            self.expect(Token::Define, "`:=`")?;
        }
        let value = Box::new(self.expr()?);
        self.expect(Token::In, "`in`")?;
        let binder = Binder {
            name,
            mode: Mode::Explicit,
            annotation: annotation.map(Rc::new),
        };
        Ok(Shape::Let(binder, value, Box::new(self.expr()?)))
    }
}

fn require_annotations(binders: &[Binder]) -> Checked<()> {
    match binders.iter().find(|binder| binder.annotation.is_none()) {
        Some(Binder { name, .. }) => {
            let message = format!("{name} needs an annotation, as a product binds it");
            Err(Diagnostic::input(name.span, message))
        }
        None => Ok(()),
    }
}
