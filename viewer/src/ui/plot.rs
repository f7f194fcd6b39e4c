//! Sizes on a log scale.

use egui::{Color32, RichText, Sense, Stroke, Ui, vec2};
use egui_plot::{GridInput, GridMark, Line, LineStyle, Plot, Points, VLine};
use lamgraph_reducer::print::with_commas;

use super::{controls, palette};
use crate::state::{Measure, Pane};
use crate::theme::bold;

/// A curve of decimal logarithms.
pub struct Curve {
    pub points: Vec<[f64; 2]>,
    pub colour: Color32,
    pub is_dashed: bool,
    /// Its value at the marker.
    pub current: Option<f64>,
}

/// The figures of the step that is shown, and the plot in the rest of `ui`. Returns a step clicked.
pub fn sizes(ui: &mut Ui, pane: &Pane) -> Option<usize> {
    let palette = palette(ui);
    let size = pane.view().and_then(|view| view.size);
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 5.0;
        match size {
            Some(Measure { nodes, tree }) => {
                figure(
                    ui,
                    "graph",
                    &with_commas(nodes as u64),
                    palette.shared,
                    false,
                );
                ui.add_space(8.0);
                figure(ui, "tree", &tree.to_string(), palette.faint, true);
            }
            None => figure(
                ui,
                "agents",
                &with_commas(pane.node_count() as u64),
                palette.shared,
                false,
            ),
        }
    });
    let samples = || pane.series.iter();
    let curves = vec![
        Curve {
            points: samples()
                .filter_map(|it| Some([it.step as f64, it.tree?]))
                .collect(),
            colour: palette.faint,
            is_dashed: true,
            current: size.map(|size| size.tree.log10()),
        },
        Curve {
            points: samples().map(|it| [it.step as f64, it.graph]).collect(),
            colour: palette.shared,
            is_dashed: false,
            current: Some((pane.node_count() as f64).log10()),
        },
    ];
    controls::well(ui, |ui| {
        logarithmic(ui, "step", curves, pane.step(), pane.last_step())
    })
}

/// A sample of a curve's line, its name and its value.
pub fn figure(ui: &mut Ui, name: &str, value: &str, colour: Color32, is_dashed: bool) {
    let (area, _) = ui.allocate_exact_size(vec2(16.0, 12.0), Sense::hover());
    let (ends, stroke) = (
        [area.left_center(), area.right_center()],
        Stroke::new(2.2, colour),
    );
    ui.painter().extend(egui::Shape::dashed_line(
        &ends,
        stroke,
        if is_dashed { 6.0 } else { 16.0 },
        4.0,
    ));
    ui.weak(name);
    if !value.is_empty() {
        ui.label(RichText::new(value).font(bold(14.0)));
    }
}

/// Plots `curves` over `0..=last` with a line at `marker`, and returns the x that is clicked or dragged to.
pub fn logarithmic(
    ui: &mut Ui,
    x_name: &str,
    curves: Vec<Curve>,
    marker: usize,
    last: usize,
) -> Option<usize> {
    let palette = palette(ui);
    let heights = curves.iter().flat_map(|curve| {
        curve
            .points
            .iter()
            .map(|point| point[1])
            .chain(curve.current)
    });
    let top = heights.fold(1.0, f64::max);
    let end = last.max(1) as f64;
    let (room, x_label) = (ui.available_size(), x_name.to_owned());
    let x_stride = round_stride(end * 64.0 / f64::from(room.x - 40.0).max(64.0));
    let y_stride = round_stride(top * 24.0 / f64::from(room.y - 24.0).max(24.0));
    ui.style_mut().override_font_id = Some(egui::FontId::proportional(11.0));
    let axis = |hints: egui_plot::AxisHints<'static>| {
        vec![
            hints
                .label_spacing(4.0..=8.0)
                .tick_label_color(palette.faint)
                .tick_label_font(egui::FontId::proportional(11.0)),
        ]
    };
    let plot = Plot::new("sizes")
        .min_size(vec2(40.0, 30.0))
        .show_background(false)
        .allow_drag(false)
        .allow_zoom(false)
        .allow_scroll(false)
        .allow_boxed_zoom(false)
        .allow_axis_zoom_drag(false)
        .allow_double_click_reset(false)
        .show_y(false)
        .grid_color(palette.rule)
        .grid_spacing(4.0..=20.0)
        .cursor_color(palette.faint)
        .x_grid_spacer(move |input| marks(&input, x_stride))
        .y_grid_spacer(move |input| marks(&input, y_stride))
        .custom_x_axes(axis(
            egui_plot::AxisHints::new_x().formatter(|mark, _| short(mark.value)),
        ))
        .custom_y_axes(axis(
            egui_plot::AxisHints::new_y()
                .min_thickness(30.0)
                .formatter(|mark, _| power_of_ten(mark.value)),
        ))
        .label_formatter(move |position| {
            let (egui_plot::HoverPosition::NearDataPoint { position, .. }
            | egui_plot::HoverPosition::Elsewhere { position }) = position;
            Some(format!(
                "{x_label} {}",
                with_commas(position.x.clamp(0.0, end).round() as u64)
            ))
        });
    let shown = plot.show(ui, |plot| {
        plot.set_plot_bounds_x(-0.03 * end..=1.05 * end);
        plot.set_plot_bounds_y(-0.07 * top..=1.1 * top);
        plot.add(
            VLine::new("", marker as f64)
                .color(palette.accent)
                .width(1.5)
                .allow_hover(false),
        );
        for Curve {
            points,
            colour,
            is_dashed,
            current,
        } in curves
        {
            let style = if is_dashed {
                LineStyle::Dashed { length: 6.0 }
            } else {
                LineStyle::Solid
            };
            plot.line(
                Line::new("", points)
                    .color(colour)
                    .width(2.0)
                    .style(style)
                    .allow_hover(false),
            );
            let dot: Vec<_> = current
                .map(|height| [marker as f64, height])
                .into_iter()
                .collect();
            plot.points(
                Points::new("", dot)
                    .color(colour)
                    .radius(3.5)
                    .allow_hover(false),
            );
        }
    });
    let response = shown.response.accessible_name(format!("Sizes by {x_name}"));
    let pointer = response
        .interact_pointer_pos()
        .filter(|_| response.clicked() || response.dragged())?;
    Some(
        (shown
            .transform
            .value_from_position(pointer)
            .x
            .round()
            .max(0.0) as usize)
            .min(last),
    )
}

/// The least of 1, 2, 5, 10, 20 and so on that is at least `least`.
fn round_stride(least: f64) -> f64 {
    let power = 10f64.powf(least.max(1.0).log10().floor());
    [1.0, 2.0, 5.0]
        .map(|factor| factor * power)
        .into_iter()
        .find(|&stride| stride >= least)
        .unwrap_or(10.0 * power)
}

fn marks(input: &GridInput, stride: f64) -> Vec<GridMark> {
    let values = (0..64)
        .map(|index| f64::from(index) * stride)
        .take_while(|&value| value <= input.bounds.1);
    values
        .map(|value| GridMark {
            value,
            step_size: stride,
        })
        .collect()
}

fn short(value: f64) -> String {
    match value {
        1e6.. => format!("{}M", value / 1e6),
        1e4.. => format!("{}k", value / 1e3),
        _ => format!("{value}"),
    }
}

fn power_of_ten(exponent: f64) -> String {
    if exponent <= 2.0 {
        return format!("{}", 10f64.powf(exponent));
    }
    let raised = |digit: char| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit.to_digit(10)? as usize);
    "10".chars()
        .chain(format!("{exponent:.0}").chars().filter_map(raised))
        .collect()
}
