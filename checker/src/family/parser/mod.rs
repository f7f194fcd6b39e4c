//! One recursive-descent parser for the three calculi.

mod binders;
mod expressions;
mod items;
mod recovery;

use super::lexer::{Lexeme, Token, lex, unreadable};
use super::{Dialect, Expr, Item, Name};
use crate::core::{Checked, Diagnostic, FileId, MAX_NESTING, Session, Span};

/// The items of `text`, each with its span.
pub(super) fn parse(file: FileId, text: &str, dialect: Dialect) -> Vec<(Span, Item)> {
    let (mut parser, mut items) = (Parser::new(file, text, dialect), Vec::new());
    while parser.peek() != Token::End {
        let (start, span) = (parser.position, parser.span());
        let item = parser
            .item()
            .unwrap_or_else(|error| parser.skip_item(start, error));
        items.push((parser.since(span), item));
    }
    items
}

/// `text` as one expression. Its spans are places in `text`, whatever `file` holds.
pub(crate) fn parse_expr(file: FileId, text: &str, dialect: Dialect) -> Checked<Expr> {
    let mut parser = Parser::new(file, text, dialect);
    let expr = parser.expr()?;
    parser.expect(Token::End, "the end").map(|_| expr)
}

struct Parser<'text> {
    text: &'text str,
    dialect: Dialect,
    lexemes: Vec<Lexeme>,
    position: usize,
    /// How deep in the tree the next expression will stand.
    depth: usize,
}

impl<'text> Parser<'text> {
    fn new(file: FileId, text: &'text str, dialect: Dialect) -> Self {
        Self {
            text,
            dialect,
            lexemes: lex(file, text, dialect),
            position: 0,
            depth: 0,
        }
    }

    fn token_at(&self, position: usize) -> Token {
        let lexeme = self.lexemes.get(position);
        lexeme.map_or(Token::End, |lexeme| lexeme.token)
    }

    fn peek(&self) -> Token {
        self.token_at(self.position)
    }

    fn span(&self) -> Span {
        self.lexemes[self.position].span
    }

    fn text_at(&self, position: usize) -> &str {
        &self.text[self.lexemes[position].span.range()]
    }

    /// From `start` to the end of the last token taken.
    fn since(&self, start: Span) -> Span {
        start.to(self.lexemes[self.position - 1].span)
    }

    fn advance(&mut self) -> Span {
        let span = self.span();
        self.position += usize::from(self.peek() != Token::End);
        span
    }

    fn take(&mut self, token: Token) -> bool {
        let is_next = self.peek() == token;
        if is_next {
            self.position += 1;
        }
        is_next
    }

    fn expect(&mut self, token: Token, wanted: &str) -> Checked<Span> {
        if self.peek() == token {
            Ok(self.advance())
        } else {
            Err(self.unexpected(wanted))
        }
    }

    fn unexpected(&self, wanted: &str) -> Diagnostic {
        let found = match self.peek() {
            Token::Unreadable => {
                return unreadable(self.span().file, self.text, self.span().range().start);
            }
            Token::End => "the end of the file".to_owned(),
            _ => format!("`{}`", self.text_at(self.position)),
        };
        Diagnostic::input(self.span(), format!("expected {wanted}, found {found}"))
    }

    fn name(&mut self) -> Checked<Name> {
        let span = self.expect(Token::Name, "a name")?;
        let text = self.text[span.range()].into();
        Ok(Name { text, span })
    }

    fn names(&mut self) -> Checked<Vec<Name>> {
        let mut names = Vec::new();
        while self.peek() == Token::Name {
            names.push(self.name()?);
        }
        Ok(names)
    }

    /// Whether one or more names and then `token` stand from `start` on.
    fn has_names_then(&self, start: usize, token: Token) -> bool {
        let count = (start..).take_while(|&at| self.token_at(at) == Token::Name);
        let count = count.count();
        count > 0 && self.token_at(start + count) == token
    }

    /// Refuses the form that starts here unless the file is in one of `dialects`.
    fn only_in(&self, dialects: &[Dialect], form: &str) -> Checked<()> {
        if dialects.contains(&self.dialect) {
            return Ok(());
        }
        let message = format!("{} has no {form}", self.dialect.name());
        Err(Diagnostic::input(self.span(), message))
    }

    /// Parses something that stands `levels` further down the tree.
    fn nested<T>(
        &mut self,
        levels: usize,
        parse: impl FnOnce(&mut Self) -> Checked<T>,
    ) -> Checked<T> {
        if self.depth + levels > MAX_NESTING {
            return Err(Session::too_deep(self.span()));
        }
        self.depth += levels;
        let parsed = parse(self);
        self.depth -= levels;
        parsed
    }
}
