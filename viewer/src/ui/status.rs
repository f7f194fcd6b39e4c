//! Errors, notices and the progress of jobs.

use egui::{Align2, Frame, Id, Margin, RichText, Stroke, Ui, vec2};
use lamgraph_reducer::print::{with_commas, with_units};

use super::{controls, palette};
use crate::state::{Destination, Job, Notice, Session};

/// A notice that all went well goes by itself after this many seconds.
const DONE_SECONDS: f64 = 4.0;

/// An error or a warning, on a card over the foot of the page.
pub(super) fn notice(ui: &Ui, session: &mut Session) {
    let (palette, id) = (palette(ui), Id::unique("notice"));
    let (sign, text, colour) = match &session.notice {
        Some(Notice::Error(text)) => ("Error", text, palette.error),
        Some(Notice::Warning(text)) => ("Warning", text, palette.redex),
        Some(Notice::Done(text)) => ("Done", text, palette.made),
        None => return ui.data_mut(|data| data.remove::<f64>(id)),
    };
    let now = ui.input(|input| input.time);
    let since = ui.data_mut(|data| *data.get_temp_mut_or(id, now));
    let mut is_over = false;
    if let Some(Notice::Done(_)) = session.notice {
        is_over = now > since + DONE_SECONDS;
        ui.ctx().request_repaint_after_secs(0.5);
    } else {
        ui.data_mut(|data| data.remove::<f64>(id));
    }
    let width = (ui.ctx().content_rect().width() - 60.0).clamp(100.0, 540.0);
    let frame = Frame::popup(ui.style())
        .fill(palette.tint(colour, 0.12))
        .stroke(Stroke::new(1.0, colour))
        .inner_margin(Margin::symmetric(12, 7));
    let card = egui::Area::new(id).anchor(Align2::LEFT_BOTTOM, vec2(14.0, -54.0));
    card.order(egui::Order::Foreground)
        .fade_in(false)
        .show(ui.ctx(), |ui| {
            frame.show(ui, |ui| {
                ui.set_width(width);
                ui.spacing_mut().item_spacing.y = 0.0;
                ui.horizontal(|ui| {
                    controls::heading(ui, sign);
                    is_over |= controls::at_right(ui, |ui| controls::quiet_button(ui, "Dismiss"))
                        .clicked();
                });
                controls::message(ui, text, palette.ink);
            });
        });
    if is_over {
        session.notice = None;
    }
}

/// A card over the page while a job runs.
pub(super) fn progress(ui: &Ui, session: &mut Session) {
    // A click on a redex is answered at once as a rule, and a card would only flicker.
    let is_told =
        |(job, to): &&(Job<_>, _)| job.is_slow() || !matches!(to, Destination::Branch { .. });
    let opening = session.opening.as_ref().filter(is_told).map(|(job, _)| job);
    let Some(title) = opening
        .map(|job| &job.title)
        .or(session.slow_reload())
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
                let Some(job) = opening else {
                    is_cancelled = ui.button("Cancel").clicked();
                    return;
                };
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
    if is_cancelled && opening.is_none() && session.slow_reload().is_none() {
        session.writing.clear();
    } else if is_cancelled {
        session.cancel_jobs();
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
