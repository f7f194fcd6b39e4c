//! The window: painting the state, and turning input into changes to it.

mod canvas;
mod controls;
mod dialog;
mod keys;
mod menu;

mod numerals;
mod overview;
mod paint;
mod plot;
mod profile;
mod start;
mod status;
mod term_options;
mod tooltip;
mod trace;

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
    has_system_dialogs: bool,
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
            has_system_dialogs: false,
            shows_details: true,
            last_frame: None,
            is_installed: false,
        }
    }

    pub(crate) fn with_system_dialogs(self) -> Self {
        Self {
            has_system_dialogs: true,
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
            return context.request_repaint();
        }
        self.session.collect(false);
        self.pass_time(&context);
        self.handle_keys(&context);
        self.take_dropped_files(&context);

        Panel::top("menu")
            .frame(controls::bar(ui))
            .show(ui, |ui| ui.horizontal(|ui| self.top_bar(ui)));
        status::banner(ui, &mut self.session);
        let page = egui::CentralPanel::no_frame().show(ui, |ui| {
            match self.session.page {
                Page::Start => start::show(ui, &mut self.session),
                Page::Trace => trace::show(ui, &mut self.session, self.shows_details),
                Page::Numerals => return numerals::show(ui, &mut self.session),
                Page::Profile => return profile::show(ui, &mut self.session),
            }
            None
        });
        page.inner.into_iter().for_each(|purpose| self.ask(purpose));
        status::progress(ui, &mut self.session);
        status::drop_target(ui);
        self.follow_dialog(&context);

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
        let open = if self.has_system_dialogs {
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
            (Answer::Chosen(path), Purpose::Open) => self.session.open_files([path]),
            (Answer::Chosen(path), Purpose::OpenBeside) => self
                .session
                .request(Request::File(path, None), Destination::Pane(1)),
            (Answer::Chosen(path), Purpose::Encoding) => self
                .session
                .request(Request::Encoding(path), Destination::Desk(0)),
            (Answer::Chosen(path), Purpose::Save(pane)) => self.session.save(pane, path),
            (Answer::Chosen(path), Purpose::Export(_)) => {
                self.session.export(path, Palette::of(context.theme()))
            }
        }
        self.dialog = None;
        context.request_repaint();
    }
}
