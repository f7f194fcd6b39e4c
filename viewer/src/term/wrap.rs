//! Breaks the text of a term into rows, between its largest parts where it can. A row is indented
//! by the brackets that are open at its start.

use std::ops::Range;

const INDENT: usize = 2;

/// The characters of one row, and the blank columns before them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Row {
    pub range: Range<usize>,
    pub indent: usize,
}

pub(crate) fn wrap(text: &[char], columns: usize) -> Vec<Row> {
    let columns = columns.max(4 * INDENT);
    let mut rows = Vec::new();
    let mut start = 0;
    for line in text.split(|&character| character == '\n') {
        let end = start + line.len();
        let margin = line
            .iter()
            .take_while(|&&character| character == ' ')
            .count();
        let (mut indent, mut depth) = (0, 0);
        while end - start > columns - indent {
            let room = columns - indent;
            let (length, gap) =
                best_space(&text[start..=start + room]).map_or((room, 0), |at| (at, 1));
            rows.push(Row {
                range: start..start + length,
                indent,
            });
            depth += text[start..start + length]
                .iter()
                .map(|&it| nesting(it))
                .sum::<i32>();
            start += length + gap;
            indent = (margin + INDENT * (depth.max(0) as usize + 1)).min(columns / 4);
        }
        rows.push(Row {
            range: start..end,
            indent,
        });
        start = end + 1;
    }
    rows
}

fn nesting(character: char) -> i32 {
    i32::from(character == '(') - i32::from(character == ')')
}

/// The space to break at: where the largest part ends, or else where the last part starts.
fn best_space(row: &[char]) -> Option<usize> {
    let mut depth = 0;
    let mut spaces = Vec::new();
    for (at, &character) in row.iter().enumerate() {
        depth += nesting(character);
        if character == ' ' && at > row.len() / 3 {
            spaces.push((at, depth));
        }
    }
    let ends_part = |&&(at, depth): &&(usize, i32)| depth <= 0 || row[at - 1] == ')';
    let starts_part = |&&(at, _): &&(usize, i32)| {
        at > row.len() / 2 && matches!(row.get(at + 1), Some('(' | '|'))
    };
    let ending = spaces
        .iter()
        .rev()
        .filter(ends_part)
        .min_by_key(|space| space.1);
    (ending
        .or_else(|| spaces.iter().rfind(starts_part))
        .or(spaces.last()))
    .map(|space| space.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rows(text: &str, columns: usize) -> Vec<String> {
        let text: Vec<_> = text.chars().collect();
        let show = |row: Row| " ".repeat(row.indent) + &String::from_iter(&text[row.range]);
        wrap(&text, columns).into_iter().map(show).collect()
    }

    #[test]
    fn rows_break_between_arguments_before_they_break_inside_one() {
        assert_eq!(
            rows("f (a b c) (d e f g)", 16),
            ["f (a b c)", "  (d e f g)"]
        );
    }

    #[test]
    fn a_long_word_is_cut_and_lines_are_kept() {
        assert_eq!(rows("abcdefghijk\nx", 8), ["abcdefgh", "  ijk", "x"]);
    }
}
