//! System S (Fu and Stump): self types, implicit products and closures.
//!
//! The paper assigns types to plain λ-terms. [`elaboration`] finds such a derivation for the erasure
//! of an annotated term, and [`kernel`], the trusted part, checks it.

mod elaboration;
mod kernel;
#[cfg(test)]
mod tests;

use lamgraph_reducer::Term;

use crate::core::{Checked, Session};
use crate::family::{Declaration, Dialect, Globals, Language, Meaning, overruled};
use elaboration::{Elaborated, Elaborator};
use kernel::{Classified, Environment, Kernel, Sort};

#[derive(Default)]
pub(crate) struct SystemS {
    environment: Environment,
    #[cfg(test)]
    saboteur: Option<tests::Saboteur>,
}

#[derive(Clone, Copy)]
pub(crate) struct Global {
    sort: Sort,
    meaning: Classified,
}

impl Meaning for Global {
    fn erasure(&self) -> Option<Term> {
        (self.sort == Sort::Term).then_some(self.meaning.erased)
    }
}

impl Language for SystemS {
    type Global = Global;

    const DIALECT: Dialect = Dialect::SystemS;

    fn is_built_in(_: &str) -> bool {
        false
    }

    fn declare(
        &mut self,
        session: &mut Session,
        globals: &mut Globals<'_, Global>,
        declaration: &Declaration,
    ) -> Checked<()> {
        let names = declaration.names();
        let name = names[0];
        let kernel = Kernel::new(session, &mut self.environment, name.span);
        let mut elaborator = Elaborator::new(kernel, globals);
        let elaborated = elaborator.declaration(declaration)?;
        let Elaborator { kernel, globals, .. } = &mut elaborator;
        #[cfg(test)]
        let elaborated = tests::intercept(&mut self.saboteur, kernel, name, elaborated);
        let verdict = match elaborated {
            Elaborated::Closure(derivations) => kernel.admit(&derivations),
            Elaborated::Inferred(sort, body) => kernel
                .define(&name.text, name.span, sort, &body)
                .map(|meaning| globals.define(name, Global { sort, meaning })),
        };
        verdict.map_err(|refusal| {
            let refused = names.iter().find(|it| it.span == refusal.span);
            overruled(refused.unwrap_or(&name), refusal)
        })?;
        if elaborator.kernel.session.options.fomega {
            for name in names {
                elaborator.print_in_fomega(name)?;
            }
        }
        Ok(())
    }
}
