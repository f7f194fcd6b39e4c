//! Asking for a file: with the system's dialog, or with a box for its path where there is none.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use egui::{Context, Key};

use super::controls;
use crate::state::Job;

/// No one dismisses a dialog this soon, so an empty answer then means that none could be shown.
const TOO_SOON: Duration = Duration::from_millis(500);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Purpose {
    Open,
    OpenBeside,
    /// A file that defines an encoding of numbers.
    Encoding,
    /// The trace in this pane.
    Save(usize),
    /// The picture, with this extension.
    Export(&'static str),
}

impl Purpose {
    fn title(self) -> &'static str {
        match self {
            Self::Open => "Open a file",
            Self::OpenBeside => "Open a file to compare",
            Self::Encoding => "Add an encoding",
            Self::Save(_) => "Save the trace",
            Self::Export(_) => "Export the picture",
        }
    }

    /// The name to offer, if a file is to be written.
    fn new_file(self) -> Option<PathBuf> {
        match self {
            Self::Open | Self::OpenBeside | Self::Encoding => None,
            Self::Save(_) => Some("trace.ron".into()),
            Self::Export(extension) => Some(format!("picture.{extension}").into()),
        }
    }
}

enum Means {
    System(Job<Option<PathBuf>>, Instant),
    Typed(String),
}

pub(super) struct Dialog {
    pub purpose: Purpose,
    means: Means,
}

pub(super) enum Answer {
    Waiting,
    Dismissed,
    Chosen(PathBuf),
}

impl Dialog {
    pub(super) fn typed(purpose: Purpose) -> Self {
        let name = purpose.new_file().unwrap_or_default().display().to_string();
        Self {
            purpose,
            means: Means::Typed(name),
        }
    }

    pub(super) fn system(purpose: Purpose) -> Self {
        let dialog = rfd::AsyncFileDialog::new().set_title(purpose.title());
        let path = |file: Option<rfd::FileHandle>| Ok(file.map(|file| file.path().to_owned()));
        let job = match purpose.new_file() {
            Some(name) => {
                let chosen = dialog.set_file_name(name.to_string_lossy()).save_file();
                Job::spawn(purpose.title(), move |_| path(pollster::block_on(chosen)))
            }
            None => {
                let known = [&["ron", "lam"][..], lamgraph_checker::EXTENSIONS].concat();
                let chosen = dialog
                    .add_filter("Traces, profiles and sources", &known)
                    .add_filter("All files", &["*"])
                    .pick_file();
                Job::spawn(purpose.title(), move |_| path(pollster::block_on(chosen)))
            }
        };
        Self {
            purpose,
            means: Means::System(job, Instant::now()),
        }
    }

    pub(super) fn show(&mut self, context: &Context) -> Answer {
        let answer = match &mut self.means {
            Means::Typed(text) => ask(context, self.purpose, text),
            Means::System(job, since) => {
                context.request_repaint_after(Duration::from_millis(50));
                match job.answer(false) {
                    None => Answer::Waiting,
                    Some(Ok(Some(path))) => Answer::Chosen(path),
                    Some(Ok(None)) if since.elapsed() > TOO_SOON => Answer::Dismissed,
                    Some(_) => {
                        *self = Self::typed(self.purpose);
                        Answer::Waiting
                    }
                }
            }
        };
        match answer {
            Answer::Chosen(path) => Answer::Chosen(completed(path, self.purpose)),
            other => other,
        }
    }
}

/// Adds the usual extension to a new file's name that has none, unless that would replace a file.
fn completed(path: PathBuf, purpose: Purpose) -> PathBuf {
    let usual = purpose.new_file().filter(|_| path.extension().is_none());
    let longer = usual.and_then(|name| Some(path.with_extension(name.extension()?)));
    longer.filter(|longer| !longer.exists()).unwrap_or(path)
}

fn ask(context: &Context, purpose: Purpose, text: &mut String) -> Answer {
    let modal = egui::Modal::new(egui::Id::unique("path"))
        .frame(egui::Frame::popup(&context.global_style()).inner_margin(18));
    let shown = modal.show(context, |ui| {
        ui.set_width(480.0);
        ui.heading(purpose.title());
        ui.weak("Type the path of the file.");
        let is_entered = ui.input_mut(|input| input.consume_key(egui::Modifiers::NONE, Key::Enter));
        let editor = egui::TextEdit::singleline(text)
            .code_editor()
            .lock_focus(false)
            .margin(6)
            .desired_width(f32::INFINITY);
        ui.visuals_mut().widgets.inactive.bg_stroke = ui.visuals().window_stroke;
        let editor = ui.add(editor).accessible_name("Path");
        let focused = ui
            .memory(|memory| memory.focused())
            .and_then(|id| context.read_response(id));
        if focused.is_none_or(|focused| focused.layer_id != ui.layer_id()) {
            editor.request_focus();
        }
        let path = PathBuf::from(text.trim());
        let action = match purpose.new_file() {
            None => "Open file",
            Some(_) if path.exists() => "Replace",
            Some(_) => "Write",
        };
        let row = |ui: &mut egui::Ui| {
            let is_chosen = controls::main_button(ui, action).clicked() || is_entered;
            match ui.button("Cancel").clicked() {
                true => Answer::Dismissed,
                false if is_chosen && !text.trim().is_empty() => Answer::Chosen(path),
                false => Answer::Waiting,
            }
        };
        controls::row_from_right(ui, row)
    });
    if shown.should_close() {
        Answer::Dismissed
    } else {
        shown.inner
    }
}
