//! `lamgraph trace`: records a reduction.

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use lamgraph_reducer::Stopped;
use lamgraph_reducer::print::counted;
use lamgraph_reducer::strategy::{Ending, Strategy};
use lamgraph_traces::net::{NetTrace, Schedule};
use lamgraph_traces::{Source, Trace};

use crate::input::{InputOptions, Subject, Workspace};
use crate::options::{self, LimitOptions};
use crate::recording::Recording;
use crate::status::{Failure, Outcome, Status, after_writing};
use crate::{files, progress};

const EXAMPLES: &str = r"Examples:
  lamgraph trace -e '(\x. x x) ((\y. y) z)' --strategy cbv
  lamgraph trace examples/numerals.lam -e 'parigot c3' --strategy parallel -o steps.ron
  lamgraph trace -e '(\x. x x) (\x. x x)' --strategy normal --max-steps 5 -o loop.ron
  lamgraph trace -e '2 2' --strategy optimal --rounds -o net.ron";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    input: InputOptions,
    /// Which redexes one step contracts
    #[arg(long, default_value = "normal", value_parser = methods())]
    strategy: Method,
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
enum Method {
    Strategy(Strategy),
    Optimal,
}

fn methods() -> impl TypedValueParser<Value = Method> {
    let strategies = options::strategies();
    let optimal = PossibleValue::new("optimal").help("One interaction of the optimal engine's net");
    let names = strategies.possible_values().into_iter().flatten();
    PossibleValuesParser::new(names.chain([optimal]))
        .map(|name| name.parse().map_or(Method::Optimal, Method::Strategy))
}

pub fn run(arguments: Arguments) -> Outcome {
    let Arguments { input, limits, .. } = &arguments;
    let is_piped = arguments.output.as_deref() == Some(Path::new("-"));
    let saved = arguments.output.as_deref().filter(|_| !is_piped);
    if is_piped && arguments.json {
        let message = "--json and -o - would both use standard output";
        return Err(Failure::unusable(message));
    }
    if arguments.rounds && arguments.strategy != Method::Optimal {
        return Err(Failure::unusable("--rounds needs --strategy optimal"));
    }
    files::refuse_to_overwrite(saved, input.file.as_deref())?;
    let (workspace, subjects) = input.load(*limits)?;
    let [subject] = &subjects[..] else {
        let message = format!("a trace is of one term, and there are {}", subjects.len());
        return Err(Failure::unusable(message).with_help("give the one to trace with -e"));
    };

    let mut trace = progress::show("tracing", || record(workspace, subject, &arguments))?;
    if trace.ending() == Ending::Interrupted {
        return Err(Failure::stopped(&subject.description, Stopped::Cancelled));
    }
    if let Some(path) = saved {
        files::with_progress("saving", || trace.save(path))?;
    }
    let (mut out, last) = (std::io::stdout(), trace.steps());
    let written = match saved {
        _ if arguments.json => writeln!(out, "{}", trace.json(last)),
        Some(path) => writeln!(out, "{}: {}", path.display(), trace.summary()),
        None if is_piped => out.write_all(trace.to_ron().as_bytes()),
        None => trace.print_steps(),
    };
    after_writing(written, Status::Yes)?;
    require_finished(&*trace, &subject.description, &arguments)
}

fn record(
    mut workspace: Workspace,
    subject: &Subject,
    arguments: &Arguments,
) -> Result<Box<dyn Recording>, Failure> {
    let term = workspace.term(subject);
    let name = arguments.input.file.as_deref().map(Path::to_string_lossy);
    let source = Source::new(name.unwrap_or_default(), workspace.file_text, &subject.text);
    let (graph, budget) = (workspace.graph, &mut arguments.limits.budget());
    let max_steps = arguments.max_steps.try_into().unwrap_or(usize::MAX);
    let schedule = match arguments.strategy {
        Method::Strategy(strategy) => {
            let trace = Trace::record(graph, term, strategy, source, max_steps, budget);
            return Ok(Box::new(trace));
        }
        Method::Optimal if arguments.rounds => Schedule::Rounds,
        Method::Optimal => Schedule::Single,
    };
    match NetTrace::record(graph, term, schedule, source, max_steps, budget) {
        Ok(trace) => Ok(Box::new(trace)),
        Err(failure) => Err(Failure::of_net(&subject.description, failure)),
    }
}

/// Status 3, and the limit to raise, for a reduction that a limit cut off.
fn require_finished(trace: &dyn Recording, subject: &str, arguments: &Arguments) -> Outcome {
    let limits = arguments.limits.limits();
    let stopped = match trace.ending() {
        ending if ending.is_finished() => return Ok(Status::Yes),
        Ending::FuelLimit => Stopped::Fuel(limits.fuel),
        Ending::MemoryLimit => Stopped::Memory(limits.memory),
        Ending::TimeLimit => Stopped::Time(limits.timeout),
        // A net that holds itself has no step left, and the file has no other ending for that.
        _ if (trace.steps() as u64) < arguments.max_steps => Stopped::Diverges,
        _ => {
            let steps = counted(trace.steps() as u64, "step");
            let message = format!("{subject} still reduces after {steps}");
            let help = "it may never end; if it should, raise the limit with --max-steps";
            return Err(Failure::new(Status::Limit, message).with_help(help));
        }
    };
    Err(Failure::stopped(subject, stopped))
}
