//! What changed between two profiles, definition by definition.

use std::collections::VecDeque;
use std::time::Duration;

use rustc_hash::FxHashMap;

use super::{CheckedDefinition, Cost, Profile};

/// A change of time alone counts if it is by this much, and by half as much again as the less.
const NOTICEABLE: Duration = Duration::from_millis(5);

/// One definition, in an old profile and a new one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Change {
    /// Its name.
    pub name: String,
    /// Its file in the new profile, or else in the old.
    pub file: String,
    /// Its index in the new profile, if it is there.
    pub definition: Option<usize>,
    /// Its cost in the old profile, if it is there. The time is that of its whole check.
    pub before: Option<Cost>,
    /// The same in the new profile.
    pub after: Option<Cost>,
}

/// Which way a [`Change`] went.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Trend {
    /// It costs less.
    Better,
    /// It costs more.
    Worse,
    /// It takes the same steps, in much the same time.
    Same,
    /// Only the new profile has it.
    Added,
    /// Only the old profile has it.
    Removed,
}

impl std::fmt::Display for Trend {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.pad(match self {
            Self::Better => "better",
            Self::Worse => "worse",
            Self::Same => "same",
            Self::Added => "new",
            Self::Removed => "gone",
        })
    }
}

impl Change {
    /// The steps decide, since they have no noise. Where they are equal, a large change of time does.
    pub fn trend(&self) -> Trend {
        let (before, after) = match (self.before, self.after) {
            (Some(before), Some(after)) => (before, after),
            (None, _) => return Trend::Added,
            (_, None) => return Trend::Removed,
        };
        let gap = before.time.abs_diff(after.time);
        let is_noticeable = gap >= NOTICEABLE && gap >= before.time.min(after.time) / 2;
        let time = |cost: Cost| is_noticeable.then_some(cost.time);
        match (after.work(), time(after)).cmp(&(before.work(), time(before))) {
            std::cmp::Ordering::Less => Trend::Better,
            std::cmp::Ordering::Equal => Trend::Same,
            std::cmp::Ordering::Greater => Trend::Worse,
        }
    }

    /// By how many percent its [counted work](Cost::work) has grown, if both profiles have it. From
    /// no work to some, that is infinite.
    pub fn growth(&self) -> Option<f64> {
        let [before, after] = [self.before?, self.after?].map(|it| it.work() as f64);
        Some(match before == after {
            true => 0.0,
            false => 100.0 * (after - before) / before,
        })
    }

    fn size(&self) -> (u64, Duration) {
        let [before, after] = [self.before, self.after].map(Option::unwrap_or_default);
        let work = before.work().abs_diff(after.work());
        (work, before.time.abs_diff(after.time))
    }
}

impl Profile {
    /// Every definition of this profile and of `old`, the greatest change in steps first.
    ///
    /// Definitions are paired by file and name, and those left over by name alone, so a file may
    /// be compared with a copy of it.
    pub fn changes_since(&self, old: &Self) -> Vec<Change> {
        let mut partners = vec![None; self.definitions().len()];
        let mut is_paired = vec![false; old.definitions().len()];
        for by_file in [true, false] {
            let mut waiting = FxHashMap::<_, VecDeque<usize>>::default();
            for (index, definition) in old.definitions().iter().enumerate() {
                if !is_paired[index] {
                    let key = old.key(definition, by_file);
                    waiting.entry(key).or_default().push_back(index);
                }
            }
            for (partner, definition) in partners.iter_mut().zip(self.definitions()) {
                if partner.is_none()
                    && let Some(queue) = waiting.get_mut(&self.key(definition, by_file))
                    && let Some(index) = queue.pop_front()
                {
                    (*partner, is_paired[index]) = (Some(index), true);
                }
            }
        }

        let (before, after) = (old.whole_costs(), self.whole_costs());
        let kept = (partners.iter().enumerate())
            .map(|(at, partner)| self.change(at, partner.map(|it| before[it]), Some(after[at])));
        let removed = (0..before.len()).filter(|&at| !is_paired[at]);
        let removed = removed.map(|at| old.change(at, Some(before[at]), None));
        let mut changes: Vec<_> = kept.chain(removed).collect();
        changes.sort_by_key(|change| std::cmp::Reverse(change.size()));
        changes
    }

    fn key<'it>(&'it self, definition: &'it CheckedDefinition, by_file: bool) -> [&'it str; 2] {
        let path = self.files()[definition.span.file].path();
        [if by_file { path } else { "" }, &definition.name]
    }

    fn change(&self, definition: usize, before: Option<Cost>, after: Option<Cost>) -> Change {
        let [file, name] = self.key(&self.definitions()[definition], true);
        Change {
            name: name.to_owned(),
            file: file.to_owned(),
            definition: after.and(Some(definition)),
            before,
            after,
        }
    }
}
