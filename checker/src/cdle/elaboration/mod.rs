//! From each form of the source to its core term, by the rules of Stump and Jenkins, "Syntax and
//! Semantics of Cedille". A premise is checked here to explain its failure; the kernel decides.
//!
//! In the comments, `⇒` synthesizes, `⇐` checks, `⇔` does either, `≅` is conversion and `|t|` is
//! erasure.

mod conversion;
mod equality;
mod erasure;
mod functions;
mod intersections;
mod kinding;
mod local;
mod opacity;
mod typing;
