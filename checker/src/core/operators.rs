//! Making the operators that the calculi put in the term graph.

use lamgraph_reducer::{Graph, Notation, Operator, OperatorId, Term};

/// An operator that never computes.
pub(crate) fn former(
    graph: &mut Graph,
    name: &str,
    arity: usize,
    notation: Notation,
) -> OperatorId {
    graph.intern_operator(Operator::Former {
        name: name.to_owned(),
        arity: arity as u32,
        notation,
    })
}

/// A former with no operands, as a term.
pub(crate) fn atom(graph: &mut Graph, name: &str) -> Term {
    let operator = former(graph, name, 0, Notation::Prefix);
    graph.form(operator, &[])
}

/// `operator` with its operands, as a term.
pub(crate) fn form(graph: &mut Graph, operator: Operator, operands: &[Term]) -> Term {
    let operator = graph.intern_operator(operator);
    graph.form(operator, operands)
}

/// `open x: A close B`, or `A arrow B` if `x` is not used.
pub(crate) fn binder_notation(open: &str, close: &str, arrow: Option<&str>) -> Notation {
    Notation::Binder {
        open: open.to_owned(),
        close: close.to_owned(),
        arrow: arrow.map(str::to_owned),
    }
}

/// `open a name b close`
pub(crate) fn infix_notation(open: &str, close: &str) -> Notation {
    Notation::Infix {
        open: open.to_owned(),
        close: close.to_owned(),
    }
}
