//! The tokens of `.lam` files. What is no token becomes [`Kind::Stray`], for the parser to refuse.

use logos::{Lexer, Logos};

use super::spelling::{is_name_character, is_operator_character, length_while};
use super::{Warning, comments};
use crate::text::Span;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\n\r\x0B\x0C]+")]
// Other spaces, and the invisible marks that come with text copied from a page.
#[logos(skip r"[\p{White_Space}\u{AD}\u{200B}-\u{200F}\u{2060}-\u{2063}\u{FEFF}--\x00-\x7F]")]
pub(super) enum Kind {
    #[regex(r"[\\λ𝛌𝜆𝝀𝝺𝞴\u{F06C}]")]
    Lambda,
    #[regex(r"[.→·⋅∙•․．]|->")]
    Dot,
    /// The arrow of `x => b`.
    #[regex("=>|[↦⇒]")]
    MapsTo,
    #[regex("[(（]")]
    Open,
    #[regex("[)）]")]
    Close,
    #[token("[")]
    OpenSquare,
    #[token("]")]
    CloseSquare,
    /// In `t⟨a, b⟩`, which is read as `(t a b)`. Anywhere else these become [`Kind::Stray`].
    #[token("⟨")]
    OpenAngle,
    #[token("⟩")]
    CloseAngle,
    /// What is left of an irrelevant argument or parameter.
    #[token("[]")]
    Placeholder,
    #[regex(":{0,2}=|:?≡|[≔≝≜]")]
    Equals,
    #[token(";")]
    Semicolon,
    #[token(",")]
    Comma,
    #[token(":")]
    Colon,
    #[regex(r"--|#|//|/\*|\{-")]
    Comment,
    #[regex(r"[\p{Alphabetic}\p{N}_'′’--[λ𝛌𝜆𝝀𝝺𝞴]]")]
    Name,
    /// Becomes a name.
    #[regex(r"[\-*/^!\&%$@?\p{Sm}--[=→⋅∙↦⇒≡≔≝≜]]")]
    Symbol,
    Let,
    /// A `let` that no `in` answers.
    LoneLet,
    In,
    /// The name after `import`, without any quotes.
    Import,
    Stray,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub(super) kind: Kind,
    /// Its column from 0, if it is the first of its line; else [`Token::MID_LINE`].
    pub(super) indent: u16,
    pub(super) start: u32,
    pub(super) end: u32,
}

impl Token {
    pub(super) const MID_LINE: u16 = u16::MAX;
    /// Further in than any margin.
    pub(super) const DEEP: u16 = u16::MAX - 1;

    pub(super) fn span(self) -> Span {
        (self.start as usize..self.end as usize).into()
    }

    pub(super) fn text(self, text: &str) -> &str {
        &text[self.span().range()]
    }

    pub(super) fn is_first_on_line(self) -> bool {
        self.indent != Self::MID_LINE
    }

    pub(super) fn starts_term(self) -> bool {
        matches!(
            self.kind,
            Kind::Name | Kind::Open | Kind::Lambda | Kind::Let
        )
    }
}

#[derive(Debug, Default)]
pub(super) struct Lexed {
    /// The last is [`Kind::End`].
    pub(super) tokens: Vec<Token>,
    /// For the comments that may have been meant as something else.
    pub(super) warnings: Vec<Warning>,
}

/// The least indentation of any line. A line that starts there starts a statement.
pub(super) fn margin(tokens: &[Token]) -> u16 {
    let written = tokens.iter().filter(|token| token.kind != Kind::End);
    written.map(|token| token.indent).min().unwrap_or(0)
}

/// Splits `text`, which is under 4 GiB, into tokens. A name runs on through punctuation where
/// `is_defined` knows the longer name.
pub(super) fn tokens(text: &str, is_lisp: bool, is_defined: &dyn Fn(&str) -> bool) -> Lexed {
    let mut lexer = Kind::lexer(text);
    let mut comments = comments::Comments::new(text, is_lisp, is_defined);
    let mut tokens: Vec<Token> = Vec::new();
    let mut is_in_angles = false;
    while let Some(found) = lexer.next() {
        let (mut kind, start) = (found.unwrap_or(Kind::Stray), lexer.span().start);
        let indent = indentation(text, tokens.last(), start);
        match comments.length_at(kind, start, indent != Token::MID_LINE, tokens.is_empty()) {
            Some(Ok(length)) => {
                lexer.bump(start + length - lexer.span().end);
                continue;
            }
            Some(Err(opening)) => {
                lexer.bump(start + opening - lexer.span().end);
                kind = Kind::Stray;
            }
            None => kind = complete(&mut lexer, kind, &tokens, is_lisp, is_defined),
        }
        let follows_a_name =
            |name: &mut Token| name.kind == Kind::Name && name.end as usize == start;
        match kind {
            Kind::OpenAngle if !is_in_angles && let Some(name) = tokens.pop_if(follows_a_name) => {
                let (kind, end, indent) = (Kind::Open, name.start, Token::MID_LINE);
                tokens.extend([Token { kind, end, ..name }, Token { indent, ..name }]);
                is_in_angles = true;
                continue;
            }
            Kind::Comma if is_in_angles => continue,
            Kind::CloseAngle if std::mem::take(&mut is_in_angles) => kind = Kind::Close,
            Kind::OpenAngle | Kind::CloseAngle => kind = Kind::Stray,
            _ => {}
        }
        tokens.push(Token {
            kind,
            indent,
            start: start as u32,
            end: text.ceil_char_boundary(lexer.span().end) as u32,
        });
        // All the rest is inside a comment that never ends.
        if kind == Kind::Stray && comments::closer_of(lexer.slice()).is_some() {
            break;
        }
    }
    let end = tokens.last().map_or(0, |last| last.end);
    tokens.push(Token {
        kind: Kind::End,
        indent: 0,
        start: end,
        end,
    });
    Lexed {
        tokens,
        warnings: comments.warnings,
    }
}

