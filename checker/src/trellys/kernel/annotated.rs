//! The annotated language of Figure 1 in the term graph. A variable, a definition and a relevant
//! application are the graph's own nodes, and the type formers are those of the erased language.
//! A datatype or a constructor is an operator of its name, over the parameters and any fields.

use lamgraph_reducer::{Node, Notation, Operator, OperatorId, Term};
use rustc_hash::FxHashMap;

use super::Kernel;
use crate::core::{form, former};
use crate::family::kernel::{Mode, Product};

/// The other forms, with their operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Head {
    /// The domain, and a binder over the body.
    Lambda(Mode),
    /// The type, and a binder over the body.
    Rec,
    /// The function and the argument.
    IrrelevantApp,
    /// The type.
    Abort,
    /// The equation.
    Join([u64; 2]),
    /// The proof.
    InjDom,
    /// The proof and the argument.
    InjRng,
    /// The proof. Parameters count from 1.
    InjTCon(usize),
    /// The subject, its new type and the proofs.
    Conv,
    /// The scrutinee, the type, and for each branch binders for its fields and its equation.
    Case,
}

/// The operator of each [`Head`], by its number of operands, and the reverse.
#[derive(Clone, Default)]
pub(super) struct Heads {
    operators: FxHashMap<(Head, usize), OperatorId>,
    meanings: FxHashMap<OperatorId, Head>,
}

impl Heads {
    /// Whether an operator called `name` can be mistaken for no built-in form.
    pub(super) fn leaves_free(name: &str) -> bool {
        !name.starts_with('#') && !["⋆", "join", "[]"].contains(&name)
    }
}

impl Kernel<'_> {
    pub(crate) fn annotated(&mut self, head: Head, operands: &[Term]) -> Term {
        let (
            graph,
            Heads {
                operators,
                meanings,
            },
        ) = (&mut self.session.graph, &mut *self.heads);
        let operator = *operators.entry((head, operands.len())).or_insert_with(|| {
            let operator = former(
                graph,
                &format!("#{head:?}"),
                operands.len(),
                Notation::Prefix,
            );
            meanings.insert(operator, head);
            operator
        });
        graph.form(operator, operands)
    }

    pub(crate) fn head(&self, term: Term) -> Option<Head> {
        match self.session.graph.node(term) {
            Node::Form(operator, _) => self.heads.meanings.get(&operator).copied(),
            _ => None,
        }
    }

    /// A form of the erased language.
    pub(super) fn erased_form(&mut self, operator: Operator, operands: &[Term]) -> Term {
        form(&mut self.session.graph, operator, operands)
    }

    /// `term`, or what it abbreviates if it is the name of a definition.
    pub(crate) fn exposed(&mut self, term: Term) -> Term {
        let graph = &self.session.graph;
        let Node::Def(definition) = graph.node(term) else {
            return term;
        };
        match graph.body(definition) {
            Some(body) if !matches!(graph.node(body), Node::Def(_)) => body,
            _ => self.session.inlined(term),
        }
    }

    pub(crate) fn as_product(&mut self, ty: Term) -> Option<Product> {
        let ty = self.exposed(ty);
        self.formers.as_product(&self.session.graph, ty)
    }

    pub(crate) fn as_equation(&mut self, ty: Term) -> Option<(Term, Term)> {
        let ty = self.exposed(ty);
        self.formers.as_equation(&self.session.graph, ty)
    }
}
