//! Types and kinds, which share one grammar.

use super::lexer::Token;
use super::{Abstraction, Binder, Expr, Form, Guide, Name, Parser};
use crate::core::Checked;

impl Parser<'_> {
    pub(super) fn classifier(&mut self) -> Checked<Expr> {
        self.nested(|parser| match parser.peek() {
            Token::Pi => parser.abstraction(Binder::Pi, Self::classifier),
            Token::Forall => parser.abstraction(Binder::Forall, Self::classifier),
            Token::Iota => parser.abstraction(Binder::Iota, Self::classifier),
            Token::Lambda => parser.abstraction(Binder::Lambda, Self::classifier),
            _ if parser.starts_let() => parser.local_definition(Self::classifier),
            _ => parser.arrow(),
        })
    }

    /// `: T`, if it is there.
    pub(super) fn annotation(&mut self) -> Checked<Option<Expr>> {
        self.eat(Token::Colon)
            .then(|| self.classifier())
            .transpose()
    }

    /// `@ x. T`, if it is there.
    pub(super) fn guide(&mut self) -> Checked<Option<Guide>> {
        if !self.eat(Token::At) {
            return Ok(None);
        }
        let name = self.binder_name()?;
        self.expect(Token::Dot, "`.`")?;
        let body = self.classifier()?;
        Ok(Some(Guide { name, body }))
    }

    pub(super) fn abstraction(
        &mut self,
        binder: Binder,
        body: fn(&mut Self) -> Checked<Expr>,
    ) -> Checked<Expr> {
        let start = self.advance();
        let (name, domain) = (self.binder_name()?, self.annotation()?);
        let wanted = if domain.is_some() {
            "`.`"
        } else {
            "`:` or `.`"
        };
        self.expect(Token::Dot, wanted)?;
        let abstraction = Abstraction {
            binder,
            name,
            domain,
            body: body(self)?,
        };
        Ok(self.finish(start, Form::Abstraction(Box::new(abstraction))))
    }

    fn arrow(&mut self) -> Checked<Expr> {
        let start = self.span();
        let head = self.type_atom()?;
        let arguments = self.arguments(false)?;
        let domain = self.application(start, head, arguments);
        let binder = match self.peek() {
            Token::Arrow => Binder::Pi,
            Token::ErasedArrow => Binder::Forall,
            _ => return Ok(domain),
        };
        let name = Name {
            symbol: self.graph.symbol("_"),
            span: self.advance(),
        };
        let abstraction = Abstraction {
            binder,
            name,
            domain: Some(domain),
            body: self.classifier()?,
        };
        Ok(self.finish(start, Form::Abstraction(Box::new(abstraction))))
    }

    pub(super) fn type_atom(&mut self) -> Checked<Expr> {
        let start = self.span();
        let form = match self.peek() {
            Token::Name => Form::Name(self.qualified_name()?.symbol),
            Token::Pi | Token::Forall | Token::Iota | Token::Lambda => return self.classifier(),
            _ if self.eat(Token::Star) => Form::Star,
            _ if self.eat(Token::Hole) => Form::Hole,
            _ if self.eat(Token::OpenParen) => {
                let inner = self.classifier()?;
                self.expect(Token::CloseParen, "`)`")?;
                return Ok(inner);
            }
            _ if self.eat(Token::OpenBrace) => {
                let left = self.term()?;
                self.expect(Token::Equals, "`≃`")?;
                let right = self.term()?;
                self.expect(Token::CloseBrace, "`}`")?;
                Form::Equation(Box::new(left), Box::new(right))
            }
            _ => return Err(self.unexpected("a type or a kind")),
        };
        Ok(self.finish(start, form))
    }
}
