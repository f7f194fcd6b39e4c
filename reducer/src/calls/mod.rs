//! Who took the steps of a reduction: which code, and through which chain of definitions.
//!
//! A chain follows the text. Code that mentions a definition is its caller, whoever applies it in
//! the end, and a thunk or a closure stays with the chain that made it. A definition that is in the
//! chain already is not added again, so recursion folds into one frame.
//!
//! ```
//! use lamgraph_reducer::calls::Detail;
//! use lamgraph_reducer::{Budget, Engine, Graph, lam::Program};
//!
//! let (mut graph, mut program, mut engine) = (Graph::new(), Program::new(), Engine::new());
//! program.parse(&mut graph, r"id = \x. x; thrice = \x. 3 id x;")?;
//! let term = program.parse_term(&mut graph, "thrice a")?;
//!
//! engine.set_detail(Detail::Calls);
//! engine.normalize(&mut graph, term, &mut Budget::default())?;
//! let frames = engine.take_account().frames;
//! let id = frames.last().unwrap();
//! assert_eq!((id.definition, id.calls), (program.definition("id"), 3));
//! assert_eq!(frames[id.caller].definition, program.definition("thrice"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod by_name;
mod chains;
mod ledger;

pub use crate::by_value::account_by_value;
pub use by_name::account_by_name;
pub(crate) use chains::{Chain, Chains};
pub(crate) use ledger::{Ledger, Payer, Tally};

use crate::{Definition, Term};

/// How much an [`Engine`](crate::Engine) notes about its steps.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Detail {
    /// Nothing but their number.
    #[default]
    Totals,
    /// The code that took each. Code that several definitions hold counts for the first that ran it.
    Code,
    /// The code, and the chain of calls.
    Calls,
}

/// The steps of some work, twice over: by code, and by chain. Steps are those of every rule but
/// unfolding.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Account {
    /// The steps of each piece of code that took any, in the order of their owners.
    pub charges: Vec<Charge>,
    /// The call tree, callers first. The first frame is the term that was given. It is empty unless
    /// [`Detail::Calls`] was asked for.
    pub frames: Vec<Frame>,
}

/// A function, a match, or one branch of a match.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Code {
    /// The function or the match. It may be open.
    pub term: Term,
    /// The branch that was taken.
    pub arm: Option<u32>,
}

/// The steps of one piece of code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Charge {
    /// The definition whose body holds it; `None` for the term that was given.
    pub owner: Option<Definition>,
    /// `None` if only its owner is known.
    pub code: Option<Code>,
    /// How many it took.
    pub steps: u64,
}

/// The last definition of one chain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Frame {
    /// The index of the frame before it in the chain. The first frame is its own caller.
    pub caller: usize,
    /// `None` in the first frame, and in the one that stands for callers which were not followed.
    pub definition: Option<Definition>,
    /// How often its name was used, or its body was entered if that is more often.
    pub calls: u64,
    /// The steps of its own code.
    pub steps: u64,
}

impl Account {
    /// The account of at most `steps` that are known only by their `owners`.
    pub fn of_owners(owners: Vec<(Option<Definition>, u64)>, mut steps: u64) -> Self {
        let charge = |(owner, taken): (_, u64)| {
            let charge = Charge {
                owner,
                code: None,
                steps: taken.min(steps),
            };
            steps -= charge.steps;
            charge
        };
        Self {
            charges: owners.into_iter().map(charge).collect(),
            frames: Vec::new(),
        }
    }
}

impl Code {
    pub(crate) fn new(term: Term, arm: Option<usize>) -> Self {
        let arm = arm.map(|it| it as u32);
        Self { term, arm }
    }
}
