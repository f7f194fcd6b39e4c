//! The CDLE checker, through its public face.

mod imports;
mod limits;
mod messages;
mod verdicts;

use lamgraph_checker::{Checker, Options, Report};

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cdle");

/// The path and the text of a file that has `text` after a line that imports the tests' prelude.
fn after_prelude(text: &str) -> (String, String) {
    let text = format!("module test. import lib/prelude.\n{text}");
    (format!("{FOLDER}/marked/test.ced"), text)
}

fn check_with(options: Options, text: &str) -> (Checker, Report) {
    let (mut checker, (path, text)) = (Checker::new(options), after_prelude(text));
    let report = checker.check_text(path, &text);
    (checker, report)
}

fn check(text: &str) -> Report {
    check_with(Options::default(), text).1
}
