//! Typing, `Γ ⊢ t : T`. The rules that leave no mark on a term are applied where its type calls
//! for them.

use lamgraph_reducer::Term;

use super::inference::{Omitted, Operand};
use super::{Checker, Classified, Sort};
use crate::core::{Checked, Diagnostic, Recursive, Span};
use crate::family::{
    Argument, Binder, Context, Expr, Mode, Name, Product, Shape, let_over, mismatch,
    needs_annotation, show, unexpected_function, wrong_mode, wrong_type,
};

/// How many rules that leave no mark may follow one another. A type such as `X := ιx. X` would
/// take them for ever.
pub(super) const MAX_SILENT_RULES: usize = 1000;

pub(super) fn endless(span: Span) -> Diagnostic {
    let message = format!("the type here starts with more than {MAX_SILENT_RULES} of `ι` and `∀`");
    Diagnostic::limit(span, message)
}

impl Checker<'_, '_> {
    /// `|expr|`, if `Γ ⊢ |expr| : ty`.
    pub(super) fn check(&mut self, context: &Context, expr: &Expr, ty: Term) -> Checked<Term> {
        Ok(self.term(context, expr, Some(ty))?.erased)
    }

    pub(super) fn term(
        &mut self,
        context: &Context,
        expr: &Expr,
        expected: Option<Term>,
    ) -> Checked<Classified> {
        self.nested(expr.span, |this| {
            this.term_by_shape(context, expr, expected)
        })
    }

    fn term_by_shape(
        &mut self,
        context: &Context,
        expr: &Expr,
        expected: Option<Term>,
    ) -> Checked<Classified> {
        let found = match &expr.shape {
            Shape::Lambda(binder, body) => {
                let product = expected.map(|ty| self.goal_of_lambda(context, expr, binder, ty));
                let found = self.abstraction(context, binder, body, product.transpose()?)?;
                return Ok(expected.map_or(found, |ty| found.at(ty)));
            }
            Shape::Let(binder, value, body) => {
                return self.local(context, binder, value, body, expected);
            }
            Shape::Name(name) => self.named(context, name, Sort::Term)?,
            Shape::Apply(head, arguments) => {
                self.application(context, head, arguments, expected)?
            }
            Shape::Ascription(term, ty) => {
                let ty = self.proper_type(context, ty)?;
                self.term(context, term, Some(ty))?
            }
            _ => {
                return Err(Diagnostic::ill_typed(
                    expr.span,
                    "expected a term, found a type",
                ));
            }
        };
        match expected {
            Some(classifier) => self.require(expr.span, found, classifier),
            None => Ok(found),
        }
    }

    /// Var, for terms and for types.
    pub(super) fn named(
        &mut self,
        context: &Context,
        name: &Name,
        sort: Sort,
    ) -> Checked<Classified> {
        let found = match context.look_up(name)? {
            Some(local) => Classified {
                erased: local.variable,
                classifier: local.classifier.ok_or_else(|| needs_annotation(name))?,
            },
            None => match self.globals.look_up(&name.text, name.span)? {
                Some(global) => global.meaning,
                None => self.numeral(name)?,
            },
        };
        let message = match (sort, self.sort_of_members(found.classifier)) {
            (Sort::Term, Sort::Type) => format!("{name} is a type, not a term"),
            (Sort::Type, Sort::Term) => format!("{name} is a term, not a type"),
            _ => return Ok(found),
        };
        Err(Diagnostic::ill_typed(name.span, message))
    }

    /// `0 : N` and `S : N → N` give every numeral the type `N`.
    fn numeral(&mut self, name: &Name) -> Checked<Classified> {
        let (erased, [successor, zero]) = self.erase_numeral(name)?;
        let classifier = zero.classifier;
        let step = self.arrow(classifier, classifier);
        if self.sort_of_members(classifier) == Sort::Term
            && self.convertible(name.span, step, successor.classifier)?
        {
            return Ok(Classified { erased, classifier });
        }
        let message = "a numeral needs an `S` from the type of `0` to itself";
        Err(self.difference(name.span, message, step, successor.classifier))
    }

    /// The product that the λ `whole` must have in order to have `ty`. On the way it uses SelfGen,
    /// and Poly and Indx for variables that the term does not name.
    fn goal_of_lambda(
        &mut self,
        context: &Context,
        whole: &Expr,
        binder: &Binder,
        ty: Term,
    ) -> Checked<Product> {
        let mut goal = ty;
        for _ in 0..MAX_SILENT_RULES {
            goal = self.expose(whole.span, goal)?;
            goal = match (self.as_self_type(goal), self.as_product(goal)) {
                (Some(body), _) => {
                    let subject = self.erase(context, whole)?;
                    self.session.graph.instantiate(body, subject)
                }
                (_, Some(product)) if product.mode == binder.mode => return Ok(product),
                (_, Some(product)) if product.mode == Mode::Implicit => self.open(product).1,
                (_, Some(product)) => {
                    let expected = format!("expected {}", show(&self.session.graph, goal));
                    return Err(
                        wrong_mode(binder.name.span, "variable", product.mode).note(expected)
                    );
                }
                (None, None) => {
                    return Err(unexpected_function(&self.session.graph, whole.span, ty));
                }
            };
        }
        Err(endless(whole.span))
    }

