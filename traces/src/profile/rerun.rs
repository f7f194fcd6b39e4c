//! Call trees for a profile that was made without them: its conversions are run again.

use std::time::Duration;

use lamgraph_reducer::calls::{Account, Detail, account_by_name, account_by_value};
use lamgraph_reducer::{Budget, Engine, Eta, Graph, Limits, Monitor, Node, Stopped, Term};

use super::{CallTree, Conversion, Locator, Profile, Span, Verdict, Work};

/// What a conversion did when it was run again.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rerun {
    /// Its call tree.
    pub calls: CallTree,
    /// As [`Conversion::places`].
    pub places: Vec<(Span, u64)>,
}

impl Profile {
    /// Runs `conversion`, which must be one of this profile's, again and alone. So it also does the
    /// work that earlier conversions had saved it. One that met a limit gets the steps that it had.
    /// The only error is that `monitor` was cancelled.
    pub fn rerun(&self, conversion: &Conversion, monitor: &Monitor) -> Result<Rerun, Stopped> {
        let mut runner = Runner::new(&self.graph, monitor);
        let account = runner.run(conversion)?;
        let mut locator = Locator::new(&runner.graph, &self.entries);
        Ok(Rerun {
            calls: locator.calls(&account),
            places: locator.places(&account, conversion.span),
        })
    }

    /// Gives each conversion that has no call tree one, by running them again in their order.
    /// The only error is that `monitor` was cancelled.
    pub fn add_calls(&mut self, monitor: &Monitor) -> Result<(), Stopped> {
        let mut runner = Runner::new(&self.graph, monitor);
        let lacking = self.conversions().iter().filter(|it| it.calls.is_none());
        let accounts: Vec<_> = lacking.map(|it| runner.run(it)).collect::<Result<_, _>>()?;
        let locator = Locator::new(&runner.graph, &self.entries);
        let trees: Vec<_> = accounts.iter().map(|it| locator.calls(it)).collect();
        let lacking = (self.entries.conversions.iter_mut()).filter(|it| it.calls.is_none());
        lacking
            .zip(trees)
            .for_each(|(it, tree)| it.calls = Some(tree));
        Ok(())
    }
}

struct Runner<'a> {
    graph: Graph,
    engine: Engine,
    monitor: &'a Monitor,
}

impl<'a> Runner<'a> {
    fn new(graph: &Graph, monitor: &'a Monitor) -> Self {
        let mut engine = Engine::new();
        engine.set_detail(Detail::Calls);
        Self {
            graph: graph.clone(),
            engine,
            monitor,
        }
    }

    fn run(&mut self, conversion: &Conversion) -> Result<Account, Stopped> {
        let account = self.account(conversion);
        match self.monitor.is_cancelled() {
            true => Err(Stopped::Cancelled),
            false => Ok(account),
        }
    }

    /// The answers are known already, and are dropped.
    fn account(&mut self, conversion: &Conversion) -> Account {
        let (sides @ [left, right], cost) = (conversion.sides, conversion.cost);
        let limits = Limits::default().with_timeout(Duration::MAX);
        let limits = limits.with_fuel(match conversion.verdict {
            Verdict::Undecided => cost.beta,
            _ => limits.fuel.max(cost.beta.saturating_mul(2)),
        });
        let (graph, engine) = (&mut self.graph, &mut self.engine);
        let budget = &mut Budget::new(limits).watched_by(self.monitor);
        match conversion.work {
            Work::Convert => drop(engine.convert(graph, left, right, Eta::Off, budget)),
            Work::ConvertEta => drop(engine.convert(graph, left, right, Eta::On, budget)),
            Work::Normalize => drop(engine.normalize(graph, left, budget)),
            Work::Head if conversion.is_by_need => {
                let term = opened(graph, left);
                let _ = engine.weak_head(graph, term, budget);
            }
            Work::Head => {
                let term = opened(graph, left);
                return account_by_name(graph, term, cost.beta, cost.unfoldings, budget);
            }
            Work::Join | Work::Evaluate => {
                let left_steps = conversion.left_steps.unwrap_or(cost.beta);
                return account_by_value(graph, sides, left_steps, cost.beta, budget);
            }
        }
        engine.take_account()
    }
}

/// A head that was reduced under binders is saved with a λ for each.
pub(super) fn opened(graph: &mut Graph, mut term: Term) -> Term {
    while let (Node::Lam(body), Some(name)) = (graph.node(term), graph.hint(term)) {
        let variable = graph.fresh(name);
        term = graph.instantiate(body, variable);
    }
    term
}
