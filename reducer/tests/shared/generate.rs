//! Seeded random terms that repeat their parts, so that there is something to share.

use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};

use crate::tree::Head::{self, *};
use crate::tree::{Tree, app};

pub struct Generator {
    rng: TestRng,
    pub has_forms: bool,
    /// Earlier parts, each with the number of binders that it needs around it.
    parts: Vec<(Tree, u32)>,
}

pub fn lam(body: Tree) -> Tree {
    Tree(Lam, vec![body])
}

pub fn var(index: u32) -> Tree {
    Tree(Var(index), vec![])
}

impl Generator {
    pub fn new(seed: u64) -> Self {
        let rng = TestRng::from_seed(RngAlgorithm::ChaCha, &seed.to_le_bytes().repeat(4));
        Self {
            rng,
            has_forms: false,
            parts: Vec::new(),
        }
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.rng.random_range(0..bound)
    }

    /// A closed term. One in four has a run of binders too long for flat closures.
    pub fn closed(&mut self, size: usize) -> Tree {
        if self.below(4) > 0 {
            return self.term(size, 0);
        }
        let binders = 20 + self.below(20);
        let mut term = (0..binders).fold(self.term(size, binders as u32), |body, _| lam(body));
        for _ in 0..self.below(binders + 2) {
            term = app(term, self.term(2, 0));
        }
        term
    }

    pub fn term(&mut self, size: usize, depth: u32) -> Tree {
        if size > 2 && !self.parts.is_empty() && self.below(6) == 0 {
            let at = self.below(self.parts.len());
            if self.parts[at].1 <= depth && self.parts[at].0.size() <= 3 * size {
                return self.parts[at].0.clone();
            }
        }
        let term = self.fresh(size, depth);
        if size > 2 {
            self.parts.push((term.clone(), depth));
        }
        term
    }

    fn fresh(&mut self, size: usize, depth: u32) -> Tree {
        if size <= 1 {
            return match self.below(12) {
                0..=2 if self.has_forms => Tree(Zero, vec![]),
                3 if self.has_forms && self.below(4) == 0 => Tree(Abort, vec![]),
                4 => Tree(Free, vec![]),
                _ if depth == 0 => lam(var(0)),
                5..=7 => var(self.below(depth as usize) as u32),
                _ => var(self.below(depth.min(3) as usize) as u32),
            };
        }
        if self.has_forms && self.below(3) == 0 {
            let forms = [
                (Case, 3),
                (Mu, 3),
                (Recursor, 3),
                (Rec, 1),
                (ErasedLam, 1),
                (ErasedApp, 1),
                (Pi, 2),
            ];
            return match forms.get(self.below(forms.len() + 3)) {
                Some(&(head, arity)) => self.node(head, arity, size, depth),
                None => app(Tree(Succ, vec![]), self.term(size - 1, depth)),
            };
        }
        let split = 1 + self.below(size - 1);
        match self.below(8) {
            0..=2 => self.node(Lam, 1, size, depth),
            3..=4 => app(
                lam(self.term(split, depth + 1)),
                self.term(size - split, depth),
            ),
            _ => app(self.term(split, depth), self.term(size - split, depth)),
        }
    }

    fn node(&mut self, head: Head, arity: usize, size: usize, depth: u32) -> Tree {
        let part = |at| self.term((size - 1) / arity, depth + head.binders(at));
        Tree(head, (0..arity).map(part).collect())
    }

    /// `tree` with one part replaced: by another, by a redex for it, or by its η-expansion.
    pub fn mutate(&mut self, tree: &Tree, depth: u32) -> Tree {
        if !tree.1.is_empty() && self.below(6) > 0 {
            let (at, mut changed) = (self.below(tree.1.len()), tree.clone());
            changed.1[at] = self.mutate(&tree.1[at], depth + tree.0.binders(at));
            return changed;
        }
        let lifted = tree.map_variables(0, &|index, _| var(index + 1));
        match self.below(4) {
            0 => app(lam(lifted), self.term(4, depth)),
            1 if !self.has_forms => lam(app(lifted, var(0))),
            _ => self.term(3, depth),
        }
    }
}
