//! What the client and the server tell each other at the start.

use std::path::PathBuf;

use lamgraph_checker::Options;
use serde_json::{Value, json};

use super::transport::Refusal;
use super::{highlighting, profiling, queries, uri};

/// The editor, and how it wants files checked.
pub struct Client {
    pub options: Options,
    /// The folders of its workspace.
    pub folders: Vec<PathBuf>,
    pub shows_markdown: bool,
    pub nests_symbols: bool,
    pub shows_related_places: bool,
}

impl Client {
    pub fn new(params: &Value, options: &Options) -> Result<Self, Refusal> {
        if !params.is_object() {
            return Err(Refusal::invalid("expected an object"));
        }
        let listed = params["workspaceFolders"].as_array().into_iter().flatten();
        let uris = listed
            .map(|folder| &folder["uri"])
            .chain([&params["rootUri"]]);
        let mut folders: Vec<_> = uris.filter_map(|it| uri::to_path(it.as_str()?)).collect();
        folders.dedup();
        let mut options = options.clone();
        let base = folders.first().cloned().unwrap_or_default();
        let include = params["initializationOptions"]["include"]
            .as_array()
            .into_iter()
            .flatten();
        options
            .include
            .extend(include.filter_map(|it| Some(base.join(it.as_str()?))));
        let of_documents = &params["capabilities"]["textDocument"];
        let formats = of_documents["hover"]["contentFormat"].as_array();
        Ok(Self {
            options,
            folders,
            shows_markdown: formats
                .and_then(|it| it.first())
                .is_some_and(|it| it == "markdown"),
            nests_symbols: of_documents["documentSymbol"]["hierarchicalDocumentSymbolSupport"]
                == true,
            shows_related_places: of_documents["publishDiagnostics"]["relatedInformation"] == true,
        })
    }
}

pub fn of_server() -> Value {
    const INCREMENTAL: u8 = 2;
    let legend = json!({"tokenTypes": highlighting::legend(), "tokenModifiers": []});
    json!({
        "serverInfo": {"name": "lamgraph", "version": env!("CARGO_PKG_VERSION")},
        "capabilities": {
            "positionEncoding": "utf-16",
            "textDocumentSync": {"openClose": true, "change": INCREMENTAL, "save": true},
            "hoverProvider": true,
            "definitionProvider": true,
            "referencesProvider": true,
            "documentSymbolProvider": true,
            "completionProvider": {"triggerCharacters": ["\\"]},
            "codeActionProvider": {"codeActionKinds": [queries::ACTION_KIND]},
            "codeLensProvider": {"resolveProvider": false},
            "executeCommandProvider": {"commands": [profiling::COMMAND]},
            "semanticTokensProvider": {"legend": legend, "full": true},
        },
    })
}
