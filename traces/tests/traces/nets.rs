//! Recording, saving, loading and verifying net traces.

use lamgraph_reducer::lam::Program;
use lamgraph_reducer::optimal::{Failure, Interaction, Rule};
use lamgraph_reducer::print::Printer;
use lamgraph_reducer::strategy::Ending;
use lamgraph_reducer::{Budget, Graph, Limits, Monitor, Notation, Operator};
use lamgraph_traces::Source;
use lamgraph_traces::net::Schedule::{self, Rounds, Single};
use lamgraph_traces::net::{NetMismatch, NetTrace};

use crate::forgery::{assert_edits_refused, edited};

pub const LAMPING: &str = r"(\g. g (g (\x. x))) (\h. (\f. f (f (\z. z))) (\w. h (w (\y. y))))";
const DEFINITIONS: &str = r"id = \x. x; four = 2 2; succ = \n s z. s n (n s z);
    count = \n. n (\p. f (count p)) a;";
const FROZEN: &str = include_str!("../frozen/net-trace-1.ron");

fn record_within(term: &str, schedule: Schedule, max: usize, budget: &mut Budget) -> NetTrace {
    let (mut graph, mut program) = (Graph::new(), Program::new());
    program.parse(&mut graph, DEFINITIONS).unwrap();
    let start = program.parse_term(&mut graph, term).unwrap();
    let source = Source::new("", "", term);
    NetTrace::record(graph, start, schedule, source, max, budget).unwrap()
}

pub fn record(term: &str, schedule: Schedule) -> NetTrace {
    record_within(term, schedule, 10_000, &mut Budget::default())
}

/// The first fault in the frozen trace, once `old` is replaced by `new`.
fn fault(old: &str, new: &str) -> Option<(usize, NetMismatch)> {
    let mut trace = NetTrace::from_ron(&edited(FROZEN, &[(old, new)])).unwrap();
    let wrong = trace.verify(&mut Budget::default()).unwrap()?;
    Some((wrong.step, wrong.mismatch))
}

#[test]
fn both_schedules_survive_saving_and_verify() {
    let terms = [
        LAMPING,
        "four four id a",
        "5 succ 0",
        r"count (\s z. s (\s z. s (\s z. z)))",
        r"(\x y. y) ((\x. x x) (\x. x x))",
        "a",
    ];
    for term in terms {
        let traces = [Single, Rounds].map(|schedule| record(term, schedule));
        assert_eq!(traces[0].counts().beta, traces[1].counts().beta, "{term}");
        for trace in traces {
            assert_eq!(trace.ending(), Ending::NormalForm);
            let mut loaded = NetTrace::from_ron(&trace.to_ron()).unwrap();
            assert_eq!(loaded.to_ron(), trace.to_ron());
            assert_eq!(loaded.verify(&mut Budget::default()), Ok(None), "{term}");
        }
    }
}

#[test]
fn rounds_fire_several_pairs_at_once() {
    let trace = record(r"f ((\x. x) a) ((\x. x) b) ((\x. x) c)", Rounds);
    assert_eq!(trace.step(1).unwrap().label(), "3 β");
    assert!(record(LAMPING, Rounds).len() * 2 < record(LAMPING, Single).len());
}

#[test]
fn any_net_is_the_sum_of_the_changes_before_it() {
    let trace = record("6 2 2 id id", Single);
    assert!(trace.len() > 500, "long enough for several checkpoints");
    let mut net = trace.net(0);
    for number in 1..=trace.len() {
        let step = trace.step(number).unwrap();
        assert!(step.fired()[0].nodes().all(|id| net.contains_key(&id)));
        net.retain(|id, _| !step.change().removed.contains(id));
        net.extend(step.change().written.iter().copied());
        assert_eq!(net, trace.net(number));
    }
}

#[test]
fn a_net_reads_as_the_term_it_stands_for() {
    let mut trace = record(r"(\x. x x) ((\y. y) a)", Single);
    let steps: Vec<_> = (0..=trace.len()).collect();
    let terms = trace.terms(&steps, 1000).into_iter();
    let mut texts: Vec<_> = terms
        .map(|term| Printer::new(trace.graph()).text(term.unwrap()))
        .collect();
    texts.dedup();
    let expected = [r"(\x. x x) ((\y. y) a)", r"(\y. y) a ((\y. y) a)", "a a"];
    assert_eq!(texts, expected);
    assert_eq!(trace.terms(&[0], 3), [None]);
}

