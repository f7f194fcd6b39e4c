//! Checks against outside material, which is not part of the project.

use std::path::{Path, PathBuf};

use lamgraph_reducer::{Budget, Engine, text};

use crate::Bench;

fn folder(variable: &str) -> PathBuf {
    std::env::var_os(variable)
        .unwrap_or_else(|| panic!("set {variable}"))
        .into()
}

fn lam_files(folder: &Path) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let below = |path: PathBuf| {
        if path.is_dir() {
            lam_files(&path)
        } else {
            vec![path]
        }
    };
    entries
        .flat_map(below)
        .filter(|path| path.extension().is_some_and(|it| it == "lam"))
        .collect()
}

fn read(bench: &mut Bench, path: &Path) -> Vec<lamgraph_reducer::Term> {
    let text = text::decode(&std::fs::read(path).unwrap());
    match bench.program.parse(&mut bench.graph, &text) {
        Ok(parsed) => parsed
            .terms
            .iter()
            .map(|statement| statement.term)
            .collect(),
        Err(error) => panic!(
            "{}:{:?}: {error}",
            path.display(),
            text::line_and_column(&text, error.span.start)
        ),
    }
}

#[test]
#[ignore = "needs LAMGRAPH_SHARED, a folder that holds corpus/lambda-n-ways"]
fn lambda_n_ways_gives_its_published_normal_forms() {
    let mut compared = 0;
    for path in lam_files(&folder("LAMGRAPH_SHARED").join("corpus/lambda-n-ways")) {
        if path.to_string_lossy().ends_with(".nf.lam") {
            continue;
        }
        for mut engine in [Engine::new(), Engine::reclaiming_eagerly()] {
            let mut bench = Bench::new("");
            let (terms, expected) = (
                read(&mut bench, &path),
                read(&mut bench, &path.with_extension("nf.lam")),
            );
            let normalize = |term| {
                engine
                    .normalize(&mut bench.graph, term, &mut Budget::default())
                    .unwrap()
            };
            assert!(
                terms
                    .into_iter()
                    .map(normalize)
                    .eq(expected.iter().copied()),
                "{}",
                path.display()
            );
            compared += expected.len();
        }
    }
    println!("{} terms", compared / 2);
    assert!(compared > 0);
}

#[test]
#[ignore = "needs LAMGRAPH_AIT, a checkout of tromp/AIT"]
fn tromps_programs_are_one_term_each() {
    let files = lam_files(&folder("LAMGRAPH_AIT"));
    let is_one_term = |path: &&PathBuf| read(&mut Bench::new(""), path).len() == 1;
    let others: Vec<_> = files.iter().filter(|path| !is_one_term(path)).collect();
    println!("{} files", files.len());
    assert!(!files.is_empty() && others.is_empty(), "{others:?}");
}
