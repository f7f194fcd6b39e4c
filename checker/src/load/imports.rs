//! Finds and reads what a `.lam` text imports. Each file is read once, and sees only its own imports.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use lamgraph_reducer::lam::{Import, Parsed, Program, prelude};
use lamgraph_reducer::text;
use rustc_hash::FxHashMap;

use super::{LoadError, Message, Text, Workspace};
use crate::Checker;

/// What an import names: a file by its real path, or the prelude.
type Key = Option<PathBuf>;

/// A text that waits for its imports.
struct Importer {
    origin: Arc<Text>,
    real_path: Option<PathBuf>,
    imports: Vec<Import>,
    /// What the first of those have been found to name.
    found: Vec<Key>,
}

impl Importer {
    fn new(origin: Arc<Text>, program: &Program) -> Self {
        Self {
            real_path: origin.path().map(real_path),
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
            if let Some(import) = current.imports.get(current.found.len()).cloned() {
                let path = self.locate(&current, &import)?;
                let key = path.as_deref().map(real_path);
                current.found.push(key.clone());
                match path {
                    _ if read.contains_key(&key) => {}
                    None => drop(read.insert(None, self.built_in_module())),
                    Some(path) => {
                        waiting.push(current);
                        let origin = self.open_import(&waiting, &import, &path, &key)?;
                        current = Importer::new(origin, &self.program.emptied());
                    }
                }
                continue;
            }
            let mut module = (!waiting.is_empty()).then(|| self.new_module());
            let program = module.as_mut().unwrap_or(&mut self.program);
            let (origin, modules) = (&current.origin, current.modules(&read));
            let parsed = program.parse_importing(&mut self.graph, origin.text(), &modules);
            let mut parsed = parsed.map_err(|error| LoadError::of_syntax(origin, error))?;
            let warnings = parsed.warnings.drain(..);
            (self.warnings).extend(warnings.map(|it| Message::of_warning(origin, it)));
            let (Some(module), Some(importer)) = (module, waiting.pop()) else {
                return Ok(parsed);
            };
            read.insert(current.real_path, module);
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
        let found = paths.iter().find(|path| path.is_file()).cloned();
        if import.name == prelude::NAME {
            return Ok(found.filter(|path| Some(real_path(path)) != importer.real_path));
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

    /// Reads the file that the last of `importers` asks for, unless it is one of them.
    fn open_import(
        &mut self,
        importers: &[Importer],
        import: &Import,
        path: &Path,
        key: &Key,
    ) -> Result<Arc<Text>, LoadError> {
        let importer = &importers[importers.len() - 1].origin;
        let error = |text: String| LoadError::from(Message::new(text).at(importer, import.span));
        if let Some(first) = importers.iter().position(|it| it.real_path == *key) {
            let round = importers[first..].iter().chain([&importers[first]]);
            let names: Vec<_> = round.map(|it| it.origin.name()).collect();
            return Err(error(format!(
                "the imports form a cycle: {}",
                names.join(" → ")
            )));
        }
        let text = std::fs::File::open(path).and_then(text::read);
        let text = text.map_err(|why| error(format!("cannot read {}: {why}", path.display())))?;
        self.files_read.push(path.to_owned());
        Ok(Text::of_file(path, text.into()))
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

fn real_path(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}
