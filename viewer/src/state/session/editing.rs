//! The editor of definitions. A draft stays until it is saved or given up, whatever else is opened.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::time::Duration;

use super::{Destination, Notice, Session};
use crate::state::{Draft, Home, Page, Request, Subject};

/// From the last key until the text is read.
const PAUSE: Duration = Duration::from_millis(400);

#[derive(Debug, Default)]
pub(crate) struct Editor {
    pub is_open: bool,
    /// Why the definitions do not load, while the editor is open.
    pub error: Option<String>,
    drafts: BTreeMap<Home, Result<Draft, String>>,
}

impl Editor {
    fn edited(&self) -> impl Iterator<Item = (&Home, &Draft)> {
        let drafts = self
            .drafts
            .iter()
            .filter_map(|(home, draft)| Some((home, draft.as_ref().ok()?)));
        drafts.filter(|(_, draft)| draft.is_edited())
    }

    /// The files that have edits which are not saved.
    pub(crate) fn unsaved(&self) -> Vec<Home> {
        self.edited().map(|(home, _)| home.clone()).collect()
    }
}

impl Session {
    pub(crate) fn can_edit(&self) -> bool {
        matches!(self.page, Page::Start | Page::Trace)
    }

    /// Opens the editor or closes it. An error that it showed stays in sight.
    pub(crate) fn toggle_editor(&mut self) {
        self.editor.is_open ^= true;
        if let Some(error) = self.editor.error.take() {
            self.notice = Some(Notice::Error(error));
        }
    }

    /// The definitions that the page is about.
    pub(crate) fn editor_home(&self) -> Option<Home> {
        let failed = self
            .failed()
            .and_then(|it| Home::of(it.requests.first()?.path()?));
        let shown = self.desk.panes.first().filter(|_| self.page == Page::Trace);
        match shown.map(|pane| &pane.subject) {
            Some(Subject::Term(library, _)) => library.home.clone(),
            Some(_) => None,
            None => failed.or(self.library.home.clone()),
        }
    }

    pub(crate) fn draft(&mut self, home: &Home) -> &mut Result<Draft, String> {
        (self.editor.drafts.entry(home.clone())).or_insert_with(|| Draft::of(home))
    }

    pub(crate) fn note_edit(&mut self) {
        self.reload_in(PAUSE);
    }

    /// Brings the drafts up to date with the disk, and the recipe with the drafts.
    pub(super) fn gather_drafts(&mut self) {
        self.editor.drafts.retain(|_, draft| draft.is_ok());
        for (home, draft) in &mut self.editor.drafts {
            draft.iter_mut().for_each(|draft| draft.catch_up(home));
        }
        let texts = self
            .editor
            .edited()
            .map(|(home, draft)| (home.clone(), draft.text.clone()));
        self.recipe.drafts = texts.collect();
    }

    /// Saves the draft of a file. If the file has changed under it, that takes `may_replace`.
    pub(crate) fn save_draft(&mut self, home: &Home, may_replace: bool) {
        let Ok(draft) = self.draft(home) else { return };
        draft.catch_up(home);
        if (may_replace || !draft.is_outdated)
            && let Err(message) = draft.save(home.path())
        {
            self.notice = Some(Notice::Error(message));
        }
    }

    /// Saves what has been added to the built-in definitions as a file, and opens that.
    pub(crate) fn save_draft_as(&mut self, path: PathBuf) {
        let Ok(mut draft) = self.draft(&Home::BuiltIn).clone() else {
            return;
        };
        if let Err(message) = draft.save(&path) {
            return self.notice = Some(Notice::Error(message));
        }
        self.editor.drafts.remove(&Home::BuiltIn);
        let shown = self.desk.panes.first().filter(|_| self.page == Page::Trace);
        let (typed, step) = shown.map(|pane| (pane.text(), pane.step())).unzip();
        self.request(
            Request::File(path, typed),
            Destination::Desk(step.unwrap_or(0)),
        );
    }

    pub(crate) fn discard_draft(&mut self, home: &Home) {
        self.editor.drafts.remove(home);
        self.reload();
    }
}
