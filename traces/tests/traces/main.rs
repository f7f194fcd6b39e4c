//! Recording, saving, loading, verifying and printing traces, and the crate's other tests.

mod bad_files;
mod forgery;
mod legs;
mod nets;
mod numerals;
mod profiles;
mod samples;
mod saving;

use lamgraph_reducer::lam::Program;
use lamgraph_reducer::print::Printer;
use lamgraph_reducer::strategy::{Ending, Stepper, Strategy};
use lamgraph_reducer::{Budget, Eta, Graph, Limits, Monitor};
use lamgraph_traces::{Cause, Document, Mismatch, Source, Trace};

const BOOLEANS: &str =
    r"id = \x. x; true = \t f. t; not = \b t f. b f t; succ = \n s z. s n (n s z);";

fn record_within(
    text: &str,
    term: &str,
    strategy: Strategy,
    max: usize,
    budget: &mut Budget,
) -> Trace {
    let (mut graph, mut program) = (Graph::new(), Program::new());
    program.parse(&mut graph, text).unwrap();
    let start = program.parse_term(&mut graph, term).unwrap();
    let source = Source::new("", text, term);
    Trace::record(graph, start, strategy, source, max, budget)
}

fn record(term: &str, strategy: Strategy, max_steps: usize) -> Trace {
    record_within(BOOLEANS, term, strategy, max_steps, &mut Budget::default())
}

fn text_of(trace: &mut Trace, steps: usize) -> String {
    let term = trace.term(steps);
    Printer::new(trace.graph()).text(term)
}

#[test]
fn every_strategy_survives_saving_and_verifies() {
    for &strategy in Strategy::ALL {
        let mut trace = record(r"(\y. 2 succ (id y)) (2 not true) g", strategy, 1000);
        let mut loaded = Trace::from_ron(&trace.to_ron()).unwrap();
        assert!(trace.ending().is_finished() && trace.len() > 5);
        assert_eq!(loaded.to_ron(), trace.to_ron());
        assert_eq!(loaded.counts(), trace.counts());
        assert_eq!(loaded.verify(&mut Budget::default()), Ok(None));
        for steps in 0..=trace.len() {
            let (term, loaded_term) = (trace.term(steps), loaded.term(steps));
            assert_eq!(trace.graph().size(term), loaded.graph().size(loaded_term));
            let excerpt = trace.excerpts(10_000).term(steps);
            assert_eq!(excerpt.text(), text_of(&mut trace, steps));
        }
    }
}

fn listing(trace: &Trace) -> Vec<String> {
    let mut excerpts = trace.excerpts(200).folded();
    let line = |steps| {
        let (term, action) = excerpts.term_and_action(steps);
        format!("{} | {}", action.unwrap_or_default(), term.marked("[", "]"))
    };
    (0..=trace.len()).map(line).collect()
}

const PAIRS: &str = r"K = \t f. t; true = \t f. t; false = \t f. f; not = \b t f. b f t;
    pair = \a b f. f a b; mul = \m n s. m (n s); unused = \q. q q q";

#[test]
fn a_listing_is_folded_but_for_the_next_step_and_says_what_that_does() {
    let term = r"(\x. x) (pair 2 (\y. y)) (\p q. not true)";
    let trace = record_within(PAIRS, term, Strategy::Normal, 99, &mut Budget::default());
    let lines = listing(&trace);
    assert_eq!(
        lines[0],
        r"β  x := pair 2 (\y. y) | [(\x. x) (pair 2 (\y. y))] (\p q. not true)"
    );
    assert_eq!(lines[1], r"unfold pair | [pair] 2 (\y. y) (\p q. not true)");
    assert_eq!(lines[trace.len()], " | false");
    assert!(!trace.to_ron().contains("\"unused\""));
}

#[test]
fn a_saved_trace_lists_as_it_did_when_it_was_recorded() {
    for &strategy in Strategy::ALL {
        for term in [
            "pair (mul 2 2) (not true)",
            r"(\g. g (pair K 1) true) (\a b c. c b a)",
        ] {
            let trace = record_within(PAIRS, term, strategy, 99, &mut Budget::default());
            let loaded = Trace::from_ron(&trace.to_ron()).unwrap();
            assert_eq!(listing(&loaded), listing(&trace), "{strategy}");
        }
    }
}

