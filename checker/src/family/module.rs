//! The top-level names of a file, and the loop that checks its items.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::path::Path;
use std::sync::Arc;

use lamgraph_reducer::{Graph, Term};
use rustc_hash::FxHashSet;

use super::parser::parse;
use super::{Declaration, Dialect, Item, Name};
use crate::core::{Calculus, Checked, Diagnostic, FileId, Finished, Names, Role, Session, Span};

/// What a top-level name stands for.
pub(crate) trait Meaning: Send + Sync + 'static {
    /// What it is to `eval`, `conv` and `trace`, if it is a term.
    fn erasure(&self) -> Option<Term>;

    fn role(&self) -> Role;
}

/// One calculus of the family.
pub(crate) trait Language: Default + Send {
    type Global: Meaning;

    const DIALECT: Dialect;

    fn is_built_in(name: &str) -> bool;

    /// The built-in constructors, for `eval`, `conv` and `trace`.
    fn built_ins(&mut self, _: &mut Session) -> Vec<(String, Term)> {
        Vec::new()
    }

    /// Tells the kernel that `importer` sees the names of `imported` from here on.
    fn include(&mut self, _importer: FileId, _imported: FileId) {}

    /// Tells the kernel that `file` declares no more.
    fn seal(&mut self, _file: FileId) {}

    /// Checks `declaration` and gives each of its names a meaning.
    fn declare(
        &mut self,
        session: &mut Session,
        globals: &mut Globals<'_, Self::Global>,
        declaration: &Declaration,
    ) -> Checked<()>;
}

struct Entry<G> {
    span: Span,
    /// `None` if its declaration does not check.
    meaning: Option<G>,
}

/// Everything that a file declares or imports. A name has one meaning in a file and in all that
/// it imports, so two datatypes or constructors that meet are the same if their names are.
pub(crate) struct Module<G> {
    pub(super) file: FileId,
    entries: Names<Arc<str>, Arc<Entry<G>>>,
    built_ins: Vec<(String, Term)>,
    has_large_eliminations: bool,
    /// False if the file or an import could not be read to its end.
    is_whole: bool,
}

impl<G> Clone for Module<G> {
    fn clone(&self) -> Self {
        Self {
            entries: self.entries.clone(),
            built_ins: self.built_ins.clone(),
            ..*self
        }
    }
}

/// A module while one declaration is checked in it.
pub(crate) struct Globals<'module, G> {
    module: &'module mut Module<G>,
    /// Whether the error that ends the declaration follows from one that is reported anyway.
    has_met_failure: Cell<bool>,
    /// A hole that is read twice is one.
    holes: RefCell<BTreeMap<Span, Diagnostic>>,
}

impl<G> Globals<'_, G> {
    pub(crate) fn has_large_eliminations(&self) -> bool {
        self.module.has_large_eliminations
    }

    pub(crate) fn get(&self, name: &str) -> Option<&G> {
        self.module.entries.get(name)?.meaning.as_ref()
    }

    /// What `name` stands for; `None` if nothing declares it.
    pub(crate) fn look_up(&self, name: &str, span: Span) -> Checked<Option<&G>> {
        match self.module.entries.get(name).map(Arc::as_ref) {
            Some(Entry { meaning: None, .. }) => {
                self.has_met_failure.set(true);
                let message = format!("`{name}` does not check");
                Err(Diagnostic::ill_typed(span, message))
            }
            entry => Ok(entry.and_then(|entry| entry.meaning.as_ref())),
        }
    }

    /// Keeps the error for a hole, which does not stop the elaborator.
    pub(crate) fn add_hole(&self, error: Diagnostic) {
        self.holes.borrow_mut().insert(error.span, error);
    }

    /// A declaration with a hole goes no further than the elaborator.
    pub(crate) fn require_no_holes(&self) -> Checked<()> {
        let first = self.holes.borrow().values().next().cloned();
        first.map_or(Ok(()), |hole| {
            self.has_met_failure.set(true);
            Err(hole)
        })
    }

    /// Gives a meaning, or a new one, to a name of the declaration being checked.
    pub(crate) fn define(&mut self, name: &Name, meaning: G) {
        self.module.define(name, Some(meaning));
    }
}

impl<L: Language> Calculus for L {
    type Module = Module<L::Global>;

    fn check(&mut self, session: &mut Session, file: FileId) -> Self::Module {
        let mut module = Module::begin(self, session, file);
        for (_, item) in parse(file, session.sources.file(file).text(), L::DIALECT) {
            if module.take(self, session, &item).is_break() {
                break;
            }
        }
        module.entries.seal(file);
        self.seal(file);
        module
    }
}

impl<G: Meaning> Finished for Module<G> {
    fn definitions(&self, _: &mut Graph) -> Vec<(String, Term)> {
        let declared = self.entries.oldest_first().filter_map(|(name, entry)| {
            Some((name.to_string(), entry.meaning.as_ref()?.erasure()?))
        });
        declared.chain(self.built_ins.iter().cloned()).collect()
    }
}

impl<G> Module<G> {
    fn define(&mut self, name: &Name, meaning: Option<G>) {
        if !name.is_unused() {
            let span = name.span;
            let entry = Arc::new(Entry { span, meaning });
            self.entries.define(name.text.clone(), entry);
        }
    }

