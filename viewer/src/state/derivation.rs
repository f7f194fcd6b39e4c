//! The steps of a trace as lines to read.

use std::ops::Range;

use lamgraph_traces::{Lister, Trace};
use rustc_hash::FxHashMap;

/// About how many nodes of a term a line shows.
const NODES: usize = 110;
/// How many lines are remembered.
const KEPT: usize = 512;
/// A stride of more steps names only this many.
const NAMED_STEPS: usize = 8;

/// A term, and what is done to it next.
#[derive(Clone, Debug)]
pub(crate) struct Line {
    pub text: String,
    /// The bytes of its redexes.
    pub redexes: Vec<Range<usize>>,
    /// `β  x := K`, or for several steps `unfold mul, m := 2, n := 3`.
    pub next: Option<String>,
}

#[derive(Debug)]
pub(crate) struct Derivation {
    /// The furthest step that has been shown.
    pub reached: usize,
    /// The most characters in a line so far.
    pub longest: usize,
    lister: Lister,
    lines: FxHashMap<Range<usize>, Line>,
}

impl Derivation {
    pub(super) fn new(trace: &Trace) -> Self {
        Self {
            reached: 0,
            longest: 0,
            lister: Lister::new(trace, NODES),
            lines: FxHashMap::default(),
        }
    }

    pub(crate) fn has_line(&self, stride: &Range<usize>) -> bool {
        self.lines.contains_key(stride)
    }

    /// The term at the start of `stride`, and the steps from there to its end.
    pub(super) fn line(&mut self, trace: &Trace, stride: Range<usize>) -> &Line {
        if self.lines.len() > KEPT {
            self.lines.clear();
        }
        self.lines.entry(stride.clone()).or_insert_with(|| {
            let (excerpt, first) = self.lister.term_and_action(trace, stride.start);
            let later = stride.clone().take(NAMED_STEPS).skip(1);
            let later = later.filter_map(|step| self.lister.term_and_action(trace, step).1);
            let more = (stride.len() > NAMED_STEPS).then(|| "…".to_owned());
            let join = |all, step: String| format!("{all}, {}", step.trim_start_matches("β  "));
            let text = excerpt.text();
            self.longest = self.longest.max(text.chars().count());
            // A λ takes one byte more than a backslash.
            let moved = |at: usize| at + text[..at].matches('\\').count();
            Line {
                text: text.replace('\\', "λ"),
                redexes: excerpt
                    .redexes()
                    .map(|it| moved(it.start)..moved(it.end))
                    .collect(),
                next: first.map(|first| later.chain(more).fold(first, join).replace('\\', "λ")),
            }
        })
    }
}
