//! The top level of a file: imports, definitions in their many spellings, and terms.

use std::ops::Range;

use super::super::dialect::LISP_DEFINERS;
use super::super::lexer::{Kind, Token};
use super::super::spelling::{is_one_letter, is_symbol};
use super::super::{Statement, SyntaxError};
use super::Parser;
use super::terms::Construct;
use crate::Definition;

/// The words that may stand before the name in a definition.
pub(in super::super) const DEFINERS: &[&str] = &[
    "def",
    "define",
    "var",
    "val",
    "const",
    "letrec",
    "rec",
    "fun",
    "fn",
    "Definition",
];

/// All of a definition but its body, as positions of tokens.
pub(super) struct Header {
    keyword: Option<&'static str>,
    pub(super) name: usize,
    /// The names among these are its parameters. The body comes after them.
    pub(super) parameters: Range<usize>,
    /// Whether the whole definition is in parentheses, as Lisp's are.
    is_enclosed: bool,
}

/// How a word has been read as a keyword so far.
#[derive(Default)]
pub(super) struct KeywordUse {
    definitions: Vec<Definition>,
    /// How many of those had an `=`.
    equations: usize,
    /// Whether the last would make good sense with its name as a parameter.
    may_be_parameter: bool,
}

impl Parser<'_> {
    pub(super) fn file(&mut self) -> Result<(), SyntaxError> {
        while self.peek().kind != Kind::End {
            let start = self.position;
            if let Err(error) = self.statement() {
                self.recover(start, error)?;
            }
        }
        Ok(())
    }

    fn statement(&mut self) -> Result<(), SyntaxError> {
        let first = self.peek();
        self.margin = self.margin.min(first.indent);
        match first.kind {
            Kind::Semicolon => self.position += 1,
            Kind::Import => self.import(first)?,
            _ if let Some(header) = self.header(self.position) => self.definition(&header)?,
            _ => {
                let term = self.term(false)?;
                let span = first.span().to(self.tokens[self.position - 1].span());
                let statement = Statement { term, span };
                self.addition.parsed.terms.push(statement);
                self.skip_full_stop();
            }
        }
        Ok(())
    }

    fn import(&mut self, token: Token) -> Result<(), SyntaxError> {
        let name = self.text_of(token);
        let Some(&(_, module)) = self.modules.iter().find(|it| it.0 == name) else {
            let message = format!("cannot import `{name}`: no files are read here");
            return Err(SyntaxError::new(token.span(), message));
        };
        self.globals.import(module);
        self.position += 1;
        Ok(())
    }

    fn definition(&mut self, header: &Header) -> Result<(), SyntaxError> {
        let (start, name) = (self.position, self.text_at(header.name));
        self.defined_name = header.name;
        self.globals.start_definition(name);
        if header.is_enclosed {
            self.open(Construct::Parenthesis(self.peek()));
        }
        self.bind_parameters_of(header)?;
        let has_sign = self.kind_at(self.position - 1) == Kind::Equals;
        let body = self.term(header.is_enclosed)?;
        let (definition, is_recursive) = self.globals.define(self.graph, name, body);
        self.declare(definition, start, header.name);
        self.skip_full_stop();
        self.addition.parsed.definitions.push(definition);
        if let Some(keyword) = header.keyword {
            let used = self.keywords.entry(keyword).or_default();
            used.definitions.push(definition);
            used.equations += usize::from(has_sign);
            used.may_be_parameter = has_sign && is_recursive;
        }
        Ok(())
    }

    /// Moves to the body, with the parameters bound.
    pub(super) fn bind_parameters_of(&mut self, header: &Header) -> Result<(), SyntaxError> {
        let first = self.token_at(header.parameters.start);
        let is_infix = first.kind == Kind::Name
            && is_symbol(self.text_of(first))
            && !header.parameters.is_empty();
        if is_infix {
            let help = format!(
                "define it as a prefix name: `{} a b = …`",
                self.text_of(first)
            );
            return Err(
                SyntaxError::new(first.span(), "there are no infix operators").with_help(help),
            );
        }
        self.bind_all(header.parameters.clone())
    }

    /// The definition that starts at this position, if one does.
    pub(super) fn header(&self, at: usize) -> Option<Header> {
        let with = |keyword, header| Header { keyword, ..header };
        match self.kind_at(at) {
            Kind::LoneLet => self
                .local_header(at + 1)
                .or_else(|| self.header_with_no_sign(at + 1)),
            Kind::Open => self.equation(at).or_else(|| self.lisp_header(at)),
            Kind::Name => {
                let keyword = self.keyword_at(at, DEFINERS);
                let equation = keyword.and_then(|keyword| {
                    let header = self.equation(at + 1)?;
                    // `const x y = x` is an old friend, and JavaScript has no parameters there.
                    let is_javascript = self.has_arrow_functions && header.parameters.len() == 1;
                    let is_on_same_line = !self.is_at_margin(self.token_at(at + 1));
                    (is_on_same_line && (keyword != "const" || is_javascript)).then_some(header)
                });
                let bare = || {
                    let equations = self.keywords.get(keyword?).map_or(0, |it| it.equations);
                    let is_expected = keyword?.starts_with("def") && equations != 1;
                    is_expected.then(|| self.header_with_no_sign(at + 1))?
                };
                (equation.map(|it| with(keyword, it)))
                    .or_else(|| self.equation(at))
                    .or_else(|| bare().map(|it| with(keyword, it)))
            }
            _ => None,
        }
    }

    /// What follows a `let`, which is recursive with or without `rec`.
    pub(super) fn local_header(&self, at: usize) -> Option<Header> {
        let keyword = self.keyword_at(at, &["rec"]);
        let after_keyword = keyword.and_then(|_| self.equation(at + 1));
        (after_keyword.map(|header| Header { keyword, ..header })).or_else(|| self.equation(at))
    }

    pub(super) fn note_local_keyword(&mut self, header: &Header) {
        if let Some(keyword) = header.keyword {
            self.keywords.entry(keyword).or_default();
        }
    }

    /// `name a b =`, `name(a, b) =` or `(+) =`. It stays off the margin, or a term would run into
    /// the definition below it.
    pub(super) fn equation(&self, at: usize) -> Option<Header> {
        let (name, first) = match [0, 1, 2].map(|ahead| self.kind_at(at + ahead)) {
            [Kind::Name, ..] => (at, at + 1),
            [Kind::Open, Kind::Name, Kind::Close] => (at + 1, at + 3),
            _ => return None,
        };
        let sign = self.parameters_end(first, false, |token| self.is_at_margin(token));
        (self.kind_at(sign) == Kind::Equals).then_some(Header {
            keyword: None,
            name,
            parameters: first..sign + 1,
            is_enclosed: false,
        })
    }

    /// The rest of `def name \x. b`. Until the file has had one such, the body must be a function.
    fn header_with_no_sign(&self, at: usize) -> Option<Header> {
        let (name, body) = (self.token_at(at), self.token_at(at + 1));
        let is_function = |at| self.kind_at(at) == Kind::Lambda || self.text_at(at) == "lambda";
        let is_habit = (self.keywords.values()).any(|it| it.definitions.len() > it.equations);
        let is_body = is_function(at + 1)
            || body.kind == Kind::Open && is_function(at + 2)
            || body.starts_term() && is_habit;
        let is_one_statement = !self.is_at_margin(name) && !self.is_at_margin(body);
        (name.kind == Kind::Name && is_body && is_one_statement).then_some(Header {
            keyword: None,
            name: at,
            parameters: at + 1..at + 1,
            is_enclosed: false,
        })
    }

    /// `(define name`, `(define (name a b)`, `(define ((name a) b)` or `(defn name [a b]`.
    pub(super) fn lisp_header(&self, at: usize) -> Option<Header> {
        let has_no_sign = |it: &&str| self.keywords.get(it).is_none_or(|used| used.equations == 0);
        let keyword = self.keyword_at(at + 1, LISP_DEFINERS).filter(has_no_sign)?;
        let opens = (at + 2..).take_while(|&it| self.kind_at(it) == Kind::Open);
        let mut depth = opens.count();
        let name = at + 2 + depth;
        let mut end = name + 1;
        while depth > 0 {
            match self.kind_at(end) {
                Kind::Name => {}
                Kind::Close => depth -= 1,
                _ => return None,
            }
            end += 1;
        }
        if matches!(keyword, "defn" | "defun") {
            end = self.group_end(end)?;
        }
        let has_body = !matches!(self.kind_at(end), Kind::Close | Kind::End);
        (self.kind_at(name) == Kind::Name && has_body).then_some(Header {
            keyword: Some(keyword),
            name,
            parameters: name + 1..end,
            is_enclosed: true,
        })
    }

    fn keyword_at(&self, at: usize, among: &[&'static str]) -> Option<&'static str> {
        let word = self.text_at(at);
        let keyword = among.iter().copied().find(|&keyword| keyword == word)?;
        (!self.knows(keyword) && !self.plain_words.contains(keyword)).then_some(keyword)
    }

    /// The words that were read as keywords, where the whole text shows them to be names.
    pub(super) fn mistaken_keywords(&self) -> Vec<&'static str> {
        let all = &self.addition.parsed.definitions;
        let is_mistaken = |keyword: &str, used: &KeywordUse| {
            let has_served = (used.definitions.iter()).any(|it| self.globals.used.contains(it));
            match used.definitions[..] {
                _ if used.equations < used.definitions.len() => false,
                [_] if self.globals.is_free(keyword) => true,
                [only] if used.may_be_parameter && !has_served => {
                    all.len() > 1 || is_one_letter(self.graph.definition_name(only))
                }
                _ => self.globals.is_free(keyword) && !has_served,
            }
        };
        let mistaken = self.keywords.iter().filter(|it| is_mistaken(it.0, it.1));
        mistaken.map(|(&keyword, _)| keyword).collect()
    }

    /// A formula that ends a sentence comes with its `.` or `,`.
    pub(super) fn is_full_stop(&self, at: usize) -> bool {
        let next = self.token_at(at + 1);
        matches!(self.text_at(at), "." | ",")
            && (self.is_at_margin(next) || next.kind == Kind::Semicolon)
    }

    fn skip_full_stop(&mut self) {
        if self.is_full_stop(self.position) {
            self.position += 1;
        }
    }
}
