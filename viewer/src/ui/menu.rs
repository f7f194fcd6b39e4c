//! The bar along the top: pages, files and the theme.

use egui::containers::menu::MenuButton;
use egui::{Button, RichText, Theme, Ui};

use super::dialog::Purpose;
use super::{App, controls, keys, palette};
use crate::export::Format;
use crate::state::{MAX_EXPORTED, Page};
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
                let button = Button::new("Save").right_text("▾");
                if controls::lasting_menu(ui, button, |ui| self.save_menu(ui))
                    .accessible_name("Save")
                    .clicked()
                {
                    self.exported = None;
                }
            }
            if self.session.page == Page::Trace {
                menu(ui, "Compare", |ui| self.compare_menu(ui));
            }
            if self.session.can_edit() {
                let edit = ui.selectable_label(self.session.editor.is_open, "Edit");
                if edit.on_hover_text("Edit the definitions (E)").clicked() {
                    self.session.toggle_editor();
                }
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
        for (name, purpose) in traces {
            self.item(ui, name, purpose);
        }
        self.item(ui, "Picture as SVG…", Purpose::Export(Format::Svg));
        self.item(ui, "Picture as PNG…", Purpose::Export(Format::Png));
        if self.session.page != Page::Trace {
            return self.item(ui, "Picture as LaTeX…", Purpose::Export(Format::Tex));
        }
        ui.separator();
        self.steps_to_export(ui);
        self.item(
            ui,
            "Reduction as a web page…",
            Purpose::Export(Format::Html),
        );
        self.item(ui, "Reduction as a GIF…", Purpose::Export(Format::Gif));
        self.item(ui, "Reduction as LaTeX…", Purpose::Export(Format::Tex));
    }

    fn item(&mut self, ui: &mut Ui, name: &str, purpose: Purpose) {
        if ui.button(name).clicked() {
            self.ask(purpose);
            ui.close();
        }
    }

    /// All of a short trace at first, and of a long one some steps from here on.
    fn steps_to_export(&mut self, ui: &mut Ui) {
        let (step, last) = (self.session.desk.step(), self.session.desk.last_step());
        let usual = if last <= MAX_EXPORTED {
            0..=last
        } else {
            step..=last.min(step + 50)
        };
        let (mut first, mut end) = self.exported.take().unwrap_or(usual).into_inner();
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 6.0;
            ui.weak("Steps");
            ui.add(controls::number(&mut first, 0..=last))
                .accessible_name("First step to export");
            ui.weak("to");
            let ends = first..=last.min(first + MAX_EXPORTED);
            ui.add(controls::number(&mut end, ends))
                .accessible_name("Last step to export");
        });
        self.exported = Some(first..=end);
    }

    fn compare_menu(&mut self, ui: &mut Ui) {
        ui.weak("Beside it, the same term under");
        if let Some(method) = controls::method_list(ui, None) {
            self.session.reduce_again(0, method, 1);
        }
        ui.separator();
        if ui.button("Another file…").clicked() {
            self.ask(Purpose::OpenBeside);
        }
    }
}
