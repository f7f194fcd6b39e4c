//! Against the tree reducer and the shared engine. `LAMGRAPH_SEEDS` asks for more rounds.

use lamgraph_reducer::optimal::{Failure, OptimalEngine, Rule, Stepper};
use lamgraph_reducer::print::Printer;
use lamgraph_reducer::strategy::Strategy;
use lamgraph_reducer::{Budget, Engine, Eta, Graph, Limits, Stopped, Term, Verdict};

use crate::generate::Generator;
use crate::programs::{DEFINITIONS, program};
use crate::tree::Tree;
use crate::{Bench, fuel, seeds};

/// The normal form, and the steps that normal order takes to it.
fn reference(tree: &Tree) -> Option<(Tree, u64)> {
    let mut tree = tree.clone();
    for steps in 0..100 {
        match tree.step(Strategy::Normal) {
            None => return Some((tree, steps)),
            Some(next) if next.size() < 600 => tree = next,
            Some(_) => break,
        }
    }
    None
}

fn small_budget() -> Budget {
    Budget::new(Limits::default().with_fuel(2000).with_memory(4 << 20))
}

fn shared_normal_form(graph: &mut Graph, term: Term) -> Option<Term> {
    let normal = Engine::new().normalize(graph, term, &mut small_budget());
    normal.ok()
}

#[test]
fn normal_forms_are_the_references_in_no_more_steps() {
    let mut compared = 0;
    for seed in seeds(2500) {
        let (mut generator, mut graph) = (Generator::new(seed), Graph::new());
        let tree = generator.closed(5 + seed as usize % 40);
        let Some((expected, steps)) = reference(&tree) else {
            continue;
        };
        let term = tree.build(&mut graph, &mut || seed % 2 == 0 && generator.below(8) == 0);
        let expected = expected.build(&mut graph, &mut || false);
        let found = OptimalEngine::new().normalize(&mut graph, term, &mut fuel(steps));
        assert_eq!(found, Ok(expected), "{}", Printer::new(&graph).text(term));
        compared += 1;
    }
    println!("{compared} terms");
    assert!(compared > seeds(2500).end * 9 / 10);
}

#[test]
fn programs_give_the_shared_engines_normal_forms() {
    let (start, mut compared, mut too_large) = (Bench::new(DEFINITIONS), 0, 0);
    for seed in seeds(500) {
        let mut bench = start.clone();
        let text = program(&mut Generator::new(seed), 3 + seed as usize % 10, 0);
        let term = bench.term(&text);
        let Some(expected) = shared_normal_form(&mut bench.graph, term) else {
            continue;
        };
        let roomy = Budget::new(Limits::default().with_memory(16 << 20));
        match bench.try_normal(&text, roomy).0 {
            Err(Failure::Stopped(Stopped::Memory(_))) => {
                println!("too large: {text}");
                too_large += 1;
            }
            found => assert_eq!(found, Ok(expected), "{text}"),
        }
        compared += 1;
    }
    println!("{compared} programs, of which {too_large} ran out of memory");
    assert!(compared > seeds(500).end / 2 && too_large * 50 < compared);
}

#[test]
fn verdicts_are_the_shared_engines() {
    let (mut equal, mut different) = (0, 0);
    for seed in seeds(1200) {
        let (mut generator, mut graph) = (Generator::new(seed), Graph::new());
        let left = generator.closed(5 + seed as usize % 30);
        let right = generator.mutate(&left, 0);
        let [left, right] = [left, right].map(|it| it.build(&mut graph, &mut || seed % 5 == 0));
        let have_normal_forms = [left, right].map(|it| shared_normal_form(&mut graph, it));
        for eta in [Eta::On, Eta::Off] {
            let expected = Engine::new().convert(&mut graph, left, right, eta, &mut fuel(10_000));
            let steps = if have_normal_forms.contains(&None) {
                100
            } else {
                100_000
            };
            let found =
                OptimalEngine::new().convert(&mut graph, left, right, eta, &mut fuel(steps));
            match (expected, found.unwrap()) {
                (Verdict::Equal, Verdict::Equal) => equal += 1,
                (Verdict::Different, Verdict::Different) => different += 1,
                (Verdict::Undecided(_), _) | (_, Verdict::Undecided(_)) if steps == 100 => {}
                verdicts => panic!("seed {seed}, {eta:?}: {verdicts:?}"),
            }
        }
    }
    assert!(equal > 300 && different > 300, "{equal}, {different}");
}

#[test]
fn rounds_take_the_same_beta_steps_and_bookkeeping_keeps_the_term() {
    let mut bookkeeping_rounds = 0;
    for seed in seeds(300) {
        let mut graph = Graph::new();
        let tree = Generator::new(seed).term(10 + seed as usize % 30, 0);
        if reference(&tree).is_none() {
            continue;
        }
        let (term, budget) = (tree.build(&mut graph, &mut || false), &mut fuel(1000));
        let mut engine = OptimalEngine::new();
        let normal = engine.normalize(&mut graph, term, &mut fuel(1000));

        let mut stepper = Stepper::new(&graph, term).unwrap();
        let mut before = stepper.term(&mut graph, 100_000);
        assert_eq!(before, Some(term));
        let end = loop {
            let plan = stepper.round(&mut graph, budget);
            if let Some(end) = plan.end {
                break end;
            }
            stepper.fire(&graph, &plan.interactions, budget).unwrap();
            let after = stepper.term(&mut graph, 100_000);
            if plan.interactions.iter().all(|it| it.rule != Rule::Beta) {
                assert_eq!(after, before, "seed {seed}");
                bookkeeping_rounds += 1;
            }
            before = after;
        };
        assert_eq!((end, before), (normal, normal.ok()), "seed {seed}");
        assert_eq!(budget.spent(), engine.counts().beta, "seed {seed}");
    }
    assert!(bookkeeping_rounds > 200);
}
