//! The role of each token, from the lexer alone.

use std::ops::Range;

use crate::core::Role;
use crate::family::Language;
use crate::family::lexer::{Token, scan};

pub(super) fn roles<L: Language>(text: &str) -> Vec<(Range<usize>, Role)> {
    let (mut roles, mut end, mut is_in_import) = (Vec::new(), 0, false);
    let last = (Token::End, text.len()..text.len());
    for (token, range) in scan(text, L::DIALECT).chain([last]) {
        // The lexer skips nothing but space and comments.
        let gap = &text[end..range.start];
        let start = range.start - gap.trim_start().len();
        if start < range.start {
            roles.push((start..start + gap.trim().len(), Role::Comment));
        }
        is_in_import &= !matches!(token, Token::Semicolon | Token::End) && !gap.contains('\n');
        let role = match is_in_import {
            true => Some(Role::Module),
            false => role_of::<L>(token, &text[range.clone()]),
        };
        is_in_import |= token == Token::Import;
        end = range.end;
        roles.extend(role.map(|role| (range, role)));
    }
    roles
}

fn role_of<L: Language>(token: Token, text: &str) -> Option<Role> {
    use Token::*;
    Some(match token {
        Name if text.bytes().all(|byte| byte.is_ascii_digit()) => Role::Number,
        Name if L::is_built_in(text) => Role::Keyword,
        Name => Role::Variable,
        Star => Role::Type,
        Arrow | Yields | Define | Minus | Equals | Colon | Tilde | Bar | Hole => Role::Operator,
        Lambda | ImplicitLambda | Pi | Forall | Iota | Import | Let | In | Closure | Type
        | Data | Where | Rec | Case | As | Of | Conv | At => Role::Keyword,
        Unreadable if text.starts_with("{-") => Role::Comment,
        Quoted | Dot | Semicolon | Slash | OpenRound | CloseRound | OpenSquare | CloseSquare
        | OpenAngle | CloseAngle | OpenBrace | CloseBrace | Comment | Unreadable | End => {
            return None;
        }
    })
}
