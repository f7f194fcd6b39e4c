//! The sortable table of a profile.

use egui::accesskit::Role;
use egui::{Align2, Rect, ScrollArea, Sense, Ui, vec2};

use crate::state::profile::{Field, Line, ProfileView, Rows, Target};
use crate::theme::bold;
use crate::ui::{controls, palette};
use crate::wording::{commas, compact, duration};

const ROW: f32 = 22.0;

fn heading(field: Field) -> (&'static str, &'static str, f32) {
    match field {
        Field::Name => (
            "name",
            "Its name, and the line and column of a conversion",
            0.0,
        ),
        Field::Verdict => (
            "verdict",
            "How it ended. A trial is no error, however it ends",
            70.0,
        ),
        Field::Conversions => ("convs", "How many conversions it caused", 56.0),
        Field::Time => (
            "time",
            "Wall-clock time; for a definition, of its whole check",
            66.0,
        ),
        Field::Beta => ("steps", "β steps, matches and the other rules", 58.0),
        Field::Unfoldings => ("unfold", "Definitions unfolded", 62.0),
        Field::Rules => ("rules", "Typing rules applied", 58.0),
        Field::Nodes => ("nodes", "Nodes added to the graph", 60.0),
        Field::Reused => ("reused", "Times that earlier work was used again", 66.0),
    }
}

fn alignment(field: Field) -> Align2 {
    match field {
        Field::Name => Align2::LEFT_CENTER,
        _ => Align2::RIGHT_CENTER,
    }
}

/// The cell of each field in a row. The name takes what the others leave.
fn cells(row: Rect, fields: &[Field]) -> impl Iterator<Item = (Field, Rect)> {
    let row = row.shrink2(vec2(4.0, 0.0));
    let rest = row.width() - 8.0 - fields.iter().map(|&field| heading(field).2).sum::<f32>();
    fields.iter().scan(row.left(), move |left, &field| {
        let start = *left;
        *left += if field == Field::Name {
            rest
        } else {
            heading(field).2
        };
        Some((field, Rect::from_x_y_ranges(start..=*left, row.y_range())))
    })
}

pub(super) fn show(ui: &mut Ui, view: &mut ProfileView) {
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        for (rows, name, help) in [
            (Rows::Conversions, "Conversions", "Each call of the reducer"),
            (
                Rows::Definitions,
                "Definitions",
                "What checking each definition cost",
            ),
            (Rows::Bodies, "Bodies", "Whose code the steps were taken in"),
            (Rows::Errors, "Errors", "What the checker reported"),
        ] {
            let name = match rows {
                Rows::Errors if view.profile.failures().is_empty() => continue,
                _ if view.search.is_on() => format!("{name} ({})", commas(view.table.count(rows))),
                _ => name.to_owned(),
            };
            if ui
                .selectable_label(view.table.rows() == rows, name)
                .on_hover_text(help)
                .clicked()
            {
                view.table.show(rows);
            }
        }
    });
    controls::well(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        let (has_new_order, width) = (header(ui, view), ui.available_width());
        let mut scroll = ScrollArea::vertical()
            .id_salt(view.table.rows() as u8)
            .auto_shrink(false);
        if has_new_order {
            scroll = scroll.vertical_scroll_offset(0.0);
        } else if std::mem::take(&mut view.must_scroll_table)
            && let Some(row) = view.table.position(view.selected)
        {
            scroll = scroll
                .vertical_scroll_offset((row as f32 * ROW - 0.4 * ui.available_height()).max(0.0));
        }
        scroll.show_rows(ui, ROW, view.table.count(view.table.rows()), |ui, rows| {
            let (mut clicked, mut opened) = (None, None);
            for line in view.table.lines().skip(rows.start).take(rows.len()) {
                let response = row(ui, line, view, width);
                clicked = clicked.or(response.clicked().then_some(line.target));
                if let (Target::Conversion(index), true) = (line.target, response.double_clicked())
                {
                    opened = Some(index);
                }
            }
            if let Some(target) = clicked {
                view.select(target);
                view.must_scroll_table = false;
            }
            opened
                .into_iter()
                .for_each(|index| view.start_stepping(index));
        });
    });
}

/// Returns whether the order changed.
fn header(ui: &mut Ui, view: &mut ProfileView) -> bool {
    let palette = palette(ui);
    let (area, _) = ui.allocate_exact_size(vec2(ui.available_width(), ROW), Sense::hover());
    let order = view.table.order();
    let (sorted, is_reversed) = (order.map(|it| it.0), order.is_some_and(|it| it.1));
    for (field, cell) in cells(area, view.table.rows().fields()) {
        let (name, help, _) = heading(field);
        let response = ui
            .interact(cell, ui.scope_id().with(name), Sense::click())
            .on_hover_text(help);
        controls::announce(&response, Role::Button, || format!("Sort by {name}"));
        let arrow = if Some(field) != sorted {
            ""
        } else if is_reversed == (field == Field::Name) {
            "▾"
        } else {
            "▴"
        };
        let colour = if response.hovered() {
            palette.accent
        } else if Some(field) == sorted {
            palette.ink
        } else {
            palette.faint
        };
        let align = alignment(field);
        ui.painter().text(
            align.pos_in_rect(&cell),
            align,
            format!("{arrow}{name}"),
            bold(12.0),
            colour,
        );
        if response.clicked() {
            view.table.sort(
                Some((field, Some(field) == sorted && !is_reversed)),
                &view.search,
            );
        }
    }
    ui.painter()
        .hline(area.x_range(), area.bottom() - 1.0, (1.0, palette.rule));
    view.table.order() != order
}

fn row(ui: &mut Ui, line: &Line, view: &ProfileView, width: f32) -> egui::Response {
    let palette = palette(ui);
    let (area, response) = ui.allocate_exact_size(vec2(ui.available_width(), ROW), Sense::CLICK);
    let name = line.place.map_or_else(
        || line.name.clone(),
        |(row, column)| format!("{} {row}:{column}", line.name),
    );
    controls::announce(&response, Role::Row, || name.clone());
    let is_selected = view.selected == Some(line.target);
    if is_selected || response.hovered() {
        ui.painter().rect_filled(
            area,
            3.0,
            palette.tint(palette.accent, if is_selected { 0.25 } else { 0.1 }),
        );
    }
    // The cells line up with the header's, whether or not there is a scroll bar.
    for (field, cell) in cells(
        area.with_max_x(area.left() + width),
        view.table.rows().fields(),
    ) {
        let (text, colour) = match (field, line.number(field)) {
            (Field::Name, _) if line.has_failed => (name.clone(), palette.error),
            (Field::Name, _) => (name.clone(), palette.ink),
            (Field::Verdict, _) if line.is_trial => ("trial".to_owned(), palette.faint),
            (Field::Verdict, _) if !line.has_failed => (line.verdict.to_string(), palette.faint),
            (Field::Verdict, _) => (line.verdict.to_string(), palette.error),
            (Field::Time, nanoseconds) => (duration(nanoseconds as f64), palette.ink),
            (_, number) => (
                compact(number),
                if number == 0 {
                    palette.faint
                } else {
                    palette.ink
                },
            ),
        };
        let galley = controls::clipped_line(ui, text, colour, cell.width());
        let align = alignment(field);
        ui.painter().galley(
            align.align_size_within_rect(galley.size(), cell).min,
            galley,
            colour,
        );
    }
    response
}
