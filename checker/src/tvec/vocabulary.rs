//! The built-in words of T^vec, and their forms in the term graph.

use lamgraph_reducer::{Constructor, Graph, Node, Notation, Operator, OperatorId, Term};

use crate::core::{Checked, Diagnostic, Span, atom, form, former};
use crate::family::{Argument, Expr, Mode};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Word {
    Nat,
    Vec,
    TypeRecursor,
    Succ,
    Nil,
    Cons,
    NatRecursor,
    VecRecursor,
    Join,
    Cast,
    FoldZero,
    UnfoldZero,
    FoldSucc,
    UnfoldSucc,
}

impl Word {
    pub(super) fn named(name: &str) -> Option<Self> {
        Some(match name {
            "nat" => Self::Nat,
            "vec" => Self::Vec,
            "R" => Self::TypeRecursor,
            "S" => Self::Succ,
            "nil" => Self::Nil,
            "cons" => Self::Cons,
            "R_nat" => Self::NatRecursor,
            "R_vec" => Self::VecRecursor,
            "join" => Self::Join,
            "cast" => Self::Cast,
            "foldZ" => Self::FoldZero,
            "unfoldZ" => Self::UnfoldZero,
            "foldS" => Self::FoldSucc,
            "unfoldS" => Self::UnfoldSucc,
            _ => return None,
        })
    }

    fn usage(self) -> &'static str {
        match self {
            Self::Nat => "nat",
            Self::Vec => "vec element length",
            Self::TypeRecursor => "R n base (α. step)",
            Self::Succ => "S n",
            Self::Nil => "nil element",
            Self::Cons => "cons head tail",
            Self::NatRecursor => "R_nat (n. type) base step number",
            Self::VecRecursor => "R_vec (length. v. type) base step vector",
            Self::Join => "join left right",
            Self::Cast => "cast (x. type) proof term",
            Self::FoldZero => "foldZ term",
            Self::UnfoldZero => "unfoldZ term",
            Self::FoldSucc => "foldS n term",
            Self::UnfoldSucc => "unfoldS n term",
        }
    }

    pub(super) fn is_large(self) -> bool {
        matches!(
            self,
            Self::TypeRecursor
                | Self::FoldZero
                | Self::UnfoldZero
                | Self::FoldSucc
                | Self::UnfoldSucc
        )
    }

    pub(super) fn misused(self, span: Span) -> Diagnostic {
        Diagnostic::ill_typed(span, format!("this form reads `{}`", self.usage()))
    }
}

/// A word, and the arguments after it that are not yet used.
pub(super) struct Call<'syntax> {
    pub(super) word: Word,
    pub(super) span: Span,
    pub(super) rest: &'syntax [Argument],
}

impl<'syntax> Call<'syntax> {
    /// Takes the next operands.
    pub(super) fn operands<const N: usize>(&mut self) -> Checked<[&'syntax Expr; N]> {
        match self.rest.split_first_chunk::<N>() {
            Some((taken, rest)) if taken.iter().all(|it| it.mode == Mode::Explicit) => {
                self.rest = rest;
                Ok(taken.each_ref().map(|argument| &argument.value))
            }
            _ => Err(self.word.misused(self.span)),
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Vocabulary {
    pub(super) nat: Term,
    pub(super) zero: Term,
    pub(super) succ: Term,
    pub(super) nil: Term,
    pub(super) cons: Term,
    /// What a type variable has in the place of a type.
    pub(super) type_sort: Term,
    pub(super) vec: OperatorId,
    pub(super) type_recursor: OperatorId,
    pub(super) nat_recursor: OperatorId,
    pub(super) vec_recursor: OperatorId,
    pub(super) erased_lam: OperatorId,
    pub(super) erased_app: OperatorId,
}

impl Vocabulary {
    pub(super) fn new(graph: &mut Graph) -> Self {
        let (nat_recursor, [zero, succ]) = datatype(graph, "nat", [("0", 0), ("S", 1)]);
        let (vec_recursor, [nil, cons]) = datatype(graph, "vec", [("nil", 0), ("cons", 2)]);
        let [nat, type_sort] = ["nat", "type"].map(|name| atom(graph, name));
        Self {
            nat,
            zero,
            succ,
            nil,
            cons,
            type_sort,
            vec: former(graph, "vec", 2, Notation::Prefix),
            type_recursor: former(graph, "R", 3, Notation::Prefix),
            nat_recursor,
            vec_recursor,
            erased_lam: graph.intern_operator(Operator::ErasedLam),
            erased_app: graph.intern_operator(Operator::ErasedApp),
        }
    }

    pub(super) fn constructors(self) -> [(&'static str, Term); 4] {
        [
            ("0", self.zero),
            ("S", self.succ),
            ("nil", self.nil),
            ("cons", self.cons),
        ]
    }

    /// The element type and the length.
    pub(super) fn as_vec(self, graph: &Graph, ty: Term) -> Option<[Term; 2]> {
        operands_of(graph, ty, self.vec)
    }

    /// The number, the base and the binder of the step.
    pub(super) fn as_type_recursor(self, graph: &Graph, ty: Term) -> Option<[Term; 3]> {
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
