//! The variables of a declaration, and opening and taking apart its types.

use lamgraph_reducer::{Node, Term};

use super::{Derivation, Elaborator, Piece, Rule};
use crate::family::{Context, Mode, Name, Product};

impl Elaborator<'_, '_> {
    /// `Γ, name : classifier`, and the new variable.
    pub(super) fn assume(
        &mut self,
        context: &Context,
        name: &Name,
        mode: Mode,
        classifier: Term,
    ) -> (Context, Term) {
        let (inner, variable) =
            context.bind(&mut self.kernel.session.graph, name, mode, Some(classifier));
        self.classifiers.insert(variable, classifier);
        if !name.is_unused() {
            self.kernel
                .session
                .observe_type(name.span, None, [Some(classifier), None]);
        }
        (inner, variable)
    }

    /// A new variable for what `product` binds, and its codomain.
    pub(super) fn open(&mut self, product: Product) -> (Term, Term) {
        let variable = product.variable(&mut self.kernel.session.graph);
        self.classifiers.insert(variable, product.domain);
        (
            variable,
            product.codomain(&mut self.kernel.session.graph, variable),
        )
    }

    /// The type or kind of a variable or a definition.
    pub(super) fn classifier_of_name(&self, name: Term) -> Option<Term> {
        match self.kernel.session.graph.node(name) {
            Node::Def(definition) => {
                let global = self
                    .globals
                    .get(self.kernel.session.graph.definition_name(definition))?;
                (global.meaning.erased == name).then_some(global.meaning.classifier)
            }
            _ => self.classifiers.get(&name).copied(),
        }
    }

    pub(super) fn as_implicit_product(&self, term: Term) -> Option<Product> {
        self.kernel
            .as_product(term)
            .filter(|it| it.mode == Mode::Implicit)
    }

    /// The product over `variable`, as a type or as a kind.
    pub(super) fn product_over(
        &mut self,
        mode: Mode,
        variable: Term,
        domain: Piece,
        codomain: Piece,
    ) -> Piece {
        let session = &mut *self.kernel.session;
        let erased = self
            .formers
            .product(session, mode, variable, domain.erased, codomain.erased);
        let (domain, codomain) = (domain.derivation, codomain.derivation);
        Piece::new(
            erased,
            Rule::Product {
                mode,
                variable,
                domain,
                codomain,
            },
        )
    }

    /// The λ over `variable`, as a term or as a type. `domain` is the annotation, if there is one.
    pub(super) fn lambda_over(
        &mut self,
        mode: Mode,
        variable: Term,
        domain: Option<Derivation>,
        body: Piece,
    ) -> Piece {
        let erased = self.erased_lambda(mode, variable, body.erased);
        let body = body.derivation;
        Piece::new(
            erased,
            Rule::Lambda {
                mode,
                variable,
                domain,
                body,
            },
        )
    }
}
