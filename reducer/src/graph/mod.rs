//! The term graph: hash-consed de Bruijn nodes in a slotmap.

mod abstraction;
mod contract;
mod definitions;
mod extract;
mod facts;
mod malformed;
mod measure;
mod operator;
mod respellings;
mod shift;
mod store;
mod substitute;
mod symbols;
mod term;
mod walk;

pub use contract::{Rule, Unfold};
pub use definitions::Definition;
pub(crate) use facts::{Kind, Loose};
pub use malformed::Malformed;
pub use measure::{Size, TreeSize};
pub use operator::{Constructor, Notation, Operator, OperatorId};
pub(crate) use respellings::Respellings;
pub(crate) use shift::Shifter;
pub(crate) use substitute::SubstitutionMemo;
pub use symbols::Symbol;
pub(crate) use term::are_spelt_alike;
pub use term::{Spelling, Term};
pub use walk::Children;

use abstraction::NewestNames;
use definitions::Definitions;
use facts::Facts;
use operator::Operators;
use store::Store;
use symbols::Symbols;

/// De Bruijn indices must be below this.
pub const MAX_INDEX: u32 = facts::MAX_BOUND;

/// One level of a term.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Node<'graph> {
    /// A bound variable: 0 is the nearest [`Node::Lam`] or [`Node::Bind`].
    Var(u32),
    /// A free variable and its name.
    Free(Symbol),
    /// A reference to a definition.
    Def(Definition),
    /// A function and its body.
    Lam(Term),
    /// A function applied to an argument.
    App(Term, Term),
    /// A binder that is no function. It stands only as an operand of a [`Node::Form`], or directly
    /// under another `Bind`: the codomain of Π, the body of `rec`, a branch of `case`.
    Bind(Term),
    /// An operator with all its operands.
    Form(OperatorId, &'graph [Term]),
}

/// Every term of a job, each stored once. Nodes are added and never removed.
///
/// A [`Term`] means something only to the graph that made it, and to later clones of that graph.
#[derive(Clone, Debug, Default)]
pub struct Graph {
    store: Store,
    symbols: Symbols,
    definitions: Definitions,
    operators: Operators,
    newest_names: NewestNames,
    fresh_variables: u32,
}

impl Graph {
    /// An empty graph.
    pub fn new() -> Self {
        Self::default()
    }

    /// How many nodes the graph holds. No [`Term::index`] is greater.
    pub fn node_count(&self) -> usize {
        self.store.len()
    }

    /// Roughly the memory that the nodes take, in bytes.
    pub fn bytes(&self) -> usize {
        self.store.bytes()
            + self.symbols.bytes()
            + self.operators.bytes()
            + self.newest_names.bytes()
    }

