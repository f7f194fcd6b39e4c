//! A term of a trace as a line of text with its redexes marked. A line costs by its own length,
//! however large the term is.

use lamgraph_reducer::print::{Printer, Sink};
use lamgraph_reducer::strategy::{Context, Frame};
use rustc_hash::FxHashMap;

use super::Trace;
use crate::outline::{Excerpt, Outline, Writer};

/// Variables bound further out than this, in the part left out, print as `#index`.
const MAX_OUTER_NAMES: usize = 256;

/// Writes the terms of one [`Trace`] as [`Excerpt`]s.
#[derive(Debug)]
pub struct Excerpts<'trace> {
    trace: &'trace Trace,
    max_nodes: usize,
    /// The innermost context, at or around each, whose own frame binds a variable.
    nearest_binder: FxHashMap<usize, Context>,
}

impl Trace {
    /// Text for the terms, each cut down to about `max_nodes` nodes.
    pub fn excerpts(&self, max_nodes: usize) -> Excerpts<'_> {
        Excerpts {
            trace: self,
            max_nodes,
            nearest_binder: FxHashMap::default(),
        }
    }
}

impl<'trace> Excerpts<'trace> {
    /// The term after `steps` steps.
    ///
    /// # Panics
    /// If the trace has fewer steps.
    pub fn term(&mut self, steps: usize) -> Excerpt {
        let trace = self.trace;
        let redexes = trace.step(steps + 1).map_or(&[][..], |next| next.redexes());
        let (context, focus, marked_everywhere) = match redexes {
            [only] if trace.strategy.is_sequential() => {
                (trace.roots[steps + 1].context, only.redex, &[][..])
            }
            _ => (
                trace.roots[steps].context,
                trace.roots[steps].filling,
                redexes,
            ),
        };
        let near = trace.contexts.frames(context).take(self.max_nodes / 3);
        let near: Vec<_> = near.collect();
        let left_out = near.last().map_or(context, |&(outer, _)| outer);

        let mut outline = Outline::new(&trace.graph, focus);
        let (hole, beside) = outline.enclose(near.iter().rev().map(|&(_, frame)| frame));
        let marked = marked_everywhere.iter().map(|it| it.redex).collect();
        outline.open([hole].into_iter().chain(beside), self.max_nodes, &marked);
        if marked_everywhere.len() < redexes.len() {
            outline.mark(hole);
        }

        let mut writer = Writer::new(&outline);
        let (copy, root) = outline.copy();
        let names = self.names_bound_in(left_out, copy.loose_bound(root) as usize);
        let is_whole = left_out == Context::EMPTY;
        writer.text(if is_whole { "" } else { "… (" });
        Printer::new(&copy).context(&names).write(root, &mut writer);
        writer.text(if is_whole { "" } else { ") …" });
        writer.finish()
    }

    /// The names of the innermost `count` binders of `context`, outermost first.
    fn names_bound_in(&mut self, mut context: Context, count: usize) -> Vec<&'trace str> {
        let mut names = Vec::new();
        while names.len() < count.min(MAX_OUTER_NAMES)
            && let Some((outer, Frame::Lam(hint) | Frame::Bind(hint))) =
                self.trace.contexts.frames(self.binder_of(context)).next()
        {
            names.push(self.trace.graph.text(*hint));
            context = outer;
        }
        names.reverse();
        names
    }

    fn binder_of(&mut self, mut context: Context) -> Context {
        let mut passed = Vec::new();
        for (outer, frame) in self.trace.contexts.frames(context) {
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
