//! The term graph: hash-consed de Bruijn nodes in a slotmap.

mod abstraction;
mod contract;
mod definitions;
mod extract;
mod facts;
mod malformed;
mod measure;
mod operator;
mod shift;
mod store;
mod substitute;
mod symbols;
mod walk;

use std::num::NonZeroU32;

pub use contract::{Rule, Unfold};
pub use definitions::Definition;
pub(crate) use facts::{Kind, Loose};
pub use malformed::Malformed;
pub use measure::{Size, TreeSize};
pub use operator::{Constructor, Notation, Operator, OperatorId};
pub(crate) use shift::Shifter;
pub(crate) use substitute::SubstitutionMemo;
pub use symbols::Symbol;
pub use walk::Children;

use abstraction::NewestNames;
use definitions::Definitions;
use facts::Facts;
use operator::Operators;
use store::Store;
use symbols::Symbols;

/// De Bruijn indices must be below this.
pub const MAX_INDEX: u32 = facts::MAX_BOUND;

/// A node of one [`Graph`]. Two terms are equal exactly when they are α-equivalent.
///
/// Terms are ordered by age, so a node is always greater than its children.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term(NonZeroU32);

impl Term {
    /// A small number that is unique in the graph, for tables indexed by node.
    #[inline]
    pub fn index(self) -> usize {
        self.0.get() as usize
    }

    #[inline]
    pub(crate) fn raw(self) -> u32 {
        self.0.get()
    }

    #[inline]
    pub(crate) fn from_raw(raw: u32) -> Self {
        Self(NonZeroU32::new(raw).expect("slot 0 is the slotmap's sentinel"))
    }
}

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
        let record = self.store.get(term);
        let (first, second) = (record.first, record.second);
        match record.facts.kind() {
            Kind::Var => Node::Var(first),
            Kind::Free => Node::Free(Symbol(first)),
            Kind::Def => Node::Def(Definition(first)),
            Kind::Lam => Node::Lam(Term::from_raw(first)),
            Kind::Bind => Node::Bind(Term::from_raw(first)),
            Kind::App => Node::App(Term::from_raw(first), Term::from_raw(second)),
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
        self.store.intern(Facts::free(), name.0, 0, None)
    }

    /// A free variable that differs from every other, whatever their names.
    pub fn fresh(&mut self, name: Symbol) -> Term {
        self.fresh_variables += 1;
        self.store
            .intern(Facts::free(), name.0, self.fresh_variables, None)
    }

    /// `λ. body`. The hint is ignored if the node exists already: see [`Graph::set_hint`].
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
        self.store.intern(facts, body.raw(), hint.0, Some(body))
    }

    /// `function argument`.
    #[inline]
    pub fn app(&mut self, function: Term, argument: Term) -> Term {
        let facts = Facts::application(self.facts(function), self.facts(argument));
        let youngest = function.max(argument);
        self.store
            .intern(facts, function.raw(), argument.raw(), Some(youngest))
    }

    /// `… (second (first argument))`, and how many functions that was.
    #[inline(always)]
    pub(crate) fn apply_each_to(
        &mut self,
        mut functions: impl Iterator<Item = Term>,
        mut argument: Term,
    ) -> (Term, usize) {
        let (mut count, known) = (0, self.node_count());
        while argument.index() <= known
            && let Some(function) = functions.next()
        {
            (argument, count) = (self.app(function, argument), count + 1);
        }
        if argument.index() <= known {
            return (argument, count);
        }
        let last = self.store.extend_chain(argument, functions);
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
        let list = self.operators.intern_operands(operands);
        self.store.intern(facts, operator.0, list, None)
    }

    /// The name suggested for the variable that `term` binds, if it binds one.
    pub fn hint(&self, term: Term) -> Option<Symbol> {
        let record = self.store.get(term);
        record.facts.kind().binds().then_some(Symbol(record.second))
    }

    /// Suggests another name for the variable that `term` binds, wherever the node is used.
    pub fn set_hint(&mut self, term: Term, hint: Symbol) {
        self.store.set_hint(term, hint);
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
