//! A number for each of some nodes.

use crate::Term;

const PAGE: usize = 256;

/// Nodes that are used together were mostly made together, so pages indexed by node stay in cache
/// where a hash table would not, and a job that touches few nodes of a large graph pays for few.
#[derive(Default)]
pub(crate) struct NodeTable {
    pages: Vec<Option<Box<[u32; PAGE]>>>,
    pages_in_use: usize,
}

impl NodeTable {
    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&*self.pages) + self.pages_in_use * size_of::<[u32; PAGE]>()
    }

    /// The number for `term`, which starts as 0.
    #[inline]
    pub(crate) fn entry(&mut self, term: Term) -> &mut u32 {
        let page = term.index() / PAGE;
        if page >= self.pages.len() {
            self.pages.resize(page + 1, None);
        }
        let page = self.pages[page].get_or_insert_with(|| {
            self.pages_in_use += 1;
            Box::new([0; PAGE])
        });
        &mut page[term.index() % PAGE]
    }
}
