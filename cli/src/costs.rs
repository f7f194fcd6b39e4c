//! What a job cost, in words and as JSON.

use lamgraph_reducer::optimal::{OptimalEngine, Race, Winner};
use lamgraph_reducer::print::with_commas;
use lamgraph_reducer::strategy::{Counts, Ending, Strategy};
use lamgraph_reducer::{Engine, Eta};
use serde_json::{Map, Value};

use crate::report;

pub struct Costs {
    /// The keys for `--json`.
    keys: Map<String, Value>,
    /// What a person is told on standard error instead.
    remark: Option<String>,
}

impl Costs {
    pub fn of_beta(beta: u64) -> Self {
        let (keys, remark) = (Map::new(), None);
        Self { keys, remark }.with("beta", beta)
    }

    pub fn of_shared(engine: &Engine) -> Self {
        let counts = engine.counts();
        Self::of_beta(counts.beta).with("unfoldings", counts.unfoldings)
    }

    pub fn of_optimal(engine: &OptimalEngine) -> Self {
        let counts = engine.counts();
        let [beta, bookkeeping] = [counts.beta, counts.bookkeeping].map(with_commas);
        let mut costs = Self::of_beta(counts.beta)
            .with("bookkeeping", counts.bookkeeping)
            .with("peak_nodes", counts.peak_nodes);
        costs.remark = Some(format!("{beta} β steps and {bookkeeping} of bookkeeping"));
        costs
    }

    pub fn of_race(race: &Race) -> Self {
        let (winner, mut costs) = match race.winner() {
            Some(winner @ Winner::Optimal) => (winner, Self::of_optimal(race.optimal())),
            Some(winner) => (winner, Self::of_shared(race.shared())),
            None => return Self::of_shared(race.shared()),
        };
        let details = costs.remark.map(|steps| format!(", with {steps}"));
        let details = details.unwrap_or_default();
        costs.remark = Some(format!("the {winner} engine won{details}"));
        costs.with("engine", winner.to_string())
    }

    pub fn of_steps(strategy: Strategy, eta: Eta, counts: Counts, ending: Ending) -> Self {
        let mut costs = Self::of_beta(counts.beta)
            .with("unfoldings", counts.unfoldings)
            .with("steps", counts.steps)
            .with("ending", ending.to_string());
        if eta == Eta::On {
            costs = costs.with("eta", counts.eta);
        }
        costs.remark = (ending == Ending::Stuck).then(|| {
            format!("note: the result is stuck: it is no value, and {strategy} has no step for it")
        });
        costs
    }

    fn with(mut self, key: &str, value: impl Into<Value>) -> Self {
        self.keys.insert(key.to_owned(), value.into());
        self
    }

    /// An object of `--json`: the keys of the `answer`, then these.
    pub fn after(self, answer: impl IntoIterator<Item = (String, Value)>) -> Value {
        answer.into_iter().chain(self.keys).collect()
    }

    pub fn tell(&self) {
        if let Some(remark) = &self.remark {
            report::note(remark);
        }
    }
}
