//! Chooses names that never capture.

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

#[derive(Default)]
pub(super) struct Names {
    globals: FxHashMap<Term, Name>,
    /// Names that no binder may take.
    reserved: FxHashSet<Name>,
    outer: FxHashMap<u32, Name>,
    bound: Vec<Bound>,
    innermost: FxHashMap<Name, Level>,
    /// How many binders in scope have a number added to each hint.
    numbered: FxHashMap<Name, usize>,
}

impl Names {
    /// Names the free variables and definitions among `nodes`; namesakes get primes.
    pub(super) fn for_nodes(graph: &Graph, nodes: &[Term]) -> Self {
        let mut names = Self::default();
        for &term in nodes {
            let wanted = match graph.node(term) {
                Node::Free(name) => graph.text(name),
                Node::Def(definition) => graph.definition_name(definition),
                Node::Form(operator, _) => {
                    let operator = graph.operator(operator);
                    if !matches!(operator, Operator::Case { .. }) {
                        names.reserved.insert(operator.name().into());
                    }
                    continue;
                }
                _ => continue,
            };
            let mut name = wanted.to_owned();
            if names.reserved.contains(wanted) {
                name.push('\'');
            }
            if names.reserved.contains(name.as_str()) {
                name = format!("{wanted}'{}", names.globals.len());
            }
            let name = names.reserve(name);
            names.globals.insert(term, name);
        }
        names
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

    /// Opens `binder`. Its hint may shadow a variable that it does not use.
    pub(super) fn bind(&mut self, graph: &Graph, binder: Term) -> Name {
        let level = self.bound.len() as Level;
        let is_safe = |name: &str| {
            let is_used =
                |&outer: &Level| graph.loose(binder).may_contain((level - 1 - outer) as u32);
            !self.reserved.contains(name) && !self.innermost.get(name).is_some_and(is_used)
        };
        let hint: Name = graph.hint(binder).map_or("x", |at| graph.text(at)).into();
        let (mut name, mut numbered_from) = (hint.clone(), None);
        if !is_safe(&name) {
            let count = self.numbered.entry(hint.clone()).or_default();
            *count += 1;
            let ends_in_digit = hint.ends_with(|last: char| last.is_ascii_digit());
            let joint = if ends_in_digit { "_" } else { "" };
            let mut candidates = (*count..).map(|number| format!("{hint}{joint}{number}"));
            name = candidates.find(|at| is_safe(at)).unwrap_or_default().into();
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
