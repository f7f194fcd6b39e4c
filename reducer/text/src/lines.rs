//! Lines and columns, for a text that is asked for many.

use std::iter::once;
use std::sync::OnceLock;

const BLOCK: usize = 256;

/// Finds a place with no long scan, however long its line is. It belongs to one text, which it
/// reads when it is first asked.
#[derive(Clone, Debug, Default)]
pub struct LineIndex(OnceLock<Tables>);

#[derive(Clone, Debug)]
struct Tables {
    line_starts: Vec<usize>,
    /// How many characters start before each multiple of [`BLOCK`] bytes.
    characters: Vec<usize>,
}

impl LineIndex {
    /// As [`line_and_column`](crate::line_and_column), for an offset within `text`.
    pub fn line_and_column(&self, text: &str, offset: usize) -> (usize, usize) {
        let tables = self.0.get_or_init(|| Tables::new(text));
        let line = tables.line_starts.partition_point(|&start| start <= offset);
        let before = |offset| tables.characters_before(text, offset);
        (
            line,
            before(offset) - before(tables.line_starts[line - 1]) + 1,
        )
    }
}

impl Tables {
    fn new(text: &str) -> Self {
        let breaks = text.match_indices('\n').map(|(at, _)| at + 1);
        let totals = text.as_bytes().chunks(BLOCK).scan(0, |total, block| {
            *total += characters_in(block);
            Some(*total)
        });
        Self {
            line_starts: once(0).chain(breaks).collect(),
            characters: once(0).chain(totals).collect(),
        }
    }

    fn characters_before(&self, text: &str, offset: usize) -> usize {
        let block = offset / BLOCK;
        self.characters[block] + characters_in(&text.as_bytes()[block * BLOCK..offset])
    }
}

/// Counts the bytes that start a character in UTF-8.
fn characters_in(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&&byte| byte & 0xc0 != 0x80).count()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_place_is_what_a_scan_finds() {
        let long = format!("a\n\n{}\nλ", "é★x".repeat(200));
        for text in ["", &"x".repeat(BLOCK), &long] {
            let index = LineIndex::default();
            for offset in (0..=text.len()).filter(|&at| text.is_char_boundary(at)) {
                let scanned = crate::line_and_column(text, offset);
                assert_eq!(index.line_and_column(text, offset), scanned);
            }
        }
    }
}