    /// Func, Poly and Indx. The context sees to the side condition `x ∉ FV(t)` of Indx.
    fn abstraction(
        &mut self,
        context: &Context,
        binder: &Binder,
        body: &Expr,
        goal: Option<Product>,
    ) -> Checked<Classified> {
        let Binder { name, mode, .. } = binder;
        let domain = self.domain(context, binder, goal.map(|product| product.domain))?;
        if *mode == Mode::Explicit && self.sort_of_members(domain) == Sort::Type {
            let message = format!(
                "{name} is a type, so it is erased: write `λ[{}]`",
                name.text
            );
            return Err(Diagnostic::ill_typed(name.span, message));
        }
        let (inner, variable) = self.assume(context, name, *mode, domain);
        let codomain = goal.map(|product| product.codomain(&mut self.session.graph, variable));
        let body = self.term(&inner, body, codomain)?;
        Ok(Classified {
            classifier: self.formers.product(
                self.session,
                *mode,
                variable,
                domain,
                body.classifier,
            ),
            erased: self.erased_lambda(*mode, variable, body.erased),
        })
    }

    /// `let x := t in t'` is `(λx. t') t`.
    fn local(
        &mut self,
        context: &Context,
        binder: &Binder,
        value: &Expr,
        body: &Expr,
        expected: Option<Term>,
    ) -> Checked<Classified> {
        let declared = binder.annotation.as_ref();
        let declared = declared
            .map(|ty| self.proper_type(context, ty))
            .transpose()?;
        let value = self.term(context, value, declared)?;
        let (inner, variable) =
            self.assume(context, &binder.name, Mode::Explicit, value.classifier);
        let body = self.term(&inner, body, expected)?;

        Ok(Classified {
            erased: let_over(self.session, variable, value.erased, body.erased),
            classifier: self
                .session
                .replace(body.classifier, variable, value.erased),
        })
    }

    /// SelfInst, as often as it applies: `t : ιx.T` gives `t : [t/x]T`. Read from the conclusion,
    /// this is SelfGen too.
    pub(super) fn instantiate_self(&mut self, span: Span, typed: Classified) -> Checked<Term> {
        let mut ty = typed.classifier;
        for _ in 0..MAX_SILENT_RULES {
            ty = self.expose(span, ty)?;
            match self.as_self_type(ty) {
                Some(body) => ty = self.session.graph.instantiate(body, typed.erased),
                None => return Ok(ty),
            }
        }
        Err(endless(span))
    }

    /// App, Dex and Inst.
    fn application(
        &mut self,
        context: &Context,
        head: &Expr,
        arguments: &[Argument],
        expected: Option<Term>,
    ) -> Checked<Classified> {
        let mut function = self.term(context, head, None)?;
        let mut operands: Vec<_> = arguments.iter().map(Operand::new).collect();
        let (mut position, mut omissions) = (0, 0);
        while let Some(argument) = arguments.get(position) {
            let ty = self.instantiate_self(head.span, function)?;
            let graph = &self.session.graph;
            let Some(product) = self.as_product(ty) else {
                let message = "this argument is given to something that is no function";
                return Err(wrong_type(
                    graph,
                    argument.span,
                    message,
                    function.classifier,
                ));
            };
            let value = match (product.mode, argument.mode) {
                (Mode::Explicit, Mode::Implicit) => {
                    let applied = format!("the function has type {}", show(graph, ty));
                    return Err(wrong_mode(argument.span, "argument", product.mode).note(applied));
                }
                (Mode::Explicit, Mode::Explicit) => match operands[position].inferred() {
                    Some(found) => self.require(argument.span, found, product.domain)?.erased,
                    None => self.check(context, &argument.value, product.domain)?,
                },
                (Mode::Implicit, Mode::Implicit) if !operands[position].is_left_open() => {
                    self.member(&context.erased(), &argument.value, product.domain)?
                }
                (Mode::Implicit, mode) => {
                    omissions += 1;
                    if omissions > MAX_SILENT_RULES {
                        return Err(endless(head.span));
                    }
                    let omitted = Omitted {
                        span: head.span.to(argument.span),
                        subject: function.erased,
                        product,
                    };
                    let later = &mut operands[position + usize::from(mode == Mode::Implicit)..];
                    self.infer_argument(context, omitted, later, expected)?
                }
            };
            function = self.applied(function, product, value);
            if product.mode == argument.mode {
                (position, omissions) = (position + 1, 0);
            }
        }
        Ok(function)
    }

    /// `found` at the type `expected`, or the error that it does not have it.
    fn require(&mut self, span: Span, found: Classified, expected: Term) -> Checked<Classified> {
        if self.subsumes(span, found, expected)? {
            return Ok(found.at(expected));
        }
        let mut closest = found.classifier;
        while self.as_implicit_product(expected).is_none()
            && let Some(product) = self.as_implicit_product(closest)
            && let Some(value) = self.infer_from_goal(span, found.erased, product, expected)?
        {
            closest = product.codomain(&mut self.session.graph, value);
        }
        let error = mismatch(&self.session.graph, span, expected, closest);
        Err(self.explain(error, expected, closest))
    }

    /// Whether the rules that leave no mark take `found` to the type `goal`. Conv ends the search.
    pub(super) fn subsumes(
        &mut self,
        span: Span,
        mut found: Classified,
        mut goal: Term,
    ) -> Checked<bool> {
        for _ in 0..MAX_SILENT_RULES {
            if self.convertible(span, goal, found.classifier)? {
                return Ok(true);
            }
            if let Some(product) = self.as_implicit_product(goal) {
                goal = self.open(product).1;
            } else if let Some(product) = self.as_implicit_product(found.classifier)
                && let Some(value) = self.infer_from_goal(span, found.erased, product, goal)?
            {
                found.classifier = product.codomain(&mut self.session.graph, value);
            } else {
                let wanted = self.instantiate_self(span, found.at(goal))?;
                let held = self.instantiate_self(span, found)?;
                if (wanted, held) == (goal, found.classifier) {
                    return Ok(false);
                }
                (goal, found.classifier) = (wanted, held);
            }
        }
        Ok(false)
    }
}
