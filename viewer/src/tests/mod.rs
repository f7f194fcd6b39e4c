//! Tests that use the viewer as a person does, in a window with no screen.

mod choosing;
mod editing;
mod exports;
mod files;
mod nets;
mod numerals;
mod pictures;
mod pointing;
mod profile;
mod sharing;
mod stepping;
mod words;

use std::path::{Path, PathBuf};

use clap::Parser;
use egui::{Event, Key, Modifiers, PointerButton, Pos2};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

use crate::diagram::Vertex;
use crate::state::{Notice, Pane, Session, TermView};
use crate::{App, Launch};

fn launch(arguments: &[&str]) -> Launch {
    Launch::parse_from(["lamgraph-viewer"].iter().chain(arguments))
}

/// What the arguments open, with no window.
fn session(arguments: &[&str]) -> Session {
    let mut session = launch(arguments).session();
    session.collect(true);
    session
}

/// The text of the term that the first pane shows.
fn shown(session: &Session) -> String {
    session.desk.panes[0].view().unwrap().listing.text()
}

const FACTORIAL: &str = r"fact = Y (\f n. isZero n 1 (mul n (f (pred n)))); fact 3";

fn text_of(path: &Path) -> &str {
    path.to_str().unwrap()
}

#[derive(Debug)]
struct Dropped(PathBuf);

impl egui::DroppedFile for Dropped {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        std::fs::read(&self.0).map_err(|error| error.to_string())
    }
}

/// The viewer at its least usual size. The harness fails on any glyph that the fonts lack.
struct Window(Harness<'static, App>);

impl Window {
    fn open(arguments: &[&str]) -> Self {
        let builder = Harness::builder()
            .with_size([1024.0, 700.0])
            .with_step_dt(0.1);
        let mut app = App::new(&launch(arguments));
        app.wait();
        let mut window = Self(builder.build_ui_state(|ui, app: &mut App| app.show(ui), app));
        window.settle();
        window
    }

    /// Runs until jobs are done and nothing moves, but for playback.
    fn settle(&mut self) {
        self.0.run_steps(2);
        self.0.state_mut().wait();
        self.0.step();
        while self
            .session()
            .stages()
            .iter()
            .any(|stage| stage.is_moving())
            && !self.session().desk.is_playing()
        {
            self.0.step();
        }
        self.0.step();
    }

    fn session(&mut self) -> &mut Session {
        &mut self.0.state_mut().session
    }

    fn pane(&self) -> &Pane {
        &self.0.state().session.desk.panes[0]
    }

    fn view(&self) -> &TermView {
        self.pane().view().unwrap()
    }

    fn text(&self) -> String {
        self.view().listing.text()
    }

    fn steps(&self) -> Vec<usize> {
        self.0
            .state()
            .session
            .desk
            .panes
            .iter()
            .map(Pane::step)
            .collect()
    }

    fn error(&self) -> &str {
        match &self.0.state().session.notice {
            Some(Notice::Error(message)) => message,
            other => panic!("no error, but {other:?}"),
        }
    }

    fn shows(&self, label: &str) -> bool {
        self.0.query_all_by_label_contains(label).next().is_some()
    }

    fn click(&mut self, label: &str) {
        self.0.get_by_label(label).click();
        self.settle();
    }

    fn click_containing(&mut self, label: &str) {
        self.0.get_by_label_contains(label).click();
        self.settle();
    }

    fn press(&mut self, key: Key) {
        self.0.key_press(key);
        self.settle();
    }

    fn press_with_control(&mut self, key: Key) {
        self.0.key_press_modifiers(Modifiers::COMMAND, key);
        self.settle();
    }

    /// Replaces the text of a box.
    fn fill(&mut self, label: &str, text: &str) {
        self.click(label);
        self.0.key_press_modifiers(Modifiers::COMMAND, Key::A);
        self.0.event(Event::Text(text.to_owned()));
        self.settle();
    }

    fn enter(&mut self, label: &str, text: &str) {
        self.fill(label, text);
        self.press(Key::Enter);
    }

    fn click_at(&mut self, pos: Pos2, times: usize) {
        self.0.hover_at(pos);
        self.0.run_steps(7);
        for pressed in [true, false].repeat(times) {
            let (button, modifiers) = (PointerButton::Primary, Modifiers::NONE);
            self.0.input_mut().events.push(Event::PointerButton {
                pos,
                button,
                pressed,
                modifiers,
            });
            self.0.step();
        }
        self.settle();
    }

    fn drop_files(&mut self, paths: &[&Path]) {
        for path in paths {
            self.0
                .input_mut()
                .dropped_files
                .push(std::sync::Arc::new(Dropped(path.to_path_buf())));
        }
        self.settle();
    }

    /// Where on screen the first vertex that passes `test` is.
    fn place_of(&self, test: impl Fn(&Vertex) -> bool) -> Pos2 {
        let stage = self.pane().stage();
        let vertex = stage
            .picture
            .diagram
            .vertices
            .iter()
            .position(test)
            .unwrap();
        stage.camera.transform() * stage.picture.layout.centres[vertex]
    }
}
