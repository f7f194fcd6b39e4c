//! Looking up the names of the top level.

use lamgraph_reducer::{Symbol, Term};

use super::Global;
use crate::cdle::context::{Context, Meaning};
use crate::cdle::syntax::{Expr, Form, Name, Passing};
use crate::cdle::{Judge, Judged, Refusal, Typed};
use crate::core::Span;

/// How many of the latest names are searched for a near miss.
const MAX_CANDIDATES: usize = 2_000;

impl Judge<'_> {
    pub(in crate::cdle) fn look_up_global(
        &mut self,
        context: &Context,
        name: Symbol,
        span: Span,
    ) -> Judged<Meaning> {
        let global = self.global(context, name, span)?;
        let sort = global.sort;
        let Some(applied) = self.namespace.scope.applied.get(&name) else {
            let typed = global.typed;
            return Ok(Meaning { sort, typed });
        };
        if let Some(typed) = applied.instance {
            return Ok(Meaning { sort, typed });
        }
        let mut applied = applied.clone();
        let typed = self.instance(&applied.global, &applied.arguments);
        self.remember_instance(&applied.global, typed.value);
        applied.instance = Some(typed);
        self.namespace.scope.apply(name, applied);
        Ok(Meaning { sort, typed })
    }

    /// The datatype of the constructor in a pattern, and its position there.
    pub(in crate::cdle) fn look_up_constructor(&self, name: Name) -> Judged<(Term, usize)> {
        let global = self.global(&self.namespace.context, name.symbol, name.span)?;
        let place = global.constructor.map(|it| (it.datatype, it.position));
        place.ok_or_else(|| {
            Refusal::new(
                name.span,
                format!("`{}` is not a constructor", self.text(name.symbol)),
            )
        })
    }

    /// If `head` is a constructor with unerased parameters: how it reads with them erased, and how
    /// many unerased arguments it then takes.
    pub(in crate::cdle) fn erasing_constructor(
        &mut self,
        context: &Context,
        head: &Expr,
    ) -> Option<(Typed, usize)> {
        let Form::Name(name) = head.form else {
            return None;
        };
        let declared = self.namespace.scope.names.get(&name)?;
        let global = declared
            .global
            .as_ref()
            .filter(|_| context.locals.get(&name).is_none())?;
        let membership = global.constructor?;
        let erasing = Global {
            typed: membership.erasing?,
            passing: global.passing.clone(),
            ..**global
        };
        let arguments = self.namespace.scope.arguments(name);
        let typed = self.instance(&erasing, &arguments);
        let pending = erasing.passing[arguments.len()..]
            .iter()
            .filter(|&&it| it == Passing::Relevant);
        Some((typed, pending.count() + membership.fields))
    }

    /// `global` with arguments for some of its module's parameters.
    fn instance(&mut self, global: &Global, arguments: &[Term]) -> Typed {
        let value = global.applied_to(&mut self.session.graph, arguments);
        Typed::new(value, self.specialize(global.typed.classifier, arguments))
    }

    fn global(&self, context: &Context, name: Symbol, span: Span) -> Judged<&Global> {
        match self.namespace.scope.names.get(&name) {
            Some(declared) => declared
                .global
                .as_deref()
                .ok_or_else(|| Refusal::consequence(span)),
            None if self.namespace.is_partial => Err(Refusal::consequence(span)),
            None => Err(self.unknown_name(context, name, span)),
        }
    }

    fn unknown_name(&self, context: &Context, name: Symbol, span: Span) -> Box<Refusal> {
        let text = self.text(name);
        let refusal = Refusal::new(span, format!("`{text}` is not in scope"));
        if let Some(keyword) = text
            .chars()
            .next()
            .filter(|&it| "λΛΠιβρφδχςθμσ".contains(it))
        {
            let note =
                format!("a name may start with `{keyword}`, so put a space after the keyword");
            return refusal.note(note);
        }
        let locals = context.locals.in_order().into_iter().map(|(&name, _)| name);
        let globals = self
            .namespace
            .scope
            .names
            .latest_first()
            .map(|(&name, _)| name);
        let candidates = locals.rev().chain(globals).take(MAX_CANDIDATES);
        let is_near = |other: &&str| {
            let may_be_slip = (3..64).contains(&text.len()) && other.len().abs_diff(text.len()) < 2;
            other.rsplit('.').next() == Some(text)
                || may_be_slip && strsim::osa_distance(other, text) == 1
        };
        match candidates.map(|name| self.text(name)).find(is_near) {
            Some(near) => refusal.note(format!("did you mean `{near}`?")),
            None => refusal,
        }
    }
}