#[test]
fn version_3_opens_with_its_digits_and_origins() {
    let mut trace = Trace::from_ron(include_str!("../frozen/trace-3.ron")).unwrap();
    assert_eq!(trace.verify(&mut Budget::default()), Ok(None));
    assert_eq!(listing(&trace)[trace.len()], " | pair 2 false");
}

#[test]
fn a_step_names_the_occurrence_that_fired() {
    let term = r"f ((\x. x) a) ((\x. x) a)";
    let mut trace = record(term, Strategy::Normal, 10);
    let paths = [1, 2].map(|number| trace.step(number).unwrap().path());
    assert_eq!(paths, [Some(vec![0, 1]), Some(vec![1])]);
    let redex = trace.step(1).unwrap().redexes()[0];
    assert_eq!(Printer::new(trace.graph()).text(redex.result), "a");
    assert_eq!(text_of(&mut trace, 1), r"f a ((\x. x) a)");
    assert!(trace.step(0).is_none() && trace.step(3).is_none());

    let marked = |trace: &Trace| trace.excerpts(100).term(0).marked("[", "]");
    assert_eq!(marked(&trace), r"f [(\x. x) a] ((\x. x) a)");
    let shared = record(term, Strategy::Graph, 10);
    assert_eq!(shared.step(1).unwrap().path(), None);
    assert_eq!(marked(&shared), r"f [(\x. x) a] [(\x. x) a]");
    let nested = record(r"(\x. x) ((\x. x) a)", Strategy::Parallel, 10);
    assert_eq!(marked(&nested), r"[(\x. x) [(\x. x) a]]");
    assert_eq!(nested.step(1).unwrap().label(), "2 β");
}

#[test]
fn an_excerpt_keeps_the_redex_and_the_names_of_outer_binders() {
    let trace = record(r"\go stop. 500 (\x. go x) stop", Strategy::Normal, 300);
    let marked = trace.excerpts(12).term(299).marked("[", "]");
    assert_eq!(marked, r"… (go (go (go (go [(\x. …) …])))) …");
}

#[test]
fn a_loop_is_recorded_once_round_and_verifies() {
    for term in [
        r"(\x. x x) (\x. x x)",
        r"id (not true) a (\y. (\x. id x x) (\x. id x x))",
        r"again = again; f (id a) again",
        r"again x = again x; again id",
    ] {
        for &strategy in Strategy::ALL {
            let (mut graph, mut program) = (Graph::new(), Program::new());
            let start = program
                .parse_term(&mut graph, &format!("{BOOLEANS} {term}"))
                .unwrap();
            let (rules, budget) = ((strategy, Eta::Off), &mut Budget::default());
            let trace = Trace::record_until_loop(
                graph.clone(),
                start,
                rules,
                Source::default(),
                60,
                budget,
            );
            let mut loaded = Trace::from_ron(&trace.to_ron()).unwrap();
            assert_eq!(
                (loaded.cycle(), loaded.verify(budget)),
                (trace.cycle(), Ok(None))
            );
            let Some(cycle) = loaded.cycle() else {
                assert_ne!(strategy, Strategy::Normal, "{term}");
                continue;
            };
            assert_eq!(loaded.term(cycle.start as usize), loaded.term(loaded.len()));
            let found = Stepper::new(strategy, start).finish_or_loop(&mut graph, budget);
            assert_eq!(found, Ok(Err(cycle)), "{strategy} {term}");
        }
    }
}

#[test]
fn only_a_trace_that_needs_version_2_has_it() {
    assert!(
        record("id a", Strategy::Cbv, 9)
            .to_ron()
            .contains("version: 1,")
    );
    assert!(
        record("id a", Strategy::Applicative, 9)
            .to_ron()
            .contains("version: 2,")
    );
}

#[test]
fn limits_leave_a_valid_trace() {
    let omega = r"(\x. x x x) (\x. x x x)";
    let cancelled = Monitor::new();
    cancelled.cancel();
    let limits = Limits::default();
    for (mut budget, ending) in [
        (Budget::default(), Ending::StepLimit),
        (Budget::new(limits.with_fuel(7)), Ending::FuelLimit),
        (Budget::new(limits.with_memory(9000)), Ending::MemoryLimit),
        (
            Budget::default().watched_by(&cancelled),
            Ending::Interrupted,
        ),
    ] {
        let trace = record_within("", omega, Strategy::Cbv, 2000, &mut budget);
        let mut loaded = Trace::from_ron(&trace.to_ron()).unwrap();
        assert_eq!(loaded.ending(), ending);
        assert_eq!(loaded.verify(&mut Budget::default()), Ok(None));
    }
    assert_eq!(record("id a", Strategy::Cbv, 2).ending(), Ending::Value);
    assert_eq!(record("id a", Strategy::Cbv, 1).ending(), Ending::StepLimit);
}

