//! One row of the table of numerals.

use lamgraph_reducer::strategy::{Stepper, Strategy};
use lamgraph_reducer::{Budget, Engine, Eta, Graph, Size, Stopped, Term, Verdict};

use super::{NumeralSystem, Operation};

/// `mul n n` is measured up to this n. Its result grows with the square.
pub const MAX_FACTOR: u64 = 500;

/// Results are compared with the right numeral up to this n, which costs as much as the operation.
const MAX_CHECKED: u64 = 20;

/// What one number costs in one [`NumeralSystem`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Row {
    /// The number.
    pub number: u64,
    /// The size of its normal form.
    pub size: Size,
    steps: [Steps; 4],
}

impl Row {
    /// The β steps of `operation` on that normal form.
    pub fn steps(&self, operation: Operation) -> Steps {
        self.steps[operation as usize]
    }
}

/// What came of running one operation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Steps {
    /// It took this many β steps.
    Counted(u64),
    /// Its result is not the right numeral. Only small numbers are checked.
    Wrong,
    /// A limit ran out.
    Stopped(Stopped),
    /// It was not run: the system lacks it, or the number is above [`MAX_FACTOR`].
    Skipped,
}

/// The numbers worth a row: all up to 100, then 200, 300, …, 1,000, 2,000, …, and `last`.
pub fn rows_up_to(last: u64) -> impl Iterator<Item = u64> {
    std::iter::successors(Some(0_u64), move |&number| {
        let stride = match number {
            ..100 => 1,
            _ => 10_u64.pow(number.ilog10()),
        };
        (number < last).then(|| number.saturating_add(stride).min(last))
    })
}

impl NumeralSystem {
    /// Measures `number`. Each operation runs from nothing, with a copy of `budget`: to its normal
    /// form on the shared engine, or as far as `strategy` takes it.
    pub fn measure(
        &self,
        number: u64,
        strategy: Option<Strategy>,
        budget: &Budget,
    ) -> Result<Row, Stopped> {
        let (mut graph, numeral) = self.numeral(number, &mut budget.clone())?;
        let steps = Operation::ALL.map(|operation| {
            let is_too_large = operation == Operation::Multiplication && number > MAX_FACTOR;
            match self.apply(operation, numeral, &mut graph) {
                Some(term) if !is_too_large => {
                    let answer = operation.answer(number).filter(|_| number <= MAX_CHECKED);
                    let steps = self.run(&mut graph, term, answer, strategy, budget);
                    steps.unwrap_or_else(Steps::Stopped)
                }
                _ => Steps::Skipped,
            }
        });
        Ok(Row {
            number,
            size: graph.size(numeral),
            steps,
        })
    }

    fn run(
        &self,
        graph: &mut Graph,
        term: Term,
        answer: Option<u64>,
        strategy: Option<Strategy>,
        budget: &Budget,
    ) -> Result<Steps, Stopped> {
        let mut engine = Engine::new();
        let (result, beta) = match strategy {
            Some(strategy) => {
                let mut stepper = Stepper::new(strategy, term);
                stepper.finish(graph, &mut budget.clone())?;
                (stepper.term(graph), stepper.counts().beta)
            }
            None => {
                let result = engine.normalize(graph, term, &mut budget.clone())?;
                (result, engine.counts().beta + engine.counts().matches)
            }
        };
        let Some(answer) = answer else {
            return Ok(Steps::Counted(beta));
        };
        let expected = self.count_to(answer, graph, &mut budget.clone())?;
        match engine.convert(graph, result, expected, Eta::On, &mut budget.clone()) {
            Verdict::Equal => Ok(Steps::Counted(beta)),
            Verdict::Different => Ok(Steps::Wrong),
            Verdict::Undecided(stopped) => Err(stopped),
        }
    }
}
