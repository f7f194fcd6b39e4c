//! The text of an outline, with the places of its redexes.

use std::ops::Range;

use lamgraph_reducer::print::Sink;
use lamgraph_reducer::{Graph, Term};

use super::{ELLIPSIS, Outline, Piece, Shape};

/// A term, with `…` for the parts that are far from its redex.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Excerpt {
    text: String,
    /// The bytes of each redex, and whether they start and end with its parentheses.
    redexes: Vec<(Range<usize>, bool)>,
    /// The bytes of the variable and of the argument of the first β-redex that is shown.
    substitution: Option<[Range<usize>; 2]>,
}

impl Excerpt {
    /// The variable and the argument of the first marked β-redex, as the text has them.
    pub(crate) fn substitution(&self) -> Option<[&str; 2]> {
        Some(self.substitution.clone()?.map(|bytes| &self.text[bytes]))
    }

    /// The text, with no marks.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The bytes of the text that each redex of the next step takes.
    pub fn redexes(&self) -> impl Iterator<Item = Range<usize>> {
        self.redexes.iter().map(|(bytes, _)| bytes.clone())
    }

    /// The text with each redex that the next step contracts between `open` and `close`, which
    /// take the place of its parentheses.
    pub fn marked(&self, open: &str, close: &str) -> String {
        let mut edits = Vec::new();
        for (bytes, is_parenthesised) in &self.redexes {
            let width = usize::from(*is_parenthesised);
            edits.push((bytes.start, bytes.start + width, open));
            edits.push((bytes.end - width, bytes.end, close));
        }
        edits.sort_unstable();
        let (mut marked, mut done) = (String::new(), 0);
        for (start, end, mark) in edits {
            marked.extend([&self.text[done..start], mark]);
            done = end;
        }
        marked + &self.text[done..]
    }
}

/// Follows the printer through the pieces.
pub(crate) struct Writer<'a> {
    pieces: &'a [Piece],
    graph: &'a Graph,
    open: Vec<Entered>,
    /// The variable of a marked redex whose argument is being written, and the piece of that.
    variable: Option<(Range<usize>, usize)>,
    excerpt: Excerpt,
}

struct Entered {
    piece: usize,
    start: usize,
    is_parenthesised: bool,
}

impl<'a> Writer<'a> {
    pub(crate) fn new(outline: &'a Outline<'_>) -> Self {
        Self {
            pieces: &outline.pieces,
            graph: &*outline.graph,
            open: Vec::new(),
            variable: None,
            excerpt: Excerpt::default(),
        }
    }

    pub(crate) fn finish(self) -> Excerpt {
        self.excerpt
    }
}

impl Sink for Writer<'_> {
    fn text(&mut self, text: &str) {
        if let Some(entered) = self.open.last_mut() {
            entered.is_parenthesised |= text == "(" && entered.start == self.excerpt.text.len();
        }
        self.excerpt.text.push_str(text);
    }

    fn enter(&mut self, _: Term, position: Option<usize>) {
        let parent = self.open.last().map(|parent| &self.pieces[parent.piece]);
        self.open.push(Entered {
            piece: (parent.zip(position)).map_or(0, |(parent, at)| parent.children.start + at),
            start: self.excerpt.text.len(),
            is_parenthesised: false,
        });
    }

    fn leave(&mut self, _: Term) {
        let Some(left) = self.open.pop() else { return };
        let bytes = left.start..self.excerpt.text.len();
        let parent = self.open.last().map(|parent| &self.pieces[parent.piece]);
        if let Some((variable, _)) = self.variable.take_if(|it| it.1 == left.piece) {
            let width = usize::from(left.is_parenthesised);
            self.excerpt.substitution = Some([variable, bytes.start + width..bytes.end - width]);
        } else if self.variable.is_none()
            && self.excerpt.substitution.is_none()
            && matches!(self.pieces[left.piece].shape, Shape::Lam(_))
            && parent.is_some_and(|it| {
                it.is_redex && matches!(it.shape, Shape::App) && it.children.start == left.piece
            })
        {
            let start = bytes.start + r"(\".len();
            let length = self.excerpt.text[start..].find([' ', '.']).unwrap_or(0);
            self.variable = Some((start..start + length, left.piece + 1));
        }
        if self.pieces[left.piece].is_redex {
            self.excerpt.redexes.push((bytes, left.is_parenthesised));
        }
    }

    fn fold(&mut self, _: Term) -> Option<String> {
        match self.pieces[self.open.last()?.piece].shape {
            Shape::Whole(term) if !self.graph.children(term).is_empty() => Some(ELLIPSIS.into()),
            _ => None,
        }
    }
}
