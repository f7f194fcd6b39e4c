//! The command line.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use clap::builder::RangedU64ValueParser;
use clap::{Parser, ValueEnum};
use lamgraph_checker::load::Reading;
use lamgraph_reducer::Eta;
use lamgraph_reducer::lam::Syntax;
use lamgraph_reducer::numeral::Encoding;
use lamgraph_traces::samples::{self, Sample};

use crate::diagram::Sharing;
use crate::state::{
    Choices, DEFAULT_DETAIL, DETAILS, Destination, MAX_NUMBER, Method, Page, Recipe, Request,
    Session,
};
use crate::window::LEAST_SIZE;

/// Replays λ-calculus reductions, and shows their sharing.
#[derive(Clone, Debug, Parser)]
#[command(name = "lamgraph-viewer", version)]
pub struct Launch {
    /// A trace or profile (.ron), a program (.lam, .blc, .blc8) or a proof (.ced, .self, .tvec, .trellys);
    /// two are shown side by side
    #[arg(value_name = "FILE", num_args = 0..=2)]
    files: Vec<PathBuf>,

    /// A term to reduce, over the definitions of FILE or the built-in ones
    #[arg(short = 'e', long = "expr", value_name = "TERM")]
    term: Option<String>,

    /// Open a built-in sample
    #[arg(long, value_name = "NAME", value_parser = sample, conflicts_with_all = ["files", "term"])]
    sample: Option<&'static Sample>,

    /// Open the numerals page at this number; FILE may add an encoding, with its zero and succ
    #[arg(long, value_name = "N", conflicts_with_all = ["sample", "term"], value_parser = within(0..=MAX_NUMBER))]
    number: Option<usize>,

    /// Check the proof in FILE and show where the time goes
    #[arg(long, requires = "files", conflicts_with_all = ["term", "number"])]
    profile: bool,

    /// In a profile, select the last definition of this name, if there is one
    #[arg(long, value_name = "NAME", requires = "files")]
    definition: Option<String>,

    /// Look for imports in this folder too
    #[arg(short = 'I', long, value_name = "DIR")]
    include: Vec<PathBuf>,

    /// How to reduce a term: cbv, parallel, parallel-cbv, normal, cbn, graph, applicative,
    /// optimal, optimal-rounds or normal-form
    #[arg(long, value_name = "S", default_value_t)]
    strategy: Method,

    /// Take η steps too, whenever the strategy has no other
    #[arg(long)]
    eta: bool,

    /// Show the same term under this strategy beside it
    #[arg(long, value_name = "S")]
    compare: Option<Method>,

    /// Record no more steps than this
    #[arg(long, value_name = "N", default_value_t = Recipe::default().max_steps)]
    max_steps: usize,

    /// The encoding of numerals in terms: church, scott, parigot or stump-fu
    #[arg(long, value_name = "ENCODING")]
    numerals: Option<Encoding>,

    /// Read each letter as a variable, as textbooks do
    #[arg(long)]
    letters: bool,

    /// Keep the built-in definitions in scope under those of FILE
    #[arg(long)]
    prelude: bool,

    /// Give no warning for a name that is not defined
    #[arg(long)]
    allow_free: bool,

    /// How FILE is written, or else the term: lam, debruijn, debruijn1, blc or blc8
    #[arg(long, value_name = "SYNTAX")]
    from: Option<Syntax>,

    /// Start at this step
    #[arg(long, value_name = "N", default_value_t = 0)]
    step: usize,

    /// Draw the unshared tree while it is small enough
    #[arg(long)]
    tree: bool,

    /// Draw every term that this one reduces to, with the path of each strategy
    #[arg(long, conflicts_with = "tree")]
    paths: bool,

    /// What to draw as shared
    #[arg(long, value_name = "WHAT", value_enum, default_value_t)]
    share: Sharing,

    /// Draw an application as one head with its arguments
    #[arg(long)]
    calls: bool,

    /// Write out the subterms that have names, and numerals
    #[arg(long)]
    no_names: bool,

    /// Draw every unit of a repeating chain
    #[arg(long)]
    no_repeats: bool,

    /// Step a definition at a time
    #[arg(long)]
    by_definition: bool,

    /// Draw about this many nodes, and fold the rest
    #[arg(long, value_name = "N", default_value_t = DEFAULT_DETAIL, value_parser = within(DETAILS))]
    detail: usize,

    /// The colours; by default the system's, and light for a screenshot or an export
    #[arg(long)]
    theme: Option<Theme>,

    /// The size of the window
    #[arg(long, value_name = "WIDTHxHEIGHT", default_value = "1280x800", value_parser = window_size)]
    pub(crate) size: egui::Vec2,

