//! Random programs. `LAMGRAPH_SEEDS` says how many.

use lamgraph_reducer::calls::account_by_value;
use lamgraph_reducer::numeral::Encoding;
use lamgraph_reducer::strategy::{
    Ending, Inliner, Stepper, Strategy, finish_by_value, join, unfold_definitions,
};
use lamgraph_reducer::{Budget, Graph, Stopped, Term};

use crate::generate::Generator;
use crate::{fuel, joined, sequence};

/// The stepper takes the first steps of a reduction. After this many the machine has taken over.
const TAKEOVER: u64 = 300;
/// The machine first comes to rest after this many.
const REST: u64 = 128 + 16 * 128;

fn programs() -> impl Iterator<Item = (u64, Graph, Term)> {
    let count = std::env::var("LAMGRAPH_SEEDS").map_or(300, |count| count.parse().unwrap());
    (0..count).map(|seed| {
        let mut graph = Graph::new();
        let term = Generator::new(&mut graph, seed).program();
        (seed, graph, term)
    })
}

/// A term that becomes `term` in `steps`.
fn delayed(graph: &mut Graph, term: Term, steps: u64) -> Term {
    let (hint, variable) = (graph.symbol("x"), graph.var(0));
    let (identity, waiting) = (graph.lam(hint, variable), graph.lam(hint, term));
    let count = Encoding::Church.build(graph, steps - 3);
    let delay = graph.apply(count, &[identity, identity]);
    graph.app(waiting, delay)
}

#[test]
fn it_ends_as_the_stepper_does() {
    let (mut endings, mut long_runs) = (Vec::new(), 0);
    for (seed, mut graph, program) in programs() {
        for delay in [TAKEOVER, REST - 1 - seed % 50] {
            let term = delayed(&mut graph, program, delay);
            let (mut stepper, mut budgets) = (
                Stepper::new(Strategy::Cbv, term),
                [fuel(20_000), fuel(20_000)],
            );
            let expected = stepper.finish(&mut graph, &mut budgets[0]);
            let expected =
                expected.map(|ending| (stepper.term(&mut graph), stepper.counts(), ending));
            let found = finish_by_value(&mut graph, term, &mut budgets[1]).map(Result::unwrap);
            assert_eq!(
                found.map(|it| (it.term, it.counts, it.ending)),
                expected,
                "seed {seed}"
            );
            assert_eq!(budgets[1].spent(), budgets[0].spent(), "seed {seed}");
            endings.extend(found.map(|it| it.ending));
            long_runs += usize::from(stepper.counts().steps > delay + 200);
        }
    }
    for ending in [Ending::Value, Ending::Stuck, Ending::Aborted] {
        assert!(endings.contains(&ending), "no program ends as {ending}");
    }
    assert!(
        long_runs * 20 > endings.len(),
        "only {long_runs} run for long"
    );
}

#[test]
fn it_needs_just_the_steppers_fuel() {
    for (seed, mut graph, program) in programs() {
        let (term, budget) = (delayed(&mut graph, program, TAKEOVER), &mut fuel(20_000));
        if finish_by_value(&mut graph, term, budget).is_ok() {
            let needed = budget.spent();
            assert!(
                finish_by_value(&mut graph, term, &mut fuel(needed)).is_ok(),
                "seed {seed}"
            );
            let short = finish_by_value(&mut graph, term, &mut fuel(needed - 1));
            assert_eq!(short, Err(Stopped::Fuel(needed - 1)), "seed {seed}");
        }
    }
}

#[test]
fn a_bound_stops_it_at_the_steppers_term() {
    for (seed, mut graph, program) in programs() {
        let program = unfold_definitions(&mut graph, program);
        let (terms, term) = (
            sequence(&mut graph, program, 400),
            delayed(&mut graph, program, TAKEOVER),
        );
        let other = graph.free("other");
        for (steps, &expected) in (TAKEOVER..).zip(&terms).step_by(1 + terms.len() / 12) {
            let found = joined(&mut graph, (term, steps), (other, 0));
            assert_eq!(
                (found.last[0], found.steps[0]),
                (expected, steps),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn a_join_finds_any_common_term() {
    let mut verdicts = [0, 0];
    for (seed, mut graph, program) in programs().step_by(3) {
        let program = unfold_definitions(&mut graph, program);
        let terms = sequence(&mut graph, program, 600);
        let spread = |factor: u64| (seed * factor % terms.len() as u64) as usize;
        // The right side joins the left's sequence at `entry`, and is stopped `later` after that.
        let (stop, entry, later) = (spread(7), spread(11), spread(13) as u64 * 2);
        let left = (
            delayed(&mut graph, program, 2 * TAKEOVER),
            2 * TAKEOVER + stop as u64,
        );
        let right = (
            delayed(&mut graph, terms[entry], TAKEOVER),
            TAKEOVER + later,
        );
        let [lefts, rights] = [left, right].map(|(term, steps)| sequence(&mut graph, term, steps));
        let meet = lefts.iter().any(|term| rights.contains(term));
        assert_eq!(joined(&mut graph, left, right).meet, meet, "seed {seed}");
        assert_eq!(joined(&mut graph, right, left).meet, meet, "seed {seed}");
        verdicts[usize::from(meet)] += 1;
    }
    assert!(verdicts[0] > 0 && verdicts[1] > 0, "{verdicts:?}");
}

#[test]
fn a_profile_counts_every_step_once() {
    for (seed, mut graph, program) in programs() {
        let (term, other) = (delayed(&mut graph, program, REST - 20), graph.free("other"));
        let (mut inliner, budget) = (Inliner::default(), &mut Budget::default());
        inliner.set_profiling(true);
        let found = join(&mut graph, &mut inliner, (term, 5_000), (other, 0), budget).unwrap();
        let counted: u64 = inliner
            .take_beta_by_definition()
            .iter()
            .map(|it| it.1)
            .sum();
        assert_eq!(counted, found.steps[0], "seed {seed}");
        assert_eq!(
            found,
            joined(&mut graph, (term, 5_000), (other, 0)),
            "seed {seed}"
        );
    }
}

#[test]
fn a_join_is_taken_again_step_for_step() {
    let (mut followed, mut lost) = (0, 0);
    for (seed, mut graph, program) in programs() {
        let found = joined(&mut graph, (program, 5_000), (program, seed));
        let (left, all) = (found.steps[0], found.steps[0] + found.steps[1]);
        let account = account_by_value(&mut graph, [program; 2], left, all, &mut Budget::default());
        let by_code: u64 = account.charges.iter().map(|it| it.steps).sum();
        let by_chain: u64 = account.frames.iter().map(|it| it.steps).sum();
        assert_eq!((by_code, by_chain), (all, all), "seed {seed}");
        // The machine leaves a few rules to the stepper, such as those of `abort`.
        match account.frames[1..].iter().all(|it| it.definition.is_some()) {
            true => followed += 1,
            false => lost += 1,
        }
    }
    assert!(followed > 4 * lost, "{followed} against {lost}");
}
