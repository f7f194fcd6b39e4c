//! Folds terms back into the words that a reader knows: `false`, `pair 9 40`, `plus n two`.
//!
//! A folded term is an ordinary term that β-converts with the one it came from. A numeral becomes a
//! definition that has its digits for a name.
//!
//! ```
//! use lamgraph_reducer::{Budget, Engine, Graph, lam::Program, print::Printer};
//!
//! let (mut graph, mut program) = (Graph::new(), Program::new());
//! program.parse(&mut graph, "import prelude")?;
//! let term = program.parse_term(&mut graph, "pair (mul 3 3) (not true)")?;
//! let normal = Engine::new().normalize(&mut graph, term, &mut Budget::default())?;
//!
//! let folded = program.glossary(&graph).fold(&mut graph, normal);
//! assert_eq!(Printer::new(&graph).text(folded), "pair 9 false");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod choice;
mod digits;
mod index;
mod patterns;
mod stuck_calls;

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::graph::Kind;
use crate::numeral::Encoding;
use crate::{Definition, Graph, Node, Spelling, Term};
use digits::Numerals;
use index::Index;

/// One fold may add this many nodes for each that it has visited, and [`FREE_NODES`] more. Taking an
/// open argument from under its binders copies it, which down a long list would be quadratic.
const NODES_PER_VISIT: usize = 8;
const FREE_NODES: usize = 1 << 16;
/// Ties between names are broken by this many of the definitions that a term names.
const MOST_MENTIONED: usize = 16;

/// What digits stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Digits {
    /// Nothing: the language has no literals.
    None,
    /// The numerals of this encoding.
    Of(Encoding),
    /// `S (S 0)`, by the constructors or definitions of those names.
    Unary,
}

/// The definitions that a reader knows, in one graph and its later clones.
#[derive(Clone, Debug)]
pub struct Glossary {
    /// Oldest first.
    definitions: Arc<[Definition]>,
    /// Made when it is first needed, as it reduces each definition a little.
    index: Option<Arc<Index>>,
    numerals: Numerals,
    /// The definition that is being explained, and so must not stand for its own result.
    subject: Option<Definition>,
    /// The ranks of the definitions that the term being reduced names.
    mentioned: Vec<usize>,
    /// The closed functions that the reader has just typed.
    typed: FxHashSet<Spelling>,
    /// What each part that was tried folds to. One term of a trace is much like the next.
    calls: FxHashMap<(Spelling, Option<Definition>), Option<Term>>,
}

impl Glossary {
    /// A glossary of `definitions`. Of those with one name it keeps the latest.
    pub fn new(
        graph: &Graph,
        definitions: impl IntoIterator<Item = Definition>,
        digits: Digits,
    ) -> Self {
        let mut definitions: Vec<_> = definitions.into_iter().collect();
        definitions.sort_unstable_by(|left, right| right.cmp(left));
        let mut names = FxHashSet::default();
        definitions
            .retain(|&it| graph.body(it).is_some() && names.insert(graph.definition_name(it)));
        definitions.reverse();
        Self {
            definitions: definitions.into(),
            index: None,
            numerals: Numerals::new(digits, names),
            subject: None,
            mentioned: Vec::new(),
            typed: FxHashSet::default(),
            calls: FxHashMap::default(),
        }
    }

    /// A glossary of every definition in `graph`. Digits are of `encoding`; with none they are
    /// unary if the graph has a `0` and an `S`, and Church's if not.
    pub fn of_graph(graph: &Graph, encoding: Option<Encoding>) -> Self {
        Self::new(
            graph,
            graph.definitions(),
            Digits::of_graph(graph, encoding),
        )
    }

    /// For what `term` reduces to. If it is a definition, that name is no answer. The functions
    /// that are written in it keep their look, unless a definition has their very binders.
    #[must_use]
    pub fn for_reducts_of(mut self, graph: &Graph, term: Term) -> Self {
        let parts = graph.spellings_where(term, |_| true).into_iter();
        let functions = parts.filter(|&it| graph.kind(it) == Kind::Lam && graph.is_closed(it));
        self.typed = functions.map(Term::spelling).collect();
        self.for_result_of(graph, term)
    }

    /// As [`Glossary::for_reducts_of`], for a reader who wants a name wherever one fits.
    #[must_use]
    pub fn for_result_of(mut self, graph: &Graph, term: Term) -> Self {
        let definition = |term| match graph.node(term) {
            Node::Def(definition) => Some(definition),
            _ => None,
        };
        let parts = graph.nodes_where(term, |it| !graph.is_plainly_normal(it));
        let ranks = parts
            .into_iter()
            .filter_map(|it| self.rank(definition(it)?));
        self.mentioned = ranks.take(MOST_MENTIONED).collect();
        self.subject = definition(term);
        self.calls.clear();
        self
    }

    /// Does now what the first fold would, so that clones of this and of `graph` need not.
    pub fn prepare(&mut self, graph: &mut Graph) {
        self.index(graph);
    }

    /// The number that `definition` stands for, if it is one that folding made for some digits.
    pub fn number(&self, definition: Definition) -> Option<u64> {
        self.numerals.number(definition)
    }

    /// The definition in the glossary that all of `term` is. Numerals are left to their digits.
    pub fn name(&mut self, graph: &mut Graph, term: Term) -> Option<Definition> {
        let name = self.whole_name(graph, term, None)?;
        match graph.node(name) {
            Node::Def(definition) if self.number(definition).is_none() => Some(definition),
            _ => None,
        }
    }

