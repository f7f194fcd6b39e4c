//! The small widgets that give the pages one look.

use std::sync::Arc;

use egui::accesskit::Role;
use egui::text::{LayoutJob, TextWrapping};
use egui::{
    Align, Color32, FontId, Frame, Galley, Layout, Margin, Response, RichText, Stroke, Ui,
    WidgetInfo, WidgetText,
};

use lamgraph_reducer::print::with_commas;

use super::palette;
use crate::state::{DETAILS, Method};
use crate::theme::bold;
use crate::wording::for_window;

pub(super) fn heading(ui: &mut Ui, text: &str) {
    ui.label(RichText::new(text).font(bold(14.0)));
}

/// A button with no frame until it is pointed at.
pub(super) fn quiet_button(ui: &mut Ui, text: &str) -> Response {
    ui.add(egui::Button::new(text).frame_when_inactive(false))
}

/// The button for a page's main action.
pub(super) fn main_button(ui: &mut Ui, text: &str) -> Response {
    let fill = palette(ui).accent.lerp_to_gamma(Color32::BLACK, 0.18);
    let text = RichText::new(text).font(bold(14.0)).color(Color32::WHITE);
    ui.add(
        egui::Button::new(text)
            .fill(fill)
            .min_size(egui::vec2(96.0, 28.0)),
    )
}

/// Lays out the rest of a row from its right end, last widget first.
pub(super) fn at_right<R>(ui: &mut Ui, add: impl FnOnce(&mut Ui) -> R) -> R {
    ui.with_layout(Layout::right_to_left(Align::Center), add)
        .inner
}

/// A new row, laid out from its right end.
pub(super) fn row_from_right<R>(ui: &mut Ui, add: impl FnOnce(&mut Ui) -> R) -> R {
    ui.horizontal(|ui| at_right(ui, add)).inner
}

/// Text that is cut short where its row ends.
pub(super) fn truncated(ui: &mut Ui, text: impl Into<WidgetText>) -> Response {
    ui.add(egui::Label::new(text).truncate())
}

/// Gives a widget that paints itself a name, for screen readers and tests.
pub(super) fn announce(response: &Response, role: Role, name: impl Fn() -> String) {
    response.widget_info(|| WidgetInfo::labeled(role, true, name()));
}

/// `text` on one line of at most `width`, for a widget that paints itself.
pub(super) fn clipped_line(ui: &Ui, text: String, colour: Color32, width: f32) -> Arc<Galley> {
    let mut job = LayoutJob::simple_singleline(text, FontId::proportional(12.5), colour);
    job.wrap = TextWrapping::truncate_at_width(width);
    ui.painter().layout_job(job)
}

/// Lays out what is left of a row that was filled from the right.
pub(super) fn at_left<R>(ui: &mut Ui, add: impl FnOnce(&mut Ui) -> R) -> R {
    ui.with_layout(Layout::left_to_right(Align::Center), add)
        .inner
}

/// A bordered area in the colour of the canvas.
pub(super) fn well<R>(ui: &mut Ui, add: impl FnOnce(&mut Ui) -> R) -> R {
    let palette = palette(ui);
    let frame = Frame::new()
        .fill(palette.canvas)
        .stroke(Stroke::new(1.0, palette.rule));
    frame.corner_radius(6).inner_margin(8).show(ui, add).inner
}

/// A box for a term, in which Shift+Enter starts a new line.
pub(super) fn term_box(text: &mut String, id: egui::Id, size: f32) -> egui::TextEdit<'_> {
    egui::TextEdit::multiline(text)
        .id(id)
        .font(FontId::monospace(size))
        .return_key(egui::KeyboardShortcut::new(
            egui::Modifiers::SHIFT,
            egui::Key::Enter,
        ))
}

