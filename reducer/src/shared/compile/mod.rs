//! From terms to blocks. Nothing is compiled until it runs, and each node gets one block.

mod block;
mod constants;
mod copies;
mod cost;
mod emit;
mod lets;
mod matches;
mod padding;
mod sharing;
mod table;
mod variables;

use std::num::NonZeroU32;

use rustc_hash::FxHashMap;

pub(super) use block::*;
pub(super) use cost::*;
pub(super) use matches::{Class, Matches};
pub(super) use variables::Variables;

use super::heap::{BlockId, Heap, Lengths, Roots, Shape, Tag, Value};
use super::knobs::MOST_PARAMETERS;
use crate::graph::Kind;
use crate::{Definition, Graph, Node, Operator, Term};
use constants::Constants;
use table::NodeTable;
use variables::VariableSets;

/// How far α-equivalent terms with different names are kept apart.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Names {
    /// They have one value. Conversion depends on that to see them equal with no normal form.
    #[default]
    Ignored,
    /// Each has its own, so a normal form has the names that were written.
    Kept,
    /// So it has, but those in one body share a cell and the names of the first.
    SharedInBodies,
}

/// All that has been compiled for a graph.
#[derive(Default)]
pub(super) struct Code {
    pub(super) names: Names,
    pub(super) blocks: Vec<Block>,
    /// One for each block.
    pub(super) sources: Vec<Source>,
    pub(super) chunks: Vec<Chunk>,
    pub(super) lengths: Lengths,
    pub(super) constants: Constants,
    pub(super) matches: Matches,
    pub(super) variables: VariableSets,
    pub(super) wide_bodies: FxHashMap<BlockId, Body>,
    wide_bytes: usize,
    /// One more than the block of a function or a thunk.
    blocks_by_node: NodeTable,
    /// The value of a closed term.
    values_by_node: NodeTable,
    /// One more than the site of a form; for μ, of the match as a function too.
    sites_by_node: NodeTable,
    lets: lets::Lets,
    copies: copies::Copies,
    workspace: Option<Box<emit::Workspace>>,
}

impl Code {
    pub(super) fn new(names: Names) -> Self {
        let table = || NodeTable::new(names != Names::Ignored);
        Self {
            names,
            blocks_by_node: table(),
            values_by_node: table(),
            sites_by_node: table(),
            ..Self::default()
        }
    }

