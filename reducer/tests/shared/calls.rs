//! Call trees: they change no count, they add up, and each step is where it belongs.

use lamgraph_reducer::calls::{Account, Detail, account_by_name};
use lamgraph_reducer::{Budget, Engine, Eta, Graph, Node, Term, Unfold};

use crate::generate::Generator;
use crate::properties::seeds;
use crate::typed::Programs;
use crate::{Bench, fuel};

const ARITHMETIC: &str = r"
    true = \t f. t;  false = \t f. f;  not = \b. b false true;  id = \x. x;
    suc = \n s z. s (n s z);  add = \m n s z. m s (n s z);  mul = \m n s. m (n s);
    two = suc (suc 0);  four = add two two;  double = mul two;  even = \n. n not true;";

/// `term` with some of its closed parts made definitions, which so mention each other.
fn with_names(graph: &mut Graph, term: Term, generator: &mut Generator) -> Term {
    let mut named = std::collections::HashMap::new();
    for node in graph.nodes(term) {
        let children: Vec<_> = graph.children(node).iter().map(|it| named[it]).collect();
        let mut copy = graph.with_children(node, &children);
        let is_term = !matches!(graph.node(copy), Node::Bind(_)) && !children.is_empty();
        if is_term && graph.is_closed(copy) && generator.below(3) == 0 {
            let definition = graph.define("d", copy);
            copy = graph.reference(definition);
        }
        named.insert(node, copy);
    }
    named[&term]
}

/// Typed programs and untyped terms, and then each of a few applied to the others.
fn terms(seed: u64, graph: &mut Graph) -> Vec<Term> {
    let (generator, mut terms) = (&mut Generator::new(seed), Vec::new());
    for size in [15, 40, 100] {
        let typed = Programs::generate(generator, graph, 2 * size);
        let untyped = generator.closed(size).build(graph, &mut || false);
        terms.extend([typed, untyped].map(|it| with_names(graph, it, generator)));
    }
    for _ in 0..4 {
        let [function, argument] = [0; 2].map(|_| terms[generator.below(terms.len())]);
        let call = graph.app(function, argument);
        terms.push(with_names(graph, call, generator));
    }
    terms
}

fn assert_adds_up(account: &Account, steps: u64, unfoldings: u64) {
    let by_code: u64 = account.charges.iter().map(|it| it.steps).sum();
    let by_chain: u64 = account.frames.iter().map(|it| it.steps).sum();
    let calls: u64 = account.frames.iter().map(|it| it.calls).sum();
    assert_eq!((by_code, by_chain), (steps, steps));
    assert!(
        calls >= unfoldings,
        "{calls} calls, {unfoldings} unfoldings"
    );
}

/// The chain, the calls and the own steps of each frame.
fn chains(graph: &Graph, account: &Account) -> Vec<(String, u64, u64)> {
    let mut rows: Vec<(String, u64, u64)> = vec![(String::new(), 0, account.frames[0].steps)];
    for frame in &account.frames[1..] {
        let name = frame.definition.map_or("?", |it| graph.definition_name(it));
        let chain = format!("{} {name}", rows[frame.caller].0);
        rows.push((chain.trim().to_owned(), frame.calls, frame.steps));
    }
    rows.sort();
    rows
}

fn traced(bench: &mut Bench, text: &str) -> Vec<(String, u64, u64)> {
    bench.engine.set_detail(Detail::Calls);
    bench.normal(text);
    chains(&bench.graph, &bench.engine.take_account())
}

fn total_under(rows: &[(String, u64, u64)], chain: &str) -> u64 {
    let below = rows.iter().filter(|it| it.0.starts_with(chain));
    below.map(|it| it.2).sum()
}

#[test]
fn a_call_tree_is_of_the_very_work_of_a_plain_run() {
    let mut frames = 0;
    for seed in seeds(24) {
        let graph = &mut Graph::new();
        let terms = terms(seed, graph);
        let native = Some(2).filter(|_| seed % 6 == 0);
        let make = if seed % 6 == 1 {
            Engine::reclaiming_eagerly
        } else {
            Engine::new
        };
        let mut engines = [Engine::new(), make().compiling_after(native)];
        engines[1].set_detail(Detail::Calls);
        for (index, &term) in terms.iter().enumerate() {
            let (other, before) = (terms[index * 7 % terms.len()], engines[1].counts());
            let [plain, traced] = engines.each_mut().map(|engine| {
                let verdict = engine.convert(graph, term, other, Eta::On, &mut fuel(3000));
                let head = engine.weak_head(graph, term, &mut fuel(3000));
                let normal = engine.normalize(graph, term, &mut fuel(3000));
                (verdict, head, normal, engine.counts())
            });
            // Which constants are dropped depends on when collections fall.
            match (seed % 6, plain.2, traced.2) {
                (1, Ok(one), Ok(other)) => assert_eq!(one, other, "seed {seed}"),
                (1, ..) => {}
                _ => assert_eq!(plain, traced, "seed {seed}, term {index}"),
            }
            let (account, after) = (engines[1].take_account(), traced.3);
            let steps = after.beta + after.matches - before.beta - before.matches;
            assert_adds_up(&account, steps, after.unfoldings - before.unfoldings);
            frames += account.frames.len();
        }
    }
    assert!(frames > 400, "{frames}");
}

