//! The interaction rules. Of two cells that meet, the consumer is `upper` and the producer `lower`.

use super::Failure;
use super::machine::Machine;
use super::net::{Cell, CellId, Kind, PLUG, Port, levels_made, levels_packed};

#[inline]
pub(super) fn moved(level: i32, offset: i32) -> Result<i32, Failure> {
    level.checked_add(offset).ok_or(Failure::TooDeep)
}

/// Whether the fan-in `upper`, which stands on port `branch` of `lower`, can be merged into it.
///
/// Nothing looks at the levels that a safe fan makes. So a fan whose level `lower` packs has no
/// fan-out either, and two safe fans that work on neighbouring levels are as good as one.
#[inline]
pub(super) fn can_merge(upper: &Cell, lower: &Cell, branch: usize) -> bool {
    if !lower.is_safe || upper.kind != Kind::FanIn {
        return false;
    }
    let gap = i64::from(upper.level) - i64::from(lower.level);
    let packed = i64::from(levels_packed(lower.offset(branch)));
    let made = |branch| i64::from(levels_made(upper.offset(branch)));
    match (upper.only_branch(), lower.only_branch()) {
        (None, None) => false,
        _ if gap >= 0 => gap < packed || gap == packed && upper.is_safe,
        (_, None) => false,
        (Some(only), _) => upper.is_safe && -gap <= made(only),
        (None, _) => upper.is_safe && -gap <= made(1).min(made(2)),
    }
}

#[inline]
pub(super) fn can_vanish(fan: &Cell) -> bool {
    fan.is_safe && fan.only_branch().is_some_and(|only| fan.offset(only) == 0)
}

impl Machine {
    /// (λx. b) a: the result is b, and x is a.
    #[inline]
    pub(super) fn beta(&mut self, app: CellId, lam: CellId) {
        debug_assert_eq!(self.net[app].level, self.net[lam].level);
        self.join(app.port(1), lam.port(1));
        self.join(lam.port(2), app.port(2));
        self.net.remove(app);
        self.net.remove(lam);
        self.collect_garbage();
    }

    #[inline]
    pub(super) fn cancel(&mut self, fan_in: CellId, fan_out: CellId) {
        debug_assert_eq!(self.net[fan_in].offsets, self.net[fan_out].offsets);
        self.join(fan_in.port(1), fan_out.port(1));
        self.join(fan_in.port(2), fan_out.port(2));
        self.net.remove(fan_in);
        self.net.remove(fan_out);
        self.collect_garbage();
    }

    /// Wires whatever uses `product` to whatever feeds `intake`. If one of those is on a dying
    /// cell too, the wire is parked there until that port's own turn.
    #[inline(always)]
    fn join(&mut self, product: Port, intake: Port) {
        let (consumer, producer) = (self.net.peer(product), self.net.peer(intake));
        self.net.link(consumer, producer);
        if consumer == PLUG && producer != PLUG {
            self.garbage.push(producer);
        }
    }

    /// Passes `fan` through `other`, which has a higher level. Each gets a copy on every branch
    /// of the other that is not plugged, and is itself the first of those copies.
    #[inline]
    pub(super) fn commute(&mut self, fan: CellId, other: CellId) -> Result<(), Failure> {
        // The usual shapes each get their own copy of the rule, with no branches left in it.
        match (self.net[fan].only_branch(), self.net[other].only_branch()) {
            (None, None) => self.commute_shaped(fan, None, other, None),
            (None, Some(1)) => self.commute_shaped(fan, None, other, Some(1)),
            (Some(1), None) => self.commute_shaped(fan, Some(1), other, None),
            (Some(1), Some(1)) => self.commute_shaped(fan, Some(1), other, Some(1)),
            (of_fan, of_other) => self.commute_shaped(fan, of_fan, other, of_other),
        }
    }

