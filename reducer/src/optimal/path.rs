//! Following a path down the normal form, one node of the term at a time.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Failure;
use super::context::{Context, Contexts, Run};
use super::machine::Machine;
use super::need::SPARE_PROBE_WORK;
use super::net::{CellId, Kind, Port};
use crate::{Budget, Graph, Stopped, Symbol, Term};

/// A place in the term that a net stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Cursor {
    pub(super) consumer: Port,
    pub(super) context: Context,
    /// How many binders stand above it.
    pub(super) depth: u32,
    /// Whether it is below an application's function port or a fan-in. Then it is known to lead to
    /// a variable with no reduction.
    pub(super) is_on_spine: bool,
}

impl Cursor {
    pub(super) fn at_root(consumer: Port) -> Self {
        Self {
            consumer,
            context: Context::EMPTY,
            depth: 0,
            is_on_spine: false,
        }
    }
}

/// The λ that binds a variable: the one at `position` among those that start the argument of
/// `level`, or that start the whole term if there is no level.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Binder {
    pub(super) level: Option<u32>,
    pub(super) position: u32,
}

/// What a cursor is at.
pub(super) enum Sight {
    Lam(Symbol, Cursor),
    App(Cursor, Argument),
    /// A variable, and the context in which to look up its binder.
    Var(Binder, Context),
    /// A folded term in normal form, and its cell.
    Folded(Term, CellId),
    /// A fan-in with two users, and the place below it.
    Shared(Cursor),
    /// A fan-out whose branch was chosen outside the part being read.
    Exit(Cursor),
}

/// The argument of an application, before it is given a depth.
#[derive(Clone, Copy, Debug)]
pub(super) struct Argument {
    app: CellId,
    context: Context,
}

/// Why a walk cannot go on.
pub(super) enum Halt {
    Failed(Failure),
    /// Every cursor is void: a part that was passed had to be reduced for another user, or one
    /// more fan-in is to be followed.
    Disturbed,
}

impl From<Failure> for Halt {
    fn from(failure: Failure) -> Self {
        Self::Failed(failure)
    }
}

impl From<Stopped> for Halt {
    fn from(stopped: Stopped) -> Self {
        Self::Failed(stopped.into())
    }
}

/// A shared part that is being read with its context unknown.
pub(super) struct Part {
    /// Its real context, in terms of the part around it.
    pub(super) outer: Context,
    /// Its exits that are known to lead to a variable, for this user.
    pub(super) neutral_exits: FxHashSet<(Port, Context)>,
}

impl Part {
    pub(super) fn new(outer: Context) -> Self {
        Self {
            outer,
            neutral_exits: FxHashSet::default(),
        }
    }
}

pub(super) struct Paths<'job> {
    pub(super) machine: &'job mut Machine,
    pub(super) graph: &'job mut Graph,
    pub(super) budget: &'job mut Budget,
    pub(super) contexts: Contexts,
    /// Outermost first.
    pub(super) parts: Vec<Part>,
    /// Whether the head of some term in a shared part has depended on the part's user.
    pub(super) has_left_by_a_head: bool,
    /// What all probes so far have cost.
    pub(super) probe_work: usize,
    /// What they may still waste beyond their own allowances.
    pub(super) spare_probe_work: usize,
    /// For each λ that was passed, how many stand before it in its argument. A fan-in copies any λ
    /// that it leads to, so this is the same on every path.
    positions: FxHashMap<CellId, u32>,
}

impl<'job> Paths<'job> {
    pub(super) fn new(
        machine: &'job mut Machine,
        graph: &'job mut Graph,
        budget: &'job mut Budget,
    ) -> Self {
        Self {
            machine,
            graph,
            budget,
            contexts: Contexts::new(FxHashSet::default()),
            parts: Vec::new(),
            has_left_by_a_head: false,
            probe_work: 0,
            spare_probe_work: SPARE_PROBE_WORK,
            positions: FxHashMap::default(),
        }
    }

    /// Runs `walk` from its roots until it gets through undisturbed. No reduction is repeated.
    pub(super) fn persist<T>(
        &mut self,
        mut walk: impl FnMut(&mut Self) -> Result<T, Halt>,
    ) -> Result<T, Failure> {
        loop {
            match walk(self) {
                Ok(done) => return Ok(done),
                Err(Halt::Failed(failure)) => return Err(failure),
                Err(Halt::Disturbed) => {}
            }
            self.machine.clear_marks();
            self.parts.clear();
            self.has_left_by_a_head = false;
            self.contexts = Contexts::new(std::mem::take(&mut self.contexts.followed));
        }
    }

    /// Checks the limits now and then, for a caller that has done `work` and holds `bytes`.
    pub(super) fn tick(&mut self, work: usize, bytes: usize) -> Result<(), Stopped> {
        self.machine.other_bytes = bytes
            + self.contexts.bytes()
            + self.positions.capacity() * 9
            + self.parts.capacity() * size_of::<Part>();
        self.count(work)
    }

    pub(super) fn count(&mut self, work: usize) -> Result<(), Stopped> {
        let work = work + std::mem::take(&mut self.contexts.work);
        self.machine.tick(work, self.graph, self.budget)
    }

    /// Whether any path could end in a variable yet.
    pub(super) fn is_a_variable_in_reach(&self) -> bool {
        !self.positions.is_empty() || self.machine.library.has_atoms
    }

