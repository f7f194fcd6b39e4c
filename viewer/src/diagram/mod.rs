//! Vertices and edges with their labels and marks, and a [`Picture`] that gives them places.

mod asides;
mod edge;
mod motion;
mod names;
mod of_net;
mod of_reducts;
mod of_term;
mod picture;
mod vertex;

pub(crate) use edge::{Edge, Port, Role, TURN};
pub(crate) use motion::{Direction, Motion};
pub(crate) use of_net::{BRANCH, NetSubject, delimiter};
pub(crate) use of_reducts::Route;
pub(crate) use of_term::{Sharing, TermSubject};
pub(crate) use picture::{FRAME_NOTE, Picture};
pub(crate) use vertex::{Badge, Identity, Kind, LABEL_SIZE, Vertex};

use crate::term::Trails;
use crate::theme::Palette;
use crate::wording::counted;

/// The vertices that stand for a run of equal units.
#[derive(Clone, Debug)]
pub(crate) struct Frame {
    pub members: Vec<usize>,
    pub times: usize,
    /// How many nodes of the graph each unit has.
    pub nodes: usize,
}

/// Vertex 0 is the root. Edges are sorted by where they start, and then from left to right.
#[derive(Clone, Debug, Default)]
pub(crate) struct Diagram {
    pub vertices: Vec<Vertex>,
    pub edges: Vec<Edge>,
    /// What is marked as a redex is in fact where the term differs from another.
    pub marks_difference: bool,
    pub is_net: bool,
    pub frames: Vec<Frame>,
    /// In a graph of reductions: who takes each route.
    pub routes: Vec<String>,
    pub trails: Trails,
    scopes: names::Scopes,
}

impl Diagram {
    /// `palette`, with a difference in the colour of an error.
    pub(crate) fn palette(&self, palette: &Palette) -> Palette {
        Palette {
            redex: if self.marks_difference {
                palette.error
            } else {
                palette.redex
            },
            ..*palette
        }
    }

    /// For a screen reader.
    pub(crate) fn in_words(&self) -> String {
        let count = |test: fn(&Vertex) -> bool| self.vertices.iter().filter(|it| test(it)).count();
        let (all, shared) = (
            counted(self.vertices.len() as u64, "node"),
            count(Vertex::is_shared),
        );
        format!("Picture of {all}, {shared} of them shared")
    }

    pub(crate) fn edges_from(&self, vertex: usize) -> &[Edge] {
        let start = self.edges.partition_point(|edge| edge.from < vertex);
        let count = self.edges[start..]
            .iter()
            .take_while(|edge| edge.from == vertex)
            .count();
        &self.edges[start..start + count]
    }

    /// For each vertex, whether it is one of `tops` or lies below one.
    pub(crate) fn below(&self, tops: impl Iterator<Item = usize>) -> Vec<bool> {
        let mut is_below = vec![false; self.vertices.len()];
        let mut pending: Vec<_> = tops.collect();
        while let Some(vertex) = pending.pop() {
            if !std::mem::replace(&mut is_below[vertex], true) {
                pending.extend(self.edges_from(vertex).iter().map(|edge| edge.to));
            }
        }
        is_below
    }

    /// The names bound around `vertex`, outermost first, as far out as `count` binders.
    pub(crate) fn names_around(&self, vertex: usize, count: usize) -> Vec<&str> {
        self.scopes.names(self.vertices[vertex].scope, count)
    }
}
