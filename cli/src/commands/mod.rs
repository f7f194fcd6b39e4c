//! One module for each subcommand.

pub mod check;
pub mod conv;
pub mod eval;
pub mod lsp;
pub mod numerals;
pub mod profile;
pub mod repl;
pub mod replay;
pub mod trace;