    pub(super) fn enter(&mut self, argument: Argument, depth: u32) -> Cursor {
        Cursor {
            consumer: argument.app.port(2),
            context: self.contexts.push(argument.context, Run::Scope(depth)),
            depth,
            is_on_spine: false,
        }
    }

    /// How many binders stand above `binder`, or else the outer level that must be asked.
    pub(super) fn locate(&mut self, binder: Binder, context: Context) -> Result<u32, Binder> {
        let Some(level) = binder.level else {
            return Ok(binder.position);
        };
        match self.contexts.get(context, level) {
            Run::Scope(base) => Ok(base + binder.position),
            Run::Outer { start, .. } => Err(Binder {
                level: Some(start),
                ..binder
            }),
            _ => unreachable!("a path returns to a λ with the levels that it left with"),
        }
    }

    /// Reduces and moves through fans, to the next thing that a reader must deal with.
    pub(super) fn look(&mut self, mut at: Cursor) -> Result<Sight, Halt> {
        let search = self.start_search();
        loop {
            self.count(1)?;
            if !at.is_on_spine {
                self.reduce_head(at, &search)?;
            }
            let producer = self.machine.net.peer(at.consumer);
            let id = producer.cell();
            let cell = self.machine.net[id];
            let level = cell.level.cast_unsigned();
            match cell.kind {
                Kind::Lam if producer.number() == 0 => {
                    debug_assert!(!at.is_on_spine);
                    debug_assert_eq!(self.contexts.length(at.context), level);
                    let base = match self.contexts.top(at.context) {
                        Run::Scope(base) => base,
                        _ => 0,
                    };
                    self.positions.insert(id, at.depth - base);
                    let body = Cursor {
                        consumer: id.port(1),
                        depth: at.depth + 1,
                        ..at
                    };
                    return Ok(Sight::Lam(self.machine.library.hint(cell.label()), body));
                }
                Kind::Lam => {
                    let binder = Binder {
                        level: level.checked_sub(1),
                        position: self.positions[&id],
                    };
                    return Ok(Sight::Var(binder, at.context));
                }
                Kind::Closed => {
                    return Ok(Sight::Folded(self.machine.library.value(cell.label()), id));
                }
                Kind::App => {
                    debug_assert_eq!(self.contexts.length(at.context), level);
                    let function = self.pin_and_descend(at, id);
                    let context = function.context;
                    return Ok(Sight::App(function, Argument { app: id, context }));
                }
                Kind::FanIn => {
                    at = self.pin_and_descend(at, id);
                    at.context = self.through_fan_in(at.context, producer);
                    if cell.only_branch().is_none() && !self.contexts.followed.contains(&id) {
                        return Ok(Sight::Shared(at));
                    }
                }
                Kind::FanOut => match self.through_fan_out(at.context, id) {
                    Some(branch) => (at.consumer, at.context) = branch,
                    None => return Ok(Sight::Exit(at)),
                },
                Kind::Vacant | Kind::Root => unreachable!("a needed wire has a producer"),
            }
        }
    }

    pub(super) fn through_fan_in(&mut self, context: Context, branch: Port) -> Context {
        let (fan, number) = (&self.machine.net[branch.cell()], branch.number());
        let remembered = (!fan.is_safe).then_some(branch);
        let level = fan.level.cast_unsigned();
        self.contexts
            .pack(context, level, fan.offset(number), remembered)
    }

    /// The branch to take and the context there, unless it was chosen outside this part.
    pub(super) fn through_fan_out(
        &mut self,
        context: Context,
        id: CellId,
    ) -> Option<(Port, Context)> {
        let fan = &self.machine.net[id];
        let level = fan.level.cast_unsigned();
        match self.contexts.get(context, level) {
            Run::Pack { branch, levels } => {
                let offset = fan.offset(branch.number());
                let unpacked = self.contexts.unpack(context, level, offset, levels);
                Some((id.port(branch.number()), unpacked))
            }
            Run::Outer { .. } => None,
            _ => unreachable!("a fan-out is reached through a fan-in that matches it"),
        }
    }

    /// From the next walk on, keeps the choice known that the fan-out at `exit` asks for.
    pub(super) fn follow_fan_in_of(&mut self, exit: Cursor) -> Halt {
        let fan_out = self.machine.net.peer(exit.consumer).cell();
        let level = self.machine.net[fan_out].level.cast_unsigned();
        let mut item = self.contexts.get(exit.context, level);
        for part in self.parts.iter().rev() {
            let Run::Outer { start, .. } = item else {
                break;
            };
            item = self.contexts.get(part.outer, start);
        }
        if let Run::Pack { branch, .. } = item {
            self.contexts.followed.insert(branch.cell());
        }
        Halt::Disturbed
    }

    fn pin_and_descend(&mut self, at: Cursor, id: CellId) -> Cursor {
        self.machine.pin(id);
        Cursor {
            consumer: id.port(0),
            context: self.without_unused_scope(at),
            is_on_spine: true,
            ..at
        }
    }

    /// No variable will look up an argument that has no λ. Forgetting it makes more contexts equal.
    pub(super) fn without_unused_scope(&mut self, at: Cursor) -> Context {
        if self.contexts.top(at.context) != Run::Scope(at.depth) {
            return at.context;
        }
        let below = self.contexts.length(at.context) - 1;
        let below = self.contexts.truncate(at.context, below);
        self.contexts.push(below, Run::Blank(1))
    }
}
