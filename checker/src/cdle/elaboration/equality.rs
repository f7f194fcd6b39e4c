//! The rules that prove and use equations: β, ρ, φ, δ, ς and ε.

use lamgraph_reducer::{Term, Unfold};

use crate::cdle::context::Context;
use crate::cdle::kernel::Shape;
use crate::cdle::syntax::{Epsilon, Expr, Guide, Rho};
use crate::cdle::{Elaborator, Goal, Judged, Proved, Refusal, Rule};
use crate::core::Span;

impl Elaborator<'_> {
    /// a =βη b  and  FV(u) ⊆ dom(Γ)  give  Γ ⊢ β{u} ⇐ {a ≃ b}, which erases to |u|.
    /// FV(t u) ⊆ dom(Γ)  gives  Γ ⊢ `β<t>{u}` ⇒ {t ≃ t}
    pub(super) fn beta(
        &mut self,
        context: &Context,
        span: Span,
        subject: Option<&Expr>,
        erasure: Option<&Expr>,
        goal: Goal,
    ) -> Judged<Proved> {
        let erased = match erasure {
            Some(erasure) => self.erase(context, erasure)?,
            None => self.formers.identity,
        };
        if let Some(subject) = subject {
            let subject = self.erase(context, subject)?;
            let ty = self.equation(subject, subject);
            let beta = self.proved(span, Rule::Beta(erased), erased, ty);
            return Ok(self.ascribed(span, beta, ty));
        }
        let goal = goal.ok_or_else(|| Refusal::needs_goal(span, "this `β`", "write `β<t>`"))?;
        let (left, right) = self.expect_equation(span, goal, "`β` proves only equations")?;
        let are_same = self.converts(span, left, right)?;
        if self.objects_unless(are_same) {
            let message = "the two sides of the equation are not convertible";
            return Err(Refusal::unequal(span, message, left, right));
        }
        Ok(self.proved(span, Rule::Beta(erased), erased, goal))
    }

    /// Γ ⊢ e ⇒ {a ≃ b}  and  Γ ⊢ t ⇐ [b/x]T  give  Γ ⊢ ρ e @ x. T - t ⇒ [a/x]T
    /// A guide that is not written is found in the goal, or else in the type of `t`.
    pub(super) fn rho(&mut self, context: &Context, rho: &Rho, goal: Goal) -> Judged<Proved> {
        let span = rho.proof.span;
        let proof = self.infer(context, &rho.proof)?;
        let (left, right) =
            self.expect_equation(span, proof.classifier, "`ρ` needs an equation")?;
        let rewriting = |guide: Term, body: Proved| Rule::Rho(proof.proof, guide, body.proof);
        let by_guide = |this: &mut Self, guide: Term, span: Span| {
            let (before, after) = (
                this.instantiate(guide, left),
                this.instantiate(guide, right),
            );
            if let Some(goal) = goal {
                this.require_same(span, goal, before)?;
            }
            let body = this.check(context, &rho.body, after)?;
            Ok(this.proved(
                span,
                rewriting(guide, body),
                body.value,
                goal.unwrap_or(before),
            ))
        };
        match (&rho.guide, goal) {
            (Some(guide), _) => {
                let written = self.rho_guide(context, guide)?;
                by_guide(self, written, guide.body.span)
            }
            (None, Some(goal)) => {
                self.with_guides(rho, left, goal, |this, guide| by_guide(this, guide, span))
            }
            (None, None) => {
                let body = self.infer(context, &rho.body)?;
                let body = self.synthesized(span, body);
                self.with_guides(rho, right, body.classifier, |this, guide| {
                    let after = this.instantiate(guide, right);
                    this.require_same(span, after, body.classifier)?;
                    let before = this.instantiate(guide, left);
                    Ok(this.proved(span, rewriting(guide, body), body.value, before))
                })
            }
        }
    }

    /// The sides of an equation have no types, so neither has the guide's variable.
    fn rho_guide(&mut self, context: &Context, guide: &Guide) -> Judged<Term> {
        let (mut inner, variable) = self.assume_untyped(context, guide.name.symbol);
        inner.is_untyped = true;
        let ty = self.check_type(&inner, &guide.body)?;
        Ok(self.session.graph.abstract_over(ty, variable))
    }

    /// Γ ⊢ t ⇔ T  and  Γ ⊢ e ⇐ {t ≃ u}  give  Γ ⊢ φ e - t {u} ⇔ T, which erases to |u|.
    pub(super) fn phi(
        &mut self,
        context: &Context,
        proof: &Expr,
        typed: &Expr,
        erasure: &Expr,
        goal: Goal,
    ) -> Judged<Proved> {
        let typed = self.judge(context, typed, goal)?;
        let erased = self.erase(context, erasure)?;
        let equation = self.equation(typed.value, erased);
        let proof = self.check(context, proof, equation)?.proof;
        let rule = Rule::Phi(proof, typed.proof, erased);
        Ok(self.proved(erasure.span, rule, erased, typed.classifier))
    }

    /// Γ ⊢ e ⇒ {a ≃ b},  with `a` and `b` apart,  gives  Γ ⊢ δ - e ⇐ T
    /// A proof that does not synthesize is checked against {λ x. λ y. x ≃ λ x. λ y. y}.
    pub(super) fn delta(
        &mut self,
        context: &Context,
        span: Span,
        annotation: Option<&Expr>,
        proof: &Expr,
        goal: Goal,
    ) -> Judged<Proved> {
        let annotation = annotation
            .map(|ty| self.check_type(context, ty))
            .transpose()?;
        let ty = goal.or(annotation);
        let ty = ty.ok_or_else(|| Refusal::needs_goal(span, "this `δ`", "write `δ T - e`"))?;
        let progress = self.progress;
        let equation = match self.infer(context, proof) {
            Err(refusal) if refusal.is_for_want_of_a_goal() => {
                let absurd = self.true_is_false();
                let checked =
                    self.retry_after(refusal, progress, |this| this.check(context, proof, absurd))?;
                self.ascribed(span, checked, absurd)
            }
            other => other?,
        };
        let (left, right) =
            self.expect_equation(proof.span, equation.classifier, "`δ` needs an equation")?;
        let are_apart = self.kernel(proof.span).separate_on_machine(left, right)?;
        if self.objects_unless(are_apart) {
            let message = "the two sides of the equation cannot be told apart";
            return Err(Refusal::unequal(proof.span, message, left, right));
        }
        let delta = self.proved(span, Rule::Delta(equation.proof), self.formers.identity, ty);
        Ok(if goal.is_some() {
            delta
        } else {
            self.ascribed(span, delta, ty)
        })
    }

    fn true_is_false(&mut self) -> Term {
        let graph = &mut self.session.graph;
        let (x, y, outer) = (graph.symbol("x"), graph.symbol("y"), graph.var(1));
        let inner = graph.lam(y, outer);
        let first = graph.lam(x, inner);
        self.equation(first, self.formers.second)
    }

    /// Γ ⊢ e ⇔ {a ≃ b}  gives  Γ ⊢ ς e ⇔ {b ≃ a}
    pub(super) fn symmetry(
        &mut self,
        context: &Context,
        span: Span,
        proof: &Expr,
        goal: Goal,
    ) -> Judged<Proved> {
        let swap = |_: &mut Self, left, right| Ok((right, left));
        let (inner, ty) =
            self.restate(context, span, proof, goal, "`ς` needs an equation", swap)?;
        Ok(self.proved(span, Rule::Symmetry(inner.proof), inner.value, ty))
    }

    /// Γ ⊢ e ⇔ {a ≃ b}  gives  Γ ⊢ ε e ⇔ {a' ≃ b'}, where one equation reduces to the other.
    pub(super) fn epsilon(
        &mut self,
        context: &Context,
        span: Span,
        sides: Epsilon,
        proof: &Expr,
        goal: Goal,
    ) -> Judged<Proved> {
        let reduce_sides = |this: &mut Self, left, right| {
            let mut reduce = |side, is_chosen| match (is_chosen, sides.once) {
                (false, _) => Ok(side),
                (true, false) => this.head_normal(span, side, Unfold::Always),
                (true, true) => Ok(this.kernel(span).unfold_head_once(side)?),
            };
            Ok((reduce(left, sides.left)?, reduce(right, sides.right)?))
        };
        let need = "`ε` needs an equation";
        let (mut inner, ty) = self.restate(context, span, proof, goal, need, reduce_sides)?;
        // In the core this is a conversion, and an ascription says where it comes.
        if goal.is_some() {
            let ascribed = self.ascribed(span, inner, inner.classifier);
            return Ok(Proved {
                classifier: ty,
                ..ascribed
            });
        }
        inner = self.synthesized(span, inner);
        Ok(self.ascribed(span, inner, ty))
    }

    /// Applies `change`, which keeps an equation's truth, to the goal or else to the type found.
    /// Gives `proof`, and the type of the whole.
    fn restate(
        &mut self,
        context: &Context,
        span: Span,
        proof: &Expr,
        goal: Goal,
        need: &str,
        change: impl Fn(&mut Self, Term, Term) -> Judged<(Term, Term)>,
    ) -> Judged<(Proved, Term)> {
        let changed = |this: &mut Self, ty| -> Judged<Term> {
            let (left, right) = this.expect_equation(span, ty, need)?;
            let (left, right) = change(this, left, right)?;
            Ok(this.equation(left, right))
        };
        if let Some(goal) = goal {
            let inner = changed(self, goal)?;
            return Ok((self.check(context, proof, inner)?, goal));
        }
        let proof = self.infer(context, proof)?;
        Ok((proof, changed(self, proof.classifier)?))
    }

    fn expect_equation(&mut self, span: Span, ty: Term, need: &str) -> Judged<(Term, Term)> {
        match self.exposed_shape(span, ty)? {
            Shape::Equation(left, right) => Ok((left, right)),
            _ => Err(self.wrong_former(span, need, ty)),
        }
    }
}
