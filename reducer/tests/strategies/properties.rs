//! Seeded random terms, against the tree reducer and the shared engine.

use lamgraph_reducer::strategy::{
    self, Contexts, Cycle, Ending, Reducts, Stepper, eta_normalize, unfold_definitions,
};
use lamgraph_reducer::{Budget, Engine, Eta, Graph, Limits, Term, Verdict};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::tree::Head::{self, *};
use crate::tree::{Tree, app};

const MAX_STEPS: usize = 25;
const MAX_SIZE: usize = 600;

fn closed(tree: impl Strategy<Value = Tree>) -> impl Strategy<Value = Tree> {
    tree.prop_map(|tree| {
        tree.map_variables(0, &|index, depth| match depth {
            0 => Tree(Free, vec![]),
            _ => Tree(Var(index % depth), vec![]),
        })
    })
}

fn node(head: Head, arity: usize, part: &BoxedStrategy<Tree>) -> BoxedStrategy<Tree> {
    let parts = prop::collection::vec(part.clone(), arity);
    parts.prop_map(move |parts| Tree(head, parts)).boxed()
}

fn pure_node(part: BoxedStrategy<Tree>) -> impl Strategy<Value = Tree> {
    let redex = (node(Lam, 1, &part), part.clone()).prop_map(|(lam, argument)| app(lam, argument));
    prop_oneof![node(Lam, 1, &part), node(App, 2, &part), redex]
}

fn pure_terms() -> impl Strategy<Value = Tree> {
    let leaf = (0..4_u32).prop_map(|index| Tree(Var(index), vec![]));
    closed(leaf.prop_recursive(7, 60, 2, pure_node))
}

/// With many a `λx. m x` and `λx y. m x y`, of which some are η-redexes.
fn padded_terms() -> impl Strategy<Value = Tree> {
    let leaf = (0..5_u32).prop_map(|index| Tree(Var(index), vec![]));
    closed(leaf.prop_recursive(6, 60, 2, |part| {
        let padded = (part.clone(), 1..4_u32).prop_map(|(head, count)| {
            let body = (0..count)
                .rev()
                .fold(head, |it, index| app(it, Tree(Var(index), vec![])));
            (0..count).fold(body, |it, _| Tree(Lam, vec![it]))
        });
        prop_oneof![pure_node(part), padded]
    }))
}

/// With many a `(λx. m (x x)) (λx. m (x x))`.
fn looping_terms() -> impl Strategy<Value = Tree> {
    let variable = |index| Tree(Var(index), vec![]);
    let knot = |body: Tree| app(Tree(Lam, vec![body.clone()]), Tree(Lam, vec![body]));
    let again = || app(variable(0), variable(0));
    let leaf = prop_oneof![
        4 => (0..3_u32).prop_map(variable),
        1 => Just(knot(again())),
        1 => Just(knot(app(Tree(Lam, vec![variable(0)]), again()))),
    ];
    closed(leaf.prop_recursive(4, 20, 2, pure_node))
}

fn terms_with_forms() -> impl Strategy<Value = Tree> {
    let head = prop_oneof![
        12 => (0..4_u32).prop_map(Var),
        6 => Just(Zero),
        2 => Just(Succ),
        1 => Just(Abort),
    ];
    let leaf = head.prop_map(|head| Tree(head, vec![]));
    closed(leaf.prop_recursive(5, 80, 2, |part| {
        let succ = |it| app(Tree(Succ, vec![]), it);
        let number = prop_oneof![part.clone().prop_map(succ), part.clone()].boxed();
        let unary = prop_oneof![node(Rec, 1, &part), node(ErasedLam, 1, &part)].boxed();
        prop_oneof![
            5 => pure_node(part.clone()),
            1 => part.clone().prop_map(succ),
            1 => node(Case, 3, &number),
            1 => node(Mu, 3, &number),
            1 => node(Recursor, 3, &number),
            1 => node(ErasedApp, 1, &prop_oneof![unary.clone(), part.clone()].boxed()),
            1 => (unary, part.clone()).prop_map(|(function, argument)| app(function, argument)),
            1 => node(Pi, 2, &part),
        ]
    }))
}

fn fuel(steps: u64) -> Budget {
    Budget::new(Limits::default().with_fuel(steps))
}

