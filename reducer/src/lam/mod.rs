//! `.lam` files: definitions and terms of the pure calculus.
//!
//! ```
//! use lamgraph_reducer::{Graph, lam::Program};
//!
//! let (mut graph, mut program) = (Graph::new(), Program::new());
//! let parsed = program.parse(&mut graph, r"id = \x. x;  id id")?;
//! let id = graph.reference(program.definition("id").unwrap());
//! assert_eq!(parsed.terms[0].term, graph.app(id, id));
//! # Ok::<(), lamgraph_reducer::lam::SyntaxError>(())
//! ```

mod blc;
mod build;
mod comments;
mod dialect;
mod globals;
mod imports;
mod latex;
mod letters;
mod lexer;
mod literals;
mod messages;
mod outline;
mod parser;
pub mod prelude;
mod scope;
mod slips;
mod spelling;
mod syntax;

use rustc_hash::FxHashMap;

use crate::fold::{Digits, Glossary};
use crate::numeral::Encoding;
use crate::text::Span;
use crate::{Definition, Graph, Node, Term};
pub use messages::{SyntaxError, Warning};
pub use outline::{Declaration, Highlight, Local, Outline, Referent, highlights};
use parser::Addition;
pub use syntax::{Syntax, UnknownSyntax};

/// The greatest numeral literal.
pub const MAX_LITERAL: u64 = 10_000_000;

/// The most binders that may be in scope at once.
const MAX_BINDERS: usize = 10_000_000;

/// The programs that a source imports, each under the name that it gives.
pub type Modules<'a> = [(&'a str, &'a Program)];

/// An `import` line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Import {
    /// What it names, without any quotes.
    pub name: String,
    /// Where that was written.
    pub span: Span,
}

/// A term that stands on its own in a source.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Statement {
    /// The term.
    pub term: Term,
    /// Where it was written.
    pub span: Span,
}

/// What one source held.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Parsed {
    /// Its terms, in order.
    pub terms: Vec<Statement>,
    /// Its top-level definitions, in order.
    pub definitions: Vec<Definition>,
    /// Its likely slips.
    pub warnings: Vec<Warning>,
}

/// The definitions that source text can name, and how that text is read.
#[derive(Clone, Debug, Default)]
pub struct Program {
    encoding: Option<Encoding>,
    /// A calculus's own zero and successor, which literals use if no encoding is set.
    unary: Option<[Definition; 2]>,
    reads_letters: bool,
    allows_free: bool,
    syntax: Syntax,
    by_name: FxHashMap<String, Definition>,
}

impl Program {
    /// No definitions, Church numerals, and names of any length.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the encoding of numeral literals.
    #[must_use]
    pub fn with_numerals(self, encoding: Encoding) -> Self {
        Self {
            encoding: Some(encoding),
            ..self
        }
    }

    /// Reads each letter as a variable, as textbooks do. Defined names stay whole.
    #[must_use]
    pub fn with_letters(mut self, reads_letters: bool) -> Self {
        self.reads_letters = reads_letters;
        self
    }

    /// Gives no [`Warning`] for a name that is not defined, nor for other text that may be a slip.
    #[must_use]
    pub fn with_free_names(mut self, allows_free: bool) -> Self {
        self.allows_free = allows_free;
        self
    }

    /// Sets how later text writes its terms.
    pub fn set_syntax(&mut self, syntax: Syntax) {
        self.syntax = syntax;
    }

    /// A program that reads `.lam` text as this one does, and has no definitions.
    pub fn emptied(&self) -> Self {
        Self {
            encoding: self.encoding,
            unary: self.unary,
            reads_letters: self.reads_letters,
            allows_free: self.allows_free,
            ..Self::default()
        }
    }

    /// The [`prelude`], with the arithmetic that suits this program's literals.
    pub fn prelude(&self, graph: &mut Graph) -> Self {
        let (mut prelude, source) = (Self::new(), prelude::source(self.literal_encoding()));
        prelude.parse(graph, &source).expect("a test reads it");
        prelude
    }

    /// The encoding of literals; `None` if they are built from a calculus's own constructors.
    pub fn literal_encoding(&self) -> Option<Encoding> {
        (self.encoding).or(self.unary.is_none().then(Encoding::default))
    }

    /// Takes the definitions of `other` whose names this program does not have.
    pub fn fall_back_on(&mut self, other: &Self) {
        for (name, &definition) in &other.by_name {
            self.by_name.entry(name.clone()).or_insert(definition);
        }
    }

    /// Lets later text call `definition` by `name`. The name may hold punctuation that `.lam`
    /// names do not, such as `add-comm` or `Nat.zero`.
    pub fn insert(&mut self, name: &str, definition: Definition) {
        self.by_name.insert(name.to_owned(), definition);
    }

