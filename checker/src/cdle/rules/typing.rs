//! The types of terms (Figure 3), but for the rules of equality. Each rule gives the erasure too.

use lamgraph_reducer::{Symbol, Term};

use crate::cdle::context::{Context, Sort};
use crate::cdle::formers::{Quantifier, Shape};
use crate::cdle::syntax::{Abstraction, Argument, Binder, Expr, Form, Guide, Name, Passing};
use crate::cdle::{Goal, Judge, Judged, Refusal, Typed};
use crate::core::{Recursive, Span};

impl Judge<'_> {
    /// Γ ⊢ t ⇐ T
    pub(in crate::cdle) fn check(
        &mut self,
        context: &Context,
        expr: &Expr,
        ty: Term,
    ) -> Judged<Term> {
        Ok(self.judge(context, expr, Some(ty))?.value)
    }

    /// Γ ⊢ t ⇒ T
    pub(in crate::cdle) fn infer(&mut self, context: &Context, expr: &Expr) -> Judged<Typed> {
        self.judge(context, expr, None)
    }

    /// Γ ⊢ t ⇒ T'  and  T' ≅ T  give  Γ ⊢ t ⇐ T. Every rule ends here, so whatever use it has
    /// made of the goal, the type that it finds must convert to it.
    pub(in crate::cdle) fn judge(
        &mut self,
        context: &Context,
        expr: &Expr,
        goal: Goal,
    ) -> Judged<Typed> {
        let typed = self.nested(expr.span, |this| this.choose_rule(context, expr, goal))?;
        self.meet_goal(expr.span, typed, goal)
    }

    pub(in crate::cdle) fn meet_goal(
        &mut self,
        span: Span,
        typed: Typed,
        goal: Goal,
    ) -> Judged<Typed> {
        let Some(goal) = goal else { return Ok(typed) };
        self.require_same(span, goal, typed.classifier)?;
        Ok(typed.with_type(goal))
    }

    fn choose_rule(&mut self, context: &Context, expr: &Expr, goal: Goal) -> Judged<Typed> {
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
            Form::Chi(annotation, body) => self.chi(context, annotation.as_deref(), body),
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
            Form::Star | Form::Equation(..) => {
                Err(Refusal::new(span, "expected a term, found a type"))
            }
        }
    }

    /// (x : T) ∈ Γ  gives  Γ ⊢ x ⇒ T
    pub(super) fn named_term(
        &mut self,
        context: &Context,
        span: Span,
        name: Symbol,
    ) -> Judged<Typed> {
        let meaning = self.look_up(context, name, span)?;
        let message = |sort| format!("expected a term, but `{}` is a {sort}", self.text(name));
        match meaning.sort {
            Sort::Term => Ok(meaning.typed),
            Sort::Type => {
                Err(Refusal::new(span, message("type")).note("a type argument is written `·T`"))
            }
            Sort::Kind => Err(Refusal::new(span, message("kind"))),
        }
    }

    /// Γ, x:A ⊢ t ⇐ B  gives  Γ ⊢ λ x. t ⇐ Π x:A. B
    /// Γ, x:A ⊢ t ⇐ B  and  x ∉ FV(|t|)  give  Γ ⊢ Λ x. t ⇐ ∀ x:A. B, where A may be a kind.
    /// With an annotation on the variable, both also synthesize.
    fn lambda(
        &mut self,
        context: &Context,
        span: Span,
        lambda: &Abstraction,
        goal: Goal,
    ) -> Judged<Typed> {
        let quantifier = match lambda.binder {
            Binder::Lambda => Quantifier::Pi,
            Binder::ErasedLambda => Quantifier::Forall,
            _ => return Err(Refusal::new(span, "expected a term, found a type")),
        };
        let (domain, codomain) = self.lambda_domain(context, span, lambda, quantifier, goal)?;
        let (inner, variable) = self.assume(context, lambda.name.symbol, domain);
        let codomain = codomain.map(|codomain| self.instantiate(codomain, variable.value));
        let body = self.judge(&inner, &lambda.body, codomain)?;
        let erased = if quantifier == Quantifier::Pi {
            self.session.lam_over(variable.value, body.value)
        } else {
            self.require_erased(lambda.name, variable.value, body.value)?;
            body.value
        };
        let ty = goal.unwrap_or_else(|| self.quantify(quantifier, &[variable], body.classifier));
        Ok(Typed::new(erased, ty))
    }

    /// The classifier of the variable, and the goal of the body under that binder.
    fn lambda_domain(
        &mut self,
        context: &Context,
        span: Span,
        lambda: &Abstraction,
        quantifier: Quantifier,
        goal: Goal,
    ) -> Judged<(Term, Goal)> {
        let annotation = match &lambda.domain {
            Some(expr) if quantifier == Quantifier::Pi => {
                Some((expr.span, self.check_type(context, expr)?))
            }
            Some(expr) => Some((expr.span, self.check_classifier(context, expr)?)),
            None => None,
        };
        let binder = span.until(lambda.name.span);
        let Some(goal) = goal else {
            let unknown = || Refusal::needs_goal(binder, "this function", "annotate its variable");
            return Ok((annotation.ok_or_else(unknown)?.1, None));
        };
        match self.exposed_shape(span, goal)? {
            Shape::Quantified(found, domain, codomain) if found == quantifier => {
                if let Some((span, annotation)) = annotation {
                    self.require_same(span, domain, annotation)?;
                }
                Ok((annotation.map_or(domain, |it| it.1), Some(codomain)))
            }
            _ if quantifier == Quantifier::Pi => {
                Err(self.wrong_former(binder, "`λ` needs a `Π` or `➔` type", goal))
            }
            _ => Err(self.wrong_former(binder, "`Λ` needs a `∀` or `➾` type", goal)),
        }
    }

    /// x ∉ FV(|t|)
    pub(in crate::cdle) fn require_erased(
        &mut self,
        name: Name,
        variable: Term,
        erased: Term,
    ) -> Judged<()> {
        if self.is_type(variable) || !self.session.contains(erased, variable) {
            return Ok(());
        }
        let message = format!(
            "`{}` is erased, but the program needs it",
            self.text(name.symbol)
        );
        Err(Refusal::new(name.span, message).with("it occurs in", erased))
    }

    /// The domain and the codomain of a function that is given `argument`:
    /// `t u` needs `Π x:A. B`, `t -u` needs `∀ x:A. B`, and `t ·T` needs `∀ X:κ. B`.
    pub(in crate::cdle) fn expect_function(
        &mut self,
        function: Typed,
        argument: &Argument,
    ) -> Judged<(Term, Term)> {
        let span = argument.value.span;
        let Some((passing, domain, codomain)) = self.as_function(span, function.classifier)? else {
            return Err(self.surplus_argument(span, function));
        };
        if passing != argument.passing {
            return Err(self.wrongly_passed(argument, passing, function));
        }
        Ok((domain, codomain))
    }

    pub(in crate::cdle) fn as_function(
        &mut self,
        span: Span,
        ty: Term,
    ) -> Judged<Option<(Passing, Term, Term)>> {
        let Shape::Quantified(quantifier, domain, codomain) = self.exposed_shape(span, ty)? else {
            return Ok(None);
        };
        let passing = match quantifier {
            Quantifier::Pi => Passing::Relevant,
            Quantifier::Forall if self.is_kind(domain) => Passing::Type,
            Quantifier::Forall => Passing::Erased,
            Quantifier::Iota | Quantifier::KindPi => return Ok(None),
        };
        Ok(Some((passing, domain, codomain)))
    }

    /// Γ ⊢ u ⇐ A, for a term or a type.
    pub(in crate::cdle) fn check_argument(
        &mut self,
        context: &Context,
        argument: &Argument,
        domain: Term,
    ) -> Judged<Term> {
        match argument.passing {
            Passing::Type => self.check_kind(context, &argument.value, domain),
            Passing::Relevant | Passing::Erased => self.check(context, &argument.value, domain),
        }
    }

    /// Γ ⊢ t ⇒ Π x:A. B  and  Γ ⊢ u ⇐ A  give  Γ ⊢ t u ⇒ [u/x]B, and likewise for `t -u` and
    /// `t ·T`, which erase to |t|.
    pub(in crate::cdle) fn applied(
        &mut self,
        function: Term,
        passing: Passing,
        argument: Term,
        codomain: Term,
    ) -> Typed {
        let erased = match passing {
            Passing::Relevant => self.session.graph.app(function, argument),
            Passing::Erased | Passing::Type => function,
        };
        Typed::new(erased, self.instantiate(codomain, argument))
    }

    /// Γ ⊢ t ⇐ A,  Γ ⊢ u ⇐ [t/x]B  and  |t| =βη |u|  give  Γ ⊢ [t, u] ⇐ ι x:A. B
    /// With the guide `@ x. B`, it also synthesizes.
    fn pair(
        &mut self,
        context: &Context,
        span: Span,
        [first, second]: [&Expr; 2],
        guide: Option<&Guide>,
        goal: Goal,
    ) -> Judged<Typed> {
        let parts =
            goal.map(|goal| self.expect_intersection(span, goal, "a pair needs an `ι` type"));
        let parts = parts.transpose()?;
        let first = self.judge(context, first, parts.map(|(domain, _)| domain))?;
        let (ty, view) = match (guide, goal.zip(parts)) {
            (Some(guide), _) => {
                let (inner, variable) = self.assume(context, guide.name.symbol, first.classifier);
                let view = self.check_type(&inner, &guide.body)?;
                let ty = self.quantify(Quantifier::Iota, &[variable], view);
                (ty, self.session.abstract_over(view, variable.value))
            }
            (None, Some((goal, (_, view)))) => (goal, view),
            (None, None) => {
                let remedy = "give it a guide, `[t, u @ x. T]`";
                return Err(Refusal::needs_goal(span, "this pair", remedy));
            }
        };
        let view = self.instantiate(view, first.value);
        let second = self.check(context, second, view)?;
        if !self.converts(span, first.value, second)? {
            let message = "the two views of this pair do not erase to the same term";
            return Err(Refusal::unequal(span, message, first.value, second));
        }
        Ok(first.with_type(ty))
    }

    /// Γ ⊢ t ⇒ ι x:A. B  gives  Γ ⊢ t.1 ⇒ A
    fn first(&mut self, context: &Context, expr: &Expr) -> Judged<Typed> {
        let pair = self.infer(context, expr)?;
        let (first, _) =
            self.expect_intersection(expr.span, pair.classifier, "`.1` needs an `ι` type")?;
        Ok(pair.with_type(first))
    }

    /// Γ ⊢ t ⇒ ι x:A. B  gives  Γ ⊢ t.2 ⇒ [t.1/x]B
    fn second(&mut self, context: &Context, expr: &Expr) -> Judged<Typed> {
        let pair = self.infer(context, expr)?;
        let (_, second) =
            self.expect_intersection(expr.span, pair.classifier, "`.2` needs an `ι` type")?;
        Ok(pair.with_type(self.instantiate(second, pair.value)))
    }

    fn expect_intersection(&mut self, span: Span, ty: Term, need: &str) -> Judged<(Term, Term)> {
        match self.exposed_shape(span, ty)? {
            Shape::Quantified(Quantifier::Iota, first, second) => Ok((first, second)),
            _ => Err(self.wrong_former(span, need, ty)),
        }
    }

    /// Γ ⊢ T ⇐ ★  and  Γ ⊢ t ⇐ T  give  Γ ⊢ χ T - t ⇒ T. Without `T`, `t` must synthesize.
    fn chi(&mut self, context: &Context, annotation: Option<&Expr>, body: &Expr) -> Judged<Typed> {
        let goal = annotation
            .map(|ty| self.check_type(context, ty))
            .transpose()?;
        self.judge(context, body, goal)
    }
}
