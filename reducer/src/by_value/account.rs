//! The account of a reduction by value. A [join](crate::strategy::join) inlines definitions and goes
//! back and forth between terms and the machine, so its steps are taken again, in one run, with a
//! copy of the code for each chain of calls.

use super::compile::Compiler;
use super::context::{Focus, Frame, Place};
use super::heap::Value;
use super::instruction::{Cost, Header};
use super::program::{Kind, Program};
use super::run::{Exit, Machine, function_under};
use super::{SLICE, Values};
use crate::calls::{Account, Chain, Code, Ledger, Payer, Tally};
use crate::{Budget, Graph, Term};

/// The account of `steps` by value, of which at most `left_steps` reduce the first of the closed
/// `sides` and the rest the second. Unfolding is no step. Those that `budget` leaves no time or
/// memory for count as taken by callers that were not followed.
pub fn account_by_value(
    graph: &mut Graph,
    [left, right]: [Term; 2],
    left_steps: u64,
    steps: u64,
    budget: &mut Budget,
) -> Account {
    let mut ledger = Ledger::default();
    let mut rest = steps - replay(graph, left, left_steps.min(steps), &mut ledger, budget);
    rest -= replay(graph, right, rest, &mut ledger, budget);
    ledger.charge(ledger.payer(Chain::UNKNOWN, None), Tally::of_steps(rest), 1);
    ledger.take_account(true)
}

/// Gives how many steps it charged.
fn replay(
    graph: &mut Graph,
    term: Term,
    most: u64,
    ledger: &mut Ledger,
    budget: &mut Budget,
) -> u64 {
    if most == 0 || !graph.is_closed(term) {
        return 0;
    }
    let (mut machine, mut values) = (Machine::new(term), Values::default());
    let (mut counters, mut steps, mut idle) = (Counters::default(), 0, 0);
    loop {
        counters.cover(&machine.program);
        let (exit, taken) = machine.run_telling(|program, words, frame, address, cost| {
            counters.count(program, words, frame, address, cost);
        });
        steps += u64::from(taken.steps - taken.unfoldings);
        idle += u64::from(taken.steps == taken.unfoldings) * u64::from(taken.steps);
        let outside = graph.bytes() + values.bytes();
        if budget.spend(0, outside + machine.bytes()).is_err() {
            break;
        }
        let room = budget.limits().memory - outside;
        let goes_on = match exit {
            Exit::Uncompiled(label) => {
                let found = machine.inspected_header(label);
                let Machine { program, heap, .. } = &mut machine;
                let compiler = Compiler::new(graph, &mut values, None, program, heap);
                let compiled = (compiler.following(&mut ledger.chains)).compile(label, found);
                compiled.ok().and_then(|address| {
                    machine.counter = address;
                    machine.fit_stack(room)
                })
            }
            Exit::StackFull => machine.fit_stack(room),
            Exit::HeapFull(words) => machine.collect(words, room),
            // A name that stands for itself unfolds for ever.
            Exit::OutOfSteps(needed) if steps < most && idle < most.saturating_add(SLICE) => {
                machine.steps_left = needed.max(SLICE.min(most - steps) as u32);
                Some(())
            }
            Exit::OutOfSteps(_) | Exit::Stopped => None,
        };
        if goes_on.is_none() {
            break;
        }
    }
    // The last call may have taken more arguments than there were steps for.
    if let Some(last) = counters.tallies.get_mut(counters.last) {
        last.steps -= steps.saturating_sub(most);
    }
    counters.settle(&machine.program, ledger);
    steps.min(most)
}

/// What the cost of an instruction is counted under.
#[derive(Clone, Copy)]
enum Counter {
    /// This entry of the tallies.
    Fixed(usize),
    /// The entry for the function at this place.
    Callee(Place),
}

/// What an entry of the tallies is for.
#[derive(Clone, Copy)]
enum Subject {
    Instruction(usize),
    Function(Header),
}

#[derive(Default)]
struct Counters {
    by_address: Vec<Counter>,
    by_header: Vec<usize>,
    subjects: Vec<Subject>,
    tallies: Vec<Tally>,
    /// The entry that was added to last.
    last: usize,
}

impl Counters {
    /// Gives each new header and instruction its counter.
    fn cover(&mut self, program: &Program) {
        for header in self.by_header.len()..program.descriptors.len() {
            self.by_header.push(self.subjects.len());
            self.subjects.push(Subject::Function(header as Header));
        }
        for address in self.by_address.len()..program.sites.len() {
            self.by_address.push(match &program.sites[address].focus {
                Some(Focus::Spine(spine)) => match spine.head.header {
                    Some(known) if !matches!(program.descriptor(known).kind, Kind::Partial(..)) => {
                        Counter::Fixed(self.by_header[known as usize])
                    }
                    _ => Counter::Callee(spine.head.place),
                },
                _ => {
                    self.subjects.push(Subject::Instruction(address));
                    Counter::Fixed(self.subjects.len() - 1)
                }
            });
        }
        self.tallies.resize(self.subjects.len(), Tally::default());
    }

    #[inline]
    fn count(&mut self, program: &Program, words: &[u32], frame: &[Value], at: usize, cost: Cost) {
        self.last = match self.by_address[at] {
            Counter::Fixed(entry) => entry,
            Counter::Callee(place) => {
                let callee = match place {
                    Place::Slot(slot) => frame[slot as usize],
                    Place::Field(slot, index) => words[(frame[slot as usize] + 1 + index) as usize],
                    Place::Constant(_) => return,
                };
                self.by_header[words[function_under(program, words, callee) as usize] as usize]
            }
        };
        let tally = &mut self.tallies[self.last];
        tally.steps += u64::from(cost.steps - cost.unfoldings);
        tally.calls += u64::from(cost.unfoldings > 0);
    }

    fn settle(self, program: &Program, ledger: &mut Ledger) {
        for (subject, mut tally) in self.subjects.into_iter().zip(self.tallies) {
            let of = |chain, term| ledger.payer(chain, Some(Code::new(term, None)));
            let payer = match subject {
                Subject::Function(header) => match program.descriptor(header).kind {
                    Kind::Closure(term, scope) => of(scope.chain, term),
                    _ => Payer::default(),
                },
                Subject::Instruction(address) => {
                    let site = &program.sites[address];
                    match (&site.focus, program.frames.split(site.context)) {
                        (Some(Focus::Closed(_, chain)), _) => ledger.payer(*chain, None),
                        (_, Some((Frame::Let(term, scope) | Frame::Match(term, scope, _), _))) => {
                            // What a match unfolds is its scrutinee.
                            tally.calls = 0;
                            of(scope.chain, *term)
                        }
                        _ => Payer::default(),
                    }
                }
            };
            ledger.charge(payer, tally, 1);
        }
    }
}
