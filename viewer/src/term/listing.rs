//! The text of an excerpt, with the stretch that each node takes.

use std::ops::Range;

use lamgraph_reducer::print::Sink;
use lamgraph_reducer::{Graph, Node, Term};

use super::{Excerpt, Marks, Progress, Spot};
use crate::wording::brief;

/// The text stops here, however it is written.
const MAX_CHARACTERS: usize = 40_000;

/// What a character is part of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tone {
    Plain,
    Bracket,
    Definition,
    /// A `let` name, or a bracket around a shared subterm.
    Shared,
}

/// The characters of one occurrence of a node.
#[derive(Clone, Debug)]
pub(crate) struct Span {
    pub range: Range<usize>,
    pub spot: Spot,
    pub is_redex: bool,
    pub is_result: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Listing {
    pub characters: Vec<char>,
    pub tones: Vec<Tone>,
    /// Each span comes before those inside it.
    pub spans: Vec<Span>,
    pub uses_let: bool,
}

impl Listing {
    pub(crate) fn of(
        graph: &Graph,
        excerpt: &Excerpt,
        marks: &Marks,
        is_shared: &dyn Fn(Term) -> bool,
        uses_let: bool,
    ) -> Self {
        let context: Vec<_> = excerpt.context.iter().map(String::as_str).collect();
        let printer = brief(&excerpt.graph, MAX_CHARACTERS).context(&context);
        let mut writer = Writer {
            graph,
            excerpt,
            marks,
            is_shared,
            listing: Self {
                uses_let,
                ..Self::default()
            },
            open: Vec::new(),
            start: (
                Progress::start(&marks.redexes, excerpt),
                Progress::start(&marks.results, excerpt),
            ),
        };
        if uses_let { printer.shared() } else { printer }.write(excerpt.root, &mut writer);
        writer.listing
    }

    pub(crate) fn text(&self) -> String {
        self.characters.iter().collect()
    }

    /// The text of the first span that is marked as a redex.
    pub(crate) fn marked_text(&self) -> String {
        let marked = self.spans.iter().find(|span| span.is_redex);
        marked.map_or_else(
            || "…".to_owned(),
            |span| String::from_iter(&self.characters[span.range.clone()]),
        )
    }

    /// The smallest span around a character.
    pub(crate) fn span_at(&self, character: usize) -> Option<&Span> {
        self.spans
            .iter()
            .rfind(|span| span.range.contains(&character))
    }
}

struct Open {
    span: usize,
    redex: Progress,
    result: Progress,
}

struct Writer<'a> {
    graph: &'a Graph,
    excerpt: &'a Excerpt,
    marks: &'a Marks,
    is_shared: &'a dyn Fn(Term) -> bool,
    listing: Listing,
    open: Vec<Open>,
    /// The progress to the redex and to the result at the root.
    start: (Progress, Progress),
}

impl Writer<'_> {
    fn tone(&self, text: &str) -> Tone {
        let span = self.open.last().map(|open| &self.listing.spans[open.span]);
        let node = span.map(|span| self.graph.node(span.spot.term));
        let is_shared = span.is_some_and(|span| (self.is_shared)(span.spot.term));
        let is_let_name = || {
            let number = text.trim_end_matches('\'').strip_prefix('t');
            let is_numbered = number.is_some_and(|number| number.parse::<u32>().is_ok());
            self.listing.uses_let
                && is_numbered
                && !matches!(node, Some(Node::Var(_) | Node::Free(_)))
        };
        match (text.trim(), node) {
            ("(" | ")", _) if is_shared => Tone::Shared,
            ("(" | ")" | "let" | "in" | "=" | ";", _) => Tone::Bracket,
            (_, Some(Node::Def(_))) => Tone::Definition,
            _ if is_let_name() => Tone::Shared,
            _ => Tone::Plain,
        }
    }
}

impl Sink for Writer<'_> {
    fn text(&mut self, text: &str) {
        let tone = self.tone(text);
        let listing = &mut self.listing;
        listing.characters.extend(text.chars().take(MAX_CHARACTERS));
        listing.tones.resize(listing.characters.len(), tone);
    }

    fn enter(&mut self, copy: Term, position: Option<usize>) {
        let term = self.excerpt.original(copy);
        let Marks {
            redexes, results, ..
        } = self.marks;
        let parent = self.open.last().zip(position);
        let (redex, result) = parent.map_or(self.start, |(open, position)| {
            (
                open.redex.into_child(redexes, position),
                open.result.into_child(results, position),
            )
        });
        let leaf_of = parent
            .filter(|_| self.graph.children(term).is_empty())
            .map(|(open, position)| (self.listing.spans[open.span].spot.term, position));
        // A `let` joins the occurrences of a node, so no path can pick one out.
        let is_at = |progress: Progress, sites: &super::Sites| match self.listing.uses_let {
            true => sites.covers(Spot { term, leaf_of }),
            false => progress.is_at(sites, term),
        };
        let start = self.listing.characters.len();
        let span = Span {
            range: start..start,
            spot: Spot { term, leaf_of },
            is_redex: is_at(redex, redexes),
            is_result: is_at(result, results),
        };
        self.open.push(Open {
            span: self.listing.spans.len(),
            redex,
            result,
        });
        self.listing.spans.push(span);
    }

    fn leave(&mut self, _copy: Term) {
        if let Some(open) = self.open.pop() {
            self.listing.spans[open.span].range.end = self.listing.characters.len();
        }
    }

    fn fold(&mut self, copy: Term) -> Option<String> {
        self.excerpt.is_folded(copy).then(|| "…".to_owned())
    }
}
