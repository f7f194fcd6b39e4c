//! Which occurrences of a node are drawn as one.
//!
//! The graph holds equal subterms once, whatever made them equal. By default they are drawn as one
//! only if they are copies: their variables have the same binders, and they were not just written
//! twice. A numeral or a repeating chain is all of a piece, so it shares whatever it can.

use lamgraph_reducer::Node;
use lamgraph_reducer::numeral::Encoding;

use super::TermSubject;

/// What is drawn once.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Sharing {
    /// What a step or a definition copied
    #[default]
    Copies,
    /// All equal subterms but variables and names, which stand beside each use
    Equal,
    /// Every node of the graph
    Everything,
    /// Nothing.
    #[value(skip)]
    Tree,
}

/// Where an occurrence stands.
#[derive(Clone, Copy, Default)]
pub(super) struct Place {
    /// The innermost binder around it, among those of the [`Kinship`].
    binder: Option<usize>,
    /// The vertex of the numeral or the repeat that it is part of, and whether that is a numeral.
    home: Option<(usize, bool)>,
}

/// Occurrences with the same key are one vertex.
#[derive(PartialEq, Eq, Hash)]
pub(super) enum Key {
    /// A node, whatever its binders are called.
    Anywhere(usize),
    /// A part, and its home.
    AtHome(usize, usize),
    /// A part, and the innermost binder that it uses, which settles all the others.
    Under(usize, Option<usize>),
}

pub(super) struct Kinship<'a> {
    subject: &'a TermSubject<'a>,
    /// For each part, the indices that escape it, as bits. The last bit stands for all from there on.
    loose: Vec<u64>,
    /// For each binder that has been drawn, the one around it.
    outer: Vec<Option<usize>>,
}

impl<'a> Kinship<'a> {
    pub(super) fn new(subject: &'a TermSubject<'a>) -> Self {
        const FAR: u64 = 1 << 63;
        let TermSubject { graph, excerpt, .. } = *subject;
        let mut loose: Vec<u64> = Vec::with_capacity(excerpt.parts.len());
        for (index, part) in excerpt.parts.iter().enumerate() {
            let below = excerpt
                .links(index)
                .iter()
                .fold(0, |bits, link| bits | loose[link.0]);
            loose.push(match graph.node(part.shown) {
                _ if graph.is_closed(part.term) => 0,
                _ if part.is_cut => u64::MAX,
                Node::Var(index) => 1 << index.min(63),
                Node::Lam(_) | Node::Bind(_) => below >> 1 | below & FAR,
                _ => below,
            });
        }
        Self {
            subject,
            loose,
            outer: Vec::new(),
        }
    }

    /// The place of the children of `part`, which stands at `place` and is drawn as `vertex`.
    pub(super) fn enter(&mut self, mut place: Place, part: usize, vertex: usize) -> Place {
        let (graph, part) = (self.subject.graph, &self.subject.excerpt.parts[part]);
        if graph.hint(part.shown).is_some() {
            self.outer.push(place.binder);
            place.binder = Some(self.outer.len() - 1);
        }
        let reads = |encoding: &Encoding| encoding.recognise(graph, part.shown).is_some();
        if place.home.is_none() && graph.is_closed(part.shown) && Encoding::ALL.iter().any(reads) {
            place.home = Some((vertex, true));
        }
        place.home = place.home.or(part.repeat.map(|_| (vertex, false)));
        place
    }

    /// The place of `part`, as a child of something whose children stand `inside`.
    pub(super) fn place_of(&self, inside: Place, part: usize) -> Place {
        let is_knit = self.subject.excerpt.parts[part].repeat.is_some();
        Place {
            home: inside.home.filter(|&(_, is_numeral)| is_numeral || is_knit),
            ..inside
        }
    }

    /// `None` if this occurrence is drawn apart from all others.
    pub(super) fn key(&self, sharing: Sharing, place: Place, part: usize) -> Option<Key> {
        let TermSubject {
            graph,
            excerpt,
            marks,
            coincidences,
            ..
        } = *self.subject;
        let term = excerpt.parts[part].term;
        match (sharing, place.home) {
            (Sharing::Tree, _) => None,
            (Sharing::Equal | Sharing::Everything, _) => Some(Key::Anywhere(term.index())),
            (_, Some((home, _))) if !graph.is_closed(term) => Some(Key::AtHome(part, home)),
            (_, None) if coincidences.holds(term, marks.step) => None,
            _ if self.loose[part] == 0 => Some(Key::Under(part, None)),
            _ => {
                let mut binders = std::iter::successors(place.binder, |&inner| self.outer[inner]);
                let innermost = self.loose[part].trailing_zeros() as usize;
                Some(Key::Under(part, binders.nth(innermost)))
            }
        }
    }
}
