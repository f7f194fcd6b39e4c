//! All that has been compiled for a graph: its functions' templates, and its constants.

use rustc_hash::FxHashMap;

use super::constants::Constants;
use super::table::NodeTable;
use super::template::{CHUNK, Chunk, MOST_ARGUMENTS, NEAR_FIELDS, Size, Template, Word, ZERO};
use crate::graph::{Kind, Loose};
use crate::{Definition, Graph, Term};

/// A price that the inner loop can never pay, which sends the call to the general path.
const UNAFFORDABLE: i32 = 1 << 30;

/// Where a function came from.
#[derive(Clone, Copy, Debug)]
pub(super) struct Source {
    pub(super) function: Term,
    /// The function whose binder names it has: itself, unless the compiler made it.
    pub(super) named_after: Term,
    pub(super) owner: Option<Definition>,
}

/// A function's body before it is packed into chunks.
#[derive(Default)]
pub(super) struct Body {
    pub(super) heap: Vec<Word>,
    /// What to evaluate next, then the words for the stack.
    pub(super) tail: Vec<Word>,
    /// For a wide body, the indices that it looks up.
    pub(super) lookups: Vec<u32>,
}

#[derive(Default)]
pub(super) struct Code {
    pub(super) templates: Vec<Template>,
    pub(super) sources: Vec<Source>,
    pub(super) chunks: Vec<Chunk>,
    pub(super) constants: Constants,
    /// The bodies of the wide templates.
    pub(super) wide: FxHashMap<usize, Body>,
    wide_bytes: usize,
    /// For a function, one more than its first template. For another open node, whether it is large
    /// and some template spells it out.
    by_node: NodeTable,
    pub(super) workspace: super::compile::Workspace,
}

impl Code {
    pub(super) fn bytes(&self) -> usize {
        size_of_val(&*self.templates)
            + size_of_val(&*self.sources)
            + size_of_val(&*self.chunks)
            + self.constants.bytes()
            + self.by_node.bytes()
            + self.wide_bytes
    }

    pub(super) fn source(&self, template: usize) -> Source {
        self.sources[self.templates[template].source as usize]
    }

    pub(super) fn is_spelt_out(&mut self, node: Term) -> bool {
        *self.by_node.entry(node) != 0
    }

    pub(super) fn set_spelt_out(&mut self, node: Term) {
        *self.by_node.entry(node) = 1;
    }

    /// The first template of `function`, a `Lam` or a `Bind`. Nothing is compiled until it is called.
    pub(super) fn function(
        &mut self,
        graph: &Graph,
        function: Term,
        owner: Option<Definition>,
    ) -> usize {
        if *self.by_node.entry(function) == 0 {
            let source = Source {
                function,
                named_after: function,
                owner,
            };
            *self.by_node.entry(function) = self.add_function(graph, source) as u32 + 1;
        }
        *self.by_node.entry(function) as usize - 1
    }

    /// Gives a function templates of its own, and returns the first.
    pub(super) fn add_function(&mut self, graph: &Graph, source: Source) -> usize {
        let (first, kind) = (self.templates.len(), graph.kind(source.function));
        let inner =
            |&binder: &Term| Some(graph.children(binder)[0]).filter(|&at| graph.kind(at) == kind);
        let arity = std::iter::successors(Some(source.function), inner)
            .take(MOST_ARGUMENTS)
            .count() as u8;
        let captures = match graph.loose(source.function) {
            Loose::Narrow(mask) => mask.count_ones() as u8,
            Loose::Wide(_) => 1,
        };
        let counts = std::iter::once(arity).chain(1..arity);
        self.templates.extend(counts.map(|arguments| Template {
            cells: Chunk::default(),
            tail: Chunk::default(),
            start: 0,
            heap_words: 0,
            stack_words: 0,
            price: UNAFFORDABLE,
            size: Size::NotCompiled,
            arguments,
            captures,
            beta: if kind == Kind::Lam { arguments } else { 0 },
            source: self.sources.len() as u32,
        }));
        self.sources.push(source);
        first
    }

    pub(super) fn install(&mut self, index: usize, body: &mut Body, is_wide: bool) {
        let template = &mut self.templates[index];
        template.heap_words = body.heap.len() as u32;
        template.stack_words = body.tail.len() as u32 - 1;
        if is_wide {
            template.size = Size::Wide;
            self.wide_bytes += 256 + 2 * size_of::<Word>() * (body.heap.len() + body.tail.len());
            self.wide.insert(index, std::mem::take(body));
            return;
        }
        let (mut heap, mut tail) = (body.heap.chunks(CHUNK), body.tail.chunks(CHUNK));
        template.cells = Chunk::pack(heap.next().unwrap_or_default());
        template.tail = Chunk::pack(tail.next().unwrap_or_default());
        (template.start, template.price) = (self.chunks.len() as u32, template.beta.into());
        let is_bare = body.tail[0].register + 1 == usize::from(template.arguments)
            && body.tail.iter().all(|word| word.register < ZERO);
        template.size = match (heap.len() + tail.len(), usize::from(template.captures)) {
            (0, _) if is_bare => Size::Bare,
            (0, ..=NEAR_FIELDS) => Size::Small,
            _ => Size::Large,
        };
        self.chunks.extend(heap.chain(tail).map(Chunk::pack));
    }
}
