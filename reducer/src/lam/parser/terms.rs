//! Terms: applications, parentheses and `let`, and where a term ends.

use super::super::SyntaxError;
use super::super::build::{Builder, Piece};
use super::super::lexer::{Kind, Token};
use super::super::scope::BinderId;
use super::Parser;
use super::errors::missing_in;
use crate::Term;

/// A construct whose end has not been reached.
#[derive(Clone, Copy)]
pub(super) enum Construct {
    Parenthesis(Token),
    Lambda(BinderId),
    ErasedLambda,
    LetValue(BinderId, Token),
    LetBody(BinderId),
}

impl Parser<'_> {
    /// Reads a top-level term. If it `is_enclosed`, it ends with the parenthesis that is open.
    pub(super) fn term(&mut self, is_enclosed: bool) -> Result<Term, SyntaxError> {
        let first = self.peek();
        loop {
            let token = self.peek();
            if self.has_term {
                match self.closers.last().copied() {
                    None if is_enclosed || self.ends_statement(token) => break,
                    // A line that binds another name needs no `;` before it.
                    Some(Kind::In) if self.starts_binding(token) => {
                        let kind = Kind::Semicolon;
                        self.close(Token { kind, ..token })?;
                        continue;
                    }
                    _ => {}
                }
            }
            if self.function()? {
                continue;
            }
            self.position += 1;
            match token.kind {
                Kind::Name => self.name(token)?,
                Kind::Open => self.open(Construct::Parenthesis(token)),
                Kind::Placeholder if self.has_term => self.pieces.push(Piece::ApplyErased),
                Kind::Let | Kind::LoneLet => self.binding(token)?,
                _ => self.close(token)?,
            }
        }
        self.close_trailing(self.peek());
        self.has_term = false;
        if let Some(outline) = self.outline.as_mut().filter(|_| !is_enclosed) {
            (outline.phrases).push(first.span().to(self.tokens[self.position - 1].span()));
        }
        let (scope, pieces) = (std::mem::take(&mut self.scope), &self.pieces);
        let built = Builder::build(self.graph, &scope.binders, pieces);
        self.pieces.clear();
        Ok(built)
    }

    /// Whether `token`, the next, is no part of the complete term before it.
    fn ends_statement(&mut self, token: Token) -> bool {
        let at = self.position;
        match token.kind {
            _ if self.is_at_margin(token) => true,
            Kind::Semicolon => true,
            // After names alone, it is more likely that a λ is missing.
            Kind::Dot | Kind::Comma => {
                let is_formula = self.globals.is_defining() || !self.scope.binders.is_empty();
                is_formula && self.is_full_stop(at)
            }
            Kind::Open if self.source.is_lisp && self.lisp_header(at).is_some() => true,
            // A definition can be no argument, however far it is indented.
            _ if self.starts_binding(token)
                || token.kind == Kind::LoneLet && token.is_first_on_line() =>
            {
                if token.indent < Token::DEEP {
                    self.margin = token.indent;
                }
                true
            }
            _ => false,
        }
    }

    fn starts_binding(&self, token: Token) -> bool {
        let is_on_later_line = |it: Token| it.start > token.start && it.is_first_on_line();
        let sign = || self.token_at(self.parameters_end(self.position, false, is_on_later_line));
        token.is_first_on_line()
            && sign().kind == Kind::Equals
            && self.equation(self.position).is_some()
    }

    fn binding(&mut self, keyword: Token) -> Result<(), SyntaxError> {
        let Some(header) = self.local_header(self.position) else {
            return Err(self.not_a_binding());
        };
        self.note_local_keyword(&header);
        let id = self.enter(self.token_at(header.name))?;
        self.scope.start_value(id);
        self.pieces.push(Piece::OpenLet(id));
        self.open(Construct::LetValue(id, keyword));
        self.bind_parameters_of(&header)
    }

    pub(super) fn open(&mut self, construct: Construct) {
        match construct {
            Construct::Parenthesis(_) => self.closers.push(Kind::Close),
            Construct::LetValue(..) => self.closers.push(Kind::In),
            _ => {}
        }
        self.waiting.push((construct, self.has_term));
        self.has_term = false;
    }

    /// Handles a token that cannot continue a term.
    fn close(&mut self, token: Token) -> Result<(), SyntaxError> {
        if !self.has_term {
            return Err(self.unexpected(token, "a term"));
        }
        self.close_trailing(token);
        match (self.waiting.pop(), token.kind) {
            (Some((Construct::Parenthesis(open), is_argument)), Kind::Close) => {
                self.closers.pop();
                let is_definition =
                    self.globals.is_defining() && open.start < self.tokens[self.defined_name].start;
                if let Some(outline) = self.outline.as_mut().filter(|_| !is_definition) {
                    outline.phrases.push(open.span().to(token.span()));
                }
                self.add_operand(is_argument);
                Ok(())
            }
            (Some((Construct::LetValue(id, keyword), is_argument)), Kind::Semicolon | Kind::In) => {
                self.closers.pop();
                self.scope.finish_value(id);
                self.pieces.push(Piece::LetBody(id));
                self.waiting.push((Construct::LetBody(id), is_argument));
                self.has_term = false;
                match (token.kind, self.peek().kind) {
                    (Kind::In, _) => {}
                    (_, Kind::In) => self.position += 1,
                    _ if keyword.kind == Kind::LoneLet => return Err(missing_in(keyword)),
                    _ => self.binding(keyword)?,
                }
                Ok(())
            }
            (waiting, _) => Err(self.mismatch(waiting.map(|open| open.0), token)),
        }
    }

    /// Ends the constructs that reach as far right as they can, which is to `next`.
    fn close_trailing(&mut self, next: Token) {
        while let Some(&(construct, is_argument)) = self.waiting.last() {
            let (id, piece) = match construct {
                Construct::Lambda(id) => (Some(id), Piece::CloseLambda(id)),
                Construct::ErasedLambda => (None, Piece::CloseErasedLambda),
                Construct::LetBody(id) => (Some(id), Piece::CloseLet(id)),
                _ => return,
            };
            self.waiting.pop();
            if let Some(id) = id {
                self.scope.leave(id);
                self.end_local(id, next);
            }
            self.pieces.push(piece);
            self.add_operand(is_argument);
        }
    }

    fn end_local(&mut self, id: BinderId, next: Token) {
        let (name, is_at_margin) = (self.scope.binders[id].span, self.is_at_margin(next));
        if let Some(outline) = &mut self.outline
            && let Ok(at) = outline
                .locals
                .binary_search_by_key(&name.start, |it| it.name.start)
        {
            // What is typed at the start of the next line is not in its scope.
            outline.locals[at].scope.end = match next.kind {
                Kind::End => self.source.text.trim_end_matches('\n').len(),
                _ => next.span().start - usize::from(is_at_margin),
            };
        }
    }

    pub(super) fn add_operand(&mut self, is_argument: bool) {
        if is_argument {
            self.pieces.push(Piece::Apply);
        }
        self.has_term = true;
    }
}
