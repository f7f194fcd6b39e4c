//! Terms in a graph of their own, where a reduction can leave its nodes behind.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Definition, Graph, Node, Term};

const PAGE: usize = 32;

/// The copy of each node, in pages of neighbours. A full table would cost by the whole graph, and
/// a hashed entry for each node would miss the cache all along a large term.
#[derive(Default)]
struct Copies(FxHashMap<usize, [Option<Term>; PAGE]>);

impl Copies {
    fn get(&self, term: Term) -> Option<Term> {
        let index = term.spelling().index();
        self.0.get(&(index / PAGE))?[index % PAGE]
    }

    fn of(&self, term: Term) -> Term {
        self.get(term).expect("parts are copied first")
    }

    fn insert(&mut self, term: Term, copy: Term) {
        let index = term.spelling().index();
        self.0.entry(index / PAGE).or_default()[index % PAGE] = Some(copy);
    }
}

#[derive(Default)]
struct Declared {
    /// Those whose bodies are being copied, or have been.
    entered: FxHashSet<Definition>,
    copies: FxHashMap<Definition, Definition>,
}

impl Declared {
    fn copy_of(&mut self, graph: &Graph, old: Definition, copy: &mut Graph) -> Definition {
        let declare = || copy.declare(graph.definition_name(old));
        *self.copies.entry(old).or_insert_with(declare)
    }
}

impl Graph {
    /// A new graph with just `roots` and the definitions that they reach, and the roots in it.
    ///
    /// There a name is younger than its body unless it is recursive, as inlining expects.
    #[doc(hidden)]
    pub fn extract<const N: usize>(&self, roots: [Term; N]) -> (Self, [Term; N]) {
        let (mut copy, mut copies) = (Self::new(), Copies::default());
        let mut declared = Declared::default();
        for root in roots.into_iter().rev() {
            self.copy_term(root, &mut copies, &mut declared, &mut copy);
        }
        let mut declared: Vec<_> = declared.copies.into_iter().collect();
        declared.sort_unstable();
        for (old, new) in declared {
            if let Some(body) = self.body(old).and_then(|body| copies.get(body)) {
                copy.set_body(new, body);
            }
            copy.set_opaque(new, self.is_opaque(old));
        }
        (copy, roots.map(|root| copies.of(root)))
    }

    fn copy_term(&self, root: Term, copies: &mut Copies, declared: &mut Declared, copy: &mut Self) {
        let mut pending = vec![root];
        while let Some(&term) = pending.last() {
            if copies.get(term).is_some() {
                pending.pop();
                continue;
            }
            let waiting = pending.len();
            match self.node(term) {
                // Its second turn comes after its body, or inside it if it is recursive.
                Node::Def(name) if declared.entered.insert(name) => pending.extend(self.body(name)),
                _ => {
                    let children = self.children(term);
                    let last_first = children.iter().rev();
                    pending.extend(last_first.filter(|&&child| copies.get(child).is_none()));
                }
            }
            if pending.len() == waiting {
                let made = self.copy_node(term, copies, declared, copy);
                copies.insert(term, made);
            }
        }
    }

    /// Makes `term` in `copy`, which holds its children already. A definition gets no body yet.
    fn copy_node(
        &self,
        term: Term,
        copies: &Copies,
        declared: &mut Declared,
        copy: &mut Self,
    ) -> Term {
        match self.node(term) {
            Node::Var(index) => copy.var(index),
            Node::Free(name) => {
                let name = copy.symbol(self.text(name));
                copy.fresh(name)
            }
            Node::Def(definition) => {
                let definition = declared.copy_of(self, definition, copy);
                copy.reference(definition)
            }
            Node::Lam(body) | Node::Bind(body) => {
                let mut hint = copy.symbol(self.hint(term).map_or("x", |hint| self.text(hint)));
                if let Some(origin) = self.origin(term) {
                    let origin = declared.copy_of(self, origin, copy);
                    hint = copy.symbol_in(hint, origin);
                }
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
