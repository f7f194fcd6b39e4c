//! Chooses names that never capture.

use std::cell::Cell;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Graph, Node, Operator, Term};

pub(super) type Name = Rc<str>;

/// A binder's depth in the text. Binders outside the printed term have negative levels.
type Level = i64;

struct Bound {
    name: Name,
    shadows: Option<Level>,
    /// The hint, if a number had to be added to it.
    numbered_from: Option<Name>,
}

/// For this many globals that share a name with a binder, the term is searched for where they stand.
/// A binder that has the name of a further one is renamed unseen.
const MOST_SEARCHES: usize = 64;
/// A node knows which of its nearest 26 variables it uses. This many nodes in all are searched for
/// those further out, and then a binder that may hide one is renamed.
const MOST_NODES_SEARCHED: usize = 1 << 20;

#[derive(Default)]
pub(super) struct Names {
    root: Option<Term>,
    nodes_searched: Cell<usize>,
    by_name: FxHashMap<Name, Term>,
    /// The nodes that hold each global that has been searched for.
    holders: FxHashMap<Term, FxHashSet<Term>>,
    globals: FxHashMap<Term, Name>,
    /// Names that no binder may take, unless it is that of a global which the binder does not hold.
    reserved: FxHashSet<Name>,
    outer: FxHashMap<u32, Name>,
    bound: Vec<Bound>,
    innermost: FxHashMap<Name, Level>,
    /// How many binders in scope have a number added to each hint.
    numbered: FxHashMap<Name, usize>,
}

impl Names {
    pub(super) fn new(root: Term) -> Self {
        let root = Some(root);
        Self {
            root,
            ..Self::default()
        }
    }

    /// Names the free variables and definitions among `nodes`; namesakes get primes.
    pub(super) fn add_globals(&mut self, graph: &Graph, nodes: &[Term]) {
        for &term in nodes {
            let wanted = match graph.node(term) {
                Node::Free(name) => graph.text(name),
                Node::Def(definition) => graph.definition_name(definition),
                Node::Form(operator, _) => {
                    let operator = graph.operator(operator);
                    if !matches!(operator, Operator::Case { .. }) {
                        self.reserved.insert(operator.name().into());
                    }
                    continue;
                }
                _ => continue,
            };
            let mut name = wanted.to_owned();
            if self.reserved.contains(wanted) {
                name.push('\'');
            }
            if self.reserved.contains(name.as_str()) {
                name = format!("{wanted}'{}", self.globals.len());
            }
            let name = self.reserve(name);
            self.by_name.insert(name.clone(), term);
            self.globals.insert(term, name);
        }
    }

    /// Whether `name` is that of a global which does not stand under `binder`.
    fn may_shadow(&mut self, graph: &Graph, binder: Term, name: &str) -> bool {
        let (Some(&global), Some(root)) = (self.by_name.get(name), self.root) else {
            return false;
        };
        if self.holders.len() == MOST_SEARCHES && !self.holders.contains_key(&global) {
            return false;
        }
        let holders = self.holders.entry(global).or_insert_with(|| {
            let mut holders = FxHashSet::from_iter([global]);
            for node in graph.nodes_where(root, |node| node > global) {
                if graph.children(node).iter().any(|it| holders.contains(it)) {
                    holders.insert(node);
                }
            }
            holders
        });
        !holders.contains(&binder)
    }

    fn may_use(&self, graph: &Graph, binder: Term, index: u32) -> bool {
        let mut room = MOST_NODES_SEARCHED - self.nodes_searched.get();
        let is_used = graph.uses_index_within(binder, index, &mut room);
        self.nodes_searched.set(MOST_NODES_SEARCHED - room);
        is_used.unwrap_or(true)
    }

    /// Takes `name`, with primes if it is taken already.
    pub(super) fn reserve(&mut self, mut name: String) -> Name {
        while self.reserved.contains(name.as_str()) || self.innermost.contains_key(name.as_str()) {
            name.push('\'');
        }
        let name: Name = name.into();
        self.reserved.insert(name.clone());
        name
    }

    /// The name of a parameter of a node that is bound as a function.
    pub(super) fn parameter(&self, position: usize) -> Name {
        let mut name = format!("v{}", position + 1);
        while self.reserved.contains(name.as_str()) {
            name.push('\'');
        }
        name.into()
    }

    pub(super) fn global(&self, term: Term) -> Name {
        self.globals[&term].clone()
    }

    pub(super) fn variable(&self, index: u32) -> Name {
        let depth = self.bound.len() as u32;
        match index.checked_sub(depth) {
            None => self.bound[(depth - 1 - index) as usize].name.clone(),
            Some(escaping) => match self.outer.get(&escaping) {
                Some(name) => name.clone(),
                None => format!("#{escaping}").into(),
            },
        }
    }

    /// Names the binders outside the next term, which starts with none of its own open.
    pub(super) fn set_outer(&mut self, outer: impl Iterator<Item = (u32, Name)>) {
        self.outer = outer.collect();
        self.innermost = FxHashMap::default();
        for (&index, name) in &self.outer {
            let level = -1 - Level::from(index);
            let innermost = self.innermost.entry(name.clone()).or_insert(level);
            *innermost = level.max(*innermost);
        }
    }

    /// Opens `binder`. Its hint may shadow a variable or a global that it does not use.
    pub(super) fn bind(&mut self, graph: &Graph, binder: Term) -> Name {
        let level = self.bound.len() as Level;
        let hint: Name = graph.hint(binder).map_or("x", |at| graph.text(at)).into();
        let shadowed = self.may_shadow(graph, binder, &hint).then(|| hint.clone());
        let is_safe = |name: &str| {
            let is_used = |&outer: &Level| self.may_use(graph, binder, (level - 1 - outer) as u32);
            let is_free = !self.reserved.contains(name) || shadowed.as_deref() == Some(name);
            is_free && !self.innermost.get(name).is_some_and(is_used)
        };
        let (mut name, mut numbered_from) = (hint.clone(), None);
        if !is_safe(&name) {
            let count = self.numbered.get(&hint).unwrap_or(&0) + 1;
            let ends_in_digit = hint.ends_with(|last: char| last.is_ascii_digit());
            let joint = if ends_in_digit { "_" } else { "" };
            let mut candidates = (count..).map(|number| format!("{hint}{joint}{number}"));
            name = candidates.find(|at| is_safe(at)).unwrap_or_default().into();
            self.numbered.insert(hint.clone(), count);
            numbered_from = Some(hint);
        }
        self.bound.push(Bound {
            name: name.clone(),
            shadows: self.innermost.insert(name.clone(), level),
            numbered_from,
        });
        name
    }

    pub(super) fn unbind(&mut self) {
        let Some(bound) = self.bound.pop() else {
            return;
        };
        match bound.shadows {
            Some(outer) => self.innermost.insert(bound.name, outer),
            None => self.innermost.remove(&bound.name),
        };
        if let Some(count) = bound
            .numbered_from
            .and_then(|at| self.numbered.get_mut(&at))
        {
            *count -= 1;
        }
    }
}
