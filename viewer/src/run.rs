//! Doing what the command line asks: a window, a screenshot, or an export with no display.

use std::io::{self, IsTerminal};
use std::path::Path;

use crate::export::Format;
use crate::state::{Notice, Session};
use crate::theme::Palette;
use crate::{App, Launch, window};

/// Does what `launch` asks, and returns when the window is closed or the file is written.
///
/// # Errors
/// A message for the user, if there is no display, or a screenshot or an export cannot be made.
pub fn run(launch: &Launch) -> Result<(), String> {
    if let Some(path) = &launch.export {
        let format = Format::of(path)?;
        if launch.steps.is_some() && !format.has_steps() {
            return Err("--steps is for .html, .gif and .tex; a picture takes --step".to_owned());
        }
        let mut session = launch.session();
        finish(&mut session)?;
        if !launch.force && path.is_file() {
            ask_to_replace(path, format)?;
        }
        let theme = launch.theme().unwrap_or(egui::Theme::Light);
        session.export(path.clone(), launch.steps.clone(), Palette::of(theme));
        return finish(&mut session);
    }
    let mut app = App::new(launch).on_desktop();
    if launch.screenshot.is_some() {
        finish(&mut app.session)?;
    }
    window::open(app, launch)
}

/// With no one to ask, a picture is replaced, as scripts rely on that, and nothing else is.
fn ask_to_replace(path: &Path, format: Format) -> Result<(), String> {
    let is_allowed = if io::stdin().is_terminal() && io::stderr().is_terminal() {
        eprint!("{} exists. Replace it? [y/N] ", path.display());
        let mut answer = String::new();
        io::stdin().read_line(&mut answer).is_ok() && answer.trim_start().starts_with(['y', 'Y'])
    } else {
        !format.has_steps()
    };
    is_allowed.then_some(()).ok_or_else(|| {
        format!(
            "{} exists, and is left as it is; --force replaces it",
            path.display()
        )
    })
}

/// Waits for the jobs, whose messages no one would see in a window.
fn finish(session: &mut Session) -> Result<(), String> {
    session.collect(true);
    match session.notice.take() {
        Some(Notice::Error(message)) => return Err(message),
        Some(Notice::Warning(message)) => eprintln!("warning: {message}"),
        _ => {}
    }
    Ok(())
}
