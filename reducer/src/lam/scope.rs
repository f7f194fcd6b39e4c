//! The variables in scope while one term is parsed, and what is learnt about each `let`.

use rustc_hash::FxHashMap;

use crate::text::Span;

/// A binder's place among all those of its term.
pub(super) type BinderId = usize;

/// The name to print for a binder that has none, under this many others.
pub(super) fn name_at_depth(depth: usize) -> &'static str {
    const LETTERS: &str = "xyzuvwabcdefghijkmnpqrst";
    &LETTERS[depth % LETTERS.len()..][..1]
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Binder<'text> {
    pub(super) name: &'text str,
    /// Where the name is written, if it is.
    pub(super) span: Span,
    /// A `let` whose value names it.
    pub(super) is_recursive: bool,
    /// A `let` whose value needs no variable from outside, so it becomes a definition.
    pub(super) is_definition: bool,
    is_being_defined: bool,
    shadows: Option<BinderId>,
}

#[derive(Debug, Default)]
pub(super) struct Scope<'text> {
    pub(super) binders: Vec<Binder<'text>>,
    innermost: FxHashMap<&'text str, BinderId>,
    open: Vec<BinderId>,
    /// Those of `open` that de Bruijn indices count.
    nameless: Vec<BinderId>,
    /// For each `let` value being parsed, the outermost variable that it has used so far.
    outermost_used: Vec<BinderId>,
}

impl<'text> Scope<'text> {
    pub(super) fn depth(&self) -> usize {
        self.open.len()
    }

    pub(super) fn enter(&mut self, name: &'text str, span: Span) -> BinderId {
        let shadows = self.innermost.insert(name, self.binders.len());
        self.push(name, span, shadows)
    }

    /// Enters a binder that only an index can reach.
    pub(super) fn enter_nameless(&mut self) -> BinderId {
        let id = self.push(name_at_depth(self.nameless.len()), Span::default(), None);
        self.nameless.push(id);
        id
    }

    fn push(&mut self, name: &'text str, span: Span, shadows: Option<BinderId>) -> BinderId {
        let id = self.binders.len();
        self.binders.push(Binder {
            name,
            span,
            is_recursive: false,
            is_definition: false,
            is_being_defined: false,
            shadows,
        });
        self.open.push(id);
        id
    }

    pub(super) fn leave(&mut self, id: BinderId) {
        self.open.pop();
        if self.nameless.pop_if(|&mut last| last == id).is_some() {
            return;
        }
        let Binder { name, shadows, .. } = self.binders[id];
        match shadows {
            Some(outer) => self.innermost.insert(name, outer),
            None => self.innermost.remove(name),
        };
    }

    pub(super) fn start_value(&mut self, id: BinderId) {
        self.binders[id].is_being_defined = true;
        self.outermost_used.push(id);
    }

    pub(super) fn finish_value(&mut self, id: BinderId) {
        let outermost = self.outermost_used.pop().unwrap_or(id);
        self.binders[id].is_being_defined = false;
        self.binders[id].is_definition = outermost >= id;
        self.note_use(outermost);
    }

    /// Looks `name` up, and records the use.
    pub(super) fn resolve(&mut self, name: &str) -> Option<BinderId> {
        let id = *self.innermost.get(name)?;
        let binder = &mut self.binders[id];
        binder.is_recursive |= binder.is_being_defined;
        if !binder.is_definition {
            self.note_use(id);
        }
        Some(id)
    }

    /// As [`Scope::resolve`], for an index from 0.
    pub(super) fn resolve_index(&mut self, index: usize) -> Option<BinderId> {
        let id = *self.nameless.iter().nth_back(index)?;
        self.note_use(id);
        Some(id)
    }

    pub(super) fn nameless_depth(&self) -> usize {
        self.nameless.len()
    }

    pub(super) fn binds(&self, name: &str) -> bool {
        self.innermost.contains_key(name)
    }

    /// The names in scope, innermost first.
    pub(super) fn names(&self) -> impl Iterator<Item = &'text str> {
        self.open.iter().rev().map(|&id| self.binders[id].name)
    }

    /// Where the names in scope are written, outermost first.
    pub(super) fn spans(&self) -> impl Iterator<Item = Span> {
        self.open.iter().map(|&id| self.binders[id].span)
    }

    fn note_use(&mut self, id: BinderId) {
        if let Some(outermost) = self.outermost_used.last_mut() {
            *outermost = id.min(*outermost);
        }
    }
}
