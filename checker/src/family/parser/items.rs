//! What stands at the top level of a file.

use super::{Parser, Token};
use crate::core::{Checked, Diagnostic};
use crate::family::{Abbreviation, Data, Declaration, Definition, Dialect, Expr, Item, Mode, Name};

impl Parser<'_> {
    fn is_at_switch(&self) -> bool {
        self.text_at(self.position) == "large" && self.text_at(self.position + 1) == "eliminations"
    }

    pub(super) fn item(&mut self) -> Checked<Item> {
        if self.is_at_switch() && self.position == 0 {
            self.only_in(&[Dialect::Tvec], "switch for large eliminations")?;
            self.position += 2;
            self.expect(Token::Semicolon, "`;`")?;
            return Ok(Item::LargeEliminations);
        }
        if self.is_at_switch() {
            let message = "`large eliminations;` must come first in a T^vec file";
            return Err(Diagnostic::input(self.span(), message));
        }
        let item = match self.peek() {
            Token::Import => Item::Import(self.import()?),
            Token::Closure => Item::Declaration(Declaration::Closure(self.closure()?)),
            Token::Type => Item::Declaration(Declaration::Abbreviation(self.abbreviation()?)),
            Token::Data => Item::Declaration(Declaration::Data(self.data()?)),
            Token::Name => Item::Declaration(Declaration::Definition(self.definition()?)),
            _ => return Err(self.unexpected("a definition")),
        };
        let is_block = matches!(
            &item,
            Item::Declaration(
                Declaration::Closure(_)
                    | Declaration::Data(Data {
                        constructors: Some(_),
                        ..
                    })
            )
        );
        if !self.take(Token::Semicolon) && !is_block {
            return Err(self.unterminated());
        }
        Ok(item)
    }

    /// With no `;`, the next definition's name is read as an argument, and its `:` is the surprise.
    fn unterminated(&self) -> Diagnostic {
        let name = self.lexemes[self.position - 1];
        let before = &self.text[..name.span.range().start];
        let starts_line = before.trim_end_matches([' ', '\t']).ends_with('\n');
        let starts_definition = matches!(self.peek(), Token::Colon | Token::Define);
        if name.token == Token::Name && starts_line && starts_definition {
            let message = "expected `;` after this, before the next definition";
            return Diagnostic::input(self.lexemes[self.position - 2].span, message);
        }
        self.unexpected("`;`")
    }

    fn import(&mut self) -> Checked<Name> {
        self.advance();
        let start = self.span();
        let is_quoted = self.take(Token::Quoted);
        if !is_quoted {
            if matches!(
                self.peek(),
                Token::Semicolon | Token::Unreadable | Token::End
            ) {
                return Err(self.unexpected("the path of a file"));
            }
            self.advance();
            while !matches!(
                self.peek(),
                Token::Semicolon | Token::Unreadable | Token::End
            ) && self.span().start == self.since(start).end
            {
                self.advance();
            }
        }
        let span = self.since(start);
        let path = self.text[span.range()].trim_matches('"');
        let extension = self.dialect.extension();
        let path = path.strip_suffix(extension).unwrap_or(path);
        let text = format!("{path}{extension}").into();
        Ok(Name { text, span })
    }

    fn definition(&mut self) -> Checked<Definition> {
        let name = self.name()?;
        let classifier = self.take(Token::Colon).then(|| self.expr()).transpose()?;
        if !self.take(Token::Define) {
            let wanted = classifier.map_or("`:` or `:=`", |_| "`:=`");
            let form = "a definition reads `name : type := term;`";
            return Err(self.unexpected(wanted).note(form));
        }
        Ok(Definition {
            name,
            classifier,
            body: self.expr()?,
        })
    }

    fn closure(&mut self) -> Checked<Vec<Definition>> {
        let start = self.advance();
        let members = self.block(Self::definition)?;
        if members.is_empty() {
            let message = "a closure needs at least one definition";
            return Err(Diagnostic::input(self.since(start), message));
        }
        match members.iter().find(|member| member.classifier.is_none()) {
            Some(Definition { name, .. }) => {
                let message = format!("{name} needs its type or kind, as it is in a closure");
                Err(Diagnostic::input(name.span, message))
            }
            None => Ok(members),
        }
    }

    fn abbreviation(&mut self) -> Checked<Abbreviation> {
        self.advance();
        let (name, parameters) = (self.name()?, self.names()?);
        self.expect(Token::Define, "`:=`")?;
        Ok(Abbreviation {
            name,
            body: self.nested(parameters.len(), Self::expr)?,
            parameters,
        })
    }

    fn data(&mut self) -> Checked<Data> {
        self.advance();
        let name = self.name()?;
        let parameters = self.binders()?;
        for parameter in &parameters {
            if parameter.mode == Mode::Implicit || parameter.annotation.is_none() {
                let message = "a datatype's parameter reads `(name : type)`; none is irrelevant";
                return Err(Diagnostic::input(parameter.name.span, message));
            }
        }
        let constructors = match self.peek() {
            Token::Semicolon => None,
            _ => {
                self.expect(Token::Where, "`where`")?;
                Some(self.nested(parameters.len(), |parser| parser.block(Self::constructor))?)
            }
        };
        Ok(Data {
            name,
            parameters,
            constructors,
        })
    }

    fn constructor(&mut self) -> Checked<(Name, Expr)> {
        let name = self.name()?;
        self.expect(Token::Colon, "`:`")?;
        Ok((name, self.expr()?))
    }

    /// `{ entry; entry }`. A `|` serves as a `;`, and one may also stand first or last.
    pub(super) fn block<T>(&mut self, entry: fn(&mut Self) -> Checked<T>) -> Checked<Vec<T>> {
        self.expect(Token::OpenBrace, "`{`")?;
        self.take(Token::Bar);
        let mut entries = Vec::new();
        while !self.take(Token::CloseBrace) {
            if self.peek() != Token::Name {
                return Err(self.unexpected("a name or `}`"));
            }
            entries.push(entry(self)?);
            let is_separated = self.take(Token::Semicolon) || self.take(Token::Bar);
            if !is_separated && self.peek() != Token::CloseBrace {
                return Err(self.unterminated());
            }
        }
        Ok(entries)
    }
}
