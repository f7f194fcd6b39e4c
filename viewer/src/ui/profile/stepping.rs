//! The sides of a conversion in a debugger: into, over and out of calls.

use egui::accesskit::Role;
use egui::text::{LayoutJob, TextFormat};
use egui::{
    Button, CentralPanel, Color32, FontId, Key, Modifiers, Panel, RichText, ScrollArea, Sense, Ui,
};
use lamgraph_traces::profile::Move;

use super::conversion::title;
use crate::state::profile::{ProfileView, Side};
use crate::ui::{controls, palette};
use crate::wording::counted;

const SIZE: f32 = 16.0;

/// Each with its button, its key and what it does.
const MOVES: [(Move, &str, Key, &str); 5] = [
    (
        Move::Into,
        "Into",
        Key::ArrowRight,
        "Replace the marked call by its body (→)",
    ),
    (
        Move::Over,
        "Over",
        Key::ArrowDown,
        "Replace the marked call by its value (↓)",
    ),
    (
        Move::Out,
        "Out",
        Key::ArrowUp,
        "Finish the call that was entered last (↑)",
    ),
    (
        Move::Step,
        "One step",
        Key::Space,
        "Contract one redex (Space)",
    ),
    (
        Move::Back,
        "Back",
        Key::ArrowLeft,
        "Take back the last move (←)",
    ),
];

/// Returns the conversion if the user asks for all its single steps.
pub(super) fn show(ui: &mut Ui, view: &mut ProfileView) -> Option<usize> {
    let (index, mut opened, mut is_left) = (view.stepping.as_ref()?.conversion, None, false);
    Panel::top("stepping")
        .frame(controls::bar(ui))
        .show(ui, |ui| {
            controls::row_from_right(ui, |ui| {
                let pictures = ui.button("Single steps in pictures");
                opened = pictures
                    .on_hover_text("Replay each side from its start, a redex at a time")
                    .clicked()
                    .then_some(index);
                controls::at_left(ui, |ui| {
                    is_left = ui.button("← Profile").clicked();
                    title(ui, view, index);
                    controls::truncated(
                        ui,
                        RichText::new("Click any part of a term for its value.").weak(),
                    );
                });
            });
        });
    let stepping = view.stepping.as_mut()?;
    for (next, _, key, _) in MOVES {
        if ui.input_mut(|input| input.consume_key(Modifiers::NONE, key)) {
            stepping.sides[stepping.active].make(next);
        }
    }
    let names: &[&str] = if stepping.sides.len() == 2 {
        &["left", "right"]
    } else {
        &["term"]
    };
    CentralPanel::no_frame()
        .frame(controls::bar(ui))
        .show(ui, |ui| {
            if ui.available_width() < 100.0 {
                return;
            }
            ui.columns(names.len(), |columns| {
                for (at, (ui, side)) in columns.iter_mut().zip(&mut stepping.sides).enumerate() {
                    if ui
                        .push_id(at, |ui| column(ui, side, names[at], at == stepping.active))
                        .inner
                    {
                        stepping.active = at;
                    }
                }
            });
        });
    view.stepping.take_if(|_| is_left);
    opened
}

