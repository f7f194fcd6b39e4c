//! The two sides of a conversion, as reductions to step through.

use lamgraph_reducer::Budget;
use lamgraph_reducer::strategy::Strategy;

use super::{Conversion, Profile, Work};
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
