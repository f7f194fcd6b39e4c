//! A picture on show: its motion, its camera and what is pointed at.

use super::{Camera, Framing};
use crate::diagram::{Diagram, Direction, Identity, Motion, Picture};
use crate::scene::positions;

/// How long a change of view takes.
pub(crate) const GLIDE: f32 = 0.4;

/// How to get to the next picture.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Transition {
    pub direction: Direction,
    pub seconds: f32,
}

impl Transition {
    pub(crate) const CUT: Self = Self {
        direction: Direction::Sideways,
        seconds: 0.0,
    };
    pub(crate) const GLIDE: Self = Self {
        direction: Direction::Sideways,
        seconds: GLIDE,
    };
}

#[derive(Debug, Default)]
pub(crate) struct Stage {
    pub picture: Picture,
    pub camera: Camera,
    pub selected: Option<Identity>,
    pub hovered_in_picture: Option<Identity>,
    pub hovered_in_text: Option<Identity>,
    /// The last single click did more than select, so a second is no double click.
    pub has_acted: bool,
    motion: Option<Motion>,
    elapsed: f32,
    seconds: f32,
}

impl Stage {
    pub(super) fn present(&mut self, diagram: Diagram, transition: Transition) {
        // A motion that is cut short goes on from where it had got to.
        self.picture.layout.centres = positions(&self.picture, self.motion());
        let (before, room) = (std::mem::take(&mut self.picture), self.camera.room());
        let was_selected = self
            .selected
            .and_then(|identity| before.vertices_of(identity).next());
        let (picture, motion) = Motion::plan(before, diagram, transition.direction, room);
        self.picture = picture;

        let is_there = |identity: &Identity| self.picture.vertices_of(*identity).next().is_some();
        let successor =
            was_selected.and_then(|old| motion.counterparts.iter().position(|&it| it == Some(old)));
        self.selected = (self.selected.filter(is_there))
            .or(successor.map(|new| self.picture.diagram.vertices[new].identity));

        let is_first = motion.before.diagram.vertices.is_empty();
        (self.elapsed, self.seconds) = (0.0, if is_first { 0.0 } else { transition.seconds });
        self.motion = (self.seconds > 0.0).then_some(motion);
        self.camera.frame(&self.picture, !is_first, self.seconds);
    }

    /// The motion under way, and how far along it is.
    pub(crate) fn motion(&self) -> Option<(&Motion, f32)> {
        self.motion
            .as_ref()
            .map(|motion| (motion, self.elapsed / self.seconds))
    }

    pub(crate) fn is_moving(&self) -> bool {
        self.motion.is_some() || self.camera.is_moving()
    }

    pub(crate) fn advance(&mut self, seconds: f32) {
        self.camera.advance(seconds);
        self.elapsed += seconds;
        if self.elapsed >= self.seconds {
            self.motion = None;
        }
    }

    pub(crate) fn set_viewport(&mut self, viewport: egui::Rect) {
        if self.camera.set_viewport(viewport) {
            if self.picture.may_wrap() {
                self.present(self.picture.diagram.clone(), Transition::CUT);
            }
            self.camera.frame(&self.picture, false, 0.0);
        }
    }

    pub(crate) fn set_framing(&mut self, framing: Framing) {
        self.camera.framing = framing;
        self.camera.frame(&self.picture, false, GLIDE);
    }

    /// Selects `identity`, and brings it into view if it is outside.
    pub(crate) fn reveal(&mut self, identity: Identity) {
        self.selected = Some(identity);
        let centre = self
            .picture
            .vertices_of(identity)
            .next()
            .map(|vertex| self.picture.layout.centres[vertex]);
        if let Some(centre) = centre.filter(|&centre| !self.camera.visible().contains(centre)) {
            self.camera.look_at(centre, GLIDE);
        }
    }

    pub(crate) fn pointed_at(&self) -> Option<Identity> {
        self.hovered_in_picture.or(self.hovered_in_text)
    }
}
