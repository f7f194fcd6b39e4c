//! The documents that are open, and which of them an edit makes stale.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use lamgraph_checker::editor::{Document, Unsaved};
use serde_json::Value;

use super::capabilities::Client;
use super::checking::{Checking, Job};
use super::positions::{Lines, normalised};
use super::queries::Query;
use super::transport::{Refusal, string};
use super::uri;

struct Open {
    /// The text as the editor has it, to which its edits refer.
    raw: String,
    text: Arc<str>,
    version: Option<i64>,
    path: PathBuf,
    checking: Arc<Checking>,
}

impl Drop for Open {
    fn drop(&mut self) {
        self.checking.stop();
    }
}

pub struct Documents {
    client: Arc<Client>,
    by_uri: HashMap<String, Open>,
}

impl Documents {
    pub fn new(client: Arc<Client>) -> Self {
        let by_uri = HashMap::new();
        Self { client, by_uri }
    }

    pub fn open(&mut self, params: &Value) -> Result<(), Refusal> {
        let (uri, raw) = (
            string(params, "/textDocument/uri")?,
            string(params, "/textDocument/text")?,
        );
        let own = uri::to_path(uri).unwrap_or_else(|| uri.replace([':', '/'], "-").into());
        // A buffer that has no file yet is in the language that the editor says.
        let language = params["textDocument"]["languageId"]
            .as_str()
            .unwrap_or_default();
        let named = own.with_added_extension(extension_of(language));
        let (document, path) = ([own, named].into_iter())
            .find_map(|path| Some((Document::new(&path)?, path)))
            .ok_or_else(|| Refusal::invalid(format!("{uri} is in no language of lamgraph's")))?;
        self.by_uri.remove(uri);
        let checking = Checking::start(uri, &path, document, self.client.clone());
        let open = Open {
            raw: raw.to_owned(),
            text: normalised(raw).into(),
            version: params["textDocument"]["version"].as_i64(),
            path: path.clone(),
            checking: checking.map_err(Refusal::failed)?,
        };
        self.by_uri.insert(uri.to_owned(), open);
        self.check_after_change_of(&path, true);
        Ok(())
    }

    /// If one of the changes is malformed, none is made.
    pub fn change(&mut self, params: &Value) -> Result<(), Refusal> {
        let uri = string(params, "/textDocument/uri")?;
        let open = (self.by_uri.get_mut(uri))
            .ok_or_else(|| Refusal::invalid(format!("{uri} is not open")))?;
        let changes = params["contentChanges"].as_array();
        let mut raw = open.raw.clone();
        for change in changes.ok_or_else(|| Refusal::invalid("expected `contentChanges`"))? {
            let range = match &change["range"] {
                Value::Null => 0..raw.len(),
                range => Lines::new(&raw).offsets(range)?,
            };
            raw.replace_range(range, string(change, "/text")?);
        }
        (open.text, open.raw) = (normalised(&raw).into(), raw);
        open.version = params["textDocument"]["version"].as_i64();
        let path = open.path.clone();
        self.check_after_change_of(&path, false);
        Ok(())
    }

    pub fn close(&mut self, params: &Value) -> Result<(), Refusal> {
        if let Some(open) = self.by_uri.remove(string(params, "/textDocument/uri")?) {
            open.checking.stop();
            open.checking.withdraw_problems();
            self.check_after_change_of(&open.path, false);
        }
        Ok(())
    }

    /// For when files may have changed on the disk. A check that finds no change costs little.
    pub fn check_all(&self) {
        let unsaved = self.unsaved();
        self.by_uri
            .values()
            .for_each(|open| open.check(&unsaved, false));
    }

    /// A file that `is_new` may be one that an import has missed.
    fn check_after_change_of(&self, path: &Path, is_new: bool) {
        let (unsaved, real) = (self.unsaved(), uri::real(path));
        for open in self.by_uri.values() {
            let latest = open.checking.latest();
            let imports_it = latest.as_ref().is_some_and(|it| it.imports.contains(&real));
            // What a running check imports is not known yet.
            let may_matter = !open.checking.is_idle()
                || is_new && latest.is_some_and(|it| !it.problems.is_empty());
            if open.path == path || imports_it || may_matter {
                open.check(&unsaved, open.path == path || imports_it && !is_new);
            }
        }
    }

    fn unsaved(&self) -> Unsaved {
        let mut unsaved = Unsaved::default();
        for open in self.by_uri.values() {
            unsaved.insert(&open.path, open.text.clone());
        }
        unsaved
    }

    /// A question about the document as it is now, which later edits do not disturb.
    pub fn query(&self, uri: &str, params: Value) -> Option<Query> {
        let open = self.by_uri.get(uri)?;
        let all = self.by_uri.iter();
        Some(Query {
            params,
            uri: uri.to_owned(),
            path: open.path.clone(),
            text: open.text.clone(),
            checking: open.checking.clone(),
            client: self.client.clone(),
            unsaved: self.unsaved(),
            open: all
                .map(|(uri, it)| (uri::real(&it.path), uri.clone()))
                .collect(),
        })
    }
}

impl Open {
    fn check(&self, unsaved: &Unsaved, cancels: bool) {
        let job = Job {
            text: self.text.clone(),
            version: self.version,
            unsaved: unsaved.clone(),
        };
        self.checking.submit(job, cancels);
    }
}

fn extension_of(language: &str) -> &str {
    match language {
        "cedille" => "ced",
        "system-s" => "self",
        other if other.contains(std::path::is_separator) => "",
        other => other,
    }
}
