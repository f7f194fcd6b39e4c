//! First-order matching of a type that has unknown type arguments against one that has none.

use lamgraph_reducer::{Definition, Node, Symbol, Term, Unfold};
use rustc_hash::FxHashSet;

use crate::cdle::context::Variable;
use crate::cdle::kernel::Shape;
use crate::cdle::{Elaborator, Judged};
use crate::core::{Recursive, Span};

#[derive(Clone, Copy)]
pub(super) struct Unknown {
    pub(super) variable: Variable,
    pub(super) solution: Option<Term>,
}

/// The type arguments that one application leaves out, oldest first.
#[derive(Default)]
pub(super) struct Unknowns {
    pub(super) all: Vec<Unknown>,
    /// Whether an unknown that is applied was solved, which another reading may do differently.
    pub(super) has_guessed: bool,
    /// How to reduce what an applied unknown is matched against, if not to try it as written first.
    pub(super) reduction: Option<Unfold>,
    /// The variables of the binders that matching is under, which no solution may mention.
    opened: Vec<Term>,
    failed: FxHashSet<(Term, Term)>,
}

impl Unknowns {
    fn position(&self, term: Term) -> Option<usize> {
        self.all
            .binary_search_by_key(&term, |unknown| unknown.variable.value)
            .ok()
    }
}

