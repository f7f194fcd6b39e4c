//! The forms that the calculi need beyond λ.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Graph, Spelling, Term, are_spelt_alike};

/// An [`Operator`], interned in one [`Graph`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct OperatorId(pub(crate) u32);

/// A data constructor. It takes its fields by ordinary application.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Constructor {
    /// How it is printed. Conversion and matching ignore this.
    pub name: String,
    /// Its datatype. Constructors with `None` match by shape across datatypes, as Cedille's do.
    pub family: Option<String>,
    /// Its place among the constructors of its datatype, from 0.
    pub position: u32,
    /// How many constructors its datatype has.
    pub siblings: u32,
    /// How many arguments it takes.
    pub fields: u32,
}

impl Constructor {
    /// The constructor at `position` of the `siblings` that `family` has.
    pub fn new(
        name: &str,
        family: Option<&str>,
        position: u32,
        siblings: u32,
        fields: u32,
    ) -> Self {
        Self {
            name: name.to_owned(),
            family: family.map(str::to_owned),
            position,
            siblings,
            fields,
        }
    }

    /// Whether the two are the same to conversion and matching.
    pub fn matches(&self, other: &Self) -> bool {
        (self.position, self.siblings, self.fields, &self.family)
            == (other.position, other.siblings, other.fields, &other.family)
    }
}

/// How a type former is printed.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Notation {
    /// `name a b`, or the name alone.
    Prefix,
    /// Two operands as `open a name b close`, such as `{a ≃ b}`. The brackets may be empty.
    Infix {
        /// The text before the first operand.
        open: String,
        /// The text after the second operand.
        close: String,
    },
    /// A domain and a [`Bind`](super::Node::Bind) as `open x: A close B`, such as `Π x: A. B`;
    /// or a `Bind` alone as `open x close B`.
    Binder {
        /// The text before the variable.
        open: String,
        /// The text between the domain and the body.
        close: String,
        /// If the variable is unused, `A arrow B` is printed instead.
        arrow: Option<String>,
    },
}

/// The head of a [`Form`](super::Node::Form).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Operator {
    /// Never computes: `★`, `Π`, an equation, a datatype, `join`.
    Former {
        /// Its name, or its symbol if infix.
        name: String,
        /// How many operands it has.
        arity: u32,
        /// How it is printed.
        notation: Notation,
    },
    /// Has no operands.
    Constructor(Constructor),
    /// The scrutinee, then a branch for each arm. A branch has one `Bind` for each field, the first
    /// field outermost.
    Case {
        /// The constructors matched, in the order of the branches.
        arms: Vec<Constructor>,
        /// Cedille's μ: each branch has one more `Bind` outside those, for this same match as a
        /// function of a new scrutinee.
        is_recursive: bool,
    },
    /// A function for each arm, then the scrutinee. The function is applied to the fields and then,
    /// if there are any, to this recursor on the last field.
    Recursor {
        /// How it is printed.
        name: String,
        /// The constructors matched, in the order of the functions.
        arms: Vec<Constructor>,
    },
    /// `rec f. u`, with one `Bind` operand. It unrolls only when it is applied.
    Rec,
    /// Has no operands, and swallows whatever applies or matches it.
    Abort,
    /// `λ[]. m`, with one operand and no binder.
    ErasedLam,
    /// `m []`, with one operand.
    ErasedApp,
}

impl Operator {
    /// How many operands a form with this head has.
    pub fn arity(&self) -> usize {
        match self {
            Self::Former { arity, .. } => *arity as usize,
            Self::Constructor(_) | Self::Abort => 0,
            Self::Case { arms, .. } | Self::Recursor { arms, .. } => arms.len() + 1,
            Self::Rec | Self::ErasedLam | Self::ErasedApp => 1,
        }
    }

    /// The operand whose value decides how the form computes, if there is one.
    pub fn scrutinee(&self) -> Option<usize> {
        match self {
            Self::Case { .. } | Self::ErasedApp => Some(0),
            Self::Recursor { arms, .. } => Some(arms.len()),
            _ => None,
        }
    }

