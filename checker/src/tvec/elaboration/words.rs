//! The built-in words of T^vec.

use crate::core::{Checked, Diagnostic, Span};
use crate::family::{Argument, Expr, Mode};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Word {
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
    pub(crate) fn named(name: &str) -> Option<Self> {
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
