//! `trace --strategy optimal`, and `replay` of its files.

mod run;

use run::{Finished, lamgraph, with_input};
use serde_json::Value;

const TERM: &str = r"(\x. x x) ((\y. y) z)";

fn trace(term: &str, options: &[&str]) -> Finished {
    lamgraph(&[&["trace", "--strategy", "optimal", "-e", term], options].concat())
}

fn object(finished: &Finished) -> Value {
    serde_json::from_str(&finished.stdout).unwrap()
}

#[test]
fn a_net_trace_replays_and_verifies() {
    for options in [&["-o", "-"][..], &["-o", "-", "--rounds"]] {
        let ron = trace(TERM, options).stdout;
        let replay = |options: &[&str]| {
            with_input(
                &[&["replay", "-", "--json"], options].concat(),
                ron.as_bytes(),
            )
        };
        let last = object(&replay(&["--verify"]));
        assert_eq!((&last["term"], &last["beta"]), (&"z z".into(), &2.into()));
        assert_eq!(last["verified"], true);
        assert_eq!(object(&replay(&["--step", "0"]))["term"], TERM);
        assert_eq!(replay(&["--step", "99"]).status, 2);
    }
}

#[test]
fn a_wrong_step_is_named() {
    let ron = trace(TERM, &["-o", "-"]).stdout;
    let forged = ron.replacen("Beta(", "Cancel(", 1);
    let replayed = with_input(&["replay", "-", "--verify"], forged.as_bytes());
    assert_eq!(replayed.status, 1);
    let message = "step 1 is wrong: the rule cancel does not apply to agents 4 and 5";
    assert!(replayed.stderr.contains(message), "{}", replayed.stderr);
}

#[test]
fn a_loop_ends_at_the_step_limit() {
    let traced = trace(r"(\x. x x) (\x. x x)", &["--max-steps", "50", "--json"]);
    assert_eq!((traced.status, &object(&traced)["steps"]), (3, &50.into()));
}

#[test]
fn a_term_that_holds_itself_is_not_blamed_on_a_limit() {
    let traced = trace("let f = g f in f", &[]);
    assert_eq!(traced.status, 3);
    assert!(
        traced.stderr.contains("has no normal form"),
        "{}",
        traced.stderr
    );
}

#[test]
fn rounds_need_a_net() {
    let refused = lamgraph(&["trace", "-e", TERM, "--rounds"]);
    assert_eq!(refused.status, 2);
    assert!(refused.stderr.contains("--rounds needs --strategy optimal"));
}
