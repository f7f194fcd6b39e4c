//! Kinds, types and erased terms in Cedille's own syntax.

use lamgraph_reducer::{Graph, Node, Operator, Symbol, Term};
use rustc_hash::FxHashMap;

use crate::cdle::kernel::{Formers, Quantifier, Shape};
use crate::cdle::modules::Namespace;
use crate::cdle::{Cdle, Elaborator};
use crate::core::Style;

/// About how many bytes of one term are shown. This also bounds the printer's recursion.
const NOTE_LENGTH: usize = 400;
/// The longest term that an editor is offered to put in the source.
const SOURCE_LENGTH: usize = 20_000;

/// How tightly the place of a term binds.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Alone,
    BeforeArrow,
    Argument,
}

/// Prints the terms of one message, in which no two variables or definitions share a name.
pub(super) struct Printer<'a> {
    graph: &'a Graph,
    formers: &'a Formers,
    known: &'a Cdle,
    namespace: &'a Namespace,
    names: FxHashMap<Term, String>,
    /// The enclosing binders, outermost first: the name, and whether it is a type's.
    bound: Vec<(String, bool)>,
    out: String,
    limit: usize,
    /// How each definition and constructor is written in this file, if that is to be shown.
    spellings: Option<FxHashMap<String, String>>,
}

impl<'a> Printer<'a> {
    pub(super) fn new(elaborator: &'a Elaborator<'_>) -> Self {
        Self {
            graph: &elaborator.session.graph,
            formers: &elaborator.formers,
            known: elaborator.known,
            namespace: elaborator.namespace,
            names: FxHashMap::default(),
            bound: Vec::new(),
            out: String::new(),
            limit: NOTE_LENGTH,
            spellings: None,
        }
    }

    pub(super) fn show(&mut self, term: Term) -> String {
        self.show_in(Place::Alone, term)
    }

    pub(super) fn show_argument(&mut self, term: Term) -> String {
        self.show_in(Place::Argument, term)
    }

    fn show_in(&mut self, place: Place, term: Term) -> String {
        // Older variables keep their names, and those that hide them get the primes.
        for variable in self.graph.free_variables(term).into_iter().take(self.limit) {
            self.free_name(variable);
        }
        self.write(term, place);
        let mut text = std::mem::take(&mut self.out);
        if text.len() > self.limit {
            text.truncate(text.floor_char_boundary(self.limit));
            text.push('…');
        }
        text
    }

    fn write(&mut self, term: Term, place: Place) {
        if self.out.len() > self.limit {
            return;
        }
        let (head, arguments) = self.visible_spine(term);
        let is_binder = matches!(self.graph.node(head), Node::Lam(_))
            || matches!(self.formers.shape(self.graph, head), Shape::Quantified(..));
        let is_match = matches!(self.graph.as_form(head), Some((Operator::Case { .. }, _)));
        let needs_brackets = match place {
            Place::Alone => false,
            Place::BeforeArrow => is_binder && arguments.is_empty(),
            Place::Argument => is_binder || is_match || !arguments.is_empty(),
        };
        self.out.push_str(if needs_brackets { "(" } else { "" });
        if is_binder && !arguments.is_empty() {
            self.write(head, Place::Argument);
        } else {
            self.write_head(head);
        }
        for &argument in arguments.iter().take(self.limit) {
            self.out
                .push_str(if self.is_type(argument) { " ·" } else { " " });
            self.write(argument, Place::Argument);
        }
        self.out.push_str(if needs_brackets { ")" } else { "" });
    }

    /// The spine of `term`, without the module arguments that its head's name supplies by itself.
    fn visible_spine(&self, term: Term) -> (Term, Vec<Term>) {
        let (head, mut arguments) = self.graph.spine(term);
        if matches!(self.graph.node(head), Node::Def(_))
            && let Some(instance) = self.namespace.instance(head)
        {
            let implicit = self.graph.spine(instance).1;
            if arguments.starts_with(&implicit) {
                arguments.drain(..implicit.len());
            }
        }
        (head, arguments)
    }

