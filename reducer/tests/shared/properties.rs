//! Normal forms and verdicts against the tree reducer. `LAMGRAPH_SEEDS` asks for more rounds.

use std::cell::Cell;

use lamgraph_reducer::lam::Program;
use lamgraph_reducer::print::Printer;
use lamgraph_reducer::strategy::Strategy;
use lamgraph_reducer::{Engine, Eta, Graph, Term, Verdict};

use crate::fuel;
use crate::generate::{Generator, lam, var};
use crate::tree::{Head, Tree, app};

pub fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("LAMGRAPH_SEEDS").map_or(usual, |count| count.parse().unwrap())
}

pub fn reference_normal_form(tree: &Tree) -> Option<Tree> {
    let mut tree = tree.clone();
    for _ in 0..150 {
        match tree.step(Strategy::Normal) {
            None => return Some(tree),
            Some(next) if next.size() < 1500 => tree = next,
            Some(_) => break,
        }
    }
    None
}

fn eta_reduced(tree: &Tree) -> Tree {
    let tree = Tree(tree.0, tree.1.iter().map(eta_reduced).collect());
    if tree.0 != Head::Lam || tree.1[0].0 != Head::App || tree.1[0].1[1] != var(0) {
        return tree;
    }
    let is_used = Cell::new(false);
    let function = tree.1[0].1[0].map_variables(0, &|index, depth| {
        is_used.set(is_used.get() || index == depth);
        var(index.saturating_sub(1))
    });
    if is_used.get() { tree } else { function }
}

fn with_definitions(tree: &Tree, graph: &mut Graph, generator: &mut Generator) -> Term {
    tree.build(graph, &mut || generator.below(8) == 0)
}

/// Each seed has one graph and one engine of each kind, so that later terms meet earlier caches.
pub fn setting(seed: u64) -> (Generator, Graph, [Engine; 2]) {
    let mut generator = Generator::new(seed);
    generator.has_forms = seed.is_multiple_of(3);
    (
        generator,
        Graph::new(),
        [Engine::new(), Engine::reclaiming_eagerly()],
    )
}

pub fn assert_normalises(
    tree: &Tree,
    expected: &Tree,
    (generator, graph, engines): &mut (Generator, Graph, [Engine; 2]),
) {
    let term = with_definitions(tree, graph, generator);
    let expected = expected.build(graph, &mut || false);
    for engine in engines {
        let found = engine.normalize(graph, term, &mut fuel(100_000));
        let text = |term| Printer::new(graph).text(term);
        assert!(
            found == Ok(expected),
            "{}\ngave {:?}\nnot {}",
            text(term),
            found.map(text),
            text(expected)
        );
    }
}

#[test]
fn normal_forms_are_the_references() {
    let mut compared = 0;
    for seed in seeds(150) {
        let mut setting = setting(seed);
        for size in (4..64).step_by(4) {
            let tree = setting.0.closed(size);
            if let Some(expected) = reference_normal_form(&tree) {
                assert_normalises(&tree, &expected, &mut setting);
                compared += 1;
            }
        }
    }
    assert!(compared > 1500, "only {compared} terms had a normal form");
}

#[test]
fn large_bodies_shared_between_functions_are_right() {
    let mut compared = 0;
    for seed in seeds(150) {
        let mut setting = setting(seed);
        let generator = &mut setting.0;
        let mut body = var(generator.below(3) as u32);
        for _ in 0..25 {
            body = app(app(var(2), generator.term(3, 3)), body);
        }
        let mut tree = Tree(Head::Free, vec![]);
        for _ in 0..3 {
            body = app(var(generator.below(3) as u32), body);
            let function = (0..3).fold(body.clone(), |body, _| lam(body));
            let argument = if generator.below(2) == 0 {
                lam(var(0))
            } else {
                Tree(Head::Free, vec![])
            };
            tree = app(tree, app(function, argument));
        }
        if let Some(expected) = reference_normal_form(&tree) {
            assert_normalises(&tree, &expected, &mut setting);
            compared += 1;
        }
    }
    assert!(compared > 50, "only {compared} terms had a normal form");
}

#[test]
fn padded_functions_and_long_calls_are_right() {
    let mut compared = 0;
    for seed in seeds(400) {
        let mut setting = setting(seed);
        let generator = &mut setting.0;
        let (given, padding) = (1 + generator.below(5) as u32, 1 + generator.below(5) as u32);
        let mut call = var(generator.below(given as usize) as u32);
        for _ in 0..1 + generator.below(9) {
            call = app(call, generator.term(2, given));
        }
        let lifted = call.map_variables(0, &|index, _| var(index + padding));
        let body = (0..padding).rev().map(var).fold(lifted, app);
        let mut partial = (0..given + padding).fold(body, |body, _| lam(body));
        for _ in 0..given {
            partial = app(partial, generator.term(1, 2));
        }
        let mut uses = var(1);
        for _ in 0..4 {
            let arguments = (0..generator.below(7)).map(|_| var(1 + generator.below(2) as u32));
            uses = app(uses, arguments.fold(var(0), app));
        }
        let tree = lam(lam(app(lam(uses), partial)));
        if let Some(expected) = reference_normal_form(&tree) {
            assert_normalises(&tree, &expected, &mut setting);
            compared += 1;
        }
    }
    assert!(compared > 300, "only {compared} terms had a normal form");
}

