//! The CDLE checker, through its public face.

mod imports;
mod limits;
mod messages;
mod verdicts;

use lamgraph_checker::{Checker, Options, Report};

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cdle");

/// Checks `text` after a line that imports the tests' prelude.
fn check_with(options: Options, text: &str) -> (Checker, Report) {
    let mut checker = Checker::new(options);
    let text = format!("module test. import lib/prelude.\n{text}");
    let report = checker.check_text(format!("{FOLDER}/marked/test.ced"), &text);
    (checker, report)
}

fn check(text: &str) -> Report {
    check_with(Options::default(), text).1
}
