//! Tells which notation a text is in, and gives its tokens. A word such as `lambda` is a keyword only
//! in a text that has no name spelt so.

use std::borrow::Cow;

use super::latex::{self, Origins};
use super::lexer::{self, Kind, Lexed, Token};
use super::{SyntaxError, imports};
use crate::text::Span;

/// The words that open a definition in Lisp.
pub(super) const LISP_DEFINERS: &[&str] = &["define", "def", "defn", "defun"];

/// A text as the parser reads it.
pub(super) struct Source<'a> {
    pub(super) text: Cow<'a, str>,
    pub(super) lexed: Lexed,
    pub(super) is_lisp: bool,
    /// Where `text` came from, if it is a translation of LaTeX.
    origins: Option<Origins>,
}

type IsDefined<'a> = &'a dyn Fn(&str) -> bool;

impl<'a> Source<'a> {
    pub(super) fn new(text: &'a str, is_defined: IsDefined<'_>) -> Result<Self, SyntaxError> {
        if u32::try_from(2 * text.len()).is_err() {
            return Err(SyntaxError::new(Span::default(), "the text is too long"));
        }
        let may_be_lisp = ["(def", "(lambda", "(λ (", "(λ(", "(fn ["];
        if may_be_lisp.iter().any(|opening| text.contains(opening)) {
            let lexed = lexer::tokens(text, true, is_defined);
            if is_lisp(text, &lexed.tokens, is_defined) {
                return Ok(Self::of(text.into(), lexed, true, None, is_defined));
            }
        }
        let lexed = lexer::tokens(text, false, is_defined);
        match is_latex(text, &lexed.tokens, is_defined) {
            true => Self::of_latex(text, is_defined),
            false => Ok(Self::of(text.into(), lexed, false, None, is_defined)),
        }
    }

    pub(super) fn of_latex(text: &str, is_defined: IsDefined<'_>) -> Result<Self, SyntaxError> {
        let (plain, origins) = latex::translate(text)?;
        let lexed = lexer::tokens(&plain, false, is_defined);
        Ok(Self::of(
            plain.into(),
            lexed,
            false,
            Some(origins),
            is_defined,
        ))
    }

    fn of(
        text: Cow<'a, str>,
        mut lexed: Lexed,
        is_lisp: bool,
        origins: Option<Origins>,
        is_defined: IsDefined<'_>,
    ) -> Self {
        if text.contains("import") && !is_defined("import") {
            imports::mark(&text, &mut lexed.tokens);
        }
        if text.contains("let") {
            pair_lets(&text, &mut lexed.tokens);
        }
        Self {
            text,
            lexed,
            is_lisp,
            origins,
        }
    }

    pub(super) fn is_latex(&self) -> bool {
        self.origins.is_some()
    }

    /// The place in the text as it was written.
    pub(super) fn original(&self, span: Span) -> Span {
        self.origins.as_ref().map_or(span, |it| it.of(span))
    }
}

/// In Lisp, `;` starts a comment. `tokens` have been read so.
fn is_lisp(text: &str, tokens: &[Token], is_defined: IsDefined<'_>) -> bool {
    let (mut depth, mut has_define, mut has_function, mut has_dot) = (0, false, false, false);
    for (at, token) in tokens.iter().enumerate() {
        match token.kind {
            Kind::Open => {
                let word = tokens[at + 1].text(text);
                let next = tokens.get(at + 2).map(|it| it.kind);
                if !is_defined(word) {
                    has_define |= depth == 0 && LISP_DEFINERS.contains(&word);
                    has_function |= matches!(
                        (word, next),
                        ("lambda" | "λ", Some(Kind::Open))
                            | ("lambda", Some(Kind::Name))
                            | ("fn", Some(Kind::OpenSquare))
                    );
                }
                depth += 1;
            }
            Kind::Close => depth -= 1,
            Kind::Equals if depth == 0 => return false,
            Kind::Dot | Kind::Colon | Kind::MapsTo | Kind::Equals => has_dot = true,
            Kind::Lambda => has_dot |= token.text(text) == "\\",
            _ => {}
        }
    }
    has_define || (has_function && !has_dot)
}

fn is_latex(text: &str, tokens: &[Token], is_defined: IsDefined<'_>) -> bool {
    let is_command = |at: usize| {
        let before = at.checked_sub(1).map(|before| tokens[before]);
        before.is_some_and(|it| it.end == tokens[at].start && it.text(text) == "\\")
    };
    // `\lambda. b` binds a variable, and `\lambda x. lambda` uses it. Python's is neither.
    let is_variable = |at: usize| match is_command(at) {
        true => tokens[at + 1].kind == Kind::Dot,
        false => {
            let is_parameter = |it: &&Token| matches!(it.kind, Kind::Name | Kind::Comma);
            let after = tokens[at + 1..]
                .iter()
                .take(64)
                .find(|it| !is_parameter(it));
            after.is_none_or(|it| it.kind != Kind::Colon)
        }
    };
    let mut telling = Vec::new();
    for at in (1..tokens.len() - 1).filter(|&at| is_command(at)) {
        let word = tokens[at].text(text);
        let rest = text[tokens[at].end as usize..].trim_start_matches(' ');
        let follows_a_name = at > 1 && tokens[at - 2].kind == Kind::Name;
        if matches!(word, "," | ";" | ":" | "!" | "[")
            || (latex::is_font(word) || word == "begin") && rest.starts_with('{')
        {
            return true;
        } else if (word == "lambda" || latex::is_defining_sign(word) && follows_a_name)
            && !telling.contains(&word)
        {
            telling.push(word);
        }
    }
    telling.into_iter().any(|word| {
        let mut uses = (0..tokens.len()).filter(|&at| tokens[at].text(text) == word);
        !is_defined(word) && !uses.any(is_variable)
    })
}

/// Finds the `let`s with no `in`. If there are too few for the `in`s, `letrec` is one.
fn pair_lets(text: &str, tokens: &mut [Token]) {
    let count = |kind| tokens.iter().filter(|token| token.kind == kind).count();
    let has_letrec = count(Kind::In) > count(Kind::Let);
    let mut waiting = Vec::new();
    for (at, token) in tokens.iter_mut().enumerate() {
        if has_letrec && token.kind == Kind::Name && token.text(text) == "letrec" {
            token.kind = Kind::Let;
        }
        match token.kind {
            Kind::Let => waiting.push(at),
            Kind::In => drop(waiting.pop()),
            _ => {}
        }
    }
    for at in waiting {
        tokens[at].kind = Kind::LoneLet;
    }
}
