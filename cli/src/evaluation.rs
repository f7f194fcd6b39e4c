//! Reduces one term as the options ask, and finds what its result is called.

use lamgraph_reducer::fold::Glossary;
use lamgraph_reducer::strategy::{LoopWatch, Strategy, eta_normalize};
use lamgraph_reducer::{Budget, Graph, Node, Term};

use crate::costs::Costs;
use crate::engines::{Choice, Method};
use crate::options::{self, LimitOptions};
use crate::result::Format;
use crate::status::Failure;
use crate::{progress, report};

/// With `--print named`, a term that has no normal form within this fuel is tried for stuck calls.
const FUEL_BEFORE_STUCK_CALLS: u64 = 200_000;
/// A larger result is not searched for a name.
const MOST_NODES_WITH_A_NAME: usize = 2_000;

/// How to reduce a term and write it.
#[derive(clap::Args, Clone, Copy)]
pub struct Evaluation {
    /// The engine that finds the normal form [default: shared; a call-by-value calculus runs by cbv]
    #[arg(long, value_enum)]
    pub engine: Option<Choice>,
    /// Take the steps of this strategy until it stops, instead of using an engine
    #[arg(long, value_parser = options::strategies(), conflicts_with = "engine")]
    pub strategy: Option<Strategy>,
    /// Reduce by η too, so that \x. f x becomes f
    #[arg(long)]
    pub eta: bool,
    /// How to write the result [default: auto; in the REPL, named]
    #[arg(long, value_enum, value_name = "FORMAT")]
    pub print: Option<Format>,
}

pub struct Job<'a> {
    pub method: Method,
    pub eta: bool,
    pub format: Format,
    pub limits: LimitOptions,
    /// For `graph`, or one that it grew from.
    pub watch: &'a LoopWatch,
    /// What messages call the term.
    pub subject: &'a str,
}

pub struct Evaluated {
    pub term: Term,
    /// The same in the user's words, if the format asks for that.
    pub folded: Option<Term>,
    /// The same as a definition or a call of one, with no variable, if it is such.
    pub name: Option<Term>,
    pub costs: Costs,
}

impl Job<'_> {
    pub fn run(
        &self,
        graph: &mut Graph,
        term: Term,
        glossary: &mut Glossary,
        wants_a_name: bool,
    ) -> Result<Evaluated, Failure> {
        let keeps_stuck_calls =
            self.format == Format::Named && matches!(self.method, Method::Engine(_));
        let mut budget = self.limits.budget();
        let mut outcome = None;
        if keeps_stuck_calls {
            let limits = budget.limits();
            let limits = limits.with_fuel(limits.fuel.min(FUEL_BEFORE_STUCK_CALLS));
            let trial = &mut Budget::new(limits).watched_by(progress::monitor());
            outcome = self.reduce(graph, term, trial).ok();
            if outcome.is_none()
                && let Some(calls) = glossary.fold_stuck_calls(graph, term)
            {
                report::note(
                    "note: stuck calls were left as they are; there may be no normal form",
                );
                let term = self.by_eta(graph, calls)?;
                let (folded, costs) = (Some(term), Costs::of_beta(trial.spent()));
                return Ok(Evaluated {
                    term,
                    folded,
                    name: None,
                    costs,
                });
            }
        }
        let (result, costs) = match outcome {
            Some(outcome) => outcome,
            None => self.reduce(graph, term, &mut budget)?,
        };
        let folded = match self.format {
            _ if keeps_stuck_calls => {
                let folded = glossary.fold_result(graph, term, result, budget.spent());
                Some(self.by_eta(graph, folded)?)
            }
            Format::Named => Some(glossary.fold(graph, result)),
            _ => None,
        };
        let name = wants_a_name
            .then(|| name_of(graph, result, glossary))
            .flatten();
        Ok(Evaluated {
            term: result,
            folded,
            name,
            costs,
        })
    }

    fn reduce(
        &self,
        graph: &mut Graph,
        term: Term,
        budget: &mut Budget,
    ) -> Result<(Term, Costs), Failure> {
        let eta = options::eta(self.eta);
        (self.method).reduce(graph, term, eta, self.watch, budget, self.subject)
    }

    fn by_eta(&self, graph: &mut Graph, term: Term) -> Result<Term, Failure> {
        if !self.eta {
            return Ok(term);
        }
        let reduced = eta_normalize(graph, term, &mut self.limits.budget());
        reduced.map_err(|stopped| Failure::stopped(self.subject, stopped))
    }
}

fn name_of(graph: &mut Graph, result: Term, glossary: &mut Glossary) -> Option<Term> {
    let mut count = 0;
    graph.nodes_where(result, |_| {
        count += 1;
        count <= MOST_NODES_WITH_A_NAME
    });
    if count > MOST_NODES_WITH_A_NAME {
        return None;
    }
    let folded = glossary.fold(graph, result);
    let is_defined = matches!(graph.node(graph.spine(folded).0), Node::Def(_));
    let has_binders = graph
        .nodes(folded)
        .iter()
        .any(|&it| graph.hint(it).is_some());
    let is_data = is_defined && !has_binders && !graph.has_free_variables(folded);
    (folded != result && is_data).then_some(folded)
}
