//! The kernel of System S. A name enters the [`Environment`] only through [`Kernel::define`] or
//! [`Kernel::admit`], which check a [`Derivation`] of it whatever made that.
//!
//! Types hold erased terms, so a type is given as a derivation once and is a term of the graph
//! from then on. Every expected classifier is such a type, or is made from some by substitution and
//! reduction: that is the premise `Γ ⊢ T : ⋆` of Conv, SelfGen and Func.

mod closure;
mod conversion;
mod derivation;
mod kinding;
mod positivity;
mod typing;

pub(crate) use closure::Proposal;
pub(crate) use conversion::Effort;
pub(crate) use derivation::{Derivation, Rule, Step};

use std::rc::Rc;

use lamgraph_reducer::{Node, OperatorId, Term};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::core::{Checked, Diagnostic, Session, Span, binder_notation, former};
use crate::family::kernel::{Formers, Locals, Mark, Mode, Numerals, Product, require};

/// The definitions of every file of a session.
#[derive(Clone, Default)]
pub(crate) struct Environment {
    /// The type or kind of each definition that has been checked.
    classifiers: FxHashMap<Term, Term>,
    /// The body of each recursive type. The graph has none, so the reducer never unfolds one.
    unfoldings: FxHashMap<Term, Term>,
    /// The recursive types, and the definitions that lead to one.
    leading_to_recursion: FxHashSet<Term>,
    /// For a type that only renames another, the end of that chain of names.
    aliases: FxHashMap<Term, Term>,
    numerals: Numerals,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Sort {
    Term,
    Type,
}

/// An erased term with its type, or a type with its kind.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Classified {
    pub(crate) erased: Term,
    pub(crate) classifier: Term,
}

impl Classified {
    /// The same thing, at another classifier.
    pub(crate) fn at(self, classifier: Term) -> Self {
        Self { classifier, ..self }
    }
}

/// The kernel, for the time of one declaration.
pub(crate) struct Kernel<'a> {
    pub(crate) session: &'a mut Session,
    environment: &'a mut Environment,
    formers: Formers,
    iota: OperatorId,
    /// Where a refusal points: the name of the definition being checked.
    span: Span,
    /// The closure that awaits [`Kernel::admit`], and the classifier of each of its names.
    proposed: (Vec<closure::Member>, FxHashMap<Term, Term>),
    locals: Locals,
    /// What each shared derivation gave, and in which context.
    judged: FxHashMap<(*const Rule, Sort, Option<Term>), (Classified, Mark)>,
    /// The pairs known to convert, so that one which the elaborator asked about is not paid twice.
    convertible: FxHashSet<[Term; 2]>,
    head_forms: FxHashMap<Term, Term>,
}

impl<'a> Kernel<'a> {
    pub(crate) fn new(
        session: &'a mut Session,
        environment: &'a mut Environment,
        span: Span,
    ) -> Self {
        Self {
            formers: Formers::with_quantifiers(&mut session.graph),
            iota: former(&mut session.graph, "ι", 1, binder_notation("ι", ". ", None)),
            session,
            environment,
            span,
            proposed: Default::default(),
            locals: Locals::default(),
            judged: FxHashMap::default(),
            convertible: FxHashSet::default(),
            head_forms: FxHashMap::default(),
        }
    }

    /// Starts on the definition whose name is at `span`, in the empty context.
    fn begin(&mut self, span: Span) {
        (self.span, self.locals) = (span, Locals::default());
        self.judged.clear();
    }

    fn require(&self, holds: bool, otherwise: &str) -> Checked<()> {
        require(holds, self.span, otherwise)
    }

    fn refusal(&self, reason: &str) -> Diagnostic {
        Diagnostic::ill_typed(self.span, reason)
    }

    /// `Γ ⊢ t : T` or `Γ ⊢ T : κ`. With an `expected` classifier, it ends in Conv.
    fn judge(
        &mut self,
        derivation: &Derivation,
        sort: Sort,
        expected: Option<Term>,
    ) -> Checked<Classified> {
        let key = (Rc::as_ptr(derivation), sort, expected);
        if let Some(&(found, context)) = self.judged.get(&key)
            && self.locals.extends(context)
        {
            return Ok(found);
        }
        self.session.check_stack(self.span)?;
        let found = match sort {
            Sort::Term => self.term(derivation, expected)?,
            Sort::Type => self.ty(derivation, expected)?,
        };
        self.session.tick(self.span)?;
        let found = self.conv(found, expected.unwrap_or(found.classifier))?;
        if Rc::strong_count(derivation) > 1 {
            self.judged.insert(key, (found, self.locals.mark()));
        }
        Ok(found)
    }