#[test]
fn verdicts_are_the_references() {
    let (mut equal, mut only_with_eta, mut different) = (0, 0, 0);
    for seed in seeds(150) {
        let (mut generator, mut graph, mut engines) = setting(seed);
        for size in (4..48).step_by(4) {
            let left = generator.closed(size);
            let mut right = generator.mutate(&left, 0);
            for _ in 0..generator.below(4) {
                right = right
                    .step(Strategy::Parallel)
                    .filter(|it| it.size() < 500)
                    .unwrap_or(right);
            }
            let [Some(left_normal), Some(right_normal)] =
                [&left, &right].map(reference_normal_form)
            else {
                continue;
            };
            let by_beta = left_normal == right_normal;
            let by_eta = eta_reduced(&left_normal) == eta_reduced(&right_normal);
            *(if by_beta {
                &mut equal
            } else if by_eta {
                &mut only_with_eta
            } else {
                &mut different
            }) += 1;
            let [left, right] =
                [&left, &right].map(|it| with_definitions(it, &mut graph, &mut generator));
            // η on a form, such as `abort` or `rec`, is beyond the reference.
            let questions =
                &[(Eta::On, by_eta), (Eta::Off, by_beta)][usize::from(generator.has_forms)..];
            for engine in &mut engines {
                for &(eta, is_equal) in questions {
                    let expected = if is_equal {
                        Verdict::Equal
                    } else {
                        Verdict::Different
                    };
                    let found = engine.convert(&mut graph, left, right, eta, &mut fuel(100_000));
                    let [left, right] = [left, right].map(|term| Printer::new(&graph).text(term));
                    assert_eq!(found, expected, "seed {seed}, {eta:?}:\n{left}\n{right}");
                }
            }
        }
    }
    assert!(
        equal > 300 && only_with_eta > 20 && different > 100,
        "{equal} {only_with_eta} {different}"
    );
}

#[test]
fn verdicts_are_the_references_with_no_allowance_for_speculation() {
    const SETTING: &str = r"
        first = \x y. x;  slow = \x. 300 (\y. y) x;
        left = \t. f (first a ((\x. x x) (\x. x x))) (slow t);
        right = \t. f (first a ((\x. x x x) (\x. x x x))) (slow t);";
    let (mut equal, mut different) = (0, 0);
    for seed in seeds(100) {
        let (mut generator, mut graph, mut engines) = setting(seed);
        let mut program = Program::new();
        program.parse(&mut graph, SETTING).unwrap();
        let left = generator.closed(30);
        let right = generator.mutate(&left, 0);
        let [Some(left_normal), Some(right_normal)] = [&left, &right].map(reference_normal_form)
        else {
            continue;
        };
        let (expected, count) = match left_normal == right_normal {
            true => (Verdict::Equal, &mut equal),
            false => (Verdict::Different, &mut different),
        };
        *count += 1;
        let [left, right] = [("left", &left), ("right", &right)].map(|(name, tree)| {
            let around = program.parse_term(&mut graph, name).unwrap();
            let term = with_definitions(tree, &mut graph, &mut generator);
            graph.app(around, term)
        });
        for engine in &mut engines {
            let found = engine.convert(&mut graph, left, right, Eta::Off, &mut fuel(1_000_000));
            assert_eq!(found, expected, "seed {seed}");
        }
    }
    assert!(equal > 20 && different > 20, "{equal} {different}");
}

#[test]
fn too_little_fuel_never_gives_a_wrong_answer() {
    let mut stopped = 0;
    for seed in seeds(150) {
        let (mut generator, mut graph, [mut engine, _]) = setting(seed);
        let tree = generator.closed(40);
        let Some(expected) = reference_normal_form(&tree) else {
            continue;
        };
        let term = with_definitions(&tree, &mut graph, &mut generator);
        let expected = expected.build(&mut graph, &mut || false);
        for steps in 0..12 {
            let verdict = engine.convert(&mut graph, term, expected, Eta::Off, &mut fuel(steps));
            assert_ne!(verdict, Verdict::Different, "seed {seed}");
            match engine.normalize(&mut graph, term, &mut fuel(steps)) {
                Ok(found) => assert_eq!(found, expected, "seed {seed}"),
                Err(_) => stopped += 1,
            }
        }
    }
    assert!(stopped > 100);
}
