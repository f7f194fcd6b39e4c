//! Going on after an error, for an editor's outline.

use super::super::SyntaxError;
use super::super::lexer::Kind;
use super::super::outline::Declaration;
use super::Parser;
use crate::Definition;

/// After this many errors, the rest of a text is not read.
const MOST_ERRORS: usize = 100;

impl Parser<'_> {
    /// Notes the `error` of the statement whose first token is at `start`, and moves to the next
    /// statement. With no outline to make, it gives the error back.
    pub(super) fn recover(&mut self, start: usize, error: SyntaxError) -> Result<(), SyntaxError> {
        let error = self.with_wider_help(error);
        let Some(outline) = &mut self.outline else {
            return Err(error);
        };
        outline.errors.push(error);
        let is_last = outline.errors.len() == MOST_ERRORS;
        let unclosed = std::mem::take(&mut self.scope);
        (self.has_term, self.position) = (false, self.position.max(start + 1) - 1);
        self.pieces.clear();
        self.waiting.clear();
        self.closers.clear();

        // An open bracket may have swallowed the definitions below it.
        let is_next = |&at: &usize| match self.token_at(at) {
            token if token.kind == Kind::End => true,
            _ if is_last => false,
            token if at >= self.position && token.kind == Kind::Semicolon => true,
            token => self.is_at_margin(token) && (at > self.position || self.header(at).is_some()),
        };
        self.position = (start + 1..)
            .find(is_next)
            .unwrap_or(start)
            .min(self.tokens.len() - 1);
        let resumed = self.peek().span().start;
        self.globals.forget_from(resumed);
        if let Some(outline) = &mut self.outline {
            let still_open = unclosed.spans().map(|it| it.start).collect::<Vec<_>>();
            outline.mentions.retain(|it| it.0.start < resumed);
            outline.locals.retain(|it| it.name.start < resumed);
            outline.phrases.retain(|it| it.start < resumed);
            for local in outline
                .locals
                .iter_mut()
                .filter(|it| still_open.binary_search(&it.name.start).is_ok())
            {
                local.scope.end = resumed;
            }
        }
        if let Some(definition) = self.globals.abandon_definition(self.graph) {
            self.declare(definition, start, self.defined_name);
        }
        Ok(())
    }

    /// Notes a definition that runs from the token at `start` to the last one taken.
    pub(super) fn declare(&mut self, definition: Definition, start: usize, name: usize) {
        let span_at = |at: usize| self.tokens[at].span();
        if let Some(outline) = &mut self.outline {
            outline.declarations.push(Declaration {
                definition,
                name: span_at(name),
                extent: span_at(start).to(span_at(name.max(self.position - 1))),
            });
        }
    }
}
