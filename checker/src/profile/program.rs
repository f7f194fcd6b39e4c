//! The profile of terms that are reduced, and not checked.

use std::sync::Arc;
use std::time::{Duration, Instant};

use lamgraph_reducer::calls::{Account, Detail, account_by_value};
use lamgraph_reducer::strategy::finish_by_value;
use lamgraph_reducer::{Budget, Engine, Graph, Node, Stopped, Term};
use lamgraph_traces::Profile;
use lamgraph_traces::profile::{
    CheckedDefinition, Conversion, Entries, Failure, Outcome, SourceFile, Span, Verdict, Work,
};
use rustc_hash::FxHashMap;

use super::rows;
use crate::load::{Subject, Text, Workspace};

/// A term is named by this many characters of its text.
const NAME_LENGTH: usize = 40;

/// Reduces each of `subjects` as `eval` does, within a new `budget`, and gives their profile with
/// call trees. It also gives the limit that the first to be stopped met.
pub fn profile_program(
    mut workspace: Workspace,
    subjects: &[Subject],
    budget: impl Fn() -> Budget,
) -> (Profile, Option<Stopped>) {
    let mut rows = Rows::default();
    rows.entries.is_of_program = true;
    let mut origins = FxHashMap::default();
    for (text, definitions) in workspace.written_definitions() {
        // Only an outline has the places of the names. It finds them whatever else it stumbles on.
        let (mut scratch, mut program) = (Graph::new(), workspace.program().emptied());
        let declared = program.outline(&mut scratch, text.text(), &[]).declarations;
        let mut definitions = definitions.iter().peekable();
        for declaration in declared {
            let name = scratch.definition_name(declaration.definition);
            if let Some(&own) =
                definitions.next_if(|&&it| workspace.graph.definition_name(it) == name)
            {
                let span = rows.span(text, declaration.name.range());
                origins.insert(own, rows.add_definition(name, span));
            }
        }
    }

    let (mut accounts, mut first_stop) = (Vec::new(), None);
    let mut engine = Engine::new();
    engine.set_detail(Detail::Calls);
    for subject in subjects {
        let (term, (text, place)) = (workspace.term(subject), subject.place());
        let own = match workspace.graph.node(term) {
            Node::Def(definition) => origins.get(&definition).copied(),
            _ => None,
        };
        let span = match own {
            Some(index) => rows.entries.definitions[index].span,
            None => rows.span(text, place.range()),
        };
        let definition = own.unwrap_or_else(|| rows.add_definition(&name_of(subject), span));
        let mut conversion = Conversion::new(Work::Normalize, span, [term; 2]);
        let is_by_value = workspace.is_call_by_value();
        let (nodes, graph) = (workspace.graph.node_count(), &mut workspace.graph);
        let (result, account) = match is_by_value {
            true => evaluate(graph, &mut conversion, &budget),
            false => normalize(graph, &mut engine, &mut conversion, &mut budget()),
        };
        conversion.cost.nodes = (graph.node_count() - nodes) as u64;
        conversion.definition = Some(definition);
        rows.entries.definitions[definition].time += conversion.cost.time;
        match result {
            Ok(result) => conversion.sides[1] = result,
            Err(stopped) => {
                let mut failure =
                    Failure::new(Outcome::Undecided, span, &format!("the term {stopped}"));
                (failure.definition, failure.conversion) = (Some(definition), Some(accounts.len()));
                rows.entries.failures.push(failure);
                (conversion.verdict, first_stop) =
                    (Verdict::Undecided, first_stop.or(Some(stopped)));
            }
        }
        rows.entries.conversions.push(conversion);
        accounts.push(account);
    }

    let (graph, mut entries) = (workspace.graph, rows.entries);
    entries.outcome = Some(first_stop.map_or(Outcome::Accepted, |_| Outcome::Undecided));
    entries.origins = rows::origins(&graph, &entries.conversions, |name| {
        match graph.node(name) {
            Node::Def(definition) => origins.get(&definition).copied(),
            _ => None,
        }
    });
    rows::charge(&graph, &mut entries, accounts.iter(), Detail::Calls);
    let time = entries.conversions.iter().map(|it| it.cost.time).sum();
    let profile = Profile::new(graph, entries, time).expect("the record is consistent");
    (profile, first_stop)
}

/// Fills in the cost of `conversion`.
fn normalize(
    graph: &mut Graph,
    engine: &mut Engine,
    conversion: &mut Conversion,
    budget: &mut Budget,
) -> (Result<Term, Stopped>, Account) {
    let (began, before) = (Instant::now(), engine.counts());
    let result = engine.normalize(graph, conversion.sides[0], budget);
    let (cost, after) = (&mut conversion.cost, engine.counts());
    cost.time = began.elapsed();
    cost.beta = after.beta + after.matches - before.beta - before.matches;
    (cost.unfoldings, cost.reused) = (
        after.unfoldings - before.unfoldings,
        after.reused - before.reused,
    );
    (result, engine.take_account())
}

/// As [`normalize`], by value.
fn evaluate(
    graph: &mut Graph,
    conversion: &mut Conversion,
    budget: impl Fn() -> Budget,
) -> (Result<Term, Stopped>, Account) {
    let (began, mut first) = (Instant::now(), budget());
    let finished = finish_by_value(graph, conversion.sides[0], &mut first);
    let finished = finished.and_then(|it| it.map_err(|_| Stopped::Diverges));
    let (sides, cost) = (conversion.sides, &mut conversion.cost);
    (conversion.work, cost.time) = (Work::Evaluate, began.elapsed());
    (cost.beta, cost.unfoldings) = finished.map_or((first.spent(), 0), |it| {
        (it.counts.steps - it.counts.unfoldings, it.counts.unfoldings)
    });
    let account = account_by_value(graph, sides, cost.beta, cost.beta, &mut budget());
    (finished.map(|it| it.term), account)
}

fn name_of(subject: &Subject) -> String {
    let words: Vec<_> = subject
        .text()
        .split_whitespace()
        .take(NAME_LENGTH)
        .collect();
    let text = words.join(" ");
    match text.char_indices().nth(NAME_LENGTH) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text,
    }
}

#[derive(Default)]
struct Rows {
    entries: Entries,
    /// One for each of its files.
    texts: Vec<Arc<Text>>,
}

impl Rows {
    fn span(&mut self, text: &Arc<Text>, range: std::ops::Range<usize>) -> Span {
        let known = self.texts.iter().rposition(|it| Arc::ptr_eq(it, text));
        let file = known.unwrap_or_else(|| {
            (self.entries.files).push(SourceFile::new(text.name(), text.text()));
            self.texts.push(text.clone());
            self.texts.len() - 1
        });
        Span::new(file, range)
    }

    fn add_definition(&mut self, name: &str, span: Span) -> usize {
        let name = name.replace(char::is_control, "\u{fffd}");
        (self.entries.definitions).push(CheckedDefinition::new(name, span, Duration::ZERO));
        self.entries.definitions.len() - 1
    }
}
