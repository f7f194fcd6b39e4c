//! The controls for how a term is drawn.

use egui::Ui;
use lamgraph_reducer::Graph;
use lamgraph_reducer::print::with_commas;

use super::controls;
use crate::state::{MAX_TREE, TermView, Transition};
use crate::term::Folds;
use crate::wording::tree_size;

/// From the right: the switch between graph and tree.
pub(super) fn tree_switch(ui: &mut Ui, graph: &Graph, view: &mut TermView) {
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

pub(super) fn tree_toggle(ui: &mut Ui, graph: &Graph, view: &mut TermView) {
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

pub(super) fn menu(ui: &mut Ui, graph: &Graph, view: &mut TermView) {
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
