//! Sizes on a log scale.

use egui::{Color32, RichText, Sense, Stroke, Ui, vec2};
use egui_plot::{GridInput, GridMark, Line, LineStyle, Plot, Points, VLine};
use lamgraph_reducer::TreeSize;
use lamgraph_reducer::print::with_commas;

use super::{controls, palette};
use crate::state::{Content, Pane, Paths, StepSizes};
use crate::theme::{Palette, bold};
use crate::wording::{commas, raised, tree_size};

/// A curve of decimal logarithms.
pub(super) struct Curve {
    pub points: Vec<[f64; 2]>,
    pub colour: Color32,
    pub is_dashed: bool,
    /// Its value at the marker.
    pub current: Option<f64>,
}

impl Curve {
    /// The tree's size and the graph's, which are `current` at the marker.
    pub(super) fn pair(
        samples: &[StepSizes],
        current: Option<(usize, Option<TreeSize>)>,
        palette: &Palette,
    ) -> [Self; 2] {
        let tree = Self {
            points: samples
                .iter()
                .filter_map(|it| Some([it.step as f64, it.tree?]))
                .collect(),
            colour: palette.faint,
            is_dashed: true,
            current: current.and_then(|(_, tree)| tree).map(TreeSize::log10),
        };
        let graph = Self {
            points: samples
                .iter()
                .map(|it| [it.step as f64, it.graph])
                .collect(),
            colour: palette.shared,
            is_dashed: false,
            current: current.map(|(nodes, _)| (nodes as f64).log10()),
        };
        [tree, graph]
    }
}

#[derive(Clone, Copy)]
pub(super) struct Axes {
    pub x_name: &'static str,
    /// The x that has a line.
    pub marker: usize,
    pub last: usize,
    /// The plot reaches at least this high.
    pub top: f64,
}

/// The figures of the step that is shown, and the plot in the rest of `ui`. Returns a step clicked.
pub(super) fn sizes(ui: &mut Ui, pane: &Pane) -> Option<usize> {
    let palette = palette(ui);
    (
        ui.spacing_mut().item_spacing.y,
        ui.spacing_mut().interact_size.y,
    ) = (3.0, 20.0);
    let (nodes, tree) = (
        pane.node_count(),
        pane.view().and_then(|view| Some(view.size?.tree)),
    );
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 5.0;
        let figure = |ui: &mut Ui, quantity, value: String| {
            key(ui, quantity);
            controls::truncated(ui, RichText::new(value).font(bold(14.0)));
        };
        let Some(tree) = tree else {
            return figure(ui, Quantity::Agents, commas(nodes));
        };
        figure(ui, Quantity::Graph, commas(nodes));
        ui.add_space(8.0);
        figure(ui, Quantity::Tree, tree_size(tree));
    });
    if let Content::Terms(replay) = &pane.content {
        account(
            ui,
            &replay
                .paths
                .as_ref()
                .map_or(replay.view.account.clone(), Paths::account),
        );
    }
    if pane.last_step() == 0 || ui.available_height() < 56.0 {
        return None;
    }
    let curves = Curve::pair(&pane.series, Some((nodes, tree)), palette);
    let axes = Axes {
        x_name: "step",
        marker: pane.step(),
        last: pane.last_step(),
        top: 1.0,
    };
    controls::well(ui, |ui| logarithmic(ui, curves, axes))
}

/// The line that says how the picture stands to the figures.
pub(super) fn account(ui: &mut Ui, text: &str) {
    controls::truncated(ui, RichText::new(text).small().weak());
}

/// What a curve counts.
#[derive(Clone, Copy)]
pub(super) enum Quantity {
    Graph,
    Tree,
    Agents,
}

/// A piece of a curve's line, and its name.
pub(super) fn key(ui: &mut Ui, quantity: Quantity) {
    let (colour, dash) = match quantity {
        Quantity::Tree => (palette(ui).faint, 6.0),
        Quantity::Graph | Quantity::Agents => (palette(ui).shared, 16.0),
    };
    let (area, _) = ui.allocate_exact_size(vec2(16.0, 12.0), Sense::hover());
    let ends = [area.left_center(), area.right_center()];
    let line = egui::Shape::dashed_line(&ends, Stroke::new(2.2, colour), dash, 4.0);
    ui.painter().extend(line);
    let (name, help) = match quantity {
        Quantity::Graph => (
            "graph",
            "Distinct nodes. A variable or a name counts once, however often it is drawn.",
        ),
        Quantity::Tree => ("tree", "Nodes with nothing shared"),
        Quantity::Agents => ("agents", "Agents in the net"),
    };
    ui.weak(name).on_hover_text(help);
}

/// Plots `curves`, and returns the x that is clicked or dragged to.
pub(super) fn logarithmic(ui: &mut Ui, curves: [Curve; 2], axes: Axes) -> Option<usize> {
    let Axes {
        x_name,
        marker,
        last,
        top,
    } = axes;
    let palette = palette(ui);
    let heights = curves.iter().flat_map(|curve| {
        curve
            .points
            .iter()
            .map(|point| point[1])
            .chain(curve.current)
    });
    let top = heights.fold(top, f64::max);
    let top = if top < 3.0 { top.ceil() } else { top };
    let end = last.max(1) as f64;
    let room = ui.available_size();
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
                "{x_name} {}",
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
    format!("10{}", raised(&format!("{exponent:.0}")))
}
