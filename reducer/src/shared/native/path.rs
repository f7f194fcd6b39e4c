//! The machine's state along one path through a native function, as the compiler sees it.
//!
//! Pushes and cells are put off until the path ends. Whatever has been popped or dropped by then
//! costs nothing: the frame of a match on a constructor, the closures for the cases of a Scott
//! numeral, a thunk that is entered at once.

use cranelift_codegen::ir::types::{I32, I64};

use super::assembler::{Assembler, Operand, Registers, WORD};
use crate::shared::compile::Cost;
use crate::shared::heap::{BlockId, FIELDS, Header, Shape, Value};

/// The room in a [`Header::SPACIOUS_HOLE`]: enough for the cell of a list.
pub(super) const SPACIOUS_FIELDS: usize = 2;

/// A value, as far as it is known at compile time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Symbol {
    Known(Value),
    Dynamic(Operand),
    /// A field of a closure or a constructor, not loaded yet.
    Field(Operand, usize),
    /// One of the path's own cells.
    New(usize),
}

#[derive(Clone)]
pub(super) struct NewCell {
    pub(super) header: Header,
    pub(super) fields: Vec<Symbol>,
    /// Where it is, once it has had to be written.
    pub(super) place: Option<Operand>,
    /// The value of a thunk that was evaluated before it had to be written.
    pub(super) value: Option<Symbol>,
}

#[derive(Clone)]
pub(super) struct Path {
    /// Where the cells and the stack of the path start.
    pub(super) registers: Registers,
    /// The words above `registers.top`, less `pulled`.
    pub(super) stack: Vec<Symbol>,
    /// How many words have been moved from the real stack to `stack`.
    pulled: i32,
    /// Whether a test has shown a frame to be on top of the real stack.
    pub(super) rests_on_frame: bool,
    pub(super) cells: Vec<NewCell>,
    /// The size of all of those, and of the ones that have been written.
    pub(super) cell_words: usize,
    written_words: usize,
    /// The headers that tests have shown closures and constructors to have.
    pub(super) headers: Vec<(Operand, Header)>,
    loaded: Vec<(Symbol, Operand)>,
    /// A thunk that its value may overwrite, and how many fields it has.
    pub(super) reusable: Option<(Operand, usize)>,
    pub(super) cost: Cost,
    /// The blocks that it has run.
    pub(super) blocks: Vec<BlockId>,
    /// How many more blocks and tests may be inlined, here and in the paths that fork from here.
    pub(super) budget: usize,
}

impl Path {
    pub(super) fn new(registers: Registers, budget: usize) -> Self {
        Self {
            registers,
            stack: Vec::new(),
            pulled: 0,
            rests_on_frame: false,
            cells: Vec::new(),
            cell_words: 0,
            written_words: 0,
            headers: Vec::new(),
            loaded: Vec::new(),
            reusable: None,
            cost: Cost::FREE,
            blocks: Vec::new(),
            budget,
        }
    }

    /// The frame on top of the stack, if the path knows of one.
    pub(super) fn frame(&self) -> Option<Value> {
        match self.stack.last() {
            Some(&Symbol::Known(word)) if word.is_frame() => Some(word),
            _ => None,
        }
    }

    /// How many arguments the path knows to be on top of the stack.
    pub(super) fn arguments(&self) -> usize {
        let is_argument = |word: &&Symbol| !matches!(word, Symbol::Known(it) if it.is_frame());
        self.stack.iter().rev().take_while(is_argument).count()
    }

    /// Loads the word that has `depth` words above it on the real stack.
    pub(super) fn load_real(&self, out: &mut Assembler<'_>, depth: usize) -> Operand {
        out.load(
            I32,
            self.registers.top,
            -WORD * (self.pulled + 1 + depth as i32),
        )
    }

    /// Takes over the top word of the real stack, which is `word`.
    pub(super) fn pull(&mut self, word: Symbol) {
        self.stack.insert(0, word);
        (self.pulled, self.rests_on_frame) = (self.pulled + 1, false);
    }

    /// Takes the address of the top of the real stack, to be given back in `registers`.
    pub(super) fn take_top(&mut self, out: &mut Assembler<'_>) -> Operand {
        self.rests_on_frame = false;
        out.add(
            self.registers.top,
            (-WORD * std::mem::take(&mut self.pulled)).into(),
        )
    }

    /// `symbol`, past evaluated thunks. A thunk that has been written is anyone's to evaluate.
    pub(super) fn resolve(&self, mut symbol: Symbol) -> Symbol {
        while let Symbol::New(index) = symbol {
            let cell = &self.cells[index];
            let is_value = !cell.header.is_thunk() && !cell.header.is(Shape::Hole);
            symbol = match (cell.value, cell.place) {
                (Some(value), _) => value,
                (_, Some(place)) if !is_value => Symbol::Dynamic(place),
                _ => break,
            };
        }
        let loaded = self.loaded.iter().find(|it| it.0 == symbol);
        loaded.map_or(symbol, |it| Symbol::Dynamic(it.1))
    }

    /// The header of a resolved `symbol`, if that is known.
    pub(super) fn header(&self, symbol: Symbol) -> Option<Header> {
        match symbol {
            Symbol::Known(value) => Header::of_immediate(value),
            Symbol::Dynamic(operand) => self
                .headers
                .iter()
                .find(|it| it.0 == operand)
                .map(|it| it.1),
            Symbol::Field(..) => None,
            Symbol::New(index) => Some(self.cells[index].header),
        }
    }

