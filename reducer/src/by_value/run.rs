//! The inner loop.

use super::Profile;
use super::context::{Focus, Frame, Link, Place, Scope};
use super::heap::{Heap, SLACK, Value};
use super::instruction::{
    Address, Cost, Header, INLINE, Instruction, LOADED_FIELDS, Slot, UNCOMPILED,
};
use super::program::{Control, Kind, Program, Task};
use crate::{Definition, Term};

pub(super) struct Machine {
    pub(super) program: Program,
    pub(super) heap: Heap,
    pub(super) stack: Vec<Value>,
    /// The calls under way, outermost first: where each goes on, and where its frame starts.
    pub(super) callers: Vec<(Address, u32)>,
    pub(super) counter: Address,
    /// Where the current frame starts.
    pub(super) base: usize,
    pub(super) steps_left: u32,
}

/// Why the instruction at the counter has not run.
pub(super) enum Exit {
    Uncompiled(u32),
    /// It takes this many steps.
    OutOfSteps(u32),
    /// It needs this many words.
    HeapFull(usize),
    StackFull,
    /// It returns the final value, or is not for the machine.
    Stopped,
}

impl Machine {
    pub(super) fn new(term: Term) -> Self {
        let mut program = Program::default();
        let start = Task::Block(Control::Evaluate(term, Scope::default()));
        Self {
            counter: UNCOMPILED + program.label(start, Link::default(), 0),
            program,
            heap: Heap::new(),
            stack: Vec::new(),
            callers: Vec::new(),
            base: 0,
            steps_left: 0,
        }
    }

    pub(super) fn bytes(&self) -> usize {
        let stacks = size_of_val(&*self.stack) + size_of_val(&*self.callers);
        self.program.bytes() + self.heap.bytes() + stacks
    }

    pub(super) fn live_words(&self) -> usize {
        self.heap.survivors + self.base + 2 * self.callers.len()
    }

    /// The header that no test before `label` has expected, if it follows tests.
    pub(super) fn inspected_header(&self, label: u32) -> Option<Header> {
        match self.program.labels[label as usize].task {
            Task::Arm(slot, _) | Task::Callee(slot) => {
                Some(self.heap.header(self.stack[self.base + slot as usize]))
            }
            Task::Block(_) | Task::Forward(..) => None,
        }
    }

    /// Makes room for the current frame and one more. `None` if that takes over `most_bytes` in all.
    pub(super) fn fit_stack(&mut self, most_bytes: usize) -> Option<()> {
        let needed = self.base + 2 * self.program.largest_frame as usize;
        if needed > self.stack.len() {
            let words = needed + needed / 4 + 256;
            let added = (words - self.stack.len()) * size_of::<Value>();
            if self.bytes() + added > most_bytes || u32::try_from(words).is_err() {
                return None;
            }
            self.stack.resize(words, 0);
        }
        Some(())
    }

    /// Makes room for a cell of `words`. `None` if that takes over `most_bytes` in all.
    pub(super) fn collect(&mut self, words: usize, most_bytes: usize) -> Option<()> {
        let most_bytes = most_bytes.checked_sub(self.bytes() - self.heap.bytes())?;
        let in_use = self.base + self.program.sites[self.counter as usize].depth as usize;
        let (descriptors, roots) = (&self.program.descriptors, &mut self.stack[..in_use]);
        // The stack and the code need room to grow, too.
        (self.heap).collect(descriptors, roots, words, most_bytes - most_bytes / 4)
    }

