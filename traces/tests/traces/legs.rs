//! Traces in which a person chose redexes, or one strategy took over from another.

use lamgraph_reducer::strategy::{Ending, Strategy};
use lamgraph_reducer::{Budget, Eta};
use lamgraph_traces::{Leg, Mismatch, Source, Trace};

use super::{record, text_of};

const FROZEN: &str = include_str!("../frozen/trace-3-chosen.ron");

fn along(term: &str, legs: &[Leg], strategy: Strategy, eta: Eta) -> Trace {
    let start = record(term, strategy, 0);
    let (graph, budget) = (start.graph().clone(), &mut Budget::default());
    Trace::record_along(
        graph,
        start.start(),
        legs,
        (strategy, eta),
        Source::default(),
        200,
        budget,
    )
}

#[test]
fn any_strategy_takes_over_from_any_other_and_the_trace_verifies_when_loaded() {
    const TERM: &str = r"g (id (id a)) (not true) ((\x. x x) (id b))";
    for &first in Strategy::ALL {
        for &last in Strategy::ALL {
            let legs = [
                Leg::Chosen(vec![1]),
                Leg::Steps(first, 1),
                Leg::Chosen(vec![0, 1, 1]),
            ];
            let trace = along(TERM, &legs, last, Eta::Off);
            let mut loaded = Trace::from_ron(&trace.to_ron()).unwrap();
            assert_eq!(
                loaded.verify(&mut Budget::default()),
                Ok(None),
                "{first}, then {last}"
            );
            assert_eq!(
                (loaded.earlier_legs(), loaded.len()),
                (trace.earlier_legs(), trace.len())
            );
            assert!(loaded.step(1).unwrap().is_chosen() && loaded.ending().is_finished());
            for steps in 0..=loaded.len() {
                let excerpt = loaded.excerpts(10_000).term(steps);
                assert_eq!(excerpt.text(), text_of(&mut loaded, steps));
                assert_eq!(excerpt.redexes().next().is_some(), steps < loaded.len());
            }
        }
    }
}

#[test]
fn legs_are_followed_as_far_as_they_fit() {
    let legs = [
        Leg::Chosen(vec![0]),
        Leg::Chosen(vec![1, 1]),
        Leg::Chosen(vec![]),
    ];
    let mut trace = along("id a", &legs, Strategy::Cbv, Eta::Off);
    assert_eq!(
        (trace.earlier_legs(), text_of(&mut trace, 2)),
        (legs[..1].to_vec(), "a".into())
    );
    assert_eq!(
        trace.legs_up_to(2),
        [Leg::Chosen(vec![0]), Leg::Steps(Strategy::Cbv, 1)]
    );
}

#[test]
fn an_eta_redex_can_be_chosen_only_with_eta() {
    let chosen =
        |eta| along(r"\x. id f x", &[Leg::Chosen(vec![])], Strategy::Normal, eta).earlier_steps();
    assert_eq!([Eta::Off, Eta::On].map(chosen), [0, 1]);
}

#[test]
fn a_loop_is_noticed_after_a_choice() {
    for strategy in [Strategy::Normal, Strategy::Graph] {
        let trace = along(
            r"(\x. x x) (\x. x x) ((\y. y) a)",
            &[Leg::Chosen(vec![1])],
            strategy,
            Eta::Off,
        );
        assert_eq!((trace.ending(), trace.len()), (Ending::Loop, 2));
        let mut loaded = Trace::from_ron(&trace.to_ron()).unwrap();
        assert_eq!(loaded.verify(&mut Budget::default()), Ok(None));
    }
}

#[test]
fn the_frozen_trace_with_a_choice_opens_and_no_forgery_of_it_passes() {
    let fault = |old: &str, new: &str| {
        assert!(FROZEN.contains(old));
        let mut trace = Trace::from_ron(&FROZEN.replace(old, new)).map_err(|it| it.to_string())?;
        Ok::<_, String>(
            trace
                .verify(&mut Budget::default())
                .unwrap()
                .map(|it| (it.step, it.mismatch)),
        )
    };
    assert_eq!(fault("", ""), Ok(None));
    assert!(matches!(
        fault("\"chosen\"", "\"normal\""),
        Ok(Some((1, Mismatch::Term(_))))
    ));
    assert!(matches!(
        fault(
            "In(1, 7), redexes: [Beta(8, 7)]",
            "In(1, 1), redexes: [Beta(8, 1)]"
        ),
        Ok(Some((1, Mismatch::Term(_))))
    ));
    assert_eq!(
        fault("Argument(0, 5)", "Function(0, 8)"),
        Ok(Some((1, Mismatch::Redexes)))
    );
    for (old, new, cause) in [
        ("until: 1", "until: 3", "must end at a step"),
        ("until: 1", "until: 0", "must end at a step"),
        ("\"chosen\"", "\"whim\"", "no strategy"),
        ("NormalForm", "Loop(0)", "before its strategy took over"),
    ] {
        assert!(fault(old, new).unwrap_err().contains(cause), "{new}");
    }
}
