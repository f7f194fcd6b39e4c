//! The panel for the selected conversion: how it ended, its sides and its calls.

use egui::{RichText, Ui};
use lamgraph_traces::profile::Verdict;

use super::calls;
use crate::state::profile::{ProfileView, Progress};
use crate::ui::{controls, palette};
use crate::wording::counted;

/// Returns the conversion if the user asks where its sides differ.
pub(super) fn show(ui: &mut Ui, view: &mut ProfileView) -> Option<usize> {
    let index = view.calls.as_ref()?.conversion;
    let (profile, mut opened) = (view.profile.clone(), None);
    let conversion = &profile.conversions()[index];
    controls::row_from_right(ui, |ui| {
        let label = if conversion.work.compares() {
            "Step through both sides"
        } else {
            "Step through it"
        };
        if controls::main_button(ui, label).clicked() {
            view.start_stepping(index);
        }
        if conversion.verdict == Verdict::Different && ui.button("Find the difference").clicked() {
            opened = Some(index);
        }
        controls::at_left(ui, |ui| {
            title(ui, view, index);
            controls::truncated(ui, RichText::new(remark(view, index)).weak());
        });
    });
    let shown = view.calls.as_ref()?;
    let names = match (conversion.work.compares(), conversion.verdict) {
        (true, _) => &["left  ", "right "][..],
        (false, Verdict::Equal) => &["term  ", "result"],
        (false, _) => &["term  "],
    };
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        ui.spacing_mut().interact_size.y = 18.0;
        for (name, side) in names.iter().zip(&shown.sides) {
            ui.horizontal(|ui| {
                ui.label(RichText::new(*name).monospace().weak());
                controls::truncated(ui, RichText::new(side).monospace());
            });
        }
    });
    match &shown.progress {
        Progress::Ready(_) => calls::show(ui, view),
        Progress::Failed(message) => drop(ui.weak(message)),
        Progress::Running(job) => {
            let (done, all) = (job.monitor.steps(), conversion.cost.beta);
            ui.weak(format!(
                "Following the calls: {} of about {}",
                counted(done, "step"),
                counted(all, "step")
            ));
            ui.ctx().request_repaint_after_secs(0.05);
        }
    }
    // A panel keeps its size only if what it holds fills it.
    ui.take_available_space();
    opened
}

/// The place of the conversion with this index, and its verdict.
pub(super) fn title(ui: &mut Ui, view: &ProfileView, index: usize) {
    let (palette, conversion) = (palette(ui), &view.profile.conversions()[index]);
    let place = view.profile.place(conversion.span);
    controls::heading(
        ui,
        &format!("{} at {}:{}", conversion.work, place.line, place.column),
    );
    let (verdict, colour) = match conversion.verdict {
        Verdict::Equal if !conversion.work.compares() => return,
        verdict if view.failures.contains(&index) => (verdict.to_string(), palette.error),
        verdict if conversion.is_trial => (format!("a trial: {verdict}"), palette.faint),
        Verdict::Equal => ("equal".to_owned(), palette.made),
        verdict => (verdict.to_string(), palette.faint),
    };
    let chip = controls::chip(ui, &verdict, colour);
    if conversion.is_trial {
        chip.on_hover_text(
            "The checker was only trying this, as ρ does to find what to rewrite. It is no error.",
        );
    }
}

/// The error that reports it, or else its steps and where most of them went.
fn remark(view: &ProfileView, index: usize) -> String {
    let mut failures = view.profile.failures().iter();
    if let Some(failure) = failures.find(|it| it.conversion == Some(index)) {
        return failure.message.clone();
    }
    let steps = view.profile.conversions()[index].cost.beta;
    let mut text = counted(steps, "step");
    if let Some(tree) = view.tree() {
        if tree.total.abs_diff(steps) > steps / 100 {
            text += &format!(
                " in the check, and {} when run alone",
                counted(tree.total, "step")
            );
        }
        if !tree.hottest.is_empty() {
            text += &format!(", most through {}", tree.hottest);
        }
    }
    text
}
