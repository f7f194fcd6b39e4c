//! Runs Coq.

use std::io;
use std::process::Command;
use std::time::Duration;

use lamgraph_benches::process::output_of;

use crate::bench::{Bench, Timed};

const SECONDS: u32 = 60;

/// The command that checks `text`, with an unlimited stack.
pub fn command(bench: &Bench, text: &str) -> io::Result<Command> {
    std::fs::write(bench.scratch.join("Row.v"), text)?;
    let mut command = Command::new("sh");
    let script = format!("ulimit -s unlimited; exec timeout {SECONDS} coqc Row.v");
    command.arg("-c").arg(script).current_dir(&bench.scratch);
    Ok(command)
}

/// The time that Coq reports for evaluating the `goal` of `definitions`, which must be `true`.
pub fn time_goal(bench: &Bench, definitions: &str, tactic: &str) -> io::Result<Timed> {
    let text = format!("{definitions}\nTime Eval {tactic} in goal.\n");
    let output = output_of(&mut command(bench, &text)?)?;
    let (elapsed, busy) = reported_times(&output)
        .ok_or_else(|| io::Error::other(format!("Coq did not find the goal true: {output}")))?;
    Ok(Timed {
        time: bench.pick(elapsed, busy),
        memory: String::new(),
    })
}

/// The time by the clock and the processor's, if the answer was `true`.
fn reported_times(output: &str) -> Option<(Duration, Duration)> {
    let (_, report) = output.split_once("= true")?;
    let (_, report) = report.split_once("Finished transaction in")?;
    let mut times = report
        .split(|letter: char| !letter.is_ascii_digit() && letter != '.')
        .filter_map(|seconds| seconds.parse().ok().map(Duration::from_secs_f64));
    Some((times.next()?, times.next()? + times.next()?))
}

#[test]
fn a_time_counts_only_if_the_goal_is_true() {
    let report = ": bool\nFinished transaction in 0.75 secs (0.5u,0.s) (successful)";
    let times = (Duration::from_millis(750), Duration::from_millis(500));
    assert_eq!(reported_times(&format!("= true\n{report}")), Some(times));
    assert_eq!(reported_times(&format!("= false\n{report}")), None);
}
