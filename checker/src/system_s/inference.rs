//! Finds the arguments of Inst and Dex that the source leaves out. Matching only makes guesses:
//! a guess counts once the rules have derived its type or kind afresh.

use lamgraph_reducer::{Node, Term, Unfold};
use rustc_hash::FxHashSet;

use super::silent::MAX_SILENT_RULES;
use super::{Checker, Classified};
use crate::core::{Checked, Diagnostic, Fault, Span};
use crate::family::{Argument, Context, Mode, Product, Shape, show};

const NOT_INFERRED: &str = "cannot infer the erased argument";

/// An argument, and its type once a guess has needed it.
pub(super) struct Operand<'syntax> {
    argument: &'syntax Argument,
    inferred: Option<Checked<Classified>>,
}

impl<'syntax> Operand<'syntax> {
    pub(super) fn new(argument: &'syntax Argument) -> Self {
        let inferred = None;
        Self { argument, inferred }
    }

    pub(super) fn inferred(&self) -> Option<Classified> {
        self.inferred.as_ref()?.as_ref().ok().copied()
    }

    /// Whether it is `_`.
    pub(super) fn is_left_open(&self) -> bool {
        self.argument
            .value
            .as_name()
            .is_some_and(|name| name.is_unused())
    }
}

/// `subject : ∀x:A. B`, with nothing given for `x`.
#[derive(Clone, Copy)]
pub(super) struct Omitted {
    pub(super) span: Span,
    pub(super) subject: Term,
    pub(super) product: Product,
}

/// Where a match stands. Terms are matched as written, since running one can cost anything.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Position {
    Type,
    Argument,
}

