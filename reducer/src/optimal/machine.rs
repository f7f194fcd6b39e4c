//! Reduction on demand: fires only what stands between a port and the head of its term.

use super::interaction::{Interaction, Rule};
use super::library::Library;
use super::net::{Cell, CellId, Kind, MAX_BYTES, Net, Port};
use super::rules::{can_merge, can_vanish};
use super::{Counts, Failure};
use crate::{Budget, Graph, Stopped, Term};

/// Work between two looks at the clock.
const BATCH: i64 = 4096;

/// The interactions of a run, which is cancelled once it has shown enough.
#[derive(Clone, Debug, Default)]
pub(super) struct Log {
    pub(super) interactions: Vec<Interaction>,
    pub(super) limit: usize,
    /// How many more batches of work the run may take, once it has one interaction to show.
    pub(super) patience: u64,
    pub(super) is_cut_short: bool,
}

impl Log {
    fn cut_short(&mut self) -> Stopped {
        self.is_cut_short = true;
        Stopped::Cancelled
    }
}

/// How far [`Machine::head`] got.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Reached {
    /// The port consumes a λ, a fan-out, a normal folded term, or something stuck on a variable.
    Head,
    /// A fan-out stands in the way, so what the head is depends on the path.
    Choice,
}

#[derive(Clone, Debug)]
pub(super) struct Machine {
    pub(super) net: Net,
    pub(super) library: Library,
    pub(super) counts: Counts,
    /// Producers that have just lost their consumer.
    pub(super) garbage: Vec<Port>,
    pub(super) log: Option<Log>,
    /// Memory that the caller holds beside the net, and that counts against the same limit.
    pub(super) other_bytes: usize,
    /// Set when a pinned cell is about to be rewritten.
    pub(super) has_moved_pin: bool,
    /// The cells that are stuck or pinned.
    marked: Vec<CellId>,
    /// The consumers that wait for the port being reduced, outermost first.
    waiting: Vec<Port>,
    /// The β steps that the budget has been told of.
    paid: u64,
    until_check: i64,
}

impl Machine {
    pub(super) fn new(net: Net, library: Library) -> Self {
        Self {
            net,
            library,
            counts: Counts::default(),
            garbage: Vec::new(),
            log: None,
            other_bytes: 0,
            has_moved_pin: false,
            marked: Vec::new(),
            waiting: Vec::new(),
            paid: 0,
            until_check: 0,
        }
    }

    /// Adds a closed term of the job, still folded, and returns the port that consumes it.
    pub(super) fn load(&mut self, graph: &Graph, term: Term) -> Port {
        let root = self.net.add(Cell::new(Kind::Root, 0, 0)).port(0);
        let label = self.library.label(graph, term);
        let closed = self.net.add(Cell::new(Kind::Closed, 0, label));
        self.net.link(root, closed.port(0));
        root
    }

    /// Counts `work` towards the next check of the limits.
    #[inline]
    pub(super) fn tick(
        &mut self,
        work: usize,
        graph: &Graph,
        budget: &mut Budget,
    ) -> Result<(), Stopped> {
        self.until_check -= work as i64;
        if self.until_check < 0 {
            self.settle(graph, budget)?;
        }
        Ok(())
    }

    /// Pays for the β steps so far, and checks every limit.
    #[cold]
    pub(super) fn settle(&mut self, graph: &Graph, budget: &mut Budget) -> Result<(), Stopped> {
        let owed = self.counts.beta - std::mem::replace(&mut self.paid, self.counts.beta);
        let stack = (self.waiting.capacity() + self.marked.capacity()) * size_of::<Port>();
        let held = self.net.bytes() + self.library.bytes() + stack + self.other_bytes;
        budget.spend(owed, held + graph.bytes())?;
        if self.net.bytes() as u64 > MAX_BYTES {
            return Err(Stopped::Memory(MAX_BYTES as usize));
        }
        if let Some(log) = &mut self.log
            && !log.interactions.is_empty()
        {
            log.patience = log.patience.checked_sub(1).ok_or_else(|| log.cut_short())?;
        }
        self.until_check = BATCH;
        Ok(())
    }

