//! Finds the arguments of Inst and Dex that an application leaves out.

use std::sync::Arc;

use lamgraph_reducer::{Node, Term};

use super::application::Operand;
use super::reconstruction::unless_refused;
use super::silent::MAX_SILENT_RULES;
use super::{Classified, Derived, Elaborator, Piece, Rule, Sort};
use crate::core::{Checked, Diagnostic, Fault, Span};
use crate::family::{Mode, Product, fresh, show};

const NOT_INFERRED: &str = "cannot infer the erased argument";

/// `subject : ∀x:A. B`, with nothing given for `x`.
#[derive(Clone, Copy)]
pub(super) struct Omitted {
    pub(super) span: Span,
    subject: Term,
    pub(super) product: Product,
    /// A variable for `x`.
    pub(super) unknown: Term,
    /// `B`, with that variable.
    pub(super) rest: Term,
}

impl Omitted {
    fn function(self) -> Classified {
        Classified {
            erased: self.subject,
            classifier: self.rest,
        }
    }
}

/// A guess from the type of the operand at `position`, which must have the type `pattern`.
struct Evidence {
    guess: Piece,
    position: usize,
    pattern: Term,
}

impl Elaborator<'_, '_> {
    /// The argument of `subject : product`, which is `head` after `taken` more arguments.
    pub(super) fn omitted(
        &mut self,
        span: Span,
        (head, taken): (&Derived, usize),
        subject: Term,
        product: Product,
    ) -> Omitted {
        let name = self.parameter(&head.piece.derivation, taken);
        let graph = &mut self.kernel.session.graph;
        let unknown = match name {
            Some(name) => fresh(graph, &name),
            None => product.variable(graph),
        };
        self.classifiers.insert(unknown, product.domain);
        let rest = product.codomain(graph, unknown);
        Omitted {
            span,
            subject,
            product,
            unknown,
            rest,
        }
    }

    /// The source's name for the parameter of `head` after `taken` more, if `head` starts with a
    /// definition that states it.
    fn parameter(&self, head: &Rule, taken: usize) -> Option<Arc<str>> {
        let (head, earlier) = match head {
            Rule::Eliminate(head, steps) => (&**head, steps.len()),
            _ => (head, 0),
        };
        let graph = &self.kernel.session.graph;
        match *head {
            Rule::Name(name) if let Node::Def(definition) = graph.node(name) => {
                let global = self.globals.get(graph.definition_name(definition))?;
                global.parameters.get(earlier + taken).cloned()
            }
            _ => None,
        }
    }

