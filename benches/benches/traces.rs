//! Traces at scale, and the cost of profiling: `cargo bench -p lamgraph-benches --bench traces`.
//!
//! Throughput is in steps, so time is linear where it stays level from one row to the next.

use std::hint::black_box;
use std::path::Path;
use std::time::Duration;

use criterion::{BatchSize, Criterion, SamplingMode, Throughput, criterion_group, criterion_main};
use lamgraph_checker::profile::Profiler;
use lamgraph_checker::{Checker, Options, find_files};
use lamgraph_reducer::lam::Program;
use lamgraph_reducer::strategy::{Ending, Strategy};
use lamgraph_reducer::{Budget, Graph};
use lamgraph_traces::{Source, Trace};

const NUMERALS: &str = include_str!("../../examples/numerals.lam");

/// The literal is a chain of applications, so its evaluation context is 100,000 deep.
const LONG_TRACES: [(&str, &str, usize); 3] = [
    ("cbv-100k", "c100k not true", 100_000),
    ("cbv-1M", "c1M not true", 1_000_000),
    ("cbv-100k-deep", "100000 not true", 100_000),
];

fn record(text: &str, strategy: Strategy, max_steps: usize) -> Trace {
    let (mut graph, mut program) = (Graph::new(), Program::new());
    program.parse(&mut graph, NUMERALS).unwrap();
    let term = program.parse_term(&mut graph, text).unwrap();
    let source = Source::new("numerals.lam", NUMERALS, text);
    Trace::record(
        graph,
        term,
        strategy,
        source,
        max_steps,
        &mut Budget::default(),
    )
}

fn long_traces(criterion: &mut Criterion) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("trace.ron");
    for (name, term, steps) in LONG_TRACES {
        let trace = record(term, Strategy::Cbv, steps);
        assert_eq!(trace.len(), steps);
        trace.save(&path).unwrap();
        let bytes = path.metadata().unwrap().len();
        println!("{name}: {} bytes a step", bytes / steps as u64);

        let mut group = criterion.benchmark_group(name);
        group.sampling_mode(SamplingMode::Flat);
        group.throughput(Throughput::Elements(steps as u64));
        group.bench_function("record", |it| {
            it.iter(|| record(term, Strategy::Cbv, steps))
        });
        group.bench_function("save", |it| it.iter(|| trace.save(&path).unwrap()));
        group.bench_function("load", |it| it.iter(|| Trace::load(&path).unwrap()));
        let verify = |it: &mut Trace| assert_eq!(it.verify(&mut Budget::default()), Ok(None));
        group.bench_function("verify", |it| {
            it.iter_batched_ref(|| trace.clone(), verify, BatchSize::PerIteration);
        });

        let (mut loaded, mut step) = (Trace::load(&path).unwrap(), 0);
        group.throughput(Throughput::Elements(1));
        group.bench_function("reach-a-step", |it| {
            it.iter(|| {
                // A stride that visits a thousand steps all over the trace.
                step = (step + 377) % 1000;
                black_box(loaded.term(step * (steps / 1000)))
            });
        });
        group.finish();
    }
}

fn parigot_in_parallel(criterion: &mut Criterion) {
    let run = || record("parigot (mul c2 c100)", Strategy::Parallel, usize::MAX);
    let mut trace = run();
    let last = trace.term(trace.len());
    assert_eq!(trace.ending(), Ending::NormalForm);
    assert_eq!(trace.graph().size(last).nodes, 804);
    criterion.bench_function("parallel-parigot-200/record", |it| it.iter(run));
}

/// The cost of profiling is the ratio of the two rows of a group.
fn profiling(criterion: &mut Criterion) {
    for (name, example) in [("light", "cdle"), ("heavy", "profiling/slow.ced")] {
        let examples = Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples");
        let files = find_files(&examples.join(example)).unwrap();
        let mut group = criterion.benchmark_group(format!("profiling-{name}"));
        group.bench_function("check", |it| {
            it.iter(|| {
                let mut checker = Checker::new(Options::default());
                assert!(
                    files
                        .iter()
                        .all(|it| checker.check_file(it).errors.is_empty())
                );
            });
        });
        group.bench_function("profile", |it| {
            it.iter(|| {
                let mut profiler = Profiler::new(Options::default());
                assert!(
                    files
                        .iter()
                        .all(|it| profiler.check_file(it).errors.is_empty())
                );
                profiler.finish()
            });
        });
        group.finish();
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_secs(1));
    targets = long_traces, parigot_in_parallel, profiling
}
criterion_main!(benches);
