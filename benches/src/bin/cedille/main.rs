//! How far the CDLE checker agrees with Cedille on public code, and how long it takes.

mod mutation;
mod tables;
mod timing;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Parser;
use lamgraph_checker::{Checker, Options, Report, Status};

use tables::{Row, Table};

type Fallible<T> = Result<T, Box<dyn std::error::Error>>;

/// Checks public Cedille code against Cedille's own verdicts, and prints the counts and times.
#[derive(Parser)]
struct Arguments {
    /// A checkout of cedille/cedille
    cedille: PathBuf,
    /// A checkout of cedille/cedille-developments
    developments: PathBuf,
    /// The folder of verdicts.tsv, mutants.tsv, cases.tsv and cases/
    tables: PathBuf,
    /// The lamgraph binary to time as a whole process; by default, the one beside this program
    #[arg(long, value_name = "PATH")]
    lamgraph: Option<PathBuf>,
    /// Instead, make this many random changes to each accepted file, and list those still accepted
    #[arg(long, value_name = "N")]
    mutate: Option<usize>,
    /// The seed of those changes
    #[arg(long, default_value_t = 1)]
    seed: u64,
}

/// A public file, and how to check it.
struct Subject {
    path: PathBuf,
    options: Options,
}

impl Subject {
    fn new(arguments: &Arguments, row: &Row) -> Fallible<Self> {
        let root = match row.get("repo")? {
            "cedille/cedille" => &arguments.cedille,
            _ => &arguments.developments,
        };
        let mut options = Options::default();
        let folders = row.get("import_dirs")?.split(',').filter(|&it| it != "-");
        options.include = folders.map(|folder| root.join(folder)).collect();
        let path = root.join(row.get("path")?);
        Ok(Self { path, options })
    }

    fn checker(&self) -> Checker {
        Checker::new(self.options.clone())
    }
}

/// How many rows came out as expected, of how many: without datatypes, and with.
#[derive(Default)]
struct Tally([(usize, usize); 2]);

impl Tally {
    fn add(&mut self, row: &Row, checked: &Report, is_expected: bool) -> Fallible<()> {
        let (right, all) = &mut self.0[usize::from(row.get("uses_data")? == "yes")];
        *all += 1;
        if is_expected {
            *right += 1;
        } else {
            let reason = checked.errors.first().map_or("accepted", |it| &it.message);
            eprintln!("unexpected: {row}: {reason}");
        }
        Ok(())
    }

    fn print(&self, label: &str) -> bool {
        let [(plain, of_plain), (data, of_data)] = self.0;
        let (right, all) = (plain + data, of_plain + of_data);
        println!(
            "{label:<22}{right:>4} of {all:<4} (without datatypes {plain} of {of_plain}, with {data} of {of_data})"
        );
        right == all
    }
}

fn verdicts(arguments: &Arguments, table: &Table, recheck: bool) -> Fallible<bool> {
    let mut tally = Tally::default();
    for row in table.rows() {
        let mut subject = Subject::new(arguments, &row)?;
        subject.options.recheck = recheck;
        let checked = subject.checker().check_file(&subject.path);
        tally.add(&row, &checked, checked.status() == Status::Accepted)?;
    }
    Ok(tally.print(if recheck {
        "with --recheck"
    } else {
        "public files accepted"
    }))
}

fn mutants(arguments: &Arguments) -> Fallible<bool> {
    let mut tally = Tally::default();
    for row in Table::read(&arguments.tables.join("mutants.tsv"))?.rows() {
        let subject = Subject::new(arguments, &row)?;
        let mut text = read(&subject.path)?;
        let (start, old): (usize, _) = (row.get("offset")?.parse()?, row.get("old")?);
        if text.get(start..start + old.len()) != Some(old) {
            return Err(format!("the checkout is not the one that this row is for: {row}").into());
        }
        text.replace_range(start..start + old.len(), row.get("new")?);
        let checked = subject.checker().check_text(&subject.path, &text);
        tally.add(&row, &checked, checked.status() == Status::Refused)?;
    }
    Ok(tally.print("mutants refused"))
}

fn cases(arguments: &Arguments) -> Fallible<bool> {
    let mut tally = Tally::default();
    for row in Table::read(&arguments.tables.join("cases.tsv"))?.rows() {
        let path = arguments.tables.join("cases").join(row.get("file")?);
        let checked = Checker::new(Options::default()).check_file(path);
        let is_expected = match row.get("expected")? {
            "accept" => checked.status() == Status::Accepted,
            "reject" => checked.status() == Status::Refused,
            _ => checked.status() != Status::Undecided,
        };
        tally.add(&row, &checked, is_expected)?;
    }
    Ok(tally.print("small cases hold"))
}

fn read(path: &Path) -> Fallible<String> {
    let text = std::fs::read_to_string(path);
    Ok(text.map_err(|error| format!("cannot read {}: {error}", path.display()))?)
}

fn run(arguments: &Arguments) -> Fallible<bool> {
    let accepted = Table::read(&arguments.tables.join("verdicts.tsv"))?;
    if let Some(count) = arguments.mutate {
        let subjects = accepted.rows().map(|row| Subject::new(arguments, &row));
        mutation::run(
            &subjects.collect::<Fallible<Vec<_>>>()?,
            count,
            arguments.seed,
        )?;
        return Ok(true);
    }
    let agrees = verdicts(arguments, &accepted, false)?
        & verdicts(arguments, &accepted, true)?
        & mutants(arguments)?
        & cases(arguments)?;
    let beside = std::env::current_exe()?.with_file_name("lamgraph");
    timing::run(
        arguments.lamgraph.as_ref().unwrap_or(&beside),
        &arguments.cedille,
    )?;
    Ok(agrees)
}

fn main() -> ExitCode {
    match run(&Arguments::parse()) {
        Ok(agrees) => ExitCode::from(u8::from(!agrees)),
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}
