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

/// A binder within a type.
struct Binder {
    outline: Outline,
    /// This outline and those of the binders around it, chained into one.
    context: Outline,
}

/// The binders around a part of a type, outermost first.
type Binders = Vec<Binder>;

impl Kernel<'_> {
    /// Γ ⊢ κ
    pub(super) fn kind(&mut self, kind: Term) -> Ruled<Outline> {
        self.require(self.is_kind(kind), "expected a kind", kind)?;
        self.outline(&mut Vec::new(), kind)
    }

    /// Γ ⊢ T ⇐ κ
    pub(super) fn has_kind(&mut self, ty: Term, kind: Term) -> Ruled<()> {
        let outline = self.kind(kind)?;
        self.has_outline(&mut Vec::new(), ty, outline)
    }

    /// Γ ⊢ T ⇐ ★
    pub(super) fn proper_type(&mut self, ty: Term) -> Ruled<()> {
        self.has_outline(&mut Vec::new(), ty, Outline::STAR)
    }

    /// Γ ⊢ T ⇐ ★  or  Γ ⊢ κ
    pub(super) fn classifier(&mut self, classifier: Term) -> Ruled<()> {
        self.domain(&mut Vec::new(), classifier).map(drop)
    }

    /// Γ, x ⊢ T ⇐ ★, for a term `x` that is index 0.
    pub(super) fn guide(&mut self, guide: Term) -> Ruled<()> {
        self.under(&mut Vec::new(), Outline::TERM, |this, binders| {
            this.has_outline(binders, guide, Outline::STAR)
        })
    }

    /// `term` is an erased term, and FV(term) ⊆ dom(Γ).
    pub(super) fn erased_term(&mut self, term: Term) -> Ruled<()> {
        self.has_outline(&mut Vec::new(), term, Outline::TERM)
    }

    fn has_outline(&mut self, binders: &mut Binders, part: Term, wanted: Outline) -> Ruled<()> {
        if wanted == Outline::TERM {
            self.indices_are_terms(binders, part)?;
            return self.names_are_terms(part);
        }
        let is_right = !self.is_kind(part) && self.outline(binders, part)? == wanted;
        self.require(is_right, "a type has the wrong kind", part)
    }

    /// The outline of what a type or a kind classifies.
    fn domain(&mut self, binders: &mut Binders, domain: Term) -> Ruled<Outline> {
        if self.is_kind(domain) {
            return self.outline(binders, domain);
        }
        self.has_outline(binders, domain, Outline::STAR)?;
        Ok(Outline::TERM)
    }

    /// The outline of a kind, or that of the kind of a type.
    fn outline(&mut self, binders: &mut Binders, part: Term) -> Ruled<Outline> {
        let innermost = binders
            .last()
            .filter(|_| !self.session.graph.is_closed(part));
        let key = (part, innermost.map_or(Outline::STAR, |it| it.context));
        if let Some(&outline) = self.scope.formed.get(&key) {
            return Ok(outline);
        }
        self.session.check_stack(self.span)?;
        let outline = match self.shape(part) {
            Shape::Atom if part == self.formers.star => return Ok(Outline::STAR),
            Shape::Atom => return self.type_name(binders, part),
            Shape::Quantified(Quantifier::KindPi, domain, body) => {
                self.kind_product(binders, domain, body)
            }
            Shape::Quantified(quantifier, domain, body) => {
                self.quantified_type(binders, quantifier, domain, body)
            }
            Shape::Equation(left, right) => self.equation_type(binders, left, right),
            Shape::Function(domain, body) => self.type_function(binders, domain, body),
            Shape::Applied(function, argument) => self.applied_type(binders, function, argument),
        }?;
        self.scope.remember(key, outline);
        Ok(outline)
    }

    /// (X : κ) ∈ Γ  gives  Γ ⊢ X ⇒ κ
    fn type_name(&mut self, binders: &Binders, name: Term) -> Ruled<Outline> {
        let outline = match self.session.graph.node(name) {
            Node::Var(index) => bound_outline(binders, index),
            Node::Free(_) | Node::Def(_) => self.look_up(name)?.outline,
            _ => Outline::BARRED,
        };
        let is_type = outline != Outline::TERM && outline != Outline::BARRED;
        self.require(is_type, "expected a type that is in scope", name)?;
        Ok(outline)
    }

    /// Γ, x:A ⊢ κ  gives  Γ ⊢ Π x:A. κ
    fn kind_product(&mut self, binders: &mut Binders, domain: Term, body: Term) -> Ruled<Outline> {
        self.require(self.is_kind(body), "expected a kind", body)?;
        let from = self.domain(binders, domain)?;
        let to = self.under(binders, from, |this, binders| this.outline(binders, body))?;
        Ok(self.environment.outlines.arrow(from, to))
    }

    /// With Γ, x:A ⊢ B ⇐ ★, each of `Π x:A. B`, `∀ x:A. B` and `ι x:A. B` has kind ★. Only `∀` may
    /// range over a kind.
    fn quantified_type(
        &mut self,
        binders: &mut Binders,
        quantifier: Quantifier,
        domain: Term,
        body: Term,
    ) -> Ruled<Outline> {
        let from = self.domain(binders, domain)?;
        let is_allowed = from == Outline::TERM || quantifier == Quantifier::Forall;
        self.require(is_allowed, "only `∀` ranges over types", domain)?;
        self.under(binders, from, |this, binders| {
            this.has_outline(binders, body, Outline::STAR)
        })?;
        Ok(Outline::STAR)
    }

    /// FV(t u) ⊆ dom(Γ)  gives  Γ ⊢ {t ≃ u} ⇒ ★
    fn equation_type(&mut self, binders: &mut Binders, left: Term, right: Term) -> Ruled<Outline> {
        self.has_outline(binders, left, Outline::TERM)?;
        self.has_outline(binders, right, Outline::TERM)?;
        Ok(Outline::STAR)
    }

    /// Γ, x:A ⊢ B ⇒ κ  gives  Γ ⊢ λ x:A. B ⇒ Π x:A. κ. In the graph, `A` lies under the binder too.
    fn type_function(&mut self, binders: &mut Binders, domain: Term, body: Term) -> Ruled<Outline> {
        self.require(!self.is_kind(body), "expected a type, not a kind", body)?;
        let from = self.under(binders, Outline::BARRED, |this, it| this.domain(it, domain))?;
        let to = self.under(binders, from, |this, binders| this.outline(binders, body))?;
        Ok(self.environment.outlines.arrow(from, to))
    }

    /// Γ ⊢ T ⇒ Π X:κ. κ'  and  Γ ⊢ S ⇐ κ  give  Γ ⊢ T ·S ⇒ κ'.
    /// Γ ⊢ T ⇒ Π x:A. κ'  and  FV(t) ⊆ dom(Γ)  give  Γ ⊢ T t ⇒ κ'.
    fn applied_type(
        &mut self,
        binders: &mut Binders,
        head: Term,
        argument: Term,
    ) -> Ruled<Outline> {
        self.require(!self.is_kind(head), "expected a type, not a kind", head)?;
        let outline = self.outline(binders, head)?;
        let Some((from, to)) = self.environment.outlines.parts(outline) else {
            return Err(self.objection_to("a type has too many arguments", head));
        };
        self.has_outline(binders, argument, from)?;
        Ok(to)
    }

    fn under<T>(
        &mut self,
        binders: &mut Binders,
        outline: Outline,
        check: impl FnOnce(&mut Self, &mut Binders) -> T,
    ) -> T {
        let outer = binders.last().map_or(Outline::STAR, |it| it.context);
        let context = self.environment.outlines.arrow(outer, outline);
        binders.push(Binder { outline, context });
        let result = check(self, binders);
        binders.pop();
        result
    }

    /// Each index that escapes `term` is bound as a term.
    fn indices_are_terms(&self, binders: &Binders, term: Term) -> Ruled<()> {
        let graph = &self.session.graph;
        let is_misused =
            |index| bound_outline(binders, index) != Outline::TERM && graph.uses_index(term, index);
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

fn bound_outline(binders: &Binders, index: u32) -> Outline {
    let binder = binders.iter().rev().nth(index as usize);
    binder.map_or(Outline::BARRED, |it| it.outline)
}
