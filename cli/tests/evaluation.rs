//! `eval`, `conv` and `repl` as a user runs them.

mod run;

use std::io::{BufRead, BufReader, Read, Write};

use run::{command, lamgraph, with_input};
use serde_json::{Value, json};

const NUMERALS: &str = "examples/numerals.lam";
const OMEGA: &str = r"(\x. x x) (\x. x x)";

fn object(arguments: &[&str]) -> Value {
    serde_json::from_str(&lamgraph(arguments).stdout).unwrap()
}

#[test]
fn a_result_says_what_it_is() {
    let output = lamgraph(&["eval", NUMERALS, "-e", "parigot c100"]).stdout;
    assert_eq!(
        output.lines().last(),
        Some("-- Parigot 100: 404 nodes, 7.6e30 as a tree")
    );
    let read_back = with_input(
        &["eval", "-", "--json", "--print", "none"],
        output.as_bytes(),
    );
    assert_eq!(
        serde_json::from_str::<Value>(&read_back.stdout).unwrap()["nodes"],
        404
    );
}

#[test]
fn json_has_the_promised_keys() {
    let small = object(&["eval", "-e", r"(\x. x x) y", "--json"]);
    assert_eq!(
        small,
        json!({"term": "y y", "nodes": 2, "tree_size": 3, "beta": 1, "unfoldings": 0})
    );
    let large = object(&[
        "eval",
        "--numerals",
        "parigot",
        "-e",
        "100",
        "--json",
        "--print",
        "none",
    ]);
    assert_eq!(
        (large.get("term"), &large["tree_size"]),
        (None, &Value::Null)
    );
    assert_eq!(
        object(&["eval", "-e", "2 2", "--strategy", "parallel", "--json"])["steps"],
        3
    );
    assert_eq!(
        object(&["conv", "-e", "2 2", "-e", "4", "--json"])["verdict"],
        "equal"
    );
}

#[test]
fn every_engine_gives_the_same_answers() {
    for engine in ["shared", "optimal", "race"] {
        let eval = lamgraph(&["eval", "-e", "2 3", "--engine", engine, "--json"]);
        assert_eq!(
            serde_json::from_str::<Value>(&eval.stdout).unwrap()["numeral"]["value"],
            9
        );
        assert_eq!(
            lamgraph(&["conv", "-e", "2 3", "-e", "8", "--engine", engine]).status,
            1
        );
    }
}

#[test]
fn each_term_of_a_file_gets_a_line_unless_terms_are_given() {
    let file = b"id = \\x. x;\nid a\nid b\n";
    assert_eq!(with_input(&["eval", "-"], file).stdout, "a\nb\n");
    assert_eq!(with_input(&["eval", "-", "-e", "id c"], file).stdout, "c\n");
    assert_eq!(with_input(&["eval", "-"], b"main = a;").stdout, "a\n");
    assert_eq!(with_input(&["eval", "-"], b"other = a;").status, 2);
}

#[test]
fn the_status_of_conv_is_its_verdict() {
    let verdict = |more: &[&str]| {
        let finished = lamgraph(&[&["conv", "-e", r"\x. f x"], more].concat());
        (finished.status, finished.stdout)
    };
    assert_eq!(verdict(&["-e", "f"]), (0, "equal\n".into()));
    assert_eq!(verdict(&["-e", "f", "--no-eta"]), (1, "different\n".into()));
    assert_eq!(
        verdict(&["-e", OMEGA, "--fuel", "100"]),
        (3, "undecided\n".into())
    );
    assert_eq!(verdict(&[]), (2, String::new()));
}

#[test]
fn a_limit_names_the_flag_that_raises_it() {
    let growing = r"(\x. x x x) (\x. x x x)";
    for (term, flag, value) in [
        (OMEGA, "--fuel", "1000"),
        (OMEGA, "--timeout", "0.05"),
        (growing, "--max-memory", "8M"),
    ] {
        let finished = lamgraph(&["eval", "-e", term, flag, value]);
        assert_eq!((finished.status, finished.stdout.as_str()), (3, ""));
        assert!(finished.stderr.contains(flag), "{}", finished.stderr);
    }
}

