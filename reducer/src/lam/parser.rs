//! The grammar of `.lam` files. Open constructs wait on a heap stack, so nesting is not limited.

use rustc_hash::FxHashSet;

use super::build::{Builder, Piece};
use super::globals::Globals;
use super::lexer::{self, Kind, Token};
use super::scope::{BinderId, Scope};
use super::{Hints, Parsed, Program, Statement, SyntaxError};
use crate::print::with_commas;
use crate::{Definition, Graph, Term};

/// The most binders that may be in scope at once.
const MAX_BINDERS: usize = 10_000_000;

type DefinitionHints = Vec<(Definition, Hints)>;

pub(super) fn parse(
    program: &Program,
    graph: &mut Graph,
    text: &str,
) -> Result<(Parsed, DefinitionHints), SyntaxError> {
    let mut tokens = lexer::tokens(text, |name| program.definition(name).is_some())?;
    if program.reads_letters {
        let defined_here: FxHashSet<&str> = tokens
            .windows(2)
            .filter(|pair| pair[1].kind == Kind::Equals)
            .map(|pair| &text[pair[0].span().range()])
            .collect();
        let is_defined =
            |name: &str| defined_here.contains(name) || program.definition(name).is_some();
        tokens = lexer::split_letters(text, &tokens, is_defined);
    }
    let mut parser = Parser {
        graph,
        text,
        tokens: &tokens,
        position: 0,
        globals: Globals::new(program),
        parsed: Parsed::default(),
        hints: Vec::new(),
        scope: Scope::default(),
        pieces: Vec::new(),
        waiting: Vec::new(),
        has_term: false,
        unclosed: 0,
    };
    parser.file()?;
    parser.parsed.warnings = parser.globals.warnings;
    Ok((parser.parsed, parser.hints))
}

/// A construct whose end has not been reached.
#[derive(Clone, Copy)]
enum Construct {
    Parenthesis(Token),
    Lambda(BinderId),
    ErasedLambda,
    LetValue(BinderId, Token),
    LetBody(BinderId),
}

struct Parser<'a> {
    graph: &'a mut Graph,
    text: &'a str,
    tokens: &'a [Token],
    position: usize,
    globals: Globals<'a>,
    parsed: Parsed,
    hints: DefinitionHints,
    scope: Scope<'a>,
    pieces: Vec<Piece>,
    /// Each with whether it is an argument of a term before it.
    waiting: Vec<(Construct, bool)>,
    /// Whether the innermost construct holds a term already.
    has_term: bool,
    /// How many of `waiting` need a `)` or an `in`.
    unclosed: usize,
}

impl<'a> Parser<'a> {
    fn file(&mut self) -> Result<(), SyntaxError> {
        loop {
            let first = self.peek();
            match first.kind {
                Kind::End => return Ok(()),
                Kind::Semicolon => self.position += 1,
                _ if self.names_before(Kind::Equals).is_some() => self.definition()?,
                _ => {
                    let (term, hints) = self.term()?;
                    let span = first.span().to(self.tokens[self.position - 1].span());
                    self.parsed.terms.push(Statement { term, span, hints });
                }
            }
        }
    }

    fn definition(&mut self) -> Result<(), SyntaxError> {
        let name = self.advance();
        let name = self.text_of(name);
        self.globals.start_definition(name);
        self.parameters()?;
        let (body, hints) = self.term()?;
        let definition = self.globals.define(self.graph, name, body);
        self.parsed.definitions.push(definition);
        self.hints.push((definition, hints));
        Ok(())
    }