    /// The erasure of a term of the type `classifier`, or of a type of that kind.
    fn member(&mut self, derivation: &Derivation, classifier: Term) -> Checked<Term> {
        let sort = self.sort_of_members(classifier);
        Ok(self.judge(derivation, sort, Some(classifier))?.erased)
    }

    /// Conv: `Γ ⊢ t : T₁` and `T₁ ≅ T₂` give `Γ ⊢ t : T₂`. Kinds convert in the same way.
    fn conv(&mut self, found: Classified, expected: Term) -> Checked<Classified> {
        let converts = self.convertible(self.span, expected, found.classifier)?;
        self.require(converts, "Conv: the two classifiers do not convert")?;
        Ok(found.at(expected))
    }

    /// Var, for terms and for types.
    fn var(&self, erased: Term, sort: Sort) -> Checked<Classified> {
        let defined = || self.environment.classifiers.get(&erased).copied();
        let proposed = || self.proposed.1.get(&erased).copied();
        let classifier = self.locals.get(erased).or_else(defined).or_else(proposed);
        let classifier = classifier.ok_or_else(|| self.refusal("Var: a name is not in scope"))?;
        let is_of_sort = self.sort_of_members(classifier) == sort;
        self.require(
            is_of_sort,
            "Var: a term stands for a type, or a type for a term",
        )?;
        Ok(Classified { erased, classifier })
    }

    /// Runs `premise` in `Γ, variable : classifier`.
    fn assuming<T>(
        &mut self,
        variable: Term,
        classifier: Term,
        premise: impl FnOnce(&mut Self) -> Checked<T>,
    ) -> Checked<T> {
        self.locals
            .push(&self.session.graph, self.span, variable, classifier)?;
        let conclusion = premise(self);
        self.locals.pop();
        conclusion
    }

    pub(crate) fn formers(&self) -> Formers {
        self.formers
    }

    pub(crate) fn as_product(&self, term: Term) -> Option<Product> {
        self.formers.as_product(&self.session.graph, term)
    }

    /// `ι variable. body`
    pub(crate) fn self_type_over(&mut self, variable: Term, body: Term) -> Term {
        let binder = self.session.graph.bind_over(variable, body);
        self.session.graph.form(self.iota, &[binder])
    }

    /// `T` of `ιx. T`, with `x` as de Bruijn index 0.
    pub(crate) fn as_self_type(&self, ty: Term) -> Option<Term> {
        let graph = &self.session.graph;
        match graph.node(ty) {
            Node::Form(operator, &[binder]) if operator == self.iota => match graph.node(binder) {
                Node::Bind(body) => Some(body),
                _ => None,
            },
            _ => None,
        }
    }

    /// What `classifier` classifies. A kind is never abbreviated, and ends in `⋆`.
    pub(crate) fn sort_of_members(&self, mut classifier: Term) -> Sort {
        while let Some(product) = self.as_product(classifier) {
            classifier = product.body(&self.session.graph);
        }
        match classifier == self.formers.star {
            true => Sort::Type,
            false => Sort::Term,
        }
    }

    /// `function : product` with `argument`, which leaves no mark if the product is implicit.
    pub(crate) fn applied(
        &mut self,
        function: Term,
        product: Product,
        argument: Term,
    ) -> Classified {
        let graph = &mut self.session.graph;
        Classified {
            erased: match product.mode {
                Mode::Explicit => graph.app(function, argument),
                Mode::Implicit => function,
            },
            classifier: product.codomain(graph, argument),
        }
    }

    /// `domain → codomain`
    pub(crate) fn arrow(&mut self, domain: Term, codomain: Term) -> Term {
        let graph = &mut self.session.graph;
        let unused = graph.symbol("_");
        let parts = [domain, graph.bind(unused, codomain)];
        self.formers.product_of(graph, Mode::Explicit, parts)
    }

    /// The first of `parts` applied `count` times to the second.
    pub(crate) fn iterated(&mut self, span: Span, parts: [Term; 2], count: usize) -> Checked<Term> {
        self.environment
            .numerals
            .build(self.session, span, parts, count)
    }

    /// The body of `name`, if that is a recursive type.
    pub(crate) fn unfolding(&self, name: Term) -> Option<Term> {
        self.environment.unfoldings.get(&name).copied()
    }
}
