//! Contexts in a file.

use std::borrow::Cow;

use lamgraph_reducer::strategy::{Context, Contexts, Frame};
use lamgraph_reducer::{Definition, Graph, Term};
use serde::{Deserialize, Serialize};

use crate::file::{FileError, Table};
use crate::terms::{Packer, Unpacked, require_printable};

/// The number of an outer context, 0 for the empty one, and the frame that stands in its hole.
#[derive(Debug, Serialize, Deserialize)]
#[serde(rename = "Context")]
pub(super) enum SavedContext<'text> {
    Function(u32, u32),
    Argument(u32, u32),
    Lam(u32, #[serde(borrow)] Cow<'text, str>),
    Bind(u32, #[serde(borrow)] Cow<'text, str>),
    /// The operator, the position of the hole, and the other operands.
    Operand(u32, u32, u32, Box<[u32]>),
}

/// Numbers the contexts that a file needs.
pub(super) struct ContextPacker<'trace> {
    graph: &'trace Graph,
    contexts: &'trace Contexts,
    /// Each context's number by its index; 0 while it has none.
    numbers: Vec<u32>,
    pub(super) table: Table<SavedContext<'trace>>,
    /// The λs among them that have an origin.
    pub(super) origins: Vec<(u32, Definition)>,
}

impl<'trace> ContextPacker<'trace> {
    pub(super) fn new(graph: &'trace Graph, contexts: &'trace Contexts) -> Self {
        Self {
            graph,
            contexts,
            numbers: vec![0],
            table: Table::default(),
            origins: Vec::new(),
        }
    }

    pub(super) fn number(&mut self, context: Context, packer: &mut Packer<'_>) -> u32 {
        // A context is younger than those around it, so this makes room for them all.
        let needed = self.numbers.len().max(context.index() + 1);
        self.numbers.resize(needed, 0);
        let mut missing = Vec::new();
        let mut inner = context;
        for (outer, frame) in self.contexts.frames(context) {
            if self.numbers[inner.index()] != 0 {
                break;
            }
            missing.push((inner, outer, frame));
            inner = outer;
        }
        for (inner, outer, frame) in missing.into_iter().rev() {
            let outer = self.numbers[outer.index()];
            let saved = match frame {
                Frame::Function(argument) => SavedContext::Function(outer, packer.node(*argument)),
                Frame::Argument(function) => SavedContext::Argument(outer, packer.node(*function)),
                Frame::Lam(hint) => SavedContext::Lam(outer, self.graph.text(*hint).into()),
                Frame::Bind(hint) => SavedContext::Bind(outer, self.graph.text(*hint).into()),
                Frame::Operand(operator, position, others) => {
                    let others = others.iter().map(|&other| packer.node(other)).collect();
                    SavedContext::Operand(outer, packer.operator(*operator), *position, others)
                }
                other => unreachable!("the format has no entry for {other:?}"),
            };
            self.numbers[inner.index()] = self.table.push(saved);
            if let Frame::Lam(hint) = frame
                && let Some(origin) = self.graph.origin_of_name(*hint)
            {
                self.origins.push((self.numbers[inner.index()], origin));
            }
        }
        self.numbers[context.index()]
    }
}

/// A context, and what it asks of whatever fills it.
#[derive(Clone, Copy)]
struct Hole {
    context: Context,
    /// The binders above the hole.
    binders: u32,
    /// How many `Bind`s must come next, if that is fixed.
    binds: Option<u32>,
}

/// The contexts of a file, and what its numbers stand for.
#[derive(Default)]
pub(super) struct UnpackedContexts {
    pub(super) contexts: Contexts,
    holes: Table<Hole>,
}

impl UnpackedContexts {
    pub(super) fn new(
        table: &Table<SavedContext<'_>>,
        terms: &mut Unpacked,
    ) -> Result<Self, FileError> {
        table.require_rising("context")?;
        let mut unpacked = Self::default();
        for (number, saved) in &table.0 {
            let hole = unpacked.build(*number, saved, terms);
            let hole = hole.map_err(|why| FileError::at(format!("context {number}"), why))?;
            unpacked.holes.0.push((*number, hole));
        }
        Ok(unpacked)
    }

    /// The context and the node with these numbers, if they make a closed term.
    pub(super) fn fill(
        &self,
        context: u32,
        node: u32,
        terms: &Unpacked,
    ) -> Result<(Context, Term), String> {
        let hole = self.hole(context)?;
        Ok((hole.context, terms.scoped(node, hole.binds, hole.binders)?))
    }

    fn hole(&self, number: u32) -> Result<Hole, String> {
        let empty = Hole {
            context: Context::EMPTY,
            binders: 0,
            binds: Some(0),
        };
        match number {
            0 => Ok(empty),
            _ => self.holes.entry("context", number).copied(),
        }
    }

    fn build(
        &mut self,
        number: u32,
        saved: &SavedContext<'_>,
        terms: &mut Unpacked,
    ) -> Result<Hole, String> {
        use SavedContext::{Argument, Bind, Function, Lam, Operand};
        let (Function(outer, _)
        | Argument(outer, _)
        | Lam(outer, _)
        | Bind(outer, _)
        | Operand(outer, ..)) = *saved;
        if outer >= number {
            return Err(format!(
                "its outer context {outer} does not stand before it, so it may be cyclic"
            ));
        }
        let outer = self.hole(outer)?;
        let beside = |node, binds| terms.scoped(node, binds, outer.binders);
        let (frame, binds) = match (saved, outer.binds) {
            (Bind(..), Some(0)) => return Err("a `Bind` cannot stand here".to_owned()),
            (Bind(_, hint), binds) => {
                let hint = terms.graph.symbol(require_printable(hint)?);
                (Frame::Bind(hint), binds.map(|binds| binds - 1))
            }
            (_, Some(1..)) => return Err("a `Bind` must stand here".to_owned()),
            (Lam(_, hint), _) => {
                let hint = terms.graph.symbol(require_printable(hint)?);
                (Frame::Lam(terms.name_in_context(hint, number)), Some(0))
            }
            (Function(_, argument), _) => (Frame::Function(beside(*argument, Some(0))?), Some(0)),
            (Argument(_, function), _) => (Frame::Argument(beside(*function, Some(0))?), Some(0)),
            (Operand(_, operator, position, others), _) => {
                let operator = terms.operator(*operator, others.len() + 1)?;
                let hole = *position as usize;
                if hole > others.len() {
                    return Err(format!("its operator has no operand {hole}"));
                }
                let positions = (0..).filter(|&at| at != hole);
                let others = (others.iter().zip(positions))
                    .map(|(&other, at)| beside(other, terms.binds_of(operator, at)))
                    .collect::<Result<_, _>>()?;
                let frame = Frame::Operand(operator, *position, others);
                (frame, terms.binds_of(operator, hole))
            }
        };
        Ok(Hole {
            binders: outer.binders + u32::from(matches!(saved, Lam(..) | Bind(..))),
            context: self.contexts.extend(outer.context, frame),
            binds,
        })
    }
}