    /// The `count` fields of a resolved closure or constructor.
    pub(super) fn fields(&self, symbol: Symbol, count: usize) -> Vec<Symbol> {
        match symbol {
            Symbol::Dynamic(cell) => (0..count)
                .map(|position| Symbol::Field(cell, position))
                .collect(),
            Symbol::New(index) => self.cells[index].fields.clone(),
            _ => Vec::new(),
        }
    }

    /// Whether anything on the stack leads to the cell `index`.
    pub(super) fn is_reachable(&self, index: usize) -> bool {
        let (mut pending, mut is_seen) = (self.stack.clone(), vec![false; self.cells.len()]);
        while let Some(symbol) = pending.pop() {
            if let Symbol::New(found) = self.resolve(symbol)
                && !std::mem::replace(&mut is_seen[found], true)
            {
                pending.extend(&self.cells[found].fields);
            }
        }
        is_seen[index]
    }

    /// `symbol` at run time. This writes any cells that it needs.
    pub(super) fn operand(&mut self, out: &mut Assembler<'_>, symbol: Symbol) -> Operand {
        match self.resolve(symbol) {
            Symbol::Known(value) => out.word(value.0),
            Symbol::Dynamic(operand) => operand,
            field @ Symbol::Field(cell, position) => {
                let operand = out.load_field(cell, position);
                self.loaded.push((field, operand));
                operand
            }
            Symbol::New(index) => self.cells[index]
                .place
                .unwrap_or_else(|| self.write(out, index)),
        }
    }

    pub(super) fn operands(&mut self, out: &mut Assembler<'_>, symbols: &[Symbol]) -> Vec<Operand> {
        symbols
            .iter()
            .map(|&symbol| self.operand(out, symbol))
            .collect()
    }

    fn write(&mut self, out: &mut Assembler<'_>, index: usize) -> Operand {
        let NewCell { header, fields, .. } = self.cells[index].clone();
        let (fields, offset) = (self.operands(out, &fields), self.written_words);
        out.write_cell(self.registers.free, offset, header, &fields);
        self.written_words += FIELDS + fields.len();
        let place = out.add(self.registers.free, i64::from(WORD) * offset as i64);
        *self.cells[index].place.insert(place)
    }

    /// How many fields a resolved `symbol` has, if it is a value that is still to be written.
    pub(super) fn unwritten_fields(&self, symbol: Symbol) -> Option<usize> {
        let Symbol::New(index) = symbol else {
            return None;
        };
        let NewCell {
            header,
            fields,
            place,
            ..
        } = &self.cells[index];
        (place.is_none() && (header.is(Shape::Closure) || header.is(Shape::Constructed)))
            .then_some(fields.len())
    }

    /// Writes such a value over `hole`, which has room for it.
    pub(super) fn overwrite(&mut self, out: &mut Assembler<'_>, hole: Operand, value: Symbol) {
        let Symbol::New(index) = value else {
            unreachable!("it has been written")
        };
        let fields = self.operands(out, &self.cells[index].fields.clone());
        out.overwrite_cell(hole, self.cells[index].header, &fields);
        self.cells[index].place = Some(hole);
    }

    /// As [`Path::overwrite`] if the hole turns out to have room, and otherwise redirects it.
    pub(super) fn overwrite_if_spacious(
        &mut self,
        out: &mut Assembler<'_>,
        hole: Operand,
        value: Symbol,
    ) {
        let Symbol::New(index) = value else {
            unreachable!("it has been written")
        };
        let (header, fields) = (
            self.cells[index].header,
            self.operands(out, &self.cells[index].fields.clone()),
        );
        let ((join, place), found) = (out.label_with(I64), out.load_word(hole, 0));
        let free = out.parameter(join, I64);
        let is_spacious = out.is(found, Header::SPACIOUS_HOLE.0);
        let spacious = out.fork(is_spacious);
        let cell = out.add(
            self.registers.free,
            i64::from(WORD) * self.written_words as i64,
        );
        out.write_cell(cell, 0, header, &fields);
        out.redirect(hole, cell);
        let after = out.add(
            self.registers.free,
            i64::from(WORD) * (FIELDS + fields.len()) as i64,
        );
        out.jump(join, &[cell, after]);

        out.begin(spacious);
        out.overwrite_cell(hole, header, &fields);
        out.jump(join, &[hole, self.registers.free]);
        out.begin(join);
        (self.cells[index].place, self.registers.free) = (Some(place), free);
    }

    /// Makes the real machine what the path says, to go on with `value`.
    pub(super) fn commit(mut self, out: &mut Assembler<'_>, value: Symbol) -> (Registers, Operand) {
        let (words, Registers { free, top, meter }) =
            (std::mem::take(&mut self.stack), self.registers);
        for (place, &word) in (-self.pulled..).zip(&words) {
            let operand = self.operand(out, word);
            out.store(operand, top, WORD * place);
        }
        let (value, growth) = (self.operand(out, value), words.len() as i32 - self.pulled);
        out.pushes |= growth > 0;
        let registers = Registers {
            free: out.add(free, i64::from(WORD) * self.written_words as i64),
            top: out.add(top, (WORD * growth).into()),
            meter: out.add(meter, self.cost.0 as i64),
        };
        (registers, value)
    }
}
