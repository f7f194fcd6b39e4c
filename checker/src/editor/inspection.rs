//! Hover and completion, from the notes of a check.

use std::ops::Range;
use std::sync::Arc;

use lamgraph_reducer::Term;
use rustc_hash::FxHashSet;

use super::checkpoints::{Chapter, State};
use super::{Action, Completion, Hover, Queries, Role};
use crate::core::{Assumption, Seen, Session, Span, Stepwise, Style};

/// The longest term that a hover repeats before its type.
const MAX_QUOTED: usize = 40;
/// The most completions that come with their types.
const MAX_DETAILS: usize = 200;

impl<C: Stepwise> Queries for State<C> {
    fn hover(&mut self, at: usize) -> Option<Hover> {
        self.on_deep_stack(|this| this.describe(at))?
    }

    fn completions(&mut self, at: usize, prefix: &str) -> Vec<Completion> {
        (self.on_deep_stack(|this| this.names_in_scope(at, prefix))).unwrap_or_default()
    }

    fn actions(&mut self, selection: Range<usize>) -> Vec<Action> {
        (self.on_deep_stack(|this| this.offer(selection))).unwrap_or_default()
    }
}

impl<C: Stepwise> State<C> {
    fn on_deep_stack<T: Send>(&mut self, query: impl FnOnce(&mut Self) -> T + Send) -> Option<T> {
        let mut answer = None;
        let ran = Session::with_deep_stack(|base| {
            self.session.stack_base = base;
            self.session.begin_query(100_000);
            answer = Some(query(self));
        });
        ran.ok().and(answer)
    }

    /// The last item that starts at or before the byte `at`.
    pub(super) fn chapter_at(&self, at: usize) -> Option<Arc<Chapter>> {
        let after = (self.chapters).partition_point(|it| it.extent.range().start <= at);
        self.chapters[..after].last().cloned()
    }

    pub(super) fn show(&mut self, terms: &[Term], style: Style) -> Vec<Option<String>> {
        (self.calculus).show(&mut self.session, &mut self.top, terms, style)
    }

    fn describe(&mut self, at: usize) -> Option<Hover> {
        let chapter = self.chapter_at(at)?;
        let observations = &chapter.notes.observations;
        let around = observations.iter().filter(|it| it.0.range().contains(&at));
        // A term whose type was found wins over one that was only erased or expected.
        let (span, seen) = around
            .rev()
            .filter_map(|it| Some((it, informativeness(&it.1)?)))
            .min_by_key(|&(it, rank)| (it.0.range().len(), std::cmp::Reverse(rank)))?
            .0;
        let text = match *seen {
            Seen::Hole { goal, ref context } => self.describe_hole(goal, context),
            Seen::Term {
                found, expected, ..
            } => {
                let quoted = Some(self.session.sources.text(*span))
                    .filter(|it| it.len() <= MAX_QUOTED && !it.contains('\n'));
                let label = format!("{} : ", quoted.unwrap_or("…"));
                let mut rows = Vec::from_iter(found.map(|ty| (label, ty)));
                rows.extend(expected.map(|ty| ("expected : ".to_owned(), ty)));
                // An application's inferred arguments are shown on its head too.
                let inferred = observations
                    .iter()
                    .rev()
                    .find_map(|(whole, seen)| match seen {
                        Seen::Inferred { insertions, .. } if whole.start == span.start => {
                            Some(insertions)
                        }
                        _ => None,
                    });
                let inferred = inferred.into_iter().flatten();
                rows.extend(inferred.map(|it| (format!("inferred {} = ", it.label), it.term)));
                self.lines(rows).join("\n")
            }
            Seen::Inferred { .. } => return None,
        };
        let range = span.range();
        Some(Hover { range, text })
    }

