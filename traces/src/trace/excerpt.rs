//! A term of a trace as a line of text with its redexes marked. A line costs by its own length,
//! however large the term is.

use lamgraph_reducer::fold::{Digits, Glossary};
use lamgraph_reducer::print::{Printer, Sink};
use lamgraph_reducer::strategy::{Context, Frame};
use lamgraph_reducer::{Graph, Rule};
use rustc_hash::FxHashMap;

use super::Trace;
use crate::outline::{Excerpt, Folder, Marked, Outline, Writer};

/// Variables bound further out than this, in the part left out, print as `#index`.
const MAX_OUTER_NAMES: usize = 256;
/// A longer argument is cut short in the description of a step. The term shows it.
const LONGEST_ARGUMENT: usize = 24;

/// Writes the terms of one [`Trace`] as [`Excerpt`]s.
#[derive(Debug)]
pub struct Excerpts<'trace> {
    trace: &'trace Trace,
    lister: Lister,
}

/// As [`Excerpts`], for one who keeps the trace beside it and hands it over at each call.
#[derive(Debug)]
pub struct Lister {
    folder: Folder,
    max_nodes: usize,
    /// The innermost context, at or around each, whose own frame binds a variable.
    nearest_binder: FxHashMap<usize, Context>,
}

impl Trace {
    /// Text for the terms, each cut down to about `max_nodes` nodes. This copies the
    /// graph, so keep one for all the terms that you want.
    pub fn excerpts(&self, max_nodes: usize) -> Excerpts<'_> {
        Excerpts {
            trace: self,
            lister: Lister::with(
                self,
                Glossary::new(&self.graph, [], Digits::None),
                max_nodes,
            ),
        }
    }
}

impl Excerpts<'_> {
    /// Folds the terms by the trace's [glossary](Trace::glossary), but for where the next step works.
    #[must_use]
    pub fn folded(mut self) -> Self {
        self.lister.folder.glossary = self.trace.glossary();
        self
    }

    /// The term after `steps` steps.
    ///
    /// # Panics
    /// If the trace has fewer steps.
    pub fn term(&mut self, steps: usize) -> Excerpt {
        self.lister.term(self.trace, steps)
    }

    /// The term after `steps` steps, and what the next step does to it: `β  x := K`, `unfold mul`,
    /// `case suc`, `3 β`.
    ///
    /// # Panics
    /// If the trace has fewer steps.
    pub fn term_and_action(&mut self, steps: usize) -> (Excerpt, Option<String>) {
        self.lister.term_and_action(self.trace, steps)
    }
}

impl Lister {
    /// For the terms of `trace`, and no other, folded.
    pub fn new(trace: &Trace, max_nodes: usize) -> Self {
        Self::with(trace, trace.glossary(), max_nodes)
    }

    fn with(trace: &Trace, glossary: Glossary, max_nodes: usize) -> Self {
        Self {
            folder: Folder {
                graph: trace.graph.clone(),
                glossary,
            },
            max_nodes,
            nearest_binder: FxHashMap::default(),
        }
    }