impl Checker<'_, '_> {
    /// The omitted argument, from the types of the `later` ones or else from the `expected` type.
    pub(super) fn infer_argument(
        &mut self,
        context: &Context,
        omitted: Omitted,
        later: &mut [Operand<'_>],
        expected: Option<Term>,
    ) -> Checked<Term> {
        let (unknown, classifier) = self.open(omitted.product);
        let mut function = Classified {
            erased: omitted.subject,
            classifier,
        };
        let mut obstacle = None;
        for operand in later {
            let Argument { mode, value, .. } = operand.argument;
            let Some(product) = self.next_product(omitted.span, function, *mode)? else {
                break;
            };
            let has_evidence = *mode == Mode::Explicit
                && !matches!(&value.shape, Shape::Lambda(binder, _) if binder.annotation.is_none())
                && self.session.graph.contains(product.domain, unknown);
            if has_evidence {
                match operand
                    .inferred
                    .get_or_insert_with(|| self.term(context, value, None))
                {
                    Ok(found) => {
                        let pair = (product.domain, found.classifier);
                        if let Some(solution) = self.solve(omitted, unknown, pair)? {
                            return Ok(solution);
                        }
                    }
                    Err(error) if error.fault == Fault::Limit => return Err(error.clone()),
                    Err(error) if error.message.starts_with(NOT_INFERRED) => {}
                    Err(error) => obstacle = obstacle.or(Some(error.clone())),
                }
            }
            let erased = match operand.inferred() {
                Some(found) => found.erased,
                None if operand.is_left_open() => self.open(product).0,
                None => self.erase(&context.erased(), value)?,
            };
            function = self.applied(function, product, erased);
        }
        if let Some(goal) = expected
            && let Some(solution) = self.solve(omitted, unknown, (function.classifier, goal))?
        {
            return Ok(solution);
        }
        Err(obstacle.unwrap_or_else(|| self.not_inferred(omitted, unknown)))
    }

    /// The argument of `subject : product` that suits the type `goal`, if one is found.
    pub(super) fn infer_from_goal(
        &mut self,
        span: Span,
        subject: Term,
        product: Product,
        goal: Term,
    ) -> Checked<Option<Term>> {
        let omitted = Omitted {
            span,
            subject,
            product,
        };
        let (unknown, pattern) = self.open(product);
        self.solve(omitted, unknown, (pattern, goal))
    }

    fn not_inferred(&self, omitted: Omitted, unknown: Term) -> Diagnostic {
        let graph = &self.session.graph;
        let (name, domain) = (show(graph, unknown), show(graph, omitted.product.domain));
        let message = format!("{NOT_INFERRED} `{name}`");
        Diagnostic::ill_typed(omitted.span, message)
            .note(format!("give it in `[ ]`: {name} : {domain}"))
    }

    /// The product that takes an argument of `mode`, past any whose arguments are left out.
    pub(super) fn next_product(
        &mut self,
        span: Span,
        mut function: Classified,
        mode: Mode,
    ) -> Checked<Option<Product>> {
        for _ in 0..MAX_SILENT_RULES {
            let ty = self.instantiate_self(span, function)?;
            match self.as_product(ty) {
                Some(product) if product.mode == mode => return Ok(Some(product)),
                Some(product) if product.mode == Mode::Implicit => {
                    function.classifier = self.open(product).1;
                }
                _ => break,
            }
        }
        Ok(None)
    }

    /// The first thing that stands in the second type where `unknown` stands in the first, and
    /// that has the classifier of `unknown`.
    pub(super) fn solve(
        &mut self,
        omitted: Omitted,
        unknown: Term,
        (pattern, target): (Term, Term),
    ) -> Checked<Option<Term>> {
        let mut pending = vec![(pattern, target, Position::Type)];
        let mut seen = FxHashSet::default();
        while let Some(entry @ (pattern, target, position)) = pending.pop() {
            if !seen.insert(entry) || !self.session.graph.contains(pattern, unknown) {
                continue;
            }
            self.session.tick(omitted.span)?;
            if pattern == unknown {
                let (span, domain) = (omitted.span, omitted.product.domain);
                let is_closed = self.session.graph.is_closed(target);
                if is_closed && self.derives(span, target, domain)? {
                    return Ok(Some(target));
                }
                continue;
            }
            let mut parts = self.corresponding_parts(unknown, entry);
            if parts.is_empty() && position == Position::Type {
                let pattern = self
                    .session
                    .weak_head(omitted.span, pattern, Unfold::Always)?;
                let target = self
                    .session
                    .weak_head(omitted.span, target, Unfold::Always)?;
                parts.push((pattern, target, position));
            }
            pending.extend(parts.into_iter().rev());
        }
        Ok(None)
    }

    fn corresponding_parts(
        &self,
        unknown: Term,
        (pattern, target, position): (Term, Term, Position),
    ) -> Vec<(Term, Term, Position)> {
        let graph = &self.session.graph;
        let is_implicit = |product: Product| product.mode == Mode::Implicit;
        match (self.as_product(pattern), self.as_product(target)) {
            (Some(left), Some(right)) if left.mode == right.mode => {
                let (domains, bodies) = (
                    (left.domain, right.domain),
                    (left.body(graph), right.body(graph)),
                );
                return [domains, bodies]
                    .map(|(left, right)| (left, right, position))
                    .into();
            }
            (Some(left), _) if is_implicit(left) => {
                return vec![(left.body(graph), target, position)];
            }
            (_, Some(right)) if is_implicit(right) => {
                return vec![(pattern, right.body(graph), position)];
            }
            _ => {}
        }
        let ((head, arguments), (other, others)) = (graph.spine(pattern), graph.spine(target));
        let is_variable = |head| matches!(graph.node(head), Node::Free(_) | Node::Var(_));
        let heads_agree =
            head == other || head == unknown || is_variable(head) && is_variable(other);
        if !heads_agree || arguments.is_empty() || arguments.len() != others.len() {
            return Vec::new();
        }
        let pairs = std::iter::once((head, other)).chain(arguments.into_iter().zip(others));
        pairs
            .map(|(left, right)| (left, right, Position::Argument))
            .collect()
    }
}
