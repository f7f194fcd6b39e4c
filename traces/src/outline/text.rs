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
}

impl Excerpt {
    /// The text, with no marks.
    pub fn text(&self) -> &str {
        &self.text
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
            graph: outline.graph,
            open: Vec::new(),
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
        if let Some(left) = self.open.pop().filter(|it| self.pieces[it.piece].is_redex) {
            let bytes = left.start..self.excerpt.text.len();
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
