//! A copy of the code for each chain of calls, so that a block knows its chain and counting its runs
//! gives a call tree, in native code too.
//!
//! A copy is its original with each word that leads to code pointed at another copy. It is never
//! compiled from the term, so it allocates and shares just as the original does. A copy of a constant
//! has the original's value. While there are copies, no original runs.

use rustc_hash::FxHashMap;

use super::{Body, Code, Role, Source, Status, Word, ZERO};
use crate::calls::{Chain, Chains};
use crate::shared::heap::{BlockId, FIELDS, Header, MatchId, Shape, Tag, Value};
use crate::{Graph, Node, Term};

/// By the original and the chain.
#[derive(Default)]
pub(super) struct Copies {
    blocks: FxHashMap<(BlockId, Chain), BlockId>,
    constants: FxHashMap<(Value, Chain), Value>,
    sites: FxHashMap<(MatchId, Chain), MatchId>,
}

impl Copies {
    pub(super) fn bytes(&self) -> usize {
        let entries = self.blocks.capacity() + self.constants.capacity() + self.sites.capacity();
        entries * size_of::<[u32; 3]>()
    }
}

impl Code {
    /// The closed function or constant that `value` is a copy of, and its chain.
    #[inline]
    pub(crate) fn original_of(&self, value: Value) -> Option<(Value, Chain)> {
        match value.tag() {
            Tag::Function(block) => {
                let (original, chain) = self.source(block).original?;
                Some((Value::function(original), chain))
            }
            Tag::Constant(_) => self.constants.get(value).original,
            _ => None,
        }
    }

    /// What the original `value` stands for where the code of `chain` mentions it.
    pub(crate) fn mentioned_by(
        &mut self,
        graph: &Graph,
        chains: &mut Chains,
        chain: Chain,
        value: Value,
    ) -> Value {
        let mut chain_of = |name: Term| match graph.node(name) {
            Node::Def(definition) => chains.callee(chain, definition),
            _ => chain,
        };
        match value.tag() {
            Tag::Function(block) if self.source(block).role != Role::Constructor => {
                self.copy_of(value, chain_of(self.source(block).name))
            }
            Tag::Constant(_) => self.copy_of(value, chain_of(self.constants.get(value).term)),
            Tag::Frame => (value.as_match()).map_or(value, |site| {
                Value::match_frame(self.copy_of_site(site, chain))
            }),
            _ => value,
        }
    }

    /// The copy in `chain` of an original closed function or constant.
    pub(crate) fn copy_of(&mut self, original: Value, chain: Chain) -> Value {
        if let Tag::Function(block) = original.tag() {
            return Value::function(self.copy_of_block(block, chain));
        }
        let add = || self.constants.add_copy(original, chain);
        *(self.copies.constants.entry((original, chain))).or_insert_with(add)
    }

    /// The copy in `chain` of the original block of a function or a thunk.
    pub(crate) fn copy_of_block(&mut self, original: BlockId, chain: Chain) -> BlockId {
        if let Some(&copy) = self.copies.blocks.get(&(original, chain)) {
            return copy;
        }
        let copy = self.add_copy(original, self.source(original).role, chain);
        self.copies.blocks.insert((original, chain), copy);
        copy
    }

    fn add_copy(&mut self, original: BlockId, role: Role, chain: Chain) -> BlockId {
        let source = Source {
            role,
            original: Some((original, chain)),
            ..*self.source(original)
        };
        let block = *self.block(original);
        let id = self.add_block(source, block.parameters as usize, block.cost);
        let copy = &mut self.blocks[id.index()];
        // Whether that is so is for the slow path to ask of the original.
        (copy.is_memoised, copy.was_called_on_variables) = (block.is_memoised, block.captures == 0);
        id
    }

    fn copy_of_site(&mut self, original: MatchId, chain: Chain) -> MatchId {
        if let Some(&copy) = self.copies.sites.get(&(original, chain)) {
            return copy;
        }
        let (mut site, copy) = (
            self.matches.site(original).clone(),
            self.matches.next_site(),
        );
        let mut arms = self.matches.arms(&site).to_vec();
        for arm in &mut arms {
            arm.block = self.add_copy(arm.block, Role::Branch(copy), chain);
        }
        (site.chain, site.stuck) = (Some(chain), self.copy_of_block(site.stuck, chain));
        if let Some((_, block)) = &mut site.recursion {
            *block = self.copy_of_block(*block, chain);
        }
        self.matches.add_copy(site, &arms);
        self.copies.sites.insert((original, chain), copy);
        copy
    }

    /// As [`Code::compile`], for the copy `id` of `original`.
    pub(crate) fn compile_copy(
        &mut self,
        graph: &mut Graph,
        chains: &mut Chains,
        id: BlockId,
        (mut original, chain): (BlockId, Chain),
    ) {
        // The block for a partial application takes its source from its function.
        if let Role::Partial(_) = self.source(id).role {
            original = self.partial(graph, original, self.block(id).parameters as usize);
        }
        if self.block(original).status == Status::NotCompiled {
            self.compile(graph, original);
        }
        self.blocks[id.index()].is_memoised = self.block(original).is_memoised;
        let mut body = self.body_of(original);
        let Body {
            cells,
            pushes,
            head,
            ..
        } = &mut body;
        let (mut values, mut rest) = (Vec::new(), &mut cells[..]);
        while let Some(header) = rest.first().map(|word| Header(word.plus)) {
            let cell;
            (cell, rest) = rest.split_at_mut(FIELDS + self.lengths.fields(header));
            if header.is(Shape::Closure) || header.is(Shape::Suspension) {
                cell[0].plus = header
                    .with_block(self.copy_of_block(header.block(), chain))
                    .0;
            }
            values.extend(&mut cell[FIELDS..]);
        }
        let words = values.into_iter().chain(pushes).chain([head]);
        for word in words.filter(|word| word.register as usize == ZERO) {
            *word = Word::fixed(self.mentioned_by(graph, chains, chain, Value(word.plus)));
        }
        self.install(id, &mut body);
    }
}
