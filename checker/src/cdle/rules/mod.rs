//! The rules of CDLE, after Stump and Jenkins, "Syntax and Semantics of Cedille".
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
mod separation;
mod typing;
