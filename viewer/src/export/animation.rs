//! A reduction as a run of frames of one size: the term above, its picture, and the caption below.

use egui::emath::easing;
use egui::{Pos2, Rect, Vec2, lerp, pos2, vec2};

use super::{Panel, Reel};
use crate::scene::{Align, Drawing, Figure, Paint, Scene};
use crate::term::{Row, wrap};
use crate::theme::{ADVANCE, Palette};
use crate::wording::cut_to;

const MARGIN: f32 = 18.0;
const TEXT_SIZE: f32 = 18.0;
const NOTE_SIZE: f32 = 14.0;
const LINE: f32 = 26.0;
const MAX_LINES: usize = 4;
const LEAST_ROOM: Vec2 = vec2(560.0, 120.0);
const MOST_ROOM: Vec2 = vec2(960.0, 640.0);
/// The frames between two steps.
const TWEENS: usize = 7;
/// In hundredths of a second: for one of those, for a step, and for the last step.
const DELAYS: [u16; 3] = [6, 130, 300];

/// What each panel takes of a frame.
#[derive(Clone, Copy)]
struct Cell {
    room: Vec2,
    lines: usize,
}

/// Each frame, and for how many hundredths of a second it shows.
pub(super) fn frames(reel: &Reel) -> impl Iterator<Item = (Scene, u16)> {
    let panels = || reel.moments.iter().flatten();
    let largest = panels()
        .map(|it| it.picture.bounds.size())
        .fold(Vec2::ZERO, Vec2::max);
    let abreast = vec2(reel.shown.len().min(2) as f32, 1.0);
    let room = (largest + vec2(0.0, MARGIN))
        .min(MOST_ROOM / abreast)
        .max(LEAST_ROOM);
    let lines = panels()
        .map(|it| lines(it, room.x).len())
        .max()
        .unwrap_or(1);
    let cell = Cell { room, lines };
    reel.moments
        .iter()
        .enumerate()
        .flat_map(move |(index, moment)| {
            let tweens = if moment.iter().any(|it| it.motion.is_some()) {
                TWEENS
            } else {
                0
            };
            (1..=tweens + 1).map(move |frame| {
                let progress = frame as f32 / (tweens + 1) as f32;
                let mut figures = Vec::new();
                for (column, panel) in moment.iter().enumerate() {
                    let corner = pos2(MARGIN + column as f32 * cell.size().x, MARGIN);
                    cell.draw(&mut figures, panel, corner, progress, &reel.palette);
                }
                let scene = Scene {
                    bounds: Rect::from_min_size(
                        Pos2::ZERO,
                        cell.size() * vec2(moment.len() as f32, 1.0),
                    ),
                    ground: reel.palette.canvas,
                    figures,
                };
                let is_last = index + 1 == reel.moments.len();
                (
                    scene,
                    DELAYS[if frame <= tweens {
                        0
                    } else {
                        1 + usize::from(is_last)
                    }],
                )
            })
        })
}

/// The first few rows of a term, each character with whether it is in a redex.
fn lines(panel: &Panel, width: f32) -> Vec<Vec<(char, bool)>> {
    let marked = panel
        .runs
        .iter()
        .flat_map(|(text, is_redex)| text.chars().map(|it| (it, *is_redex)));
    let marked: Vec<_> = marked.collect();
    let characters: Vec<_> = marked.iter().map(|it| it.0).collect();
    let rows = wrap(&characters, (width / (TEXT_SIZE * ADVANCE)) as usize);
    let line = |row: &Row| [&vec![(' ', false); row.indent], &marked[row.range.clone()]].concat();
    let mut lines: Vec<_> = rows.iter().take(MAX_LINES).map(line).collect();
    if rows.len() > MAX_LINES {
        lines[MAX_LINES - 1].push(('…', false));
    }
    lines
}

impl Cell {
    fn size(self) -> Vec2 {
        self.room + vec2(0.0, (self.lines + 2) as f32 * LINE) + Vec2::splat(2.0 * MARGIN)
    }

    fn draw(
        self,
        out: &mut Vec<Figure>,
        panel: &Panel,
        corner: Pos2,
        progress: f32,
        palette: &Palette,
    ) {
        let palette = &panel.picture.diagram.palette(palette);
        let area = Rect::from_min_size(
            corner + vec2(0.0, self.lines as f32 * LINE + MARGIN / 2.0),
            self.room,
        );
        let motion = panel.motion.as_ref().filter(|_| progress < 1.0);
        let pose = |bounds: Rect| {
            let zoom = ((area.size() - vec2(0.0, MARGIN)) / bounds.size())
                .min_elem()
                .min(1.0);
            (
                zoom,
                area.center_top() + vec2(0.0, MARGIN / 2.0) - bounds.center_top() * zoom,
            )
        };
        let (to, eased) = (pose(panel.picture.bounds), easing::cubic_in_out(progress));
        let from = motion.map_or(to, |it| pose(it.before.bounds));
        let (zoom, offset) = (lerp(from.0..=to.0, eased), lerp(from.1..=to.1, eased));
        let drawing = Drawing {
            motion: motion.map(|it| (it, progress)),
            has_labels: zoom > 0.25,
            ..Drawing::still(&panel.picture, palette)
        };
        out.extend(
            drawing
                .figures()
                .into_iter()
                .map(|it| it.placed(zoom, offset)),
        );

        for (row, line) in lines(panel, self.room.x).iter().enumerate() {
            let mut at = corner + vec2(0.0, (row as f32 + 0.5) * LINE);
            for run in line.chunk_by(|one, other| one.1 == other.1) {
                let size = vec2(run.len() as f32 * TEXT_SIZE * ADVANCE, LINE - 2.0);
                let ground = Rect::from_min_size(at - vec2(0.0, size.y / 2.0), size);
                out.extend(run[0].1.then(|| {
                    Figure::Box(ground, 4.0, Paint::solid(palette.tint(palette.redex, 0.28)))
                }));
                let text: String = run.iter().map(|it| it.0).collect();
                out.push(Figure::text(at, Align::Left, &text, TEXT_SIZE, palette.ink));
                at.x += size.x;
            }
        }
        for (row, line) in panel.caption.iter().enumerate() {
            let text = cut_to(line.clone(), (self.room.x / (NOTE_SIZE * ADVANCE)) as usize);
            let at = area.left_bottom() + vec2(0.0, 12.0 + 22.0 * row as f32);
            out.push(Figure::text(
                at,
                Align::Left,
                &text,
                NOTE_SIZE,
                [palette.ink, palette.faint][row.min(1)],
            ));
        }
    }
}
