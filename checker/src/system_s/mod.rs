//! System S (Fu and Stump): self types, implicit products and closures.
//!
//! The paper assigns types to plain λ-terms. The checker finds such a derivation for the erasure of
//! an annotated term, and types hold only erased terms.

mod closure;
mod conversion;
mod derivation;
mod erasure;
mod fomega;
mod inference;
mod kinding;
mod positivity;
mod typing;

use lamgraph_reducer::{Node, OperatorId, Term};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::core::{Checked, Diagnostic, Recursive, Session, binder_notation, former};
use crate::family::{
    Context, Declaration, Dialect, Formers, Globals, Language, Mode, Name, Product, fresh,
};

#[derive(Default)]
pub(crate) struct SystemS {
    /// The body of each recursive type. The graph has none, so the engine never unfolds one.
    unfoldings: FxHashMap<Term, Term>,
    /// The recursive types, and the definitions that lead to one.
    leading_to_recursion: FxHashSet<Term>,
    /// For a type that only renames another, the end of that chain of names.
    aliases: FxHashMap<Term, Term>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Sort {
    Term,
    Type,
}

#[derive(Clone, Copy)]
pub(crate) struct Global {
    sort: Sort,
    meaning: Classified,
}

/// An erased term with its type, or a type with its kind.
#[derive(Clone, Copy)]
struct Classified {
    erased: Term,
    classifier: Term,
}

impl Classified {
    /// The same thing, at another classifier.
    fn at(self, classifier: Term) -> Self {
        Self { classifier, ..self }
    }
}

struct Checker<'a, 'module> {
    session: &'a mut Session,
    globals: &'a mut Globals<'module, Global>,
    types: &'a mut SystemS,
    formers: Formers,
    iota: OperatorId,
    /// The type or kind of each variable of this declaration, the nameless ones too.
    classifiers: FxHashMap<Term, Term>,
    /// What [`Checker::derives`] has found for each guess and its parts.
    derived: FxHashMap<Term, Option<Term>>,
}

impl Recursive for Checker<'_, '_> {
    type Error = Diagnostic;

    fn session(&mut self) -> &mut Session {
        self.session
    }
}

impl Language for SystemS {
    type Global = Global;

    const DIALECT: Dialect = Dialect::SystemS;

    fn is_built_in(_: &str) -> bool {
        false
    }

    fn erasure(global: &Global) -> Option<Term> {
        (global.sort == Sort::Term).then_some(global.meaning.erased)
    }

    fn declare(
        &mut self,
        session: &mut Session,
        globals: &mut Globals<'_, Global>,
        declaration: &Declaration,
    ) -> Checked<()> {
        let mut checker = Checker {
            formers: Formers::new(&mut session.graph, Dialect::SystemS),
            iota: former(&mut session.graph, "ι", 1, binder_notation("ι", ". ", None)),
            session,
            globals,
            types: self,
            classifiers: FxHashMap::default(),
            derived: FxHashMap::default(),
        };
        match declaration {
            Declaration::Definition(it) if it.classifier.is_none() => checker.inferred(it)?,
            Declaration::Definition(it) => checker.closure(std::slice::from_ref(it))?,
            Declaration::Closure(members) => checker.closure(members)?,
            Declaration::Abbreviation(_) | Declaration::Data(_) => {
                unreachable!("their keywords are not System S's")
            }
        }
        if checker.session.options.fomega {
            for name in declaration.names() {
                checker.print_in_fomega(name)?;
            }
        }
        Ok(())
    }
}

impl Checker<'_, '_> {
    /// `Γ, name : classifier`, and the new variable.
    fn assume(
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
    fn open(&mut self, product: Product) -> (Term, Term) {
        let variable = product.variable(&mut self.session.graph);
        self.classifiers.insert(variable, product.domain);
        (
            variable,
            product.codomain(&mut self.session.graph, variable),
        )
    }

    /// `function : product` with `argument`, which leaves no mark if the product is implicit.
    fn applied(&mut self, function: Classified, product: Product, argument: Term) -> Classified {
        let graph = &mut self.session.graph;
        Classified {
            erased: match product.mode {
                Mode::Explicit => graph.app(function.erased, argument),
                Mode::Implicit => function.erased,
            },
            classifier: product.codomain(graph, argument),
        }
    }

    fn arrow(&mut self, domain: Term, codomain: Term) -> Term {
        let unused = fresh(&mut self.session.graph, "_");
        self.formers
            .product(self.session, Mode::Explicit, unused, domain, codomain)
    }

    /// The type or kind of a variable or a definition.
    fn classifier_of_name(&self, name: Term) -> Option<Term> {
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

    fn as_product(&self, term: Term) -> Option<Product> {
        self.formers.as_product(&self.session.graph, term)
    }

    fn as_implicit_product(&self, term: Term) -> Option<Product> {
        self.as_product(term).filter(|it| it.mode == Mode::Implicit)
    }

    /// `T` of `ιx. T`, with `x` as de Bruijn index 0.
    fn as_self_type(&self, ty: Term) -> Option<Term> {
        let graph = &self.session.graph;
        match graph.node(ty) {
            Node::Form(operator, &[binder]) if operator == self.iota => {
                Some(graph.children(binder)[0])
            }
            _ => None,
        }
    }

    /// What `classifier` classifies. A kind is never abbreviated, and ends in `⋆`.
    fn sort_of_members(&self, mut classifier: Term) -> Sort {
        while let Some(product) = self.as_product(classifier) {
            classifier = product.body(&self.session.graph);
        }
        match classifier == self.formers.star {
            true => Sort::Type,
            false => Sort::Term,
        }
    }
}
