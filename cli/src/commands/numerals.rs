//! `lamgraph numerals`: compares encodings by size and by the cost of arithmetic.

mod added;

use std::io::{self, Write};

use lamgraph_reducer::Stopped;
use lamgraph_reducer::lam::MAX_LITERAL;
use lamgraph_reducer::numeral::Encoding;
use lamgraph_reducer::print::with_commas;
use lamgraph_reducer::strategy::Strategy;
use lamgraph_traces::numerals::{NumeralSystem, Operation, Row, Steps, rows_up_to};
use serde_json::{Value, json};

use crate::options::{self, LimitOptions};
use crate::status::{Failure, Outcome, Status};
use crate::{progress, report, table};
use added::AddedEncoding;

const EXAMPLES: &str =
    "The operations run on normal forms, and their columns count β steps to the normal form of the
result. Above 100 only round numbers get a row, and above 500 products are left out.

Examples:
  lamgraph numerals --up-to 5
  lamgraph numerals --up-to 100 --json
  lamgraph numerals examples/barendregt.lam --zero zero --succ succ";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The greatest number to measure
    #[arg(long, value_name = "N", default_value = "10", value_parser = options::parse_count)]
    up_to: u64,
    /// Count the β steps of this strategy, instead of the shared engine's
    #[arg(long, value_parser = options::strategies())]
    strategy: Option<Strategy>,
    /// Print one JSON object for each encoding and number
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    added: AddedEncoding,
    #[command(flatten)]
    limits: LimitOptions,
}

pub fn run(arguments: Arguments) -> Outcome {
    if arguments.up_to > MAX_LITERAL {
        let limit = with_commas(MAX_LITERAL);
        return Err(Failure::unusable(format!("--up-to goes as far as {limit}")));
    }
    let standard = |&it: &Encoding| (it.keyword().to_owned(), NumeralSystem::standard(it));
    let mut systems: Vec<_> = Encoding::ALL.iter().map(standard).collect();
    let added = arguments.added.load(arguments.limits)?;
    systems.extend(added.map(|system| (system.name().to_owned(), system)));

    if !arguments.json {
        let counted_by = arguments.strategy.map_or("shared engine", Strategy::name);
        let heading = "The size of each normal form, and the β steps of each operation on it";
        writeln!(io::stdout(), "{heading} ({counted_by})")?;
    }
    let mut status = Status::Yes;
    for (keyword, system) in &systems {
        let (rows, failure) = progress::show("measuring", || measure(system, &arguments));
        let mut out = io::BufWriter::new(io::stdout().lock());
        if arguments.json {
            (rows.iter()).try_for_each(|row| writeln!(out, "{}", to_json(keyword, row)))?;
        } else {
            writeln!(out, "\n{}", system.name())?;
            print_table(&rows, &mut out)?;
        }
        out.flush()?;
        if report_wrong_answers(system, &rows) {
            status = Status::No;
        }
        match failure.map(Failure::report) {
            Some(Status::Interrupted) => return Ok(Status::Interrupted),
            Some(stopped) if status == Status::Yes => status = stopped,
            _ => {}
        }
    }
    Ok(status)
}

/// The rows up to the first that meets a limit, since the later ones would meet it too.
fn measure(system: &NumeralSystem, arguments: &Arguments) -> (Vec<Row>, Option<Failure>) {
    let (mut rows, budget) = (Vec::new(), arguments.limits.budget());
    let failure = |what: String, stopped: Stopped| {
        Some(Failure::stopped(
            &format!("{} {what}", system.name()),
            stopped,
        ))
    };
    for number in rows_up_to(arguments.up_to) {
        match system.measure(number, arguments.strategy, &budget) {
            Ok(row) => rows.push(row),
            Err(stopped) => return (rows, failure(number.to_string(), stopped)),
        }
        for operation in Operation::ALL {
            if let Steps::Stopped(stopped) = rows[rows.len() - 1].steps(operation) {
                return (
                    rows,
                    failure(format!("`{}`", operation.applied_to(number)), stopped),
                );
            }
        }
    }
    (rows, None)
}

/// Whether there are any.
fn report_wrong_answers(system: &NumeralSystem, rows: &[Row]) -> bool {
    let first_wrong = |operation: Operation| {
        let row = rows
            .iter()
            .find(|row| row.steps(operation) == Steps::Wrong)?;
        Some(operation.applied_to(row.number))
    };
    let wrong: Vec<_> = Operation::ALL.into_iter().filter_map(first_wrong).collect();
    for term in &wrong {
        let message = format!("{} `{term}` does not give the right numeral", system.name());
        report::error(&message, None);
    }
    !wrong.is_empty()
}

fn print_table(rows: &[Row], out: &mut dyn Write) -> io::Result<()> {
    let sizes = ["n", "tree", "nodes"].map(String::from).into_iter();
    let mut lines: Vec<Vec<_>> =
        vec![(sizes.chain(Operation::ALL.map(|it| it.applied_to("n")))).collect()];
    for row in rows {
        let nodes = with_commas(row.size.nodes as u64);
        let sizes = [with_commas(row.number), row.size.tree.to_string(), nodes];
        let steps = Operation::ALL.map(|operation| match row.steps(operation) {
            Steps::Counted(beta) => with_commas(beta),
            Steps::Wrong => "wrong".to_owned(),
            Steps::Stopped(_) => "limit".to_owned(),
            _ => "-".to_owned(),
        });
        lines.push(sizes.into_iter().chain(steps).collect());
    }
    table::print(&lines, usize::MAX, out)
}

fn to_json(encoding: &str, row: &Row) -> Value {
    let mut object = json!({
        "encoding": encoding,
        "n": row.number,
        "tree_size": row.size.tree.exact(),
        "tree_size_log10": row.size.tree.log10(),
        "nodes": row.size.nodes,
    });
    for operation in Operation::ALL {
        object[operation.keyword()] = match row.steps(operation) {
            Steps::Counted(beta) => beta.into(),
            _ => Value::Null,
        };
    }
    object
}
