//! The rules that leave no mark on a term: Conv, SelfGen, SelfInst, and Poly, Indx, Inst and Dex
//! where the source does not write them. They are applied where a type calls for them.

use lamgraph_reducer::Term;

use super::{Checker, Classified};
use crate::core::{Checked, Diagnostic, Span};
use crate::family::{Binder, Context, Expr, Mode, Product, show, unexpected_function, wrong_mode};

/// How many rules that leave no mark may follow one another. A type such as `X := ιx. X` would
/// take them for ever.
pub(super) const MAX_SILENT_RULES: usize = 1000;

pub(super) fn endless(span: Span) -> Diagnostic {
    let message = format!("the type here starts with more than {MAX_SILENT_RULES} of `ι` and `∀`");
    Diagnostic::limit(span, message)
}

impl Checker<'_, '_> {
    /// The product that the λ `whole` must have in order to have `ty`. On the way it uses SelfGen,
    /// and Poly and Indx for variables that the term does not name.
    pub(super) fn goal_of_lambda(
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
                let before = (goal, found.classifier);
                (goal, found.classifier) = self.unfold_both(span, found, goal)?;
                if (goal, found.classifier) == before {
                    return Ok(false);
                }
            }
        }
        Ok(false)
    }

    /// The goal and the type of `found`, each past its names and self types. But a `∀` that a name
    /// hid is first tried against a self type as that is written, as `∀X:⋆. X` needs.
    fn unfold_both(&mut self, span: Span, found: Classified, goal: Term) -> Checked<(Term, Term)> {
        let (wanted, held) = (
            self.expose(span, goal)?,
            self.expose(span, found.classifier)?,
        );
        let was_hidden = held != found.classifier && self.as_implicit_product(held).is_some();
        if was_hidden && self.as_self_type(wanted).is_some() {
            return Ok((goal, held));
        }
        let wanted = self.instantiate_self(span, found.at(wanted))?;
        Ok((wanted, self.instantiate_self(span, found.at(held))?))
    }
}
