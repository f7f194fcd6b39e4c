//! The grammar of `.lam` files. Open constructs wait on a heap stack, so nesting is not limited.

mod errors;
mod functions;
mod names;
mod recovery;
mod statements;
mod terms;

use rustc_hash::{FxHashMap, FxHashSet};

use super::build::Piece;
use super::dialect::Source;
use super::globals::Globals;
use super::lexer::{self, Kind, Token};
use super::scope::Scope;
use super::{Modules, Outline, Parsed, Program, SyntaxError, letters};
use crate::{Definition, Graph};
pub(super) use functions::FUNCTION_WORDS;
pub(super) use statements::DEFINERS;
use statements::KeywordUse;
use terms::Construct;

/// What a source adds to its program.
#[derive(Default)]
pub(super) struct Addition {
    pub(super) parsed: Parsed,
    /// Empty unless it was asked for.
    pub(super) outline: Outline,
    pub(super) names: Vec<(String, Definition)>,
}

impl Addition {
    /// For a source with no names of its own: its last term is `main`, so that it can be applied.
    pub(super) fn with_main(graph: &mut Graph, parsed: Parsed) -> Self {
        let mut addition = Self::default();
        if let Some(last) = parsed.terms.last() {
            let main = graph.define("main", last.term);
            addition.names.push(("main".to_owned(), main));
        }
        Self { parsed, ..addition }
    }
}

pub(super) fn parse(
    program: &Program,
    graph: &mut Graph,
    text: &str,
    modules: &Modules<'_>,
    is_outlined: bool,
) -> Result<Addition, SyntaxError> {
    let is_defined = |name: &str| {
        let mut programs = std::iter::once(program).chain(modules.iter().map(|it| it.1));
        programs.any(|program| program.definition(name).is_some())
    };
    let mut parse = |source: &Source<'_>, is_outlined| {
        parse_source(program, graph, source, modules, &is_defined, is_outlined)
    };
    let source = Source::new(text, &is_defined)?;
    let first = parse(&source, is_outlined);
    // `f\ x` is LaTeX only if it is nothing else.
    let is_spaced = |(at, _)| text[..at].ends_with(|it: char| it == ')' || it.is_alphanumeric());
    let is_read =
        |it: &Result<Addition, _>| it.as_ref().is_ok_and(|it| it.outline.errors.is_empty());
    if is_read(&first) || source.is_latex() || !text.match_indices("\\ ").any(is_spaced) {
        return first;
    }
    let second = Source::of_latex(text, &is_defined).and_then(|it| parse(&it, is_outlined));
    if is_read(&second) { second } else { first }
}

fn parse_source(
    program: &Program,
    graph: &mut Graph,
    source: &Source<'_>,
    modules: &Modules<'_>,
    is_defined: &dyn Fn(&str) -> bool,
    is_outlined: bool,
) -> Result<Addition, SyntaxError> {
    let split = (program.reads_letters)
        .then(|| letters::split(&source.text, &source.lexed.tokens, is_defined));
    let tokens = split.as_ref().unwrap_or(&source.lexed.tokens);
    let mut plain_words = FxHashSet::default();
    loop {
        let mut parser = Parser::new(program, graph, source, tokens, modules, plain_words);
        parser.outline = is_outlined.then(Outline::default);
        if let Err(mut error) = parser.file() {
            error.span = source.original(error.span);
            return Err(error);
        }
        // Only the end of the file shows whether `var n = …` defined `n` or `var`.
        let mistaken = parser.mistaken_keywords();
        if mistaken.is_empty() {
            return Ok(parser.finish());
        }
        plain_words = parser.plain_words;
        plain_words.extend(mistaken);
    }
}

struct Parser<'a> {
    program: &'a Program,
    graph: &'a mut Graph,
    source: &'a Source<'a>,
    tokens: &'a [Token],
    modules: &'a Modules<'a>,
    position: usize,
    /// A line that is indented no further than this starts a statement.
    margin: u16,
    has_arrow_functions: bool,
    /// The keywords that are ordinary names in this text.
    plain_words: FxHashSet<&'static str>,
    keywords: FxHashMap<&'static str, KeywordUse>,
    globals: Globals<'a>,
    addition: Addition,
    outline: Option<Outline>,
    /// The position of the name of the latest definition.
    defined_name: usize,
    scope: Scope<'a>,
    pieces: Vec<Piece>,
    /// Each with whether it is an argument of a term before it.
    waiting: Vec<(Construct, bool)>,
    /// Whether the innermost construct holds a term already.
    has_term: bool,
    /// What each of `waiting` that needs one is closed by: `)` or `in`.
    closers: Vec<Kind>,
}

impl<'a> Parser<'a> {
    fn new(
        program: &'a Program,
        graph: &'a mut Graph,
        source: &'a Source<'a>,
        tokens: &'a [Token],
        modules: &'a Modules<'a>,
        plain_words: FxHashSet<&'static str>,
    ) -> Self {
        Self {
            program,
            graph,
            source,
            tokens,
            modules,
            position: 0,
            margin: lexer::margin(tokens),
            has_arrow_functions: tokens.iter().any(|token| token.kind == Kind::MapsTo),
            plain_words,
            keywords: FxHashMap::default(),
            globals: Globals::new(program, &source.text),
            addition: Addition::default(),
            outline: None,
            defined_name: 0,
            scope: Scope::default(),
            pieces: Vec::new(),
            waiting: Vec::new(),
            has_term: false,
            closers: Vec::new(),
        }
    }

    fn finish(mut self) -> Addition {
        let (source, parsed) = (self.source, &mut self.addition.parsed);
        if !self.program.allows_free {
            parsed.warnings = self.globals.take_warnings();
            parsed.warnings.extend_from_slice(&source.lexed.warnings);
            parsed
                .warnings
                .sort_by_key(|it| (it.span.start, it.span.end));
        }
        let of_terms = parsed.terms.iter_mut().map(|it| &mut it.span);
        for span in of_terms.chain(parsed.warnings.iter_mut().map(|it| &mut it.span)) {
            *span = source.original(*span);
        }
        if let Some(mut outline) = self.outline {
            outline
                .spans_mut()
                .for_each(|it| *it = source.original(*it));
            // A piece of LaTeX may not show that it is one.
            outline.phrases.retain(|_| !source.is_latex());
            self.addition.outline = outline;
        }
        let names = self.globals.defined.into_iter();
        self.addition.names = names.map(|(name, it)| (name.to_owned(), it)).collect();
        self.addition
    }

    /// Whether a variable or a definition has this name here, so that it is no keyword.
    fn knows(&self, name: &str) -> bool {
        self.scope.binds(name) || self.globals.defines(name)
    }

    fn is_at_margin(&self, token: Token) -> bool {
        token.indent <= self.margin
    }

    fn peek(&self) -> Token {
        self.token_at(self.position)
    }

    /// Past the end, [`Kind::End`] again.
    fn token_at(&self, position: usize) -> Token {
        self.tokens[position.min(self.tokens.len() - 1)]
    }

    fn kind_at(&self, position: usize) -> Kind {
        self.token_at(position).kind
    }

    fn text_at(&self, position: usize) -> &'a str {
        self.text_of(self.token_at(position))
    }

    fn text_of(&self, token: Token) -> &'a str {
        token.text(&self.source.text)
    }

    fn skip(&mut self, kind: Kind) {
        if self.peek().kind == kind {
            self.position += 1;
        }
    }
}
