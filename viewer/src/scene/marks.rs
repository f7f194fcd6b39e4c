//! The glows and rings that mark vertices and edges.

use egui::{Color32, Pos2, Stroke};

use super::vertices::around;
use super::{Drawing, Figure, Paint, edges};
use crate::diagram::{Edge, Vertex};

const HALO: f32 = 6.0;
/// How much of the redex's colour marks one that could be chosen.
pub(crate) const AVAILABLE: f32 = 0.5;
/// How much of the accent lies behind an argument.
pub(crate) const ARGUMENT: f32 = 0.2;

impl Drawing<'_> {
    fn glow(
        &self,
        out: &mut Vec<Figure>,
        centres: &[Pos2],
        is_lit: impl Fn(usize, &Vertex) -> bool,
        is_edge_lit: impl Fn(&Edge) -> bool,
        colour: Color32,
    ) {
        let diagram = &self.picture.diagram;
        for (index, _) in diagram
            .edges
            .iter()
            .enumerate()
            .filter(|it| is_edge_lit(it.1))
        {
            let points = edges::route(self.picture, index, centres);
            out.push(Figure::Curve(points, Stroke::new(2.0 * HALO + 2.0, colour)));
        }
        for (index, vertex) in diagram.vertices.iter().enumerate() {
            if is_lit(index, vertex) && self.shows(centres[index]) {
                out.push(around(vertex, centres[index], HALO, Paint::solid(colour)));
            }
        }
    }

    /// The glow behind the argument, each redex, and all that is selected; a ring for each other redex.
    pub(super) fn halos(&self, out: &mut Vec<Figure>, centres: &[Pos2], opacity: f32) {
        let (diagram, palette) = (&self.picture.diagram, self.palette);
        let is_in_argument = |edge: &Edge| diagram.vertices[edge.from].is_argument;
        let colour = palette.tint(palette.accent, ARGUMENT * opacity);
        self.glow(
            out,
            centres,
            |_, vertex| vertex.is_argument,
            is_in_argument,
            colour,
        );
        if !self.selected.is_empty() {
            let is_term = !diagram.is_net && diagram.routes.is_empty();
            let is_lit = diagram.below(self.selected.iter().copied().filter(|_| is_term));
            let colour = palette.tint(palette.faint, 0.22);
            self.glow(
                out,
                centres,
                |index, _| is_lit[index],
                |edge| is_lit[edge.from],
                colour,
            );
        }
        let mut is_lit: Vec<_> = diagram.vertices.iter().map(Vertex::has_redex).collect();
        for edge in diagram.edges.iter().filter(|edge| edge.is_active) {
            is_lit[edge.to] = true;
        }
        let colour = palette.tint(palette.redex, 0.38 * opacity);
        self.glow(
            out,
            centres,
            |index, _| is_lit[index],
            |edge| edge.is_active,
            colour,
        );

        let ring = Paint::hollow(Stroke::new(
            1.6,
            palette.tint(palette.redex, AVAILABLE * opacity),
        ));
        for (vertex, &centre) in diagram
            .vertices
            .iter()
            .zip(centres)
            .filter(|_| self.has_labels)
        {
            if vertex.is_available() && !vertex.is_redex && self.shows(centre) {
                out.push(around(vertex, centre, 3.5, ring));
            }
        }
    }

    /// Lights the edges into a shared vertex that is pointed at, and the vertices that they come from.
    pub(super) fn users(&self, out: &mut Vec<Figure>, centres: &[Pos2]) {
        let (diagram, stroke) = (&self.picture.diagram, Stroke::new(4.0, self.palette.shared));
        for &shared in self
            .hovered
            .iter()
            .filter(|&&it| diagram.vertices[it].is_shared())
        {
            for (index, edge) in diagram
                .edges
                .iter()
                .enumerate()
                .filter(|it| it.1.to == shared)
            {
                let (user, glow) = (&diagram.vertices[edge.from], Paint::solid(stroke.color));
                out.push(Figure::Curve(
                    edges::route(self.picture, index, centres),
                    stroke,
                ));
                out.push(around(user, centres[edge.from], 4.0, glow));
            }
        }
    }

    /// Rings around what is selected or pointed at.
    pub(super) fn pointers(&self, out: &mut Vec<Figure>, centres: &[Pos2]) {
        for (vertices, width) in [(self.selected, 2.5), (self.hovered, 1.2)] {
            let ring = Paint::hollow(Stroke::new(width, self.palette.accent));
            for &index in vertices {
                let vertex = &self.picture.diagram.vertices[index];
                out.push(around(vertex, centres[index], 4.5, ring));
            }
        }
    }
}