    /// Draw the window, save it as a PNG and exit
    #[arg(long, value_name = "OUT.png")]
    pub(crate) screenshot: Option<PathBuf>,

    /// Save the picture (.svg, .png) or the reduction (.html, .gif, .tex) and exit; this needs no display
    #[arg(long, value_name = "OUT", conflicts_with = "screenshot")]
    pub(crate) export: Option<PathBuf>,

    /// The steps of the reduction to export, as 10..40, 10.. or ..40; all by default
    #[arg(long, value_name = "FIRST..LAST", requires = "export", value_parser = steps)]
    pub(crate) steps: Option<RangeInclusive<usize>>,

    /// Replace the exported file without asking
    #[arg(long, requires = "export")]
    pub(crate) force: bool,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Theme {
    Light,
    Dark,
}

fn within(range: RangeInclusive<usize>) -> RangedU64ValueParser<usize> {
    (*range.start() as u64..=*range.end() as u64).into()
}

fn sample(name: &str) -> Result<&'static Sample, String> {
    samples::ALL
        .iter()
        .find(|sample| sample.name == name)
        .ok_or_else(|| {
            let names: Vec<_> = samples::ALL.iter().map(|sample| sample.name).collect();
            format!("choose from {}", names.join(", "))
        })
}

fn steps(text: &str) -> Result<RangeInclusive<usize>, String> {
    let end = |text: &str, open: usize| {
        if text.is_empty() {
            Some(open)
        } else {
            text.parse().ok()
        }
    };
    let ends = text.split_once("..").or(text.split_once('-'));
    let range = ends.and_then(|(first, last)| {
        Some(end(first, 0)?..=end(last.trim_start_matches('='), usize::MAX)?)
    });
    range
        .filter(|it| !it.is_empty())
        .ok_or_else(|| "expected a first step and a later one, as in 10..40".to_owned())
}

fn window_size(text: &str) -> Result<egui::Vec2, String> {
    let [least_width, least_height] = LEAST_SIZE;
    let side = |text: &str, least: u16| {
        text.parse()
            .ok()
            .filter(|side| (least..=8192).contains(side))
            .map(f32::from)
    };
    let size = text.split_once(['x', '×']).and_then(|(width, height)| {
        Some(egui::vec2(
            side(width, least_width)?,
            side(height, least_height)?,
        ))
    });
    size.ok_or_else(|| format!("expected a size from {least_width}x{least_height} to 8192x8192"))
}

impl Launch {
    pub(crate) fn theme(&self) -> Option<egui::Theme> {
        match self.theme {
            Some(Theme::Dark) => Some(egui::Theme::Dark),
            None if self.screenshot.is_none() && self.export.is_none() => None,
            _ => Some(egui::Theme::Light),
        }
    }

    fn reading(&self) -> Reading {
        let mut reading = Reading::default();
        (reading.numerals, reading.reads_letters) = (self.numerals, self.letters);
        (reading.has_prelude, reading.allows_free) = (self.prelude, self.allow_free);
        if let Some(syntax) = self.from {
            let file = self.files.first().map(PathBuf::as_path);
            reading.choose_syntax(syntax, file, self.term.is_some());
        }
        reading
    }

    /// A session that has begun to open what the arguments ask for.
    pub(crate) fn session(&self) -> Session {
        let recipe = Recipe {
            method: self.strategy,
            eta: if self.eta { Eta::On } else { Eta::Off },
            reading: self.reading(),
            max_steps: self.max_steps,
            include: self.include.clone(),
            definition: self.definition.clone(),
            choices: Choices {
                wants_tree: self.tree,
                wants_paths: self.paths,
                sharing: self.share,
                has_names: !self.no_names,
                has_repeats: !self.no_repeats,
                joins_calls: self.calls,
                goes_by_definition: self.by_definition,
                detail: self.detail,
                wants_let: None,
            },
            ..Recipe::default()
        };
        let mut session = Session::new(recipe);
        session.typed = self.term.clone().unwrap_or_default();
        let mut requests: Vec<_> = self
            .files
            .iter()
            .map(|path| Request::File(path.clone(), self.term.clone()))
            .collect();
        requests.extend(self.sample.map(Request::Sample));
        if let (Some(term), []) = (&self.term, self.files.as_slice()) {
            requests.push(Request::Typed(session.library.clone(), term.clone()));
        }
        if self.profile {
            requests = self.files.iter().cloned().map(Request::Profile).collect();
        }
        if let Some(number) = self.number {
            (session.page, session.numerals.number) = (Page::Numerals, number);
            requests = self.files.iter().cloned().map(Request::Encoding).collect();
        }
        session.open(requests, self.compare, Destination::Desk(self.step));
        session
    }
}
