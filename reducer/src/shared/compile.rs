//! Turns a function's body into a template: one cell for each distinct open node down to the next
//! binder. Closed nodes are constants, and need no cell.

use rustc_hash::FxHashMap;

use super::code::{Body, Code, Source};
use super::padding::Padded;
use super::table::NodeTable;
use super::template::{Word, capture};
use super::value::{FIELDS, Header, Shape, Value};
use crate::graph::{Kind, Loose};
use crate::{Graph, Node, Term};

/// An open node with a larger tree is spelt out in one template only, and called from others.
/// Otherwise functions that share their bodies, as the parts of a normal form do, would compile
/// in quadratic time.
const LARGE: u8 = 32;

/// A node of the body that needs a cell.
#[derive(Clone, Copy)]
struct Part {
    node: Term,
    /// Its only use is as the function of an application, whose cell takes its arguments too.
    is_absorbed: bool,
    is_called: bool,
    tree_size: u8,
    /// Where its cell is among the new ones.
    offset: u32,
}

/// Kept from one function to the next, as most are too small to pay for allocations.
#[derive(Default)]
pub(super) struct Workspace {
    parts: Vec<Part>,
    /// A node's place in `parts`. An entry is stale unless that part is the node.
    places: NodeTable,
    pending: Vec<(Term, bool)>,
    body: Body,
    registers_by_index: FxHashMap<u32, usize>,
}

impl Workspace {
    fn part(&mut self, node: Term) -> Option<&mut Part> {
        let place = *self.places.entry(node) as usize;
        self.parts.get_mut(place).filter(|part| part.node == node)
    }
}

struct Compiler<'a> {
    code: &'a mut Code,
    graph: &'a mut Graph,
    work: &'a mut Workspace,
    arguments: u32,
    /// The binders of a [`Padded`] body, which the nodes being compiled stand under and never use.
    padding: u32,
    source: Source,
    is_wide: bool,
}

impl Code {
    pub(super) fn compile(&mut self, graph: &mut Graph, index: usize) {
        let (arguments, source) = (self.templates[index].arguments.into(), self.source(index));
        let body = (0..arguments).fold(source.function, |at, _| graph.children(at)[0]);
        let is_wide = matches!(graph.loose(body), Loose::Wide(_));
        let mut work = std::mem::take(&mut self.workspace);
        work.parts.clear();
        work.body.heap.clear();
        work.body.tail.clear();
        work.registers_by_index = FxHashMap::default();
        let mut compiler = Compiler {
            code: self,
            graph,
            work: &mut work,
            arguments,
            padding: 0,
            source,
            is_wide,
        };
        match Padded::find(compiler.graph, body) {
            Some(padded) => compiler.padded_body(body, &padded),
            None => compiler.body(body),
        }
        self.install(index, &mut work.body, is_wide);
        self.workspace = work;
    }
}

