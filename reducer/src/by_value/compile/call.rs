//! Applications.

use super::{Compiler, Next, inline};
use crate::Term;
use crate::by_value::context::{Focus, Frame, Link, Operand, Place, Signature, Spine};
use crate::by_value::instruction::{Address, Cost, Header, Instruction, Slot, UNCOMPILED, VACANT};
use crate::by_value::program::{Control, Kind, Task};
use crate::calls::Chain;

/// An unknown function gets at most this many arguments at once, as the code that follows is
/// compiled for each way of splitting them between calls.
const MOST_FOR_UNKNOWN: usize = 8;

impl Compiler<'_> {
    /// Moves arguments from the context to `spine` for as long as they are values, and calls it.
    pub(super) fn gather(&mut self, mut spine: Spine) -> Next {
        let wanted = (spine.signature).map_or(MOST_FOR_UNKNOWN, |it| it.arity as usize);
        while let count = spine.arguments.len()
            && count < wanted
        {
            let accepts = |is_erased: bool| {
                (spine.signature).is_none_or(|it| it.is_erased(count as u32) == is_erased)
            };
            let argument = match self.top() {
                Some(&Frame::ApplyTo(argument)) if accepts(argument.is_none()) => argument,
                Some(&Frame::Apply(term, scope)) if accepts(false) => {
                    if self.values.contains(self.graph, term) {
                        Some(self.value(term, scope))
                    } else if count > 0 && spine.signature.is_none() {
                        break;
                    } else {
                        // The steps for the earlier arguments come before those of this one.
                        self.pay(&mut spine);
                        self.pop();
                        self.push(Frame::Argument(Box::new(spine)));
                        return Some(Control::Evaluate(term, scope));
                    }
                }
                _ => break,
            };
            self.pop();
            spine.arguments.push(argument);
        }
        match (spine.signature, spine.arguments.len()) {
            (None, _) => self.dispatch(spine),
            // It is stuck on the wrong kind of argument, but not before that is a value.
            (Some(_), 0) if matches!(self.top(), Some(Frame::Apply(..))) => {
                Some(Control::Gather(Spine::new(spine.head, None)))
            }
            (Some(_), 0) => self.stop(Focus::Value(spine.head)),
            (Some(_), count) if count == wanted => self.call(spine),
            (Some(signature), count) => {
                self.pay(&mut spine);
                let header = self.partial_header(signature, count as u32);
                let arguments = spine.arguments.into_iter().flatten();
                let fields: Vec<_> = [spine.head].into_iter().chain(arguments).collect();
                Some(Control::Return(self.allocate(header, &fields)))
            }
        }
    }

    fn pay(&mut self, spine: &mut Spine) {
        let cost = spine.unpaid();
        if cost != Cost::FREE {
            self.emit_at(
                Focus::Spine(Box::new(spine.clone())),
                Instruction::Pay(cost),
            );
        }
        spine.paid = spine.arguments.len();
    }

    /// Calls a function that has all its arguments.
    pub(super) fn call(&mut self, mut spine: Spine) -> Next {
        let mut arguments: Vec<_> = spine.arguments.iter().flatten().copied().collect();
        let known = spine.head.header.map(|it| self.program.descriptor(it));
        match known.map(|it| it.kind) {
            Some(Kind::Constructor(constructor)) => {
                self.pay(&mut spine);
                let header = self.data_header(constructor);
                return Some(Control::Return(self.allocate(header, &arguments)));
            }
            Some(Kind::Recursor) => self.pop(),
            Some(Kind::Closure(term, _)) if self.graph.is_closed(term) => {}
            _ => arguments.push(spine.head),
        }
        let (cost, entry) = (spine.unpaid(), known.map(|it| it.entry));
        self.emit_call(Focus::Spine(Box::new(spine)), cost, entry, &arguments)
    }

    /// Calls the code for a closed computation, which starts with `control`.
    pub(super) fn call_routine(
        &mut self,
        (term, chain): (Term, Chain),
        control: Control,
        cost: Cost,
    ) -> Next {
        let label = match self.program.made.routines.get(&(term.spelling(), chain)) {
            Some(&label) => label,
            None => self.program.label(Task::Block(control), Link::default(), 0),
        };
        self.program
            .made
            .routines
            .insert((term.spelling(), chain), label);
        self.emit_call(Focus::Closed(term, chain), cost, Some(label), &[])
    }

    /// With no `label`, the last of the `arguments` is the function.
    fn emit_call(
        &mut self,
        focus: Focus,
        cost: Cost,
        label: Option<u32>,
        arguments: &[Operand],
    ) -> Next {
        let slots: Vec<Slot> = arguments.iter().map(|&it| self.slot_of(it)).collect();
        let target = label.map(|label| self.program.addresses[label as usize]);
        let (to, is_tail) = (self.depth, self.top().is_none());
        let instruction = match (target, inline(&slots)) {
            (Some(target), Some(arguments)) if is_tail => Instruction::TailCall {
                cost,
                target,
                arguments,
            },
            (Some(target), Some(arguments)) => Instruction::Call {
                cost,
                target,
                to,
                arguments,
            },
            _ => Instruction::CallMany {
                cost,
                target,
                to,
                arguments: self.list(&slots),
                is_tail,
            },
        };
        self.emit_at(focus, instruction);
        (!is_tail).then(|| Control::Return(self.result().into()))
    }

    /// The code of a function with `signature` that has been given `count` arguments.
    pub(super) fn forward(&mut self, signature: Signature, count: u32) {
        let (held, closure) = (signature.slots(count), self.depth - 1);
        let places = (1..=held).map(|index| Place::Field(closure, index));
        let places = places.chain((0..closure).map(Place::Slot));
        let function = Operand::from(Place::Field(closure, 0));
        let arguments: Vec<_> = places.map(Operand::from).chain([function]).collect();
        self.emit_call(Focus::Value(function), Cost::FREE, None, &arguments);
    }

    /// Ends the block with a test of an unknown function's signature.
    fn dispatch(&mut self, spine: Spine) -> Next {
        let callee = self.slot_of(spine.head);
        let mut inside = self.joined_context(self.context);
        for &argument in spine.arguments.iter().rev() {
            inside = self.program.frames.push(Frame::ApplyTo(argument), inside);
        }
        self.context = inside;
        let label = self.program.label(Task::Callee(callee), inside, self.depth);
        // No signature has this number, and what is no function has the next.
        self.emit_dispatch(callee, VACANT - 1, VACANT, label);
        None
    }

    fn emit_dispatch(&mut self, callee: Slot, signature: u32, target: Address, label: u32) {
        let otherwise = UNCOMPILED + label;
        let test = Instruction::Dispatch {
            callee,
            signature,
            target,
            otherwise,
        };
        self.emit_at(Focus::Value(Place::Slot(callee).into()), test);
    }

    /// Compiles the call before `label` for functions with the signature of `header`.
    pub(super) fn add_callee(&mut self, label: u32, header: Header) -> Result<Address, Address> {
        let last = self.program.labels[label as usize].users[0];
        let found = self.program.signature_of(header).ok_or(last)?;
        let (number, here) = (self.program.descriptor(header).signature, self.here());
        let Instruction::Dispatch {
            callee,
            signature,
            target,
            ..
        } = &mut self.program.code[last as usize]
        else {
            unreachable!("only a dispatch leads to a callee");
        };
        let (callee, mut test) = (*callee, last);
        if *target == VACANT {
            (*signature, *target) = (number, here);
        } else {
            test = here;
            self.redirect_users(label, test);
            self.emit_dispatch(callee, number, test + 1, label);
        }
        let spine = Spine::new(Place::Slot(callee).into(), Some(found));
        self.block(Control::Gather(spine));
        Ok(test)
    }
}