    fn write_head(&mut self, head: Term) {
        let (graph, formers) = (self.graph, self.formers);
        match (formers.shape(graph, head), graph.node(head)) {
            (Shape::Quantified(quantifier, domain, body), _) => {
                let (keyword, arrow) = match quantifier {
                    Quantifier::Pi | Quantifier::KindPi => ("Π ", Some(" ➔ ")),
                    Quantifier::Forall if !formers.is_kind(graph, domain) => ("∀ ", Some(" ➾ ")),
                    Quantifier::Forall => ("∀ ", None),
                    Quantifier::Iota => ("ι ", None),
                };
                if let Some(arrow) = arrow.filter(|_| !graph.uses_index(body, 0)) {
                    self.write(domain, Place::BeforeArrow);
                    self.out.push_str(arrow);
                    return self.write_under((String::new(), false), body);
                }
                let name = self.start_binder(keyword, formers.binder_name(graph, head), body);
                self.out.push_str(": ");
                self.write(domain, Place::Alone);
                self.out.push_str(". ");
                self.write_under((name, formers.is_kind(graph, domain)), body);
            }
            (Shape::Function(domain, body), _) => {
                let name = self.start_binder("λ ", formers.binder_name(graph, head), body);
                self.out.push_str(": ");
                self.write_under((String::new(), false), domain);
                self.out.push_str(". ");
                self.write_under((name, formers.is_kind(graph, domain)), body);
            }
            (Shape::Equation(left, right), _) => {
                self.out.push('{');
                self.write(left, Place::Alone);
                self.out.push_str(" ≃ ");
                self.write(right, Place::Alone);
                self.out.push('}');
            }
            (_, Node::Lam(body) | Node::Bind(body)) => {
                let name = self.start_binder("λ ", formers.binder_name(graph, head), body);
                self.out.push_str(". ");
                self.write_under((name, false), body);
            }
            (_, Node::Var(index)) => {
                let name = self
                    .binder_of(index)
                    .map_or("_", |(name, _)| name)
                    .to_owned();
                self.out.push_str(&name);
            }
            (_, Node::Def(definition)) if !self.known.locals.contains(&head) => {
                self.write_global(graph.definition_name(definition));
                self.tell_apart(head, graph.definition_name(definition));
            }
            (_, Node::Form(operator, operands)) => {
                self.write_form(graph.operator(operator), operands);
                if operands.is_empty() {
                    self.tell_apart(head, graph.operator(operator).name());
                }
            }
            _ => {
                let name = self.free_name(head);
                self.out.push_str(&name);
            }
        }
    }

    fn write_form(&mut self, operator: &Operator, operands: &[Term]) {
        let Operator::Case { arms, is_recursive } = operator else {
            return self.write_global(operator.name());
        };
        let (graph, blank) = (self.graph, self.formers.blank);
        let hint = |binder| graph.hint(binder).unwrap_or(blank);
        let mut recursion = None;
        if *is_recursive {
            let name = operands
                .get(1)
                .map_or("r", |&branch| graph.text(hint(branch)));
            let bodies = operands[1..].iter().map(|&it| graph.children(it)[0]);
            let name = self.bound_name(name, &bodies.collect::<Vec<_>>());
            self.out.push_str(&format!("μ {name}. "));
            recursion = Some((name, false));
        } else {
            self.out.push_str("σ ");
        }
        self.write(operands[0], Place::Argument);
        self.out.push_str(" {");
        let branches = arms.iter().zip(&operands[1..]).take(self.limit);
        for (position, (arm, &branch)) in branches.enumerate() {
            let outer = self.bound.len();
            self.out.push_str(if position > 0 { " | " } else { "" });
            self.write_global(&arm.name);
            self.bound.extend(recursion.clone());
            let mut body = if *is_recursive {
                graph.children(branch)[0]
            } else {
                branch
            };
            while let Node::Bind(inner) = graph.node(body)
                && self.out.len() <= self.limit
            {
                let name = self.start_binder(" ", hint(body), inner);
                self.bound.push((name, false));
                body = inner;
            }
            self.out.push_str(" ➔ ");
            self.write(body, Place::Alone);
            self.bound.truncate(outer);
        }
        self.out.push('}');
    }

    fn write_global(&mut self, name: &str) {
        let Some(spellings) = &mut self.spellings else {
            return self.out.push_str(name);
        };
        let spelling = spellings.entry(name.to_owned());
        self.out
            .push_str(spelling.or_insert_with(|| self.namespace.spelling(self.graph, name)));
    }

    /// Adds primes to the name just written, if the message has shown something else by it.
    fn tell_apart(&mut self, global: Term, name: &str) {
        // Source must stay as it can be written, and a qualifier tells those apart.
        if self.spellings.is_none() {
            let unique = self.unique_name(global, name);
            self.out
                .push_str(unique.strip_prefix(name).unwrap_or_default());
        }
    }

