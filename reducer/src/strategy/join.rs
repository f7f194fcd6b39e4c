//! Whether two call-by-value reductions meet: the equality of Trellys.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::owners::Owners;
use super::{Context, Contexts, Ending, Inliner, Stepper, Strategy};
use crate::{Budget, Definition, Graph, Stopped, Term};

/// What [`join`] found. Each pair is the left side, then the right.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Joined {
    /// Whether some term stands in both sequences.
    pub meet: bool,
    /// The last term of each sequence, with definitions unfolded.
    pub last: [Term; 2],
    /// How many steps each took.
    pub steps: [u64; 2],
    /// Why each ended; [`Ending::StepLimit`] if more steps would take it further.
    pub endings: [Ending; 2],
}

/// Reduces each term by value for at most its number of steps, and tells whether the two
/// sequences meet. Definitions stand for their bodies, and cost no step.
pub fn join(
    graph: &mut Graph,
    inliner: &mut Inliner,
    left: (Term, u64),
    right: (Term, u64),
    budget: &mut Budget,
) -> Result<Joined, Stopped> {
    let [left_inlined, right_inlined] =
        [left, right].map(|(term, steps)| (inliner.inline(graph, term), steps));
    let mut tally = inliner.tally.take();
    if let Some(tally) = &mut tally {
        tally.owners.claim_bodies(graph, inliner, left.0);
        tally.owners.claim_bodies(graph, inliner, right.0);
    }
    inliner.tally = tally;

    let mut contexts = Contexts::default();
    let left = Sequence::run(graph, &mut contexts, left_inlined, inliner, budget)?;
    let right = Sequence::run(graph, &mut contexts, right_inlined, inliner, budget)?;
    Ok(Joined {
        meet: !left.terms.is_disjoint(&right.terms),
        last: [left.last, right.last],
        steps: [left.steps, right.steps],
        endings: [left.ending, right.ending],
    })
}

/// The steps of joins, by the definition that they were taken in.
#[derive(Clone, Debug, Default)]
pub(super) struct Tally {
    owners: Owners,
    steps: BTreeMap<Option<Definition>, u64>,
}

impl Inliner {
    /// Starts or stops counting the steps of each [`join`] by definition.
    pub fn set_profiling(&mut self, is_on: bool) {
        self.tally = is_on.then(|| self.tally.take().unwrap_or_default());
    }

    /// The steps of the joins since the last call, stopped ones included, as
    /// [`Engine::take_beta_by_definition`](crate::Engine::take_beta_by_definition) gives them.
    pub fn take_beta_by_definition(&mut self) -> Vec<(Option<Definition>, u64)> {
        let steps = self.tally.as_mut().map(|it| std::mem::take(&mut it.steps));
        steps.into_iter().flatten().collect()
    }
}

struct Sequence {
    /// Each term as its evaluation context and redex, which identify it without building it.
    terms: FxHashSet<(Context, Term)>,
    last: Term,
    steps: u64,
    ending: Ending,
}

impl Sequence {
    fn run(
        graph: &mut Graph,
        contexts: &mut Contexts,
        (term, max_steps): (Term, u64),
        inliner: &mut Inliner,
        budget: &mut Budget,
    ) -> Result<Self, Stopped> {
        let mut stepper = Stepper::new(Strategy::Cbv, term);
        stepper.values = std::mem::take(&mut inliner.values);
        let mut terms = FxHashSet::default();
        let ending = loop {
            let ending = stepper.ending(graph);
            let is_new = terms.insert(stepper.split(contexts));
            match ending {
                Some(ending) => break ending,
                // A term that comes round again has nothing new after it.
                None if !is_new || stepper.counts().steps == max_steps => break Ending::StepLimit,
                None => {}
            }
            let node_count = graph.node_count();
            let step = stepper.step(graph, budget)?;
            if let (Some(step), Some(Tally { owners, steps })) = (step, &mut inliner.tally) {
                let owner = owners.follow(graph, step.redexes()[0], node_count);
                *steps.entry(owner).or_default() += 1;
            }
            let seen = terms.capacity() * size_of::<(Context, Term)>();
            budget.spend(0, graph.bytes() + contexts.bytes() + seen)?;
        };
        inliner.values = std::mem::take(&mut stepper.values);
        Ok(Self {
            terms,
            last: stepper.term(graph),
            steps: stepper.counts().steps,
            ending,
        })
    }
}
