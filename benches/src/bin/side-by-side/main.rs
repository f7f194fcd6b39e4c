//! Times `lamgraph` beside compiled Haskell, Coq and `nf`, in turns, and prints Markdown tables.

mod bench;
mod binary_lambda;
mod coq;
mod generated;
mod haskell;
mod numerals;
mod programs;
mod proofs;

use std::error::Error;
use std::path::PathBuf;

use clap::Parser;
use lamgraph_benches::process::build_lamgraph;

use bench::Bench;
use programs::Nf;

/// Times lamgraph beside Haskell (needs `ghc`), Coq (needs `coqc`) and tromp/AIT's `nf`.
#[derive(Parser)]
struct Arguments {
    /// What to run, all by default: rows; the tables `numerals`, `proofs` and `programs`; a `.lam`
    /// file of your own; or a `.ced` file with a twin beside it, a `.v` file that defines `goal`
    rows: Vec<String>,
    /// How often each contender runs; its best time counts
    #[arg(long, default_value_t = 7)]
    rounds: usize,
    /// Also time Coq's slow tactics, and Coq on the numerals, once each
    #[arg(long)]
    coq: bool,
    /// Compare processor time, which a busy machine disturbs less than it does the clock
    #[arg(long)]
    cpu: bool,
    /// The command to time, in place of a release build of this checkout
    #[arg(long, value_name = "PATH")]
    lamgraph: Option<PathBuf>,
    /// A built `nf` executable, from tromp/AIT
    #[arg(long, value_name = "PATH")]
    nf: Option<PathBuf>,
    /// `primes.lam` of tromp/AIT, for the `primes` rows
    #[arg(long, value_name = "PATH")]
    primes: Option<PathBuf>,
    /// Write no Haskell twin of a larger program: GHC takes minutes for each megabyte
    #[arg(long, value_name = "BYTES", default_value_t = 200_000)]
    largest_twin: u64,
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments = Arguments::parse();
    let paths = [&arguments.lamgraph, &arguments.nf, &arguments.primes];
    if let Some(missing) = paths.into_iter().flatten().find(|path| !path.is_file()) {
        return Err(format!("there is no file {}", missing.display()).into());
    }
    // Twins stay here, so that the next run need not compile them.
    let scratch = std::env::current_exe()?.with_file_name("side-by-side-files");
    std::fs::create_dir_all(&scratch)?;

    let files = |extension: &'static str| {
        let named = arguments.rows.iter();
        named.filter(move |name| name.ends_with(extension) && PathBuf::from(name).is_file())
    };
    let mut numerals = lamgraph_benches::ROWS.to_vec();
    let mut proofs = proofs::rows(&scratch)?;
    let mut programs = programs::rows(arguments.primes.as_deref());
    if !arguments.rows.is_empty() {
        let mut unknown = arguments.rows.clone();
        let mut is_wanted = |table: &str, row: &str| {
            unknown.retain(|name| name != table && name != row);
            (arguments.rows.iter()).any(|name| name == table || name == row)
        };
        proofs.extend(files(".ced").map(|path| proofs::Row::of_file(path, path.as_ref())));
        programs.extend(files(".lam").map(|path| programs::Row::new(path, path.into())));
        numerals.retain(|row| is_wanted("numerals", row.name));
        proofs.retain(|row| is_wanted("proofs", &row.name));
        programs.retain(|row| is_wanted("programs", &row.name));
        if let Some(name) = unknown.first() {
            return Err(format!("there is no row, table or file {name}").into());
        }
    }

    let bench = Bench {
        lamgraph: arguments.lamgraph.map_or_else(build_lamgraph, Ok)?,
        scratch,
        rounds: arguments.rounds,
        counts_processor_time: arguments.cpu,
    };
    let nf = arguments.nf.map(Nf);
    numerals::print_table(&bench, &numerals, arguments.coq)?;
    proofs::print_table(&bench, &proofs, arguments.coq)?;
    programs::print_table(&bench, &programs, nf.as_ref(), arguments.largest_twin)
}
