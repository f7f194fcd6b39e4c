//! Checks the heap and the stack against the layouts in `cell.rs` and `stack.rs`. Debug builds and
//! the property tests run it after every collection, when the cells lie end to end.

use super::{FIELDS, FIRST_CELL, Header, Heap, Lengths, Shape, Stack, Tag, Value};

struct Validator<'a> {
    heap: &'a Heap,
    lengths: &'a Lengths,
    is_start: Vec<bool>,
}

fn require(holds: bool, fault: &'static str) -> Result<(), &'static str> {
    if holds { Ok(()) } else { Err(fault) }
}

impl Heap {
    /// Says what is wrong and where, if anything is.
    pub(crate) fn validate(&self, stack: &Stack, lengths: &Lengths) -> Result<(), String> {
        let at = |offset: usize| move |fault: &str| format!("cell {offset}: {fault}");
        let mut validator = Validator {
            heap: self,
            lengths,
            is_start: vec![false; self.top],
        };
        let (mut offset, mut holes) = (FIRST_CELL, 0);
        while offset < self.top {
            let header = self.header(Value::cell(offset));
            validator.header(header).map_err(at(offset))?;
            validator.is_start[offset] = true;
            holes += usize::from(header == Header::HOLE);
            offset += FIELDS + lengths.fields(header);
        }
        require(offset == self.top, "the last cell passes the top")?;
        for offset in (0..self.top).filter(|&offset| validator.is_start[offset]) {
            validator.cell(Value::cell(offset)).map_err(at(offset))?;
        }
        (validator.stack(stack.contents(), holes)).map_err(|fault| format!("stack: {fault}"))
    }
}

impl Validator<'_> {
    fn header(&self, header: Header) -> Result<(), &'static str> {
        let payload = header.payload();
        let is_right = match header.shape() {
            Shape::Closure | Shape::Suspension => payload < self.lengths.by_block.len(),
            Shape::Constructed => payload < self.lengths.by_constructor.len(),
            Shape::Neutral | Shape::Partial | Shape::Fixpoint => payload == 2,
            Shape::Application => payload >= 1,
            Shape::Resumption | Shape::Form => payload >= 2,
            Shape::Hole => payload == 0,
            Shape::Record => true,
            Shape::Indirection | Shape::Moved => false,
        };
        require(is_right, "its header is malformed")?;
        let may_be_flagged = header.is(Shape::Closure) || header.is(Shape::Suspension);
        require(may_be_flagged || !header.is_flagged(), "its flag is set")
    }

    fn cell(&self, cell: Value) -> Result<(), &'static str> {
        let (spare, fields) = (
            self.heap.spare(cell),
            self.heap.contents(cell, self.lengths),
        );
        let is_number = |word: Value| matches!(word.tag(), Tag::Number(_));
        if spare != Value::NONE && !is_number(spare) {
            self.value(spare)?;
            require(
                self.heap.shape(spare) == Some(Shape::Record),
                "its notes are no record",
            )?;
        }
        let shape = self.heap.header(cell).shape();
        for (position, &field) in fields.iter().enumerate() {
            match shape {
                Shape::Form | Shape::Fixpoint if position == 0 => {
                    require(is_number(field), "it has no operator")?;
                }
                Shape::Record if field == Value::NONE || is_number(field) => {}
                Shape::Resumption if position > 0 && field.tag() == Tag::Frame => {
                    require(
                        field.as_match().is_some(),
                        "it holds a frame that is no match",
                    )?;
                }
                _ => self.value(field)?,
            }
        }
        match shape {
            Shape::Neutral => require(self.is_stuck(fields[0]), "its function is not stuck"),
            Shape::Partial => {
                let is_partial = self.heap.shape(fields[0]) == Some(Shape::Partial);
                require(
                    is_partial || fields[0].is_function(),
                    "it has no constructor",
                )
            }
            _ => Ok(()),
        }
    }

    fn is_stuck(&self, value: Value) -> bool {
        let shape = self.heap.shape(value);
        value.is_variable()
            || matches!(
                shape,
                Some(Shape::Neutral | Shape::Form | Shape::Constructed)
            )
    }

    fn value(&self, value: Value) -> Result<(), &'static str> {
        match value.tag() {
            Tag::Cell => {
                let is_start = self.is_start.get(value.offset()) == Some(&true);
                require(is_start, "it points to no cell")
            }
            Tag::Function(block) => {
                let captures = self.lengths.by_block.get(block.index());
                require(
                    captures == Some(&0),
                    "it holds a function that is not closed",
                )
            }
            Tag::Constructor(constructor) => {
                let fields = self.lengths.by_constructor.get(constructor.0 as usize);
                require(
                    fields == Some(&0),
                    "it holds a constructor without its fields",
                )
            }
            Tag::Frame | Tag::Number(_) => Err("it holds a word that is no value"),
            Tag::Level(_) | Tag::Atom(_) | Tag::Constant(_) | Tag::Abort => Ok(()),
        }
    }

    fn stack(&self, words: &[Value], holes: usize) -> Result<(), &'static str> {
        let mut updates = 0;
        for (position, &word) in words.iter().enumerate() {
            if word == Value::UPDATE {
                let below = position.checked_sub(1).map(|at| self.heap.shape(words[at]));
                require(
                    below == Some(Some(Shape::Hole)),
                    "an update frame has no hole",
                )?;
                updates += 1;
            } else if word.tag() != Tag::Frame || word == Value::BOTTOM {
                self.value(word)?;
            }
        }
        require(updates == holes, "a hole has no update frame")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fault(spoil: impl FnOnce(&mut Heap, &mut Stack, Value)) -> Result<(), String> {
        let (mut heap, mut stack) = (Heap::default(), Stack::default());
        let cell = heap.allocate(Shape::Neutral, &[Value::level(0), Value::level(1)]);
        spoil(&mut heap, &mut stack, cell);
        heap.validate(&stack, &Lengths::default())
    }

    #[test]
    fn each_kind_of_damage_is_found() {
        assert_eq!(fault(|_, stack, cell| stack.push(cell)), Ok(()));
        for (found, expected) in [
            (
                fault(|heap, _, cell| heap.set_field(cell, 1, Value::cell(3))),
                "points to no cell",
            ),
            (
                fault(|heap, _, cell| heap.set_field(cell, 1, Value::UPDATE)),
                "no value",
            ),
            (
                fault(|heap, _, cell| heap.set_field(cell, 0, Value::ABORT)),
                "not stuck",
            ),
            (
                fault(|heap, _, cell| heap.set_header(cell, Header::MOVED)),
                "malformed",
            ),
            (
                fault(|_, stack, cell| stack.push_update(cell)),
                "has no hole",
            ),
            (
                fault(|heap, _, _| _ = heap.allocate(Shape::Hole, &[])),
                "no update frame",
            ),
        ] {
            assert!(
                found.as_ref().is_err_and(|it| it.contains(expected)),
                "{found:?}"
            );
        }
    }
}
