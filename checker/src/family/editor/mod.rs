//! The three calculi in an editor.

mod highlighting;
mod resolution;

use std::ops::{ControlFlow, Range};

use lamgraph_reducer::strategy::Ending;
use lamgraph_reducer::{Term, Unfold};

use super::module::Module;
use super::parser::{parse, parse_expr};
use super::{Item, Language, Meaning, show, show_up_to, with_names};
use crate::core::{Assumption, FileId, Global, Role, Session, Span, Stepwise, Style};

/// The most characters that an action writes.
const MAX_WRITTEN: usize = 100_000;

/// What an editor needs of one calculus, beyond checking it.
pub(crate) trait Editable: Language + Clone + 'static {
    /// The type or kind to show for a top-level name that `file` sees.
    fn classifier(
        &mut self,
        session: &mut Session,
        file: FileId,
        global: &Self::Global,
    ) -> Option<Term>;

    /// As [`Stepwise::splits`].
    fn splits(
        &mut self,
        _: &mut Session,
        _hole: (Span, &[Assumption]),
        _indent: &str,
    ) -> Vec<(String, String)> {
        Vec::new()
    }
}

impl<L: Editable> Stepwise for L {
    type Item = Item;
    type TopLevel = Module<L::Global>;

    fn items(session: &mut Session, file: FileId) -> Vec<(Span, Item)> {
        parse(file, session.sources.file(file).text(), L::DIALECT)
    }

    fn is_unreadable(item: &Item) -> bool {
        matches!(item, Item::Unreadable(_))
    }

    fn begin(&mut self, session: &mut Session, file: FileId) -> Self::TopLevel {
        Module::begin(self, session, file)
    }

    fn step(
        &mut self,
        session: &mut Session,
        top: &mut Self::TopLevel,
        item: &Item,
    ) -> ControlFlow<()> {
        let flow = top.take(self, session, item);
        for name in item.names() {
            let meaning = top
                .origin_of(&name.text)
                .filter(|it| it.0 == name.span)
                .and_then(|it| it.1);
            let found = meaning.and_then(|it| self.classifier(session, top.file, it));
            session.observe_type(name.span, None, [found, None]);
        }
        if let Some(notes) = session.notes() {
            resolution::resolve(top, item, notes);
        }
        flow
    }

    fn tokens(text: &str) -> Vec<(Range<usize>, Role)> {
        highlighting::roles::<L>(text)
    }

    fn globals(&mut self, session: &mut Session, top: &mut Self::TopLevel) -> Vec<Global> {
        let describe = |(name, origin, meaning): (&str, Span, Option<&L::Global>)| Global {
            name: name.to_owned(),
            role: meaning.map_or(Role::Function, Meaning::role),
            origin,
            classifier: meaning.and_then(|it| self.classifier(session, top.file, it)),
        };
        top.names().map(describe).collect()
    }

    fn show(
        &mut self,
        session: &mut Session,
        top: &mut Self::TopLevel,
        terms: &[Term],
        style: Style,
    ) -> Vec<Option<String>> {
        let written = |&term: &Term| {
            if style == Style::Note {
                return Some(show(&session.graph, term));
            }
            let text = show_up_to(&session.graph, term, MAX_WRITTEN);
            // A term that was cut short, or a placeholder of Trellys's, is no source.
            let is_atom = parse_expr(top.file, &text, L::DIALECT)
                .ok()?
                .as_name()
                .is_some();
            Some(if is_atom || style == Style::Source {
                text
            } else {
                format!("({text})")
            })
        };
        terms.iter().map(written).collect()
    }

    /// By value, nothing reduces under a binder, and there is no head form short of the value.
    fn reduce(
        &mut self,
        session: &mut Session,
        top: &mut Self::TopLevel,
        (span, term): (Span, Term),
        is_whole: bool,
    ) -> Option<Term> {
        match (top.is_by_value::<L>(), is_whole) {
            (false, true) => session.normalize(span, term).ok(),
            (false, false) => session.weak_head(span, term, Unfold::Always).ok(),
            (true, true) => {
                let run = session.join(span, [term; 2], [u64::MAX, 0]).ok()?;
                let has_moved = run.steps[0] > 0 && run.endings[0] != Ending::StepLimit;
                has_moved.then(|| with_names(session, [term], [run.last[0]])[0])
            }
            (true, false) => None,
        }
    }

    fn splits(
        &mut self,
        session: &mut Session,
        _: &mut Self::TopLevel,
        hole: (Span, &[Assumption]),
        indent: &str,
    ) -> Vec<(String, String)> {
        Editable::splits(self, session, hole, indent)
    }
}
