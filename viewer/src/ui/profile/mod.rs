//! The page that shows where the time of a check went.

mod calls;
mod conversion;
mod flame;
mod source;
mod stepping;
mod table;

use egui::{CentralPanel, Frame, Key, Margin, Modifiers, Panel, RichText, TextEdit, Ui};
use lamgraph_traces::profile::{Measure, Outcome};

use super::dialog::Purpose;
use super::{controls, palette};
use crate::state::profile::ProfileView;
use crate::state::{Destination, Request, Session};
use crate::theme::bold;
use crate::wording::{counted, duration};

/// A lower page leaves out the flame graph of the whole check.
const LEAST_HEIGHT_FOR_FLAME: f32 = 600.0;
/// File, definition, conversion and body, under the whole.
const FLAME_ROWS: usize = 5;

/// Returns a file to ask for, if the user wants one.
pub(super) fn show(ui: &mut Ui, session: &mut Session) -> Option<Purpose> {
    profile_open_proof(ui, session);
    let Some(view) = &mut session.profile else {
        return CentralPanel::default().show(ui, invitation).inner;
    };
    let in_single_steps = match view.stepping {
        Some(_) => stepping::show(ui, view),
        None => overview(ui, view),
    };
    if let Some(index) = in_single_steps {
        let request = Request::Conversion(view.profile.clone(), index);
        session.request(request, Destination::Desk(0));
    }
    None
}

/// Profiles a proof that was opened on another page, once, when this page is next shown.
fn profile_open_proof(ui: &Ui, session: &mut Session) {
    let (name, id) = (
        session.library.name.clone(),
        egui::Id::unique("profiled proof"),
    );
    let is_new = match &mut session.profile {
        _ if session.opening.is_some() => return,
        Some(view) => view
            .seen_beside
            .replace(name.clone())
            .is_some_and(|seen| seen != name),
        None => {
            ui.data_mut(|data| {
                std::mem::replace(data.get_temp_mut_or_default::<String>(id), name.clone())
            }) != name
        }
    };
    if is_new && session.library.is_checked() {
        session.request(Request::Profile(name.into()), Destination::Desk(0));
    }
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

/// Returns a conversion to open in single steps.
fn overview(ui: &mut Ui, view: &mut ProfileView) -> Option<usize> {
    let margin = Margin {
        left: 12,
        right: 12,
        top: 4,
        bottom: 6,
    };
    let (frame, room) = (
        Frame::new().fill(palette(ui).panel).inner_margin(margin),
        ui.available_size(),
    );
    Panel::top("flame").frame(frame).show_separator_line(false).show(ui, |ui| {
        ui.add_space(4.0);
        ui.horizontal(|ui| summary(ui, view));
        if view.is_mostly_not_conversion {
            let text = "Conversion is not where the time goes: most of it is reading, parsing and typing rules.";
            controls::truncated(ui, RichText::new(text).weak());
        }
        if room.y >= LEAST_HEIGHT_FOR_FLAME {
            controls::well(ui, |ui| whole_check(ui, view));
        }
    });
    let mut in_single_steps = None;
    if view.calls.is_some() {
        let height = (0.42 * room.y).max(220.0);
        let panel = Panel::bottom("conversion")
            .frame(controls::bar(ui))
            .resizable(true);
        let panel = panel
            .default_size(height)
            .size_range(120.0..=(0.6 * room.y).max(120.0));
        in_single_steps = panel.show(ui, |ui| conversion::show(ui, view)).inner;
    }
    let left = Panel::left("table")
        .default_size((0.46 * room.x).max(500.0))
        .size_range(480.0..=(room.x - 240.0).max(480.0));
    let left = left
        .frame(frame.inner_margin(Margin { right: 0, ..margin }))
        .show_separator_line(false);
    left.show(ui, |ui| table::show(ui, view));
    CentralPanel::no_frame()
        .frame(frame)
        .show(ui, |ui| source::show(ui, view));
    in_single_steps
}

fn whole_check(ui: &mut Ui, view: &mut ProfileView) {
    let graph = flame::Graph {
        name: "Flame graph",
        flame: view.flame(),
        measure: view.measure,
        selected: view.selected,
        search: &view.search,
        least_rows: FLAME_ROWS,
    };
    match flame::show(ui, &graph) {
        Some(flame::Click::Select(target)) => view.select(target),
        Some(flame::Click::Zoom(frame)) => view.flame_mut().zoomed = frame,
        None => {}
    }
}

fn summary(ui: &mut Ui, view: &mut ProfileView) {
    controls::at_right(ui, |ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        for (measure, name) in [(Measure::Beta, "By steps"), (Measure::Time, "By time")] {
            if ui.selectable_label(view.measure == measure, name).clicked() {
                view.set_measure(measure);
            }
        }
        ui.add_space(8.0);
        search(ui, view);
        ui.spacing_mut().item_spacing.x = 10.0;
        controls::at_left(ui, |ui| {
            let palette = palette(ui);
            let (mark, colour) = match view.profile.outcome() {
                None => ("", palette.faint),
                Some(Outcome::Accepted) => ("✓ ", palette.made),
                Some(_) => ("✗ ", palette.error),
            };
            controls::truncated(ui, RichText::new(&view.name).font(bold(15.0)));
            controls::chip(
                ui,
                &format!("{mark}{}", view.profile.outcome_text()),
                colour,
            );
            let (time, steps) = (
                duration(view.profile.time().as_nanos() as f64),
                counted(view.total.beta, "step"),
            );
            let figures = match view.profile.is_of_program() {
                true => format!("{time} in all, with {steps}"),
                false => format!(
                    "{time} in all, {:.0}% of it in {}, with {steps}",
                    100.0 * view.conversion_share,
                    counted(view.total.conversions, "conversion"),
                ),
            };
            controls::truncated(ui, RichText::new(figures).weak());
        });
    });
}

fn search(ui: &mut Ui, view: &mut ProfileView) {
    let field = TextEdit::singleline(&mut view.search.text).hint_text("Search (Ctrl+F)");
    let response = ui.add(field.desired_width(130.0)).accessible_name("Search");
    if ui.input_mut(|input| input.consume_key(Modifiers::COMMAND, Key::F)) {
        response.request_focus();
    }
    if response.changed() {
        view.follow_search();
    }
}