#[test]
fn sharing_survives_the_copies() {
    let rows = [
        ("parigot c100", "parigot (mul c10 c10)"),
        ("fullTree c20", "fullTree c20'"),
        ("c10k", "mul c100 c100"),
    ];
    let [plain, traced] = [Detail::Totals, Detail::Calls].map(|detail| {
        let mut bench = Bench::numerals();
        bench.engine.set_detail(detail);
        rows.map(|(left, right)| {
            let _ = (
                bench.compare(left, right, Eta::On, 1_000_000),
                bench.normal(left),
            );
            bench.engine.counts()
        })
    });
    assert_eq!(plain, traced);
}

#[test]
fn a_thunk_belongs_to_the_chain_that_made_it() {
    let mut bench = Bench::new(&format!(
        r"{ARITHMETIC} forcer = \b. b x y; maker = \n. forcer (even n);"
    ));
    let rows = traced(&mut bench, "maker 9");
    assert!(
        rows.contains(&("maker even not".to_owned(), 9, 9)),
        "{rows:?}"
    );
    assert!(
        rows.contains(&("maker forcer".to_owned(), 1, 1)),
        "{rows:?}"
    );
}

#[test]
fn callers_of_one_partial_application_pay_for_their_own_calls() {
    let definitions = r"loop = 1000 not;  flip = \b. 1000 not b;
        rare = \b. loop (flip b);  often = \b. 9 loop (9 flip b);";
    let mut bench = Bench::new(&format!("{ARITHMETIC} {definitions}"));
    let rows = traced(&mut bench, "f (rare true) (often false)");
    for callee in ["loop not", "flip not"] {
        let calls = |caller| {
            rows.iter()
                .find(|it| it.0 == format!("{caller} {callee}"))
                .map(|it| it.1)
        };
        assert_eq!([calls("rare"), calls("often")], [Some(1000), Some(9000)]);
    }
    assert!(
        rows.iter().any(|it| it.0 == "often flip" && it.1 == 9),
        "{rows:?}"
    );
    let later = traced(&mut bench, "loop true");
    assert_eq!(
        total_under(&later, "rare") + total_under(&later, "often"),
        0
    );
}

#[test]
fn recursion_folds_into_one_frame() {
    let mut bench = Bench::new(r"zero = \z s. z;  suc = \n z s. s n;");
    let declared = ["even", "odd"].map(|name| {
        let definition = bench.graph.declare(name);
        bench.program.insert(name, definition);
        definition
    });
    for (definition, text) in declared
        .into_iter()
        .zip([r"\n. n yes (\p. odd p)", r"\n. n no (\p. even p)"])
    {
        let body = bench.term(text);
        bench.graph.set_body(definition, body);
    }
    let rows = traced(&mut bench, "even (100 suc zero)");
    let calls: Vec<_> = rows.iter().map(|it| (&*it.0, it.1)).collect();
    assert_eq!(
        calls,
        [
            ("", 0),
            ("even", 51),
            ("even odd", 50),
            ("suc", 100),
            ("zero", 1)
        ]
    );
}

#[test]
fn a_program_with_too_many_chains_still_adds_up() {
    let level = |k: u32| {
        format!(
            r"f{0} = \x. g{k} (h{k} x); g{k} = \x. f{k} x; h{k} = \y. f{k} (id y);",
            k + 1
        )
    };
    let wide: String = (0..13).map(level).collect();
    let deep: String = (0..400)
        .map(|k| format!(r"d{} = \x. d{k} x;", k + 1))
        .collect();
    let mut bench = Bench::new(&format!(r"id = \x. x; f0 = id; d0 = id; {wide} {deep}"));
    bench.engine.set_detail(Detail::Calls);
    bench.normal("d400 (f13 (a b))");
    let (counts, account) = (bench.engine.counts(), bench.engine.take_account());
    assert_adds_up(&account, counts.beta, counts.unfoldings);
    let rows = chains(&bench.graph, &account);
    assert!(rows.len() < 21_000 && total_under(&rows, "?") > 0);
}

#[test]
fn a_head_reduction_is_taken_again_step_for_step() {
    let mut all_steps = 0;
    for seed in seeds(60) {
        let graph = &mut Graph::new();
        for term in terms(seed, graph) {
            let (mut budget, mut unfoldings) = (fuel(500), 0);
            let _ = graph.weak_head_counting(term, Unfold::Always, &mut budget, &mut unfoldings);
            let steps = budget.spent() - unfoldings;
            let account = account_by_name(graph, term, steps, unfoldings, &mut Budget::default());
            assert_adds_up(&account, steps, unfoldings);
            assert!(
                account.frames[1..].iter().all(|it| it.definition.is_some()),
                "seed {seed}"
            );
            all_steps += steps;
        }
    }
    assert!(all_steps > 1000, "{all_steps}");
}
