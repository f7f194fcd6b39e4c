//! The flame graph, growing downwards: file, definition, conversion, body.

use egui::accesskit::Role;
use egui::{Align2, FontId, Rect, Sense, Stroke, StrokeKind, Ui, vec2};

use crate::state::profile::{Frame, ProfileView, Target};
use crate::ui::{controls, palette};
use crate::wording::{amount, file_name};

const ROW: f32 = 23.0;
const ROWS: f32 = 5.0;

pub fn show(ui: &mut Ui, view: &mut ProfileView) {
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
        area.left()
            + ((weight - zoomed.start) / zoomed.weight).clamp(0.0, 1.0) as f32 * area.width()
    };
    let mut pointed = None;
    for (index, frame) in frames.iter().enumerate() {
        let top = area.top() + frame.depth as f32 * ROW;
        let cell = Rect::from_x_y_ranges(
            x(frame.start)..=x(frame.start + frame.weight),
            top..=top + ROW,
        );
        if cell.width() < 0.7 {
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
        let inner = cell.shrink2(vec2(if cell.width() > 3.0 { 0.5 } else { 0.1 }, 1.0));
        ui.painter().rect_filled(
            inner,
            2.0,
            palette.tint(colour, if is_pointed { 0.42 } else { 0.28 }),
        );
        if frame.target.is_some() && frame.target == view.selected {
            ui.painter().rect_stroke(
                inner,
                2.0,
                Stroke::new(1.6, palette.ink),
                StrokeKind::Inside,
            );
        }
        if inner.width() > 30.0 {
            let text = format!("{}  {}", label(frame), amount(frame.weight, view.measure));
            let galley = controls::clipped_line(ui, text, palette.ink, inner.width() - 9.0);
            ui.painter().galley(
                inner.left_center() + vec2(5.0, -galley.size().y / 2.0),
                galley,
                palette.ink,
            );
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

fn label(frame: &Frame) -> String {
    match frame.target {
        Some(Target::File(_)) => file_name(frame.label.as_ref()),
        _ if frame.has_failed => format!("✗ {}", frame.label),
        _ => frame.label.clone(),
    }
}
