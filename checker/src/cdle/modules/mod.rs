//! Modules: their parameters, top-level definitions and imports.
//!
//! A definition is closed over all the parameters of its module. A name stands for a definition
//! applied to some of them: inside the module to the parameters themselves, and in an importer to
//! the arguments of the import.

mod arguments;
mod commands;
mod definitions;
mod imports;
mod listing;
mod names;
mod scope;

use std::sync::Arc;

use lamgraph_reducer::{Graph, Symbol, Term};
use rustc_hash::FxHashMap;

use super::context::{Context, Sort, Variable};
use super::syntax::{Name, Passing};
use super::{Rule, Typed};
use crate::core::Names;
use arguments::Supplied;
use scope::{Applied, Declared, TopLevel};

/// A file that has been checked.
pub(crate) struct Module {
    /// As its `module` line has it.
    name: String,
    parameters: Vec<Parameter>,
    scope: TopLevel,
    /// What an importer sees.
    exports: TopLevel,
    /// Whether an error may have cost it some of its names.
    is_partial: bool,
    has_errors: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Parameter {
    name: Name,
    pub(super) passing: Passing,
    pub(super) variable: Variable,
}

impl Parameter {
    /// This parameter, erased if it was not.
    fn erased(self) -> Self {
        let passing = match self.passing {
            Passing::Relevant | Passing::Erased => Passing::Erased,
            Passing::Type => Passing::Type,
        };
        Self { passing, ..self }
    }
}

/// A closed top-level definition.
struct Global {
    sort: Sort,
    typed: Typed,
    /// How a core term cites it.
    rule: Rule,
    /// How it takes its module's parameters.
    passing: Arc<[Passing]>,
    constructor: Option<Membership>,
}

impl Global {
    /// Its value, given arguments for some of its module's parameters.
    fn applied_to(&self, graph: &mut Graph, arguments: &[Supplied]) -> Term {
        let passed = arguments.iter().zip(self.passing.iter());
        let kept =
            passed.filter(|&(_, &passing)| self.sort != Sort::Term || passing == Passing::Relevant);
        kept.fold(self.typed.value, |value, (argument, _)| {
            graph.app(value, argument.value)
        })
    }
}

/// What makes a definition a constructor.
struct Membership {
    datatype: Term,
    position: usize,
    /// How it takes the parameters of its datatype.
    parameters: Vec<Passing>,
    /// If it takes one of those unerased, the same constructor taking all erased.
    erasing: Option<Arc<Global>>,
}

/// The top level of the file being checked.
#[derive(Clone, Default)]
pub(crate) struct Namespace {
    name: String,
    /// The parameters, as Γ.
    context: Context,
    parameters: Vec<Parameter>,
    passing: Arc<[Passing]>,
    arguments: Arc<[Supplied]>,
    /// The modules imported here.
    imported: Vec<Arc<Module>>,
    scope: TopLevel,
    /// The names that importers will see.
    exported: Names<Symbol, Declared>,
    /// For each definition used here, what it was first applied to, which errors leave out.
    instances: FxHashMap<Term, Term>,
    /// Whether an error may have cost it some names, so that unknown ones are no news.
    is_partial: bool,
    /// Whether an error has been reported, here or in an import. Until then none is held back.
    pub(super) has_errors: bool,
    /// Whether a command has come after which there can be no `module` line.
    is_past_heading: bool,
    /// Whether a limit stopped the last command, and so has been reported.
    was_stopped: bool,
}

impl Namespace {
    pub(super) fn parameters(&self) -> &[Parameter] {
        &self.parameters
    }

    /// The definition `folded` with the module arguments that its name supplies here.
    pub(super) fn instance(&self, folded: Term) -> Option<Term> {
        self.instances.get(&folded).copied()
    }
}
