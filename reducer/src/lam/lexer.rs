//! The tokens of `.lam` files.

use logos::{FilterResult, Lexer, Logos};

use super::SyntaxError;
use crate::text::Span;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\n\r\x0B\x0C]+")]
#[logos(skip(r"--|#", rest_of_line))]
#[logos(skip(r"[\p{White_Space}\u{200B}\u{FEFF}--\x00-\x7F]"))]
pub(super) enum Kind {
    #[token("\\")]
    #[token("λ")]
    Lambda,
    #[token(".")]
    #[token("->")]
    #[token("→")]
    Dot,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    /// What is left of an irrelevant argument or parameter.
    #[token("[]")]
    Placeholder,
    #[token("=")]
    Equals,
    #[token(";")]
    Semicolon,
    #[token("{-", block_comment)]
    BlockComment,
    #[regex(r"[\p{Alphabetic}\p{N}_'′’--λ]", rest_of_name)]
    Name,
    Let,
    In,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub(super) kind: Kind,
    /// Whether it stands in column 1.
    pub(super) starts_line: bool,
    start: u32,
    end: u32,
}

impl Token {
    pub(super) fn span(self) -> Span {
        (self.start as usize..self.end as usize).into()
    }
}

pub(super) fn is_name_character(character: char) -> bool {
    let is_accent = ('\u{300}'..='\u{36F}').contains(&character);
    character != 'λ' && (character.is_alphanumeric() || "_'′’".contains(character) || is_accent)
}

fn length_while(text: &str, holds: impl Fn(char) -> bool) -> usize {
    text.find(|character| !holds(character))
        .unwrap_or(text.len())
}

fn rest_of_name(lexer: &mut Lexer<'_, Kind>) {
    lexer.bump(length_while(lexer.remainder(), is_name_character));
}

fn rest_of_line(lexer: &mut Lexer<'_, Kind>) {
    lexer.bump(length_while(lexer.remainder(), |at| at != '\n'));
}

/// Skips a comment, with those nested in it. The token is left only if it never ends.
fn block_comment(lexer: &mut Lexer<'_, Kind>) -> FilterResult<(), ()> {
    let rest = lexer.remainder().as_bytes();
    let (mut depth, mut length) = (1, 0);
    while depth > 0 {
        match rest[length..] {
            [] => return FilterResult::Emit(()),
            [b'{', b'-', ..] => (depth, length) = (depth + 1, length + 2),
            [b'-', b'}', ..] => (depth, length) = (depth - 1, length + 2),
            _ => length += 1,
        }
    }
    lexer.bump(length);
    FilterResult::Skip
}

/// Splits `text` into tokens, the last of them [`Kind::End`]. A name runs on through punctuation
/// where `is_defined` knows the longer name.
pub(super) fn tokens(
    text: &str,
    is_defined: impl Fn(&str) -> bool,
) -> Result<Vec<Token>, SyntaxError> {
    if u32::try_from(text.len()).is_err() {
        return Err(SyntaxError::new(Span::default(), "the text is too long"));
    }
    let mut lexer = Kind::lexer(text);
    let mut tokens: Vec<Token> = Vec::new();
    while let Some(found) = lexer.next() {
        let kind = match found {
            Err(()) => return Err(stray_character(text, lexer.span().start)),
            Ok(Kind::BlockComment) => {
                let error = SyntaxError::new(lexer.span().into(), "this comment never ends");
                return Err(error.with_help("close it with `-}`"));
            }
            Ok(Kind::Name) => {
                let is_binder = tokens.last().is_some_and(|last| last.kind == Kind::Lambda);
                if !is_binder {
                    extend_to_defined_name(&mut lexer, &is_defined);
                }
                match lexer.slice() {
                    "let" => Kind::Let,
                    "in" => Kind::In,
                    _ => Kind::Name,
                }
            }
            Ok(kind) => kind,
        };
        let span = lexer.span();
        tokens.push(Token {
            kind,
            starts_line: span.start == 0 || text.as_bytes()[span.start - 1] == b'\n',
            start: span.start as u32,
            end: span.end as u32,
        });
    }
    let end = tokens.last().map_or(0, |last| last.end);
    tokens.push(Token {
        kind: Kind::End,
        starts_line: true,
        start: end,
        end,
    });
    Ok(tokens)
}

fn extend_to_defined_name(lexer: &mut Lexer<'_, Kind>, is_defined: impl Fn(&str) -> bool) {
    const LONGEST: usize = 200;
    let (span, rest) = (lexer.span(), lexer.remainder());
    let mut best = 0;
    for (offset, character) in rest.char_indices().take(LONGEST) {
        if !is_name_character(character) && !"-./~#!".contains(character) {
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

fn stray_character(text: &str, start: usize) -> SyntaxError {
    let character = text[start..].chars().next().unwrap_or_default();
    let span = (start..start + character.len_utf8()).into();
    let message = format!("unexpected character `{}`", character.escape_debug());
    let error = SyntaxError::new(span, message);
    match character {
        ':' if text[start..].starts_with(":=") => error.with_help("a definition is `name = term;`"),
        ':' => error.with_help("`.lam` terms have no types"),
        '/' | '^' => error.with_help(r"a function is written `\x. body` or `λx. body`"),
        '[' | ']' | '{' | '}' => error.with_help("only `(` and `)` group terms"),
        ',' => error.with_help("separate variables and arguments with spaces"),
        _ if let Some(advice) = crate::text::encoding_advice(character) => error.with_help(advice),
        _ => error,
    }
}

/// Cuts each name that `stays_whole` refuses into letters, each with the digits and primes after it.
pub(super) fn split_letters(
    text: &str,
    tokens: &[Token],
    stays_whole: impl Fn(&str) -> bool,
) -> Vec<Token> {
    let mut split = Vec::with_capacity(tokens.len());
    for &token in tokens {
        let word = &text[token.span().range()];
        let mut piece = token;
        if token.kind == Kind::Name && !stays_whole(word) {
            for (offset, character) in word.char_indices().skip(1) {
                if character.is_alphabetic() {
                    let cut = token.start + offset as u32;
                    split.push(Token { end: cut, ..piece });
                    (piece.start, piece.starts_line) = (cut, false);
                }
            }
        }
        split.push(piece);
    }
    split
}
