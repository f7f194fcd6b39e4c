//! The steps so far, each a term and what is done to it. A click goes there.

use egui::accesskit::Role;
use egui::text::{LayoutJob, TextFormat};
use egui::{Align2, Color32, FontId, Rect, ScrollArea, Sense, Ui, pos2, vec2};

use crate::state::{Line, TermReplay};
use crate::theme::{ADVANCE, Palette};
use crate::ui::{controls, palette};
use crate::wording::commas;

const SIZE: f32 = 13.0;
const LINE: f32 = 17.0;
/// The most lines for one term.
const MAX_LINES: usize = 3;

/// Fills the rest of `ui`. Returns a step that was clicked.
pub(super) fn show(
    ui: &mut Ui,
    replay: &mut TermReplay,
    step: usize,
    ending: &str,
) -> Option<usize> {
    let (current, count) = (
        replay.line_of(step),
        replay.line_of(replay.derivation.reached) + 1,
    );
    let margin = (commas(replay.derivation.reached).len() as f32 + 1.5) * SIZE * ADVANCE;
    controls::well(ui, |ui| {
        let columns = (((ui.available_width() - margin - 8.0) / (SIZE * ADVANCE)) as usize).max(8);
        // All rows are of one height, so that only those in view need be written.
        replay.line(replay.step_after(0, current as isize));
        let room = (ui.available_height() / (5.0 * LINE)) as usize;
        // Breaking at spaces leaves some columns empty.
        let lines = (replay.derivation.longest * 9 / 8)
            .div_ceil(columns)
            .min(MAX_LINES)
            .min(room)
            .max(1);
        let height = (lines + 1) as f32 * LINE + 6.0;
        ui.spacing_mut().item_spacing.y = 0.0;

        let id = ui.scope_id().with("derivation");
        let (last, offset) = ui.data(|data| data.get_temp(id)).unwrap_or((None, 0.0_f32));
        let mut scroll = ScrollArea::vertical()
            .auto_shrink(false)
            .min_scrolled_height(20.0);
        let place = Some((current, lines, ui.available_height() as usize));
        if last != place {
            let top = current as f32 * height;
            scroll = scroll
                .vertical_scroll_offset(offset.max(top + height - ui.available_height()).min(top));
        }
        let shown = scroll.show_rows(ui, height, count, |ui, rows| {
            let mut clicked = None;
            for index in rows {
                let step = replay.step_after(0, index as isize);
                let (area, response) =
                    ui.allocate_exact_size(vec2(ui.available_width(), height), Sense::CLICK);
                // Scrubbing would write a panel of new lines in each frame, so they wait for a rest.
                if last != place
                    && !replay
                        .derivation
                        .has_line(&(step..replay.step_after(step, 1)))
                {
                    ui.ctx().request_repaint();
                    continue;
                }
                let (palette, line) = (palette(ui), replay.line(step));
                let next = line.next.as_deref().unwrap_or(ending);
                controls::announce(&response, Role::Button, || {
                    format!("Step {step}: {}, {next}", line.text)
                });
                if index == current || response.hovered() {
                    let share = if index == current { 0.14 } else { 0.06 };
                    ui.painter()
                        .rect_filled(area, 4.0, palette.tint(palette.accent, share));
                }
                let mut painter = ui.painter_at(area);
                painter.set_opacity(if index > current { 0.45 } else { 1.0 });
                let text = Rect::from_min_max(area.min + vec2(margin, 3.0), area.max);
                let (number, font) = (pos2(text.left() - 7.0, text.top()), FontId::monospace(SIZE));
                painter.text(
                    number,
                    Align2::RIGHT_TOP,
                    commas(step),
                    font.clone(),
                    palette.faint,
                );
                let term = painter.layout_job(job(line, columns, lines, palette));
                let under = text.min + vec2(0.0, term.size().y);
                painter.galley(text.min, term, palette.ink);
                let sign = if line.next.is_some() { "↓" } else { "∎" };
                painter.text(
                    under,
                    Align2::LEFT_TOP,
                    format!("{sign} {next}"),
                    font,
                    palette.definition(),
                );
                clicked = clicked.or(response.clicked().then_some(step));
            }
            clicked
        });
        ui.data_mut(|data| data.insert_temp(id, (place, shown.state.clamped_offset().y)));
        shown.inner
    })
}

/// As much of the term as fits, from a little before its first redex.
fn job(line: &Line, columns: usize, lines: usize, palette: &Palette) -> LayoutJob {
    let (text, room) = (&line.text, columns * lines);
    let redex = line
        .redexes
        .iter()
        .map(|it| it.start)
        .min()
        .map_or(0, |at| text[..at].chars().count());
    let skipped = match redex > 2 * room / 3 {
        true => (redex - room / 4).min((text.chars().count() + 1).saturating_sub(room)),
        false => 0,
    };
    let start = text.char_indices().nth(skipped).map_or(0, |it| it.0);
    let mut cuts: Vec<_> = line
        .redexes
        .iter()
        .flat_map(|it| [it.start, it.end])
        .filter(|&it| it > start)
        .collect();
    cuts.extend([start, text.len()]);
    cuts.sort_unstable();

    let mut job = LayoutJob::default();
    (job.wrap.max_rows, job.wrap.break_anywhere) = (lines, lines == 1);
    job.wrap.max_width = columns as f32 * SIZE * ADVANCE + 1.0;
    let mut add = |text: &str, is_redex: bool| {
        let format = TextFormat {
            background: if is_redex {
                palette.tint(palette.redex, 0.26)
            } else {
                Color32::TRANSPARENT
            },
            line_height: Some(LINE),
            ..TextFormat::simple(FontId::monospace(SIZE), palette.ink)
        };
        job.append(text, 0.0, format);
    };
    add(if skipped > 0 { "…" } else { "" }, false);
    for ends in cuts.windows(2) {
        add(
            &text[ends[0]..ends[1]],
            line.redexes.iter().any(|it| it.contains(&ends[0])),
        );
    }
    job
}
