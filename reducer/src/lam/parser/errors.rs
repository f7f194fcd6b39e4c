//! What is refused, and the notation that its writer probably had in mind.

use super::super::lexer::{Kind, Token};
use super::super::spelling::{is_digits, is_symbol};
use super::super::{SyntaxError, comments};
use super::Parser;
use super::terms::Construct;

pub(super) const INDICES_HELP: &str =
    "for de Bruijn indices pass --from debruijn, or --from debruijn1 if they count from 1";
const FUNCTION_HELP: &str = r"a function is written `\x. body` or `λx. body`";
const TYPES_HELP: &str =
    r"`.lam` terms have no types: write `\x. body`, and leave out any `name : type` line";

pub(super) fn missing_in(keyword: Token) -> SyntaxError {
    SyntaxError::new(keyword.span(), "this `let` has no `in`")
        .with_help("inside a term, write `let name = term in body`")
}

impl Parser<'_> {
    /// The error for `token`, which ends no construct, or not the one that is `waiting`.
    pub(super) fn mismatch(&self, waiting: Option<Construct>, token: Token) -> SyntaxError {
        let (at, text) = (self.position_of(token), self.text_of(token));
        let stray = SyntaxError::new(token.span(), format!("unexpected `{text}`"));
        match (waiting, token.kind) {
            _ if let Some(error) = self.foreign(token) => error,
            (_, Kind::Dot | Kind::MapsTo) => stray.with_help(self.missing_lambda(at)),
            (Some(Construct::Parenthesis(open)), _) => {
                SyntaxError::new(open.span(), "this `(` is never closed")
            }
            (Some(Construct::LetValue(_, keyword)), Kind::End) => missing_in(keyword),
            (Some(Construct::LetValue(_, keyword)), _) if keyword.kind == Kind::LoneLet => {
                missing_in(keyword)
            }
            (_, Kind::Close) => SyntaxError::new(token.span(), "this `)` closes nothing"),
            (_, Kind::Equals) if self.globals.is_defining() => {
                stray.with_help("a definition has one `=`; is a `;` missing before the next?")
            }
            (_, Kind::Equals) => stray.with_help(
                "only a name and its parameters can be defined; to compare terms, use `lamgraph conv`",
            ),
            (_, Kind::In) => stray.with_help("`in` is a keyword, and no `let` is open here"),
            _ => stray,
        }
    }

    /// Why a dot or an arrow at this position has no λ.
    fn missing_lambda(&self, at: usize) -> String {
        let is_name = |it: &usize| self.kind_at(*it) == Kind::Name;
        let names = (0..at).rev().take(16).take_while(is_name);
        let first = names.last().map_or("", |it| self.text_at(it));
        let (sign, before, after) = (self.text_at(at), self.text_at(at - 1), self.text_at(at + 1));
        let stand_in = first
            .chars()
            .next()
            .filter(|&it| "LΛ".contains(it) || is_symbol(first));
        match sign {
            "." if is_digits(before) && is_digits(after) && !after.is_empty() => {
                "a numeral is a whole number".to_owned()
            }
            _ if let Some(sign) = stand_in => format!("`{sign}` is not read as λ: {FUNCTION_HELP}"),
            "." if self.token_at(at + 1).is_first_on_line() => {
                format!("a term ends with its line or with `;`, and {FUNCTION_HELP}")
            }
            "." if self.globals.defines(before) && self.globals.defines(after) => {
                r"there is no infix composition: write `\x. f (g x)`".to_owned()
            }
            "." => r"a function is written `\x. body`; in a shell, put single quotes around it"
                .to_owned(),
            "=>" | "↦" | "⇒" if !first.is_empty() => {
                format!("as an argument, a function needs parentheses: `f ({before} {sign} body)`")
            }
            "->" | "→" | "=>" | "↦" | "⇒" => format!(
                "a function is `\\x -> body`, `fun x -> body` or `x => body`; \
                 if `{sign}` shows a reduction, keep only the term before it"
            ),
            _ => "application is written with a space alone: `f x`".to_owned(),
        }
    }

    /// The error for a token that is of no use anywhere in a term.
    fn foreign(&self, token: Token) -> Option<SyntaxError> {
        let (at, text) = (self.position_of(token), self.text_of(token));
        let is_foreign = matches!(
            token.kind,
            Kind::Stray | Kind::Colon | Kind::Comma | Kind::OpenSquare | Kind::CloseSquare
        );
        let character = text.chars().next().filter(|_| is_foreign)?;
        if let Some(closer) = comments::closer_of(text) {
            let error = SyntaxError::new(token.span(), "this comment never ends");
            return Some(error.with_help(format!("close it with `{closer}`")));
        }
        let message = format!("unexpected character `{}`", character.escape_debug());
        let error = SyntaxError::new(token.span(), message.replace("\\\"", "\""));
        let is_substitution = (1..4).any(|ahead| {
            self.kind_at(at + ahead) == Kind::Equals
                || self.text_at(at + ahead).contains(['/', '↦'])
        });
        let help = match character {
            ':' if token.is_first_on_line() => {
                "commands such as `:load` are for the REPL; in a file, write `import NAME` and `name = term`"
            }
            ':' if self.text_at(at + 1) == "return" => "a definition is `name a b = term`",
            ':' if self.kind_at(at + 1) == Kind::Lambda
                && self.token_at(at - 1).is_first_on_line() =>
            {
                "a definition is `name = term`"
            }
            ':' => TYPES_HELP,
            '[' if is_substitution => r"write the substitution `b[x := a]` as `(\x. b) a`",
            '{' if (1..3).any(|ahead| self.text_at(at + ahead) == "return") => {
                r"a function has no block: write `x => body` or `\x. body`"
            }
            '[' | ']' | '{' | '}' => r"only `(` and `)` group terms, and a function is `\x. body`",
            ',' => "separate arguments with spaces, as in `f a b`; there are no tuples",
            '"' | '“' | '”' => {
                "there are no strings; to read another file, write `import NAME`"
            }
            '`' => {
                "backquotes are not read: write the bare term, with each function before its arguments"
            }
            '–' | '—' => "a comment starts with two plain hyphens, `--`",
            '…' => "a part of the term has been left out here",
            _ if let Some(advice) = crate::text::encoding_advice(character) => advice,
            // What `\f`, `\b`, `\a` and the like become in a string of most languages.
            _ if character.is_control() => {
                r"a `\` may have been read as an escape: use a raw string, or `λ`"
            }
            _ => return Some(error),
        };
        Some(error.with_help(help))
    }

    pub(super) fn unexpected(&self, token: Token, expected: &str) -> SyntaxError {
        let found = match token.kind {
            _ if let Some(error) = self.foreign(token) => return error,
            Kind::End => "the end of the input".to_owned(),
            _ => format!("`{}`", self.text_of(token)),
        };
        let error = SyntaxError::new(token.span(), format!("expected {expected}, found {found}"));
        let at = self.position_of(token);
        match (at.checked_sub(1).map(|it| self.kind_at(it)), token.kind) {
            (Some(Kind::Open), Kind::Close) => {
                error.with_help("there is no `()`: every function takes one argument")
            }
            (_, Kind::In | Kind::Let | Kind::LoneLet) if expected.contains("variable") => {
                error.with_help("`let` and `in` are keywords: give the variable another name")
            }
            _ => error,
        }
    }

    pub(super) fn no_parameter(&self, lambda: Token) -> SyntaxError {
        let (at, text) = (self.position, self.text_of(lambda));
        let error = self.unexpected(self.peek(), &format!("a variable after `{text}`"));
        match self.peek().kind {
            Kind::Open if (2..8).any(|ahead| self.kind_at(at + ahead) == Kind::Colon) => {
                error.with_help(TYPES_HELP)
            }
            Kind::Lambda if text == "\\" && self.peek().start == lambda.end => {
                error.with_help(r"a function starts with one `\`, not two")
            }
            _ => error,
        }
    }

    pub(super) fn not_a_binding(&self) -> SyntaxError {
        let end = self.parameters_end(self.position, false, |it| self.is_at_margin(it));
        let error = self.unexpected(self.peek(), "`name = term` or `in`");
        match self.peek().kind {
            _ if self.kind_at(end) == Kind::Colon => error.with_help(TYPES_HELP),
            Kind::Open => error.with_help("Lisp's `let` is not read: write `let x = a in body`"),
            _ => error,
        }
    }

    /// Help from the text as a whole, which is a better guide than the place of the error.
    pub(super) fn with_wider_help(&self, error: SyntaxError) -> SyntaxError {
        let text: &str = &self.source.text;
        let mut names = self
            .tokens
            .iter()
            .filter(|it| it.kind == Kind::Name)
            .peekable();
        let has_only_indices = names.peek().is_some()
            && self.tokens.iter().any(|it| it.kind == Kind::Lambda)
            && names.all(|it| is_digits(self.text_of(*it)));
        let line = text[..error.span.start]
            .rsplit('\n')
            .next()
            .unwrap_or_default();
        let is_prose = |part: &str| {
            part.split_whitespace().count() > 1
                && part.chars().all(|it| it.is_alphabetic() || it == ' ')
        };
        if has_only_indices && self.program.syntax.first_index().is_none() {
            error.with_help(INDICES_HELP)
        } else if line.rsplit_once(';').is_some_and(|it| is_prose(it.1)) && error.help.is_none() {
            error.with_help("if this is a comment, start it with `--`, not `;`")
        } else {
            error
        }
    }

    fn position_of(&self, token: Token) -> usize {
        self.tokens.partition_point(|it| it.start < token.start)
    }
}
