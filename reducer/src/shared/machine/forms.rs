//! The slow path for all that is no block: constants, stuck matches, `abort`, `rec` and `m []`.

use super::{Job, Machine, Taker};
use crate::shared::compile::{Cost, Site, Variables};
use crate::shared::heap::{Header, MatchId, Roots, Shape, Value};
use crate::{Node, Operator, OperatorId, Stopped, Term};

impl Machine {
    /// The operator of a form or a fixpoint.
    pub(crate) fn operator_of(&self, form: Value) -> OperatorId {
        OperatorId(self.heap.field(form, 0).as_number())
    }
}

impl Job<'_> {
    pub(super) fn enter_constant(&mut self, constant: Value) -> Value {
        self.unfoldings += u64::from(constant.is_definition());
        if let Some(original) = self.machine.code.constants.get(constant).original {
            return self.enter_copy(constant, original);
        }
        let known = self.machine.code.constants.value(constant);
        let value = known.unwrap_or_else(|| self.instantiate_constant(constant));
        self.machine.code.constants.record_use(constant, value);
        value
    }

    /// The parts of a closed term are constants too, so only a match needs code.
    pub(super) fn instantiate_constant(&mut self, constant: Value) -> Value {
        let (
            graph,
            Machine {
                heap,
                code,
                scratch,
                settings,
                ..
            },
        ) = (&*self.graph, &mut *self.machine);
        let entry = code.constants.get(constant);
        let (term, owner, chain) = (entry.term, entry.owner, entry.original.map(|it| it.1));
        let chains = &mut settings.attribution.ledger.chains;
        let mut value_of = |term| {
            let value = code.value(graph, term, owner);
            chain.map_or(value, |it| code.mentioned_by(graph, chains, it, value))
        };
        scratch.clear();
        let mut shape = Shape::Application;
        match graph.node(term) {
            Node::Def(definition) => scratch.extend(graph.unfolding(definition).map(value_of)),
            Node::App(function, argument) => scratch.extend([function, argument].map(value_of)),
            Node::Form(operator, operands) if graph.operator(operator).scrutinee().is_none() => {
                scratch.push(Value::number(operator.0));
                scratch.extend(operands.iter().map(|&operand| value_of(operand)));
                let is_rec = *graph.operator(operator) == Operator::Rec;
                shape = if is_rec { Shape::Fixpoint } else { Shape::Form };
            }
            _ => {
                let block = code.block_of(graph, term, owner);
                let block = chain.map_or(block, |it| code.copy_of_block(block, it));
                return heap.allocate_with(Header::new(Shape::Suspension, block.index()), &[]);
            }
        }
        heap.allocate(shape, scratch)
    }

    /// Steps `abort` or `rec`, for which an argument or `[]` waits.
    pub(super) fn apply_operator(&mut self, head: Value) -> Result<Value, Stopped> {
        self.charge(Cost::MATCH)?;
        self.attribute(Taker::Nobody, Cost::MATCH);
        if head == Value::ABORT {
            self.machine.stack.pop();
            return Ok(head);
        }
        self.machine.stack.push(head);
        Ok(self.machine.heap.field(head, 1))
    }

    /// Steps the match on top of the stack, now that its scrutinee is in weak head form.
    pub(super) fn resume_match(
        &mut self,
        current: &mut Value,
        roots: &mut dyn Roots,
    ) -> Result<(), Stopped> {
        let Machine {
            heap, stack, code, ..
        } = &*self.machine;
        let id = stack.peek().as_match().expect("a match frame is on top");
        let (site, header) = (code.matches.site(id), heap.header_of(*current));
        let constructor = header
            .filter(|it| it.is(Shape::Constructed))
            .map(Header::constructor);
        if let Some(branch) = constructor.and_then(|it| code.matches.branch(site, it)) {
            return self.take_branch(id, branch, current, roots);
        }
        let is_erased = matches!(
            self.graph.as_form(site.form),
            Some((Operator::ErasedApp, _))
        );
        let operator = || self.graph.operator(self.machine.operator_of(*current));
        let result = match header.map(Header::shape) {
            Some(Shape::Fixpoint) if is_erased => {
                *current = self.apply_operator(*current)?;
                return Ok(());
            }
            Some(Shape::Form) if is_erased && *operator() == Operator::ErasedLam => {
                Some(heap.field(*current, 1))
            }
            _ => Some(*current).filter(|&it| it == Value::ABORT),
        };
        let count = site.saved.into();
        if result.is_some() {
            self.charge(Cost::MATCH)?;
            self.attribute(Taker::Site(id), Cost::MATCH);
        }
        self.machine.stack.pop();
        let saved = self.machine.stack.pop_many(count).to_vec();
        *current = result.unwrap_or_else(|| self.form_of(id, &saved, *current));
        Ok(())
    }

    /// The match `site` as a cell, with its branches as values.
    pub(crate) fn form_of(&mut self, site: MatchId, saved: &[Value], scrutinee: Value) -> Value {
        let site = self.machine.code.matches.site(site).clone();
        let captures = match site.recursion.is_some() {
            true => self.machine.contents(saved[0]).to_vec(),
            false => saved.to_vec(),
        };
        let Node::Form(operator, operands) = self.graph.node(site.form) else {
            unreachable!("a match is a form");
        };
        let (operands, subject) = (operands.to_vec(), self.graph.operator(operator).scrutinee());
        let mut fields = vec![Value::number(operator.0)];
        for (position, &operand) in operands.iter().enumerate() {
            let is_twin =
                |&earlier: &usize| operands[earlier] == operand && Some(earlier) != subject;
            fields.push(match (0..position).find(is_twin) {
                _ if Some(position) == subject => scrutinee,
                Some(twin) => fields[twin + 1],
                None => self.branch_as_value(&site, &captures, operand),
            });
        }
        self.machine.heap.allocate(Shape::Form, &fields)
    }

    fn branch_as_value(&mut self, site: &Site, captures: &[Value], branch: Term) -> Value {
        let machine = &mut *self.machine;
        // The branches of μ stand under the binder of the match as a function, and never use it.
        let variable = |machine: &Machine, index: u32| match index
            .checked_sub(site.recursion.is_some().into())
        {
            Some(outer) => machine.captured(site.variables, captures, outer),
            None => Value::ABORT,
        };
        if self.graph.is_closed(branch) {
            let value = machine.code.value(self.graph, branch, site.owner);
            return machine.in_chain(self.graph, value, site.chain);
        } else if let Node::Var(index) = self.graph.node(branch) {
            return variable(machine, index);
        }
        let block = machine.code.block_of(self.graph, branch, site.owner);
        let block = (site.chain).map_or(block, |it| machine.code.copy_of_block(block, it));
        let fields: Vec<Value> = match machine.code.source(block).variables {
            Variables::Linked => {
                let outer = machine.link(site.variables, captures);
                vec![if site.recursion.is_some() {
                    machine.heap.extend(outer, Value::ABORT)
                } else {
                    outer
                }]
            }
            own => (machine.code.variables.indices(own))
                .map(|index| variable(machine, index))
                .collect(),
        };
        let shape = if self.graph.kind(branch).binds() {
            Shape::Closure
        } else {
            Shape::Suspension
        };
        machine
            .heap
            .allocate_with(Header::new(shape, block.index()), &fields)
    }
}
