//! Between bytes and the protocol's positions, which count lines and UTF-16 units.

use std::ops::Range;

use serde_json::{Value, json};

use super::transport::Refusal;

/// A text with its lines, which end in `\n`, `\r\n` or `\r`.
pub struct Lines<'a> {
    text: &'a str,
    starts: Vec<usize>,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str) -> Self {
        let ends = text.match_indices(['\n', '\r']);
        let ends = ends.filter(|&(at, _)| !text[at..].starts_with("\r\n"));
        let starts = std::iter::once(0)
            .chain(ends.map(|(at, _)| at + 1))
            .collect();
        Self { text, starts }
    }

    /// A position beyond its line is at the line's end, and one beyond the text at the text's.
    pub fn offset(&self, position: &Value) -> Result<usize, Refusal> {
        let number = |key: &str| {
            let refusal = || Refusal::invalid(format!("a position needs a `{key}` of 0 or more"));
            position[key].as_u64().ok_or_else(refusal)
        };
        let (line, mut units) = (number("line")?, number("character")?);
        let Some(&start) = usize::try_from(line)
            .ok()
            .and_then(|it| self.starts.get(it))
        else {
            return Ok(self.text.len());
        };
        for (at, letter) in self.text[start..].char_indices() {
            match units.checked_sub(letter.len_utf16() as u64) {
                Some(rest) if !matches!(letter, '\n' | '\r') => units = rest,
                _ => return Ok(start + at),
            }
        }
        Ok(self.text.len())
    }

    pub fn offsets(&self, range: &Value) -> Result<Range<usize>, Refusal> {
        let (start, end) = (self.offset(&range["start"])?, self.offset(&range["end"])?);
        Ok(start.min(end)..start.max(end))
    }

    pub fn range(&self, range: &Range<usize>) -> Value {
        let [start, end] = [range.start, range.end].map(|offset| {
            let offset = self.text.floor_char_boundary(offset);
            let line = self.starts.partition_point(|&start| start <= offset) - 1;
            json!({"line": line, "character": units(&self.text[self.starts[line]..offset])})
        });
        json!({"start": start, "end": end})
    }
}

pub fn units(text: &str) -> usize {
    text.chars().map(char::len_utf16).sum()
}

/// `text` as the checker reads it, with every position as it was.
pub fn normalised(text: &str) -> String {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    match text.strip_prefix('\u{feff}') {
        Some(rest) => format!(" {rest}"),
        None => text,
    }
}

/// How the text that was last checked became the present one: one part was replaced.
pub struct Drift {
    start: usize,
    checked_end: usize,
    present_end: usize,
}

impl Drift {
    pub fn new(checked: &str, present: &str) -> Self {
        let is_same = |(old, new): &(u8, u8)| old == new;
        let start = checked
            .bytes()
            .zip(present.bytes())
            .take_while(is_same)
            .count();
        let start = present.floor_char_boundary(start);
        let tails = checked[start..]
            .bytes()
            .rev()
            .zip(present[start..].bytes().rev());
        let present_end =
            present.ceil_char_boundary(present.len() - tails.take_while(is_same).count());
        Self {
            start,
            checked_end: checked.len() - (present.len() - present_end),
            present_end,
        }
    }

    /// `None` in text that has not been checked.
    pub fn to_checked(&self, offset: usize) -> Option<usize> {
        match offset.checked_sub(self.present_end) {
            Some(beyond) => Some(self.checked_end + beyond),
            None => Some(offset).filter(|&it| it < self.start),
        }
    }

    /// In text that has not been checked, the place where that begins.
    pub fn to_nearest_checked(&self, offset: usize) -> usize {
        self.to_checked(offset).unwrap_or(self.start)
    }

    /// `None` if an end of `range` has been edited away.
    pub fn to_present(&self, range: &Range<usize>) -> Option<Range<usize>> {
        let moved = |offset: usize| Some(offset.checked_sub(self.checked_end)? + self.present_end);
        let start = if range.start < self.start {
            range.start
        } else {
            moved(range.start)?
        };
        let end = if range.end <= self.start {
            range.end
        } else {
            moved(range.end)?
        };
        Some(start..end.max(start))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn positions_count_utf16_units_whatever_ends_a_line() {
        let text = "𝒌λ a\r\nb\rc\n";
        let lines = Lines::new(text);
        let at = |line, character| {
            lines
                .offset(&json!({"line": line, "character": character}))
                .ok()
        };
        let found = [
            at(0, 1),
            at(0, 2),
            at(0, 4),
            at(0, 99),
            at(1, 0),
            at(2, 1),
            at(9, 0),
            at(-1, 0),
        ];
        assert_eq!(
            found,
            [
                Some(0),
                Some(4),
                Some(7),
                Some(8),
                Some(10),
                Some(13),
                Some(14),
                None
            ]
        );
        assert_eq!(
            lines.range(&(7..12)),
            json!({"start": {"line": 0, "character": 4}, "end": {"line": 2, "character": 0}})
        );
    }

    #[test]
    fn places_follow_an_edit() {
        let drift = Drift::new("a λ b", "a Λ Λ b");
        assert_eq!(
            [0, 3, 8].map(|at| drift.to_checked(at)),
            [Some(0), None, Some(5)]
        );
        assert_eq!(
            [0..1, 2..4, 5..6].map(|it| drift.to_present(&it)),
            [Some(0..1), None, Some(8..9)]
        );
    }
}
