//! A number for each of some nodes.

use crate::Term;

const PAGE: usize = 256;

/// Nodes that are used together were mostly made together, so pages indexed by node stay in cache
/// where a hash table would not, and a job that touches few nodes of a large graph pays for few.
#[derive(Default)]
pub(crate) struct NodeTable {
    pages: Vec<Option<Box<[u32; PAGE]>>>,
    pages_in_use: usize,
    /// Whether each spelling of a node has a number of its own.
    is_by_spelling: bool,
}

impl NodeTable {
    pub(crate) fn new(is_by_spelling: bool) -> Self {
        Self {
            is_by_spelling,
            ..Self::default()
        }
    }

    /// The same for the terms that share a number. Nodes keep their order.
    #[inline]
    pub(crate) fn key(&self, term: Term) -> (Term, Option<u32>) {
        (term, term.respelling().filter(|_| self.is_by_spelling))
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&*self.pages) + self.pages_in_use * size_of::<[u32; PAGE]>()
    }

    /// The number for `term`, which starts as 0.
    #[inline]
    pub(crate) fn entry(&mut self, term: Term) -> &mut u32 {
        let (index, half) = match self.key(term) {
            (_, Some(respelling)) => (respelling as usize, 1),
            (node, None) => (node.index(), 0),
        };
        let page = index / PAGE * 2 + half;
        if page >= self.pages.len() {
            self.pages.resize(page + 1, None);
        }
        let page = self.pages[page].get_or_insert_with(|| {
            self.pages_in_use += 1;
            Box::new([0; PAGE])
        });
        &mut page[index % PAGE]
    }
}
