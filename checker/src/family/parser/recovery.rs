//! Going on after an item that does not parse.

use super::{Parser, Token};
use crate::core::Diagnostic;
use crate::family::{Item, Name, Unreadable};

impl Parser<'_> {
    /// Skips the item that starts at the token `start`, in which parsing has met `error`.
    pub(super) fn skip_item(&mut self, start: usize, error: Diagnostic) -> Item {
        self.position = self.next_item(start);
        Item::Unreadable(Unreadable {
            error,
            names: self.names_declared(start),
            is_import: self.token_at(start) == Token::Import,
        })
    }

    /// An item starts after a `;`, or on a line that is indented no further than this one and reads
    /// like a start. Neither counts within a block.
    fn next_item(&self, start: usize) -> usize {
        let (indent, mut at, mut is_in_block) = (self.indent_at(start).unwrap_or(0), start, false);
        while self.token_at(at) != Token::End {
            let lexeme = self.lexemes[at];
            if lexeme.token == Token::OpenBrace {
                is_in_block |= lexeme.partner.is_none();
                at = lexeme.partner.unwrap_or(at);
            }
            at += 1;
            let follows_end = lexeme.token == Token::Semicolon && !is_in_block;
            let starts_line = self.indent_at(at).is_some_and(|it| it <= indent);
            if (follows_end || starts_line) && self.reads_like_item(at) {
                break;
            }
        }
        at
    }

    fn reads_like_item(&self, at: usize) -> bool {
        match self.token_at(at) {
            Token::Import | Token::Closure | Token::Type | Token::Data => true,
            Token::Name => matches!(self.token_at(at + 1), Token::Colon | Token::Define),
            _ => false,
        }
    }

    /// The space before the token at `at`, if it is the first of its line.
    fn indent_at(&self, at: usize) -> Option<usize> {
        let before = &self.text[..self.lexemes[at].span.range().start];
        let line = before.trim_end_matches([' ', '\t']);
        (line.is_empty() || line.ends_with(['\n', '\r'])).then_some(before.len() - line.len())
    }

    /// The names that the tokens from `start` to here were probably meant to declare.
    fn names_declared(&self, start: usize) -> Vec<Name> {
        let is_declared = |at: usize| {
            at == start
                || match self.token_at(at - 1) {
                    Token::Data | Token::Type => true,
                    Token::OpenBrace | Token::Semicolon | Token::Bar => self.reads_like_item(at),
                    _ => false,
                }
        };
        let names = (start..self.position)
            .filter(|&at| self.token_at(at) == Token::Name && is_declared(at));
        let name = |at| Name {
            text: self.text_at(at).into(),
            span: self.lexemes[at].span,
        };
        names.map(name).collect()
    }
}
