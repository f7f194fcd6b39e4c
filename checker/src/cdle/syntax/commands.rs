//! The top level of a file: the module line, imports, definitions and datatypes.

use super::lexer::Token;
use super::{
    Command, Data, Definition, Import, Name, Parameter, Parser, check_count, is_kind_name,
};
use crate::core::{Checked, Span};

impl Parser<'_> {
    pub(super) fn next_command(&mut self) -> Option<Command> {
        if self.peek() == Token::End {
            return None;
        }
        let start = self.at;
        let command = self.command().and_then(|command| {
            self.expect(Token::Dot, "`.`")?;
            Ok(command)
        });
        Some(command.unwrap_or_else(|error| {
            let failed = std::mem::replace(&mut self.at, start);
            self.eat(Token::Opaque);
            let name = self.binder_name().ok();
            self.resume_after(start, failed);
            Command::Unreadable(error, name)
        }))
    }

    /// Moves to the next line that starts like a command. A missing full stop is noticed only after
    /// the next definition's name, so the search begins one token before the failure.
    fn resume_after(&mut self, start: usize, failed: usize) {
        self.depth = 0;
        self.at = failed.saturating_sub(1).max(start + 1);
        loop {
            let starts_command = match self.peek() {
                Token::End => return,
                Token::Module | Token::Import | Token::Data | Token::Opaque => true,
                Token::Name => matches!(self.lexeme(1).token, Token::Colon | Token::Is),
                _ => false,
            };
            if starts_command && self.text[..self.span().start as usize].ends_with('\n') {
                return;
            }
            self.advance();
        }
    }

    fn command(&mut self) -> Checked<Command> {
        match self.peek() {
            Token::Module => {
                let (keyword, name) = (self.advance(), self.path()?);
                Ok(Command::Module(keyword, name, self.parameters()?))
            }
            Token::Import => self.import().map(Command::Import),
            Token::Data => self.data().map(Command::Data),
            Token::Name if is_kind_name(self.slice()) => {
                let (name, parameters) = (self.binder_name()?, self.parameters()?);
                self.expect(Token::Is, "`=`")?;
                Ok(Command::DefineKind {
                    name,
                    parameters,
                    body: self.classifier()?,
                })
            }
            Token::Name | Token::Opaque => Ok(Command::Define {
                is_opaque: self.eat(Token::Opaque),
                definition: self.definition()?,
            }),
            _ => Err(self.unexpected("a definition, `import` or `data`")),
        }
    }

    pub(super) fn definition(&mut self) -> Checked<Definition> {
        let name = self.binder_name()?;
        let classifier = self.annotation()?;
        let wanted = if classifier.is_some() {
            "`=`"
        } else {
            "`:` or `=`"
        };
        self.expect(Token::Is, wanted)?;
        let body = match &classifier {
            Some(classifier) if classifier.is_kind(self.graph) => self.classifier()?,
            _ => self.term()?,
        };
        Ok(Definition {
            name,
            classifier,
            body,
        })
    }

    fn parameters(&mut self) -> Checked<Vec<Parameter>> {
        let mut parameters = Vec::new();
        loop {
            let (is_erased, close, spelt) = match self.peek() {
                Token::OpenParen => (false, Token::CloseParen, "`)`"),
                Token::OpenBrace => (true, Token::CloseBrace, "`}`"),
                _ => return Ok(parameters),
            };
            check_count(self.advance(), parameters.len(), "parameters")?;
            let name = self.binder_name()?;
            self.expect(Token::Colon, "`:`")?;
            parameters.push(Parameter {
                is_erased,
                name,
                classifier: self.classifier()?,
            });
            self.expect(close, spelt)?;
        }
    }

    fn import(&mut self) -> Checked<Import> {
        self.advance();
        let is_public = self.slice() == "public" && !self.touches_previous(1);
        if is_public {
            self.advance();
        }
        let span = self.path()?;
        let written = &self.text[span.range()];
        let below = written.trim_start_matches(['.', '/']);
        let above = &written[..written.len() - below.len()];
        let parts = below.split("/../").map(|part| part.replace('.', "/"));
        let path = above.to_owned() + &parts.collect::<Vec<_>>().join("/../");
        Ok(Import {
            span,
            is_public,
            path,
            qualifier: self.qualifier()?,
            arguments: self.arguments(true)?,
        })
    }

    fn qualifier(&mut self) -> Checked<Option<Name>> {
        if self.slice() != "as" || self.lexeme(1).token != Token::Name {
            return Ok(None);
        }
        self.advance();
        self.binder_name().map(Some)
    }

    /// A module's name: words, dots and slashes with no space between them, but for a last dot.
    fn path(&mut self) -> Checked<Span> {
        let (start, first) = (self.span(), self.at);
        let mut end = first;
        while self.at == first || self.touches_previous(0) {
            let is_separator = matches!(self.peek(), Token::Dot | Token::Slash);
            let is_word = matches!(self.peek(), Token::Projection | Token::Dash)
                || self
                    .slice()
                    .starts_with(|c: char| c.is_alphanumeric() || c == '_');
            if !is_separator && !is_word {
                break;
            }
            self.advance();
            if is_word {
                end = self.at;
            }
        }
        self.at = end;
        if end == first {
            return Err(self.unexpected("the name of a module"));
        }
        Ok(self.since(start))
    }

    fn data(&mut self) -> Checked<Data> {
        self.advance();
        let (name, parameters) = (self.binder_name()?, self.parameters()?);
        self.expect(Token::Colon, "`:`")?;
        let kind = self.classifier()?;
        self.expect(Token::Is, "`=`")?;
        let mut constructors = Vec::new();
        self.eat(Token::Bar);
        while self.peek() != Token::Dot {
            if !constructors.is_empty() {
                self.expect(Token::Bar, "`|` or `.`")?;
            }
            let name = self.binder_name()?;
            self.expect(Token::Colon, "`:`")?;
            constructors.push((name, self.classifier()?));
        }
        Ok(Data {
            name,
            parameters,
            kind,
            constructors,
        })
    }
}
