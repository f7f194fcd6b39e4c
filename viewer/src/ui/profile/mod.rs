//! The page that shows where the time of a check went.

mod flame;
mod source;
mod table;

use egui::{CentralPanel, Frame, Margin, Panel, RichText, Ui};
use lamgraph_reducer::print::with_commas;
use lamgraph_traces::profile::{Measure, Verdict};

use super::dialog::Purpose;
use super::{controls, palette};
use crate::state::profile::{ProfileView, Target};
use crate::state::{Destination, Request, Session};
use crate::theme::bold;
use crate::wording::{counted, duration};

/// Returns a file to ask for, if the user wants one.
pub(super) fn show(ui: &mut Ui, session: &mut Session) -> Option<Purpose> {
    let Some(view) = &mut session.profile else {
        return CentralPanel::default().show(ui, invitation).inner;
    };
    let margin = Margin {
        left: 12,
        right: 12,
        top: 4,
        bottom: 8,
    };
    let frame = Frame::new().fill(palette(ui).panel).inner_margin(margin);
    Panel::top("flame")
        .frame(frame)
        .show_separator_line(false)
        .show(ui, |ui| {
            ui.add_space(4.0);
            ui.horizontal(|ui| summary(ui, view));
            controls::well(ui, |ui| flame::show(ui, view));
        });
    let mut opened = None;
    if let (Some(Target::Conversion(index)), Some(sides)) = (view.selected, &view.sides) {
        let details = Panel::bottom("conversion").frame(controls::bar(ui));
        opened = details
            .show(ui, |ui| conversion(ui, view, index, sides))
            .inner
            .then_some(index);
    }
    let room = ui.available_width();
    let left = Panel::left("table")
        .default_size((0.45 * room).max(560.0))
        .size_range(480.0..=(room - 240.0).max(480.0));
    let left = left
        .frame(frame.inner_margin(Margin { right: 0, ..margin }))
        .show_separator_line(false);
    opened = opened.or(left.show(ui, |ui| table::show(ui, view)).inner);
    CentralPanel::no_frame()
        .frame(frame)
        .show(ui, |ui| source::show(ui, view));
    if let Some(index) = opened {
        let request = Request::Conversion(view.profile.clone(), index);
        session.request(request, Destination::Desk(0));
    }
    None
}

fn invitation(ui: &mut Ui) -> Option<Purpose> {
    let shown = ui.vertical_centered(|ui| {
        ui.add_space(0.3 * ui.available_height());
        ui.heading("Find out why a proof is slow");
        ui.weak("Open a proof to check and profile it, or a profile saved by lamgraph profile -o.");
        ui.add_space(8.0);
        controls::main_button(ui, "Choose a file…").clicked()
    });
    shown.inner.then_some(Purpose::Open)
}

fn summary(ui: &mut Ui, view: &mut ProfileView) {
    controls::at_right(ui, |ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        for (measure, name) in [(Measure::Beta, "By β steps"), (Measure::Time, "By time")] {
            if ui.selectable_label(view.measure == measure, name).clicked() {
                view.set_measure(measure);
            }
        }
        ui.spacing_mut().item_spacing.x = 10.0;
        controls::at_left(ui, |ui| {
            controls::truncated(ui, RichText::new(&view.name).font(bold(15.0)));
            let figures = format!(
                "{} in all, {:.0}% of it in {}, with {}",
                duration(view.profile.time().as_nanos() as f64),
                100.0 * view.conversion_share,
                counted(view.total.conversions, "conversion"),
                counted(view.total.beta, "β step"),
            );
            controls::truncated(ui, RichText::new(figures).weak());
        });
    });
}

/// The selected conversion. Returns whether to open it.
fn conversion(ui: &mut Ui, view: &ProfileView, index: usize, sides: &[String; 2]) -> bool {
    let (palette, conversion) = (palette(ui), &view.profile.conversions()[index]);
    let row = ui.horizontal(|ui| {
        controls::at_right(ui, |ui| {
            let is_clicked = controls::main_button(ui, "Step through both sides").clicked();
            controls::at_left(ui, |ui| {
                let place = view.profile.place(conversion.span);
                let colour = match conversion.verdict {
                    Verdict::Equal => palette.made,
                    _ if view.failures.contains(&index) => palette.error,
                    _ => palette.faint,
                };
                controls::heading(
                    ui,
                    &format!("{} at {}:{}", conversion.work, place.line, place.column),
                );
                controls::chip(ui, &conversion.verdict.to_string(), colour);
                let mut bodies = conversion.beta_by_body.clone();
                bodies.sort_by_key(|&(_, beta)| std::cmp::Reverse(beta));
                let name = |&(body, beta): &(usize, u64)| {
                    format!(
                        "{} in {}",
                        with_commas(beta),
                        view.profile.bodies()[body].name
                    )
                };
                let bodies: Vec<_> = bodies.iter().take(4).map(name).collect();
                let text = format!(
                    "{}{}{}",
                    counted(conversion.cost.beta, "β step"),
                    if bodies.is_empty() { "" } else { ": " },
                    bodies.join(", ")
                );
                controls::truncated(ui, RichText::new(text).weak());
            });
            is_clicked
        })
    });
    let names = if conversion.work.compares() {
        ["left  ", "right "]
    } else {
        ["term  ", "result"]
    };
    ui.spacing_mut().item_spacing.y = 0.0;
    ui.spacing_mut().interact_size.y = 20.0;
    for (name, side) in names.iter().zip(sides) {
        ui.horizontal(|ui| {
            ui.label(RichText::new(*name).monospace().weak());
            controls::truncated(ui, RichText::new(side).monospace());
        });
    }
    row.inner
}
