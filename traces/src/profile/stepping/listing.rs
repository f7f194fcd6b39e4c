//! A side as text whose parts can be pointed at.

use std::ops::Range;

use lamgraph_reducer::print::{Lambdas, Printer, Sink};
use lamgraph_reducer::{Graph, Node, Operator, Term};

use super::places::ancestors;

/// How far below the way to the next call parts are shown, if there is room.
const DEPTHS: [usize; 7] = [12, 8, 5, 3, 2, 1, 0];
/// Of a longer way to the next call, only the end is shown.
const MOST_CONTEXT: usize = 40;
/// From this length on, a run of one constructor is written as a power.
const SHORTEST_POWER: usize = 4;

/// The text of a term, with `…` for the parts that there is no room for.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Listing {
    /// The text.
    pub text: String,
    /// Its parts, each before the parts within it.
    pub parts: Vec<Part>,
    /// The index of the part that is the next call, or the next redex.
    pub next: Option<usize>,
}

/// One subterm of a [`Listing`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Part {
    /// Its bytes in the text.
    pub bytes: Range<usize>,
    /// The positions of the [children](Graph::children) that lead to it from the whole side.
    pub path: Vec<usize>,
    /// Whether it is the name of a definition.
    pub is_name: bool,
    /// Whether it is a function that is being applied, or a branch with its binders.
    pub is_incomplete: bool,
}

impl Listing {
    /// It is kept to about this many `characters`, by leaving out what is far from the `next` call.
    pub(super) fn of(
        graph: &Graph,
        term: Term,
        next: Option<&[usize]>,
        lambdas: Lambdas,
        characters: usize,
    ) -> Self {
        let way = next.unwrap_or_default();
        let above = ancestors(graph, term, way);
        let candidates = &above[..=way.len().saturating_sub(MOST_CONTEXT)];
        let top = candidates
            .iter()
            .rposition(|&it| graph.is_closed(it))
            .unwrap_or(0);
        let mut listing = Self::default();
        for most_depth in DEPTHS {
            let mut writer = Writer {
                graph,
                next,
                most_depth,
                path: way[..top].to_vec(),
                open: Vec::new(),
                listing: Self::default(),
            };
            writer.text(if top > 0 { "… " } else { "" });
            let printer = Printer::new(graph).lambdas(lambdas).limit(2 * characters);
            printer.write(above[top], &mut writer);
            listing = writer.listing;
            if listing.text.chars().count() <= characters {
                break;
            }
        }
        listing
    }

    /// The index of the innermost part that holds this byte. A name that is applied stands for its
    /// whole call.
    pub fn part_at(&self, byte: usize) -> Option<usize> {
        (self.parts.iter()).rposition(|it| it.bytes.contains(&byte) && !it.is_incomplete)
    }
}

struct Writer<'a> {
    graph: &'a Graph,
    next: Option<&'a [usize]>,
    most_depth: usize,
    path: Vec<usize>,
    open: Vec<Entered>,
    listing: Listing,
}

struct Entered {
    term: Term,
    part: usize,
    /// How many arguments and operands lie between it and the way to the next call.
    depth: usize,
    has_position: bool,
}

impl Writer<'_> {
    /// `suc^1000 zero`, for a numeral of a datatype that has no digits.
    fn as_power(&self, term: Term) -> Option<String> {
        let (graph, mut rest, mut count) = (self.graph, term, 0);
        let Node::App(constructor, _) = graph.node(term) else {
            return None;
        };
        let (Operator::Constructor(repeated), _) = graph.as_form(constructor)? else {
            return None;
        };
        while let Node::App(function, argument) = graph.node(rest)
            && function == constructor
        {
            (rest, count) = (argument, count + 1);
        }
        let base = match graph.node(rest) {
            Node::Def(definition) => graph.definition_name(definition),
            Node::Free(name) => graph.text(name),
            _ => graph.as_form(rest).filter(|it| it.1.is_empty())?.0.name(),
        };
        let holds_next = self.next.is_some_and(|next| next.starts_with(&self.path));
        let text = (count >= SHORTEST_POWER && !holds_next)
            .then(|| format!("{}^{count} {base}", repeated.name))?;
        let parent = self.open.iter().nth_back(1).map(|it| graph.node(it.term));
        Some(if matches!(parent, Some(Node::App(..))) {
            format!("({text})")
        } else {
            text
        })
    }
}

impl Sink for Writer<'_> {
    fn text(&mut self, text: &str) {
        self.listing.text.push_str(text);
        for entered in &self.open {
            self.listing.parts[entered.part].bytes.end = self.listing.text.len();
        }
    }

    fn enter(&mut self, term: Term, position: Option<usize>) {
        self.path.extend(position);
        let parent = self
            .open
            .last()
            .map(|it| (self.graph.node(it.term), it.depth));
        let is_applied = matches!((parent, position), (Some((Node::App(..), _)), Some(0)));
        let depth = match parent {
            _ if self.next.is_some_and(|next| next.starts_with(&self.path)) => 0,
            Some((Node::App(..) | Node::Form(..), depth)) if !is_applied => depth + 1,
            _ => parent.map_or(0, |it| it.1),
        };
        let (part, start) = (self.listing.parts.len(), self.listing.text.len());
        let is_next = self.next == Some(&self.path);
        self.listing.next = self.listing.next.or(is_next.then_some(part));
        self.listing.parts.push(Part {
            bytes: start..start,
            path: self.path.clone(),
            is_name: matches!(self.graph.node(term), Node::Def(_)),
            is_incomplete: is_applied && !is_next || matches!(self.graph.node(term), Node::Bind(_)),
        });
        self.open.push(Entered {
            term,
            part,
            depth,
            has_position: position.is_some(),
        });
    }

    fn leave(&mut self, _: Term) {
        if self.open.pop().is_some_and(|it| it.has_position) {
            self.path.pop();
        }
    }

    fn fold(&mut self, term: Term) -> Option<String> {
        if let Some(power) = self.as_power(term) {
            return Some(power);
        }
        let is_deep = self.open.last()?.depth > self.most_depth;
        let is_whole = !matches!(self.graph.node(term), Node::Bind(_));
        (is_deep && is_whole && !self.graph.children(term).is_empty()).then(|| "…".to_owned())
    }
}
