//! Random changes to accepted files. Few should check, and none may crash or hang the checker.

use std::ops::Range;
use std::time::Duration;

use lamgraph_checker::Status;

use crate::{Fallible, Subject};

/// How many words away a replacement is taken from, so that it is likely to be in scope.
const REACH: usize = 40;
const SWAPS: [(&str, &str); 10] = [
    ("λ", "Λ"),
    ("Λ", "λ"),
    ("Π", "∀"),
    ("∀", "Π"),
    ("➔", "➾"),
    ("➾", "➔"),
    ("1", "2"),
    ("2", "1"),
    ("ς", ""),
    ("ι", "Π"),
];

pub fn run(subjects: &[Subject], count: usize, mut seed: u64) -> Fallible<()> {
    let mut below = |bound: usize| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (seed >> 33) as usize % bound
    };
    let mut statuses = std::collections::BTreeMap::new();
    for subject in subjects {
        let text = crate::read(&subject.path)?;
        let words = words(&text);
        for _ in 0..if words.is_empty() { 0 } else { count } {
            let index = below(words.len());
            let (place, old) = (&words[index], &text[words[index].clone()]);
            let other = (index + below(2 * REACH)).saturating_sub(REACH);
            let new = match SWAPS.iter().find(|swap| swap.0 == old) {
                Some(swap) => swap.1,
                None => &text[words[other.min(words.len() - 1)].clone()],
            };
            if new == old {
                continue;
            }
            let mutant = [&text[..place.start], new, &text[place.end..]].concat();
            let mut options = subject.options.clone();
            options.limits = options.limits.with_timeout(Duration::from_secs(5));
            let status = lamgraph_checker::Checker::new(options)
                .check_text(&subject.path, &mutant)
                .status();
            *statuses.entry(status).or_insert(0) += 1;
            if matches!(status, Status::Accepted | Status::Undecided) {
                let before = &text[..place.start];
                let line_start = before.rfind('\n').map_or(0, |newline| newline + 1);
                let (path, line) = (subject.path.display(), before.matches('\n').count() + 1);
                let after = text[place.end..].lines().next().unwrap_or("");
                let before = before[line_start..].trim_start();
                println!("{status:?}\t{path}:{line}\t{before}«{old} → {new}»{after}");
            }
        }
    }
    println!("{statuses:?}");
    Ok(())
}

/// The names, binders and arrows outside comments.
fn words(text: &str) -> Vec<Range<usize>> {
    let (mut words, mut at, mut depth) = (Vec::new(), 0, 0_usize);
    let is_in_name = |it: char| it.is_alphanumeric() || "-_'!/".contains(it);
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        let (length, is_word) = if rest.starts_with("{-") {
            depth += 1;
            (2, false)
        } else if depth > 0 && rest.starts_with("-}") {
            depth -= 1;
            (2, false)
        } else if depth == 0 && (rest.starts_with("--") || rest.starts_with("module ")) {
            (rest.find('\n').unwrap_or(rest.len()), false)
        } else if depth == 0 && first.is_alphanumeric() {
            (rest.find(|it| !is_in_name(it)).unwrap_or(rest.len()), true)
        } else {
            (first.len_utf8(), depth == 0 && "∀➔➾".contains(first))
        };
        words.extend(is_word.then_some(at..at + length));
        at += length;
    }
    words
}