impl Compiler<'_> {
    fn body(&mut self, body: Term) {
        self.cells(body);
        let result = self.word(body);
        let Body { heap, tail, .. } = &mut self.work.body;
        match self
            .work
            .parts
            .last()
            .filter(|_| !self.graph.kind(body).binds())
        {
            // The body's own thunk would be entered at once, so its fields go on the stack.
            Some(last) => tail.extend(heap.drain(last.offset as usize..).skip(FIELDS)),
            None => tail.push(result),
        }
    }

    fn padded_body(&mut self, body: Term, padded: &Padded) {
        self.padding = padded.binders;
        self.cells(padded.inner);
        let source = Source {
            function: padded.around_a_variable(self.graph),
            named_after: body,
            owner: self.source.owner,
        };
        let header = Header::new(Shape::Closure, self.code.add_function(self.graph, source));
        let closure = Word::new_cell(self.work.body.heap.len());
        self.work.body.tail.push(closure);
        self.emit(Word::fixed(header.0));
        self.emit(Word::fixed(Value::NONE));
        self.emit_node(padded.inner);
    }

    /// Emits a cell for each part of `body`, its own last.
    fn cells(&mut self, body: Term) {
        self.find_parts(body);
        for place in 0..self.work.parts.len() {
            self.measure(place);
            let part = self.work.parts[place];
            if part.is_absorbed {
                continue;
            }
            let start = self.work.body.heap.len();
            self.work.parts[place].offset = start as u32;
            self.work
                .body
                .heap
                .extend([Word::fixed(Value::NONE); FIELDS]);
            let closure = self.fields(part);
            let heap = &mut self.work.body.heap;
            let thunk = Header::new(Shape::Thunk, heap.len() - start - FIELDS);
            heap[start] = Word::fixed(closure.unwrap_or(thunk).0);
        }
    }

    /// Lists the parts, children first.
    fn find_parts(&mut self, body: Term) {
        self.work.pending.push((body, false));
        while let Some((node, is_function)) = self.work.pending.pop() {
            let kind = self.graph.kind(node);
            if self.graph.is_closed(node) || kind == Kind::Var {
                continue;
            }
            if let Some(part) = self.work.part(node) {
                part.is_absorbed = false;
                continue;
            }
            let is_called = node != body && !kind.binds() && self.code.is_spelt_out(node);
            *self.work.places.entry(node) = self.work.parts.len() as u32;
            self.work.parts.push(Part {
                node,
                is_absorbed: is_function && kind == Kind::App && !is_called,
                is_called,
                tree_size: 1,
                offset: 0,
            });
            if !is_called && !kind.binds() {
                for (position, &child) in self.graph.children(node).iter().enumerate() {
                    self.work
                        .pending
                        .push((child, position == 0 && kind == Kind::App));
                }
            }
        }
        self.work.parts.sort_unstable_by_key(|part| part.node);
        for (place, part) in (0..).zip(&self.work.parts) {
            *self.work.places.entry(part.node) = place;
        }
    }

    fn measure(&mut self, place: usize) {
        let Part {
            node, is_called, ..
        } = self.work.parts[place];
        if self.graph.kind(node).binds() {
            return;
        }
        let mut below = if is_called { LARGE } else { 0 };
        for &child in self.graph.children(node).iter() {
            below = LARGE.min(below + self.work.part(child).map_or(0, |part| part.tree_size));
        }
        if below == LARGE && matches!(self.graph.loose(node), Loose::Narrow(_)) {
            self.code.set_spelt_out(node);
        }
        self.work.parts[place].tree_size = below + 1;
    }

    /// Emits the fields of a part's cell. Gives its header if it is a closure and not a thunk.
    fn fields(
        &mut self,
        Part {
            node, is_called, ..
        }: Part,
    ) -> Option<Header> {
        match self.graph.node(node) {
            _ if is_called => self.call(node),
            Node::Lam(_) | Node::Bind(_) => return Some(self.closure(node)),
            Node::Form(operator, operands) => {
                let operands = operands.to_vec();
                self.emit(Word::fixed(Value::operator(operator)));
                operands
                    .into_iter()
                    .rev()
                    .for_each(|operand| self.emit_node(operand));
            }
            _ => self.application(node),
        }
        None
    }

    fn application(&mut self, mut node: Term) {
        let head = self.work.body.heap.len();
        self.emit(Word::default());
        while let Node::App(function, argument) = self.graph.node(node) {
            self.emit_node(argument);
            node = function;
            if !self.work.part(node).is_some_and(|part| part.is_absorbed) {
                break;
            }
        }
        self.work.body.heap[head] = self.word(node);
    }

    /// Calls `node` as a closed function of every variable in its reach. That costs no β step.
    fn call(&mut self, node: Term) {
        let (loose, hint) = (self.graph.loose(node), self.graph.symbol("x"));
        let function = (0..loose.bound()).fold(node, |body, _| self.graph.bind(hint, body));
        self.emit_node(function);
        for index in 0..loose.bound() {
            let unused = Word::fixed(Value::atom(function));
            let argument = if loose.may_contain(index) {
                self.variable(index)
            } else {
                unused
            };
            self.emit(argument);
        }
    }

    fn closure(&mut self, function: Term) -> Header {
        match self.graph.loose(function) {
            Loose::Wide(_) => self.emit(Word::register(capture(0))),
            Loose::Narrow(mask) => {
                for index in indices(mask) {
                    let captured = self.variable(index);
                    self.emit(captured);
                }
            }
        }
        let first = self.code.function(self.graph, function, self.source.owner);
        Header::new(Shape::Closure, first)
    }

    fn emit(&mut self, word: Word) {
        self.work.body.heap.push(word);
    }

    fn emit_node(&mut self, node: Term) {
        let word = self.word(node);
        self.emit(word);
    }

    fn word(&mut self, node: Term) -> Word {
        if let Node::Var(index) = self.graph.node(node) {
            return self.variable(index);
        }
        match self.work.part(node) {
            Some(part) => Word::new_cell(part.offset as usize),
            None => Word::fixed(
                self.code
                    .constants
                    .value(self.graph, node, self.source.owner),
            ),
        }
    }

    fn variable(&mut self, index: u32) -> Word {
        let (arguments, index) = (self.arguments, index - self.padding);
        Word::register(match self.graph.loose(self.source.function) {
            _ if index < arguments => index as usize,
            Loose::Narrow(mask) if !self.is_wide => {
                capture((mask & ((1 << (index - arguments)) - 1)).count_ones() as usize)
            }
            _ => *self
                .work
                .registers_by_index
                .entry(index)
                .or_insert_with(|| {
                    self.work.body.lookups.push(index);
                    capture(self.work.body.lookups.len())
                }),
        })
    }
}

/// The set bits of `mask`, lowest first: the order in which a closure holds its variables.
fn indices(mask: u32) -> impl Iterator<Item = u32> {
    let without_lowest = |&rest: &u32| Some(rest & rest.wrapping_sub(1));
    std::iter::successors(Some(mask), without_lowest)
        .take_while(|&rest| rest != 0)
        .map(u32::trailing_zeros)
}