/// Returns whether the user has acted on this side.
fn column(ui: &mut Ui, side: &mut Side, name: &str, has_keys: bool) -> bool {
    let (palette, mut is_touched) = (palette(ui), false);
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x = 4.0;
        is_touched = ui
            .selectable_label(has_keys, name)
            .on_hover_text("The keys move this side")
            .clicked();
        for (next, label, _, help) in MOVES {
            let button = ui
                .add_enabled(side.can(next), Button::new(label))
                .on_hover_text(help);
            if button.accessible_name(format!("{label}, {name}")).clicked() {
                side.make(next);
                is_touched = true;
            }
        }
    });
    let height = (0.4 * ui.available_height()).max(40.0);
    let clicked = controls::well(ui, |ui| {
        let scroll = ScrollArea::vertical()
            .id_salt("term")
            .auto_shrink([false, true]);
        scroll
            .max_height(height)
            .show(ui, |ui| term(ui, side))
            .inner
    });
    if let Some(part) = clicked {
        side.ask(part);
    }
    match (&side.job, &side.answer) {
        (Some(job), _) => {
            ui.horizontal(|ui| {
                ui.weak(format!(
                    "Evaluating: {}",
                    counted(job.monitor.steps(), "step")
                ));
                if ui.small_button("Stop").clicked() {
                    job.monitor.cancel();
                }
            });
            ui.ctx().request_repaint_after_secs(0.02);
        }
        (_, Some(Ok(value))) => drop(
            ui.label(
                RichText::new(format!("= {value}"))
                    .monospace()
                    .color(palette.accent),
            ),
        ),
        (_, Some(Err(message))) => drop(ui.colored_label(palette.error, message)),
        _ if side.view.can_go_on => drop(ui.weak("The marked part is next.")),
        _ => drop(ui.weak("Nothing is left to reduce.")),
    }
    ScrollArea::vertical()
        .id_salt("past")
        .auto_shrink(false)
        .show(ui, |ui| past(ui, side));
    is_touched || clicked.is_some()
}

/// The open calls and the moves so far.
fn past(ui: &mut Ui, side: &Side) {
    ui.spacing_mut().item_spacing.y = 2.0;
    if !side.view.open_calls.is_empty() {
        ui.add_space(8.0);
        controls::heading(ui, "Inside, innermost first");
    }
    for call in side.view.open_calls.iter().rev() {
        controls::truncated(ui, RichText::new(call).monospace());
    }
    if side.view.can_go_back {
        ui.add_space(8.0);
        controls::heading(ui, "Moves, latest first");
        for (event, term) in &side.view.history {
            controls::truncated(ui, RichText::new(term).monospace());
            let event = if event.is_empty() { "the start" } else { event };
            controls::truncated(ui, RichText::new(format!("    ↑ {event}")).small().weak());
        }
    }
}

/// Returns the part that is clicked.
fn term(ui: &mut Ui, side: &Side) -> Option<usize> {
    let (palette, listing, width) = (palette(ui), &side.view.listing, ui.available_width());
    let layout = |ui: &Ui, pointed: Option<usize>| {
        let marks = [
            (pointed, palette.accent, 0.18),
            (side.asked, palette.accent, 0.3),
            (listing.next, palette.redex, 0.25),
        ];
        let mut cuts: Vec<_> = listing
            .parts
            .iter()
            .flat_map(|it| [it.bytes.start, it.bytes.end])
            .collect();
        cuts.extend([0, listing.text.len()]);
        cuts.sort_unstable();
        cuts.dedup();
        let mut job = LayoutJob::default();
        for pair in cuts.windows(2) {
            let holds = |part: usize| listing.parts[part].bytes.contains(&pair[0]);
            let is_name = (0..listing.parts.len()).any(|it| listing.parts[it].is_name && holds(it));
            let mark = marks.iter().find(|it| it.0.is_some_and(holds));
            let format = TextFormat {
                background: mark.map_or(Color32::TRANSPARENT, |it| palette.tint(it.1, it.2)),
                ..TextFormat::simple(
                    FontId::monospace(SIZE),
                    if is_name {
                        palette.definition()
                    } else {
                        palette.ink
                    },
                )
            };
            job.append(&listing.text[pair[0]..pair[1]], 0.0, format);
        }
        job.wrap.max_width = width;
        ui.painter().layout_job(job)
    };
    let plain = layout(ui, None);
    let (area, response) = ui.allocate_exact_size(plain.size(), Sense::CLICK);
    controls::announce(&response, Role::Code, || listing.text.clone());
    let pointed = response.hover_pos().and_then(|pointer| {
        // A cursor stands between characters, so the one under the pointer starts half a width back.
        let back = egui::vec2(SIZE * crate::theme::ADVANCE / 2.0, 0.0);
        let character = plain.cursor_from_pos(pointer - area.min - back).index;
        listing.part_at(listing.text.char_indices().nth(character.into())?.0)
    });
    ui.painter().galley(
        area.min,
        pointed.map_or(plain, |_| layout(ui, pointed)),
        palette.ink,
    );
    pointed.filter(|_| response.clicked())
}