#[test]
fn limits_leave_a_valid_trace() {
    let cancelled = Monitor::new();
    cancelled.cancel();
    let limits = Limits::default();
    for schedule in [Single, Rounds] {
        for (mut budget, ending) in [
            (Budget::default(), Ending::StepLimit),
            (Budget::new(limits.with_fuel(7)), Ending::FuelLimit),
            (Budget::new(limits.with_memory(30_000)), Ending::MemoryLimit),
            (
                Budget::default().watched_by(&cancelled),
                Ending::Interrupted,
            ),
        ] {
            let trace = record_within(r"(\x. x x x) (\x. x x x)", schedule, 200, &mut budget);
            let mut loaded = NetTrace::from_ron(&trace.to_ron()).unwrap();
            assert_eq!((loaded.ending(), loaded.normal_form()), (ending, None));
            assert_eq!(loaded.verify(&mut Budget::default()), Ok(None));
        }
        let steps = record(LAMPING, schedule).len();
        let ending = |max| record_within(LAMPING, schedule, max, &mut Budget::default()).ending();
        assert_eq!(ending(steps), Ending::NormalForm);
        assert_eq!(ending(steps - 1), Ending::StepLimit);
    }
}

#[test]
fn a_type_is_refused() {
    let mut graph = Graph::new();
    let (name, notation) = ("★".to_owned(), Notation::Prefix);
    let star = graph.intern_operator(Operator::Former {
        name,
        arity: 0,
        notation,
    });
    let (term, budget) = (graph.form(star, &[]), &mut Budget::default());
    let recorded = NetTrace::record(graph, term, Single, Source::default(), 9, budget);
    assert_eq!(recorded.unwrap_err(), Failure::NotPure);
}

#[test]
fn version_1_still_opens_and_verifies() {
    let mut trace = NetTrace::from_ron(FROZEN).unwrap();
    assert_eq!((trace.len(), trace.counts().beta), (25, 6));
    assert_eq!(trace.verify(&mut Budget::default()), Ok(None));
    let normal = Printer::new(trace.graph()).text(trace.normal_form().unwrap());
    assert_eq!(normal, "g (g (g (g a)))");
}

#[test]
fn verifying_names_the_first_wrong_step() {
    assert_eq!(fault("start: 6", "start: 4"), Some((0, NetMismatch::Start)));
    for (new, rule, upper, lower) in [
        ("Cancel(5, 14)", Rule::Cancel, 5, Some(14)),
        ("Beta(14, 5)", Rule::Beta, 14, Some(5)),
        ("Beta(4, 14)", Rule::Beta, 4, Some(14)),
        ("Beta(4294967295, 0)", Rule::Beta, u32::MAX, Some(0)),
        ("Vanish(18)", Rule::Vanish, 18, None),
        ("Unfold(10)", Rule::Unfold, 10, None),
    ] {
        let refused = NetMismatch::NotEnabled(Interaction::new(rule, upper, lower));
        assert_eq!(fault("Beta(5, 14)", new), Some((5, refused)));
    }
    let offset = fault("SafeFanIn(-2, -1)", "SafeFanIn(-3, -1)");
    assert_eq!(offset, Some((3, NetMismatch::Change)));
    let result = fault("NormalForm(18)", "NormalForm(17)");
    assert!(matches!(result, Some((25, NetMismatch::NormalForm(_)))));
    let tail = &FROZEN[FROZEN.find("    22: (fired").unwrap()..];
    assert_eq!(fault(tail, "})"), Some((21, NetMismatch::NotNormal)));
}

#[test]
fn a_round_may_not_use_what_it_makes() {
    let rounds = FROZEN.replace("schedule: Single", "schedule: Rounds");
    let early = rounds.replace("[Copy(18, 14)]", "[Copy(18, 14), Beta(5, 14)]");
    let wrong = NetTrace::from_ron(&early)
        .unwrap()
        .verify(&mut Budget::default());
    let refused = NetMismatch::NotEnabled(Interaction::new(Rule::Beta, 5, Some(14)));
    assert_eq!(wrong.unwrap().unwrap().mismatch, refused);
}

#[test]
fn a_malformed_net_is_refused_with_its_place() {
    let rows = [
        (
            "(Root, 0, ((4, 1)",
            "(Root, 0, ((4, 9)",
            "the first net: port 0 of agent 2",
        ),
        (
            "6: (Folded(1)",
            "6: (Folded(99)",
            "the first net: agent 6: ",
        ),
        ("6: (Folded(1)", "6: (Folded(7)", "the first net: agent 6: "),
        (
            "removed: [12, 13]",
            "removed: [12, 13, 9]",
            "step 2: port 2 of agent 7",
        ),
        (
            "removed: [12, 13]",
            "removed: [12]",
            "step 2: port 0 of agent 13",
        ),
        ("[Beta(12, 13)]", "[]", "step 2: it fires nothing"),
        (
            "[Beta(12, 13)]",
            "[Beta(12, 13), Unfold(8)]",
            "is not a round",
        ),
        ("    3: (fired", "    4: (fired", "step 3 is missing"),
        ("NormalForm(18)", "NormalForm(7)", "the normal form: "),
        ("version: 1", "version: 2", "version 2"),
    ];
    assert_edits_refused(FROZEN, &rows);
}
