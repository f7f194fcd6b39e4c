//! The closed terms of a job, each translated once and copied into the net when it is needed.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Failure;
use super::net::{Cell, CellId, FIRST_CELL, Kind, Moves, Net, PLUG, Port};
use super::rules::moved;
use super::translate::translate;
use crate::{Graph, Node, Spelling, Stopped, Symbol, Term};

/// A term is translated as the tree it stands for, which is what Lévy's families are defined on,
/// unless that tree is larger than this and mostly repetition.
const LARGEST_TREE: u64 = 10_000;

/// The largest tree that a net made to be looked at shows whole.
const LARGEST_SHOWN: u64 = 1_000;

/// What a fan may do to a folded term.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Class {
    /// A free variable, or a definition that does not unfold.
    Atom,
    /// It holds no redex, so copying it copies no work.
    Normal,
    /// Every copy unfolds to a share of one net, so copying it copies no work either.
    Global,
    /// It must be unfolded before it is copied.
    Reducible,
}

#[derive(Clone, Debug)]
struct Entry {
    /// As it was written: a definition, or else `value` itself.
    term: Term,
    value: Term,
    class: Class,
    /// Where its cells are in [`Library::patterns`], once it is translated.
    pattern: Option<std::ops::Range<usize>>,
    /// For a global term, the root that keeps a spare share of its net.
    spare: Option<Port>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Library {
    entries: Vec<Entry>,
    /// By the term and its spelling; one that is kept shared has one label for all.
    labels: FxHashMap<(Term, Option<Spelling>), u32>,
    /// The name of each λ, by the label of its cells.
    hints: Vec<Symbol>,
    patterns: Vec<Cell>,
    /// How often each definition is named in the job, up to 255.
    references: FxHashMap<Term, u8>,
    /// The nodes that are translated once, however many parents they have.
    kept_shared: FxHashSet<Term>,
    /// Whether any entry is a [`Class::Atom`].
    pub(super) has_atoms: bool,
    shows_small_terms: bool,
    placed: Vec<CellId>,
}

impl Library {
    /// A library that folds only definitions, free variables and the parts of large terms.
    pub(super) fn for_showing() -> Self {
        Self {
            shows_small_terms: true,
            ..Self::default()
        }
    }

    pub(super) fn bytes(&self) -> usize {
        self.entries.len() * (size_of::<Entry>() + 16) + self.patterns.len() * size_of::<Cell>()
    }

    /// Checks that `root` and the definitions it can reach are pure, and notes what to keep shared.
    /// Every term of a job must be admitted before any is labelled.
    pub(super) fn admit(&mut self, graph: &Graph, root: Term) -> Result<(), Failure> {
        assert!(graph.is_closed(root), "an engine takes closed terms");
        let mut pending = vec![root];
        while let Some(term) = pending.pop() {
            let nodes = graph.nodes(term);
            let mut uses = FxHashMap::default();
            uses.insert(term, 1u8);
            for &node in nodes.iter().rev() {
                let own = uses.remove(&node).unwrap_or(0);
                for &child in graph.children(node).iter() {
                    let count = uses.entry(child).or_default();
                    *count = count.saturating_add(own);
                }
                match graph.node(node) {
                    Node::Def(definition) => {
                        let count = self.references.entry(node).or_default();
                        if *count == 0 {
                            pending.extend(graph.unfolding(definition));
                        }
                        *count = count.saturating_add(own);
                    }
                    Node::Form(..) | Node::Bind(_) => return Err(Failure::NotPure),
                    _ => {}
                }
            }
            let largest = LARGEST_TREE.max(4 * nodes.len() as u64);
            if !graph.size(term).tree.is_at_most(largest) {
                self.keep_shared(graph, &nodes);
            }
        }
        Ok(())
    }

    fn keep_shared(&mut self, graph: &Graph, nodes: &[Term]) {
        let mut has_parent = FxHashSet::default();
        for &node in nodes {
            for &child in graph.children(node).iter() {
                if !graph.children(child).is_empty() && !has_parent.insert(child) {
                    self.kept_shared.insert(child);
                }
            }
        }
    }

    pub(super) fn is_kept_shared(&self, term: Term) -> bool {
        self.kept_shared.contains(&term)
    }

    /// The number by which cells name the closed term `term`.
    pub(super) fn label(&mut self, graph: &Graph, term: Term) -> u32 {
        let key = (term, (!self.is_kept_shared(term)).then(|| term.spelling()));
        if let Some(&label) = self.labels.get(&key) {
            return label;
        }
        let body = match graph.node(term) {
            Node::Def(definition) => graph.unfolding(definition),
            _ => None,
        };
        let value = body.unwrap_or(term);
        let class = match graph.node(value) {
            Node::Free(_) => Class::Atom,
            Node::Def(_) if body.is_none() => Class::Atom,
            _ if graph.is_plainly_normal(value) => Class::Normal,
            _ if self.references.get(&term) > Some(&1) => Class::Global,
            _ if self.is_kept_shared(term) => Class::Global,
            _ => Class::Reducible,
        };
        let label = self.entries.len() as u32;
        self.labels.insert(key, label);
        self.has_atoms |= class == Class::Atom;
        self.entries.push(Entry {
            term,
            value,
            class,
            pattern: None,
            spare: None,
        });
        label
    }

