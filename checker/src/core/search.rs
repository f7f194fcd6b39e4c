//! Where imports are looked for.

use std::path::{Path, PathBuf};

use super::{FileId, Session, comment_length, files};

impl Session {
    /// Where the imports of the current file are looked for, in order.
    pub(crate) fn import_folders(&mut self) -> Vec<PathBuf> {
        let (importer, root) = self.modules.importer_and_root();
        self.folders_for(importer, &root)
    }

    /// The importer's folder, the root's, those of the options, and for Cedille those that the
    /// `.cedille/options` nearest to the root and to the importer name.
    pub(super) fn folders_for(&mut self, importer: FileId, root: &Path) -> Vec<PathBuf> {
        let (own, roots) = (self.folder_of(importer), root.to_owned());
        let mut folders = vec![own.clone(), roots.clone()];
        folders.extend(self.options.include.iter().cloned());
        if files::extension(self.sources.file(importer).path()) == "ced" {
            for folder in [roots, own] {
                let configured = self.modules.configured.entry(folder);
                folders
                    .extend_from_slice(configured.or_insert_with_key(|it| configured_folders(it)));
            }
        }
        folders
    }

    fn folder_of(&self, file: FileId) -> PathBuf {
        let path = self.sources.file(file).path();
        path.parent().unwrap_or(Path::new("")).to_owned()
    }
}

/// The `import-directories` of the nearest `.cedille/options`, which start from beside `.cedille`.
fn configured_folders(start: &Path) -> Vec<PathBuf> {
    let Ok(real) = start.join(".").canonicalize() else {
        return Vec::new();
    };
    let read = |folder: &Path| {
        let path = folder.join(".cedille").join("options");
        path.is_file().then(|| files::read(&path).ok())?
    };
    let Some((project, text)) = real
        .ancestors()
        .find_map(|folder| Some((folder, read(folder)?)))
    else {
        return Vec::new();
    };
    // Paths in messages stay as the user wrote them, where that names the same folder.
    let is_project = |written: &&Path| {
        written
            .join(".")
            .canonicalize()
            .is_ok_and(|it| it == project)
    };
    let project = start.ancestors().find(is_project).unwrap_or(project);
    let listed = import_directories(&text).into_iter();
    listed
        .map(|folder| project.join(folder).components().collect())
        .collect()
}

/// The strings of each `import-directories = "a" "b".` Other options are passed over.
fn import_directories(mut text: &str) -> Vec<&str> {
    let (mut found, mut is_listing) = (Vec::new(), false);
    while let Some(first) = text.chars().next() {
        text = if text.starts_with("--") {
            text.split_once('\n').map_or("", |(_, rest)| rest)
        } else if let Some(rest) = text.strip_prefix("{-") {
            comment_length(rest).map_or("", |length| &rest[length..])
        } else if let Some(rest) = text.strip_prefix("import-directories") {
            is_listing = true;
            rest
        } else if let Some((string, rest)) =
            text.strip_prefix('"').and_then(|it| it.split_once('"'))
        {
            found.extend(is_listing.then_some(string));
            rest
        } else {
            is_listing &= first != '.';
            &text[first.len_utf8()..]
        };
    }
    found
}
