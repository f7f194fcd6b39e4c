//! How a type varies with a type variable that it mentions.

use std::ops::BitOr;

use lamgraph_reducer::Term;
use rustc_hash::FxHashMap;

use crate::cdle::formers::{Quantifier, Shape};
use crate::cdle::{Judge, Judged};
use crate::core::{Recursive, Span};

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

impl Judge<'_> {
    pub(super) fn variance(&mut self, span: Span, variable: Term, ty: Term) -> Judged<Variance> {
        self.variance_in(span, variable, ty, &mut FxHashMap::default())
    }

    fn variance_in(
        &mut self,
        span: Span,
        variable: Term,
        ty: Term,
        known: &mut FxHashMap<Term, Variance>,
    ) -> Judged<Variance> {
        if let Some(&variance) = known.get(&ty) {
            return Ok(variance);
        }
        if !self.session.graph.contains(ty, variable) {
            return Ok(Variance::default());
        }
        let variance = self.nested(span, |this| {
            let exposed = this.expose(span, ty)?;
            let (head, parts) = this.places(exposed);
            let own = Variance::new(head == variable, false);
            parts.into_iter().try_fold(own, |all, (part, place)| {
                Ok(all | this.variance_in(span, variable, part, known)?.within(place))
            })
        })?;
        known.insert(ty, variance);
        Ok(variance)
    }

    /// The head of an exposed type or kind, and its parts, each with the variance of its place.
    fn places(&mut self, ty: Term) -> (Term, Vec<(Term, Variance)>) {
        match self.shape(ty) {
            Shape::Quantified(quantifier, domain, body) => {
                let place = match quantifier {
                    Quantifier::Iota => Variance::POSITIVE,
                    Quantifier::Pi | Quantifier::Forall | Quantifier::KindPi => Variance::NEGATIVE,
                };
                let (_, body) = self.open(ty, domain, body);
                (ty, vec![(domain, place), (body, Variance::POSITIVE)])
            }
            Shape::Function(domain, body) => (
                ty,
                vec![(self.open(ty, domain, body).1, Variance::POSITIVE)],
            ),
            Shape::Equation(..) => (ty, Vec::new()),
            Shape::Applied(..) | Shape::Atom => {
                let (head, arguments) = self.session.graph.spine(ty);
                let declared = self
                    .known
                    .datatypes
                    .get(&head)
                    .map_or(&[][..], |it| &it.parameters);
                let places = declared
                    .iter()
                    .copied()
                    .chain(std::iter::repeat(Variance::UNKNOWN));
                (head, arguments.into_iter().zip(places).collect())
            }
        }
    }
}
