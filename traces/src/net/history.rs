//! The nets of a trace, as changes with a whole net now and then.

use lamgraph_reducer::optimal::{Agent, End};

use super::{Net, NetCounts, NetStep};

/// A whole net is kept once this many nodes, and as many as it has, were changed since the last.
const CHANGES_BETWEEN_CHECKPOINTS: usize = 1024;

#[derive(Clone, Debug)]
pub(super) struct History {
    pub(super) steps: Vec<NetStep>,
    pub(super) counts: NetCounts,
    /// Nets by their number of steps, rising from 0.
    checkpoints: Vec<(usize, Net)>,
    last: Net,
    changes: usize,
    changes_at_checkpoint: usize,
}

impl History {
    pub(super) fn new(first: Net) -> Self {
        Self {
            steps: Vec::new(),
            counts: NetCounts::default(),
            checkpoints: vec![(0, first.clone())],
            last: first,
            changes: 0,
            changes_at_checkpoint: 0,
        }
    }

    pub(super) fn first(&self) -> &Net {
        &self.checkpoints[0].1
    }

    pub(super) fn last(&self) -> &Net {
        &self.last
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&*self.steps) + 3 * (self.changes + self.first().len()) * size_of::<Agent>()
    }

    pub(super) fn push(&mut self, step: NetStep) {
        for fired in &step.fired {
            match fired.rule.is_bookkeeping() {
                true => self.counts.bookkeeping += 1,
                false => self.counts.beta += 1,
            }
        }
        step.change.apply_to(&mut self.last);
        self.changes += 1 + step.change.removed.len() + step.change.written.len();
        self.steps.push(step);
        let due = CHANGES_BETWEEN_CHECKPOINTS.max(self.last.len());
        if self.changes - self.changes_at_checkpoint >= due {
            self.checkpoints.push((self.steps.len(), self.last.clone()));
            self.changes_at_checkpoint = self.changes;
        }
    }

    pub(super) fn net(&self, steps: usize) -> Net {
        let nearest = self.checkpoints.partition_point(|kept| kept.0 <= steps) - 1;
        let (taken, mut net) = self.checkpoints[nearest].clone();
        for step in &self.steps[taken..steps] {
            step.change.apply_to(&mut net);
        }
        net
    }
}

/// Refuses a wire from one of the nodes `ids` that does not come back.
pub(super) fn require_wired(net: &Net, ids: impl IntoIterator<Item = u32>) -> Result<(), String> {
    for agent in ids {
        let ports = net.get(&agent).map_or([None; 3], |node| node.ports);
        for (port, far) in (0..).zip(ports) {
            let Some(far) = far else { continue };
            let back = (net.get(&far.agent)).and_then(|node| node.ports.get(usize::from(far.port)));
            if back != Some(&Some(End { agent, port })) {
                return Err(format!(
                    "port {port} of agent {agent} is wired to port {} of agent {}, but not back",
                    far.port, far.agent
                ));
            }
        }
    }
    Ok(())
}
