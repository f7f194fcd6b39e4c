//! Well-formed kinds, the kinds of types, and the scope of erased terms.
//!
//! Kinds are compared by their outlines: `★`, and functions of a term or of an outline. So a type
//! may be applied to any term that is in scope. `docs/kernel.md` says why that is sound.

use lamgraph_reducer::{Node, Operator, Term};
use rustc_hash::FxHashMap;

use super::{Kernel, Quantifier, Ruled, Shape};

/// A kind without the types of its term arguments, or the mark of a term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Outline(u32);

impl Outline {
    pub(super) const TERM: Self = Self(0);
    pub(super) const STAR: Self = Self(1);
    /// A variable that may not be used.
    const BARRED: Self = Self(2);
    const FIRST_ARROW: u32 = 3;
}

/// The arrows between outlines, each stored once.
#[derive(Clone, Default)]
pub(super) struct Outlines {
    arrows: Vec<(Outline, Outline)>,
    known: FxHashMap<(Outline, Outline), Outline>,
}

impl Outlines {
    fn arrow(&mut self, from: Outline, to: Outline) -> Outline {
        *self.known.entry((from, to)).or_insert_with(|| {
            self.arrows.push((from, to));
            Outline(Outline::FIRST_ARROW + self.arrows.len() as u32 - 1)
        })
    }

    fn parts(&self, arrow: Outline) -> Option<(Outline, Outline)> {
        Some(self.arrows[arrow.0.checked_sub(Outline::FIRST_ARROW)? as usize])
    }
}

