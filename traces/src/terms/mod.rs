//! Terms in a file: one table of nodes, with the definitions and operators that they name.
//!
//! These types are the format. They mirror the reducer's, which are free to change.

mod operator;
mod origins;
mod pack;
mod unpack;

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use crate::file::Table;
use operator::SavedOperator;
pub(crate) use origins::OriginTable;
pub(crate) use pack::Packer;
pub(crate) use unpack::{Unpacked, require_printable};

pub(crate) type DefinitionTable = Table<SavedDefinition, String>;
pub(crate) type OperatorTable = Table<SavedOperator>;
pub(crate) type NodeTable<'text> = Table<SavedNode<'text>>;

/// The three tables, which a file holds as three fields of these names.
#[derive(Debug, Default)]
pub(crate) struct Terms<'text> {
    pub(crate) definitions: DefinitionTable,
    pub(crate) operators: OperatorTable,
    pub(crate) nodes: NodeTable<'text>,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(rename = "Node")]
pub(crate) enum SavedNode<'text> {
    Var(u32),
    Free(#[serde(borrow)] Cow<'text, str>),
    /// A free variable that differs from every other of its name.
    Fresh(#[serde(borrow)] Cow<'text, str>),
    /// The key of a definition.
    Def(#[serde(borrow)] Cow<'text, str>),
    Lam(#[serde(borrow)] Cow<'text, str>, u32),
    Bind(#[serde(borrow)] Cow<'text, str>, u32),
    App(u32, u32),
    Form(u32, Box<[u32]>),
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(rename = "Definition", deny_unknown_fields)]
pub(crate) struct SavedDefinition {
    /// Only where its key is not its name, because another definition has the same one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    name: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    body: Option<u32>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    opaque: bool,
}
