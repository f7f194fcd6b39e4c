//! The types of terms (Figure 3): which rule a form takes. Each rule gives the erasure too.

use lamgraph_reducer::{Symbol, Term};

use crate::cdle::context::{Context, Meaning, Sort};
use crate::cdle::syntax::{Expr, Form};
use crate::cdle::{Elaborator, Goal, Judged, Proved, Refusal, Rule, Typed};
use crate::core::{Recursive, Span};

impl Elaborator<'_> {
    /// Γ ⊢ t ⇐ T
    pub(in crate::cdle) fn check(
        &mut self,
        context: &Context,
        expr: &Expr,
        ty: Term,
    ) -> Judged<Proved> {
        self.judge(context, expr, Some(ty))
    }

    /// Γ ⊢ t ⇒ T
    pub(in crate::cdle) fn infer(&mut self, context: &Context, expr: &Expr) -> Judged<Proved> {
        self.judge(context, expr, None)
    }

    /// Γ ⊢ t ⇒ T'  and  T' ≅ T  give  Γ ⊢ t ⇐ T. Every rule ends here, so whatever use it has
    /// made of the goal, the type that it finds must convert to it.
    pub(in crate::cdle) fn judge(
        &mut self,
        context: &Context,
        expr: &Expr,
        goal: Goal,
    ) -> Judged<Proved> {
        let typed = self.nested(expr.span, |this| this.choose_rule(context, expr, goal));
        let found = typed.as_ref().ok();
        let (value, found) = (found.map(|it| it.value), found.map(|it| it.classifier));
        self.session.observe_type(expr.span, value, [found, goal]);
        let typed = self.meet_goal(expr.span, typed?, goal)?;
        self.progress += 1;
        Ok(typed)
    }

    pub(in crate::cdle) fn meet_goal(
        &mut self,
        span: Span,
        typed: Proved,
        goal: Goal,
    ) -> Judged<Proved> {
        let Some(goal) = goal else { return Ok(typed) };
        self.require_same(span, goal, typed.classifier)?;
        Ok(Proved {
            classifier: goal,
            ..typed
        })
    }

    fn choose_rule(&mut self, context: &Context, expr: &Expr, goal: Goal) -> Judged<Proved> {
        let span = expr.span;
        match &expr.form {
            Form::Name(name) => self.named_term(context, span, *name),
            Form::Abstraction(abstraction) => self.lambda(context, span, abstraction, goal),
            Form::Application(head, arguments) => {
                self.application(context, span, head, arguments, goal)
            }
            Form::Pair(first, second, guide) => {
                self.pair(context, span, [first, second], guide.as_deref(), goal)
            }
            Form::First(pair) => self.first(context, pair),
            Form::Second(pair) => self.second(context, pair),
            Form::Chi(annotation, body) => self.chi(context, span, annotation.as_deref(), body),
            Form::Beta { subject, erasure } => {
                self.beta(context, span, subject.as_deref(), erasure.as_deref(), goal)
            }
            Form::Rho(rho) => self.rho(context, rho, goal),
            Form::Phi {
                proof,
                typed,
                erasure,
            } => self.phi(context, proof, typed, erasure, goal),
            Form::Delta(annotation, proof) => {
                self.delta(context, span, annotation.as_deref(), proof, goal)
            }
            Form::Symmetry(proof) => self.symmetry(context, span, proof, goal),
            Form::Epsilon(sides, proof) => self.epsilon(context, span, *sides, proof, goal),
            Form::Theta(theta, head, arguments) => {
                self.theta(context, span, theta, head, arguments, goal)
            }
            Form::Let(local) => self.let_in_term(context, local, goal),
            Form::Opacity {
                is_opaque,
                name,
                body,
            } => self.with_opacity(context, *name, *is_opaque, body, goal),
            Form::Match(analysis) => self.case_analysis(context, span, analysis, goal),
            Form::Hole => self.hole(context, span, goal),
            Form::Star | Form::Equation(..) => Err(Refusal::not_a_term(span)),
        }
    }

    /// (x : T) ∈ Γ  gives  Γ ⊢ x ⇒ T
    pub(super) fn named_term(
        &mut self,
        context: &Context,
        span: Span,
        name: Symbol,
    ) -> Judged<Proved> {
        let meaning = self.look_up(context, name, span)?;
        let typed = self.expect_term(span, name, meaning)?;
        let proof = match context.locals.get(&name) {
            Some(_) => self.core(span, Rule::Name(typed.value)),
            None => self.cite_global(context, name, span)?,
        };
        Ok(Proved {
            value: typed.value,
            classifier: typed.classifier,
            proof,
        })
    }

    pub(super) fn expect_term(&self, span: Span, name: Symbol, meaning: Meaning) -> Judged<Typed> {
        let message = |sort| format!("expected a term, but `{}` is a {sort}", self.text(name));
        match meaning.sort {
            Sort::Term => Ok(meaning.typed),
            Sort::Type => {
                Err(Refusal::certain(span, message("type")).note("a type argument is written `·T`"))
            }
            Sort::Kind => Err(Refusal::certain(span, message("kind"))),
        }
    }

    /// Γ ⊢ T ⇐ ★  and  Γ ⊢ t ⇐ T  give  Γ ⊢ χ T - t ⇒ T. Without `T`, `t` must synthesize.
    fn chi(
        &mut self,
        context: &Context,
        span: Span,
        annotation: Option<&Expr>,
        body: &Expr,
    ) -> Judged<Proved> {
        let Some(annotation) = annotation else {
            let body = self.infer(context, body)?;
            return Ok(self.synthesized(span, body));
        };
        let ty = self.check_type(context, annotation)?;
        let body = self.check(context, body, ty)?;
        Ok(self.ascribed(span, body, ty))
    }
}