#[test]
fn a_term_that_recurs_is_stopped_by_no_limit() {
    for method in [
        ["--engine", "shared"],
        ["--engine", "race"],
        ["--strategy", "cbv"],
    ] {
        let term = format!(r"(\y. y) ({OMEGA})");
        let finished = lamgraph(&[&["eval", "-e", &term, "--fuel", "1e18"], &method[..]].concat());
        assert_eq!(finished.status, 3);
        assert!(
            finished.stderr.contains("repeats step"),
            "{}",
            finished.stderr
        );
    }
    let finished = with_input(
        &["repl", "--fuel", "1e18"],
        format!("{OMEGA}\nb\n").as_bytes(),
    );
    assert!(finished.stdout == "b\n" && finished.stderr.contains("step 1 repeats step 0"));
}

#[test]
fn eta_is_for_every_method() {
    for method in [
        ["--engine", "shared"],
        ["--engine", "optimal"],
        ["--strategy", "normal"],
    ] {
        let arguments = ["eval", "--eta", "-e", r"\x y. f (1 x) y"];
        assert_eq!(lamgraph(&[&arguments, &method[..]].concat()).stdout, "f\n");
    }
}

#[test]
fn a_tree_too_large_to_write_is_refused_with_its_size() {
    let finished = lamgraph(&[
        "eval",
        "--numerals",
        "parigot",
        "-e",
        "100",
        "--print",
        "tree",
    ]);
    assert_eq!((finished.status, finished.stdout.as_str()), (3, ""));
    assert!(finished.stderr.contains("7.6e30") && finished.stderr.contains("--print shared"));
}

#[test]
fn a_syntax_error_shows_the_line_and_a_caret() {
    let finished = with_input(&["eval", "-"], "id = λx. x;\nid (é b\n".as_bytes());
    let expected =
        "error: this `(` is never closed\n --> <stdin>:2:4\n  |\n2 | id (é b\n  |    ^\n";
    assert_eq!((finished.status, finished.stderr.as_str()), (2, expected));
}

#[test]
fn an_unreadable_file_is_unusable() {
    for path in ["no-such-file.lam", "examples"] {
        let finished = lamgraph(&["eval", path]);
        assert!(
            finished.status == 2 && finished.stderr.contains(path),
            "{}",
            finished.stderr
        );
    }
}

#[test]
fn a_closed_pipe_is_quiet_and_keeps_the_verdict() {
    for (arguments, status) in [
        (&["eval", "-", "-e", "1000000"][..], 0),
        (&["conv", "-", "-e", "a", "-e", "b"], 1),
    ] {
        let mut child = command(arguments).spawn().unwrap();
        drop(child.stdout.take());
        let output = child.wait_with_output().unwrap();
        assert_eq!(
            (output.status.code(), output.stderr),
            (Some(status), vec![])
        );
    }
}

#[test]
fn a_call_by_value_calculus_is_evaluated_and_compared_by_value() {
    let (file, aborts) = ("examples/trellys/safediv.trellys", r"(\x. 0) (div 1 0)");
    assert_eq!(lamgraph(&["eval", file, "-e", aborts]).stdout, "abort\n");
    assert_eq!(lamgraph(&["conv", file, "-e", aborts, "-e", "0"]).status, 1);
    assert_eq!(
        lamgraph(&["conv", file, "-e", "div 4 2", "-e", "2"]).status,
        0
    );
}

