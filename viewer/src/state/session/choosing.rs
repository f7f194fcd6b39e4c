//! Reducing an open term another way: by another method, or by redexes that the user chooses.

use lamgraph_reducer::strategy::Strategy;
use lamgraph_traces::Leg;

use super::{Destination, Session};
use crate::state::{Method, Request};

impl Session {
    /// Reduces the term of the pane at `from` by `method`, from its start, in the pane at `to`.
    pub(crate) fn reduce_again(&mut self, from: usize, method: Method, to: usize) {
        let pane = &self.desk.panes[from];
        let mut plan = self.recipe.plan_for(pane, method, Vec::new());
        // A method that has been advised must be let finish.
        let advised = pane.advice.filter(|it| it.method == method);
        plan.max_steps = plan.max_steps.max(advised.map_or(0, |it| it.steps));
        self.request(Request::Again(pane.origin(), plan), Destination::Pane(to));
    }

    /// Lets `strategy` go on from the step that a pane shows.
    pub(crate) fn take_over(&mut self, index: usize, strategy: Strategy) {
        let step = self.desk.panes[index].step();
        self.branch(index, step, Vec::new(), Some(strategy));
    }

    /// Contracts the redex at the end of `path` in the term that a pane shows.
    pub(crate) fn choose_redex(&mut self, index: usize, path: Vec<usize>) {
        let step = self.desk.panes[index].step();
        self.branch(index, step, vec![Leg::Chosen(path)], None);
    }

    /// Reduces to the term with this number in a pane's graph of reductions.
    pub(crate) fn choose_reduct(&mut self, index: usize, reduct: usize) {
        if let Some(legs) = self.desk.panes[index]
            .terms()
            .and_then(|it| it.legs_to(reduct))
        {
            self.branch(index, 0, legs, None);
        }
    }

    /// Keeps the steps up to `fork`, takes the `chosen` ones, and goes on with a strategy.
    fn branch(&mut self, index: usize, fork: usize, chosen: Vec<Leg>, strategy: Option<Strategy>) {
        let pane = &mut self.desk.panes[index];
        let (step, id) = (fork + chosen.len(), pane.id);
        let Some(replay) = pane.terms() else { return };
        let method = Method::Steps(strategy.unwrap_or(replay.original.strategy()));
        let legs = [replay.original.legs_up_to(fork), chosen].concat();
        let mut plan = self.recipe.plan_for(pane, method, legs);
        plan.max_steps = plan.max_steps.max(step);
        let request = Request::Again(pane.origin(), plan);
        self.request(request, Destination::Branch { id, fork, step });
    }
}
