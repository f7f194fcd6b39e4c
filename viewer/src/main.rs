//! `lamgraph-viewer`: replays λ-calculus reductions, and shows their sharing.

use std::process::ExitCode;

use clap::Parser;

fn main() -> ExitCode {
    match lamgraph_viewer::run(&lamgraph_viewer::Launch::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("error: {message}");
            ExitCode::from(2)
        }
    }
}
