//! The page that compares encodings of numbers.

use egui::{CentralPanel, Color32, Frame, Margin, Panel, RichText, Ui, vec2};
use lamgraph_reducer::Graph;
use lamgraph_reducer::print::with_commas;
use lamgraph_traces::numerals::{Operation, Steps};

use super::dialog::Purpose;
use super::plot::{self, Axes, Curve, Quantity};
use super::{canvas, controls, palette, term_options};
use crate::state::{
    Column, Destination, MAX_NUMBER, Numerals, Request, Session, TermView, Transition,
};
use crate::theme::bold;
use crate::wording::{commas, compact, tree_size};

enum Wish {
    Number(usize),
    Trace(Operation),
}

/// Returns a file to ask for, if the user wants one.
pub(super) fn show(ui: &mut Ui, session: &mut Session) -> Option<Purpose> {
    let numerals = &mut session.numerals;
    let bar = Panel::top("number").frame(controls::bar(ui));
    let mut has_repeats = numerals.columns[0].view.choices.has_repeats;
    let purpose = bar
        .show(ui, |ui| {
            ui.horizontal(|ui| choices(ui, numerals, &mut has_repeats))
                .inner
        })
        .inner;
    if has_repeats != numerals.columns[0].view.choices.has_repeats {
        session.toggle(|choices| &mut choices.has_repeats);
    }
    let numerals = &mut session.numerals;

    // One scale for all the plots, so that they can be compared.
    let samples = numerals
        .shown()
        .filter_map(|column| column.series.value())
        .flatten();
    let top = samples.filter_map(|sample| sample.tree).fold(1.0, f64::max);
    let axes = Axes {
        x_name: "n",
        marker: numerals.number,
        last: numerals.range(),
        top,
    };
    let count = numerals.shown().count();
    let width = ui.available_width() / count.max(1) as f32;
    let mut wish = None;
    for (index, column) in numerals
        .columns
        .iter_mut()
        .filter(|column| column.is_shown)
        .enumerate()
    {
        let panel = Panel::left(("encoding", index))
            .exact_size(width)
            .resizable(false)
            .frame(Frame::NONE);
        let shown = panel.show(ui, |ui| encoding(ui, column, axes));
        wish = wish.or(shown.inner.map(|wish| (column.system.clone(), wish)));
    }
    if count == 0 {
        CentralPanel::default().show(ui, |ui| {
            ui.centered_and_justified(|ui| ui.weak("Choose an encoding above."))
        });
    }
    match wish {
        Some((_, Wish::Number(number))) => numerals.number = number,
        Some((system, Wish::Trace(operation))) => session.request(
            Request::Operation(system, operation, axes.marker),
            Destination::Desk(0),
        ),
        None => {}
    }
    purpose
}

fn choices(ui: &mut Ui, numerals: &mut Numerals, has_repeats: &mut bool) -> Option<Purpose> {
    ui.label(RichText::new("n =").font(bold(16.0)));
    ui.add_sized(
        [70.0, 26.0],
        controls::number(&mut numerals.number, 0..=MAX_NUMBER),
    )
    .accessible_name("Number");
    controls::at_right(ui, |ui| {
        let help = "Add an encoding from a .lam file that defines zero and succ, and perhaps pred, add and mul";
        let wants_file = controls::quiet_button(ui, "Add…")
            .on_hover_text(help)
            .clicked();
        for column in numerals.columns.iter_mut().rev() {
            ui.checkbox(&mut column.is_shown, column.system.name());
        }
        ui.separator();
        ui.toggle_value(has_repeats, "× n")
            .on_hover_text("Draw a repeating part once, with its number (X)");
        ui.spacing_mut().slider_width = (ui.available_width() - 8.0).max(40.0);
        let slider = egui::Slider::new(&mut numerals.number, 0..=MAX_NUMBER)
            .logarithmic(true)
            .smallest_positive(0.6);
        ui.add(slider.show_value(false))
            .accessible_name("Number slider")
            .surrender_focus();
        wants_file.then_some(Purpose::Encoding)
    })
}