#[test]
fn the_file_is_linear_in_the_steps_at_any_depth() {
    for term in ["5000 not true", "4 10 not true"] {
        let trace = record(term, Strategy::Cbv, 10_000);
        assert_eq!(trace.len(), 10_000);
        assert!(trace.to_ron().len() < 400 * trace.len(), "{term}");
    }
}

#[test]
fn a_deep_term_is_saved_and_loaded() {
    let trace = record("100000", Strategy::Normal, 1);
    let loaded = Trace::from_ron(&trace.to_ron()).unwrap();
    assert_eq!(loaded.graph().size(loaded.start()).nodes, 100_004);
}

#[test]
fn namesakes_stay_apart() {
    let mut graph = Graph::new();
    let name = graph.symbol("x");
    let variables = [graph.fresh(name), graph.free("x"), graph.fresh(name)];
    let definitions = variables.map(|body| graph.define("d", body));
    graph.set_opaque(definitions[2], true);
    let [first, second, third] = definitions.map(|it| graph.reference(it));
    let term = graph.apply(first, &[second, third, variables[2]]);
    let budget = &mut Budget::default();
    let trace = Trace::record(graph, term, Strategy::Normal, Source::default(), 9, budget);
    let mut loaded = Trace::from_ron(&trace.to_ron()).unwrap();
    assert_eq!((loaded.len(), loaded.verify(budget)), (2, Ok(None)));
    let last = loaded.term(2);
    assert_eq!(loaded.graph().free_variables(last).len(), 3);
}

#[test]
fn any_source_text_stays_text() {
    let text = "-- \"## \"# \\ ) } \r\n\u{1b} /* λ";
    let mut graph = Graph::new();
    let start = graph.free("a");
    let source = Source::new(text, text, text);
    let trace = Trace::record(
        graph,
        start,
        Strategy::Cbv,
        source.clone(),
        1,
        &mut Budget::default(),
    );
    assert_eq!(Trace::from_ron(&trace.to_ron()).unwrap().source(), &source);
}

#[test]
fn verifying_names_the_first_wrong_step() {
    let verify = |edits: &[(&str, &str)]| {
        let mut trace = Trace::from_ron(&forgery::edited(bad_files::FROZEN, edits)).unwrap();
        let wrong = trace.verify(&mut Budget::default()).unwrap()?;
        Some((wrong.step, wrong.mismatch))
    };
    assert_eq!(verify(&[]), None);
    let wrong_root = ("3: (root: Node(4)", "3: (root: Node(2)");
    assert!(matches!(
        verify(&[wrong_root]),
        Some((3, Mismatch::Term(_)))
    ));
    assert_eq!(
        verify(&[wrong_root, ("Beta(7, 4)]),\n    3", "Case(7, 4)]),\n    3")]),
        Some((2, Mismatch::Rules("β".into())))
    );
    assert_eq!(
        verify(&[("Unfold(3, 2)", "Unfold(3, 4)")]),
        Some((1, Mismatch::Redexes))
    );
    assert_eq!(
        verify(&[("ending: Value", "ending: StepLimit")]),
        Some((3, Mismatch::Ending(Some(Ending::Value))))
    );
    let last = "    3: (root: Node(4), redexes: [Beta(7, 4)]),\n";
    assert_eq!(verify(&[(last, "")]), Some((2, Mismatch::Ending(None))));
    let one_more = format!("{last}{}", last.replace("3:", "4:"));
    assert_eq!(
        verify(&[(last, &one_more)]),
        Some((4, Mismatch::NoStep(Ending::Value)))
    );
}

#[test]
fn loading_can_be_cancelled() {
    let folder = tempfile::tempdir().unwrap();
    let (path, monitor) = (folder.path().join("long.ron"), Monitor::new());
    record("10000", Strategy::Cbv, 1).save(&path).unwrap();
    assert!(Document::load_watched(&path, &monitor).is_ok() && monitor.steps() > 0);
    monitor.cancel();
    let error = Document::load_watched(&path, &monitor).unwrap_err();
    assert!(matches!(error.cause(), Cause::Cancelled));
    assert!(Document::load(&path).is_ok());
}
