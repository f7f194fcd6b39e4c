//! Comments. Some of their signs mean other things too, and then the text around them decides.

use super::Warning;
use super::lexer::Kind;
use super::spelling::{first_line, is_name_character, is_one_letter, length_while};

pub(super) struct Comments<'a> {
    text: &'a str,
    is_lisp: bool,
    /// Whether a line that starts with `;` is a comment, as the file's first was.
    has_semicolon_lines: bool,
    /// Whether `*` and `%` are names here, and so open no comment.
    is_star_a_name: bool,
    is_percent_a_name: bool,
    last_star_closer: Option<usize>,
    pub(super) warnings: Vec<Warning>,
}

/// What ends the block comment that `opener` starts.
pub(super) fn closer_of(opener: &str) -> Option<&'static str> {
    match opener {
        "{-" => Some("-}"),
        "/*" => Some("*/"),
        "(*" => Some("*)"),
        "#|" => Some("|#"),
        _ => None,
    }
}

/// The length of the block comment that `text` starts with, if it ends. All but C's nest.
pub(super) fn block_length(text: &str) -> Option<usize> {
    let (opener, closer) = (text.get(..2)?, closer_of(text.get(..2)?)?);
    let (mut depth, mut length) = (1, 2);
    while depth > 0 {
        match text.as_bytes().get(length..length + 2)? {
            pair if pair == closer.as_bytes() => (depth, length) = (depth - 1, length + 2),
            pair if pair == opener.as_bytes() && opener != "/*" => {
                (depth, length) = (depth + 1, length + 2);
            }
            _ => length += 1,
        }
    }
    Some(length)
}

impl<'a> Comments<'a> {
    pub(super) fn new(text: &'a str, is_lisp: bool, is_defined: &dyn Fn(&str) -> bool) -> Self {
        Self {
            text,
            is_lisp,
            has_semicolon_lines: false,
            is_star_a_name: is_lisp || is_defined("*"),
            is_percent_a_name: is_defined("%"),
            last_star_closer: text.contains('*').then(|| text.rfind("*)")).flatten(),
            warnings: Vec::new(),
        }
    }

    /// If the token of this `kind` at `start` opens a comment: its length, or that of its opener if
    /// it never ends.
    pub(super) fn length_at(
        &mut self,
        kind: Kind,
        start: usize,
        is_first_on_line: bool,
        is_first_in_file: bool,
    ) -> Option<Result<usize, usize>> {
        let rest = &self.text[start..];
        let block = || Some(block_length(rest).ok_or(2));
        let line = || Some(Ok(first_line(rest).len()));
        match kind {
            Kind::Comment if rest.starts_with("{-") || rest.starts_with("/*") => block(),
            Kind::Comment if self.is_lisp && rest.starts_with("#|") => block(),
            Kind::Comment => {
                self.examine_hash(start, is_first_on_line);
                line()
            }
            Kind::Open if rest.starts_with("(*") && !rest.starts_with("(*)") => {
                let is_closed = self.last_star_closer.is_some_and(|at| at > start + 1);
                (is_closed && !self.is_star_a_name).then(block)?
            }
            Kind::Semicolon if self.is_lisp => line(),
            Kind::Semicolon if is_first_on_line => {
                // Some write `;` before each definition, but hardly before the first.
                let is_heading = is_first_in_file && !defines(&rest[1..], 1);
                self.has_semicolon_lines |= is_heading || rest.starts_with(";; ");
                self.has_semicolon_lines.then(line)?
            }
            Kind::Semicolon if rest.starts_with(";; ") => {
                let before = &self.text[..start];
                let is_set_off = before.ends_with("  ") || before.ends_with('\t');
                (is_set_off || self.has_semicolon_lines).then(line)?
            }
            Kind::Symbol if rest.starts_with('%') => {
                let is_spaced = !rest[1..].starts_with(is_name_character);
                self.is_percent_a_name |= !is_first_on_line || !is_spaced || defines(&rest[1..], 0);
                (!self.is_percent_a_name).then(line)?
            }
            Kind::Symbol => {
                self.is_star_a_name |= rest.starts_with('*');
                None
            }
            _ => None,
        }
    }

    fn examine_hash(&mut self, start: usize, is_first_on_line: bool) {
        let Some(after) = self.text[start..].strip_prefix('#') else {
            return;
        };
        let spaces = length_while(after, |it| it == ' ');
        let length = spaces + length_while(&after[spaces..], is_name_character);
        let (word, rest) = (&after[spaces..length], first_line(&after[length..]));
        let is_glued = spaces == 0 && !word.is_empty();
        let help = match word {
            "include" | "import" | "use" | "load" | "require"
                if is_glued || rest.trim_start().starts_with(['"', '<']) =>
            {
                "`import NAME` reads the definitions of NAME.lam"
            }
            "define" | "def" | "let" if is_glued => "a definition is `name = term`",
            "t" | "f" if is_glued && !is_first_on_line => "a name cannot start with `#`",
            _ if is_glued && !is_first_on_line && word.parse::<u64>().is_ok() => {
                "a numeral is written with no `#`"
            }
            _ => return,
        };
        let message = format!("`#{word}` starts a comment, so the rest of this line is not read");
        let span = (start..start + 1 + length).into();
        self.warnings.push(Warning::new(span, message, help));
    }
}

/// Whether the line at `rest` is so many `names`, then one-letter parameters, then `=` or `:=`.
fn defines(rest: &str, names: usize) -> bool {
    let Some((head, body)) = first_line(rest).split_once(['=', '≔', '≡', '≝']) else {
        return false;
    };
    let words: Vec<_> = head.trim_end_matches(':').split_whitespace().collect();
    let are_parameters = |words: &[&str]| words.iter().all(|word| is_one_letter(word));
    !body.starts_with('=') && words.get(names..).is_some_and(are_parameters)
}