/// Takes the rest of a token whose start has been matched.
fn complete(
    lexer: &mut Lexer<'_, Kind>,
    kind: Kind,
    before: &[Token],
    is_lisp: bool,
    is_defined: &dyn Fn(&str) -> bool,
) -> Kind {
    let (text, rest) = (lexer.source(), lexer.remainder());
    let previous = before.last().map(|token| token.kind);
    match kind {
        Kind::Name => {
            let is_binder = previous == Some(Kind::Lambda);
            lexer.bump(rest_of_word(rest, is_lisp && !is_binder));
            if !is_binder {
                extend_to_defined_name(lexer, is_defined);
            }
            match lexer.slice() {
                "let" => Kind::Let,
                "in" => Kind::In,
                _ => Kind::Name,
            }
        }
        Kind::Symbol if !lexer.slice().is_ascii() => Kind::Name,
        Kind::Symbol
            if matches!(lexer.slice(), "$" | "@") && rest.starts_with(is_name_character) =>
        {
            lexer.bump(rest_of_word(rest, false));
            Kind::Name
        }
        Kind::Symbol => {
            lexer.bump(rest_of_symbol(rest));
            Kind::Name
        }
        Kind::Equals if lexer.slice() == "=" => {
            let is_prefix = match before {
                [.., open, word] if open.kind == Kind::Open && word.text(text) == "define" => true,
                _ => previous == Some(Kind::Open),
            };
            if is_prefix || rest.starts_with(['=', '<']) {
                lexer.bump(rest_of_symbol(rest));
                return Kind::Name;
            }
            kind
        }
        _ => kind,
    }
}

/// A word may hold what Lisp's do: `is-zero`, `zero?`, `Y*`. In Lisp itself, `->` too.
fn rest_of_word(rest: &str, takes_any_operator: bool) -> usize {
    let mut length = 0;
    loop {
        length += length_while(&rest[length..], is_name_character);
        let mut ahead = rest[length..].chars();
        match (ahead.next(), ahead.next()) {
            (Some('?' | '!' | '*' | '+'), _) => length += 1,
            (Some('-' | '/'), Some(next)) if is_name_character(next) => length += 1,
            (Some(sign), _) if takes_any_operator && is_operator_character(sign) => length += 1,
            _ => return length,
        }
    }
}

fn rest_of_symbol(rest: &str) -> usize {
    let run = &rest[..length_while(rest, is_operator_character)];
    let comment = ["--", "//", "/*"].iter().filter_map(|it| run.find(it));
    comment.min().unwrap_or(run.len())
}

fn extend_to_defined_name(lexer: &mut Lexer<'_, Kind>, is_defined: &dyn Fn(&str) -> bool) {
    const LONGEST: usize = 200;
    let (span, rest) = (lexer.span(), lexer.remainder());
    let mut best = 0;
    for (offset, character) in rest.char_indices().take(LONGEST) {
        if !is_name_character(character) && !"-./~#!?*+<>=".contains(character) {
            break;
        }
        let length = offset + character.len_utf8();
        if !rest[length..].starts_with(is_name_character)
            && is_defined(&lexer.source()[span.start..span.end + length])
        {
            best = length;
        }
    }
    lexer.bump(best);
}

fn indentation(text: &str, previous: Option<&Token>, start: usize) -> u16 {
    /// So that a line of many comments is not measured again for each.
    const LONGEST_GAP: usize = 4096;
    let after = previous.map_or(0, |token| token.end as usize);
    let gap = &text[text.ceil_char_boundary(after.max(start.saturating_sub(LONGEST_GAP)))..start];
    let lead = match gap.rfind('\n') {
        Some(at) => &gap[at + 1..],
        None if previous.is_none() => gap,
        None => return Token::MID_LINE,
    };
    if lead.contains("-}") {
        return Token::DEEP;
    }
    let blanks = lead.chars().take_while(|&it| !it.is_ascii_graphic());
    blanks.fold(0, |column, blank| match blank {
        '\t' => column / 8 * 8 + 8,
        _ => column + 1,
    })
}
