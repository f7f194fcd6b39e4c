//! `.lam` text: the engines and the strategies agree, and what is printed reads back.

use lamgraph_reducer::lam::Program;
use lamgraph_reducer::optimal::OptimalEngine;
use lamgraph_reducer::print::{self, Lambdas, Printer};
use lamgraph_reducer::strategy::{Ending, Strategy};
use lamgraph_reducer::{Engine, Eta, Graph, Term, Verdict};
use lamgraph_traces::net::{NetTrace, Schedule};
use lamgraph_traces::{Source, Trace};

use crate::{small_budget, source_text};

/// Parses `bytes`, and reduces the last term in every way.
pub fn evaluate(bytes: &[u8]) {
    let Some(text) = source_text(bytes) else {
        return;
    };
    let mut graph = Graph::new();
    let mut program = Program::new().with_letters(bytes.len().is_multiple_of(8));
    let parsed = match program.parse(&mut graph, &text) {
        Ok(parsed) => parsed,
        Err(error) => return assert!(text.get(error.span.range()).is_some(), "{error:?}"),
    };
    for warning in &parsed.warnings {
        assert!(text.get(warning.span.range()).is_some(), "{warning:?}");
    }
    let Some(statement) = parsed.terms.last() else {
        return;
    };
    let term = statement.term;
    print::dot(&graph, term, &mut std::io::sink()).unwrap();
    let de_bruijn = Printer::new(&graph).lambdas(Lambdas::DeBruijn);
    de_bruijn.limit(200).text(term);

    let shared = Engine::new().normalize(&mut graph, term, &mut small_budget());
    let optimal = OptimalEngine::new().normalize(&mut graph, term, &mut small_budget());
    if let (Ok(shared), Ok(optimal)) = (shared, optimal) {
        assert_eq!(shared, optimal, "the engines disagree");
    }
    let normal = shared.ok().or(optimal.ok());
    if let Some(normal) = normal {
        let verdict =
            Engine::new().convert(&mut graph, term, normal, Eta::Off, &mut small_budget());
        assert_ne!(verdict, Verdict::Different);
        reads_back(&mut graph, normal);
    }
    let (graph, [term, result]) = graph.extract([term, normal.unwrap_or(term)]);
    let normal = normal.and(Some(result));
    match Strategy::ALL.get(bytes.len() % (Strategy::ALL.len() + 1)) {
        Some(&strategy) => record(graph, term, strategy, normal),
        None if bytes.len().is_multiple_of(2) => record_net(graph, term, Schedule::Single, normal),
        None => record_net(graph, term, Schedule::Rounds, normal),
    }
}

fn reads_back(graph: &mut Graph, normal: Term) {
    let read = |graph: &mut Graph, text: &str| {
        let term = Program::new().parse_term(graph, text);
        term.unwrap_or_else(|error| panic!("{error} in {text}"))
    };
    let tree = Printer::new(graph).limit(5_000).text(normal);
    if !tree.ends_with('…') {
        assert_eq!(read(graph, &tree), normal, "{tree}");
    }
    let text = Printer::new(graph).shared().text(normal);
    let term = read(graph, &text);
    if let Ok(again) = Engine::new().normalize(graph, term, &mut small_budget()) {
        assert_eq!(again, normal, "{text}");
    }
}

fn record(graph: Graph, term: Term, strategy: Strategy, normal: Option<Term>) {
    let source = Source::new("", "", "");
    let mut trace = Trace::record(graph, term, strategy, source, 12, &mut small_budget());
    if let (Some(normal), Ending::NormalForm) = (normal, trace.ending()) {
        assert_eq!(trace.term(trace.len()), normal, "{}", strategy.name());
    }
    let mut loaded = Trace::from_ron(&trace.to_ron()).expect("a trace that we wrote loads");
    assert!(!matches!(loaded.verify(&mut small_budget()), Ok(Some(_))));
}

fn record_net(graph: Graph, term: Term, schedule: Schedule, normal: Option<Term>) {
    let (source, budget) = (Source::default(), &mut small_budget());
    let Ok(trace) = NetTrace::record(graph, term, schedule, source, 200, budget) else {
        return;
    };
    if let (Some(normal), Some(recorded)) = (normal, trace.normal_form()) {
        assert_eq!(recorded, normal, "{schedule:?}");
    }
    let mut loaded = NetTrace::from_ron(&trace.to_ron()).expect("a trace that we wrote loads");
    assert!(!matches!(loaded.verify(&mut small_budget()), Ok(Some(_))));
}
