//! Writes the machine's state as the term that the stepper would hold.

use super::Profile;
use super::context::{Focus, Frame, Link, Operand, Place, Scope, Spine};
use super::heap::Value;
use super::program::Kind;
use super::run::{Machine, owner_of};
use crate::{Budget, Definition, Graph, Node, Operator, Rule, Stopped, Term};

/// The limits are checked after this many cells or frames.
const BATCH: usize = 1 << 12;

pub(super) struct Reader<'a> {
    graph: &'a mut Graph,
    machine: &'a Machine,
    profile: Option<&'a mut (dyn Profile + 'static)>,
    budget: &'a mut Budget,
    /// The term of each cell that has been read. Every name and closed function is a constant, and
    /// so is here from the start.
    terms: Vec<Option<Term>>,
    work: usize,
}

impl<'a> Reader<'a> {
    pub(super) fn new(
        graph: &'a mut Graph,
        machine: &'a Machine,
        profile: Option<&'a mut (dyn Profile + 'static)>,
        budget: &'a mut Budget,
    ) -> Self {
        let mut terms = vec![None; machine.heap.top];
        for (&cell, &term) in (machine.heap.constants.iter()).zip(&machine.program.constant_terms) {
            terms[cell as usize] = Some(term);
        }
        Self {
            graph,
            machine,
            profile,
            budget,
            terms,
            work: 0,
        }
    }

    pub(super) fn state(mut self) -> Result<Term, Stopped> {
        let Machine { program, stack, .. } = self.machine;
        let site = &program.sites[self.machine.counter as usize];
        let slots = &stack[self.machine.base..];
        let focus = match site.focus.as_ref().expect("the machine rests at a focus") {
            Focus::Value(value) => self.operand(slots, *value)?,
            Focus::Spine(spine) => self.spine(slots, spine)?,
            Focus::Closed(term, _) => *term,
        };
        let mut term = self.fill(slots, site.context, focus)?;
        for &(after_call, base) in self.machine.callers.iter().rev() {
            let context = program.sites[after_call as usize - 1].context;
            term = self.fill(&stack[base as usize..], context, term)?;
        }
        Ok(term)
    }

    fn fill(&mut self, slots: &[Value], context: Link, mut hole: Term) -> Result<Term, Stopped> {
        for frame in self.machine.program.frames.items(context) {
            self.check_limits()?;
            hole = match *frame {
                Frame::Apply(argument, scope) => {
                    let argument = self.code(slots, argument, scope)?;
                    self.graph.app(hole, argument)
                }
                Frame::ApplyTo(argument) => {
                    let argument = argument.map(|it| self.operand(slots, it)).transpose()?;
                    applied(self.graph, hole, argument)
                }
                Frame::Argument(ref spine) => {
                    let function = self.spine(slots, spine)?;
                    self.graph.app(function, hole)
                }
                Frame::Let(function, scope) => {
                    let function = self.code(slots, function, scope)?;
                    self.graph.app(function, hole)
                }
                Frame::Match(term, scope, _) => {
                    let scrutinee = self.graph.as_form(term).and_then(|it| it.0.scrutinee());
                    let mut operands = self.graph.children(term).to_vec();
                    for (position, operand) in operands.iter_mut().enumerate() {
                        *operand = match Some(position) == scrutinee {
                            true => hole,
                            false => self.code(slots, *operand, scope)?,
                        };
                    }
                    self.copying(scope.owner, |graph| graph.with_children(term, &operands))
                }
                Frame::Operands(recursor) => {
                    let (_, operands) = self.graph.spine(hole);
                    self.graph.form(recursor, &operands)
                }
                Frame::Join(..) => hole,
            };
        }
        Ok(hole)
    }

    fn spine(&mut self, slots: &[Value], spine: &Spine) -> Result<Term, Stopped> {
        let head = self.machine.value_at(slots, spine.head.place);
        let mut term = self.value(head)?;
        for (position, argument) in spine.arguments.iter().enumerate() {
            let argument = argument.map(|it| self.operand(slots, it)).transpose()?;
            term = match position < spine.paid {
                true => self.copying(self.owner_of(head), |graph| entered(graph, term, argument)),
                false => applied(self.graph, term, argument),
            };
        }
        Ok(term)
    }

    fn operand(&mut self, slots: &[Value], operand: Operand) -> Result<Term, Stopped> {
        self.value(self.machine.value_at(slots, operand.place))
    }

    fn code(&mut self, slots: &[Value], term: Term, scope: Scope) -> Result<Term, Stopped> {
        let machine = self.machine;
        self.instantiate(term, scope, |place| machine.value_at(slots, place))
    }

    fn instantiate(
        &mut self,
        term: Term,
        scope: Scope,
        value_at: impl Fn(Place) -> Value,
    ) -> Result<Term, Stopped> {
        let (loose, mut values) = (self.graph.loose(term), Vec::new());
        let bindings = self.machine.program.bindings.items(scope.bindings);
        for (index, binding) in (0..loose.bound()).zip(bindings) {
            values.push(match binding.filter(|_| loose.may_contain(index)) {
                Some(operand) => self.value(value_at(operand.place))?,
                // Any term will do for a variable that does not occur.
                None => term,
            });
        }
        values.reverse();
        Ok(self.copying(scope.owner, |graph| graph.instantiate_many(term, &values)))
    }

    fn value(&mut self, root: Value) -> Result<Term, Stopped> {
        if let Some(term) = self.terms[root as usize] {
            return Ok(term);
        }
        let Machine { program, heap, .. } = self.machine;
        let mut pending = vec![root];
        while let Some(&cell) = pending.last() {
            let descriptor = program.descriptor(heap.header(cell));
            let (fields, waiting) = (heap.fields(cell, descriptor.fields), pending.len());
            pending.extend(
                fields
                    .iter()
                    .filter(|&&it| self.terms[it as usize].is_none()),
            );
            if pending.len() == waiting {
                pending.pop();
                if self.terms[cell as usize].is_none() {
                    let term = self.cell(descriptor.kind, fields)?;
                    self.terms[cell as usize] = Some(term);
                    self.check_limits()?;
                }
            }
        }
        Ok(self.read(root))
    }

    fn read(&self, cell: Value) -> Term {
        self.terms[cell as usize].expect("fields are read first")
    }

    /// The term of a cell whose fields have been read.
    fn cell(&mut self, kind: Kind, fields: &[Value]) -> Result<Term, Stopped> {
        Ok(match kind {
            Kind::Data(constructor) => {
                let head = self.graph.form(constructor, &[]);
                (fields.iter()).fold(head, |term, field| self.graph.app(term, self.read(*field)))
            }
            Kind::Closure(term, scope) => {
                let constants = &self.machine.heap.constants;
                self.instantiate(term, scope, |place| match place {
                    Place::Field(_, index) => fields[index as usize],
                    Place::Constant(index) => constants[index as usize],
                    Place::Slot(_) => unreachable!("a closure holds what it needs of a frame"),
                })?
            }
            Kind::Partial(signature, count) => {
                let (mut term, owner) = (self.read(fields[0]), self.owner_of(fields[0]));
                for position in 0..count {
                    let argument = (!signature.is_erased(position))
                        .then(|| self.read(fields[1 + signature.slots(position) as usize]));
                    term = self.copying(owner, |graph| entered(graph, term, argument));
                }
                term
            }
            Kind::Constructor(_) | Kind::Recursor | Kind::Inert => unreachable!("a constant"),
        })
    }

    fn owner_of(&self, function: Value) -> Option<Definition> {
        owner_of(&self.machine.program, &self.machine.heap.words, function)
    }

    /// Runs `copy`, whose new nodes are code of `owner`.
    fn copying(
        &mut self,
        owner: Option<Definition>,
        copy: impl FnOnce(&mut Graph) -> Term,
    ) -> Term {
        let old_node_count = self.graph.node_count();
        let term = copy(self.graph);
        if let (Some(profile), Some(owner)) = (&mut self.profile, owner) {
            profile.claim_copies(self.graph, old_node_count, owner);
        }
        term
    }

    fn check_limits(&mut self) -> Result<(), Stopped> {
        self.work += 1;
        if !self.work.is_multiple_of(BATCH) {
            return Ok(());
        }
        let table = size_of_val(&*self.terms);
        (self.budget).spend(0, self.graph.bytes() + self.machine.bytes() + table)
    }
}

/// `function argument`, or `function []`.
fn applied(graph: &mut Graph, function: Term, argument: Option<Term>) -> Term {
    match argument {
        Some(argument) => graph.app(function, argument),
        None => {
            let erased = graph.intern_operator(Operator::ErasedApp);
            graph.form(erased, &[function])
        }
    }
}

/// The application after the steps that `Signature` counts for it.
fn entered(graph: &mut Graph, mut function: Term, argument: Option<Term>) -> Term {
    while let Node::Def(name) = graph.node(function)
        && let Some(body) = graph.unfolding(name)
    {
        function = body;
    }
    let mut term = applied(graph, function, argument);
    while let Some((rule, result)) = graph.contract(term) {
        term = result;
        if rule != Rule::Unroll {
            break;
        }
    }
    term
}
