//! What System S, T^vec and Trellys share: one concrete syntax, top-level names and imports, bound
//! variables, and the type formers that all of them have.

mod binders;
mod context;
mod errors;
mod formers;
mod lexer;
mod module;
mod numerals;
mod parser;
mod show;
mod syntax;

pub(crate) use binders::{bind_over, lam_over, let_over};
pub(crate) use context::{Context, fresh};
pub(crate) use errors::{
    mismatch, needs_annotation, not_a_function, unbound, unexpected_function, unsuited, wrong_mode,
    wrong_type, wrongly_passed,
};
pub(crate) use formers::{Formers, Product};
pub(crate) use module::{Globals, Language, Meaning};
pub(crate) use numerals::{Numerals, numeral};
pub(crate) use show::{show, show_up_to};
pub(crate) use syntax::{
    Abbreviation, Argument, Binder, Branch, Case, Data, Declaration, Definition, Dialect, Expr,
    File, Item, Mode, Name, Shape,
};
