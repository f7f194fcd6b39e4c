//! A reduction by one of the strategies.

use std::io::{self, Write};
use std::path::Path;

use clap::builder::styling::AnsiColor;
use lamgraph_reducer::Budget;
use lamgraph_reducer::print::{counted, with_commas};
use lamgraph_reducer::strategy::Ending;
use lamgraph_traces::{Excerpt, FileError, Mismatch, Trace, Wrong};
use serde_json::Value;

use super::{Fault, NODES_ALONE, Recording, ending_phrase, json_of_step, short_text};
use crate::status::Failure;

/// How much of a term is shown among the other steps.
const NODES_IN_A_LIST: usize = 150;
/// The column of rules is as wide as the first of them need, within reason.
const STEPS_THAT_SET_THE_WIDTH: usize = 1000;
const WIDEST_RULE: usize = 24;

impl Recording for Trace {
    fn steps(&self) -> usize {
        self.len()
    }

    fn ending(&self) -> Ending {
        Trace::ending(self)
    }

    fn save(&self, path: &Path) -> Result<(), FileError> {
        Trace::save(self, path)
    }

    fn to_ron(&self) -> String {
        Trace::to_ron(self)
    }

    fn label(&self, number: usize) -> Option<String> {
        self.step(number).map(|step| step.label())
    }

    fn summary(&self) -> String {
        let counts = self.counts();
        format!(
            "{} of {} ({} β, {}), {}",
            counted(counts.steps, "step"),
            self.strategy(),
            with_commas(counts.beta),
            counted(counts.unfoldings, "unfolding"),
            ending_phrase(self.ending()),
        )
    }

    fn json(&mut self, step: usize) -> Value {
        let term = self.term(step);
        let mut object = json_of_step(self.len(), step, self.graph(), Some(term));
        object["strategy"] = self.strategy().name().into();
        object["ending"] = self.ending().to_string().into();
        object["beta"] = self.counts().beta.into();
        object["unfoldings"] = self.counts().unfoldings.into();
        object
    }

    fn print_steps(&mut self) -> io::Result<()> {
        let mut out = io::BufWriter::new(anstream::stdout());
        let mut excerpts = self.excerpts(NODES_IN_A_LIST);
        let digits = self.len().to_string().len();
        let first_steps = 0..=self.len().min(STEPS_THAT_SET_THE_WIDTH);
        let widths = first_steps.map(|step| self.next_rule(step).chars().count());
        let width = widths.max().unwrap_or(0).min(WIDEST_RULE);
        for step in 0..=self.len() {
            let (rule, term) = (self.next_rule(step), marked(&excerpts.term(step)));
            writeln!(out, "{step:digits$}  {rule:width$}  {term}")?;
        }
        writeln!(out, "{}", self.summary())?;
        out.flush()
    }

    fn print_step(&mut self, step: usize) -> io::Result<()> {
        let rule = self.next_rule(step);
        let term = marked(&self.excerpts(NODES_ALONE).term(step));
        writeln!(anstream::stdout(), "{step}  {rule}  {term}")
    }

    fn first_fault(&mut self, budget: &mut Budget) -> Result<Option<Fault>, Failure> {
        let verified = self.verify(budget);
        let wrong = verified.map_err(|stopped| Failure::stopped("verifying", stopped))?;
        Ok(wrong.map(|wrong| Fault {
            step: wrong.step,
            message: explain(self, &wrong),
            notes: terms_to_compare(self, &wrong),
        }))
    }
}

fn marked(excerpt: &Excerpt) -> String {
    let style = AnsiColor::Yellow.on_default().bold();
    excerpt.marked(&format!("{style}«{style:#}"), &format!("{style}»{style:#}"))
}

fn explain(trace: &Trace, wrong: &Wrong) -> String {
    let (step, strategy) = (wrong.step, trace.strategy());
    let why = match &wrong.mismatch {
        Mismatch::Term(_) => format!("{strategy} gives another term"),
        Mismatch::Rules(expected) => {
            let rule = trace.label(step).unwrap_or_default();
            format!("it is recorded as {rule}, but {strategy} takes {expected}")
        }
        Mismatch::NoStep(ending) => {
            format!("{strategy} stops before it, {}", ending_phrase(*ending))
        }
        Mismatch::Ending(expected) => {
            let (recorded, stops) = (trace.ending(), |it| format!("stops, {}", ending_phrase(it)));
            let instead = expected.map_or("goes on".to_owned(), stops);
            return format!(
                "the ending is wrong: it is recorded as {recorded}, but after step {step} \
                 {strategy} {instead}"
            );
        }
        _ => "its term is right, but not its redexes or their place".to_owned(),
    };
    format!("step {step} is wrong: {why}")
}

fn terms_to_compare(trace: &mut Trace, wrong: &Wrong) -> Vec<String> {
    let Mismatch::Term(expected) = wrong.mismatch else {
        return Vec::new();
    };
    let terms = [
        ("before", trace.term(wrong.step - 1)),
        ("expected", expected),
        ("recorded", trace.term(wrong.step)),
    ];
    let line = |(label, term)| format!("{label:8}  {}", short_text(trace.graph(), term));
    terms.map(line).into()
}
