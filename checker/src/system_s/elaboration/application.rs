//! App, Dex and Inst, for an application in the source and for one in a guess.

use lamgraph_reducer::{Node, Term};

use super::observing::Inference;
use super::silent::{MAX_SILENT_RULES, endless};
use super::{Derived, Elaborator, Piece, Step};
use crate::core::{Checked, Span};
use crate::family::{Argument, Context, Mode, Shape, not_a_function, wrongly_passed};

#[derive(Clone, Copy)]
enum Origin<'syntax> {
    Written(&'syntax Context, &'syntax Argument),
    Erased(Term),
}

/// An argument, and what it gave when a guess needed its type.
pub(super) struct Operand<'syntax> {
    origin: Origin<'syntax>,
    pub(super) mode: Mode,
    pub(super) span: Span,
    pub(super) inferred: Option<Checked<Derived>>,
    /// A type that it has been checked against already.
    pub(super) checked: Option<(Term, Piece)>,
}

impl<'syntax> Operand<'syntax> {
    pub(super) fn written(context: &'syntax Context, argument: &'syntax Argument) -> Self {
        Self {
            origin: Origin::Written(context, argument),
            mode: argument.mode,
            span: argument.span,
            inferred: None,
            checked: None,
        }
    }

    pub(super) fn erased(span: Span, term: Term) -> Self {
        Self {
            origin: Origin::Erased(term),
            mode: Mode::Explicit,
            span,
            inferred: None,
            checked: None,
        }
    }

    /// Whether it is `_`.
    pub(super) fn is_left_open(&self) -> bool {
        matches!(self.origin, Origin::Written(_, it) if it.value.as_name().is_some_and(|name| name.is_unused()))
    }

    fn found(&self) -> Option<&Derived> {
        self.inferred.as_ref()?.as_ref().ok()
    }
}

impl Elaborator<'_, '_> {
    /// `head`, which is at `span`, applied to `operands` and to the erased arguments between them.
    pub(super) fn application(
        &mut self,
        span: Span,
        head: &Derived,
        mut operands: Vec<Operand<'_>>,
        expected: Option<Term>,
    ) -> Checked<Derived> {
        let (mut function, mut steps) = (head.classified(), Vec::new());
        let (mut position, mut omissions) = (0, 0);
        while let Some(operand) = operands.get(position) {
            let (mode, operand_span) = (operand.mode, operand.span);
            let (ty, count) = self.instantiate_self(span, function)?;
            steps.extend(std::iter::repeat_n(Step::SelfInst, count));
            let graph = &self.kernel.session.graph;
            let Some(product) = self.kernel.as_product(ty.shown) else {
                return Err(not_a_function(graph, operand_span, function.classifier));
            };
            let value = match (product.mode, mode) {
                (Mode::Explicit, Mode::Implicit) => {
                    return Err(wrongly_passed(graph, operand_span, product.mode, ty.shown));
                }
                (Mode::Explicit, _) => self.passed(operand, product.domain)?,
                (Mode::Implicit, Mode::Implicit)
                    if let Origin::Written(context, argument) = operand.origin
                        && !operand.is_left_open() =>
                {
                    self.member(&context.erased(), &argument.value, product.domain)?
                }
                (Mode::Implicit, _) => {
                    if omissions == MAX_SILENT_RULES {
                        return Err(endless(span));
                    }
                    let omitted = self.omitted(
                        span.to(operand_span),
                        (head, steps.len()),
                        function.erased,
                        product,
                    );
                    let later = &mut operands[position + usize::from(mode == Mode::Implicit)..];
                    let value = self.infer_argument(omitted, omissions, later, expected)?;
                    self.keep(Inference {
                        unknown: omitted.unknown,
                        value: value.erased,
                        before: Some(operand_span),
                    });
                    value
                }
            };
            function = self.kernel.applied(function.erased, product, value.erased);
            steps.push(Step::Argument(product.mode, value.derivation));
            match product.mode == mode {
                true => (position, omissions) = (position + 1, 0),
                false => omissions += 1,
            }
        }
        Ok(head.after(steps, function))
    }

    /// `operand` at the type `ty`. What it gave with no type in view may not be all that it can.
    pub(super) fn passed(&mut self, operand: &Operand<'_>, ty: Term) -> Checked<Piece> {
        if let Some((_, piece)) = operand.checked.as_ref().filter(|it| it.0 == ty) {
            return Ok(piece.clone());
        }
        if let Some(found) = operand.found() {
            // What is inferred here is the operand's, and not the application's.
            let earlier = self.inferences.len();
            let subsumed = self.subsumed(operand.span, found, ty);
            self.inferences.truncate(earlier);
            if let Some(piece) = subsumed? {
                if let Origin::Written(_, argument) = operand.origin {
                    self.observe(argument.value.span, found, Some(ty));
                }
                return Ok(piece);
            }
        }
        Ok(self.operand(operand, Some(ty))?.piece)
    }

    pub(super) fn operand(
        &mut self,
        operand: &Operand<'_>,
        expected: Option<Term>,
    ) -> Checked<Derived> {
        match operand.origin {
            Origin::Written(context, argument) => self.term(context, &argument.value, expected),
            Origin::Erased(term) => self.reconstruct_term(operand.span, term, expected),
        }
    }

    /// Whether `operand` is a term that may have a type with none expected.
    pub(super) fn may_tell_its_type(&self, operand: &Operand<'_>) -> bool {
        match operand.origin {
            Origin::Written(_, Argument { mode, value, .. }) => {
                *mode == Mode::Explicit
                    && !matches!(value.shape, Shape::Hole)
                    && !matches!(&value.shape, Shape::Lambda(binder, _) if binder.annotation.is_none())
            }
            Origin::Erased(term) => !matches!(self.kernel.session.graph.node(term), Node::Lam(_)),
        }
    }

    pub(super) fn erasure_of(&mut self, operand: &Operand<'_>) -> Checked<Term> {
        match (operand.found(), operand.origin) {
            (Some(found), _) => Ok(found.piece.erased),
            (_, Origin::Written(context, it)) => self.erase(&context.erased(), &it.value),
            (_, Origin::Erased(term)) => Ok(term),
        }
    }
}
