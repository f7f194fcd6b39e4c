//! Finding the places in a type where a term stands, up to conversion.

use lamgraph_reducer::{Node, Term, Unfold};
use rustc_hash::FxHashMap;

use crate::cdle::kernel::Shape;
use crate::cdle::{Elaborator, Judged, Typed};
use crate::core::{Recursive, Span};

/// The steps allowed to finding the head of what is sought.
const ANCHOR_FUEL: u64 = 100;

/// One search, outermost first and left to right, that puts a variable for what it finds.
pub(super) struct Search<'a> {
    span: Span,
    sought: Term,
    /// The kind of what is sought, if that is a type.
    pub(super) kind: Option<Term>,
    variable: Term,
    /// Whether to head-normalize what does not match, as `ρ+` does.
    pub(super) normalizes: bool,
    /// Whether to look into the kinds of bound variables too, as a motive does and `ρ` does not.
    pub(super) enters_kinds: bool,
    /// The matches to take, from 1 and ascending; all if `None`.
    pub(super) chosen: Option<&'a [u64]>,
    found: u64,
    /// For each part searched, its result and how many matches it holds.
    searched: FxHashMap<Term, (Term, u64)>,
    /// A variable that every match must mention, and whether each node seen so far does.
    anchor: Option<Term>,
    mentions_anchor: FxHashMap<Term, bool>,
}

