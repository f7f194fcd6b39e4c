//! The optimal engine, where it wins and where it loses:
//! `cargo bench -p lamgraph-benches --bench optimal`.

use std::time::Duration;

use criterion::{BatchSize, Criterion, SamplingMode, criterion_group, criterion_main};
use lamgraph_reducer::lam::Program;
use lamgraph_reducer::optimal::{OptimalEngine, Race};
use lamgraph_reducer::{Budget, Engine, Graph, Term};

/// No call-by-need evaluator finishes these.
const TOWERS: [&str; 4] = ["2 2 2 2 2 I I", "100 100 I I", "1000 2 I I", "20 2 2 I I"];

/// Both engines finish these.
const CONTESTS: [&str; 6] = [
    "20 2 I I",
    "200 ps pz",
    "20000 ps pz",
    "parigot c1k",
    "c1M",
    "c1M not true",
];

fn parse(text: &str) -> (Graph, Term) {
    let (mut graph, mut program) = (Graph::new(), Program::new());
    for definitions in [include_str!("../../examples/numerals.lam"), r"I = \x. x;"] {
        program.parse(&mut graph, definitions).unwrap();
    }
    let term = program.parse_term(&mut graph, text).unwrap();
    (graph, term)
}

type Normalize = fn(&mut Graph, Term, &mut Budget) -> Option<Term>;

const ENGINES: [(&str, Normalize); 3] = [
    ("shared", |graph, term, budget| {
        Engine::new().normalize(graph, term, budget).ok()
    }),
    ("optimal", |graph, term, budget| {
        OptimalEngine::new().normalize(graph, term, budget).ok()
    }),
    ("race", |graph, term, budget| {
        Race::new().normalize(graph, term, budget).ok()
    }),
];

fn engines(criterion: &mut Criterion) {
    let towers = TOWERS.map(|text| (text, &ENGINES[1..]));
    let contests = CONTESTS.map(|text| (text, &ENGINES[..]));
    for (text, engines) in towers.into_iter().chain(contests) {
        let (graph, term) = parse(text);
        let mut group = criterion.benchmark_group(text);
        group.sampling_mode(SamplingMode::Flat);
        for &(name, normalize) in engines {
            let run = |graph: &mut Graph| normalize(graph, term, &mut Budget::default()).unwrap();
            group.bench_function(name, |it| {
                it.iter_batched_ref(|| graph.clone(), run, BatchSize::PerIteration)
            });
        }
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(2));
    targets = engines
}
criterion_main!(benches);
