//! The page that replays one reduction, or two side by side.

use egui::{CentralPanel, Frame, Margin, Panel, RichText, Ui};
use lamgraph_reducer::Graph;
use lamgraph_reducer::print::with_commas;

use super::{canvas, controls, net, palette, plot, text, transport};
use crate::state::{
    Content, Desk, Framing, MAX_TREE, Method, Pane, Place, Request, Session, Stage, TermView,
    Transition,
};
use crate::term::Folds;
use crate::theme::bold;
use crate::wording::{commas, one_line, tree_size};

/// What the user asked of a pane.
enum Wish {
    Reduce(Method),
    GoTo(usize),
    Close,
}

pub fn show(ui: &mut Ui, session: &mut Session, shows_details: bool) {
    Panel::bottom("transport")
        .frame(controls::bar(ui))
        .show(ui, |ui| transport::show(ui, &mut session.desk));
    difference(ui, &mut session.desk);
    let mut wish = None;
    let solo = session.desk.solo;
    match session.desk.panes.as_mut_slice() {
        [left, right] => {
            let half = Panel::left("left")
                .exact_size(ui.available_width() / 2.0)
                .resizable(false);
            half.frame(Frame::NONE).show(ui, |ui| {
                wish = column(ui, left, solo == Some(1), shows_details).map(|it| (0, it))
            });
            let shown = CentralPanel::no_frame()
                .show(ui, |ui| column(ui, right, solo == Some(0), shows_details));
            wish = wish.or(shown.inner.map(|it| (1, it)));
        }
        [only] => wish = alone(ui, only, shows_details).map(|it| (0, it)),
        _ => {}
    }
    match wish {
        Some((index, Wish::Reduce(method))) => {
            let origin = session.desk.panes[index].origin.clone();
            session.request(Request::Again(origin, method), Place::Pane(index));
        }
        Some((index, Wish::GoTo(step))) => {
            session.desk.solo = solo.map(|_| index);
            session.desk.go_to(step);
        }
        Some((index, Wish::Close)) => session.desk.close(index),
        None => {}
    }
}

/// For a failed conversion: what differs, and a switch to the place.
fn difference(ui: &mut Ui, desk: &mut Desk) {
    let Some(difference) = &desk.difference else {
        return;
    };
    let (palette, mut is_shown) = (palette(ui), difference.is_shown);
    let frame = controls::bar(ui).fill(palette.tint(palette.error, 0.12));
    let row = |ui: &mut Ui| {
        ui.selectable_value(&mut is_shown, true, "Where they differ");
        ui.selectable_value(&mut is_shown, false, "Reductions");
        controls::at_left(ui, |ui| {
            controls::heading(ui, "The sides differ:");
            for (part, joint, share) in [
                (&difference.parts[0], "against", 0.42),
                (&difference.parts[1], "", 0.95),
            ] {
                ui.scope(|ui| {
                    ui.set_max_width(share * ui.available_width());
                    ui.add(egui::Label::new(RichText::new(one_line(part)).monospace()).truncate());
                });
                ui.weak(joint);
            }
        });
    };
    Panel::top("difference")
        .frame(frame)
        .show(ui, |ui| ui.horizontal(|ui| controls::at_right(ui, row)));
    desk.show_difference(is_shown);
}

fn padded(ui: &Ui) -> Frame {
    Frame::new().fill(palette(ui).panel).inner_margin(Margin {
        left: 12,
        right: 12,
        top: 6,
        bottom: 10,
    })
}

/// Below the text: the plot, in this much room, or with no steps to plot just the figures.
fn sizes_below(ui: &mut Ui, pane: &Pane, height: f32) -> Option<Wish> {
    let height = if pane.last_step() == 0 { 42.0 } else { height };
    let lower = Panel::bottom("sizes")
        .exact_size(height)
        .show_separator_line(false)
        .frame(padded(ui));
    lower
        .show(ui, |ui| plot::sizes(ui, pane))
        .inner
        .map(Wish::GoTo)
}

fn alone(ui: &mut Ui, pane: &mut Pane, shows_details: bool) -> Option<Wish> {
    let mut wish = None;
    if shows_details {
        let room = ui.available_size();
        let side = Panel::right("details")
            .default_size((0.3 * room.x).max(320.0))
            .size_range(280.0..=(0.6 * room.x).max(280.0));
        side.frame(Frame::NONE).show(ui, |ui| {
            wish = sizes_below(ui, pane, (0.33 * room.y).clamp(120.0, 300.0));
            let size = if room.x > 1200.0 { 16.0 } else { 15.0 };
            CentralPanel::no_frame()
                .frame(padded(ui))
                .show(ui, |ui| words(ui, pane, size));
        });
    }
    wish.or(picture(ui, pane, None))
}

fn column(ui: &mut Ui, pane: &mut Pane, is_held: bool, shows_details: bool) -> Option<Wish> {
    let mut wish = None;
    if shows_details {
        let room = ui.available_size();
        let lower = Panel::bottom("details").exact_size((0.25 * room.y).clamp(130.0, 260.0));
        lower.frame(Frame::NONE).show(ui, |ui| {
            wish = if pane.last_step() == 0 {
                sizes_below(ui, pane, 0.0)
            } else {
                let side = Panel::right("plot")
                    .exact_size((0.42 * room.x).max(225.0))
                    .resizable(false)
                    .show_separator_line(false);
                let frame = padded(ui).inner_margin(Margin {
                    left: 0,
                    ..padded(ui).inner_margin
                });
                side.frame(frame)
                    .show(ui, |ui| plot::sizes(ui, pane))
                    .inner
                    .map(Wish::GoTo)
            };
            CentralPanel::no_frame()
                .frame(padded(ui))
                .show(ui, |ui| words(ui, pane, 13.0));
        });
    }
    wish.or(picture(ui, pane, Some(is_held)))
}

