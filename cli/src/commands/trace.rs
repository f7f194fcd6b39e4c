//! `lamgraph trace`: records a reduction.

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use lamgraph_reducer::Stopped;
use lamgraph_reducer::strategy::{Ending, Strategy};
use lamgraph_text::{counted, is_standard_output};
use lamgraph_traces::net::Schedule;
use lamgraph_traces::{Method, Recording};

use crate::input::{InputOptions, describe};
use crate::options::{self, LimitOptions};
use crate::status::{Failure, Outcome, Status, after_writing};
use crate::{files, listing, progress, report};

const EXAMPLES: &str = r"Examples:
  lamgraph trace -e '(\x. x x) ((\y. y) z)' --strategy cbv
  lamgraph trace examples/numerals.lam -e 'parigot c3' --strategy parallel -o steps.ron
  lamgraph trace -e '(\x. x x) (\x. x x)' -o loop.ron
  lamgraph trace -e '\x. (\y. f y) x' --strategy applicative --eta
  lamgraph trace -e '2 2' --strategy optimal --rounds -o net.ron";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    input: InputOptions,
    /// Which redexes one step contracts
    #[arg(long, default_value = "normal", value_parser = methods())]
    strategy: Choice,
    /// Take η steps too, whenever the strategy has no other
    #[arg(long)]
    eta: bool,
    /// With --strategy optimal: fire all the needed active pairs in each step, not just one
    #[arg(long)]
    rounds: bool,
    /// Save the trace here, or with - print it as RON. Without this, the steps are printed
    #[arg(short, long, value_name = "OUT.ron")]
    output: Option<PathBuf>,
    /// Stop after this many steps, those that unfold a definition included
    #[arg(long, value_name = "N", default_value = "100000", value_parser = options::parse_count)]
    max_steps: u64,
    /// Print one JSON object: the number of steps, the last term and how the reduction ended
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    limits: LimitOptions,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Choice {
    Strategy(Strategy),
    Optimal,
}

fn methods() -> impl TypedValueParser<Value = Choice> {
    let strategies = options::strategies();
    let optimal = PossibleValue::new("optimal").help("One interaction of the optimal engine's net");
    let names = strategies.possible_values().into_iter().flatten();
    PossibleValuesParser::new(names.chain([optimal]))
        .map(|name| name.parse().map_or(Choice::Optimal, Choice::Strategy))
}

impl Arguments {
    fn method(&self) -> Result<Method, Failure> {
        match self.strategy {
            Choice::Optimal if self.eta => {
                Err(Failure::unusable("--strategy optimal has no η steps")
                    .with_help("`eval --engine optimal --eta` gives the βη-normal form"))
            }
            Choice::Optimal if self.rounds => Ok(Method::Optimal(Schedule::Rounds)),
            Choice::Optimal => Ok(Method::Optimal(Schedule::Single)),
            _ if self.rounds => Err(Failure::unusable("--rounds needs --strategy optimal")),
            Choice::Strategy(strategy) => Ok(Method::Steps(strategy, options::eta(self.eta))),
        }
    }
}

pub fn run(arguments: Arguments) -> Outcome {
    let Arguments { input, limits, .. } = &arguments;
    let is_piped = arguments.output.as_deref() == Some(Path::new("-"));
    let saved = arguments.output.as_deref().filter(|_| !is_piped);
    if is_piped && arguments.json {
        let message = "--json and -o - would both use standard output";
        return Err(Failure::unusable(message));
    }
    let method = arguments.method()?;
    let (mut workspace, subjects) = input.load(*limits)?;
    files::refuse_to_overwrite(saved, workspace.files_read().iter().map(PathBuf::as_path))?;
    let (subject, count) = (&subjects[subjects.len() - 1], subjects.len());
    let name = describe(subject, count);
    if count > 1 && !input.terms.is_empty() {
        let message = format!("a trace is of one term, and there are {count}");
        return Err(Failure::unusable(message));
    } else if count > 1 {
        report::note(&format!(
            "note: tracing {name}, the last of {count}; -e gives another"
        ));
    }

    let (term, source) = (workspace.term(subject), workspace.source(subject));
    let (graph, budget) = (workspace.graph, &mut limits.budget());
    let max_steps = arguments.max_steps.try_into().unwrap_or(usize::MAX);
    let record = || Recording::record(graph, term, method, source, max_steps, budget);
    let recorded = progress::show("tracing", record);
    let mut trace = recorded.map_err(|failure| Failure::of_net(&name, failure))?;
    if trace.ending() == Ending::Interrupted {
        return Err(Failure::stopped(&name, Stopped::Cancelled));
    }
    if let Some(path) = saved {
        files::with_progress("saving", || trace.save(path))?;
    }
    let (mut out, last) = (std::io::stdout(), trace.last_step());
    let written = match saved {
        _ if arguments.json => writeln!(out, "{}", listing::json(&mut trace, last)),
        Some(path) if is_standard_output(path) => {
            report::note(&listing::summary(&trace));
            Ok(())
        }
        Some(path) => writeln!(out, "{}: {}", path.display(), listing::summary(&trace)),
        None if is_piped => out.write_all(trace.to_ron().as_bytes()),
        None => listing::print_steps(&mut trace),
    };
    after_writing(written, Status::Yes)?;
    require_finished(&trace, &name, &arguments)
}

/// Status 3 for a loop, and with the limit to raise for a reduction that a limit cut off.
fn require_finished(trace: &Recording, subject: &str, arguments: &Arguments) -> Outcome {
    if let Some(cycle) = trace.cycle() {
        let help = "no --max-steps, --fuel or --timeout would be enough";
        return Err(Failure::of_loop(subject, cycle, None).with_help(help));
    }
    let limits = arguments.limits.limits();
    let stopped = match trace.ending() {
        ending if ending.is_finished() => return Ok(Status::Yes),
        Ending::FuelLimit => Stopped::Fuel(limits.fuel),
        Ending::MemoryLimit => Stopped::Memory(limits.memory),
        Ending::TimeLimit => Stopped::Time(limits.timeout),
        // A net that holds itself has no step left, and the file has no other ending for that.
        _ if (trace.last_step() as u64) < arguments.max_steps => Stopped::Diverges,
        _ => {
            let steps = counted(trace.last_step() as u64, "step");
            let message = format!("{subject} still reduces after {steps}");
            let help = "it may never end; if it should, raise the limit with --max-steps";
            return Err(Failure::new(Status::Limit, message).with_help(help));
        }
    };
    Err(Failure::stopped(subject, stopped))
}
