//! The rows of a profile.

use std::fmt;
use std::time::Duration;

use lamgraph_reducer::Term;

use super::{CallTree, Cost, Failure, Outcome, SourceFile, Span};

/// What a [`Profile`](super::Profile) is made from. Its rows name each other by index.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Entries {
    /// The source files.
    pub files: Vec<SourceFile>,
    /// The definitions that were checked.
    pub definitions: Vec<CheckedDefinition>,
    /// The definitions whose bodies took steps.
    pub bodies: Vec<Body>,
    /// The calls of the reducer.
    pub conversions: Vec<Conversion>,
    /// What the checker decided, if that is known.
    pub outcome: Option<Outcome>,
    /// Its errors.
    pub failures: Vec<Failure>,
    /// Each name that the sides reach, and the index of the definition that made it.
    pub origins: Vec<(Term, usize)>,
    /// Whether terms were reduced, and nothing was checked.
    pub is_of_program: bool,
}

/// The check of one top-level definition.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CheckedDefinition {
    /// Its name.
    pub name: String,
    /// Where it stands.
    pub span: Span,
    /// How long it took, conversions included.
    pub time: Duration,
    /// How many typing rules it took; 0 in a profile of version 1.
    pub rules: u64,
}

impl CheckedDefinition {
    /// The definition of `name` at `span`, which took `time`.
    #[doc(hidden)]
    pub fn new(name: impl Into<String>, span: Span, time: Duration) -> Self {
        let name = name.into();
        Self {
            name,
            span,
            time,
            rules: 0,
        }
    }
}

/// A definition, as the code in which steps were taken.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Body {
    /// Its name.
    pub name: String,
    /// The index of the top-level definition that is it, or that holds it.
    pub definition: Option<usize>,
}

impl Body {
    /// The body of `name`.
    #[doc(hidden)]
    pub fn new(name: impl Into<String>, definition: Option<usize>) -> Self {
        let name = name.into();
        Self { name, definition }
    }
}

/// What the reducer was asked to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Work {
    /// Decide whether the sides are β-equal.
    Convert,
    /// Decide whether the sides are βη-equal.
    ConvertEta,
    /// Run both sides by value until they meet.
    Join,
    /// Reduce the left side at its head. The right side is the result.
    Head,
    /// Normalize the left side. The right side is the result.
    Normalize,
    /// Run the left side by value. The right side is the result.
    Evaluate,
}

impl Work {
    /// Whether it compares two terms, rather than reducing one.
    pub fn compares(self) -> bool {
        matches!(self, Self::Convert | Self::ConvertEta | Self::Join)
    }
}

impl fmt::Display for Work {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            Self::Convert | Self::ConvertEta => "convert",
            Self::Join => "join",
            Self::Head => "reduce head",
            Self::Normalize => "normalize",
            Self::Evaluate => "evaluate",
        })
    }
}

/// How a [`Conversion`] ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// The sides are equal, as they always are after a reduction of one term.
    Equal,
    /// They are not.
    Different,
    /// A limit ran out.
    Undecided,
}

impl fmt::Display for Verdict {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            Self::Equal => "equal",
            Self::Different => "different",
            Self::Undecided => "undecided",
        })
    }
}

/// One call of the reducer.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conversion {
    /// What was asked.
    pub work: Work,
    /// The source that caused it.
    pub span: Span,
    /// The index of the definition that was being checked, if any was.
    pub definition: Option<usize>,
    /// The left side and the right, as closed terms of the profile's graph.
    pub sides: [Term; 2],
    /// How it ended.
    pub verdict: Verdict,
    /// What it cost.
    pub cost: Cost,
    /// The index of a [`Body`], and the steps taken in it. The code that the sides themselves hold
    /// counts as the body of the definition that was being checked.
    pub beta_by_body: Vec<(usize, u64)>,
    /// The functions and the branches that took its steps, and how many each took. They may nest.
    /// A profile of version 1 has none.
    pub places: Vec<(Span, u64)>,
    /// Its call tree, if that was asked for.
    pub calls: Option<CallTree>,
    /// Whether the checker was only trying it, so that no verdict would have been an error.
    pub is_trial: bool,
    /// Whether a [`Work::Head`] was left to the shared engine, and not done by substitution.
    pub is_by_need: bool,
    /// The most steps of a [`Work::Join`] that were the left side's.
    pub left_steps: Option<u64>,
}

impl Conversion {
    /// A conversion that found its sides equal at no cost, outside any definition.
    #[doc(hidden)]
    pub fn new(work: Work, span: Span, sides: [Term; 2]) -> Self {
        Self {
            work,
            span,
            definition: None,
            sides,
            verdict: Verdict::Equal,
            cost: Cost {
                conversions: 1,
                ..Cost::default()
            },
            beta_by_body: Vec::new(),
            places: Vec::new(),
            calls: None,
            is_trial: false,
            is_by_need: false,
            left_steps: None,
        }
    }

    /// The steps that belong to no [`Body`]: those of the sides themselves outside any definition,
    /// and in a profile of version 1 those of matches and head reductions too.
    pub fn beta_outside_bodies(&self) -> u64 {
        let each = self.beta_by_body.iter().map(|&(_, beta)| beta);
        each.fold(self.cost.beta, u64::saturating_sub)
    }
}
