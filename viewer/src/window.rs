//! Running the viewer: in a window, for one screenshot, or with no display for an export.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{Sender, channel};

use crate::state::{Notice, Session};
use crate::theme::Palette;
use crate::{App, Launch, export};

/// Panels take a few frames to find their sizes.
const SETTLING_FRAMES: u32 = 5;

/// Does what `launch` asks, and returns when the window is closed or the file is written.
///
/// # Errors
/// A message for the user, if there is no display, or a screenshot or an export cannot be made.
pub fn run(launch: &Launch) -> Result<(), String> {
    if let Some(path) = &launch.export {
        let mut session = launch.session();
        finish(&mut session)?;
        session.export(
            path.clone(),
            Palette::of(launch.theme().unwrap_or(egui::Theme::Light)),
        );
        return finish(&mut session);
    }
    let mut app = App::new(launch).with_system_dialogs();
    if launch.screenshot.is_some() {
        finish(&mut app.session)?;
    }
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    if cfg!(all(unix, not(target_os = "macos")))
        && !["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"]
            .into_iter()
            .any(is_set)
    {
        return Err(
            "there is no display (neither DISPLAY nor WAYLAND_DISPLAY is set); --export needs none"
                .to_owned(),
        );
    }

    let (sender, outcome) = channel();
    let viewport = egui::ViewportBuilder::default()
        .with_inner_size(launch.size)
        .with_min_inner_size([800.0, 520.0]);
    let viewport = viewport
        .with_app_id("lamgraph-viewer")
        .with_drag_and_drop(true)
        .with_icon(export::icon());
    let viewport = viewport.with_clamp_size_to_monitor_size(launch.screenshot.is_none());
    let options = eframe::NativeOptions {
        viewport,
        ..Default::default()
    };
    let window = Window {
        app,
        frames: 0,
        screenshot: launch.screenshot.clone().map(|path| (path, sender)),
    };
    let create = |creation: &eframe::CreationContext<'_>| {
        creation
            .egui_ctx
            .options_mut(|options| options.fallback_theme = egui::Theme::Light);
        launch
            .theme()
            .into_iter()
            .for_each(|theme| creation.egui_ctx.set_theme(theme));
        Ok(Box::new(window) as Box<dyn eframe::App>)
    };
    eframe::run_native("lamgraph", options, Box::new(create)).map_err(|error| {
        // The libraries put their own source paths before the cause.
        let text = error.to_string().replace('\n', " ");
        format!(
            "cannot open a window on this display: {}",
            text.rsplit(": ").next().unwrap_or(&text)
        )
    })?;
    match launch.screenshot {
        Some(_) => outcome
            .try_recv()
            .unwrap_or_else(|_| Err("the window was closed before the screenshot".to_owned())),
        None => Ok(()),
    }
}

fn finish(session: &mut Session) -> Result<(), String> {
    session.collect(true);
    match session.notice.take() {
        Some(Notice::Error(message)) => return Err(message),
        Some(Notice::Warning(message)) => eprintln!("warning: {message}"),
        _ => {}
    }
    Ok(())
}

struct Window {
    app: App,
    frames: u32,
    screenshot: Option<(PathBuf, Sender<Result<(), String>>)>,
}

impl eframe::App for Window {
    fn ui(&mut self, ui: &mut egui::Ui, _: &mut eframe::Frame) {
        if self.screenshot.is_some() {
            ui.ctx().request_repaint();
            self.frames += u32::from(!self.app.session.is_busy() && !self.app.session.is_moving());
        }
        self.app.show(ui);
        if let Some((path, sender)) = self.screenshot.take_if(|_| self.frames >= SETTLING_FRAMES) {
            let context = ui.ctx().clone();
            ui.ctx().request_screenshot(move |image| {
                drop(sender.send(save(&image, &path)));
                context.send_viewport_cmd(egui::ViewportCommand::Close);
            });
        }
    }

    fn raw_input_hook(&mut self, _: &egui::Context, input: &mut egui::RawInput) {
        // Wherever the pointer happens to be, a screenshot shows no tooltip.
        if self.screenshot.is_some() {
            input.events.clear();
        }
    }

    fn on_exit(&mut self, _: Option<&eframe::glow::Context>) {
        // A file that is being written is finished, and not lost.
        self.app.session.opening = None;
        if let Err(message) = finish_writing(&mut self.app.session) {
            eprintln!("error: {message}");
        }
    }
}

fn finish_writing(session: &mut Session) -> Result<(), String> {
    session
        .writing
        .drain(..)
        .try_for_each(|job| job.wait().map(drop))
}

fn save(image: &egui::ColorImage, path: &Path) -> Result<(), String> {
    let opaque = image
        .pixels
        .iter()
        .flat_map(|pixel| [pixel.r(), pixel.g(), pixel.b(), u8::MAX]);
    export::write_png(path, image.size, &opaque.collect::<Vec<_>>())
}
