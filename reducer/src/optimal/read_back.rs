//! From a net to its normal form in the term graph, reading each shared part once.
//!
//! Following every path takes time in the size of the tree. Instead, what lies below a fan-in is
//! read once, knowing nothing of how it was reached. Wherever the way on depends on that, the
//! reading leaves a hole. Each user of the fan then reads on from the holes alone.
//!
//! Holes multiply when many paths reach one fan-out. Its fan-in is then followed path by path, and
//! the parts below it are read once for each of its branches.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Failure;
use super::context::Context;
use super::net::Port;
use super::path::{Binder, Cursor, Halt, Part, Paths, Sight};
use super::pieces::{Piece, Pieces};
use crate::{MAX_INDEX, Stopped, Symbol, Term};

/// In how many contexts one part may leave by one fan-out, for a whole term and for a head. A head
/// is cheap to read on from, and its fan-in is the kind that it pays not to follow.
const MOST_WAYS_OUT: usize = 2;
const MOST_WAYS_OUT_OF_A_SPINE: usize = 64;

/// Depths count from the top of the shared part.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Hole {
    Exit(Cursor),
    Var { binder: Binder, depth: u32 },
}

/// The principal port of a fan-in, and as much of the context as its reading may depend on.
type Key = (Port, Context);

#[derive(Clone)]
struct Summary {
    piece: Piece,
    holes: Rc<[Hole]>,
}

/// What is known of a part while it is being read.
#[derive(Default)]
struct Draft {
    holes: Vec<Hole>,
    numbers: FxHashMap<Hole, u32>,
    ways_out: FxHashMap<Port, Vec<Context>>,
    /// What was read on from the holes of the parts inside it.
    continued: FxHashMap<Cursor, Piece>,
}

enum Task {
    Read(Cursor),
    /// As `Read`, at a place that other holes may lead to as well.
    Continue(Cursor),
    Remember(Cursor),
    Var(Binder, Context, u32),
    Lam(Symbol),
    App,
    /// The part is read: keep its summary, then use it for a user at this depth.
    Summarize(Key, u32),
    Fill(Piece, usize),
}

#[derive(Default)]
pub(super) struct Reader {
    pieces: Pieces,
    /// `None` while the part is being read.
    summaries: FxHashMap<Key, Option<Summary>>,
    draft: Draft,
    /// Those of the parts around the current one, outermost first.
    drafts: Vec<Draft>,
    /// How many holes and continuations are stored, in summaries and drafts.
    stored: usize,
    tasks: Vec<Task>,
    results: Vec<Piece>,
}

/// The normal form of the term that `root` consumes.
pub(super) fn read_back(paths: &mut Paths, root: Port) -> Result<Term, Failure> {
    paths.persist(|paths| Reader::default().read(paths, Cursor::at_root(root)))
}

impl Reader {
    /// The normal form of the term at `start`.
    pub(super) fn read(&mut self, paths: &mut Paths, start: Cursor) -> Result<Term, Halt> {
        self.tasks.push(Task::Read(start));
        while let Some(task) = self.tasks.pop() {
            self.perform(paths, task)?;
            let work = 1 + std::mem::take(&mut self.pieces.work);
            paths.tick(work, self.bytes())?;
        }
        match self.result() {
            Piece::Whole(term) => Ok(term),
            Piece::Holed(_) => unreachable!("nothing is outside the whole term"),
        }
    }

    fn bytes(&self) -> usize {
        self.pieces.bytes()
            + self.stored * 4 * size_of::<Hole>()
            + self.summaries.capacity() * size_of::<(Key, Option<Summary>)>()
            + self.drafts.capacity() * size_of::<Draft>()
            + self.tasks.capacity() * size_of::<Task>()
            + self.results.capacity() * size_of::<Piece>()
    }

    fn result(&mut self) -> Piece {
        self.results.pop().expect("each reading leaves one piece")
    }

    fn perform(&mut self, paths: &mut Paths, task: Task) -> Result<(), Halt> {
        let piece = match task {
            Task::Read(at) => return self.read_one(paths, at),
            Task::Continue(at) => match self.draft.continued.get(&at) {
                Some(&piece) => piece,
                None => {
                    self.tasks.push(Task::Remember(at));
                    return self.read_one(paths, at);
                }
            },
            Task::Remember(at) => {
                let piece = self.result();
                self.draft.continued.insert(at, piece);
                self.stored += 1;
                piece
            }
            Task::Var(binder, context, depth) => match paths.locate(binder, context) {
                Ok(_) if binder.level.is_none() && !self.drafts.is_empty() => {
                    self.hole(Hole::Var { binder, depth })
                }
                Ok(above) if depth - above > MAX_INDEX => return Err(Failure::TooDeep.into()),
                Ok(above) => Piece::Whole(paths.graph.var(depth - above - 1)),
                Err(binder) => self.hole(Hole::Var { binder, depth }),
            },
            Task::Lam(hint) => {
                let body = self.result();
                self.pieces.lam(paths.graph, hint, body)
            }
            Task::App => {
                let (argument, function) = (self.result(), self.result());
                self.pieces.app(paths.graph, function, argument)
            }
            Task::Summarize(key, depth) => {
                self.summarize(paths, key, depth);
                return Ok(());
            }
            Task::Fill(piece, holes) => {
                let first = self.results.len() - holes;
                let filled = self.pieces.fill(paths.graph, piece, &self.results[first..]);
                self.results.truncate(first);
                filled
            }
        };
        self.results.push(piece);
        Ok(())
    }