fn words(ui: &mut Ui, pane: &mut Pane, size: f32) {
    match &mut pane.content {
        Content::Terms(replay) => {
            let (graph, view) = replay.parts();
            text::show(ui, graph, view, size);
        }
        Content::Net(replay) => net::words(ui, replay, size),
    }
}

/// The header and the canvas. In a pair, `is_held` says whether the controls leave this side alone.
fn picture(ui: &mut Ui, pane: &mut Pane, is_held: Option<bool>) -> Option<Wish> {
    let frame = Frame::new().fill(palette(ui).canvas).inner_margin(Margin {
        left: 12,
        right: 12,
        top: 8,
        bottom: 2,
    });
    let header = Panel::top("header")
        .frame(frame)
        .show_separator_line(false)
        .show(ui, |ui| {
            let wish = ui.horizontal(|ui| title(ui, pane, is_held.is_some())).inner;
            ui.horizontal(|ui| {
                controls::at_right(ui, |ui| {
                    ui.spacing_mut().item_spacing.x = 2.0;
                    match &mut pane.content {
                        Content::Terms(replay) => {
                            let (graph, view) = replay.parts();
                            view_menu(ui, graph, view);
                            tree_switch(ui, graph, view);
                        }
                        Content::Net(replay) => net::options(ui, replay),
                    }
                    ui.spacing_mut().item_spacing.x = 6.0;
                    controls::at_left(ui, |ui| rules(ui, pane, is_held));
                });
            });
            wish
        });
    CentralPanel::no_frame().show(ui, |ui| match &mut pane.content {
        Content::Terms(replay) => {
            let (graph, view) = replay.parts();
            canvas::term(ui, graph, view, true);
        }
        Content::Net(replay) => net::picture(ui, replay),
    });
    header.inner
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
            ui.add(egui::Label::new(RichText::new(&pane.title).monospace().size(16.0)).truncate())
        });
    });
    wish
}

/// The rule that led here, and the one that comes next or how the reduction ends.
fn rules(ui: &mut Ui, pane: &Pane, is_held: Option<bool>) {
    let palette = palette(ui);
    let [step, last] = [pane.step(), pane.last_step()].map(commas);
    let place = if is_held.is_some() {
        format!("{step} / {last}")
    } else {
        format!("Step {step}")
    };
    let colour = if is_held == Some(true) {
        palette.faint
    } else {
        palette.ink
    };
    ui.label(RichText::new(place).font(bold(14.0)).color(colour))
        .on_hover_text(pane.totals());
    if let Some(rule) = pane.rule(pane.step()) {
        ui.scope(|ui| {
            ui.set_max_width(0.5 * ui.available_width());
            controls::chip(ui, &format!("by {rule}"), palette.made);
        });
    }
    match (pane.rule(pane.step() + 1), pane.ending()) {
        (Some(rule), _) => controls::chip(ui, &format!("next: {rule}"), palette.redex),
        (None, (ending, true)) => controls::chip(ui, &ending, palette.faint),
        (None, (ending, false)) => controls::chip(ui, &format!("stopped: {ending}"), palette.error),
    };
}

/// From the right: the buttons that move the camera.
pub fn framing(ui: &mut Ui, stage: &mut Stage, has_zoom: bool) {
    for (text, name, factor) in [("+", "Zoom in (+)", 1.3), ("−", "Zoom out (−)", 1.0 / 1.3)] {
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

/// From the right: the switch between graph and tree.
fn tree_switch(ui: &mut Ui, graph: &Graph, view: &mut TermView) {
    tree_toggle(ui, graph, view);
    if ui
        .selectable_label(!view.shows_tree(), "Graph")
        .on_hover_text("Each shared node once (T)")
        .clicked()
    {
        view.choices.wants_tree = false;
        view.redraw(graph, Transition::GLIDE);
    }
}

pub fn tree_toggle(ui: &mut Ui, graph: &Graph, view: &mut TermView) {
    let shows_tree = view.shows_tree();
    let tree = ui.add_enabled(
        view.can_show_tree(),
        egui::Button::selectable(shows_tree, "Tree"),
    );
    let size = view
        .size
        .map(|size| tree_size(size.tree))
        .unwrap_or_default();
    let tree = tree
        .on_hover_text("The same term with nothing shared (T)")
        .on_disabled_hover_text(format!(
            "The tree has {size} nodes; at most {} are drawn",
            with_commas(MAX_TREE)
        ));
    if tree.clicked() {
        view.choices.wants_tree = !shows_tree;
        view.redraw(graph, Transition::GLIDE);
    }
}

fn view_menu(ui: &mut Ui, graph: &Graph, view: &mut TermView) {
    let (before, mut is_reset) = (view.choices, false);
    controls::options_menu(ui, |ui| {
        ui.checkbox(
            &mut view.choices.shares_leaves,
            "Share variables and names too",
        )
        .on_hover_text("Draw exactly the nodes of the graph, at the price of longer edges");
        controls::detail(ui, &mut view.choices.detail);
        is_reset = ui
            .add_enabled(
                !view.folds.is_empty(),
                egui::Button::new("Undo all folding"),
            )
            .clicked();
    });
    if is_reset {
        view.folds = Folds::default();
    }
    if is_reset || view.choices != before {
        view.redraw(graph, Transition::GLIDE);
    }
}
