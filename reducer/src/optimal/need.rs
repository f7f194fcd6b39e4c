//! Deciding whether the fan-outs at the head of a term need to rise.
//!
//! If the branch that the path takes ends in a variable, rising would copy applications that never
//! become redexes, and Parigot n would grow to 2^n nodes. So the path is probed first.

use super::context::Context;
use super::library::Class;
use super::machine::Reached;
use super::net::{Kind, Port};
use super::path::{Cursor, Halt, Paths};

/// How much work one head may spend on probes that find a redex, each good for one β step. After
/// that it is taken to be a long computation, and is probed only each time its β steps have doubled.
const CAREFUL_WORK: usize = 8192;

/// A probe follows a path, which can be exponentially longer than the net. It gives up after this
/// much work, and as much again for each shared part that it leaves.
const LONGEST_PROBE: usize = 8192;

impl Paths<'_> {
    /// Reduces until `at` consumes a λ, a fan-out or a normal folded term, or leads to a variable.
    pub(super) fn reduce_head(&mut self, at: Cursor) -> Result<(), Halt> {
        let (mut eager_for, worked_before) = (0, self.probe_work);
        loop {
            let reached = (self.machine).head(at.consumer, eager_for, self.graph, self.budget)?;
            if self.machine.has_moved_pin {
                return Err(Halt::Disturbed);
            }
            if reached == Reached::Head {
                return Ok(());
            }
            let context = self.without_unused_scope(at);
            if self.leads_to_variable(at.consumer, context)? {
                return Ok(());
            }
            eager_for = match self.probe_work - worked_before {
                ..CAREFUL_WORK => 1,
                _ => eager_for.saturating_mul(2).max(1),
            };
        }
    }

    /// Whether the head below `consumer` is a variable, on the path being read. Reduces each branch
    /// that the path takes as far as that needs no fan-out to rise.
    pub(super) fn leads_to_variable(
        &mut self,
        mut consumer: Port,
        mut context: Context,
    ) -> Result<bool, Halt> {
        let mut nesting = self.parts.len();
        let mut exits = Vec::new();
        let worked_before = self.probe_work;
        let is_variable = loop {
            self.probe_work += 1 + self.contexts.work;
            if self.probe_work - worked_before > LONGEST_PROBE * (1 + exits.len()) {
                break false;
            }
            self.count(1)?;
            let producer = self.machine.net.peer(consumer);
            let cell = &self.machine.net[producer.cell()];
            match cell.kind {
                _ if cell.is_stuck => break true,
                Kind::Lam => break producer.number() != 0,
                Kind::Closed => break self.machine.library.class(cell.label()) == Class::Atom,
                Kind::App => consumer = producer.cell().port(0),
                Kind::FanIn => {
                    context = self.through_fan_in(context, producer);
                    consumer = producer.cell().port(0);
                }
                Kind::FanOut => match self.through_fan_out(context, producer.cell()) {
                    Some(branch) => {
                        (consumer, context) = branch;
                        self.machine.head(consumer, 0, self.graph, self.budget)?;
                    }
                    None => {
                        nesting -= 1;
                        self.has_left_by_a_head = true;
                        let part = &self.parts[nesting];
                        if part.neutral_exits.contains(&(consumer, context)) {
                            break true;
                        }
                        exits.push((nesting, (consumer, context)));
                        context = self.contexts.resolve(context, part.outer, 0);
                    }
                },
                Kind::Vacant | Kind::Root => unreachable!("a needed wire has a producer"),
            }
        };
        if is_variable {
            for (nesting, exit) in exits {
                self.parts[nesting].neutral_exits.insert(exit);
            }
        }
        Ok(is_variable)
    }
}
