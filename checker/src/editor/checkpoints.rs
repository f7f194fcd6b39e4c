//! Checking a file again from a copy of the state that the last check had before the edit.
//!
//! The graph frees nothing, so a check never goes on from the end of an earlier one: it goes on
//! from a copy, and what it adds is dropped with its result. Memory thus stays flat.

use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use lamgraph_reducer::{Graph, Monitor};

use super::{Analysis, Cost, Job, Language, Role, cost};
use crate::core::{FileId, Notes, Session, Span, Stepwise};

/// The fuel of each definition in the first pass, which takes some milliseconds to burn.
const QUICK_FUEL: u64 = 1_000_000;
/// The work after which a checkpoint is kept: some milliseconds, in rules applied.
const WORK_BETWEEN: u64 = 4_000;
/// About how many reduction steps take the time of one rule.
const STEPS_A_RULE: u64 = 50;
const MAX_CHECKPOINTS: usize = 12;
/// The most that their graphs may take together. One checkpoint is kept whatever it takes.
const MAX_BYTES: usize = 256 << 20;
/// How often a state may be reused for its imports, each time with the nodes of a dead check in it.
const MAX_GENERATION: u32 = 16;

/// One item that has been checked.
pub(super) struct Chapter {
    pub(super) extent: Span,
    pub(super) is_unreadable: bool,
    pub(super) notes: Notes,
    pub(super) cost: Option<Cost>,
}

/// The state of a check between two items.
pub(super) struct State<C: Stepwise> {
    pub(super) session: Session,
    pub(super) calculus: C,
    pub(super) top: C::TopLevel,
    pub(super) root: FileId,
    pub(super) chapters: Vec<Arc<Chapter>>,
    /// How much work led here.
    work: u64,
    generation: u32,
}

impl<C: Stepwise> State<C> {
    /// The start of `job`'s file, in a session that may have checked others.
    fn begin(mut session: Session, mut calculus: C, generation: u32, job: &Job<'_>) -> Self {
        let root = session.begin_root(job.path);
        Self {
            top: calculus.begin(&mut session, root),
            session,
            calculus,
            root,
            chapters: Vec::new(),
            work: 0,
            generation,
        }
    }

    fn fork(&self) -> Self {
        Self {
            session: self.session.fork(),
            calculus: self.calculus.clone(),
            top: self.top.clone(),
            chapters: self.chapters.clone(),
            ..*self
        }
    }

    /// The byte up to which the text has been checked.
    fn end(&self) -> usize {
        (self.chapters.last()).map_or(0, |last| last.extent.range().end)
    }

    fn step(&mut self, extent: Span, item: &C::Item) -> bool {
        let session = &mut self.session;
        let (levels, files) = (session.levels_entered(), session.finished_files());
        session.begin_item();
        let goes_on = self.calculus.step(session, &mut self.top, item);
        let (notes, steps) = session.end_item();
        let (recording, is_import) = (session.take_recording(), session.finished_files() > files);
        let name = notes.declared.first().filter(|_| !is_import);
        let cost = name.zip(recording);
        let cost = cost.and_then(|(name, calls)| cost::of(&session.graph, name.0, steps, &calls));
        self.work += session.levels_entered() - levels + steps / STEPS_A_RULE;
        self.work += if is_import { WORK_BETWEEN } else { 0 };
        self.chapters.push(Arc::new(Chapter {
            extent,
            is_unreadable: C::is_unreadable(item),
            notes,
            cost,
        }));
        goes_on.is_continue()
    }
}

pub(super) struct Checkpoints<C: Stepwise> {
    path: PathBuf,
    /// The text that they were taken on.
    text: Arc<str>,
    /// Each comes from the one before it.
    kept: Vec<State<C>>,
}

impl<C: Stepwise> Default for Checkpoints<C> {
    fn default() -> Self {
        Self {
            path: PathBuf::new(),
            text: Arc::default(),
            kept: Vec::new(),
        }
    }
}

impl<C: Stepwise> Language for Checkpoints<C> {
    fn check(&mut self, job: &Job<'_>, early: &mut dyn FnMut(Analysis)) -> Option<Analysis> {
        let pairs = self.text.bytes().zip(job.text.bytes());
        let unchanged = pairs.take_while(|(old, new)| old == new).count();
        self.discard_outdated(job, unchanged);
        (self.path, self.text) = (job.path.to_owned(), job.text.clone());

        let fuel = job.options.limits.fuel;
        let quick = self.pass(job, unchanged, fuel.min(QUICK_FUEL))?;
        if !quick.is_cut_short {
            return Some(quick.state.into_analysis(quick.items_checked, true));
        }
        early(quick.state.into_analysis(quick.items_checked, false));
        let full = self.pass(job, unchanged, fuel)?;
        Some(full.state.into_analysis(full.items_checked, true))
    }

    fn tokens(&self, text: &str) -> Vec<(Range<usize>, Role)> {
        C::tokens(text)
    }
}

