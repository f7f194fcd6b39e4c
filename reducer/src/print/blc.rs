//! Terms as binary lambda calculus.

use super::Sink;
use crate::{Graph, Node, Term};

/// What a term holds that binary lambda calculus cannot write.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NotBinary {
    /// A free variable, by its name.
    #[error("`{0}` is a free variable")]
    Free(String),
    /// A definition, by its name.
    #[error("`{0}` is a definition that is still folded")]
    Definition(String),
    /// A form of one of the calculi, by the name of its operator.
    #[error("`{0}` is no part of the pure calculus")]
    Form(String),
}

/// Writes the tree of `term` in the characters `0` and `1`, or else nothing at all.
///
/// ```
/// use lamgraph_reducer::{Graph, lam::Program, print};
///
/// let (mut graph, mut bits) = (Graph::new(), String::new());
/// let term = Program::new().parse_term(&mut graph, r"\x y. x")?;
/// print::blc(&graph, term, &mut bits)?;
/// assert_eq!(bits, "0000110");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn blc(graph: &Graph, term: Term, sink: &mut dyn Sink) -> Result<(), NotBinary> {
    if let Some(index) = graph.loose_bound(term).checked_sub(1) {
        return Err(NotBinary::Free(format!("#{index}")));
    }
    for node in graph.nodes(term) {
        return Err(match graph.node(node) {
            Node::Free(name) => NotBinary::Free(graph.text(name).into()),
            Node::Def(name) => NotBinary::Definition(graph.definition_name(name).into()),
            Node::Form(operator, _) => NotBinary::Form(graph.operator(operator).name().into()),
            _ => continue,
        });
    }
    let mut pending = vec![term];
    while let Some(term) = pending.pop().filter(|_| !sink.is_full()) {
        match graph.node(term) {
            Node::Var(index) => {
                (0..index).for_each(|_| sink.text("1"));
                sink.text("10");
            }
            Node::App(..) => sink.text("01"),
            _ => sink.text("00"),
        }
        pending.extend(graph.children(term).iter().rev());
    }
    Ok(())
}
