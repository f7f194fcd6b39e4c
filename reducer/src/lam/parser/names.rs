//! A name in a term: a variable, an index, a definition, or several of those run together.

use super::super::build::Piece;
use super::super::lexer::{Kind, Token};
use super::super::spelling::{is_digits, is_one_letter, is_symbol};
use super::super::{Referent, SyntaxError, Warning, letters};
use super::Parser;
use crate::Node;
use crate::print::counted;
use crate::text::Span;

impl<'a> Parser<'a> {
    /// Adds the name `token`, which has just been taken.
    pub(super) fn name(&mut self, token: Token) -> Result<(), SyntaxError> {
        let name = self.text_of(token);
        if is_symbol(name) {
            self.examine_symbol(token);
        } else if let Some(first) = self
            .program
            .syntax
            .first_index()
            .filter(|_| is_digits(name))
        {
            return self.index(token, first);
        } else if self.program.reads_letters {
            return self.letters(token);
        }
        self.operand(token.span())
    }

    fn operand(&mut self, span: Span) -> Result<(), SyntaxError> {
        let name: &'a str = &self.source.text[span.range()];
        let piece = match self.scope.resolve(name) {
            Some(id) => Piece::Variable(id),
            None => Piece::Global(self.globals.resolve(self.graph, name, span, &self.scope)?),
        };
        if let Some(outline) = &mut self.outline {
            let referent = match piece {
                Piece::Variable(id) => Some(Referent::Local(self.scope.binders[id].span)),
                Piece::Global(term) if let Node::Def(it) = self.graph.node(term) => {
                    Some(Referent::Defined(it))
                }
                _ => None,
            };
            outline.mentions.extend(referent.map(|it| (span, it)));
        }
        self.pieces.push(piece);
        self.add_operand(self.has_term);
        Ok(())
    }

    /// Joins the letters of a word again, as only the scope can tell which defined names it holds.
    fn letters(&mut self, first: Token) -> Result<(), SyntaxError> {
        let mut span = first.span();
        while let next = self.peek()
            && (next.kind, next.span().start) == (Kind::Name, span.end)
            && !is_symbol(self.text_of(next))
        {
            (span.end, self.position) = (next.span().end, self.position + 1);
        }
        let word: &'a str = &self.source.text[span.range()];
        if span == first.span() && !is_one_letter(word) {
            return self.operand(span);
        }
        let (scope, globals) = (&self.scope, &self.globals);
        let parts = letters::segments(word, |it| scope.binds(it), |it| globals.defines(it));
        if parts.len() > 2 && !parts.iter().any(|part| self.knows(&word[part.clone()])) {
            self.globals.examine_letters(word, span, &self.scope);
        }
        let mut spans = parts
            .into_iter()
            .map(|it| span.start + it.start..span.start + it.end);
        spans.try_for_each(|part| self.operand(part.into()))
    }

    fn index(&mut self, token: Token, first: usize) -> Result<(), SyntaxError> {
        let digits = self.text_of(token);
        let index = digits.parse().unwrap_or(usize::MAX);
        if let Some(id) = index
            .checked_sub(first)
            .and_then(|it| self.scope.resolve_index(it))
        {
            self.pieces.push(Piece::Variable(id));
            self.add_operand(self.has_term);
            return Ok(());
        }
        let depth = self.scope.nameless_depth();
        let around = counted(depth as u64, "function");
        let message = format!("the index {digits} is out of scope: it stands under {around}");
        let help = match index {
            0 if first == 1 => "for indices that count from 0, pass --from debruijn",
            _ if index == depth && depth > 0 => {
                "for indices that count from 1, pass --from debruijn1"
            }
            10.. => "put a space between two indices",
            _ => "write a free variable as a name",
        };
        Err(SyntaxError::new(token.span(), message).with_help(help))
    }

    /// `m + n` applies `m` to `+`, which is seldom meant. `fold + 0 xs` is.
    fn examine_symbol(&mut self, token: Token) {
        let (name, next) = (self.text_of(token), self.peek());
        let is_between = self.has_term && next.starts_term() && !self.is_at_margin(next);
        if !is_between || self.source.is_lisp || !self.knows(name) {
            return;
        }
        let before = self.text_at(self.position - 2);
        let function = self
            .globals
            .definition(before)
            .filter(|_| !self.scope.binds(before));
        let body_of = |&term: &_| match self.graph.node(term) {
            Node::Lam(body) => Some(body),
            _ => None,
        };
        let mut bodies =
            std::iter::successors(function.and_then(|it| self.graph.body(it)), body_of);
        // Numerals and booleans take two arguments, and what takes an operator takes more.
        if bodies.nth(3).is_none() {
            let message = format!("`{name}` is an argument here, not an infix operator");
            let help = format!("write `{name} a b` to apply it, or `({name})` to pass it on");
            self.globals
                .warn_once(name, Warning::new(token.span(), message, help));
        }
    }
}
