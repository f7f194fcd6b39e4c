//! Tells a free variable that was meant from one that is probably a mistake, and finds the cause.

use super::scope::Scope;
use super::spelling::{
    first_line, is_digits, is_name_character, is_one_letter, is_operator_character, is_symbol,
};
use super::{letters, prelude};

const NEAREST_BINDERS: usize = 64;
const LONGEST_COMPARED: usize = 64;

const TEXTBOOK: &str = "or pass --letters to read each letter as a variable";
const PRELUDE: &str = "write `import prelude`, or pass --prelude";
const UNEXPLAINED: &str = "define it above this, or pass --allow-free if it is meant to be free";

/// A name that is neither bound nor defined, with what is around it.
pub(super) struct Suspect<'a> {
    pub(super) name: &'a str,
    pub(super) before: &'a str,
    pub(super) after: &'a str,
    pub(super) scope: &'a Scope<'a>,
    pub(super) is_defined: &'a dyn Fn(&str) -> bool,
    /// The defined names to compare it with.
    pub(super) defined: &'a [&'a str],
    /// The source of the prelude.
    pub(super) prelude: &'a str,
}

impl Suspect<'_> {
    /// What its writer probably meant. `None` for a letter that may well be meant as a variable.
    pub(super) fn cause(&self) -> Option<String> {
        if self.name.len() > LONGEST_COMPARED {
            return Some(UNEXPLAINED.to_owned());
        } else if is_one_letter(self.name) {
            return (self.binder_run_together())
                .or_else(|| self.names_run_together())
                .or_else(|| self.in_prelude());
        }
        let found = (self.operator())
            .or_else(|| self.foreign_word().map(str::to_owned))
            .or_else(|| self.misspelling(0))
            .or_else(|| self.in_prelude())
            .or_else(|| self.missing_sign())
            .or_else(|| self.names_run_together())
            .or_else(|| self.binder_run_together())
            .or_else(|| self.known_name())
            .or_else(|| self.shape());
        let found = found.unwrap_or_else(|| UNEXPLAINED.to_owned());
        Some(match self.may_start_a_comment() {
            true => format!("if this is a comment, start it with `--`, not `;`; else {found}"),
            false => found,
        })
    }

    /// The name in scope or in the prelude that it is close to.
    pub(super) fn known_name(&self) -> Option<String> {
        let allowed = match self.name.chars().count() {
            0..=2 => 0,
            3..=7 => 1,
            8..=LONGEST_COMPARED => 2,
            _ => return None,
        };
        let counterpart = || {
            let known = prelude::counterpart(self.prelude, self.name)?;
            Some(match (self.is_defined)(known) {
                true => format!("did you mean `{known}`?"),
                false => format!("the prelude calls it `{known}`: {PRELUDE}"),
            })
        };
        (self.in_prelude())
            .or_else(|| self.misspelling(allowed))
            .or_else(counterpart)
    }

    fn in_prelude(&self) -> Option<String> {
        let is_there = prelude::names(self.prelude).any(|known| known == self.name);
        is_there.then(|| format!("the prelude defines it: {PRELUDE}"))
    }

    fn misspelling(&self, allowed: usize) -> Option<String> {
        let lowered = self.name.to_lowercase();
        let (_, nearest) = (self.nearby().chain(self.defined.iter().copied()))
            .filter(|known| known.len().abs_diff(self.name.len()) <= 2 * allowed)
            .map(|known| (strsim::osa_distance(&known.to_lowercase(), &lowered), known))
            .filter(|&(distance, _)| distance <= allowed)
            .min()?;
        Some(format!("did you mean `{nearest}`?"))
    }

    /// `xx` under `\x`, `FLIPg`, `S0`, `SKK`.
    fn names_run_together(&self) -> Option<String> {
        let is_in_prelude = |name: &str| prelude::names(self.prelude).any(|known| known == name);
        let parts = letters::segments(self.name, |it| self.scope.binds(it), self.is_defined);
        let parts: Vec<_> = parts.into_iter().map(|part| &self.name[part]).collect();
        let is_known =
            |part: &&str| self.scope.binds(part) || (self.is_defined)(part) || is_digits(part);
        let spaced = parts.join(" ");
        match parts.len() {
            1 => None,
            _ if parts.iter().all(is_known) => Some(format!("write `{spaced}`, {TEXTBOOK}")),
            _ if parts.iter().all(|it| is_known(it) || is_in_prelude(it)) => Some(format!(
                "the prelude can read `{spaced}`, with spaces: {PRELUDE}"
            )),
            _ => None,
        }
    }

    /// `y` or `yx` under `\xy`.
    fn binder_run_together(&self) -> Option<String> {
        if let Some(binder) = self
            .nearby()
            .find(|it| it.strip_prefix("lambda") == Some(self.name))
        {
            return Some(format!(
                "`{binder}` is one variable: put a space after `\\lambda`"
            ));
        }
        let holds = |binder: &str, letter: &str| {
            looks_like_letters(binder)
                && letters::letters(binder)
                    .into_iter()
                    .any(|at| &binder[at] == letter)
        };
        let mut culprit = None;
        for letter in letters::letters(self.name)
            .into_iter()
            .map(|at| &self.name[at])
        {
            if !self.scope.binds(letter) {
                culprit = Some(self.nearby().find(|binder| holds(binder, letter))?);
            }
        }
        Some(format!(
            "`{}` is one variable: put spaces in it, {TEXTBOOK}",
            culprit?
        ))
    }

    fn operator(&self) -> Option<String> {
        let name = self.name;
        if !is_symbol(name) {
            return None;
        }
        let ends_term = |it: char| is_name_character(it) || it == ')';
        let is_infix = self.before.trim_end_matches(' ').ends_with(ends_term);
        Some(match name {
            "==" | "≈" | "≃" => "to compare two terms, use `lamgraph conv`".to_owned(),
            "|" | "||" if !is_infix => r"a function is written `\x. body`".to_owned(),
            "<-" | "←" => "a definition is `name = term`".to_owned(),
            "%" => "a comment starts with `--`, `//` or `#`".to_owned(),
            _ if name.len() > 1 && name.ends_with('=') && self.after.starts_with(['\\', 'λ']) => {
                "in a definition, put a space between the name and `=`".to_owned()
            }
            _ if is_infix => {
                let advice = self.known_name().map(|it| format!("; {it}"));
                let advice = advice.unwrap_or_else(|| ", and define it".to_owned());
                format!("there are no infix operators: write `{name} a b`{advice}")
            }
            _ => return None,
        })
    }

    /// A keyword of some other tool, in a place where we do not read it.
    fn foreign_word(&self) -> Option<&'static str> {
        Some(match self.name.to_lowercase().as_str() {
            "def" | "define" | "defn" | "defun" | "var" | "val" | "set" | "letrec" | "macro" => {
                "a definition is `name = term`, and needs its `=`"
            }
            "import" | "include" | "use" | "using" | "require" | "load" | "open" | "from" => {
                "`import NAME`, alone on its line, reads the definitions of NAME.lam"
            }
            "lambda" | "fun" | "fn" | "func" | "function" | "lam" => {
                r"a function is written `\x. body`, `fun x -> body` or `(lambda (x) body)`"
            }
            "then" | "else" => {
                "there is no `if`: a Church boolean chooses by itself, as in `b x y`"
            }
            "where" => "there is no `where`: write `let name = term in …`, or define it above",
            "print" | "println" | "display" | "eval" | "evaluate" | "reduce" | "normalize"
            | "return" => "a term on a line of its own is evaluated and printed, with no keyword",
            "module" | "package" | "namespace" => "a file needs no heading",
            "end" | "begin" | "do" => "only `(` and `)` group terms",
            _ => return None,
        })
    }

    /// `name \x. b` or `name <- b`, at the start of a line.
    fn missing_sign(&self) -> Option<String> {
        let after = self.after.trim_start_matches(' ');
        let is_first = self.before.is_empty() || self.before.ends_with('\n');
        (is_first
            && ["\\", "λ", "<-", "←", "=="]
                .iter()
                .any(|it| after.starts_with(it)))
        .then(|| format!("if this line defines it, write `{} = …`", self.name))
    }

    fn may_start_a_comment(&self) -> bool {
        let line = first_line(&self.after[..self.after.floor_char_boundary(200)]);
        let is_word = |word: &str| word.len() > 1 && word.starts_with(char::is_alphabetic);
        let before = self.before.trim_end_matches(' ').strip_suffix(';');
        before.is_some_and(|it| {
            it.ends_with(char::is_whitespace) || line.split_whitespace().next().is_some_and(is_word)
        })
    }

    fn shape(&self) -> Option<String> {
        let name = self.name;
        let is_operand =
            |part: &str| is_digits(part) || is_one_letter(part) || self.scope.binds(part);
        let operands: Vec<_> = name.split(is_operator_character).collect();
        let letters: Vec<_> = letters::letters(name)
            .into_iter()
            .map(|at| &name[at])
            .collect();
        if operands.len() > 1 && operands.iter().all(|it| !it.is_empty() && is_operand(it)) {
            Some(format!(
                "there are no infix operators, and `{name}` is one name"
            ))
        } else if name.starts_with(|it: char| it.is_ascii_digit()) {
            Some("a numeral is decimal digits alone, with a space after it".to_owned())
        } else if looks_like_letters(name) && letters.iter().any(|it| self.scope.binds(it)) {
            Some(format!(
                "if it means `{}`, write so, {TEXTBOOK}",
                letters.join(" ")
            ))
        } else {
            None
        }
    }

    fn nearby(&self) -> impl Iterator<Item = &str> {
        self.scope.names().take(NEAREST_BINDERS)
    }
}

/// Whether a word is more like `xy`, `mnfx` or `abcd` than like `list`.
fn looks_like_letters(word: &str) -> bool {
    let letters: Vec<_> = word
        .chars()
        .take(12)
        .filter(|it| it.is_alphabetic())
        .collect();
    let is_alphabet = letters
        .windows(2)
        .all(|pair| pair[0] as u32 + 1 == pair[1] as u32);
    let is_pronounceable = word.contains(['a', 'e', 'i', 'o', 'u']);
    (2..=8).contains(&letters.len())
        && word.len() <= 32
        && letters.iter().all(|letter| letter.is_lowercase())
        && (letters.len() <= 3 || is_alphabet || !is_pronounceable)
}
