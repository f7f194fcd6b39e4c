//! Definitions within terms and types.

use lamgraph_reducer::Term;

use crate::cdle::context::Context;
use crate::cdle::syntax::{Definition, Expr, Let};
use crate::cdle::{Goal, Judge, Judged, Typed};

impl Judge<'_> {
    /// The type or the kind of a definition, if one is written.
    pub(in crate::cdle) fn declared(
        &mut self,
        context: &Context,
        definition: &Definition,
    ) -> Judged<Goal> {
        let classifier = definition.classifier.as_ref();
        classifier
            .map(|expr| self.check_classifier(context, expr))
            .transpose()
    }

    /// Γ ⊢ T ⇐ κ,  Γ ⊢ t ⇐ T  or  Γ ⊢ t ⇒ T, as the definition is declared.
    pub(in crate::cdle) fn definiens(
        &mut self,
        context: &Context,
        body: &Expr,
        declared: Goal,
    ) -> Judged<Typed> {
        match declared {
            Some(kind) if self.is_kind(kind) => {
                Ok(Typed::new(self.check_kind(context, body, kind)?, kind))
            }
            _ if context.is_untyped => Ok(Typed::new(
                self.erase(context, body)?,
                self.formers.superkind,
            )),
            _ => self.judge(context, body, declared),
        }
    }

    /// Γ, x = t : T. Gives the folded name, and what it unfolds to.
    fn assume_defined(
        &mut self,
        context: &Context,
        definition: &Definition,
    ) -> Judged<(Context, Term, Term)> {
        let declared = self.declared(context, definition)?;
        let typed = self.definiens(context, &definition.body, declared)?;
        let folded = self.fold(definition.name.symbol, Some(typed.value), typed.classifier);
        self.known.locals.insert(folded);
        let inner = self.extend(
            context,
            definition.name.symbol,
            Typed::new(folded, typed.classifier),
        );
        Ok((inner, folded, typed.value))
    }

    /// Γ, x = t : T ⊢ u ⇔ U  gives  Γ ⊢ [x : T = t] - u ⇔ [t/x]U
    ///
    /// Substitution does not look into a folded name, so none may outlive its scope.
    pub(super) fn let_in_term(
        &mut self,
        context: &Context,
        local: &Let,
        goal: Goal,
    ) -> Judged<Typed> {
        let (inner, folded, value) = self.assume_defined(context, &local.definition)?;
        let body = self.judge(&inner, &local.body, goal)?;
        let ty = self.session.graph.replace(body.classifier, folded, value);
        Ok(Typed::new(
            self.erased_let(local, folded, value, body.value)?,
            ty,
        ))
    }

    /// Γ, x = t : T ⊢ U ⇒ κ  gives  Γ ⊢ [x : T = t] - U ⇒ [t/x]κ
    pub(super) fn let_in_type(&mut self, context: &Context, local: &Let) -> Judged<Typed> {
        let (inner, folded, value) = self.assume_defined(context, &local.definition)?;
        let body = self.infer_kind(&inner, &local.body)?;
        let [ty, kind] =
            [body.value, body.classifier].map(|it| self.session.graph.replace(it, folded, value));
        Ok(Typed::new(ty, kind))
    }

    /// |[x = t] - u| = (λ x. |u|) |t|, or just |u| if that does not need `x`, as `{x = t} - u`
    /// must not.
    pub(super) fn erased_let(
        &mut self,
        local: &Let,
        variable: Term,
        value: Term,
        body: Term,
    ) -> Judged<Term> {
        let name = local.definition.name;
        if local.is_erased {
            self.require_erased(name, variable, body)?;
        }
        let abstracted = self.session.graph.abstract_over(body, variable);
        if abstracted == body {
            return Ok(body);
        }
        let graph = &mut self.session.graph;
        let function = graph.lam(name.symbol, abstracted);
        Ok(graph.app(function, value))
    }
}
