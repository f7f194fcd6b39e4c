//! Matches, μ and recursors.

use super::{Compiler, Next};
use crate::by_value::context::{Focus, Frame, Link, Operand, Place, Scope, Signature, Spine};
use crate::by_value::instruction::{
    Address, Cost, Header, Instruction, LOADED_FIELDS, Slot, UNCOMPILED, VACANT,
};
use crate::by_value::program::{Control, Descriptor, Kind, Task};
use crate::{Node, Operator, OperatorId, Term};

impl Compiler<'_> {
    /// Ends the block with a test of `scrutinee`, which has no arm yet.
    pub(super) fn test(
        &mut self,
        scrutinee: Operand,
        term: Term,
        scope: Scope,
        again: Option<Operand>,
    ) -> Next {
        self.pop();
        if again.is_none() && self.is_mu(term) {
            // μ is a call of the function that its branches are given, and takes no step for it.
            let function = self.mu_as_function(term);
            let mut spine = Spine::new(self.value(function, scope), None);
            spine.arguments.push(Some(scrutinee));
            return self.call(spine);
        }
        let slot = self.slot_of(scrutinee);
        self.context = self.joined_context(self.context);
        self.push(Frame::Match(term, scope, again));
        let label = (self.program).label(Task::Arm(slot, Vec::new()), self.context, self.depth);
        self.emit_match(slot, Cost::new(1, 0), label);
        None
    }

    fn emit_match(&mut self, scrutinee: Slot, cost: Cost, label: u32) {
        let test = Instruction::Match {
            cost,
            scrutinee,
            fields: self.depth,
            headers: [VACANT; 2],
            targets: [VACANT; 2],
            otherwise: UNCOMPILED + label,
        };
        self.emit_at(Focus::Value(Place::Slot(scrutinee).into()), test);
    }

    /// Makes the match before `label` take `header` too.
    pub(super) fn add_arm(&mut self, label: u32, header: Header) -> Result<Address, Address> {
        let pending = &self.program.labels[label as usize];
        let (Task::Arm(scrutinee, compiled), Some(&Frame::Match(term, scope, again))) =
            (&pending.task, self.top())
        else {
            unreachable!("an arm belongs to a match");
        };
        let (scrutinee, mut test) = (*scrutinee, pending.users[0]);
        let Descriptor {
            kind: Kind::Data(constructor),
            fields,
            names,
            ..
        } = self.program.descriptor(header)
        else {
            return Err(test);
        };
        let (operator, _) = self.graph.as_form(term).expect("a match is a form");
        let arm = operator
            .arm_for(self.graph.operator(constructor), fields as usize)
            .ok_or(test)?;
        let known = compiled.iter().find(|it| it.0 == arm).map(|it| it.1);

        let its_cost = Cost::new(1, names);
        let has_room = matches!(self.program.code[test as usize],
            Instruction::Match { cost, headers: [_, VACANT], .. } if cost == its_cost);
        if !has_room {
            test = self.here();
            self.redirect_users(label, test);
            self.emit_match(scrutinee, its_cost, label);
        }
        let target = known.unwrap_or(self.here());
        if let Instruction::Match {
            headers, targets, ..
        } = &mut self.program.code[test as usize]
        {
            let vacant = usize::from(headers[0] != VACANT);
            (headers[vacant], targets[vacant]) = (header, target);
        }
        if known.is_none() {
            if let Task::Arm(_, compiled) = &mut self.program.labels[label as usize].task {
                compiled.push((arm, target));
            }
            self.pop();
            let mut scope = again.map_or(scope, |_| self.program.bind(scope, again));
            for index in 0..fields {
                let field = match (index as usize) < LOADED_FIELDS {
                    true => self.result(),
                    false => Place::Field(scrutinee, index),
                };
                scope = self.program.bind(scope, Some(field.into()));
            }
            let branch = self.branch(term, arm, fields);
            self.block(Control::Evaluate(branch, scope));
        }
        Ok(test)
    }

    /// What `term` steps to by `arm`, with a variable for each of its `fields`.
    fn branch(&mut self, term: Term, arm: usize, fields: u32) -> Term {
        let (is_mu, graph) = (self.is_mu(term), &mut *self.graph);
        if let Some((Operator::Case { .. }, operands)) = graph.as_form(term) {
            let binders = 0..fields + u32::from(is_mu);
            return binders.fold(operands[arm + 1], |at, _| graph.children(at)[0]);
        }
        let lifted = graph.lift(term, fields);
        let mut operands = graph.children(lifted).to_vec();
        let mut arguments: Vec<_> = (0..fields).rev().map(|index| graph.var(index)).collect();
        if let (Some(&smaller), Some(scrutinee)) = (arguments.last(), operands.last_mut()) {
            *scrutinee = smaller;
            arguments.push(graph.with_children(term, &operands));
        }
        graph.apply(operands[arm], &arguments)
    }

    fn is_mu(&self, term: Term) -> bool {
        matches!(
            self.graph.as_form(term),
            Some((
                Operator::Case {
                    is_recursive: true,
                    ..
                },
                _
            ))
        )
    }

    /// `λx. μ x {…}`, with the branches of `term`.
    fn mu_as_function(&mut self, term: Term) -> Term {
        let graph = &mut *self.graph;
        let mut operands = graph.children(term).to_vec();
        operands[0] = graph.var(0);
        for branch in &mut operands[1..] {
            *branch = graph.lift(*branch, 1);
        }
        let (hint, body) = (graph.symbol("x"), graph.with_children(term, &operands));
        graph.lam(hint, body)
    }

    /// The body of `function` if that is `λx. μ x {…}` with no `x` in the branches, which are then
    /// given `function` itself.
    pub(super) fn mu_in(&self, function: Term) -> Option<Term> {
        let Node::Lam(body) = self.graph.node(function) else {
            return None;
        };
        let (_, operands) = self.graph.as_form(body).filter(|_| self.is_mu(body))?;
        let is_on_parameter = self.graph.node(operands[0]) == Node::Var(0);
        let mut branches = operands[1..].iter();
        (is_on_parameter && !branches.any(|&it| self.graph.uses_index(it, 0))).then_some(body)
    }

    /// A recursor evaluates all its operands in order, as a call does its arguments.
    pub(super) fn enter_recursor(
        &mut self,
        term: Term,
        recursor: OperatorId,
        scope: Scope,
    ) -> Next {
        let scope = self.scope_inside(term, scope);
        self.push(Frame::Operands(recursor));
        for operand in self.graph.children(term).to_vec().into_iter().rev() {
            self.push(Frame::Apply(operand, scope));
        }
        let key = (recursor, scope.owner, scope.chain);
        if let Some(&function) = self.program.made.recursors.get(&key) {
            return Some(Control::Return(function));
        }

        let arity = self.graph.operator(recursor).arity() as u32;
        let variables: Vec<_> = (0..arity).rev().map(|it| self.graph.var(it)).collect();
        let body = self.graph.form(recursor, &variables);
        let inside = self.parameters(
            Scope {
                bindings: Link::default(),
                ..scope
            },
            arity,
        );
        let context = (self.program.frames).push(Frame::Match(body, inside, None), Link::default());
        let start = Task::Block(Control::Return(Place::Slot(arity - 1).into()));
        let entry = self.program.label(start, context, arity);
        let header = self.function_header(Kind::Recursor, 0, Signature::free(arity), entry);
        let function = self.add_constant(body, header, &[]);
        self.program.made.recursors.insert(key, function);
        Some(Control::Return(function))
    }
}
