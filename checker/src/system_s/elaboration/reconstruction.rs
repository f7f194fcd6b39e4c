//! Finds a derivation for a guess, which has no annotations. That it stood in a well-kinded type is
//! not enough: its derivation there may have used an erased variable that is gone here.
//!
//! What is derived may be a reduct of the guess, which serves as well.

use lamgraph_reducer::{Node, Term, Unfold};
use rustc_hash::FxHashMap;

use super::application::Operand;
use super::silent::{Introduction, introduced};
use super::{Classified, Derived, Elaborator, Piece, Rule, Sort, Step};
use crate::core::{Checked, Diagnostic, Fault, Recursive, Span};
use crate::family::{Mode, Product, fresh};

#[derive(Default)]
pub(super) struct Reconstruction {
    /// What each term or type gave, by the classifier expected of it and by `is_choosing`. It is
    /// `None` from the start, as a self type holds its own subject and can lead back to the
    /// judgement at hand.
    known: FxHashMap<(Term, Option<Term>, bool), Option<Derived>>,
    /// The number that each numeral met stands for.
    numbers: FxHashMap<Term, usize>,
    depth: usize,
    /// Whether a type may be chosen even though it shows in the result.
    pub(super) is_choosing: bool,
}

impl Reconstruction {
    pub(super) fn is_under_way(&self) -> bool {
        self.depth > 0
    }
}

/// `None` in place of a type error. A limit that ran out stays an error.
pub(super) fn unless_refused<T>(result: Checked<T>) -> Checked<Option<T>> {
    match result {
        Err(error) if error.fault == Fault::Type => Ok(None),
        other => other.map(Some),
    }
}

fn underivable(span: Span) -> Diagnostic {
    Diagnostic::ill_typed(span, "no derivation of a guess was found")
}

impl Elaborator<'_, '_> {
    /// `erased : classifier`, if that is found to hold by the variables of the two alone.
    pub(super) fn derivation_of(
        &mut self,
        span: Span,
        erased: Term,
        classifier: Term,
    ) -> Checked<Option<Piece>> {
        unless_refused(self.reconstruct_member(span, erased, classifier))
    }

    /// Some type of the kind `classifier`; `None` if that is no kind.
    pub(super) fn any_type(&mut self, span: Span, classifier: Term) -> Checked<Option<Piece>> {
        let (star, variable) = (
            self.formers.star,
            fresh(&mut self.kernel.session.graph, "X"),
        );
        let mut any = self.formers.product(
            self.kernel.session,
            Mode::Implicit,
            variable,
            star,
            variable,
        );
        let mut rest = classifier;
        while let Some(product) = self.kernel.as_product(rest) {
            let graph = &mut self.kernel.session.graph;
            let unused = graph.symbol("_");
            (any, rest) = (graph.lam(unused, any), product.body(graph));
        }
        match rest == star {
            true => self.derivation_of(span, any, classifier),
            false => Ok(None),
        }
    }

    fn reconstruct_member(&mut self, span: Span, erased: Term, classifier: Term) -> Checked<Piece> {
        let found = match self.kernel.sort_of_members(classifier) {
            Sort::Term => self.reconstruct_term(span, erased, Some(classifier)),
            Sort::Type => self.remembered(span, erased, Some(classifier), |this, ty| {
                this.reconstruct_type(span, ty, classifier)
            }),
        };
        Ok(found?.piece)
    }

    /// Runs `find` on `erased` with the redexes at its head contracted, unless that has been done.
    fn remembered(
        &mut self,
        span: Span,
        erased: Term,
        expected: Option<Term>,
        find: impl FnOnce(&mut Self, Term) -> Checked<Derived>,
    ) -> Checked<Derived> {
        let key = (erased, expected, self.reconstruction.is_choosing);
        if let Some(known) = self.reconstruction.known.get(&key) {
            return known.clone().ok_or_else(|| underivable(span));
        }
        self.reconstruction.known.insert(key, None);
        let graph = &self.kernel.session.graph;
        let head = match graph.node(graph.spine(erased).0) {
            Node::Lam(_) => self.kernel.session.weak_head(span, erased, Unfold::Never)?,
            _ => erased,
        };
        self.reconstruction.depth += 1;
        let found = self.nested(span, |this| find(this, head));
        self.reconstruction.depth -= 1;
        let found = found?;
        self.reconstruction.known.insert(key, Some(found.clone()));
        Ok(found)
    }

    /// The variable or definition at the head of `whole`, and its arguments.
    fn head_of(&self, span: Span, whole: Term, sort: Sort) -> Checked<(Derived, Vec<Term>)> {
        let (erased, arguments) = self.kernel.session.graph.spine(whole);
        match self.classifier_of_name(erased) {
            Some(classifier) if self.kernel.sort_of_members(classifier) == sort => {
                Ok((Derived::name(Classified { erased, classifier }), arguments))
            }
            _ => Err(underivable(span)),
        }
    }

    pub(super) fn reconstruct_term(
        &mut self,
        span: Span,
        erased: Term,
        expected: Option<Term>,
    ) -> Checked<Derived> {
        self.remembered(span, erased, expected, |this, term| {
            if let (Node::Lam(body), Some(ty)) = (this.kernel.session.graph.node(term), expected) {
                return this.reconstruct_function(span, [term, body], ty);
            }
            let found = match this.as_numeral(span, term)? {
                Some(numeral) => numeral,
                None => {
                    let (head, arguments) = this.head_of(span, term, Sort::Term)?;
                    let operands = arguments.into_iter().map(|it| Operand::erased(span, it));
                    this.application(span, &head, operands.collect(), expected)?
                }
            };
            match expected {
                Some(ty) => this.require(span, &found, ty),
                None => Ok(found),
            }
        })
    }

