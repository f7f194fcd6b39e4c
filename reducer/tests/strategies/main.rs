//! The strategies.

mod properties;
mod tree;

use lamgraph_reducer::lam::Program;
use lamgraph_reducer::numeral::Encoding;
use lamgraph_reducer::print::Printer;
use lamgraph_reducer::strategy::{
    Ending, Inliner, Stepper, Strategy, eta_normalize, join, unfold_definitions,
};
use lamgraph_reducer::{Budget, Graph, Limits, Stopped, Term};

const DEFINITIONS: &str = r"
    id = \x. x;  const = \x y. x;  omega = (\x. x x) (\x. x x);
    zero = \s z. z;  succ = \n s z. s n (n s z);
    true = \t f. t;  not = \b t f. b f t;
    itself = itself;  stream = cons stream;  again = \x. again x;";

fn parse<const N: usize>(texts: [&str; N]) -> (Graph, [Term; N]) {
    let (mut graph, mut program) = (Graph::new(), Program::new());
    program.parse(&mut graph, DEFINITIONS).unwrap();
    let terms = texts.map(|text| program.parse_term(&mut graph, text).unwrap());
    (graph, terms)
}

fn fuel(steps: u64) -> Budget {
    Budget::new(Limits::default().with_fuel(steps))
}

fn run(strategy: Strategy, text: &str) -> (Graph, Stepper, Result<Ending, Stopped>) {
    let (mut graph, [term]) = parse([text]);
    let mut stepper = Stepper::new(strategy, term);
    let ending = stepper.finish(&mut graph, &mut fuel(100_000));
    (graph, stepper, ending)
}

fn terms_of(strategy: Strategy, text: &str) -> Vec<String> {
    let (mut graph, [term]) = parse([text]);
    let (mut stepper, mut budget) = (Stepper::new(strategy, term), fuel(100));
    let mut terms = Vec::new();
    while stepper.step(&mut graph, &mut budget).unwrap().is_some() {
        let term = stepper.term(&mut graph);
        terms.push(Printer::new(&graph).text(term));
    }
    terms
}

#[test]
fn the_table_of_cases_holds() {
    let rows: Vec<_> = include_str!("cases.tsv").lines().skip(1).collect();
    assert!(rows.len() > 100);
    for row in rows {
        let [strategy, steps, term, result] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("not four columns: {row}");
        };
        let (mut graph, [term, result]) = parse([term, if result == "-" { "a" } else { result }]);
        let mut stepper = Stepper::new(strategy.parse().unwrap(), term);
        let ending = stepper.finish(&mut graph, &mut fuel(1000));
        if steps == "never" {
            assert_eq!(ending, Err(Stopped::Fuel(1000)), "{row}");
        } else {
            assert!(ending.is_ok(), "{row}");
            assert_eq!(stepper.counts().steps.to_string(), steps, "{row}");
            assert_eq!(stepper.term(&mut graph), result, "{row}");
        }
    }
}

#[test]
fn a_name_stays_until_a_step_needs_it() {
    assert_eq!(
        terms_of(Strategy::Cbv, "const (id zero) succ"),
        [
            r"const ((\x. x) zero) succ",
            "const zero succ",
            r"(\x y. x) zero succ",
            r"(\y. zero) succ",
            "zero"
        ]
    );
    for &strategy in Strategy::ALL
        .iter()
        .filter(|&&it| it != Strategy::Applicative)
    {
        let terms = terms_of(strategy, "const a succ");
        assert_eq!(terms, [r"(\x y. x) a succ", r"(\y. a) succ", "a"]);
    }
}

#[test]
fn unfolding_is_counted_apart_from_beta() {
    let counts = run(Strategy::Normal, "id id a").1.counts();
    assert_eq!((counts.steps, counts.beta, counts.unfoldings), (4, 2, 2));
}

#[test]
fn a_name_is_a_value_only_if_its_body_is() {
    let is_value = |name| {
        let (mut graph, [term]) = parse([name]);
        Stepper::new(Strategy::Cbv, term).ending(&mut graph) == Some(Ending::Value)
    };
    let values = ["id", "again", "omega", "itself", "stream"].map(is_value);
    assert_eq!(values, [true, true, false, false, false]);
}

#[test]
fn an_extract_holds_only_what_its_terms_reach() {
    let (graph, [_, term]) = parse(["1000", r"\y. const (again y) a a"]);
    let (mut copy, [term]) = graph.extract([term]);
    assert_eq!(copy.node_count(), 13);
    let inlined = unfold_definitions(&mut copy, term);
    let text = Printer::new(&copy).text(inlined);
    assert_eq!(text, r"\y. (\x y. x) (again y) a a");
}

#[test]
fn graph_reduction_contracts_a_shared_redex_everywhere() {
    let term = r"f ((\x. x) a) ((\x. x) a)";
    assert_eq!(terms_of(Strategy::Graph, term), ["f a a"]);
    assert_eq!(terms_of(Strategy::Normal, term).len(), 2);
}

