//! Substitution. Each walk rebuilds a shared node once for each binder depth that it stands at.

use rustc_hash::FxHashMap;

use super::{Graph, Kind, Shifter, Spelling, Term};

/// Most of a checker's rewrites rebuild fewer nodes, and so never grow a table.
const USUAL_NODES: usize = 28;

/// Rebuilt nodes, by spelling, binder depth and the value put in.
type Rebuilt = FxHashMap<(Spelling, u32, Option<Spelling>), Term>;

/// The results of earlier substitutions.
#[derive(Default)]
pub(crate) struct SubstitutionMemo {
    rebuilt: Rebuilt,
    shifter: Shifter,
}

impl SubstitutionMemo {
    pub(crate) fn bytes(&self) -> usize {
        self.rebuilt.capacity() * size_of::<[Term; 3]>() + self.shifter.bytes()
    }
}

enum Task {
    Visit(Term, u32),
    /// With how many children it has.
    Rebuild(Term, u32, u32),
}

impl Graph {
    /// Rewrites `term` from the top down. `replace` gets a node and the number of binders above it
    /// in `term`, and gives what to put there, or `None` to go on into its children.
    pub fn rewrite(
        &mut self,
        term: Term,
        replace: impl FnMut(&mut Self, Term, u32) -> Option<Term>,
    ) -> Term {
        self.rewrite_remembering(term, &mut Rebuilt::default(), None, replace)
    }

    fn rewrite_remembering(
        &mut self,
        term: Term,
        memo: &mut Rebuilt,
        memo_tag: Option<Spelling>,
        mut replace: impl FnMut(&mut Self, Term, u32) -> Option<Term>,
    ) -> Term {
        let mut tasks = Vec::new();
        let mut results = Vec::new();
        let mut next = Task::Visit(term, 0);
        loop {
            let result = match next {
                Task::Visit(node, depth) => {
                    let known = replace(self, node, depth)
                        .or_else(|| memo.get(&(node.spelling(), depth, memo_tag)).copied());
                    if known.is_none() {
                        if tasks.capacity() == 0 {
                            tasks.reserve(USUAL_NODES);
                            results.reserve(USUAL_NODES);
                            memo.reserve(USUAL_NODES.saturating_sub(memo.len()));
                        }
                        let inner = depth + u32::from(self.kind(node).binds());
                        let children = self.children(node);
                        tasks.push(Task::Rebuild(node, depth, children.len() as u32));
                        tasks.extend(children.iter().rev().map(|&at| Task::Visit(at, inner)));
                    }
                    known
                }
                Task::Rebuild(node, depth, children) => {
                    let first = results.len() - children as usize;
                    let rebuilt = self.with_children(node, &results[first..]);
                    results.truncate(first);
                    memo.insert((node.spelling(), depth, memo_tag), rebuilt);
                    Some(rebuilt)
                }
            };
            match tasks.pop() {
                Some(task) => next = task,
                None => return result.expect("the last task rebuilds or replaces the root"),
            }
            results.extend(result);
        }
    }

    /// `body`, taken out from under one binder, with `value` for that binder's variable.
    pub fn instantiate(&mut self, body: Term, value: Term) -> Term {
        self.instantiate_many(body, &[value])
    }

    /// `body`, taken out from under one binder for each of `values`, the outermost first.
    pub fn instantiate_many(&mut self, body: Term, values: &[Term]) -> Term {
        self.substitute(body, values, &mut SubstitutionMemo::default(), None)
    }

    /// As [`Graph::instantiate`], for many bodies that overlap and get the same values.
    pub(crate) fn instantiate_remembering(
        &mut self,
        body: Term,
        value: Term,
        memo: &mut SubstitutionMemo,
    ) -> Term {
        self.substitute(body, &[value], memo, Some(value.spelling()))
    }

    fn substitute(
        &mut self,
        body: Term,
        values: &[Term],
        memo: &mut SubstitutionMemo,
        memo_tag: Option<Spelling>,
    ) -> Term {
        let count = values.len() as u32;
        let SubstitutionMemo { rebuilt, shifter } = memo;
        self.rewrite_remembering(body, rebuilt, memo_tag, |graph, node, depth| {
            if graph.loose_bound(node) <= depth {
                return Some(node);
            }
            if graph.kind(node) != Kind::Var {
                return None;
            }
            let index = graph.loose_bound(node) - 1;
            Some(match count.checked_sub(index - depth + 1) {
                Some(position) => {
                    shifter.shift(graph, values[position as usize], depth.cast_signed())
                }
                None => graph.var(index - count),
            })
        })
    }
}
