//! Damaged copies of the files in `frozen/`. Those are version 1 for good, and are never edited.

use lamgraph_traces::{Cause, Document};

/// `text`, with the first `old` of each pair replaced by its `new`.
#[track_caller]
pub fn edited(text: &str, edits: &[(&str, &str)]) -> String {
    edits.iter().fold(text.to_owned(), |text, (old, new)| {
        assert!(text.contains(old), "{old}");
        text.replacen(old, new, 1)
    })
}

#[track_caller]
pub fn assert_refused(text: &str, cause: &str) {
    let message = Document::read(text.as_bytes()).unwrap_err().to_string();
    assert!(message.contains(cause), "{message:?} lacks {cause:?}");
}

/// Each row is an edit, and words that the refusal must hold.
#[track_caller]
pub fn assert_edits_refused(text: &str, rows: &[(&str, &str, &str)]) {
    for &(old, new, cause) in rows {
        assert_refused(&edited(text, &[(old, new)]), cause);
    }
}

#[track_caller]
pub fn assert_cut_short_anywhere(text: &str) {
    for length in 1..text.trim_end().len() {
        let error = Document::read(&text.as_bytes()[..length]).unwrap_err();
        let is_cut_short = matches!(error.cause(), Cause::CutShort);
        assert!(is_cut_short, "{length}: {error}");
    }
}
