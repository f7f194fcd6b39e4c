//! The flame graph, growing downwards: file, definition, conversion, body.

use egui::accesskit::Role;
use egui::{Align2, Color32, FontId, Rect, Sense, Stroke, StrokeKind, Ui, vec2};

use crate::state::profile::{Frame, ProfileView, Target};
use crate::ui::{controls, palette};
use crate::wording::{amount, commas, file_name};

const ROW: f32 = 23.0;
const ROWS: f32 = 5.0;
/// Narrower boxes are drawn together, as one.
const LEAST_WIDTH: f32 = 1.0;

pub(super) fn show(ui: &mut Ui, view: &mut ProfileView) {
    let palette = palette(ui);
    let (area, response) =
        ui.allocate_exact_size(vec2(ui.available_width(), ROWS * ROW), Sense::CLICK);
    controls::announce(&response, Role::Canvas, || "Flame graph".to_owned());
    let frames = &view.flame().frames;
    let (whole, zoomed) = (frames[0].weight, &frames[view.zoomed]);
    if whole == 0.0 {
        ui.painter().text(
            area.center(),
            Align2::CENTER_CENTER,
            "The check took no β steps.",
            FontId::proportional(14.0),
            palette.faint,
        );
        return;
    }
    let x = |weight: f64| {
        let share = ((weight - zoomed.start) / zoomed.weight).clamp(0.0, 1.0);
        area.left() + share as f32 * area.width()
    };
    let cell = |depth: usize, start: f64, weight: f64| {
        let top = area.top() + depth as f32 * ROW;
        Rect::from_x_y_ranges(x(start)..=x(start + weight), top..=top + ROW)
    };
    let least = zoomed.weight * f64::from(LEAST_WIDTH / area.width());
    for crowd in view.flame().crowds(least) {
        let cell = cell(crowd.depth, crowd.start, crowd.weight);
        paint_box(ui, cell, palette.tint(palette.faint, 0.14), || {
            let weight = amount(crowd.weight, view.measure);
            format!("{} too narrow to draw  {weight}", commas(crowd.count))
        });
    }
    let mut pointed = None;
    for (index, frame) in frames.iter().enumerate() {
        let cell = cell(frame.depth, frame.start, frame.weight);
        if frame.weight < least || cell.width() <= 0.0 {
            continue;
        }
        let is_pointed = response
            .hover_pos()
            .is_some_and(|pointer| cell.contains(pointer));
        pointed = pointed.or(is_pointed.then_some(index));
        let colour = match frame.target {
            _ if frame.has_failed => palette.error,
            Some(Target::Definition(_)) => palette.accent,
            Some(Target::Conversion(_)) => palette.redex,
            Some(Target::Body(_)) => palette.shared,
            _ => palette.faint,
        };
        let fill = palette.tint(colour, if is_pointed { 0.42 } else { 0.28 });
        paint_box(ui, cell, fill, || {
            format!("{}  {}", label(frame), amount(frame.weight, view.measure))
        });
        if frame.target.is_some() && frame.target == view.selected {
            let outline = Stroke::new(1.6, palette.ink);
            ui.painter()
                .rect_stroke(inside(cell), 2.0, outline, StrokeKind::Inside);
        }
    }
    let Some(index) = pointed else { return };
    let frame = frames[index].clone();
    let share = format!(
        "{}, {:.1}% of the whole",
        amount(frame.weight, view.measure),
        100.0 * frame.weight / whole
    );
    let response = response
        .on_hover_text_at_pointer(format!("{}\n{share}\nDouble-click to zoom", frame.label));
    if response.double_clicked() {
        view.zoomed = if view.zoomed == index { 0 } else { index };
    } else if let Some(target) = frame.target.filter(|_| response.clicked()) {
        view.select(target);
    } else if response.clicked() {
        view.zoomed = 0;
    }
}

fn inside(cell: Rect) -> Rect {
    cell.shrink2(vec2(if cell.width() > 3.0 { 0.5 } else { 0.1 }, 1.0))
}

fn paint_box(ui: &Ui, cell: Rect, fill: Color32, text: impl FnOnce() -> String) {
    let (inner, ink) = (inside(cell), palette(ui).ink);
    if inner.is_positive() {
        ui.painter().rect_filled(inner, 2.0, fill);
    }
    if inner.width() > 30.0 {
        let galley = controls::clipped_line(ui, text(), ink, inner.width() - 9.0);
        let corner = inner.left_center() + vec2(5.0, -galley.size().y / 2.0);
        ui.painter().galley(corner, galley, ink);
    }
}

fn label(frame: &Frame) -> String {
    match frame.target {
        Some(Target::File(_)) => file_name(frame.label.as_ref()),
        _ if frame.has_failed => format!("✗ {}", frame.label),
        _ => frame.label.clone(),
    }
}
