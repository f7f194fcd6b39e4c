//! Checking again after an edit: the same answers as a fresh check, for less work.

use lamgraph_checker::editor::Analysis;
use lamgraph_reducer::Monitor;
use proptest::prelude::*;
use proptest::sample::Index;

use crate::{Buffer, in_tests, messages};

const PATH: &str = "cdle/marked/test.ced";

/// Its last proof needs more fuel than the first pass has.
const HEAVY: &str = "import lib/prelude.
even : N ➔ Choice = λ n. μ r. n {z ➔ yes | s k ➔ flip (r k)}.
power : N ➔ N = λ n. μ r. n {z ➔ s z | s k ➔ [p = r k] - plus p p}.
three = s (s (s z)). six = plus three three.
heavy : {even (power (plus six (plus six six))) ≃ yes} = β.\n";

#[test]
fn an_edit_checks_nothing_heavy_above_it_again() {
    let mut buffer = Buffer::at(PATH);
    assert_eq!(buffer.check(HEAVY).items_checked, 5);
    // With this little fuel, the heavy proof could only be taken from the last check.
    buffer.options.limits.fuel = 1_000;
    assert_eq!(
        buffer.check(&format!("{HEAVY}a = z. b = z.")).items_checked,
        2
    );
    for last in ["s z", "yes", "s yes"] {
        let analysis = buffer.check(&format!("{HEAVY}a = z. b = {last}."));
        assert_eq!(
            (analysis.problems.len(), analysis.costs.len()),
            (usize::from(last == "s yes"), 1)
        );
        assert!(analysis.items_checked <= 2);
    }
    assert_eq!(
        buffer.check(&format!("{HEAVY}a = z. b = z.")).items_checked,
        1
    );
}

#[test]
fn an_unchanged_import_is_not_checked_again_when_another_changes() {
    let mut buffer = Buffer::at(PATH);
    let [slow, middle] = ["slow", "middle"].map(|it| in_tests(&format!("cdle/marked/{it}.ced")));
    buffer.unsaved.insert(&slow, HEAVY.into());
    let mut check = |imported: &str, own: &str, fuel| {
        buffer.unsaved.insert(
            &middle,
            format!("import slow. import lib/prelude. m = {imported}.").into(),
        );
        buffer.options.limits.fuel = fuel;
        messages(&buffer.check(own)).join("; ")
    };
    let own = "import middle. import lib/prelude. _ : N = m.";
    assert_eq!(check("z", own, 100_000_000), "");
    assert_eq!(
        check("yes", own, 1_000),
        "this does not have the expected type"
    );
    assert_eq!(
        check("s yes", own, 1_000),
        "importing `middle` meets an error"
    );
    assert_eq!(
        check("s z", &format!("-- A new first line.\n{own}"), 1_000),
        ""
    );
}

#[test]
fn a_missing_import_is_found_when_it_appears() {
    let mut buffer = Buffer::at(PATH);
    let text = "import lib/prelude. import later. _ : N = one.";
    assert_eq!(messages(&buffer.check(text)), ["cannot find later.ced"]);
    let later = "import lib/prelude. one = s z.";
    buffer
        .unsaved
        .insert(&in_tests("cdle/marked/later.ced"), later.into());
    assert!(buffer.check(text).problems.is_empty());
}

#[test]
fn an_early_result_passes_over_a_heavy_proof_and_a_cancelled_check_gives_none() {
    let (mut buffer, monitor) = (Buffer::at(PATH), Monitor::new());
    buffer.options.monitor = Some(monitor.clone());
    let (text, mut early) = (format!("{HEAVY}wrong : N = yes."), None);
    let keep = |analysis| {
        monitor.cancel();
        early = Some(analysis);
    };
    let (options, unsaved) = (&buffer.options, &buffer.unsaved);
    assert!(
        buffer
            .document
            .check(text.as_str().into(), options, unsaved, keep)
            .is_none()
    );
    assert_eq!(
        messages(&early.unwrap()),
        ["this does not have the expected type"]
    );
    monitor.reset();
    let analysis = buffer.check(&text.replace("≃ yes", "≃ no"));
    assert_eq!(analysis.problems.len(), 2);
}

/// What a check says, apart from the names of bound variables in its notes.
fn findings(analysis: &Analysis) -> String {
    let places: Vec<_> = analysis.problems.iter().map(|it| &it.range).collect();
    let names: Vec<_> = analysis
        .names
        .iter()
        .map(|it| (&it.range, &it.target.range, it.role))
        .collect();
    format!(
        "{:?} {places:?} {names:?} {:?}",
        messages(analysis),
        analysis.symbols
    )
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 12,
        rng_seed: proptest::test_runner::RngSeed::Fixed(21),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    /// Every query is also made somewhere, to see that none panics on a damaged text.
    #[test]
    fn a_resumed_check_finds_what_a_fresh_one_does(edits in prop::collection::vec(any::<[Index; 4]>(), 12)) {
        let path = "../../examples/cdle/datatypes.ced";
        let original: Vec<_> = std::fs::read_to_string(in_tests(path)).unwrap().chars().collect();
        let (mut buffer, mut letters) = (Buffer::at(path), original.clone());
        for [place, removed, source, length] in edits {
            let (at, from) = (place.index(letters.len() - 3), source.index(original.len() - 6));
            letters.splice(at..at + removed.index(3), original[from..from + length.index(6)].to_vec());
            let text = String::from_iter(&letters);
            let resumed = buffer.check(&text);
            prop_assert_eq!(findings(&resumed), findings(&Buffer::at(path).check(&text)));
            for at in (0..text.len()).step_by(97).map(|at| text.floor_char_boundary(at)) {
                prop_assert!(resumed.hover(at).is_none_or(|it| it.range.contains(&at)));
                drop((resumed.actions(at..at), resumed.completions(at, "a")));
            }
        }
    }
}
