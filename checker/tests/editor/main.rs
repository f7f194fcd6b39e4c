//! What an editor is told, through the public face.

mod cedille;
mod family;
mod incremental;
mod lam;

use std::path::{Path, PathBuf};

use lamgraph_checker::Options;
use lamgraph_checker::editor::{Analysis, Document, Unsaved};

/// A document that is edited, among the texts of the others that are open.
struct Buffer {
    document: Document,
    unsaved: Unsaved,
    options: Options,
}

impl Buffer {
    /// `path` is under `checker/tests`, and need not exist.
    fn at(path: &str) -> Self {
        Self {
            document: Document::new(&in_tests(path)).unwrap(),
            unsaved: Unsaved::default(),
            options: Options::default(),
        }
    }

    fn check(&mut self, text: &str) -> Analysis {
        let (options, unsaved) = (&self.options, &self.unsaved);
        self.document
            .check(text.into(), options, unsaved, drop)
            .unwrap()
    }
}

fn in_tests(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests")
        .join(path)
}

/// `marked` without its `«` and `»`, and the bytes between them. A lone `«` is a cursor.
fn selection(marked: &str) -> (String, std::ops::Range<usize>) {
    let start = marked.find('«').unwrap();
    let text = marked.replace('«', "");
    let end = text.find('»').unwrap_or(start);
    (text.replace('»', ""), start..end)
}

fn messages(analysis: &Analysis) -> Vec<&str> {
    let first_lines = analysis
        .problems
        .iter()
        .map(|it| it.message.lines().next().unwrap());
    first_lines.collect()
}

/// The text after the action that is called `title`, if it is offered.
fn after_action(analysis: &Analysis, range: std::ops::Range<usize>, title: &str) -> Option<String> {
    let action = analysis
        .actions(range)
        .into_iter()
        .find(|it| it.title == title)?;
    let mut text = analysis.text.to_string();
    for (range, new) in action.edits.into_iter().rev() {
        text.replace_range(range, &new);
    }
    Some(text)
}