    fn describe_hole(&mut self, goal: Option<Term>, context: &[Assumption]) -> String {
        let mut rows = Vec::from_iter(goal.map(|goal| ("goal : ".to_owned(), goal)));
        rows.extend(
            context
                .iter()
                .map(|it| (format!("{} : ", it.name), it.classifier)),
        );
        let mut lines = self.lines(rows);
        if goal.is_none() {
            lines.insert(0, "no goal is known here".to_owned());
        }
        for (line, _) in lines[1..]
            .iter_mut()
            .zip(context)
            .filter(|it| it.1.is_erased)
        {
            line.push_str("  (erased)");
        }
        if !context.is_empty() {
            lines.insert(1, String::new());
        }
        lines.join("\n")
    }

    fn lines(&mut self, rows: Vec<(String, Term)>) -> Vec<String> {
        let (labels, terms): (Vec<_>, Vec<_>) = rows.into_iter().unzip();
        let shown = labels.into_iter().zip(self.show(&terms, Style::Note));
        (shown.map(|(label, text)| label + text.as_deref().unwrap_or("…"))).collect()
    }

    fn names_in_scope(&mut self, at: usize, prefix: &str) -> Vec<Completion> {
        let mut globals = self.calculus.globals(&mut self.session, &mut self.top);
        let current = self
            .chapter_at(at)
            .filter(|it| it.is_unreadable || at < it.extent.range().end);
        let start = current.as_ref().map_or(at, |it| it.extent.range().start);
        globals.retain(|it| it.origin.file != self.root || it.origin.range().end <= start);

        let mut locals = Vec::new();
        if let Some(chapter) = current {
            let scopes = chapter.notes.locals.iter().rev();
            let scopes =
                scopes.filter(|it| it.scope.range().start <= at && at <= it.scope.range().end);
            locals.extend(scopes.map(|it| (it.name.clone(), it.role)));
            if chapter.is_unreadable {
                let known = FxHashSet::from_iter(globals.iter().map(|it| &*it.name));
                let written = self.names_between(start, at.saturating_sub(prefix.len()));
                let unknown = written.into_iter().filter(|it| !known.contains(&**it));
                locals.extend(unknown.map(|name| (name, Role::Variable)));
            }
        }
        let locals = locals.into_iter().map(|(name, role)| (name, role, None));
        let globals = globals
            .into_iter()
            .map(|it| (it.name, it.role, it.classifier));
        let (mut completions, mut seen, mut details) = (Vec::new(), FxHashSet::default(), 0);
        for (name, role, classifier) in locals.chain(globals) {
            if name != "_" && seen.insert(name.clone()) {
                let wanted =
                    classifier.filter(|_| name.starts_with(prefix) && details < MAX_DETAILS);
                details += usize::from(wanted.is_some());
                let detail = wanted.and_then(|ty| self.show(&[ty], Style::Note).pop()?);
                completions.push(Completion { name, role, detail });
            }
        }
        completions
    }

    /// The names after the first in some text that does not parse, the last first. Any may be bound.
    fn names_between(&self, start: usize, end: usize) -> Vec<String> {
        let text = self.session.sources.file(self.root).text();
        let text = text.get(start..end).unwrap_or_default();
        let names = C::tokens(text)
            .into_iter()
            .filter(|it| it.1 == Role::Variable);
        let names: Vec<_> = names.skip(1).map(|it| text[it.0].to_owned()).collect();
        names.into_iter().rev().collect()
    }
}

/// How much an observation has to show; `None` if nothing.
fn informativeness(seen: &Seen) -> Option<u8> {
    match seen {
        Seen::Hole { goal: Some(_), .. } => Some(5),
        Seen::Hole { .. } => Some(4),
        Seen::Term {
            found, expected, ..
        } => {
            Some(2 * u8::from(found.is_some()) + u8::from(expected.is_some())).filter(|&it| it > 0)
        }
        Seen::Inferred { .. } => None,
    }
}

/// Whether `span` holds all of `range`.
pub(super) fn covers(span: Span, range: &Range<usize>) -> bool {
    span.range().start <= range.start && range.end <= span.range().end
}
