//! `trace`, `replay` and `numerals`.

mod run;

use std::fs;

use run::{Finished, lamgraph, with_input};
use serde_json::{Value, json};

const SAMPLE: &str = "traces/samples/church-multiplication.ron";
const OMEGA: &str = r"(\x. x x) (\x. x x)";
const GROWING: &str = r"(\x. x x x) (\x. x x x)";

fn objects(finished: &Finished) -> Vec<Value> {
    let lines = finished.stdout.lines();
    lines.map(|it| serde_json::from_str(it).unwrap()).collect()
}

fn sample() -> String {
    fs::read_to_string(format!("../{SAMPLE}")).unwrap()
}

#[test]
fn a_saved_trace_replays_and_verifies() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.ron");
    let (path, term) = (path.to_str().unwrap(), r"(\x. x x) ((\y. y) z)");
    let traced = lamgraph(&[
        "trace",
        "-e",
        term,
        "--strategy",
        "cbv",
        "-o",
        path,
        "--json",
    ]);
    let object = &objects(&traced)[0];
    assert_eq!(traced.status, 0);
    assert_eq!(
        [&object["steps"], &object["term"]],
        [&json!(2), &json!("z z")]
    );

    assert_eq!(lamgraph(&["replay", path, "--json"]).stdout, traced.stdout);
    let first = lamgraph(&["replay", path, "--step", "1", "--verify", "--json"]);
    assert_eq!(objects(&first)[0]["term"], r"(\x. x x) z");
    assert_eq!(objects(&first)[0]["verified"], true);
    let listed = lamgraph(&["replay", path]).stdout;
    assert!(
        listed.starts_with(r"0  β  y := z  (\x. x x) «(\y. y) z»"),
        "{listed}"
    );
    assert_eq!(
        lamgraph(&["trace", "-e", term, "--strategy", "cbv"]).stdout,
        listed
    );
}

#[test]
fn a_loop_is_saved_with_its_cycle_and_gives_status_3() {
    let traced = lamgraph(&["trace", "-e", &format!(r"(\y. y) ({OMEGA})"), "-o", "-"]);
    assert!(traced.status == 3 && traced.stderr.contains("step 2 repeats step 1"));
    let arguments = ["replay", "-", "--verify", "--json"];
    let object = &objects(&with_input(&arguments, traced.stdout.as_bytes()))[0];
    assert_eq!(
        ["steps", "ending", "repeats", "verified"].map(|key| &object[key]),
        [&json!(2), &json!("loop"), &json!(1), &json!(true)]
    );
}

#[test]
fn eta_steps_are_counted_apart() {
    let term = r"\x y. (\g. g) f x y";
    for strategy in ["normal", "applicative", "parallel", "graph"] {
        let traced = lamgraph(&[
            "trace",
            "-e",
            term,
            "--eta",
            "--strategy",
            strategy,
            "--json",
        ]);
        let object = &objects(&traced)[0];
        assert_eq!(
            ["term", "steps", "beta", "eta"].map(|key| &object[key]),
            [&json!("f"), &json!(3), &json!(1), &json!(2)]
        );
    }
}

#[test]
fn an_endless_reduction_gives_a_valid_trace_and_status_3() {
    for limit in ["--max-steps", "--fuel"] {
        let traced = lamgraph(&["trace", "-e", GROWING, "-o", "-", limit, "7"]);
        assert_eq!(traced.status, 3);
        assert!(traced.stderr.contains(limit), "{}", traced.stderr);
        let replayed = with_input(
            &["replay", "-", "--verify", "--json"],
            traced.stdout.as_bytes(),
        );
        assert_eq!(
            (replayed.status, &objects(&replayed)[0]["steps"]),
            (0, &json!(7))
        );
    }
}

#[test]
fn a_large_last_term_is_written_shared() {
    let file = "examples/numerals.lam";
    let traced = lamgraph(&[
        "trace",
        file,
        "-e",
        "parigot 70",
        "--strategy",
        "parallel",
        "--json",
    ]);
    let object = &objects(&traced)[0];
    assert_eq!(
        [&object["nodes"], &object["tree_size"]],
        [&json!(284), &Value::Null]
    );
    let term = object["term"].as_str().unwrap();
    let compared = lamgraph(&["conv", "--numerals", "parigot", "-e", term, "-e", "70"]);
    assert_eq!(compared.status, 0);
}

