//! The user's choices about how text is read.

use std::io::Read;
use std::path::Path;

use lamgraph_reducer::lam::{Program, Syntax};
use lamgraph_reducer::numeral::Encoding;

use super::LoadError;
use crate::Checker;

/// How files and typed terms are read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reading {
    /// With none chosen, literals are a checked file's own `0` and `S`, or else Church's.
    pub numerals: Option<Encoding>,
    /// Whether each letter is a variable, as in textbooks.
    pub reads_letters: bool,
    /// Whether the built-in definitions are in scope with no `import prelude`.
    pub has_prelude: bool,
    /// Whether a name that is not defined passes with no warning.
    pub allows_free: bool,
    /// The syntax of a file, whatever its extension says.
    pub file_syntax: Option<Syntax>,
    /// The syntax of typed terms.
    pub term_syntax: Syntax,
}

impl Reading {
    /// Takes the one syntax that the user named. It is that of the `file`, unless there are typed
    /// terms and the file's name says what it holds.
    pub fn choose_syntax(&mut self, syntax: Syntax, file: Option<&Path>, has_typed_terms: bool) {
        let is_plain =
            |path| Checker::knows(path) || Syntax::of_path(path).is_some_and(|it| it != syntax);
        match file {
            Some(path) if !(has_typed_terms && is_plain(path)) => self.file_syntax = Some(syntax),
            _ => self.term_syntax = syntax,
        }
    }

    /// The text of the file at `path`, whose bytes come from `input`.
    pub fn read(self, path: &Path, input: impl Read) -> Result<String, LoadError> {
        let text = self.syntax_of(path).read(input);
        text.map_err(|error| LoadError::unreadable(path, &error))
    }

    pub(super) fn syntax_of(self, path: &Path) -> Syntax {
        let chosen = self.file_syntax.filter(|_| !Checker::knows(path));
        chosen.or(Syntax::of_path(path)).unwrap_or_default()
    }

    pub(super) fn program(self) -> Program {
        let program = Program::new().with_letters(self.reads_letters);
        let program = program.with_free_names(self.allows_free);
        self.numerals
            .into_iter()
            .fold(program, Program::with_numerals)
    }
}
