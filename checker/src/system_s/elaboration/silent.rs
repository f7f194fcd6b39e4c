//! The rules that leave no mark in the source: Conv, SelfGen, SelfInst, and Poly, Indx, Inst and Dex
//! where it does not write them. They are applied where a type calls for them.

use lamgraph_reducer::Term;

use super::observing::Inference;
use super::{Classified, Derived, Elaborator, Piece, Rule, Step};
use crate::core::{Checked, Diagnostic, Span};
use crate::family::{Mode, Product, show, unexpected_function, wrong_mode};
use crate::system_s::kernel::Effort;

/// How many rules that leave no mark may follow one another. A type such as `X := ιx. X` would
/// take them for ever.
pub(super) const MAX_SILENT_RULES: usize = 1000;

pub(super) fn endless(span: Span) -> Diagnostic {
    let message = format!("the type here starts with more than {MAX_SILENT_RULES} of `ι` and `∀`");
    Diagnostic::limit(span, message)
}

/// A rule that is read from its conclusion, and changes the goal.
#[derive(Clone, Copy)]
pub(super) enum Introduction {
    SelfGen,
    /// Poly or Indx, with its variable.
    Generalize(Term),
}

/// `piece` under `introductions`, the outermost first.
pub(super) fn introduced(introductions: &[Introduction], piece: Piece) -> Piece {
    introductions
        .iter()
        .rev()
        .fold(piece, |piece, introduction| {
            let (subject, body) = (piece.erased, piece.derivation);
            let rule = match *introduction {
                Introduction::SelfGen => Rule::SelfGen { subject, body },
                Introduction::Generalize(variable) => Rule::Lambda {
                    mode: Mode::Implicit,
                    variable,
                    domain: None,
                    body,
                },
            };
            Piece::new(subject, rule)
        })
}

/// A type in the course of a search.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Side {
    /// As the kernel will have it. Converting this one spares the kernel from doing so again.
    exact: Term,
    /// As far as its head has been reduced.
    pub(super) shown: Term,
}

impl Side {
    fn new(ty: Term) -> Self {
        Self {
            exact: ty,
            shown: ty,
        }
    }
}

/// The search for the rules that take a term from one type to another.
struct Search {
    span: Span,
    subject: Term,
    held: Side,
    steps: Vec<Step>,
    goal: Side,
    introductions: Vec<Introduction>,
}

impl Elaborator<'_, '_> {
    /// The product that a λ of `mode` must have in order to have `ty`, after SelfGen, and Poly and
    /// Indx for variables that it does not name. The spans are of the λ and of its variable.
    pub(super) fn goal_of_lambda(
        &mut self,
        [span, name]: [Span; 2],
        mode: Mode,
        ty: Term,
        subject: impl Fn(&mut Self) -> Checked<Term>,
    ) -> Checked<(Vec<Introduction>, Product)> {
        let (mut goal, mut introductions) = (ty, Vec::new());
        while introductions.len() < MAX_SILENT_RULES {
            goal = self.kernel.expose(span, goal)?;
            let graph = &self.kernel.session.graph;
            goal = match (self.kernel.as_self_type(goal), self.kernel.as_product(goal)) {
                (Some(body), _) => {
                    let subject = subject(self)?;
                    introductions.push(Introduction::SelfGen);
                    self.kernel.session.graph.instantiate(body, subject)
                }
                (_, Some(product)) if product.mode == mode => return Ok((introductions, product)),
                (_, Some(product)) if product.mode == Mode::Implicit => {
                    let (variable, codomain) = self.open(product);
                    introductions.push(Introduction::Generalize(variable));
                    codomain
                }
                (_, Some(product)) => {
                    let expected = format!("expected {}", show(graph, goal));
                    return Err(wrong_mode(name, "variable", product.mode).note(expected));
                }
                (None, None) => return Err(unexpected_function(graph, span, ty)),
            };
        }
        Err(endless(span))
    }

    /// SelfInst as often as it applies, and how often that is: `t : ιx.T` gives `t : [t/x]T`. Read
    /// from the conclusion, this is SelfGen too.
    pub(super) fn instantiate_self(
        &mut self,
        span: Span,
        typed: Classified,
    ) -> Checked<(Side, usize)> {
        let mut exact = typed.classifier;
        for count in 0..MAX_SILENT_RULES {
            let shown = self.kernel.expose(span, exact)?;
            match self.kernel.as_self_type(shown) {
                Some(body) => exact = self.kernel.session.graph.instantiate(body, typed.erased),
                None => return Ok((Side { exact, shown }, count)),
            }
        }
        Err(endless(span))
    }

