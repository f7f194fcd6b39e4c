//! The controls for how a term is drawn.

use egui::{Button, Ui};
use lamgraph_reducer::print::with_commas;

use super::controls;
use crate::diagram::Sharing;
use crate::state::{Choices, MAX_TREE, TermView};
use crate::wording::tree_size;

/// From the right: the switch between the graph, the tree and all reductions.
pub(super) fn switch(ui: &mut Ui, view: &TermView, choices: &mut Choices) {
    let paths = ui.selectable_label(choices.wants_paths, "Paths");
    if paths
        .on_hover_text("Every term that the start reduces to, and each strategy's way (P)")
        .clicked()
    {
        choices.wants_paths ^= true;
    }
    tree_toggle(ui, view, choices);
    let graph = ui.selectable_label(!view.shows_tree() && !choices.wants_paths, "Graph");
    if graph.on_hover_text("Each shared node once (T)").clicked() {
        (choices.wants_tree, choices.wants_paths) = (false, false);
    }
}

pub(super) fn tree_toggle(ui: &mut Ui, view: &TermView, choices: &mut Choices) {
    let shows_tree = view.shows_tree() && !choices.wants_paths;
    let tree = ui.add_enabled(view.can_show_tree(), Button::selectable(shows_tree, "Tree"));
    let tree = tree
        .on_hover_text("The same term with nothing shared (T)")
        .on_disabled_hover_ui(|ui| {
            let size = view
                .size
                .map(|size| tree_size(size.tree))
                .unwrap_or_default();
            ui.label(format!(
                "The tree has {size} nodes; at most {} are drawn",
                with_commas(MAX_TREE)
            ));
        });
    if tree.clicked() {
        (choices.wants_tree, choices.wants_paths) = (!shows_tree, false);
    }
}

/// The items of the menu. Returns whether the user wants all folding undone.
pub(super) fn items(ui: &mut Ui, view: &TermView, choices: &mut Choices) -> bool {
    for (choice, name, help) in [
        (
            &mut choices.has_names,
            "Fold names and numerals",
            "Show what has a name by that name, until a step works in it (N)",
        ),
        (
            &mut choices.joins_calls,
            "One head with its arguments",
            "Draw f a b as one node, not as two applications (A)",
        ),
        (
            &mut choices.has_repeats,
            "Draw repeats once",
            "Draw a run of equal links once, with their number (X)",
        ),
        (
            &mut choices.goes_by_definition,
            "Step by definition",
            "Take all the steps of one call at once (B)",
        ),
    ] {
        ui.checkbox(choice, name).on_hover_text(help);
    }
    ui.separator();
    for (sharing, name) in [
        (Sharing::Copies, "Share what was copied"),
        (Sharing::Equal, "Share all that is equal"),
        (Sharing::Everything, "Share variables and names too"),
    ] {
        ui.radio_value(&mut choices.sharing, sharing, name);
    }
    ui.separator();
    controls::detail(ui, &mut choices.detail);
    ui.add_enabled(!view.folds.is_empty(), Button::new("Undo all folding"))
        .clicked()
}
