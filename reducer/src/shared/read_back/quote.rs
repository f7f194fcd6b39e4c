//! Quotation: the term that a closed value stands for, as far as it has been evaluated.

use rustc_hash::FxHashMap;

use crate::graph::Kind;
use crate::shared::compile::Variables;
use crate::shared::heap::{NoRoots, Shape, Tag, Value};
use crate::shared::knobs::READS_BETWEEN_POLLS;
use crate::shared::machine::Job;
use crate::{Node, Stopped, Term};

impl Job<'_> {
    /// The weak head form of `term`; `None` if that value holds itself.
    pub(crate) fn quote_weak_head(&mut self, term: Term) -> Result<Option<Term>, Stopped> {
        let constant = self.value_of(term);
        let value = self.weak_head(constant, &mut NoRoots)?;
        if constant.is_constant() {
            self.machine.record_use(constant, value);
        }
        self.quote(value)
    }

    /// No collection happens meanwhile, so a cell's place is its identity.
    fn quote(&mut self, root: Value) -> Result<Option<Term>, Stopped> {
        // A cell is `None` while its parts are being quoted.
        let mut quoted = FxHashMap::<Value, Option<Term>>::default();
        let (mut pending, mut terms) = (vec![(root, None)], Vec::new());
        for round in 1_u32.. {
            if round.is_multiple_of(READS_BETWEEN_POLLS) {
                self.poll(quoted.capacity() * size_of::<[Value; 3]>() + size_of_val(&*pending))?;
            }
            let Some((value, first_part)) = pending.pop() else {
                break;
            };
            let value = self.machine.heap.follow(value);
            if let Some(first_part) = first_part {
                let term = self.quote_cell(value, &terms[first_part..]);
                terms.truncate(first_part);
                terms.push(term);
                quoted.insert(value, Some(term));
            } else if !value.is_pointer() {
                terms.push(self.quote_immediate(value));
            } else if let Some(&known) = quoted.get(&value) {
                let Some(term) = known else { return Ok(None) };
                terms.push(term);
            } else {
                quoted.insert(value, None);
                pending.push((value, Some(terms.len())));
                pending.extend(
                    self.parts_to_quote(value)
                        .into_iter()
                        .rev()
                        .map(|part| (part, None)),
                );
            }
        }
        Ok(terms.pop())
    }

    fn quote_immediate(&mut self, value: Value) -> Term {
        match value.tag() {
            Tag::Constant(_) => self.machine.code.constants.get(value).term,
            Tag::Function(block) => self.machine.code.source(block).name,
            _ => self.leaf(value, 0).expect("a closed value holds no level"),
        }
    }

    fn parts_to_quote(&mut self, cell: Value) -> Vec<Value> {
        let (header, fields) = (
            self.machine.heap.header(cell),
            self.machine.contents(cell).to_vec(),
        );
        match header.shape() {
            Shape::Form | Shape::Fixpoint => fields[1..].to_vec(),
            Shape::Resumption => vec![self.unwind(fields[0], &fields[1..])],
            Shape::Closure | Shape::Suspension => {
                let source = self.machine.code.source(header.block());
                if source.variables != Variables::Linked {
                    return fields;
                }
                let indices = 0..self.graph.loose_bound(source.term);
                indices
                    .map(|index| self.machine.heap.look_up(fields[0], index))
                    .collect()
            }
            _ => fields,
        }
    }

    /// `head` under these words of a stack, as applications and forms. They are only to be quoted.
    fn unwind(&mut self, mut head: Value, mut words: &[Value]) -> Value {
        while let Some((&top, below)) = words.split_last() {
            let site = top.as_match();
            let count = site.map_or(0, |site| self.machine.code.matches.site(site).saved.into());
            let (rest, saved) = below.split_at(below.len() - count);
            head = match site {
                Some(site) => self.form_of(site, saved, head),
                None => self.machine.heap.allocate(Shape::Application, &[head, top]),
            };
            words = rest;
        }
        head
    }

    fn quote_cell(&mut self, cell: Value, parts: &[Term]) -> Term {
        let (graph, machine) = (&mut *self.graph, &*self.machine);
        let header = machine.heap.header(cell);
        match header.shape() {
            Shape::Form | Shape::Fixpoint => graph.form_unchecked(machine.operator_of(cell), parts),
            Shape::Constructed => graph.apply(
                machine.code.matches.constructor(header.constructor()).term,
                parts,
            ),
            Shape::Closure | Shape::Suspension => {
                let source = machine.code.source(header.block());
                let position = |index: u32| match source.variables {
                    Variables::Linked => Some(index as usize),
                    listed => machine.code.variables.position(listed, index),
                };
                graph.rewrite(source.term, |graph, node, binders| match graph.node(node) {
                    _ if graph.loose_bound(node) <= binders => Some(node),
                    Node::Var(index) => {
                        Some(parts[position(index - binders).expect("it is captured")])
                    }
                    _ => None,
                })
            }
            // A branch or a combinator takes its arguments with no redex to show for it.
            _ => parts[1..].iter().rfold(parts[0], |function, &argument| {
                match graph.kind(function) {
                    Kind::Bind => graph.instantiate(graph.children(function)[0], argument),
                    _ => graph.app(function, argument),
                }
            }),
        }
    }
}
