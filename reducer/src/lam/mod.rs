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

mod build;
mod globals;
mod lexer;
mod literals;
mod parser;
mod scope;
mod slips;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::numeral::Encoding;
use crate::text::Span;
use crate::{Definition, Graph, Node, Symbol, Term};

/// The greatest numeral literal.
pub const MAX_LITERAL: u64 = 10_000_000;

/// Text that is not a `.lam` program.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
#[non_exhaustive]
pub struct SyntaxError {
    /// What is wrong.
    pub message: String,
    /// Where.
    pub span: Span,
    /// How it might be mended.
    pub help: Option<String>,
}

impl SyntaxError {
    fn new(span: Span, message: impl Into<String>) -> Self {
        Self {
            message: message.into(),
            span,
            help: None,
        }
    }

    fn with_help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }
}

/// A free variable that looks like a slip.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Warning {
    /// What was found.
    pub message: String,
    /// Where.
    pub span: Span,
    /// What was probably meant.
    pub help: String,
}

/// The binders of some source text, with the names that it gave them.
type Hints = Vec<(Term, Symbol)>;

/// A term that stands on its own in a source.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Statement {
    /// The term.
    pub term: Term,
    /// Where it was written.
    pub span: Span,
    hints: Hints,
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
    by_name: FxHashMap<String, Definition>,
    hints: FxHashMap<Definition, Hints>,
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

    /// Lets later text call `definition` by `name`. The name may hold punctuation that `.lam`
    /// names do not, such as `add-comm` or `Nat.zero`.
    pub fn insert(&mut self, name: &str, definition: Definition) {
        self.by_name.insert(name.to_owned(), definition);
    }

    /// Lets later text name the erased definitions of a checked file. If `0` and `S` are among them
    /// and no encoding is set, literals are built from those.
    #[doc(hidden)]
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

    /// Reads definitions and terms, and keeps the definitions. After an error it keeps none.
    pub fn parse(&mut self, graph: &mut Graph, text: &str) -> Result<Parsed, SyntaxError> {
        let (parsed, hints) = parser::parse(self, graph, text)?;
        for &definition in &parsed.definitions {
            self.insert(graph.definition_name(definition), definition);
        }
        self.hints.extend(hints);
        Ok(parsed)
    }

    /// Reads text that must hold exactly one term.
    pub fn parse_term(&mut self, graph: &mut Graph, text: &str) -> Result<Term, SyntaxError> {
        let parsed = self.parse(graph, text)?;
        match parsed.terms.as_slice() {
            [only] => Ok(self.prefer_names(graph, only)),
            [] => Err(SyntaxError::new((0..text.len()).into(), "expected a term")),
            [_, second, ..] => Err(SyntaxError::new(second.span, "expected one term only")),
        }
    }

    /// Gives the binders that `statement` reaches the names that it, or else the nearest
    /// definition that it uses, wrote for them. Equal terms are one node, so `\t f. t` would
    /// otherwise print with the names of some unrelated `\l n. l`. Returns the statement's term.
    pub fn prefer_names(&self, graph: &mut Graph, statement: &Statement) -> Term {
        let mut nearest_first = vec![&statement.hints];
        let mut seen = FxHashSet::default();
        let mut bodies = std::collections::VecDeque::from([statement.term]);
        while let Some(body) = bodies.pop_front() {
            let is_new = |node| !graph.is_plainly_normal(node) && seen.insert(node);
            for node in graph.nodes_where(body, is_new) {
                if let Node::Def(definition) = graph.node(node) {
                    nearest_first.extend(self.hints.get(&definition));
                    bodies.extend(graph.body(definition));
                }
            }
        }
        for &(binder, hint) in nearest_first.into_iter().flatten().rev() {
            graph.set_hint(binder, hint);
        }
        statement.term
    }
}
