//! The window: painting the state, and turning input into changes to it.

mod canvas;
mod controls;
mod dialog;
mod editor;
mod keys;
mod menu;
mod numerals;
mod overview;
mod paint;
mod plot;
mod profile;
mod questions;
mod start;
mod status;
mod term_options;
mod tooltip;
mod trace;

use std::ops::RangeInclusive;
use std::path::PathBuf;

use egui::{Context, Panel, Ui};

use crate::Launch;
use crate::state::{Destination, Page, Request, Session, Stage};
use crate::theme::{self, Palette};
use dialog::{Answer, Dialog, Purpose};

/// A frame that comes late moves things on by no more than this many seconds.
const LONGEST_FRAME: f32 = 0.25;

fn palette(ui: &Ui) -> &'static Palette {
    Palette::of(ui.ctx().theme())
}

/// The whole viewer, in any egui context.
pub struct App {
    pub(crate) session: Session,
    dialog: Option<Dialog>,
    question: Option<questions::Question>,
    /// The user has said to close the window, whatever is not saved.
    may_leave: bool,
    /// The steps that the menu exports.
    exported: Option<RangeInclusive<usize>>,
    /// It has the system's dialogs, and watches its files.
    is_on_desktop: bool,
    shows_details: bool,
    /// When the last frame was drawn, and whether anything was moving in it.
    last_frame: Option<(f64, bool)>,
    is_installed: bool,
}

impl App {
    /// Starts opening what `launch` asks for.
    pub fn new(launch: &Launch) -> Self {
        Self {
            session: launch.session(),
            dialog: None,
            question: None,
            may_leave: false,
            exported: None,
            is_on_desktop: false,
            shows_details: true,
            last_frame: None,
            is_installed: false,
        }
    }

    pub(crate) fn on_desktop(self) -> Self {
        Self {
            is_on_desktop: true,
            ..self
        }
    }

    /// Blocks until nothing is being opened, recorded or written.
    pub fn wait(&mut self) {
        self.session.collect(true);
    }

    /// Shows the step with this number, or the last if there are fewer.
    pub fn go_to(&mut self, step: usize) {
        self.session.desk.go_to(step);
    }

    /// The number of the last step.
    pub fn last_step(&self) -> usize {
        self.session.desk.last_step()
    }

    /// How many nodes of the open reductions are in view.
    pub fn nodes_in_view(&self) -> usize {
        let count = |stage: &Stage| {
            let visible = stage.camera.visible();
            stage
                .picture
                .layout
                .centres
                .iter()
                .filter(|&&centre| visible.contains(centre))
                .count()
        };
        self.session
            .desk
            .panes
            .iter()
            .map(|pane| count(pane.stage()))
            .sum()
    }

    /// Builds one frame in the whole of `ui`.
    pub fn show(&mut self, ui: &mut Ui) {
        let context = ui.ctx().clone();
        if !std::mem::replace(&mut self.is_installed, true) {
            // The fonts are there from the next frame on.
            theme::install(&context);
            if self.is_on_desktop {
                let context = context.clone();
                self.session.watch_files(move || context.request_repaint());
            }
            return context.request_repaint();
        }
        self.session.collect(false);
        self.pass_time(&context);
        self.handle_keys(&context);
        self.take_dropped_files(&context);

        Panel::top("menu")
            .frame(controls::bar(ui))
            .show(ui, |ui| ui.horizontal(|ui| self.top_bar(ui)));
        if self.session.editor.is_open && self.session.can_edit() {
            editor::show(ui, &mut self.session)
                .into_iter()
                .for_each(|purpose| self.ask(purpose));
        }
        let shows_details = self.shows_details && ui.available_width() > 700.0;
        let page = egui::CentralPanel::no_frame().show(ui, |ui| {
            match self.session.page {
                Page::Start => start::show(ui, &mut self.session),
                Page::Trace => trace::show(ui, &mut self.session, shows_details),
                Page::Numerals => return numerals::show(ui, &mut self.session),
                Page::Profile => return profile::show(ui, &mut self.session),
            }
            None
        });
        page.inner.into_iter().for_each(|purpose| self.ask(purpose));
        status::notice(ui, &mut self.session);
        status::progress(ui, &mut self.session);
        status::drop_target(ui);
        self.follow_dialog(&context);
        self.follow_question(&context);

        let is_moving = self.session.is_moving();
        self.last_frame = Some((context.input(|input| input.time), is_moving));
        if is_moving {
            context.request_repaint();
        } else if self.session.is_busy() {
            context.request_repaint_after(std::time::Duration::from_millis(16));
        }
    }

    fn pass_time(&mut self, context: &Context) {
        let Some((then, was_moving)) = self.last_frame else {
            return;
        };
        let seconds = (context.input(|input| input.time) - then) as f32;
        self.session.advance(if was_moving {
            seconds.min(LONGEST_FRAME)
        } else {
            seconds
        });
    }

    fn take_dropped_files(&mut self, context: &Context) {
        let dropped = context.input(|input| input.raw.dropped_files.clone());
        self.session
            .open_files(dropped.iter().map(|file| file.path().to_owned()));
    }

    fn ask(&mut self, purpose: Purpose) {
        let open = if self.is_on_desktop {
            Dialog::system
        } else {
            Dialog::typed
        };
        self.dialog.get_or_insert_with(|| open(purpose));
    }

    fn follow_dialog(&mut self, context: &Context) {
        let Some(dialog) = &mut self.dialog else {
            return;
        };
        match (dialog.show(context), dialog.purpose) {
            (Answer::Waiting, _) => return,
            (Answer::Dismissed, _) => {}
            (Answer::Existing(path), purpose) => {
                self.question = Some(questions::Question::Replace(path, purpose))
            }
            (Answer::Chosen(path), purpose) => self.use_path(context, path, purpose),
        }
        self.dialog = None;
        context.request_repaint();
    }

    fn use_path(&mut self, context: &Context, path: PathBuf, purpose: Purpose) {
        let session = &mut self.session;
        match purpose {
            Purpose::Open => session.open_files([path]),
            Purpose::OpenBeside => session.request(Request::File(path, None), Destination::Pane(1)),
            Purpose::Encoding => session.request(Request::Encoding(path), Destination::Desk(0)),
            Purpose::Save(pane) => session.save(pane, path),
            Purpose::SaveDefinitions => session.save_draft_as(path),
            Purpose::Export(_) => {
                session.export(path, self.exported.clone(), Palette::of(context.theme()))
            }
        }
        context.request_repaint();
    }
}
