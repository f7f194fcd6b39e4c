//! Closed terms. Each has one value, so it is evaluated once however often it is written.

use super::collect::Collector;
use super::table::NodeTable;
use super::value::Value;
use crate::{Definition, Graph, Node, Operator, Term};

pub(super) struct Constant {
    /// [`Value::NONE`] until it is needed.
    pub(super) value: Value,
    is_used: bool,
    is_reused: bool,
    pub(super) is_definition: bool,
    /// Whether read-back is inside it now.
    pub(super) is_being_read: bool,
    pub(super) term: Term,
    pub(super) normal_form: Option<Term>,
    /// A constant that it was found equal to, with η and without; or [`Value::NONE`].
    pub(super) equal: [Value; 2],
    /// The definition in whose body it was first met.
    pub(super) owner: Option<Definition>,
}

impl Constant {
    #[inline]
    fn count_use(&mut self) {
        (self.is_used, self.is_reused) = (true, self.is_used);
    }

    /// Its value, unless it has none yet, or is a definition and no unfolding is left.
    #[inline(always)]
    pub(super) fn enter(&mut self, unfoldings_left: &mut u64) -> Option<Value> {
        let value = Some(self.value).filter(|&value| value != Value::NONE)?;
        *unfoldings_left = unfoldings_left.checked_sub(self.is_definition.into())?;
        self.count_use();
        Some(value)
    }

    pub(super) fn set_value(&mut self, value: Value) {
        self.value = value;
        if self.may_be_dropped() {
            self.count_use();
        }
    }

    /// Holding on to the value of `main` would keep every step of its computation alive. If one
    /// that was let go is needed again it has two uses, so nothing is computed a third time.
    fn may_be_dropped(&self) -> bool {
        self.is_used && !self.is_reused
    }
}

#[derive(Default)]
pub(super) struct Constants {
    pub(super) entries: Vec<Constant>,
    by_term: NodeTable,
}

impl Constants {
    pub(super) fn len(&self) -> usize {
        self.entries.len()
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&*self.entries) + self.by_term.bytes()
    }

    #[inline]
    pub(super) fn get(&mut self, constant: Value) -> &mut Constant {
        &mut self.entries[constant.offset()]
    }

    /// The value that stands for the closed `term`.
    pub(super) fn value(&mut self, graph: &Graph, term: Term, owner: Option<Definition>) -> Value {
        let definition = match graph.node(term) {
            Node::Free(_) => return Value::atom(term),
            Node::Def(definition) if graph.unfolding(definition).is_none() => {
                return Value::atom(term);
            }
            Node::Form(operator, []) => {
                return match graph.operator(operator) {
                    Operator::Abort => Value::operator(operator),
                    _ => Value::atom(term),
                };
            }
            Node::Def(definition) => Some(definition),
            _ => None,
        };
        let entry = self.by_term.entry(term);
        if *entry == 0 {
            *entry = Value::constant(self.entries.len()).0;
            self.entries.push(Constant {
                value: Value::NONE,
                is_used: false,
                is_reused: false,
                is_definition: definition.is_some(),
                is_being_read: false,
                term,
                normal_form: graph.is_plainly_normal(term).then_some(term),
                equal: [Value::NONE; 2],
                owner: definition.or(owner),
            });
        }
        Value(*entry)
    }

    pub(super) fn keep(&mut self, collector: &mut Collector<'_>) {
        for constant in &mut self.entries {
            if !(collector.is_under_pressure && constant.may_be_dropped()) {
                collector.keep(&mut constant.value);
            }
        }
    }

    pub(super) fn sweep(&mut self, collector: &Collector<'_>) {
        if collector.is_under_pressure {
            for constant in self.entries.iter_mut().filter(|at| at.may_be_dropped()) {
                if !collector.update(&mut constant.value) {
                    constant.value = Value::NONE;
                }
            }
        }
    }
}
