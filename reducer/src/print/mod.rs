//! Terms as text.
//!
//! ```
//! use lamgraph_reducer::{Graph, lam::Program, print::Printer};
//!
//! let mut graph = Graph::new();
//! let term = Program::new().parse_term(&mut graph, r"\f x. f (x x) (x x)")?;
//! assert_eq!(Printer::new(&graph).text(term), r"\f x. f (x x) (x x)");
//! assert_eq!(Printer::new(&graph).shared().text(term), r"\f x. let t1 = x x in f t1 t1");
//! # Ok::<(), lamgraph_reducer::lam::SyntaxError>(())
//! ```

mod blc;
mod dot;
mod forms;
mod latex;
mod names;
mod sharing;
mod writer;

pub use blc::{NotBinary, blc};
pub use dot::dot;
pub use lamgraph_text::{counted, with_commas, with_units};
pub(crate) use latex::latex_character;
pub use latex::{latex, latex_command};

use crate::{Graph, Term};

/// How functions are written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Lambdas {
    /// `\s z. s z`
    #[default]
    Backslash,
    /// `λs z. s z`
    Greek,
    /// `λ s. λ z. s z`, as Cedille writes them
    Spaced,
    /// `\ \ 1 0`
    DeBruijn,
}

/// Receives a term as it is printed. Only [`Sink::text`] is needed; the rest is for marking.
pub trait Sink {
    /// The next piece of text.
    fn text(&mut self, text: &str);

    /// The text of `term` begins, with any parentheses. It is child number `position` of the node
    /// entered last and not yet left. The root, and a value after `let`, have `None`.
    fn enter(&mut self, _term: Term, _position: Option<usize>) {}

    /// The text of `term` has ended.
    fn leave(&mut self, _term: Term) {}

    /// Text to write in place of the node just entered, such as `…` or a numeral's digits.
    fn fold(&mut self, _term: Term) -> Option<String> {
        None
    }

    /// Whether printing should stop, as when a pipe is closed.
    fn is_full(&self) -> bool {
        false
    }
}

impl Sink for String {
    fn text(&mut self, text: &str) {
        self.push_str(text);
    }
}

/// Prints terms with the names written at their binders, changed only where one would capture.
///
/// A tree can be exponentially larger than its graph: check [`Graph::size`], or use
/// [`Printer::shared`] or [`Printer::limit`].
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Printer<'a> {
    graph: &'a Graph,
    lambdas: Lambdas,
    is_shared: bool,
    marks_instances: bool,
    neighbours: &'a [Term],
    limit: usize,
    context: &'a [&'a str],
}

impl<'a> Printer<'a> {
    /// Prints whole trees, in `.lam` syntax.
    pub fn new(graph: &'a Graph) -> Self {
        Self {
            graph,
            lambdas: Lambdas::default(),
            is_shared: false,
            marks_instances: false,
            neighbours: &[],
            limit: usize::MAX,
            context: &[],
        }
    }

    /// Writes functions another way.
    pub fn lambdas(self, lambdas: Lambdas) -> Self {
        Self { lambdas, ..self }
    }

    /// Writes each shared node once, in a `let`. One that is shared between different binders
    /// becomes a function of its variables, so the text has the same normal form as the term.
    pub fn shared(mut self) -> Self {
        self.is_shared = true;
        self
    }

    /// As [`Printer::shared`], for people. Where such a function stands for its body, the text is
    /// `t1⟨s, z⟩`: `t1 s z` would look like a redex that the term does not have. It still reads back.
    pub fn shared_for_people(mut self) -> Self {
        (self.is_shared, self.marks_instances) = (true, true);
        self
    }

    /// Gives each variable and definition the one name that tells it apart in all of `terms`, for
    /// a message that shows them side by side.
    pub fn among(mut self, terms: &'a [Term]) -> Self {
        self.neighbours = terms;
        self
    }

    /// Stops with `…` after about this many characters.
    pub fn limit(self, limit: usize) -> Self {
        Self { limit, ..self }
    }

    /// Names the binders around an open term, outermost first. Others print as `#index`.
    pub fn context(self, context: &'a [&'a str]) -> Self {
        Self { context, ..self }
    }

    /// The text of `term`.
    pub fn text(&self, term: Term) -> String {
        let mut text = String::new();
        self.write(term, &mut text);
        text
    }

    /// Sends the text of `term` to `sink`.
    pub fn write(&self, term: Term, sink: &mut dyn Sink) {
        writer::write(self, term, sink);
    }
}
