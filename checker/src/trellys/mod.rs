//! Trellys.

use crate::core::{Calculus, Diagnostic, FileId, Session};

#[derive(Default)]
pub(crate) struct Trellys;

impl Calculus for Trellys {
    type Module = ();

    fn check(&mut self, session: &mut Session, file: FileId) {
        let message = "Trellys files cannot be checked yet";
        session.report(Diagnostic::input(file.start(), message));
    }
}
