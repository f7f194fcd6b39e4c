//! The stacks of a profile, or a call tree, as the boxes of a flame graph.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use lamgraph_traces::profile::{CallTree, Callee, Measure, Profile, Stack};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Target;

#[derive(Clone, Debug)]
pub(crate) struct Frame {
    pub label: String,
    pub depth: usize,
    /// The weight of all that is to its left.
    pub start: f64,
    pub weight: f64,
    pub target: Option<Target>,
    pub has_failed: bool,
    parent: usize,
    /// The weight of the heaviest stack through it, which gave it its target.
    heaviest: u64,
}

/// The lightest children of one frame, which stand together at its right.
#[derive(Debug)]
pub(crate) struct Crowd {
    pub depth: usize,
    pub start: f64,
    pub weight: f64,
    pub count: usize,
}

/// Frame 0 is the whole. Parents come before their children; the heaviest are leftmost.
#[derive(Clone, Debug)]
pub(crate) struct Flame {
    pub frames: Vec<Frame>,
    /// The frame that fills the width.
    pub zoomed: usize,
}

impl Frame {
    fn new(label: &str, depth: usize, parent: usize) -> Self {
        Self {
            label: label.to_owned(),
            depth,
            start: 0.0,
            weight: 0.0,
            target: None,
            has_failed: false,
            parent,
            heaviest: 0,
        }
    }
}

impl Flame {
    pub(crate) fn of(profile: &Profile, measure: Measure, failures: &FxHashSet<usize>) -> Self {
        let targets = Targets::of(profile);
        let mut frames = vec![Frame::new(
            if profile.is_of_program() {
                "all terms"
            } else {
                "the whole check"
            },
            0,
            0,
        )];
        let stacks = profile.stacks_of_bodies(measure);
        let mut known = FxHashMap::default();
        for stack in &stacks {
            frames[0].weight += stack.weight as f64;
            let mut parent = 0;
            for (level, label) in stack.frames.iter().enumerate() {
                parent = *known.entry((parent, label)).or_insert_with(|| {
                    frames.push(Frame::new(label, level + 1, parent));
                    frames.len() - 1
                });
                let (frame, target) = (&mut frames[parent], targets.at(stack, level));
                frame.weight += stack.weight as f64;
                frame.has_failed |=
                    matches!(target, Some(Target::Conversion(it)) if failures.contains(&it));
                if stack.weight > frame.heaviest {
                    (frame.heaviest, frame.target) = (stack.weight, target);
                }
            }
        }
        Self::arranged(frames)
    }

    /// The flame graph of `tree`, which has these `callees`.
    pub(super) fn of_calls(tree: &CallTree, callees: &[Callee]) -> Self {
        let mut frames: Vec<Frame> = Vec::new();
        for call in tree.frames() {
            let depth = frames.get(call.caller).map_or(0, |it| it.depth + 1);
            frames.push(Frame {
                weight: call.total as f64,
                ..Frame::new(&call.name, depth, call.caller)
            });
        }
        frames[0].label.clone_from(&callees[0].sum.name);
        for (index, callee) in callees.iter().enumerate() {
            (callee.frames.iter()).for_each(|&it| frames[it].target = Some(Target::Callee(index)));
        }
        Self::arranged(frames)
    }

    fn arranged(mut frames: Vec<Frame>) -> Self {
        let mut order: Vec<_> = (1..frames.len()).collect();
        order.sort_by_key(|&index| (frames[index].depth, Reverse(frames[index].weight as u128)));
        let mut filled = vec![0.0; frames.len()];
        for index in order {
            let parent = frames[index].parent;
            frames[index].start = frames[parent].start + filled[parent];
            filled[parent] += frames[index].weight;
        }
        Self { frames, zoomed: 0 }
    }

    /// Sums up the frames that weigh less than `least`, under each parent that does not.
    pub(crate) fn crowds(&self, least: f64) -> Vec<Crowd> {
        let mut crowds = BTreeMap::new();
        for frame in &self.frames[1..] {
            if frame.weight < least && self.frames[frame.parent].weight >= least {
                let crowd = crowds.entry(frame.parent).or_insert(Crowd {
                    depth: frame.depth,
                    start: frame.start,
                    weight: 0.0,
                    count: 0,
                });
                crowd.start = crowd.start.min(frame.start);
                crowd.weight += frame.weight;
                crowd.count += 1;
            }
        }
        crowds.into_values().collect()
    }
}

/// Finds the row that a frame's label stands for.
struct Targets<'a> {
    profile: &'a Profile,
    files: FxHashMap<&'a str, usize>,
    definitions: FxHashMap<(&'a str, &'a str), usize>,
}

impl<'a> Targets<'a> {
    fn of(profile: &'a Profile) -> Self {
        let files = profile.files();
        let definitions = profile
            .definitions()
            .iter()
            .map(|it| (files[it.span.file].path(), it.name.as_str()));
        Self {
            profile,
            files: files.iter().map(|file| file.path()).zip(0..).collect(),
            definitions: definitions.zip(0..).collect(),
        }
    }

    /// A stack runs from a file through a definition and a conversion to a body, as far as they apply.
    fn at(&self, stack: &Stack, level: usize) -> Option<Target> {
        let (file, label) = (stack.frames[0].as_str(), stack.frames[level].as_str());
        if level == 0 {
            return self.files.get(file).copied().map(Target::File);
        }
        let Some(index) = stack.conversion else {
            return self
                .definitions
                .get(&(file, label))
                .copied()
                .map(Target::Definition);
        };
        let conversion = &self.profile.conversions()[index];
        match (level, conversion.definition) {
            (1, Some(definition)) => Some(Target::Definition(definition)),
            (1, None) | (2, Some(_)) => Some(Target::Conversion(index)),
            _ => {
                let mut bodies = conversion.beta_by_body.iter().map(|&(body, _)| body);
                bodies
                    .find(|&body| {
                        label.strip_prefix("in ") == Some(&self.profile.bodies()[body].name)
                    })
                    .map(Target::Body)
            }
        }
    }
}
