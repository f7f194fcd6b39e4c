//! The terms and definitions of the open file. A click puts one in the box.

use egui::{Atom, AtomExt, Button, RichText, ScrollArea, Ui, vec2};

use crate::state::{Destination, Library, Request, Session};
use crate::ui::{controls, palette};
use crate::wording::{file_name, one_line};

const ROW: f32 = 22.0;

pub(super) fn show(ui: &mut Ui, session: &mut Session) {
    let library = session.library.clone();
    if library.name.is_empty() {
        ui.horizontal(|ui| controls::heading(ui, "Built-in definitions"));
    } else {
        controls::row_from_right(ui, |ui| file_heading(ui, session, &library));
    }
    controls::well(ui, |ui| {
        let spacing = ui.spacing_mut();
        spacing.item_spacing.y = 0.0;
        (spacing.interact_size.y, spacing.button_padding.y) = (ROW, 1.0);
        let count = library.terms.len() + library.definitions.len();
        let scroll = ScrollArea::vertical().auto_shrink(false);
        scroll.show_rows(ui, ROW, count, |ui, rows| {
            rows.for_each(|index| row(ui, session, &library, index));
        });
    });
}

fn file_heading(ui: &mut Ui, session: &mut Session, library: &Library) {
    let close = controls::quiet_button(ui, "Close file");
    if close
        .on_hover_text("Go back to the built-in definitions")
        .clicked()
    {
        session.close_file();
    }
    if library.is_checked() && ui.button("Profile its check").clicked() {
        let request = Request::Profile(library.name.clone().into());
        session.request(request, Destination::Desk(0));
    }
    let erased = if library.is_checked() { ", erased" } else { "" };
    let title = format!("In {}{erased}", file_name(library.name.as_ref()));
    controls::at_left(ui, |ui| controls::heading(ui, &title));
}

/// The terms come first, and then the definitions.
fn row(ui: &mut Ui, session: &mut Session, library: &Library, index: usize) {
    let palette = palette(ui);
    let mono = |text: &str| RichText::new(text).monospace().size(13.0);
    let mut is_clicked = |button: Button<'_>| {
        let button = button.frame_when_inactive(false).truncate();
        ui.add(button.min_size(vec2(ui.available_width(), ROW)))
            .clicked()
    };
    if let Some(term) = library.terms.get(index) {
        if is_clicked(Button::new((mono(&one_line(term)), Atom::grow()))) {
            session.choose_term(term);
        }
        return;
    }
    let (name, body) = &library.definitions[index - library.terms.len()];
    let body = mono(&format!("= {body}")).weak().atom_shrink(true);
    let atoms = (mono(name).color(palette.definition()), body, Atom::grow());
    if is_clicked(Button::new(atoms).gap(8.0)) {
        session.type_name(name);
    }
}