    fn read_one(&mut self, paths: &mut Paths, at: Cursor) -> Result<(), Halt> {
        match paths.look(at)? {
            Sight::Lam(hint, body) => self.tasks.extend([Task::Lam(hint), Task::Read(body)]),
            Sight::App(function, argument) => {
                let argument = paths.enter(argument, at.depth);
                self.tasks
                    .extend([Task::App, Task::Read(argument), Task::Read(function)]);
            }
            Sight::Var(binder, context) => self.tasks.push(Task::Var(binder, context, at.depth)),
            Sight::Folded(term, _) => self.results.push(Piece::Whole(term)),
            Sight::Shared(below) => self.read_shared(paths, below)?,
            Sight::Exit(exit) => {
                let ways = self.draft.ways_out.entry(exit.consumer).or_default();
                if !ways.contains(&exit.context) {
                    let most = match exit.is_on_spine {
                        true => MOST_WAYS_OUT_OF_A_SPINE,
                        false => MOST_WAYS_OUT,
                    };
                    if ways.len() >= most {
                        return Err(paths.follow_fan_in_of(exit));
                    }
                    ways.push(exit.context);
                }
                let hole = self.hole(Hole::Exit(exit));
                self.results.push(hole);
            }
        }
        Ok(())
    }

    fn read_shared(&mut self, paths: &mut Paths, below: Cursor) -> Result<(), Halt> {
        let (known, outer) = paths.contexts.generalize(below.context);
        let key = (below.consumer, known);
        match self.summaries.get(&key).cloned() {
            Some(Some(summary)) => {
                let first = self.tasks.len();
                self.apply(paths, &summary, outer, below.depth);
                // The part stands on a spine, so its own head is known to be a variable.
                let known = usize::from(self.pieces.has_first_hole_at_head(summary.piece));
                if !are_heads_variables(paths, &self.tasks[first..self.tasks.len() - known])? {
                    // What was a normal form for an earlier user has a redex for this one.
                    self.tasks.truncate(first);
                    self.tasks.push(Task::Read(below));
                }
            }
            // It holds itself. If no head depends on the context, it does so for ever.
            Some(None) if !paths.has_left_by_a_head => return Err(Stopped::Diverges.into()),
            Some(None) => self.tasks.push(Task::Read(below)),
            None => {
                self.summaries.insert(key, None);
                self.drafts.push(std::mem::take(&mut self.draft));
                paths.parts.push(Part::new(outer));
                let inside = Cursor {
                    context: known,
                    depth: 0,
                    ..below
                };
                self.tasks
                    .extend([Task::Summarize(key, below.depth), Task::Read(inside)]);
            }
        }
        Ok(())
    }

    fn hole(&mut self, hole: Hole) -> Piece {
        let Draft { holes, numbers, .. } = &mut self.draft;
        let number = *numbers.entry(hole).or_insert_with(|| {
            self.stored += 1;
            holes.push(hole);
            holes.len() as u32 - 1
        });
        self.pieces.hole(number)
    }

    fn summarize(&mut self, paths: &mut Paths, key: Key, depth: u32) {
        let (Some(around), Some(part)) = (self.drafts.pop(), paths.parts.pop()) else {
            unreachable!("a part is opened before it is summarized");
        };
        let draft = std::mem::replace(&mut self.draft, around);
        self.stored -= draft.continued.len();
        let summary = Summary {
            piece: self.result(),
            holes: draft.holes.into(),
        };
        self.apply(paths, &summary, part.outer, depth);
        self.summaries.insert(key, Some(summary));
    }

    /// Plans to read on from each hole of `summary`, for a user with `outer` under `base` binders.
    fn apply(&mut self, paths: &mut Paths, summary: &Summary, outer: Context, base: u32) {
        let holes = &*summary.holes;
        let mut exits = holes.iter().filter(|hole| matches!(hole, Hole::Exit(_)));
        let read_on = match exits.nth(1) {
            Some(_) => Task::Continue,
            None => Task::Read,
        };
        self.tasks.push(Task::Fill(summary.piece, holes.len()));
        for &hole in holes.iter().rev() {
            self.tasks.push(match hole {
                Hole::Var { binder, depth } => Task::Var(binder, outer, base + depth),
                Hole::Exit(exit) => read_on(Cursor {
                    context: paths.contexts.resolve(exit.context, outer, base),
                    depth: base + exit.depth,
                    ..exit
                }),
            });
        }
    }
}

/// Checks the holes that `planned` will read. They are taken outermost first, as one is needed only
/// if those before it are variables.
fn are_heads_variables(paths: &mut Paths, planned: &[Task]) -> Result<bool, Halt> {
    for task in planned.iter().rev() {
        if let Task::Read(at) | Task::Continue(at) = task
            && at.is_on_spine
            && !paths.leads_to_variable(at.consumer, at.context, 0)?
        {
            return Ok(false);
        }
    }
    Ok(true)
}
