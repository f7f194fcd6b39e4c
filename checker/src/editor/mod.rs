//! What an editor asks of a file that is being written: errors, types, names, costs and edits.
//!
//! Every place is a range of bytes. The protocol that an editor speaks is not here.
//!
//! ```
//! use lamgraph_checker::editor::{Document, Unsaved};
//! use lamgraph_checker::Options;
//!
//! let mut document = Document::new("id.ced".as_ref()).expect("the extension is known");
//! let text = "id : ∀ X: ★. X ➔ X = Λ X. λ x. x.";
//! let analysis = document.check(text.into(), &Options::default(), &Unsaved::default(), |_| {});
//! let analysis = analysis.expect("nothing cancels it");
//! assert!(analysis.problems.is_empty());
//! assert_eq!(analysis.hover(text.len() - 2).unwrap().text, "x : X\nexpected : X");
//! ```

mod actions;
mod answers;
mod checkpoints;
mod cost;
mod inspection;
mod lam;
mod references;
mod summary;

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

pub use crate::core::{Role, Unsaved};
pub use answers::{Action, Completion, Cost, Hover, Location, Name, Problem, Symbol};
pub use references::references;

use crate::Options;
use crate::core::extension;
use crate::{cdle::Cdle, system_s::SystemS, trellys::Trellys, tvec::Tvec};
use checkpoints::Checkpoints;

/// A file that is checked again after each edit, from where the edit can matter.
pub struct Document {
    path: PathBuf,
    language: Box<dyn Language>,
}

/// One kind of file, with what is kept from one check to the next.
trait Language: Send {
    /// As [`Document::check`]. The file may differ from the last one, whose imports are kept.
    fn check(&mut self, job: &Job<'_>, early: &mut dyn FnMut(Analysis)) -> Option<Analysis>;

    fn tokens(&self, text: &str) -> Vec<(Range<usize>, Role)>;
}

struct Job<'a> {
    path: &'a Path,
    text: Arc<str>,
    options: &'a Options,
    unsaved: &'a Unsaved,
}

/// The questions whose answers are worked out when they are asked.
trait Queries: Send {
    fn hover(&mut self, at: usize) -> Option<Hover>;

    fn completions(&mut self, at: usize, prefix: &str) -> Vec<Completion>;

    fn actions(&mut self, selection: Range<usize>) -> Vec<Action>;
}

fn language_of(path: &Path) -> Option<Box<dyn Language>> {
    Some(match extension(path) {
        "ced" => Box::new(Checkpoints::<Cdle>::default()),
        "self" => Box::new(Checkpoints::<SystemS>::default()),
        "tvec" => Box::new(Checkpoints::<Tvec>::default()),
        "trellys" => Box::new(Checkpoints::<Trellys>::default()),
        _ if path.extension()?.eq_ignore_ascii_case("lam") => Box::new(lam::Lam),
        _ => return None,
    })
}

impl Document {
    /// `None` unless the extension of `path` names a language.
    pub fn new(path: &Path) -> Option<Self> {
        Some(Self {
            path: path.to_owned(),
            language: language_of(path)?,
        })
    }

    /// Checks `text` as the file's. Gives `None` if the monitor of `options` cancels that.
    ///
    /// Before a heavy proof is checked, `early` gets the result of a check that passes over it.
    /// The time limit is for each definition.
    pub fn check(
        &mut self,
        text: Arc<str>,
        options: &Options,
        unsaved: &Unsaved,
        mut early: impl FnMut(Analysis),
    ) -> Option<Analysis> {
        let job = Job {
            path: &self.path,
            text,
            options,
            unsaved,
        };
        self.language.check(&job, &mut early)
    }
}

/// The tokens and comments of `text`, in order, if it were the file at `path`. This needs no check,
/// and so takes every name for a [`Role::Variable`]: [`Analysis::names`] knows better.
pub fn tokens(path: &Path, text: &str) -> Vec<(Range<usize>, Role)> {
    language_of(path).map_or_else(Vec::new, |language| language.tokens(text))
}

/// The result of one check. It can be asked from any thread while the next check runs.
#[non_exhaustive]
pub struct Analysis {
    /// The text that was checked.
    pub text: Arc<str>,
    /// Its errors and warnings. An import that has errors is one, at the import.
    pub problems: Vec<Problem>,
    /// Its top-level declarations.
    pub symbols: Vec<Symbol>,
    /// Each name in it that is bound or declared somewhere, in order.
    pub names: Vec<Name>,
    /// The definitions whose conversions are heavy.
    pub costs: Vec<Cost>,
    /// The real paths of the files that it imports, directly or not.
    pub imports: Vec<PathBuf>,
    /// How many top-level items this check went through, and did not take from the last one.
    pub items_checked: usize,
    queries: Mutex<Box<dyn Queries>>,
}

impl Analysis {
    /// The name that holds the byte `at`, or ends there.
    pub fn name_at(&self, at: usize) -> Option<&Name> {
        let after = self.names.partition_point(|name| name.range.start <= at);
        self.names[..after].last().filter(|it| at <= it.range.end)
    }

    /// What is known of the smallest term that holds the byte `at`.
    pub fn hover(&self, at: usize) -> Option<Hover> {
        self.queries().hover(at)
    }

    /// The names in scope at the byte `at`. Those that start with `prefix` come with their types.
    pub fn completions(&self, at: usize, prefix: &str) -> Vec<Completion> {
        self.queries().completions(at, prefix)
    }

    /// The edits that are offered for `selection`, which may be empty.
    pub fn actions(&self, selection: Range<usize>) -> Vec<Action> {
        self.queries().actions(selection)
    }

    fn queries(&self) -> MutexGuard<'_, Box<dyn Queries>> {
        self.queries.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
