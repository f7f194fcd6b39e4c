//! The source of a profile, with its costly spans marked.

use std::cmp::Reverse;
use std::ops::Range;

use egui::accesskit::Role;
use egui::{
    Align2, FontId, Rect, RichText, ScrollArea, Sense, Stroke, StrokeKind, Ui, text::CCursor, vec2,
};
use lamgraph_traces::profile::Span;

use crate::state::profile::{HotSpan, ProfileView, Target};
use crate::theme::{ADVANCE, bold};
use crate::ui::{controls, palette};
use crate::wording::{amount, counted, file_name};

const ROW: f32 = 20.0;
const SIZE: f32 = 13.0;
/// It holds the share of the steps that the code which starts on a line took, then the line's number.
const GUTTER: f32 = 74.0;
const LEGEND_WIDTH: f32 = 280.0;
const SHARE_WIDTH: f32 = 34.0;
/// Lines are cut after this many bytes.
const MAX_LINE: usize = 2_000;
/// A span that cost less than this share is not shaded.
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
        legend(ui);
    });
    controls::well(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        let mut scroll = ScrollArea::both().id_salt(view.file).auto_shrink(false);
        if let Some(span) = view.span_in_view().filter(|_| view.must_scroll_source) {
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

fn legend(ui: &mut Ui) {
    if ui.available_width() < LEGEND_WIDTH {
        return;
    }
    let palette = palette(ui);
    ui.spacing_mut().item_spacing.x = 4.0;
    controls::truncated(ui, RichText::new("  Shaded by cost:").small().weak());
    for (text, colour) in [
        (" conversions ", palette.redex),
        (" code ", palette.shared),
        (" calls ", palette.accent),
    ] {
        ui.label(
            RichText::new(text)
                .small()
                .background_color(palette.tint(colour, 0.3)),
        );
    }
}

/// A stretch of the source that is shaded.
struct Mark {
    bytes: Range<usize>,
    kind: Kind,
    /// Its share of the cost of its kind, from 0 to 1.
    heat: f64,
    help: String,
    /// The conversion that a click selects.
    conversion: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Code,
    Call,
    Conversion,
    Error,
}

/// The marks that touch these `bytes` of the file on show, each before those that it holds.
fn marks(view: &ProfileView, bytes: &Range<usize>) -> Vec<Mark> {
    let touches =
        |span: Span| span.file == view.file && span.start <= bytes.end && span.end >= bytes.start;
    let (mut marks, (places, total)) = (Vec::new(), view.shaded_places());
    let mentions = view.tree().map(|tree| (&tree.mentions[..], tree.total));
    for (kind, (spans, total)) in [
        (Kind::Code, (places, total)),
        (Kind::Call, mentions.unwrap_or_default()),
    ] {
        for &(span, steps) in spans.iter().filter(|it| touches(it.0)) {
            let heat = steps as f64 / total.max(1) as f64;
            let verb = if kind == Kind::Code {
                "This code takes"
            } else {
                "Calls of this from here take"
            };
            marks.push(Mark {
                bytes: span.range(),
                kind,
                heat,
                help: format!("{verb} {}, {:.1}%", counted(steps, "step"), 100.0 * heat),
                conversion: None,
            });
        }
    }
    let weight = |hot: &HotSpan| hot.cost.by(view.measure) as f64;
    let dearest = view.hot_spans.iter().map(weight).fold(1.0, f64::max);
    marks.extend(
        view.spans_in_file()
            .iter()
            .filter(|it| touches(it.span))
            .map(|hot| Mark {
                bytes: hot.span.range(),
                kind: Kind::Conversion,
                heat: weight(hot) / dearest,
                help: format!(
                    "{} in {}",
                    amount(weight(hot), view.measure),
                    counted(hot.cost.conversions, "conversion")
                ),
                conversion: Some(hot.conversion),
            }),
    );
    marks.extend(
        view.profile
            .failures()
            .iter()
            .filter(|it| touches(it.span))
            .map(|error| Mark {
                bytes: error.span.range(),
                kind: Kind::Error,
                heat: 0.0,
                help: error.message.clone(),
                conversion: error.conversion,
            }),
    );
    marks.sort_by_key(|it| Reverse(it.bytes.len()));
    marks
}

/// Returns the conversion of a span that is clicked.
fn lines(ui: &mut Ui, view: &ProfileView, rows: Range<usize>) -> Option<usize> {
    let palette = palette(ui);
    let bytes = view.lines.get(rows.start)?.start..view.lines.get(rows.end.checked_sub(1)?)?.end;
    let marks = marks(view, &bytes);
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

        let (mut pointed, mut share) = (None, 0.0);
        for (mark, cell) in marks
            .iter()
            .filter_map(|it| Some((it, stretch(it.bytes.clone())?)))
        {
            let colour = match mark.kind {
                Kind::Code => palette.shared,
                Kind::Call => palette.accent,
                Kind::Conversion => palette.redex,
                Kind::Error => palette.error,
            };
            if mark.kind == Kind::Error {
                ui.painter()
                    .hline(cell.x_range(), cell.bottom(), Stroke::new(2.0, colour));
            } else if mark.heat >= LEAST_HEAT {
                let strength = 0.06 + 0.36 * mark.heat.sqrt() as f32;
                ui.painter()
                    .rect_filled(cell, 2.0, palette.tint(colour, strength));
            }
            if mark.kind == Kind::Code && mark.bytes.start >= start {
                share += mark.heat;
            }
            if response
                .hover_pos()
                .is_some_and(|pointer| cell.contains(pointer))
            {
                pointed = Some(mark);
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
        if share >= LEAST_HEAT {
            let text = format!(
                "{:.0}%",
                (100.0 * share).min(if share < 1.0 { 99.0 } else { 100.0 })
            );
            let place = area.left_center() + vec2(SHARE_WIDTH, 0.0);
            ui.painter().text(
                place,
                Align2::RIGHT_CENTER,
                text,
                bold(11.0),
                palette.shared,
            );
        }
        let number = area.left_center() + vec2(GUTTER - 10.0, 0.0);
        (ui.painter()).text(
            number,
            Align2::RIGHT_CENTER,
            row + 1,
            FontId::monospace(11.0),
            palette.faint,
        );
        let corner = area.left_center() + vec2(GUTTER, -galley.size().y / 2.0);
        ui.painter().galley(corner, galley.clone(), palette.ink);
        if let Some(mark) = pointed {
            let response = response.on_hover_text_at_pointer(&mark.help);
            clicked = clicked.or(mark.conversion.filter(|_| response.clicked()));
        }
    }
    clicked
}
