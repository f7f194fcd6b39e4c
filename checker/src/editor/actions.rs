//! The edits that are offered for a selection.

use std::ops::Range;

use lamgraph_reducer::Term;

use super::Action;
use super::checkpoints::State;
use super::inspection::covers;
use crate::core::{Assumption, Insertion, Seen, Span, Stepwise, Style};

/// The fuel for reducing a selection. Editors ask at each move of a bare cursor, which gets less.
const SELECTION_FUEL: u64 = 30_000_000;
const CURSOR_FUEL: u64 = 100_000;

impl<C: Stepwise> State<C> {
    pub(super) fn offer(&mut self, selection: Range<usize>) -> Vec<Action> {
        let text = self.session.sources.file(self.root).shared_text();
        let selection = trimmed(&text, selection);
        let Some(chapter) = self.chapter_at(selection.start) else {
            return Vec::new();
        };
        let observations = chapter.notes.observations.iter().rev();
        let mut around: Vec<_> = observations.filter(|it| covers(it.0, &selection)).collect();
        around.sort_by_key(|it| it.0.range().len());

        let holes = around.iter().filter_map(|(span, seen)| match seen {
            Seen::Hole {
                goal: Some(_),
                context,
            } => Some((*span, context)),
            _ => None,
        });
        if let Some((span, context)) = { holes }.next() {
            return self.splits(&text, span, context);
        }
        let mut actions = Vec::new();
        let value = around.iter().find_map(|(span, seen)| match seen {
            Seen::Term { value, .. } => Some((*span, (*value)?)),
            _ => None,
        });
        let fuel = if selection.is_empty() {
            CURSOR_FUEL
        } else {
            SELECTION_FUEL
        };
        for (title, is_whole) in [("Normalise", true), ("Head-normalise", false)] {
            self.session.begin_query(fuel);
            let edit = value.and_then(|subject| self.reduction(&text, subject, is_whole));
            actions.extend(edit.map(|edit| action(title.to_owned(), vec![edit])));
        }
        let mut offered = Vec::new();
        for (_, seen) in around {
            if let Seen::Inferred {
                what,
                insertions,
                is_writable,
            } = seen
                && !offered.contains(what)
            {
                offered.push(*what);
                let edits = is_writable.then(|| self.written_out(insertions)).flatten();
                actions
                    .extend(edits.map(|it| action(format!("Write out the inferred {what}"), it)));
            }
        }
        actions
    }

    fn splits(&mut self, text: &str, span: Span, context: &[Assumption]) -> Vec<Action> {
        let before = &text[..span.range().start];
        let line = &before[before.rfind('\n').map_or(0, |newline| newline + 1)..];
        let indent = format!("{}  ", &line[..line.len() - line.trim_start().len()]);
        let (session, top) = (&mut self.session, &mut self.top);
        let splits = self.calculus.splits(session, top, (span, context), &indent);
        let replacing = |(title, new)| action(title, vec![(span.range(), new)]);
        splits.into_iter().map(replacing).collect()
    }

    fn reduction(
        &mut self,
        text: &str,
        (span, value): (Span, Term),
        is_whole: bool,
    ) -> Option<(Range<usize>, String)> {
        let (session, top) = (&mut self.session, &mut self.top);
        let reduced = self.calculus.reduce(session, top, (span, value), is_whole);
        let range = span.range();
        let stands_alone = text[..range.start]
            .trim_end()
            .ends_with(['(', '{', '≃', '=', '.'])
            && text[range.end..]
                .trim_start()
                .starts_with([')', '}', '≃', '.', ';'])
            && !text[range.end..].starts_with(".1")
            && !text[range.end..].starts_with(".2");
        let style = if stands_alone {
            Style::Source
        } else {
            Style::Argument
        };
        let new = self
            .show(&[reduced.filter(|&it| it != value)?], style)
            .pop()??;
        Some((range, new))
    }

    fn written_out(&mut self, insertions: &[Insertion]) -> Option<Vec<(Range<usize>, String)>> {
        let terms: Vec<_> = insertions.iter().map(|it| it.term).collect();
        let mut edits: Vec<(Range<usize>, String)> = Vec::new();
        for (insertion, shown) in insertions.iter().zip(self.show(&terms, Style::Argument)) {
            let ([before, after], at) = (insertion.around, insertion.at);
            let new = [before, &shown?, after].concat();
            match edits.last_mut() {
                Some((range, text)) if range.start == at => text.push_str(&new),
                _ => edits.push((at..at, new)),
            }
        }
        Some(edits)
    }
}

fn action(title: String, edits: Vec<(Range<usize>, String)>) -> Action {
    Action { title, edits }
}

/// `selection` without the space and the pairs of brackets around it, which no term's span holds.
fn trimmed(text: &str, mut selection: Range<usize>) -> Range<usize> {
    while let Some(selected) = text.get(selection.clone()) {
        let inner = selected.trim();
        let start = selection.start + selected.len() - selected.trim_start().len();
        selection = start..start + inner.len();
        let mut depth = 0;
        let closes_first = inner.bytes().position(|byte| {
            depth += i32::from(byte == b'(') - i32::from(byte == b')');
            depth == 0
        });
        if !inner.starts_with('(') || closes_first != Some(inner.len() - 1) {
            break;
        }
        selection = selection.start + 1..selection.end - 1;
    }
    selection
}