    /// The number by which the cells of a λ name its variable.
    pub(super) fn label_hint(&mut self, hint: Symbol) -> u32 {
        self.hints.push(hint);
        self.hints.len() as u32 - 1
    }

    pub(super) fn hint(&self, label: u32) -> Symbol {
        self.hints[label as usize]
    }

    #[inline]
    pub(super) fn class(&self, label: u32) -> Class {
        self.entries[label as usize].class
    }

    /// The folded term as it was written.
    pub(super) fn term(&self, label: u32) -> Term {
        self.entries[label as usize].term
    }

    /// The folded term, or the body if it is a definition.
    pub(super) fn value(&self, label: u32) -> Term {
        self.entries[label as usize].value
    }

    /// Replaces the cell `closed` by its net, and returns how many cells that added.
    pub(super) fn unfold(
        &mut self,
        graph: &Graph,
        net: &mut Net,
        closed: CellId,
    ) -> Result<usize, Failure> {
        let cell = net[closed];
        let (label, user) = (cell.label() as usize, cell.peers[0]);
        net.remove(closed);
        if self.entries[label].class != Class::Global {
            return self.place(graph, net, label, cell.level, user);
        }
        // A global term is the argument of a `let` at level 0, and this is one more use of it.
        let mut added = 1;
        let spare = match self.entries[label].spare {
            Some(spare) => spare,
            None => {
                let spare = net.add(Cell::new(Kind::Root, 1, cell.label())).port(0);
                self.entries[label].spare = Some(spare);
                added += self.place(graph, net, label, 1, spare)?;
                spare
            }
        };
        if self.is_only_itself(net, spare) {
            return Err(Stopped::Diverges.into());
        }
        let fan = net.add(Cell::safe_fan(0, [cell.level - 1, 0]));
        net.link(fan.port(0), net.peer(spare));
        net.link(fan.port(1), user);
        net.link(fan.port(2), spare);
        Ok(added)
    }

    pub(super) fn move_spares(&mut self, moves: &Moves) {
        for entry in &mut self.entries {
            entry.spare = entry.spare.map(|spare| moves.port(spare));
        }
    }

    /// Whether the global term on `spare` is just the name of another, and so on in a circle.
    fn is_only_itself(&self, net: &Net, mut spare: Port) -> bool {
        for _ in 0..=self.entries.len() {
            let cell = &net[net.peer(spare).cell()];
            let named = (cell.kind == Kind::Closed).then(|| &self.entries[cell.label() as usize]);
            match named.and_then(|entry| entry.spare) {
                Some(next) => spare = next,
                None => return false,
            }
        }
        true
    }

    /// Copies the pattern of an entry into `net` at `level`, for `user` to consume.
    fn place(
        &mut self,
        graph: &Graph,
        net: &mut Net,
        label: usize,
        level: i32,
        user: Port,
    ) -> Result<usize, Failure> {
        let range = match &self.entries[label].pattern {
            Some(range) => range.clone(),
            None => self.add_pattern(graph, label),
        };
        // The first cell of a pattern is the root that stands for `user`.
        let pattern = &self.patterns[range];
        self.placed.clear();
        for cell in &pattern[1..] {
            let level = moved(cell.level, level)?;
            self.placed.push(net.add(Cell { level, ..*cell }));
        }
        let relocate = |port: Port| match port.cell() {
            FIRST_CELL => user,
            _ if port == PLUG => PLUG,
            CellId(id) => self.placed[(id - FIRST_CELL.0 - 1) as usize].port(port.number()),
        };
        for &id in &self.placed {
            let cell = &mut net[id];
            cell.peers = cell.peers.map(relocate);
        }
        net.point(user, relocate(pattern[0].peers[0]));
        Ok(pattern.len())
    }

    #[cold]
    fn add_pattern(&mut self, graph: &Graph, label: usize) -> std::ops::Range<usize> {
        let value = self.entries[label].value;
        let is_shown = self.shows_small_terms && graph.size(value).tree.is_at_most(LARGEST_SHOWN);
        let pattern = translate(graph, self, value, !is_shown);
        let start = self.patterns.len();
        self.patterns.extend(pattern.ids().map(|id| pattern[id]));
        self.entries[label].pattern = Some(start..self.patterns.len());
        start..self.patterns.len()
    }
}
