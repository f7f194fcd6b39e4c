//! Definitions within terms and types.

use lamgraph_reducer::Term;

use crate::cdle::context::Context;
use crate::cdle::kernel::Definiens;
use crate::cdle::syntax::{Definition, Let};
use crate::cdle::{Elaborator, Goal, Judged, Proved, Rule, Typed};

impl Elaborator<'_> {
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
        Definition { name, body, .. }: &Definition,
        declared: Goal,
    ) -> Judged<(Typed, Definiens)> {
        let kind = declared.filter(|&it| self.is_kind(it));
        self.defining.push((name.symbol, kind.is_some()));
        let result = match kind {
            Some(kind) => (self.check_kind(context, body, kind))
                .map(|ty| (Typed::new(ty, kind), Definiens::Type { ty, kind })),
            None => self.judge(context, body, declared).map(|term| {
                let term = declared.map_or(term, |ty| self.ascribed(name.span, term, ty));
                (term.typed(), Definiens::Term(term.proof))
            }),
        };
        self.defining.pop();
        result
    }

    /// Γ, x = t : T. Gives the folded name too.
    fn assume_defined(&mut self, context: &Context, local: &Let, typed: Typed) -> (Context, Term) {
        let name = local.definition.name;
        self.session
            .observe_type(name.span, None, [Some(typed.classifier), None]);
        let folded = Typed::new(self.fold(name.symbol, Some(typed.value)), typed.classifier);
        self.take_note_of(folded);
        self.known.locals.insert(folded.value);
        (
            self.extend(context, name.symbol, folded, local.is_erased),
            folded.value,
        )
    }

    /// Γ, x = t : T ⊢ u ⇔ U  gives  Γ ⊢ [x : T = t] - u ⇔ [t/x]U
    ///
    /// Substitution does not look into a folded name, so none may outlive its scope.
    pub(super) fn let_in_term(
        &mut self,
        context: &Context,
        local: &Let,
        goal: Goal,
    ) -> Judged<Proved> {
        let definition = &local.definition;
        let declared = self.declared(context, definition)?;
        let (typed, definiens) = self.definiens(context, definition, declared)?;
        let (inner, folded) = self.assume_defined(context, local, typed);
        let body = self.judge(&inner, &local.body, goal)?;
        let ty = self
            .session
            .graph
            .replace(body.classifier, folded, typed.value);
        let erased = self.erased_let(local, folded, typed.value, body.value)?;
        let rule = Rule::Let(folded, definiens, body.proof);
        Ok(self.proved(definition.name.span, rule, erased, ty))
    }

    /// Γ, x = t : T ⊢ U ⇒ κ  gives  Γ ⊢ [x : T = t] - U ⇒ [t/x]κ
    pub(super) fn let_in_type(&mut self, context: &Context, local: &Let) -> Judged<Typed> {
        let definition = &local.definition;
        let declared = self.declared(context, definition)?;
        let typed = match context.is_untyped && !declared.is_some_and(|it| self.is_kind(it)) {
            true => Typed::new(
                self.erase(context, &definition.body)?,
                self.formers.superkind,
            ),
            false => self.definiens(context, definition, declared)?.0,
        };
        let (inner, folded) = self.assume_defined(context, local, typed);
        let body = self.infer_kind(&inner, &local.body)?;
        let [ty, kind] = [body.value, body.classifier]
            .map(|it| self.session.graph.replace(it, folded, typed.value));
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
