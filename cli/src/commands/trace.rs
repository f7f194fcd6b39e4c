//! `lamgraph trace`.

use crate::status::{Failure, Outcome};

#[derive(clap::Args)]
pub struct Arguments {}

pub fn run(_: Arguments) -> Outcome {
    Err(Failure::unusable("this command is not available yet"))
}
