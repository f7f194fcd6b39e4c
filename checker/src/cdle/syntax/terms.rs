//! Annotated terms.

use super::lexer::Token;
use super::{
    Argument, Binder, Branch, Epsilon, Expr, Form, Let, Match, Parser, Passing, Rho, Theta,
    check_count,
};
use crate::core::{Checked, Diagnostic, Span};

impl Parser<'_> {
    pub(super) fn term(&mut self) -> Checked<Expr> {
        self.nested(|parser| {
            let start = parser.span();
            let form = match parser.peek() {
                Token::Lambda => return parser.abstraction(Binder::Lambda, Self::term),
                Token::ErasedLambda => return parser.abstraction(Binder::ErasedLambda, Self::term),
                Token::Rho => parser.rho(),
                Token::Phi => parser.phi(),
                Token::Delta => parser.annotated(Form::Delta),
                Token::Chi => parser.annotated(Form::Chi),
                Token::Theta => parser.theta(),
                Token::Open | Token::Close => parser.opacity(),
                _ if parser.starts_let() => return parser.local_definition(Self::term),
                _ => {
                    let (head, arguments) = (parser.operand()?, parser.arguments(true)?);
                    return Ok(parser.application(start, head, arguments));
                }
            }?;
            Ok(parser.finish(start, form))
        })
    }

    /// `(f a) b` is one application, so that type arguments are inferred across the brackets.
    pub(super) fn application(&self, start: Span, head: Expr, arguments: Vec<Argument>) -> Expr {
        if arguments.is_empty() {
            return head;
        }
        let (head, arguments) = flatten(head, arguments);
        self.finish(start, Form::Application(head, arguments))
    }

    /// A type takes no erased argument, so after one a dash belongs to what is around it.
    pub(super) fn arguments(&mut self, may_be_erased: bool) -> Checked<Vec<Argument>> {
        let mut arguments = Vec::new();
        loop {
            let (passing, value) = if self.eat(Token::CenterDot) {
                (Passing::Type, self.type_atom()?)
            } else if may_be_erased && self.eat(Token::Dash) {
                (Passing::Erased, self.operand()?)
            } else if self.starts_operand() {
                (Passing::Relevant, self.operand()?)
            } else {
                return Ok(arguments);
            };
            arguments.push(Argument { passing, value });
        }
    }

    fn starts_operand(&self) -> bool {
        use Token::{Beta, Epsilon, Hole, Mu, Name, OpenBracket, OpenParen, Sigma, Symmetry};
        matches!(
            self.peek(),
            Name | OpenParen | OpenBracket | Beta | Symmetry | Epsilon | Mu | Sigma | Hole
        ) || self.starts_open_ended()
    }

    /// Whether a term starts here that reaches as far right as it can.
    fn starts_open_ended(&self) -> bool {
        use Token::{Chi, Close, Delta, ErasedLambda, Lambda, Open, Phi, Rho, Theta};
        matches!(
            self.peek(),
            Lambda | ErasedLambda | Rho | Phi | Delta | Chi | Theta | Open | Close
        ) || self.starts_let()
    }

    /// A term that can be an argument as it stands.
    fn operand(&mut self) -> Checked<Expr> {
        let start = self.span();
        let form = match self.peek() {
            Token::Beta => self.beta()?,
            Token::Symmetry => {
                self.advance();
                Form::Symmetry(Box::new(self.nested(Self::operand)?))
            }
            Token::Epsilon => {
                let spelt = self.slice();
                let epsilon = Epsilon {
                    left: !spelt.contains('r'),
                    right: !spelt.contains('l'),
                    once: spelt.ends_with('-'),
                };
                self.advance();
                Form::Epsilon(epsilon, Box::new(self.nested(Self::operand)?))
            }
            _ if self.starts_open_ended() => return self.term(),
            _ => return self.projections(),
        };
        Ok(self.finish(start, form))
    }

    fn projections(&mut self) -> Checked<Expr> {
        let (start, depth) = (self.span(), self.depth);
        let mut pair = self.atom()?;
        while self.peek() == Token::Projection {
            self.descend()?;
            let form = match self.slice() {
                ".1" => Form::First(Box::new(pair)),
                ".2" => Form::Second(Box::new(pair)),
                _ => {
                    let message = "an intersection has only the views `.1` and `.2`";
                    return Err(Diagnostic::ill_typed(self.span(), message));
                }
            };
            self.advance();
            pair = self.finish(start, form);
        }
        self.depth = depth;
        Ok(pair)
    }

    fn atom(&mut self) -> Checked<Expr> {
        let start = self.span();
        let form = match self.peek() {
            Token::Name => Form::Name(self.qualified_name()?.symbol),
            Token::Mu | Token::Sigma => self.case_analysis()?,
            _ if self.eat(Token::Hole) => Form::Hole,
            _ if self.eat(Token::OpenParen) => {
                let inner = self.term()?;
                self.expect(Token::CloseParen, "`)`")?;
                return Ok(inner);
            }
            _ if self.eat(Token::OpenBracket) => self.pair()?,
            _ => return Err(self.unexpected("a term")),
        };
        Ok(self.finish(start, form))
    }

    fn pair(&mut self) -> Checked<Form> {
        let first = Box::new(self.term()?);
        self.expect(Token::Comma, "`,`")?;
        let (second, guide) = (Box::new(self.term()?), self.guide()?);
        self.expect(Token::CloseBracket, "`]`")?;
        Ok(Form::Pair(first, second, guide.map(Box::new)))
    }

    pub(super) fn starts_let(&self) -> bool {
        matches!(self.peek(), Token::OpenBracket | Token::OpenBrace)
            && self.lexeme(1).token == Token::Name
            && matches!(self.lexeme(2).token, Token::Colon | Token::Is)
    }

    pub(super) fn local_definition(
        &mut self,
        body: fn(&mut Self) -> Checked<Expr>,
    ) -> Checked<Expr> {
        let is_erased = self.peek() == Token::OpenBrace;
        let (start, definition) = (self.advance(), self.definition()?);
        if is_erased {
            self.expect(Token::CloseBrace, "`}`")?;
        } else {
            self.expect(Token::CloseBracket, "`]`")?;
        }
        self.expect(Token::Dash, "`-`")?;
        let local = Let {
            is_erased,
            definition,
            body: body(self)?,
        };
        Ok(self.finish(start, Form::Let(Box::new(local))))
    }

    /// `<t>`, if it is there.
    fn angled(&mut self) -> Checked<Option<Expr>> {
        if !self.eat(Token::OpenAngle) {
            return Ok(None);
        }
        let term = self.term()?;
        self.expect(Token::CloseAngle, "`>`")?;
        Ok(Some(term))
    }

    /// `{t}` or `{|t|}`.
    fn erasure(&mut self) -> Checked<Box<Expr>> {
        self.expect(Token::OpenBrace, "`{`")?;
        let has_bars = self.eat(Token::Bar);
        let term = self.term()?;
        if has_bars {
            self.expect(Token::Bar, "`|}`")?;
        }
        self.expect(Token::CloseBrace, "`}`")?;
        Ok(Box::new(term))
    }

    fn beta(&mut self) -> Checked<Form> {
        self.advance();
        let subject = self.angled()?.map(Box::new);
        let has_erasure = self.peek() == Token::OpenBrace;
        let erasure = has_erasure.then(|| self.erasure()).transpose()?;
        Ok(Form::Beta { subject, erasure })
    }

    fn after_dash(&mut self) -> Checked<Expr> {
        self.expect(Token::Dash, "`-`")?;
        self.term()
    }

    fn rho(&mut self) -> Checked<Form> {
        self.advance();
        let normalizes = self.eat(Token::Plus);
        let mut occurrences = None;
        if self.eat(Token::OpenAngle) {
            let numbers = occurrences.insert(Vec::new());
            while self.peek() == Token::Number {
                numbers.push(self.slice().parse().unwrap_or(u64::MAX));
                self.advance();
            }
            numbers.sort_unstable();
            self.expect(Token::CloseAngle, "a number or `>`")?;
        }
        Ok(Form::Rho(Box::new(Rho {
            normalizes,
            occurrences,
            proof: self.operand()?,
            guide: self.guide()?,
            body: self.after_dash()?,
        })))
    }

    fn phi(&mut self) -> Checked<Form> {
        self.advance();
        Ok(Form::Phi {
            proof: Box::new(self.operand()?),
            typed: Box::new(self.after_dash()?),
            erasure: self.erasure()?,
        })
    }

    fn annotated(&mut self, form: fn(Option<Box<Expr>>, Box<Expr>) -> Form) -> Checked<Form> {
        self.advance();
        let has_type = self.peek() != Token::Dash;
        let annotation = has_type.then(|| self.classifier()).transpose()?;
        Ok(form(annotation.map(Box::new), Box::new(self.after_dash()?)))
    }

    fn theta(&mut self) -> Checked<Form> {
        self.advance();
        let theta = if self.eat(Token::OpenAngle) {
            let mut names = vec![self.qualified_name()?];
            while !self.eat(Token::CloseAngle) {
                check_count(self.span(), names.len(), "variables")?;
                names.push(self.qualified_name()?);
            }
            Theta::Variables(names)
        } else if self.eat(Token::Plus) {
            Theta::HeadWithEquation
        } else {
            Theta::Head
        };
        let head = Box::new(self.operand()?);
        Ok(Form::Theta(theta, head, self.arguments(true)?))
    }

    fn opacity(&mut self) -> Checked<Form> {
        let is_opaque = self.peek() == Token::Close;
        self.advance();
        Ok(Form::Opacity {
            is_opaque,
            name: self.qualified_name()?,
            body: Box::new(self.after_dash()?),
        })
    }

    fn case_analysis(&mut self) -> Checked<Form> {
        let (mut recursion, mut witness) = (None, None);
        if self.eat(Token::Mu) {
            recursion = Some(self.binder_name()?);
            self.expect(Token::Dot, "`.`")?;
        } else {
            self.advance();
            witness = self.angled()?;
        }
        let scrutinee = self.term()?;
        let motive = self.eat(Token::At).then(|| self.classifier()).transpose()?;
        self.expect(Token::OpenBrace, "`{`")?;
        self.eat(Token::Bar);
        let mut branches = Vec::new();
        while !self.eat(Token::CloseBrace) {
            if !branches.is_empty() {
                self.expect(Token::Bar, "`|` or `}`")?;
            }
            branches.push(self.branch()?);
        }
        Ok(Form::Match(Box::new(Match {
            recursion,
            witness,
            scrutinee,
            motive,
            branches,
        })))
    }

    fn branch(&mut self) -> Checked<Branch> {
        let constructor = self.qualified_name()?;
        let mut variables = Vec::new();
        while !self.eat(Token::Arrow) {
            let passing = match self.peek() {
                Token::Name => Passing::Relevant,
                _ if self.eat(Token::Dash) => Passing::Erased,
                _ if self.eat(Token::CenterDot) => Passing::Type,
                Token::OpenParen => {
                    let advice =
                        "patterns do not nest: bind a variable, and match it in the branch";
                    return Err(self.unexpected("a pattern variable or `➔`").note(advice));
                }
                _ => return Err(self.unexpected("a pattern variable or `➔`")),
            };
            check_count(self.span(), variables.len(), "variables")?;
            variables.push((passing, self.binder_name()?));
        }
        Ok(Branch {
            constructor,
            variables,
            body: self.term()?,
        })
    }
}

fn flatten(head: Expr, arguments: Vec<Argument>) -> (Box<Expr>, Vec<Argument>) {
    match head.form {
        Form::Application(inner, mut earlier) => {
            earlier.extend(arguments);
            (inner, earlier)
        }
        _ => (Box::new(head), arguments),
    }
}
