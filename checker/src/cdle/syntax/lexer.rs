//! Text to tokens.

use std::ops::Range;

use logos::{Lexer, Logos};

use crate::core::{Role, comment_length};

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\r\n\f\u{a0}]+")]
#[logos(skip(r"--[^\n]*", allow_greedy = true))]
#[logos(skip(r"\{-", block_comment))]
#[logos(subpattern rest = r"[A-Za-zα-ωΑ-Ω0-9_'~#!\-]")]
pub(super) enum Token {
    #[regex(r"[A-Za-zα-ωΑ-Ω_𝒌](?&rest)*(/(?&rest)+)*", priority = 1)]
    Name,
    #[regex("[0-9]+")]
    Number,
    #[regex(r"\.[0-9]+")]
    Projection,
    #[token("module")]
    Module,
    #[token("import")]
    Import,
    #[token("data")]
    Data,
    #[token("opaque")]
    Opaque,
    #[token("open")]
    Open,
    #[token("close")]
    Close,
    #[token("λ")]
    Lambda,
    #[token("Λ")]
    ErasedLambda,
    #[token("Π")]
    Pi,
    #[token("∀")]
    Forall,
    #[token("ι")]
    Iota,
    #[token("β")]
    Beta,
    #[token("ρ")]
    Rho,
    #[token("φ")]
    Phi,
    #[token("δ")]
    Delta,
    #[token("χ")]
    Chi,
    #[token("ς")]
    Symmetry,
    #[regex("ε[lr]?-?", priority = 10)]
    Epsilon,
    #[token("θ")]
    Theta,
    #[token("μ")]
    Mu,
    #[token("σ")]
    #[token("μ'")]
    Sigma,
    #[token("★")]
    Star,
    #[token("●")]
    Hole,
    #[token("➔")]
    Arrow,
    #[token("➾")]
    ErasedArrow,
    #[token("≃")]
    Equals,
    #[token("·")]
    CenterDot,
    #[token(":")]
    #[token("◂")]
    Colon,
    #[token("=")]
    Is,
    #[token(".")]
    Dot,
    #[token(",")]
    Comma,
    #[token("-")]
    Dash,
    #[token("+")]
    Plus,
    #[token("/")]
    Slash,
    #[token("@")]
    At,
    #[token("|")]
    Bar,
    #[token("<")]
    OpenAngle,
    #[token(">")]
    CloseAngle,
    #[token("(")]
    OpenParen,
    #[token(")")]
    CloseParen,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    Stray,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Lexeme {
    pub(super) token: Token,
    pub(super) start: u32,
    pub(super) end: u32,
}

/// The tokens of `text`, and then [`Token::End`].
pub(super) fn tokenize(text: &str) -> Vec<Lexeme> {
    let mut lexemes = Vec::with_capacity(text.len() / 4);
    lexemes.extend(Token::lexer(text).spanned().map(|(token, range)| Lexeme {
        token: token.unwrap_or(Token::Stray),
        start: text.floor_char_boundary(range.start) as u32,
        end: text.ceil_char_boundary(range.end) as u32,
    }));
    let end = lexemes.last().map_or(0, |last| last.end);
    lexemes.push(Lexeme {
        token: Token::End,
        start: end,
        end,
    });
    lexemes
}

/// What to highlight in `text`. A qualified name is one token, and brackets are none.
pub(in crate::cdle) fn roles(text: &str) -> Vec<(Range<usize>, Role)> {
    use Token::*;
    let (mut roles, mut end) = (Vec::<(Range<usize>, Role)>::new(), 0);
    let mut is_in_import = false;
    for lexeme in tokenize(text) {
        let range = match lexeme.token {
            End => text.len()..text.len(),
            _ => lexeme.start as usize..lexeme.end as usize,
        };
        let gap = text.get(end..range.start).unwrap_or_default();
        let start = end + gap.len() - gap.trim_start().len();
        roles.extend(
            Some((start..start + gap.trim().len(), Role::Comment)).filter(|it| !it.0.is_empty()),
        );
        end = range.end;
        is_in_import = lexeme.token == Import || is_in_import && !gap.contains('\n');
        let role = match lexeme.token {
            Name if is_in_import && matches!(&text[range.clone()], "public" | "as") => {
                Role::Keyword
            }
            Name => Role::Variable,
            Number | Projection => Role::Number,
            Module | Import | Data | Opaque | Open | Close | Lambda | ErasedLambda | Pi
            | Forall | Iota | Beta | Rho | Phi | Delta | Chi | Symmetry | Epsilon | Theta | Mu
            | Sigma | Hole => Role::Keyword,
            Star => Role::Type,
            Arrow | ErasedArrow | Equals | CenterDot | Colon | Is | Dash | Plus | At | Bar => {
                Role::Operator
            }
            _ => continue,
        };
        match roles.last_mut() {
            Some((last, Role::Variable))
                if role == Role::Variable && text.get(last.end..range.start) == Some(".") =>
            {
                last.end = range.end;
            }
            _ => roles.push((range, role)),
        }
    }
    roles
}

/// As in Cedille, a comment that is never closed runs to the end of the file.
fn block_comment(lexer: &mut Lexer<'_, Token>) {
    let rest = lexer.remainder();
    lexer.bump(comment_length(rest).unwrap_or(rest.len()));
}
