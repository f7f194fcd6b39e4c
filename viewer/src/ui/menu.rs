//! The bar along the top: pages, files and the theme.

use egui::containers::menu::MenuButton;
use egui::{Button, RichText, Theme, Ui};

use super::dialog::Purpose;
use super::{App, controls, keys, palette};
use crate::state::{Destination, Page, Request};
use crate::theme::bold;

fn menu(ui: &mut Ui, text: &str, add: impl FnOnce(&mut Ui)) {
    MenuButton::from_button(Button::new(text).right_text("▾").frame_when_inactive(false))
        .ui(ui, add)
        .0
        .accessible_name(text);
}

impl App {
    pub(super) fn top_bar(&mut self, ui: &mut Ui) {
        ui.spacing_mut().item_spacing.x = 0.0;
        ui.label(
            RichText::new("λ")
                .font(bold(19.0))
                .color(palette(ui).shared),
        );
        ui.label(RichText::new(" lamgraph").font(bold(15.0)));
        ui.add_space(18.0);
        ui.spacing_mut().item_spacing.x = 3.0;
        let session = &mut self.session;
        for (page, name, is_there) in [
            (Page::Start, "Start", true),
            (Page::Trace, "Trace", !session.desk.panes.is_empty()),
            (Page::Numerals, "Numerals", true),
            (Page::Profile, "Profile", true),
        ] {
            if ui
                .add_enabled(is_there, Button::selectable(session.page == page, name))
                .clicked()
            {
                session.page = page;
            }
        }
        controls::at_right(ui, |ui| {
            let (other, name) = match ui.ctx().theme() {
                Theme::Light => (Theme::Dark, "Dark theme"),
                Theme::Dark => (Theme::Light, "Light theme"),
            };
            if controls::quiet_button(ui, "◐")
                .accessible_name(name)
                .on_hover_text(name)
                .clicked()
            {
                ui.ctx().set_theme(other);
            }
            menu(ui, "Keys", keys::help);
            if self.session.has_picture() {
                menu(ui, "Save", |ui| self.save_menu(ui));
            }
            if self.session.page == Page::Trace {
                menu(ui, "Compare", |ui| self.compare_menu(ui));
            }
            if controls::quiet_button(ui, "Open…")
                .on_hover_text("A trace, a profile, a .lam file or a proof (Ctrl+O)")
                .clicked()
            {
                self.ask(Purpose::Open);
            }
        });
    }

    fn save_menu(&mut self, ui: &mut Ui) {
        let traces: &[_] = match self.session.desk.panes.len() {
            _ if self.session.page != Page::Trace => &[],
            1 => &["Trace as RON…"],
            _ => &["Left trace as RON…", "Right trace as RON…"],
        };
        let traces = traces
            .iter()
            .enumerate()
            .map(|(index, &name)| (name, Purpose::Save(index)));
        for (name, purpose) in traces.chain([
            ("Picture as SVG…", Purpose::Export("svg")),
            ("Picture as PNG…", Purpose::Export("png")),
        ]) {
            if ui.button(name).clicked() {
                self.ask(purpose);
            }
        }
    }

    fn compare_menu(&mut self, ui: &mut Ui) {
        ui.weak("Beside it, the same term under");
        if let Some((method, first)) =
            controls::method_list(ui, None).zip(self.session.desk.panes.first())
        {
            self.session
                .request(Request::Again(first.origin(), method), Destination::Pane(1));
        }
        ui.separator();
        if ui.button("Another file…").clicked() {
            self.ask(Purpose::OpenBeside);
        }
    }
}
