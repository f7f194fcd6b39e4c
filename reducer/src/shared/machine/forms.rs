//! The slow path for all that is no block: constants, stuck matches, `abort`, `rec` and `m []`.

use super::{Job, Machine, Taker};
use crate::shared::compile::Cost;
use crate::shared::heap::{Header, Roots, Shape, Value};
use crate::{Node, Operator, OperatorId, Stopped};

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
        let term = self.machine.code.term_of(self.graph, constant);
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
        let (owner, chain) = (entry.owner, entry.original.map(|it| it.1));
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
}
