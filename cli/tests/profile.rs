//! `profile`.

mod run;

use std::fs;

use run::lamgraph;
use serde_json::Value;

const SLOW: &str = "examples/profiling/slow.ced";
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
    assert!(totals.starts_with(&format!("{beta} steps")), "{totals}");
}

#[test]
fn a_check_that_runs_out_leaves_a_profile_to_compare_with() {
    let folder = tempfile::tempdir().unwrap();
    let saved = folder.path().join("out.ron");
    let saved = saved.to_str().unwrap();
    let stopped = lamgraph(&["profile", SLOW, "--fuel", "100000", "-o", saved]);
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

#[test]
fn calls_are_in_the_text_the_json_and_the_stacks() {
    let folder = tempfile::tempdir().unwrap();
    let [saved, folded] = ["out.ron", "out.txt"].map(|it| folder.path().join(it));
    let [saved, folded] = [&saved, &folded].map(|it| it.to_str().unwrap());
    let text = lamgraph(&["profile", SLOW, "--calls", "--folded", folded]).stdout;
    assert!(text.starts_with("The file checks."), "{text}");
    assert!(text.contains("is-even → at-most → minus → pred"), "{text}");
    let stacks = fs::read_to_string(folded).unwrap();
    assert!(stacks.contains(";buffer-is-aligned;convert at 34:47;is-even;at-most;minus;pred "));

    let rows = objects(&[QUICK, "--calls"]);
    for row in &rows {
        let frames = row["calls"].as_array().unwrap().iter();
        let own: u64 = frames.map(|it| it["self"].as_u64().unwrap()).sum();
        assert_eq!(
            (&row["beta"], &row["calls"][0]["total"]),
            (&own.into(), &own.into())
        );
    }
    lamgraph(&["profile", QUICK, "-o", saved]);
    let chains = |rows: Vec<Value>| Vec::from_iter(rows.iter().map(|it| it["chain"].clone()));
    assert_eq!(chains(objects(&[saved, "--calls"])), chains(rows));
}

#[test]
fn a_program_gets_its_call_tree() {
    let numerals = "examples/numerals.lam";
    let rows = objects(&[numerals, "-e", "parigot c100"]);
    let term = rows.last().unwrap();
    let evaluated = lamgraph(&[
        "eval",
        numerals,
        "-e",
        "parigot c100",
        "--print",
        "none",
        "--json",
    ]);
    let evaluated: Value = serde_json::from_str(&evaluated.stdout).unwrap();
    assert_eq!(
        (&term["name"], &term["beta"]),
        (&"parigot c100".into(), &evaluated["beta"])
    );
    assert_eq!(term["chain"][0], "parigot");

    let stopped = lamgraph(&["profile", "--prelude", "-e", "Y succ", "--fuel", "5000"]);
    assert_eq!(stopped.status, 3);
    assert!(
        stopped.stdout.starts_with("The reduction was stopped."),
        "{}",
        stopped.stdout
    );
    let by_value = lamgraph(&[
        "profile",
        "examples/trellys/nat.trellys",
        "-e",
        "minus 300 200",
    ]);
    assert!(
        by_value.stdout.contains("200      pred"),
        "{}",
        by_value.stdout
    );
    for arguments in [
        &[numerals, QUICK][..],
        &[numerals, numerals, "-e", "c2"],
        &[],
    ] {
        assert_eq!(lamgraph(&[&["profile"], arguments].concat()).status, 2);
    }
}

#[test]
fn growth_beyond_the_allowance_is_a_no() {
    let folder = tempfile::tempdir().unwrap();
    let [program, saved] = ["a.lam", "a.ron"].map(|it| folder.path().join(it));
    let [name, saved] = [&program, &saved].map(|it| it.to_str().unwrap());
    let write =
        |count: u32| fs::write(&program, format!("id = \\x. x; main = {count} id id;")).unwrap();
    write(1000);
    lamgraph(&["profile", name, "-o", saved]);
    for (count, percent, status) in [
        (1000, "0", 0),
        (500, "0", 0),
        (1200, "21%", 0),
        (1200, "19", 1),
        (1020, "1", 0),
    ] {
        write(count);
        let finished = lamgraph(&[
            "profile",
            name,
            "--baseline",
            saved,
            "--fail-above",
            percent,
        ]);
        assert_eq!(finished.status, status, "{count}, {percent}");
        assert_eq!(finished.stderr.contains("the work of main"), status == 1);
    }
    for arguments in [
        &["--fail-above", "5"][..],
        &["--baseline", saved, "--fail-above", "nan"],
    ] {
        assert_eq!(
            lamgraph(&[&["profile", name], arguments].concat()).status,
            2
        );
    }
    let first_release = "traces/tests/frozen/profile-1.ron";
    assert_eq!(
        lamgraph(&[
            "profile",
            QUICK,
            "--baseline",
            first_release,
            "--fail-above",
            "0"
        ])
        .status,
        0
    );
}
