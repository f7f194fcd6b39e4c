//! The forms of T^vec in the term graph.

use lamgraph_reducer::{Constructor, Graph, Node, Notation, Operator, OperatorId, Term};

use crate::core::{atom, form, former};
use crate::family::kernel::Formers;

#[derive(Clone, Copy)]
pub(crate) struct Vocabulary {
    pub(crate) formers: Formers,
    pub(crate) nat: Term,
    pub(crate) zero: Term,
    pub(crate) succ: Term,
    pub(crate) nil: Term,
    pub(crate) cons: Term,
    pub(crate) vec: OperatorId,
    pub(crate) type_recursor: OperatorId,
    pub(crate) nat_recursor: OperatorId,
    pub(crate) vec_recursor: OperatorId,
    pub(crate) erased_lam: OperatorId,
    pub(crate) erased_app: OperatorId,
}

impl Vocabulary {
    pub(crate) fn new(graph: &mut Graph) -> Self {
        let (nat_recursor, [zero, succ]) = datatype(graph, "nat", [("0", 0), ("S", 1)]);
        let (vec_recursor, [nil, cons]) = datatype(graph, "vec", [("nil", 0), ("cons", 2)]);
        Self {
            formers: Formers::with_quantifiers(graph),
            nat: atom(graph, "nat"),
            zero,
            succ,
            nil,
            cons,
            vec: former(graph, "vec", 2, Notation::Prefix),
            type_recursor: former(graph, "R", 3, Notation::Prefix),
            nat_recursor,
            vec_recursor,
            erased_lam: graph.intern_operator(Operator::ErasedLam),
            erased_app: graph.intern_operator(Operator::ErasedApp),
        }
    }

    pub(crate) fn constructors(self) -> [(&'static str, Term); 4] {
        [
            ("0", self.zero),
            ("S", self.succ),
            ("nil", self.nil),
            ("cons", self.cons),
        ]
    }

    /// The element type and the length.
    pub(crate) fn as_vec(self, graph: &Graph, ty: Term) -> Option<[Term; 2]> {
        operands_of(graph, ty, self.vec)
    }

    /// The number, the base and the binder of the step.
    pub(crate) fn as_type_recursor(self, graph: &Graph, ty: Term) -> Option<[Term; 3]> {
        operands_of(graph, ty, self.type_recursor)
    }
}

fn operands_of<const N: usize>(graph: &Graph, term: Term, head: OperatorId) -> Option<[Term; N]> {
    match graph.node(term) {
        Node::Form(operator, operands) if operator == head => operands.try_into().ok(),
        _ => None,
    }
}

/// The recursor and the constructors of a datatype.
fn datatype(graph: &mut Graph, name: &str, shapes: [(&str, u32); 2]) -> (OperatorId, [Term; 2]) {
    let arms = [0, 1].map(|position| {
        let (constructor, fields) = shapes[position as usize];
        Constructor::new(constructor, Some(name), position, 2, fields)
    });
    let constructors = arms
        .clone()
        .map(|arm| form(graph, Operator::Constructor(arm), &[]));
    let recursor = Operator::Recursor {
        name: format!("R_{name}"),
        arms: arms.into(),
    };
    (graph.intern_operator(recursor), constructors)
}
