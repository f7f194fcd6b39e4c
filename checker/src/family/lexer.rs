//! Tokens. Every symbol has an ASCII spelling.

use std::ops::Range;

use lamgraph_reducer::text::encoding_advice;
use logos::{FilterResult, Lexer, Logos};

use super::Dialect;
use crate::core::{Diagnostic, FileId, Span, comment_length};

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"\s+")]
#[logos(skip(r"--[^\n]*", allow_greedy = true))]
pub(super) enum Token {
    #[regex(r"[[\p{L}\p{M}\p{N}_'′⊥⊤]--[λΛΠι]]+")]
    Name,
    #[regex(r#""[^"\n]*""#)]
    Quoted,
    #[regex(r"λ|\\")]
    Lambda,
    #[regex(r"λ⁻|λ-|\\-|Λ|/\\")]
    ImplicitLambda,
    #[token("Π")]
    Pi,
    #[token("∀")]
    Forall,
    #[token("ι")]
    Iota,
    #[regex(r"\*|⋆|★|∗")]
    Star,
    #[regex("→|->|➔")]
    Arrow,
    #[regex("⇒|=>")]
    Yields,
    #[regex(r":=|≔|↦|\|->")]
    Define,
    #[regex("-|⁻")]
    Minus,
    #[token("=")]
    Equals,
    #[token(":")]
    Colon,
    #[token(".")]
    Dot,
    #[token(";")]
    Semicolon,
    #[token("|")]
    Bar,
    #[token("/")]
    Slash,
    #[regex("~|∼")]
    Tilde,
    #[regex(r"●|\?")]
    Hole,
    #[token("(")]
    OpenRound,
    #[token(")")]
    CloseRound,
    #[token("[")]
    OpenSquare,
    #[token("]")]
    CloseSquare,
    #[regex("⟨|<")]
    OpenAngle,
    #[regex("⟩|>")]
    CloseAngle,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("{-", skip_comment)]
    Comment,
    Import,
    Let,
    In,
    Closure,
    Type,
    Data,
    Where,
    Rec,
    Case,
    As,
    Of,
    Conv,
    At,
    /// Text that is no token.
    Unreadable,
    End,
}

impl Token {
    /// A word that is reserved in one calculus is an ordinary name in the others.
    fn of_word(word: &str, dialect: Dialect) -> Self {
        match (word, dialect) {
            ("import", _) => Self::Import,
            ("let", _) => Self::Let,
            ("in", _) => Self::In,
            ("Pi", _) => Self::Pi,
            ("forall", _) => Self::Forall,
            ("iota", Dialect::SystemS) => Self::Iota,
            ("closure", Dialect::SystemS) => Self::Closure,
            ("type", Dialect::Tvec) => Self::Type,
            ("data", Dialect::Trellys) => Self::Data,
            ("where", Dialect::Trellys) => Self::Where,
            ("rec", Dialect::Trellys) => Self::Rec,
            ("case", Dialect::Trellys) => Self::Case,
            ("as", Dialect::Trellys) => Self::As,
            ("of", Dialect::Trellys) => Self::Of,
            ("conv", Dialect::Trellys) => Self::Conv,
            ("at", Dialect::Trellys) => Self::At,
            _ => Self::Name,
        }
    }

    fn closer(self) -> Option<Self> {
        match self {
            Self::OpenRound => Some(Self::CloseRound),
            Self::OpenSquare => Some(Self::CloseSquare),
            Self::OpenAngle => Some(Self::CloseAngle),
            Self::OpenBrace => Some(Self::CloseBrace),
            _ => None,
        }
    }
}

fn skip_comment(lexer: &mut Lexer<'_, Token>) -> FilterResult<(), ()> {
    let Some(length) = comment_length(lexer.remainder()) else {
        lexer.bump(lexer.remainder().len());
        return FilterResult::Error(());
    };
    lexer.bump(length);
    FilterResult::Skip
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Lexeme {
    pub(super) token: Token,
    pub(super) span: Span,
    /// For an opening bracket, the position of the one that closes it, if any does.
    pub(super) partner: Option<usize>,
}

/// The tokens of `text` and their bytes.
pub(super) fn scan(text: &str, dialect: Dialect) -> impl Iterator<Item = (Token, Range<usize>)> {
    Token::lexer(text)
        .spanned()
        .map(move |(token, range)| match token {
            Ok(Token::Name) => (Token::of_word(&text[range.clone()], dialect), range),
            token => (token.unwrap_or(Token::Unreadable), range),
        })
}

/// The tokens of `text`, with [`Token::End`] last.
pub(super) fn lex(file: FileId, text: &str, dialect: Dialect) -> Vec<Lexeme> {
    let mut lexemes: Vec<Lexeme> = Vec::new();
    let mut open: Vec<usize> = Vec::new();
    for (token, range) in scan(text, dialect) {
        if token.closer().is_some() {
            open.push(lexemes.len());
        } else if let Some(opener) = open.pop_if(|at| lexemes[*at].token.closer() == Some(token)) {
            lexemes[opener].partner = Some(lexemes.len());
        }
        lexemes.push(Lexeme {
            token,
            span: file.span(range),
            partner: None,
        });
    }
    let end = lexemes.last().map_or(0, |last| last.span.range().end);
    lexemes.push(Lexeme {
        token: Token::End,
        span: file.span(end..end),
        partner: None,
    });
    lexemes
}

pub(super) fn unreadable(file: FileId, text: &str, start: usize) -> Diagnostic {
    let first = text[start..].chars().next().unwrap_or_default();
    let message = match first {
        '{' => "this comment is never closed".to_owned(),
        '"' => "this quotation is never closed".to_owned(),
        _ => format!("unexpected character `{}`", first.escape_debug()),
    };
    let error = Diagnostic::input(file.span(start..start + first.len_utf8()), message);
    encoding_advice(first)
        .into_iter()
        .fold(error, Diagnostic::note)
}
