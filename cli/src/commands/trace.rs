//! `lamgraph trace`: records a reduction.

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use lamgraph_reducer::Stopped;
use lamgraph_reducer::print::with_commas;
use lamgraph_reducer::strategy::{Ending, Strategy};
use lamgraph_traces::{FileError, Source, Trace, watched_by};

use super::{net, replay};
use crate::input::InputOptions;
use crate::options::{self, LimitOptions};
use crate::progress;
use crate::status::{Failure, Outcome, Status, after_writing};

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
    pub(super) rounds: bool,
    /// Save the trace here, or with - print it as RON. Without this, the steps are printed
    #[arg(short, long, value_name = "OUT.ron")]
    pub(super) output: Option<PathBuf>,
    /// Stop after this many steps, those that unfold a definition included
    #[arg(long, value_name = "N", default_value = "100000", value_parser = options::parse_count)]
    pub(super) max_steps: u64,
    /// Print one JSON object: the number of steps, the last term and how the reduction ended
    #[arg(long)]
    pub(super) json: bool,
    #[command(flatten)]
    pub(super) limits: LimitOptions,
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
    let output = arguments.output.as_deref();
    let is_piped = output == Some(Path::new("-"));
    if is_piped && arguments.json {
        return Err(Failure::unusable(
            "--json and -o - would both use standard output",
        ));
    }
    if arguments.rounds && arguments.strategy != Method::Optimal {
        return Err(Failure::unusable("--rounds needs --strategy optimal"));
    }
    refuse_to_overwrite(output, input.file.as_deref())?;
    let (mut workspace, subjects) = input.load(*limits)?;
    let [subject] = &subjects[..] else {
        let message = format!("a trace is of one term, and there are {}", subjects.len());
        return Err(Failure::unusable(message).with_help("give the one to trace with -e"));
    };
    let term = workspace.term(subject);
    let name = input.file.as_deref().map(Path::to_string_lossy);
    let source = Source::new(name.unwrap_or_default(), workspace.file_text, &subject.text);
    let (graph, budget) = (workspace.graph, &mut limits.budget());
    let Method::Strategy(strategy) = arguments.strategy else {
        return net::trace(graph, term, source, &subject.description, &arguments);
    };
    let max_steps = arguments.max_steps.try_into().unwrap_or(usize::MAX);

    let mut trace = progress::show("tracing", || {
        Trace::record(graph, term, strategy, source, max_steps, budget)
    });
    if trace.ending() == Ending::Interrupted {
        return Err(Failure::stopped(&subject.description, Stopped::Cancelled));
    }
    let mut out = std::io::stdout();
    let written = match output {
        _ if is_piped => out.write_all(trace.to_ron().as_bytes()),
        Some(path) => {
            on_file("saving", || trace.save(path))?;
            match arguments.json {
                true => Ok(()),
                false => writeln!(out, "{}: {}", path.display(), replay::summary(&trace)),
            }
        }
        None if arguments.json => Ok(()),
        None => replay::print_steps(&trace),
    };
    let written = written.and_then(|()| match arguments.json {
        true => writeln!(
            out,
            "{}",
            serde_json::Value::Object(replay::to_json(&mut trace, None))
        ),
        false => Ok(()),
    });
    after_writing(written, Status::Yes)?;
    require_finished(trace.ending(), trace.len(), &subject.description, *limits)
}

/// Status 3, and the limit to raise, for a reduction that a limit cut off after `steps`.
pub fn require_finished(
    ending: Ending,
    steps: usize,
    subject: &str,
    limits: LimitOptions,
) -> Outcome {
    let limits = limits.limits();
    let stopped = match ending {
        _ if ending.is_finished() => return Ok(Status::Yes),
        Ending::FuelLimit => Stopped::Fuel(limits.fuel),
        Ending::MemoryLimit => Stopped::Memory(limits.memory),
        Ending::TimeLimit => Stopped::Time(limits.timeout),
        _ => {
            let message = format!(
                "{subject} still reduces after {}",
                counted(steps as u64, "step")
            );
            let help = "it may never end; if it should, raise the limit with --max-steps";
            return Err(Failure::new(Status::Limit, message).with_help(help));
        }
    };
    Err(Failure::stopped(subject, stopped))
}

/// Loads or saves a file, with progress and Ctrl-C.
pub fn on_file<T>(
    activity: &str,
    work: impl FnOnce() -> Result<T, FileError>,
) -> Result<T, Failure> {
    let done = progress::show(activity, || watched_by(progress::monitor(), work));
    done.map_err(|error| match progress::monitor().is_cancelled() {
        true => Failure::stopped(activity, Stopped::Cancelled),
        false => Failure::unusable(error.to_string()),
    })
}

/// A slip of the hand must not cost anyone their source.
pub fn refuse_to_overwrite<'a>(
    output: Option<&Path>,
    inputs: impl IntoIterator<Item = &'a Path>,
) -> Result<(), Failure> {
    let Some(target) = output.and_then(|path| path.canonicalize().ok()) else {
        return Ok(());
    };
    let is_target = |input: &&Path| input.canonicalize().is_ok_and(|it| it == target);
    match inputs
        .into_iter()
        .find(is_target)
        .filter(|_| target.is_file())
    {
        Some(input) => Err(Failure::unusable(format!(
            "{} is an input, and will not be overwritten",
            input.display()
        ))),
        None => Ok(()),
    }
}

/// `1 step`, `1,000 steps`.
pub fn counted(count: u64, noun: &str) -> String {
    let plural = if count == 1 { "" } else { "s" };
    format!("{} {noun}{plural}", with_commas(count))
}
