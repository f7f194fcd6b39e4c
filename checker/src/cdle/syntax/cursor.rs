//! The parser's place among the tokens, and names.

use std::sync::Arc;

use lamgraph_reducer::Graph;
use lamgraph_reducer::text::encoding_advice;

use super::lexer::{Lexeme, Token, tokenize};
use super::{Command, Expr, Form, Name};
use crate::core::{Checked, Diagnostic, FileId, MAX_NESTING, Session, Span};

pub(in crate::cdle) struct Parser<'a> {
    pub(super) graph: &'a mut Graph,
    pub(super) text: &'a str,
    file: FileId,
    lexemes: Vec<Lexeme>,
    pub(super) at: usize,
    pub(super) depth: usize,
}

impl<'a> Parser<'a> {
    /// The commands of `file`, each with its text. One that does not parse is [`Command::Unreadable`].
    pub(in crate::cdle) fn parse(session: &mut Session, file: FileId) -> Vec<(Span, Command)> {
        let text: Arc<str> = session.sources.file(file).shared_text();
        let mut parser = Parser {
            graph: &mut session.graph,
            lexemes: tokenize(&text),
            text: &text,
            file,
            at: 0,
            depth: 0,
        };
        let next = || {
            let start = parser.span();
            parser.next_command().map(|it| (parser.since(start), it))
        };
        std::iter::from_fn(next).collect()
    }

    pub(super) fn lexeme(&self, ahead: usize) -> Lexeme {
        self.lexemes[(self.at + ahead).min(self.lexemes.len() - 1)]
    }

    pub(super) fn peek(&self) -> Token {
        self.lexemes[self.at].token
    }

    pub(super) fn span(&self) -> Span {
        let Lexeme { start, end, .. } = self.lexeme(0);
        self.file.span(start as usize..end as usize)
    }

    pub(super) fn slice(&self) -> &'a str {
        &self.text[self.span().range()]
    }

    /// Whether no space stands before the token that is `ahead` of this one.
    pub(super) fn touches_previous(&self, ahead: usize) -> bool {
        self.lexemes[self.at + ahead - 1].end == self.lexeme(ahead).start
    }

    pub(super) fn advance(&mut self) -> Span {
        let span = self.span();
        self.at = (self.at + 1).min(self.lexemes.len() - 1);
        span
    }

    pub(super) fn eat(&mut self, token: Token) -> bool {
        // Not `at += usize::from(is_there)`, which rustc 1.95 miscompiles when it optimises.
        if self.peek() != token {
            return false;
        }
        self.at += 1;
        true
    }

    pub(super) fn expect(&mut self, token: Token, what: &str) -> Checked<()> {
        if self.eat(token) {
            Ok(())
        } else {
            Err(self.unexpected(what))
        }
    }

    /// From `start` to the end of the last token read.
    pub(super) fn since(&self, start: Span) -> Span {
        Span {
            end: self.lexemes[self.at - 1].end,
            ..start
        }
    }

    pub(super) fn finish(&self, start: Span, form: Form) -> Expr {
        Expr {
            span: self.since(start),
            form,
        }
    }

    /// Counts one more level of the tree. A failed command resets the count.
    pub(super) fn descend(&mut self) -> Checked<()> {
        self.depth += 1;
        if self.depth > MAX_NESTING {
            return Err(Session::too_deep(self.span()));
        }
        Ok(())
    }

    pub(super) fn nested(&mut self, parse: fn(&mut Self) -> Checked<Expr>) -> Checked<Expr> {
        self.descend()?;
        let expr = parse(self);
        self.depth -= 1;
        expr
    }

    pub(super) fn unexpected(&self, wanted: &str) -> Diagnostic {
        let (span, found) = (self.span(), self.slice());
        let message = match self.peek() {
            Token::End => format!("expected {wanted}, but the file ends"),
            _ => format!("expected {wanted}, found `{}`", found.escape_debug()).replace("\\'", "'"),
        };
        let error = Diagnostic::input(span, message);
        match self.text[span.start as usize..].chars().next() {
            Some(first) if let Some(advice) = encoding_advice(first) => error.note(advice),
            Some('→') => error.note("the function arrow is ➔ (U+2794)"),
            Some('⇒') => error.note("the erased arrow is ➾ (U+27BE)"),
            Some('*' | '⋆') => error.note("the kind of types is ★ (U+2605)"),
            Some('\\') => error.note("a function is written `λ x. t`"),
            _ if self.follows_joined_keyword() => {
                error.note("a keyword such as `λ` needs a space after it")
            }
            Some('↑') => error.note("lifting is no longer part of Cedille"),
            _ => error,
        }
    }

    /// Whether one of the last few tokens is a name such as `λx`.
    fn follows_joined_keyword(&self) -> bool {
        self.lexemes[self.at.saturating_sub(4)..self.at]
            .iter()
            .any(|lexeme| {
                lexeme.token == Token::Name
                    && self.text[lexeme.start as usize..].starts_with(['λ', 'Λ', 'Π', 'ι', 'μ'])
            })
    }

    /// A name that is being bound.
    pub(super) fn binder_name(&mut self) -> Checked<Name> {
        if self.peek() != Token::Name {
            return Err(self.unexpected("a name"));
        }
        if self.slice().contains('/') {
            let message = "a name with `/` cannot be bound: datatypes generate those";
            return Err(Diagnostic::input(self.span(), message));
        }
        Ok(Name {
            symbol: self.graph.symbol(self.slice()),
            span: self.advance(),
        })
    }

    /// A name that is being used, such as `x` or `M.x`.
    pub(super) fn qualified_name(&mut self) -> Checked<Name> {
        let start = self.span();
        self.expect(Token::Name, "a name")?;
        while self.peek() == Token::Dot
            && self.lexeme(1).token == Token::Name
            && self.touches_previous(0)
            && self.touches_previous(1)
        {
            self.at += 2;
        }
        let span = self.since(start);
        Ok(Name {
            symbol: self.graph.symbol(&self.text[span.range()]),
            span,
        })
    }
}
