//! The inner loop: a push/enter machine for the common cases, which leaves the rest to its caller.

use super::code::{ARGUMENTS, CAPTURES, NEW_CELLS, State, Word};
use super::machine::Machine;
use super::stack::FRAME;
use super::value::{FIELDS, Header, SPARE, Shape, Value};

/// A power of two above the most captures, so that masking an index replaces a bounds check.
const REGISTERS: usize = 64;

/// Why the inner loop ended. In each case it gives the value that it had reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Exit {
    /// The stack is empty, and this is the weak head form.
    Done,
    /// A closure to call, with something to prepare first.
    Call,
    /// A constant with no value yet, or a definition past the allowance of unfoldings.
    Constant,
    /// An operator, or a form with arguments.
    Operator,
    /// A value for a frame that waits for a scrutinee.
    Scrutinee,
    /// A thunk that needs its own value.
    Hole,
    HeapFull,
    StackFull,
}

impl Machine {
    #[inline(never)]
    pub(super) fn run(&mut self, mut current: Value) -> (Exit, Value) {
        let heap = &mut self.heap.words[..];
        let stack = &mut self.stack.words[..];
        let (templates, words) = (&self.code.templates[..], &self.code.words[..]);
        let constants = &mut self.code.constants.entries[..];
        let (mut free, limit) = (self.heap.top, self.heap.limit);
        let (mut top, mut base, mut fuel) = (self.stack.top, self.stack.base, self.fuel);
        let mut registers = [0; REGISTERS];

        let exit = loop {
            if current.is_pointer() {
                let cell = current.offset();
                let header = Header(heap[cell]);
                let shape = header.shape();
                if shape == Shape::Closure {
                    if top > base {
                        let mut template = &templates[header.payload()];
                        let is_full_call = top - base >= usize::from(template.arguments);
                        if !is_full_call {
                            template = &templates[header.payload() + (top - base)];
                        }
                        let (heap_words, stack_words) =
                            (template.heap_words as usize, template.stack_words as usize);
                        if template.state != State::Ready
                            || fuel < u64::from(template.cost)
                            || free + heap_words > limit
                            || top + stack_words > stack.len()
                        {
                            break Exit::Call;
                        }
                        let arguments = usize::from(template.arguments);
                        let mut all_leaves = u32::from(is_full_call);
                        for position in 0..arguments {
                            let argument = stack[top - 1 - position].0;
                            registers[(ARGUMENTS as usize + position) % REGISTERS] = argument;
                            all_leaves &= argument;
                        }
                        if all_leaves != 0 {
                            if header.was_opened() || self.remembers_everything {
                                break Exit::Call;
                            }
                            heap[cell] = header.opened().0;
                        }
                        for position in 0..usize::from(template.captures) {
                            registers[(CAPTURES as usize + position) % REGISTERS] =
                                heap[cell + FIELDS + position].0;
                        }
                        registers[NEW_CELLS as usize] = Value::cell(free).0;
                        let fill = |word: &Word| {
                            Value(registers[word.register as usize % REGISTERS] + word.plus)
                        };
                        let start = template.start as usize;
                        for position in 0..heap_words {
                            heap[free + position] = fill(&words[start + position]);
                        }
                        free += heap_words;
                        top -= arguments;
                        for position in 0..stack_words {
                            stack[top + position] = fill(&words[start + heap_words + position]);
                        }
                        top += stack_words;
                        fuel -= u64::from(template.cost);
                        self.attribution.record(template.owner, template.cost);
                        current = fill(&template.head);
                        continue;
                    }
                } else if shape == Shape::Thunk {
                    let (head, arguments) = (heap[cell + FIELDS], header.payload() - 1);
                    if head.is_level() && arguments == 1 {
                        heap[cell] = Header::NEUTRAL.0;
                    } else {
                        if top + FRAME + arguments > stack.len() {
                            break Exit::StackFull;
                        }
                        let is_tail_of_update = top == base
                            && base > 0
                            && Header(heap[stack[base - 1].offset()]) == Header::HOLE;
                        if is_tail_of_update {
                            // Both get the same value, so one frame serves and loops need no stack.
                            heap[cell] = Header::INDIRECTION.0;
                            heap[cell + SPARE] = stack[base - 1];
                        } else {
                            heap[cell] = Header::HOLE.0;
                            (stack[top], stack[top + 1]) = (Value::level(base as u32), current);
                            top += FRAME;
                            base = top;
                        }
                        for position in 0..arguments {
                            stack[top + position] = heap[cell + FIELDS + 1 + position];
                        }
                        top += arguments;
                        current = head;
                        continue;
                    }
                } else if shape == Shape::Indirection {
                    current = heap[cell + SPARE];
                    continue;
                } else if shape == Shape::Hole {
                    break Exit::Hole;
                } else if shape == Shape::Form && top > base {
                    break Exit::Operator;
                }
            } else if current.is_constant() {
                let constant = &mut constants[current.offset()];
                let unfoldings = u64::from(constant.is_definition);
                if constant.value == Value::NONE || self.unfoldings_left < unfoldings {
                    break Exit::Constant;
                }
                self.unfoldings_left -= unfoldings;
                constant.uses = constant.uses.saturating_add(1);
                current = constant.value;
                continue;
            } else if current.is_operator() && top > base {
                break Exit::Operator;
            }

            // `current` is in weak head form. Any arguments that are left make it a neutral.
            if top > base {
                if free + FIELDS + 2 > limit {
                    break Exit::HeapFull;
                }
                top -= 1;
                let neutral = [Header::NEUTRAL.0, Value::NONE, current, stack[top]];
                heap[free..free + neutral.len()].copy_from_slice(&neutral);
                current = Value::cell(free);
                free += neutral.len();
            } else if base == 0 {
                break Exit::Done;
            } else {
                let waiting = stack[base - 1].offset();
                if Header(heap[waiting]) != Header::HOLE {
                    break Exit::Scrutinee;
                }
                (heap[waiting], heap[waiting + SPARE]) = (Header::INDIRECTION.0, current);
                top -= FRAME;
                base = stack[top].offset();
            }
        };
        (self.heap.top, self.fuel) = (free, fuel);
        (self.stack.top, self.stack.base) = (top, base);
        (exit, current)
    }
}
