//! The source of a profile, with its costly spans marked.

use std::ops::Range;

use egui::accesskit::Role;
use egui::{Align2, FontId, Rect, ScrollArea, Sense, Stroke, StrokeKind, Ui, text::CCursor, vec2};

use crate::state::profile::{HotSpan, ProfileView, Target};
use crate::theme::ADVANCE;
use crate::ui::{controls, palette};
use crate::wording::{amount, counted, file_name};

const ROW: f32 = 20.0;
const SIZE: f32 = 13.0;
const GUTTER: f32 = 44.0;
/// Lines are cut after this many bytes.
const MAX_LINE: usize = 2_000;
/// A span that cost less than this share of the dearest is not marked.
const LEAST_HEAT: f64 = 0.01;

pub(super) fn show(ui: &mut Ui, view: &mut ProfileView) {
    ui.horizontal(|ui| {
        let (profile, mut file) = (view.profile.clone(), view.file);
        let name = profile
            .files()
            .get(file)
            .map(|file| file_name(file.path().as_ref()))
            .unwrap_or_default();
        let shown = egui::ComboBox::from_id_salt("file")
            .selected_text(name)
            .show_ui(ui, |ui| {
                for (index, source) in profile.files().iter().enumerate() {
                    ui.selectable_value(&mut file, index, source.path());
                }
            });
        shown.response.accessible_name("Source file");
        if file != view.file {
            view.select(Target::File(file));
        }
        controls::truncated(
            ui,
            egui::RichText::new("the deeper the colour, the dearer")
                .small()
                .weak(),
        );
    });
    controls::well(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        let mut scroll = ScrollArea::both().id_salt(view.file).auto_shrink(false);
        if let Some(span) = view.selected_span().filter(|_| view.must_scroll_source) {
            let place = view.profile.place(span);
            let across = GUTTER + place.column.min(MAX_LINE) as f32 * SIZE * ADVANCE;
            let left = if across < 0.8 * ui.available_width() {
                0.0
            } else {
                across - 0.6 * ui.available_width()
            };
            scroll = scroll.scroll_offset(vec2(
                left,
                (place.line as f32 * ROW - 0.4 * ui.available_height()).max(0.0),
            ));
        }
        // The panels around it take a few frames to find their sizes, and each moves the place.
        let (id, room) = (ui.scope_id().with("room"), ui.available_size());
        let last_room =
            ui.data_mut(|data| std::mem::replace(data.get_temp_mut_or_default(id), room));
        view.must_scroll_source &= last_room != room;
        if view.must_scroll_source {
            ui.ctx().request_repaint();
        }
        let shown = scroll.show_rows(ui, ROW, view.lines.len(), |ui, rows| lines(ui, view, rows));
        if let Some(conversion) = shown.inner {
            view.select(Target::Conversion(conversion));
            view.must_scroll_source = false;
        }
    });
}

/// Returns the conversion of a span that is clicked.
fn lines(ui: &mut Ui, view: &ProfileView, rows: Range<usize>) -> Option<usize> {
    let palette = palette(ui);
    let bytes = view.lines.get(rows.start)?.start..view.lines.get(rows.end.checked_sub(1)?)?.end;
    let weight = |hot: &HotSpan| hot.cost.by(view.measure) as f64;
    let dearest = view.hot_spans.iter().map(weight).fold(1.0, f64::max);
    let mut spans: Vec<_> = view
        .spans_in_file()
        .iter()
        .filter(|hot| hot.span.start <= bytes.end && hot.span.end >= bytes.start)
        .collect();
    spans.sort_by_key(|hot| hot.cost.by(view.measure));
    let selected = view.selected_span().filter(|span| span.file == view.file);

    let mut clicked = None;
    for row in rows {
        let start = view.lines[row].start;
        let text = &view.text()[view.lines[row].clone()];
        let text = &text[..text.floor_char_boundary(MAX_LINE)];
        let shown = text.replace(|character: char| character.is_control(), " ");
        let galley = ui
            .painter()
            .layout_no_wrap(shown, FontId::monospace(SIZE), palette.ink);
        let (area, response) =
            ui.allocate_exact_size(vec2(GUTTER + galley.size().x + 12.0, ROW), Sense::CLICK);
        controls::announce(&response, Role::Code, || format!("line {}", row + 1));
        let stretch = |span: Range<usize>| {
            let [from, to] = [span.start, span.end]
                .map(|byte| text.floor_char_boundary(byte.saturating_sub(start)));
            let from = from.max(text.len() - text.trim_start().len());
            let x = |byte: usize| {
                area.left()
                    + GUTTER
                    + galley
                        .pos_from_cursor(CCursor::new(text[..byte].chars().count()))
                        .left()
            };
            (from < to).then(|| {
                Rect::from_x_y_ranges(x(from) - 1.0..=x(to) + 1.0, area.y_range())
                    .shrink2(vec2(0.0, 1.0))
            })
        };

        let (mut pointed, mut line_heat) = (None, 0.0_f64);
        for (hot, cell) in spans
            .iter()
            .filter_map(|hot| Some((hot, stretch(hot.span.range())?)))
        {
            let heat = weight(hot) / dearest;
            line_heat = line_heat.max(heat);
            if heat >= LEAST_HEAT {
                ui.painter().rect_filled(
                    cell,
                    2.0,
                    palette.tint(palette.redex, 0.1 + 0.45 * heat.sqrt() as f32),
                );
            }
            if hot.has_failed {
                ui.painter().hline(
                    cell.x_range(),
                    cell.bottom(),
                    Stroke::new(2.0, palette.error),
                );
            }
            let is_inner = pointed
                .is_none_or(|other: &HotSpan| hot.span.range().len() <= other.span.range().len());
            if is_inner
                && response
                    .hover_pos()
                    .is_some_and(|pointer| cell.contains(pointer))
            {
                pointed = Some(*hot);
            }
        }
        if let Some(cell) = selected.and_then(|span| stretch(span.range())) {
            ui.painter().rect_stroke(
                cell,
                2.0,
                Stroke::new(1.4, palette.accent),
                StrokeKind::Middle,
            );
        }
        if line_heat >= LEAST_HEAT {
            let bar = Rect::from_min_size(
                area.min,
                vec2(3.0 + (GUTTER - 11.0) * line_heat as f32, ROW),
            )
            .shrink2(vec2(0.0, 2.0));
            ui.painter()
                .rect_filled(bar, 2.0, palette.tint(palette.redex, 0.4));
        }
        let number = area.left_center() + vec2(GUTTER - 10.0, 0.0);
        ui.painter().text(
            number,
            Align2::RIGHT_CENTER,
            row + 1,
            FontId::monospace(11.0),
            palette.faint,
        );
        ui.painter().galley(
            area.left_center() + vec2(GUTTER, -galley.size().y / 2.0),
            galley.clone(),
            palette.ink,
        );
        if let Some(hot) = pointed {
            let count = counted(hot.cost.conversions, "conversion");
            let response = response.on_hover_text_at_pointer(format!(
                "{} in {count}",
                amount(weight(hot), view.measure)
            ));
            clicked = clicked.or(response.clicked().then_some(hot.conversion));
        }
    }
    clicked
}
