//! Which vertex of one picture becomes which of the next, and how they get there.
//!
//! A step remakes every node above and inside its redex, so equal terms alone would match too few.
//! The two diagrams are walked together, and at a β-redex the walk goes on in the function's body.

use egui::{Pos2, Vec2};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Diagram, Edge, Identity, Kind, Picture, Role};

/// How a new diagram stands to the one shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    Forward,
    Backward,
    /// A jump, or the same term drawn another way.
    Sideways,
}

/// The way from one picture to the next.
#[derive(Clone, Debug, Default)]
pub(crate) struct Motion {
    pub before: Picture,
    /// For each new vertex, the old one that it was.
    pub counterparts: Vec<Option<usize>>,
    /// For each new vertex, where it sets out from.
    pub starts: Vec<Pos2>,
    /// For each old vertex, where it ends, and whether it lives on there.
    pub ends: Vec<(Pos2, bool)>,
    /// The old edges that live on, by their ends.
    pub kept_edges: FxHashSet<(usize, usize)>,
    /// For each new edge, whether it was there before.
    pub is_edge_old: Vec<bool>,
}

impl Motion {
    /// Lays `diagram` out for this `room`, and plans the way to it from `before`.
    pub(crate) fn plan(
        before: Picture,
        diagram: Diagram,
        direction: Direction,
        room: Vec2,
    ) -> (Picture, Self) {
        let (old, new) = (&before.diagram, &diagram);
        let counterparts = match direction {
            Direction::Backward => inverted(&follow(new, old, true), new.vertices.len()),
            _ => follow(old, new, direction == Direction::Forward),
        };
        let mut destinies = inverted(&counterparts, old.vertices.len());
        let lives_on: Vec<_> = destinies.iter().map(Option::is_some).collect();
        let by_identity = first_of_each(new);
        for (destiny, vertex) in destinies.iter_mut().zip(&old.vertices) {
            *destiny = destiny.or_else(|| by_identity.get(&vertex.identity).copied());
        }

        let old_edges: FxHashSet<_> = old.edges.iter().map(|edge| (edge.from, edge.to)).collect();
        let former = |edge: &Edge| {
            counterparts[edge.from]
                .zip(counterparts[edge.to])
                .filter(|ends| old_edges.contains(ends))
        };
        let kept_edges = new.edges.iter().filter_map(former).collect();
        let is_edge_old = new
            .edges
            .iter()
            .map(|edge| former(edge).is_some())
            .collect();

        let picture = Picture::after(diagram, &before, &counterparts, room);
        let starts = far_ends(&picture, &before, &counterparts);
        let ends = far_ends(&before, &picture, &destinies)
            .into_iter()
            .zip(lives_on)
            .collect();
        (
            picture,
            Self {
                before,
                counterparts,
                starts,
                ends,
                kept_edges,
                is_edge_old,
            },
        )
    }
}

/// Where each vertex of `own` is in `other`. One with no partner moves along with its parent.
fn far_ends(own: &Picture, other: &Picture, partners: &[Option<usize>]) -> Vec<Pos2> {
    let centres = &own.layout.centres;
    let mut places: Vec<_> = partners
        .iter()
        .map(|partner| partner.map(|it| other.layout.centres[it]))
        .collect();
    for edge in &own.diagram.edges {
        let carried =
            places[edge.from].map(|parent| parent + (centres[edge.to] - centres[edge.from]));
        places[edge.to] = places[edge.to].or(carried);
    }
    places
        .into_iter()
        .zip(centres)
        .map(|(place, &centre)| place.unwrap_or(centre))
        .collect()
}

fn inverted(partners: &[Option<usize>], count: usize) -> Vec<Option<usize>> {
    let mut inverse = vec![None; count];
    for (index, partner) in partners.iter().enumerate().rev() {
        if let Some(partner) = partner {
            inverse[*partner] = Some(index);
        }
    }
    inverse
}

fn first_of_each(diagram: &Diagram) -> FxHashMap<Identity, usize> {
    let vertices = diagram.vertices.iter().enumerate().rev();
    vertices
        .map(|(index, vertex)| (vertex.identity, index))
        .collect()
}

/// For each vertex of `later`, the vertex of `earlier` that it comes from.
fn follow(earlier: &Diagram, later: &Diagram, has_fired: bool) -> Vec<Option<usize>> {
    let by_identity = first_of_each(earlier);
    let mut arguments = FxHashMap::default();
    let mut settle = |vertex: usize, mut guess: Option<usize>| {
        let wanted = &later.vertices[vertex];
        let same = by_identity.get(&wanted.identity).copied();
        let Some(spot) = wanted.spot() else {
            return same;
        };
        let is_same = |old: usize| {
            earlier.vertices[old]
                .spot()
                .is_some_and(|old| old.term == spot.term)
        };
        // Bounded, as a variable leads to its argument, which may hold that variable again.
        for _ in 0..earlier.vertices.len().min(32) {
            let Some(old) = guess.filter(|&old| has_fired && !is_same(old)) else {
                break;
            };
            if let Some((function, body, argument)) = beta_parts(earlier, old) {
                arguments.insert(function, argument);
                guess = Some(body);
            } else if let Some(&argument) = earlier.vertices[old]
                .binders
                .iter()
                .find_map(|binder| arguments.get(binder))
            {
                guess = Some(argument);
            } else {
                break;
            }
        }
        let is_alike = |&old: &usize| earlier.vertices[old].kind == wanted.kind;
        match guess {
            Some(old) if is_same(old) => guess,
            _ if has_fired => guess.filter(is_alike).or(same),
            _ => same.or(guess.filter(is_alike)),
        }
    };

    let mut origins = vec![None; later.vertices.len()];
    if earlier.vertices.is_empty() || origins.is_empty() {
        return origins;
    }
    origins[0] = settle(0, Some(0));
    for vertex in 0..origins.len() {
        let old_edges = origins[vertex].map_or(&[][..], |old| earlier.edges_from(old));
        for (position, edge) in later.edges_from(vertex).iter().enumerate() {
            if origins[edge.to].is_none() {
                origins[edge.to] = settle(edge.to, old_edges.get(position).map(|old| old.to));
            }
        }
    }
    origins
}

/// The function, its body and the argument, if `vertex` is a β-redex that fires.
fn beta_parts(diagram: &Diagram, vertex: usize) -> Option<(usize, usize, usize)> {
    let [function, argument, ..] = diagram.edges_from(vertex) else {
        return None;
    };
    let is_beta = function.is_active
        && argument.role == Role::Argument
        && diagram.vertices[function.to].kind == Kind::Lambda;
    let body = diagram
        .edges_from(function.to)
        .first()
        .filter(|_| is_beta)?;
    Some((function.to, body.to, argument.to))
}