    fn write_under(&mut self, binder: (String, bool), body: Term) {
        self.bound.push(binder);
        self.write(body, Place::Alone);
        self.bound.pop();
    }

    /// Writes `keyword` and a name for the variable of `body`, and gives that name.
    fn start_binder(&mut self, keyword: &str, hint: Symbol, body: Term) -> String {
        let name = match self.graph.text(hint) {
            "_" if !self.graph.uses_index(body, 0) => "_".to_owned(),
            hint => self.bound_name(hint, &[body]),
        };
        self.out.push_str(keyword);
        self.out.push_str(&name);
        name
    }

    /// `hint`, with primes if it would capture anything in the `bodies` that it is bound in.
    fn bound_name(&self, hint: &str, bodies: &[Term]) -> String {
        let graph = self.graph;
        let hides_a_variable = |name: &str| {
            let position = self.bound.iter().rev().position(|(other, _)| other == name);
            position.is_some_and(|at| bodies.iter().any(|&it| graph.uses_index(it, at as u32 + 1)))
        };
        // No more of a body than this is ever shown, and a longer search keeps to the safe side.
        let (mut named, mut room) = (Vec::new(), 4 * self.limit);
        for &body in bodies {
            named.extend(graph.nodes_where(body, |_| {
                room = room.saturating_sub(1);
                room > 0
            }));
        }
        let is_called = |term: &Term, name: &str| match (self.names.get(term), graph.node(*term)) {
            (Some(given), _) => given == name,
            (_, Node::Def(definition)) => graph.definition_name(definition) == name,
            (_, Node::Form(operator, [])) => graph.operator(operator).name() == name,
            _ => false,
        };
        primed(hint, |name| {
            hides_a_variable(name)
                || named.iter().any(|it| is_called(it, name))
                || room == 0 && self.names.values().any(|it| it == name)
        })
    }

    fn free_name(&mut self, variable: Term) -> String {
        let hint = match self.graph.node(variable) {
            Node::Free(name) => self.graph.text(name),
            Node::Def(local) => self.graph.definition_name(local),
            _ => "_",
        };
        self.unique_name(variable, hint)
    }

    fn unique_name(&mut self, term: Term, hint: &str) -> String {
        if let Some(name) = self.names.get(&term) {
            return name.clone();
        }
        let name = primed(hint, |name| self.names.values().any(|other| other == name));
        self.names.insert(term, name.clone());
        name
    }

    fn binder_of(&self, index: u32) -> Option<&(String, bool)> {
        self.bound.iter().rev().nth(index as usize)
    }

    fn is_type(&self, term: Term) -> bool {
        let head = self.graph.spine(term).0;
        match self.graph.node(head) {
            Node::Var(index) => self.binder_of(index).is_some_and(|&(_, is_type)| is_type),
            _ => {
                !matches!(self.formers.shape(self.graph, head), Shape::Atom)
                    || self.known.kinds.contains_key(&head)
            }
        }
    }
}

/// `terms` for an editor, with the qualifiers that their names need in this file.
pub(in crate::cdle) fn show_in_scope(
    elaborator: &Elaborator<'_>,
    terms: &[Term],
    style: Style,
) -> Vec<Option<String>> {
    let mut printer = Printer::new(elaborator);
    printer.spellings = Some(FxHashMap::default());
    if style == Style::Note {
        return terms.iter().map(|&it| Some(printer.show(it))).collect();
    }
    printer.limit = SOURCE_LENGTH;
    let place = if style == Style::Source {
        Place::Alone
    } else {
        Place::Argument
    };
    let texts: Vec<_> = terms.iter().map(|&it| printer.show_in(place, it)).collect();
    // A variable that had to be renamed is hidden by another, or has no name.
    let is_renamed = |(&variable, name): (&Term, &String)| matches!(printer.graph.node(variable), Node::Free(own) if printer.graph.text(own) != name);
    let is_nameable = !printer.names.iter().any(is_renamed);
    (texts
        .into_iter()
        .map(|it| Some(it).filter(|it| is_nameable && !it.ends_with('…'))))
    .collect()
}

fn primed(hint: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let mut name = if hint == "_" { "x" } else { hint }.to_owned();
    while is_taken(&name) {
        name.push('\'');
    }
    name
}
