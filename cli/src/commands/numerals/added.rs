//! The options that add an encoding of the user's own.

use std::path::{Path, PathBuf};

use lamgraph_checker::load::Workspace;
use lamgraph_reducer::Term;
use lamgraph_reducer::print::Printer;
use lamgraph_traces::numerals::{NumeralSystem, Operation};

use crate::options::{LimitOptions, SyntaxOptions};
use crate::status::Failure;
use crate::{input, report};

#[derive(clap::Args)]
#[command(next_help_heading = "Your own encoding")]
pub struct AddedEncoding {
    /// A file that defines it: .lam, or a source of one of the calculi
    file: Option<PathBuf>,
    /// Its zero [default: the file's `zero`]
    #[arg(long, value_name = "TERM")]
    zero: Option<String>,
    /// Its successor [default: the file's `succ`]
    #[arg(long, value_name = "TERM", alias = "successor")]
    succ: Option<String>,
    /// Its predecessor [default: the file's `pred`, if any]
    #[arg(long, value_name = "TERM")]
    pred: Option<String>,
    /// Its addition [default: the file's `add`, if any]
    #[arg(long, value_name = "TERM")]
    add: Option<String>,
    /// Its multiplication [default: the file's `mul`, if any]
    #[arg(long, value_name = "TERM")]
    mul: Option<String>,
    /// What to call it [default: the file's name]
    #[arg(long)]
    name: Option<String>,
    /// Another folder in which to look for the imports of FILE
    #[arg(short = 'I', long, value_name = "DIR")]
    include: Vec<PathBuf>,
    #[command(flatten)]
    syntax: SyntaxOptions,
}

impl AddedEncoding {
    pub fn load(&self, limits: LimitOptions) -> Result<Option<NumeralSystem>, Failure> {
        let given = [&self.succ, &self.pred, &self.add, &self.mul];
        if self.file.is_none() && self.zero.is_none() && given.iter().all(|it| it.is_none()) {
            return Ok(None);
        }
        let file = self.file.as_deref();
        let mut workspace = input::workspace(self.syntax, file, false, &self.include, limits);
        if let Some(path) = file {
            input::load(&mut workspace, path)?;
            report::warnings(&workspace.take_warnings());
        }
        let mut operations = [None; 4];
        for ((found, operation), text) in operations.iter_mut().zip(Operation::ALL).zip(given) {
            *found = part(&mut workspace, operation.keyword(), text.as_deref())?;
        }
        let missing = |name: &str| {
            let failure = Failure::unusable(format!("the encoding has no `{name}`"));
            failure.with_help(format!("define it in the file, or name it with --{name}"))
        };
        let zero = part(&mut workspace, "zero", self.zero.as_deref())?;
        let zero = zero.ok_or_else(|| missing("zero"))?;
        let successor = operations[0].ok_or_else(|| missing("succ"))?;

        let stem = self
            .file
            .as_deref()
            .and_then(Path::file_stem)
            .filter(|&it| it != "-");
        let stem = stem.map_or("custom".into(), |stem| stem.to_string_lossy());
        let name = self.name.as_deref().unwrap_or(&stem);
        Ok(Some(workspace.into_numerals(
            name,
            [zero, successor],
            operations,
        )))
    }
}

/// The term given for `--name`, or else the definition of that name.
fn part(
    workspace: &mut Workspace,
    name: &str,
    given: Option<&str>,
) -> Result<Option<Term>, Failure> {
    let Some(text) = given else {
        return Ok(workspace.named(name).map(|it| workspace.term(&it)));
    };
    let [subject] = &input::parse(workspace, &format!("<--{name}>"), text)?[..] else {
        return Err(Failure::unusable(format!("--{name} needs one term")));
    };
    let term = workspace.term(subject);
    // A misspelt name is a free variable, which would be measured without complaint.
    match workspace.graph.free_variables(term).first() {
        Some(&free) => {
            report::warnings(&workspace.take_warnings());
            let free = Printer::new(&workspace.graph).text(free);
            Err(Failure::unusable(format!(
                "--{name}: `{free}` is not defined"
            )))
        }
        None => Ok(Some(term)),
    }
}
