//! Runs a job by the method that `--engine` or `--strategy` names.

use lamgraph_reducer::optimal::{self, OptimalEngine, Race, Winner};
use lamgraph_reducer::print::with_commas;
use lamgraph_reducer::strategy::{Ending, Stepper, Strategy};
use lamgraph_reducer::{Budget, Engine, Eta, Graph, Node, Term, Verdict, convert_by_value};
use serde_json::{Map, Value};

use crate::input::Workspace;
use crate::status::{Failure, Status};
use crate::{progress, report};

#[derive(clap::ValueEnum, Clone, Copy, PartialEq, Eq)]
pub enum Choice {
    /// Call by need, with every normal form shared
    Shared,
    /// Lévy-optimal reduction: the fewest β steps, for towers of iteration
    Optimal,
    /// Both at once; the first answer counts
    Race,
}

#[derive(Clone, Copy)]
pub enum Method {
    Engine(Choice),
    Steps(Strategy),
}

/// What a job cost.
#[derive(Default)]
pub struct Costs {
    /// The keys for `--json`.
    pub keys: Map<String, Value>,
    /// What a person is told on standard error instead.
    remark: Option<String>,
}

impl Costs {
    fn new<const KEYS: usize>(counts: [(&str, u64); KEYS]) -> Self {
        let keys = counts.map(|(key, count)| (key.to_owned(), count.into()));
        Self {
            keys: keys.into_iter().collect(),
            remark: None,
        }
    }

    fn of_shared(engine: &Engine) -> Self {
        let counts = engine.counts();
        Self::new([("beta", counts.beta), ("unfoldings", counts.unfoldings)])
    }

    fn of_optimal(engine: &OptimalEngine) -> Self {
        let counts = engine.counts();
        let (beta, bookkeeping) = (counts.beta, counts.bookkeeping);
        Self {
            remark: Some(format!(
                "{} β steps and {} of bookkeeping",
                with_commas(beta),
                with_commas(bookkeeping)
            )),
            ..Self::new([
                ("beta", beta),
                ("bookkeeping", bookkeeping),
                ("peak_nodes", counts.peak_nodes as u64),
            ])
        }
    }

    fn of_race(race: &Race) -> Self {
        let mut costs = match race.winner() {
            Some(Winner::Optimal) => Self::of_optimal(race.optimal()),
            _ => Self::of_shared(race.shared()),
        };
        if let Some(winner) = race.winner() {
            let details = costs
                .remark
                .map_or(String::new(), |steps| format!(", with {steps}"));
            costs.remark = Some(format!("the {winner} engine won{details}"));
            costs
                .keys
                .insert("engine".into(), winner.to_string().into());
        }
        costs
    }

    pub fn tell(&self) {
        if let Some(remark) = &self.remark {
            report::note(remark);
        }
    }
}

impl Method {
    /// What was asked for; or else what the loaded definitions mean.
    pub fn choose(
        engine: Option<Choice>,
        strategy: Option<Strategy>,
        workspace: &Workspace,
    ) -> Self {
        match (engine, strategy) {
            (_, Some(strategy)) => Self::Steps(strategy),
            (None, None) if workspace.is_call_by_value => Self::Steps(Strategy::Cbv),
            _ => Self::Engine(engine.unwrap_or(Choice::Shared)),
        }
    }

    /// `subject` names the term in messages.
    pub fn reduce(
        self,
        graph: &mut Graph,
        term: Term,
        budget: &mut Budget,
        subject: &str,
    ) -> Result<(Term, Costs), Failure> {
        let reduce = || -> Result<(Term, Costs), optimal::Failure> {
            Ok(match self {
                Self::Engine(Choice::Shared) => {
                    let mut engine = Engine::new();
                    (
                        engine.normalize(graph, term, budget)?,
                        Costs::of_shared(&engine),
                    )
                }
                Self::Engine(Choice::Optimal) => {
                    let mut engine = OptimalEngine::new();
                    (
                        engine.normalize(graph, term, budget)?,
                        Costs::of_optimal(&engine),
                    )
                }
                Self::Engine(Choice::Race) => {
                    let mut race = Race::new();
                    (race.normalize(graph, term, budget)?, Costs::of_race(&race))
                }
                Self::Steps(strategy) => {
                    let mut stepper = Stepper::new(strategy, term);
                    let ending = stepper.finish(graph, budget)?;
                    let last = stepper.term(graph);
                    (
                        spelt_out(graph, last),
                        step_costs(&stepper, strategy, ending),
                    )
                }
            })
        };
        progress::show("reducing", reduce).map_err(|failure| explain(subject, failure))
    }

    pub fn convert(
        self,
        graph: &mut Graph,
        [left, right]: [Term; 2],
        eta: Eta,
        budget: &mut Budget,
    ) -> Result<(Verdict, Costs), Failure> {
        let convert = || -> Result<(Verdict, Costs), optimal::Failure> {
            Ok(match self {
                Self::Engine(Choice::Shared) => {
                    let mut engine = Engine::new();
                    (
                        engine.convert(graph, left, right, eta, budget),
                        Costs::of_shared(&engine),
                    )
                }
                Self::Engine(Choice::Optimal) => {
                    let mut engine = OptimalEngine::new();
                    (
                        engine.convert(graph, left, right, eta, budget)?,
                        Costs::of_optimal(&engine),
                    )
                }
                Self::Engine(Choice::Race) => {
                    let mut race = Race::new();
                    (
                        race.convert(graph, left, right, eta, budget),
                        Costs::of_race(&race),
                    )
                }
                Self::Steps(_) => (
                    convert_by_value(graph, left, right, budget),
                    Costs::new([("beta", budget.spent())]),
                ),
            })
        };
        progress::show("comparing", convert).map_err(|failure| explain("a term", failure))
    }
}

/// A name alone is no answer, though it may be a value already.
fn spelt_out(graph: &Graph, term: Term) -> Term {
    match graph.node(term) {
        Node::Def(definition) => graph.unfolding(definition).unwrap_or(term),
        _ => term,
    }
}

fn step_costs(stepper: &Stepper, strategy: Strategy, ending: Ending) -> Costs {
    let counts = stepper.counts();
    let mut costs = Costs::new([
        ("beta", counts.beta),
        ("unfoldings", counts.unfoldings),
        ("steps", counts.steps),
    ]);
    costs
        .keys
        .insert("ending".into(), ending.to_string().into());
    costs.remark = (ending == Ending::Stuck).then(|| {
        format!("note: the result is stuck: it is no value, and {strategy} has no step for it")
    });
    costs
}

fn explain(subject: &str, failure: optimal::Failure) -> Failure {
    match failure {
        optimal::Failure::Stopped(stopped) => Failure::stopped(subject, stopped),
        optimal::Failure::NotPure => {
            Failure::unusable(format!("{subject} {failure}")).with_help("use --engine shared")
        }
        _ => Failure::new(Status::Limit, format!("{subject} {failure}")),
    }
}
