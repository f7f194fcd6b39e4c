//! How kinds and types are laid out in the term graph.

use lamgraph_reducer::{Graph, Node, Notation, OperatorId, Symbol, Term};

use crate::core::{atom, binder_notation, former, infix_notation};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Quantifier {
    Pi,
    Forall,
    Iota,
    /// The `Π` of kinds.
    KindPi,
}

/// The top of a kind or a type, as it stands. A body is under one binder.
#[derive(Clone, Copy, Debug)]
pub(super) enum Shape {
    Quantified(Quantifier, Term, Term),
    Equation(Term, Term),
    /// `λ x: domain. body`
    Function(Term, Term),
    Applied(Term, Term),
    Atom,
}

/// The operators and constants of CDLE in one graph.
///
/// A type-level `λ x: A. T` is `λx. (λa b. b) (: A) T`. It computes as a plain function does, yet
/// substitution carries its domain along, so its kind can be read off and no term looks like it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Formers {
    pub(super) star: Term,
    /// What classifies a kind.
    pub(super) superkind: Term,
    /// `λ x. x`, the erasure of `β` and `δ`.
    pub(super) identity: Term,
    /// `_`, which is never in scope.
    pub(super) blank: Symbol,
    /// `λ a. λ b. b`
    pub(super) second: Term,
    quantifiers: [OperatorId; 4],
    equation: OperatorId,
    domain: OperatorId,
}

impl Formers {
    pub(super) fn new(graph: &mut Graph) -> Self {
        let mut quantifier =
            |name, open, arrow| former(graph, name, 2, binder_notation(open, ". ", arrow));
        let quantifiers = [
            quantifier("Π", "Π ", Some("➔")),
            quantifier("∀", "∀ ", Some("➾")),
            quantifier("ι", "ι ", None),
            quantifier("Π★", "Π ", Some("➔")),
        ];
        let equation = former(graph, "≃", 2, infix_notation("{", "}"));
        let domain = former(graph, ":", 1, Notation::Prefix);
        let (x, y, variable) = (graph.symbol("x"), graph.symbol("y"), graph.var(0));
        let identity = graph.lam(x, variable);
        Self {
            star: atom(graph, "★"),
            superkind: atom(graph, "□"),
            identity,
            blank: graph.symbol("_"),
            second: graph.lam(y, identity),
            quantifiers,
            equation,
            domain,
        }
    }

    pub(super) fn shape(&self, graph: &Graph, term: Term) -> Shape {
        use Quantifier::{Forall, Iota, KindPi, Pi};
        match graph.node(term) {
            Node::Form(operator, &[left, right]) if operator == self.equation => {
                Shape::Equation(left, right)
            }
            Node::Form(operator, &[domain, bind]) => {
                let index = self.quantifiers.iter().position(|&it| it == operator);
                index.map_or(Shape::Atom, |index| {
                    let quantifier = [Pi, Forall, Iota, KindPi][index];
                    Shape::Quantified(quantifier, domain, graph.children(bind)[0])
                })
            }
            Node::Lam(inner) => {
                if let Node::App(annotation, body) = graph.node(inner)
                    && let Node::App(_, marked) = graph.node(annotation)
                    && let Node::Form(operator, &[domain]) = graph.node(marked)
                    && operator == self.domain
                {
                    return Shape::Function(domain, body);
                }
                Shape::Atom
            }
            Node::App(function, argument) => Shape::Applied(function, argument),
            _ => Shape::Atom,
        }
    }

    /// Kind definitions are expanded where they are used, so the top of a term decides this.
    pub(super) fn is_kind(&self, graph: &Graph, term: Term) -> bool {
        term == self.star
            || matches!(graph.node(term), Node::Form(operator, _)
                if operator == self.quantifiers[Quantifier::KindPi as usize])
    }

    /// `quantifier variable: domain. body`, for a free variable.
    pub(super) fn quantify(
        &self,
        graph: &mut Graph,
        quantifier: Quantifier,
        variable: Term,
        domain: Term,
        body: Term,
    ) -> Term {
        let bind = graph.bind_over(variable, body);
        graph.form(self.quantifiers[quantifier as usize], &[domain, bind])
    }

    /// A quantifier whose variable is not used.
    pub(super) fn arrow(
        &self,
        graph: &mut Graph,
        quantifier: Quantifier,
        domain: Term,
        codomain: Term,
    ) -> Term {
        let bind = graph.bind(self.blank, codomain);
        graph.form(self.quantifiers[quantifier as usize], &[domain, bind])
    }

    /// The type-level `λ variable: domain. body`, for a free variable.
    pub(super) fn function(
        &self,
        graph: &mut Graph,
        variable: Term,
        domain: Term,
        body: Term,
    ) -> Term {
        let marked = graph.form(self.domain, &[domain]);
        let annotated = graph.apply(self.second, &[marked, body]);
        graph.lam_over(variable, annotated)
    }

    /// A type-level function like `function`, over another body.
    pub(super) fn with_body(&self, graph: &mut Graph, function: Term, body: Term) -> Term {
        let annotation = graph.children(graph.children(function)[0])[0];
        let annotated = graph.app(annotation, body);
        graph.with_children(function, &[annotated])
    }

    pub(super) fn equation(&self, graph: &mut Graph, left: Term, right: Term) -> Term {
        graph.form(self.equation, &[left, right])
    }

    /// The name suggested for the variable of a quantifier or a function.
    pub(super) fn binder_name(&self, graph: &Graph, binder: Term) -> Symbol {
        let named = match graph.node(binder) {
            Node::Form(_, &[_, bind]) => bind,
            _ => binder,
        };
        graph.hint(named).unwrap_or(self.blank)
    }
}
