//! Each binder keeps its own name, at no cost in sharing.

use lamgraph_reducer::optimal::OptimalEngine;
use lamgraph_reducer::strategy::{Stepper, Strategy, eta_normalize, finish_by_value};
use lamgraph_reducer::{Node, print::Printer};

use super::*;
use crate::generate::Generator;

/// A tree of its own for each term, so that no name can leak from one place to another.
#[derive(Clone, Debug, PartialEq)]
enum Named {
    Var(u32),
    Lam(String, Box<Named>),
    App(Box<Named>, Box<Named>),
}

use Named::{App, Lam, Var};

impl Named {
    /// Few shapes and many names, so that most parts have a twin.
    fn random(generator: &mut Generator, size: usize, depth: u32) -> Self {
        if size <= 1 && depth > 0 {
            return Var(generator.below(depth.min(2) as usize) as u32);
        } else if size <= 2 || generator.below(3) == 0 {
            let name = format!("v{}", generator.below(50));
            return Lam(
                name,
                Self::random(generator, size.max(1) - 1, depth + 1).into(),
            );
        }
        let left = 1 + generator.below(size - 1);
        let [function, argument] = [left, size - left].map(|it| Self::random(generator, it, depth));
        App(function.into(), argument.into())
    }

    fn build(&self, graph: &mut Graph) -> Term {
        match self {
            Var(index) => graph.var(*index),
            Lam(name, body) => {
                let (name, body) = (graph.symbol(name), body.build(graph));
                graph.lam(name, body)
            }
            App(function, argument) => {
                let (function, argument) = (function.build(graph), argument.build(graph));
                graph.app(function, argument)
            }
        }
    }

    fn of(graph: &Graph, term: Term) -> Self {
        let of = |part| Box::new(Self::of(graph, part));
        match graph.node(term) {
            Node::Var(index) => Var(index),
            Node::Lam(body) => Lam(graph.text(graph.hint(term).unwrap()).into(), of(body)),
            Node::App(function, argument) => App(of(function), of(argument)),
            other => panic!("{other:?}"),
        }
    }

    fn map(&self, depth: u32, variable: &dyn Fn(u32, u32) -> Self) -> Self {
        match self {
            Var(index) => variable(*index, depth),
            Lam(name, body) => Lam(name.clone(), body.map(depth + 1, variable).into()),
            App(left, right) => App(
                left.map(depth, variable).into(),
                right.map(depth, variable).into(),
            ),
        }
    }

    fn size(&self) -> usize {
        match self {
            Var(_) => 1,
            Lam(_, body) => 1 + body.size(),
            App(function, argument) => 1 + function.size() + argument.size(),
        }
    }

    fn step(&self) -> Option<Self> {
        match self {
            Var(_) => None,
            Lam(name, body) => Some(Lam(name.clone(), body.step()?.into())),
            App(function, argument) if let Lam(_, body) = &**function => {
                Some(body.map(0, &|index, depth| match index.cmp(&depth) {
                    std::cmp::Ordering::Less => Var(index),
                    std::cmp::Ordering::Greater => Var(index - 1),
                    _ => argument.map(0, &|it, bound| {
                        Var(if it < bound { it } else { it + depth })
                    }),
                }))
            }
            App(function, argument) => Some(match function.step() {
                Some(function) => App(function.into(), argument.clone()),
                None => App(function.clone(), argument.step()?.into()),
            }),
        }
    }

    fn normal(mut self) -> Option<Self> {
        for _ in 0..100 {
            match self.step() {
                Some(next) if next.size() < 500 => self = next,
                Some(_) => break,
                None => return Some(self),
            }
        }
        None
    }
}