impl Kernel<'_> {
    /// Γ ⊢ κ
    pub(super) fn kind(&mut self, kind: Term) -> Ruled<Outline> {
        self.require(self.is_kind(kind), "expected a kind", kind)?;
        self.outline(kind)
    }

    /// Γ ⊢ T ⇐ κ
    pub(super) fn has_kind(&mut self, ty: Term, kind: Term) -> Ruled<()> {
        let outline = self.kind(kind)?;
        self.has_outline(ty, outline)
    }

    /// Γ ⊢ T ⇐ ★
    pub(super) fn proper_type(&mut self, ty: Term) -> Ruled<()> {
        self.has_outline(ty, Outline::STAR)
    }

    /// Γ, x ⊢ T ⇐ ★, for a term `x` that is index 0.
    pub(super) fn guide(&mut self, guide: Term) -> Ruled<()> {
        self.under(Outline::TERM, |this| this.has_outline(guide, Outline::STAR))
    }

    /// `term` is an erased term, and FV(term) ⊆ dom(Γ).
    pub(super) fn erased_term(&mut self, term: Term) -> Ruled<()> {
        self.has_outline(term, Outline::TERM)
    }

    fn has_outline(&mut self, part: Term, wanted: Outline) -> Ruled<()> {
        if wanted == Outline::TERM {
            self.indices_are_terms(part)?;
            return self.names_are_terms(part);
        }
        let is_right = !self.is_kind(part) && self.outline(part)? == wanted;
        self.require(is_right, "a type has the wrong kind", part)
    }

    /// Γ ⊢ A ⇐ ★  or  Γ ⊢ A is a kind. Gives the outline of what it classifies.
    pub(super) fn classifier(&mut self, domain: Term) -> Ruled<Outline> {
        if self.is_kind(domain) {
            return self.outline(domain);
        }
        self.has_outline(domain, Outline::STAR)?;
        Ok(Outline::TERM)
    }

    /// The outline of a kind, or that of the kind of a type.
    fn outline(&mut self, part: Term) -> Ruled<Outline> {
        let is_closed = self.session.graph.is_closed(part);
        let context = (!is_closed).then(|| self.context());
        let key = (part, context.unwrap_or(Outline::STAR));
        if let Some(&outline) = self.scope.formed.get(&key) {
            return Ok(outline);
        }
        self.session.check_stack(self.span)?;
        let outline = match self.shape(part) {
            Shape::Atom if part == self.formers.star => return Ok(Outline::STAR),
            Shape::Atom => return self.type_name(part),
            Shape::Quantified(Quantifier::KindPi, domain, body) => self.kind_product(domain, body),
            Shape::Quantified(quantifier, domain, body) => {
                self.quantified_type(quantifier, domain, body)
            }
            Shape::Equation(left, right) => self.equation_type(left, right),
            Shape::Function(domain, body) => self.type_function(domain, body),
            Shape::Applied(function, argument) => self.applied_type(function, argument),
        }?;
        self.scope.remember(key, outline);
        Ok(outline)
    }

    /// (X : κ) ∈ Γ  gives  Γ ⊢ X ⇒ κ
    fn type_name(&mut self, name: Term) -> Ruled<Outline> {
        let outline = match self.session.graph.node(name) {
            Node::Var(index) => self.bound_outline(index),
            Node::Free(_) | Node::Def(_) => self.look_up(name)?.outline,
            _ => Outline::BARRED,
        };
        let is_type = outline != Outline::TERM && outline != Outline::BARRED;
        self.require(is_type, "expected a type that is in scope", name)?;
        Ok(outline)
    }

    /// Γ, x:A ⊢ κ  gives  Γ ⊢ Π x:A. κ
    fn kind_product(&mut self, domain: Term, body: Term) -> Ruled<Outline> {
        self.require(self.is_kind(body), "expected a kind", body)?;
        let from = self.classifier(domain)?;
        let to = self.under(from, |this| this.outline(body))?;
        Ok(self.environment.outlines.arrow(from, to))
    }

    /// With Γ, x:A ⊢ B ⇐ ★, each of `Π x:A. B`, `∀ x:A. B` and `ι x:A. B` has kind ★. Only `∀` may
    /// range over a kind.
    fn quantified_type(
        &mut self,
        quantifier: Quantifier,
        domain: Term,
        body: Term,
    ) -> Ruled<Outline> {
        let from = self.classifier(domain)?;
        let is_allowed = from == Outline::TERM || quantifier == Quantifier::Forall;
        self.require(is_allowed, "only `∀` ranges over types", domain)?;
        self.under(from, |this| this.has_outline(body, Outline::STAR))?;
        Ok(Outline::STAR)
    }

    /// FV(t u) ⊆ dom(Γ)  gives  Γ ⊢ {t ≃ u} ⇒ ★
    fn equation_type(&mut self, left: Term, right: Term) -> Ruled<Outline> {
        self.has_outline(left, Outline::TERM)?;
        self.has_outline(right, Outline::TERM)?;
        Ok(Outline::STAR)
    }

    /// Γ, x:A ⊢ B ⇒ κ  gives  Γ ⊢ λ x:A. B ⇒ Π x:A. κ. In the graph, `A` lies under the binder too.
    fn type_function(&mut self, domain: Term, body: Term) -> Ruled<Outline> {
        self.require(!self.is_kind(body), "expected a type, not a kind", body)?;
        let from = self.under(Outline::BARRED, |this| this.classifier(domain))?;
        let to = self.under(from, |this| this.outline(body))?;
        Ok(self.environment.outlines.arrow(from, to))
    }

    /// Γ ⊢ T ⇒ Π X:κ. κ'  and  Γ ⊢ S ⇐ κ  give  Γ ⊢ T ·S ⇒ κ'.
    /// Γ ⊢ T ⇒ Π x:A. κ'  and  FV(t) ⊆ dom(Γ)  give  Γ ⊢ T t ⇒ κ'.
    fn applied_type(&mut self, head: Term, argument: Term) -> Ruled<Outline> {
        self.require(!self.is_kind(head), "expected a type, not a kind", head)?;
        let outline = self.outline(head)?;
        let Some((from, to)) = self.environment.outlines.parts(outline) else {
            return Err(self.objection_to("a type has too many arguments", head));
        };
        self.has_outline(argument, from)?;
        Ok(to)
    }

    fn under<T>(&mut self, outline: Outline, check: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.context();
        let context = self.environment.outlines.arrow(outer, outline);
        self.scope.binders.push((outline, context));
        let result = check(self);
        self.scope.binders.pop();
        result
    }

    fn context(&self) -> Outline {
        self.scope.binders.last().map_or(Outline::STAR, |it| it.1)
    }

    fn bound_outline(&self, index: u32) -> Outline {
        let binder = self.scope.binders.iter().rev().nth(index as usize);
        binder.map_or(Outline::BARRED, |it| it.0)
    }

    /// Each index that escapes `term` is bound as a term.
    fn indices_are_terms(&self, term: Term) -> Ruled<()> {
        let graph = &self.session.graph;
        let is_misused =
            |index| self.bound_outline(index) != Outline::TERM && graph.uses_index(term, index);
        let is_right = !(0..graph.loose_bound(term)).rev().any(is_misused);
        self.require(is_right, "a term has an index that no term binds", term)
    }

    /// `term` is made of λs, applications, constructors, matches and the names of terms.
    fn names_are_terms(&mut self, term: Term) -> Ruled<()> {
        let mut pending = vec![term];
        while let Some(part) = pending.pop() {
            let (graph, key) = (&self.session.graph, (part, Outline::TERM));
            let is_term = match graph.node(part) {
                Node::Var(_) => true,
                Node::Free(_) | Node::Def(_) => self.look_up(part)?.outline == Outline::TERM,
                _ if self.scope.formed.contains_key(&key) => true,
                node => {
                    // If one of its parts fails, so does the whole check.
                    self.scope.remember(key, Outline::TERM);
                    match node {
                        Node::Lam(_) | Node::App(..) => {
                            pending.extend(graph.children(part).iter());
                            true
                        }
                        _ => self.push_operands(part, &mut pending).is_some(),
                    }
                }
            };
            self.require(is_term, "expected a term", part)?;
        }
        Ok(())
    }

    /// `None` unless `form` is a constructor, or a match whose branches bind their fields.
    fn push_operands(&self, form: Term, pending: &mut Vec<Term>) -> Option<()> {
        let graph = &self.session.graph;
        let (operator @ (Operator::Constructor(_) | Operator::Case { .. }), operands) =
            graph.as_form(form)?
        else {
            return None;
        };
        for (position, &operand) in operands.iter().enumerate() {
            let under_binder = |at, _| match graph.node(at) {
                Node::Bind(body) => Some(body),
                _ => None,
            };
            pending.push((0..operator.binders(position)?).try_fold(operand, under_binder)?);
        }
        Some(())
    }
}
