//! What the branches of a match share with each other, and with what is around it.

use lamgraph_reducer::{Constructor, Engine, Graph, Operator, Term};

use crate::fuel;

fn booleans() -> Vec<Constructor> {
    [0, 1]
        .map(|at| Constructor::new("b", None, at, 2, 0))
        .to_vec()
}

fn boolean(graph: &mut Graph, position: usize) -> Term {
    let operator = graph.intern_operator(Operator::Constructor(booleans().remove(position)));
    graph.form(operator, &[])
}

fn case(graph: &mut Graph, operands: [Term; 3]) -> Term {
    let (arms, is_recursive) = (booleans(), false);
    let operator = graph.intern_operator(Operator::Case { arms, is_recursive });
    graph.form(operator, &operands)
}

fn call(graph: &mut Graph, name: &str, arguments: &[Term]) -> Term {
    let function = graph.free(name);
    graph.apply(function, arguments)
}

/// `(λy. y) x`, which takes one β step each time that it is evaluated.
fn redex(graph: &mut Graph) -> Term {
    let (hint, variable) = (graph.symbol("y"), graph.var(0));
    let identity = graph.lam(hint, variable);
    graph.app(identity, variable)
}

/// The β steps of `(λx. body) argument` for each of `arguments` in turn, but for the call itself.
fn steps(graph: &mut Graph, body: Term, arguments: &[Term]) -> Vec<u64> {
    let (hint, mut engine) = (graph.symbol("x"), Engine::new());
    let function = graph.lam(hint, body);
    let count = |&argument: &Term| {
        let (term, before) = (graph.app(function, argument), engine.counts().beta);
        engine.normalize(graph, term, &mut fuel(10_000)).unwrap();
        engine.counts().beta - before - 1
    };
    arguments.iter().map(count).collect()
}

/// Each constructor, and then a stuck value that no memo would know again.
fn scrutinees(graph: &mut Graph) -> [Term; 3] {
    let first = boolean(graph, 0);
    [first, boolean(graph, 1), call(graph, "stuck", &[first])]
}

#[test]
fn a_part_of_several_branches_is_evaluated_once_whether_or_not_the_match_is_stuck() {
    let graph = &mut Graph::new();
    let (variable, mut tower) = (graph.var(0), redex(graph));
    for _ in 0..30 {
        let inner = ["f", "g"].map(|name| {
            let twice = call(graph, name, &[tower, tower]);
            case(graph, [variable, twice, tower])
        });
        tower = case(graph, [variable, inner[0], inner[1]]);
    }
    let arguments = scrutinees(graph);
    assert_eq!(steps(graph, tower, &arguments), [1, 1, 1]);
}

#[test]
fn a_part_of_a_branch_that_is_also_outside_it_is_evaluated_once() {
    let graph = &mut Graph::new();
    let (variable, part, arguments) = (graph.var(0), redex(graph), scrutinees(graph));
    let [left, right] = ["f", "g"].map(|name| call(graph, name, &[part]));
    let in_scrutinee = case(graph, [part, left, right]);
    let inner = case(graph, [variable, left, right]);
    let beside = call(graph, "h", &[inner, part]);
    for body in [in_scrutinee, beside] {
        assert_eq!(steps(graph, body, &arguments), [1, 1, 1]);
    }
}

#[test]
fn stuck_matches_that_share_their_branches_cost_what_their_graphs_do() {
    let (graph, mut engine) = (&mut Graph::new(), Engine::new());
    let (hint, variable) = (graph.symbol("x"), graph.var(0));
    let mut tower = variable;
    for level in 0..200 {
        let other = match level % 2 {
            0 => tower,
            _ => call(graph, "f", &[tower]),
        };
        tower = case(graph, [variable, tower, other]);
    }
    let term = graph.lam(hint, tower);
    assert_eq!(engine.normalize(graph, term, &mut fuel(0)), Ok(term));
    assert!(engine.counts().reused < 1000);
}
