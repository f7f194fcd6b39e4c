//! Asking for a file: with the system's dialog, or with a box for its path where there is none.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use egui::{Context, Key};

use super::controls;
use crate::export::Format;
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
    /// What has been added to the built-in definitions.
    SaveDefinitions,
    Export(Format),
}

impl Purpose {
    fn title(self) -> &'static str {
        match self {
            Self::Open => "Open a file",
            Self::OpenBeside => "Open a file to compare",
            Self::Encoding => "Add an encoding",
            Self::Save(_) => "Save the trace",
            Self::SaveDefinitions => "Save the definitions",
            Self::Export(format) if format.has_steps() => "Export the reduction",
            Self::Export(_) => "Export the picture",
        }
    }

    /// The name to offer, if a file is to be written.
    fn new_file(self) -> Option<PathBuf> {
        match self {
            Self::Open | Self::OpenBeside | Self::Encoding => None,
            Self::Save(_) => Some("trace.ron".into()),
            Self::SaveDefinitions => Some("definitions.lam".into()),
            Self::Export(format) => {
                let stem = if format.has_steps() {
                    "reduction"
                } else {
                    "picture"
                };
                Some(format!("{stem}.{}", format.extension()).into())
            }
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
    /// A file that would be replaced, which the user has not yet been asked about.
    Existing(PathBuf),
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
        let (Answer::Chosen(chosen), Some(usual)) = (&answer, self.purpose.new_file()) else {
            return answer;
        };
        let path = match chosen.extension() {
            None => chosen.with_extension(usual.extension().unwrap_or_default()),
            Some(_) => chosen.clone(),
        };
        // The system's dialog has asked, about the name that it was given.
        let was_asked = matches!(self.means, Means::System(..)) && path == *chosen;
        if path.exists() && !was_asked {
            Answer::Existing(path)
        } else {
            Answer::Chosen(path)
        }
    }
}

/// A box over the window, which takes all input.
pub(super) fn modal<R>(
    context: &Context,
    name: &str,
    add: impl FnOnce(&mut egui::Ui) -> R,
) -> egui::ModalResponse<R> {
    let frame = egui::Frame::popup(&context.global_style()).inner_margin(18);
    egui::Modal::new(egui::Id::unique(name))
        .frame(frame)
        .show(context, |ui| {
            ui.set_width(480.0);
            add(ui)
        })
}

fn ask(context: &Context, purpose: Purpose, text: &mut String) -> Answer {
    let shown = modal(context, "path", |ui| {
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
