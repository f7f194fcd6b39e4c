//! The two rows over a picture: its strategy and term, its step and rules, and how it is viewed.

use egui::{Frame, Margin, Panel, RichText, Ui};

use super::{Company, Wish, net, title};
use crate::state::{Content, Framing, Method, Pane, Stage, Transition, ZOOM_STEP};
use crate::term::Folds;
use crate::theme::bold;
use crate::ui::{controls, palette, term_options};
use crate::wording::{commas, counted};

/// In less width than this, some controls give way.
const NARROW: f32 = 560.0;

pub(super) fn show(ui: &mut Ui, pane: &mut Pane, company: Company) -> Option<Wish> {
    let frame = Frame::new().fill(palette(ui).canvas).inner_margin(Margin {
        top: 8,
        bottom: 2,
        ..Margin::same(12)
    });
    let rows = |ui: &mut Ui| {
        let is_narrow = ui.available_width() < NARROW;
        let mut wish = match pane.retyping {
            Some(_) => title::editor(ui, pane),
            None => {
                ui.horizontal(|ui| first_row(ui, pane, company != Company::Alone, is_narrow))
                    .inner
            }
        };
        controls::row_from_right(ui, |ui| {
            options(ui, pane, is_narrow);
            let undo = pane.can_undo().then(|| controls::quiet_button(ui, "Undo"));
            if undo.is_some_and(|it| {
                it.on_hover_text("Take back the last choice (Ctrl+Z)")
                    .clicked()
            }) {
                wish = Some(Wish::Undo);
            }
            ui.spacing_mut().item_spacing.x = 6.0;
            controls::at_left(ui, |ui| rules(ui, pane, company, is_narrow));
        });
        wish.or(advice(ui, pane))
    };
    let panel = Panel::top("header").frame(frame);
    panel.show_separator_line(false).show(ui, rows).inner
}

/// With little room, the switch between views goes into the menu.
fn options(ui: &mut Ui, pane: &mut Pane, is_narrow: bool) {
    ui.spacing_mut().item_spacing.x = 2.0;
    let mut choices = pane.choices();
    match &mut pane.content {
        Content::Terms(replay) => {
            let (graph, view) = replay.parts();
            controls::options_menu(ui, |ui| {
                if is_narrow {
                    ui.set_max_width(290.0);
                    controls::row_from_right(ui, |ui| term_options::switch(ui, view, &mut choices));
                }
                if term_options::items(ui, view, &mut choices) {
                    view.folds = Folds::default();
                    view.redraw(graph, Transition::GLIDE);
                }
            });
            if !is_narrow {
                term_options::switch(ui, view, &mut choices);
            }
            pane.set_choices(choices, Transition::GLIDE);
        }
        Content::Net(replay) => net::options(ui, replay),
    }
}

fn first_row(ui: &mut Ui, pane: &mut Pane, is_paired: bool, is_narrow: bool) -> Option<Wish> {
    if pane.has_legs() && !is_narrow {
        ui.weak("your choices, then");
    }
    let mut wish = controls::method_choice(ui, pane.method).map(|method| match method {
        Method::Steps(strategy) if pane.has_legs() => Wish::TakeOver(strategy),
        _ => Wish::Reduce(method),
    });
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
        framing(ui, pane.stage_mut(), !is_narrow);
        controls::at_left(ui, |ui| title::label(ui, pane));
    });
    wish
}

/// The rule that led here, and the one that comes next or how the reduction ends.
fn rules(ui: &mut Ui, pane: &Pane, company: Company, is_narrow: bool) {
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
    let [before, next] = pane.around();
    if let Some(rule) = before.filter(|_| !is_narrow) {
        ui.scope(|ui| {
            ui.set_max_width(0.42 * ui.available_width());
            controls::chip(ui, &format!("by {rule}"), palette.made);
        });
    }
    match (next, pane.ending()) {
        (Some(rule), _) => controls::chip(ui, &format!("next: {rule}"), palette.redex),
        (None, (ending, true)) => controls::chip(ui, &ending, palette.faint),
        (None, (ending, false)) => controls::chip(ui, &format!("stopped: {ending}"), palette.error),
    };
}

/// For a reduction that does not finish, a row that offers one that does.
fn advice(ui: &mut Ui, pane: &Pane) -> Option<Wish> {
    let advice = pane.advice?;
    let trouble = match pane.recording.cycle() {
        Some(_) => format!("{} loops;", pane.method),
        None => format!("No end in {};", counted(pane.last_step() as u64, "step")),
    };
    let row = ui.horizontal(|ui| {
        ui.colored_label(palette(ui).error, trouble);
        ui.add(egui::Button::new(advice.to_string()).truncate())
            .on_hover_text("Reduce it that way")
    });
    row.inner.clicked().then_some(Wish::Reduce(advice.method))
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