fn encoding(ui: &mut Ui, column: &mut Column, axes: Axes) -> Option<Wish> {
    let palette = palette(ui);
    // In a low window the picture matters more than the plot.
    let has_plot = ui.available_height() > 520.0;
    let height = if has_plot {
        (0.29 * ui.available_height()).clamp(170.0, 300.0)
    } else {
        76.0
    };
    let lower = Panel::bottom("costs")
        .exact_size(height)
        .frame(Frame::new().fill(palette.panel).inner_margin(10));
    let wish = lower.show(ui, |ui| {
        let operation = operations(ui, column, axes.marker);
        let samples = column.series.value().map_or(&[][..], Vec::as_slice);
        let size = column.view.size.map(|size| (size.nodes, Some(size.tree)));
        let plot = |ui: &mut Ui| plot::logarithmic(ui, Curve::pair(samples, size, palette), axes);
        let number = has_plot.then(|| controls::well(ui, plot)).flatten();
        operation.map(Wish::Trace).or(number.map(Wish::Number))
    });

    let Some((number, numeral)) = &mut column.numeral.latest else {
        return wish.inner;
    };
    let frame = Frame::new().fill(palette.canvas).inner_margin(Margin {
        left: 12,
        right: 6,
        top: 8,
        bottom: 0,
    });
    let title = format!("{} {}", column.system.name(), commas(*number));
    let graph = numeral.as_mut().ok().map(|(graph, _)| graph);
    Panel::top("figures")
        .frame(frame)
        .show_separator_line(false)
        .show(ui, |ui| header(ui, &title, graph, &mut column.view));
    CentralPanel::no_frame()
        .frame(Frame::new().fill(palette.canvas))
        .show(ui, |ui| match numeral {
            Ok((graph, _)) => drop(canvas::term(ui, graph, &mut column.view, false)),
            Err(message) => {
                drop(ui.centered_and_justified(|ui| ui.colored_label(palette.error, &*message)))
            }
        });
    wish.inner
}

/// The numeral's name and, if it has a `graph`, its two sizes.
fn header(ui: &mut Ui, title: &str, mut graph: Option<&mut Graph>, view: &mut TermView) {
    let palette = palette(ui);
    controls::row_from_right(ui, |ui| {
        ui.spacing_mut().item_spacing.x = 0.0;
        if let Some(graph) = &mut graph {
            let mut choices = view.choices;
            term_options::tree_toggle(ui, view, &mut choices);
            if std::mem::replace(&mut view.choices, choices) != choices {
                view.redraw(graph, Transition::GLIDE);
            }
        }
        controls::at_left(ui, |ui| fitted(ui, title, 16.0, palette.ink));
    });
    let Some(size) = graph.and(view.size) else {
        return;
    };
    ui.spacing_mut().item_spacing.y = 0.0;
    ui.spacing_mut().interact_size.y = 22.0;
    for (quantity, value, colour) in [
        (Quantity::Graph, commas(size.nodes), palette.shared),
        (Quantity::Tree, tree_size(size.tree), palette.ink),
    ] {
        ui.horizontal(|ui| {
            plot::key(ui, quantity);
            controls::at_right(ui, |ui| {
                ui.add_space(9.0);
                fitted(ui, &value, 19.0, colour);
            });
        });
    }
    plot::account(ui, &view.account);
}

/// Bold text of this `size`, or smaller where a narrow column would cut it short.
fn fitted(ui: &mut Ui, text: &str, size: f32, colour: Color32) {
    let full = ui
        .painter()
        .layout_no_wrap(text.to_owned(), bold(size), colour);
    let size = (size * (ui.available_width() - 2.0) / full.size().x)
        .floor()
        .clamp(10.0, size);
    controls::truncated(ui, RichText::new(text).font(bold(size)).color(colour));
}

/// A button for each operation, with its β steps.
fn operations(ui: &mut Ui, column: &Column, number: usize) -> Option<Operation> {
    let row = column
        .costs
        .value()
        .filter(|row| row.number == number as u64);
    let mut chosen = None;
    let size = vec2((ui.available_width() - 4.0) / 2.0, 24.0);
    let (text_size, padding, unit) = match size.x < 105.0 {
        true => (11.0, 3.0, ""),
        false => (13.0, 6.0, " β"),
    };
    for pair in Operation::ALL.chunks(2) {
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 4.0;
            ui.spacing_mut().button_padding.x = padding;
            for &operation in pair {
                let (short, long) = match row.map(|row| row.steps(operation)) {
                    Some(Steps::Counted(beta)) => (
                        format!("{}{unit}", compact(beta)),
                        format!("takes {} β steps on the shared engine", with_commas(beta)),
                    ),
                    Some(Steps::Wrong) => {
                        ("wrong".to_owned(), "gives the wrong numeral".to_owned())
                    }
                    Some(Steps::Stopped(stopped)) => ("limit".to_owned(), stopped.to_string()),
                    Some(_) => ("–".to_owned(), "is not measured".to_owned()),
                    None => ("…".to_owned(), "is being measured".to_owned()),
                };
                let button = egui::Button::new(RichText::new(operation.keyword()).size(text_size))
                    .right_text(RichText::new(short).size(text_size));
                let response = ui.add_enabled(
                    column.system.has(operation),
                    button.gap(padding / 3.0).truncate().min_size(size),
                );
                let term = operation.applied_to(number);
                let response =
                    response.accessible_name(format!("Trace {} {term}", column.system.name()));
                if response
                    .on_hover_text(format!("{term} {long}.\nClick to step through it."))
                    .clicked()
                {
                    chosen = Some(operation);
                }
            }
        });
    }
    chosen
}
