//! The cost of a definition in the margin, and the command that opens its profile.

use std::env::consts::EXE_SUFFIX;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use lamgraph_checker::profile::Profiler;
use lamgraph_reducer::print::with_commas;
use serde_json::{Value, json};

use super::positions::Drift;
use super::queries::{AT_LENGTH, Query};
use super::transport::{self, Answer, Refusal};

/// Its arguments are a document's URI and the name of a definition.
pub const COMMAND: &str = "lamgraph.openProfile";

/// The most definitions of a chain that a lens shows.
const MAX_CHAIN: usize = 6;

pub fn lenses(query: &Query) -> Answer {
    let Some(analysis) = query.checking.final_result() else {
        return Ok(json!([]));
    };
    let (drift, lines) = (Drift::new(&analysis.text, &query.text), query.lines());
    let lenses = analysis.costs.iter().filter_map(|cost| {
        let mut chain: Vec<_> = cost.chain.iter().map(String::as_str).collect();
        if chain.len() > MAX_CHAIN {
            chain.splice(2..chain.len() + 3 - MAX_CHAIN, ["…"]);
        }
        let separator = if chain.is_empty() { "" } else { ": " };
        let title = format!(
            "{} steps{separator}{}",
            with_commas(cost.steps),
            chain.join(" → ")
        );
        let arguments = [&query.uri, &analysis.text[cost.name.clone()]];
        let command = json!({"title": title, "command": COMMAND, "arguments": arguments});
        Some(json!({"range": lines.range(&drift.to_present(&cost.name)?), "command": command}))
    });
    Ok(lenses.collect())
}

pub fn document_of(params: &Value) -> Result<&str, Refusal> {
    match transport::string(params, "/command")? {
        COMMAND => transport::string(params, "/arguments/0"),
        other => Err(Refusal::invalid(format!("there is no command `{other}`"))),
    }
}

/// Profiles the text, saved or not, up to the end of the definition. Gives the profile's path.
pub fn open_profile(query: &Query) -> Answer {
    let name = query.params["arguments"][1].as_str().unwrap_or_default();
    let end = query.analysis(AT_LENGTH).and_then(|(analysis, drift)| {
        let mut symbols = analysis.symbols.iter();
        let symbol = symbols.rfind(|it| analysis.text[it.name.clone()] == *name)?;
        Some(drift.to_present(&symbol.extent)?.end)
    });
    let mut profiler = Profiler::with_calls(query.client.options.clone());
    profiler.read_unsaved(query.unsaved.clone());
    profiler.check_text(&query.path, &query.text[..end.unwrap_or(query.text.len())]);

    let folder = tempfile::Builder::new().prefix("lamgraph-").tempdir();
    let folder = folder.map_err(Refusal::failed)?;
    let stem = query.path.file_stem().unwrap_or("profile".as_ref());
    let path = folder.path().join(stem).with_added_extension("ron");
    profiler.finish().save(&path).map_err(Refusal::failed)?;
    let mut viewer = Command::new(viewer_path());
    viewer.arg(&path).stdin(Stdio::null()).stdout(Stdio::null());
    viewer.args(end.map(|_| format!("--definition={name}")));
    match viewer.spawn() {
        Ok(mut running) => drop(std::thread::spawn(move || (running.wait(), drop(folder)))),
        Err(error) => {
            let _ = folder.keep();
            let message = format!(
                "cannot start lamgraph-viewer ({error}); the profile is in {}",
                path.display()
            );
            return Err(Refusal::failed(message));
        }
    }
    Ok(json!(path.to_string_lossy()))
}

/// The viewer beside this program, or else the one on the `PATH`.
fn viewer_path() -> PathBuf {
    let name = format!("lamgraph-viewer{EXE_SUFFIX}");
    let beside = std::env::current_exe().map(|own| own.with_file_name(&name));
    beside.ok().filter(|it| it.is_file()).unwrap_or(name.into())
}
