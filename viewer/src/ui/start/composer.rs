//! The box for a term, and the choices for reducing it.

use egui::{Key, Margin, Modifiers, RichText, ScrollArea, Stroke, Ui};
use lamgraph_reducer::Eta;
use lamgraph_reducer::numeral::Encoding;

use crate::state::{Method, Session};
use crate::ui::{controls, palette};

const EXAMPLE: &str = r"(\x. x x) (mul 2 3)";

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
    let editor = egui::TextEdit::multiline(&mut session.typed)
        .id(id)
        .font(egui::FontId::monospace(17.0))
        .hint_text(
            RichText::new(if is_built_in {
                EXAMPLE
            } else {
                "a term over the definitions below"
            })
            .monospace()
            .size(17.0),
        )
        .return_key(egui::KeyboardShortcut::new(Modifiers::SHIFT, Key::Enter))
        .margin(Margin::same(10))
        .desired_rows(3)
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
        let mut has_eta = recipe.eta == Eta::On;
        let takes_eta = !matches!(recipe.method, Method::Optimal(_));
        ui.add_enabled(takes_eta, egui::Checkbox::new(&mut has_eta, "η steps"))
            .on_hover_text("When no other step is left, reduce λx. f x to f");
        recipe.eta = if has_eta { Eta::On } else { Eta::Off };
    });
    session.follow_numerals();
    if should_record {
        if session.typed.trim().is_empty() && is_built_in {
            session.typed = EXAMPLE.to_owned();
        }
        session.record_typed();
    }
}
