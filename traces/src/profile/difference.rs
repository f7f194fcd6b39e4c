//! Finds where the two sides of a failed conversion part.

use lamgraph_reducer::strategy::{Stepper, Strategy, unfold_definitions};
use lamgraph_reducer::{Budget, Engine, Eta, Graph, Node, Stopped, Term, Unfold, Verdict};

use super::{Conversion, Profile, Work};

/// A side with no normal form is given up on after this much fuel, and reduced lazily instead.
const FUEL_FOR_A_SIDE: u64 = 5_000_000;

/// The first place at which two sides cannot be made the same.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Difference {
    /// The graph that holds these terms.
    pub graph: Graph,
    /// The two sides, reduced at least as far as that place.
    pub sides: [Term; 2],
    /// The positions of the [children](Graph::children) that lead there, the same in both sides.
    pub path: Vec<usize>,
    /// What stands there in each. These may be open.
    pub parts: [Term; 2],
}

impl Profile {
    /// Where the sides of `conversion`, which must be one of this profile's, differ; `None` if
    /// they do not. The sides of a `join` are reduced by value only, and compared as they then are.
    pub fn difference(
        &self,
        conversion: &Conversion,
        budget: &mut Budget,
    ) -> Result<Option<Difference>, Stopped> {
        // A file lists a name before its body, and such a name would not be inlined.
        let (graph, [left, right]) = self.graph.extract(conversion.sides);
        let mut search = Search {
            graph,
            engine: Engine::new(),
            work: conversion.work,
            budget,
        };
        let sides = [search.reduce(left)?, search.reduce(right)?];
        search.descend(sides)
    }
}

struct Search<'budget> {
    graph: Graph,
    engine: Engine,
    work: Work,
    budget: &'budget mut Budget,
}

impl Search<'_> {
    fn reduce(&mut self, side: Term) -> Result<Term, Stopped> {
        // A copy keeps the clock and the monitor; spending the rest leaves it just this fuel.
        let mut share = self.budget.clone();
        share.spend(share.remaining().saturating_sub(FUEL_FOR_A_SIDE), 0)?;
        let graph = &mut self.graph;
        if self.work == Work::Join {
            let inlined = unfold_definitions(graph, side);
            let mut stepper = Stepper::new(Strategy::Cbv, inlined);
            let ending = stepper.finish(graph, &mut share);
            return Ok(ending.map_or(inlined, |_| stepper.term(graph)));
        }
        Ok((self.engine.normalize(graph, side, &mut share)).unwrap_or(side))
    }

    fn descend(mut self, mut parts: [Term; 2]) -> Result<Option<Difference>, Stopped> {
        let mut above: Vec<([Term; 2], usize)> = Vec::new();
        // The function of an application with a rigid head needs no second look.
        let mut is_in_spine = false;
        loop {
            if !is_in_spine {
                parts = self.expose(parts)?;
            }
            self.budget.spend(0, self.graph.bytes())?;
            if parts[0] == parts[1] {
                return Ok(None);
            } else if !is_in_spine && !self.have_same_head(parts) {
                break;
            }
            let Some(position) = self.differing_child(parts)? else {
                return Ok(None);
            };
            is_in_spine = position == 0 && matches!(self.graph.node(parts[0]), Node::App(..));
            above.push((parts, position));
            parts = parts.map(|part| self.graph.children(part)[position]);
        }

        let mut sides = parts;
        for &(parents, position) in above.iter().rev() {
            for (side, parent) in sides.iter_mut().zip(parents) {
                let mut children = self.graph.children(parent).to_vec();
                children[position] = *side;
                *side = self.graph.with_children(parent, &children);
            }
        }
        Ok(Some(Difference {
            graph: self.graph,
            sides,
            path: above.iter().map(|&(_, position)| position).collect(),
            parts,
        }))
    }

    /// The weak head forms, both functions if η allows it and one is.
    fn expose(&mut self, mut parts: [Term; 2]) -> Result<[Term; 2], Stopped> {
        if self.work == Work::Join {
            return Ok(parts);
        }
        for part in &mut parts {
            *part = self.graph.weak_head(*part, Unfold::Always, self.budget)?;
        }
        let is_function = parts.map(|part| matches!(self.graph.node(part), Node::Lam(_)));
        if self.work == Work::ConvertEta && is_function[0] != is_function[1] {
            let other = usize::from(is_function[0]);
            let (lifted, variable) = (self.graph.lift(parts[other], 1), self.graph.var(0));
            let body = self.graph.app(lifted, variable);
            parts[other] = self.graph.with_children(parts[1 - other], &[body]);
        }
        Ok(parts)
    }

    fn have_same_head(&self, parts: [Term; 2]) -> bool {
        let [(left, left_arguments), (right, right_arguments)] =
            parts.map(|it| self.graph.spine(it));
        left_arguments.len() == right_arguments.len()
            && match (self.graph.node(left), self.graph.node(right)) {
                (Node::Lam(_), Node::Lam(_)) | (Node::Bind(_), Node::Bind(_)) => true,
                (Node::Form(left, _), Node::Form(right, _)) => {
                    (self.graph.operator(left)).converts_to(self.graph.operator(right))
                }
                _ => left == right,
            }
    }

    /// The first child that differs. The last candidate is not tested, as going into it tells.
    fn differing_child(&mut self, parts: [Term; 2]) -> Result<Option<usize>, Stopped> {
        let [left, right] = parts.map(|part| self.graph.children(part).to_vec());
        let candidates: Vec<_> = (0..left.len())
            .filter(|&at| left[at] != right[at])
            .collect();
        for (rank, &position) in candidates.iter().enumerate() {
            if rank + 1 == candidates.len() || self.differ([left[position], right[position]])? {
                return Ok(Some(position));
            }
        }
        Ok(None)
    }

    fn differ(&mut self, mut parts: [Term; 2]) -> Result<bool, Stopped> {
        let eta = match self.work {
            Work::Join => return Ok(true),
            Work::ConvertEta => Eta::On,
            _ => Eta::Off,
        };
        // The engine takes closed terms, so every binder becomes a function.
        while let [Node::Bind(left), Node::Bind(right)] = parts.map(|it| self.graph.node(it)) {
            parts = [left, right];
        }
        if (parts.iter()).any(|&part| matches!(self.graph.node(part), Node::Bind(_))) {
            return Ok(true);
        }
        let hint = self.graph.symbol("x");
        while parts.iter().any(|&part| !self.graph.is_closed(part)) {
            parts = parts.map(|part| self.graph.lam(hint, part));
        }
        let [left, right] = parts;
        match (self.engine).convert(&mut self.graph, left, right, eta, self.budget) {
            Verdict::Equal => Ok(false),
            Verdict::Different => Ok(true),
            Verdict::Undecided(stopped) => Err(stopped),
        }
    }
}
