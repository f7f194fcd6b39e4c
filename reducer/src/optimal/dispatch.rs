//! Which rule applies to which cells, and the call of that rule.

use super::Failure;
use super::interaction::{Interaction, Rule};
use super::library::Class;
use super::machine::Machine;
use super::net::{CellId, Kind};
use super::rules::{can_merge, can_vanish};
use crate::Graph;

impl Machine {
    /// What two cells do whose principal ports are wired together.
    #[inline(always)]
    pub(super) fn meeting(&self, upper: CellId, lower: CellId) -> Option<Interaction> {
        let (above, below) = (&self.net[upper], &self.net[lower]);
        let rule = match (above.kind, below.kind) {
            (Kind::App, Kind::Lam) => Rule::Beta,
            (Kind::App, Kind::FanOut) | (Kind::FanIn, Kind::Lam) => Rule::Copy,
            (Kind::FanIn, Kind::FanOut) if above.level == below.level => Rule::Cancel,
            (Kind::FanIn, Kind::FanOut) => Rule::Cross,
            (Kind::App | Kind::FanIn, Kind::Closed) => {
                let class = self.library.class(below.label());
                let would_copy_redexes = class == Class::Reducible && above.only_branch().is_none();
                match above.kind {
                    Kind::App if class == Class::Atom => return None,
                    Kind::FanIn if !would_copy_redexes => Rule::Absorb,
                    _ => return Some(Interaction::of_one(Rule::Unfold, lower)),
                }
            }
            _ => return None,
        };
        Some(Interaction::of_pair(rule, upper, lower))
    }

    /// The unfolding of `cell`, if it is a folded term that may not be normal.
    pub(super) fn thawing(&self, id: CellId) -> Option<Interaction> {
        let cell = &self.net[id];
        let may_reduce = cell.kind == Kind::Closed
            && matches!(
                self.library.class(cell.label()),
                Class::Reducible | Class::Global
            );
        may_reduce.then(|| Interaction::of_one(Rule::Unfold, id))
    }

    /// Whether `interaction` can be fired now, needed or not.
    pub(super) fn is_enabled(&self, interaction: Interaction) -> bool {
        let upper = CellId(interaction.upper);
        let Some(cell) = self.net.get(upper) else {
            return false;
        };
        let below = cell.peers[0];
        match (interaction.rule, interaction.lower) {
            (Rule::Vanish, None) => can_vanish(cell),
            (Rule::Unfold, None) => {
                cell.kind == Kind::Closed && self.library.class(cell.label()) != Class::Atom
            }
            (_, lower) if lower != Some(below.cell().0) => false,
            (rule, _) if below.number() != 0 => {
                rule == Rule::Merge && can_merge(cell, &self.net[below.cell()], below.number())
            }
            _ => self.meeting(upper, below.cell()) == Some(interaction),
        }
    }

    /// Fires an interaction that is enabled, and returns a measure of the work.
    #[inline(always)]
    pub(super) fn fire(
        &mut self,
        interaction: Interaction,
        graph: &Graph,
    ) -> Result<usize, Failure> {
        let upper = CellId(interaction.upper);
        let lower = CellId(interaction.lower.unwrap_or(interaction.upper));
        let mut work = 1;
        match interaction.rule {
            Rule::Beta => {
                self.beta(upper, lower);
                self.counts.beta += 1;
                return Ok(work);
            }
            Rule::Copy | Rule::Cross => {
                let is_upper_outer = self.net[upper].level < self.net[lower].level;
                let (fan, other) = match is_upper_outer {
                    true => (upper, lower),
                    false => (lower, upper),
                };
                self.commute(fan, other)?;
            }
            Rule::Cancel => self.cancel(upper, lower),
            Rule::Merge => self.merge(upper, self.net.peer(upper.port(0)))?,
            Rule::Vanish => self.vanish(upper),
            Rule::Absorb => self.absorb(upper, lower)?,
            Rule::Unfold => work = self.library.unfold(graph, &mut self.net, upper)?,
        }
        self.counts.bookkeeping += 1;
        Ok(work)
    }
}
