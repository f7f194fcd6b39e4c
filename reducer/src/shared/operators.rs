//! How the machine runs matches, recursors, `rec`, `abort` and the placeholders.

use super::machine::Job;
use super::value::{Shape, Tag, Value};
use crate::{Operator, OperatorId, Stopped, Term};

impl Job<'_> {
    /// The operator of a form cell.
    pub(super) fn operator_of(&self, form: Value) -> OperatorId {
        match self.machine.heap.field(form, 0).tag() {
            Tag::Operator(operator) => operator,
            other => unreachable!("a form starts with its operator, not {other:?}"),
        }
    }

    /// Steps from an operator or a form cell that has arguments waiting.
    pub(super) fn enter_operator(&mut self, head: Value) -> Result<Value, Stopped> {
        let Tag::Operator(id) = head.tag() else {
            return self.apply_form(head);
        };
        if *self.graph.operator(id) == Operator::Abort {
            self.count_match()?;
            self.machine.stack.pop();
            return Ok(head);
        }
        let (operator, machine) = (self.graph.operator(id), &mut *self.machine);
        machine.scratch.clear();
        machine.scratch.push(head);
        (machine.scratch).extend((0..operator.arity()).map(|_| machine.stack.pop()));
        let scrutinee = operator
            .scrutinee()
            .map(|at| std::mem::take(&mut machine.scratch[at + 1]));
        let form = machine.heap.allocate(Shape::Form, &machine.scratch);
        if scrutinee.is_some() {
            machine.stack.push_frame(form);
        }
        Ok(scrutinee.unwrap_or(form))
    }

    fn apply_form(&mut self, form: Value) -> Result<Value, Stopped> {
        if self.form_operator(form) == Some(&Operator::Rec) {
            return self.unroll(form);
        }
        let argument = self.machine.stack.pop();
        Ok(self
            .machine
            .heap
            .allocate(Shape::Neutral, &[form, argument]))
    }

    fn unroll(&mut self, rec: Value) -> Result<Value, Stopped> {
        self.count_match()?;
        self.machine.stack.push(rec);
        Ok(self.machine.heap.field(rec, 1))
    }

    /// Steps the form in the innermost frame, now that its scrutinee is in weak head form.
    pub(super) fn resume_form(&mut self, scrutinee: Value) -> Result<Value, Stopped> {
        let form = self.machine.stack.exposed_frame().unwrap_or_default();
        let id = self.operator_of(form);
        let is_abort = scrutinee.is_operator();
        let result = match (self.graph.operator(id), self.form_operator(scrutinee)) {
            _ if is_abort => Some(scrutinee),
            (Operator::ErasedApp, Some(Operator::Rec)) => return self.unroll(scrutinee),
            (Operator::ErasedApp, Some(Operator::ErasedLam)) => {
                Some(self.machine.heap.field(scrutinee, 1))
            }
            _ => None,
        };
        let arm = self.arm(id, scrutinee);
        if result.is_some() || arm.is_some() {
            self.count_match()?;
        }
        self.machine.stack.pop_frame();
        Ok(match arm {
            Some((arm, fields)) => self.take_arm(form, arm, &fields),
            None => result.unwrap_or_else(|| {
                let position = self.graph.operator(id).scrutinee().unwrap_or_default();
                self.machine.heap.set_field(form, position + 1, scrutinee);
                form
            }),
        })
    }

    /// The arm that `scrutinee` selects, and its fields, the last first.
    fn arm(&self, operator: OperatorId, mut scrutinee: Value) -> Option<(usize, Vec<Value>)> {
        let heap = &self.machine.heap;
        let mut fields = Vec::new();
        while heap.shape(scrutinee) == Some(Shape::Neutral) {
            fields.push(heap.field(scrutinee, 1));
            scrutinee = heap.field(scrutinee, 0);
        }
        let Tag::Atom(head) = scrutinee.tag() else {
            return None;
        };
        let (constructor, _) = self.graph.as_form(head)?;
        let arm = self
            .graph
            .operator(operator)
            .arm_for(constructor, fields.len())?;
        Some((arm, fields))
    }

    fn take_arm(&mut self, form: Value, arm: usize, fields: &[Value]) -> Value {
        let id = self.operator_of(form);
        let is_recursor = matches!(self.graph.operator(id), Operator::Recursor { .. });
        if let Some(&smaller) = fields.first().filter(|_| is_recursor) {
            let recursion = self.freeze_form(form, smaller);
            self.machine.stack.push(recursion);
        }
        for &field in fields {
            self.machine.stack.push(field);
        }
        if let Operator::Case {
            is_recursive: true, ..
        } = self.graph.operator(id)
        {
            let function = self.match_as_function(id);
            let mut again = vec![self.value_of(function)];
            again.extend(self.machine.heap.fields(form)[2..].iter().rev());
            let again = self.machine.heap.allocate(Shape::Thunk, &again);
            self.machine.stack.push(again);
        }
        self.machine
            .heap
            .field(form, 1 + arm + usize::from(!is_recursor))
    }

    /// `branch₁ … branchₙ. λx. μ x { branch₁ … branchₙ }`
    fn match_as_function(&mut self, operator: OperatorId) -> Term {
        let graph = &mut *self.graph;
        let branches = graph.operator(operator).arity() as u32 - 1;
        let indices = std::iter::once(0).chain((1..=branches).rev());
        let operands: Vec<Term> = indices.map(|index| graph.var(index)).collect();
        let (hint, form) = (graph.symbol("x"), graph.form(operator, &operands));
        let function = graph.lam(hint, form);
        (0..branches).fold(function, |body, _| graph.bind(hint, body))
    }

    /// A thunk for `form` with this scrutinee.
    pub(super) fn freeze_form(&mut self, form: Value, scrutinee: Value) -> Value {
        let position = self.graph.operator(self.operator_of(form)).scrutinee();
        let machine = &mut *self.machine;
        machine.scratch.clear();
        machine.scratch.extend_from_slice(machine.heap.fields(form));
        machine.scratch[position.unwrap_or_default() + 1] = scrutinee;
        machine.scratch[1..].reverse();
        machine.heap.allocate(Shape::Thunk, &machine.scratch)
    }

    fn form_operator(&self, value: Value) -> Option<&Operator> {
        let is_form = self.machine.heap.shape(value) == Some(Shape::Form);
        is_form.then(|| self.graph.operator(self.operator_of(value)))
    }

    fn count_match(&mut self) -> Result<(), Stopped> {
        self.charge(1)?;
        self.counts.matches += 1;
        Ok(())
    }
}