    /// `term` as a name, as digits, or as a call whose arguments are not folded yet; `None` if
    /// it has no such form. It may be open. `parent` is the node above it, if that is shown open:
    /// the inner λs of `λt f. f` are then no functions of their own.
    pub fn fold_root(
        &mut self,
        graph: &mut Graph,
        term: Term,
        parent: Option<Term>,
    ) -> Option<Term> {
        let binder = parent.filter(|&it| graph.kind(it) == Kind::Lam);
        if let Some(name) = self.whole_name(graph, term, binder) {
            return Some(name);
        }
        let call = self.call(graph, term, binder)?;
        Some(self.numerals.unary_digits(graph, call).unwrap_or(call))
    }

    /// `term` with every part folded that can be. It costs by the graph of the term.
    pub fn fold(&mut self, graph: &mut Graph, term: Term) -> Term {
        Folding::new(graph).fold(self, graph, term, None)
    }

    /// As [`Glossary::fold`], but for the redex that `path` leads to, by the positions of
    /// [children](Graph::children). That is left open, with its function or scrutinee and all
    /// that stands above it, so it is at the same place in the result.
    pub fn fold_around(&mut self, graph: &mut Graph, term: Term, path: &[usize]) -> Term {
        let (mut above, mut inner) = (Vec::new(), term);
        for &position in path {
            let Some(&child) = graph.children(inner).get(position) else {
                break;
            };
            above.push((inner, position));
            inner = child;
        }
        if let Some(position) = graph.head_position(inner) {
            above.push((inner, position));
            inner = graph.children(inner)[position];
        }
        let mut folding = Folding::new(graph);
        let mut result = folding.with_folded_children(self, graph, inner, None);
        for &(parent, position) in above.iter().rev() {
            result = folding.with_folded_children(self, graph, parent, Some((position, result)));
        }
        result
    }

    fn index(&mut self, graph: &mut Graph) -> Arc<Index> {
        let new = || Arc::new(Index::new(graph, &self.definitions));
        self.index.get_or_insert_with(new).clone()
    }

    /// Its place among the definitions, if it is one of them.
    fn rank(&self, definition: Definition) -> Option<usize> {
        self.definitions.binary_search(&definition).ok()
    }
}

/// A part, and all that folding asks of what stands above it: whether that is a λ, and from where.
type Place = (Spelling, Option<Option<Definition>>);

enum Task {
    Visit(Term, Option<Term>),
    Rebuild(Term, Place),
}

/// The work of one fold.
struct Folding {
    folded: FxHashMap<Place, Term>,
    first_node_count: usize,
}

impl Folding {
    fn new(graph: &Graph) -> Self {
        Self {
            folded: FxHashMap::default(),
            first_node_count: graph.node_count(),
        }
    }

    /// `term` over its folded children, of which one may be `given` with its position.
    fn with_folded_children(
        &mut self,
        glossary: &mut Glossary,
        graph: &mut Graph,
        term: Term,
        given: Option<(usize, Term)>,
    ) -> Term {
        let mut children = graph.children(term).to_vec();
        for (position, child) in children.iter_mut().enumerate() {
            *child = match given {
                Some((at, given)) if at == position => given,
                _ => self.fold(glossary, graph, *child, Some(term)),
            };
        }
        graph.with_children(term, &children)
    }

    fn fold(
        &mut self,
        glossary: &mut Glossary,
        graph: &mut Graph,
        root: Term,
        parent: Option<Term>,
    ) -> Term {
        let (mut tasks, mut results) = (vec![Task::Visit(root, parent)], Vec::new());
        let mut visits = self.folded.len();
        while let Some(task) = tasks.pop() {
            match task {
                Task::Visit(term, _) if graph.children(term).is_empty() => results.push(term),
                Task::Visit(term, parent) => {
                    let binder = parent.filter(|&it| graph.kind(it) == Kind::Lam);
                    let place = (term.spelling(), binder.map(|it| graph.origin(it)));
                    if let Some(&known) = self.folded.get(&place) {
                        results.push(known);
                        continue;
                    }
                    visits += 1;
                    let most_nodes = self.first_node_count + FREE_NODES + NODES_PER_VISIT * visits;
                    let shown = match graph.node_count() < most_nodes {
                        true => glossary.fold_root(graph, term, binder),
                        false => glossary.whole_name(graph, term, binder),
                    };
                    let shown = shown.unwrap_or(term);
                    tasks.push(Task::Rebuild(shown, place));
                    let children = graph.children(shown);
                    tasks.extend(
                        children
                            .iter()
                            .rev()
                            .map(|&it| Task::Visit(it, Some(shown))),
                    );
                }
                Task::Rebuild(shown, place) => {
                    let first = results.len() - graph.children(shown).len();
                    let rebuilt = graph.with_children(shown, &results[first..]);
                    // `S 1` is known for digits only now that its argument is.
                    let digits = glossary.numerals.unary_digits(graph, rebuilt);
                    results.truncate(first);
                    results.push(digits.unwrap_or(rebuilt));
                    self.folded.insert(place, digits.unwrap_or(rebuilt));
                }
            }
        }
        results.pop().expect("the root has a result")
    }
}
