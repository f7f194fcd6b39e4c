//! Long sequences that meet, or go round.

use lamgraph_reducer::strategy::{Cycle, Ending, Inliner, finish_by_value, join};
use lamgraph_reducer::{Budget, Verdict, convert_by_value};

use crate::{finish, fuel, joined, parse};

#[test]
fn long_sequences_meet_before_either_ends() {
    let (mut graph, [left, right, common]) = parse([
        r"(\u. 5 10 not true) (4 10 id a)",
        r"(\u. 5 10 not true) (3 10 id b)",
        "5 10 not true",
    ]);
    let [to_left, to_right, to_end] =
        [left, right, common].map(|term| joined(&mut graph, (term, u64::MAX), (term, 0)).steps[0]);
    let (to_left, to_right) = (to_left - to_end, to_right - to_end);
    let mut meet = |i, j| joined(&mut graph, (left, i), (right, j)).meet;
    assert!(meet(to_left, to_right + 200_000));
    assert!(meet(to_left + 77_777, to_right));
    assert!(meet(to_left + 5, u64::MAX));
    assert!(!meet(to_left - 1, to_right + 200_000));
    assert!(!meet(u64::MAX, to_right - 1));
}

#[test]
fn a_late_cycle_needs_no_bound() {
    let late = r"(\u. omega) (4 10 id a)";
    let slow = r"(\u. (\x. (\u. x x) (700 id a)) (\x. (\u. x x) (700 id a))) (4 10 id a)";
    let (mut graph, [late, omega, slow]) = parse([late, "omega", slow]);
    let found = joined(&mut graph, (late, u64::MAX), (omega, 0));
    assert_eq!((found.meet, found.endings[0]), (true, Ending::StepLimit));
    assert!(!joined(&mut graph, (slow, u64::MAX), (late, u64::MAX)).meet);

    let (mut graph, [wait, slow]) = parse([
        r"4 10 (\x. x) b",
        r"(\u. (\x. (\u. x x) (700 (\x. x) a)) (\x. (\u. x x) (700 (\x. x) a))) (4 10 (\x. x) b)",
    ]);
    let start = finish(&mut graph, wait).counts.steps + 1;
    let cycle = finish_by_value(&mut graph, slow, &mut Budget::default());
    assert_eq!(
        cycle,
        Ok(Err(Cycle {
            start,
            end: start + 704
        }))
    );
}

#[test]
fn the_search_for_a_meeting_takes_no_fuel() {
    let (mut graph, [left, right]) = parse(["4 10 not true", "4 10 not false"]);
    let (inliner, budget) = (&mut Inliner::default(), &mut fuel(20_000));
    let found = join(&mut graph, inliner, (left, 10_000), (right, 10_000), budget);
    assert_eq!(
        (found.map(|it| it.meet), budget.remaining()),
        (Ok(false), 0)
    );
}

#[test]
fn the_machines_steps_count_for_their_definitions() {
    let (mut graph, [left, right]) = parse([r"100000 (\b. const (not b) a) true", "true"]);
    let (mut inliner, budget) = (Inliner::default(), &mut Budget::default());
    inliner.set_profiling(true);
    let found = join(
        &mut graph,
        &mut inliner,
        (left, u64::MAX),
        (right, 0),
        budget,
    );
    assert!(found.unwrap().meet);
    let counts = inliner.take_beta_by_definition();
    let steps_of = |name: &str| {
        let is_named = |owner: Option<_>| owner.map_or("", |it| graph.definition_name(it)) == name;
        counts.iter().find(|it| is_named(it.0)).map(|it| it.1)
    };
    // `true` is the code of `const`.
    assert_eq!(["", "not"].map(steps_of), [Some(100_002), Some(100_000)]);
    assert!(steps_of("const") >= Some(290_000) && steps_of("false") >= Some(50_000));
}

#[test]
fn long_reductions_convert() {
    let (mut graph, [even, odd, value]) = parse(["6 10 not true", "not (6 10 not true)", "true"]);
    let mut convert = |left| convert_by_value(&mut graph, left, value, &mut Budget::default());
    assert_eq!(
        [convert(even), convert(odd)],
        [Verdict::Equal, Verdict::Different]
    );
}