    #[inline(always)]
    fn commute_shaped(
        &mut self,
        fan: CellId,
        fan_branch: Option<usize>,
        other: CellId,
        other_branch: Option<usize>,
    ) -> Result<(), Failure> {
        let (old_fan, old_other) = (self.net[fan], self.net[other]);
        debug_assert!(old_fan.level < old_other.level);
        let others = self.copies(other, &old_other, fan_branch);
        let fans = self.copies(fan, &old_fan, other_branch);
        let port = |copy: Option<CellId>, number| copy.map_or(PLUG, |copy| copy.port(number));
        // A wire between two of the old branches now ends on the copies that take them over.
        let rewired = |peer: Port| match peer.cell() {
            cell if cell == fan => port(others[(peer.number() - 1) & 1], 0),
            cell if cell == other => port(fans[(peer.number() - 1) & 1], 0),
            _ => peer,
        };
        for number in [1, 2] {
            if let Some(copy) = others[number - 1] {
                let peer = rewired(old_fan.peers[number]);
                let cell = &mut self.net[copy];
                cell.peers = [peer, port(fans[0], number), port(fans[1], number)];
                cell.level = moved(old_other.level, old_fan.offset(number))?;
                self.net.point(peer, copy.port(0));
            }
            if let Some(copy) = fans[number - 1] {
                let peer = rewired(old_other.peers[number]);
                let cell = &mut self.net[copy];
                cell.peers = [peer, port(others[0], number), port(others[1], number)];
                match (old_other.kind, number) {
                    (Kind::Lam, 1) => cell.is_safe &= other_branch.is_some(),
                    (Kind::Lam, _) => (cell.kind, cell.is_safe) = (Kind::FanOut, false),
                    (Kind::App, 2) => cell.kind = Kind::FanIn,
                    _ => {}
                }
                self.net.point(peer, copy.port(0));
            }
        }
        Ok(())
    }

    /// A copy of `cell` for each branch of a cell that has both, or `only_branch`.
    #[inline(always)]
    fn copies(
        &mut self,
        id: CellId,
        cell: &Cell,
        only_branch: Option<usize>,
    ) -> [Option<CellId>; 2] {
        match only_branch {
            Some(1) => [Some(id), None],
            Some(_) => [None, Some(id)],
            None => [Some(id), Some(self.net.add(*cell))],
        }
    }

    /// Nothing will ever undo `lower`, so it may as well do the work of `upper` too.
    #[inline(always)]
    pub(super) fn merge(&mut self, upper: CellId, lower: Port) -> Result<(), Failure> {
        let fan = self.net[upper];
        let (lower, branch) = (lower.cell(), lower.number());
        let base = self.net[lower].offset(branch);
        self.net[lower].level = self.net[lower].level.min(fan.level);
        let mut take_over = |from: usize, to: usize| {
            self.net[lower].offsets[to - 1] = moved(base, fan.offset(from))?;
            self.net.link(lower.port(to), fan.peers[from]);
            Ok::<(), Failure>(())
        };
        match fan.only_branch() {
            Some(only) => take_over(only, branch)?,
            None => {
                take_over(1, 1)?;
                take_over(2, 2)?;
            }
        }
        self.net.remove(upper);
        Ok(())
    }

    #[inline]
    pub(super) fn vanish(&mut self, fan: CellId) {
        let cell = self.net[fan];
        let user = cell.peers[cell.only_branch().unwrap_or(1)];
        self.net.link(user, cell.peers[0]);
        self.net.remove(fan);
    }

    /// A closed term has no variable for the fan to come out by, so the fan ends here.
    #[inline]
    pub(super) fn absorb(&mut self, fan: CellId, closed: CellId) -> Result<(), Failure> {
        let (old_fan, old_closed) = (self.net[fan], self.net[closed]);
        self.net.remove(fan);
        let copies = self.copies(closed, &old_closed, old_fan.only_branch());
        for (copy, number) in copies.into_iter().zip(1..) {
            if let Some(copy) = copy {
                self.net[copy].level = moved(old_closed.level, old_fan.offset(number))?;
                self.net.link(copy.port(0), old_fan.peers[number]);
            }
        }
        Ok(())
    }

    #[inline]
    fn collect_garbage(&mut self) {
        if !self.garbage.is_empty() {
            self.erase();
        }
    }

    /// Removes what only the producers in `garbage` lead to. It stops at a fan that is still in
    /// use, which is left with one branch and so makes no more copies.
    fn erase(&mut self) {
        while let Some(port) = self.garbage.pop() {
            let cell = self.net[port.cell()];
            let intakes: &[usize] = match (cell.kind, port.number()) {
                (Kind::Lam, 0) => {
                    self.net.point(cell.peers[2], PLUG);
                    &[1]
                }
                (Kind::App, _) => &[0, 2],
                (Kind::FanIn, _) if cell.peers[1..] == [PLUG; 2] => &[0],
                (Kind::FanOut, _) => &[1, 2],
                (Kind::Closed, _) => &[],
                _ => continue,
            };
            for &intake in intakes {
                self.net.point(cell.peers[intake], PLUG);
                self.garbage.push(cell.peers[intake]);
            }
            self.net.remove(port.cell());
        }
    }
}
