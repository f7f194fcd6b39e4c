//! The labels of a term's vertices, with a name for each variable.

use lamgraph_reducer::{Graph, Node, Operator, Term};
use rustc_hash::FxHashSet;

use super::{Builder, TermSubject};
use crate::diagram::names::Scope;
use crate::diagram::vertex::shortened;
use crate::term::Part;

/// A shared open node can stand under different binders. This many sets of them are kept.
const MAX_SCOPES: usize = 4;

impl Builder<'_> {
    /// Hands the binders down, parents first, and names each vertex.
    pub(super) fn label(&mut self) {
        let TermSubject { graph, excerpt, .. } = *self.subject;
        let order = self.parents_first();
        let globals: FxHashSet<_> = order
            .iter()
            .filter_map(|&(part, _)| global_name(graph, excerpt.parts[part].shown))
            .collect();

        let mut around = vec![Vec::new(); self.sources.len()];
        let outside = excerpt
            .context
            .iter()
            .fold(Scope::default(), |outer, name| {
                self.diagram.scopes.bind(outer, name.as_str().into(), None)
            });
        around[order[0].1].push(outside);
        for (part, vertex) in order {
            let mut scopes = std::mem::take(&mut around[vertex]);
            let Part {
                shown: term,
                copy,
                is_cut,
                ..
            } = excerpt.parts[part];
            let outer = scopes[0];
            let mut binders = Vec::new();
            let label = match (graph.node(term), graph.hint(term)) {
                (Node::Var(index), _) => self.variable(index, &scopes, &mut binders),
                (node, Some(hint)) => {
                    let name = match is_cut {
                        true => graph.text(hint).into(),
                        false => {
                            self.diagram
                                .scopes
                                .choose(&excerpt.graph, copy, &scopes, &globals)
                        }
                    };
                    for scope in &mut scopes {
                        *scope = self.diagram.scopes.bind(*scope, name.clone(), Some(vertex));
                    }
                    if matches!(node, Node::Lam(_)) {
                        format!("λ{name}")
                    } else {
                        format!("{name}.")
                    }
                }
                (Node::Form(operator, _), _) => operator_label(graph.operator(operator)),
                _ => global_name(graph, term).unwrap_or("@").to_owned(),
            };
            let known = &mut self.diagram.vertices[vertex];
            (known.label, known.binders, known.scope) = (shortened(label), binders, outer);

            for edge in self.diagram.edges_from(vertex) {
                let child = self.diagram.vertices[edge.to].spot();
                let reach = child.map_or(0, |spot| graph.loose_bound(spot.term)) as usize;
                for &scope in &scopes {
                    let known = &mut around[edge.to];
                    let agrees = |&other: &Scope| self.diagram.scopes.agree(scope, other, reach);
                    if known.len() < MAX_SCOPES && !known.iter().any(agrees) {
                        known.push(scope);
                    }
                }
            }
        }
    }

    /// Each vertex with its part.
    fn parents_first(&self) -> Vec<(usize, usize)> {
        let mut waiting = vec![0; self.sources.len()];
        self.diagram
            .edges
            .iter()
            .for_each(|edge| waiting[edge.to] += 1);
        let (mut order, mut ready) = (Vec::with_capacity(waiting.len()), vec![0]);
        while let Some(vertex) = ready.pop() {
            order.extend(self.sources[vertex].part.map(|part| (part, vertex)));
            for edge in self.diagram.edges_from(vertex) {
                waiting[edge.to] -= 1;
                ready.extend((waiting[edge.to] == 0).then_some(edge.to));
            }
        }
        order
    }

    /// The names that an index has in `scopes`, as `s` or `s/f`.
    fn variable(&self, index: u32, scopes: &[Scope], binders: &mut Vec<usize>) -> String {
        let mut names: Vec<&str> = Vec::new();
        for binding in scopes
            .iter()
            .filter_map(|&scope| self.diagram.scopes.chain(scope).nth(index as usize))
        {
            binders.extend(binding.vertex);
            if !names.contains(&&*binding.name) {
                names.push(&binding.name);
            }
        }
        if names.is_empty() {
            format!("#{index}")
        } else {
            names.join("/")
        }
    }
}

fn global_name(graph: &Graph, term: Term) -> Option<&str> {
    match graph.node(term) {
        Node::Free(name) => Some(graph.text(name)),
        Node::Def(definition) => Some(graph.definition_name(definition)),
        _ => None,
    }
}

fn operator_label(operator: &Operator) -> String {
    match operator {
        Operator::Case { arms, .. } => {
            let names: Vec<_> = arms.iter().map(|arm| arm.name.as_str()).collect();
            format!("{} {}", operator.name(), names.join("|"))
        }
        Operator::ErasedApp => "@[]".to_owned(),
        _ => operator.name().to_owned(),
    }
}
