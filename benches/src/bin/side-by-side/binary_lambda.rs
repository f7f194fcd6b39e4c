//! Terms in Tromp's binary λ-calculus, a character for each bit, as `nf -b` reads them.

use std::io;

use lamgraph_reducer::{Graph, Node, Term};

/// `term` with its definitions written out. A recursive `f = b` is `(λx. x x) (λx. b[x x/f])`, which
/// `nf` turns into its own fixed-point combinator.
pub fn encode(graph: &Graph, term: Term) -> io::Result<String> {
    const LAMBDA: &str = "00";
    const APPLY: &str = "01";
    let variable = |index: u32| "1".repeat(index as usize + 1) + "0";
    let doubled = |index: u32| APPLY.to_owned() + &variable(index).repeat(2);

    let mut bits = String::new();
    // Each term with its depth, and the recursive definitions around it with the depths of their `x`.
    let mut pending = vec![(term, 0_u32, Vec::<(Term, u32)>::new())];
    while let Some((term, depth, mut around)) = pending.pop() {
        match graph.node(term) {
            Node::Var(index) => bits += &variable(index),
            Node::Lam(body) => {
                bits += LAMBDA;
                pending.push((body, depth + 1, around));
            }
            Node::App(function, argument) => {
                bits += APPLY;
                pending.extend([(argument, depth, around.clone()), (function, depth, around)]);
            }
            Node::Def(_) if let Some((_, bound)) = around.iter().find(|it| it.0 == term) => {
                bits += &doubled(depth - 1 - bound);
            }
            // Only a recursive definition is older than its body.
            Node::Def(name) if let Some(body) = graph.body(name) => {
                if body < term {
                    pending.push((body, depth, around));
                } else {
                    bits += &[APPLY, LAMBDA, &doubled(0), LAMBDA].concat();
                    around.push((term, depth));
                    pending.push((body, depth + 1, around));
                }
            }
            _ => return Err(io::Error::other("`nf` takes only closed, pure terms")),
        }
    }
    Ok(bits)
}

#[test]
fn definitions_are_written_out() {
    let bits = |text: &str| {
        let mut graph = Graph::new();
        let terms = crate::programs::terms_of(&mut graph, text).unwrap();
        encode(&graph, terms[0]).unwrap()
    };
    assert_eq!(bits(r"k = \x y. x; main = k"), "0000110");
    assert_eq!(bits(r"f = \y. y f; f"), bits(r"(\x. x x) (\x y. y (x x))"));
}
