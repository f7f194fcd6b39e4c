//! Which name a closed term gets, where several fit.

use super::Glossary;
use super::index::Entry;
use crate::graph::Kind;
use crate::{Definition, Graph, Node, Term};

/// Every proof of an equation erases to `λx. x`. If more definitions than this are that function,
/// none of them says anything about it.
const MOST_IDENTITIES: usize = 2;
/// Two terms are compared by the names of this many leading binders.
const MOST_BINDERS: usize = 8;

impl Glossary {
    /// The name or the digits for all of `term`, which may stand directly under the open λ `binder`.
    pub(super) fn whole_name(
        &mut self,
        graph: &mut Graph,
        term: Term,
        binder: Option<Term>,
    ) -> Option<Term> {
        if !graph.is_closed(term) || graph.children(term).is_empty() {
            return None;
        }
        if let Some(digits) = self.numerals.unary_digits(graph, term) {
            return Some(digits);
        }
        let origin = graph.origin(term);
        let is_in_a_run = binder.is_some() && graph.kind(term) == Kind::Lam;
        if is_in_a_run && origin.is_some() && origin == binder.and_then(|it| graph.origin(it)) {
            return None;
        }
        if let Some(origin) = origin.filter(|&it| self.may_name(it) && graph.body(it) == Some(term))
        {
            return Some(graph.reference(origin));
        }
        let number = self.numerals.encoded(graph, term);
        if let Some(number) = number.filter(|&it| it > 1 || has_binders(graph, term, ["s", "z"])) {
            return Some(self.numerals.digits_for(graph, number, term));
        }
        if is_in_a_run && origin.is_none() {
            return None;
        }
        let index = self.index(graph);
        let entries = index
            .entries(term)
            .iter()
            .filter(|it| self.may_name(it.definition));
        let entries: Vec<&Entry> = entries.collect();
        let is_identity =
            graph.kind(term) == Kind::Lam && graph.node(graph.children(term)[0]) == Node::Var(0);
        if is_identity && entries.len() > MOST_IDENTITIES {
            return None;
        }
        let best = self.best(graph, term, &entries);
        let has_its_binders =
            best.is_some_and(|it| binders(graph, it.term).eq(binders(graph, term)));
        let is_typed = self.typed.contains(&term.spelling());
        match (best, number) {
            (Some(best), _) if has_its_binders => Some(graph.reference(best.definition)),
            (_, Some(number)) if has_binders(graph, term, ["f", "x"]) => {
                Some(self.numerals.digits_for(graph, number, term))
            }
            _ if is_typed => None,
            (Some(best), _) => Some(graph.reference(best.definition)),
            (None, Some(number)) if origin.is_some() && number == 1 => {
                Some(self.numerals.digits_for(graph, number, term))
            }
            (None, _) => None,
        }
    }

    pub(super) fn may_name(&self, definition: Definition) -> bool {
        self.subject != Some(definition) && self.rank(definition).is_some()
    }

    /// One that has the term's binders, then one that is written so, then the nearest to where the
    /// term came from, as `false` stands near `not` and `true`; then the oldest.
    fn best<'a>(&self, graph: &Graph, term: Term, entries: &[&'a Entry]) -> Option<&'a Entry> {
        let source = graph.origin(term).and_then(|it| self.rank(it));
        let order = |entry: &&Entry| {
            let rank = self.rank(entry.definition).unwrap_or_default();
            let has_other_binders = binders(graph, entry.term).ne(binders(graph, term));
            (
                has_other_binders,
                entry.likeness,
                (source.iter().chain(&self.mentioned))
                    .map(|it| it.abs_diff(rank))
                    .min(),
                rank,
            )
        };
        entries.iter().copied().min_by_key(order)
    }
}

/// The names of the λs that `term` starts with.
fn binders(graph: &Graph, term: Term) -> impl Iterator<Item = &str> {
    let inner = |&it: &Term| graph.children(it).first().copied();
    let run =
        std::iter::successors(Some(term), inner).take_while(|&it| graph.kind(it) == Kind::Lam);
    run.take(MOST_BINDERS)
        .filter_map(|it| Some(graph.text(graph.hint(it)?)))
}

fn has_binders(graph: &Graph, term: Term, names: [&str; 2]) -> bool {
    binders(graph, term).eq(names)
}
