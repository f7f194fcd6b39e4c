//! Well-formed types. The paper asks only that they follow the grammar and that their variables be
//! in scope: the erased terms in them are not typed.

use lamgraph_reducer::{Node, Term};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Kernel;
use crate::core::Checked;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Sort {
    Term,
    Type,
    /// A type under this many binders of terms, of which there is at least one.
    Motive(u8),
    /// A type under the binder of a type: the step of `R`.
    Step,
}

/// The sorts of the variables bound on the way to a node. Each list is stored once, and is named
/// by its position from 1; 0 is the empty one.
#[derive(Default)]
struct Binders {
    lists: Vec<(Sort, usize)>,
    positions: FxHashMap<(Sort, usize), usize>,
}

impl Binders {
    fn with(&mut self, sort: Sort, outer: usize) -> usize {
        *self.positions.entry((sort, outer)).or_insert_with(|| {
            self.lists.push((sort, outer));
            self.lists.len()
        })
    }

    fn sort_of(&self, mut list: usize, index: u32) -> Option<Sort> {
        for _ in 0..index {
            list = self.lists[list.checked_sub(1)?].1;
        }
        Some(self.lists[list.checked_sub(1)?].0)
    }
}

impl Kernel<'_> {
    /// `ty` is a type under `binders` binders of terms.
    pub(super) fn require_type(&mut self, ty: Term, binders: u8) -> Checked<()> {
        self.require_sort(ty, under(binders))
    }

    pub(super) fn require_term(&mut self, term: Term) -> Checked<()> {
        self.require_sort(term, Sort::Term)
    }

    fn require_sort(&mut self, root: Term, sort: Sort) -> Checked<()> {
        let (mut binders, mut seen) = (Binders::default(), FxHashSet::default());
        let mut pending = vec![(root, sort, 0)];
        while let Some((node, sort, outer)) = pending.pop() {
            let outer = if self.session.graph.is_closed(node) {
                0
            } else {
                outer
            };
            if self.system.well_formed.contains(&(node, sort)) || !seen.insert((node, sort, outer))
            {
                continue;
            }
            self.session.tick(self.span)?;
            if sort == Sort::Term && self.numerals.contains(node) {
                continue;
            }
            let graph = &self.session.graph;
            let parts = match graph.node(node) {
                Node::Var(index) => {
                    (binders.sort_of(outer, index) == Some(sort)).then_some(&[][..])
                }
                _ => self.sorts_of_parts(node, sort),
            };
            let reason = "a type is malformed, or names what is not in scope";
            let parts = parts.ok_or_else(|| self.refusal(reason))?;
            let inner = match (graph.hint(node), sort) {
                (None, _) => outer,
                (Some(_), Sort::Step) => binders.with(Sort::Type, outer),
                (Some(_), _) => binders.with(Sort::Term, outer),
            };
            let children = graph.children(node);
            pending.extend(
                children
                    .iter()
                    .zip(parts)
                    .map(|(&it, &sort)| (it, sort, inner)),
            );
        }
        let graph = &self.session.graph;
        let is_constant = |node| graph.is_closed(node) && !graph.has_free_variables(node);
        let constants = seen.into_iter().filter(|it| is_constant(it.0));
        self.system
            .well_formed
            .extend(constants.map(|(node, sort, _)| (node, sort)));
        Ok(())
    }

    /// The grammar: the sort of each child of `node`, if that can be of `sort`.
    fn sorts_of_parts(&self, node: Term, sort: Sort) -> Option<&'static [Sort]> {
        use Sort::{Motive, Step, Term, Type};
        let (graph, words) = (&self.session.graph, self.words);
        let constants = [
            words.zero,
            words.succ,
            words.nil,
            words.cons,
            words.formers.join,
        ];
        Some(match (sort, graph.node(node)) {
            (Term, Node::Free(_) | Node::Def(_)) => self.var(node).ok().map(|_| &[][..])?,
            (Term, Node::Lam(_)) => &[Term],
            (Term, Node::App(..)) => &[Term; 2],
            (Term, _) if constants.contains(&node) => &[],
            (Term, Node::Form(it, _)) if [words.nat_recursor, words.vec_recursor].contains(&it) => {
                &[Term; 3]
            }
            (Term, Node::Form(it, _))
                if self.is_large && [words.erased_lam, words.erased_app].contains(&it) =>
            {
                &[Term]
            }
            (Type, _) if node == words.nat => &[],
            (Type, _) if words.as_vec(graph, node).is_some() => &[Type, Term],
            (Type, _) if words.formers.as_product(graph, node).is_some() => &[Type, Motive(1)],
            (Type, _) if words.formers.as_equation(graph, node).is_some() => &[Term; 2],
            (Type, Node::Form(it, _)) if self.is_large && it == words.type_recursor => {
                &[Term, Type, Step]
            }
            (Motive(2), Node::Bind(_)) => &[Motive(1)],
            (Motive(1) | Step, Node::Bind(_)) => &[Type],
            _ => return None,
        })
    }
}

fn under(binders: u8) -> Sort {
    match binders {
        0 => Sort::Type,
        _ => Sort::Motive(binders),
    }
}
