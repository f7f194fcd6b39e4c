//! Hover, completion and reduction in a `.lam` file.

use std::ops::Range;
use std::sync::Arc;
use std::time::Duration;

use lamgraph_reducer::lam::Referent;
use lamgraph_reducer::numeral::Encoding;
use lamgraph_reducer::print::{Printer, with_commas};
use lamgraph_reducer::strategy::unfold_definitions;
use lamgraph_reducer::text::Span;
use lamgraph_reducer::{Budget, Definition, Engine, Graph, Limits, Node, Term, Unfold};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::editor::{Action, Completion, Hover, Queries, Role};
use crate::load::{Survey, Text, Workspace};

/// The fuel for reducing a selection. Editors ask at each move of a bare cursor, which gets less.
const SELECTION_FUEL: u64 = 30_000_000;
const CURSOR_FUEL: u64 = 100_000;
const MOST_MEMORY: usize = 256 << 20;
const LONGEST_WAIT: Duration = Duration::from_secs(1);
/// The most nodes of a tree that an edit writes, and the most characters of a term in a hover.
const LARGEST_EDIT: u64 = 5000;
const LONGEST_SHOWN: usize = 400;

pub(super) struct Loaded {
    workspace: Workspace,
    survey: Survey,
    root: Arc<Text>,
}

/// A part of the text, as a term in a graph of its own. The variables bound around it are free.
struct Phrase {
    span: Span,
    graph: Graph,
    term: Term,
}

impl Queries for Loaded {
    fn hover(&mut self, at: usize) -> Option<Hover> {
        let outline = &self.survey.outline;
        let declared = outline
            .declarations
            .iter()
            .map(|it| (it.name, Referent::Defined(it.definition)));
        let bound = outline
            .locals
            .iter()
            .map(|it| (it.name, Referent::Local(it.name)));
        let mut names = declared
            .chain(bound)
            .chain(outline.mentions.iter().copied());
        let (span, text) = match names.find(|it| it.0.range().contains(&at)) {
            Some((span, Referent::Defined(definition))) => (span, self.describe(definition)?),
            Some((span, Referent::Local(binder))) => {
                let (line, _) = self.root.line_and_column(binder.start);
                let name = &self.root.text()[binder.range()];
                (span, format!("{name}: a variable, bound on line {line}"))
            }
            None => {
                let Phrase {
                    span,
                    mut graph,
                    term,
                } = self.phrase(at..at + 1)?;
                let normal = Engine::new().normalize(&mut graph, term, &mut budget(CURSOR_FUEL));
                (span, format!("normal form: {}", show(&graph, normal.ok()?)))
            }
        };
        let range = span.range();
        Some(Hover { range, text })
    }

    fn completions(&mut self, at: usize, prefix: &str) -> Vec<Completion> {
        let locals = self.locals_at(at);
        let mut defined = Vec::from_iter(self.definitions_at(at));
        defined.retain(|(name, _)| !locals.contains(name));
        let local = |&name: &&str| Completion {
            name: name.to_owned(),
            role: Role::Variable,
            detail: None,
        };
        let global = |(name, definition): (&str, Definition)| Completion {
            name: name.to_owned(),
            role: Role::Function,
            detail: name
                .starts_with(prefix)
                .then(|| self.describe(definition))
                .flatten(),
        };
        let mut all: Vec<_> = locals
            .iter()
            .map(local)
            .chain(defined.into_iter().map(global))
            .collect();
        all.sort_by(|left, right| left.name.cmp(&right.name));
        all
    }

    fn actions(&mut self, selection: Range<usize>) -> Vec<Action> {
        let fuel = if selection.is_empty() {
            CURSOR_FUEL
        } else {
            SELECTION_FUEL
        };
        let Some(Phrase {
            span,
            mut graph,
            term,
        }) = self.phrase(selection)
        else {
            return Vec::new();
        };
        let normal = Engine::new().normalize(&mut graph, term, &mut budget(fuel));
        let head = graph.weak_head(term, Unfold::Always, &mut budget(fuel.min(CURSOR_FUEL)));
        let offer = |(title, result): (&str, Result<Term, _>)| {
            let text = self.written_at(span, &mut graph, result.ok().filter(|&it| it != term)?)?;
            Some(Action {
                title: title.to_owned(),
                edits: vec![(span.range(), text)],
            })
        };
        let results = [("Normalise", normal), ("Head-normalise", head)];
        results.into_iter().filter_map(offer).collect()
    }
}

impl Loaded {
    pub(super) fn new(workspace: Workspace, survey: Survey, root: Arc<Text>) -> Self {
        Self {
            workspace,
            survey,
            root,
        }
    }

    /// A definition as its file has it, or for the prelude as it prints.
    fn describe(&self, definition: Definition) -> Option<String> {
        let Some((origin, declared)) = self.survey.declarations.get(&definition) else {
            let graph = &self.workspace.graph;
            let body = show(graph, graph.body(definition)?);
            return Some(format!("{} = {body}", graph.definition_name(definition)));
        };
        let written = &origin.text()[declared.extent.range()];
        Some(match written.char_indices().nth(LONGEST_SHOWN) {
            Some((end, _)) => format!("{}…", &written[..end]),
            None => written.to_owned(),
        })
    }

