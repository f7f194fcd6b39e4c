//! The page that replays one reduction, or two side by side.

mod derivation;
mod difference;
mod header;
mod net;
mod text;
mod title;
mod transport;

use egui::{CentralPanel, Frame, Margin, Panel, Ui};
use lamgraph_reducer::strategy::Strategy;

use super::{canvas, controls, palette, plot, tooltip};
use crate::state::{Content, Method, Pane, Paths, Session, Transition};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Company {
    Alone,
    /// Beside another pane. A pane is held while the controls move only the other.
    Paired {
        is_held: bool,
    },
}

/// What the user asked of a pane.
enum Wish {
    Reduce(Method),
    TakeOver(Strategy),
    /// To contract the redex at the end of this way.
    Choose(Vec<usize>),
    /// To get to this term of the graph of reductions.
    Reach(usize),
    Undo,
    Retype,
    GoTo(usize),
    Close,
}

pub(super) fn show(ui: &mut Ui, session: &mut Session, shows_details: bool) {
    Panel::bottom("transport")
        .frame(controls::bar(ui))
        .show(ui, |ui| transport::show(ui, &mut session.desk));
    difference::show(ui, &mut session.desk);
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
    let Some((index, wish)) = wish else { return };
    match wish {
        Wish::Reduce(method) => session.reduce_again(index, method, index),
        Wish::TakeOver(strategy) => session.take_over(index, strategy),
        Wish::Choose(path) => session.choose_redex(index, path),
        Wish::Reach(reduct) => session.choose_reduct(index, reduct),
        Wish::Undo => session.desk.panes[index].undo(),
        Wish::Retype => session.retype(index),
        Wish::GoTo(step) => {
            session.desk.solo = solo.map(|_| index);
            session.desk.go_to(step);
        }
        Wish::Close => session.desk.close(index),
    }
    ui.ctx().request_repaint();
}

fn padded(ui: &Ui) -> Frame {
    Frame::new().fill(palette(ui).panel).inner_margin(Margin {
        left: 12,
        right: 12,
        top: 6,
        bottom: 10,
    })
}

/// Below the text: the figures, and the plot if it has steps and this is room enough.
fn sizes_below(ui: &mut Ui, pane: &Pane, height: f32) -> Option<Wish> {
    let height = if pane.last_step() == 0 { 0.0 } else { height };
    let lower = Panel::bottom("sizes")
        .exact_size(height.max(56.0))
        .resizable(false)
        .show_separator_line(false)
        .frame(padded(ui));
    lower
        .show(ui, |ui| plot::sizes(ui, pane))
        .inner
        .map(Wish::GoTo)
}

/// The picture, and beside it the text, the steps and the sizes.
fn alone(ui: &mut Ui, pane: &mut Pane, shows_details: bool) -> Option<Wish> {
    let room = ui.available_size();
    let side = Panel::right("details")
        .default_size((0.33 * room.x).max(290.0))
        .size_range(260.0..=(0.6 * room.x).max(260.0));
    let details = |ui: &mut Ui| {
        let plotted = sizes_below(ui, pane, if room.y > 560.0 { 0.22 * room.y } else { 0.0 });
        let size = if room.x > 1200.0 { 16.0 } else { 15.0 };
        let Some(view) = pane.view().filter(|_| pane.last_step() > 0) else {
            return plotted.or(rest(ui, |ui| words(ui, pane, size, true)));
        };
        let height = text::height(&view.listing, ui.available_width() - 24.0, size);
        let upper = Panel::top("term").exact_size(height.min(0.5 * ui.available_height()));
        let upper = upper.resizable(false).show_separator_line(false);
        let frame = padded(ui).inner_margin(Margin {
            bottom: 0,
            ..padded(ui).inner_margin
        });
        let chosen = upper
            .frame(frame)
            .show(ui, |ui| words(ui, pane, size, true))
            .inner;
        let listed = CentralPanel::no_frame()
            .frame(frame)
            .show(ui, |ui| steps(ui, pane));
        plotted.or(chosen).or(listed.inner)
    };
    let wish = shows_details.then(|| side.frame(Frame::NONE).show(ui, details).inner);
    wish.flatten().or(picture(ui, pane, Company::Alone))
}

