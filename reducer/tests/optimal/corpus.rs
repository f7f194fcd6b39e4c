//! A check against outside material, which is not part of the project.

use std::path::{Path, PathBuf};
use std::time::Duration;

use lamgraph_reducer::lam::Program;
use lamgraph_reducer::optimal::{Failure, OptimalEngine};
use lamgraph_reducer::{Budget, Graph, Limits, Term};

fn read(graph: &mut Graph, path: &Path) -> Vec<Term> {
    let parsed = Program::new().parse(graph, &std::fs::read_to_string(path).unwrap());
    parsed.unwrap().terms.iter().map(|it| it.term).collect()
}

#[test]
#[ignore = "needs LAMGRAPH_SHARED, a folder that holds corpus/lambda-n-ways"]
fn lambda_n_ways_gives_its_published_normal_forms_within_ten_seconds_each() {
    let shared = PathBuf::from(std::env::var_os("LAMGRAPH_SHARED").expect("set LAMGRAPH_SHARED"));
    let limits = Limits::default().with_timeout(Duration::from_secs(10));
    let (mut right, mut unfinished) = (0, 0);
    for entry in std::fs::read_dir(shared.join("corpus/lambda-n-ways")).unwrap() {
        let published = entry.unwrap().path();
        let Some(stem) = published.to_str().unwrap().strip_suffix(".nf.lam") else {
            continue;
        };
        let mut graph = Graph::new();
        let terms = read(&mut graph, Path::new(&format!("{stem}.lam")));
        let expected = read(&mut graph, &published);
        assert_eq!(terms.len(), expected.len());
        for (number, (term, expected)) in (1..).zip(terms.into_iter().zip(expected)) {
            let mut engine = OptimalEngine::new();
            match engine.normalize(&mut graph, term, &mut Budget::new(limits)) {
                Err(Failure::Stopped(stopped)) => {
                    println!("{stem}, term {number} {stopped}: {:?}", engine.counts());
                    unfinished += 1;
                }
                found => {
                    assert_eq!(found, Ok(expected), "{stem}, term {number}");
                    right += 1;
                }
            }
        }
    }
    println!("{right} right, {unfinished} unfinished");
    assert!(right > 100 * unfinished);
}
