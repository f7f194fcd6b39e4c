//! The call tree of a conversion: a flame graph, its definitions, and the callers and callees of one.

use egui::accesskit::Role;
use egui::{Align2, Color32, Rect, Response, ScrollArea, Sense, Ui, UiBuilder, vec2};
use lamgraph_traces::profile::{CallEdge, Measure};

use super::flame::{self, Click};
use crate::state::profile::{ProfileView, Search, Target, Tree};
use crate::theme::bold;
use crate::ui::{controls, palette};
use crate::wording::compact;

const ROW: f32 = 20.0;
const FIGURE_WIDTH: f32 = 50.0;
/// Where the three parts start and end, as shares of the width.
const EDGES: [f32; 4] = [0.0, 0.34, 0.7, 1.0];
const GAP: f32 = 4.0;
/// Rows leave this much for a scroll bar, so that they line up with their header.
const SCROLL_BAR: f32 = 10.0;

pub(super) fn show(ui: &mut Ui, view: &mut ProfileView) {
    let (Some(tree), room) = (view.tree(), ui.available_rect_before_wrap()) else {
        return;
    };
    let mut part = |index: usize, add: &dyn Fn(&mut Ui) -> Option<Click>| {
        let x = |edge: usize| room.left() - GAP + EDGES[edge] * (room.width() + 2.0 * GAP);
        let area = Rect::from_x_y_ranges(x(index) + GAP..=x(index + 1) - GAP, room.y_range());
        let mut ui = ui.new_child(UiBuilder::new().max_rect(area).id_salt(index));
        (area.width() > 40.0 && area.height() > 40.0).then(|| controls::well(&mut ui, add))?
    };
    let clicks = [
        part(0, &|ui| flame_graph(ui, tree, &view.search)),
        part(1, &|ui| definitions(ui, tree, &view.search)),
        part(2, &|ui| neighbours(ui, tree)),
    ];
    match (clicks.into_iter().flatten().next(), view.tree_mut()) {
        (Some(Click::Zoom(frame)), Some(tree)) => tree.flame.zoomed = frame,
        (Some(Click::Select(target)), _) => view.select(target),
        _ => {}
    }
}

fn scrolling() -> ScrollArea {
    ScrollArea::vertical()
        .auto_shrink(false)
        .min_scrolled_height(0.0)
}

fn flame_graph(ui: &mut Ui, tree: &Tree, search: &Search) -> Option<Click> {
    let graph = flame::Graph {
        name: "Flame graph of calls",
        flame: &tree.flame,
        measure: Measure::Beta,
        selected: Some(Target::Callee(tree.selected)),
        search,
        least_rows: 2,
    };
    scrolling().show(ui, |ui| flame::show(ui, &graph)).inner
}

fn definitions(ui: &mut Ui, tree: &Tree, search: &Search) -> Option<Click> {
    ui.spacing_mut().item_spacing.y = 0.0;
    let mut found = tree.order.clone();
    found.retain(|&it| search.finds(&tree.callees[it].sum.name));
    let width = ui.available_width() - SCROLL_BAR;
    header(ui, width, "definition", &["total", "self", "calls"]);
    let shown = scrolling().show_rows(ui, ROW, found.len(), |ui, rows| {
        let mut clicked = None;
        for &index in &found[rows] {
            let sum = &tree.callees[index].sum;
            let line = Line {
                label: format!("calls of {}", sum.name),
                name: &sum.name,
                figures: &[sum.total, sum.own, sum.calls],
                share: share(sum.total, tree),
                is_selected: index == tree.selected,
            };
            clicked = clicked.or(line.show(ui, width).clicked().then_some(index));
        }
        clicked
    });
    shown.inner.map(|it| Click::Select(Target::Callee(it)))
}