    /// The omitted argument, from the types of the `later` ones or else from the `expected` type.
    /// The `inferred` ones just before it were left out too.
    pub(super) fn infer_argument(
        &mut self,
        omitted: Omitted,
        inferred: usize,
        later: &mut [Operand<'_>],
        expected: Option<Term>,
    ) -> Checked<Piece> {
        if let Some(evidence) = self.evidence(omitted, later)? {
            let instance = self.instance_of(omitted, &evidence, later, expected);
            return Ok(unless_refused(instance)?
                .flatten()
                .unwrap_or(evidence.guess));
        }
        let mut errors = later
            .iter()
            .filter_map(|it| it.inferred.as_ref()?.as_ref().err());
        let obstacle = errors
            .find(|it| !it.message.starts_with(NOT_INFERRED))
            .cloned();
        let result = self.result_type(omitted, later)?;
        if let Some(goal) = expected
            && let Some(solution) = self.solve(omitted, (result, goal))?
        {
            return Ok(solution);
        }
        if self.reconstruction.is_under_way()
            && (expected.is_some()
                || self.reconstruction.is_choosing
                || !self.kernel.session.graph.contains(result, omitted.unknown))
            && let Some(choice) = self.choose(omitted, later)?
        {
            return Ok(choice);
        }
        Err(obstacle.unwrap_or_else(|| {
            let name = show(&self.kernel.session.graph, omitted.unknown);
            let error = Diagnostic::ill_typed(omitted.span, format!("{NOT_INFERRED} `{name}`"));
            let notes = self.how_to_give(omitted, inferred);
            notes.into_iter().fold(error, Diagnostic::note)
        }))
    }

    /// Within a guess, a type that nothing decides may be any: the erasure is the same. Operands
    /// that had no type for want of such a choice make theirs first.
    fn choose(&mut self, omitted: Omitted, later: &mut [Operand<'_>]) -> Checked<Option<Piece>> {
        if !std::mem::replace(&mut self.reconstruction.is_choosing, true) {
            for operand in later.iter_mut() {
                operand.inferred.take_if(|it| it.is_err());
            }
            let evidence = self.evidence(omitted, later);
            self.reconstruction.is_choosing = false;
            if let Some(evidence) = evidence? {
                return Ok(Some(evidence.guess));
            }
        }
        self.any_type(omitted.span, omitted.product.domain)
    }

    fn evidence(
        &mut self,
        omitted: Omitted,
        later: &mut [Operand<'_>],
    ) -> Checked<Option<Evidence>> {
        let mut function = omitted.function();
        for (position, operand) in later.iter_mut().enumerate() {
            let Some(product) = self.next_product(omitted.span, function, operand.mode)? else {
                break;
            };
            let pattern = product.domain;
            if self.may_tell_its_type(operand)
                && self.kernel.session.graph.contains(pattern, omitted.unknown)
            {
                if operand.inferred.is_none() {
                    operand.inferred = Some(self.operand(operand, None));
                }
                match &operand.inferred {
                    Some(Ok(found)) => {
                        if let Some(guess) = self.solve(omitted, (pattern, found.classifier))? {
                            return Ok(Some(Evidence {
                                guess,
                                position,
                                pattern,
                            }));
                        }
                    }
                    Some(Err(error)) if error.fault == Fault::Limit => return Err(error.clone()),
                    _ => {}
                }
            }
            function = self.past(function, product, operand)?;
        }
        Ok(None)
    }

    /// A guess with a `∀` in it, such as the type of `nil`, may be too general. This is what the
    /// `expected` type or a later operand asks for in its place, if the first operand suits that.
    fn instance_of(
        &mut self,
        omitted: Omitted,
        &Evidence {
            ref guess,
            position,
            pattern,
        }: &Evidence,
        later: &mut [Operand<'_>],
        expected: Option<Term>,
    ) -> Checked<Option<Piece>> {
        if self.kernel.sort_of_members(omitted.product.domain) == Sort::Term
            || !self.is_polymorphic(guess.erased)
        {
            return Ok(None);
        }
        let mut other = None;
        if let Some(goal) = expected {
            let result = self.result_type(omitted, later)?;
            other = self.solve(omitted, (result, goal))?;
        }
        if other.is_none() {
            let rest = self.result_type(omitted, &later[..=position])?;
            let evidence =
                self.evidence(Omitted { rest, ..omitted }, &mut later[position + 1..])?;
            other = evidence.map(|it| it.guess);
        }
        let Some(other) = other.filter(|it| it.erased != guess.erased) else {
            return Ok(None);
        };
        let graph = &mut self.kernel.session.graph;
        let ty = graph.replace(pattern, omitted.unknown, other.erased);
        later[position].checked = Some((ty, self.passed(&later[position], ty)?));
        Ok(Some(other))
    }

    fn is_polymorphic(&self, ty: Term) -> bool {
        let nodes = self.kernel.session.graph.nodes(ty);
        nodes
            .iter()
            .any(|&it| self.as_implicit_product(it).is_some())
    }

    /// The type of the application to `operands`, in terms of the unknown.
    fn result_type(&mut self, omitted: Omitted, operands: &[Operand<'_>]) -> Checked<Term> {
        let mut function = omitted.function();
        for operand in operands {
            match self.next_product(omitted.span, function, operand.mode)? {
                Some(product) => function = self.past(function, product, operand)?,
                None => break,
            }
        }
        Ok(function.classifier)
    }

    fn past(
        &mut self,
        function: Classified,
        product: Product,
        operand: &Operand<'_>,
    ) -> Checked<Classified> {
        let erased = match operand.is_left_open() {
            true => self.open(product).0,
            false => self.erasure_of(operand)?,
        };
        Ok(self.kernel.applied(function.erased, product, erased))
    }

    /// The product that takes an argument of `mode`, past any whose arguments are left out.
    fn next_product(
        &mut self,
        span: Span,
        mut function: Classified,
        mode: Mode,
    ) -> Checked<Option<Product>> {
        for _ in 0..MAX_SILENT_RULES {
            let (ty, _) = self.instantiate_self(span, function)?;
            match self.kernel.as_product(ty.shown) {
                Some(product) if product.mode == mode => return Ok(Some(product)),
                Some(product) if product.mode == Mode::Implicit => {
                    function.classifier = self.open(product).1;
                }
                _ => break,
            }
        }
        Ok(None)
    }
}
