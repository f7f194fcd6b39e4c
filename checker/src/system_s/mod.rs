//! System S.

use crate::core::{Calculus, Diagnostic, FileId, Session};

#[derive(Default)]
pub(crate) struct SystemS;

impl Calculus for SystemS {
    type Module = ();

    fn check(&mut self, session: &mut Session, file: FileId) {
        let message = "System S files cannot be checked yet";
        session.report(Diagnostic::input(file.start(), message));
    }
}
