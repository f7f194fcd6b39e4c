//! Well-formed kinds (Figure 1) and the kinds of types (Figure 2).

use lamgraph_reducer::{Symbol, Term, Unfold};
use rustc_hash::FxHashSet;

use crate::cdle::context::{Context, Sort, Variable};
use crate::cdle::kernel::{Quantifier, Shape};
use crate::cdle::syntax::{Abstraction, Argument, Binder, Expr, Form, Passing};
use crate::cdle::{Elaborator, Judged, Refusal, Typed};
use crate::core::{Recursive, Span};

impl Elaborator<'_> {
    /// Γ ⊢ T ⇒ κ, or Γ ⊢ κ, which is given the classifier `□`.
    fn classify(&mut self, context: &Context, expr: &Expr) -> Judged<Typed> {
        let span = expr.span;
        let typed = self.nested(span, |this| match &expr.form {
            Form::Star => Ok(Typed::new(this.formers.star, this.formers.superkind)),
            Form::Name(name) => this.named_classifier(context, span, *name, &[]),
            Form::Application(head, arguments) => match head.form {
                Form::Name(name) => this.named_classifier(context, head.span, name, arguments),
                _ => {
                    let function = this.infer_kind(context, head)?;
                    this.apply_type(context, function, arguments)
                }
            },
            Form::Abstraction(abstraction) => match abstraction.binder {
                Binder::Lambda => this.type_function(context, abstraction),
                Binder::Pi => this.quantified(context, Quantifier::Pi, abstraction),
                Binder::Forall => this.quantified(context, Quantifier::Forall, abstraction),
                Binder::Iota => this.quantified(context, Quantifier::Iota, abstraction),
                Binder::ErasedLambda => Err(Refusal::not_a_type(abstraction.name.span)),
            },
            Form::Equation(left, right) => this.equation_type(context, left, right),
            Form::Let(local) => this.let_in_type(context, local),
            Form::Hole => Err(this.describe_hole(context, span, None)),
            _ => Err(Refusal::not_a_type(span)),
        })?;
        if typed.classifier != self.formers.superkind {
            self.session
                .observe_type(span, Some(typed.value), [Some(typed.classifier), None]);
        }
        Ok(typed)
    }

    /// Γ ⊢ T ⇒ κ
    pub(in crate::cdle) fn infer_kind(&mut self, context: &Context, expr: &Expr) -> Judged<Typed> {
        let typed = self.classify(context, expr)?;
        if typed.classifier == self.formers.superkind {
            return Err(Refusal::new(expr.span, "expected a type, found a kind"));
        }
        Ok(typed)
    }

    /// Γ ⊢ T ⇒ κ'  and  κ ≅ κ'  give  Γ ⊢ T ⇐ κ
    pub(in crate::cdle) fn check_kind(
        &mut self,
        context: &Context,
        expr: &Expr,
        kind: Term,
    ) -> Judged<Term> {
        if matches!(expr.form, Form::Hole) {
            self.observe_hole(context, expr.span, Some(kind));
            return Err(self.describe_hole(context, expr.span, Some(kind)));
        }
        let typed = self.infer_kind(context, expr)?;
        if !(context.is_untyped && self.same_outline(kind, typed.classifier)) {
            self.require_same(expr.span, kind, typed.classifier)?;
        }
        Ok(typed.value)
    }

    /// Γ ⊢ T ⇐ ★
    pub(in crate::cdle) fn check_type(&mut self, context: &Context, expr: &Expr) -> Judged<Term> {
        self.check_kind(context, expr, self.formers.star)
    }

    /// Γ ⊢ T ⇐ ★  or  Γ ⊢ κ: what a variable may be declared with.
    pub(in crate::cdle) fn check_classifier(
        &mut self,
        context: &Context,
        expr: &Expr,
    ) -> Judged<Term> {
        let typed = self.classify(context, expr)?;
        if typed.classifier != self.formers.superkind {
            self.require_same(expr.span, self.formers.star, typed.classifier)?;
        }
        Ok(typed.value)
    }

    /// Γ ⊢ κ
    pub(in crate::cdle) fn check_is_kind(
        &mut self,
        context: &Context,
        expr: &Expr,
    ) -> Judged<Term> {
        let typed = self.classify(context, expr)?;
        if typed.classifier != self.formers.superkind {
            return Err(Refusal::new(expr.span, "expected a kind, found a type"));
        }
        Ok(typed.value)
    }

    /// (X : κ) ∈ Γ  gives  Γ ⊢ X ⇒ κ. A defined kind takes all its arguments, and is expanded.
    fn named_classifier(
        &mut self,
        context: &Context,
        span: Span,
        name: Symbol,
        arguments: &[Argument],
    ) -> Judged<Typed> {
        let meaning = self.look_up(context, name, span)?;
        if meaning.sort == Sort::Term {
            let message = format!("expected a type, but `{}` is a term", self.text(name));
            return Err(Refusal::certain(span, message));
        }
        if meaning.sort == Sort::Type {
            let typed = meaning.typed;
            self.session
                .observe_type(span, Some(typed.value), [Some(typed.classifier), None]);
        }
        if context.declaring == Some(meaning.typed.value)
            && arguments.len() > self.open_kind(meaning.typed.classifier).len()
        {
            return Err(self.parameters_in_declaration(name, meaning.typed, arguments));
        }
        let mut applied = self.apply_type(context, meaning.typed, arguments)?;
        if meaning.sort == Sort::Kind {
            if applied.classifier != self.formers.superkind {
                let message = format!("the kind `{}` needs more arguments", self.text(name));
                return Err(Refusal::new(span, message));
            }
            applied.value = self.reduce_head(span, applied.value, Unfold::Never)?;
        }
        Ok(applied)
    }

    /// Γ ⊢ T ⇒ Π x:A. κ  and  Γ ⊢ t ⇐ A  give  Γ ⊢ T t ⇒ [t/x]κ, and likewise for `T ·S`.
    fn apply_type(
        &mut self,
        context: &Context,
        mut function: Typed,
        arguments: &[Argument],
    ) -> Judged<Typed> {
        for argument in arguments {
            let (span, expr) = (argument.value.span, &argument.value);
            let Shape::Quantified(_, domain, codomain) = self.shape(function.classifier) else {
                return Err(self.surplus_argument(span, function));
            };
            let value = match (argument.passing, self.is_kind(domain)) {
                (Passing::Type, true) => self.check_kind(context, expr, domain)?,
                (Passing::Relevant, false) if context.is_untyped => self.erase(context, expr)?,
                (Passing::Relevant, false) => self.check(context, expr, domain)?.value,
                (_, true) => return Err(self.wrongly_passed(argument, Passing::Type, function)),
                (_, false) => {
                    return Err(self.wrongly_passed(argument, Passing::Relevant, function));
                }
            };
            function.value = self.session.graph.app(function.value, value);
            function.classifier = self.instantiate(codomain, value);
        }
        Ok(function)
    }

    /// Γ, x:A ⊢ B ⇒ κ  gives  Γ ⊢ λ x:A. B ⇒ Π x:A. κ
    fn type_function(&mut self, context: &Context, function: &Abstraction) -> Judged<Typed> {
        let (inner, variable) = self.assume_annotated(context, function)?;
        let body = self.infer_kind(&inner, &function.body)?;
        let kind = self.quantify(Quantifier::KindPi, &[variable], body.classifier);
        Ok(Typed::new(self.function(&[variable], body.value), kind))
    }

    /// With Γ, x:A ⊢ B ⇒ ★, each of `Π x:A. B`, `∀ x:A. B` and `ι x:A. B` has kind ★; only `∀` may
    /// range over a kind. With Γ, x:A ⊢ κ, `Π x:A. κ` is a kind.
    fn quantified(
        &mut self,
        context: &Context,
        quantifier: Quantifier,
        abstraction: &Abstraction,
    ) -> Judged<Typed> {
        let (inner, variable) = self.assume_annotated(context, abstraction)?;
        let body = match quantifier {
            Quantifier::Pi => self.check_classifier(&inner, &abstraction.body)?,
            _ => self.check_type(&inner, &abstraction.body)?,
        };
        let (quantifier, classifier) = match &abstraction.domain {
            _ if self.is_kind(body) => (Quantifier::KindPi, self.formers.superkind),
            Some(domain)
                if self.is_kind(variable.classifier) && quantifier != Quantifier::Forall =>
            {
                let refusal = Refusal::new(domain.span, "expected a type, found a kind");
                return Err(refusal.note("only `∀` ranges over types"));
            }
            _ => (quantifier, self.formers.star),
        };
        let value = self.quantify(quantifier, &[variable], body);
        Ok(Typed::new(value, classifier))
    }

    /// Γ, x:A, for a binder within a type, which must be annotated.
    fn assume_annotated(
        &mut self,
        context: &Context,
        Abstraction { name, domain, .. }: &Abstraction,
    ) -> Judged<(Context, Variable)> {
        let Some(domain) = domain else {
            let message = format!("`{}` needs a type or a kind here", self.text(name.symbol));
            return Err(Refusal::new(name.span, message));
        };
        let domain = self.check_classifier(context, domain)?;
        Ok(self.assume_written(context, *name, domain, Passing::Relevant))
    }

    /// FV(t u) ⊆ dom(Γ)  gives  Γ ⊢ {t ≃ u} ⇒ ★
    fn equation_type(&mut self, context: &Context, left: &Expr, right: &Expr) -> Judged<Typed> {
        let (left, right) = (self.erase(context, left)?, self.erase(context, right)?);
        Ok(Typed::new(self.equation(left, right), self.formers.star))
    }

    /// The kind of a closed type that has been checked.
    pub(in crate::cdle) fn kind_of(&mut self, span: Span, ty: Term) -> Judged<Term> {
        let (head, arguments) = self.session.graph.spine(ty);
        let kind = match self.shape(head) {
            Shape::Function(domain, body) => self.nested(span, |this| {
                let (variable, body) = this.open(head, domain, body);
                let kind = this.kind_of(span, body)?;
                Ok(this.quantify(Quantifier::KindPi, &[variable], kind))
            })?,
            Shape::Atom => match self.known.kinds.get(&head) {
                Some(&kind) => kind,
                None => return Err(Refusal::new(span, "expected a type").with("found", ty)),
            },
            _ => self.formers.star,
        };
        Ok(self.specialize(kind, &arguments))
    }

    /// Whether two kinds agree once the types of term arguments are ignored. That much keeps
    /// reduction of types finite, and a type's meaning does not depend on the rest.
    pub(in crate::cdle) fn same_outline(&self, left: Term, right: Term) -> bool {
        let (mut pending, mut seen) = (vec![(left, right)], FxHashSet::default());
        while let Some((left, right)) = pending.pop() {
            if left == right || !seen.insert((left, right)) {
                continue;
            }
            let (Shape::Quantified(_, a, a_rest), Shape::Quantified(_, b, b_rest)) =
                (self.shape(left), self.shape(right))
            else {
                return false;
            };
            match (self.is_kind(a), self.is_kind(b)) {
                (true, true) => pending.push((a, b)),
                (false, false) => {}
                _ => return false,
            }
            pending.push((a_rest, b_rest));
        }
        true
    }
}
