//! Bound variables, and the rule that an implicit one stays out of the erasure.

use std::sync::Arc;

use lamgraph_reducer::{Graph, Node, Term};

use super::{Mode, Name, fresh};
use crate::core::{Assumption, Checked, Diagnostic, Scope};

#[derive(Clone, Copy)]
pub(crate) struct Local {
    /// A fresh free variable, so shadowing never confuses two.
    pub(crate) variable: Term,
    /// Its type or kind; `None` inside a term that is erased and not typed.
    pub(crate) classifier: Option<Term>,
    mode: Mode,
    /// The [`Context::erased_depth`] of its binder.
    erased_depth: u32,
}

#[derive(Clone, Default)]
pub(crate) struct Context {
    locals: Scope<Local, Arc<str>>,
    /// How many erased positions enclose this one. A variable is in the erasure of its binder's
    /// body exactly where this is still what it was at the binder.
    pub(crate) erased_depth: u32,
}

impl Context {
    /// The context for a part that erasure drops.
    #[must_use]
    pub(crate) fn erased(&self) -> Self {
        Self {
            locals: self.locals.clone(),
            erased_depth: self.erased_depth + 1,
        }
    }

    /// This context with `name` for `variable`.
    #[must_use]
    pub(crate) fn with(
        &self,
        name: &Name,
        mode: Mode,
        variable: Term,
        classifier: Option<Term>,
    ) -> Self {
        if name.is_unused() {
            return self.clone();
        }
        let local = Local {
            variable,
            classifier,
            mode,
            erased_depth: self.erased_depth,
        };
        Self {
            locals: self.locals.with(name.text.clone(), local),
            erased_depth: self.erased_depth,
        }
    }

    /// This context with `name` for a fresh variable, and that variable.
    pub(crate) fn bind(
        &self,
        graph: &mut Graph,
        name: &Name,
        mode: Mode,
        classifier: Option<Term>,
    ) -> (Self, Term) {
        let variable = fresh(graph, &name.text);
        (self.with(name, mode, variable, classifier), variable)
    }

    /// The variables that have types or kinds, outermost first.
    pub(crate) fn assumptions(&self) -> Vec<Assumption> {
        let assumption = |(name, local): (&Arc<str>, &Local)| {
            Some(Assumption {
                name: name.to_string(),
                classifier: local.classifier?,
                is_erased: self.hides(local),
            })
        };
        self.locals
            .in_order()
            .into_iter()
            .filter_map(assumption)
            .collect()
    }

    /// Whether each variable of `term` is the one that its name stands for here.
    pub(crate) fn can_name(&self, graph: &Graph, term: Term) -> bool {
        graph.free_variables(term).into_iter().all(|variable| {
            matches!(graph.node(variable), Node::Free(name)
                if self.locals.get(&graph.text(name).into()).is_some_and(|it| it.variable == variable))
        })
    }

    /// Whether `local` is erased, and this place is not.
    fn hides(&self, local: &Local) -> bool {
        local.mode == Mode::Implicit && local.erased_depth == self.erased_depth
    }

    pub(crate) fn binds(&self, name: &Name) -> bool {
        self.locals.get(&name.text).is_some()
    }

    /// The variable that `name` stands for here, if it is bound and may be used.
    pub(crate) fn look_up(&self, name: &Name) -> Checked<Option<Local>> {
        match self.locals.get(&name.text) {
            Some(local) if self.hides(local) => {
                let message = format!("{name} is erased, so it cannot be used at run time");
                let allowed = "it may stand only in what is erased too, such as an annotation \
                               or an argument in `[ ]`";
                Err(Diagnostic::ill_typed(name.span, message).note(allowed))
            }
            local => Ok(local.copied()),
        }
    }
}
