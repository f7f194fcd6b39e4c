//! Values: the closed ones are made once, as constants, and the others by instructions.

use rustc_hash::FxHashMap;

use super::{Compiler, inline};
use crate::by_value::context::{Frame, Link, Operand, Place, Scope, Signature};
use crate::by_value::heap::Value;
use crate::by_value::instruction::{Cost, Header, Instruction, Slot};
use crate::by_value::program::{Control, Descriptor, Kind, Task};
use crate::calls::Chain;
use crate::{Graph, Node, Operator, OperatorId, Term};

impl Compiler<'_> {
    /// The value `root`. A part that it shares is made once.
    pub(super) fn value(&mut self, root: Term, scope: Scope) -> Operand {
        let mut open = FxHashMap::default();
        let mut pending = vec![(root, scope.chain)];
        loop {
            let known = |&(term, chain): &(Term, Chain)| match self.graph.node(term) {
                Node::Var(index) => *self
                    .program
                    .bindings
                    .items(scope.bindings)
                    .nth(index as usize)?,
                _ => open
                    .get(&term.spelling())
                    .or(self.program.made.constants.get(&(term.spelling(), chain)))
                    .copied(),
            };
            while pending.pop_if(|term| known(term).is_some()).is_some() {}
            let Some(&(term, chain)) = pending.last() else {
                return known(&(root, scope.chain)).expect("the root was made last");
            };
            let inner = match (self.graph.node(term), &mut self.chains) {
                (Node::Def(name), Some(chains)) => chains.callee(chain, name),
                _ => chain,
            };
            let parts = Self::parts(self.graph, term)
                .into_iter()
                .map(|it| (it, inner));
            let Some(operands) = parts
                .clone()
                .map(|it| known(&it))
                .collect::<Option<Vec<_>>>()
            else {
                pending.extend(parts);
                continue;
            };
            let value = self.make(term, Scope { chain, ..scope }, &operands);
            match self.graph.is_closed(term) {
                true => self
                    .program
                    .made
                    .constants
                    .insert((term.spelling(), chain), value),
                false => open.insert(term.spelling(), value),
            };
        }
    }

    /// The values that the value `term` is made from.
    fn parts(graph: &Graph, term: Term) -> Vec<Term> {
        match graph.node(term) {
            Node::Def(name) => graph.unfolding(name).into_iter().collect(),
            Node::App(..) => {
                let (head, mut arguments) = graph.spine(term);
                arguments.insert(0, head);
                arguments
            }
            _ => Vec::new(),
        }
    }

    fn make(&mut self, term: Term, scope: Scope, parts: &[Operand]) -> Operand {
        let header_of = |part: &Operand| part.header.expect("a constant");
        let (header, fields) = match (self.graph.node(term), parts) {
            (Node::Def(_), [body]) => {
                let header = self.named_header(header_of(body));
                let count = self.program.descriptor(header).fields;
                let fields = self.heap.fields(self.cell_of(*body), count).to_vec();
                return self.add_constant(term, header, &fields);
            }
            (Node::App(..), [head, arguments @ ..]) => {
                let count = arguments.len() as u32;
                let Kind::Constructor(constructor) = self.program.descriptor(header_of(head)).kind
                else {
                    unreachable!("only a constructor's application is a value");
                };
                match self.field_count(constructor) {
                    all if all == count => (self.data_header(constructor), arguments.to_vec()),
                    all => (
                        self.partial_header(Signature::free(all), count),
                        parts.to_vec(),
                    ),
                }
            }
            (Node::Form(id, _), _) if let Operator::Constructor(_) = self.graph.operator(id) => {
                (self.constructor_header(id), Vec::new())
            }
            (Node::Lam(_) | Node::Form(..) | Node::Bind(_), _) => self.closure(term, scope),
            (Node::Var(_), _) => unreachable!("a variable that occurs is in scope"),
            _ => (
                self.program.describe(Descriptor::new(Kind::Inert, 0)),
                Vec::new(),
            ),
        };
        if !self.graph.is_closed(term) {
            return self.allocate(header, &fields);
        }
        let fields: Vec<_> = fields.iter().map(|&field| self.cell_of(field)).collect();
        self.add_constant(term, header, &fields)
    }

    fn cell_of(&self, constant: Operand) -> Value {
        match constant.place {
            Place::Constant(index) => self.heap.constants[index as usize],
            _ => unreachable!("the parts of a closed value are closed"),
        }
    }

    pub(super) fn add_constant(&mut self, term: Term, header: Header, fields: &[Value]) -> Operand {
        self.program.constant_terms.push(term);
        Operand {
            place: Place::Constant(self.heap.add_constant(header, fields)),
            header: Some(header),
        }
    }

    pub(super) fn allocate(&mut self, header: Header, fields: &[Operand]) -> Operand {
        let slots: Vec<Slot> = fields.iter().map(|&field| self.slot_of(field)).collect();
        let (to, count) = (self.depth, slots.len() as u32);
        let instruction = match inline(&slots) {
            Some(fields) => Instruction::Allocate {
                to,
                header,
                count,
                fields,
            },
            None => Instruction::AllocateMany {
                to,
                header,
                fields: self.list(&slots),
            },
        };
        self.emit(instruction);
        Operand {
            place: self.result(),
            header: Some(header),
        }
    }

    /// The header and the fields of a function or a type. A closed one must be the next constant.
    fn closure(&mut self, term: Term, scope: Scope) -> (Header, Vec<Operand>) {
        let (signature, body) = self.signature(term);
        let slots = signature.slots(signature.arity);
        let (outside, captured) = self.capture(term, scope, slots);
        let (kind, fields) = (Kind::Closure(term, outside), captured.len() as u32);
        if signature.arity == 0 {
            return (
                self.program.describe(Descriptor::new(kind, fields)),
                captured,
            );
        }

        let (place, depth) = match self.graph.is_closed(term) {
            true => (Place::Constant(self.heap.constants.len() as u32), slots),
            false => (Place::Slot(slots), slots + 1),
        };
        let header = Some(self.program.descriptors.len() as Header);
        let itself = Some(Operand { place, header });
        let is_rec = signature.opening != Cost::FREE;
        let inside = if is_rec {
            self.program.bind(outside, itself)
        } else {
            outside
        };
        let inside = self.parameters(inside, slots);
        let (control, context) = match self.mu_in(term) {
            Some(mu) => {
                let frame = Frame::Match(mu, self.scope_inside(mu, inside), itself);
                let context = self.program.frames.push(frame, Link::default());
                (Control::Return(Place::Slot(0).into()), context)
            }
            None => (Control::Evaluate(body, inside), Link::default()),
        };
        let entry = self.program.label(Task::Block(control), context, depth);
        (
            self.function_header(kind, fields, signature, entry),
            captured,
        )
    }

    /// The parameters that `term` starts with, and the body under them. A type has none. Nor has
    /// a `rec` whose body is no λ, so applying that is left to the stepper.
    fn signature(&self, mut term: Term) -> (Signature, Term) {
        let mut signature = Signature {
            steps_each: 1,
            ..Signature::free(0)
        };
        if let Some((Operator::Rec, &[binder])) = self.graph.as_form(term) {
            (signature.opening, term) = (Cost::new(1, 0), self.graph.children(binder)[0]);
        }
        while signature.arity < u32::BITS {
            match (self.graph.node(term), self.graph.as_form(term)) {
                (Node::Lam(body), _) => term = body,
                (_, Some((Operator::ErasedLam, &[body]))) => {
                    signature.erased |= 1 << signature.arity;
                    term = body;
                }
                _ => break,
            }
            signature.arity += 1;
        }
        (signature, term)
    }

    /// The values that `term` needs of `scope`, and its scope once they are the fields of `cell`.
    fn capture(&mut self, term: Term, scope: Scope, cell: Slot) -> (Scope, Vec<Operand>) {
        let (loose, mut captured) = (self.graph.loose(term), Vec::new());
        let outside = (0..loose.bound()).zip(self.program.bindings.items(scope.bindings));
        let moved = outside.map(|(index, binding)| {
            let mut value = binding.filter(|_| loose.may_contain(index))?;
            if !matches!(value.place, Place::Constant(_)) {
                captured.push(value);
                value.place = Place::Field(cell, captured.len() as u32 - 1);
            }
            Some(value)
        });
        let moved: Vec<_> = moved.collect();
        // A closed function is one constant wherever it stands, so it takes no owner from there.
        let owner = scope.owner.filter(|_| !moved.is_empty());
        let empty = self.scope_inside(
            term,
            Scope {
                owner,
                ..Scope::of_chain(scope.chain)
            },
        );
        let bind = |scope, value| self.program.bind(scope, value);
        (moved.into_iter().rev().fold(empty, bind), captured)
    }

    /// `scope` with the first `count` slots.
    pub(super) fn parameters(&mut self, scope: Scope, count: u32) -> Scope {
        let slots = (0..count).map(|slot| Some(Place::Slot(slot).into()));
        slots.fold(scope, |scope, slot| self.program.bind(scope, slot))
    }

    pub(super) fn function_header(
        &mut self,
        kind: Kind,
        fields: u32,
        signature: Signature,
        entry: u32,
    ) -> Header {
        let signature = self.program.signature_number(signature);
        self.program.describe(Descriptor {
            signature,
            entry,
            ..Descriptor::new(kind, fields)
        })
    }

    fn field_count(&self, constructor: OperatorId) -> u32 {
        match self.graph.operator(constructor) {
            Operator::Constructor(constructor) => constructor.fields,
            _ => unreachable!("only a constructor has fields"),
        }
    }

    /// The header of a constructor with no arguments.
    fn constructor_header(&mut self, constructor: OperatorId) -> Header {
        let count = self.field_count(constructor);
        if count == 0 {
            return self.data_header(constructor);
        }
        let variables: Vec<_> = (0..count).rev().map(|it| self.graph.var(it)).collect();
        let head = self.graph.form(constructor, &[]);
        let body = self.graph.apply(head, &variables);
        let start = Control::Evaluate(body, self.parameters(Scope::default(), count));
        let entry = (self.program).label(Task::Block(start), Link::default(), count);
        self.function_header(
            Kind::Constructor(constructor),
            0,
            Signature::free(count),
            entry,
        )
    }

    pub(super) fn data_header(&mut self, constructor: OperatorId) -> Header {
        if let Some(&header) = self.program.made.data.get(&constructor) {
            return header;
        }
        let descriptor = Descriptor::new(Kind::Data(constructor), self.field_count(constructor));
        let header = self.program.describe(descriptor);
        self.program.made.data.insert(constructor, header);
        header
    }

    /// The header of a function with `signature` that has been given `count` arguments.
    pub(super) fn partial_header(&mut self, signature: Signature, count: u32) -> Header {
        if let Some(&header) = self.program.made.partials.get(&(signature, count)) {
            return header;
        }
        let rest = signature.after(count);
        let (start, depth) = (Task::Forward(signature, count), rest.slots(rest.arity) + 1);
        let entry = self.program.label(start, Link::default(), depth);
        let (kind, fields) = (Kind::Partial(signature, count), 1 + signature.slots(count));
        let header = self.function_header(kind, fields, rest, entry);
        self.program
            .made
            .partials
            .insert((signature, count), header);
        header
    }

    /// The header of a name for a value with `inner`. It works the same, at one more step a use.
    fn named_header(&mut self, inner: Header) -> Header {
        if let Some(&header) = self.program.made.named.get(&inner) {
            return header;
        }
        let mut descriptor = self.program.descriptor(inner);
        descriptor.names += 1;
        if let Some(mut signature) = self.program.signature_of(inner) {
            signature.opening.steps += 1;
            signature.opening.unfoldings += 1;
            descriptor.signature = self.program.signature_number(signature);
        }
        let header = self.program.describe(descriptor);
        self.program.made.named.insert(inner, header);
        header
    }
}