    fn reconstruct_function(
        &mut self,
        span: Span,
        [whole, body]: [Term; 2],
        ty: Term,
    ) -> Checked<Derived> {
        let (introductions, goal) =
            self.goal_of_lambda([span; 2], Mode::Explicit, ty, |_| Ok(whole))?;
        let piece = self.reconstruct_lambda(span, body, goal)?;
        let is_own_subject = introductions
            .iter()
            .any(|it| matches!(it, Introduction::SelfGen));
        match is_own_subject && piece.erased != whole {
            true => self.reconstruct_term(span, piece.erased, Some(ty)),
            false => Ok(introduced(&introductions, piece).at(ty)),
        }
    }

    /// `λ. body`, a term or a type, against `goal`.
    fn reconstruct_lambda(&mut self, span: Span, body: Term, goal: Product) -> Checked<Piece> {
        let (variable, codomain) = self.open(goal);
        let body = self.kernel.session.graph.instantiate(body, variable);
        let body = self.reconstruct_member(span, body, codomain)?;
        let erased = self.kernel.session.graph.lam_over(variable, body.erased);
        let (mode, body) = (Mode::Explicit, body.derivation);
        Ok(Piece::new(
            erased,
            Rule::Lambda {
                mode,
                variable,
                domain: None,
                body,
            },
        ))
    }

    /// A numeral is one rule, however large it is.
    fn as_numeral(&mut self, span: Span, term: Term) -> Checked<Option<Derived>> {
        let [Some(successor), Some(zero)] =
            ["S", "0"].map(|it| Some(self.globals.get(it)?.meaning))
        else {
            return Ok(None);
        };
        let numbers = &mut self.reconstruction.numbers;
        let (mut rest, mut layers) = (term, Vec::new());
        numbers.insert(zero.erased, 0);
        while !numbers.contains_key(&rest) {
            match self.kernel.session.graph.node(rest) {
                Node::App(function, smaller) if function == successor.erased => {
                    layers.push(rest);
                    rest = smaller;
                }
                _ => return Ok(None),
            }
        }
        let least = numbers[&rest];
        numbers.insert(term, least + layers.len());
        match least + layers.len() {
            0 => Ok(None),
            count => unless_refused(self.numeral(span, [successor, zero], count)),
        }
    }

    fn reconstruct_type(&mut self, span: Span, ty: Term, kind: Term) -> Checked<Derived> {
        let star = self.formers.star;
        let found = if let Some(product) = self.kernel.as_product(ty) {
            self.reconstruct_product(span, product)?.at(star)
        } else if let Some(body) = self.kernel.as_self_type(ty) {
            let variable = fresh(&mut self.kernel.session.graph, "x");
            self.classifiers.insert(variable, ty);
            let opened = self.kernel.session.graph.instantiate(body, variable);
            let Piece {
                erased,
                derivation: body,
            } = self.reconstruct_member(span, opened, star)?;
            if erased != opened {
                let reduct = self.kernel.self_type_over(variable, erased);
                return Ok(self.reconstruct_member(span, reduct, kind)?.at(kind));
            }
            Piece::new(
                ty,
                Rule::SelfType {
                    variable,
                    erased: ty,
                    body,
                },
            )
            .at(star)
        } else if let Node::Lam(body) = self.kernel.session.graph.node(ty) {
            let goal = self
                .kernel
                .as_product(kind)
                .ok_or_else(|| underivable(span))?;
            self.reconstruct_lambda(span, body, goal)?.at(kind)
        } else {
            let (head, arguments) = self.head_of(span, ty, Sort::Type)?;
            let (mut applied, mut steps) = (head.classified(), Vec::new());
            for argument in arguments {
                let product = self.kernel.as_product(applied.classifier);
                let product = product.ok_or_else(|| underivable(span))?;
                let argument = self.reconstruct_member(span, argument, product.domain)?;
                applied = self
                    .kernel
                    .applied(applied.erased, product, argument.erased);
                steps.push(Step::Argument(Mode::Explicit, argument.derivation));
            }
            head.after(steps, applied)
        };
        match self.kernel.convertible(span, kind, found.classifier)? {
            true => Ok(found.piece.at(kind)),
            false => Err(underivable(span)),
        }
    }

    /// A product that is a type.
    fn reconstruct_product(&mut self, span: Span, product: Product) -> Checked<Piece> {
        let domain = match product.mode {
            Mode::Explicit => self.reconstruct_member(span, product.domain, self.formers.star)?,
            Mode::Implicit => self.reconstruct_classifier(span, product.domain)?,
        };
        let (variable, codomain) = self.open(product);
        self.classifiers.insert(variable, domain.erased);
        let codomain = self.reconstruct_member(span, codomain, self.formers.star)?;
        Ok(self.product_over(product.mode, variable, domain, codomain))
    }

    /// A kind, or a type of kind `⋆`.
    fn reconstruct_classifier(&mut self, span: Span, classifier: Term) -> Checked<Piece> {
        if self.kernel.sort_of_members(classifier) == Sort::Term {
            return self.reconstruct_member(span, classifier, self.formers.star);
        }
        let Some(product) = self.kernel.as_product(classifier) else {
            return Ok(Piece::new(classifier, Rule::Star));
        };
        self.nested(span, |this| {
            let domain = this.reconstruct_classifier(span, product.domain)?;
            let (variable, codomain) = this.open(product);
            this.classifiers.insert(variable, domain.erased);
            let codomain = this.reconstruct_classifier(span, codomain)?;
            Ok(this.product_over(product.mode, variable, domain, codomain))
        })
    }
}
