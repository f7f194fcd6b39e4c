//! The first page: a box for a term, and the samples.

use std::sync::Arc;

use egui::{
    CentralPanel, Frame, Key, Margin, Modifiers, Panel, RichText, ScrollArea, Sense, Stroke, Ui,
    vec2,
};
use lamgraph_reducer::numeral::Encoding;
use lamgraph_traces::samples::{self, Sample};

use super::{controls, palette};
use crate::state::{Library, MAX_TYPED, Place, Request, Session};
use crate::theme::bold;
use crate::wording::{file_name, one_line};

const EXAMPLE: &str = r"(\x. x x) (mul 2 3)";
const MAX_WIDTH: f32 = 1240.0;

pub fn show(ui: &mut Ui, session: &mut Session) {
    let spare = ((ui.available_width() - MAX_WIDTH) / 2.0).max(0.0);
    let page = ui.available_rect_before_wrap();
    ui.painter().rect_filled(page, 0.0, palette(ui).panel);
    ui.scope_builder(
        egui::UiBuilder::new().max_rect(page.shrink2(vec2(spare, 0.0))),
        |ui| {
            let frame = Frame::new().inner_margin(Margin::symmetric(22, 20));
            let side = Panel::right("samples")
                .exact_size(0.43 * ui.available_width())
                .resizable(false);
            side.frame(frame)
                .show_separator_line(false)
                .show(ui, |ui| sample_list(ui, session));
            CentralPanel::no_frame().frame(frame).show(ui, |ui| {
                composer(ui, session);
                ui.add_space(16.0);
                definitions(ui, session);
            });
        },
    );
}

fn composer(ui: &mut Ui, session: &mut Session) {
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
                ui.add(
                    egui::Label::new(RichText::new(recipe.method.summary()).small().weak())
                        .truncate(),
                )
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
        ui.checkbox(&mut recipe.reading.letters, "one-letter names")
            .on_hover_text("Read λxy.xy as λx y. x y, as textbooks do");
    });
    if should_record {
        if session.typed.trim().is_empty() && is_built_in {
            session.typed = EXAMPLE.to_owned();
        }
        session.record_typed();
    }
}

/// The terms and definitions of the open file. A click puts one in the box.
fn definitions(ui: &mut Ui, session: &mut Session) {
    let library = session.library.clone();
    ui.horizontal(|ui| {
        if library.name.is_empty() {
            return controls::heading(ui, "Built-in definitions");
        }
        controls::at_right(ui, |ui| {
            if controls::quiet_button(ui, "Close file")
                .on_hover_text("Go back to the built-in definitions")
                .clicked()
            {
                session.library = Arc::new(Library::built_in());
            }
            if library.is_checked() && ui.button("Profile its check").clicked() {
                session.request(
                    Request::Profile(library.name.clone().into()),
                    Place::Desk(0),
                );
            }
            controls::at_left(ui, |ui| {
                controls::heading(
                    ui,
                    &format!(
                        "In {}{}",
                        file_name(library.name.as_ref()),
                        if library.is_checked() { ", erased" } else { "" }
                    ),
                )
            });
        });
    });
    let palette = palette(ui);
    controls::well(ui, |ui| {
        const ROW: f32 = 22.0;
        ui.spacing_mut().item_spacing.y = 0.0;
        (
            ui.spacing_mut().interact_size.y,
            ui.spacing_mut().button_padding.y,
        ) = (ROW, 1.0);
        let count = library.terms.len() + library.definitions.len();
        ScrollArea::vertical()
            .auto_shrink(false)
            .show_rows(ui, ROW, count, |ui, rows| {
                for row in rows {
                    let mono = |text: String| RichText::new(text).monospace().size(13.0);
                    let definition = row
                        .checked_sub(library.terms.len())
                        .map(|index| &library.definitions[index]);
                    let button = match definition {
                        None => egui::Button::new((
                            mono(one_line(&library.terms[row])),
                            egui::Atom::grow(),
                        )),
                        Some((name, body)) => {
                            let body =
                                egui::AtomExt::atom_shrink(mono(format!("= {body}")).weak(), true);
                            let name = mono(name.clone())
                                .color(palette.accent.lerp_to_gamma(palette.ink, 0.3));
                            egui::Button::new((name, body, egui::Atom::grow())).gap(8.0)
                        }
                    };
                    if ui
                        .add(
                            button
                                .frame_when_inactive(false)
                                .truncate()
                                .min_size(vec2(ui.available_width(), ROW)),
                        )
                        .clicked()
                    {
                        session.typed = match definition {
                            None if library.terms[row].len() > MAX_TYPED => {
                                let request =
                                    Request::Typed(library.clone(), library.terms[row].clone());
                                return session.request(request, Place::Desk(0));
                            }
                            None => library.terms[row].clone(),
                            Some((name, _)) => format!("{} {name}", session.typed.trim_end())
                                .trim_start()
                                .to_owned(),
                        };
                    }
                }
            });
    });
}

fn sample_list(ui: &mut Ui, session: &mut Session) {
    ui.heading("Samples");
    ui.weak("Recorded reductions, ready to step through.");
    ui.add_space(4.0);
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        for sample in samples::ALL {
            if card(ui, sample) {
                session.request(Request::Sample(sample), Place::Desk(0));
            }
        }
    });
}

fn card(ui: &mut Ui, sample: &Sample) -> bool {
    let palette = palette(ui);
    let shown = ui.scope_builder(
        egui::UiBuilder::new()
            .id_salt(sample.name)
            .sense(Sense::click()),
        |ui| {
            let is_lit = ui.response().hovered() || ui.response().has_focus();
            let outline = Stroke::new(1.0, if is_lit { palette.accent } else { palette.rule });
            Frame::new()
                .fill(palette.canvas)
                .stroke(outline)
                .corner_radius(6)
                .inner_margin(Margin::symmetric(12, 8))
                .show(ui, |ui| {
                    ui.set_width(ui.available_width());
                    ui.spacing_mut().item_spacing.y = 3.0;
                    ui.label(RichText::new(sample.title).font(bold(13.5)));
                    ui.label(RichText::new(sample.description).small().weak());
                });
        },
    );
    let response = shown
        .response
        .on_hover_cursor(egui::CursorIcon::PointingHand);
    response.widget_info(|| {
        egui::WidgetInfo::labeled(
            egui::accesskit::Role::Button,
            true,
            format!("Open {}", sample.title),
        )
    });
    response.clicked()
}
