//! The state of one check, which every calculus works on.

use std::path::PathBuf;
use std::time::Instant;

use lamgraph_reducer::{Budget, Graph, Limits, Monitor, Term, print::with_commas};

use super::imports::Modules;
use super::{Checked, Diagnostic, Recording, Sources, Span, TimedDefinition};

/// How deeply syntax, imports and the types that a rule walks over may nest.
pub const MAX_NESTING: usize = 25_000;

/// How to check.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The fuel is for each definition; the memory and the time are for the whole check.
    pub limits: Limits,
    /// More folders in which to look for imports.
    pub include: Vec<PathBuf>,
    /// Where to report progress, and what may cancel the check.
    pub monitor: Option<Monitor>,
    /// Whether to keep a [`Recording`].
    pub record: bool,
    /// Whether System S files also give their erasure to Fω, in [`Report::output`](super::Report::output).
    pub fomega: bool,
}

pub(crate) struct Session {
    pub(crate) graph: Graph,
    pub(crate) sources: Sources,
    pub(crate) options: Options,
    pub(super) budget: Budget,
    pub(super) recording: Option<Recording>,
    /// The recorded definition that is being checked, and when it began.
    pub(super) current: Option<(usize, Instant)>,
    pub(super) modules: Modules,
    started: Instant,
    depth: usize,
}

impl Session {
    pub(super) fn new(options: Options) -> Self {
        Self {
            graph: Graph::new(),
            sources: Sources::default(),
            budget: Budget::new(options.limits),
            recording: options.record.then(Recording::default),
            current: None,
            modules: Modules::default(),
            started: Instant::now(),
            depth: 0,
            options,
        }
    }

    /// Starts a top-level definition: it gets fresh fuel, and the conversions that follow are its.
    pub(crate) fn begin_definition(&mut self, name: &str, span: Span) {
        self.end_definition();
        self.refuel();
        if let Some(recording) = &mut self.recording {
            self.current = Some((recording.definitions.len(), Instant::now()));
            recording.definitions.push(TimedDefinition {
                name: name.to_owned(),
                span,
                time: std::time::Duration::ZERO,
            });
        }
    }

    /// Ends the current definition, if any. So do the next one, an import and the end of the file.
    pub(crate) fn end_definition(&mut self) {
        if let (Some((index, began)), Some(recording)) = (self.current.take(), &mut self.recording)
        {
            recording.definitions[index].time = began.elapsed();
        }
    }

    pub(super) fn refuel(&mut self) {
        let limits = self.options.limits;
        let left = limits.timeout.saturating_sub(self.started.elapsed());
        let budget = Budget::new(limits.with_timeout(left));
        self.budget = match &self.options.monitor {
            Some(monitor) => budget.watched_by(monitor),
            None => budget,
        };
    }

    /// Records an error against the file being checked.
    pub(crate) fn report(&mut self, diagnostic: Diagnostic) {
        self.modules.current().diagnostics.push(diagnostic);
    }

    /// Offers an erased definition of the file being checked to `eval`, `conv` and `trace`.
    pub(crate) fn export(&mut self, name: &str, erased: Term) {
        let definitions = &mut self.modules.current().definitions;
        definitions.push((name.to_owned(), erased));
    }

    /// Adds a line to what the check of this file prints.
    pub(crate) fn output(&mut self, line: String) {
        self.modules.current().output.push(line);
    }

    /// Goes one level down in a recursion. On success, [`Session::leave`] must follow.
    pub(crate) fn enter(&mut self, span: Span) -> Checked<()> {
        if self.depth == MAX_NESTING {
            return Err(Self::too_deep(span));
        }
        self.depth += 1;
        Ok(())
    }

    pub(crate) fn leave(&mut self) {
        self.depth -= 1;
    }

    /// The error for nesting beyond [`MAX_NESTING`].
    pub(crate) fn too_deep(span: Span) -> Diagnostic {
        let limit = with_commas(MAX_NESTING as u64);
        Diagnostic::limit(span, format!("this is nested more than {limit} deep"))
    }
}