    /// Whether keeping names has cost a body some sharing.
    pub(super) fn has_split_a_node(&self) -> bool {
        (self.workspace.as_ref()).is_some_and(|it| it.has_split_a_node())
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&*self.blocks)
            + size_of_val(&*self.sources)
            + size_of_val(&*self.chunks)
            + self.constants.bytes()
            + self.matches.bytes()
            + self.variables.bytes()
            + self.blocks_by_node.bytes()
            + self.values_by_node.bytes()
            + self.sites_by_node.bytes()
            + self.lets.bytes()
            + self.copies.bytes()
            + self.wide_bytes
            + self.workspace.as_ref().map_or(0, |it| it.bytes())
    }

    /// The length of the longest table that values index.
    pub(super) fn most_entries(&self) -> usize {
        (self.blocks.len().max(self.constants.entries.len())).max(self.matches.sites.len())
    }

    #[inline]
    pub(super) fn block(&self, block: BlockId) -> &Block {
        &self.blocks[block.index()]
    }

    #[inline]
    pub(super) fn source(&self, block: BlockId) -> &Source {
        &self.sources[block.index()]
    }

    /// The value that stands for the closed `term`, met in the body of `owner`.
    pub(super) fn value(&mut self, graph: &Graph, term: Term, owner: Option<Definition>) -> Value {
        if graph.kind(term) == Kind::Free {
            return Value::atom(term);
        }
        if *self.values_by_node.entry(term) == Value::NONE.0 {
            *self.values_by_node.entry(term) = self.new_value(graph, term, owner).0;
        }
        Value(*self.values_by_node.entry(term))
    }

    fn new_value(&mut self, graph: &Graph, term: Term, owner: Option<Definition>) -> Value {
        match graph.node(term) {
            Node::Lam(_) | Node::Bind(_) => Value::function(self.block_of(graph, term, owner)),
            Node::Def(definition) => match graph.unfolding(definition) {
                None => Value::atom(term),
                // A block of its own, so that a call counts as an unfolding and needs no constant.
                Some(body) if graph.kind(body) == Kind::Lam => {
                    Value::function(self.add_function(graph, body, term, Some(definition)))
                }
                Some(_) => self.constants.add(term, Some(definition), true),
            },
            Node::Form(operator, []) => match graph.operator(operator) {
                Operator::Abort => Value::ABORT,
                Operator::Constructor(constructor) => self.add_constructor(term, constructor),
                _ => Value::atom(term),
            },
            _ => self.constants.add(term, owner, false),
        }
    }

    /// What to evaluate for `constant`.
    pub(super) fn term_of(&mut self, graph: &mut Graph, constant: Value) -> Term {
        (self.lets).propagate(graph, self.constants.get(constant).term)
    }

    /// The block of a closure for `term` if it is a binder, and otherwise of a thunk for it.
    pub(super) fn block_of(
        &mut self,
        graph: &Graph,
        term: Term,
        owner: Option<Definition>,
    ) -> BlockId {
        if *self.blocks_by_node.entry(term) == 0 {
            let block = if graph.kind(term).binds() {
                self.add_function(graph, term, term, owner)
            } else {
                let variables = self.variables.of(graph, term);
                self.add_block(
                    Source::new(Role::Thunk, term, owner, variables),
                    0,
                    Cost::FREE,
                )
            };
            *self.blocks_by_node.entry(term) = block.0 + 1;
        }
        BlockId(*self.blocks_by_node.entry(term) - 1)
    }

    fn add_function(
        &mut self,
        graph: &Graph,
        term: Term,
        name: Term,
        owner: Option<Definition>,
    ) -> BlockId {
        let kind = graph.kind(term);
        let inner = |&at: &Term| Some(graph.children(at)[0]).filter(|&it| graph.kind(it) == kind);
        let parameters = std::iter::successors(Some(term), inner)
            .take(MOST_PARAMETERS)
            .count();
        let variables = self.variables.of(graph, term);
        let source = Source {
            name,
            ..Source::new(Role::Function, term, owner, variables)
        };
        let block = self.add_block(source, parameters, source.cost_of_call(graph, parameters));
        self.blocks[block.index()].is_memoised = true;
        block
    }

    fn add_block(&mut self, source: Source, parameters: usize, cost: Cost) -> BlockId {
        let captures = self.variables.captures(source.variables) as u8;
        self.blocks.push(Block {
            cost,
            first_pushes: Chunk::default(),
            start: 0,
            heap_words: 0,
            stack_words: 0,
            parameters: parameters as u32,
            partials: None,
            head_plus: 0,
            head_register: 0,
            captures,
            status: Status::NotCompiled,
            runs_left: 0,
            has_native_code: false,
            is_memoised: false,
            was_called_on_variables: false,
        });
        let id = BlockId(self.sources.len() as u32);
        self.sources.push(Source {
            shares_memos_with: id,
            ..source
        });
        self.lengths.by_block.push(captures);
        id
    }

    /// The block for a call of `function` with only `arguments`, which gives a closure for the rest.
    pub(super) fn partial(
        &mut self,
        graph: &Graph,
        function: BlockId,
        arguments: usize,
    ) -> BlockId {
        if let Some(partial) = self.block(function).partial(arguments) {
            return partial;
        }
        let (role, first) = (Role::Partial(function), self.blocks.len() as u32);
        let source = Source {
            role,
            anchor: 0,
            ..*self.source(function)
        };
        for count in (1..self.block(function).parameters as usize).rev() {
            self.add_block(source, count, source.cost_of_call(graph, count));
        }
        self.blocks[function.index()].partials = NonZeroU32::new(first);
        self.partial(graph, function, arguments)
    }

    fn install(&mut self, id: BlockId, body: &mut Body) {
        let block = &mut self.blocks[id.index()];
        (block.heap_words, block.stack_words) = (body.cells.len() as u32, body.pushes.len() as u32);
        let most_parameters = match self.sources[id.index()].role {
            Role::Branch(_) => REGISTERS - PARAMETERS,
            _ => MOST_PARAMETERS,
        };
        if body.needs_environment
            || !body.lookups.is_empty()
            || block.parameters as usize > most_parameters
        {
            block.status = Status::Wide;
            self.wide_bytes +=
                size_of::<Body>() + size_of_val(&*body.cells) + size_of_val(&*body.pushes);
            self.wide_bodies.insert(id, body.clone());
            return;
        }
        let mut pushes = body.pushes.chunks(CHUNK);
        block.first_pushes = Chunk::pack(pushes.next().unwrap_or_default());
        (block.head_register, block.head_plus) = (body.head.register as u8, body.head.plus);
        (block.status, block.start) = (Status::Packed, self.chunks.len() as u32);
        self.chunks
            .extend(body.cells.chunks(CHUNK).chain(pushes).map(Chunk::pack));
    }

    /// The words of a block that has been compiled.
    pub(super) fn body_of(&self, id: BlockId) -> Body {
        let block = self.block(id);
        if block.status == Status::Wide {
            return self.wide_bodies[&id].clone();
        }
        let (cell_words, stack_words) = (block.heap_words as usize, block.stack_words as usize);
        let cells = self.chunks[block.start as usize..].iter();
        let later = cells.clone().skip(cell_words.div_ceil(CHUNK));
        let pushes = std::iter::once(&block.first_pushes).chain(later);
        let unpack = |&chunk: &Chunk| (0..CHUNK).map(move |position| chunk.word(position));
        Body {
            cells: cells.flat_map(unpack).take(cell_words).collect(),
            pushes: pushes.flat_map(unpack).take(stack_words).collect(),
            head: block.head(),
            ..Body::default()
        }
    }

    /// The cell that holds the notes of `value`, if there is one: the value itself, or its anchor.
    #[inline]
    pub(super) fn holder(&self, value: Value) -> Option<Value> {
        let value = self.original_of(value).map_or(value, |it| it.0);
        let anchor = match value.tag() {
            Tag::Cell => return Some(value),
            Tag::Function(block) => self.source(block).anchor,
            Tag::Constant(index) => self.constants.entries[index].anchor,
            _ => 0,
        };
        Some(self.constants.anchors[anchor.checked_sub(1)? as usize])
    }

    /// As [`Code::holder`], but gives a closed function or a constant an anchor if it has none.
    #[inline]
    pub(super) fn anchor(&mut self, heap: &mut Heap, value: Value) -> Option<Value> {
        let value = self.original_of(value).map_or(value, |it| it.0);
        let anchor = match value.tag() {
            Tag::Cell => return Some(value),
            Tag::Function(block) => &mut self.sources[block.index()].anchor,
            Tag::Constant(index) => &mut self.constants.entries[index].anchor,
            _ => return None,
        };
        if *anchor == 0 {
            self.constants
                .anchors
                .push(heap.allocate(Shape::Record, &[]));
            *anchor = self.constants.anchors.len() as u32;
        }
        Some(self.constants.anchors[*anchor as usize - 1])
    }
}

impl Source {
    fn new(role: Role, term: Term, owner: Option<Definition>, variables: Variables) -> Self {
        Self {
            role,
            term,
            name: term,
            owner,
            variables,
            shares_memos_with: BlockId::default(),
            original: None,
            anchor: 0,
        }
    }

    pub(super) fn cost_of_call(&self, graph: &Graph, arguments: usize) -> Cost {
        match (graph.kind(self.term), graph.kind(self.name)) {
            (Kind::Lam, Kind::Def) => Cost::of_beta(arguments) + Cost::UNFOLDING,
            (Kind::Lam, _) => Cost::of_beta(arguments),
            _ => Cost::FREE,
        }
    }
}