    pub(super) fn begin<L: Language<Global = G>>(
        language: &mut L,
        session: &mut Session,
        file: FileId,
    ) -> Self {
        let module = Self {
            file,
            entries: Names::default(),
            built_ins: language.built_ins(session),
            has_large_eliminations: false,
            is_whole: true,
        };
        if module.is_by_value::<L>() {
            session.run_by_value();
        }
        module
    }

    pub(super) fn is_by_value<L: Language>(&self) -> bool {
        self.has_large_eliminations || L::DIALECT == Dialect::Trellys
    }

    /// Where `name` is declared, and what it stands for if that checks.
    pub(super) fn origin_of(&self, name: &str) -> Option<(Span, Option<&G>)> {
        self.entries
            .get(name)
            .map(|it| (it.span, it.meaning.as_ref()))
    }

    /// [`Module::origin_of`] each name, the latest first.
    pub(super) fn names(&self) -> impl Iterator<Item = (&str, Span, Option<&G>)> {
        let entries = self.entries.latest_first();
        entries.map(|(name, it)| (&**name, it.span, it.meaning.as_ref()))
    }

    /// Checks `item` and reports its errors. A break ends the file: an import has failed, so that
    /// names are missing, or a limit on the whole check has run out.
    pub(super) fn take<L: Language<Global = G>>(
        &mut self,
        language: &mut L,
        session: &mut Session,
        item: &Item,
    ) -> ControlFlow<()> {
        let (error, is_last) = match item {
            Item::LargeEliminations => {
                self.has_large_eliminations = true;
                session.run_by_value();
                (None, false)
            }
            Item::Import(path) => match self.import(language, session, path) {
                Ok(is_whole) => (None, !is_whole),
                Err(error) => (Some(error), true),
            },
            Item::Declaration(declaration) => {
                (self.declare(language, session, declaration).err(), false)
            }
            Item::Unreadable(unreadable) => {
                for name in &unreadable.names {
                    if self.entries.get(&name.text).is_none() {
                        self.define(name, None);
                    }
                }
                (Some(unreadable.error.clone()), unreadable.is_import)
            }
        };
        let is_stopped = error.is_some() && session.check_limits(self.file.start()).is_err();
        error.into_iter().for_each(|error| session.report(error));
        self.is_whole = !is_last && !is_stopped;
        match self.is_whole {
            true => ControlFlow::Continue(()),
            false => ControlFlow::Break(()),
        }
    }

    /// Whether the file at `path` could be read to its end, and so is included.
    fn import<L: Language<Global = G>>(
        &mut self,
        language: &mut L,
        session: &mut Session,
        path: &Name,
    ) -> Checked<bool> {
        let imported = session.import(language, path.span, Path::new(&*path.text))?;
        if imported.is_whole {
            self.include(session, path, &imported)?;
            language.include(self.file, imported.file);
        }
        Ok(imported.is_whole)
    }

    fn include(&mut self, session: &Session, path: &Name, imported: &Self) -> Checked<()> {
        if imported.has_large_eliminations != self.has_large_eliminations {
            let message = match imported.has_large_eliminations {
                true => format!("{path} has large eliminations, and this file does not"),
                false => format!("this file has large eliminations, and {path} does not"),
            };
            let reason = "the two systems erase `λ⁻` differently, so their proofs do not mix";
            return Err(Diagnostic::ill_typed(path.span, message).note(reason));
        }
        let clashes = self.entries.include(&imported.entries, Arc::ptr_eq);
        let Some(name) = clashes.first() else {
            return Ok(());
        };
        let place = |module: &Self| session.sources.place(module.entries[name].span).to_string();
        let places = [("the first", place(self)), ("the second", place(imported))];
        let message = format!("{path} brings in a second `{name}`");
        Err(Diagnostic::ill_typed(path.span, message).table(&places))
    }

    fn declare<L: Language<Global = G>>(
        &mut self,
        language: &mut L,
        session: &mut Session,
        declaration: &Declaration,
    ) -> Checked<()> {
        let names = declaration.names();
        self.require_new::<L>(session, &names)?;
        session.begin_definition(&names[0].text, names[0].span);
        let mut globals = Globals {
            module: self,
            has_met_failure: Cell::new(false),
            holes: RefCell::default(),
        };
        let result = language.declare(session, &mut globals, declaration);
        let is_consequence = globals.has_met_failure.get();
        let holes = globals.holes.take().into_values();
        holes.for_each(|hole| session.report(hole));
        if result.is_err() {
            names.iter().for_each(|name| self.define(name, None));
        }
        // The error that this one follows from is in the report already.
        if is_consequence { Ok(()) } else { result }
    }

    fn require_new<L: Language>(&self, session: &Session, names: &[&Name]) -> Checked<()> {
        let mut seen = FxHashSet::default();
        for name in names {
            let refuse = |what| Diagnostic::ill_typed(name.span, format!("{name} {what}"));
            if L::is_built_in(&name.text) {
                return Err(refuse("is built in"));
            }
            if let Some(earlier) = self.entries.get(&name.text) {
                let first = format!("the first is at {}", session.sources.place(earlier.span));
                return Err(refuse("is defined twice").note(first));
            }
            if name.is_unused() && names.len() > 1 {
                return Err(refuse("can name only a definition that stands alone"));
            }
            if !seen.insert(&name.text) {
                return Err(refuse("is defined twice"));
            }
        }
        Ok(())
    }
}
