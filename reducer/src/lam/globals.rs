//! What a name means where no binder holds it: a definition, a numeral or a free variable.

use rustc_hash::FxHashMap;

use super::literals::Literals;
use super::scope::Scope;
use super::{MAX_LITERAL, Program, SyntaxError, Warning, slips};
use crate::print::with_commas;
use crate::text::Span;
use crate::{Definition, Graph, Operator, Term};

/// The names of one source, over those of its program.
pub(super) struct Globals<'a> {
    program: &'a Program,
    defined: FxHashMap<&'a str, Definition>,
    /// The name whose body is being read, and its definition once it has named itself.
    being_defined: Option<(&'a str, Option<Definition>)>,
    literals: Literals,
    /// Where each free name was first used.
    unbound: FxHashMap<&'a str, Span>,
    pub(super) warnings: Vec<Warning>,
}

impl<'a> Globals<'a> {
    pub(super) fn new(program: &'a Program) -> Self {
        Self {
            program,
            defined: FxHashMap::default(),
            being_defined: None,
            literals: Literals::default(),
            unbound: FxHashMap::default(),
            warnings: Vec::new(),
        }
    }

    pub(super) fn start_definition(&mut self, name: &'a str) {
        self.being_defined = Some((name, None));
    }

    pub(super) fn define(&mut self, graph: &mut Graph, name: &'a str, body: Term) -> Definition {
        let definition = match self.being_defined.take() {
            Some((_, Some(declared))) => {
                graph.set_body(declared, body);
                declared
            }
            _ => graph.define(name, body),
        };
        if let Some(span) = self.unbound.remove(name) {
            self.warnings.retain(|warning| warning.span != span);
            let help = "it is defined further down; a name must be defined before its use";
            self.warn(name, span, help.to_owned());
        }
        self.defined.insert(name, definition);
        definition
    }

    /// The term for `name`, which stands at `span` and which `scope` does not bind.
    pub(super) fn resolve(
        &mut self,
        graph: &mut Graph,
        name: &'a str,
        span: Span,
        scope: &Scope<'a>,
    ) -> Result<Term, SyntaxError> {
        let definition = match &mut self.being_defined {
            Some((own, declared)) if *own == name => {
                Some(*declared.get_or_insert_with(|| graph.declare(name)))
            }
            _ => (self.defined.get(name).copied()).or_else(|| self.program.definition(name)),
        };
        match definition {
            Some(definition) => Ok(term_for(graph, definition)),
            None if name.bytes().all(|byte| byte.is_ascii_digit()) => {
                self.literal(graph, name, span)
            }
            None => {
                self.examine_free(name, span, scope);
                Ok(graph.free(name))
            }
        }
    }

    fn literal(
        &mut self,
        graph: &mut Graph,
        digits: &str,
        span: Span,
    ) -> Result<Term, SyntaxError> {
        let number = digits.parse().unwrap_or(u64::MAX);
        if number > MAX_LITERAL {
            let message = format!("a numeral may be at most {}", with_commas(MAX_LITERAL));
            let error = SyntaxError::new(span, message);
            return Err(error.with_help("write a larger one as a product"));
        }
        Ok(self.literals.term(self.program, graph, number))
    }

    fn examine_free(&mut self, name: &'a str, span: Span, scope: &Scope<'a>) {
        let is_first_use = *self.unbound.entry(name).or_insert(span) == span;
        if is_first_use && self.unbound.len() <= slips::MOST_EXAMINED {
            let earlier = self.program.by_name.keys().map(String::as_str);
            let defined = earlier.chain(self.defined.keys().copied());
            if let Some(help) = slips::suggest(name, scope, defined) {
                self.warn(name, span, help);
            }
        }
    }

    fn warn(&mut self, name: &str, span: Span, help: String) {
        if self.warnings.len() < slips::MOST_EXAMINED {
            self.warnings.push(Warning {
                message: format!("`{name}` is not defined, so it is a free variable"),
                span,
                help,
            });
        }
    }
}

/// What a defined name stands for. A constructor has its own name, and nothing to unfold.
pub(super) fn term_for(graph: &mut Graph, definition: Definition) -> Term {
    let is_namesake = |&body: &Term| match graph.as_form(body) {
        Some((Operator::Constructor(it), _)) => it.name == graph.definition_name(definition),
        _ => false,
    };
    let constructor = graph.body(definition).filter(is_namesake);
    constructor.unwrap_or_else(|| graph.reference(definition))
}
