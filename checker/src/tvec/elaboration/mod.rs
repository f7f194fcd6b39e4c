//! Reads source into annotated terms, and says what is wrong where they have no type. It writes
//! abbreviations out, so the kernel never sees one. Nothing here is trusted.

mod erasure;
mod explanation;
mod primitives;
mod types;
mod typing;
mod words;

pub(super) use words::Word;

use lamgraph_reducer::Term;

use super::Global;
use super::kernel::{Annotated, Kernel, Typed, Vocabulary};
use crate::core::{Checked, Diagnostic, Recursive, Session, atom};
use crate::family::{Abbreviation, Context, Definition, Formers, Globals};

/// An annotated term, with the erasure and the type that the kernel should find.
struct Derived {
    erased: Term,
    ty: Term,
    term: Box<Annotated>,
}

impl Derived {
    fn new(erased: Term, ty: Term, term: Annotated) -> Self {
        let term = Box::new(term);
        Self { erased, ty, term }
    }
}

pub(super) struct Elaborator<'a> {
    pub(super) kernel: Kernel<'a>,
    globals: &'a Globals<'a, Global>,
    formers: Formers,
    words: Vocabulary,
    /// What a type variable has in the place of a type.
    type_sort: Term,
}

impl Recursive for Elaborator<'_> {
    type Error = Diagnostic;

    fn session(&mut self) -> &mut Session {
        self.kernel.session
    }
}

impl<'a> Elaborator<'a> {
    pub(super) fn new(kernel: Kernel<'a>, globals: &'a Globals<'a, Global>) -> Self {
        Self {
            formers: kernel.words().formers,
            words: kernel.words(),
            type_sort: atom(&mut kernel.session.graph, "type"),
            kernel,
            globals,
        }
    }

    pub(super) fn definition(&mut self, definition: &Definition) -> Checked<Annotated> {
        let ty = definition.classifier.as_ref();
        Ok(*self.stated(&Context::default(), &definition.body, ty)?.term)
    }

    pub(super) fn abbreviation(&mut self, abbreviation: &Abbreviation) -> Checked<Global> {
        let names = abbreviation.parameters.iter().map(|name| (name, None));
        let body = self.type_under(&Context::default(), names, &abbreviation.body)?;
        let parameters = abbreviation.parameters.len();
        Ok(Global::Abbreviation { parameters, body })
    }
}
