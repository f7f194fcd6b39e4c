//! A reduction by the optimal engine.

use std::io::{self, Write};
use std::path::Path;

use lamgraph_reducer::Budget;
use lamgraph_reducer::optimal::Interaction;
use lamgraph_reducer::print::{Printer, counted, with_commas};
use lamgraph_reducer::strategy::Ending;
use lamgraph_traces::FileError;
use lamgraph_traces::net::{NetMismatch, NetTrace, NetWrong, Schedule};
use serde_json::Value;

use super::{Fault, Recording, ending_phrase, json_of_step, short_text, whole_text};
use crate::status::Failure;

/// How hard to try to read a net as a term: among the other steps, and when it stands alone.
const EFFORT_IN_A_LIST: usize = 3_000;
const EFFORT_ALONE: usize = 10_000_000;
/// Only the first β steps of a list get their terms.
const TERMS_IN_A_LIST: usize = 1_000;
const CHARACTERS_IN_A_LIST: usize = 300;
const WIDEST_RULE: usize = 40;

impl Recording for NetTrace {
    fn steps(&self) -> usize {
        self.len()
    }

    fn ending(&self) -> Ending {
        NetTrace::ending(self)
    }

    fn save(&self, path: &Path) -> Result<(), FileError> {
        NetTrace::save(self, path)
    }

    fn to_ron(&self) -> String {
        NetTrace::to_ron(self)
    }

    fn label(&self, number: usize) -> Option<String> {
        self.step(number).map(|step| step.label())
    }

    fn summary(&self) -> String {
        let noun = match self.schedule() {
            Schedule::Rounds => "round",
            _ => "step",
        };
        format!(
            "{} of optimal ({} β, {} bookkeeping), {}",
            counted(self.len() as u64, noun),
            with_commas(self.counts().beta),
            with_commas(self.counts().bookkeeping),
            ending_phrase(self.ending()),
        )
    }

    fn json(&mut self, step: usize) -> Value {
        let term = self.terms(&[step], EFFORT_ALONE)[0];
        let mut object = json_of_step(self.len(), step, self.graph(), term);
        object["strategy"] = "optimal".into();
        object["ending"] = self.ending().to_string().into();
        object["beta"] = self.counts().beta.into();
        object["bookkeeping"] = self.counts().bookkeeping.into();
        object["agents"] = self.net(step).len().into();
        object
    }

    /// A net's term is shown only where β has changed it.
    fn print_steps(&mut self) -> io::Result<()> {
        let last = self.len();
        let follows_beta = |&at: &usize| self.step(at).is_none_or(|step| !step.is_bookkeeping());
        let shown = (0..last).filter(follows_beta).take(TERMS_IN_A_LIST);
        let shown: Vec<_> = shown.chain([last]).collect();
        let terms = self.terms(&shown, EFFORT_IN_A_LIST);

        let widths = (0..=last).map(|step| self.next_rule(step).chars().count());
        let width = widths.max().unwrap_or(0).min(WIDEST_RULE);
        let digits = last.to_string().len();
        let printer = Printer::new(self.graph()).limit(CHARACTERS_IN_A_LIST);
        let mut out = io::BufWriter::new(io::stdout());
        for step in 0..=last {
            let rule = self.next_rule(step);
            let term = shown.binary_search(&step).ok().and_then(|at| terms[at]);
            match term.map(|term| printer.text(term)) {
                Some(term) => writeln!(out, "{step:digits$}  {rule:width$}  {term}")?,
                None => writeln!(out, "{step:digits$}  {rule}")?,
            }
        }
        writeln!(out, "{}", self.summary())?;
        out.flush()
    }

    fn print_step(&mut self, step: usize) -> io::Result<()> {
        let term = match self.terms(&[step], EFFORT_ALONE)[0] {
            Some(term) => whole_text(self.graph(), term),
            None => "(its term cannot be read out)".to_owned(),
        };
        writeln!(io::stdout(), "{step}  {}  {term}", self.next_rule(step))
    }

    fn first_fault(&mut self, budget: &mut Budget) -> Result<Option<Fault>, Failure> {
        let verified = self.verify(budget);
        let wrong = verified.map_err(|failure| Failure::of_net("verifying", failure))?;
        Ok(wrong.map(|wrong| Fault {
            step: wrong.step,
            message: explain(self, &wrong),
            notes: Vec::new(),
        }))
    }
}

fn explain(trace: &NetTrace, wrong: &NetWrong) -> String {
    let step = wrong.step;
    match wrong.mismatch {
        NetMismatch::Start => "the first net is wrong: it is not that of the start term".to_owned(),
        NetMismatch::NotEnabled(interaction) => format!(
            "step {step} is wrong: the rule {} does not apply to {}",
            interaction.rule.name(),
            agents(interaction)
        ),
        NetMismatch::NotNormal => format!(
            "the ending is wrong: it is recorded as normal form, but after step {step} a β step is \
             still needed"
        ),
        NetMismatch::NormalForm(term) => format!(
            "the normal form is wrong: the net after step {step} reads back as {}",
            short_text(trace.graph(), term)
        ),
        _ => format!("step {step} is wrong: its interactions leave another net"),
    }
}

fn agents(interaction: Interaction) -> String {
    match interaction.lower {
        Some(lower) => format!("agents {} and {lower}", interaction.upper),
        None => format!("agent {}", interaction.upper),
    }
}
