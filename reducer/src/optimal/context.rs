//! What a path through the net must remember: one item for each level of the wire it is on.
//!
//! A fan-in of level `i` and offset `q` packs levels `i..=i+q` into one, with the branch that the
//! path came by. The matching fan-out unpacks them and so knows which way to go. Levels run into the
//! millions, so a context is a hash-consed list of runs, highest level first.

use rustc_hash::{FxHashMap, FxHashSet};

use super::net::{CellId, Port, levels_made, levels_packed};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Context(u32);

impl Context {
    pub(super) const EMPTY: Self = Self(0);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Run {
    /// Levels of the context in which the shared part now being read is used.
    Outer { start: u32, count: u32 },
    /// Levels that nothing will look at again.
    Blank(u32),
    /// The level of an argument whose first λ, if it has one, stands under this many binders.
    Scope(u32),
    /// The level that a fan-in made, for a path that came by its port `branch`.
    Pack { branch: Port, levels: Context },
}

impl Run {
    fn count(self) -> u32 {
        match self {
            Self::Outer { count, .. } | Self::Blank(count) => count,
            Self::Scope(_) | Self::Pack { .. } => 1,
        }
    }

    fn part(self, skipped: u32, count: u32) -> Self {
        match self {
            Self::Outer { start, .. } => Self::Outer {
                start: start + skipped,
                count,
            },
            Self::Blank(_) => Self::Blank(count),
            _ => self,
        }
    }
}

#[derive(Clone, Copy, Debug)]
struct Link {
    below: Context,
    top: Run,
    length: u32,
    /// The oldest context with this one below its top, or the empty one. That one is not hashed.
    first_above: Context,
    /// Whether a followed fan-in made one of its runs.
    has_followed: bool,
}

#[derive(Debug)]
pub(super) struct Contexts {
    links: Vec<Link>,
    interned: FxHashMap<(Context, Run), Context>,
    /// Runs taken off a context, highest first, until they are put back.
    lifted: Vec<Run>,
    /// The fan-ins whose choices stay known inside shared parts.
    pub(super) followed: FxHashSet<CellId>,
    /// Runs handled since this was last reset.
    pub(super) work: usize,
}

impl Contexts {
    pub(super) fn new(followed: FxHashSet<CellId>) -> Self {
        let empty = Link {
            below: Context::EMPTY,
            top: Run::Blank(0),
            length: 0,
            first_above: Context::EMPTY,
            has_followed: false,
        };
        Self {
            links: vec![empty],
            interned: FxHashMap::default(),
            lifted: Vec::new(),
            followed,
            work: 0,
        }
    }

    pub(super) fn bytes(&self) -> usize {
        self.links.len() * size_of::<Link>() + self.interned.capacity() * 21
    }

    fn link(&self, context: Context) -> Link {
        self.links[context.0 as usize]
    }

    fn is_followed(&self, run: Run) -> bool {
        matches!(run, Run::Pack { branch, .. } if self.followed.contains(&branch.cell()))
    }

    pub(super) fn length(&self, context: Context) -> u32 {
        self.link(context).length
    }

    pub(super) fn top(&self, context: Context) -> Run {
        self.link(context).top
    }

    pub(super) fn push(&mut self, context: Context, run: Run) -> Context {
        if run.count() == 0 {
            return context;
        }
        self.work += 1;
        let link = self.link(context);
        let length = link.length + run.count();
        let joins = match (link.top, run) {
            (Run::Blank(_), Run::Blank(_)) => true,
            (Run::Outer { start, count }, Run::Outer { start: next, .. }) => start + count == next,
            _ => false,
        };
        let (below, top) = match joins {
            true => (link.below, link.top.part(0, link.top.count() + run.count())),
            false => (context, run),
        };
        let next = Context(self.links.len() as u32);
        let found = match self.link(below).first_above {
            Context::EMPTY => {
                self.links[below.0 as usize].first_above = next;
                next
            }
            first if self.link(first).top == top => first,
            _ => *self.interned.entry((below, top)).or_insert(next),
        };
        if found == next {
            self.links.push(Link {
                below,
                top,
                length,
                first_above: Context::EMPTY,
                has_followed: link.has_followed || self.is_followed(run),
            });
        }
        found
    }

    /// The lowest `length` levels. The rest go onto `lifted`.
    fn lift(&mut self, mut context: Context, length: u32) -> Context {
        loop {
            let link = self.link(context);
            if link.length <= length {
                return context;
            }
            self.work += 1;
            let kept = length.saturating_sub(link.length - link.top.count());
            self.lifted
                .push(link.top.part(kept, link.top.count() - kept));
            context = match kept {
                0 => link.below,
                _ => self.push(link.below, link.top.part(0, kept)),
            };
        }
    }