impl Elaborator<'_> {
    pub(super) fn add_unknown(
        &mut self,
        unknowns: &mut Unknowns,
        name: Symbol,
        kind: Term,
    ) -> Term {
        let name = ["?", self.text(name)].concat();
        let name = self.session.graph.symbol(&name);
        let variable = self.variable(name, kind);
        unknowns.all.push(Unknown {
            variable,
            solution: None,
        });
        variable.value
    }

    /// `ty` with the solutions so far, and whether it still holds an unknown.
    pub(super) fn fill(&mut self, unknowns: &Unknowns, ty: Term) -> (Term, bool) {
        let oldest = unknowns.all.first().map(|unknown| unknown.variable.value);
        let Some(oldest) = oldest.filter(|&oldest| ty >= oldest) else {
            return (ty, false);
        };
        let mut is_open = false;
        let filled = self.session.graph.rewrite(ty, |graph, node, _| {
            if node < oldest || !graph.has_free_variables(node) {
                return Some(node);
            }
            let solution = unknowns.all[unknowns.position(node)?].solution;
            is_open |= solution.is_none();
            Some(solution.unwrap_or(node))
        });
        (filled, is_open)
    }

    /// Solves unknowns so that `pattern` converts to `target`. If it cannot, it solves none.
    pub(super) fn solve(
        &mut self,
        span: Span,
        unknowns: &mut Unknowns,
        pattern: Term,
        target: Term,
    ) -> Judged<bool> {
        unknowns.failed.clear();
        self.matches(span, unknowns, pattern, target)
    }

    fn matches(
        &mut self,
        span: Span,
        unknowns: &mut Unknowns,
        pattern: Term,
        mut target: Term,
    ) -> Judged<bool> {
        let (mut pattern, is_open) = self.fill(unknowns, pattern);
        if !is_open {
            return Ok(pattern == target || self.converts(span, pattern, target)?);
        }
        let pair = (pattern, target);
        if unknowns.failed.contains(&pair) {
            return Ok(false);
        }
        let head = self.head(pattern);
        if let Some(unfold) = unknowns.reduction
            && head != pattern
            && unknowns.position(head).is_some()
        {
            target = self.reduce_head(span, target, unfold)?;
        }
        let before = unknowns.all.clone();
        loop {
            if self.nested(span, |this| {
                this.matches_as_written(span, unknowns, pattern, target)
            })? {
                return Ok(true);
            }
            unknowns.all.clone_from(&before);
            let Some(reduced) = self.reduce_either(span, pattern, target)? else {
                unknowns.failed.insert(pair);
                return Ok(false);
            };
            (pattern, target) = reduced;
        }
    }

    /// Contracts the redexes at the heads, or else unfolds the later of the definitions there.
    pub(in crate::cdle) fn reduce_either(
        &mut self,
        span: Span,
        left: Term,
        right: Term,
    ) -> Judged<Option<(Term, Term)>> {
        let contracted = (
            self.reduce_head(span, left, Unfold::Never)?,
            self.reduce_head(span, right, Unfold::Never)?,
        );
        if contracted != (left, right) {
            return Ok(Some(contracted));
        }
        let Some(later) = self.head_definition(left).max(self.head_definition(right)) else {
            return Ok(None);
        };
        let mut unfold = |side| {
            if self.head_definition(side) != Some(later) {
                return Ok(side);
            }
            let graph = &mut self.session.graph;
            let unfolded = graph.apply(later.1, &graph.spine(side).1);
            self.reduce_head(span, unfolded, Unfold::Never)
        };
        Ok(Some((unfold(left)?, unfold(right)?)))
    }

    fn head_definition(&self, ty: Term) -> Option<(Definition, Term)> {
        let graph = &self.session.graph;
        match graph.node(self.head(ty)) {
            Node::Def(definition) => Some((definition, graph.unfolding(definition)?)),
            _ => None,
        }
    }

    fn matches_as_written(
        &mut self,
        span: Span,
        unknowns: &mut Unknowns,
        pattern: Term,
        target: Term,
    ) -> Judged<bool> {
        if let Some(index) = unknowns.position(pattern) {
            return self.assign(span, unknowns, index, target);
        }
        let (variable, pattern, target) = match (self.shape(pattern), self.shape(target)) {
            (Shape::Applied(..), Shape::Applied(..)) => {
                return self.matches_application(span, unknowns, pattern, target);
            }
            (Shape::Quantified(former, ..), Shape::Quantified(other, ..)) if former != other => {
                return Ok(false);
            }
            (Shape::Quantified(_, domain, body), Shape::Quantified(_, other, other_body))
            | (Shape::Function(domain, body), Shape::Function(other, other_body)) => {
                let are_kinds = (self.is_kind(domain), self.is_kind(other));
                let is_alike = are_kinds == (false, false)
                    || are_kinds == (true, true) && self.same_outline(domain, other);
                // Conversion does not compare the domains of functions.
                let is_function = matches!(self.shape(pattern), Shape::Function(..));
                if !is_alike || !(self.matches(span, unknowns, domain, other)? || is_function) {
                    return Ok(false);
                }
                let (variable, target) = self.open(target, other, other_body);
                (variable, self.instantiate(body, variable.value), target)
            }
            (Shape::Function(domain, body), _) if self.head_definition(target).is_none() => {
                let domain = self.fill(unknowns, domain).0;
                let (variable, pattern) = self.open(pattern, domain, body);
                (
                    variable,
                    pattern,
                    self.session.graph.app(target, variable.value),
                )
            }
            _ => return Ok(false),
        };
        unknowns.opened.push(variable.value);
        let result = self.matches(span, unknowns, pattern, target);
        unknowns.opened.pop();
        result
    }

    fn matches_application(
        &mut self,
        span: Span,
        unknowns: &mut Unknowns,
        pattern: Term,
        target: Term,
    ) -> Judged<bool> {
        let (head, patterns) = self.session.graph.spine(pattern);
        let (target_head, targets) = self.session.graph.spine(target);
        let Some(extra) = targets.len().checked_sub(patterns.len()) else {
            return Ok(false);
        };
        let heads_agree = match unknowns.position(head) {
            Some(index) => {
                unknowns.has_guessed = true;
                let prefix = self.session.graph.apply(target_head, &targets[..extra]);
                self.assign(span, unknowns, index, prefix)?
            }
            None => extra == 0 && head == target_head,
        };
        if !heads_agree {
            return Ok(false);
        }
        for (&pattern, &target) in patterns.iter().zip(&targets[extra..]) {
            if !self.matches(span, unknowns, pattern, target)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn assign(
        &mut self,
        span: Span,
        unknowns: &mut Unknowns,
        index: usize,
        mut solution: Term,
    ) -> Judged<bool> {
        let escapes = |this: &mut Self, solution| {
            let mut opened = unknowns.opened.iter();
            opened.any(|&variable| this.session.graph.contains(solution, variable))
        };
        if escapes(self, solution) {
            match self.trial(span, |this| this.contract_all(span, solution))? {
                Some(contracted) if !escapes(self, contracted) => solution = contracted,
                _ => return Ok(false),
            }
        }
        let (wanted, kind) = (
            unknowns.all[index].variable.classifier,
            self.kind_of(span, solution)?,
        );
        if !self.same_outline(wanted, kind) || !self.matches(span, unknowns, wanted, kind)? {
            return Ok(false);
        }
        unknowns.all[index].solution = Some(solution);
        Ok(true)
    }
}
