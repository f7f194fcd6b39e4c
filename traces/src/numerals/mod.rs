//! What numbers cost in each encoding, found by running the reducer.
//!
//! ```
//! use lamgraph_reducer::{Budget, numeral::Encoding};
//! use lamgraph_traces::numerals::{NumeralSystem, Operation, Steps};
//!
//! let parigot = NumeralSystem::standard(Encoding::Parigot);
//! let row = parigot.measure(100, None, &Budget::default())?;
//! assert_eq!((row.size.nodes, row.size.tree.to_string()), (404, "7.6e30".to_owned()));
//! assert_eq!(row.steps(Operation::Predecessor), Steps::Counted(5));
//! # Ok::<(), lamgraph_reducer::Stopped>(())
//! ```

mod measure;

use std::fmt;

use lamgraph_reducer::lam::{Program, prelude};
use lamgraph_reducer::numeral::Encoding;
use lamgraph_reducer::strategy::Strategy;
use lamgraph_reducer::{Budget, Engine, Graph, Stopped, Term};

use crate::{Source, Trace};
pub use measure::{MAX_FACTOR, Row, Steps, rows_up_to};

/// An operation on numerals. Those that take two are given the same numeral twice.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operation {
    /// `succ n`
    Successor,
    /// `pred n`
    Predecessor,
    /// `add n n`
    Addition,
    /// `mul n n`
    Multiplication,
}

impl Operation {
    /// Every operation.
    pub const ALL: [Self; 4] = [
        Self::Successor,
        Self::Predecessor,
        Self::Addition,
        Self::Multiplication,
    ];

    /// The usual name of its definition.
    pub fn keyword(self) -> &'static str {
        ["succ", "pred", "add", "mul"][self as usize]
    }

    /// It applied to `operand`, as text: `add n n`.
    pub fn applied_to(self, operand: impl fmt::Display) -> String {
        let operands = format!(" {operand}").repeat(self.arity());
        format!("{}{operands}", self.keyword())
    }

    fn arity(self) -> usize {
        match self {
            Self::Successor | Self::Predecessor => 1,
            Self::Addition | Self::Multiplication => 2,
        }
    }

    /// Encodings are free to choose the predecessor of 0.
    fn answer(self, number: u64) -> Option<u64> {
        match self {
            Self::Successor => number.checked_add(1),
            Self::Predecessor => number.checked_sub(1),
            Self::Addition => number.checked_add(number),
            Self::Multiplication => number.checked_mul(number),
        }
    }
}

impl fmt::Display for Operation {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(["successor", "predecessor", "addition", "multiplication"][*self as usize])
    }
}

/// An encoding of the natural numbers: a zero, a successor, and any other operations.
#[derive(Clone, Debug)]
pub struct NumeralSystem {
    name: String,
    graph: Graph,
    source: Source,
    zero: Term,
    successor: Term,
    operations: [Option<Term>; 4],
}

impl NumeralSystem {
    /// The numbers made by two closed terms of `graph`. The source goes into traces.
    pub fn new(name: &str, graph: Graph, source: Source, zero: Term, successor: Term) -> Self {
        Self {
            name: name.to_owned(),
            graph,
            source,
            zero,
            successor,
            operations: [Some(successor), None, None, None],
        }
    }

    /// This system, with a closed term of its graph to measure as `operation`.
    #[must_use]
    pub fn with(mut self, operation: Operation, term: Term) -> Self {
        self.operations[operation as usize] = Some(term);
        self
    }

    /// One of the built-in encodings, with all four operations.
    pub fn standard(encoding: Encoding) -> Self {
        let text = prelude::arithmetic(encoding);
        let (mut graph, mut program) = (Graph::new(), Program::new());
        program.parse(&mut graph, text).expect("it is built in");
        let mut named = |name| program.parse_term(&mut graph, name).expect("it is a name");
        let operations = Operation::ALL.map(|operation| named(operation.keyword()));
        // Named last, so that the numerals print with its variables.
        let zero = named("zero");
        let source = Source::new(format!("{}.lam", encoding.keyword()), text, "");
        Self {
            operations: operations.map(Some),
            ..Self::new(&encoding.to_string(), graph, source, zero, operations[0])
        }
    }

    /// What it is called.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether it has `operation`.
    pub fn has(&self, operation: Operation) -> bool {
        self.operations[operation as usize].is_some()
    }

    /// The normal form of so many successors of zero, in a graph of its own.
    pub fn numeral(&self, number: u64, budget: &mut Budget) -> Result<(Graph, Term), Stopped> {
        let mut graph = self.graph.clone();
        let numeral = self.count_to(number, &mut graph, budget)?;
        Ok((graph, numeral))
    }

    /// The reduction of `operation` on the normal form of `number`, which stays folded under its
    /// digits until a step needs it. `None` if the system lacks the operation.
    pub fn trace(
        &self,
        operation: Operation,
        number: u64,
        strategy: Strategy,
        max_steps: usize,
        budget: &mut Budget,
    ) -> Result<Option<Trace>, Stopped> {
        let (mut graph, numeral) = self.numeral(number, budget)?;
        let named = graph.define(&number.to_string(), numeral);
        let operand = graph.reference(named);
        let source = Source {
            term: operation.applied_to(number),
            ..self.source.clone()
        };
        let term = self.apply(operation, operand, &mut graph);
        Ok(term.map(|term| Trace::record(graph, term, strategy, source, max_steps, budget)))
    }

    fn count_to(
        &self,
        number: u64,
        graph: &mut Graph,
        budget: &mut Budget,
    ) -> Result<Term, Stopped> {
        let mut term = self.zero;
        for count in 0..number {
            term = graph.app(self.successor, term);
            if count.is_multiple_of(1 << 16) {
                budget.spend(0, graph.bytes())?;
            }
        }
        Engine::new().normalize(graph, term, budget)
    }

    fn apply(&self, operation: Operation, operand: Term, graph: &mut Graph) -> Option<Term> {
        let function = self.operations[operation as usize]?;
        Some(graph.apply(function, &[operand; 2][..operation.arity()]))
    }
}