    /// Reads up to the `;`, the new line or the end that finishes a top-level term.
    fn term(&mut self) -> Result<(Term, Hints), SyntaxError> {
        loop {
            let token = self.peek();
            let is_complete = self.has_term && self.unclosed == 0;
            if is_complete && (token.starts_line || token.kind == Kind::Semicolon) {
                break;
            }
            self.position += 1;
            match token.kind {
                Kind::Name => {
                    let piece = self.name(token)?;
                    self.pieces.push(piece);
                    self.add_operand(self.has_term);
                }
                Kind::Open => self.open(Construct::Parenthesis(token)),
                Kind::Placeholder if self.has_term => self.pieces.push(Piece::ApplyErased),
                Kind::Lambda => self.lambda(token)?,
                Kind::Let => self.binding(token)?,
                _ => self.close(token)?,
            }
        }
        self.close_trailing();
        self.has_term = false;
        let (scope, pieces) = (std::mem::take(&mut self.scope), &self.pieces);
        let built = Builder::build(self.graph, &scope.binders, pieces);
        self.pieces.clear();
        Ok(built)
    }

    fn lambda(&mut self, lambda: Token) -> Result<(), SyntaxError> {
        if self.peek().kind == Kind::Placeholder {
            self.position += 1;
            self.skip(Kind::Dot);
            self.open(Construct::ErasedLambda);
            return Ok(());
        }
        if self.peek().kind != Kind::Name {
            let expected = format!("a variable after `{}`", self.text_of(lambda));
            return Err(self.unexpected(self.peek(), &expected));
        }
        let before_dot = self.names_before(Kind::Dot);
        for _ in 0..before_dot.unwrap_or(1) {
            self.bind_next()?;
        }
        self.skip(Kind::Dot);
        Ok(())
    }

    /// The names and the `=` after a defined name.
    fn parameters(&mut self) -> Result<(), SyntaxError> {
        while self.peek().kind == Kind::Name {
            self.bind_next()?;
        }
        self.position += 1;
        Ok(())
    }

    fn bind_next(&mut self) -> Result<(), SyntaxError> {
        let id = self.enter_next()?;
        self.pieces.push(Piece::OpenLambda(id));
        self.open(Construct::Lambda(id));
        Ok(())
    }

    fn enter_next(&mut self) -> Result<BinderId, SyntaxError> {
        let name = self.advance();
        if self.scope.depth() == MAX_BINDERS {
            let limit = with_commas(MAX_BINDERS as u64);
            let message = format!("more than {limit} variables are in scope here");
            return Err(SyntaxError::new(name.span(), message));
        }
        Ok(self.scope.enter(self.text_of(name)))
    }

    fn binding(&mut self, keyword: Token) -> Result<(), SyntaxError> {
        if self.names_before(Kind::Equals).is_none() {
            return Err(self.unexpected(self.peek(), "`name = term` or `in`"));
        }
        let id = self.enter_next()?;
        self.scope.start_value(id);
        self.pieces.push(Piece::OpenLet(id));
        self.open(Construct::LetValue(id, keyword));
        self.parameters()
    }

    fn open(&mut self, construct: Construct) {
        let needs_closing = matches!(
            construct,
            Construct::Parenthesis(_) | Construct::LetValue(..)
        );
        if needs_closing {
            self.unclosed += 1;
        }
        self.waiting.push((construct, self.has_term));
        self.has_term = false;
    }

    /// Handles a token that cannot continue a term.
    fn close(&mut self, token: Token) -> Result<(), SyntaxError> {
        if !self.has_term {
            return Err(self.unexpected(token, "a term"));
        }
        self.close_trailing();
        match (self.waiting.pop(), token.kind) {
            (Some((Construct::Parenthesis(_), is_argument)), Kind::Close) => {
                self.unclosed -= 1;
                self.add_operand(is_argument);
                Ok(())
            }
            (Some((Construct::LetValue(id, keyword), is_argument)), Kind::Semicolon | Kind::In) => {
                self.unclosed -= 1;
                self.scope.finish_value(id);
                self.pieces.push(Piece::LetBody(id));
                self.waiting.push((Construct::LetBody(id), is_argument));
                self.has_term = false;
                match (token.kind, self.peek().kind) {
                    (Kind::In, _) => {}
                    (_, Kind::In) => self.position += 1,
                    (_, Kind::End) => return Err(missing_in(keyword)),
                    _ => self.binding(keyword)?,
                }
                Ok(())
            }
            (waiting, _) => Err(self.mismatch(waiting.map(|open| open.0), token)),
        }
    }

