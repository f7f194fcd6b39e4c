//! The call-by-value core of Trellys (Sjöberg et al.).
//!
//! [`elaboration`] reads the source and fills in annotations. [`kernel`], the trusted part, derives
//! the type of the fully annotated term. Types keep their annotations, because the application rule
//! checks a type again after substitution.

mod elaboration;
mod kernel;
mod splitting;
#[cfg(test)]
mod tests;

use lamgraph_reducer::Term;

use crate::core::{Assumption, Checked, FileId, Role, Session, Span};
use crate::family::{Declaration, Dialect, Editable, Globals, Language, Meaning, overruled};
use elaboration::Elaborator;
use kernel::{Environment, Global, Kernel};

#[derive(Clone, Default)]
pub(crate) struct Trellys {
    environment: Environment,
    /// The annotated numerals built so far, from zero up, by their `0` and their `1`.
    numerals: elaboration::Numerals,
    #[cfg(test)]
    saboteur: Option<tests::Saboteur>,
}

impl Meaning for Global {
    fn erasure(&self) -> Option<Term> {
        match self {
            Self::Definition(typed) => Some(typed.erased()),
            Self::Constructor(datatype, position) => Some(datatype.constructor(*position).erased),
            Self::Datatype(_) => None,
        }
    }

    fn role(&self) -> Role {
        match self {
            Self::Definition(_) => Role::Function,
            Self::Constructor(..) => Role::Constructor,
            Self::Datatype(_) => Role::Type,
        }
    }
}

impl Editable for Trellys {
    fn classifier(&mut self, session: &mut Session, file: FileId, global: &Global) -> Option<Term> {
        let ty = match global {
            Global::Definition(typed) => typed.ty(),
            Global::Constructor(datatype, position) => datatype.constructor(*position).signature,
            Global::Datatype(datatype) => datatype.signature,
        };
        let derived = Kernel::new(session, &mut self.environment, file).settle(file.start(), ty);
        Some(derived.ok()?.erased())
    }

    fn splits(
        &mut self,
        session: &mut Session,
        (span, context): (Span, &[Assumption]),
        indent: &str,
    ) -> Vec<(String, String)> {
        splitting::splits(
            &mut Kernel::new(session, &mut self.environment, span.file),
            context,
            indent,
        )
    }
}

impl Language for Trellys {
    type Global = Global;

    const DIALECT: Dialect = Dialect::Trellys;

    fn is_built_in(name: &str) -> bool {
        elaboration::is_built_in(name)
    }

    fn include(&mut self, importer: FileId, imported: FileId) {
        self.environment.include(importer, imported);
    }

    fn seal(&mut self, file: FileId) {
        self.environment.seal(file);
    }

    fn declare(
        &mut self,
        session: &mut Session,
        globals: &mut Globals<'_, Global>,
        declaration: &Declaration,
    ) -> Checked<()> {
        let names = declaration.names();
        let name = names[0];
        let kernel = Kernel::new(session, &mut self.environment, name.span.file);
        let mut elaborator = Elaborator::new(kernel, globals, &mut self.numerals);
        let elaborated = elaborator.declaration(declaration);
        let elaborated = elaborated.map_err(|refusal| elaborator.explain(*refusal))?;
        globals.require_no_holes()?;
        #[cfg(test)]
        let elaborated =
            tests::intercept(&mut self.saboteur, &mut elaborator.kernel, name, elaborated);
        let meanings = elaborator.kernel.declare(name.span, &elaborated);
        let meanings = meanings.map_err(|refusal| overruled(name, elaborator.explain(*refusal)))?;
        for (name, meaning) in names.into_iter().zip(meanings) {
            globals.define(name, meaning);
        }
        Ok(())
    }
}
