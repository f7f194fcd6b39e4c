//! What conversions cost, and the sums of that.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};
use std::time::Duration;

use super::{Profile, Span};

/// The cost of one conversion or of many. Work that several share is charged to the first that
/// needs it, and counts as `reused` in the others, so costs add up.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cost {
    /// How many conversions these are.
    pub conversions: u64,
    /// Wall-clock time. It alone differs from run to run.
    pub time: Duration,
    /// Steps: β, and those of matches, recursors and the calculi's other rules.
    pub beta: u64,
    /// Definitions unfolded.
    pub unfoldings: u64,
    /// Nodes added to the graph.
    pub nodes: u64,
    /// Times that a result was used again instead of being computed.
    pub reused: u64,
    /// Typing rules applied. Only the cost of a whole definition or a whole check has any.
    pub rules: u64,
}

/// What to rank or weigh costs by.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Measure {
    /// Nanoseconds.
    #[default]
    Time,
    /// Steps, which are the same on every run.
    Beta,
}

impl Cost {
    /// This cost as one number.
    pub fn by(&self, measure: Measure) -> u64 {
        match measure {
            Measure::Time => nanoseconds(self.time),
            Measure::Beta => self.beta,
        }
    }
}

pub(super) fn nanoseconds(time: Duration) -> u64 {
    time.as_nanos().try_into().unwrap_or(u64::MAX)
}

/// Sums stop at the greatest value, since a file may hold any numbers.
impl std::ops::AddAssign for Cost {
    fn add_assign(&mut self, other: Self) {
        self.conversions = self.conversions.saturating_add(other.conversions);
        self.time = self.time.saturating_add(other.time);
        self.beta = self.beta.saturating_add(other.beta);
        self.unfoldings = self.unfoldings.saturating_add(other.unfoldings);
        self.nodes = self.nodes.saturating_add(other.nodes);
        self.reused = self.reused.saturating_add(other.reused);
        self.rules = self.rules.saturating_add(other.rules);
    }
}

impl std::iter::Sum for Cost {
    fn sum<I: Iterator<Item = Self>>(costs: I) -> Self {
        let mut total = Self::default();
        costs.for_each(|cost| total += cost);
        total
    }
}

impl Profile {
    /// The cost of all conversions together.
    pub fn total(&self) -> Cost {
        self.conversions().iter().map(|it| it.cost).sum()
    }

    /// The part of [`Profile::time`] that conversions took, from 0 to 1.
    pub fn conversion_share(&self) -> f64 {
        let whole = self.time.max(Duration::from_nanos(1));
        self.total().time.div_duration_f64(whole).min(1.0)
    }

    /// The cost of the conversions of each of [`Profile::definitions`].
    pub fn cost_by_definition(&self) -> Vec<Cost> {
        let mut costs = vec![Cost::default(); self.definitions().len()];
        for conversion in self.conversions() {
            if let Some(definition) = conversion.definition {
                costs[definition] += conversion.cost;
            }
        }
        costs
    }

    /// As [`Profile::cost_by_definition`], with the time and the typing rules of each whole check.
    pub fn whole_costs(&self) -> Vec<Cost> {
        let mut costs = self.cost_by_definition();
        for (cost, definition) in costs.iter_mut().zip(self.definitions()) {
            (cost.time, cost.rules) = (definition.time, definition.rules);
        }
        costs
    }

    /// The cost of the conversions that no definition caused, in each of [`Profile::files`]:
    /// those of a module's parameters or an import's arguments.
    pub fn cost_outside_definitions(&self) -> Vec<Cost> {
        let mut costs = vec![Cost::default(); self.files().len()];
        for conversion in self.conversions() {
            if conversion.definition.is_none() {
                costs[conversion.span.file] += conversion.cost;
            }
        }
        costs
    }