fn neighbours(ui: &mut Ui, tree: &Tree) -> Option<Click> {
    ui.spacing_mut().item_spacing.y = 0.0;
    let (selected, width, mut clicked) = (
        &tree.callees[tree.selected],
        ui.available_width() - SCROLL_BAR,
        None,
    );
    scrolling().show(ui, |ui| {
        for (kind, edges) in [("caller", &selected.callers), ("callee", &selected.callees)] {
            header(
                ui,
                width,
                &format!("{kind}s of {}", selected.sum.name),
                &["total", "calls"],
            );
            for &CallEdge {
                other,
                calls,
                total,
                ..
            } in edges
            {
                let name = &tree.callees[other].sum.name;
                let line = Line {
                    label: format!("{kind} {name}"),
                    name,
                    figures: &[total, calls],
                    share: share(total, tree),
                    is_selected: false,
                };
                clicked = clicked.or(line.show(ui, width).clicked().then_some(other));
            }
            if edges.is_empty() {
                let (area, _) = ui.allocate_exact_size(vec2(width, ROW), Sense::hover());
                paint(
                    ui,
                    area.shrink2(vec2(4.0, 0.0)),
                    "none",
                    Align2::LEFT_CENTER,
                    palette(ui).faint,
                );
            }
            ui.add_space(6.0);
        }
    });
    clicked.map(|it| Click::Select(Target::Callee(it)))
}

fn share(steps: u64, tree: &Tree) -> f32 {
    (steps as f32 / tree.total.max(1) as f32).min(1.0)
}

/// The cell of the name, and those of this many figures.
fn cells(row: Rect, figures: usize) -> (Rect, impl Iterator<Item = Rect>) {
    let row = row.shrink2(vec2(4.0, 0.0));
    let left = move |index: usize| row.right() - FIGURE_WIDTH * (figures - index) as f32;
    let cell = move |index| Rect::from_x_y_ranges(left(index)..=left(index + 1), row.y_range());
    (row.with_max_x(left(0)), (0..figures).map(cell))
}

fn paint(ui: &Ui, cell: Rect, text: &str, align: Align2, colour: Color32) {
    let galley = controls::clipped_line(ui, text.to_owned(), colour, cell.width());
    (ui.painter()).galley(
        align.align_size_within_rect(galley.size(), cell).min,
        galley,
        colour,
    );
}

fn header(ui: &mut Ui, width: f32, name: &str, figures: &[&str]) {
    let (palette, (area, _)) = (
        palette(ui),
        ui.allocate_exact_size(vec2(width, ROW), Sense::hover()),
    );
    let (first, rest) = cells(area, figures.len());
    (ui.painter_at(first)).text(
        first.left_center(),
        Align2::LEFT_CENTER,
        name,
        bold(12.0),
        palette.faint,
    );
    for (cell, figure) in rest.zip(figures) {
        (ui.painter()).text(
            cell.right_center(),
            Align2::RIGHT_CENTER,
            figure,
            bold(12.0),
            palette.faint,
        );
    }
    ui.painter()
        .hline(area.x_range(), area.bottom() - 1.0, (1.0, palette.rule));
}

struct Line<'a> {
    /// For screen readers.
    label: String,
    name: &'a str,
    figures: &'a [u64],
    /// Of all the steps, which is drawn as a bar.
    share: f32,
    is_selected: bool,
}

impl Line<'_> {
    fn show(&self, ui: &mut Ui, width: f32) -> Response {
        let (palette, (area, response)) = (
            palette(ui),
            ui.allocate_exact_size(vec2(width, ROW), Sense::CLICK),
        );
        controls::announce(&response, Role::Row, || self.label.clone());
        if self.is_selected || response.hovered() {
            let strength = if self.is_selected { 0.25 } else { 0.1 };
            ui.painter()
                .rect_filled(area, 3.0, palette.tint(palette.accent, strength));
        }
        let (first, rest) = cells(area, self.figures.len());
        let bar = first.left()..=first.left() + self.share * first.width().max(0.0);
        ui.painter().hline(
            bar,
            area.bottom() - 2.0,
            (2.0, palette.tint(palette.shared, 0.55)),
        );
        paint(ui, first, self.name, Align2::LEFT_CENTER, palette.ink);
        for (cell, &figure) in rest.zip(self.figures) {
            let colour = if figure == 0 {
                palette.faint
            } else {
                palette.ink
            };
            paint(ui, cell, &compact(figure), Align2::RIGHT_CENTER, colour);
        }
        response
    }
}
