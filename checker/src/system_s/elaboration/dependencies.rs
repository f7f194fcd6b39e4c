//! The order of a closure's definitions, and the limits on their recursion.

use rustc_hash::FxHashMap;

use super::closure::Member;
use super::{Elaborator, Sort};
use crate::core::{Checked, Diagnostic};

impl Elaborator<'_, '_> {
    /// The members, each after those that it needs. Only a type may need itself.
    pub(super) fn dependency_order(&self, members: &[Member<'_>]) -> Checked<Vec<usize>> {
        let graph = &self.kernel.session.graph;
        let positions: FxHashMap<_, _> = (0..)
            .zip(members)
            .map(|(at, it)| (it.variable, at))
            .collect();
        let needs = |at: usize| {
            let member = &members[at];
            let mut named = graph.free_variables(member.body);
            if member.sort == Sort::Type {
                named.extend(graph.free_variables(member.classifier));
                named.retain(|&variable| variable != member.variable);
            }
            named
                .iter()
                .map(|variable| positions[variable])
                .collect::<Vec<usize>>()
        };
        let mut order = Vec::new();
        let (mut is_met, mut is_placed) = (vec![false; members.len()], vec![false; members.len()]);
        for root in 0..members.len() {
            let mut path = Vec::new();
            if !std::mem::replace(&mut is_met[root], true) {
                path.push((root, needs(root)));
            }
            while let Some((at, remaining)) = path.last_mut() {
                match remaining.pop() {
                    None => {
                        is_placed[*at] = true;
                        order.push(*at);
                        path.pop();
                    }
                    Some(next) if is_placed[next] => {}
                    Some(next) if is_met[next] => {
                        let cycle = path.iter().map(|step| step.0).skip_while(|&at| at != next);
                        return Err(circular(&cycle.map(|at| &members[at]).collect::<Vec<_>>()));
                    }
                    Some(next) => {
                        is_met[next] = true;
                        path.push((next, needs(next)));
                    }
                }
            }
        }
        Ok(order)
    }
}

fn circular(cycle: &[&Member<'_>]) -> Diagnostic {
    let names: Vec<_> = cycle
        .iter()
        .chain(&cycle[..1])
        .map(|it| it.name.to_string())
        .collect();
    let (name, message) = match cycle.iter().find(|member| member.sort == Sort::Term) {
        Some(Member { name, .. }) => (name, format!("the term {name} is recursive")),
        None => (
            &cycle[0].name,
            format!(
                "the types {} and {} are mutually recursive",
                names[0], names[1]
            ),
        ),
    };
    Diagnostic::ill_typed(name.span, message)
        .note(names.join(" uses "))
        .note("only a type may be recursive, and only by naming itself")
}
