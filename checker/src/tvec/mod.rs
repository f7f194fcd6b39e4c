//! Annotated T^vec (Sjöberg and Stump, Figure 5), and its extension with large eliminations
//! (Figure 6). Types hold erased terms, and are compared up to α and the unfolding of definitions.

mod erasure;
mod primitives;
mod types;
mod typing;
mod vocabulary;

use lamgraph_reducer::Term;

use crate::core::{Checked, Diagnostic, Recursive, Session};
use crate::family::{
    Abbreviation, Context, Declaration, Definition, Dialect, Formers, Globals, Language, Meaning,
    Numerals,
};
use vocabulary::{Vocabulary, Word};

#[derive(Default)]
pub(crate) struct Tvec {
    vocabulary: Option<(Formers, Vocabulary)>,
    numerals: Numerals,
}

#[derive(Clone, Copy)]
pub(crate) enum Global {
    Term(Typed),
    /// A type under one binder for each parameter.
    Abbreviation {
        parameters: usize,
        body: Term,
    },
}

/// `Γ ⊩ t : φ`, as `|t|` and `φ`.
#[derive(Clone, Copy)]
pub(crate) struct Typed {
    erased: Term,
    ty: Term,
}

struct Checker<'a> {
    session: &'a mut Session,
    globals: &'a Globals<'a, Global>,
    numerals: &'a mut Numerals,
    formers: Formers,
    words: Vocabulary,
}

impl Recursive for Checker<'_> {
    type Error = Diagnostic;

    fn session(&mut self) -> &mut Session {
        self.session
    }
}

impl Tvec {
    fn vocabulary(&mut self, session: &mut Session) -> (Formers, Vocabulary) {
        let graph = &mut session.graph;
        let make = || (Formers::new(graph, Dialect::Tvec), Vocabulary::new(graph));
        *self.vocabulary.get_or_insert_with(make)
    }
}

impl Meaning for Global {
    fn erasure(&self) -> Option<Term> {
        match self {
            Self::Term(typed) => Some(typed.erased),
            Self::Abbreviation { .. } => None,
        }
    }
}

impl Language for Tvec {
    type Global = Global;

    const DIALECT: Dialect = Dialect::Tvec;

    fn is_built_in(name: &str) -> bool {
        Word::named(name).is_some() || name.bytes().all(|byte| byte.is_ascii_digit())
    }

    fn built_ins(&mut self, session: &mut Session) -> Vec<(String, Term)> {
        let constructors = self.vocabulary(session).1.constructors();
        constructors
            .map(|(name, term)| (name.to_owned(), term))
            .into()
    }

    fn declare(
        &mut self,
        session: &mut Session,
        globals: &mut Globals<'_, Global>,
        declaration: &Declaration,
    ) -> Checked<()> {
        let (formers, words) = self.vocabulary(session);
        let mut checker = Checker {
            session,
            globals,
            numerals: &mut self.numerals,
            formers,
            words,
        };
        let (name, meaning) = match declaration {
            Declaration::Definition(it) => (&it.name, checker.definition(it)?),
            Declaration::Abbreviation(it) => (&it.name, checker.abbreviation(it)?),
            Declaration::Closure(_) | Declaration::Data(_) => {
                unreachable!("their keywords are not T^vec's")
            }
        };
        globals.define(name, meaning);
        Ok(())
    }
}

impl Checker<'_> {
    fn definition(&mut self, definition: &Definition) -> Checked<Global> {
        let context = Context::default();
        let declared = definition.classifier.as_ref();
        let declared = declared.map(|ty| self.ty(&context, ty)).transpose()?;
        let body = self.term(&context, &definition.body, declared)?;
        let graph = &mut self.session.graph;
        let defined = graph.define(&definition.name.text, body.erased);
        let erased = graph.reference(defined);
        Ok(Global::Term(Typed { erased, ..body }))
    }

    fn abbreviation(&mut self, abbreviation: &Abbreviation) -> Checked<Global> {
        let names = abbreviation.parameters.iter().map(|name| (name, None));
        let body = self.type_under(&Context::default(), names, &abbreviation.body)?;
        let parameters = abbreviation.parameters.len();
        Ok(Global::Abbreviation { parameters, body })
    }

    /// What stands under the outermost binders of `binders`, with one of `values` for each.
    fn open(&mut self, binders: Term, values: &[Term]) -> Term {
        let graph = &mut self.session.graph;
        let body = values.iter().fold(binders, |at, _| graph.children(at)[0]);
        graph.instantiate_many(body, values)
    }
}