#[test]
fn every_way_to_a_normal_form_gives_the_names_that_a_tree_reducer_does() {
    let (mut graph, mut engine, mut compared) = (Graph::new(), Engine::new(), 0);
    for seed in 0..600 {
        let tree = Named::random(&mut Generator::new(seed), 6 + seed as usize % 20, 0);
        let term = tree.build(&mut graph);
        assert_eq!(Named::of(&graph, term), tree);
        let (copy, [copied]) = graph.extract([term]);
        assert_eq!(Named::of(&copy, copied), tree);
        let Some(expected) = tree.normal() else {
            continue;
        };
        let mut results = vec![
            engine
                .normalize(&mut graph, term, &mut fuel(10_000))
                .unwrap(),
            (OptimalEngine::new().normalize(&mut graph, term, &mut fuel(100_000))).unwrap(),
        ];
        for strategy in [Strategy::Normal, Strategy::Graph, Strategy::Parallel] {
            let mut stepper = Stepper::new(strategy, term);
            stepper.finish(&mut graph, &mut fuel(100_000)).unwrap();
            results.push(stepper.term(&mut graph));
        }
        for (way, result) in results.into_iter().enumerate() {
            assert_eq!(
                Named::of(&graph, result),
                expected,
                "seed {seed}, way {way}"
            );
        }
        compared += 1;
    }
    assert!(compared > 400, "{compared}");
}

#[test]
fn terms_that_differ_in_names_are_equal_and_count_once() {
    let mut bench = Bench::new("");
    let [typed, other] = [r"g (\p. p) (\q. q)", r"g (\x. x) (\x. x)"].map(|it| bench.term(it));
    assert_eq!((typed, bench.graph.size(typed).nodes), (other, 5));
    assert_ne!(typed.spelling(), other.spelling());
    assert_eq!(
        typed.spelling(),
        bench.term(r"g (\p. p) (\q. q)").spelling()
    );
    assert_eq!(Printer::new(&bench.graph).text(typed), r"g (\p. p) (\q. q)");
}

#[test]
fn conversion_sees_through_names_where_there_is_no_normal_form() {
    let mut bench = Bench::new(r"a = \f. f ((\x. x x) (\x. x x)); b = \g. g ((\y. y y) (\z. z z))");
    bench.normal(r"(\x. x) (\y. y)");
    assert_eq!(bench.compare("a", "b", Eta::On, 1000), Verdict::Equal);
}

#[test]
fn the_machine_for_call_by_value_and_eta_keep_names() {
    let mut bench = Bench::new("");
    let term = bench.term(r"3 10 (\x. x) (\k. k (\p. p) (\q. q)) (\a b k. k a b)");
    let finished = finish_by_value(&mut bench.graph, term, &mut fuel(100_000));
    let last = finished.unwrap().unwrap().term;
    assert_eq!(
        Printer::new(&bench.graph).text(last),
        r"\k. k (\p. p) (\q. q)"
    );

    let term = bench.term(r"g (\p x. p p x) (\q y. q q y)");
    let short = eta_normalize(&mut bench.graph, term, &mut fuel(100)).unwrap();
    assert_eq!(
        Printer::new(&bench.graph).text(short),
        r"g (\p. p p) (\q. q q)"
    );
}

/// Each level has twice the spellings of the one below, and as many nodes.
#[test]
fn names_that_vary_exponentially_cost_no_more_than_the_nodes_allow() {
    let level = r"level = \next leaf k. k (next (\p. leaf p p)) (next (\q. leaf q q))";
    let mut bench = Bench::new(level);
    let normal = bench.try_normal(r"40 level (\x. x) (\a b. f a)", fuel(1_000_000));
    assert!(bench.graph.size(normal.unwrap()).nodes < 200);

    let term = bench.term(r"(\l. l (l (l (l (l (l (\x. x))))))) level");
    let term = lamgraph_reducer::strategy::unfold_definitions(&mut bench.graph, term);
    let mut stepper = Stepper::new(Strategy::Parallel, term);
    stepper.finish(&mut bench.graph, &mut fuel(1000)).unwrap();
    assert_eq!(
        stepper.term(&mut bench.graph),
        bench.normal(r"6 level (\x. x)")
    );
}

#[test]
fn a_function_knows_the_definition_that_it_came_from() {
    let mut bench = Bench::new(r"K = \x y. x; true = \x y. x; pair = \a b f. f a b");
    for (text, expected) in [
        ("K true K", "true"),
        ("true K true", "K"),
        ("pair a b", "pair"),
    ] {
        let normal = bench.normal(text);
        assert_eq!(
            bench.graph.origin(normal),
            bench.program.definition(expected)
        );
    }
    let typed = bench.term(r"\x y. x");
    assert_eq!(bench.graph.origin(typed), None);
}
