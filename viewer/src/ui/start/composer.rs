//! The box for a term, and the choices for reducing it.

use egui::{Key, Margin, Modifiers, RichText, ScrollArea, Stroke, Ui};
use lamgraph_reducer::Eta;
use lamgraph_reducer::numeral::Encoding;

use crate::state::{Method, Session};
use crate::ui::{controls, palette};
use crate::wording::one_line;

/// Short reductions over the built-in definitions, and what each shows.
const EXAMPLES: [(&str, &str); 6] = [
    ("S K K a", "S K K is the identity"),
    ("not true", "Truth values are functions that choose"),
    ("mul 2 3", "Multiplication composes two numerals"),
    (
        r"(\x. f x x) (I a)",
        "An argument is copied, and then reduced twice; try cbv, or Paths",
    ),
    (
        "K a omega",
        "Normal order drops a loop that call by value enters",
    ),
    ("pred 2", "Church's predecessor has to count up from zero"),
];

pub(super) fn show(ui: &mut Ui, session: &mut Session) {
    ui.heading("Reduce a term");
    ui.weak("Write λ as \\. Numbers are numerals. Or drop a file on this window.");
    ui.add_space(4.0);
    let id = ui.scope_id().with("term");
    let is_plain_enter =
        ui.input(|input| input.modifiers.is_none()) && ui.memory(|memory| memory.has_focus(id));
    let mut should_record =
        is_plain_enter && ui.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Enter));
    let is_built_in = session.library.name.is_empty();
    let editor = controls::term_box(&mut session.typed, id, 17.0)
        .hint_text(
            RichText::new(if is_built_in {
                EXAMPLES[0].0
            } else {
                "a term over the definitions below"
            })
            .monospace()
            .size(17.0),
        )
        .margin(Margin::same(10))
        .desired_rows(2)
        .desired_width(f32::INFINITY);
    ScrollArea::vertical()
        .id_salt("editor")
        .max_height(170.0)
        .show(ui, |ui| {
            ui.visuals_mut().widgets.inactive.bg_stroke = Stroke::new(1.0, palette(ui).rule);
            let editor = ui.add(editor).accessible_name("Term to reduce");
            let is_first_sight = ui.data_mut(|data| {
                std::mem::replace(data.get_temp_mut_or(id.with("new"), true), false)
            });
            if is_first_sight && session.opening.is_none() {
                editor.request_focus();
            }
        });
    if is_built_in {
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing = egui::vec2(2.0, 0.0);
            ui.weak("Try");
            for (term, lesson) in EXAMPLES {
                let text = RichText::new(one_line(term))
                    .monospace()
                    .size(13.0)
                    .color(palette(ui).definition());
                let button = egui::Button::new(text)
                    .frame_when_inactive(false)
                    .wrap_mode(egui::TextWrapMode::Extend);
                if ui.add(button).on_hover_text(lesson).clicked() {
                    (session.typed, should_record) = (term.to_owned(), true);
                }
            }
        });
    }
    ui.add_space(2.0);

    let has_own_numerals = session.library.has_own_numerals();
    let recipe = &mut session.recipe;
    ui.horizontal(|ui| {
        recipe.method = controls::method_choice(ui, recipe.method).unwrap_or(recipe.method);
        controls::at_right(ui, |ui| {
            should_record |= controls::main_button(ui, "Reduce")
                .on_hover_text("Enter; Shift+Enter starts a new line")
                .clicked();
            controls::at_left(ui, |ui| {
                controls::truncated(ui, RichText::new(recipe.method.summary()).small().weak())
            });
        });
    });
    ui.horizontal_wrapped(|ui| {
        let name = match recipe.reading.numerals {
            None if has_own_numerals => "The file's".to_owned(),
            chosen => chosen.unwrap_or_default().to_string(),
        };
        let numerals =
            egui::ComboBox::from_id_salt("numerals").selected_text(format!("{name} numerals"));
        let shown = numerals.show_ui(ui, |ui| {
            if has_own_numerals {
                ui.selectable_value(&mut recipe.reading.numerals, None, "The file's 0 and S");
            }
            for &encoding in Encoding::ALL {
                ui.selectable_value(
                    &mut recipe.reading.numerals,
                    Some(encoding),
                    encoding.to_string(),
                );
            }
        });
        shown.response.accessible_name("Encoding of numerals");
        ui.weak("at most");
        ui.add(controls::number(&mut recipe.max_steps, 0..=10_000_000).speed(100))
            .accessible_name("Most steps");
        ui.weak("steps");
        ui.add_space(6.0);
        ui.checkbox(&mut recipe.reading.reads_letters, "one-letter names")
            .on_hover_text("Read λxy.xy as λx y. x y, as textbooks do");
        ui.checkbox(&mut recipe.reading.allows_free, "free names")
            .on_hover_text("Give no warning for a name that is not defined");
        let mut has_eta = recipe.eta == Eta::On;
        let takes_eta = !matches!(recipe.method, Method::Optimal(_));
        ui.add_enabled(takes_eta, egui::Checkbox::new(&mut has_eta, "η steps"))
            .on_hover_text("When no other step is left, reduce λx. f x to f");
        recipe.eta = if has_eta { Eta::On } else { Eta::Off };
    });
    session.follow_numerals();
    if should_record {
        if session.typed.trim().is_empty() && is_built_in {
            session.typed = EXAMPLES[0].0.to_owned();
        }
        session.record_typed();
    }
}