    /// `found` at the type `goal`, if the rules that leave no mark take it there. Conv ends the
    /// search. One that is hard to decide waits until the easy ways have failed.
    pub(super) fn subsumed(
        &mut self,
        span: Span,
        found: &Derived,
        goal: Term,
    ) -> Checked<Option<Piece>> {
        let mut search = Search {
            span,
            subject: found.piece.erased,
            held: Side::new(found.classifier),
            steps: Vec::new(),
            goal: Side::new(goal),
            introductions: Vec::new(),
        };
        let conclude = |introductions: &[_], steps: &[_]| {
            let eliminated = found.after(steps.to_vec(), found.classified());
            Ok(Some(introduced(introductions, eliminated.piece)))
        };
        let (mut visited, mut undecided) = (Vec::new(), Vec::new());
        while !visited.contains(&[search.goal, search.held]) {
            if visited.len() == MAX_SILENT_RULES {
                return Err(endless(span));
            }
            let pair = [search.goal.exact, search.held.exact];
            if visited
                .last()
                .is_none_or(|last: &[Side; 2]| last.map(|it| it.exact) != pair)
            {
                match self.kernel.try_to_convert(span, pair, Effort::Brief)? {
                    Some(true) => return conclude(&search.introductions, &search.steps),
                    Some(false) => {}
                    None => undecided.push((pair, search.introductions.len(), search.steps.len())),
                }
            }
            visited.push([search.goal, search.held]);
            self.advance(&mut search, found)?;
        }
        if self.reconstruction.is_under_way() {
            return Ok(None);
        }
        let mut limit = None;
        for ([goal, held], introductions, steps) in undecided {
            match self.kernel.convertible(span, goal, held) {
                Ok(true) => {
                    return conclude(
                        &search.introductions[..introductions],
                        &search.steps[..steps],
                    );
                }
                Ok(false) => {}
                Err(error) => limit = limit.or(Some(error)),
            }
        }
        limit.map_or(Ok(None), Err)
    }

    /// Takes a `∀` off the goal, or else one off the type held, or else unfolds both.
    fn advance(&mut self, search: &mut Search, found: &Derived) -> Checked<()> {
        if let Some(product) = self.as_implicit_product(search.goal.shown) {
            let (variable, codomain) = self.open(product);
            search
                .introductions
                .push(Introduction::Generalize(variable));
            search.goal = Side::new(codomain);
            return Ok(());
        }
        if let Some(product) = self.as_implicit_product(search.held.shown) {
            let omitted = self.omitted(
                search.span,
                (found, search.steps.len()),
                search.subject,
                product,
            );
            if let Some(value) = self.solve(omitted, (omitted.rest, search.goal.shown))? {
                self.keep(Inference {
                    unknown: omitted.unknown,
                    value: value.erased,
                    before: None,
                });
                search.held =
                    Side::new(product.codomain(&mut self.kernel.session.graph, value.erased));
                search
                    .steps
                    .push(Step::Argument(Mode::Implicit, value.derivation));
                return Ok(());
            }
        }
        self.unfold_both(search)
    }

    /// Takes both types past their names and self types. But a `∀` that a name hid is first tried
    /// against a self type as that is written, as `∀X:⋆. X` needs.
    fn unfold_both(&mut self, search: &mut Search) -> Checked<()> {
        let (span, erased) = (search.span, search.subject);
        let wanted = self.kernel.expose(span, search.goal.exact)?;
        let held = self.kernel.expose(span, search.held.exact)?;
        let was_hidden = held != search.held.shown && self.as_implicit_product(held).is_some();
        if was_hidden && self.kernel.as_self_type(wanted).is_some() {
            search.held.shown = held;
            return Ok(());
        }
        let [goal, held] = [search.goal, search.held].map(|it| Classified {
            erased,
            classifier: it.exact,
        });
        let (generalizations, instantiations);
        (search.goal, generalizations) = self.instantiate_self(span, goal)?;
        (search.held, instantiations) = self.instantiate_self(span, held)?;
        search
            .introductions
            .extend(std::iter::repeat_n(Introduction::SelfGen, generalizations));
        search
            .steps
            .extend(std::iter::repeat_n(Step::SelfInst, instantiations));
        Ok(())
    }
}
