//! Terms in a graph of their own, where a reduction can leave its nodes behind.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Graph, Node, Term};

const PAGE: usize = 32;

/// The copy of each node, in pages of neighbours. A full table would cost by the whole graph, and
/// a hashed entry for each node would miss the cache all along a large term.
#[derive(Default)]
struct Copies(FxHashMap<usize, [Option<Term>; PAGE]>);

impl Copies {
    fn get(&self, term: Term) -> Option<Term> {
        self.0.get(&(term.index() / PAGE))?[term.index() % PAGE]
    }

    fn of(&self, term: Term) -> Term {
        self.get(term).expect("parts are copied first")
    }

    fn insert(&mut self, term: Term, copy: Term) {
        self.0.entry(term.index() / PAGE).or_default()[term.index() % PAGE] = Some(copy);
    }
}

impl Graph {
    /// A new graph with just `roots` and the definitions that they reach, and the roots in it.
    ///
    /// There a name is younger than its body unless it is recursive, as inlining expects.
    #[doc(hidden)]
    pub fn extract<const N: usize>(&self, roots: [Term; N]) -> (Self, [Term; N]) {
        let (mut copy, mut copies) = (Self::new(), Copies::default());
        let (mut entered, mut declared) = (FxHashSet::default(), Vec::new());
        let mut pending = roots.to_vec();
        while let Some(&term) = pending.last() {
            if copies.get(term).is_some() {
                pending.pop();
                continue;
            }
            let waiting = pending.len();
            match self.node(term) {
                // Its second turn comes after its body, or inside it if it is recursive.
                Node::Def(name) if entered.insert(name) => pending.extend(self.body(name)),
                _ => {
                    let children = self.children(term);
                    let last_first = children.iter().rev();
                    pending.extend(last_first.filter(|&&child| copies.get(child).is_none()));
                }
            }
            if pending.len() == waiting {
                let made = self.copy_node(term, &copies, &mut copy);
                copies.insert(term, made);
                if let (Node::Def(old), Node::Def(new)) = (self.node(term), copy.node(made)) {
                    declared.push((old, new));
                }
            }
        }
        for (old, new) in declared {
            if let Some(body) = self.body(old) {
                copy.set_body(new, copies.of(body));
            }
            copy.set_opaque(new, self.is_opaque(old));
        }
        (copy, roots.map(|root| copies.of(root)))
    }

    /// Makes `term` in `copy`, which holds its children already. A definition gets no body yet.
    fn copy_node(&self, term: Term, copies: &Copies, copy: &mut Self) -> Term {
        match self.node(term) {
            Node::Var(index) => copy.var(index),
            Node::Free(name) => {
                let name = copy.symbol(self.text(name));
                copy.fresh(name)
            }
            Node::Def(definition) => {
                let definition = copy.declare(self.definition_name(definition));
                copy.reference(definition)
            }
            Node::Lam(body) | Node::Bind(body) => {
                let hint = copy.symbol(self.hint(term).map_or("x", |hint| self.text(hint)));
                copy.binder(self.kind(term), hint, copies.of(body))
            }
            Node::App(function, argument) => copy.app(copies.of(function), copies.of(argument)),
            Node::Form(operator, operands) => {
                let operator = copy.intern_operator(self.operator(operator).clone());
                let operands: Vec<_> = operands.iter().map(|&operand| copies.of(operand)).collect();
                copy.form(operator, &operands)
            }
        }
    }
}
