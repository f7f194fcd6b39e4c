//! How kinds and types are laid out in the term graph.

use lamgraph_reducer::{Graph, Node, Notation, OperatorId, Symbol, Term};

use crate::core::{atom, binder_notation, former, infix_notation};

/// An erased term with its type, or a type with its kind.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Typed {
    pub(crate) value: Term,
    pub(crate) classifier: Term,
}

impl Typed {
    pub(crate) fn new(value: Term, classifier: Term) -> Self {
        Self { value, classifier }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Quantifier {
    Pi,
    Forall,
    Iota,
    /// The `Π` of kinds.
    KindPi,
}

/// The top of a kind or a type, as it stands. A body is under one binder.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Shape {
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
pub(crate) struct Formers {
    pub(crate) star: Term,
    /// What classifies a kind.
    pub(crate) superkind: Term,
    /// `λ x. x`, the erasure of `β` and `δ`.
    pub(crate) identity: Term,
    /// `_`, which is never in scope.
    pub(crate) blank: Symbol,
    /// `λ a. λ b. b`
    pub(crate) second: Term,
    quantifiers: [OperatorId; 4],
    equation: OperatorId,
    domain: OperatorId,
}

impl Formers {
    pub(crate) fn new(graph: &mut Graph) -> Self {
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

    pub(crate) fn shape(&self, graph: &Graph, term: Term) -> Shape {
        use Quantifier::{Forall, Iota, KindPi, Pi};
        match graph.node(term) {
            Node::Form(operator, &[left, right]) if operator == self.equation => {
                Shape::Equation(left, right)
            }
            Node::Form(operator, &[domain, bind]) if let Node::Bind(body) = graph.node(bind) => {
                let index = self.quantifiers.iter().position(|&it| it == operator);
                index.map_or(Shape::Atom, |index| {
                    let quantifier = [Pi, Forall, Iota, KindPi][index];
                    Shape::Quantified(quantifier, domain, body)
                })
            }
            Node::Lam(inner) => {
                if let Node::App(annotation, body) = graph.node(inner)
                    && let Node::App(second, marked) = graph.node(annotation)
                    && let Node::Form(operator, &[domain]) = graph.node(marked)
                    && (second, operator) == (self.second, self.domain)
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
    pub(crate) fn is_kind(&self, graph: &Graph, term: Term) -> bool {
        term == self.star
            || matches!(graph.node(term), Node::Form(operator, _)
                if operator == self.quantifiers[Quantifier::KindPi as usize])
    }

    /// `body` under a quantifier for each of the free variables `over`.
    pub(crate) fn quantify(
        &self,
        graph: &mut Graph,
        quantifier: Quantifier,
        over: &[Typed],
        body: Term,
    ) -> Term {
        over.iter().rfold(body, |body, variable| {
            let operands = [variable.classifier, graph.bind_over(variable.value, body)];
            graph.form(self.quantifiers[quantifier as usize], &operands)
        })
    }

    /// A quantifier whose variable is not used.
    pub(crate) fn arrow(&self, graph: &mut Graph, kind: Quantifier, from: Term, to: Term) -> Term {
        let bind = graph.bind(self.blank, to);
        graph.form(self.quantifiers[kind as usize], &[from, bind])
    }

    /// The type-level function of the free variables `over`. None is bound in its own domain.
    pub(crate) fn function(&self, graph: &mut Graph, over: &[Typed], body: Term) -> Term {
        over.iter().rfold(body, |body, variable| {
            let marked = graph.form(self.domain, &[variable.classifier]);
            let body = graph.abstract_over(body, variable.value);
            let annotated = graph.apply(self.second, &[marked, body]);
            match graph.node(variable.value) {
                Node::Free(name) => graph.lam(name, annotated),
                _ => graph.lam(self.blank, annotated),
            }
        })
    }

    /// A fresh variable for the quantifier or function `binder`, and its `body` with that variable.
    pub(crate) fn open(&self, graph: &mut Graph, binder: Term, body: Term) -> (Term, Term) {
        let variable = graph.fresh(self.binder_name(graph, binder));
        match graph.is_closed(body) {
            true => (variable, body),
            false => (variable, graph.instantiate(body, variable)),
        }
    }

    /// A fresh variable for each `Π` of `kind`.
    pub(crate) fn open_kind(&self, graph: &mut Graph, mut kind: Term) -> Vec<Typed> {
        let mut variables = Vec::new();
        while let Shape::Quantified(_, domain, body) = self.shape(graph, kind) {
            let (variable, rest) = self.open(graph, kind, body);
            variables.push(Typed::new(variable, domain));
            kind = rest;
        }
        variables
    }

    /// What is left of `whole`, which starts with a quantifier for each of `arguments`.
    pub(crate) fn specialize(&self, graph: &mut Graph, whole: Term, arguments: &[Term]) -> Term {
        let inside = |at, _| match self.shape(graph, at) {
            Shape::Quantified(_, _, body) => body,
            _ => at,
        };
        let body = arguments.iter().fold(whole, inside);
        match graph.is_closed(body) {
            true => body,
            false => graph.instantiate_many(body, arguments),
        }
    }

    pub(crate) fn equation(&self, graph: &mut Graph, left: Term, right: Term) -> Term {
        graph.form(self.equation, &[left, right])
    }

    /// The name suggested for the variable of a quantifier or a function.
    pub(crate) fn binder_name(&self, graph: &Graph, binder: Term) -> Symbol {
        let named = match graph.node(binder) {
            Node::Form(_, &[_, bind]) => bind,
            _ => binder,
        };
        graph.hint(named).unwrap_or(self.blank)
    }
}

/// `head` applied to each of `variables`.
pub(crate) fn apply_to(graph: &mut Graph, head: Term, variables: &[Typed]) -> Term {
    (variables.iter()).fold(head, |head, variable| graph.app(head, variable.value))
}