#[test]
fn the_repl_keeps_its_definitions_through_errors_and_loads() {
    let input = "k = \\x y. x\n(\n:load examples/numerals.lam\n:nonsense\nk (not true) a == false\n:load examples/tvec/nat.tvec\n:defs k\n:strategy cbv\nk a\n";
    let finished = with_input(&["repl"], input.as_bytes());
    assert_eq!(
        (finished.status, finished.stderr.matches("error:").count()),
        (0, 2)
    );
    let lines: Vec<&str> = finished.stdout.lines().collect();
    assert_eq!((lines[0], lines.len()), ("equal", 3));
    assert!(
        lines[1].starts_with(r"k = \") && lines[2] == "k a",
        "{lines:?}"
    );
}

#[test]
fn a_term_does_not_pay_for_the_results_before_it() {
    let terms = (0..12).map(|index| format!("c100k f{index} z\n"));
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/numerals.lam");
    let file = std::fs::read_to_string(path).unwrap() + &String::from_iter(terms);
    let arguments = [
        "eval",
        "-",
        "--max-memory",
        "12M",
        "--print",
        "none",
        "--json",
    ];
    let finished = with_input(&arguments, file.as_bytes());
    assert_eq!(finished.stdout.matches(r#""nodes":100002"#).count(), 12);
}

#[test]
fn a_repl_line_pays_only_for_the_definitions_that_it_reaches() {
    let input = b"large = 200000\nk = \\x y. x\nk a b\nk a b == a\n";
    let finished = with_input(&["repl", "--max-memory", "1M"], input);
    assert_eq!((&*finished.stdout, &*finished.stderr), ("a\nequal\n", ""));
}

#[cfg(unix)]
#[test]
fn an_interrupt_returns_to_the_prompt() {
    let mut child = command(&["repl", "--fuel", "1e18"]).spawn().unwrap();
    let mut output = BufReader::new(child.stdout.take().unwrap());
    let mut input = child.stdin.take().unwrap();
    // One line, so that the loop starts right after the first answer.
    writeln!(input, "before; 10 10 10 (\\x. x) a\nafter").unwrap();
    let mut text = String::new();
    output.read_line(&mut text).unwrap();
    run::interrupt(&child);
    drop(input);
    output.read_to_string(&mut text).unwrap();
    let errors = String::from_utf8(child.wait_with_output().unwrap().stderr).unwrap();
    assert_eq!(text, "before\nafter\n");
    assert!(errors.contains("was interrupted"), "{errors}");
}

#[cfg(target_os = "linux")]
#[test]
fn a_cap_on_the_address_space_is_a_limit_like_any_other() {
    let script = r#"ulimit -v 150000; exec "$0" eval -e '(\x. x x x) (\x. x x x)'"#;
    let output = std::process::Command::new("sh")
        .args(["-c", script, env!("CARGO_BIN_EXE_lamgraph")])
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(3));
    assert!(
        String::from_utf8(output.stderr)
            .unwrap()
            .contains("--max-memory")
    );
}

#[test]
fn a_result_is_named_in_a_comment_in_json_and_at_the_prompt() {
    let eval = |more: &[&str]| lamgraph(&[&["eval", "--prelude", "-e", "not true"], more].concat());
    assert!(eval(&[]).stdout.ends_with("\n-- false\n"));
    assert!(eval(&["--json"]).stdout.contains(r#""name":"false""#));
    assert_eq!(eval(&["--print", "named"]).stdout, "false\n");
    let typed = b"pair 1 (not true)\nfree (\\p. p)\n:print tree\nI a\n";
    let answers = with_input(&["repl", "--prelude", "--allow-free"], typed).stdout;
    assert_eq!(answers, "pair 1 false\nfree (\\p. p)\na\n");
}

#[test]
fn only_a_named_result_may_stop_at_a_recursive_call() {
    let term = r"count = \list. list 0 (\head tail. count tail); \items. count items";
    let status = |format| lamgraph(&["eval", "-e", term, "--fuel", "9000", "--print", format]);
    assert_eq!(status("tree").status, 3);
    assert_eq!(status("named").stdout, "\\items. count items\n");
}

#[test]
fn a_call_on_a_constructor_goes_on_and_a_stuck_one_stays() {
    for (term, expected) in [
        (r"\n. half (plus n two)", r"\n. half (plus n two)"),
        (
            r"\n. half (plus (suc n) two)",
            r"\n. half (suc (plus n two))",
        ),
        (r"\n. plus two (half n)", r"\n. suc (suc (half n))"),
    ] {
        let file = "examples/cdle/datatypes.ced";
        let finished = lamgraph(&["eval", file, "-e", term, "--print", "named"]);
        assert_eq!(finished.stdout.trim_end(), expected);
    }
}
