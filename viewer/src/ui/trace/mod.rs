//! The page that replays one reduction, or two side by side.

mod difference;
mod header;
mod net;
mod text;
mod transport;

use egui::{CentralPanel, Frame, Margin, Panel, Ui};

use super::{canvas, controls, palette, plot};
use crate::state::{Content, Destination, Method, Pane, Request, Session};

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
    match wish {
        Some((index, Wish::Reduce(method))) => {
            let origin = session.desk.panes[index].origin();
            session.request(Request::Again(origin, method), Destination::Pane(index));
        }
        Some((index, Wish::GoTo(step))) => {
            session.desk.solo = solo.map(|_| index);
            session.desk.go_to(step);
        }
        Some((index, Wish::Close)) => session.desk.close(index),
        None => {}
    }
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
    wish.or(picture(ui, pane, Company::Alone))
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
    wish.or(picture(ui, pane, Company::Paired { is_held }))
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

/// The header and the canvas.
fn picture(ui: &mut Ui, pane: &mut Pane, company: Company) -> Option<Wish> {
    let wish = header::show(ui, pane, company);
    CentralPanel::no_frame().show(ui, |ui| match &mut pane.content {
        Content::Terms(replay) => {
            let (graph, view) = replay.parts();
            canvas::term(ui, graph, view, true);
        }
        Content::Net(replay) => net::picture(ui, replay),
    });
    wish
}
