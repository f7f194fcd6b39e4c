//! A request about one document; hover and code actions.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use lamgraph_checker::editor::{Analysis, Unsaved};
use lsp_server::ErrorCode;
use serde_json::{Value, json};

use super::capabilities::Client;
use super::checking::Checking;
use super::positions::{Drift, Lines};
use super::transport::{Answer, Refusal};

pub const ACTION_KIND: &str = "refactor.rewrite";

/// How long a request waits for the present text to be checked, if an earlier result would do.
pub const BRIEFLY: Duration = Duration::from_millis(60);
/// And if none would. The first result passes over heavy proofs, so it seldom takes as long.
pub const AT_LENGTH: Duration = Duration::from_secs(5);

/// A request, with the state of the editor when it came.
pub struct Query {
    pub params: Value,
    pub uri: String,
    pub path: PathBuf,
    pub text: Arc<str>,
    pub checking: Arc<Checking>,
    pub client: Arc<Client>,
    pub unsaved: Unsaved,
    /// The URI of each open document, by its real path.
    pub open: HashMap<PathBuf, String>,
}

impl Query {
    pub fn lines(&self) -> Lines<'_> {
        Lines::new(&self.text)
    }

    pub fn position(&self) -> Result<usize, Refusal> {
        self.lines().offset(&self.params["position"])
    }

    /// The best result that there is within `patience`, and how the text has changed since it.
    pub fn analysis(&self, patience: Duration) -> Option<(Arc<Analysis>, Drift)> {
        let patience = self.checking.latest().map_or(AT_LENGTH, |_| patience);
        let analysis = self.checking.result_for(&self.text, patience)?;
        let drift = Drift::new(&analysis.text, &self.text);
        Some((analysis, drift))
    }
}

pub fn hover(query: &Query) -> Answer {
    let at = query.position()?;
    let found = query.analysis(BRIEFLY).and_then(|(analysis, drift)| {
        let hover = analysis.hover(drift.to_checked(at)?)?;
        Some((drift.to_present(&hover.range)?, hover.text))
    });
    Ok(found.map_or(Value::Null, |(range, text)| {
        let contents = match query.client.shows_markdown {
            true => json!({"kind": "markdown", "value": fenced(&text)}),
            false => json!({"kind": "plaintext", "value": text}),
        };
        json!({"contents": contents, "range": query.lines().range(&range)})
    }))
}

/// `text` as a block of code, which nothing in it can end.
fn fenced(text: &str) -> String {
    let longest = text.split(|it| it != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(3.max(longest + 1));
    format!("{fence}\n{text}\n{fence}")
}

pub fn code_actions(query: &Query) -> Answer {
    let lines = query.lines();
    let selection = lines.offsets(&query.params["range"])?;
    let is_ours = |kind: &Value| matches!(kind.as_str(), Some("" | "refactor" | ACTION_KIND));
    if (query.params["context"]["only"].as_array()).is_some_and(|it| !it.iter().any(is_ours)) {
        return Ok(json!([]));
    }
    // An edit that was worked out for another text could damage this one.
    let current = query
        .analysis(AT_LENGTH)
        .filter(|it| it.0.text == query.text);
    let changed = || Refusal::new(ErrorCode::ContentModified, "this text has not been checked");
    let actions = current
        .ok_or_else(changed)?
        .0
        .actions(selection)
        .into_iter();
    let literals = actions.map(|action| {
        let edits = action.edits.iter();
        let edits =
            edits.map(|(range, text)| json!({"range": lines.range(range), "newText": text}));
        let changes = json!({&query.uri: Vec::from_iter(edits)});
        json!({"title": action.title, "kind": ACTION_KIND, "edit": {"changes": changes}})
    });
    Ok(literals.collect())
}