/// The last term of the reference reduction, if it ends soon.
fn reference_result(tree: &Tree, strategy: strategy::Strategy) -> Option<Tree> {
    let next = |it: &Tree| it.step(strategy).filter(|next| next.size() < MAX_SIZE);
    let last = std::iter::successors(Some(tree.clone()), next)
        .take(MAX_STEPS)
        .last();
    last.filter(|it| it.step(strategy).is_none())
}

fn uses(tree: &Tree, index: u32) -> bool {
    let mut parts = tree.1.iter().enumerate();
    tree.0 == Var(index) || parts.any(|(at, part)| uses(part, index + tree.0.binders(at)))
}

/// With every η-redex contracted, from the inside out.
fn eta_normal(tree: &Tree) -> Tree {
    let inner = Tree(tree.0, tree.1.iter().map(eta_normal).collect());
    match (inner.0, inner.1.first()) {
        (Lam, Some(Tree(App, parts))) if parts[1].0 == Var(0) && !uses(&parts[0], 0) => {
            parts[0].map_variables(0, &|index, _| Tree(Var(index - 1), vec![]))
        }
        _ => inner,
    }
}

fn unnamed(tree: &Tree, graph: &mut Graph) -> Term {
    tree.build(graph, &mut || false)
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 600,
        rng_seed: RngSeed::Fixed(3),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn every_step_is_that_of_the_tree_reducer(start in prop_oneof![pure_terms(), terms_with_forms()]) {
        for &strategy in strategy::Strategy::ALL {
            let (mut graph, mut contexts) = (Graph::new(), Contexts::default());
            let mut stepper = Stepper::new(strategy, unnamed(&start, &mut graph));
            let mut tree = start.clone();
            for count in 0..MAX_STEPS {
                let (before, expected) = (unnamed(&tree, &mut graph), tree.step(strategy));
                if count % 2 == 0 {
                    prop_assert_eq!(stepper.ending(&mut graph).is_none(), expected.is_some());
                }
                let step = stepper.step(&mut graph, &mut Budget::default()).unwrap();
                prop_assert_eq!(step.is_some(), expected.is_some(), "{}", strategy);
                let (Some(mut step), Some(next)) = (step, expected) else {
                    if strategy == strategy::Strategy::Cbv {
                        let is_value = stepper.ending(&mut graph) == Some(Ending::Value);
                        prop_assert_eq!(is_value, tree.is_value());
                    }
                    break;
                };
                let (context, filling) = step.split(&mut contexts);
                let after = unnamed(&next, &mut graph);
                prop_assert_eq!(contexts.fill(&mut graph, context, filling), after, "{}", strategy);
                for redex in step.redexes() {
                    prop_assert!(graph.nodes(before).contains(&redex.redex));
                    if strategy.is_sequential() {
                        prop_assert_eq!(contexts.fill(&mut graph, context, redex.redex), before);
                    }
                }
                prop_assert_eq!(stepper.term(&mut graph), after);
                tree = next;
                if tree.size() > MAX_SIZE {
                    break;
                }
            }
        }
    }

    #[test]
    fn the_reduction_graph_holds_each_sequential_step_and_a_way_to_each_term(start in prop_oneof![pure_terms(), terms_with_forms()], mut names: u64) {
        let mut graph = Graph::new();
        let named = start.build(&mut graph, &mut || { names = names.rotate_left(1); names % 2 == 0 });
        let mut reducts = Reducts::explore(&mut graph, named, Eta::Off, 8);
        for strategy in [strategy::Strategy::Normal, strategy::Strategy::Applicative] {
            if let Some((next, successors)) = start.step(strategy).zip(reducts.successors(0)) {
                let next = unnamed(&next, &mut graph);
                prop_assert!(successors.iter().any(|&it| reducts.terms()[it] == next));
            }
        }
        let last = reducts.terms().len() - 1;
        let mut stepper = Stepper::new(strategy::Strategy::Normal, named);
        for path in reducts.way_to(&mut graph, last).unwrap() {
            prop_assert!(stepper.step_at(&mut graph, &path, &mut Budget::default()).unwrap().is_some());
        }
        let reached = stepper.term(&mut graph);
        prop_assert_eq!(reducts.find(&mut graph, reached), Some(last));
    }

    #[test]
    fn every_result_converts_to_its_start(tree in pure_terms(), mut names: u64) {
        let mut graph = Graph::new();
        let start = tree.build(&mut graph, &mut || { names = names.rotate_left(1); names % 2 == 0 });
        let Some(normal) = reference_result(&tree, strategy::Strategy::Normal) else { return Ok(()) };
        let normal = unnamed(&normal, &mut graph);
        for &strategy in strategy::Strategy::ALL {
            let mut stepper = Stepper::new(strategy, start);
            let ending = stepper.finish(&mut graph, &mut fuel(200));
            let result = stepper.term(&mut graph);
            let verdict = Engine::new().convert(&mut graph, start, result, Eta::Off, &mut fuel(100_000));
            prop_assert_eq!(verdict, Verdict::Equal, "{}", strategy);
            if ending == Ok(Ending::NormalForm) {
                prop_assert_eq!(result, normal, "{}", strategy);
            }
        }
    }

    #[test]
    fn eta_in_one_pass_is_that_of_the_tree_reducer(tree in prop_oneof![padded_terms(), terms_with_forms()]) {
        let mut graph = Graph::new();
        let term = unnamed(&tree, &mut graph);
        let expected = unnamed(&eta_normal(&tree), &mut graph);
        prop_assert_eq!(eta_normalize(&mut graph, term, &mut Budget::default()), Ok(expected));
    }

    #[test]
    fn eta_steps_end_in_the_beta_eta_normal_form(tree in padded_terms()) {
        let mut graph = Graph::new();
        let Some(normal) = reference_result(&tree, strategy::Strategy::Normal) else { return Ok(()) };
        let [start, expected] = [tree, eta_normal(&normal)].map(|it| unnamed(&it, &mut graph));
        for &strategy in strategy::Strategy::ALL {
            let mut stepper = Stepper::new(strategy, start).with_eta(Eta::On);
            let budget = &mut fuel(200);
            while stepper.ending(&mut graph).is_none() && stepper.step(&mut graph, budget).is_ok() {}
            let result = stepper.term(&mut graph);
            let verdict = Engine::new().convert(&mut graph, start, result, Eta::On, &mut fuel(100_000));
            prop_assert_eq!(verdict, Verdict::Equal, "{}", strategy);
            if stepper.ending(&mut graph) == Some(Ending::NormalForm) {
                prop_assert_eq!(result, expected, "{}", strategy);
            }
        }
    }

    #[test]
    fn a_loop_is_the_first_term_that_recurs(start in looping_terms()) {
        for &strategy in strategy::Strategy::ALL {
            let next = |it: &Tree| it.step(strategy).filter(|next| next.size() < MAX_SIZE);
            let trees: Vec<_> = std::iter::successors(Some(start.clone()), next).take(MAX_STEPS).collect();
            let repeated = |end: usize| Some((trees[..end].iter().position(|it| *it == trees[end])?, end));
            let expected = (0..trees.len()).find_map(repeated);
            if expected.is_none() && trees[trees.len() - 1].step(strategy).is_some() {
                continue;
            }
            let mut graph = Graph::new();
            let mut stepper = Stepper::new(strategy, unnamed(&start, &mut graph));
            let found = stepper.finish_or_loop(&mut graph, &mut fuel(100_000)).unwrap().err();
            let expected = expected.map(|(start, end)| Cycle { start: start as u64, end: end as u64 });
            prop_assert_eq!(found, expected, "{}", strategy);
        }
    }

    #[test]
    fn names_do_not_change_the_result(tree in prop_oneof![pure_terms(), terms_with_forms()], mut names: u64) {
        use strategy::Strategy::{Cbn, Cbv, Normal, Parallel};
        let mut graph = Graph::new();
        let start = tree.build(&mut graph, &mut || { names = names.rotate_left(1); names % 2 == 0 });
        for strategy in [Cbv, Cbn, Normal, Parallel] {
            let Some(expected) = reference_result(&tree, strategy) else { continue };
            let mut stepper = Stepper::new(strategy, start);
            prop_assert!(stepper.finish(&mut graph, &mut fuel(100_000)).is_ok());
            let result = stepper.term(&mut graph);
            let result = unfold_definitions(&mut graph, result);
            prop_assert_eq!(result, unnamed(&expected, &mut graph), "{}", strategy);
        }
    }
}
