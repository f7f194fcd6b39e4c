//! A flame graph, growing downwards.

use egui::accesskit::Role;
use egui::{Align2, Color32, FontId, Rect, Sense, Stroke, StrokeKind, Ui, vec2};
use lamgraph_traces::profile::Measure;

use crate::state::profile::{Flame, Frame, Search, Target};
use crate::ui::{controls, palette};
use crate::wording::{amount, commas, file_name};

const ROW: f32 = 21.0;
/// Narrower boxes are drawn together, as one.
const LEAST_WIDTH: f32 = 1.0;

pub(super) struct Graph<'a> {
    pub name: &'a str,
    pub flame: &'a Flame,
    pub measure: Measure,
    pub selected: Option<Target>,
    pub search: &'a Search,
    /// It has room for this many, or for all that are wide enough to draw if there are more.
    pub least_rows: usize,
}

pub(super) enum Click {
    Select(Target),
    /// On the frame with this index.
    Zoom(usize),
}

pub(super) fn show(ui: &mut Ui, graph: &Graph<'_>) -> Option<Click> {
    let (palette, frames, width) = (palette(ui), &graph.flame.frames, ui.available_width());
    let (whole, zoomed) = (frames[0].weight, &frames[graph.flame.zoomed]);
    let least = zoomed.weight * f64::from(LEAST_WIDTH / width.max(1.0));
    let depths = frames
        .iter()
        .filter(|it| it.weight >= least.max(1.0))
        .map(|it| it.depth + 1);
    let rows = depths.fold(graph.least_rows, usize::max);
    let (area, response) = ui.allocate_exact_size(vec2(width, rows as f32 * ROW), Sense::CLICK);
    controls::announce(&response, Role::Canvas, || graph.name.to_owned());
    if whole == 0.0 {
        let font = FontId::proportional(14.0);
        (ui.painter()).text(
            area.center(),
            Align2::CENTER_CENTER,
            "It took no steps.",
            font,
            palette.faint,
        );
        return None;
    }
    let x = |weight: f64| {
        let share = ((weight - zoomed.start) / zoomed.weight).clamp(0.0, 1.0);
        area.left() + share as f32 * area.width()
    };
    let cell = |depth: usize, start: f64, weight: f64| {
        let top = area.top() + depth as f32 * ROW;
        Rect::from_x_y_ranges(x(start)..=x(start + weight), top..=top + ROW)
    };
    for crowd in graph
        .flame
        .crowds(least)
        .into_iter()
        .filter(|it| it.depth < rows)
    {
        let cell = cell(crowd.depth, crowd.start, crowd.weight);
        paint_box(ui, cell, palette.tint(palette.faint, 0.14), || {
            let weight = amount(crowd.weight, graph.measure);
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
            Some(Target::Conversion(_) | Target::Callee(0)) => palette.redex,
            Some(Target::Body(_) | Target::Callee(_)) => palette.shared,
            _ => palette.faint,
        };
        let fill = match (graph.search.is_on(), graph.search.finds(&frame.label)) {
            (true, true) => palette.tint(palette.made, 0.5),
            (true, false) => palette.tint(palette.faint, 0.1),
            (false, _) => palette.tint(colour, if is_pointed { 0.42 } else { 0.26 }),
        };
        paint_box(ui, cell, fill, || {
            format!("{}  {}", label(frame), amount(frame.weight, graph.measure))
        });
        if frame.target.is_some() && frame.target == graph.selected {
            let outline = Stroke::new(1.6, palette.ink);
            ui.painter()
                .rect_stroke(inside(cell), 2.0, outline, StrokeKind::Inside);
        }
    }
    let (index, frame) = (pointed?, &frames[pointed?]);
    let response = response.on_hover_text_at_pointer(format!(
        "{}\n{}, {:.1}% of the whole\nDouble-click to zoom",
        frame.label,
        amount(frame.weight, graph.measure),
        100.0 * frame.weight / whole
    ));
    match frame.target {
        _ if response.double_clicked() => Some(Click::Zoom(if graph.flame.zoomed == index {
            0
        } else {
            index
        })),
        _ if !response.clicked() => None,
        Some(target) => Some(Click::Select(target)),
        None => Some(Click::Zoom(0)),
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
