//! Turns a function's body into a template: one cell for each distinct open node down to the next
//! binder. Closed nodes are constants, and need no cell.

use rustc_hash::FxHashMap;

use super::code::{self, ARGUMENTS, CAPTURES, Code, NEW_CELLS, State, Template, Word};
use super::value::{Header, Shape, Value};
use crate::graph::{Kind, Loose};
use crate::{Graph, Node, Term};

/// An open node with a larger tree is spelt out in one template only, and called from others.
/// Otherwise functions that share their bodies, as the parts of a normal form do, would compile
/// in quadratic time.
const LARGE: u32 = 32;

#[derive(Clone, Copy)]
struct Part {
    /// Its only use is as the function of an application, whose cell takes its arguments too.
    is_absorbed: bool,
    is_called: bool,
    tree_size: u32,
    word: Word,
}

struct Compiler<'a> {
    code: &'a mut Code,
    graph: &'a mut Graph,
    template: Template,
    is_wide: bool,
    parts: FxHashMap<Term, Part>,
    lookups: FxHashMap<u32, u32>,
}

impl Code {
    pub(super) fn compile(&mut self, graph: &mut Graph, index: usize) {
        let mut template = self.templates[index];
        template.start = self.words.len() as u32;
        let body = (0..template.arguments).fold(template.function, |at, _| graph.children(at)[0]);
        let mut compiler = Compiler {
            is_wide: matches!(graph.loose(body), Loose::Wide(_)),
            code: self,
            graph,
            template,
            parts: FxHashMap::default(),
            lookups: FxHashMap::default(),
        };
        compiler.body(body);
        let (mut template, is_wide, lookups) =
            (compiler.template, compiler.is_wide, compiler.lookups);
        template.state = if is_wide { State::Wide } else { State::Ready };
        self.templates[index] = template;
        if is_wide {
            let mut in_order: Vec<u32> = lookups.keys().copied().collect();
            in_order.sort_unstable_by_key(|index| lookups[index]);
            self.lookups.insert(index, in_order);
        }
    }
}

