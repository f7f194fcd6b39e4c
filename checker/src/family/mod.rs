//! What System S, T^vec and Trellys share: one concrete syntax, top-level names and imports, bound
//! variables, and the type formers that all of them have.

mod context;
mod errors;
mod formers;
mod lexer;
mod module;
mod numerals;
mod parser;
mod show;
mod syntax;

pub(crate) use context::{Context, bind_over, fresh, lam_over};
pub(crate) use errors::{
    mismatch, needs_annotation, unbound, unexpected_function, unsuited, wrong_mode, wrong_type,
};
pub(crate) use formers::{Formers, Product, former};
pub(crate) use module::{Globals, Language, Module, check_file};
pub(crate) use numerals::{iterate, numeral};
pub(crate) use show::{show, show_in_full};
pub(crate) use syntax::{
    Abbreviation, Argument, Binder, Branch, Case, Data, Declaration, Definition, Dialect, Expr,
    File, Item, Mode, Name, Shape,
};
