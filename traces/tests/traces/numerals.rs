//! The table of numerals.

use lamgraph_reducer::lam::Program;
use lamgraph_reducer::numeral::Encoding;
use lamgraph_reducer::strategy::Strategy;
use lamgraph_reducer::{Budget, Graph, Limits, Stopped};
use lamgraph_traces::Source;
use lamgraph_traces::numerals::{MAX_FACTOR, NumeralSystem, Operation, Steps, rows_up_to};

fn custom(zero: &str, successor: &str, predecessor: &str) -> NumeralSystem {
    let mut graph = Graph::new();
    let [zero, successor, predecessor] =
        [zero, successor, predecessor].map(|it| Program::new().parse_term(&mut graph, it).unwrap());
    NumeralSystem::new("custom", graph, Source::default(), zero, successor)
        .with(Operation::Predecessor, predecessor)
}

#[test]
fn the_built_in_operations_are_right_by_any_strategy() {
    for &encoding in Encoding::ALL {
        let system = NumeralSystem::standard(encoding);
        for number in 0..4 {
            let (graph, numeral) = system.numeral(number, &mut Budget::default()).unwrap();
            assert_eq!(encoding.recognise(&graph, numeral), Some(number));
            // Scott's arithmetic is recursive, and applicative order unfolds it under its binders.
            let ends = |&it: &Strategy| (encoding, it) != (Encoding::Scott, Strategy::Applicative);
            for strategy in Strategy::ALL
                .iter()
                .copied()
                .filter(ends)
                .map(Some)
                .chain([None])
            {
                let row = system
                    .measure(number, strategy, &Budget::default())
                    .unwrap();
                for steps in Operation::ALL.map(|operation| row.steps(operation)) {
                    assert!(
                        matches!(steps, Steps::Counted(1..)),
                        "{encoding} {strategy:?} {row:?}"
                    );
                }
            }
        }
    }
}

#[test]
fn sizes_and_predecessors_follow_their_formulas() {
    let n = 30;
    for (encoding, nodes, tree, predecessor) in [
        (Encoding::Church, n + 4, 2 * n + 3, 2 * n + 5),
        (Encoding::Scott, 3 * n + 4, 4 * n + 3, 4),
        (Encoding::Parigot, 4 * n + 4, 6 * (1 << n) - 3, 5),
        (Encoding::StumpFu, 7 * n + 4, n * n + 9 * n + 3, 5),
    ] {
        let row = NumeralSystem::standard(encoding).measure(n, None, &Budget::default());
        let row = row.unwrap();
        assert_eq!(
            (row.size.nodes as u64, row.size.tree.exact()),
            (nodes, Some(tree))
        );
        assert_eq!(
            row.steps(Operation::Predecessor),
            Steps::Counted(predecessor)
        );
    }
}

#[test]
fn an_operation_opens_as_a_trace() {
    let (system, budget) = (
        NumeralSystem::standard(Encoding::Parigot),
        &mut Budget::default(),
    );
    let trace = system.trace(
        Operation::Multiplication,
        3,
        Strategy::Parallel,
        1000,
        budget,
    );
    let mut trace = trace.unwrap().unwrap();
    assert_eq!(trace.excerpts(9).term(0).text(), "mul 3 3");
    let last = trace.term(trace.len());
    assert_eq!(Encoding::Parigot.recognise(trace.graph(), last), Some(9));
}

#[test]
fn an_added_encoding_is_measured_and_checked() {
    let budget = Budget::new(Limits::default().with_fuel(1000));
    let steps = |predecessor| {
        let row = custom(r"\x. x", r"\n f. f n", predecessor).measure(3, None, &budget);
        Operation::ALL.map(|operation| row.unwrap().steps(operation))
    };
    let skipped = Steps::Skipped;
    assert_eq!(
        steps(r"\n. n \p. p"),
        [Steps::Counted(1), Steps::Counted(3), skipped, skipped]
    );
    assert_eq!(steps(r"\n. n")[1], Steps::Wrong);
    assert_eq!(
        steps(r"(\x. x x) (\x. x x)")[1],
        Steps::Stopped(Stopped::Fuel(1000))
    );
    assert!(
        custom(r"\x. x x", r"\n. n n", "p")
            .measure(1, None, &budget)
            .is_err()
    );
}

#[test]
fn large_tables_are_thinned() {
    assert_eq!(rows_up_to(0).collect::<Vec<_>>(), [0]);
    let large: Vec<_> = rows_up_to(2500).skip(99).collect();
    assert_eq!(
        large,
        [
            99, 100, 200, 300, 400, 500, 600, 700, 800, 900, 1000, 2000, 2500
        ]
    );
    assert_eq!(rows_up_to(u64::MAX).last(), Some(u64::MAX));
    let row =
        NumeralSystem::standard(Encoding::Church).measure(MAX_FACTOR + 1, None, &Budget::default());
    assert_eq!(
        row.unwrap().steps(Operation::Multiplication),
        Steps::Skipped
    );
}
