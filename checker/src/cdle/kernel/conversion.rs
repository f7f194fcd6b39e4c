//! Conversion and reduction, all of it done by the reducer.
//!
//! The elaborator asks its own questions through here, and the reducer's answers are kept, so that
//! the rules do not pay for them again. Under `--recheck` the rules use no answer of the machine's.

use lamgraph_reducer::{Definition, Eta, Node, Term, Unfold};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Environment, Kernel, Objection, Ruled, Shape};

/// The steps of plain substitution that come before a new question goes to the machine. Its sides
/// mostly differ in a few redexes, around parts that may be heavy or have no normal form.
const PLAIN_STEPS: u64 = 2_000;

/// What the reducer has found. Opacity only stops unfolding, so none of it becomes false.
#[derive(Clone, Default)]
pub(super) struct Results {
    /// Terms that convert, the older first.
    equal: FxHashSet<(Term, Term)>,
    /// Terms that are apart.
    pub(super) apart: FxHashSet<(Term, Term)>,
    /// Weak head forms of types, by substitution: with no unfolding, and with all that is allowed.
    heads: [FxHashMap<Term, Term>; 2],
}

impl Environment {
    /// Frees the answers that one definition needed.
    pub(crate) fn forget_answers(&mut self) {
        (self.results.equal, self.results.apart) = Default::default();
    }
}

impl Kernel<'_> {
    /// left ≅ right
    pub(super) fn require_same(&mut self, left: Term, right: Term) -> Ruled<()> {
        if self.are_same(left, right)? {
            return Ok(());
        }
        let objection = self.objection("two types or terms do not convert");
        Err(objection.with("expected", left).with("found", right))
    }

    fn are_same(&mut self, left: Term, right: Term) -> Ruled<bool> {
        if left == right {
            return Ok(true);
        }
        if self.session.options.recheck {
            let answer = self.session.convert(self.span, left, right, Eta::On);
            return answer.map_err(|limit| undecided(limit.into(), left, right));
        }
        if self.are_known_equal(left, right) {
            return Ok(true);
        }
        if let (Shape::Equation(a, b), Shape::Equation(c, d)) =
            (self.shape(left), self.shape(right))
        {
            return Ok(self.are_same(a, c)? && self.are_same(b, d)?);
        }
        let is_plain = (self.session).plainly_converts(left, right, Eta::On, PLAIN_STEPS);
        Ok(is_plain || self.convert_on_machine(left, right)?)
    }

    pub(crate) fn convert_on_machine(&mut self, left: Term, right: Term) -> Ruled<bool> {
        let answer = (self.session).convert_on_machine(self.span, left, right, Eta::On);
        let are_equal = answer.map_err(|limit| undecided(limit.into(), left, right))?;
        if are_equal {
            self.remember_equal(left, right);
        }
        Ok(are_equal)
    }

    /// T ⇝* T', until the former at the head of the type shows.
    pub(crate) fn expose(&mut self, ty: Term) -> Ruled<Term> {
        self.reduce_type(ty, Unfold::Always)
    }

    /// `ty` with no redex at its head.
    pub(crate) fn reduce_type(&mut self, ty: Term, unfold: Unfold) -> Ruled<Term> {
        if matches!(self.session.graph.node(ty), Node::Form(..) | Node::Free(_)) {
            return Ok(ty);
        }
        let known = &mut self.environment.results.heads[usize::from(unfold == Unfold::Always)];
        if let Some(&head) = known.get(&ty) {
            return Ok(head);
        }
        let head = self.session.weak_head(self.span, ty, unfold);
        let head = head.map_err(|limit| unreduced(limit.into(), ty))?;
        known.insert(ty, head);
        Ok(head)
    }

    /// `term` with no redex at its head. It may be open, and the machine may do the work.
    pub(crate) fn weak_head(&mut self, term: Term, unfold: Unfold) -> Ruled<Term> {
        let head = match unfold {
            Unfold::Never => self.session.weak_head(self.span, term, unfold),
            Unfold::Always => self.session.weak_head_quickly(self.span, term),
        };
        head.map_err(|limit| unreduced(limit.into(), term))
    }

    /// As [`Kernel::weak_head`], and under the λs of a term too.
    pub(crate) fn head_normal(&mut self, term: Term, unfold: Unfold) -> Ruled<Term> {
        let mut lambdas = Vec::new();
        let mut body = self.weak_head(term, unfold)?;
        while let (Node::Lam(inner), Shape::Atom) =
            (self.session.graph.node(body), self.shape(body))
        {
            lambdas.push(body);
            body = self.weak_head(inner, unfold)?;
        }
        let rebuild = |body, &lambda| self.session.graph.with_children(lambda, &[body]);
        let normal = lambdas.iter().rfold(body, rebuild);
        self.remember_equal(term, normal);
        Ok(normal)
    }

    /// The head normal form of `term`, with only the definition at its head unfolded.
    pub(crate) fn unfold_head_once(&mut self, term: Term) -> Ruled<Term> {
        let mut normal = self.head_normal(term, Unfold::Never)?;
        let (head, arguments) = self.graph().spine(normal);
        if matches!(self.session.graph.node(head), Node::Def(_)) {
            let head = self.head_normal(head, Unfold::Always)?;
            let unfolded = self.graph().apply(head, &arguments);
            normal = self.head_normal(unfolded, Unfold::Never)?;
        }
        self.remember_equal(term, normal);
        Ok(normal)
    }

    pub(crate) fn set_opaque(&mut self, definition: Definition, is_opaque: bool) {
        if self.session.graph.is_opaque(definition) != is_opaque {
            self.graph().set_opaque(definition, is_opaque);
            self.environment.results.heads[1] = FxHashMap::default();
        }
    }

    /// Gives `definition` another body, if the two are known to convert. Gives the old one.
    pub(crate) fn swap_body(&mut self, definition: Definition, new: Term) -> Term {
        let old = self.session.graph.body(definition).unwrap_or(new);
        if self.are_known_equal(old, new) {
            self.graph().set_body(definition, new);
            self.environment.results.heads[1] = FxHashMap::default();
        }
        old
    }

    fn are_known_equal(&self, left: Term, right: Term) -> bool {
        let pair = (left.min(right), left.max(right));
        self.environment.results.equal.contains(&pair)
    }

    fn remember_equal(&mut self, left: Term, right: Term) {
        if left != right {
            let pair = (left.min(right), left.max(right));
            self.environment.results.equal.insert(pair);
        }
    }
}

fn undecided(limit: Box<Objection>, left: Term, right: Term) -> Box<Objection> {
    limit.with("left", left).with("right", right)
}

pub(super) fn unreduced(limit: Box<Objection>, term: Term) -> Box<Objection> {
    limit.with("reducing", term)
}