impl Search<'_> {
    pub(super) fn new(span: Span, sought: Term, variable: Term) -> Self {
        Self {
            span,
            sought,
            kind: None,
            variable,
            normalizes: false,
            enters_kinds: false,
            chosen: None,
            found: 0,
            searched: FxHashMap::default(),
            anchor: None,
            mentions_anchor: FxHashMap::default(),
        }
    }

    /// Whether any of the next `count` matches is chosen.
    fn takes_one_of(&self, count: u64) -> bool {
        self.chosen.is_none_or(|chosen| {
            let next = chosen.partition_point(|&number| number <= self.found);
            chosen
                .get(next)
                .is_some_and(|number| number - self.found <= count)
        })
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Level {
    Term,
    Type,
}

impl Elaborator<'_> {
    /// `ty` with the search's variable in each place found. It is `ty` itself if there is none.
    pub(super) fn mark_occurrences(&mut self, mut search: Search<'_>, ty: Term) -> Judged<Term> {
        if search.kind.is_none() {
            search.anchor = self.head_variable(search.span, search.sought)?;
        }
        self.mark(&mut search, Level::Type, ty)
    }

    /// The free variable on which `term` is stuck. No reduction brings in a variable, so whatever
    /// converts to `term` mentions it, and the rest need not be compared or normalized.
    fn head_variable(&mut self, span: Span, term: Term) -> Judged<Option<Term>> {
        let reduce = |this: &mut Self| this.head_normal(span, term, Unfold::Always);
        let mut next = self.trial_with(span, ANCHOR_FUEL, reduce)?;
        let graph = &self.session.graph;
        while let Some(at) = next.filter(|&at| !matches!(graph.node(at), Node::Free(_))) {
            next = graph.children(at).first().copied();
        }
        Ok(next)
    }

    fn may_hold_match(&self, search: &mut Search<'_>, part: Term) -> bool {
        let Some(anchor) = search.anchor else {
            return true;
        };
        let (graph, known) = (&self.session.graph, &mut search.mentions_anchor);
        let mut pending = vec![part];
        while let Some(&node) = pending.last() {
            let body = match graph.node(node) {
                Node::Def(local) if self.known.locals.contains(&node) => graph.body(local),
                _ => None,
            };
            let children = graph.children(node);
            let mut below = children.iter().chain(&body).filter(|&&it| it >= anchor);
            if let Some(&unseen) = below.clone().find(|it| !known.contains_key(it)) {
                pending.push(unseen);
                continue;
            }
            let mentions = node == anchor || below.any(|it| known[it]);
            known.insert(node, mentions);
            pending.pop();
        }
        known[&part]
    }

    fn mark(&mut self, search: &mut Search<'_>, level: Level, part: Term) -> Judged<Term> {
        if !self.may_hold_match(search, part) {
            return Ok(part);
        }
        if let Some(&(marked, count)) = search.searched.get(&part)
            && (search.chosen.is_none() || !search.takes_one_of(count))
        {
            search.found = search.found.saturating_add(count);
            return Ok(if search.chosen.is_none() {
                marked
            } else {
                part
            });
        }
        let before = search.found;
        let marked = self.nested(search.span, |this| this.mark_afresh(search, level, part))?;
        search
            .searched
            .insert(part, (marked, search.found - before));
        Ok(marked)
    }

    fn mark_afresh(&mut self, search: &mut Search<'_>, level: Level, part: Term) -> Judged<Term> {
        if self.is_sought(search, level, part)? {
            let is_taken = search.takes_one_of(1);
            search.found = search.found.saturating_add(1);
            return Ok(if is_taken { search.variable } else { part });
        }
        let reduced = match level {
            _ if !search.normalizes => part,
            Level::Type => self.expose(search.span, part)?,
            Level::Term => self.reduce_head(search.span, part, Unfold::Always)?,
        };
        let marked = match level {
            Level::Type => self.mark_within_type(search, reduced)?,
            Level::Term if search.kind.is_some() => reduced,
            Level::Term => self.mark_within_term(search, reduced)?,
        };
        Ok(if marked == reduced { part } else { marked })
    }

    fn is_sought(&mut self, search: &Search<'_>, level: Level, part: Term) -> Judged<bool> {
        let is_comparable = match (level, search.kind) {
            (Level::Term, None) => true,
            (Level::Type, Some(kind)) if !self.is_kind(part) => {
                let found = self.kind_of(search.span, part)?;
                self.same_outline(kind, found)
            }
            _ => false,
        };
        if !is_comparable {
            return Ok(false);
        }
        self.session.set_trying(true);
        let is_sought = self.converts(search.span, search.sought, part);
        self.session.set_trying(false);
        is_sought
    }

    fn mark_within_type(&mut self, search: &mut Search<'_>, ty: Term) -> Judged<Term> {
        match self.shape(ty) {
            shape @ (Shape::Quantified(_, domain, body) | Shape::Function(domain, body)) => {
                let marked_domain = if self.is_kind(domain) && !search.enters_kinds {
                    domain
                } else {
                    self.mark(search, Level::Type, domain)?
                };
                let (variable, body) = self.open(ty, domain, body);
                let marked = self.mark(search, Level::Type, body)?;
                let variable = [Typed::new(variable.value, marked_domain)];
                Ok(match shape {
                    _ if (marked_domain, marked) == (domain, body) => ty,
                    Shape::Quantified(quantifier, ..) => {
                        self.quantify(quantifier, &variable, marked)
                    }
                    _ => self.function(&variable, marked),
                })
            }
            Shape::Equation(left, right) => {
                let left = self.mark(search, Level::Term, left)?;
                let right = self.mark(search, Level::Term, right)?;
                Ok(self.equation(left, right))
            }
            Shape::Applied(function, argument) => {
                let level = if self.is_type(argument) {
                    Level::Type
                } else {
                    Level::Term
                };
                let function = self.mark(search, Level::Type, function)?;
                let argument = self.mark(search, level, argument)?;
                Ok(self.session.graph.app(function, argument))
            }
            Shape::Atom => Ok(ty),
        }
    }

    fn mark_within_term(&mut self, search: &mut Search<'_>, term: Term) -> Judged<Term> {
        let graph = &mut self.session.graph;
        if let Node::Lam(body) | Node::Bind(body) = graph.node(term) {
            let variable = graph.fresh(graph.hint(term).unwrap_or(self.formers.blank));
            let body = self.instantiate(body, variable);
            let marked = self.mark_operand(search, body)?;
            if marked == body {
                return Ok(term);
            }
            let marked = self.session.graph.abstract_over(marked, variable);
            return Ok(self.session.graph.with_children(term, &[marked]));
        }
        let mut children = graph.children(term).to_vec();
        for child in &mut children {
            *child = self.mark_operand(search, *child)?;
        }
        Ok(self.session.graph.with_children(term, &children))
    }

    /// The binders of a branch are not a term, so only what is under them can match.
    fn mark_operand(&mut self, search: &mut Search<'_>, operand: Term) -> Judged<Term> {
        match self.session.graph.node(operand) {
            Node::Bind(_) => {
                self.nested(search.span, |this| this.mark_within_term(search, operand))
            }
            _ => self.mark(search, Level::Term, operand),
        }
    }
}
