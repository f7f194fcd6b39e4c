//! The `lamgraph` command: arguments and printing.

#[cfg(target_os = "linux")]
mod allocator;
mod commands;
mod costs;
mod engines;
mod evaluation;
mod files;
mod input;
mod listing;
mod lsp;
mod options;
mod progress;
mod proofs;
mod report;
mod result;
mod status;
mod table;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use commands::{check, conv, eval, numerals, profile, repl, replay, trace};
use status::{Failure, Outcome, Status};

const AFTER_HELP: &str = r"Examples:
  lamgraph eval -e '(\x. x x) (\y. y)'
  lamgraph eval --numerals parigot -e 100
  lamgraph conv -e '\f x. f x' -e '\f. f'
  lamgraph trace -e '2 2' --strategy parallel -o steps.ron
  lamgraph check proofs/

Exit status: 0 yes or done; 1 no; 2 unusable input or arguments; 3 a limit ran out.";

/// Evaluate, compare, trace and check lambda terms, with full sharing.
#[derive(Parser)]
#[command(name = "lamgraph", version, after_help = AFTER_HELP, max_term_width = 100)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// Never compile to machine code; use only the interpreter
    #[arg(long, global = true, help_heading = "Limits")]
    no_native: bool,
}

#[derive(Subcommand)]
enum Command {
    /// Reduce terms to normal form
    Eval(eval::Arguments),
    /// Decide whether two terms are βη-convertible
    Conv(conv::Arguments),
    /// Record a reduction step by step
    Trace(trace::Arguments),
    /// Print or verify a recorded reduction
    Replay(replay::Arguments),
    /// Check Cedille, System S, T^vec or Trellys files
    Check(check::Arguments),
    /// Show which conversions make a proof slow
    Profile(profile::Arguments),
    /// Compare numeral encodings
    Numerals(numerals::Arguments),
    /// Evaluate interactively
    Repl(repl::Arguments),
    /// Serve an editor, by the Language Server Protocol
    Lsp(commands::lsp::Arguments),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(lamgraph completions bash)")]
    Completions {
        /// The shell to complete for
        shell: clap_complete::Shell,
    },
}

fn main() -> ExitCode {
    let outcome = match Arguments::try_parse() {
        Ok(arguments) => {
            if arguments.no_native {
                lamgraph_reducer::Engine::forbid_native_code();
            }
            run(arguments.command)
        }
        Err(refusal) if refusal.use_stderr() => refusal.exit(),
        Err(help) => print_help(&help),
    };
    let status = outcome.unwrap_or_else(Failure::report);
    progress::end_if_interrupted();
    status.into()
}

fn run(command: Command) -> Outcome {
    progress::handle_interrupts(matches!(command, Command::Repl(_)));
    match command {
        Command::Eval(arguments) => eval::run(arguments),
        Command::Conv(arguments) => conv::run(arguments),
        Command::Trace(arguments) => trace::run(arguments),
        Command::Replay(arguments) => replay::run(arguments),
        Command::Check(arguments) => check::run(arguments),
        Command::Profile(arguments) => profile::run(arguments),
        Command::Numerals(arguments) => numerals::run(arguments),
        Command::Repl(arguments) => repl::run(arguments),
        Command::Lsp(arguments) => commands::lsp::run(arguments),
        Command::Completions { shell } => print_completions(shell),
    }
}

/// Or the version. Left to itself, clap would ignore a failure to write them.
fn print_help(help: &clap::Error) -> Outcome {
    help.print()?;
    io::stdout().flush()?;
    Ok(Status::Yes)
}

fn print_completions(shell: clap_complete::Shell) -> Outcome {
    // `generate` panics if it cannot write, so it gets a buffer.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "lamgraph", &mut script);
    io::stdout().write_all(&script)?;
    Ok(Status::Yes)
}
