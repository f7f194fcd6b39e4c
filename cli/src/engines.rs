//! Runs a job by the method that `--engine` or `--strategy` names.

use lamgraph_checker::load::Workspace;
use lamgraph_reducer::optimal::{self, OptimalEngine, Race};
use lamgraph_reducer::strategy::{LoopWatch, Stepper, Strategy, eta_normalize, finish_by_value};
use lamgraph_reducer::{Budget, Engine, Eta, Graph, Node, Term, Verdict, convert_by_value};

use crate::costs::Costs;
use crate::progress;
use crate::status::Failure;

#[derive(clap::ValueEnum, Clone, Copy, PartialEq, Eq)]
pub enum Choice {
    /// Call by need, with every normal form shared
    Shared,
    /// Lévy-optimal reduction: the fewest β steps, for towers of iteration
    Optimal,
    /// Both at once; the first answer counts
    Race,
}

impl Choice {
    fn normalize(
        self,
        graph: &mut Graph,
        term: Term,
        budget: &mut Budget,
    ) -> Result<(Term, Costs), optimal::Failure> {
        Ok(match self {
            Self::Shared => {
                let mut engine = Engine::new();
                let normal = engine.normalize(graph, term, budget)?;
                (normal, Costs::of_shared(&engine))
            }
            Self::Optimal => {
                let mut engine = OptimalEngine::new();
                let normal = engine.normalize(graph, term, budget)?;
                (normal, Costs::of_optimal(&engine))
            }
            Self::Race => {
                let mut race = Race::new();
                let normal = race.normalize(graph, term, budget)?;
                (normal, Costs::of_race(&race))
            }
        })
    }
}

#[derive(Clone, Copy)]
pub enum Method {
    Engine(Choice),
    Steps(Strategy),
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
            (None, None) if workspace.is_call_by_value() => Self::Steps(Strategy::Cbv),
            _ => Self::Engine(engine.unwrap_or(Choice::Shared)),
        }
    }

    /// `subject` names the term in messages. `watch` must be for `graph`, or one that it grew from.
    pub fn reduce(
        self,
        graph: &mut Graph,
        term: Term,
        eta: Eta,
        watch: &LoopWatch,
        budget: &mut Budget,
        subject: &str,
    ) -> Result<(Term, Costs), Failure> {
        let stopped = |stopped| Failure::stopped(subject, stopped);
        let looped = |cycle, strategy| Failure::of_loop(subject, cycle, Some(strategy));
        progress::show("reducing", || match self {
            Self::Engine(choice) => {
                let outcome = watch.run(graph, term, |graph| choice.normalize(graph, term, budget));
                let outcome = outcome.map_err(|cycle| looped(cycle, Strategy::Normal))?;
                let (normal, costs) = outcome.map_err(|failure| explain(subject, failure))?;
                match eta {
                    Eta::On => Ok((
                        eta_normalize(graph, normal, budget).map_err(stopped)?,
                        costs,
                    )),
                    Eta::Off => Ok((normal, costs)),
                }
            }
            Self::Steps(Strategy::Cbv) if eta == Eta::Off => {
                let outcome = finish_by_value(graph, term, budget).map_err(stopped)?;
                let end = outcome.map_err(|cycle| looped(cycle, Strategy::Cbv))?;
                let costs = Costs::of_steps(Strategy::Cbv, eta, end.counts, end.ending);
                Ok((spelt_out(graph, end.term), costs))
            }
            Self::Steps(strategy) => {
                let mut stepper = Stepper::new(strategy, term).with_eta(eta);
                let outcome = stepper.finish_or_loop(graph, budget).map_err(stopped)?;
                let ending = outcome.map_err(|cycle| looped(cycle, strategy))?;
                let last = stepper.term(graph);
                let costs = Costs::of_steps(strategy, eta, stepper.counts(), ending);
                let mut result = spelt_out(graph, last);
                if eta == Eta::On && result != last {
                    result = eta_normalize(graph, result, budget).map_err(stopped)?;
                }
                Ok((result, costs))
            }
        })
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
                    let verdict = engine.convert(graph, left, right, eta, budget);
                    (verdict, Costs::of_shared(&engine))
                }
                Self::Engine(Choice::Optimal) => {
                    let mut engine = OptimalEngine::new();
                    let verdict = engine.convert(graph, left, right, eta, budget)?;
                    (verdict, Costs::of_optimal(&engine))
                }
                Self::Engine(Choice::Race) => {
                    let mut race = Race::new();
                    let verdict = race.convert(graph, left, right, eta, budget);
                    (verdict, Costs::of_race(&race))
                }
                Self::Steps(_) => {
                    let verdict = convert_by_value(graph, left, right, budget);
                    (verdict, Costs::of_beta(budget.spent()))
                }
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

fn explain(subject: &str, failure: optimal::Failure) -> Failure {
    let explained = Failure::of_net(subject, failure);
    match failure {
        optimal::Failure::NotPure => explained.with_help("use --engine shared"),
        _ => explained,
    }
}
