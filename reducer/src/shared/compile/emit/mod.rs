//! Writes the words of one block.
//!
//! The head of the body is followed down through applications and scrutinees, pushing arguments
//! and frames. What is pushed needs a cell, unless it is a variable or closed.

mod cells;

use rustc_hash::FxHashMap;

use super::matches::parts_of;
use super::padding::Padded;
use super::sharing::{Scope, is_atom};
use super::{
    Body, CAPTURES, Code, ENVIRONMENT, ITSELF, Names, PARAMETERS, RECURSION_PARAMETERS, Role,
    Source, Variables, Word,
};
use crate::graph::{Kind, Loose};
use crate::shared::heap::{BlockId, Header, MatchId, Shape, Value};
use crate::{Graph, Node, Operator, OperatorId, Term};
use cells::Plan;

/// Kept from one block to the next, as most are too small to pay for allocations.
#[derive(Default)]
pub(super) struct Workspace {
    scope: Scope,
    body: Body,
    pending: Vec<Term>,
    /// The nodes for the fields of the cell in hand.
    operands: Vec<Term>,
    indices: Vec<u32>,
    lookups: FxHashMap<u32, usize>,
}

impl Workspace {
    pub(super) fn new(is_by_spelling: bool) -> Self {
        Self {
            scope: Scope::new(is_by_spelling),
            ..Self::default()
        }
    }

    pub(super) fn has_split_a_node(&self) -> bool {
        self.scope.has_split_a_node
    }

    pub(super) fn bytes(&self) -> usize {
        self.scope.bytes()
    }
}

struct Emitter<'a> {
    code: &'a mut Code,
    graph: &'a mut Graph,
    work: &'a mut Workspace,
    source: Source,
    parameters: u32,
    /// The binders of a [`Padded`] body, which the nodes in hand stand under and never use.
    padding: u32,
    /// In a branch of a closed μ, the match as a function.
    recursion: Option<Value>,
}

impl Code {
    pub(crate) fn compile(&mut self, graph: &mut Graph, block: BlockId) {
        let new = || Box::new(Workspace::new(self.names == Names::Kept));
        let mut work = self.workspace.take().unwrap_or_else(new);
        let Body {
            cells,
            pushes,
            lookups,
            needs_environment,
            ..
        } = &mut work.body;
        cells.clear();
        pushes.clear();
        lookups.clear();
        *needs_environment = false;
        if !work.lookups.is_empty() {
            work.lookups = FxHashMap::default();
        }
        let mut emitter = Emitter {
            source: *self.source(block),
            parameters: self.block(block).parameters,
            code: self,
            graph,
            work: &mut work,
            padding: 0,
            recursion: None,
        };
        emitter.work.body.head = emitter.block(block);
        self.install(block, &mut work.body);
        self.workspace = Some(work);
    }
}

