//! Saving traces and exporting pictures, off the window's thread.

use std::path::PathBuf;

use super::{Notice, Page, Session};
use crate::export;
use crate::scene::Scene;
use crate::state::Job;
use crate::theme::Palette;
use crate::wording::file_name;

impl Session {
    pub(crate) fn save(&mut self, pane: usize, path: PathBuf) {
        let Some(pane) = self.desk.panes.get(pane) else {
            return;
        };
        let recording = pane.recording.clone();
        let title = format!("Saving {}", file_name(&path));
        let job = Job::spawn(title, move |_| match recording.save(&path) {
            Ok(()) => Ok(path),
            Err(error) => Err(error.to_string()),
        });
        self.writing.push(job);
    }

    /// The pictures on the page, if it has any.
    fn scene(&self, palette: &Palette) -> Option<Scene> {
        let panels: Vec<_> = match self.page {
            Page::Start | Page::Profile => Vec::new(),
            Page::Numerals => self
                .numerals
                .shown()
                .filter_map(|it| Some((&it.view.stage.picture, it.caption()?)))
                .collect(),
            Page::Trace => self
                .desk
                .panes
                .iter()
                .map(|pane| (&pane.stage().picture, pane.caption()))
                .collect(),
        };
        (!panels.is_empty()).then(|| Scene::sheet(&panels, palette))
    }

    pub(crate) fn export(&mut self, path: PathBuf, palette: &Palette) {
        let scene = self
            .scene(palette)
            .ok_or_else(|| "there is no picture to export: give a term to reduce".to_owned());
        let title = format!("Exporting {}", file_name(&path));
        self.writing.push(Job::spawn(title, move |_| {
            export::write_scene(&scene?, &path).map(|()| path)
        }));
    }

    pub(super) fn collect_writing(&mut self, should_wait: bool) {
        self.writing.retain(|job| {
            let Some(result) = job.answer(should_wait) else {
                return true;
            };
            self.notice = Some(result.map_or_else(Notice::Error, |path| {
                Notice::Done(format!("Wrote {}", path.display()))
            }));
            false
        });
    }
}
