//! Loading for an editor: from unsaved texts, past every error, and with the place of each name.

use std::path::Path;
use std::sync::Arc;

use lamgraph_reducer::Definition;
use lamgraph_reducer::lam::{Declaration, Outline, Parsed};
use lamgraph_reducer::text::Span;
use rustc_hash::FxHashMap;

use super::{LoadError, Message, Text, Workspace};
use crate::core::Unsaved;

/// What has been found in a `.lam` file and its imports.
#[derive(Clone, Debug, Default)]
pub(crate) struct Survey {
    pub(super) unsaved: Unsaved,
    /// That of the file itself.
    pub(crate) outline: Outline,
    /// Those of its imports too.
    pub(crate) declarations: FxHashMap<Definition, (Arc<Text>, Declaration)>,
    /// Each with the file's own import that led to it, if it is about another file.
    pub(crate) errors: Vec<(Option<Span>, Message)>,
}

impl Survey {
    /// Takes in the outline of one file, which the import at `by_way_of` led to.
    pub(super) fn add(
        &mut self,
        origin: &Arc<Text>,
        mut outline: Outline,
        by_way_of: Option<Span>,
    ) -> Parsed {
        for &declared in &outline.declarations {
            (self.declarations).insert(declared.definition, (origin.clone(), declared));
        }
        for error in outline.errors.drain(..) {
            self.add_error(LoadError::of_syntax(origin, error), by_way_of);
        }
        let mut parsed = std::mem::take(&mut outline.parsed);
        match by_way_of {
            None => self.outline = outline,
            Some(_) => parsed.warnings.clear(),
        }
        parsed
    }

    pub(super) fn add_error(&mut self, error: LoadError, by_way_of: Option<Span>) {
        (self.errors).extend(error.messages.into_iter().map(|it| (by_way_of, it)));
    }
}

impl Workspace {
    /// As [`Workspace::load_text`] for a `.lam` file, but no error stops it.
    pub(crate) fn survey(&mut self, path: &Path, text: Arc<str>, unsaved: &Unsaved) -> Survey {
        self.survey = Some(Survey {
            unsaved: unsaved.clone(),
            ..Survey::default()
        });
        let loaded = self.load_text(path, text);
        let mut survey = self.survey.take().unwrap_or_default();
        loaded
            .err()
            .into_iter()
            .for_each(|error| survey.add_error(error, None));
        survey
    }
}
