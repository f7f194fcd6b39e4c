//! The start of a function, in each notation: all that comes before its body.

use std::ops::Range;

use super::super::build::Piece;
use super::super::lexer::{Kind, Token};
use super::super::scope::BinderId;
use super::super::spelling::is_digits;
use super::super::{Local, MAX_BINDERS, SyntaxError, Warning};
use super::Parser;
use super::errors::INDICES_HELP;
use super::terms::Construct;

/// What stands for λ before parameters and a dot or an arrow, unless it is bound or defined.
pub(in super::super) const FUNCTION_WORDS: &[&str] = &[
    "fun", "fn", "lambda", "lam", "func", "function", "ƛ", "^", "/",
];

impl Parser<'_> {
    /// Reads the start of a function, if one comes next.
    pub(super) fn function(&mut self) -> Result<bool, SyntaxError> {
        let at = self.position;
        let parameters = match self.peek().kind {
            Kind::Lambda => return self.lambda().map(|()| true),
            Kind::Name => self.after_word(at).or_else(|| self.before_arrow(at)),
            Kind::Open => self.before_arrow(at),
            _ => None,
        };
        parameters.map_or(Ok(false), |it| self.bind_all(it).map(|()| true))
    }

    fn lambda(&mut self) -> Result<(), SyntaxError> {
        let lambda = self.peek();
        self.position += 1;
        let at = self.position;
        if self.peek().kind == Kind::Placeholder {
            self.position += 1;
            self.open(Construct::ErasedLambda);
        } else if self.program.syntax.first_index().is_some() {
            self.require_room(lambda)?;
            let id = self.scope.enter_nameless();
            self.open_function(id);
        } else {
            let parameters = self
                .after_lambda(at)
                .ok_or_else(|| self.no_parameter(lambda))?;
            return self.bind_all(parameters);
        }
        self.skip(Kind::Dot);
        Ok(())
    }

    /// `x y.`, `x, y.`, `x y =>` or `x y,`; or with none of those signs, one name or `(x y)`.
    fn after_lambda(&mut self, at: usize) -> Option<Range<usize>> {
        let ended_by =
            |sign, end: usize| (end > at && self.kind_at(end) == sign).then_some(at..end + 1);
        let within_statement = |commas| self.parameters_end(at, commas, |it| self.is_at_margin(it));
        let signed = ended_by(Kind::Dot, self.parameters_end(at, true, |_| false))
            .or_else(|| ended_by(Kind::MapsTo, within_statement(true)))
            .or_else(|| ended_by(Kind::Comma, within_statement(false)));
        if signed.is_some() {
            return signed;
        } else if self.kind_at(at) != Kind::Name {
            return Some(at..self.group_end(at)?);
        }
        let name = self.text_at(at);
        if is_digits(name) {
            let message = format!("`{name}` is read as the name of this function's variable");
            let warning = Warning::new(self.peek().span(), message, INDICES_HELP);
            self.globals.warn_once("λ", warning);
        }
        Some(at..at + 1)
    }

    /// `fun x y ->`, `fn x =>`, `lambda x, y:`, `lambda (x y)`, `(lambda x` or `fn [x y]`.
    fn after_word(&self, at: usize) -> Option<Range<usize>> {
        /// So that a line of such words is not read again from each.
        const FURTHEST: u32 = 4096;
        let (word, first) = (self.text_at(at), at + 1);
        if !FUNCTION_WORDS.contains(&word) || self.knows(word) {
            return None;
        }
        let start = self.token_at(at).start;
        let is_beyond = |it: Token| self.is_at_margin(it) || it.start - start > FURTHEST;
        let end = self.parameters_end(first, true, is_beyond);
        let follows_open = at > 0 && self.kind_at(at - 1) == Kind::Open;
        let body = match (word, self.kind_at(first), self.kind_at(end)) {
            (_, _, Kind::Dot | Kind::MapsTo) | ("lambda", _, Kind::Colon) if end > first => {
                return Some(first..end + 1);
            }
            ("lambda", Kind::Open, _) | ("lambda" | "fn", Kind::OpenSquare, _) => {
                self.group_end(first)?
            }
            ("lambda", Kind::Name, _) if follows_open => first + 1,
            _ => return None,
        };
        let has_body = self.token_at(body).starts_term() || self.kind_at(body) == Kind::LoneLet;
        has_body.then_some(first..body)
    }

    /// `x =>`, `(x, y) =>` or `x y =>`, at the start of a term. In `f x => b`, a known `f` may be
    /// meant as the function or as a parameter, so that is refused.
    fn before_arrow(&self, at: usize) -> Option<Range<usize>> {
        if !self.has_arrow_functions || self.has_term {
            return None;
        }
        let is_parameter = |it: &usize| {
            let token = self.token_at(*it);
            token.kind == Kind::Name && (*it == at || !token.is_first_on_line())
        };
        let end = match self.group_end(at) {
            Some(end) => end,
            None if self.knows(self.text_at(at)) => at + 1,
            None => at + (at..).take_while(is_parameter).count(),
        };
        (end > at && self.kind_at(end) == Kind::MapsTo).then_some(at..end + 1)
    }

    /// Where the names and the bracketed groups of names that start at `at` end.
    pub(super) fn parameters_end(
        &self,
        mut at: usize,
        has_commas: bool,
        is_beyond: impl Fn(Token) -> bool,
    ) -> usize {
        loop {
            let token = self.token_at(at);
            at = match token.kind {
                _ if is_beyond(token) => return at,
                Kind::Name => at + 1,
                Kind::Comma if has_commas && self.kind_at(at + 1) == Kind::Name => at + 1,
                Kind::Open if let Some(end) = self.group_end(at) => end,
                _ => return at,
            };
        }
    }

    /// Just past `(x y)`, `(x, y)` or `[x y]`.
    pub(super) fn group_end(&self, at: usize) -> Option<usize> {
        let closer = match (self.kind_at(at), self.kind_at(at + 1)) {
            (Kind::Open, Kind::Name) => Kind::Close,
            (Kind::OpenSquare, Kind::Name) => Kind::CloseSquare,
            _ => return None,
        };
        let last = (at + 1..).find(|&it| !matches!(self.kind_at(it), Kind::Name | Kind::Comma))?;
        (self.kind_at(last) == closer).then_some(last + 1)
    }

    /// Opens a function for each name among these tokens, and moves past them.
    pub(super) fn bind_all(&mut self, parameters: Range<usize>) -> Result<(), SyntaxError> {
        self.position = parameters.end;
        for &token in &self.tokens[parameters] {
            if token.kind == Kind::Name {
                let id = self.enter(token)?;
                self.open_function(id);
            }
        }
        Ok(())
    }

    fn open_function(&mut self, id: BinderId) {
        self.pieces.push(Piece::OpenLambda(id));
        self.open(Construct::Lambda(id));
    }

    pub(super) fn enter(&mut self, name: Token) -> Result<BinderId, SyntaxError> {
        self.require_room(name)?;
        if let Some(outline) = &mut self.outline {
            let scope = (name.span().end..name.span().end).into();
            let name = name.span();
            outline.locals.push(Local { name, scope });
        }
        Ok(self.scope.enter(self.text_of(name), name.span()))
    }

    fn require_room(&self, binder: Token) -> Result<(), SyntaxError> {
        match self.scope.depth() {
            MAX_BINDERS => Err(SyntaxError::too_many_binders(binder.span())),
            _ => Ok(()),
        }
    }
}