    fn term(&mut self, trace: &Trace, steps: usize) -> Excerpt {
        let redexes = trace.step(steps + 1).map_or(&[][..], |next| next.redexes());
        let root = trace.roots[steps];
        let (context, focus, marked_everywhere) = match redexes {
            [only] if trace.is_sequential(steps + 1) => {
                (trace.roots[steps + 1].context, only.redex, &[][..])
            }
            // With no step to come, all that stands above the last one may fold too.
            // Nor can a step that works everywhere be shown from where a chosen one was.
            _ if redexes.is_empty() || root.context != Context::EMPTY => {
                let whole =
                    (trace.contexts).fill(&mut self.folder.graph, root.context, root.filling);
                (Context::EMPTY, whole, redexes)
            }
            _ => (root.context, root.filling, redexes),
        };
        let near = trace.contexts.frames(context).take(self.max_nodes / 3);
        let near: Vec<_> = near.collect();
        let left_out = near.last().map_or(context, |&(outer, _)| outer);

        let marked = Marked::new(&self.folder.graph, focus, marked_everywhere);
        let loose = near
            .iter()
            .fold(self.folder.graph.loose_bound(focus), |most, (_, frame)| {
                most.max(loose_bound(&trace.graph, frame))
            });
        let names = self.names_bound_in(trace, left_out, loose as usize);
        let mut outline = Outline::new(&mut self.folder, focus);
        let (hole, beside) = outline.enclose(near.iter().rev().map(|&(_, frame)| frame));
        if marked_everywhere.len() < redexes.len() {
            outline.mark(hole);
        } else if trace.step(steps).is_some_and(|last| {
            last.redexes()[0].rule == Rule::Unfold && last.redexes()[0].result == focus
        }) {
            outline.unfold(hole);
        }
        outline.open([hole].into_iter().chain(beside), self.max_nodes, &marked);

        let mut writer = Writer::new(&outline);
        let (copy, root) = outline.copy();
        let is_whole = left_out == Context::EMPTY;
        writer.text(if is_whole { "" } else { "… (" });
        Printer::new(&copy).context(&names).write(root, &mut writer);
        writer.text(if is_whole { "" } else { ") …" });
        writer.finish()
    }

    /// See [`Excerpts::term_and_action`].
    pub fn term_and_action(&mut self, trace: &Trace, steps: usize) -> (Excerpt, Option<String>) {
        let excerpt = self.term(trace, steps);
        let action = trace.step(steps + 1).map(|step| {
            let is_one_beta = matches!(step.redexes(), [only] if only.rule == Rule::Beta);
            match excerpt.substitution().filter(|_| is_one_beta) {
                Some([variable, argument]) => format!("β  {variable} := {}", shortened(argument)),
                None => step.action(),
            }
        });
        (excerpt, action)
    }

    /// The names of the innermost `count` binders of `context`, outermost first.
    fn names_bound_in<'trace>(
        &mut self,
        trace: &'trace Trace,
        mut context: Context,
        count: usize,
    ) -> Vec<&'trace str> {
        let mut names = Vec::new();
        while names.len() < count.min(MAX_OUTER_NAMES)
            && let Some((outer, Frame::Lam(hint) | Frame::Bind(hint))) =
                trace.contexts.frames(self.binder_of(trace, context)).next()
        {
            names.push(trace.graph.text(*hint));
            context = outer;
        }
        names.reverse();
        names
    }

    fn binder_of(&mut self, trace: &Trace, mut context: Context) -> Context {
        let mut passed = Vec::new();
        for (outer, frame) in trace.contexts.frames(context) {
            if let Some(&known) = self.nearest_binder.get(&context.index()) {
                context = known;
                break;
            } else if matches!(frame, Frame::Lam(_) | Frame::Bind(_)) {
                break;
            }
            passed.push(std::mem::replace(&mut context, outer));
        }
        (self.nearest_binder).extend(passed.into_iter().map(|inner| (inner.index(), context)));
        context
    }
}

/// The most that any index escapes a term in `frame` by.
fn loose_bound(graph: &Graph, frame: &Frame) -> u32 {
    let terms = match frame {
        Frame::Function(term) | Frame::Argument(term) => std::slice::from_ref(term),
        Frame::Operand(_, _, others) => others,
        _ => &[],
    };
    terms
        .iter()
        .map(|&it| graph.loose_bound(it))
        .max()
        .unwrap_or(0)
}

fn shortened(text: &str) -> String {
    match text.char_indices().nth(LONGEST_ARGUMENT) {
        Some(_) => text
            .chars()
            .take(LONGEST_ARGUMENT - 1)
            .chain(['…'])
            .collect(),
        None => text.to_owned(),
    }
}
