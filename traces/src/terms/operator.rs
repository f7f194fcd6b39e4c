//! Operators in a file.

use lamgraph_reducer::{Constructor, MAX_INDEX, Notation, Operator};
use serde::{Deserialize, Serialize};

use super::require_printable;

#[derive(Debug, Serialize, Deserialize)]
#[serde(rename = "Operator", deny_unknown_fields)]
pub(crate) enum SavedOperator {
    Former {
        name: String,
        arity: u32,
        notation: SavedNotation,
    },
    Constructor(SavedConstructor),
    Case {
        arms: Vec<SavedConstructor>,
        recursive: bool,
    },
    Recursor {
        name: String,
        arms: Vec<SavedConstructor>,
    },
    Rec,
    Abort,
    ErasedLam,
    ErasedApp,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(rename = "Notation", deny_unknown_fields)]
pub(crate) enum SavedNotation {
    Prefix,
    Infix(String, String),
    Binder(String, String, Option<String>),
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(rename = "Constructor", deny_unknown_fields)]
pub(crate) struct SavedConstructor {
    name: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    family: Option<String>,
    position: u32,
    siblings: u32,
    fields: u32,
}

impl SavedOperator {
    pub(super) fn of(operator: &Operator) -> Self {
        let save = |arms: Vec<Constructor>| arms.into_iter().map(SavedConstructor::of).collect();
        match operator.clone() {
            Operator::Former {
                name,
                arity,
                notation,
            } => Self::Former {
                name,
                arity,
                notation: match notation {
                    Notation::Infix { open, close } => SavedNotation::Infix(open, close),
                    Notation::Binder { open, close, arrow } => {
                        SavedNotation::Binder(open, close, arrow)
                    }
                    _ => SavedNotation::Prefix,
                },
            },
            Operator::Constructor(it) => Self::Constructor(SavedConstructor::of(it)),
            Operator::Case { arms, is_recursive } => Self::Case {
                arms: save(arms),
                recursive: is_recursive,
            },
            Operator::Recursor { name, arms } => Self::Recursor {
                name,
                arms: save(arms),
            },
            Operator::Rec => Self::Rec,
            Operator::Abort => Self::Abort,
            Operator::ErasedLam => Self::ErasedLam,
            Operator::ErasedApp => Self::ErasedApp,
            other => unreachable!("the format has no entry for {other:?}"),
        }
    }

    /// The operator, or what is wrong with it.
    pub(super) fn restore(&self) -> Result<Operator, String> {
        let restore = |arms: &[SavedConstructor]| -> Result<_, String> {
            arms.iter().map(SavedConstructor::restore).collect()
        };
        Ok(match self {
            Self::Former {
                name,
                arity,
                notation,
            } => Operator::Former {
                name: owned(name)?,
                arity: *arity,
                notation: notation.restore()?,
            },
            Self::Constructor(constructor) => Operator::Constructor(constructor.restore()?),
            Self::Case { arms, recursive } => Operator::Case {
                arms: restore(arms)?,
                is_recursive: *recursive,
            },
            Self::Recursor { name, arms } => Operator::Recursor {
                name: owned(name)?,
                arms: restore(arms)?,
            },
            Self::Rec => Operator::Rec,
            Self::Abort => Operator::Abort,
            Self::ErasedLam => Operator::ErasedLam,
            Self::ErasedApp => Operator::ErasedApp,
        })
    }
}

impl SavedNotation {
    fn restore(&self) -> Result<Notation, String> {
        Ok(match self {
            Self::Prefix => Notation::Prefix,
            Self::Infix(open, close) => Notation::Infix {
                open: owned(open)?,
                close: owned(close)?,
            },
            Self::Binder(open, close, arrow) => Notation::Binder {
                open: owned(open)?,
                close: owned(close)?,
                arrow: arrow.as_deref().map(owned).transpose()?,
            },
        })
    }
}

impl SavedConstructor {
    fn of(constructor: Constructor) -> Self {
        Self {
            name: constructor.name,
            family: constructor.family,
            position: constructor.position,
            siblings: constructor.siblings,
            fields: constructor.fields,
        }
    }

    fn restore(&self) -> Result<Constructor, String> {
        let name = require_printable(&self.name)?;
        if self.fields >= MAX_INDEX {
            return Err(format!("`{name}` has too many fields"));
        }
        let family = self.family.as_deref().map(require_printable).transpose()?;
        let (position, siblings, fields) = (self.position, self.siblings, self.fields);
        Ok(Constructor::new(name, family, position, siblings, fields))
    }
}

fn owned(text: &str) -> Result<String, String> {
    require_printable(text).map(str::to_owned)
}
