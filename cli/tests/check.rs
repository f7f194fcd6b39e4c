//! `lamgraph check`, and the other commands on Cedille files.

mod run;

use run::{Finished, lamgraph};
use serde_json::{Value, json};

const EXAMPLES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/cdle");

fn check(text: &str, options: &[&str]) -> Finished {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("test.ced");
    std::fs::write(&path, text).unwrap();
    lamgraph(&[&["check", path.to_str().unwrap(), "-I", EXAMPLES], options].concat())
}

#[test]
fn the_status_tells_the_four_outcomes_apart() {
    let status = |text| check(text, &["--fuel", "10000"]).status;
    assert_eq!(status("import induction. _ : {add one one ≃ two} = β."), 0);
    assert_eq!(status("import induction. _ : {add one one ≃ one} = β."), 1);
    assert_eq!(status("import induction. _ : {add one one"), 2);
    assert_eq!(status("import nowhere."), 2);
    assert_eq!(
        status("import no-normal-form. _ : {omega ≃ λ x. x} = β."),
        3
    );
    assert_eq!(lamgraph(&["check", "absent.ced"]).status, 2);
}

#[test]
fn a_recheck_gives_the_same_verdicts_unless_it_runs_out() {
    let status = |text: &str, options: &[&str]| check(text, options).status;
    let sum = |total| format!("import induction. _ : {{add one one ≃ {total}}} = β.");
    assert_eq!(status(&sum("two"), &["--recheck"]), 0);
    assert_eq!(status(&sum("one"), &["--recheck"]), 1);
    let endless = "import no-normal-form. _ : {omega ≃ λ x. x} = β.";
    assert_eq!(status(endless, &["--recheck", "--fuel", "10000"]), 3);
}

#[test]
fn json_places_each_error_by_line_and_character() {
    let finished = check(
        "import induction.\n_ : {zero ≃ one} = β.\n_ = two.3.",
        &["--json"],
    );
    let object: Value = serde_json::from_str(&finished.stdout).unwrap();
    assert_eq!(object["ok"], false);
    let errors = object["errors"].as_array().unwrap().iter();
    let places: Vec<_> = errors.map(|it| json!([it["line"], it["column"]])).collect();
    assert_eq!(places, [json!([2, 20]), json!([3, 8])]);
    assert!(finished.stderr.contains("not convertible"));
}

#[test]
fn a_folder_gives_a_line_for_each_file() {
    let finished = lamgraph(&["check", EXAMPLES]);
    assert_eq!(finished.status, 0);
    assert_eq!(
        finished.stdout.matches(".ced: ok\n").count(),
        std::fs::read_dir(EXAMPLES).unwrap().count()
    );
}

#[test]
fn erased_definitions_can_be_evaluated_by_their_cedille_names() {
    let file = format!("{EXAMPLES}/zero-cost.ced");
    let copied = lamgraph(&["eval", &file, "-e", "copy (push (half four) empty)"]);
    assert_eq!(copied.stdout, "cons (suc (suc zero)) nil\n");
    let proof = lamgraph(&["conv", &file, "-e", "copy-same empty", "-e", "\\x. x"]);
    assert_eq!((proof.status, proof.stdout.as_str()), (0, "equal\n"));
}

#[cfg(unix)]
#[test]
fn an_interrupt_between_files_is_not_a_yes() {
    use std::os::unix::process::ExitStatusExt;
    use std::process::Command;
    let folder = tempfile::tempdir().unwrap();
    let [pipe, wrong] = ["pipe.ced", "wrong.ced"].map(|name| folder.path().join(name));
    assert!(
        Command::new("mkfifo")
            .arg(&pipe)
            .status()
            .unwrap()
            .success()
    );
    std::fs::write(&wrong, "T : ★ = ★.").unwrap();
    let mut command = run::command(&["check"]);
    let child = command.args([&pipe, &wrong]).spawn().unwrap();
    // This returns once the checker has opened the pipe, which it will read as an empty file.
    let writer = std::fs::File::create(&pipe).unwrap();
    run::interrupt(&child);
    std::thread::sleep(std::time::Duration::from_millis(100));
    drop(writer);
    // If the signal is slow, the second file is checked and refused.
    let status = child.wait_with_output().unwrap().status;
    assert!(
        status.signal() == Some(2) || status.code() == Some(1),
        "{status:?}"
    );
}
