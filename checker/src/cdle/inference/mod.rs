//! What a file may leave out: type arguments, the guides of ρ, and motives. What is found here is
//! only a proposal, which is then verified by conversion.

mod arguments;
mod attempts;
mod guides;
mod matching;
mod motives;
mod occurrences;
