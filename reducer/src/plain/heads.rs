//! Weak head reduction by name. Equal subterms are one node, so remembering each result shares work.

use rustc_hash::FxHashMap;

use crate::{Budget, Graph, Stopped, Term};

#[derive(Default)]
pub(super) struct Heads {
    /// Each value is the weak head normal form of its key.
    known: FxHashMap<Term, Term>,
}

/// What to do with the weak head normal form that is being computed.
enum Frame {
    /// It is that of this term too.
    Remember(Term),
    /// It takes the place of this term's child at this position.
    Plug(Term, usize),
}

impl Heads {
    pub(super) fn bytes(&self) -> usize {
        self.known.capacity() * size_of::<[Term; 2]>()
    }

    /// The weak head normal form of `term`; `None` if `budget` has spent `deadline` before that.
    pub(super) fn reduce(
        &mut self,
        graph: &mut Graph,
        mut term: Term,
        deadline: u64,
        budget: &mut Budget,
    ) -> Result<Option<Term>, Stopped> {
        let mut stack = Vec::new();
        while budget.spent() < deadline {
            while !self.known.contains_key(&term)
                && let Some(position) = graph.head_position(term)
            {
                stack.extend([Frame::Remember(term), Frame::Plug(term, position)]);
                term = graph.children(term)[position];
            }
            if let Some(&head) = self.known.get(&term) {
                term = head;
            }
            term = loop {
                if let Some((_, reduct)) = graph.contract(term) {
                    stack.push(Frame::Remember(term));
                    break reduct;
                }
                match stack.pop() {
                    None => return Ok(Some(term)),
                    Some(Frame::Remember(earlier)) => drop(self.known.insert(earlier, term)),
                    Some(Frame::Plug(parent, position)) => {
                        let mut children = graph.children(parent).to_vec();
                        children[position] = term;
                        term = graph.with_children(parent, &children);
                    }
                }
            };
            budget.spend(1, graph.bytes() + self.bytes() + size_of_val(&*stack))?;
        }
        Ok(None)
    }
}
