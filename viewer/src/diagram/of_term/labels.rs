//! The labels of a term's vertices, with a name for each variable.

use lamgraph_reducer::{Graph, Node, Operator, Term};
use rustc_hash::FxHashSet;

use super::{Builder, TermSubject};
use crate::diagram::Vertex;
use crate::diagram::names::Scope;

/// A shared open node can stand under different binders. This many sets of them are kept.
const MAX_SCOPES: usize = 4;

impl Builder<'_> {
    /// Hands the binders down, parents first, and names each vertex.
    pub(super) fn label(&mut self) {
        let TermSubject { graph, excerpt, .. } = *self.subject;
        let mut order: Vec<_> = (self.sources.iter().enumerate())
            .filter_map(|(vertex, source)| Some((source.copy?, vertex)))
            .collect();
        order.sort_unstable_by_key(|&(copy, vertex)| (std::cmp::Reverse(copy), vertex));
        let globals: FxHashSet<_> = order
            .iter()
            .filter_map(|&(copy, _)| global_name(graph, excerpt.original(copy)))
            .collect();

        let mut around = vec![Vec::new(); self.sources.len()];
        let outside = excerpt
            .context
            .iter()
            .fold(Scope::default(), |outer, name| {
                self.diagram.scopes.bind(outer, name.as_str().into(), None)
            });
        around[order[0].1].push(outside);
        for (copy, vertex) in order {
            let mut scopes = std::mem::take(&mut around[vertex]);
            let (term, outer) = (excerpt.original(copy), scopes[0]);
            let is_folded = excerpt.is_folded(copy);
            let mut binders = Vec::new();
            let label = match (graph.node(term), graph.hint(term)) {
                (Node::Var(index), _) => self.variable(index, &scopes, &mut binders),
                (node, Some(hint)) => {
                    let name = match is_folded {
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
            *known = Vertex {
                is_folded,
                binders,
                scope: outer,
                ..Vertex::new(known.identity, known.kind, &label)
            };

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