    /// The top level of `term`.
    #[inline]
    pub fn node(&self, term: Term) -> Node<'_> {
        let (kind, [first, second]) = self.store.open(term);
        let child = |word| self.store.respellings.term(word);
        match kind {
            Kind::Var => Node::Var(first),
            Kind::Free => Node::Free(self.symbols.of_word(first)),
            Kind::Def => Node::Def(Definition(first)),
            Kind::Lam => Node::Lam(child(first)),
            Kind::Bind => Node::Bind(child(first)),
            Kind::App => Node::App(child(first), child(second)),
            Kind::Form => Node::Form(OperatorId(first), self.operators.operands(second)),
        }
    }

    /// The bound variable with de Bruijn index `index`.
    ///
    /// # Panics
    /// If `index` is not below [`MAX_INDEX`].
    #[inline]
    pub fn var(&mut self, index: u32) -> Term {
        self.store.variable(index)
    }

    /// The free variable called `name`: the same term for the same name.
    pub fn free(&mut self, name: &str) -> Term {
        let name = self.symbol(name);
        self.store.intern(Facts::free(), [name.text, 0], None)
    }

    /// A free variable that differs from every other, whatever their names.
    pub fn fresh(&mut self, name: Symbol) -> Term {
        self.fresh_variables += 1;
        self.store
            .intern(Facts::free(), [name.text, self.fresh_variables], None)
    }

    /// `λ. body`. The hint is its variable's name, and no part of its identity.
    #[inline]
    pub fn lam(&mut self, hint: Symbol, body: Term) -> Term {
        self.binder(Kind::Lam, hint, body)
    }

    /// A [`Node::Bind`] over `body`.
    pub fn bind(&mut self, hint: Symbol, body: Term) -> Term {
        self.binder(Kind::Bind, hint, body)
    }

    #[inline]
    pub(crate) fn binder(&mut self, kind: Kind, hint: Symbol, body: Term) -> Term {
        let facts = Facts::binder(kind, self.facts(body));
        let words = [body.spelling().0, hint.word];
        self.store.intern(facts, words, Some(body))
    }

    /// `function argument`.
    #[inline]
    pub fn app(&mut self, function: Term, argument: Term) -> Term {
        let facts = Facts::application(self.facts(function), self.facts(argument));
        let words = [function.spelling().0, argument.spelling().0];
        self.store
            .intern(facts, words, Some(function.max(argument)))
    }

    /// `… (second (first argument))`, and how many functions that was.
    #[inline(always)]
    pub(crate) fn apply_each_to(
        &mut self,
        mut next_function: impl FnMut(&Respellings) -> Option<Term>,
        mut argument: Term,
    ) -> (Term, usize) {
        let (mut count, known) = (0, self.node_count());
        while argument.index() <= known
            && let Some(function) = next_function(self.respellings())
        {
            (argument, count) = (self.app(function, argument), count + 1);
        }
        if argument.index() <= known {
            return (argument, count);
        }
        let last = self.store.extend_chain(argument, next_function);
        (last, count + last.index() - argument.index())
    }

    /// `function` applied to each of `arguments` in turn.
    pub fn apply(&mut self, function: Term, arguments: &[Term]) -> Term {
        arguments
            .iter()
            .fold(function, |applied, &argument| self.app(applied, argument))
    }

    /// `operator` with its operands.
    ///
    /// # Panics
    /// If [`Graph::try_form`] would refuse them.
    pub fn form(&mut self, operator: OperatorId, operands: &[Term]) -> Term {
        match self.try_form(operator, operands) {
            Ok(term) => term,
            Err(fault) => panic!("{fault}: {:?}", self.operator(operator)),
        }
    }

    /// `operator` with its operands, of which there must be [`Operator::arity`], each starting
    /// with as many `Bind`s as [`Operator::binders`] says.
    pub fn try_form(&mut self, operator: OperatorId, operands: &[Term]) -> Result<Term, Malformed> {
        self.require_well_formed(self.operator(operator), operands)?;
        Ok(self.form_unchecked(operator, operands))
    }

    /// For operands that are known to fit, and for an engine's templates, whose branches are variables.
    pub(crate) fn form_unchecked(&mut self, operator: OperatorId, operands: &[Term]) -> Term {
        let described = self.operator(operator);
        assert_eq!(described.arity(), operands.len(), "{described:?}");
        let facts = Facts::form(
            described.is_inert(),
            operands.iter().map(|&operand| self.facts(operand)),
        );
        let (first_list, list) = self.operators.intern_operands(operands);
        let node = self.store.intern(facts, [operator.0, first_list], None);
        self.store.spelt_with(node, [operator.0, list])
    }

    /// The name written for the variable that `term` binds, if it binds one.
    #[inline]
    pub fn hint(&self, term: Term) -> Option<Symbol> {
        let (kind, [_, word]) = self.store.open(term);
        kind.binds().then(|| self.symbols.of_word(word))
    }

    /// Renames the variable that `term` binds, wherever it is used with this [spelling](Term::spelling).
    pub fn set_hint(&mut self, term: Term, hint: Symbol) {
        if self.kind(term).binds() {
            self.store.set_hint(term, hint.word);
        }
    }

    #[inline]
    pub(crate) fn respellings(&self) -> &Respellings {
        &self.store.respellings
    }

    /// One more than the greatest index that escapes `term`; 0 if none does.
    #[inline]
    pub fn loose_bound(&self, term: Term) -> u32 {
        self.facts(term).loose().bound()
    }

    /// Whether no de Bruijn index escapes `term`. It may still hold [`Node::Free`] variables.
    #[inline]
    pub fn is_closed(&self, term: Term) -> bool {
        self.facts(term).is_closed()
    }

    /// Whether `term` holds a [`Node::Free`] variable. Definitions are not looked into.
    pub fn has_free_variables(&self, term: Term) -> bool {
        self.facts(term).has_free()
    }

    /// Whether `term` is known at once to be normal: it holds no β-redex, no definition and no
    /// operator that can compute. Exact for pure terms.
    #[inline]
    pub fn is_plainly_normal(&self, term: Term) -> bool {
        self.facts(term).is_normal()
    }

    #[inline]
    pub(crate) fn loose(&self, term: Term) -> Loose {
        self.facts(term).loose()
    }

    #[inline]
    pub(crate) fn kind(&self, term: Term) -> Kind {
        self.facts(term).kind()
    }

    #[inline]
    fn facts(&self, term: Term) -> Facts {
        self.store.get(term).facts
    }
}
