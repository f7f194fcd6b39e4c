//! Numerals in four encodings: building them as literals, and naming results. The engines know
//! nothing of this.

use std::fmt;
use std::str::FromStr;

use crate::{Graph, Node, Term};

/// A way to write numbers as λ-terms. In all four, zero is `λs z. z`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Encoding {
    /// `n + 1 = λs z. s (n s z)`
    #[default]
    Church,
    /// `n + 1 = λs z. s n`
    Scott,
    /// `n + 1 = λs z. s n (n s z)`
    Parigot,
    /// `n + 1 = λs z. s c n`, where `c` is the Church numeral `n + 1`
    StumpFu,
}

impl Encoding {
    /// Every encoding.
    pub const ALL: &[Self] = &[Self::Church, Self::Scott, Self::Parigot, Self::StumpFu];

    /// Its name on the command line, which [`FromStr`] reads.
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Church => "church",
            Self::Scott => "scott",
            Self::Parigot => "parigot",
            Self::StumpFu => "stump-fu",
        }
    }

    /// The normal form of `number`.
    pub fn build(self, graph: &mut Graph, number: u64) -> Term {
        self.build_above(graph, None, number)
    }

    /// The numeral that is `number` above `base`, a numeral of this encoding, or above zero.
    pub(crate) fn build_above(self, graph: &mut Graph, base: Option<Term>, number: u64) -> Term {
        let (s, z) = (graph.symbol("s"), graph.symbol("z"));
        let (successor, zero) = (graph.var(1), graph.var(0));
        let close = |graph: &mut Graph, body| {
            let inner = graph.lam(z, body);
            graph.lam(s, inner)
        };
        let mut body = base.and_then(|base| open(graph, base)).unwrap_or(zero);
        let church = successor_of_two(graph, body).and_then(|(church, _)| open(graph, church));
        let mut church_body = church.unwrap_or(zero);
        for _ in 0..number {
            body = match self {
                Self::Church => graph.app(successor, body),
                Self::Scott => {
                    let previous = close(graph, body);
                    graph.app(successor, previous)
                }
                Self::Parigot => {
                    let previous = close(graph, body);
                    graph.apply(successor, &[previous, body])
                }
                Self::StumpFu => {
                    church_body = graph.app(successor, church_body);
                    let operands = [close(graph, church_body), close(graph, body)];
                    graph.apply(successor, &operands)
                }
            };
        }
        close(graph, body)
    }

    /// The number that `term` is the normal form of, if any.
    pub fn recognise(self, graph: &Graph, term: Term) -> Option<u64> {
        self.recognise_through(graph, term, |_| true)
    }

    /// As [`Encoding::recognise`], asking of the body of each numeral on the way whether to go on.
    pub(crate) fn recognise_through(
        self,
        graph: &Graph,
        term: Term,
        mut goes_on: impl FnMut(Term) -> bool,
    ) -> Option<u64> {
        let mut body = open(graph, term)?;
        let mut expected_church_body = None;
        let mut number = 0;
        while graph.node(body) != Node::Var(0) {
            goes_on(body).then_some(())?;
            body = match self {
                Self::Church => successor_of_one(graph, body)?,
                Self::Scott => open(graph, successor_of_one(graph, body)?)?,
                Self::Parigot => {
                    let (previous, rest) = successor_of_two(graph, body)?;
                    open(graph, previous).filter(|&inner| inner == rest)?
                }
                Self::StumpFu => {
                    let (church, previous) = successor_of_two(graph, body)?;
                    let church_body = open(graph, church)?;
                    if expected_church_body.is_some_and(|expected| expected != church_body) {
                        return None;
                    }
                    expected_church_body = Some(successor_of_one(graph, church_body)?);
                    open(graph, previous)?
                }
            };
            number += 1;
        }
        (expected_church_body.unwrap_or(body) == body).then_some(number)
    }
}

/// `b` of `λs z. b`.
fn open(graph: &Graph, term: Term) -> Option<Term> {
    let Node::Lam(inner) = graph.node(term) else {
        return None;
    };
    match graph.node(inner) {
        Node::Lam(body) => Some(body),
        _ => None,
    }
}

/// `a` of `s a`.
fn successor_of_one(graph: &Graph, body: Term) -> Option<Term> {
    match graph.node(body) {
        Node::App(head, argument) if graph.node(head) == Node::Var(1) => Some(argument),
        _ => None,
    }
}

/// `a` and `b` of `s a b`.
fn successor_of_two(graph: &Graph, body: Term) -> Option<(Term, Term)> {
    match graph.node(body) {
        Node::App(head, second) => Some((successor_of_one(graph, head)?, second)),
        _ => None,
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            Self::Church => "Church",
            Self::Scott => "Scott",
            Self::Parigot => "Parigot",
            Self::StumpFu => "Stump-Fu",
        })
    }
}

/// The name of an encoding was not recognised.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("expected church, scott, parigot or stump-fu")]
#[non_exhaustive]
pub struct UnknownEncoding;

impl FromStr for Encoding {
    type Err = UnknownEncoding;

    fn from_str(name: &str) -> Result<Self, UnknownEncoding> {
        let is_named = |encoding: &Self| encoding.keyword().eq_ignore_ascii_case(name);
        Self::ALL
            .iter()
            .copied()
            .find(is_named)
            .ok_or(UnknownEncoding)
    }
}
