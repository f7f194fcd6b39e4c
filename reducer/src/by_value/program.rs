//! The code compiled so far, and the tables that explain it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::context::{Focus, Frame, Link, Lists, Operand, Scope, Signature, Spine};
use super::instruction::{Address, Header, Instruction, Slot, UNCOMPILED, VACANT};
use crate::calls::Chain;
use crate::{Definition, OperatorId, Spelling, Term};

#[derive(Default)]
pub(super) struct Program {
    pub(super) code: Vec<Instruction>,
    /// One for each instruction.
    pub(super) sites: Vec<Site>,
    pub(super) lists: Vec<Slot>,
    /// No frame has more slots than this.
    pub(super) largest_frame: u32,

    pub(super) descriptors: Vec<Descriptor>,
    pub(super) signatures: Vec<Signature>,
    /// The closed value that each of the heap's constants stands for.
    pub(super) constant_terms: Vec<Term>,

    pub(super) labels: Vec<Label>,
    /// One for each label.
    pub(super) addresses: Vec<Address>,
    pub(super) frames: Lists<Frame>,
    pub(super) bindings: Lists<Option<Operand>>,
    pub(super) made: Made,
}

/// What the compiler makes only once.
#[derive(Default)]
pub(super) struct Made {
    pub(super) constants: FxHashMap<(Spelling, Chain), Operand>,
    pub(super) signatures: FxHashMap<Signature, u32>,
    pub(super) data: FxHashMap<OperatorId, Header>,
    pub(super) recursors: FxHashMap<(OperatorId, Option<Definition>, Chain), Operand>,
    pub(super) partials: FxHashMap<(Signature, u32), Header>,
    pub(super) named: FxHashMap<Header, Header>,
    /// The closed computations met so far. One that is met again becomes a routine.
    pub(super) seen: FxHashSet<(Term, Chain)>,
    pub(super) routines: FxHashMap<(Spelling, Chain), u32>,
}

/// The state of the term just before an instruction.
pub(super) struct Site {
    /// How many slots are in use.
    pub(super) depth: Slot,
    pub(super) context: Link,
    /// `None` if the machine cannot come to rest here.
    pub(super) focus: Option<Focus>,
}

/// What the cells with one header are.
#[derive(Clone, Copy, Debug)]
pub(super) struct Descriptor {
    pub(super) kind: Kind,
    pub(super) fields: u32,
    /// For a function: its place in `signatures`. Otherwise [`VACANT`].
    pub(super) signature: u32,
    /// For a function: the label of its code.
    pub(super) entry: u32,
    /// How many names stand around the value. Each use of it unfolds them.
    pub(super) names: u32,
}

impl Descriptor {
    pub(super) fn new(kind: Kind, fields: u32) -> Self {
        Self {
            kind,
            fields,
            signature: VACANT,
            entry: VACANT,
            names: 0,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Kind {
    /// A constructor with all its fields.
    Data(OperatorId),
    /// A constructor that has none of its fields yet.
    Constructor(OperatorId),
    /// A recursor, as a function of its operands.
    Recursor,
    /// A function or a type. The places in the scope are constants, or fields of this cell.
    Closure(Term, Scope),
    /// A function with this signature, and then the values among this many arguments.
    Partial(Signature, u32),
    /// A closed value that nothing can use: a free variable, an opaque name, a type.
    Inert,
}

impl Kind {
    pub(super) fn owner(self) -> Option<Definition> {
        match self {
            Self::Closure(_, scope) => scope.owner,
            _ => None,
        }
    }
}

/// What the compiler does next.
#[derive(Clone, Debug)]
pub(super) enum Control {
    Evaluate(Term, Scope),
    /// As `Evaluate`, for a computation that is to be compiled in place.
    Enter(Term, Scope),
    Return(Operand),
    Gather(Spine),
}

/// A block that is compiled when it is first reached.
pub(super) struct Label {
    pub(super) task: Task,
    pub(super) context: Link,
    pub(super) depth: Slot,
    /// The instructions that lead to it.
    pub(super) users: Vec<Address>,
}

pub(super) enum Task {
    Block(Control),
    /// The code of a partial application with this signature and number of arguments.
    Forward(Signature, u32),
    /// A match has met a new header. Its arms that are compiled stand at these addresses.
    Arm(Slot, Vec<(usize, Address)>),
    /// A call has met a new signature.
    Callee(Slot),
}

impl Program {
    /// A new label, by its number.
    pub(super) fn label(&mut self, task: Task, context: Link, depth: Slot) -> u32 {
        let label = self.labels.len() as u32;
        self.addresses.push(UNCOMPILED + label);
        self.labels.push(Label {
            task,
            context,
            depth,
            users: Vec::new(),
        });
        label
    }

    pub(super) fn describe(&mut self, descriptor: Descriptor) -> Header {
        self.descriptors.push(descriptor);
        self.descriptors.len() as Header - 1
    }

    pub(super) fn descriptor(&self, header: Header) -> Descriptor {
        self.descriptors[header as usize]
    }

    pub(super) fn signature_number(&mut self, signature: Signature) -> u32 {
        *self.made.signatures.entry(signature).or_insert_with(|| {
            self.signatures.push(signature);
            self.signatures.len() as u32 - 1
        })
    }

    pub(super) fn signature_of(&self, header: Header) -> Option<Signature> {
        let number = self.descriptor(header).signature;
        self.signatures.get(number as usize).copied()
    }

    pub(super) fn bind(&mut self, scope: Scope, value: Option<Operand>) -> Scope {
        Scope {
            bindings: self.bindings.push(value, scope.bindings),
            ..scope
        }
    }

    /// Roughly the memory that it takes.
    pub(super) fn bytes(&self) -> usize {
        /// An entry in one of the tables of [`Made`], or what a site or a label keeps in boxes.
        const ENTRY: usize = 48;
        let entries = self.constant_terms.len() + self.code.len() + self.labels.len();
        size_of_val(&*self.code)
            + size_of_val(&*self.sites)
            + size_of_val(&*self.lists)
            + size_of_val(&*self.descriptors)
            + size_of_val(&*self.labels)
            + self.frames.bytes()
            + self.bindings.bytes()
            + entries * ENTRY
    }
}
