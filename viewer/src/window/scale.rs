//! The size of the controls: as the user likes it, but never so large that they overlap.

use egui::Vec2;

use super::LEAST_SIZE;

/// Nothing can be read at a smaller zoom.
const LEAST_ZOOM: f32 = 0.3;

pub(super) struct Scale {
    wanted: f32,
    /// What [`Scale::fit`] last gave. Any other zoom is the user's doing.
    given: f32,
}

impl Default for Scale {
    fn default() -> Self {
        Self {
            wanted: 1.0,
            given: 1.0,
        }
    }
}

impl Scale {
    /// The zoom to follow `zoom`, in a window that has this `room` at a zoom of 1.
    pub(super) fn fit(&mut self, zoom: f32, room: Vec2) -> f32 {
        let most = (room / Vec2::from(LEAST_SIZE.map(f32::from))).min_elem();
        // In tenths, as the keys go, so that resizing does not draw the fonts anew in every frame.
        let most = ((10.0 * most + 0.05).floor() / 10.0).max(LEAST_ZOOM);
        if zoom != self.given {
            self.wanted = zoom.min(most.max(1.0));
        }
        self.given = self.wanted.min(most);
        self.given
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_zoom_gives_way_to_a_small_window_and_comes_back_with_the_room() {
        let (large, small) = (Vec2::new(1280.0, 800.0), Vec2::new(400.0, 800.0));
        let mut scale = Scale::default();
        assert_eq!(scale.fit(1.0, Vec2::new(799.9, 520.0)), 1.0);
        assert_eq!(scale.fit(1.2, large), 1.2);
        assert_eq!(scale.fit(1.2, small), 0.5);
        assert_eq!(scale.fit(0.5, large), 1.2);
        assert_eq!(scale.fit(1.6, large), 1.5);
    }
}