    fn locals_at(&self, at: usize) -> FxHashSet<&str> {
        let locals = self.survey.outline.locals.iter();
        let around = locals.filter(|it| it.scope.start <= at && at <= it.scope.end);
        around
            .map(|it| &self.root.text()[it.name.range()])
            .collect()
    }

    /// What is imported, and what the file has defined above `at` or is defining there.
    fn definitions_at(&self, at: usize) -> FxHashMap<&str, Definition> {
        let (graph, own) = (&self.workspace.graph, &self.survey.outline.declarations);
        let is_own = |it: &Definition| own.binary_search_by_key(it, |it| it.definition).is_ok();
        let mut visible: FxHashMap<_, _> =
            self.workspace.program().definitions().into_iter().collect();
        visible.retain(|_, definition| !is_own(definition));
        let above = own.iter().take_while(|it| it.name.end < at);
        visible.extend(above.map(|it| (graph.definition_name(it.definition), it.definition)));
        visible
    }

    /// The smallest name, parenthesis or whole term that holds `selection`.
    fn phrase(&self, selection: Range<usize>) -> Option<Phrase> {
        let (text, outline) = (self.root.text(), &self.survey.outline);
        let selected = text.get(selection.clone())?;
        let start = selection.end - selected.trim_start().len();
        let end = start + selected.trim().len();
        let is_defined = |it: &&(Span, Referent)| matches!(it.1, Referent::Defined(_));
        let names = outline.mentions.iter().filter(is_defined).map(|it| it.0);
        let around = names.chain(outline.phrases.iter().copied());
        let around = around.filter(|it| it.start <= start && end <= it.end);
        let span = around.min_by_key(|it| it.range().len())?;

        // Only what it names is in scope, so a variable from outside stays a variable.
        let mut program = self.workspace.program().emptied().with_free_names(true);
        for (name, referent) in &outline.mentions {
            if let (true, Referent::Defined(definition)) =
                (span.range().contains(&name.start), referent)
            {
                program.insert(&text[name.range()], *definition);
            }
        }
        let mut graph = self.workspace.graph.clone();
        let term = program.parse_term(&mut graph, &format!("({})", &text[span.range()]));
        let term = term.ok()?;
        Some(Phrase { span, graph, term })
    }

    /// The text to put at `span` for `result`, if its names would mean the same there.
    fn written_at(&self, span: Span, graph: &mut Graph, mut result: Term) -> Option<String> {
        let (locals, defined) = (self.locals_at(span.start), self.definitions_at(span.start));
        let is_used_here = |name: &str| {
            let mut mentions = self.survey.outline.mentions.iter();
            mentions.any(|it| {
                span.range().contains(&it.0.start) && &self.root.text()[it.0.range()] == name
            })
        };
        let keeps_its_meaning = |graph: &Graph, term| {
            graph
                .nodes(term)
                .into_iter()
                .all(|node| match graph.node(node) {
                    Node::Def(definition) => {
                        let name = graph.definition_name(definition);
                        defined.get(name) == Some(&definition) && !locals.contains(name)
                    }
                    Node::Free(name) if locals.contains(graph.text(name)) => {
                        is_used_here(graph.text(name))
                    }
                    Node::Free(name) => !defined.contains_key(graph.text(name)),
                    _ => true,
                })
        };
        if !keeps_its_meaning(graph, result) {
            result = unfold_definitions(graph, result);
        }
        if !keeps_its_meaning(graph, result) || !graph.size(result).tree.is_at_most(LARGEST_EDIT) {
            return None;
        }
        let (text, printed) = (self.root.text(), Printer::new(graph).text(result));
        let (before, after) = (text[..span.start].trim_end_matches(' '), &text[span.end..]);
        let is_whole = (before.is_empty() || before.ends_with(['\n', '=', ';']))
            && after
                .trim_start_matches(' ')
                .chars()
                .next()
                .is_none_or(|it| it == ';')
            || self
                .survey
                .outline
                .declarations
                .iter()
                .any(|it| it.extent.end == span.end && before.ends_with('='));
        let is_spaced = text[..span.start].ends_with([' ', '(', '\n'])
            && after.starts_with([' ', ')', '\n', ';']);
        Some(
            match is_whole || graph.children(result).is_empty() && is_spaced {
                true => printed,
                false => format!("({printed})"),
            },
        )
    }
}

fn budget(fuel: u64) -> Budget {
    let limits = Limits::default().with_fuel(fuel).with_memory(MOST_MEMORY);
    Budget::new(limits.with_timeout(LONGEST_WAIT))
}

fn show(graph: &Graph, term: Term) -> String {
    let text = Printer::new(graph).limit(LONGEST_SHOWN).text(term);
    let numeral = |&encoding: &Encoding| Some((encoding, encoding.recognise(graph, term)?));
    match Encoding::ALL.iter().find_map(numeral).filter(|it| it.1 > 0) {
        Some((encoding, number)) => format!("{text}\n-- {encoding} {}", with_commas(number)),
        None => text,
    }
}
