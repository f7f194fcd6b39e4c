//! Numbers the nodes that a file needs, in the order in which it first needs them.

use lamgraph_reducer::{Definition, Graph, Node, OperatorId, Symbol, Term};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{SavedDefinition, SavedNode, SavedOperator, Terms};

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
    bodies_packed: usize,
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
            bodies_packed: 0,
            pending: Vec::new(),
        }
    }

    /// The number of `term`. It joins the table, with its parts and the definitions that it names.
    pub(crate) fn node(&mut self, term: Term) -> u32 {
        let number = self.without_bodies(term);
        while let Some(&definition) = self.definitions.get(self.bodies_packed) {
            let body = self.graph.body(definition);
            let body = body.map(|body| self.without_bodies(body));
            self.terms.definitions.0[self.bodies_packed].1.body = body;
            self.bodies_packed += 1;
        }
        number
    }

    pub(crate) fn operator(&mut self, operator: OperatorId) -> u32 {
        let (table, graph) = (&mut self.terms.operators, self.graph);
        let add = || table.push(SavedOperator::of(graph.operator(operator)));
        *self.operators.entry(operator).or_insert_with(add)
    }

    pub(crate) fn finish(self) -> Terms<'graph> {
        self.terms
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

    /// The key of `definition`, which is met once: only one node refers to it.
    fn declare(&mut self, definition: Definition) -> String {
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