    /// Runs until something is needed, and gives the steps taken.
    pub(super) fn run(&mut self, profile: Option<&mut (dyn Profile + 'static)>) -> (Exit, Cost) {
        let Some(profile) = profile else {
            return self.run_telling(|_, _, _, _, _| {});
        };
        let (mut current, mut steps, mut unfoldings) = (None, 0, 0);
        let outcome = self.run_telling(|program, words, frame, address, cost| {
            let owner = owner_at(program, words, frame, address);
            if owner != current {
                profile.add_steps(std::mem::replace(&mut current, owner), steps);
                steps = 0;
            }
            steps += u64::from(cost.steps - cost.unfoldings);
            unfoldings += u64::from(cost.unfoldings);
        });
        profile.add_steps(current, steps);
        profile.add_steps(None, unfoldings);
        outcome
    }

    /// `tell` hears of each cost, with the heap, the frame and the address of the instruction.
    #[inline(never)]
    pub(super) fn run_telling(
        &mut self,
        mut tell: impl FnMut(&Program, &[u32], &[Value], usize, Cost),
    ) -> (Exit, Cost) {
        let (program, callers, constants) =
            (&self.program, &mut self.callers, &self.heap.constants);
        let (code, words) = (&program.code[..], &mut self.heap.words[..]);
        let (mut counter, mut base, mut top) = (self.counter as usize, self.base, self.heap.top);
        let (mut steps_left, mut unfoldings) = (self.steps_left, 0);
        let stack = &mut self.stack[..];
        let mut frame = &mut stack[base..];
        let largest_frame = program.largest_frame as usize;
        let pick = |frame: &[Value], slots: &[Slot; INLINE]| slots.map(|at| frame[at as usize]);

        let exit = loop {
            macro_rules! pay {
                ($cost:expr) => {
                    let Some(left) = steps_left.checked_sub($cost.steps) else {
                        break Exit::OutOfSteps($cost.steps);
                    };
                    (steps_left, unfoldings) = (left, unfoldings + $cost.unfoldings);
                    tell(program, words, frame, counter, *$cost);
                };
            }
            macro_rules! open_frame {
                ($to:expr) => {
                    callers.push((counter as Address + 1, base as u32));
                    base += $to;
                    frame = &mut stack[base..];
                };
            }
            let Some(instruction) = code.get(counter) else {
                break Exit::Uncompiled(counter as Address - UNCOMPILED);
            };
            match instruction {
                Instruction::Constant { to, index } => {
                    frame[*to as usize] = constants[*index as usize];
                    counter += 1;
                }
                Instruction::Field { to, cell, index } => {
                    frame[*to as usize] = words[(frame[*cell as usize] + 1 + index) as usize];
                    counter += 1;
                }
                Instruction::Allocate {
                    to,
                    header,
                    count,
                    fields,
                } => {
                    let Some(cell) = words.get_mut(top..top + SLACK) else {
                        break Exit::HeapFull(0);
                    };
                    cell[0] = *header;
                    cell[1..=INLINE].copy_from_slice(&pick(frame, fields));
                    frame[*to as usize] = top as Value;
                    top += 1 + *count as usize;
                    counter += 1;
                }
                Instruction::AllocateMany { to, header, fields } => {
                    let fields = fields.of(&program.lists);
                    let Some(cell) = words.get_mut(top..top + fields.len() + SLACK) else {
                        break Exit::HeapFull(fields.len());
                    };
                    cell[0] = *header;
                    for (word, &slot) in cell[1..].iter_mut().zip(fields) {
                        *word = frame[slot as usize];
                    }
                    frame[*to as usize] = top as Value;
                    top += 1 + fields.len();
                    counter += 1;
                }
                Instruction::Pay(cost) => {
                    pay!(cost);
                    counter += 1;
                }
                Instruction::Match {
                    cost,
                    scrutinee,
                    fields,
                    headers,
                    targets,
                    otherwise,
                } => {
                    let at = frame[*scrutinee as usize] as usize;
                    let header = words[at];
                    let target = if header == headers[0] {
                        targets[0]
                    } else {
                        // Without the hint this is a conditional move, and the next instruction
                        // has to wait for the header.
                        std::hint::cold_path();
                        if header != headers[1] {
                            counter = *otherwise as usize;
                            continue;
                        }
                        targets[1]
                    };
                    pay!(cost);
                    let fields = *fields as usize;
                    frame[fields..fields + LOADED_FIELDS]
                        .copy_from_slice(&words[at + 1..at + 1 + LOADED_FIELDS]);
                    counter = target as usize;
                }
                Instruction::Dispatch {
                    callee,
                    signature,
                    target,
                    otherwise,
                } => {
                    let header = words[frame[*callee as usize] as usize];
                    if program.descriptors[header as usize].signature == *signature {
                        counter = *target as usize;
                    } else {
                        std::hint::cold_path();
                        counter = *otherwise as usize;
                    }
                }
                Instruction::Call {
                    cost,
                    target,
                    to,
                    arguments,
                } => {
                    if frame.len() < *to as usize + largest_frame {
                        break Exit::StackFull;
                    }
                    pay!(cost);
                    let arguments = pick(frame, arguments);
                    open_frame!(*to as usize);
                    frame[..INLINE].copy_from_slice(&arguments);
                    counter = *target as usize;
                }
                Instruction::TailCall {
                    cost,
                    target,
                    arguments,
                } => {
                    pay!(cost);
                    let arguments = pick(frame, arguments);
                    frame[..INLINE].copy_from_slice(&arguments);
                    counter = *target as usize;
                }
                Instruction::CallMany {
                    cost,
                    target,
                    to,
                    arguments,
                    is_tail,
                } => {
                    let (to, arguments) = (*to as usize, arguments.of(&program.lists));
                    if frame.len() < to + largest_frame {
                        break Exit::StackFull;
                    }
                    pay!(cost);
                    let mut last = 0;
                    for (offset, &slot) in arguments.iter().enumerate() {
                        last = frame[slot as usize];
                        frame[to + offset] = last;
                    }
                    if *is_tail {
                        for offset in 0..arguments.len() {
                            frame[offset] = frame[to + offset];
                        }
                    } else {
                        open_frame!(to);
                    }
                    counter = target.unwrap_or_else(|| {
                        let entry = program.descriptors[words[last as usize] as usize].entry;
                        program.addresses[entry as usize]
                    }) as usize;
                }
                Instruction::Return(slot) => {
                    let Some((address, start)) = callers.pop() else {
                        break Exit::Stopped;
                    };
                    frame[0] = frame[*slot as usize];
                    (counter, base) = (address as usize, start as usize);
                    frame = &mut stack[base..];
                }
                Instruction::Jump { from, to, target } => {
                    frame[*to as usize] = frame[*from as usize];
                    counter = *target as usize;
                }
                Instruction::Stop => break Exit::Stopped,
            }
        };
        (self.counter, self.base, self.heap.top) = (counter as Address, base, top);
        let steps = std::mem::replace(&mut self.steps_left, steps_left) - steps_left;
        (exit, Cost { steps, unfoldings })
    }

    pub(super) fn value_at(&self, frame: &[Value], place: Place) -> Value {
        match place {
            Place::Slot(slot) => frame[slot as usize],
            Place::Field(slot, index) => {
                self.heap.words[(frame[slot as usize] + 1 + index) as usize]
            }
            Place::Constant(index) => self.heap.constants[index as usize],
        }
    }
}

/// The definition whose function or match fires at `address`.
fn owner_at(
    program: &Program,
    words: &[u32],
    frame: &[Value],
    address: usize,
) -> Option<Definition> {
    let site = &program.sites[address];
    match (site.focus.as_ref()?, program.frames.split(site.context)) {
        (Focus::Value(_), Some((Frame::Let(_, scope) | Frame::Match(_, scope, _), _))) => {
            scope.owner
        }
        (Focus::Spine(spine), _) => match (spine.head.place, spine.head.header) {
            (Place::Constant(_), Some(header)) => program.descriptor(header).kind.owner(),
            (Place::Slot(slot), _) => owner_of(program, words, frame[slot as usize]),
            (Place::Field(slot, index), _) => owner_of(
                program,
                words,
                words[(frame[slot as usize] + 1 + index) as usize],
            ),
            (Place::Constant(_), None) => None,
        },
        _ => None,
    }
}

/// The definition that `function` belongs to.
pub(super) fn owner_of(program: &Program, words: &[u32], function: Value) -> Option<Definition> {
    let header = words[function_under(program, words, function) as usize];
    program.descriptor(header).kind.owner()
}

/// `function`, or what it is a partial application of.
#[inline]
pub(super) fn function_under(program: &Program, words: &[u32], mut function: Value) -> Value {
    while let Kind::Partial(..) = program.descriptors[words[function as usize] as usize].kind {
        function = words[function as usize + 1];
    }
    function
}
