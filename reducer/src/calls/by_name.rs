//! The account of a [head reduction](Graph::weak_head). Substitution forgets where code came from,
//! so the same steps are taken again with environments, as in Krivine's machine.

use super::{Account, Chain, Code, Ledger, Tally};
use crate::{Budget, Graph, Node, Operator, Term};

const TURNS_BETWEEN_POLLS: u64 = 1 << 16;

/// The account of the first `steps` and `unfoldings` that reduce `term`, which may be open, by name.
/// Those that `budget` leaves no time or memory for count as taken by callers that were not followed.
pub fn account_by_name(
    graph: &Graph,
    term: Term,
    steps: u64,
    unfoldings: u64,
    budget: &mut Budget,
) -> Account {
    let mut machine = Machine {
        graph,
        ledger: Ledger::default(),
        values: Vec::new(),
        bindings: Vec::new(),
        stack: Vec::new(),
        steps,
        unfoldings,
    };
    let mut next = Some(Value::Written(Closure {
        term,
        environment: None,
        chain: Chain::ROOT,
    }));
    for turn in 1_u64.. {
        let is_due = turn.is_multiple_of(TURNS_BETWEEN_POLLS);
        match next {
            Some(value) if !is_due || budget.spend(0, machine.bytes()).is_ok() => {
                next = machine.enter(value);
            }
            _ => break,
        }
    }
    let (mut ledger, rest) = (machine.ledger, Tally::of_steps(machine.steps));
    ledger.charge(ledger.payer(Chain::UNKNOWN, None), rest, 1);
    ledger.take_account(true)
}

#[derive(Clone, Copy)]
struct Closure {
    term: Term,
    /// Its innermost binding.
    environment: Option<u32>,
    chain: Chain,
}

#[derive(Clone, Copy)]
enum Value {
    Written(Closure),
    /// This μ, as a function of a new scrutinee.
    Again(Closure),
    /// This recursor, on the value with this index.
    Recursion(Closure, u32),
    /// A variable that is bound outside the term.
    Loose,
}

#[derive(Clone, Copy)]
enum Waiting {
    /// The index of a value.
    Argument(u32),
    /// A form, for its scrutinee.
    Form(Closure),
}

/// Each method gives what to go on with, or `None` at the end.
struct Machine<'a> {
    graph: &'a Graph,
    ledger: Ledger,
    values: Vec<Value>,
    /// The index of a value, and the next binding out.
    bindings: Vec<(u32, Option<u32>)>,
    stack: Vec<Waiting>,
    /// How many of each are left.
    steps: u64,
    unfoldings: u64,
}