    /// Ends the constructs that reach as far right as they can.
    fn close_trailing(&mut self) {
        while let Some(&(construct, is_argument)) = self.waiting.last() {
            let (id, piece) = match construct {
                Construct::Lambda(id) => (Some(id), Piece::CloseLambda(id)),
                Construct::ErasedLambda => (None, Piece::CloseErasedLambda),
                Construct::LetBody(id) => (Some(id), Piece::CloseLet(id)),
                _ => return,
            };
            self.waiting.pop();
            id.into_iter().for_each(|id| self.scope.leave(id));
            self.pieces.push(piece);
            self.add_operand(is_argument);
        }
    }

    fn add_operand(&mut self, is_argument: bool) {
        if is_argument {
            self.pieces.push(Piece::Apply);
        }
        self.has_term = true;
    }

    fn name(&mut self, token: Token) -> Result<Piece, SyntaxError> {
        let name = self.text_of(token);
        if let Some(id) = self.scope.resolve(name) {
            return Ok(Piece::Variable(id));
        }
        let global = (self.globals).resolve(self.graph, name, token.span(), &self.scope);
        global.map(Piece::Global)
    }

    /// How many names come next, if there are some and `kind` follows them. For `=` they must be
    /// on one line, or a term would run into the definition below it.
    fn names_before(&self, kind: Kind) -> Option<usize> {
        let rest = &self.tokens[self.position..];
        let continues = |(offset, token): &(usize, &Token)| {
            token.kind == Kind::Name && !(kind == Kind::Equals && *offset > 0 && token.starts_line)
        };
        let count = rest.iter().enumerate().take_while(continues).count();
        (count > 0 && rest[count].kind == kind).then_some(count)
    }

    fn mismatch(&self, waiting: Option<Construct>, token: Token) -> SyntaxError {
        let stray = format!("unexpected `{}`", self.text_of(token));
        let stray = SyntaxError::new(token.span(), stray);
        match (waiting, token.kind) {
            (Some(Construct::Parenthesis(open)), kind) if kind != Kind::Dot => {
                SyntaxError::new(open.span(), "this `(` is never closed")
            }
            (Some(Construct::LetValue(_, keyword)), Kind::End) => missing_in(keyword),
            (_, Kind::Close) => SyntaxError::new(token.span(), "this `)` closes nothing"),
            (_, Kind::Equals) => stray.with_help("is a `;` missing before this definition?"),
            (_, Kind::Dot) => stray.with_help(
                r"a function is written `\x. body`; in a shell, put single quotes around it",
            ),
            _ => stray,
        }
    }

    fn unexpected(&self, token: Token, expected: &str) -> SyntaxError {
        let found = match token.kind {
            Kind::End => "the end of the input".to_owned(),
            _ => format!("`{}`", self.text_of(token)),
        };
        SyntaxError::new(token.span(), format!("expected {expected}, found {found}"))
    }

    fn peek(&self) -> Token {
        self.tokens[self.position]
    }

    fn skip(&mut self, kind: Kind) {
        if self.peek().kind == kind {
            self.position += 1;
        }
    }

    fn advance(&mut self) -> Token {
        self.position += 1;
        self.tokens[self.position - 1]
    }

    fn text_of(&self, token: Token) -> &'a str {
        &self.text[token.span().range()]
    }
}

fn missing_in(keyword: Token) -> SyntaxError {
    SyntaxError::new(keyword.span(), "this `let` has no `in`")
        .with_help("a definition on its own is `name = term;`, with no `let`")
}