impl Compiler<'_> {
    fn body(&mut self, body: Term) {
        let mut tail = Vec::new();
        for node in self.find_parts(body) {
            self.measure(node);
            if self.parts[&node].is_absorbed {
                continue;
            }
            let (header, fields) = self.cell(node);
            if node == body && header.shape() == Shape::Thunk {
                tail = fields;
                break;
            }
            let word = Word {
                register: NEW_CELLS,
                plus: Value::cell(self.emitted() as usize).0,
            };
            self.parts.entry(node).and_modify(|part| part.word = word);
            let start = [Word::fixed(header.0), Word::fixed(Value::NONE)];
            self.code.words.extend(start.into_iter().chain(fields));
        }
        self.template.heap_words = self.emitted();
        self.template.head = tail.first().copied().unwrap_or_else(|| self.word(body));
        self.template.stack_words = tail.len().saturating_sub(1) as u32;
        self.code.words.extend(tail.into_iter().skip(1));
    }

    fn emitted(&self) -> u32 {
        self.code.words.len() as u32 - self.template.start
    }

    /// The nodes that need cells, children first.
    fn find_parts(&mut self, body: Term) -> Vec<Term> {
        let mut found = Vec::new();
        let mut pending = vec![(body, false)];
        while let Some((node, is_function)) = pending.pop() {
            let kind = self.graph.kind(node);
            if self.graph.is_closed(node) || kind == Kind::Var {
                continue;
            }
            if let Some(part) = self.parts.get_mut(&node) {
                part.is_absorbed = false;
                continue;
            }
            let is_called = node != body && self.code.spelt_out.contains(&node);
            let part = Part {
                is_absorbed: is_function && kind == Kind::App && !is_called,
                is_called,
                tree_size: 1,
                word: Word::fixed(Value::NONE),
            };
            self.parts.insert(node, part);
            found.push(node);
            if !is_called && !kind.binds() {
                let children = self.graph.children(node);
                let is_function = |position| position == 0 && kind == Kind::App;
                pending.extend(
                    (0..)
                        .zip(children.iter())
                        .map(|(at, &child)| (child, is_function(at))),
                );
            }
        }
        found.sort_unstable();
        found
    }

    fn measure(&mut self, node: Term) {
        if self.graph.kind(node).binds() {
            return;
        }
        let size_of = |child| {
            self.parts
                .get(child)
                .map_or(0, |part: &Part| part.tree_size)
        };
        let below = match self.parts[&node].is_called {
            true => LARGE,
            false => self.graph.children(node).iter().map(size_of).sum(),
        };
        if below >= LARGE && matches!(self.graph.loose(node), Loose::Narrow(_)) {
            self.code.spelt_out.insert(node);
        }
        (self.parts.entry(node)).and_modify(|part| part.tree_size = below.min(LARGE) + 1);
    }

    fn cell(&mut self, node: Term) -> (Header, Vec<Word>) {
        let fields = match self.graph.node(node) {
            _ if self.parts[&node].is_called => self.call(node),
            Node::Lam(_) | Node::Bind(_) => return self.closure(node),
            Node::Form(operator, operands) => {
                let operands = operands.to_vec();
                let mut fields = vec![Word::fixed(Value::operator(operator))];
                fields.extend(operands.into_iter().rev().map(|at| self.word(at)));
                fields
            }
            _ => self.application(node),
        };
        (Header::new(Shape::Thunk, fields.len()), fields)
    }

    fn application(&mut self, mut node: Term) -> Vec<Word> {
        let mut fields = vec![Word::fixed(Value::NONE)];
        while let Node::App(function, argument) = self.graph.node(node) {
            fields.push(self.word(argument));
            node = function;
            if !self.parts.get(&node).is_some_and(|part| part.is_absorbed) {
                break;
            }
        }
        fields[0] = self.word(node);
        fields
    }

    /// Calls `node` as a closed function of every variable in its reach. That costs no β step.
    fn call(&mut self, node: Term) -> Vec<Word> {
        let (loose, hint) = (self.graph.loose(node), self.graph.symbol("x"));
        let function = (0..loose.bound()).fold(node, |body, _| self.graph.bind(hint, body));
        let mut fields = vec![self.word(function)];
        fields.extend(
            (0..loose.bound()).map(|index| match loose.may_contain(index) {
                true => self.variable(index),
                false => Word::fixed(Value::atom(function)),
            }),
        );
        fields
    }

    fn closure(&mut self, function: Term) -> (Header, Vec<Word>) {
        let first = (self.code).function(self.graph, function, self.template.owner);
        let captures = match self.graph.loose(function) {
            Loose::Narrow(mask) => code::indices(mask).map(|at| self.variable(at)).collect(),
            Loose::Wide(_) => vec![Word::register(CAPTURES)],
        };
        (Header::new(Shape::Closure, first), captures)
    }

    fn word(&mut self, node: Term) -> Word {
        match self.graph.node(node) {
            Node::Var(index) => self.variable(index),
            _ if self.graph.is_closed(node) => {
                Word::fixed((self.code.constants).value(self.graph, node, self.template.owner))
            }
            _ => self.parts[&node].word,
        }
    }

    fn variable(&mut self, index: u32) -> Word {
        let arguments = u32::from(self.template.arguments);
        Word::register(match self.graph.loose(self.template.function) {
            _ if index < arguments => ARGUMENTS + (arguments - 1 - index),
            Loose::Narrow(mask) if !self.is_wide => {
                CAPTURES + (mask & ((1 << (index - arguments)) - 1)).count_ones()
            }
            _ => {
                let next = CAPTURES + 1 + self.lookups.len() as u32;
                *self.lookups.entry(index).or_insert(next)
            }
        })
    }
}
