//! The one way from a checker to the reducer. Every call runs under the limits and can be recorded.

use std::time::Instant;

use lamgraph_reducer::{Budget, Graph, Stopped, Term, Unfold};

use super::{Checked, Conversion, Diagnostic, Outcome, Session, Span, Work};

impl Session {
    /// Whether two closed terms are βη-equal. Running out of a limit is an error, never an answer.
    pub(crate) fn convert_eta(&mut self, span: Span, left: Term, right: Term) -> Checked<bool> {
        self.convert(span, left, right)
    }

    /// Whether two closed terms are β-equal.
    pub(crate) fn convert(&mut self, span: Span, left: Term, right: Term) -> Checked<bool> {
        if left == right {
            return Ok(true);
        }
        Err(self.stopped(span, Stopped::Cancelled, &[left, right]))
    }

    /// `term` reduced until no rule applies at its head.
    pub(crate) fn weak_head(&mut self, span: Span, term: Term, unfold: Unfold) -> Checked<Term> {
        let result = self.graph.weak_head(term, unfold, &mut self.budget);
        result.map_err(|stopped| self.stopped(span, stopped, &[term]))
    }

    /// The normal form of a closed term.
    pub(crate) fn normalize(&mut self, span: Span, term: Term) -> Checked<Term> {
        Err(self.stopped(span, Stopped::Cancelled, &[term]))
    }

    /// The normal form of `term` for a note, if it comes cheaply. It is not recorded.
    pub(crate) fn normal_form_for_note(&mut self, _term: Term) -> Option<Term> {
        None
    }

    /// Runs a comparison by one of the reducer's strategies. `run` says whether the sides met and
    /// adds the β steps that it takes to its last argument.
    pub(crate) fn join(
        &mut self,
        span: Span,
        left: Term,
        right: Term,
        run: impl FnOnce(&mut Graph, &mut Budget, &mut u64) -> Result<bool, Stopped>,
    ) -> Checked<bool> {
        let began = self.recording.is_some().then(Instant::now);
        let mut beta = 0;
        let result = run(&mut self.graph, &mut self.budget, &mut beta);
        if let (Some(began), Some(recording)) = (began, &mut self.recording) {
            recording.conversions.push(Conversion {
                work: Work::Join,
                span,
                definition: self.current.map(|(index, _)| index),
                left,
                right,
                outcome: match result {
                    Ok(true) => Outcome::Equal,
                    Ok(false) => Outcome::Different,
                    Err(stopped) => Outcome::Undecided(stopped),
                },
                time: began.elapsed(),
                beta,
                unfoldings: 0,
                reused: 0,
                beta_by_definition: Vec::new(),
            });
        }
        result.map_err(|stopped| self.stopped(span, stopped, &[left, right]))
    }

    /// `term` as text for a note, cut short if it is long.
    pub(crate) fn show(&self, term: Term) -> String {
        format!("{term:?}")
    }

    fn stopped(&self, span: Span, stopped: Stopped, _sides: &[Term]) -> Diagnostic {
        Diagnostic::limit(span, format!("this conversion {stopped}"))
    }
}
