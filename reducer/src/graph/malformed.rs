//! Forms whose operands do not fit their operator. Every rule relies on there being none.

use super::{Graph, Node, Operator, Term};

/// Why [`Graph::try_form`] refused some operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Malformed {
    /// There are too few or too many.
    #[error("the operator takes {needed} operands, not {found}")]
    Operands {
        /// The operator's arity.
        needed: usize,
        /// How many were given.
        found: usize,
    },
    /// One starts with too few or too many [`Node::Bind`]s.
    #[error("operand {position} starts with {found} `Bind`s where {needed} are needed")]
    Binders {
        /// Which, from 0.
        position: usize,
        /// How many variables the operator binds there.
        needed: usize,
        /// How many the operand binds.
        found: usize,
    },
}

impl Graph {
    pub(super) fn require_well_formed(
        &self,
        operator: &Operator,
        operands: &[Term],
    ) -> Result<(), Malformed> {
        let (needed, found) = (operator.arity(), operands.len());
        if needed != found {
            return Err(Malformed::Operands { needed, found });
        }
        for (position, &operand) in operands.iter().enumerate() {
            let Some(needed) = operator.binders(position) else {
                break;
            };
            let (needed, found) = (needed as usize, self.leading_binds(operand));
            if needed != found {
                return Err(Malformed::Binders {
                    position,
                    needed,
                    found,
                });
            }
        }
        Ok(())
    }

    fn leading_binds(&self, mut term: Term) -> usize {
        let mut count = 0;
        while let Node::Bind(body) = self.node(term) {
            (term, count) = (body, count + 1);
        }
        count
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Constructor;

    fn case(graph: &mut Graph, is_recursive: bool) -> crate::OperatorId {
        let arms = vec![Constructor::new("box", None, 0, 1, 1)];
        graph.intern_operator(Operator::Case { arms, is_recursive })
    }

    #[test]
    fn an_operand_must_bind_just_what_its_operator_does() {
        let mut graph = Graph::new();
        let (hint, bare) = (graph.symbol("x"), graph.free("a"));
        let (function, one) = (graph.lam(hint, bare), graph.bind(hint, bare));
        let two = graph.bind(hint, one);
        let [plain, recursive] = [false, true].map(|it| case(&mut graph, it));
        let rec = graph.intern_operator(Operator::Rec);
        for (operator, operands, is_well_formed) in [
            (plain, &[bare, one][..], true),
            (recursive, &[bare, two], true),
            (rec, &[one], true),
            (plain, &[bare, bare], false),
            (plain, &[bare, function], false),
            (plain, &[bare, two], false),
            (plain, &[one, one], false),
            (plain, &[bare], false),
            (recursive, &[bare, one], false),
            (rec, &[bare], false),
        ] {
            assert_eq!(graph.try_form(operator, operands).is_ok(), is_well_formed);
        }
    }

    #[test]
    #[should_panic(expected = "operand 1 starts with 0 `Bind`s where 1 are needed")]
    fn a_branch_with_no_binder_is_refused_where_it_is_made() {
        let mut graph = Graph::new();
        let (operator, bare) = (case(&mut graph, false), graph.free("a"));
        graph.form(operator, &[bare, bare]);
    }
}
