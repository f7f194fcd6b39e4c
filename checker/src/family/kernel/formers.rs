//! Products and equations in the term graph.

use lamgraph_reducer::{Graph, Node, OperatorId, Term};

use super::Mode;
use crate::core::{Session, atom, binder_notation, former, infix_notation};

/// `Πx:A. B` or `∀x:A. B`, taken apart.
#[derive(Clone, Copy)]
pub(crate) struct Product {
    pub(crate) mode: Mode,
    pub(crate) domain: Term,
    binder: Term,
}

impl Product {
    /// `B`, with `x` as de Bruijn index 0.
    pub(crate) fn body(self, graph: &Graph) -> Term {
        graph.children(self.binder)[0]
    }

    /// `[argument/x]B`
    pub(crate) fn codomain(self, graph: &mut Graph, argument: Term) -> Term {
        graph.instantiate(self.body(graph), argument)
    }

    /// A fresh variable named after `x`.
    pub(crate) fn variable(self, graph: &mut Graph) -> Term {
        let name = graph.hint(self.binder).unwrap_or_else(|| graph.symbol("x"));
        graph.fresh(name)
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Formers {
    pub(crate) star: Term,
    /// The erasure of every proof of an equation.
    pub(crate) join: Term,
    explicit: OperatorId,
    implicit: OperatorId,
    equation: OperatorId,
}

impl Formers {
    /// Products print as `Πx:A. B` and `∀x:A. B`.
    pub(crate) fn with_quantifiers(graph: &mut Graph) -> Self {
        Self::new(graph, ["Π", ". "], ["∀", ". "])
    }

    /// Products print as `(x:A) → B` and `[x:A] → B`.
    pub(crate) fn with_arrows(graph: &mut Graph) -> Self {
        Self::new(graph, ["(", ") → "], ["[", "] → "])
    }

    fn new(graph: &mut Graph, explicit: [&str; 2], implicit: [&str; 2]) -> Self {
        let binder = |[open, close]: [&str; 2], arrow| binder_notation(open, close, arrow);
        Self {
            star: atom(graph, "⋆"),
            join: atom(graph, "join"),
            explicit: former(graph, "Π", 2, binder(explicit, Some("→"))),
            implicit: former(graph, "∀", 2, binder(implicit, None)),
            equation: former(graph, "=", 2, infix_notation("", "")),
        }
    }

    /// The product over the free `variable`, which has the type `domain`.
    pub(crate) fn product(
        self,
        session: &mut Session,
        mode: Mode,
        variable: Term,
        domain: Term,
        codomain: Term,
    ) -> Term {
        // An arrow shows no name, and leaves that of a `∀` with the same binder as it is.
        let binder = match session.graph.node(variable) {
            Node::Free(name) if session.graph.text(name) == "_" => {
                session.graph.bind_over(variable, codomain)
            }
            _ => session.graph.bind_over(variable, codomain),
        };
        self.product_of(&mut session.graph, mode, [domain, binder])
    }

    /// The product of a domain and a binder over the codomain.
    pub(crate) fn product_of(self, graph: &mut Graph, mode: Mode, parts: [Term; 2]) -> Term {
        let operator = match mode {
            Mode::Explicit => self.explicit,
            Mode::Implicit => self.implicit,
        };
        graph.form(operator, &parts)
    }

    pub(crate) fn as_product(self, graph: &Graph, term: Term) -> Option<Product> {
        let Node::Form(operator, &[domain, binder]) = graph.node(term) else {
            return None;
        };
        let mode = match operator {
            _ if operator == self.explicit => Mode::Explicit,
            _ if operator == self.implicit => Mode::Implicit,
            _ => return None,
        };
        matches!(graph.node(binder), Node::Bind(_)).then_some(Product {
            mode,
            domain,
            binder,
        })
    }

    pub(crate) fn equation(self, graph: &mut Graph, left: Term, right: Term) -> Term {
        graph.form(self.equation, &[left, right])
    }

    pub(crate) fn as_equation(self, graph: &Graph, term: Term) -> Option<(Term, Term)> {
        match graph.node(term) {
            Node::Form(operator, &[left, right]) if operator == self.equation => {
                Some((left, right))
            }
            _ => None,
        }
    }
}