#[test]
fn applicative_order_reduces_a_function_and_its_argument_before_the_call() {
    assert_eq!(
        terms_of(Strategy::Applicative, r"(\x. (\y. y) x) ((\y. y) a)"),
        [r"(\x. x) ((\y. y) a)", r"(\x. x) a", "a"]
    );
    assert_eq!(
        run(Strategy::Applicative, "const a omega").2,
        Err(Stopped::Fuel(100_000))
    );
}

#[test]
fn eta_takes_a_long_run_of_binders_in_linear_space() {
    let names: Vec<_> = (0..20_000).map(|number| format!("x{number}")).collect();
    let text = format!(r"\keep {0}. f keep keep {0}", names.join(" "));
    let (mut graph, [term, expected]) = parse([&text, r"\keep. f keep keep"]);
    let before = graph.node_count();
    assert_eq!(
        eta_normalize(&mut graph, term, &mut Budget::default()),
        Ok(expected)
    );
    assert!(graph.node_count() < before + 10);
}

#[test]
fn parallel_steps_starve_neither_unfolding_nor_beta() {
    for dropped in ["omega", r"((\x. x x) (\x. x x))", "(again b)", "(stream b)"] {
        let terms = terms_of(Strategy::Parallel, &format!("id id const a {dropped}"));
        assert_eq!(terms.last().unwrap(), "a");
    }
}

#[test]
fn each_ending_is_told_apart() {
    for (strategy, term, expected) in [
        (Strategy::Cbv, r"\x. id x", Ending::Value),
        (Strategy::Cbv, "id (f a)", Ending::Stuck),
        (Strategy::Cbn, "f omega", Ending::WeakHeadForm),
        (Strategy::ParallelCbv, "f (id a)", Ending::NormalForm),
        (Strategy::ParallelCbv, r"\x. id (x x)", Ending::Value),
        (Strategy::ParallelCbv, "id (f a)", Ending::Stuck),
    ] {
        assert_eq!(run(strategy, term).2, Ok(expected), "{strategy} {term}");
    }
}

#[test]
fn fuel_ends_endless_unfolding() {
    for &strategy in Strategy::ALL {
        let (mut graph, [term]) = parse(["itself"]);
        let ending = Stepper::new(strategy, term).finish(&mut graph, &mut fuel(5));
        assert_eq!(ending, Err(Stopped::Fuel(5)));
    }
}

#[test]
fn parigot_200_reduces_in_parallel_to_804_nodes() {
    let (mut graph, stepper, ending) = run(Strategy::Parallel, "200 succ zero");
    let result = stepper.term(&mut graph);
    assert_eq!(ending, Ok(Ending::NormalForm));
    assert_eq!(graph.size(result).nodes, 804);
    assert_eq!(Encoding::Parigot.recognise(&graph, result), Some(200));
}

#[test]
fn a_step_does_not_pay_for_its_depth() {
    for (strategy, term) in [
        (Strategy::Cbv, "30000 not true"),
        (Strategy::Normal, r"30000 (\x. f x) a"),
        (Strategy::Cbn, r"(\x. x x x) (\x. x x x)"),
    ] {
        let (graph, stepper, _) = run(strategy, term);
        let steps = stepper.counts().steps as usize;
        assert!(steps >= 30_000 && graph.node_count() < 10 * steps, "{term}");
    }
}

#[test]
fn join_needs_enough_steps_and_no_end() {
    let meets = |left, i, right, j| {
        let (mut graph, [left, right]) = parse([left, right]);
        let (inliner, budget) = (&mut Inliner::default(), &mut fuel(1000));
        let joined = join(&mut graph, inliner, (left, i), (right, j), budget);
        joined.unwrap().meet
    };
    assert!(meets("id (id a)", 2, "a", 0));
    assert!(!meets("id (id a)", 1, "a", 9));
    assert!(meets("id (id a)", 9, "id a", 0), "the meeting is midway");
    assert!(meets("id id omega", u64::MAX, "id omega", 0));
    assert!(!meets("const a omega", 100, "a", 100));
    assert!(!meets(r"\x. id x", 100, "id", 100));
}

#[test]
fn a_join_counts_its_steps_by_definition() {
    let (mut graph, [left, right]) = parse([r"(\y. y y) (const id a)", "not true"]);
    let mut inliner = Inliner::default();
    inliner.set_profiling(true);
    join(
        &mut graph,
        &mut inliner,
        (left, 9),
        (right, 9),
        &mut fuel(99),
    )
    .unwrap();
    let name = |owner: Option<_>| owner.map_or("", |it| graph.definition_name(it));
    let counts = inliner.take_beta_by_definition();
    let counts: Vec<_> = counts
        .iter()
        .map(|&(it, steps)| (name(it), steps))
        .collect();
    assert_eq!(counts, [("", 1), ("id", 1), ("const", 2), ("not", 1)]);
    assert_eq!(inliner.take_beta_by_definition(), []);
}
