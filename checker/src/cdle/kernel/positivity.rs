//! How a type varies with a type variable that it mentions.

use std::ops::BitOr;

use lamgraph_reducer::Term;
use rustc_hash::FxHashMap;

use super::{Kernel, Quantifier, Ruled, Shape};

/// The polarities at which a variable occurs. One of unknown polarity counts as both.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Variance {
    is_positive: bool,
    pub(super) is_negative: bool,
}

impl Variance {
    const POSITIVE: Self = Self::new(true, false);
    const NEGATIVE: Self = Self::new(false, true);
    pub(super) const UNKNOWN: Self = Self::new(true, true);

    const fn new(is_positive: bool, is_negative: bool) -> Self {
        Self {
            is_positive,
            is_negative,
        }
    }

    /// The variance of these occurrences when they stand in a place of variance `place`.
    fn within(self, place: Self) -> Self {
        Self::new(
            self.is_positive && place.is_positive || self.is_negative && place.is_negative,
            self.is_positive && place.is_negative || self.is_negative && place.is_positive,
        )
    }
}

impl BitOr for Variance {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self::new(
            self.is_positive || other.is_positive,
            self.is_negative || other.is_negative,
        )
    }
}

impl Kernel<'_> {
    pub(super) fn variance(&mut self, variable: Term, ty: Term) -> Ruled<Variance> {
        self.variance_in(variable, ty, &mut FxHashMap::default())
    }

    fn variance_in(
        &mut self,
        variable: Term,
        ty: Term,
        known: &mut FxHashMap<Term, Variance>,
    ) -> Ruled<Variance> {
        if let Some(&variance) = known.get(&ty) {
            return Ok(variance);
        }
        if !self.graph().contains(ty, variable) {
            return Ok(Variance::default());
        }
        self.session.check_stack(self.span)?;
        let exposed = self.expose(ty)?;
        let (head, parts) = self.places(exposed);
        let mut variance = Variance::new(head == variable, false);
        for (part, place) in parts {
            variance = variance | self.variance_in(variable, part, known)?.within(place);
        }
        known.insert(ty, variance);
        Ok(variance)
    }

    /// The head of an exposed type or kind, and its parts, each with the variance of its place.
    fn places(&mut self, ty: Term) -> (Term, Vec<(Term, Variance)>) {
        let (formers, graph) = (self.formers, &mut self.session.graph);
        match formers.shape(graph, ty) {
            Shape::Quantified(quantifier, domain, body) => {
                let place = match quantifier {
                    Quantifier::Iota => Variance::POSITIVE,
                    Quantifier::Pi | Quantifier::Forall | Quantifier::KindPi => Variance::NEGATIVE,
                };
                let (_, body) = formers.open(graph, ty, body);
                (ty, vec![(domain, place), (body, Variance::POSITIVE)])
            }
            Shape::Function(_, body) => {
                let (_, body) = formers.open(graph, ty, body);
                (ty, vec![(body, Variance::POSITIVE)])
            }
            Shape::Equation(..) => (ty, Vec::new()),
            Shape::Applied(..) | Shape::Atom => {
                let (head, arguments) = graph.spine(ty);
                let datatype = self.environment.datatype(head);
                let declared = datatype.iter().flat_map(|it| it.variances.iter().copied());
                let places = declared.chain(std::iter::repeat(Variance::UNKNOWN));
                (head, arguments.into_iter().zip(places).collect())
            }
        }
    }
}
