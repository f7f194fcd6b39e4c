//! From the state at the end of a check to its [`Analysis`].

use std::sync::Mutex;

use rustc_hash::FxHashMap;

use super::checkpoints::{Chapter, State};
use super::{Analysis, Location, Name, Problem, Role, Symbol};
use crate::core::{Diagnostic, Fault, FileId, Session, Span, Stepwise, real_path};

/// The most errors of an import that its problem lists.
const MAX_CAUSES: usize = 20;

/// Turns spans into locations, finding the real path of each file once.
struct Locator<'a> {
    session: &'a Session,
    starts: FxHashMap<FileId, Location>,
}

impl Locator<'_> {
    fn locate(&mut self, span: Span) -> Location {
        let start = self.starts.entry(span.file).or_insert_with(|| {
            let file = self.session.sources.file(span.file);
            Location {
                path: real_path(file.path()).into(),
                text: file.shared_text(),
                range: 0..0,
            }
        });
        Location {
            range: span.range(),
            ..start.clone()
        }
    }
}

impl<C: Stepwise> State<C> {
    /// Unless the check `is_final`, it had little fuel, and running out of that is no news.
    pub(super) fn into_analysis(mut self, items_checked: usize, is_final: bool) -> Analysis {
        self.session.release_engine();
        let (session, chapters) = (&self.session, &self.chapters);
        let starts = FxHashMap::default();
        let mut locator = Locator { session, starts };
        let is_shown = |error: &&Diagnostic| is_final || error.fault != Fault::Limit;
        let own = session.errors_in(self.root).iter().filter(is_shown);
        let mut problems: Vec<_> = own.map(|error| problem(error.span, error)).collect();
        let (mut names, uses) = (Vec::new(), chapters.iter().flat_map(|it| &it.notes.uses));
        for used in uses {
            names.push(Name {
                range: used.span.range(),
                role: used.role,
                target: locator.locate(used.target),
            });
            if used.role == Role::Module && used.target.file != self.root {
                let errors = session.errors_reached_from(used.target.file);
                let errors: Vec<_> = errors.into_iter().filter(is_shown).collect();
                problems.extend(faulty_import(&mut locator, used.span, &errors));
            }
        }
        names.sort_by_key(|name| name.range.start);
        names.dedup_by_key(|name| name.range.start);
        problems.sort_by_key(|problem| problem.range.start);
        let costs = chapters.iter().filter(|_| is_final);
        Analysis {
            text: session.sources.file(self.root).shared_text(),
            problems,
            symbols: chapters.iter().filter_map(|it| symbol(it)).collect(),
            names,
            costs: costs.filter_map(|it| it.cost.clone()).collect(),
            imports: session.files_read(),
            items_checked,
            queries: Mutex::new(Box::new(self)),
        }
    }
}

fn problem(span: Span, error: &Diagnostic) -> Problem {
    let lines = std::iter::once(&error.message).chain(&error.notes);
    Problem {
        range: span.range(),
        message: lines.cloned().collect::<Vec<_>>().join("\n"),
        is_warning: false,
        causes: Vec::new(),
    }
}

fn faulty_import(locator: &mut Locator<'_>, span: Span, errors: &[&Diagnostic]) -> Option<Problem> {
    let (first, sources) = (errors.first()?, &locator.session.sources);
    let count = match errors.len() {
        1 => "an error".to_owned(),
        count => format!("{count} errors"),
    };
    let (name, place) = (sources.text(span), sources.place(first.span));
    let message = format!(
        "importing `{name}` meets {count}\n{place}: {}",
        first.message
    );
    let causes = errors.iter().take(MAX_CAUSES);
    Some(Problem {
        range: span.range(),
        message,
        is_warning: false,
        causes: (causes.map(|it| (locator.locate(it.span), it.message.clone()))).collect(),
    })
}

fn symbol(chapter: &Chapter) -> Option<Symbol> {
    let (&(name, role), members) = chapter.notes.declared.split_first()?;
    Some(Symbol {
        name: name.range(),
        extent: chapter.extent.range(),
        role,
        members: members.iter().map(|it| (it.0.range(), it.1)).collect(),
    })
}
