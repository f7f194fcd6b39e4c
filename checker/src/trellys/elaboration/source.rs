//! Writes an annotated term as the source that elaborates to it.

use lamgraph_reducer::{Node, Term};

use super::advice::{EVIDENCE, Proofs};
use super::equality::DEFAULT_STEPS;
use super::{Elaborator, Global};
use crate::core::Span;
use crate::family::{Mode, fresh, show};
use crate::trellys::kernel::Head;

/// How many nodes of a term a note may show.
const MAX_NODES: usize = 150;

/// How tightly a form binds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Binder,
    Equation,
    Application,
    Atom,
}

struct Writer<'elaborator, 'a, 'module> {
    elaborator: &'elaborator mut Elaborator<'a, 'module>,
    span: Span,
    /// The names of the variables in scope.
    taken: Vec<String>,
    nodes_left: usize,
}

impl Elaborator<'_, '_> {
    /// `None` if `term` is too large for a note.
    pub(super) fn source_of(&mut self, span: Span, term: Term) -> Option<String> {
        let graph = &self.kernel.session.graph;
        let variables = graph.free_variables(term).into_iter();
        let taken = variables.map(|it| show(graph, it)).collect();
        let mut writer = Writer {
            elaborator: self,
            span,
            taken,
            nodes_left: MAX_NODES,
        };
        writer.at(Level::Binder, term)
    }
}

fn in_mode(mode: Mode, text: &str) -> String {
    match mode {
        Mode::Explicit => format!("({text})"),
        Mode::Implicit => format!("[{text}]"),
    }
}

