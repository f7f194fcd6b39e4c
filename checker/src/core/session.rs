//! The state of one check, which every calculus works on.

use std::path::PathBuf;
use std::time::Instant;

use lamgraph_reducer::strategy::Inliner;
use lamgraph_reducer::{Budget, Definition, Engine, Graph, Limits, Monitor};

use super::imports::Modules;
use super::search::Search;
use super::{Diagnostic, Fault, Notes, Recording, Sources, Unsaved};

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
    /// Whether System S files also give their erasure to Fω, in
    /// [`Report::output`](super::Report::output).
    pub fomega: bool,
    /// Whether the kernels decide every conversion by [plain substitution](lamgraph_reducer::plain),
    /// so that a verdict rests on no machine. This can be far slower.
    pub recheck: bool,
}

pub(crate) struct Session {
    pub(crate) graph: Graph,
    pub(crate) sources: Sources,
    pub(crate) options: Options,
    pub(crate) unsaved: Unsaved,
    pub(super) notes: Option<Notes>,
    pub(super) budget: Budget,
    pub(super) recording: Option<Recording>,
    pub(super) modules: Modules,
    pub(super) search: Search,
    pub(super) engine: Engine,
    pub(super) inliner: Inliner,
    pub(super) hidden: Vec<Definition>,
    /// The bytes outside the graph that count against the memory limit.
    pub(super) held: usize,
    pub(super) started: Instant,
    pub(super) depth: usize,
    pub(super) levels_entered: u64,
    pub(super) ticks: u32,
    pub(crate) stack_base: usize,
    pub(super) limits_met: usize,
}

impl Session {
    pub(crate) fn new(options: Options, graph: Graph) -> Self {
        Self {
            graph,
            engine: Engine::new(),
            inliner: Inliner::default(),
            hidden: Vec::new(),
            held: 0,
            ticks: 0,
            stack_base: 0,
            limits_met: 0,
            unsaved: Unsaved::default(),
            notes: None,
            sources: Sources::default(),
            budget: Budget::new(options.limits),
            recording: None,
            modules: Modules::default(),
            search: Search::default(),
            started: Instant::now(),
            depth: 0,
            levels_entered: 0,
            options,
        }
    }

    /// Records an error against the file being checked.
    pub(crate) fn report(&mut self, diagnostic: Diagnostic) {
        self.limits_met += usize::from(diagnostic.fault == Fault::Limit);
        self.record_error(&diagnostic);
        self.modules.current().diagnostics.push(diagnostic);
    }

    /// Whether the file being checked is refused already, for an error in it or in an import.
    pub(crate) fn has_errors(&mut self) -> bool {
        self.modules.current().has_errors()
    }

    /// Says that the erased terms of the file being checked run by value.
    pub(crate) fn run_by_value(&mut self) {
        self.modules.current().is_call_by_value = true;
    }

    /// Adds a line to what the check of this file prints.
    pub(crate) fn output(&mut self, line: String) {
        self.modules.current().output.push(line);
    }

    /// Makes `definition` opaque until the check is over.
    pub(crate) fn hide(&mut self, definition: Definition) {
        self.graph.set_opaque(definition, true);
        self.hidden.push(definition);
    }

    /// The graph, with every hidden definition unfolding again.
    pub(crate) fn into_graph(mut self) -> Graph {
        for definition in self.hidden {
            self.graph.set_opaque(definition, false);
        }
        self.graph
    }
}
