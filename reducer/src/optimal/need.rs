//! Deciding whether the fan-outs at the head of a term need to rise.
//!
//! If the branch that the path takes ends in a variable, rising would copy applications that never
//! become redexes, and Parigot n would grow to 2^n nodes. So the path is probed first.

use super::context::Context;
use super::library::Class;
use super::machine::Reached;
use super::net::{Kind, Port};
use super::path::{Cursor, Halt, Paths};

/// How much work one head may spend on probes that find no variable. After that it is taken to be a
/// long computation: its interactions must pay for further probes, and its β steps double between them.
const CAREFUL_WORK: usize = 8192;

/// A probe follows a path, which can be exponentially longer than the net. It gives up after this
/// much work, as much again for each shared part that it leaves, and whatever it has been paid.
const LONGEST_PROBE: usize = 8192;

/// A fan-out that rises for want of a longer probe can make every later path long. So once a
/// variable is in reach, a job has this much more for its probes, a few milliseconds' worth, …
pub(super) const SPARE_PROBE_WORK: usize = 1 << 15;

/// … and a probe that finds one adds this many times its work. The paths to the variables of
/// `n 2 suc` double in length, and so are all followed to the end.
const REWARD_FOR_A_VARIABLE: usize = 2;

/// What an interaction pays. Rising can take the square of the work that a whole probe does, so
/// probes grow until one gets to the end, if the interactions do not get there first.
const PROBE_WORK_FOR_AN_INTERACTION: usize = 2;

/// What has been spent on one head, which may lie beyond any number of fan-outs.
pub(super) struct Search {
    probe_work_before: usize,
    interactions_before: u64,
}

impl Paths<'_> {
    pub(super) fn start_search(&self) -> Search {
        Search {
            probe_work_before: self.probe_work,
            interactions_before: self.interactions(),
        }
    }

    fn interactions(&self) -> u64 {
        self.machine.counts.beta + self.machine.counts.bookkeeping
    }

    /// Reduces until `at` consumes a λ, a fan-out or a normal folded term, or leads to a variable.
    pub(super) fn reduce_head(&mut self, at: Cursor, search: &Search) -> Result<(), Halt> {
        let mut eager_for = 0;
        loop {
            let reached = (self.machine).head(at.consumer, eager_for, self.graph, self.budget)?;
            if self.machine.has_moved_pin {
                return Err(Halt::Disturbed);
            }
            if reached == Reached::Head {
                return Ok(());
            }
            let probed = self.probe_work - search.probe_work_before;
            let interactions = self.interactions() - search.interactions_before;
            let paid = interactions as usize * PROBE_WORK_FOR_AN_INTERACTION;
            // Waiting for twice what is spent makes each probe as long as all before it.
            if probed < CAREFUL_WORK || 2 * probed <= paid && self.is_a_variable_in_reach() {
                let context = self.without_unused_scope(at);
                if self.leads_to_variable(at.consumer, context, paid.saturating_sub(probed))? {
                    return Ok(());
                }
            }
            eager_for = match self.probe_work - search.probe_work_before {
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
        paid: usize,
    ) -> Result<bool, Halt> {
        let mut nesting = self.parts.len();
        let mut exits = Vec::new();
        let worked_before = self.probe_work;
        let spare = match self.is_a_variable_in_reach() {
            true => self.spare_probe_work,
            false => 0,
        };
        let is_variable = loop {
            self.probe_work += 1 + self.contexts.work;
            if self.probe_work - worked_before > paid + spare + LONGEST_PROBE * (1 + exits.len()) {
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
        let work = self.probe_work - worked_before;
        if is_variable {
            self.spare_probe_work += REWARD_FOR_A_VARIABLE * work;
            for (nesting, exit) in exits {
                self.parts[nesting].neutral_exits.insert(exit);
            }
        } else {
            self.spare_probe_work -= work.saturating_sub(paid + LONGEST_PROBE).min(spare);
        }
        Ok(is_variable)
    }
}

#[cfg(test)]
mod tests {
    use super::super::{OptimalEngine, read_back};
    use crate::{Budget, Engine, Graph, lam::Program};

    /// The work of the probes for `text`, and its interactions.
    fn costs(text: &str) -> (u64, u64) {
        let (mut graph, budget) = (Graph::new(), &mut Budget::default());
        let term = Program::new().parse_term(&mut graph, text).unwrap();
        let mut engine = OptimalEngine::new();
        let outcome = engine.run(&mut graph, &[term], budget, |paths| {
            let root = paths.machine.load(paths.graph, term);
            Ok((read_back(paths, root)?, paths.probe_work as u64))
        });
        let (normal, probe_work) = outcome.unwrap();
        assert_eq!(
            Engine::new().normalize(&mut graph, term, budget),
            Ok(normal),
            "{text}"
        );
        (probe_work, engine.counts.beta + engine.counts.bookkeeping)
    }

    #[test]
    fn long_paths_are_probed_in_proportion_to_the_interactions() {
        for function in [
            r"\b x y. b y x",
            r"\b x y z. b y z x",
            r"\b x y. b x x",
            r"\f x. f x",
            r"\p k. p (\a b. k b a)",
        ] {
            let (probe_work, interactions) = costs(&format!("13 2 ({function})"));
            assert!(interactions < 20 << 13, "{function}: {interactions}");
            assert!(probe_work < 5 * interactions, "{function}: {probe_work}");
        }
    }

    #[test]
    fn iterating_a_constructor_raises_no_fan_out_and_is_probed_in_proportion_to_the_result() {
        for function in [r"\n s z. s (n s z)", r"\l c n. c a (l c n)"] {
            let (probe_work, interactions) = costs(&format!("13 2 ({function})"));
            assert!(interactions < 300, "{function}: {interactions}");
            assert!(probe_work < 100 << 13, "{function}: {probe_work}");
        }
    }

    #[test]
    fn the_shared_parts_of_one_spine_are_not_each_probed() {
        let (probe_work, _) = costs(r"7 2 (\n s z. n s (s z))");
        assert!(probe_work < 100 << (2 * 7), "{probe_work}");
    }
}
