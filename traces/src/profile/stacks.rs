//! A profile as stacks, for flame graphs: file, definition, conversion, and then its calls or
//! its bodies.

use std::collections::BTreeMap;
use std::io::{self, Write};

use super::cost::nanoseconds;
use super::{CallTree, Conversion, Measure, Profile};

/// A path from the root of a flame graph, and the weight that stops there.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stack {
    /// The file, then as far as they apply the definition, the conversion, and the chain of
    /// calls or the body.
    pub frames: Vec<String>,
    /// In the unit of the [`Measure`]; never 0.
    pub weight: u64,
    /// The index of its conversion, if it has one.
    pub conversion: Option<usize>,
}

impl Profile {
    /// Stacks whose weights add up to the whole check. They go on with the chains of a conversion
    /// that has a call tree, and otherwise with its bodies. Its time is not measured for each, but
    /// split among them as its steps are.
    pub fn stacks(&self, measure: Measure) -> Vec<Stack> {
        self.stacks_with(measure, |conversion| conversion.calls.as_ref())
    }

    /// As [`Profile::stacks`], with no call trees.
    pub fn stacks_of_bodies(&self, measure: Measure) -> Vec<Stack> {
        self.stacks_with(measure, |_| None)
    }

    fn stacks_with(
        &self,
        measure: Measure,
        calls: fn(&Conversion) -> Option<&CallTree>,
    ) -> Vec<Stack> {
        let mut stacks = Vec::new();
        let mut add = |frames, weight, conversion| {
            stacks.extend((weight > 0).then_some(Stack {
                frames,
                weight,
                conversion,
            }));
        };
        for (index, conversion) in self.conversions().iter().enumerate() {
            let (frames, whole) = (self.frames_of(conversion), conversion.cost.by(measure));
            let mut rest = whole;
            let tree = calls(conversion);
            let all = tree.map_or(conversion.cost.beta, CallTree::total).max(1);
            let mut add_share = |names: Vec<String>, steps: u64| {
                let share = (u128::from(whole) * u128::from(steps) / u128::from(all)) as u64;
                let share = share.min(rest);
                add([frames.clone(), names].concat(), share, Some(index));
                rest -= share;
            };
            match tree {
                Some(tree) => {
                    let callees = tree.frames().iter().enumerate().skip(1);
                    for (at, frame) in callees.filter(|(_, it)| it.own > 0) {
                        add_share(
                            tree.chain(at).into_iter().map(String::from).collect(),
                            frame.own,
                        );
                    }
                }
                None => {
                    for &(body, steps) in &conversion.beta_by_body {
                        add_share(vec![format!("in {}", self.bodies()[body].name)], steps);
                    }
                }
            }
            add(frames, rest, Some(index));
        }
        if measure == Measure::Time {
            let costs = self.cost_by_definition();
            let mut rest = self.time.saturating_sub(self.total().time);
            for (definition, cost) in self.definitions().iter().zip(costs) {
                let own = definition.time.saturating_sub(cost.time);
                let file = self.files()[definition.span.file].path().to_owned();
                add(vec![file, definition.name.clone()], nanoseconds(own), None);
                rest = rest.saturating_sub(own);
            }
            let reading = "(reading and parsing)".to_owned();
            add(vec![reading], nanoseconds(rest), None);
        }
        stacks
    }

    /// Writes the [stacks](Profile::stacks) as `frame;frame;frame weight` lines, which inferno,
    /// speedscope and other flame graph tools read.
    pub fn write_folded(&self, measure: Measure, out: &mut dyn Write) -> io::Result<()> {
        let mut lines = BTreeMap::<String, u64>::new();
        for stack in self.stacks(measure) {
            let frames: Vec<_> = stack.frames.iter().map(|it| it.replace(';', ",")).collect();
            let weight = lines.entry(frames.join(";")).or_default();
            *weight = weight.saturating_add(stack.weight);
        }
        (lines.iter()).try_for_each(|(frames, weight)| writeln!(out, "{frames} {weight}"))
    }

    fn frames_of(&self, conversion: &Conversion) -> Vec<String> {
        let place = self.place(conversion.span);
        let mut frames = match conversion.definition.map(|at| &self.definitions()[at]) {
            Some(it) => vec![self.files()[it.span.file].path().into(), it.name.clone()],
            None => vec![place.path.to_owned()],
        };
        let (work, line, column) = (conversion.work, place.line, place.column);
        frames.push(format!("{work} at {line}:{column}"));
        frames
    }
}
