//! The shared engine in process: the side-by-side rows, Scott arithmetic, and growth in n.
#![allow(missing_docs, reason = "criterion's macros define public items")]

use criterion::{BatchSize, Bencher, BenchmarkId, Criterion, Throughput};
use criterion::{criterion_group, criterion_main};
use lamgraph_benches::ROWS;
use lamgraph_reducer::lam::Program;
use lamgraph_reducer::{Budget, Engine, Eta, Graph, Term, Verdict};

const NUMERALS: &str = include_str!("../../examples/numerals.lam");

/// Normalises the one term of `source`, or compares its two, in a new graph each time.
fn run(bencher: &mut Bencher<'_>, source: &str) {
    let mut graph = Graph::new();
    let parsed = Program::new()
        .parse(&mut graph, source)
        .expect("the workload parses");
    let terms: Vec<Term> = parsed
        .terms
        .iter()
        .map(|statement| statement.term)
        .collect();
    let job = |graph: &mut Graph| {
        let (mut engine, budget) = (Engine::new(), &mut Budget::default());
        match terms[..] {
            [left, right] => assert_eq!(
                engine.convert(graph, left, right, Eta::On, budget),
                Verdict::Equal
            ),
            _ => assert!(engine.normalize(graph, terms[0], budget).is_ok()),
        }
    };
    bencher.iter_batched_ref(|| graph.clone(), job, BatchSize::PerIteration);
}

fn rows(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("rows");
    for row in ROWS {
        let source = format!("{NUMERALS}\n{}", row.terms.join("\n"));
        group.bench_function(row.name, |bencher| run(bencher, &source));
    }
    let scott = include_str!("../../examples/scott.lam");
    group.bench_function("scott-arithmetic", |bencher| run(bencher, scott));
}

fn growth(criterion: &mut Criterion) {
    for (name, terms) in [
        ("parigot", "parigot N"),
        ("parigot-conv", "parigot N\npadd (parigot N') pz"),
        ("explode", "explode N"),
    ] {
        let mut group = criterion.benchmark_group(name);
        for (numeral, n) in [
            ("c1k", 1000),
            ("c10k", 10_000),
            ("c100k", 100_000),
            ("c1M", 1_000_000),
        ] {
            let source = format!("{NUMERALS}\n{}", terms.replace('N', numeral));
            group.throughput(Throughput::Elements(n));
            group.bench_function(BenchmarkId::from_parameter(n), |bencher| {
                run(bencher, &source)
            });
        }
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default().sample_size(10);
    targets = rows, growth
}
criterion_main!(benches);
