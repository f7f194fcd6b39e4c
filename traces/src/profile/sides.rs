//! The two sides of a conversion, as text and as reductions to step through.

use lamgraph_reducer::Budget;
use lamgraph_reducer::print::Lambdas;
use lamgraph_reducer::strategy::Strategy;

use super::{Conversion, Profile, Work};
use crate::trace::abridged;
use crate::{Source, Trace};

impl Conversion {
    /// The strategy that is nearest to what the checker did with the sides.
    pub fn strategy(&self) -> Strategy {
        match self.work {
            Work::Join => Strategy::Cbv,
            Work::Head => Strategy::Cbn,
            _ => Strategy::Normal,
        }
    }
}

impl Profile {
    /// The sides of `conversion` in about `width` characters each, with `…` for their deepest parts.
    pub fn side_texts(&self, conversion: &Conversion, width: usize) -> [String; 2] {
        let lambdas = match self.files()[conversion.span.file].path().ends_with(".ced") {
            true => Lambdas::Spaced,
            false => Lambdas::Greek,
        };
        (conversion.sides).map(|side| abridged(&self.graph, side, width, lambdas))
    }

    /// The reductions of the left and the right side of `conversion`, which must be one of this
    /// profile's. Each has `max_steps`, and they share the budget.
    pub fn traces(
        &self,
        conversion: &Conversion,
        strategy: Strategy,
        max_steps: usize,
        budget: &mut Budget,
    ) -> [Trace; 2] {
        let (file, place) = (
            &self.files()[conversion.span.file],
            self.place(conversion.span),
        );
        let [left, right] = conversion.sides;
        [("left", left), ("right", right)].map(|(side, term)| {
            let title = format!("the {side} side at {}:{}", place.line, place.column);
            let source = Source::new(file.path(), file.text(), title);
            let graph = self.graph.clone();
            Trace::record(graph, term, strategy, source, max_steps, budget)
        })
    }
}
