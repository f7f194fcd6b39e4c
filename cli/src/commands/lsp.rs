//! `lamgraph lsp`.

use std::path::PathBuf;

use crate::options::LimitOptions;
use crate::status::Outcome;
use crate::{lsp, proofs};

#[derive(clap::Args)]
#[command(after_help = "\
An editor starts this, and speaks the Language Server Protocol to it. docs/editors.md has the set-up.

--fuel and --timeout are for each definition.")]
pub struct Arguments {
    /// Also look for imports in this folder
    #[arg(short = 'I', long, value_name = "DIR")]
    include: Vec<PathBuf>,
    /// Use standard input and output, as without it; some editors pass this
    #[arg(long)]
    stdio: bool,
    #[command(flatten)]
    limits: LimitOptions,
}

pub fn run(arguments: Arguments) -> Outcome {
    let options = proofs::checker_options(arguments.limits.limits(), &arguments.include);
    Ok(lsp::serve(options))
}
