//! `.lam` files. They are quick to read, so each edit reads all of one again, with its imports.

mod queries;

use std::ops::Range;
use std::path::Path;
use std::sync::{Arc, Mutex};

use lamgraph_reducer::lam::{Highlight, Referent, highlights};
use lamgraph_reducer::text::Span;
use rustc_hash::FxHashMap;

use super::{Analysis, Job, Language, Location, Name, Problem, Role, Symbol};
use crate::core::real_path;
use crate::load::{Message, Reading, Survey, Text, Workspace};
use queries::Loaded;

pub(super) struct Lam;

impl Language for Lam {
    fn check(&mut self, job: &Job<'_>, _: &mut dyn FnMut(Analysis)) -> Option<Analysis> {
        let mut workspace = Workspace::new(Reading::default(), job.options.clone());
        let survey = workspace.survey(job.path, job.text.clone(), job.unsaved);
        if job
            .options
            .monitor
            .as_ref()
            .is_some_and(|it| it.is_cancelled())
        {
            return None;
        }
        let mut places = Places::default();
        let root = workspace.file()?.clone();
        let symbols = survey.outline.declarations.iter().map(|it| Symbol {
            name: it.name.range(),
            extent: it.extent.range(),
            role: Role::Function,
            members: Vec::new(),
        });
        Some(Analysis {
            text: job.text.clone(),
            problems: problems(&survey, workspace.take_warnings(), &mut places),
            symbols: symbols.collect(),
            names: names(&survey, &root, &mut places),
            costs: Vec::new(),
            imports: workspace.files_read()[1..]
                .iter()
                .map(|it| real_path(it))
                .collect(),
            items_checked: survey.outline.declarations.len(),
            queries: Mutex::new(Box::new(Loaded::new(workspace, survey, root))),
        })
    }

    fn tokens(&self, text: &str) -> Vec<(Range<usize>, Role)> {
        let role = |highlight| match highlight {
            Highlight::Number => Role::Number,
            Highlight::Keyword => Role::Keyword,
            Highlight::Operator => Role::Operator,
            Highlight::Module => Role::Module,
            Highlight::Comment => Role::Comment,
            _ => Role::Variable,
        };
        let all = highlights(text).into_iter();
        all.map(|(span, it)| (span.range(), role(it))).collect()
    }
}

/// The real path of each file, by its name.
#[derive(Default)]
struct Places(FxHashMap<String, Arc<Path>>);

impl Places {
    fn locate(&mut self, origin: &Text, span: Span) -> Location {
        let path = self.0.entry(origin.name().to_owned());
        let real = || real_path(origin.path().unwrap_or(Path::new(""))).into();
        Location {
            path: path.or_insert_with(real).clone(),
            text: origin.shared_text(),
            range: span.range(),
        }
    }
}

fn problems(survey: &Survey, warnings: Vec<Message>, places: &mut Places) -> Vec<Problem> {
    let in_full = |it: &Message| {
        let lines = it.notes.iter().chain(&it.help);
        lines.fold(it.text.clone(), |text, line| format!("{text}\n{line}"))
    };
    let own = |it: &Message, is_warning| Problem {
        range: it.place.as_ref().map_or(0..0, |place| place.1.range()),
        message: in_full(it),
        is_warning,
        causes: Vec::new(),
    };
    let mut problems: Vec<_> = warnings.iter().map(|it| own(it, true)).collect();
    for (by_way_of, error) in &survey.errors {
        let (Some(import), Some((origin, span))) = (by_way_of, &error.place) else {
            problems.push(own(error, false));
            continue;
        };
        let cause = (places.locate(origin, *span), in_full(error));
        match problems.last_mut().filter(|it| it.range == import.range()) {
            Some(same_import) => same_import.causes.push(cause),
            None => problems.push(Problem {
                range: import.range(),
                message: format!("this import has errors\n{error}"),
                is_warning: false,
                causes: vec![cause],
            }),
        }
    }
    problems.sort_by_key(|it| it.range.start);
    problems
}

/// The prelude's names are not among them, as they are declared in no file.
fn names(survey: &Survey, root: &Arc<Text>, places: &mut Places) -> Vec<Name> {
    let outline = &survey.outline;
    let declared = outline
        .declarations
        .iter()
        .map(|it| (it.name, Referent::Defined(it.definition)));
    let bound = outline
        .locals
        .iter()
        .map(|it| (it.name, Referent::Local(it.name)));
    let name = |(span, referent): (Span, Referent)| {
        let (role, target) = match referent {
            Referent::Local(binder) => (Role::Variable, places.locate(root, binder)),
            Referent::Defined(definition) => {
                let (origin, declared) = survey.declarations.get(&definition)?;
                (Role::Function, places.locate(origin, declared.name))
            }
        };
        let range = span.range();
        Some(Name {
            range,
            role,
            target,
        })
    };
    let all = declared
        .chain(bound)
        .chain(outline.mentions.iter().copied());
    let mut names: Vec<_> = all.filter_map(name).collect();
    names.sort_by_key(|it| it.range.start);
    names
}
