//! What a name means where no binder holds it: a definition, a numeral or a free variable.

use rustc_hash::{FxHashMap, FxHashSet};

use super::literals::Literals;
use super::scope::Scope;
use super::slips::Suspect;
use super::spelling::is_digits;
use super::{MAX_LITERAL, Program, SyntaxError, Warning, prelude};
use crate::print::with_commas;
use crate::text::Span;
use crate::{Definition, Graph, Operator, Term};

/// Looking for a misspelling reads every defined name, so it is done for only this many.
const MOST_COMPARED: usize = 64;

const BITS_HELP: &str = "if it is binary lambda calculus, pass --from blc or name the file .blc";

/// The names of one source, over those of its program.
pub(super) struct Globals<'a> {
    program: &'a Program,
    text: &'a str,
    /// Those that it has defined or imported.
    pub(super) defined: FxHashMap<&'a str, Definition>,
    imported: FxHashSet<Definition>,
    /// Those of `defined` that a later statement has named.
    pub(super) used: FxHashSet<Definition>,
    /// The name whose body is being read, and its definition once it has named itself.
    being_defined: Option<(&'a str, Option<Definition>)>,
    literals: Literals,
    /// Where each free name was first used, and the help of its warning.
    unbound: FxHashMap<&'a str, (Span, Option<String>)>,
    compared: usize,
    prelude: Option<String>,
    warnings: FxHashMap<&'a str, Warning>,
}

impl<'a> Globals<'a> {
    pub(super) fn new(program: &'a Program, text: &'a str) -> Self {
        Self {
            program,
            text,
            defined: FxHashMap::default(),
            imported: FxHashSet::default(),
            used: FxHashSet::default(),
            being_defined: None,
            literals: Literals::default(),
            unbound: FxHashMap::default(),
            compared: 0,
            prelude: None,
            warnings: FxHashMap::default(),
        }
    }

    pub(super) fn definition(&self, name: &str) -> Option<Definition> {
        (self.defined.get(name).copied()).or_else(|| self.program.definition(name))
    }

    pub(super) fn defines(&self, name: &str) -> bool {
        self.being_defined.is_some_and(|(own, _)| own == name) || self.definition(name).is_some()
    }

    pub(super) fn is_defining(&self) -> bool {
        self.being_defined.is_some()
    }

    pub(super) fn is_free(&self, name: &str) -> bool {
        self.unbound.contains_key(name)
    }

    pub(super) fn start_definition(&mut self, name: &'a str) {
        self.being_defined = Some((name, None));
    }

    /// The new definition, and whether it names itself.
    pub(super) fn define(
        &mut self,
        graph: &mut Graph,
        name: &'a str,
        body: Term,
    ) -> (Definition, bool) {
        let declared = self.being_defined.take().and_then(|own| own.1);
        let definition = declared.unwrap_or_else(|| graph.define(name, body));
        if declared.is_some() {
            graph.set_body(definition, body);
        }
        self.insert(name, definition, "defined");
        (definition, declared.is_some())
    }

    /// Gives the name whose body has an error a definition with none, so that its uses are no slips.
    pub(super) fn abandon_definition(&mut self, graph: &mut Graph) -> Option<Definition> {
        let (name, declared) = self.being_defined.take()?;
        let definition = declared.unwrap_or_else(|| graph.declare(name));
        self.insert(name, definition, "defined");
        Some(definition)
    }

    /// Drops the warnings about the text from `offset` on, which is to be read again.
    pub(super) fn forget_from(&mut self, offset: usize) {
        self.unbound.retain(|_, (span, _)| span.start < offset);
        self.warnings.retain(|_, it| it.span.start < offset);
    }

    /// What comes a second time, by way of another import, hides nothing that was defined since.
    pub(super) fn import(&mut self, module: &'a Program) {
        for (name, &definition) in &module.by_name {
            if self.imported.insert(definition) && self.program.definition(name) != Some(definition)
            {
                self.insert(name, definition, "imported");
            }
        }
    }

    fn insert(&mut self, name: &'a str, definition: Definition, how: &str) {
        if let Some((_, help)) = self.unbound.get_mut(name) {
            *help = Some(format!(
                "it is {how} further down; a name must be {how} before its use"
            ));
        }
        self.defined.insert(name, definition);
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
            _ => self
                .definition(name)
                .inspect(|&it| _ = self.used.insert(it)),
        };
        match definition {
            Some(definition) => Ok(term_for(graph, definition)),
            None if is_digits(name) => self.literal(graph, name, span),
            None => {
                if !self.unbound.contains_key(name) {
                    let help = self.examine(name, span, scope, |it| it.cause());
                    self.unbound.insert(name, (span, help));
                }
                Ok(graph.free(name))
            }
        }
    }

    /// Warns of a `word` that is read as free letters, if it looks like a name.
    pub(super) fn examine_letters(&mut self, word: &'a str, span: Span, scope: &Scope<'a>) {
        if !self.warnings.contains_key(word)
            && let Some(help) = self.examine(word, span, scope, |it| it.known_name())
        {
            let message = format!("`{word}` is not defined, so each letter is a free variable");
            self.warn_once(word, Warning::new(span, message, help));
        }
    }

    pub(super) fn warn_once(&mut self, about: &'a str, warning: Warning) {
        self.warnings.entry(about).or_insert(warning);
    }

    /// All the warnings, in no order.
    pub(super) fn take_warnings(&mut self) -> Vec<Warning> {
        let of_free = self.unbound.drain().filter_map(|(name, (span, help))| {
            let message = format!("`{name}` is not defined, so it is a free variable");
            Some(Warning::new(span, message, help?))
        });
        of_free
            .chain(self.warnings.drain().map(|it| it.1))
            .collect()
    }

    fn literal(
        &mut self,
        graph: &mut Graph,
        digits: &'a str,
        span: Span,
    ) -> Result<Term, SyntaxError> {
        let number = digits.parse().unwrap_or(u64::MAX);
        let may_be_bits = digits.len() >= 4
            && digits.starts_with('0')
            && digits.bytes().all(|digit| digit <= b'1');
        if number > MAX_LITERAL {
            let message = format!("a numeral may be at most {}", with_commas(MAX_LITERAL));
            return Err(
                SyntaxError::new(span, message).with_help(match may_be_bits {
                    true => BITS_HELP,
                    false => "write a larger one as a product",
                }),
            );
        } else if may_be_bits {
            let message = format!("these bits are read as the numeral {}", with_commas(number));
            self.warn_once(digits, Warning::new(span, message, BITS_HELP));
        }
        Ok(self.literals.term(self.program, graph, number))
    }

    fn examine(
        &mut self,
        name: &'a str,
        span: Span,
        scope: &Scope<'a>,
        ask: impl FnOnce(&Suspect<'_>) -> Option<String>,
    ) -> Option<String> {
        if self.program.allows_free {
            return None;
        } else if self.prelude.is_none() {
            self.prelude = Some(prelude::source(self.program.literal_encoding()));
        }
        let mut names = Vec::new();
        if name.chars().nth(1).is_some() && self.compared < MOST_COMPARED {
            self.compared += 1;
            names.extend(self.program.by_name.keys().map(String::as_str));
            names.extend(self.defined.keys());
        }
        ask(&Suspect {
            name,
            before: &self.text[..span.start],
            after: &self.text[span.end..],
            scope,
            is_defined: &|name| self.defines(name),
            defined: &names,
            prelude: self.prelude.as_deref().unwrap_or_default(),
        })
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