    /// The cost of each span that caused a conversion, by file and then by place.
    pub fn cost_by_span(&self) -> Vec<(Span, Cost)> {
        let mut costs = BTreeMap::<Span, Cost>::new();
        for conversion in self.conversions() {
            *costs.entry(conversion.span).or_default() += conversion.cost;
        }
        costs.into_iter().collect()
    }

    /// The steps taken in each of [`Profile::bodies`], by any conversion.
    pub fn beta_by_body(&self) -> Vec<u64> {
        let mut sums = vec![0_u64; self.bodies().len()];
        for &(body, beta) in self.conversions().iter().flat_map(|it| &it.beta_by_body) {
            sums[body] = sums[body].saturating_add(beta);
        }
        sums
    }

    /// The steps taken at each place by any conversion, by file and then by place.
    pub fn steps_by_place(&self) -> Vec<(Span, u64)> {
        let mut sums = BTreeMap::<Span, u64>::new();
        for &(span, steps) in self.conversions().iter().flat_map(|it| &it.places) {
            let sum = sums.entry(span).or_default();
            *sum = sum.saturating_add(steps);
        }
        sums.into_iter().collect()
    }

    /// The indices of the conversions, dearest first. Equals stay in the order in which they ran.
    pub fn dearest_conversions(&self, measure: Measure) -> Vec<usize> {
        let mut order: Vec<_> = (0..self.conversions().len()).collect();
        order.sort_by_key(|&at| Reverse(self.conversions()[at].cost.by(measure)));
        order
    }

    /// The `count` spans whose conversions cost most, dearest first: the sum for each, and the
    /// index of its dearest conversion. One rewrite may cause thousands of cheap ones.
    pub fn dearest_spans(&self, measure: Measure, count: usize) -> Vec<(Cost, usize)> {
        self.ranked_spans(Some(measure), count)
    }

    /// As [`Profile::dearest_spans`], by [`Cost::rank`].
    pub fn ranked_spans(&self, measure: Option<Measure>, count: usize) -> Vec<(Cost, usize)> {
        let conversions = self.conversions();
        let mut by_span: Vec<_> = (0..conversions.len()).collect();
        by_span.sort_by_key(|&index| conversions[index].span);
        let spans = by_span.chunk_by(|&a, &b| conversions[a].span == conversions[b].span);
        let sum = |span: &[usize]| -> Cost { span.iter().map(|&at| conversions[at].cost).sum() };
        let dearest = greatest(spans.map(|span| (sum(span).rank(measure), span)), count);
        let describe = |span: &[usize]| {
            let rank = |&&index: &&usize| Reverse(conversions[index].cost.rank(measure));
            Some((sum(span), *span.iter().min_by_key(rank)?))
        };
        dearest.filter_map(describe).collect()
    }

    /// The indices of the `count` dearest definitions, dearest first. The time of a definition is
    /// that of its whole check, so that one which is slow for another reason shows.
    pub fn dearest_definitions(&self, measure: Measure, count: usize) -> Vec<usize> {
        self.ranked_definitions(Some(measure), count)
    }

    /// As [`Profile::dearest_definitions`], by [`Cost::rank`].
    pub fn ranked_definitions(&self, measure: Option<Measure>, count: usize) -> Vec<usize> {
        let ranks = self.whole_costs().into_iter().map(|it| it.rank(measure));
        greatest(ranks.zip(0..), count).collect()
    }
}

/// The `count` items of greatest weight, greatest first; of equals, the least first.
fn greatest<T: Ord>(
    weighed: impl Iterator<Item = ((u64, u64), T)>,
    count: usize,
) -> impl Iterator<Item = T> {
    let mut kept = BinaryHeap::new();
    for (weight, item) in weighed {
        let entry = (Reverse(weight), item);
        if kept.len() < count {
            kept.push(entry);
        } else if let Some(mut least) = kept.peek_mut().filter(|least| entry < **least) {
            *least = entry;
        }
    }
    kept.into_sorted_vec().into_iter().map(|(_, item)| item)
}
