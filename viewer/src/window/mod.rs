//! The native window, and its screenshot.

mod scale;

use std::path::{Path, PathBuf};
use std::sync::mpsc::{Sender, channel};

use crate::{App, Launch, export};
use scale::Scale;

/// The least size at which every page has room for its controls.
pub(crate) const LEAST_SIZE: [u16; 2] = [800, 520];
/// Panels take a few frames to find their sizes.
const SETTLING_FRAMES: u32 = 5;

/// Shows `app` until the window is closed, or its screenshot is saved.
pub(crate) fn open(app: App, launch: &Launch) -> Result<(), String> {
    if !has_display() {
        let cause = "neither DISPLAY nor WAYLAND_DISPLAY is set";
        return Err(format!(
            "there is no display ({cause}); --export needs none"
        ));
    }
    let is_for_screenshot = launch.screenshot.is_some();
    let viewport = egui::ViewportBuilder::default()
        .with_inner_size(launch.size)
        .with_min_inner_size(LEAST_SIZE.map(f32::from))
        .with_clamp_size_to_monitor_size(!is_for_screenshot)
        .with_app_id("lamgraph-viewer")
        .with_drag_and_drop(true)
        .with_icon(export::icon());
    let options = eframe::NativeOptions {
        viewport,
        ..Default::default()
    };
    let (sender, outcome) = channel();
    let window = Window {
        app,
        is_for_screenshot,
        scale: Scale::default(),
        still_frames: 0,
        screenshot: launch.screenshot.clone().map(|path| (path, sender)),
    };
    let create = |creation: &eframe::CreationContext<'_>| {
        let context = &creation.egui_ctx;
        context.options_mut(|options| options.fallback_theme = egui::Theme::Light);
        if let Some(theme) = launch.theme() {
            context.set_theme(theme);
        }
        Ok(Box::new(window) as Box<dyn eframe::App>)
    };
    eframe::run_native("lamgraph", options, Box::new(create)).map_err(|error| {
        // The libraries put their own source paths before the cause.
        let text = error.to_string().replace('\n', " ");
        let cause = text.rsplit(": ").next().unwrap_or(&text);
        format!("cannot open a window on this display: {cause}")
    })?;
    match outcome.try_recv() {
        Ok(saved) => saved,
        Err(_) if is_for_screenshot => {
            Err("the window was closed before the screenshot".to_owned())
        }
        Err(_) => Ok(()),
    }
}

fn has_display() -> bool {
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    let names = ["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"];
    !cfg!(all(unix, not(target_os = "macos"))) || names.into_iter().any(is_set)
}

struct Window {
    app: App,
    is_for_screenshot: bool,
    scale: Scale,
    still_frames: u32,
    /// Where to save it and say so, until it has been asked for.
    screenshot: Option<(PathBuf, Sender<Result<(), String>>)>,
}

impl eframe::App for Window {
    fn ui(&mut self, ui: &mut egui::Ui, _: &mut eframe::Frame) {
        if self.screenshot.is_some() {
            ui.ctx().request_repaint();
            if !self.app.session.is_busy() && !self.app.session.is_moving() {
                self.still_frames += 1;
            }
        }
        let zoom = ui.ctx().zoom_factor();
        let room = ui.ctx().content_rect().size() * zoom;
        ui.ctx().set_zoom_factor(self.scale.fit(zoom, room));
        self.app.show(ui);
        if let Some((path, sender)) = self
            .screenshot
            .take_if(|_| self.still_frames >= SETTLING_FRAMES)
        {
            let context = ui.ctx().clone();
            ui.ctx().request_screenshot(move |image| {
                drop(sender.send(save(&image, &path)));
                context.send_viewport_cmd(egui::ViewportCommand::Close);
            });
        }
    }

    fn raw_input_hook(&mut self, _: &egui::Context, input: &mut egui::RawInput) {
        // Wherever the pointer happens to be, a screenshot shows nothing pointed at.
        if self.is_for_screenshot {
            input.events.clear();
        }
    }

    fn on_exit(&mut self, _: Option<&eframe::glow::Context>) {
        // A file that is being written is finished, and not lost.
        self.app.session.opening = None;
        for job in self.app.session.writing.drain(..) {
            if let Err(message) = job.wait() {
                eprintln!("error: {message}");
            }
        }
    }
}

fn save(image: &egui::ColorImage, path: &Path) -> Result<(), String> {
    let opaque = image
        .pixels
        .iter()
        .flat_map(|pixel| [pixel.r(), pixel.g(), pixel.b(), u8::MAX]);
    export::write_png(path, image.size, &opaque.collect::<Vec<_>>())
}
