//! The two rows over a picture: its strategy and term, its step and rules, and how it is viewed.

use egui::{Frame, Margin, Panel, RichText, Ui};

use super::{Company, Wish, net};
use crate::state::{Content, Framing, Pane, Stage, ZOOM_STEP};
use crate::theme::bold;
use crate::ui::{controls, palette, term_options};
use crate::wording::commas;

pub(super) fn show(ui: &mut Ui, pane: &mut Pane, company: Company) -> Option<Wish> {
    let frame = Frame::new().fill(palette(ui).canvas).inner_margin(Margin {
        top: 8,
        bottom: 2,
        ..Margin::same(12)
    });
    let rows = |ui: &mut Ui| {
        let wish = ui.horizontal(|ui| title(ui, pane, company != Company::Alone));
        controls::row_from_right(ui, |ui| {
            options(ui, pane);
            ui.spacing_mut().item_spacing.x = 6.0;
            controls::at_left(ui, |ui| rules(ui, pane, company));
        });
        wish.inner
    };
    let panel = Panel::top("header").frame(frame);
    panel.show_separator_line(false).show(ui, rows).inner
}

fn options(ui: &mut Ui, pane: &mut Pane) {
    ui.spacing_mut().item_spacing.x = 2.0;
    match &mut pane.content {
        Content::Terms(replay) => {
            let (graph, view) = replay.parts();
            term_options::menu(ui, graph, view);
            term_options::tree_switch(ui, graph, view);
        }
        Content::Net(replay) => net::options(ui, replay),
    }
}

fn title(ui: &mut Ui, pane: &mut Pane, is_paired: bool) -> Option<Wish> {
    let mut wish = controls::method_choice(ui, pane.method).map(Wish::Reduce);
    controls::at_right(ui, |ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        if is_paired
            && controls::quiet_button(ui, "✕")
                .accessible_name("Close this side")
                .on_hover_text("Close this side")
                .clicked()
        {
            wish = Some(Wish::Close);
        }
        framing(ui, pane.stage_mut(), !is_paired);
        controls::at_left(ui, |ui| {
            controls::truncated(ui, RichText::new(&pane.title).monospace().size(16.0))
        });
    });
    wish
}

/// The rule that led here, and the one that comes next or how the reduction ends.
fn rules(ui: &mut Ui, pane: &Pane, company: Company) {
    let palette = palette(ui);
    let [step, last] = [pane.step(), pane.last_step()].map(commas);
    let place = if company != Company::Alone {
        format!("{step} / {last}")
    } else {
        format!("Step {step}")
    };
    let colour = if company == (Company::Paired { is_held: true }) {
        palette.faint
    } else {
        palette.ink
    };
    ui.label(RichText::new(place).font(bold(14.0)).color(colour))
        .on_hover_text(format!("In all: {}", pane.recording.totals()));
    if let Some(rule) = pane.recording.rule(pane.step()) {
        ui.scope(|ui| {
            ui.set_max_width(0.5 * ui.available_width());
            controls::chip(ui, &format!("by {rule}"), palette.made);
        });
    }
    match (pane.recording.rule(pane.step() + 1), pane.ending()) {
        (Some(rule), _) => controls::chip(ui, &format!("next: {rule}"), palette.redex),
        (None, (ending, true)) => controls::chip(ui, &ending, palette.faint),
        (None, (ending, false)) => controls::chip(ui, &format!("stopped: {ending}"), palette.error),
    };
}

/// From the right: the buttons that move the camera.
fn framing(ui: &mut Ui, stage: &mut Stage, has_zoom: bool) {
    for (text, name, factor) in [
        ("+", "Zoom in (+)", ZOOM_STEP),
        ("−", "Zoom out (−)", 1.0 / ZOOM_STEP),
    ] {
        if has_zoom
            && controls::quiet_button(ui, text)
                .on_hover_text(name)
                .clicked()
        {
            stage.camera.zoom(factor, None);
        }
    }
    for (framing, name, help) in [
        (Framing::Whole, "Fit", "Keep the whole picture in view (F)"),
        (
            Framing::Follow,
            "Follow",
            "Keep the picture legible, with the redex in view (R)",
        ),
    ] {
        if ui
            .selectable_label(stage.camera.framing == framing, name)
            .on_hover_text(help)
            .clicked()
        {
            stage.set_framing(framing);
        }
    }
}
