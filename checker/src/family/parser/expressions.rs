//! Expressions. From the loosest: binders and arrows, equations, applications, atoms.

use super::{Parser, Token};
use crate::core::{Checked, Diagnostic, Span};
use crate::family::{Argument, Branch, Case, Dialect, Expr, Mode, Name, Shape};

impl Parser<'_> {
    pub(super) fn expr(&mut self) -> Checked<Expr> {
        self.nested(1, |parser| {
            if parser.is_at_telescope() {
                return parser.telescope();
            }
            let start = parser.span();
            if parser.peek() == Token::OpenSquare {
                let domain = parser.bracketed()?;
                parser.expect(Token::Arrow, "`→`")?;
                return parser.arrow(start, Mode::Implicit, domain);
            }
            let expr = parser.equation()?;
            match parser.take(Token::Arrow) {
                true => parser.arrow(start, Mode::Explicit, expr),
                false => Ok(expr),
            }
        })
    }

    fn ending_here(&self, start: Span, shape: Shape) -> Expr {
        let span = self.since(start);
        Expr { span, shape }
    }

    fn equation(&mut self) -> Checked<Expr> {
        let start = self.span();
        let left = self.application()?;
        if self.peek() != Token::Equals {
            return Ok(left);
        }
        let allowed = self.only_in(&[Dialect::Tvec, Dialect::Trellys], "built-in equality");
        allowed.map_err(|error| {
            error.note("a definition reads `name : type := term;`, and an equation `Eq A x y`")
        })?;
        self.advance();
        let right = self.application()?;
        Ok(self.ending_here(start, Shape::Equation(Box::new(left), Box::new(right))))
    }

    fn application(&mut self) -> Checked<Expr> {
        let start = self.span();
        let Some(head) = self.operand()? else {
            return Err(self.unexpected("a term or a type"));
        };
        let mut arguments = Vec::new();
        while let Some(argument) = self.argument()? {
            arguments.push(argument);
        }
        if arguments.is_empty() {
            return Ok(head);
        }
        let shape = match head.shape {
            Shape::Apply(head, mut earlier) => {
                earlier.append(&mut arguments);
                Shape::Apply(head, earlier)
            }
            _ => Shape::Apply(Box::new(head), arguments),
        };
        Ok(self.ending_here(start, shape))
    }

    fn argument(&mut self) -> Checked<Option<Argument>> {
        let start = self.span();
        let (mode, value) = match self.peek() {
            Token::OpenSquare => (Mode::Implicit, Some(self.bracketed()?)),
            _ => (Mode::Explicit, self.operand()?),
        };
        let span = self.since(start);
        Ok(value.map(|value| Argument { mode, value, span }))
    }

    fn bracketed(&mut self) -> Checked<Expr> {
        let start = self.advance();
        if self.dialect == Dialect::Tvec && self.take(Token::CloseSquare) {
            return Ok(self.ending_here(start, Shape::Placeholder));
        }
        let inside = self.expr()?;
        self.expect(Token::CloseSquare, "`]`")?;
        Ok(inside)
    }

    /// An atom, or a form that reaches as far to the right as it can.
    fn operand(&mut self) -> Checked<Option<Expr>> {
        let start = self.span();
        let shape = match self.peek() {
            Token::Name => Shape::Name(self.name()?),
            Token::Star => {
                self.only_in(&[Dialect::SystemS, Dialect::Trellys], "`⋆`")?;
                self.advance();
                Shape::Star
            }
            Token::OpenRound | Token::OpenAngle => return self.parenthesized().map(Some),
            Token::Lambda
            | Token::ImplicitLambda
            | Token::Pi
            | Token::Forall
            | Token::Iota
            | Token::Rec => return self.binding().map(Some),
            Token::Hole => {
                self.advance();
                Shape::Hole
            }
            Token::Let => self.local_definition()?,
            Token::Case => self.case()?,
            Token::Conv => self.conv()?,
            Token::Tilde => self.nested(1, Self::evidence)?,
            _ => return Ok(None),
        };
        Ok(Some(self.ending_here(start, shape)))
    }

    fn parenthesized(&mut self) -> Checked<Expr> {
        let (closer, wanted) = match self.peek() {
            Token::OpenAngle => (Token::CloseAngle, "`⟩`"),
            _ => (Token::CloseRound, "`)`"),
        };
        let start = self.advance();
        let mut bound = Vec::new();
        while self.dialect == Dialect::Tvec && self.has_names_then(self.position, Token::Dot) {
            bound.extend(self.names()?);
            self.advance();
        }
        let mut inside = self.nested(bound.len(), Self::expr)?;
        let ascribed = self.take(Token::Colon).then(|| self.expr()).transpose()?;
        self.expect(closer, wanted)?;
        if let Some(ascribed) = ascribed {
            let shape = Shape::Ascription(Box::new(inside), Box::new(ascribed));
            inside = self.ending_here(start, shape);
        }
        if !bound.is_empty() {
            inside = self.ending_here(start, Shape::Motive(bound, Box::new(inside)));
        }
        if self.take(Token::Minus) {
            inside.span = self.since(start);
            make_last_argument_implicit(&mut inside)?;
        }
        Ok(inside)
    }

    fn case(&mut self) -> Checked<Shape> {
        let start = self.advance();
        let scrutinee = self.expr()?;
        let mut equation = Name::unused(start);
        if self.take(Token::As) {
            self.expect(Token::OpenSquare, "`[`")?;
            equation = self.name()?;
            self.expect(Token::CloseSquare, "`]`")?;
        }
        self.expect(Token::Of, "`of`")?;
        Ok(Shape::Case(Box::new(Case {
            scrutinee,
            equation,
            branches: self.block(Self::branch)?,
        })))
    }

    fn branch(&mut self) -> Checked<Branch> {
        let (constructor, (fields, nested)) = (self.name()?, self.fields()?);
        self.expect(Token::Yields, "`⇒`")?;
        Ok(Branch {
            constructor,
            body: self.nested(fields.len(), Self::expr)?,
            fields,
            nested,
        })
    }

    fn conv(&mut self) -> Checked<Shape> {
        self.advance();
        let subject = Box::new(self.expr()?);
        self.expect(Token::At, "`at`")?;
        Ok(Shape::Conv(subject, Box::new(self.expr()?)))
    }

    fn evidence(&mut self) -> Checked<Shape> {
        self.only_in(&[Dialect::Trellys], "`~`")?;
        self.advance();
        match self.argument()? {
            Some(Argument { mode, value, .. }) => Ok(Shape::Evidence(mode, Box::new(value))),
            None => Err(self.unexpected("a proof or `[a = b]`")),
        }
    }
}

/// `(t t')⁻` is `t [t']`.
fn make_last_argument_implicit(expr: &mut Expr) -> Checked<()> {
    if let Shape::Apply(_, arguments) = &mut expr.shape
        && let Some(last) = arguments.last_mut()
        && last.mode == Mode::Explicit
    {
        last.mode = Mode::Implicit;
        return Ok(());
    }
    let message = "`⁻` follows an application in parentheses, as in `(f x)⁻`";
    Err(Diagnostic::input(expr.span, message))
}
