//! Doing what the command line asks: a window, a screenshot, or an export with no display.

use crate::state::{Notice, Session};
use crate::theme::Palette;
use crate::{App, Launch, window};

/// Does what `launch` asks, and returns when the window is closed or the file is written.
///
/// # Errors
/// A message for the user, if there is no display, or a screenshot or an export cannot be made.
pub fn run(launch: &Launch) -> Result<(), String> {
    if let Some(path) = &launch.export {
        let mut session = launch.session();
        finish(&mut session)?;
        let theme = launch.theme().unwrap_or(egui::Theme::Light);
        session.export(path.clone(), Palette::of(theme));
        return finish(&mut session);
    }
    let mut app = App::new(launch).with_system_dialogs();
    if launch.screenshot.is_some() {
        finish(&mut app.session)?;
    }
    window::open(app, launch)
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
