//! A type may name itself only in positive or erased positions (§3.1, Definition 25).

use lamgraph_reducer::{Node, Term, Unfold};
use rustc_hash::FxHashSet;

use super::Kernel;
use crate::core::{Checked, Diagnostic, Span};
use crate::family::kernel::Mode;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Polarity {
    Positive,
    Negative,
    /// In an argument of a type variable or of a recursive type.
    Unknown,
}

impl Polarity {
    fn flipped(self) -> Self {
        match self {
            Self::Positive => Self::Negative,
            Self::Negative => Self::Positive,
            Self::Unknown => Self::Unknown,
        }
    }
}

impl Kernel<'_> {
    /// `body` is the well-kinded body of `name`, which is its only free variable. It is reduced on
    /// the way, so neither a definition nor a redex can hide an arrow.
    pub(super) fn require_positive(&mut self, name: &str, span: Span, body: Term) -> Checked<()> {
        let mut pending = vec![(body, Polarity::Positive)];
        let mut seen = FxHashSet::default();
        while let Some((ty, polarity)) = pending.pop() {
            if !self.session.graph.has_free_variables(ty) || !seen.insert((ty, polarity)) {
                continue;
            }
            let ty = self.session.weak_head(span, ty, Unfold::Always)?;
            let graph = &self.session.graph;
            if let Some(product) = self.as_product(ty) {
                pending.push((product.body(graph), polarity));
                if product.mode == Mode::Explicit {
                    pending.push((product.domain, polarity.flipped()));
                }
            } else if let Some(body) = self.as_self_type(ty) {
                pending.push((body, polarity));
            } else if let Node::Lam(body) = graph.node(ty) {
                pending.push((body, polarity));
            } else {
                let (head, arguments) = graph.spine(ty);
                if matches!(graph.node(head), Node::Free(_)) && polarity != Polarity::Positive {
                    return Err(misplaced(name, span, polarity));
                }
                pending.extend(arguments.into_iter().map(|it| (it, Polarity::Unknown)));
            }
        }
        Ok(())
    }
}

fn misplaced(name: &str, span: Span, polarity: Polarity) -> Diagnostic {
    let (position, reason) = match polarity {
        Polarity::Negative => (
            "a negative position",
            "to the left of an odd number of arrows",
        ),
        _ => (
            "a position of no known polarity",
            "in an argument of a type variable or of a recursive type",
        ),
    };
    Diagnostic::ill_typed(span, format!("`{name}` names itself in {position}"))
        .note(format!("it stands {reason}"))
        .note(
            "a type may name itself in a positive position, in a kind, \
               or in the type of a variable that `∀` binds",
        )
}
