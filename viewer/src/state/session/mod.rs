//! All that is open, and the page that shows it.

mod choosing;
mod editing;
mod opening;
mod reloading;
mod writing;

use std::path::PathBuf;
use std::sync::Arc;

pub(crate) use opening::Destination;
pub(crate) use writing::MAX_EXPORTED;

use super::{
    Desk, Home, Job, Library, Numerals, Opened, Pane, Recipe, Stage, Toggle, Transition, profile,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Page {
    Start,
    Trace,
    Numerals,
    Profile,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Notice {
    Error(String),
    Warning(String),
    Done(String),
}

#[derive(Debug)]
pub(crate) struct Session {
    pub page: Page,
    pub desk: Desk,
    pub numerals: Numerals,
    pub profile: Option<profile::ProfileView>,
    pub library: Arc<Library>,
    /// The text in the term box.
    pub typed: String,
    pub recipe: Recipe,
    pub notice: Option<Notice>,
    pub opening: Option<(Job<Opened>, Destination)>,
    pub writing: Vec<Job<PathBuf>>,
    pub editor: editing::Editor,
    attempt: Option<opening::Attempt>,
    reloading: reloading::Reloading,
}

impl Session {
    pub(crate) fn new(recipe: Recipe) -> Self {
        Self {
            page: Page::Start,
            desk: Desk::default(),
            numerals: Numerals::new(recipe.choices),
            profile: None,
            library: Arc::new(Library::built_in(&recipe)),
            typed: String::new(),
            recipe,
            notice: None,
            opening: None,
            writing: Vec::new(),
            editor: Default::default(),
            attempt: None,
            reloading: Default::default(),
        }
    }

    /// Goes back to the built-in definitions.
    pub(crate) fn close_file(&mut self) {
        self.library = Arc::new(Library::built_in(&self.recipe));
        if self.editor.unsaved().contains(&Home::BuiltIn) {
            self.reload();
        }
    }

    /// Keeps the built-in arithmetic in the encoding that has been chosen.
    pub(crate) fn follow_numerals(&mut self) {
        if self.library.name.is_empty() && !self.library.suits(self.recipe.reading) {
            self.close_file();
        }
    }

    pub(crate) fn has_picture(&self) -> bool {
        matches!(self.page, Page::Trace | Page::Numerals)
    }

    /// The pictures on the page, to move their cameras.
    pub(crate) fn stages(&mut self) -> Vec<&mut Stage> {
        match self.page {
            Page::Trace => self.desk.panes.iter_mut().map(Pane::stage_mut).collect(),
            Page::Numerals => self
                .numerals
                .columns
                .iter_mut()
                .map(|it| &mut it.view.stage)
                .collect(),
            Page::Start | Page::Profile => Vec::new(),
        }
    }

    /// Turns one choice on for every picture on the page, or off if any has it.
    pub(crate) fn toggle(&mut self, choice: Toggle) {
        let mut all: Vec<_> = match self.page {
            Page::Trace => self.desk.panes.iter().map(Pane::choices).collect(),
            Page::Numerals => self
                .numerals
                .columns
                .iter()
                .map(|it| it.view.choices)
                .collect(),
            Page::Start | Page::Profile => return,
        };
        let is_on = !all.iter_mut().any(|it| *choice(it));
        all.iter_mut().for_each(|it| *choice(it) = is_on);
        for (index, choices) in all.into_iter().enumerate() {
            if self.page == Page::Trace {
                self.desk.panes[index].set_choices(choices, Transition::GLIDE);
                continue;
            }
            let column = &mut self.numerals.columns[index];
            column.view.choices = choices;
            if let Some((graph, _)) = column.numeral.value_mut() {
                column.view.redraw(graph, Transition::GLIDE);
            }
        }
    }

    /// Lets time pass on the page that is shown.
    pub(crate) fn advance(&mut self, seconds: f32) {
        self.stages()
            .into_iter()
            .for_each(|stage| stage.advance(seconds));
        if self.page == Page::Trace {
            self.desk.advance(seconds);
        }
    }

    pub(crate) fn is_moving(&mut self) -> bool {
        let is_playing = self.page == Page::Trace && self.desk.is_playing();
        is_playing || self.stages().iter().any(|stage| stage.is_moving())
    }

    pub(crate) fn is_busy(&self) -> bool {
        let is_measuring = self.page == Page::Numerals && self.numerals.is_busy();
        is_measuring
            || self.opening.is_some()
            || self.reloading.is_busy()
            || !self.writing.is_empty()
    }

    /// Takes in the jobs that have ended; if `should_wait`, all of them.
    pub(crate) fn collect(&mut self, should_wait: bool) {
        self.collect_opening(should_wait);
        self.collect_reloading(should_wait);
        // A reload may have tried a file again.
        self.collect_opening(should_wait);
        self.profile
            .iter_mut()
            .for_each(|it| it.collect(should_wait));
        if self.page == Page::Numerals {
            self.numerals.update(should_wait);
        }
        self.collect_writing(should_wait);
    }
}
