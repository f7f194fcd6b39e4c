//! What names are made of.

/// The Greek letter, its five mathematical styles, and the Symbol font's, which slides copy as.
pub(super) const LAMBDAS: &str = "λ𝛌𝜆𝝀𝝺𝞴\u{F06C}";

pub(super) fn is_name_character(character: char) -> bool {
    if character.is_ascii() {
        return character.is_ascii_alphanumeric() || matches!(character, '_' | '\'');
    }
    (character.is_alphanumeric() && !LAMBDAS.contains(character))
        || is_prime(character)
        || is_accent(character)
}

fn is_prime(character: char) -> bool {
    matches!(character, '\'' | '′' | '’' | '″')
}

fn is_accent(character: char) -> bool {
    ('\u{300}'..='\u{36F}').contains(&character)
}

/// The characters that a name such as `+` or `<=` is made of, in ASCII.
pub(super) fn is_operator_character(character: char) -> bool {
    "+-*/^<>=!&|~%$@?".contains(character)
}

/// Whether the name is like `+` or `∧`, and not a word.
pub(super) fn is_symbol(name: &str) -> bool {
    !name.contains(is_name_character)
}

pub(super) fn is_digits(name: &str) -> bool {
    name.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether the name is like `x`, `x1`, `x_1`, `x₁` or `x'`, as free variables are.
pub(super) fn is_one_letter(name: &str) -> bool {
    let mut characters = name.chars();
    let is_mark = |it: char| it.is_numeric() || it == '_' || is_prime(it) || is_accent(it);
    characters.next().is_some_and(char::is_alphabetic) && characters.all(is_mark)
}

/// The length of the start of `text` whose characters `holds` of.
pub(super) fn length_while(text: &str, holds: impl Fn(char) -> bool) -> usize {
    text.find(|character| !holds(character))
        .unwrap_or(text.len())
}

/// `text` up to its first line break.
pub(super) fn first_line(text: &str) -> &str {
    &text[..text.find('\n').unwrap_or(text.len())]
}
