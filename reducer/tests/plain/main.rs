//! Plain substitution against the tree reducer, and on terms that have no normal form.

#[allow(dead_code)]
#[path = "../shared/generate.rs"]
mod generate;
#[allow(dead_code)]
#[path = "../strategies/tree.rs"]
mod tree;

use lamgraph_reducer::lam::Program;
use lamgraph_reducer::strategy::{self, Inliner, Strategy};
use lamgraph_reducer::{Budget, Engine, Eta, Graph, Limits, Unfold, Verdict, plain};

use generate::Generator;
use tree::Tree;

fn fuel(steps: u64) -> Budget {
    Budget::new(Limits::default().with_fuel(steps))
}

fn normal_form(tree: &Tree) -> Option<Tree> {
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

/// Pairs of a random term and a slight change of it.
fn pairs() -> impl Iterator<Item = [Tree; 2]> {
    (0..1500).map(|seed| {
        let mut generator = Generator::new(seed);
        generator.has_forms = seed % 2 == 0;
        let tree = generator.closed(4 + seed as usize % 40);
        [generator.mutate(&tree, 0), tree]
    })
}

#[test]
fn terms_convert_exactly_if_their_normal_forms_are_equal() {
    let mut counts = [0, 0];
    for trees in pairs() {
        let [Some(one), Some(other)] = trees.each_ref().map(normal_form) else {
            continue;
        };
        let (graph, mut turn) = (&mut Graph::new(), 0);
        let [left, right] = trees.each_ref().map(|tree| {
            tree.build(graph, &mut || {
                turn += 1;
                turn % 7 == 0
            })
        });
        let expected = [Verdict::Different, Verdict::Equal][usize::from(one == other)];
        let found = plain::convert(graph, left, right, Eta::Off, &mut fuel(1_000_000));
        assert_eq!(found, expected, "{trees:?}");
        let [by_machine, by_substitution] = [
            Engine::new().convert(graph, left, right, Eta::On, &mut fuel(1_000_000)),
            plain::convert(graph, left, right, Eta::On, &mut fuel(1_000_000)),
        ];
        assert_eq!(by_substitution, by_machine, "{trees:?}");
        counts[usize::from(one == other)] += 1;
    }
    assert!(counts[0] > 200 && counts[1] > 200, "{counts:?}");
}

#[test]
fn heads_and_joins_are_those_of_the_graph_and_the_strategy() {
    for trees in pairs() {
        let graph = &mut Graph::new();
        let [left, right] = trees.map(|tree| tree.build(graph, &mut || false));
        if let Ok(head) = graph.weak_head(left, Unfold::Always, &mut fuel(200)) {
            assert_eq!(plain::weak_head(graph, left, &mut fuel(200)), Ok(head));
        }
        let (sides, inliner) = ([(left, 20), (right, 7)], &mut Inliner::default());
        let fast = strategy::join(graph, inliner, sides[0], sides[1], &mut fuel(10_000));
        let slow = plain::join(graph, sides[0], sides[1], &mut fuel(10_000));
        assert_eq!(slow.unwrap().meet, fast.unwrap().meet);
    }
}

fn compare(left: &str, right: &str, steps: u64) -> Verdict {
    let (mut graph, mut program) = (Graph::new(), Program::new());
    let definitions = include_str!("../../../examples/numerals.lam");
    program.parse(&mut graph, definitions).unwrap();
    let [left, right] = [left, right].map(|it| program.parse_term(&mut graph, it).unwrap());
    plain::convert(&mut graph, left, right, Eta::On, &mut fuel(steps))
}

const CURRY: &str = r"(\f. (\x. f (x x)) (\x. f (x x)))";
const TURING: &str = r"((\x f. f (x x f)) (\x f. f (x x f)))";
const OMEGA: &str = r"((\x. x x) (\x. x x))";

#[test]
fn a_pair_is_not_assumed_while_it_is_compared() {
    assert!(matches!(
        compare(CURRY, TURING, 100_000),
        Verdict::Undecided(_)
    ));
}

#[test]
fn terms_with_no_normal_form_can_be_equal_or_different() {
    let of = |function: &str| format!("{CURRY} {function}");
    let unrolled = format!("g ({})", of("g"));
    assert_eq!(compare(&of("g"), &unrolled, 10_000), Verdict::Equal);
    assert_eq!(
        compare(&of("g"), &of(r"((\x. x) g)"), 10_000),
        Verdict::Equal
    );
    assert_eq!(compare(&of("g"), &of("h"), 10_000), Verdict::Different);
    let dropping = |junk: &str| format!(r"(\a b. b) {junk} g");
    assert_eq!(
        compare(&dropping(OMEGA), &dropping("h"), 10_000),
        Verdict::Equal
    );
}

#[test]
fn shared_parts_are_compared_once() {
    let product = "pmul (parigot c10) (parigot c10)";
    assert_eq!(compare(product, "parigot c100", 1_000_000), Verdict::Equal);
    assert_eq!(
        compare(product, "parigot c22", 1_000_000),
        Verdict::Different
    );
}
