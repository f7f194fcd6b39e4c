//! Which cell a node gets, and its words.

use super::Emitter;
use crate::graph::Kind;
use crate::shared::compile::{RECURSION_PARAMETERS, Role, Word};
use crate::shared::heap::{Header, Shape, Value};
use crate::shared::knobs::MOST_PARAMETERS;
use crate::{Node, Operator, Term};

/// What cell a node gets.
#[derive(Clone, Copy)]
pub(super) enum Plan {
    /// A closure or a suspension, over its variables.
    Code(Shape),
    /// A suspension for an application of a variable.
    Call,
    /// This header, perhaps a first field, then the operands.
    Data(Header, Option<Value>),
}

impl Emitter<'_> {
    /// Chooses the cell for `node`, and lists its operands.
    pub(super) fn plan(&mut self, node: Term) -> Plan {
        let shape = match self.graph.kind(node) {
            Kind::Lam | Kind::Bind => Shape::Closure,
            _ if self.work.scope.is_exhausted(node) => Shape::Suspension,
            _ => {
                let must_be_data = !self.work.scope.part(node).is_tree;
                match self.plan_data(node, must_be_data) {
                    Plan::Code(shape) => shape,
                    Plan::Call => {
                        self.work.operands.clear();
                        return Plan::Call;
                    }
                    data => return data,
                }
            }
        };
        self.work.operands.clear();
        Plan::Code(shape)
    }

    pub(super) fn plan_data(&mut self, node: Term, must_be_data: bool) -> Plan {
        let Node::Form(operator, operands) = self.graph.node(node) else {
            return self.plan_application(node, must_be_data);
        };
        self.work.operands.clear();
        self.work.operands.extend_from_slice(operands);
        let length = operands.len() + 1;
        let shape = match self.graph.operator(operator) {
            Operator::Rec => Shape::Fixpoint,
            inert if inert.scrutinee().is_none() => Shape::Form,
            _ if must_be_data => {
                self.work.operands.reverse();
                let header = Header::new(Shape::Application, length);
                return Plan::Data(header, Some(self.combinator(operator)));
            }
            _ => return Plan::Code(Shape::Suspension),
        };
        Plan::Data(Header::new(shape, length), Some(Value::number(operator.0)))
    }

    /// A constructor with its fields is built at once. Any other call gets code of its own, which
    /// puts off its arguments and has its own profile; but a chain `f (g (h …))` is better without.
    pub(super) fn plan_application(&mut self, node: Term, must_be_data: bool) -> Plan {
        self.work.operands.clear();
        let mut head = node;
        while let Node::App(function, argument) = self.graph.node(head) {
            self.work.operands.push(argument);
            head = function;
            // `cons a` is closed if `a` is, and still a constructor that wants a field.
            let is_constructor = self.graph.is_closed(head) && self.takes_exactly(head);
            if !is_constructor && !self.is_private(head) {
                break;
            }
        }
        let (value, count) = (self.closed_value(head), self.work.operands.len());
        if let Some(constructor) = value.and_then(|_| self.code.matches.constructor_at(head))
            && self.code.lengths.by_constructor[constructor.0 as usize] as usize == count
        {
            self.work.operands.reverse();
            return Plan::Data(
                Header::new(Shape::Constructed, constructor.0 as usize),
                None,
            );
        }
        let is_variable = self.graph.kind(head) == Kind::Var;
        let is_chain = count == 1
            && !self.is_recursion(head)
            && (is_variable || value.is_some_and(|it| !it.is_function()));
        if !must_be_data && !is_chain {
            return if is_variable {
                Plan::Call
            } else {
                Plan::Code(Shape::Suspension)
            };
        }
        self.work.operands.insert(0, head);
        Plan::Data(Header::new(Shape::Application, count + 1), None)
    }

    /// Whether `node` is the variable that a branch of μ has for the match as a function.
    fn is_recursion(&self, node: Term) -> bool {
        let Role::Branch(site) = self.source.role else {
            return false;
        };
        self.code.matches.site(site).recursion.is_some()
            && self.graph.node(node) == Node::Var(self.parameters - RECURSION_PARAMETERS as u32)
    }

    /// Whether `function` is a constructor that the operands in hand would complete.
    pub(super) fn takes_exactly(&self, mut function: Term) -> bool {
        let mut count = self.work.operands.len();
        while let Node::App(inner, _) = self.graph.node(function)
            && count <= MOST_PARAMETERS
        {
            (function, count) = (inner, count + 1);
        }
        matches!(self.graph.as_form(function), Some((Operator::Constructor(it), _)) if it.fields as usize == count)
    }

    /// Writes the cell of `node`, whose operands have theirs.
    pub(super) fn emit(&mut self, node: Term, plan: Plan) -> Word {
        let offset = self.work.body.cells.len() as u32;
        self.work.scope.part(node).offset = Some(offset);
        match plan {
            Plan::Code(_) | Plan::Call => {
                let block = self.code.block_of(self.graph, node, self.source.owner);
                self.code.blocks[block.index()].is_memoised |= self.work.scope.is_large(node);
                self.begin_cell(match plan {
                    Plan::Code(shape) => Header::new(shape, block.index()),
                    _ => Header::new(Shape::Suspension, block.index()).flagged(),
                });
                self.capture(self.code.source(block).variables, |body| &mut body.cells);
            }
            Plan::Data(header, first) => {
                self.begin_cell(header);
                self.work.body.cells.extend(first.map(Word::fixed));
                let mut spine = node;
                for position in 0..self.work.operands.len() {
                    let word = self.ready_word(self.work.operands[position]);
                    self.work
                        .body
                        .cells
                        .push(word.expect("operands come first"));
                    if position > 1
                        && let Node::App(function, _) = self.graph.node(spine)
                    {
                        spine = function;
                        self.work.scope.count_copy(spine);
                    }
                }
                self.work.scope.count_copy(node);
            }
        }
        Word::new_cell(offset as usize)
    }
}
