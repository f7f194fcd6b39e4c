//! A function whose normal form is known need not be called on bare variables: the result is the
//! body of that normal form, with those variables.
//!
//! Parigot n + 1 is `λs z. s n (n s z)`. Once `n` has been read, `n s z` is its body as it stands,
//! whatever `n` has captured and at whatever depth it was opened.

use rustc_hash::FxHashMap;

use super::reader::Reader;
use crate::shared::heap::{Shape, Value};
use crate::shared::machine::{Job, Taker};
use crate::{Graph, Node, Spelling, Stopped, Term};

/// Substitutes variables for variables. It remembers every node, as the bodies that it is given
/// are often parts of each other.
#[derive(Default)]
pub(super) struct Renamer {
    renamings: FxHashMap<Vec<Term>, u32>,
    /// By node, the binders above it, and the renaming.
    renamed: FxHashMap<(Spelling, u32, u32), Term>,
}

impl Renamer {
    pub(super) fn bytes(&self) -> usize {
        self.renamed.capacity() * size_of::<[Term; 3]>()
            + self.renamings.capacity() * size_of::<[Vec<Term>; 2]>()
    }

    /// `body`, taken out from under one binder for each of `variables`. No other index escapes it.
    fn rename(&mut self, graph: &mut Graph, body: Term, variables: &[Term]) -> Term {
        let next = self.renamings.len() as u32;
        let renaming = *self.renamings.entry(variables.to_vec()).or_insert(next);
        let known =
            |renamed: &FxHashMap<_, Term>, graph: &mut Graph, node: Term, binders: u32| match graph
                .node(node)
            {
                _ if graph.loose_bound(node) <= binders => Some(node),
                Node::Var(index) => {
                    let variable = variables[variables.len() - 1 - (index - binders) as usize];
                    Some(match graph.node(variable) {
                        Node::Var(index) => graph.var(index + binders),
                        _ => variable,
                    })
                }
                _ => renamed.get(&(node.spelling(), binders, renaming)).copied(),
            };
        let (mut pending, mut result) = (vec![(body, 0)], body);
        while let Some(&(node, binders)) = pending.last() {
            if let Some(renamed) = known(&self.renamed, graph, node, binders) {
                result = renamed;
                pending.pop();
                continue;
            }
            let (inner, waiting) = (binders + u32::from(graph.kind(node).binds()), pending.len());
            let mut children = graph.children(node).to_vec();
            for child in &mut children {
                match known(&self.renamed, graph, *child, inner) {
                    Some(renamed) => *child = renamed,
                    None => pending.push((*child, inner)),
                }
            }
            if pending.len() == waiting {
                self.renamed.insert(
                    (node.spelling(), binders, renaming),
                    graph.with_children(node, &children),
                );
            }
        }
        result
    }
}

impl Job<'_> {
    /// The normal form of `call`, which paused as a known call, if renaming gives it.
    pub(super) fn rename_known_call(
        &mut self,
        call: Value,
        depth: u32,
        reader: &mut Reader,
    ) -> Result<Option<Term>, Stopped> {
        let (mut function, mut variables) = (call, Vec::new());
        while self.machine.heap.shape(function) == Some(Shape::Application) {
            for position in 1..self.machine.heap.fields(function).len() {
                variables.extend(self.leaf(self.machine.heap.field(function, position), depth));
            }
            function = self.machine.heap.field(function, 0);
        }
        variables.reverse();
        let (normal, its_depth) = self
            .known_normal_form(function)
            .expect("that is why it paused");
        let (graph, mut body, mut binders) = (&mut *self.graph, normal, 0);
        while binders < variables.len()
            && let Node::Lam(inner) = graph.node(body)
        {
            (body, binders) = (inner, binders + 1);
        }
        let (bound, extra) = variables.split_at(binders);
        // `rec` and `abort` would go on computing with more arguments.
        if binders == 0 || !extra.is_empty() && graph.as_form(body).is_some() {
            return Ok(None);
        }
        let (nodes, innermost) = (graph.node_count(), (0..binders as u32).rev().map(Node::Var));
        let are_innermost = innermost.eq(bound.iter().map(|&variable| graph.node(variable)));
        // An open function must not mention the variables that it is given.
        let distance = depth as i32 - binders as i32 - its_depth as i32;
        if !graph.is_closed(normal) {
            if !are_innermost
                || distance < 0
                    && (0..distance.unsigned_abs().min(graph.loose_bound(normal)))
                        .any(|it| graph.loose(normal).may_contain(it))
            {
                return Ok(None);
            }
            let moved = reader.shifter.shift(graph, normal, distance);
            body = (0..binders).fold(moved, |at, _| graph.children(at)[0]);
        } else if !are_innermost {
            body = reader.renamer.rename(graph, body, bound);
        }
        let term = graph.apply(body, extra);
        // These are the β steps of the call itself. Only what would have followed them is saved.
        let block = (self.machine.function_of(function)).expect("it has a normal form");
        let cost = (self.machine.code.source(block)).cost_of_call(self.graph, binders);
        self.charge(cost)?;
        self.attribute(Taker::Block(block), cost);
        self.reused += 1;
        self.poll_if_grown(nodes, reader)?;
        Ok(Some(term))
    }
}