/// A message in `colour`, with any quoted source and notes under it.
pub(super) fn message(ui: &mut Ui, text: &str, colour: Color32) {
    let text = for_window(text);
    let has_quote = text.lines().nth(2).is_some_and(|line| line.trim() == "^");
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        for (index, line) in text.lines().take(7).enumerate() {
            let text = RichText::new(&line[..line.floor_char_boundary(400)]);
            // A quoted line must not wrap, or its caret would point elsewhere.
            let label = match has_quote && matches!(index, 1 | 2) {
                false => egui::Label::new(text.color(colour)).wrap(),
                true => egui::Label::new(text.monospace()).truncate(),
            };
            ui.add(label.selectable(true));
        }
    });
}

/// A short fact on a ground of its mark's colour.
pub(super) fn chip(ui: &mut Ui, text: &str, colour: Color32) -> Response {
    let palette = palette(ui);
    let frame = Frame::new()
        .fill(palette.tint(colour, 0.22))
        .corner_radius(12)
        .inner_margin(Margin::symmetric(10, 3));
    frame.show(ui, |ui| truncated(ui, text)).inner
}

/// The frame of a bar along an edge of the window.
pub(super) fn bar(ui: &Ui) -> Frame {
    Frame::new()
        .fill(palette(ui).panel)
        .inner_margin(Margin::symmetric(12, 7))
}

/// Lists the methods, each with what it does, and returns the one clicked.
pub(super) fn method_list(ui: &mut Ui, current: Option<Method>) -> Option<Method> {
    let mut chosen = None;
    for method in Method::all() {
        let name = egui::AtomExt::atom_size(method.to_string(), egui::vec2(116.0, 16.0));
        let name = egui::AtomExt::atom_align(name, egui::Align2::LEFT_CENTER);
        let summary = RichText::new(method.summary()).small().weak();
        let button =
            egui::Button::selectable(Some(method) == current, (name, summary, egui::Atom::grow()));
        if ui
            .add(
                button
                    .wrap_mode(egui::TextWrapMode::Extend)
                    .min_size(egui::vec2(498.0, 0.0)),
            )
            .clicked()
        {
            chosen = Some(method);
        }
    }
    chosen
}

pub(super) fn method_choice(ui: &mut Ui, current: Method) -> Option<Method> {
    let combo = egui::ComboBox::from_id_salt("method")
        .selected_text(current.to_string())
        .width(60.0);
    let shown = combo.show_ui(ui, |ui| method_list(ui, Some(current)));
    shown
        .response
        .accessible_name("Strategy")
        .on_hover_text(current.summary());
    shown.inner.flatten().filter(|&method| method != current)
}

/// A box for a whole number, shown with commas.
pub(super) fn number(
    value: &mut usize,
    range: std::ops::RangeInclusive<usize>,
) -> egui::DragValue<'_> {
    egui::DragValue::new(value)
        .range(range)
        .update_while_editing(false)
        .custom_formatter(|number, _| with_commas(number as u64))
        .custom_parser(|text| {
            text.replace([',', '_', ' '], "")
                .parse::<u64>()
                .ok()
                .map(|number| number as f64)
        })
}

/// A menu that stays open while its choices are changed.
pub(super) fn lasting_menu(
    ui: &mut Ui,
    button: egui::Button<'_>,
    add: impl FnOnce(&mut Ui),
) -> Response {
    use egui::containers::menu::{MenuButton, MenuConfig};
    let config = MenuConfig::new().close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside);
    let button = MenuButton::from_button(button.frame_when_inactive(false));
    button.config(config).ui(ui, add).0
}

pub(super) fn options_menu(ui: &mut Ui, add: impl FnOnce(&mut Ui)) {
    lasting_menu(ui, egui::Button::new("⋯"), add)
        .accessible_name("Picture options")
        .on_hover_text("Picture options");
}

pub(super) fn detail(ui: &mut Ui, detail: &mut usize) {
    ui.label("Nodes drawn before the rest is folded");
    ui.spacing_mut().slider_width = 190.0;
    ui.add(egui::Slider::new(detail, DETAILS).logarithmic(true))
        .accessible_name("Detail");
}