    /// Reduces the term that `port` consumes towards a head normal form. It must be needed, and
    /// the λs that bind its variables must be in the normal form.
    ///
    /// A fan-out that rises through an application copies it, which is waste unless a λ follows.
    /// So fan-outs rise only until `eager_for` β steps have been taken.
    pub(super) fn head(
        &mut self,
        port: Port,
        eager_for: u64,
        graph: &Graph,
        budget: &mut Budget,
    ) -> Result<Reached, Failure> {
        let eager_until = self.counts.beta.saturating_add(eager_for);
        self.waiting.clear();
        let mut consumer = port;
        loop {
            let producer = self.net.peer(consumer);
            let is_inside = !self.waiting.is_empty();
            let is_eager = self.counts.beta < eager_until;
            let lower = &self.net[producer.cell()];
            let next = if producer.number() == 0 {
                match is_inside {
                    true => self.meeting(consumer.cell(), producer.cell()),
                    false => self.thawing(producer.cell()),
                }
            } else if is_inside && can_merge(&self.net[consumer.cell()], lower, producer.number()) {
                Some(Interaction::of_pair(
                    Rule::Merge,
                    consumer.cell(),
                    producer.cell(),
                ))
            } else if lower.kind == Kind::Lam || lower.is_stuck {
                None
            } else if lower.is_pinned {
                if !is_eager {
                    return Ok(Reached::Choice);
                }
                self.net[producer.cell()].is_pinned = false;
                self.has_moved_pin = true;
                continue;
            } else if can_vanish(lower) {
                Some(Interaction::of_one(Rule::Vanish, producer.cell()))
            } else {
                // A path longer than the net is a cycle: a definition that needs its own head.
                if self.waiting.len() > self.net.slots() {
                    return Err(Stopped::Diverges.into());
                }
                self.waiting.push(consumer);
                consumer = producer.cell().port(0);
                continue;
            };
            let Some(interaction) = next else {
                self.mark_stuck(consumer);
                return Ok(Reached::Head);
            };

            if interaction.rule == Rule::Beta {
                if self.counts.beta - self.paid >= budget.remaining() {
                    self.settle(graph, budget)?;
                    budget.spend(1, 0)?;
                }
            } else if !is_eager && lower.kind == Kind::FanOut && interaction.rule != Rule::Cancel {
                self.tick(self.waiting.len(), graph, budget)?;
                return Ok(Reached::Choice);
            }
            if let Some(log) = &mut self.log {
                if log.interactions.len() == log.limit {
                    return Err(log.cut_short().into());
                }
                log.interactions.push(interaction);
            }
            let work = self.fire(interaction, graph)?;
            self.tick(work, graph, budget)?;
            if interaction.lower.is_some() {
                consumer = self.waiting.pop().unwrap_or(port);
            }
        }
    }

    fn mark_stuck(&mut self, innermost: Port) {
        self.waiting.push(innermost);
        for consumer in &self.waiting[1..] {
            self.net[consumer.cell()].is_stuck = true;
            self.marked.push(consumer.cell());
        }
    }

    /// Notes that a reader has passed the @ or fan-in `id`.
    pub(super) fn pin(&mut self, id: CellId) {
        let cell = &mut self.net[id];
        if !cell.is_stuck && !std::mem::replace(&mut cell.is_pinned, true) {
            self.marked.push(id);
        }
    }

    /// Forgets what is pinned and what is stuck. Copying an application that was read sends a fan
    /// through the λs of its argument, so even their variables may yet be replaced.
    pub(super) fn clear_marks(&mut self) {
        for id in self.marked.drain(..) {
            let cell = &mut self.net[id];
            (cell.is_stuck, cell.is_pinned) = (false, false);
        }
        self.has_moved_pin = false;
    }
}