    /// Puts the runs of `lifted` from `mark` on back on top of `context`.
    fn lower(&mut self, mut context: Context, mark: usize) -> Context {
        while self.lifted.len() > mark
            && let Some(run) = self.lifted.pop()
        {
            context = self.push(context, run);
        }
        context
    }

    pub(super) fn truncate(&mut self, context: Context, length: u32) -> Context {
        let mark = self.lifted.len();
        let kept = self.lift(context, length);
        self.lifted.truncate(mark);
        kept
    }

    /// The item at `level`, as a run of one.
    pub(super) fn get(&mut self, mut context: Context, level: u32) -> Run {
        loop {
            self.work += 1;
            let link = self.link(context);
            let start = link.length - link.top.count();
            if start <= level {
                debug_assert!(level < link.length);
                return link.top.part(level - start, 1);
            }
            context = link.below;
        }
    }

    /// Passes a fan-in. With no `branch` the fan is safe, and what it packs is forgotten.
    pub(super) fn pack(
        &mut self,
        context: Context,
        level: u32,
        offset: i32,
        branch: Option<Port>,
    ) -> Context {
        let end = level + levels_packed(offset);
        debug_assert!(end <= self.length(context));
        let below_end = self.lift(context, end);
        let mark = self.lifted.len();
        let kept = self.lift(below_end, level);
        let item = match branch {
            Some(branch) => Run::Pack {
                branch,
                levels: self.lower(Context::EMPTY, mark),
            },
            None => Run::Blank(1),
        };
        self.lifted.truncate(mark);
        let packed = self.push(kept, item);
        let padded = self.push(packed, Run::Blank(levels_made(offset) - 1));
        self.lower(padded, 0)
    }

    /// Passes a fan-out, given the `levels` that are packed at its `level`.
    pub(super) fn unpack(
        &mut self,
        context: Context,
        level: u32,
        offset: i32,
        levels: Context,
    ) -> Context {
        let through_pack = self.lift(context, level + levels_made(offset));
        let kept = self.truncate(through_pack, level);
        self.lift(levels, 0);
        self.lower(kept, 0)
    }

    /// Splits `context` in two: the choices of followed fan-ins, with [`Run::Outer`] levels around
    /// and inside them, and what those levels stand for.
    pub(super) fn generalize(&mut self, context: Context) -> (Context, Context) {
        let (mut known, mut outer) = (Context::EMPTY, Context::EMPTY);
        // For each pack that is open: its branch, what stands below it, and where its runs end.
        let mut open: Vec<(Port, Context, usize)> = Vec::new();
        let mut next = Some(context);
        loop {
            if let Some(mut plain) = next.take() {
                while self.link(plain).has_followed {
                    self.lifted.push(self.top(plain));
                    plain = self.link(plain).below;
                }
                if outer == Context::EMPTY {
                    let (start, count) = (0, self.length(plain));
                    (known, outer) = (self.push(known, Run::Outer { start, count }), plain);
                } else {
                    self.lift(plain, 0);
                }
            }
            if let Some((branch, below, _)) = open.pop_if(|open| open.2 == self.lifted.len()) {
                known = self.push(
                    below,
                    Run::Pack {
                        branch,
                        levels: known,
                    },
                );
                continue;
            }
            match self.lifted.pop() {
                None => return (known, outer),
                Some(run @ Run::Pack { branch, levels }) if self.is_followed(run) => {
                    open.push((branch, known, self.lifted.len()));
                    (known, next) = (Context::EMPTY, Some(levels));
                }
                Some(run) => {
                    let (start, count) = (self.length(outer), run.count());
                    known = self.push(known, Run::Outer { start, count });
                    outer = self.push(outer, run);
                }
            }
        }
    }

    /// `context` as the user of a shared part sees it: that user's own context is `outer`, and it
    /// stands under `depth` binders.
    pub(super) fn resolve(&mut self, context: Context, outer: Context, depth: u32) -> Context {
        let mut resolved = FxHashMap::default();
        resolved.insert(Context::EMPTY, Context::EMPTY);
        let mut pending = vec![context];
        while let Some(&next) = pending.last() {
            let link = self.link(next);
            let Some(&below) = resolved.get(&link.below) else {
                pending.push(link.below);
                continue;
            };
            let whole = match link.top {
                Run::Outer { start, count } => {
                    let through_end = self.truncate(outer, start + count);
                    if start == 0 && below == Context::EMPTY {
                        through_end
                    } else {
                        self.lift(through_end, start);
                        self.lower(below, 0)
                    }
                }
                Run::Blank(_) => self.push(below, link.top),
                Run::Scope(base) => self.push(below, Run::Scope(base + depth)),
                Run::Pack { branch, levels } => match resolved.get(&levels) {
                    Some(&levels) => self.push(below, Run::Pack { branch, levels }),
                    None => {
                        pending.push(levels);
                        continue;
                    }
                },
            };
            resolved.insert(next, whole);
            pending.pop();
        }
        resolved[&context]
    }
}
