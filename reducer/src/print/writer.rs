//! Writes λ-terms, with the work still to do on a heap stack.

use super::names::{Name, Names};
use super::sharing::{Place, Plan};
use super::{Lambdas, Printer, Sink};
use crate::{Graph, Node, Term};

/// How tightly a piece of text holds together, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Precedence {
    Binder,
    Infix,
    Application,
    Atom,
}

#[derive(Clone, Copy)]
pub(super) enum Task<'a> {
    Text(&'a str),
    /// A child, in parentheses if it is looser than this.
    Child(Term, usize, Precedence),
    /// The binder's child, after the `let`s that belong there.
    Body(Term),
    /// Opens a binder and writes its variable.
    Variable(Term),
    /// Opens a binder whose variable is not written.
    Hidden(Term),
    Unbind,
    Enter(Term, usize),
    Leave(Term),
    /// `name = value` for an abbreviated node.
    Binding(Term),
    Root(Term),
}

pub(super) fn write(printer: &Printer<'_>, term: Term, sink: &mut dyn Sink) {
    let graph = printer.graph;
    let nodes = graph.nodes(term);
    let mut names = Names::new(term);
    if printer.neighbours.is_empty() {
        names.add_globals(graph, &nodes);
    } else {
        let roots = printer.neighbours.iter().chain([&term]);
        let mut all: Vec<Term> = roots.flat_map(|&it| graph.nodes(it)).collect();
        all.sort_unstable();
        all.dedup();
        names.add_globals(graph, &all);
    }
    names.set_outer(context_names(printer));
    let plan = if printer.is_shared {
        Plan::new(graph, &nodes, &mut names)
    } else {
        Plan::default()
    };
    drop(nodes);
    let mut writer = Writer {
        printer,
        graph,
        plan: &plan,
        names,
        sink,
        room: Some(printer.limit),
        tasks: vec![Task::Root(term)],
        spelt_out: None,
    };
    writer.push_bindings(&plan.top, ["let\n  ", ";\n  ", "\nin "]);
    writer.run();
}

fn context_names<'a>(printer: &Printer<'a>) -> impl Iterator<Item = (u32, Name)> + 'a {
    (0..).zip(printer.context.iter().rev().map(|&name| name.into()))
}

struct Writer<'a> {
    printer: &'a Printer<'a>,
    graph: &'a Graph,
    plan: &'a Plan,
    names: Names,
    sink: &'a mut dyn Sink,
    /// The characters that may still be written; `None` once the text has been cut.
    room: Option<usize>,
    tasks: Vec<Task<'a>>,
    /// The name whose binding is being written: here its borrowed body is not abbreviated.
    spelt_out: Option<Name>,
}

