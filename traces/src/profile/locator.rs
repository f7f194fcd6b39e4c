//! Puts the reducer's accounts in terms of a profile's definitions and source.

use std::collections::BTreeMap;
use std::ops::Range;

use lamgraph_reducer::calls::{Account, Charge, Frame};
use lamgraph_reducer::{Definition, Graph, Node};
use rustc_hash::FxHashMap;

use super::alignment::{Part, align};
use super::calls::UNKNOWN_CALLERS;
use super::{CallFrame, CallTree, Entries, Span, words};

/// Knows where the definitions of a graph are written.
pub struct Locator<'a> {
    graph: &'a Graph,
    entries: &'a Entries,
    origins: FxHashMap<Definition, usize>,
    layouts: FxHashMap<Definition, Option<Layout>>,
}

/// The text of a body.
struct Layout {
    whole: Span,
    parts: FxHashMap<Part, Range<usize>>,
}

impl<'a> Locator<'a> {
    /// It reads the files, the definitions and the origins of `entries`.
    pub fn new(graph: &'a Graph, entries: &'a Entries) -> Self {
        let origin = |&(term, index)| match graph.node(term) {
            Node::Def(definition) => Some((definition, index)),
            _ => None,
        };
        Self {
            graph,
            entries,
            origins: entries.origins.iter().filter_map(origin).collect(),
            layouts: FxHashMap::default(),
        }
    }

    /// The name of `definition`, with any control characters replaced.
    pub fn name(&self, definition: Definition) -> String {
        (self.graph.definition_name(definition)).replace(char::is_control, "\u{fffd}")
    }

    /// The index of the top-level definition that is `definition`, or that holds it.
    pub fn origin(&self, definition: Definition) -> Option<usize> {
        // Version 1 has no origins, and there the name must do.
        if self.entries.outcome.is_none() {
            let name = self.graph.definition_name(definition);
            return (self.entries.definitions.iter()).rposition(|it| it.name == name);
        }
        self.origins.get(&definition).copied()
    }

    /// The call tree of `account`.
    pub fn calls(&self, account: &Account) -> CallTree {
        let frame = |(index, frame): (usize, &Frame)| CallFrame {
            name: match frame.definition {
                Some(definition) => self.name(definition),
                None if index == 0 => String::new(),
                None => UNKNOWN_CALLERS.to_owned(),
            },
            definition: frame.definition.and_then(|it| self.origin(it)),
            caller: frame.caller,
            calls: frame.calls,
            own: frame.steps,
            total: 0,
        };
        CallTree::new(account.frames.iter().enumerate().map(frame).collect())
    }

    /// The steps of `account` by place. Those of the sides themselves are at `cause`, and so are
    /// those of a definition that is written nowhere.
    pub fn places(&mut self, account: &Account, cause: Span) -> Vec<(Span, u64)> {
        let mut places = BTreeMap::new();
        for charge in &account.charges {
            *places
                .entry(self.place(charge).unwrap_or(cause))
                .or_default() += charge.steps;
        }
        places.into_iter().collect()
    }

    fn place(&mut self, charge: &Charge) -> Option<Span> {
        let owner = charge.owner?;
        if !self.layouts.contains_key(&owner) {
            self.layouts.insert(owner, self.layout(owner));
        }
        let Layout { whole, parts } = self.layouts[&owner].as_ref()?;
        let part = charge.code.and_then(|code| {
            (parts.get(&(code.term, code.arm))).or_else(|| parts.get(&(code.term, None)))
        });
        Some(part.map_or(*whole, |it| Span::new(whole.file, it.clone())))
    }

    fn layout(&self, definition: Definition) -> Option<Layout> {
        let Entries {
            files, definitions, ..
        } = self.entries;
        let (index, body) = (self.origin(definition)?, self.graph.body(definition)?);
        let whole = words::extent(files, definitions, index);
        let after_name = definitions[index].span.end..whole.end;
        let parts = align(self.graph, body, files[whole.file].text(), after_name);
        Some(Layout { whole, parts })
    }
}
