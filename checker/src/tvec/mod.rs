//! Annotated T^vec (Sjöberg and Stump, Figure 5), and its extension with large eliminations
//! (Figure 6). Types hold erased terms, and are compared up to α and the unfolding of definitions.
//!
//! [`elaboration`] fills in the annotations that the source leaves out, and [`kernel`], the trusted
//! part, checks the result.

mod elaboration;
mod kernel;
#[cfg(test)]
mod tests;

use lamgraph_reducer::Term;

use crate::core::{Checked, FileId, Role, Session};
use crate::family::{Declaration, Dialect, Editable, Globals, Language, Meaning, overruled};
use elaboration::{Elaborator, Word};
use kernel::{Environment, Kernel, Typed, Vocabulary};

#[derive(Clone, Default)]
pub(crate) struct Tvec {
    environment: Environment,
    #[cfg(test)]
    saboteur: Option<tests::Saboteur>,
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

impl Meaning for Global {
    fn erasure(&self) -> Option<Term> {
        match self {
            Self::Term(typed) => Some(typed.erased),
            Self::Abbreviation { .. } => None,
        }
    }

    fn role(&self) -> Role {
        match self {
            Self::Term(_) => Role::Function,
            Self::Abbreviation { .. } => Role::Type,
        }
    }
}

impl Editable for Tvec {
    fn classifier(&mut self, _: &mut Session, _: FileId, global: &Global) -> Option<Term> {
        match global {
            Global::Term(typed) => Some(typed.ty),
            Global::Abbreviation { .. } => None,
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
        let constructors = Vocabulary::new(&mut session.graph).constructors();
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
        let name = declaration.names()[0];
        let is_large = globals.has_large_eliminations();
        let kernel = Kernel::new(session, &mut self.environment, is_large, name.span);
        let mut elaborator = Elaborator::new(kernel, globals);
        let meaning = match declaration {
            Declaration::Definition(definition) => {
                let term = elaborator.definition(definition)?;
                globals.require_no_holes()?;
                let kernel = &mut elaborator.kernel;
                #[cfg(test)]
                let term = tests::intercept(&mut self.saboteur, kernel, name, term);
                let verdict = kernel.define(&name.text, &term);
                Global::Term(verdict.map_err(|refusal| overruled(name, refusal))?)
            }
            Declaration::Abbreviation(abbreviation) => elaborator.abbreviation(abbreviation)?,
            Declaration::Closure(_) | Declaration::Data(_) => {
                unreachable!("their keywords are not T^vec's")
            }
        };
        globals.define(name, meaning);
        Ok(())
    }
}
