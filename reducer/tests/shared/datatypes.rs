//! Programs with constructors, matches, recursors and `rec`, against reduction by substitution.

use std::collections::HashMap;

use lamgraph_reducer::print::Printer;
use lamgraph_reducer::{Budget, Constructor, Engine, Eta, Graph, Operator, Term, Unfold, Verdict};

use crate::fuel;
use crate::generate::Generator;
use crate::properties::seeds;
use crate::typed::Programs;

/// By name, one contraction at a time.
fn reference(
    graph: &mut Graph,
    term: Term,
    budget: &mut Budget,
    known: &mut HashMap<Term, Term>,
) -> Option<Term> {
    if let Some(&normal) = known.get(&term) {
        return Some(normal);
    }
    budget.spend(1, 0).ok()?;
    let head = graph.weak_head(term, Unfold::Always, budget).ok()?;
    let mut children = graph.children(head).to_vec();
    for child in &mut children {
        *child = reference(graph, *child, budget, known)?;
    }
    Some(
        *known
            .entry(term)
            .or_insert(graph.with_children(head, &children)),
    )
}

fn normal_form(graph: &mut Graph, term: Term) -> Option<Term> {
    reference(graph, term, &mut fuel(4000), &mut HashMap::new())
}

/// Some programs, each with its normal form.
fn programs(seed: u64, graph: &mut Graph) -> Vec<(Term, Term)> {
    let generator = &mut Generator::new(seed);
    let with_normal_form = |size| {
        let program = Programs::generate(generator, graph, size);
        Some((program, normal_form(graph, program)?))
    };
    [15, 40, 100, 250]
        .into_iter()
        .filter_map(with_normal_form)
        .collect()
}

/// `term` with no names on its constructors, so that equal normal forms are the same node.
fn nameless(graph: &mut Graph, term: Term) -> Term {
    graph.rewrite(term, |graph, node, _| {
        let (Operator::Constructor(it), _) = graph.as_form(node)? else {
            return None;
        };
        let constructor = Constructor::new("", None, it.position, it.siblings, it.fields);
        let operator = graph.intern_operator(Operator::Constructor(constructor));
        Some(graph.form(operator, &[]))
    })
}

#[track_caller]
fn assert_normalises(
    engine: &mut Engine,
    graph: &mut Graph,
    (program, expected): (Term, Term),
    seed: u64,
) {
    let found = engine.normalize(graph, program, &mut fuel(1_000_000));
    let text = |term| Printer::new(graph).limit(2000).text(term);
    assert!(
        found == Ok(expected),
        "seed {seed}: {}\ngave {:?}\nnot {}",
        text(program),
        found.map(text),
        text(expected)
    );
}

#[test]
fn normal_forms_and_verdicts_are_the_references() {
    let (mut compared, mut matches) = (0, 0);
    for seed in seeds(150) {
        let graph = &mut Graph::new();
        let programs = programs(seed, graph);
        for make in [Engine::new, Engine::reclaiming_eagerly] {
            let (mut reader, mut comparer) = (make(), make());
            for &(program, normal) in &programs {
                assert_normalises(&mut reader, graph, (program, normal), seed);
                for &(other, its_normal) in &programs {
                    let are_equal = nameless(graph, normal) == nameless(graph, its_normal);
                    let expected = if are_equal {
                        Verdict::Equal
                    } else {
                        Verdict::Different
                    };
                    let right = if other == program {
                        nameless(graph, normal)
                    } else {
                        other
                    };
                    let found =
                        comparer.convert(graph, program, right, Eta::Off, &mut fuel(1_000_000));
                    assert_eq!(found, expected, "seed {seed}");
                }
            }
            matches += reader.counts().matches;
        }
        compared += programs.len();
    }
    assert!(compared > 400 && matches > 10_000, "{compared} {matches}");
}

#[test]
#[cfg(all(feature = "native", target_arch = "x86_64"))]
fn native_code_gives_the_interpreters_answers_and_counts() {
    let mut functions = 0;
    for seed in seeds(40) {
        let graph = &mut Graph::new();
        let programs = programs(seed, graph);
        let [interpreted, native] = [None, Some(2 + seed as usize % 3)].map(|runs| {
            let make = if seed % 4 == 3 {
                Engine::reclaiming_eagerly
            } else {
                Engine::new
            };
            let mut engine = make().compiling_after(runs);
            engine.set_profiling(seed % 2 == 0);
            for &program in &programs {
                assert_normalises(&mut engine, graph, program, seed);
            }
            functions += engine.native_functions();
            (engine.counts(), engine.take_account())
        });
        // Which constants are dropped depends on when collections fall.
        if seed % 4 != 3 {
            assert_eq!(native, interpreted, "seed {seed}");
        }
    }
    assert!(functions > 100, "{functions}");
}

#[test]
fn a_weak_head_form_has_the_same_normal_form_and_nothing_to_do_at_its_head() {
    let mut unevaluated = 0;
    for seed in seeds(150) {
        let (graph, engine) = (&mut Graph::new(), &mut Engine::new());
        for (program, expected) in programs(seed, graph) {
            // A comparison that is cut short leaves paused thunks behind.
            let other = Programs::generate(&mut Generator::new(!seed), graph, 20);
            let _ = engine.convert(graph, program, other, Eta::On, &mut fuel(1_000_000));
            let head = engine
                .weak_head(graph, program, &mut fuel(1_000_000))
                .unwrap();
            assert_eq!(
                graph.weak_head(head, Unfold::Always, &mut fuel(0)),
                Ok(head),
                "seed {seed}"
            );
            assert!(
                normal_form(graph, head).is_none_or(|it| it == expected),
                "seed {seed}"
            );
            assert_normalises(&mut Engine::new(), graph, (head, expected), seed);
            unevaluated += usize::from(head != expected);
        }
    }
    assert!(unevaluated > 100, "{unevaluated}");
}

#[test]
fn too_little_fuel_never_gives_a_wrong_answer() {
    let mut stopped = 0;
    for seed in seeds(40) {
        let (graph, engine) = (&mut Graph::new(), &mut Engine::new());
        for (program, expected) in programs(seed, graph) {
            for steps in [0, 1, 2, 3, 5, 8, 13, 21, 34] {
                let verdict = engine.convert(graph, program, expected, Eta::Off, &mut fuel(steps));
                assert_ne!(verdict, Verdict::Different, "seed {seed}");
                match engine.normalize(graph, program, &mut fuel(steps)) {
                    Ok(found) => assert_eq!(found, expected, "seed {seed}"),
                    Err(_) => stopped += 1,
                }
            }
        }
    }
    assert!(stopped > 200, "{stopped}");
}