impl Emitter<'_> {
    /// Gives the head.
    fn block(&mut self, block: BlockId) -> Word {
        let term = self.source.term;
        match self.source.role {
            Role::Constructor => {
                let constructor = self.code.matches.constructor_at(term);
                let index = constructor.expect("it was given a block").0 as usize;
                let cell = self.begin_cell(Header::new(Shape::Constructed, index));
                let fields =
                    (0..self.parameters as usize).map(|at| Word::register(PARAMETERS + at));
                self.work.body.cells.extend(fields);
                cell
            }
            Role::Thunk => {
                let head = self.body(term);
                let is_large = !self.graph.is_closed(term) && self.work.scope.is_large(term);
                self.code.blocks[block.index()].is_memoised = is_large;
                head
            }
            Role::Branch(site) => {
                let function = self.code.matches.site(site).recursion;
                self.recursion = function.and_then(|(function, _)| self.closed_value(function));
                let body = self.code.branch_body(self.graph, site, block);
                self.body(body)
            }
            Role::Stuck => self.stuck(term),
            Role::Function | Role::Partial(_) => self.function(block, term),
        }
    }

    fn stuck(&mut self, form: Term) -> Word {
        self.work.scope.analyse_branches(self.graph, form);
        let (operator, operands) = parts_of(self.graph, form);
        let scrutinee = self.graph.operator(operator).scrutinee();
        let word = |(position, operand)| match Some(position) == scrutinee {
            true => Word::register(ITSELF),
            false => self.word(operand),
        };
        let words: Vec<Word> = operands.into_iter().enumerate().map(word).collect();
        let cell = self.begin_cell(Header::new(Shape::Form, words.len() + 1));
        (self.work.body.cells).push(Word::fixed(Value::number(operator.0)));
        self.work.body.cells.extend(words);
        cell
    }

    fn function(&mut self, block: BlockId, function: Term) -> Word {
        let body = (0..self.parameters).fold(function, |at, _| self.graph.children(at)[0]);
        if self.graph.kind(body) == Kind::Form
            && let Some(site) = self.code.recursion_of(function)
        {
            let itself = self
                .closed_value(function)
                .map_or(Word::register(ITSELF), Word::fixed);
            self.work
                .body
                .pushes
                .extend([itself, Word::fixed(Value::match_frame(site))]);
            return Word::register(PARAMETERS);
        }
        // A closed function on its variables is the same as a thunk for its body.
        if self.graph.is_closed(function)
            && self.graph.loose(body) == Loose::Narrow((1 << self.parameters) - 1)
            && self.work.scope.is_large(body)
        {
            let thunk = self
                .code
                .blocks_by_node
                .entry(body)
                .checked_sub(1)
                .map(BlockId);
            self.code.sources[block.index()].shares_memos_with = thunk.unwrap_or(block);
        }
        let Some(padded) = Padded::find(self.graph, body) else {
            return self.body(body);
        };
        self.padding = padded.binders;
        self.work.scope.analyse(self.graph, padded.inner);
        let (inner, wrapper) = (
            self.word(padded.inner),
            padded.around_a_variable(self.graph),
        );
        let block = self
            .code
            .add_function(self.graph, wrapper, body, self.source.owner);
        let closure = self.begin_cell(Header::new(Shape::Closure, block.index()));
        self.work.body.cells.push(inner);
        closure
    }

    /// Pushes what waits for the head of `root`, and gives that head.
    fn body(&mut self, mut root: Term) -> Word {
        if !self.graph.is_closed(root) {
            root = self.code.lets.propagate(self.graph, root);
        }
        self.work.scope.analyse(self.graph, root);
        // A closed thunk is the one place where a closed term is not left to its constant.
        let mut is_next_spelt = self.source.role == Role::Thunk || !is_atom(self.graph, root);
        let mut node = root;
        while is_next_spelt {
            let next = match self.graph.node(node) {
                Node::App(function, argument) => {
                    self.work.operands.clear();
                    if (node == root || self.work.body.pushes.last().is_some_and(is_frame))
                        && self.takes_exactly(node)
                        && let Plan::Data(header, _) = self.plan_application(node, true)
                        && header.is(Shape::Constructed)
                    {
                        return self.value_in_place(node);
                    }
                    self.push(argument);
                    function
                }
                Node::Form(operator, _) => match self.graph.operator(operator).scrutinee() {
                    Some(position) if self.has_own_branches(node, operator) => {
                        let site = self.code.site_of(self.graph, node, self.source.owner);
                        self.push_frame(site);
                        self.graph.children(node)[position]
                    }
                    Some(_) => {
                        let operands = self.graph.children(node).to_vec();
                        operands
                            .iter()
                            .rev()
                            .for_each(|&operand| self.push(operand));
                        self.work.scope.count_copy(node);
                        return Word::fixed(self.combinator(operator));
                    }
                    None => return self.value_in_place(node),
                },
                _ => break,
            };
            self.work.scope.count_copy(node);
            (node, is_next_spelt) = (next, self.is_private(next));
        }
        self.word(node)
    }

    /// The cell of a node that is a value already, even if it is exhausted: it may be the very
    /// thunk that the other blocks refer to.
    fn value_in_place(&mut self, node: Term) -> Word {
        self.plan_data(node, true);
        for operand in self.work.operands.clone() {
            self.word(operand);
        }
        let plan = self.plan_data(node, true);
        self.emit(node, plan)
    }

    /// Whether `node` is used only by its parent, and may be spelt out as a part of it.
    fn is_private(&mut self, node: Term) -> bool {
        !is_atom(self.graph, node)
            && !self.work.scope.part(node).is_shared()
            && !self.work.scope.is_exhausted(node)
    }

    /// Whether the branches of `form` can be blocks with no loss of sharing.
    fn has_own_branches(&mut self, form: Term, operator: OperatorId) -> bool {
        let operands = self.graph.children(form);
        if let Operator::Recursor { .. } = self.graph.operator(operator) {
            // Its functions are needed again at each step, so only the combinator has a frame.
            let indices = (0..operands.len() as u32).rev().map(Node::Var);
            return indices.eq(operands.iter().map(|&operand| self.graph.node(operand)));
        }
        self.work.scope.part(form).has_own_branches
    }

    fn push(&mut self, node: Term) {
        let word = self.word(node);
        self.work.body.pushes.push(word);
    }

    fn push_frame(&mut self, id: MatchId) {
        let site = self.code.matches.site(id);
        match (site.recursion, site.variables) {
            (Some((function, _)), _) => self.push(function),
            (None, variables) => self.capture(variables, |body| &mut body.pushes),
        }
        self.work
            .body
            .pushes
            .push(Word::fixed(Value::match_frame(id)));
    }

    /// The word for `node`, after the cells that it needs.
    fn word(&mut self, root: Term) -> Word {
        if let Some(word) = self.ready_word(root) {
            return word;
        }
        self.work.pending.push(root);
        while let Some(&node) = self.work.pending.last() {
            if self.work.scope.part(node).offset.is_some() {
                self.work.pending.pop();
                continue;
            }
            let (plan, waiting) = (self.plan(node), self.work.pending.len());
            let Workspace {
                operands,
                pending,
                scope,
                ..
            } = &mut *self.work;
            let is_missing =
                |&&it: &&Term| !is_atom(self.graph, it) && scope.part(it).offset.is_none();
            pending.extend(operands.iter().filter(is_missing));
            if pending.len() == waiting {
                self.emit(node, plan);
            }
        }
        self.ready_word(root).expect("it has just been emitted")
    }

    fn ready_word(&mut self, node: Term) -> Option<Word> {
        if let Node::Var(index) = self.graph.node(node) {
            return Some(self.variable(index));
        }
        if let Some(value) = self.closed_value(node) {
            return Some(Word::fixed(value));
        }
        Some(Word::new_cell(self.work.scope.part(node).offset? as usize))
    }

    fn closed_value(&mut self, node: Term) -> Option<Value> {
        (self.graph.is_closed(node)).then(|| self.code.value(self.graph, node, self.source.owner))
    }

    fn combinator(&mut self, operator: OperatorId) -> Value {
        let function = self.code.matches.combinator(self.graph, operator);
        self.code.value(self.graph, function, self.source.owner)
    }

    fn begin_cell(&mut self, header: Header) -> Word {
        let cell = Word::new_cell(self.work.body.cells.len());
        (self.work.body.cells).extend([header.word(), Value::NONE].map(Word::fixed));
        cell
    }

    fn capture(&mut self, variables: Variables, target: fn(&mut Body) -> &mut Vec<Word>) {
        if variables == Variables::Linked {
            self.work.body.needs_environment = true;
            return target(&mut self.work.body).push(Word::register(ENVIRONMENT));
        }
        self.work.indices.clear();
        self.work
            .indices
            .extend(self.code.variables.indices(variables));
        for position in 0..self.work.indices.len() {
            let word = self.variable(self.work.indices[position]);
            target(&mut self.work.body).push(word);
        }
    }

    fn variable(&mut self, index: u32) -> Word {
        // A set of variables may hold one that is never used, and any value will do for that.
        let unused = Word::fixed(Value::ABORT);
        let Some(index) = index.checked_sub(self.padding) else {
            return unused;
        };
        let Some(outer) = index.checked_sub(self.parameters) else {
            let position = (self.parameters - 1 - index) as usize;
            let known = self.recursion.filter(|_| position < RECURSION_PARAMETERS);
            return known.map_or(Word::register(PARAMETERS + position), Word::fixed);
        };
        if self.source.variables != Variables::Linked {
            let position = self.code.variables.position(self.source.variables, outer);
            return position.map_or(unused, |position| Word::register(CAPTURES + position));
        }
        let lookups = &mut self.work.body.lookups;
        let position = *self.work.lookups.entry(outer).or_insert_with(|| {
            lookups.push(outer);
            lookups.len() - 1
        });
        Word::register(PARAMETERS + self.parameters as usize + position)
    }
}

fn is_frame(word: &Word) -> bool {
    Value(word.plus).is_frame()
}
