//! The text of an excerpt, with the stretch that each node takes.

use std::ops::Range;

use lamgraph_reducer::print::Sink;
use lamgraph_reducer::{Graph, Node, Rule, Spelling, Term};
use rustc_hash::FxHashMap;

use super::{Excerpt, Folds, Marks, Names, Offer, Sites, Spot, Trail, Trails, Wanted, Way};
use crate::wording::{brief, one_line};

/// The text stops here, however it is written.
const MAX_CHARACTERS: usize = 40_000;
/// The start of a larger tree is written with `let`.
const MAX_START: u64 = 500;

/// What a character is part of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tone {
    Plain,
    Bracket,
    Definition,
    /// A `let` name.
    Shared,
}

/// The characters of one occurrence of a node.
#[derive(Clone, Debug)]
pub(crate) struct Span {
    pub range: Range<usize>,
    pub spot: Spot,
    pub is_redex: bool,
    pub is_result: bool,
    /// It is the argument of the next step, or a variable that this will replace.
    pub is_argument: bool,
    /// The span whose offer a click here takes: this one, or for the λ of a redex that redex.
    pub handle_of: Option<usize>,
    pub offer: Option<Offer>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Listing {
    pub characters: Vec<char>,
    pub tones: Vec<Tone>,
    /// Each span comes before those inside it.
    pub spans: Vec<Span>,
    pub uses_let: bool,
    pub trails: Trails,
    /// For each character, the smallest span around it.
    owners: Vec<Option<u32>>,
}

impl Listing {
    pub(crate) fn of(graph: &Graph, excerpt: &Excerpt, marks: &Marks, uses_let: bool) -> Self {
        let copies = excerpt.parts.iter().zip(0..).filter(|_| uses_let);
        let context: Vec<_> = excerpt.context.iter().map(String::as_str).collect();
        let printer = brief(&excerpt.graph, MAX_CHARACTERS).context(&context);
        let mut writer = Writer {
            graph,
            excerpt,
            marks,
            has_one_call: marks.has_one_call(graph),
            by_copy: copies
                .map(|(part, index)| (part.copy.spelling(), index))
                .collect(),
            listing: Self {
                uses_let,
                trails: Trails::from(&excerpt.skipped),
                ..Self::default()
            },
            open: Vec::new(),
        };
        if uses_let {
            printer.shared_for_people()
        } else {
            printer
        }
        .write(excerpt.root(), &mut writer);
        writer.listing
    }

    /// The start of `term` as plain text, in about `budget` nodes.
    pub(crate) fn start_of(
        graph: &mut Graph,
        term: Term,
        budget: usize,
        names: Option<Names<'_>>,
    ) -> String {
        let wanted = Wanted {
            path: &[],
            folds: &Folds::default(),
            budget,
            repeats: None,
        };
        let excerpt = Excerpt::take(graph, term, wanted, names);
        let uses_let = !excerpt
            .graph
            .size(excerpt.root())
            .tree
            .is_at_most(MAX_START);
        one_line(&Self::of(graph, &excerpt, &Marks::default(), uses_let).text())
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
        Some(&self.spans[(*self.owners.get(character)?)? as usize])
    }

    /// The span whose offer a click on a character takes.
    pub(crate) fn offer_at(&self, character: usize) -> Option<&Span> {
        Some(&self.spans[self.span_at(character)?.handle_of?])
    }
}

/// How far an occurrence has followed the path of some [`Sites`].
#[derive(Clone, Copy)]
struct Progress(Option<usize>);

impl Progress {
    fn at_top(sites: &Sites, excerpt: &Excerpt) -> Self {
        let path = sites
            .path
            .as_ref()
            .filter(|path| path.starts_with(&excerpt.skipped));
        Self(path.map(|_| excerpt.skipped.len()))
    }

    fn into_child(self, sites: &Sites, position: usize, way: &Way) -> Self {
        let follows = |depth: &usize| {
            let next = sites.path.as_ref().and_then(|path| path.get(*depth));
            next == Some(&position) && matches!(way, Way::Child)
        };
        Self(self.0.filter(follows).map(|depth| depth + 1))
    }
}

/// An occurrence whose text has begun and not ended.
#[derive(Clone, Copy)]
struct Open {
    span: usize,
    part: usize,
    redex: Progress,
    result: Progress,
    trail: Option<Trail>,
    /// The term whose name, or whose call but for the arguments, this is part of.
    named: Option<Term>,
    /// In the function of the next step: how many binders have been passed.
    depth: Option<u32>,
}

struct Writer<'a> {
    graph: &'a Graph,
    excerpt: &'a Excerpt,
    marks: &'a Marks,
    has_one_call: bool,
    /// The value of a `let` is entered from nowhere, and so is found by this.
    by_copy: FxHashMap<Spelling, usize>,
    listing: Listing,
    open: Vec<Open>,
}