impl<'a> Writer<'a> {
    fn run(&mut self) {
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Leave(term) => self.sink.leave(term),
                Task::Enter(term, position) => self.sink.enter(term, Some(position)),
                _ if self.room.is_none() => {}
                Task::Text(text) => self.text(text),
                Task::Child(term, position, needed) => self.child(term, position, needed),
                Task::Body(binder) => self.body(binder),
                Task::Variable(binder) => {
                    let name = self.names.bind(self.graph, binder);
                    self.text(&name);
                }
                Task::Hidden(binder) => drop(self.names.bind(self.graph, binder)),
                Task::Unbind => self.names.unbind(),
                Task::Binding(term) => self.binding(term),
                Task::Root(term) => self.root(term),
            }
        }
    }

    fn text(&mut self, text: &str) {
        let Some(room) = self.room else { return };
        self.room = room.checked_sub(text.chars().count());
        self.sink.text(if self.room.is_some() { text } else { "…" });
        if self.sink.is_full() {
            self.room = None;
        }
    }

    fn root(&mut self, term: Term) {
        self.spelt_out = None;
        self.names.set_outer(context_names(self.printer));
        self.tasks.push(Task::Leave(term));
        self.sink.enter(term, None);
        if !self.abbreviate(term, Precedence::Binder) {
            self.spell_out(term, Place::Root);
        }
    }

    fn binding(&mut self, term: Term) {
        let abbreviation = &self.plan.abbreviations[&term];
        self.text(&abbreviation.name);
        self.text(" = ");
        if self.graph.is_closed(term) {
            self.spelt_out = Some(abbreviation.name.clone());
        }
        if !abbreviation.parameters.is_empty() {
            self.parameters(&abbreviation.parameters);
        }
        self.tasks.push(Task::Leave(term));
        self.sink.enter(term, None);
        self.spell_out(term, Place::ValueOf(term));
    }

    fn parameters(&mut self, indices: &[u32]) {
        self.spelt_out = None;
        self.text(self.lambda_sign());
        let mut outer = Vec::new();
        for (position, &index) in indices.iter().enumerate() {
            let name = self.names.parameter(position);
            self.text(if position > 0 { " " } else { "" });
            self.text(&name);
            outer.push((index, name));
        }
        self.text(". ");
        self.names.set_outer(outer.into_iter());
    }

    /// Writes the node just entered, after the `let`s that stand at `place`.
    fn spell_out(&mut self, term: Term, place: Place) {
        let first = self.tasks.len();
        match self.sink.fold(term) {
            Some(text) => return self.text(&text),
            None => self.layout(term),
        }
        self.tasks[first..].reverse();
        self.push_local_bindings(place);
    }

    fn body(&mut self, binder: Term) {
        let body = self.graph.children(binder)[0];
        self.tasks.push(Task::Child(body, 0, Precedence::Binder));
        self.push_local_bindings(Place::Under(binder));
    }

    fn push_local_bindings(&mut self, place: Place) {
        if let Some(bound) = self.plan.local.get(&place) {
            self.push_bindings(bound, ["let ", "; ", " in "]);
        }
    }

    fn push_bindings(&mut self, bound: &[Term], [before, between, after]: [&'a str; 3]) {
        for (position, &term) in bound.iter().enumerate().rev() {
            if position + 1 == bound.len() {
                self.tasks.push(Task::Text(after));
            }
            let lead = if position == 0 { before } else { between };
            self.tasks.extend([Task::Binding(term), Task::Text(lead)]);
        }
    }

    fn child(&mut self, term: Term, position: usize, needed: Precedence) {
        self.sink.enter(term, Some(position));
        self.tasks.push(Task::Leave(term));
        if self.abbreviate(term, needed) {
            return;
        }
        if let Some(text) = self.sink.fold(term) {
            return self.text(&text);
        }
        self.parenthesise(self.precedence(term) < needed);
        let first = self.tasks.len();
        self.layout(term);
        self.tasks[first..].reverse();
    }

    fn parenthesise(&mut self, is_needed: bool) {
        if is_needed {
            self.text("(");
            self.tasks.push(Task::Text(")"));
        }
    }

    /// Writes the name of `term`, if it has one.
    fn abbreviate(&mut self, term: Term, needed: Precedence) -> bool {
        let Some(abbreviation) = self.plan.abbreviations.get(&term) else {
            return false;
        };
        if abbreviation.is_borrowed && self.spelt_out.as_ref() == Some(&abbreviation.name) {
            self.spell_out(term, Place::ValueOf(term));
            return true;
        }
        let is_call = !abbreviation.parameters.is_empty();
        let [open, between, close] = match self.printer.marks_instances && is_call {
            true => ["⟨", ", ", "⟩"],
            false => [" ", " ", ""],
        };
        self.parenthesise(is_call && close.is_empty() && needed == Precedence::Atom);
        self.text(&abbreviation.name);
        for (position, &index) in abbreviation.parameters.iter().enumerate() {
            self.text(if position == 0 { open } else { between });
            self.variable(index);
        }
        self.text(close);
        true
    }

    fn variable(&mut self, index: u32) {
        match self.printer.lambdas {
            Lambdas::DeBruijn => self.text(&index.to_string()),
            _ => self.text(&self.names.variable(index)),
        }
    }

    fn precedence(&self, term: Term) -> Precedence {
        match self.graph.node(term) {
            Node::Var(_) | Node::Free(_) | Node::Def(_) => Precedence::Atom,
            Node::Lam(_) | Node::Bind(_) => Precedence::Binder,
            Node::App(..) => Precedence::Application,
            Node::Form(operator, operands) => {
                super::forms::precedence(self.graph.operator(operator), operands)
            }
        }
    }

    /// Writes a leaf, or pushes the parts of a node in reading order.
    fn layout(&mut self, term: Term) {
        match self.graph.node(term) {
            Node::Var(index) => self.variable(index),
            Node::Free(_) | Node::Def(_) => self.text(&self.names.global(term)),
            Node::App(function, argument) => self.tasks.extend([
                Task::Child(function, 0, Precedence::Application),
                Task::Text(" "),
                Task::Child(argument, 1, Precedence::Atom),
            ]),
            Node::Lam(_) if self.printer.lambdas == Lambdas::DeBruijn => {
                self.tasks.extend([Task::Text("\\ "), Task::Body(term)]);
            }
            Node::Lam(_) => self.lambda(term),
            Node::Bind(_) => self.tasks.extend([
                Task::Variable(term),
                Task::Text(". "),
                Task::Body(term),
                Task::Unbind,
            ]),
            Node::Form(operator, operands) => {
                let operator = self.graph.operator(operator);
                super::forms::layout(self.graph, operator, operands, &mut self.tasks);
            }
        }
    }

    /// Writes a run of functions with one λ.
    fn lambda(&mut self, outermost: Term) {
        let mut run = vec![outermost];
        let mut last = outermost;
        self.tasks
            .extend([Task::Text(self.lambda_sign()), Task::Variable(last)]);
        // `\lambda x. x` would read back as LaTeX.
        let is_named_lambda = self
            .graph
            .hint(last)
            .is_some_and(|it| self.graph.text(it) == "lambda");
        while let Node::Lam(inner) = self.graph.node(last)
            && (!is_named_lambda || self.graph.uses_index(self.graph.children(outermost)[0], 0))
            && matches!(self.graph.node(inner), Node::Lam(_))
            && self.printer.lambdas != Lambdas::Spaced
            && !self.plan.abbreviations.contains_key(&inner)
            && !self.plan.local.contains_key(&Place::Under(last))
        {
            self.tasks.extend([
                Task::Text(" "),
                Task::Enter(inner, 0),
                Task::Variable(inner),
            ]);
            run.push(inner);
            last = inner;
        }
        self.tasks.extend([Task::Text(". "), Task::Body(last)]);
        for &inner in run[1..].iter().rev() {
            self.tasks.extend([Task::Unbind, Task::Leave(inner)]);
        }
        self.tasks.push(Task::Unbind);
    }

    fn lambda_sign(&self) -> &'static str {
        match self.printer.lambdas {
            Lambdas::Greek => "λ",
            Lambdas::Spaced => "λ ",
            Lambdas::Backslash | Lambdas::DeBruijn => "\\",
        }
    }
}