struct Pass<C: Stepwise> {
    state: State<C>,
    items_checked: usize,
    /// Whether something ran out of less fuel than the user allows.
    is_cut_short: bool,
}

impl<C: Stepwise> Checkpoints<C> {
    /// Keeps the checkpoints that no change has reached. If those lack imports that are checked and
    /// unchanged, starts the file afresh from a state that has them.
    fn discard_outdated(&mut self, job: &Job<'_>, unchanged: usize) {
        let Some(newest) = self.kept.last() else {
            return;
        };
        let mut changed = newest.session.changed_files(job.unsaved);
        let is_current = |state: &State<C>| {
            let has_read = |&file: &FileId| state.session.sources.has(file);
            self.path == job.path && state.end() <= unchanged && !changed.iter().any(has_read)
        };
        let current = self.kept.iter().take_while(|it| is_current(it)).count();
        let Some(mut newest) = self.kept.split_off(current).pop() else {
            return;
        };
        newest.session.forget_files(&mut changed);
        let at_hand = (self.kept.last()).map_or(0, |it| it.session.finished_files());
        if newest.session.finished_files() > at_hand {
            let generation = newest.generation + 1;
            let afresh = State::begin(newest.session, newest.calculus, generation, job);
            self.kept = Vec::from_iter((generation <= MAX_GENERATION).then_some(afresh));
        }
    }

    fn pass(&mut self, job: &Job<'_>, unchanged: usize, fuel: u64) -> Option<Pass<C>> {
        let mut outcome = None;
        let ran = Session::with_deep_stack(|base| outcome = self.run(job, unchanged, fuel, base));
        match ran {
            Ok(()) => outcome,
            Err(error) => {
                let mut state = self.resume(job, fuel);
                state.session.report_no_stack(state.root, &error);
                let (items_checked, is_cut_short) = (0, false);
                Some(Pass {
                    state,
                    items_checked,
                    is_cut_short,
                })
            }
        }
    }

    /// A copy of the last checkpoint, on the new text.
    fn resume(&self, job: &Job<'_>, fuel: u64) -> State<C> {
        let mut state = self.kept.last().map(State::fork).unwrap_or_else(|| {
            let session = Session::new(job.options.clone(), Graph::new());
            State::begin(session, C::default(), 0, job)
        });
        let session = &mut state.session;
        (session.options, session.unsaved) = (job.options.clone(), job.unsaved.clone());
        session.options.limits.fuel = fuel;
        session.sources.replace_text(state.root, job.text.clone());
        state
    }

    fn run(&mut self, job: &Job<'_>, unchanged: usize, fuel: u64, stack: usize) -> Option<Pass<C>> {
        let (mut state, items) = loop {
            let mut state = self.resume(job, fuel);
            state.session.stack_base = stack;
            let items = C::items(&mut state.session, state.root);
            // Text after an item can change where the item ends.
            let last = state.chapters.len().checked_sub(1);
            if last.is_none_or(|at| items.get(at).map(|it| it.0) == Some(state.chapters[at].extent))
            {
                break (state, items);
            }
            self.kept.pop();
        };
        let first = state.chapters.len();
        // The next edit is likely to be in the same item as this one.
        let edited = items.partition_point(|it| it.0.range().end < unchanged);
        let (mut is_cut_short, mut kept_work) = (false, state.work);
        for (extent, item) in items.iter().skip(first) {
            let limits = state.session.limits_met();
            let goes_on = state.step(*extent, item);
            if job
                .options
                .monitor
                .as_ref()
                .is_some_and(Monitor::is_cancelled)
            {
                return None;
            }
            is_cut_short |= fuel < job.options.limits.fuel && state.session.limits_met() > limits;
            if !goes_on {
                break;
            }
            let copying = state.session.graph.node_count() as u64 / STEPS_A_RULE;
            let is_due = state.work - kept_work >= WORK_BETWEEN.max(copying);
            // A missing import may appear at any time.
            let is_lasting = !C::is_unreadable(item) && !state.session.has_failed_import();
            if (is_due || state.chapters.len() == edited) && is_lasting && !is_cut_short {
                self.keep(state.fork());
                kept_work = state.work;
            }
        }
        let items_checked = state.chapters.len() - first;
        Some(Pass {
            state,
            items_checked,
            is_cut_short,
        })
    }

    /// If there are then too many, drops the earlier one that saves least work.
    fn keep(&mut self, state: State<C>) {
        let room = (MAX_BYTES / state.session.graph.bytes().max(1)).clamp(1, MAX_CHECKPOINTS);
        self.kept.push(state);
        while self.kept.len() > room {
            let saved = |at: &usize| match at.checked_sub(1) {
                Some(before) => self.kept[*at].work - self.kept[before].work,
                None => u64::MAX,
            };
            let least = (0..self.kept.len() - 1).min_by_key(saved);
            self.kept.remove(least.unwrap_or(0));
        }
    }
}
