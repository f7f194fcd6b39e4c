//! The CDLE checker on long files, on a conversion-heavy proof and on the examples.

use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use lamgraph_benches::sources;
use lamgraph_checker::{Checker, Options, Status, find_files};

fn check(text: &str) {
    let report = Checker::new(Options::default()).check_text("bench.ced", text);
    assert_eq!(report.status(), Status::Accepted);
}

fn length(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("check/definitions");
    group.sample_size(10);
    for count in [1_000, 10_000] {
        let text = sources::definitions(count);
        group.throughput(Throughput::Elements(count as u64));
        group.bench_function(BenchmarkId::from_parameter(count), |it| {
            it.iter(|| check(&text))
        });
    }
    group.finish();
}

fn conversion(criterion: &mut Criterion) {
    let text = sources::parigot_products();
    criterion.bench_function("check/parigot-10000", |it| it.iter(|| check(&text)));
}

fn examples(criterion: &mut Criterion) {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/cdle");
    let files = find_files(folder.as_ref()).expect("the examples can be listed");
    criterion.bench_function("check/examples", |it| {
        it.iter(|| {
            let mut checker = Checker::new(Options::default());
            for file in &files {
                assert_eq!(checker.check_file(file).status(), Status::Accepted);
            }
        });
    });
}

criterion_group!(check_benches, length, conversion, examples);
criterion_main!(check_benches);
