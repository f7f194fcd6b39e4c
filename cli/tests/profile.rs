//! `profile`.

mod run;

use std::fs;

use run::lamgraph;
use serde_json::Value;

const QUICK: &str = "examples/profiling/mended.ced";

fn objects(arguments: &[&str]) -> Vec<Value> {
    let stdout = lamgraph(&[&["profile", "--json"], arguments].concat()).stdout;
    let lines = stdout.lines();
    lines.map(|it| serde_json::from_str(it).unwrap()).collect()
}

#[test]
fn the_report_the_json_and_the_stacks_agree() {
    let folder = tempfile::tempdir().unwrap();
    let [saved, folded] = ["out.ron", "out.txt"].map(|it| folder.path().join(it));
    let [saved, folded] = [&saved, &folded].map(|it| it.to_str().unwrap());
    let profiled = lamgraph(&[
        "profile", QUICK, "--by", "beta", "-o", saved, "--folded", folded,
    ]);
    assert_eq!(profiled.status, 0);
    assert_eq!(
        lamgraph(&["profile", saved, "--by", "beta"]).stdout,
        profiled.stdout
    );

    let rows = objects(&[QUICK]);
    for row in &rows {
        assert!(row["name"].is_string() && row["file"] == QUICK && row["seconds"].is_f64());
    }
    let beta: u64 = rows.iter().map(|it| it["beta"].as_u64().unwrap()).sum();
    let weight = |line: &str| line.rsplit_once(' ').unwrap().1.parse::<u64>().unwrap();
    assert_eq!(
        fs::read_to_string(folded)
            .unwrap()
            .lines()
            .map(weight)
            .sum::<u64>(),
        beta
    );
    let totals = profiled.stdout.lines().nth(1).unwrap().replace(',', "");
    assert!(totals.starts_with(&format!("{beta} β")), "{totals}");
}

#[test]
fn a_check_that_runs_out_leaves_a_profile_to_compare_with() {
    let folder = tempfile::tempdir().unwrap();
    let saved = folder.path().join("out.ron");
    let saved = saved.to_str().unwrap();
    let slow = "examples/profiling/slow.ced";
    let stopped = lamgraph(&["profile", slow, "--fuel", "100000", "-o", saved]);
    assert_eq!(stopped.status, 3);
    assert!(stopped.stdout.contains("in buffer-is-aligned: undecided"));

    let rows = objects(&[QUICK, "--baseline", saved]);
    let mended = rows
        .iter()
        .find(|it| it["name"] == "buffer-is-aligned")
        .unwrap();
    assert_eq!(mended["trend"], "better");
}

#[test]
fn the_status_is_that_of_the_check() {
    let refused = lamgraph(&["profile", "examples/tvec/refused/zero-is-one.tvec"]);
    assert_eq!(refused.status, 1);
    assert!(refused.stdout.contains("in wrong: different"));

    let trace = "traces/samples/twice-cbv.ron";
    for (arguments, cause) in [
        (&["missing.ced"][..], "cannot read"),
        (&[trace], "where a `Profile` file is needed"),
        (&[QUICK, "--baseline", QUICK], "no trace or profile"),
        (&[QUICK, "-o", "no/such/folder.ron"], "cannot write"),
    ] {
        let finished = lamgraph(&[&["profile"], arguments].concat());
        assert_eq!(finished.status, 2, "{cause}");
        assert!(finished.stderr.contains(cause), "{}", finished.stderr);
    }
}

#[test]
fn a_source_is_never_overwritten() {
    let folder = tempfile::tempdir().unwrap();
    let [main, library] = ["main.ced", "library.ced"].map(|it| folder.path().join(it));
    let text = "module library. T : ★ = ∀ X: ★. X.";
    fs::write(&library, text).unwrap();
    fs::write(&main, "module main. import library.").unwrap();
    let [main_name, library_name] = [&main, &library].map(|it| it.to_str().unwrap());
    for option in ["-o", "--folded"] {
        assert_eq!(
            lamgraph(&["profile", main_name, option, library_name]).status,
            2
        );
    }
    assert_eq!(fs::read_to_string(library).unwrap(), text);
}

#[test]
fn a_saved_profile_opens_with_its_extension_in_capitals() {
    let folder = tempfile::tempdir().unwrap();
    let saved = folder.path().join("OUT.RON");
    let saved = saved.to_str().unwrap();
    let profiled = objects(&[QUICK, "-o", saved]);
    assert!(!profiled.is_empty());
    assert_eq!(objects(&[saved]), profiled);
}
