//! T^vec.

use crate::core::{Calculus, Diagnostic, FileId, Session};

#[derive(Default)]
pub(crate) struct Tvec;

impl Calculus for Tvec {
    type Module = ();

    fn check(&mut self, session: &mut Session, file: FileId) {
        let message = "T^vec files cannot be checked yet";
        session.report(Diagnostic::input(file.start(), message));
    }
}
