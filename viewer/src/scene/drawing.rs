//! One frame of a picture, at rest or on the way from the picture before.

use egui::emath::easing;
use egui::{Pos2, Rect, Vec2, vec2};

use super::Figure;
use crate::diagram::{Motion, Picture};
use crate::layout::PITCH;
use crate::theme::Palette;

pub(crate) struct Drawing<'a> {
    pub picture: &'a Picture,
    /// The motion under way, and how far along it is, from 0 to 1.
    pub motion: Option<(&'a Motion, f32)>,
    pub palette: &'a Palette,
    /// Nothing outside this is drawn.
    pub visible: Rect,
    /// Labels are left out when they would be too small to read.
    pub has_labels: bool,
    pub selected: &'a [usize],
    pub hovered: &'a [usize],
    pub offset: Vec2,
}

impl<'a> Drawing<'a> {
    pub(crate) fn still(picture: &'a Picture, palette: &'a Palette) -> Self {
        Self {
            picture,
            motion: None,
            palette,
            visible: Rect::EVERYTHING,
            has_labels: true,
            selected: &[],
            hovered: &[],
            offset: Vec2::ZERO,
        }
    }

    /// Back to front.
    pub(crate) fn figures(&self) -> Vec<Figure> {
        let mut out = Vec::with_capacity(3 * self.picture.diagram.vertices.len());
        let mut centres = positions(self.picture, self.motion);
        centres.iter_mut().for_each(|centre| *centre += self.offset);
        let (motion, progress) = self.motion.unzip();
        let arriving = progress.map_or(1.0, |progress| progress * progress);
        let opacity = |is_new: bool| if is_new { arriving } else { 1.0 };

        // Grounds and glows are opaque, so they go under even what is fading.
        self.frames(&mut out, &centres, arriving);
        self.halos(&mut out, &centres, arriving);
        if let Some((motion, progress)) = self.motion {
            self.leavers(&mut out, motion, progress);
        }
        for index in 0..self.picture.diagram.edges.len() {
            let is_new = motion.is_some_and(|motion| !motion.is_edge_old[index]);
            self.edge(&mut out, self.picture, index, &centres, opacity(is_new));
        }
        self.bindings(&mut out, &centres);
        self.users(&mut out, &centres);
        for (index, vertex) in self.picture.diagram.vertices.iter().enumerate() {
            if self.shows(centres[index]) {
                let is_new = motion.is_some_and(|motion| motion.counterparts[index].is_none());
                self.vertex(&mut out, vertex, centres[index], opacity(is_new));
            }
        }
        self.frame_notes(&mut out, &centres, arriving);
        self.pointers(&mut out, &centres);
        out
    }

    /// What does not live on, fading as it goes.
    fn leavers(&self, out: &mut Vec<Figure>, motion: &Motion, progress: f32) {
        let (before, eased) = (&motion.before, easing::cubic_in_out(progress));
        let opacity = (1.0 - progress) * (1.0 - progress);
        let ways = before.layout.centres.iter().zip(&motion.ends);
        let centres: Vec<_> = ways
            .map(|(from, &(to, _))| from.lerp(to, eased) + self.offset)
            .collect();
        for (index, edge) in before.diagram.edges.iter().enumerate() {
            if !motion.kept_edges.contains(&(edge.from, edge.to)) {
                self.edge(out, before, index, &centres, opacity);
            }
        }
        for (index, vertex) in before.diagram.vertices.iter().enumerate() {
            if !motion.ends[index].1 && self.shows(centres[index]) {
                self.vertex(out, vertex, centres[index], opacity);
            }
        }
    }

    pub(super) fn shows(&self, centre: Pos2) -> bool {
        self.visible
            .expand2(vec2(3.0 * PITCH, PITCH))
            .contains(centre)
    }
}

/// Where each vertex is at this point of the motion.
pub(crate) fn positions(picture: &Picture, motion: Option<(&Motion, f32)>) -> Vec<Pos2> {
    let centres = &picture.layout.centres;
    let Some((motion, progress)) = motion else {
        return centres.clone();
    };
    let eased = easing::cubic_in_out(progress);
    motion
        .starts
        .iter()
        .zip(centres)
        .map(|(start, &end)| start.lerp(end, eased))
        .collect()
}
