//! CDLE.

use crate::core::{Calculus, Diagnostic, FileId, Session};

#[derive(Default)]
pub(crate) struct Cdle;

impl Calculus for Cdle {
    type Module = ();

    fn check(&mut self, session: &mut Session, file: FileId) {
        let message = "CDLE files cannot be checked yet";
        session.report(Diagnostic::input(file.start(), message));
    }
}
