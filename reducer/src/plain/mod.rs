//! Reduction by plain substitution on the graph: the slow, obvious twin of the engines.
//!
//! Nothing here is compiled, and nothing uses an engine. Every step is one [`Graph::contract`], so
//! a checker can have its conversions decided without trusting a machine.
//!
//! ```
//! use lamgraph_reducer::{Budget, Eta, Graph, Verdict, lam::Program, plain};
//!
//! let (mut graph, budget) = (Graph::new(), &mut Budget::default());
//! let left = Program::new().parse_term(&mut graph, "2 3")?;
//! let right = Program::new().parse_term(&mut graph, "9")?;
//! assert_eq!(plain::convert(&mut graph, left, right, Eta::Off, budget), Verdict::Equal);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod comparison;
mod heads;
mod join;

pub use join::join;

use crate::{Budget, Eta, Graph, Stopped, Term, Verdict};
use comparison::Comparison;
use heads::Heads;

/// Whether two terms convert. They may be open, under the same binders.
pub fn convert(
    graph: &mut Graph,
    left: Term,
    right: Term,
    eta: Eta,
    budget: &mut Budget,
) -> Verdict {
    match Comparison::new(graph, eta, budget).decide(left, right) {
        Ok(true) => Verdict::Equal,
        Ok(false) => Verdict::Different,
        Err(stopped) => Verdict::Undecided(stopped),
    }
}

/// As [`Graph::weak_head`] with every definition unfolded, but a subterm is reduced only once.
pub fn weak_head(graph: &mut Graph, term: Term, budget: &mut Budget) -> Result<Term, Stopped> {
    let head = Heads::default().reduce(graph, term, u64::MAX, budget)?;
    head.ok_or(Stopped::Fuel(u64::MAX))
}
