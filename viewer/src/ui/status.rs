//! Errors, notices and the progress of jobs.

use egui::{Align2, Frame, Id, Margin, Panel, RichText, Ui, vec2};
use lamgraph_reducer::print::{with_commas, with_units};

use super::{controls, palette};
use crate::state::{Notice, Session};

/// An error or a warning, in a strip above the page.
pub(super) fn banner(ui: &mut Ui, session: &mut Session) {
    let palette = palette(ui);
    let (sign, text, colour) = match &session.notice {
        Some(Notice::Error(text)) => ("Error", text, palette.error),
        Some(Notice::Warning(text)) => ("Warning", text, palette.redex),
        Some(Notice::Done(text)) => ("Done", text, palette.made),
        None => return,
    };
    let frame = Frame::new()
        .fill(palette.tint(colour, 0.14))
        .inner_margin(Margin::symmetric(12, 7));
    let shown = Panel::top("notice").frame(frame).show(ui, |ui| {
        let (first, rest) = text.split_once('\n').unwrap_or((text, ""));
        let row = ui.horizontal(|ui| {
            controls::heading(ui, sign);
            controls::at_right(ui, |ui| {
                let is_dismissed = controls::quiet_button(ui, "Dismiss").clicked();
                controls::at_left(ui, |ui| {
                    ui.add(egui::Label::new(shortened(first)).wrap().selectable(true))
                });
                is_dismissed
            })
        });
        for line in rest.lines().take(6) {
            ui.spacing_mut().item_spacing.y = 1.0;
            ui.add(
                egui::Label::new(RichText::new(shortened(line)).monospace())
                    .truncate()
                    .selectable(true),
            );
        }
        row.inner
    });
    if shown.inner {
        session.notice = None;
    }
}

fn shortened(line: &str) -> &str {
    &line[..line.floor_char_boundary(400)]
}

/// A card over the page while a job runs.
pub(super) fn progress(ui: &Ui, session: &mut Session) {
    let opening = session.opening.as_ref().map(|(job, _)| job);
    let Some(title) = opening
        .map(|job| &job.title)
        .or(session.writing.first().map(|job| &job.title))
    else {
        return;
    };
    let mut is_cancelled = false;
    let card = egui::Area::new(Id::unique("progress"))
        .anchor(Align2::CENTER_BOTTOM, vec2(0.0, -90.0))
        .order(egui::Order::Foreground);
    card.show(ui.ctx(), |ui| {
        Frame::popup(ui.style()).inner_margin(14).show(ui, |ui| {
            ui.horizontal(|ui| {
                ui.spinner();
                controls::heading(ui, title);
                let Some(job) = opening else { return };
                let (steps, bytes) = (job.monitor.steps(), job.monitor.bytes());
                let figures = match bytes {
                    0 if steps == 0 => String::new(),
                    0 => format!("{:>11} entries", with_commas(steps)),
                    _ => format!("{:>11} steps, {:>7}", with_commas(steps), with_units(bytes)),
                };
                ui.label(RichText::new(figures).monospace().weak());
                if job.can_stop_early
                    && ui
                        .button("Stop here")
                        .on_hover_text("Keep the steps so far")
                        .clicked()
                {
                    job.monitor.cancel();
                }
                is_cancelled = ui.button("Cancel").clicked();
            });
        });
    });
    if is_cancelled {
        session.opening = None;
    }
}

/// Veils the window while a file is held over it.
pub(super) fn drop_target(ui: &Ui) {
    if ui.input(|input| input.raw.hovered_files.is_empty()) {
        return;
    }
    let (palette, area) = (palette(ui), ui.ctx().content_rect());
    let painter = ui.ctx().layer_painter(egui::LayerId::new(
        egui::Order::Foreground,
        Id::unique("drop"),
    ));
    painter.rect_filled(area, 0.0, palette.canvas.gamma_multiply(0.88));
    painter.text(
        area.center(),
        Align2::CENTER_CENTER,
        "Drop one file to open it, or two to compare them",
        crate::theme::bold(22.0),
        palette.ink,
    );
}