/// The picture, and under it as much of the rest as there is room for.
fn column(ui: &mut Ui, pane: &mut Pane, is_held: bool, shows_details: bool) -> Option<Wish> {
    let room = ui.available_size();
    let is_low = room.y < 520.0;
    let lower = Panel::bottom("details").exact_size(if is_low {
        76.0
    } else {
        (0.28 * room.y).min(280.0)
    });
    let details = |ui: &mut Ui| {
        if is_low {
            return rest(ui, |ui| words(ui, pane, 13.0, false));
        } else if pane.last_step() == 0 {
            return sizes_below(ui, pane, 0.0).or(rest(ui, |ui| words(ui, pane, 13.0, true)));
        }
        let side = Panel::right("plot")
            .exact_size((0.42 * room.x).max(225.0))
            .resizable(false);
        let frame = padded(ui).inner_margin(Margin {
            left: 0,
            ..padded(ui).inner_margin
        });
        let plotted = side
            .show_separator_line(false)
            .frame(frame)
            .show(ui, |ui| plot::sizes(ui, pane));
        plotted
            .inner
            .map(Wish::GoTo)
            .or(rest(ui, |ui| term_or_steps(ui, pane)))
    };
    let wish = shows_details.then(|| {
        lower
            .resizable(false)
            .frame(Frame::NONE)
            .show(ui, details)
            .inner
    });
    wish.flatten()
        .or(picture(ui, pane, Company::Paired { is_held }))
}

fn rest(ui: &mut Ui, add: impl FnOnce(&mut Ui) -> Option<Wish>) -> Option<Wish> {
    CentralPanel::no_frame()
        .frame(padded(ui))
        .show(ui, add)
        .inner
}

fn term_or_steps(ui: &mut Ui, pane: &mut Pane) -> Option<Wish> {
    if pane.view().is_none() {
        return words(ui, pane, 13.0, true);
    }
    let id = ui.scope_id().with("shows steps");
    let mut shows_steps = ui.data(|data| data.get_temp(id)).unwrap_or(false);
    ui.horizontal(|ui| {
        ui.selectable_value(&mut shows_steps, false, "Term");
        ui.selectable_value(&mut shows_steps, true, "Steps");
    });
    ui.data_mut(|data| data.insert_temp(id, shows_steps));
    if shows_steps {
        listed_steps(ui, pane)
    } else {
        words(ui, pane, 13.0, false)
    }
}

fn words(ui: &mut Ui, pane: &mut Pane, size: f32, has_heading: bool) -> Option<Wish> {
    match &mut pane.content {
        Content::Terms(replay) => {
            let (graph, view) = replay.parts();
            if has_heading {
                text::heading(ui, graph, view);
            }
            text::show(ui, graph, view, size).map(Wish::Choose)
        }
        Content::Net(replay) => {
            net::words(ui, replay, size, has_heading);
            None
        }
    }
}

fn steps(ui: &mut Ui, pane: &mut Pane) -> Option<Wish> {
    let mut choices = pane.choices();
    ui.horizontal(|ui| {
        controls::heading(ui, "Steps");
        controls::at_right(ui, |ui| {
            ui.checkbox(&mut choices.goes_by_definition, "by definition")
                .on_hover_text("Take all the steps of one call at once (B)");
        });
    });
    pane.set_choices(choices, Transition::CUT);
    listed_steps(ui, pane)
}

fn listed_steps(ui: &mut Ui, pane: &mut Pane) -> Option<Wish> {
    let (step, (ending, _)) = (pane.step(), pane.ending());
    derivation::show(ui, pane.terms()?, step, &ending).map(Wish::GoTo)
}

/// The header and the canvas.
fn picture(ui: &mut Ui, pane: &mut Pane, company: Company) -> Option<Wish> {
    let wish = header::show(ui, pane, company);
    let shown = CentralPanel::no_frame().show(ui, |ui| match &mut pane.content {
        Content::Terms(replay) => match &mut replay.paths {
            Some(paths) => all_paths(ui, paths),
            None => {
                let (graph, view) = replay.parts();
                canvas::term(ui, graph, view, true).map(Wish::Choose)
            }
        },
        Content::Net(replay) => {
            net::picture(ui, replay);
            None
        }
    });
    wish.or(shown.inner)
}

fn all_paths(ui: &mut Ui, paths: &mut Paths) -> Option<Wish> {
    let canvas = canvas::show(ui, &mut paths.stage, true);
    if let Some(description) = canvas.hovered.and_then(|vertex| paths.describe(vertex)) {
        tooltip::at_pointer(
            &canvas.response,
            &description,
            Some("Click to reduce to it"),
        );
    }
    paths.term_at(canvas.clicked?).map(Wish::Reach)
}
