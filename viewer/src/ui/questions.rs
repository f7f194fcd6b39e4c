//! What is asked before a file is replaced or edits are lost.

use std::path::PathBuf;

use egui::{Context, Ui, ViewportCommand};

use super::dialog::{Purpose, modal};
use super::{App, controls};
use crate::state::Home;
use crate::wording::file_name;

pub(super) enum Question {
    Replace(PathBuf, Purpose),
    /// The window is to close, and there are unsaved edits.
    Leave,
}

/// A heading, a line and some buttons, the first of which is the main one. Returns the one clicked.
fn ask(
    context: &Context,
    heading: &str,
    text: &str,
    answers: &[&'static str],
) -> Option<&'static str> {
    let shown = modal(context, "question", |ui| {
        ui.heading(heading);
        ui.label(text);
        controls::row_from_right(ui, |ui| {
            let is_clicked = |ui: &mut Ui, index: usize| match index {
                0 => controls::main_button(ui, answers[0]).clicked(),
                _ => ui.button(answers[index]).clicked(),
            };
            (0..answers.len()).fold(None, |found, index| {
                is_clicked(ui, index).then_some(answers[index]).or(found)
            })
        })
    });
    shown.inner.or(shown.should_close().then_some("Cancel"))
}

impl App {
    pub(super) fn follow_question(&mut self, context: &Context) {
        let is_closing = context.input(|input| input.viewport().close_requested());
        if is_closing && !self.may_leave && !self.session.editor.unsaved().is_empty() {
            context.send_viewport_cmd(ViewportCommand::CancelClose);
            self.question = Some(Question::Leave);
        }
        match self.question.take() {
            Some(Question::Replace(path, purpose)) => {
                let text = format!("{} exists already.", path.display());
                match ask(context, "Replace the file?", &text, &["Replace", "Cancel"]) {
                    Some("Replace") => self.use_path(context, path, purpose),
                    Some(_) => {}
                    None => self.question = Some(Question::Replace(path, purpose)),
                }
            }
            Some(Question::Leave) => self.ask_to_leave(context),
            None => {}
        }
    }

    fn ask_to_leave(&mut self, context: &Context) {
        let unsaved = self.session.editor.unsaved();
        let names: Vec<_> = unsaved.iter().map(|home| file_name(home.path())).collect();
        let text = format!("There are unsaved edits to {}.", names.join(" and "));
        match ask(
            context,
            "Save before closing?",
            &text,
            &["Save edits", "Cancel", "Discard edits"],
        ) {
            None => self.question = Some(Question::Leave),
            Some("Discard edits") => self.may_leave = true,
            Some("Save edits") => {
                for home in &unsaved {
                    match home {
                        Home::BuiltIn => self.ask(Purpose::SaveDefinitions),
                        file => self.session.save_draft(file, false),
                    }
                }
                self.may_leave = self.session.editor.unsaved().is_empty();
                self.session.editor.is_open = true;
            }
            Some(_) => {}
        }
        if self.may_leave {
            context.send_viewport_cmd(ViewportCommand::Close);
        }
    }
}
