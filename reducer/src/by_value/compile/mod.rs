//! Compiles a block by evaluating its term with places for values.
//!
//! A block ends at the first test, and what follows a test is compiled for each header that
//! reaches it. So the work is bounded by the steps taken, however large the term's tree is.

mod call;
mod matching;
mod value;

use super::context::{Focus, Frame, Link, Operand, Place, Scope, Spine};
use super::heap::Heap;
use super::instruction::{Address, Cost, Header, INLINE, Instruction, List, Slot, UNCOMPILED};
use super::program::{Control, Program, Site, Task};
use super::{Profile, Values};
use crate::calls::{Chain, Chains};
use crate::{Definition, Graph, Node, Operator, Term};

/// A longer run of calls is cut into blocks, as the first of them may never return.
const LONGEST_BLOCK: usize = 512;

pub(super) struct Compiler<'a> {
    graph: &'a mut Graph,
    values: &'a mut Values,
    profile: Option<&'a (dyn Profile + 'static)>,
    chains: Option<&'a mut Chains>,
    program: &'a mut Program,
    heap: &'a mut Heap,
    context: Link,
    /// The first free slot.
    depth: Slot,
}

/// `None` at the end of a block.
type Next = Option<Control>;

impl<'a> Compiler<'a> {
    pub(super) fn new(
        graph: &'a mut Graph,
        values: &'a mut Values,
        profile: Option<&'a (dyn Profile + 'static)>,
        program: &'a mut Program,
        heap: &'a mut Heap,
    ) -> Self {
        Self {
            graph,
            values,
            profile,
            chains: None,
            program,
            heap,
            context: Link::default(),
            depth: 0,
        }
    }

    /// Makes a copy of the code for each chain of calls.
    pub(super) fn following(mut self, chains: &'a mut Chains) -> Self {
        self.chains = Some(chains);
        self
    }

    fn callee(&mut self, caller: Chain, definition: Definition) -> Chain {
        (self.chains.as_mut()).map_or(caller, |chains| chains.callee(caller, definition))
    }

    /// Compiles `label`, and gives the address to go on from. If it follows tests, `found` is the
    /// header that passed none of them, and the error is the address of a test that is stuck on it.
    pub(super) fn compile(mut self, label: u32, found: Option<Header>) -> Result<Address, Address> {
        let (start, at) = (self.here(), label as usize);
        let pending = &self.program.labels[at];
        (self.context, self.depth) = (pending.context, pending.depth);
        match (&pending.task, found) {
            (Task::Block(control), _) => self.block(control.clone()),
            (&Task::Forward(signature, count), _) => self.forward(signature, count),
            (Task::Arm(..), Some(header)) => return self.add_arm(label, header),
            (Task::Callee(_), Some(header)) => return self.add_callee(label, header),
            (_, None) => unreachable!("a test inspects a value"),
        }
        self.program.addresses[at] = start;
        self.redirect_users(label, start);
        Ok(start)
    }

    fn block(&mut self, mut control: Control) {
        let start = self.program.code.len();
        loop {
            let next = match control {
                Control::Evaluate(term, scope) => self.evaluate(term, scope),
                Control::Enter(term, scope) => self.enter(term, scope),
                Control::Return(value) => self.give(value),
                Control::Gather(spine) => self.gather(spine),
            };
            let Some(next) = next else { return };
            if self.program.code.len() - start > LONGEST_BLOCK {
                let label = (self.program).label(Task::Block(next), self.context, self.depth);
                return self.jump(0, 0, label);
            }
            control = next;
        }
    }

    fn evaluate(&mut self, term: Term, scope: Scope) -> Next {
        let is_closed = self.graph.is_closed(term);
        match (self.graph.node(term), self.top()) {
            (Node::Lam(_), Some(&Frame::Apply(argument, its_scope))) if !is_closed => {
                self.pop();
                self.push(Frame::Let(term, self.scope_inside(term, scope)));
                return Some(Control::Evaluate(argument, its_scope));
            }
            (Node::App(..), Some(Frame::Apply(..))) => return self.enter(term, scope),
            _ => {}
        }
        if self.values.contains(self.graph, term) {
            Some(Control::Return(self.value(term, scope)))
        } else if let Node::Def(name) = self.graph.node(term) {
            let body = self
                .graph
                .unfolding(name)
                .expect("an opaque name is a value");
            let chain = self.callee(scope.chain, name);
            let start = Control::Evaluate(body, Scope::of_chain(chain));
            self.call_routine((term, chain), start, Cost::new(0, 1))
        } else if is_closed && !self.program.made.seen.insert((term, scope.chain)) {
            self.call_routine((term, scope.chain), Control::Enter(term, scope), Cost::FREE)
        } else {
            self.enter(term, scope)
        }
    }

    /// Goes down to the part of a computation that is evaluated first.
    fn enter(&mut self, term: Term, scope: Scope) -> Next {
        let (frame, first) = match (self.graph.node(term), self.graph.as_form(term)) {
            (Node::App(function, argument), _) => (Frame::Apply(argument, scope), function),
            (_, Some((Operator::ErasedApp, operands))) => (Frame::ApplyTo(None), operands[0]),
            (_, Some((Operator::Case { .. }, operands))) => (
                Frame::Match(term, self.scope_inside(term, scope), None),
                operands[0],
            ),
            (Node::Form(operator, _), Some((Operator::Recursor { .. }, _))) => {
                return self.enter_recursor(term, operator, scope);
            }
            _ => return self.stop(Focus::Closed(term, scope.chain)),
        };
        self.push(frame);
        Some(Control::Evaluate(first, scope))
    }

    /// Puts a value in the hole.
    fn give(&mut self, value: Operand) -> Next {
        match self.top().cloned() {
            None => {
                let slot = self.slot_of(value);
                self.emit_at(Focus::Value(value), Instruction::Return(slot));
                None
            }
            Some(Frame::Join(to, label)) => {
                let from = self.slot_of(value);
                self.jump(from, to, label);
                None
            }
            Some(Frame::Apply(..) | Frame::ApplyTo(_)) => {
                let signature = value.header.and_then(|it| self.program.signature_of(it));
                Some(Control::Gather(Spine::new(value, signature)))
            }
            Some(Frame::Argument(mut spine)) => {
                self.pop();
                spine.arguments.push(Some(value));
                Some(Control::Gather(*spine))
            }
            Some(Frame::Let(function, scope)) => {
                self.emit_at(Focus::Value(value), Instruction::Pay(Cost::new(1, 0)));
                self.pop();
                let body = self.graph.children(function)[0];
                Some(Control::Evaluate(
                    body,
                    self.program.bind(scope, Some(value)),
                ))
            }
            Some(Frame::Match(term, scope, again)) => self.test(value, term, scope, again),
            Some(Frame::Operands(_)) => unreachable!("a recursor's call takes its frame away"),
        }
    }

    /// `scope`, for the steps of the function or match `code`.
    fn scope_inside(&self, code: Term, scope: Scope) -> Scope {
        let owner = self.profile.and_then(|it| it.owner(self.graph, code));
        Scope {
            owner: owner.or(scope.owner),
            ..scope
        }
    }

    fn top(&self) -> Option<&Frame> {
        self.program.frames.split(self.context).map(|it| it.0)
    }

    fn push(&mut self, frame: Frame) {
        self.context = self.program.frames.push(frame, self.context);
    }

    fn pop(&mut self) {
        self.context = self.program.frames.split(self.context).expect("a frame").1;
    }

    /// The context for branches, in which the code after them is compiled only once.
    fn joined_context(&mut self, context: Link) -> Link {
        if let None | Some((Frame::Join(..), _)) = self.program.frames.split(context) {
            return context;
        }
        let after = Task::Block(Control::Return(Place::Slot(self.depth).into()));
        let label = self.program.label(after, context, self.depth + 1);
        (self.program.frames).push(Frame::Join(self.depth, label), context)
    }

    fn here(&self) -> Address {
        self.program.code.len() as Address
    }

    fn emit(&mut self, instruction: Instruction) {
        self.emit_with(None, instruction);
    }

    /// Emits an instruction that the machine may come to rest before.
    fn emit_at(&mut self, focus: Focus, instruction: Instruction) {
        self.emit_with(Some(focus), instruction);
    }

    fn emit_with(&mut self, focus: Option<Focus>, mut instruction: Instruction) {
        let (address, program) = (self.here(), &mut *self.program);
        if let Some(label) = instruction
            .label_mut()
            .and_then(|it| it.checked_sub(UNCOMPILED))
        {
            program.labels[label as usize].users.push(address);
        }
        program.code.push(instruction);
        program.sites.push(Site {
            depth: self.depth,
            context: self.context,
            focus,
        });
        program.largest_frame = program.largest_frame.max(self.depth + INLINE as Slot);
    }

    /// Points the instructions that lead to `label` at `address`.
    fn redirect_users(&mut self, label: u32, address: Address) {
        for user in std::mem::take(&mut self.program.labels[label as usize].users) {
            *self.program.code[user as usize]
                .label_mut()
                .expect("it has a label") = address;
        }
    }

    fn jump(&mut self, from: Slot, to: Slot, label: u32) {
        let target = self.program.addresses[label as usize];
        self.emit(Instruction::Jump { from, to, target });
    }

    fn stop(&mut self, focus: Focus) -> Next {
        self.emit_at(focus, Instruction::Stop);
        None
    }

    /// Takes the slot that the last instruction has filled.
    fn result(&mut self) -> Place {
        self.depth += 1;
        Place::Slot(self.depth - 1)
    }

    /// The slot that holds `value`, loaded now if need be.
    fn slot_of(&mut self, value: Operand) -> Slot {
        let to = self.depth;
        self.emit(match value.place {
            Place::Slot(slot) => return slot,
            Place::Field(cell, index) => Instruction::Field { to, cell, index },
            Place::Constant(index) => Instruction::Constant { to, index },
        });
        self.depth += 1;
        to
    }

    fn list(&mut self, slots: &[Slot]) -> List {
        let (start, count) = (self.program.lists.len() as u32, slots.len() as u32);
        self.program.lists.extend(slots);
        self.program.largest_frame = self.program.largest_frame.max(self.depth + count);
        List { start, count }
    }
}

/// `slots` as they stand in an instruction, if they fit.
fn inline(slots: &[Slot]) -> Option<[Slot; INLINE]> {
    let mut padded = [0; INLINE];
    padded.get_mut(..slots.len())?.copy_from_slice(slots);
    Some(padded)
}
