//! Definitions, references and the symbols of a document.

use std::collections::BTreeSet;
use std::ffi::OsStr;
use std::ops::Range;
use std::path::{Path, PathBuf};

use lamgraph_checker::editor::{self, Analysis, Location, Role};
use serde_json::{Value, json};

use super::positions::{Drift, Lines};
use super::queries::{AT_LENGTH, BRIEFLY, Query};
use super::transport::Answer;
use super::uri;

/// The most entries of folders that a search for references looks at.
const MAX_ENTRIES: usize = 100_000;

pub fn definition(query: &Query) -> Answer {
    let at = query.position()?;
    let found = query.analysis(BRIEFLY).and_then(|(analysis, drift)| {
        let target = &analysis.name_at(drift.to_checked(at)?)?.target;
        match *target.path == uri::real(&query.path) {
            true => own_location(query, &query.lines(), &drift, &target.range),
            false => Some(location(query, target)),
        }
    });
    Ok(found.unwrap_or_default())
}

pub fn references(query: &Query) -> Answer {
    let at = query.position()?;
    let Some((analysis, drift)) = query.analysis(AT_LENGTH) else {
        return Ok(Value::Null);
    };
    let Some(name) = drift.to_checked(at).and_then(|at| analysis.name_at(at)) else {
        return Ok(Value::Null);
    };
    let (target, own, lines) = (&name.target, uri::real(&query.path), query.lines());
    let is_target =
        |path: &Path, range: &Range<usize>| *path == *target.path && *range == target.range;
    let lists_target = query.params["context"]["includeDeclaration"] == true;
    let here = (analysis.names.iter())
        .filter(|it| is_target(&it.target.path, &it.target.range))
        .filter(|it| lists_target || !is_target(&own, &it.range));
    let mut found: Vec<_> =
        (here.filter_map(|it| own_location(query, &lines, &drift, &it.range))).collect();
    if !matches!(name.role, Role::Variable | Role::TypeVariable) {
        let (paths, options) = (other_files(query, &analysis, &own), &query.client.options);
        let elsewhere = editor::references(target, &paths, options, &query.unsaved);
        let listed = elsewhere
            .iter()
            .filter(|it| lists_target || !is_target(&it.path, &it.range));
        found.extend(listed.map(|it| location(query, it)));
    }
    Ok(found.into())
}

/// The files in the document's language that it imports, that are open or that are in the workspace.
/// With no workspace, its own folder stands for one.
fn other_files(query: &Query, analysis: &Analysis, own: &Path) -> Vec<PathBuf> {
    let mut files = BTreeSet::from_iter(analysis.imports.iter().chain(query.open.keys()).cloned());
    let mut folders = query.client.folders.clone();
    if !folders
        .iter()
        .any(|folder| own.starts_with(uri::real(folder)))
    {
        folders.extend(own.parent().map(Path::to_owned));
    }
    let mut allowance = 0..MAX_ENTRIES;
    while let Some(folder) = folders.pop() {
        for (entry, _) in folder
            .read_dir()
            .into_iter()
            .flatten()
            .flatten()
            .zip(&mut allowance)
        {
            match entry.file_type() {
                _ if entry.file_name().as_encoded_bytes().starts_with(b".") => {}
                Ok(kind) if kind.is_dir() => folders.push(entry.path()),
                _ if entry.path().extension() == own.extension() && entry.path().is_file() => {
                    files.insert(uri::real(&entry.path()));
                }
                _ => {}
            }
        }
    }
    let language = |path: &Path| path.extension().map(OsStr::to_ascii_lowercase);
    files
        .into_iter()
        .filter(|it| it != own && language(it) == language(own))
        .collect()
}

fn own_location(
    query: &Query,
    lines: &Lines<'_>,
    drift: &Drift,
    range: &Range<usize>,
) -> Option<Value> {
    Some(json!({"uri": query.uri, "range": lines.range(&drift.to_present(range)?)}))
}

fn location(query: &Query, place: &Location) -> Value {
    let uri = query.open.get(&*place.path).cloned();
    let uri = uri.unwrap_or_else(|| uri::of_path(&place.path));
    json!({"uri": uri, "range": Lines::new(&place.text).range(&place.range)})
}

pub fn symbols(query: &Query) -> Answer {
    let Some((analysis, drift)) = query.analysis(AT_LENGTH) else {
        return Ok(json!([]));
    };
    let (lines, nests) = (query.lines(), query.client.nests_symbols);
    let describe = |name: &Range<usize>, extent: &Range<usize>, role| {
        let [selection, range] =
            [name, extent].map(|it| drift.to_present(it).map(|it| lines.range(&it)));
        let (name, kind) = (&analysis.text[name.clone()], symbol_kind(role));
        Some(match nests {
            true => {
                json!({"name": name, "kind": kind, "range": range?, "selectionRange": selection?})
            }
            false => {
                json!({"name": name, "kind": kind, "location": {"uri": query.uri, "range": range?}})
            }
        })
    };
    let mut listed = Vec::new();
    for symbol in &analysis.symbols {
        let Some(mut whole) = describe(&symbol.name, &symbol.extent, symbol.role) else {
            continue;
        };
        let members =
            (symbol.members.iter()).filter_map(|(name, role)| describe(name, name, *role));
        if nests {
            whole["children"] = members.collect();
            listed.push(whole);
        } else {
            listed.extend(std::iter::once(whole).chain(members));
        }
    }
    Ok(listed.into())
}

/// The protocol's `SymbolKind`.
fn symbol_kind(role: Role) -> u8 {
    match role {
        Role::Type => 5,
        Role::Constructor => 9,
        _ => 12,
    }
}
