//! What System S, T^vec and Trellys share: one concrete syntax, top-level names and imports, bound
//! variables, and the type formers that all of them have.

mod context;
mod editor;
mod errors;
mod holes;
pub(crate) mod kernel;
mod lexer;
mod module;
mod numerals;
mod parser;
mod show;
mod syntax;
#[cfg(test)]
pub(crate) mod trials;

pub(crate) use context::Context;
pub(crate) use editor::Editable;
pub(crate) use errors::{
    mismatch, needs_annotation, not_a_function, overruled, unbound, unexpected_function, unsuited,
    wrong_mode, wrong_type, wrongly_passed,
};
pub(crate) use holes::unfilled;
pub(crate) use kernel::{Formers, Mode, Product, fresh, let_over};
pub(crate) use module::{Globals, Language, Meaning};
pub(crate) use numerals::numeral;
pub(crate) use parser::parse_expr;
pub(crate) use show::{quoted, show, show_together, show_up_to, with_names};
pub(crate) use syntax::{
    Abbreviation, Argument, Binder, Branch, Case, Data, Declaration, Definition, Dialect, Expr,
    Item, Name, Shape, Unreadable,
};
