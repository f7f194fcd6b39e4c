//! The variables of a declaration, and opening and taking apart its types.

use lamgraph_reducer::{Node, Term};

use super::{Checker, Classified, Sort};
use crate::family::{Context, Mode, Name, Product, fresh};

impl Checker<'_, '_> {
    /// `Γ, name : classifier`, and the new variable.
    pub(super) fn assume(
        &mut self,
        context: &Context,
        name: &Name,
        mode: Mode,
        classifier: Term,
    ) -> (Context, Term) {
        let (inner, variable) = context.bind(&mut self.session.graph, name, mode, Some(classifier));
        self.classifiers.insert(variable, classifier);
        (inner, variable)
    }

    /// A new variable for what `product` binds, and its codomain.
    pub(super) fn open(&mut self, product: Product) -> (Term, Term) {
        let variable = product.variable(&mut self.session.graph);
        self.classifiers.insert(variable, product.domain);
        (
            variable,
            product.codomain(&mut self.session.graph, variable),
        )
    }

    /// `function : product` with `argument`, which leaves no mark if the product is implicit.
    pub(super) fn applied(
        &mut self,
        function: Classified,
        product: Product,
        argument: Term,
    ) -> Classified {
        let graph = &mut self.session.graph;
        Classified {
            erased: match product.mode {
                Mode::Explicit => graph.app(function.erased, argument),
                Mode::Implicit => function.erased,
            },
            classifier: product.codomain(graph, argument),
        }
    }

    pub(super) fn arrow(&mut self, domain: Term, codomain: Term) -> Term {
        let unused = fresh(&mut self.session.graph, "_");
        self.formers
            .product(self.session, Mode::Explicit, unused, domain, codomain)
    }

    /// The type or kind of a variable or a definition.
    pub(super) fn classifier_of_name(&self, name: Term) -> Option<Term> {
        match self.session.graph.node(name) {
            Node::Def(definition) => {
                let global = self
                    .globals
                    .get(self.session.graph.definition_name(definition))?;
                (global.meaning.erased == name).then_some(global.meaning.classifier)
            }
            _ => self.classifiers.get(&name).copied(),
        }
    }

    pub(super) fn as_product(&self, term: Term) -> Option<Product> {
        self.formers.as_product(&self.session.graph, term)
    }

    pub(super) fn as_implicit_product(&self, term: Term) -> Option<Product> {
        self.as_product(term).filter(|it| it.mode == Mode::Implicit)
    }

    /// `T` of `ιx. T`, with `x` as de Bruijn index 0.
    pub(super) fn as_self_type(&self, ty: Term) -> Option<Term> {
        let graph = &self.session.graph;
        match graph.node(ty) {
            Node::Form(operator, &[binder]) if operator == self.iota => {
                Some(graph.children(binder)[0])
            }
            _ => None,
        }
    }

    /// What `classifier` classifies. A kind is never abbreviated, and ends in `⋆`.
    pub(super) fn sort_of_members(&self, mut classifier: Term) -> Sort {
        while let Some(product) = self.as_product(classifier) {
            classifier = product.body(&self.session.graph);
        }
        match classifier == self.formers.star {
            true => Sort::Type,
            false => Sort::Term,
        }
    }
}