    /// How many `Bind`s the operand at `position` starts with; `None` for a former, which may
    /// have any number.
    pub fn binders(&self, position: usize) -> Option<u32> {
        match self {
            Self::Former { .. } => None,
            Self::Case { arms, is_recursive } if position > 0 => {
                Some(arms[position - 1].fields + u32::from(*is_recursive))
            }
            Self::Rec => Some(1),
            _ => Some(0),
        }
    }

    /// A short label.
    pub fn name(&self) -> &str {
        match self {
            Self::Former { name, .. } | Self::Recursor { name, .. } => name,
            Self::Constructor(constructor) => &constructor.name,
            Self::Case { is_recursive, .. } if *is_recursive => "μ",
            Self::Case { .. } => "case",
            Self::Rec => "rec",
            Self::Abort => "abort",
            Self::ErasedLam => "λ[]",
            Self::ErasedApp => "[]",
        }
    }

    /// Whether conversion takes the two for the same head.
    pub fn converts_to(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Constructor(left), Self::Constructor(right)) => left.matches(right),
            (
                Self::Case { arms, is_recursive },
                Self::Case {
                    arms: other_arms,
                    is_recursive: other_is_recursive,
                },
            ) => {
                is_recursive == other_is_recursive
                    && arms.len() == other_arms.len()
                    && arms.iter().zip(other_arms).all(|(a, b)| a.matches(b))
            }
            _ => self == other,
        }
    }

    /// The arm that takes `constructor` applied to `fields` arguments.
    pub(crate) fn arm_for(&self, constructor: &Self, fields: usize) -> Option<usize> {
        match (self, constructor) {
            (Self::Case { arms, .. } | Self::Recursor { arms, .. }, Self::Constructor(found))
                if found.fields as usize == fields =>
            {
                arms.iter().position(|arm| arm.matches(found))
            }
            _ => None,
        }
    }

    pub(super) fn is_inert(&self) -> bool {
        matches!(
            self,
            Self::Former { .. } | Self::Constructor(_) | Self::ErasedLam
        )
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Operators {
    operators: Vec<Operator>,
    by_description: FxHashMap<Operator, OperatorId>,
    lists: Vec<Arc<[Term]>>,
    by_operands: FxHashMap<Arc<[Term]>, u32>,
    /// The lists that differ from an earlier one only in names.
    by_spellings: FxHashMap<Box<[Spelling]>, u32>,
    list_bytes: usize,
}

impl Operators {
    pub(super) fn bytes(&self) -> usize {
        self.list_bytes
    }

    #[inline]
    pub(super) fn operands(&self, list: u32) -> &[Term] {
        &self.lists[list as usize]
    }

    /// The first list of these terms, and the one that also spells them so.
    pub(super) fn intern_operands(&mut self, operands: &[Term]) -> (u32, u32) {
        let Some(&first) = self.by_operands.get(operands) else {
            let list = self.add_list(operands);
            (self.by_operands).insert(self.lists[list as usize].clone(), list);
            return (list, list);
        };
        if are_spelt_alike(self.operands(first), operands) {
            return (first, first);
        }
        let spellings: Box<[Spelling]> = operands.iter().map(|it| it.spelling()).collect();
        let known = self.by_spellings.get(&spellings).copied();
        let list = known.unwrap_or_else(|| self.add_list(operands));
        self.by_spellings.insert(spellings, list);
        (first, list)
    }

    fn add_list(&mut self, operands: &[Term]) -> u32 {
        /// Two handles to a list, its reference counts and its table entry.
        const OVERHEAD: usize = 72;
        self.list_bytes += OVERHEAD + size_of_val(operands);
        self.lists.push(operands.into());
        self.lists.len() as u32 - 1
    }
}

impl Graph {
    /// The identifier of `operator`: the same one for the same description.
    pub fn intern_operator(&mut self, operator: Operator) -> OperatorId {
        let table = &mut self.operators;
        if let Some(&id) = table.by_description.get(&operator) {
            return id;
        }
        let id = OperatorId(table.operators.len() as u32);
        table.operators.push(operator.clone());
        table.by_description.insert(operator, id);
        id
    }

    /// What `id` stands for.
    pub fn operator(&self, id: OperatorId) -> &Operator {
        &self.operators.operators[id.0 as usize]
    }

    pub(crate) fn operators(&self) -> impl Iterator<Item = &Operator> {
        self.operators.operators.iter()
    }
}
