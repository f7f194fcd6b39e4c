//! How numbers, terms and file names are written for the reader.

use std::path::Path;

use lamgraph_reducer::numeral::Encoding;
pub(crate) use lamgraph_reducer::print::counted;
use lamgraph_reducer::print::{Lambdas, Printer, with_commas};
use lamgraph_reducer::{Graph, Term, TreeSize};
use lamgraph_traces::profile::Measure;

/// The most characters of a title.
pub(crate) const LINE_LENGTH: usize = 200;

/// `1,234`.
pub(crate) fn commas(count: usize) -> String {
    with_commas(count as u64)
}

/// A count in at most six characters: `12,345`, `123k`, `1.2M`.
pub(crate) fn compact(count: u64) -> String {
    match count as f64 {
        ..1e5 => with_commas(count),
        count @ ..999.5e3 => format!("{:.0}k", count / 1e3),
        count @ ..999.95e6 => format!("{:.1}M", count / 1e6),
        count => format!("{count:.1e}"),
    }
}

/// Digits as an exponent.
pub(crate) fn raised(digits: &str) -> String {
    let raise = |digit: char| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit.to_digit(10)? as usize);
    digits.chars().filter_map(raise).collect()
}

/// `1,234`, or `7.6×10³⁰`.
pub(crate) fn tree_size(size: TreeSize) -> String {
    let text = size.to_string();
    match text.split_once('e') {
        Some((leading, exponent)) => format!("{leading}×10{}", raised(exponent)),
        None => text,
    }
}

/// `+2`, `−1` or `0`.
pub(crate) fn signed(offset: i32) -> String {
    match offset {
        0 => "0".to_owned(),
        _ => format!("{offset:+}").replace('-', "−"),
    }
}

/// Nanoseconds, in the unit that suits them.
pub(crate) fn duration(nanoseconds: f64) -> String {
    let units = [(1e9, "s"), (1e6, "ms"), (1e3, "µs")];
    let (scale, unit) = units
        .into_iter()
        .find(|&(scale, _)| nanoseconds >= 0.9995 * scale)
        .unwrap_or((1.0, "ns"));
    let value = nanoseconds / scale;
    format!("{value:.*} {unit}", usize::from(value < 99.95))
}

/// A weight in the unit of `measure`.
pub(crate) fn amount(weight: f64, measure: Measure) -> String {
    match measure {
        Measure::Beta => counted(weight as u64, "step"),
        _ => duration(weight),
    }
}

/// A printer that writes `λ`, and stops after about `limit` characters.
pub(crate) fn brief(graph: &Graph, limit: usize) -> Printer<'_> {
    Printer::new(graph).lambdas(Lambdas::Greek).limit(limit)
}

/// `Parigot 3`, if `term` is a numeral. Zero is left out, as it is the same in every encoding.
pub(crate) fn numeral(graph: &Graph, term: Term) -> Option<String> {
    Encoding::ALL.iter().find_map(|encoding| {
        let number = encoding
            .recognise(graph, term)
            .filter(|&number| number > 0)?;
        Some(format!("{encoding} {}", with_commas(number)))
    })
}

/// The start of `text`, with its line breaks as spaces and its backslashes as λ.
pub(crate) fn one_line(text: &str) -> String {
    let words = text
        .split_whitespace()
        .flat_map(|word| word.chars().chain([' ']));
    let line: String = words.take(LINE_LENGTH).collect();
    line.trim_end().replace('\\', "λ")
}

/// `text`, with `…` in place of all but its first `length` characters.
pub(crate) fn cut_to(mut text: String, length: usize) -> String {
    if let Some((end, _)) = text.char_indices().nth(length) {
        text.replace_range(end.., "…");
    }
    text
}

/// A loader's message, with its advice put in terms of the window's controls.
pub(crate) fn for_window(message: &str) -> String {
    [
        (
            "pass --letters",
            "tick “one-letter names” on the Start page",
        ),
        ("pass --allow-free", "tick “free names” on the Start page"),
        (
            "pass --numerals church",
            "choose “Church numerals” on the Start page",
        ),
        (", or pass --prelude", ""),
        ("pass --from", "start the viewer with --from"),
    ]
    .iter()
    .fold(message.to_owned(), |text, (flag, control)| {
        text.replace(flag, control)
    })
}

pub(crate) fn file_name(path: &Path) -> String {
    path.file_name()
        .unwrap_or(path.as_os_str())
        .to_string_lossy()
        .into_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_figure_that_rounds_up_takes_the_next_unit() {
        let counts = [99_999, 999_499, 999_500, 999_950_000].map(compact);
        assert_eq!(counts, ["99,999", "999k", "1.0M", "1.0e9"]);
        let times = [999.0, 999.6, 99_960.0, 2.5e9].map(duration);
        assert_eq!(times, ["999 ns", "1.0 µs", "100 µs", "2.5 s"]);
    }
}
