//! Words read as textbooks mean them: a variable for each letter.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::lexer::{Kind, Token};
use super::parser::{DEFINERS, FUNCTION_WORDS};
use super::spelling::{is_name_character, is_one_letter};

/// A defined name of more letters than this is not looked for inside a word.
const LONGEST_GLUED: usize = 24;

/// Where each letter of `word` is, with the digits and primes after it.
pub(super) fn letters(word: &str) -> Vec<Range<usize>> {
    let later = word
        .char_indices()
        .skip(1)
        .filter(|it| it.1.is_alphabetic());
    let mut start = 0;
    let ends = later.map(|(offset, _)| offset).chain([word.len()]);
    ends.map(|end| std::mem::replace(&mut start, end)..end)
        .collect()
}

/// The names that `word` runs together: its letters if they are all known, and otherwise the longest
/// defined names first. Digits after a defined name are a numeral, as in `S0`.
pub(super) fn segments(
    word: &str,
    is_bound: impl Fn(&str) -> bool,
    is_defined: impl Fn(&str) -> bool,
) -> Vec<Range<usize>> {
    let letters = letters(word);
    let is_known = |name: &str| is_bound(name) || is_defined(name);
    if letters.iter().all(|letter| is_known(&word[letter.clone()])) {
        return letters;
    }
    let (mut found, mut first) = (Vec::new(), 0);
    while let Some(letter) = letters.get(first) {
        let known_end = |last: usize| {
            let name = &word[letter.start..letters[last].end];
            let stem = name.trim_end_matches(|it: char| it.is_ascii_digit());
            let known = Some(name).filter(|it| is_known(it));
            let known = known.or(Some(stem).filter(|it| is_defined(it)))?;
            Some((last, letter.start + known.len()))
        };
        let lasts = first..letters.len().min(first + LONGEST_GLUED);
        let (last, end) = (lasts.rev().find_map(known_end)).unwrap_or((first, letter.end));
        found.push(letter.start..end);
        found.extend(Some(end..letters[last].end).filter(|digits| !digits.is_empty()));
        first = last + 1;
    }
    found
}

/// Cuts each word into letters, but for keywords and the names that are or will be defined.
pub(super) fn split(text: &str, tokens: &[Token], is_defined: &dyn Fn(&str) -> bool) -> Vec<Token> {
    let defined_here = defined_names(text, tokens);
    let mut split: Vec<Token> = Vec::with_capacity(tokens.len());
    let mut is_in_binder = false;
    for (at, &token) in tokens.iter().enumerate() {
        let word = token.text(text);
        is_in_binder = token.kind == Kind::Lambda || (is_in_binder && token.kind == Kind::Name);
        if token.kind != Kind::Name
            || !word.chars().all(is_name_character)
            || defined_here.contains(word)
            || is_defined(word)
            || !is_in_binder && is_keyword(text, tokens, at)
        {
            split.push(token);
            continue;
        }
        split.extend(letters(word).into_iter().map(|letter| Token {
            kind: Kind::Name,
            indent: if letter.start == 0 {
                token.indent
            } else {
                Token::MID_LINE
            },
            start: token.start + letter.start as u32,
            end: token.start + letter.end as u32,
        }));
    }
    split
}

/// The kind of the first token after `at` that is no name on its line.
fn after_names(tokens: &[Token], at: usize) -> Option<Kind> {
    let is_parameter = |it: &&Token| it.kind == Kind::Name && !it.is_first_on_line();
    let after = tokens[at + 1..]
        .iter()
        .take(64)
        .find(|it| !is_parameter(it));
    after.map(|token| token.kind)
}

pub(super) fn is_keyword(text: &str, tokens: &[Token], at: usize) -> bool {
    let follows_open = at > 0 && tokens[at - 1].kind == Kind::Open;
    match tokens[at].text(text) {
        "lambda" | "define" => true,
        word if FUNCTION_WORDS.contains(&word)
            && matches!(after_names(tokens, at), Some(Kind::Dot | Kind::MapsTo)) =>
        {
            true
        }
        word if DEFINERS.contains(&word) => {
            !follows_open && after_names(tokens, at) == Some(Kind::Equals)
        }
        _ => false,
    }
}

/// The word before each `=`, and the first word of each definition with parameters. `Kx y = x` has
/// two of those, unless `Kx` is used elsewhere.
fn defined_names<'a>(text: &'a str, tokens: &[Token]) -> FxHashSet<&'a str> {
    let mut uses: FxHashMap<&str, usize> = FxHashMap::default();
    for token in tokens.iter().filter(|token| token.kind == Kind::Name) {
        *uses.entry(token.text(text)).or_default() += 1;
    }
    let mut defined = FxHashSet::default();
    for (at, token) in tokens
        .iter()
        .enumerate()
        .filter(|it| it.1.kind == Kind::Name)
    {
        let word = token.text(text);
        let previous = at.checked_sub(1).map(|before| tokens[before]);
        let previous_word = previous.map_or("", |it| it.text(text));
        let is_first = token.is_first_on_line()
            || previous.is_some_and(|it| it.kind != Kind::Name)
            || DEFINERS.contains(&previous_word);
        let is_word = || {
            let is_combinator = word.starts_with(char::is_uppercase) && word.chars().count() == 2;
            !is_one_letter(word)
                && !is_keyword(text, tokens, at)
                && (!is_combinator || uses[word] > 1)
        };
        let follows_define = previous_word == "define"
            || previous_word == "(" && at > 1 && tokens[at - 2].text(text) == "define";
        if tokens[at + 1].kind == Kind::Equals
            || follows_define
            || is_first && after_names(tokens, at) == Some(Kind::Equals) && is_word()
        {
            defined.insert(word);
        }
    }
    defined
}