#[test]
fn a_wrong_step_is_named_with_status_1() {
    let text = sample();
    let second = text
        .lines()
        .find(|it| it.starts_with("    2: (root"))
        .unwrap();
    let third = text
        .lines()
        .find(|it| it.starts_with("    3: (root"))
        .unwrap();
    let repeated = text.replace(third, &second.replacen('2', "3", 1));
    let replayed = with_input(&["replay", "-", "--verify"], repeated.as_bytes());
    assert_eq!((replayed.status, &*replayed.stdout), (1, ""));
    assert!(
        replayed.stderr.contains("step 3 is wrong"),
        "{}",
        replayed.stderr
    );
}

#[test]
fn unusable_input_has_status_2() {
    let text = sample();
    let cut = with_input(&["replay", "-"], &text.as_bytes()[..text.len() / 2]);
    for (finished, cause) in [
        (cut, "cut short"),
        (
            lamgraph(&["replay", "missing.ron"]),
            "missing.ron: cannot read",
        ),
        (
            lamgraph(&["replay", "examples/numerals.lam"]),
            "no trace or profile",
        ),
        (
            lamgraph(&["replay", "traces/tests/frozen/profile-1.ron"]),
            "not a trace",
        ),
        (
            lamgraph(&["replay", SAMPLE, "--step", "12"]),
            "from 0 to 11",
        ),
        (lamgraph(&["trace", "-e", "a", "-e", "b"]), "one term"),
        (
            lamgraph(&["trace", "-e", "a", "-o", "no/such/folder.ron"]),
            "cannot write",
        ),
        (lamgraph(&["numerals", "--up-to", "1e18"]), "as far as"),
        (
            lamgraph(&["numerals", "examples/numerals.lam"]),
            "no `zero`",
        ),
        (
            lamgraph(&["numerals", "--zero", "nought", "--succ", "1"]),
            "`nought` is not defined",
        ),
    ] {
        assert_eq!(finished.status, 2, "{cause}");
        assert!(finished.stderr.contains(cause), "{}", finished.stderr);
    }
}

#[test]
fn the_source_is_never_overwritten() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("term.lam");
    fs::write(&path, "a").unwrap();
    let name = path.to_str().unwrap();
    assert_eq!(lamgraph(&["trace", name, "-o", name]).status, 2);
    assert_eq!(fs::read_to_string(path).unwrap(), "a");
}

#[test]
fn an_added_encoding_is_measured_like_the_built_in_ones() {
    let added = [
        "examples/numerals.lam",
        "--zero",
        "pz",
        "--succ",
        "ps",
        "--pred",
        "ppred",
    ];
    let operations = ["--add", "padd", "--mul", "pmul", "--name", "mine", "--json"];
    let measured = lamgraph(&[&["numerals", "--up-to", "3"], &added[..], &operations].concat());
    let rows = objects(&measured);
    assert_eq!((measured.status, rows.len()), (0, 5 * 4));
    let three = |name: &str| {
        rows.iter()
            .find(|it| it["encoding"] == name && it["n"] == 3)
            .unwrap()
    };
    for (key, value) in [("nodes", 16), ("tree_size", 45), ("succ", 3), ("pred", 5)] {
        assert_eq!([&three("mine")[key], &three("parigot")[key]], [value; 2]);
    }

    // The file's own `mul` is Church's.
    let mismatched = lamgraph(&[&["numerals"], &added[..]].concat());
    assert_eq!(mismatched.status, 1);
    assert!(
        mismatched.stderr.contains("`mul 1 1` does not give"),
        "{}",
        mismatched.stderr
    );
}

#[test]
fn a_limit_ends_a_table_with_status_3() {
    let measured = lamgraph(&["numerals", "--up-to", "100", "--fuel", "500"]);
    assert_eq!(measured.status, 3);
    assert!(measured.stdout.contains("limit") && measured.stdout.contains("Stump-Fu"));
}
