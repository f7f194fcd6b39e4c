//! Looking up the names of the top level.

use lamgraph_reducer::{Symbol, Term};

use super::{Global, Supplied};
use crate::cdle::context::{Context, Meaning};
use crate::cdle::syntax::{Argument, Expr, Form, Name, Passing};
use crate::cdle::{Elaborator, Judged, Proof, Proved, Refusal, Rule, Typed};
use crate::core::Span;

/// How many of the latest names are searched for a near miss.
const MAX_CANDIDATES: usize = 2_000;

impl Elaborator<'_> {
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
            return Ok(Meaning::new(sort, typed));
        };
        if let Some(typed) = applied.instance {
            return Ok(Meaning::new(sort, typed));
        }
        let mut applied = applied.clone();
        let typed = self.instance(&applied.global, &applied.arguments);
        self.remember_instance(&applied.global, typed.value);
        applied.instance = Some(typed);
        self.namespace.scope.apply(name, applied);
        Ok(Meaning::new(sort, typed))
    }

    /// The datatype of the constructor in a pattern, and its position there.
    pub(in crate::cdle) fn look_up_constructor(&self, name: Name) -> Judged<(Term, usize)> {
        let global = self.global(&self.namespace.context, name.symbol, name.span)?;
        let place = global
            .constructor
            .as_ref()
            .map(|it| (it.datatype, it.position));
        place.ok_or_else(|| {
            Refusal::certain(
                name.span,
                format!("`{}` is not a constructor", self.text(name.symbol)),
            )
        })
    }

    /// As [`Elaborator::look_up`], where there are no types. Cedille 1.1.2 there also takes `m.x` for the
    /// `x` of an imported module `m`, under whatever qualifier it was imported.
    pub(in crate::cdle) fn look_up_untyped(
        &mut self,
        context: &Context,
        name: Symbol,
        span: Span,
    ) -> Judged<Meaning> {
        self.look_up(context, name, span).or_else(|refusal| {
            let text = self.text(name).to_owned();
            let Some((qualifier, own)) = text.rsplit_once('.') else {
                return Err(refusal);
            };
            let own = self.session.graph.symbol(own);
            let mut modules = self
                .namespace
                .imported
                .iter()
                .filter(|it| it.name == qualifier);
            let global = modules.find_map(|it| it.exports.names.get(&own)?.global.as_deref());
            let Global { sort, typed, .. } = *global.ok_or(refusal)?;
            Ok(Meaning::new(sort, typed))
        })
    }

    /// The core term that a top-level name stands for.
    pub(in crate::cdle) fn cite_global(
        &mut self,
        context: &Context,
        name: Symbol,
        span: Span,
    ) -> Judged<Proof> {
        let global = self.global(context, name, span)?;
        let rule = global.rule.clone();
        Ok(match self.namespace.scope.applied.get(&name).cloned() {
            Some(applied) => self.cite(span, &applied.global, &applied.arguments),
            None => self.core(span, rule),
        })
    }

    fn cite(&mut self, span: Span, global: &Global, arguments: &[Supplied]) -> Proof {
        let head = self.core(span, global.rule.clone());
        let passed = arguments.iter().zip(global.passing.iter());
        let passed = passed.map(|(&argument, &passing)| self.supply(span, argument, passing));
        let rule = Rule::Apply(head, passed.collect());
        self.core(span, rule)
    }

    /// If `head` is a constructor that is given `-t` for a parameter `(x: T)` of its datatype: that
    /// constructor, taking all those erased. The text alone decides this, so an equation and a
    /// typed term read it alike.
    pub(in crate::cdle) fn erasing_constructor(
        &mut self,
        context: &Context,
        head: &Expr,
        arguments: &[Argument],
    ) -> Option<Proved> {
        let Form::Name(name) = head.form else {
            return None;
        };
        let global = self.namespace.scope.names.get(&name)?.global.as_ref()?;
        let membership = global.constructor.as_ref()?;
        let erasing = membership.erasing.clone()?;
        let supplied = self.namespace.scope.arguments(name);
        let own = membership.parameters.iter();
        let earlier = (global.passing[supplied.len()..].iter())
            .chain(own.take_while(|&&it| it != Passing::Relevant));
        let written = arguments.iter().map(|argument| argument.passing);
        let mut written = written.filter(|&it| it != Passing::Type).peekable();
        for passing in earlier {
            written.next_if_eq(passing);
        }
        if written.next() != Some(Passing::Erased) || context.locals.get(&name).is_some() {
            return None;
        }
        let Typed { value, classifier } = self.instance(&erasing, &supplied);
        let proof = self.cite(head.span, &erasing, &supplied);
        Some(Proved {
            value,
            classifier,
            proof,
        })
    }

    /// `global` with arguments for some of its module's parameters.
    fn instance(&mut self, global: &Global, arguments: &[Supplied]) -> Typed {
        let value = global.applied_to(&mut self.session.graph, arguments);
        let values: Vec<_> = arguments.iter().map(|argument| argument.value).collect();
        Typed::new(value, self.specialize(global.typed.classifier, &values))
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
        let refusal = Refusal::certain(span, format!("`{text}` is not in scope"));
        if let Some(advice) = self.self_reference_advice(name) {
            return refusal.note(advice);
        }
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
