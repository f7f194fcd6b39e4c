//! System S (Fu and Stump): self types, implicit products and closures.
//!
//! The paper assigns types to plain λ-terms. [`elaboration`] finds such a derivation for the erasure
//! of an annotated term, and [`kernel`], the trusted part, checks it.

mod elaboration;
mod kernel;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use lamgraph_reducer::Term;

use crate::core::{Checked, FileId, Role, Session};
use crate::family::{
    Declaration, Dialect, Editable, Expr, Globals, Language, Meaning, Shape, overruled,
};
use elaboration::{Elaborated, Elaborator};
use kernel::{Classified, Environment, Kernel, Sort};

#[derive(Clone, Default)]
pub(crate) struct SystemS {
    environment: Environment,
    #[cfg(test)]
    saboteur: Option<tests::Saboteur>,
}

pub(crate) struct Global {
    sort: Sort,
    meaning: Classified,
    /// What the source calls the variables of the products that its type starts with. The graph
    /// has one name for all α-equivalent binders, which an error about an argument cannot go by.
    parameters: Vec<Arc<str>>,
}

impl Global {
    fn new(sort: Sort, meaning: Classified, mut written: Option<&Expr>) -> Self {
        let mut parameters = Vec::new();
        while let Some(Shape::Product(binder, codomain)) = written.map(|it| &it.shape) {
            parameters.push(binder.name.text.clone());
            written = Some(codomain);
        }
        Self {
            sort,
            meaning,
            parameters,
        }
    }
}

impl Meaning for Global {
    fn erasure(&self) -> Option<Term> {
        (self.sort == Sort::Term).then_some(self.meaning.erased)
    }

    fn role(&self) -> Role {
        match self.sort {
            Sort::Term => Role::Function,
            Sort::Type => Role::Type,
        }
    }
}

impl Editable for SystemS {
    fn classifier(&mut self, _: &mut Session, _: FileId, global: &Global) -> Option<Term> {
        Some(global.meaning.classifier)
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
        let Elaborator {
            kernel, globals, ..
        } = &mut elaborator;
        globals.require_no_holes()?;
        #[cfg(test)]
        let elaborated = tests::intercept(&mut self.saboteur, kernel, globals, &names, elaborated);
        let verdict = match elaborated {
            Elaborated::Closure(derivations) => kernel.admit(&derivations),
            Elaborated::Inferred(sort, body) => kernel
                .define(&name.text, name.span, sort, &body)
                .map(|meaning| globals.define(name, Global::new(sort, meaning, None))),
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
