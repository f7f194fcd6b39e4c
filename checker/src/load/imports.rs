//! Finds and reads what a `.lam` text imports. Each file is read once, and sees only its own imports.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use lamgraph_reducer::lam::{Import, Parsed, Program, prelude};
use lamgraph_reducer::text;
use rustc_hash::FxHashMap;

use super::{LoadError, Message, Text, Workspace};
use crate::Checker;
use crate::core::real_path;

/// What an import names.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Key {
    /// By its real path.
    File(PathBuf),
    Prelude,
    /// No file: an import that has failed, or typed text.
    Missing,
}

/// A text that waits for its imports.
struct Importer {
    origin: Arc<Text>,
    key: Key,
    imports: Vec<Import>,
    /// What the first of those have been found to name.
    found: Vec<Key>,
}

impl Importer {
    fn new(origin: Arc<Text>, program: &Program) -> Self {
        Self {
            key: (origin.path()).map_or(Key::Missing, |it| Key::File(real_path(it))),
            imports: program.imports(origin.text()),
            found: Vec::new(),
            origin,
        }
    }

    fn modules<'a>(&'a self, read: &'a FxHashMap<Key, Program>) -> Vec<(&'a str, &'a Program)> {
        let named = self.imports.iter().zip(&self.found);
        named
            .map(|(import, key)| (&*import.name, &read[key]))
            .collect()
    }
}

impl Workspace {
    /// Parses `root` into the workspace's own program. The importers wait on a heap stack, so a
    /// chain of them may be of any length.
    pub(super) fn parse_with_imports(&mut self, root: &Arc<Text>) -> Result<Parsed, LoadError> {
        let mut read: FxHashMap<Key, Program> = FxHashMap::default();
        let mut current = Importer::new(root.clone(), &self.program);
        let mut waiting: Vec<Importer> = Vec::new();
        loop {
            let by_way_of = waiting
                .first()
                .map(|root| root.imports[root.found.len() - 1].span);
            if let Some(import) = current.imports.get(current.found.len()).cloned() {
                match self.follow(&waiting, &current, &import, &mut read) {
                    Ok((key, unread)) => {
                        current.found.push(key);
                        if let Some(origin) = unread {
                            let next = Importer::new(origin, &self.program.emptied());
                            waiting.push(std::mem::replace(&mut current, next));
                        }
                    }
                    Err(error) => {
                        let Some(survey) = &mut self.survey else {
                            return Err(error);
                        };
                        survey.add_error(error, by_way_of);
                        read.entry(Key::Missing).or_default();
                        current.found.push(Key::Missing);
                    }
                }
                continue;
            }
            let mut module = (!waiting.is_empty()).then(|| self.new_module());
            let program = module.as_mut().unwrap_or(&mut self.program);
            let (origin, modules) = (&current.origin, current.modules(&read));
            let (graph, text) = (&mut self.graph, origin.text());
            let mut parsed = match &mut self.survey {
                Some(survey) => {
                    survey.add(origin, program.outline(graph, text, &modules), by_way_of)
                }
                None => (program.parse_importing(graph, text, &modules))
                    .map_err(|error| LoadError::of_syntax(origin, error))?,
            };
            if !parsed.definitions.is_empty() {
                (self.written).push((origin.clone(), parsed.definitions.clone()));
            }
            let warnings = parsed.warnings.drain(..);
            (self.warnings).extend(warnings.map(|it| Message::of_warning(origin, it)));
            let (Some(module), Some(importer)) = (module, waiting.pop()) else {
                return Ok(parsed);
            };
            read.insert(current.key, module);
            current = importer;
        }
    }

    fn new_module(&self) -> Program {
        let mut module = self.program.emptied();
        self.prelude.iter().for_each(|it| module.fall_back_on(it));
        module
    }

    fn built_in_module(&mut self) -> Program {
        (self.prelude.clone()).unwrap_or_else(|| self.program.prelude(&mut self.graph))
    }

