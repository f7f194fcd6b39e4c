//! Numbers the nodes that a file needs, in the order in which it first needs them.

use std::collections::BTreeMap;

use lamgraph_reducer::{Definition, Graph, Node, OperatorId, Symbol, Term};
use rustc_hash::{FxHashMap, FxHashSet};

use super::origins::{self, Copies};
use super::{OriginTable, SavedDefinition, SavedNode, SavedOperator, Terms};
use crate::file::Table;

pub(crate) struct Packer<'graph> {
    graph: &'graph Graph,
    terms: Terms<'graph>,
    /// Each node's number by the index of its spelling; 0 or missing while it has none.
    numbers: Vec<u32>,
    operators: FxHashMap<OperatorId, u32>,
    free_names: FxHashSet<Symbol>,
    definition_keys: FxHashSet<String>,
    /// The definitions in the order of their table, and how many of them have had their turn.
    definitions: Vec<Definition>,
    places: FxHashMap<Definition, usize>,
    bodies_packed: usize,
    /// The λs that have an origin, by their numbers.
    origins: Vec<(u32, Definition)>,
    pending: Vec<Term>,
}

impl<'graph> Packer<'graph> {
    pub(crate) fn new(graph: &'graph Graph) -> Self {
        Self {
            graph,
            terms: Terms::default(),
            numbers: vec![0; 2 * graph.node_count() + 2],
            operators: FxHashMap::default(),
            free_names: FxHashSet::default(),
            definition_keys: FxHashSet::default(),
            definitions: Vec::new(),
            places: FxHashMap::default(),
            bodies_packed: 0,
            origins: Vec::new(),
            pending: Vec::new(),
        }
    }

    /// The number of `term`. It joins the table, with its parts and the definitions that it names.
    pub(crate) fn node(&mut self, term: Term) -> u32 {
        let number = self.without_bodies(term);
        self.add_bodies();
        number
    }

    /// Adds `definition`, though no term may name it.
    pub(crate) fn definition(&mut self, definition: Definition) {
        self.declare(definition);
        self.add_bodies();
    }

    fn add_bodies(&mut self) {
        while let Some(&definition) = self.definitions.get(self.bodies_packed) {
            let body = self.graph.body(definition);
            let body = body.map(|body| self.without_bodies(body));
            self.terms.definitions.0[self.bodies_packed].1.body = body;
            self.bodies_packed += 1;
        }
    }

    pub(crate) fn operator(&mut self, operator: OperatorId) -> u32 {
        let (table, graph) = (&mut self.terms.operators, self.graph);
        let add = || table.push(SavedOperator::of(graph.operator(operator)));
        *self.operators.entry(operator).or_insert_with(add)
    }

    pub(crate) fn finish(self) -> Terms<'graph> {
        self.terms
    }

    /// The tables, with the definitions oldest first, as folding prefers them; and the origins of
    /// their λs and those of `contexts`.
    pub(crate) fn finish_with_origins(
        mut self,
        contexts: &[(u32, Definition)],
    ) -> (Terms<'graph>, OriginTable) {
        let entries = std::mem::take(&mut self.terms.definitions.0);
        let entries: BTreeMap<_, _> = self.definitions.into_iter().zip(entries).collect();
        let keys: BTreeMap<_, _> = entries
            .iter()
            .map(|(&it, (key, _))| (it, key.clone()))
            .collect();
        self.terms.definitions.0 = entries.into_values().collect();
        let (implied, mut copies) = (origins::implied(&self.terms), BTreeMap::<_, Copies>::new());
        for (number, origin) in self.origins {
            if !implied.contains_key(&number) {
                copies.entry(origin).or_default().nodes.push(number);
            }
        }
        for &(number, origin) in contexts {
            copies.entry(origin).or_default().contexts.push(number);
        }
        let keyed = copies
            .into_iter()
            .filter_map(|(it, copies)| Some((keys.get(&it)?.clone(), copies)));
        let table = Table(keyed.collect());
        (self.terms, table)
    }

    fn without_bodies(&mut self, root: Term) -> u32 {
        self.pending.push(root);
        while let Some(&term) = self.pending.last() {
            let waiting = self.pending.len();
            if self.number(term) == 0 {
                let children = self.graph.children(term);
                for &child in children.iter().rev() {
                    if self.number(child) == 0 {
                        self.pending.push(child);
                    }
                }
                if self.pending.len() > waiting {
                    continue;
                }
                let saved = self.describe(term);
                let index = term.spelling().index();
                self.numbers.resize(self.numbers.len().max(index + 1), 0);
                self.numbers[index] = self.terms.nodes.push(saved);
                let origin = self.graph.origin(term);
                self.origins
                    .extend(origin.map(|it| (self.numbers[index], it)));
            }
            self.pending.pop();
        }
        self.number(root)
    }

    fn number(&self, term: Term) -> u32 {
        *self.numbers.get(term.spelling().index()).unwrap_or(&0)
    }

    fn describe(&mut self, term: Term) -> SavedNode<'graph> {
        let graph = self.graph;
        let number = |child: Term| self.number(child);
        let hint = || graph.hint(term).map_or("x", |it| graph.text(it)).into();
        match graph.node(term) {
            Node::Var(index) => SavedNode::Var(index),
            Node::Lam(body) => SavedNode::Lam(hint(), number(body)),
            Node::Bind(body) => SavedNode::Bind(hint(), number(body)),
            Node::App(function, argument) => SavedNode::App(number(function), number(argument)),
            Node::Form(operator, operands) => {
                let operands = operands.iter().copied().map(number).collect();
                SavedNode::Form(self.operator(operator), operands)
            }
            Node::Free(name) if self.free_names.insert(name) => {
                SavedNode::Free(graph.text(name).into())
            }
            Node::Free(name) => SavedNode::Fresh(graph.text(name).into()),
            Node::Def(definition) => SavedNode::Def(self.declare(definition).into()),
            other => unreachable!("the format has no entry for {other:?}"),
        }
    }

    /// The key of `definition`.
    fn declare(&mut self, definition: Definition) -> String {
        let next = self.definitions.len();
        let place = *self.places.entry(definition).or_insert(next);
        if place < next {
            return self.terms.definitions.0[place].0.clone();
        }
        let name = self.graph.definition_name(definition);
        let mut key = name.to_owned();
        while !self.definition_keys.insert(key.clone()) {
            key = format!("{key}#{}", self.definitions.len() + 1);
        }
        let saved = SavedDefinition {
            name: (key != name).then(|| name.to_owned()),
            body: None,
            opaque: self.graph.is_opaque(definition),
        };
        self.terms.definitions.0.push((key.clone(), saved));
        self.definitions.push(definition);
        key
    }
}