impl Writer<'_> {
    fn tone(&self, text: &str) -> Tone {
        let part = self.open.last().map(|open| &self.excerpt.parts[open.part]);
        let node = part.map(|part| self.graph.node(part.shown));
        let is_let_name = || {
            let number = text.trim_end_matches('\'').strip_prefix('t');
            let is_numbered = number.is_some_and(|number| number.parse::<u32>().is_ok());
            self.listing.uses_let
                && is_numbered
                && !matches!(node, Some(Node::Var(_) | Node::Free(_)))
        };
        match (text.trim(), node) {
            ("(" | ")" | "let" | "in" | "=" | ";", _) => Tone::Bracket,
            (_, Some(Node::Def(_))) => Tone::Definition,
            _ if is_let_name() => Tone::Shared,
            _ => Tone::Plain,
        }
    }

    /// The root, or the value of a `let`, whose place is not known.
    fn start(&self, copy: Term) -> Open {
        let is_root = copy == self.excerpt.root();
        Open {
            span: self.listing.spans.len(),
            part: if is_root {
                self.excerpt.top()
            } else {
                self.by_copy[&copy.spelling()]
            },
            redex: Progress::at_top(&self.marks.redexes, self.excerpt),
            result: Progress::at_top(&self.marks.results, self.excerpt),
            trail: is_root.then_some(Trail::TOP),
            named: None,
            depth: None,
        }
    }

    fn descend(&mut self, parent: Open, position: usize) -> Open {
        let (part, way) = &self.excerpt.links(parent.part)[position];
        let binds = self
            .graph
            .hint(self.excerpt.parts[parent.part].shown)
            .is_some();
        let is_call = self.has_one_call && self.listing.spans[parent.span].is_redex;
        Open {
            span: self.listing.spans.len(),
            part: *part,
            redex: parent.redex.into_child(&self.marks.redexes, position, way),
            result: parent.result.into_child(&self.marks.results, position, way),
            trail: self.listing.trails.extend(parent.trail, position, way),
            named: parent.named.filter(|_| position == 0),
            depth: match is_call {
                true => (position == 0).then_some(0),
                false => parent.depth.map(|depth| depth + u32::from(binds)),
            },
        }
    }

    /// Whether an occurrence is one of `sites`, or a name that hides one.
    fn is_at(&self, open: &Open, progress: Progress, sites: &Sites, spot: Spot) -> bool {
        match (&sites.path, progress.0) {
            // A `let` joins the occurrences of a node, so no path can pick one out.
            (Some(path), depth) if !self.listing.uses_let => {
                depth.is_some_and(|depth| depth == path.len() || open.named.is_some())
            }
            _ => sites.covers(spot),
        }
    }
}

impl Sink for Writer<'_> {
    fn text(&mut self, text: &str) {
        let (tone, owner) = (
            self.tone(text),
            self.open.last().map(|open| open.span as u32),
        );
        let listing = &mut self.listing;
        listing.characters.extend(text.chars().take(MAX_CHARACTERS));
        listing.tones.resize(listing.characters.len(), tone);
        listing.owners.resize(listing.characters.len(), owner);
    }

    fn enter(&mut self, copy: Term, position: Option<usize>) {
        let parent = self.open.last().copied().zip(position);
        let mut open = match parent {
            Some((parent, position)) => self.descend(parent, position),
            None => self.start(copy),
        };
        let part = &self.excerpt.parts[open.part];
        open.named = part.is_named().then_some(part.term).or(open.named);
        let above = parent.map(|(parent, position)| (&self.listing.spans[parent.span], position));
        let is_leaf = self.graph.children(part.shown).is_empty();
        let spot = Spot {
            term: part.term,
            leaf_of: above
                .filter(|_| is_leaf)
                .map(|(span, position)| (span.spot.term, position)),
        };
        let offer = self.marks.offer(self.graph, part, open.trail, open.named);
        let is_called = |(span, position): (&Span, usize)| {
            position == 0
                && matches!(span.offer, Some(Offer::Contract(_, rule)) if rule != Rule::Eta)
        };
        let is_passed = |(span, position): (&Span, usize)| span.is_redex && position == 1;
        let is_replaced = matches!(self.graph.node(part.shown), Node::Var(index) if open.depth == Some(index + 1));
        let start = self.listing.characters.len();
        let span = Span {
            range: start..start,
            spot,
            is_redex: self.is_at(&open, open.redex, &self.marks.redexes, spot),
            is_result: self.is_at(&open, open.result, &self.marks.results, spot),
            is_argument: is_replaced || self.has_one_call && above.is_some_and(is_passed),
            handle_of: match offer {
                Some(_) => Some(open.span),
                None => parent
                    .filter(|_| above.is_some_and(is_called))
                    .map(|it| it.0.span),
            },
            offer,
        };
        self.listing.spans.push(span);
        self.open.push(open);
    }

    fn leave(&mut self, _copy: Term) {
        if let Some(open) = self.open.pop() {
            self.listing.spans[open.span].range.end = self.listing.characters.len();
        }
    }

    fn fold(&mut self, _copy: Term) -> Option<String> {
        let part = &self.excerpt.parts[self.open.last()?.part];
        part.is_cut.then(|| "…".to_owned())
    }
}
