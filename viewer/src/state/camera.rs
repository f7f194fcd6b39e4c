//! Which part of a picture is in view.

use egui::emath::{RectTransform, easing};
use egui::{Pos2, Rect, Vec2, lerp, pos2, vec2};

use crate::diagram::Picture;

/// What one press of a key or a button zooms by.
pub(crate) const ZOOM_STEP: f32 = 1.3;
const MARGIN: Vec2 = vec2(18.0, 14.0);
/// A small picture is enlarged no further than this.
const MAX_FITTED: f32 = 1.5;
/// Following gives up showing everything once that would take a zoom under this…
const LEAST_FITTED: f32 = 0.38;
/// …and looks at the redex with this zoom instead.
const READABLE: f32 = 0.75;
const MAX_STRETCHED: f32 = 0.3;
const MAX_ZOOM: f32 = 5.0;
const MIN_ZOOM: f32 = 0.002;

/// How the view responds to a new picture.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Framing {
    /// Everything while it is legible, and otherwise the redex. It moves only when it must.
    #[default]
    Follow,
    /// Everything, however small.
    Whole,
    /// It stays where the user put it.
    Free,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Pose {
    centre: Pos2,
    zoom: f32,
}

#[derive(Clone, Debug)]
pub(crate) struct Camera {
    pub framing: Framing,
    /// On screen.
    viewport: Rect,
    least_downwards: f32,
    from: Pose,
    to: Pose,
    progress: f32,
    seconds: f32,
}

impl Default for Camera {
    fn default() -> Self {
        let pose = Pose {
            centre: Pos2::ZERO,
            zoom: 1.0,
        };
        Self {
            framing: Framing::Follow,
            viewport: Rect::ZERO,
            least_downwards: 0.0,
            from: pose,
            to: pose,
            progress: 1.0,
            seconds: 0.0,
        }
    }
}

impl Camera {
    fn pose(&self) -> Pose {
        let eased = easing::cubic_in_out(self.progress);
        Pose {
            centre: self.from.centre.lerp(self.to.centre, eased),
            zoom: 1.0 / lerp(1.0 / self.from.zoom..=1.0 / self.to.zoom, eased),
        }
    }

    /// Across and down. Once labels are too small to read, a wide picture keeps its height rather
    /// than shrink to a line.
    fn scale(&self, zoom: f32) -> Vec2 {
        vec2(zoom, zoom.max(self.least_downwards))
    }

    /// From the picture to the screen.
    pub(crate) fn transform(&self) -> RectTransform {
        let Pose { centre, zoom } = self.pose();
        let unit = |centre, size| Rect::from_center_size(centre, size);
        RectTransform::from_to(
            unit(centre, Vec2::splat(1024.0)),
            unit(self.viewport.center(), 1024.0 * self.scale(zoom)),
        )
    }

    /// The part of the picture that is in view.
    pub(crate) fn visible(&self) -> Rect {
        self.transform().inverse().transform_rect(self.viewport)
    }

    pub(crate) fn is_moving(&self) -> bool {
        self.progress < 1.0
    }

    pub(crate) fn advance(&mut self, seconds: f32) {
        if self.is_moving() {
            self.progress = (self.progress + seconds / self.seconds).min(1.0);
        }
    }

    /// The size that a picture has to fit in; with no window, that of a usual one.
    pub(super) fn room(&self) -> Vec2 {
        match self.viewport == Rect::ZERO {
            true => vec2(1000.0, 700.0),
            false => (self.viewport.size() - 2.0 * MARGIN).max(Vec2::splat(40.0)),
        }
    }

    /// Returns whether the size changed.
    pub(crate) fn set_viewport(&mut self, viewport: Rect) -> bool {
        let old = std::mem::replace(&mut self.viewport, viewport);
        (old.size() - viewport.size()).length() > 0.5
    }

    /// Moves the picture by a distance on screen.
    pub(crate) fn pan(&mut self, by: Vec2) {
        let Pose { centre, zoom } = self.pose();
        self.place(
            Pose {
                centre: centre - by / self.scale(zoom),
                zoom,
            },
            0.0,
        );
    }

    /// Zooms about a point on screen, or about the middle.
    pub(crate) fn zoom(&mut self, factor: f32, about: Option<Pos2>) {
        let about = about.unwrap_or(self.viewport.center());
        let fixed = self.transform().inverse() * about;
        let zoom = (self.pose().zoom * factor).clamp(MIN_ZOOM, MAX_ZOOM);
        self.place(
            Pose {
                centre: fixed - (about - self.viewport.center()) / self.scale(zoom),
                zoom,
            },
            0.0,
        );
    }

    pub(crate) fn look_at(&mut self, centre: Pos2, seconds: f32) {
        self.place(
            Pose {
                centre,
                zoom: self.to.zoom,
            },
            seconds,
        );
    }

    fn place(&mut self, pose: Pose, seconds: f32) {
        self.framing = Framing::Free;
        self.travel(pose, seconds);
    }

    fn travel(&mut self, to: Pose, seconds: f32) {
        self.from = self.pose();
        (self.to, self.seconds) = (to, seconds);
        self.progress = if seconds > 0.0 { 0.0 } else { 1.0 };
    }

    /// Brings a picture into view as the framing asks. If `may_stay`, a view that is good enough is kept.
    pub(crate) fn frame(&mut self, picture: &Picture, may_stay: bool, seconds: f32) {
        let (bounds, focus) = (picture.bounds, picture.focus());
        let room = self.room();
        let fitted = (room / bounds.size().max(Vec2::splat(1.0)))
            .min_elem()
            .clamp(MIN_ZOOM, MAX_FITTED);
        self.least_downwards = (room.y / bounds.height().max(1.0)).min(MAX_STRETCHED);
        let seen = Rect::from_center_size(self.to.centre, room / self.to.zoom);
        let pose = match self.framing {
            Framing::Free => return,
            Framing::Follow if fitted < LEAST_FITTED => {
                // Near the edge of the view is near enough only where the picture ends too.
                let wanted = Rect::from_center_size(focus, 0.25 * seen.size()).intersect(bounds);
                let is_in_view = self.to.zoom == READABLE && seen.expand(1.0).contains_rect(wanted);
                if may_stay && is_in_view {
                    return;
                }
                let size = room / READABLE;
                let rows = Rect::from_center_size(held_within(focus, bounds, size), size).y_range();
                let across = Rect::from_x_y_ranges(picture.extent_in(rows), bounds.y_range());
                Pose {
                    centre: held_within(focus, across, size),
                    zoom: READABLE,
                }
            }
            Framing::Follow
                if may_stay
                    && self.to.zoom > 0.72 * fitted
                    && seen.expand(8.0).contains_rect(bounds) =>
            {
                return;
            }
            _ => {
                // Terms grow downwards, so a short one sits a little above the middle.
                let slack = room.y / self.scale(fitted).y - bounds.height();
                Pose {
                    centre: bounds.center() + vec2(0.0, 0.2 * slack),
                    zoom: fitted,
                }
            }
        };
        if pose != self.to || seconds == 0.0 {
            self.travel(pose, seconds);
        }
    }
}

/// The point nearest to `centre` at which a view of `size` wastes no room outside `bounds`.
fn held_within(centre: Pos2, bounds: Rect, size: Vec2) -> Pos2 {
    let play = ((bounds.size() - size) / 2.0).max(Vec2::ZERO);
    let middle = bounds.center();
    pos2(
        centre.x.clamp(middle.x - play.x, middle.x + play.x),
        centre.y.clamp(middle.y - play.y, middle.y + play.y),
    )
}
