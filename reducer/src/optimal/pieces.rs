//! Terms with holes in them, hash-consed. A piece with no hole is a node of the term graph.

use std::hash::{Hash, Hasher};

use rustc_hash::FxHashMap;

use crate::{Graph, Spelling, Symbol, Term};

/// Two are equal only if their binders have the same names.
#[derive(Clone, Copy, Debug)]
pub(super) enum Piece {
    Whole(Term),
    Holed(u32),
}

impl PartialEq for Piece {
    fn eq(&self, other: &Self) -> bool {
        self.identity() == other.identity()
    }
}

impl Eq for Piece {}

impl Hash for Piece {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.identity().hash(state);
    }
}

impl Piece {
    fn identity(self) -> Result<Spelling, u32> {
        match self {
            Self::Whole(term) => Ok(term.spelling()),
            Self::Holed(at) => Err(at),
        }
    }

    fn holed(self) -> Option<u32> {
        match self {
            Self::Whole(_) => None,
            Self::Holed(at) => Some(at),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Shape {
    Hole(u32),
    Lam(Symbol, Piece),
    App(Piece, Piece),
}

#[derive(Clone, Copy, Debug)]
struct Entry {
    shape: Shape,
    /// Whether it is hole 0, or an application with that hole at its head.
    has_first_hole_at_head: bool,
    /// The oldest piece whose youngest child is this one.
    first_parent: Option<u32>,
    /// What the last filling to reach this piece made of it, and which filling that was.
    filled: (u32, Piece),
}

#[derive(Debug, Default)]
pub(super) struct Pieces {
    entries: Vec<Entry>,
    interned: FxHashMap<Shape, u32>,
    /// A number from 1 up for each list of contents, so that filling with it again can reuse work.
    fillings: FxHashMap<Box<[Piece]>, u32>,
    filling: u32,
    listed: usize,
    /// Pieces visited since this was last reset.
    pub(super) work: usize,
}

impl Pieces {
    pub(super) fn bytes(&self) -> usize {
        self.entries.len() * size_of::<Entry>()
            + self.listed * size_of::<Piece>()
            + self.interned.capacity() * (size_of::<(Shape, u32)>() + 1)
    }

    /// A piece whose youngest child has no parent yet is new, so a long chain needs no hashing.
    fn intern(&mut self, shape: Shape) -> Piece {
        let next = self.entries.len() as u32;
        let youngest = match shape {
            Shape::Hole(_) => None,
            Shape::Lam(_, body) => body.holed(),
            Shape::App(function, argument) => function.holed().max(argument.holed()),
        };
        let parent = youngest.map(|at| *self.entries[at as usize].first_parent.get_or_insert(next));
        let at = match parent {
            Some(at) if at == next || self.entries[at as usize].shape == shape => at,
            _ => *self.interned.entry(shape).or_insert(next),
        };
        if at == next {
            self.entries.push(Entry {
                shape,
                has_first_hole_at_head: match shape {
                    Shape::Hole(number) => number == 0,
                    Shape::Lam(..) => false,
                    Shape::App(function, _) => self.has_first_hole_at_head(function),
                },
                first_parent: None,
                filled: (0, Piece::Holed(0)),
            });
        }
        Piece::Holed(at)
    }

    pub(super) fn has_first_hole_at_head(&self, piece: Piece) -> bool {
        (piece.holed()).is_some_and(|at| self.entries[at as usize].has_first_hole_at_head)
    }

    pub(super) fn hole(&mut self, number: u32) -> Piece {
        self.intern(Shape::Hole(number))
    }

    pub(super) fn lam(&mut self, graph: &mut Graph, hint: Symbol, body: Piece) -> Piece {
        match body {
            Piece::Whole(body) => Piece::Whole(graph.lam(hint, body)),
            Piece::Holed(_) => self.intern(Shape::Lam(hint, body)),
        }
    }

    pub(super) fn app(&mut self, graph: &mut Graph, function: Piece, argument: Piece) -> Piece {
        match (function, argument) {
            (Piece::Whole(function), Piece::Whole(argument)) => {
                Piece::Whole(graph.app(function, argument))
            }
            _ => self.intern(Shape::App(function, argument)),
        }
    }

    /// `piece` with hole `i` replaced by `contents[i]`. Nothing is shifted: a hole knows its depth.
    pub(super) fn fill(&mut self, graph: &mut Graph, piece: Piece, contents: &[Piece]) -> Piece {
        let is_own_hole = |(number, &content): (usize, &Piece)| match content {
            Piece::Holed(at) => self.entries[at as usize].shape == Shape::Hole(number as u32),
            Piece::Whole(_) => false,
        };
        if contents.iter().enumerate().all(is_own_hole) {
            return piece;
        }
        self.filling = match self.fillings.get(contents) {
            Some(&number) => number,
            None => {
                let number = self.fillings.len() as u32 + 1;
                self.fillings.insert(contents.into(), number);
                self.listed += contents.len() + 6;
                number
            }
        };
        let mut pending = Vec::new();
        loop {
            if let Ok(filled) = self.filled(piece) {
                return filled;
            }
            let Piece::Holed(at) = pending.last().copied().unwrap_or(piece) else {
                unreachable!("a whole piece is never pending");
            };
            self.work += 1;
            let made = match self.entries[at as usize].shape {
                Shape::Hole(number) => Ok(contents[number as usize]),
                Shape::Lam(hint, body) => self.filled(body).map(|body| self.lam(graph, hint, body)),
                Shape::App(function, argument) => self.filled(function).and_then(|function| {
                    let argument = self.filled(argument)?;
                    Ok(self.app(graph, function, argument))
                }),
            };
            match made {
                Ok(made) => {
                    self.entries[at as usize].filled = (self.filling, made);
                    pending.pop();
                }
                Err(child) => pending.push(child),
            }
        }
    }

    /// What the current filling made of `piece`, or `piece` as an error if it has yet to reach it.
    fn filled(&self, piece: Piece) -> Result<Piece, Piece> {
        match piece {
            Piece::Whole(_) => Ok(piece),
            Piece::Holed(at) => match self.entries[at as usize].filled {
                (filling, made) if filling == self.filling => Ok(made),
                _ => Err(piece),
            },
        }
    }
}
