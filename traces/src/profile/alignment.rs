//! Where the functions and the branches of a body are written.
//!
//! Terms hold no places. But erasure only leaves parts of the text out, and binders keep their
//! names, so in every calculus the names of a body stand in its text in the same order. The longest
//! common subsequence of the two gives each its word.

use std::ops::Range;

use lamgraph_reducer::{Graph, Node, Operator, Term};
use rustc_hash::FxHashMap;

use super::words::tokens;

/// A body is a graph, whose tree may be far larger than its text. Only this much of it is visited.
const MOST_NODES: usize = 4_000;
/// A part that lies deeper, such as the inside of a numeral, is passed over.
const MOST_DEPTH: usize = 120;
/// The largest table of names against words.
const MOST_CELLS: usize = 4 << 20;

/// A function or a match, and one branch of it.
pub(super) type Part = (Term, Option<u32>);

/// The bytes of each part of `body`, which `text[range]` defines, as far as they can be told.
pub(super) fn align(
    graph: &Graph,
    body: Term,
    text: &str,
    range: Range<usize>,
) -> FxHashMap<Part, Range<usize>> {
    let tokens = tokens(text, range);
    let words: Vec<_> = tokens.iter().map(|it| &text[it.clone()]).collect();
    let mut reading = Reading {
        graph,
        words: &words,
        names: Vec::new(),
        binders: Vec::new(),
        parts: Vec::new(),
        visits: 0,
    };
    reading.visit(body, 0);
    if reading.names.len() * words.len() > MOST_CELLS {
        return FxHashMap::default();
    }
    let partners = partners(&reading.names, &words);
    let mut places = FxHashMap::default();
    for (part, names) in reading.parts {
        let mut found = partners[names].iter().flatten().copied();
        let Some(first) = found.next() else { continue };
        let (first, last) = widened(&words, first, found.last().unwrap_or(first));
        (places.entry(part)).or_insert(tokens[first].start..tokens[last].end);
    }
    places
}

/// Lists the names of a body in the order of its text.
struct Reading<'a> {
    graph: &'a Graph,
    words: &'a [&'a str],
    names: Vec<&'a str>,
    binders: Vec<&'a str>,
    /// Each with its run of the names.
    parts: Vec<(Part, Range<usize>)>,
    visits: usize,
}

impl<'a> Reading<'a> {
    fn visit(&mut self, term: Term, depth: usize) {
        self.visits += 1;
        if depth > MOST_DEPTH || self.visits > MOST_NODES {
            return;
        }
        let (graph, first) = (self.graph, self.names.len());
        match (graph.node(term), graph.as_form(term)) {
            (Node::Var(index), _) => {
                let binder = self.binders.iter().rev().nth(index as usize);
                self.names.extend(binder);
            }
            (Node::Free(name), _) => self.names.push(graph.text(name)),
            (Node::Def(definition), _) => self.names.push(graph.definition_name(definition)),
            (Node::Lam(body) | Node::Bind(body), _) => {
                self.names.push(self.binder(term));
                self.visit_under(term, body, depth);
            }
            (_, Some((Operator::Case { .. }, _))) => self.visit_match(term, depth),
            (_, form) => {
                self.names.extend(form.map(|it| it.0.name()));
                (graph.children(term).iter()).for_each(|&child| self.visit(child, depth + 1));
            }
        }
        if matches!(graph.node(term), Node::Lam(_) | Node::Form(..)) {
            self.parts.push(((term, None), first..self.names.len()));
        }
    }

    fn binder(&self, term: Term) -> &'a str {
        self.graph.hint(term).map_or("", |it| self.graph.text(it))
    }

    fn visit_under(&mut self, binder: Term, body: Term, depth: usize) {
        self.binders.push(self.binder(binder));
        self.visit(body, depth + 1);
        self.binders.pop();
    }

    fn visit_match(&mut self, term: Term, depth: usize) {
        let Some((Operator::Case { arms, is_recursive }, operands)) = self.graph.as_form(term)
        else {
            return;
        };
        // The variable of μ is written once, before the scrutinee.
        let recursion = operands.get(1).filter(|_| *is_recursive);
        self.names.extend(recursion.map(|&it| self.binder(it)));
        self.visit(operands[0], depth + 1);
        let mut order: Vec<_> = (0..arms.len()).collect();
        order.sort_by_cached_key(|&arm| {
            let is_pattern =
                |pair: &[&str]| matches!(pair[0], "{" | "|") && pair[1] == arms[arm].name;
            self.words.windows(2).position(is_pattern)
        });
        for arm in order {
            let (first, branch) = (self.names.len(), operands[arm + 1]);
            self.names.push(&arms[arm].name);
            match self.graph.node(branch) {
                Node::Bind(body) if *is_recursive => self.visit_under(branch, body, depth),
                _ => self.visit(branch, depth + 1),
            }
            (self.parts).push(((term, Some(arm as u32)), first..self.names.len()));
        }
    }
}

/// For each name, its word in a longest common subsequence. A later word is preferred, since a type
/// stands before its body.
fn partners(names: &[&str], words: &[&str]) -> Vec<Option<usize>> {
    let width = words.len() + 1;
    let mut longest = vec![0_u16; (names.len() + 1) * width];
    for (row, name) in names.iter().enumerate() {
        for (column, word) in words.iter().enumerate() {
            let at = row * width + column;
            longest[at + width + 1] = match name == word {
                true => longest[at] + 1,
                false => longest[at + 1].max(longest[at + width]),
            };
        }
    }
    let (mut partners, mut rows, mut columns) = (vec![None; names.len()], names.len(), words.len());
    while rows > 0 && columns > 0 {
        let at = rows * width + columns;
        if names[rows - 1] == words[columns - 1] {
            (rows, columns) = (rows - 1, columns - 1);
            partners[rows] = Some(columns);
        } else if longest[at - 1] == longest[at] {
            columns -= 1;
        } else {
            rows -= 1;
        }
    }
    partners
}

/// Takes in the word that opens a function or a match, and the brackets that are left open.
fn widened(words: &[&str], mut first: usize, mut last: usize) -> (usize, usize) {
    let opens = |word| matches!(word, "λ" | "\\" | "μ" | "σ" | "case" | "rec");
    first -= usize::from(first > 0 && opens(words[first - 1]));
    let change = |word: &str| match word {
        "(" | "{" | "[" => 1,
        ")" | "}" | "]" => -1,
        _ => 0,
    };
    let mut open = (words[first..=last].iter()).fold(0_i32, |open, it| (open + change(it)).max(0));
    while open > 0 && last + 1 < words.len() {
        last += 1;
        open += change(words[last]);
    }
    (first, last)
}
