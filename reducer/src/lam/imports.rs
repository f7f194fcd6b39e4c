//! `import NAME` lines. Finding the file is for the caller.

use std::ops::Range;

use super::lexer::{self, Kind, Token};
use super::spelling::{first_line, is_name_character, length_while};

/// Makes each import one token, unless the text defines `import`.
pub(super) fn mark(text: &str, tokens: &mut Vec<Token>) {
    let is_keyword = |token: &Token| token.kind == Kind::Name && token.text(text) == "import";
    let is_defined_at = |at: usize| {
        let is_parameter = |it: &&Token| it.kind == Kind::Name && !it.is_first_on_line();
        let after = tokens[at + 1..]
            .iter()
            .take(64)
            .find(|it| !is_parameter(it));
        after.is_some_and(|it| it.kind == Kind::Equals)
    };
    if (0..tokens.len()).any(|at| is_keyword(&tokens[at]) && is_defined_at(at)) {
        return;
    }
    let margin = lexer::margin(tokens);
    let (mut kept, mut depth, mut read_to) = (Vec::<Token>::new(), 0, 0);
    for &token in tokens.iter() {
        if token.start < read_to && token.kind != Kind::End {
            continue;
        }
        let starts_statement = match kept.last().map(|it| it.kind) {
            None | Some(Kind::Semicolon | Kind::Import) => true,
            Some(Kind::Name | Kind::Close | Kind::Placeholder) => token.indent <= margin,
            _ => false,
        };
        match token.kind {
            Kind::Open => depth += 1,
            Kind::Close => depth -= 1,
            _ if depth == 0
                && starts_statement
                && is_keyword(&token)
                && let Some((name, length)) = name_at(&text[token.end as usize..]) =>
            {
                kept.push(Token {
                    kind: Kind::Import,
                    indent: token.indent,
                    start: token.end + name.start as u32,
                    end: token.end + name.end as u32,
                });
                read_to = token.end + length as u32;
                continue;
            }
            _ => {}
        }
        kept.push(token);
    }
    *tokens = kept;
}

/// Where the name is in what follows `import`, and where the statement ends.
fn name_at(rest: &str) -> Option<(Range<usize>, usize)> {
    const LONGEST: usize = 4096;
    let line = first_line(&rest[..rest.floor_char_boundary(LONGEST)]);
    let start = length_while(line, char::is_whitespace);
    let (name, end) = if let Some(quoted) = line[start..].strip_prefix('"') {
        let length = quoted.find('"')?;
        (start + 1..start + 1 + length, start + length + 2)
    } else {
        let is_of_path = |it| is_name_character(it) || "./-".contains(it);
        let path = &line[start..start + length_while(&line[start..], is_of_path)];
        let comment = ["--", "//"].iter().filter_map(|it| path.find(it)).min();
        let path = &path[..comment.unwrap_or(path.len())];
        (
            start..start + path.trim_end_matches('.').len(),
            start + path.len(),
        )
    };
    let after = line[end..].trim_start();
    let enders = [";", "--", "#", "//", "/*", "{-"];
    let is_ended = after.is_empty() || enders.iter().any(|it| after.starts_with(it));
    (is_ended && !name.is_empty()).then_some((name, end))
}