impl Writer<'_, '_, '_> {
    /// `term` for a place that takes nothing looser than `level`.
    fn at(&mut self, level: Level, term: Term) -> Option<String> {
        self.nodes_left = self.nodes_left.checked_sub(1)?;
        let scope = self.taken.len();
        let (own, text) = self.form(term)?;
        self.taken.truncate(scope);
        Some(if own < level {
            format!("({text})")
        } else {
            text
        })
    }

    fn argument(&mut self, mode: Mode, term: Term) -> Option<String> {
        match mode {
            Mode::Explicit => self.at(Level::Atom, term),
            Mode::Implicit => Some(in_mode(mode, &self.at(Level::Binder, term)?)),
        }
    }

    fn applied(
        &mut self,
        mut text: String,
        arguments: impl IntoIterator<Item = (Mode, Term)>,
    ) -> Option<(Level, String)> {
        let mut level = Level::Atom;
        for (mode, argument) in arguments {
            (level, text) = (
                Level::Application,
                format!("{text} {}", self.argument(mode, argument)?),
            );
        }
        Some((level, text))
    }

    fn form(&mut self, term: Term) -> Option<(Level, String)> {
        let (kernel, formers) = (&self.elaborator.kernel, self.elaborator.formers);
        let graph = &kernel.session.graph;
        let operands = graph.children(term).to_vec();
        if let Some(head) = kernel.head(term) {
            return self.built_in(head, &operands);
        }
        if let Some(global) = kernel.declared(term) {
            return self.declared(term, &global, &operands);
        }
        if let Some(product) = formers.as_product(graph, term) {
            let is_named = graph.uses_index(product.body(graph), 0);
            let level = if is_named {
                Level::Binder
            } else {
                Level::Equation
            };
            let domain = self.at(level, product.domain)?;
            let (name, codomain) = self.under(product.domain, operands[1])?;
            let domain = match (is_named, product.mode) {
                (true, mode) => in_mode(mode, &format!("{name} : {domain}")),
                (false, Mode::Implicit) => in_mode(product.mode, &domain),
                (false, Mode::Explicit) => domain,
            };
            return Some((Level::Binder, format!("{domain} → {codomain}")));
        }
        let name = graph.as_form(term).map(|form| form.0.name());
        match (graph.node(term), &operands[..]) {
            (Node::App(function, argument), _) => {
                let function = self.at(Level::Application, function)?;
                self.applied(function, [(Mode::Explicit, argument)])
            }
            (_, &[proof]) if name == Some(EVIDENCE[0]) => {
                Some((Level::Atom, format!("~{}", self.at(Level::Atom, proof)?)))
            }
            (_, &[left, right]) if name == Some(EVIDENCE[1]) => {
                Some((Level::Atom, format!("~[{}]", self.equation(left, right)?)))
            }
            (_, &[left, right]) => Some((Level::Equation, self.equation(left, right)?)),
            _ => Some((Level::Atom, show(graph, term))),
        }
    }

    fn equation(&mut self, left: Term, right: Term) -> Option<String> {
        let [left, right] = [left, right].map(|side| self.at(Level::Application, side));
        Some(format!("{} = {}", left?, right?))
    }

    /// A name for the variable of `binder` that means nothing else here.
    fn new_name(&mut self, binder: Term) -> String {
        let kernel = &self.elaborator.kernel;
        let mut name = kernel.hint_of(binder).replace('_', "x");
        while self.taken.contains(&name) || kernel.global(&name).is_some() {
            name.push('\'');
        }
        self.taken.push(name.clone());
        name
    }

    /// The variable of `binder`, which has the type `ty`, and its body.
    fn under(&mut self, ty: Term, binder: Term) -> Option<(String, String)> {
        let name = self.new_name(binder);
        let kernel = &mut self.elaborator.kernel;
        // A type with evidence in it is none to the kernel.
        let variable = match kernel.assume(self.span, &name, ty) {
            Ok(variable) => variable.term(),
            Err(_) => fresh(&mut kernel.session.graph, &name),
        };
        let graph = &mut kernel.session.graph;
        let body = graph.instantiate(graph.children(binder)[0], variable);
        Some((name, self.at(Level::Binder, body)?))
    }

    fn declared(
        &mut self,
        term: Term,
        global: &Global,
        operands: &[Term],
    ) -> Option<(Level, String)> {
        let kernel = &self.elaborator.kernel;
        let name = |term| Some(kernel.session.graph.as_form(term)?.0.name());
        let (mut rest, mut number) = (term, 0);
        while let (Some("S"), &[smaller]) = (name(rest), &*kernel.session.graph.children(rest)) {
            (rest, number) = (smaller, number + 1);
        }
        if name(rest) == Some("0") && kernel.session.graph.children(rest).is_empty() {
            return Some((Level::Atom, number.to_string()));
        }
        let mut modes = vec![Mode::Explicit; operands.len()];
        if let Global::Constructor(datatype, position) = global {
            let (binders, _) = kernel.binders_of(datatype.constructor(*position).signature);
            modes = binders.into_iter().map(|it| it.0).collect();
            modes[..datatype.parameters].fill(Mode::Implicit);
        }
        self.applied(
            name(term)?.to_owned(),
            modes.into_iter().zip(operands.iter().copied()),
        )
    }

    fn built_in(&mut self, head: Head, operands: &[Term]) -> Option<(Level, String)> {
        let explicit = operands.iter().map(|&it| (Mode::Explicit, it));
        match head {
            Head::Lambda(_) | Head::Rec => {
                let domain = self.at(Level::Binder, operands[0])?;
                let (name, body) = self.under(operands[0], operands[1])?;
                let (word, mode) = match head {
                    Head::Lambda(mode) => ("λ", mode),
                    _ => ("rec ", Mode::Explicit),
                };
                let binder = in_mode(mode, &format!("{name} : {domain}"));
                Some((Level::Binder, format!("{word}{binder}. {body}")))
            }
            Head::IrrelevantApp => {
                let function = self.at(Level::Application, operands[0])?;
                self.applied(function, [(Mode::Implicit, operands[1])])
            }
            Head::Abort => self.applied("abort".to_owned(), [(Mode::Implicit, operands[0])]),
            Head::Join(steps @ [left, right]) => {
                let ty = self.at(Level::Binder, operands[0])?;
                Some(match steps == DEFAULT_STEPS {
                    true => (Level::Atom, format!("(join : {ty})")),
                    false => (Level::Atom, format!("(join [{ty}] {left} {right})")),
                })
            }
            Head::InjDom => self.applied("injdom".to_owned(), explicit),
            Head::InjRng => self.applied("injrng".to_owned(), explicit),
            Head::InjTCon(position) => self.applied(format!("injtcon {position}"), explicit),
            Head::Conv => self.conv(operands),
            Head::Case => self.case(operands),
        }
    }

    fn conv(&mut self, operands: &[Term]) -> Option<(Level, String)> {
        let (span, kernel) = (self.span, &mut self.elaborator.kernel);
        let before = kernel.derive(span, operands[0]).ok()?.ty();
        let proofs = operands[2..].iter().map(|&it| kernel.derive(span, it).ok());
        let proofs = proofs.collect::<Option<Vec<_>>>()?;
        let template = self.elaborator.template_between(
            span,
            [before, operands[1]],
            Proofs::Given(&proofs),
        )?;
        let (subject, template) = (
            self.at(Level::Equation, operands[0])?,
            self.at(Level::Binder, template)?,
        );
        Some((Level::Binder, format!("conv {subject} at {template}")))
    }

    fn case(&mut self, operands: &[Term]) -> Option<(Level, String)> {
        let (span, kernel) = (self.span, &mut self.elaborator.kernel);
        let scrutinee = kernel.derive(span, operands[0]).ok()?;
        let scrutinee = kernel.scrutinee(span, scrutinee).ok()?;
        let [subject, ty] = [operands[0], operands[1]].map(|it| self.at(Level::Equation, it));
        let (mut equation, mut branches) = (None, Vec::new());
        for (position, &branch) in operands[2..].iter().enumerate() {
            let (mut body, mut names) = (branch, Vec::new());
            while let Node::Bind(inner) = self.elaborator.kernel.session.graph.node(body) {
                names.push(self.new_name(body));
                body = inner;
            }
            let own = names.pop()?;
            let last = equation.get_or_insert(own).as_str();
            let all: Vec<_> = names.iter().map(String::as_str).chain([last]).collect();
            let kernel = &mut self.elaborator.kernel;
            let pattern = kernel.pattern(span, &scrutinee, position, &all).ok()?;
            let variables: Vec<_> = pattern.variables().iter().map(|it| it.1.term()).collect();
            let body = kernel.session.graph.instantiate_many(body, &variables);
            let mut text = scrutinee.datatype.constructor(position).arm.name.clone();
            for (name, &(mode, _)) in names.iter().zip(pattern.variables()) {
                text = match mode {
                    Mode::Explicit => format!("{text} {name}"),
                    Mode::Implicit => format!("{text} [{name}]"),
                };
            }
            branches.push(format!("{text} ⇒ {}", self.at(Level::Binder, body)?));
        }
        let equation = equation
            .map(|name| format!(" as [{name}]"))
            .unwrap_or_default();
        let branches = branches.join(" | ");
        Some((
            Level::Atom,
            format!(
                "(case {}{equation} of {{ {branches} }} : {})",
                subject?, ty?
            ),
        ))
    }
}