impl Machine<'_> {
    fn bytes(&self) -> usize {
        size_of_val(&*self.values) + size_of_val(&*self.bindings) + size_of_val(&*self.stack)
    }

    fn enter(&mut self, value: Value) -> Option<Value> {
        let (form, scrutinee) = match value {
            Value::Written(closure) => return self.run(closure),
            Value::Loose => return None,
            Value::Again(form) => (form, self.take_argument(form)?),
            Value::Recursion(form, scrutinee) => (form, scrutinee),
        };
        self.stack.push(Waiting::Form(form));
        Some(self.values[scrutinee as usize])
    }

    fn run(&mut self, closure: Closure) -> Option<Value> {
        let part = |term| Closure { term, ..closure };
        let (operator, operands) = match self.graph.node(closure.term) {
            Node::Var(_) => {
                let bound = self.delay(closure);
                return Some(self.values[bound as usize]);
            }
            Node::App(function, argument) => {
                let argument = self.delay(part(argument));
                self.stack.push(Waiting::Argument(argument));
                return Some(Value::Written(part(function)));
            }
            Node::Lam(_) => {
                let argument = self.take_argument(closure)?;
                return Some(self.bind(closure, &[argument]));
            }
            Node::Def(definition) => {
                let term = self.graph.unfolding(definition)?;
                self.unfoldings = self.unfoldings.checked_sub(1)?;
                let chain = self.ledger.chains.callee(closure.chain, definition);
                (self.ledger).charge(self.ledger.payer(chain, None), Tally::CALL, 1);
                return Some(Value::Written(Closure {
                    term,
                    environment: None,
                    chain,
                }));
            }
            _ => self.graph.as_form(closure.term)?,
        };
        if let Some(position) = operator.scrutinee() {
            self.stack.push(Waiting::Form(closure));
            return Some(Value::Written(part(operands[position])));
        }
        let waiting = match *self.stack.last()? {
            Waiting::Argument(_) => None,
            Waiting::Form(form) => Some(self.graph.as_form(form.term)?.0),
        };
        match (operator, waiting) {
            (Operator::Constructor(_), _) => self.select(operator),
            (Operator::Rec, None | Some(Operator::ErasedApp)) => {
                self.pay(closure, None)?;
                let itself = self.delay(closure);
                Some(self.bind(part(operands[0]), &[itself]))
            }
            (Operator::ErasedLam, Some(Operator::ErasedApp)) | (Operator::Abort, _) => {
                self.pay(closure, None)?;
                self.stack.pop();
                Some(Value::Written(
                    operands.first().map_or(closure, |&it| part(it)),
                ))
            }
            _ => None,
        }
    }

    /// Gives `constructor` and its fields to the match that waits for them.
    fn select(&mut self, constructor: &Operator) -> Option<Value> {
        let mut fields = Vec::new();
        let form = loop {
            match self.stack.pop()? {
                Waiting::Argument(field) => fields.push(field),
                Waiting::Form(form) => break form,
            }
        };
        let (operator, operands) = self.graph.as_form(form.term)?;
        let arm = operator.arm_for(constructor, fields.len())?;
        self.pay(form, Some(arm))?;
        if let Operator::Case { is_recursive, .. } = operator {
            if *is_recursive {
                fields.insert(0, self.keep(Value::Again(form)));
            }
            let term = operands[arm + 1];
            return Some(self.bind(Closure { term, ..form }, &fields));
        }
        if let Some(&smaller) = fields.last() {
            fields.push(self.keep(Value::Recursion(form, smaller)));
        }
        (self.stack).extend(fields.into_iter().rev().map(Waiting::Argument));
        let term = operands[arm];
        Some(Value::Written(Closure { term, ..form }))
    }

    fn take_argument(&mut self, function: Closure) -> Option<u32> {
        let Waiting::Argument(argument) = self.stack.pop()? else {
            return None;
        };
        self.pay(function, None).map(|()| argument)
    }

    fn pay(&mut self, closure: Closure, arm: Option<usize>) -> Option<()> {
        self.steps = self.steps.checked_sub(1)?;
        let payer = (self.ledger).payer(closure.chain, Some(Code::new(closure.term, arm)));
        self.ledger.charge(payer, Tally::of_steps(1), 1);
        Some(())
    }

    /// The body under one binder of `closure` for each of `values`.
    fn bind(&mut self, mut closure: Closure, values: &[u32]) -> Value {
        for &value in values {
            self.bindings.push((value, closure.environment));
            closure.environment = Some(self.bindings.len() as u32 - 1);
            closure.term = self.graph.children(closure.term)[0];
        }
        Value::Written(closure)
    }

    /// The index of a value for `closure`. A variable gets that of its binding, so none leads to
    /// another.
    fn delay(&mut self, closure: Closure) -> u32 {
        let Node::Var(index) = self.graph.node(closure.term) else {
            return self.keep(Value::Written(closure));
        };
        let outwards = |&at: &u32| self.bindings[at as usize].1;
        match std::iter::successors(closure.environment, outwards).nth(index as usize) {
            Some(binding) => self.bindings[binding as usize].0,
            None => self.keep(Value::Loose),
        }
    }

    fn keep(&mut self, value: Value) -> u32 {
        self.values.push(value);
        self.values.len() as u32 - 1
    }
}