    /// The file that `import` names, or `None` for the built-in prelude, which a file hides.
    fn locate(&self, importer: &Importer, import: &Import) -> Result<Option<PathBuf>, LoadError> {
        let folder_of = |text: &Text| text.path()?.parent().map(Path::to_owned);
        let mut folders = match folder_of(&importer.origin) {
            Some(own) => vec![own],
            None => Vec::from_iter(self.file.as_deref().and_then(folder_of)),
        };
        folders.extend(importer.origin.path().is_none().then(PathBuf::new));
        folders.extend_from_slice(&self.options.include);
        folders.dedup();

        let names = file_names(&import.name);
        let paths = (folders.iter()).flat_map(|folder| names.iter().map(|name| folder.join(name)));
        let paths: Vec<_> = paths.collect();
        let found = paths
            .iter()
            .find(|path| path.is_file() || self.unsaved_text(path).is_some())
            .cloned();
        if import.name == prelude::NAME {
            return Ok(found.filter(|path| Key::File(real_path(path)) != importer.key));
        }
        let error = |text: String| Message::new(text).at(&importer.origin, import.span);
        match found {
            Some(path) if Checker::knows(&path) => {
                let help = "give the proof as the file to load, and the term with -e";
                Err(error("a proof cannot be imported".to_owned())
                    .with_help(help)
                    .into())
            }
            Some(path) => Ok(Some(path)),
            None => {
                let mut missing = error(format!("cannot find {}", names[0]));
                let tried = paths
                    .iter()
                    .map(|it| format!("looked for {}", it.display()));
                missing.notes.extend(tried);
                Err(LoadError::from(missing.with_help(
                    match import.name.eq_ignore_ascii_case(prelude::NAME) {
                        true => "the built-in definitions are `import prelude`",
                        false => "-I DIR adds a folder to look in",
                    },
                )))
            }
        }
    }

    /// What `import` names, and its text unless that has been `read`.
    fn follow(
        &mut self,
        waiting: &[Importer],
        importer: &Importer,
        import: &Import,
        read: &mut FxHashMap<Key, Program>,
    ) -> Result<(Key, Option<Arc<Text>>), LoadError> {
        let Some(path) = self.locate(importer, import)? else {
            read.entry(Key::Prelude)
                .or_insert_with(|| self.built_in_module());
            return Ok((Key::Prelude, None));
        };
        let key = Key::File(real_path(&path));
        if read.contains_key(&key) {
            return Ok((key, None));
        }
        let error = |text| LoadError::from(Message::new(text).at(&importer.origin, import.span));
        let round = waiting
            .iter()
            .chain([importer])
            .skip_while(|it| it.key != key);
        let names: Vec<_> = round.map(|it| it.origin.name()).collect();
        if let Some(first) = names.first() {
            let round = names.join(" → ");
            return Err(error(format!(
                "the imports form a cycle: {round} → {first}"
            )));
        }
        let text = match self.unsaved_text(&path) {
            Some(text) => text.clone(),
            None => (std::fs::File::open(&path).and_then(text::read))
                .map_err(|why| error(format!("cannot read {}: {why}", path.display())))?
                .into(),
        };
        let origin = Text::of_file(&path, text);
        self.files_read.push(path);
        Ok((key, Some(origin)))
    }

    fn unsaved_text(&self, path: &Path) -> Option<&Arc<str>> {
        self.survey.as_ref()?.unsaved.get(path)
    }
}

/// The files that `name` may stand for. `a.b` may be `a/b.lam`, or a file with its own extension.
fn file_names(name: &str) -> Vec<String> {
    let path = Path::new(name);
    match path.extension() {
        None => vec![format!("{name}.lam")],
        Some(extension) if extension == "lam" || name.contains('/') => vec![name.to_owned()],
        Some(_) => vec![
            format!("{}.lam", name.replace('.', "/")),
            format!("{name}.lam"),
            name.to_owned(),
        ],
    }
}
