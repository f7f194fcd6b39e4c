//! Taking nodes apart and visiting each node of a term once.

use rustc_hash::FxHashSet;

use super::{Graph, Kind, Node, Operator, OperatorId, Term, are_spelt_alike};

/// The children of a node, left to right. Dereferences to a slice.
#[derive(Clone, Copy, Debug)]
pub struct Children<'graph>(Held<'graph>);

#[derive(Clone, Copy, Debug)]
enum Held<'graph> {
    One([Term; 1]),
    Two([Term; 2]),
    Listed(&'graph [Term]),
}

impl std::ops::Deref for Children<'_> {
    type Target = [Term];

    #[inline]
    fn deref(&self) -> &[Term] {
        match &self.0 {
            Held::One(terms) => terms,
            Held::Two(terms) => terms,
            Held::Listed(terms) => terms,
        }
    }
}

impl Graph {
    /// The children of `term`. A definition's body is not a child of a reference to it.
    #[inline]
    pub fn children(&self, term: Term) -> Children<'_> {
        let (kind, [first, second]) = self.store.open(term);
        let child = |word| self.store.respellings.term(word);
        Children(match kind {
            Kind::Var | Kind::Free | Kind::Def => Held::Listed(&[]),
            Kind::Lam | Kind::Bind => Held::One([child(first)]),
            Kind::App => Held::Two([child(first), child(second)]),
            Kind::Form => Held::Listed(self.operators.operands(second)),
        })
    }

    /// A node like `term`, with its hint, over other children.
    ///
    /// # Panics
    /// If there are fewer children than `term` has.
    pub fn with_children(&mut self, term: Term, children: &[Term]) -> Term {
        let (kind, [first, second]) = self.store.open(term);
        let word = |position: usize| children[position].spelling().0;
        match kind {
            Kind::Lam | Kind::Bind if word(0) != first => {
                self.binder(kind, self.symbols.of_word(second), children[0])
            }
            Kind::App if [word(0), word(1)] != [first, second] => {
                self.app(children[0], children[1])
            }
            Kind::Form if !are_spelt_alike(self.operators.operands(second), children) => {
                self.form_unchecked(OperatorId(first), children)
            }
            _ => term,
        }
    }

    /// The head of `term` and the arguments that it is applied to, first argument first.
    pub fn spine(&self, mut term: Term) -> (Term, Vec<Term>) {
        let mut arguments = Vec::new();
        while let Node::App(function, argument) = self.node(term) {
            arguments.push(argument);
            term = function;
        }
        arguments.reverse();
        (term, arguments)
    }

    /// The operator and operands of `term`, if it is a form.
    pub fn as_form(&self, term: Term) -> Option<(&Operator, &[Term])> {
        match self.node(term) {
            Node::Form(operator, operands) => Some((self.operator(operator), operands)),
            _ => None,
        }
    }

    /// Each distinct node of `root`, children before parents.
    pub fn nodes(&self, root: Term) -> Vec<Term> {
        self.nodes_where(root, |_| true)
    }

    /// As [`Graph::nodes`], without the nodes that `keep` refuses or what only they lead to.
    pub fn nodes_where(&self, root: Term, keep: impl FnMut(Term) -> bool) -> Vec<Term> {
        let mut seen = Visited::below(root);
        self.parts_where(root, |term| seen.insert(term), keep)
    }

    /// As [`Graph::nodes_where`], with a node once for each [spelling](Term::spelling) that it has
    /// in `root`. Those stand side by side.
    pub fn spellings_where(&self, root: Term, keep: impl FnMut(Term) -> bool) -> Vec<Term> {
        let (mut seen, mut respelt) = (Visited::below(root), FxHashSet::default());
        let is_new = |term: Term| match term.respelling() {
            Some(place) => respelt.insert(place),
            None => seen.insert(term),
        };
        self.parts_where(root, is_new, keep)
    }

    fn parts_where(
        &self,
        root: Term,
        mut is_new: impl FnMut(Term) -> bool,
        mut keep: impl FnMut(Term) -> bool,
    ) -> Vec<Term> {
        let mut found = Vec::new();
        let mut pending = vec![root];
        while let Some(term) = pending.pop() {
            if is_new(term) && keep(term) {
                found.push(term);
                pending.extend(self.children(term).iter().rev());
            }
        }
        found.sort_unstable();
        found
    }

    /// The position of the child whose value decides whether `term` is a redex.
    pub fn head_position(&self, term: Term) -> Option<usize> {
        match self.node(term) {
            Node::App(..) => Some(0),
            Node::Form(operator, _) => self.operator(operator).scrutinee(),
            _ => None,
        }
    }

    /// The free variables of `term`, oldest first. Definitions are not looked into.
    pub fn free_variables(&self, term: Term) -> Vec<Term> {
        let mut nodes = self.nodes_where(term, |node| self.has_free_variables(node));
        nodes.retain(|&node| matches!(self.node(node), Node::Free(_)));
        nodes
    }

    /// Whether the de Bruijn index `index` escapes `term`.
    pub fn uses_index(&self, term: Term, index: u32) -> bool {
        self.uses_index_within(term, index, &mut { usize::MAX }) == Some(true)
    }

    /// As [`Graph::uses_index`], unless more nodes must be opened than there is `room` for. Those
    /// that are opened are taken off.
    pub(crate) fn uses_index_within(
        &self,
        term: Term,
        index: u32,
        room: &mut usize,
    ) -> Option<bool> {
        if !self.loose(term).may_contain(index) {
            return Some(false);
        }
        let mut seen = FxHashSet::default();
        let mut pending = vec![(term, index)];
        while let Some((term, index)) = pending.pop() {
            if self.loose_bound(term) == index + 1 {
                return Some(true);
            }
            if self.loose(term).may_contain(index) && seen.insert((term, index)) {
                *room = room.checked_sub(1)?;
                let inner = index + u32::from(self.kind(term).binds());
                pending.extend(self.children(term).iter().map(|&child| (child, inner)));
            }
        }
        Some(false)
    }
}

/// A set of nodes: hashed while a walk is small beside the graph, a bit per node after that.
struct Visited {
    few: FxHashSet<Term>,
    many: Vec<u64>,
    words: usize,
}

impl Visited {
    fn below(root: Term) -> Self {
        Self {
            few: FxHashSet::default(),
            many: Vec::new(),
            words: root.index() / 64 + 1,
        }
    }

    #[inline]
    fn insert(&mut self, term: Term) -> bool {
        if self.many.is_empty() {
            if self.few.len() * 16 < self.words {
                return self.few.insert(term);
            }
            self.many = vec![0; self.words];
            for earlier in self.few.drain() {
                self.many[earlier.index() / 64] |= 1 << (earlier.index() % 64);
            }
        }
        let (word, bit) = (&mut self.many[term.index() / 64], 1 << (term.index() % 64));
        let is_new = *word & bit == 0;
        *word |= bit;
        is_new
    }
}
