//! The workloads that the benchmarks share.

pub mod process;
pub mod sources;
pub mod timing;

/// The file of definitions that the rows are written over.
pub const NUMERALS_FILE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/numerals.lam");

/// One job: a term to normalise, or two to compare.
#[derive(Clone, Copy, Debug)]
pub struct Row {
    /// Its name in tables.
    pub name: &'static str,
    /// Its terms, over [`NUMERALS_FILE`].
    pub terms: &'static [&'static str],
    /// The row of the Haskell baseline that does the same work.
    pub baseline: &'static str,
    /// Its terms in `peers/Numerals.v`; none if System F cannot type them.
    pub coq: &'static [&'static str],
}

const fn row(name: &'static str, terms: &'static [&'static str]) -> Row {
    Row {
        name,
        terms,
        baseline: name,
        coq: terms,
    }
}

/// The rows of the side-by-side table.
pub const ROWS: [Row; 7] = [
    Row {
        coq: &[],
        ..row("parigot-22", &["parigot c22"])
    },
    row("tree-normal", &["fullTree c22"]),
    row("tree-conv", &["fullTree c22", "fullTree c22'"]),
    row("nat-normal", &["c10M"]),
    row("nat-conv", &["c10M", "c10M'"]),
    // `nat-conv` is settled by comparing the arguments of `mul`. These factors do not line up, so
    // all ten million successors are compared, as the baseline compares them either way.
    Row {
        baseline: "nat-conv",
        ..row("nat-conv-long", &["c10M", "mul c2 c5M"])
    },
    Row {
        coq: &["c10M Bool not true"],
        ..row("parity", &["c10M not true"])
    },
];