    /// Lets later text name the erased definitions of a checked file. If `0` and `S` are among them
    /// and no encoding is set, literals are built from those.
    pub fn insert_erased(&mut self, graph: &mut Graph, definitions: &[(String, Term)]) {
        for (name, term) in definitions {
            let definition = match graph.node(*term) {
                Node::Def(definition) => definition,
                _ => graph.define(name, *term),
            };
            self.insert(name, definition);
        }
        let erased = |wanted| {
            self.definition(wanted)
                .filter(|_| definitions.iter().any(|(name, _)| name == wanted))
        };
        self.unary = erased("0").zip(erased("S")).map(Into::into);
    }

    /// The latest definition of `name`.
    pub fn definition(&self, name: &str) -> Option<Definition> {
        self.by_name.get(name).copied()
    }

    /// The names that are defined, oldest definition first.
    pub fn definitions(&self) -> Vec<(&str, Definition)> {
        let named = self.by_name.iter().map(|(name, &at)| (name.as_str(), at));
        let mut all: Vec<_> = named.collect();
        all.sort_unstable_by_key(|&(name, definition)| (definition, name));
        all
    }

    /// Its definitions and literals, for folding terms into text that it can read.
    pub fn glossary(&self, graph: &Graph) -> Glossary {
        // Text that has another name for a definition would not read as it is printed.
        let is_so_named = |&(name, &it): &(&String, &Definition)| graph.definition_name(it) == name;
        let definitions = self.by_name.iter().filter(is_so_named).map(|(_, &it)| it);
        Glossary::new(graph, definitions, self.digits())
    }

    /// What its literals stand for.
    pub fn digits(&self) -> Digits {
        self.literal_encoding().map_or(Digits::Unary, Digits::Of)
    }

    /// Reads definitions and terms, and keeps the definitions. After an error it keeps none.
    ///
    /// The text may import the prelude. For other imports see [`Program::parse_importing`].
    pub fn parse(&mut self, graph: &mut Graph, text: &str) -> Result<Parsed, SyntaxError> {
        if !self.imports(text).iter().any(|it| it.name == prelude::NAME) {
            return self.parse_importing(graph, text, &[]);
        }
        let prelude = self.prelude(graph);
        self.parse_importing(graph, text, &[(prelude::NAME, &prelude)])
    }

    /// What `text` imports, in order.
    pub fn imports(&self, text: &str) -> Vec<Import> {
        if !text.contains("import") || matches!(self.syntax, Syntax::Blc | Syntax::Blc8) {
            return Vec::new();
        }
        let Ok(source) = dialect::Source::new(text, &|name| self.definition(name).is_some()) else {
            return Vec::new();
        };
        let tokens = source.lexed.tokens.iter();
        let import = |token: &lexer::Token| Import {
            name: token.text(&source.text).to_owned(),
            span: source.original(token.span()),
        };
        tokens
            .filter(|it| it.kind == lexer::Kind::Import)
            .map(import)
            .collect()
    }

    /// As [`Program::parse`], given a program of the same graph for each of the text's
    /// [imports](Program::imports). It keeps their definitions too.
    pub fn parse_importing(
        &mut self,
        graph: &mut Graph,
        text: &str,
        modules: &Modules<'_>,
    ) -> Result<Parsed, SyntaxError> {
        Ok(self.read(graph, text, modules, false)?.parsed)
    }

    /// As [`Program::parse_importing`], for an editor: an error ends only its own statement.
    pub fn outline(&mut self, graph: &mut Graph, text: &str, modules: &Modules<'_>) -> Outline {
        let read = self.read(graph, text, modules, true);
        read.unwrap_or_else(|error| Outline {
            errors: vec![error],
            ..Outline::default()
        })
    }

    fn read(
        &mut self,
        graph: &mut Graph,
        text: &str,
        modules: &Modules<'_>,
        is_outlined: bool,
    ) -> Result<Outline, SyntaxError> {
        let addition = match self.syntax {
            Syntax::Blc | Syntax::Blc8 => {
                let parsed = blc::parse(graph, text, self.syntax == Syntax::Blc8)?;
                Addition::with_main(graph, parsed)
            }
            _ => parser::parse(self, graph, text, modules, is_outlined)?,
        };
        self.by_name.extend(addition.names);
        Ok(Outline {
            parsed: addition.parsed,
            ..addition.outline
        })
    }

    /// Reads text that must hold exactly one term.
    pub fn parse_term(&mut self, graph: &mut Graph, text: &str) -> Result<Term, SyntaxError> {
        let parsed = self.parse(graph, text)?;
        match parsed.terms.as_slice() {
            [only] => Ok(only.term),
            [] => Err(SyntaxError::new((0..text.len()).into(), "expected a term")),
            [_, second, ..] => Err(SyntaxError::new(second.span, "expected one term only")),
        }
    }

    /// The term of `statement`, whose binders have the names that it wrote.
    pub fn prefer_names(&self, _graph: &mut Graph, statement: &Statement) -> Term {
        statement.term
    }
}
