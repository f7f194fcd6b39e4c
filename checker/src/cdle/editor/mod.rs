//! Cedille files in an editor.

mod observing;
mod resolution;
mod splitting;

use std::ops::{ControlFlow, Range};

use lamgraph_reducer::{Term, Unfold};

use super::modules::Namespace;
use super::syntax::{self, Command};
use super::{Cdle, report};
use crate::core::{Assumption, FileId, Global, Role, Session, Span, Stepwise, Style};

impl Stepwise for Cdle {
    type Item = Command;
    type TopLevel = Namespace;

    fn items(session: &mut Session, file: FileId) -> Vec<(Span, Command)> {
        syntax::Parser::parse(session, file)
    }

    fn is_unreadable(command: &Command) -> bool {
        matches!(command, Command::Unreadable(..))
    }

    fn begin(&mut self, _: &mut Session, _: FileId) -> Namespace {
        Namespace::default()
    }

    fn step(
        &mut self,
        session: &mut Session,
        top: &mut Namespace,
        item: &Command,
    ) -> ControlFlow<()> {
        let mut elaborator = self.elaborator(session, top);
        let flow = elaborator.take_command(item);
        elaborator.resolve_names(item);
        flow
    }

    fn tokens(text: &str) -> Vec<(Range<usize>, Role)> {
        syntax::roles(text)
    }

    fn globals(&mut self, session: &mut Session, top: &mut Namespace) -> Vec<Global> {
        self.elaborator(session, top).globals()
    }

    fn show(
        &mut self,
        session: &mut Session,
        top: &mut Namespace,
        terms: &[Term],
        style: Style,
    ) -> Vec<Option<String>> {
        report::show_in_scope(&self.elaborator(session, top), terms, style)
    }

    fn reduce(
        &mut self,
        session: &mut Session,
        top: &mut Namespace,
        (span, term): (Span, Term),
        is_whole: bool,
    ) -> Option<Term> {
        let mut elaborator = self.elaborator(session, top);
        match (is_whole, elaborator.is_type(term)) {
            // The machine would drop the domains of functions on types, which the text needs.
            (true, true) => {
                let exposed = elaborator.expose(span, term).ok()?;
                elaborator.contract_all(span, exposed).ok()
            }
            (true, false) => elaborator.session.normalize(span, term).ok(),
            (false, _) => elaborator.head_normal(span, term, Unfold::Always).ok(),
        }
    }

    fn splits(
        &mut self,
        session: &mut Session,
        top: &mut Namespace,
        (span, context): (Span, &[Assumption]),
        indent: &str,
    ) -> Vec<(String, String)> {
        self.elaborator(session, top).splits(span, context, indent)
    }
}
