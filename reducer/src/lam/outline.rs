//! What an editor needs of a source: where its names are bound and used, and all its errors.

use super::dialect::Source;
use super::lexer::Kind;
use super::spelling::is_digits;
use super::{Parsed, SyntaxError, letters};
use crate::Definition;
use crate::text::Span;

/// A source, read past its errors.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Outline {
    /// The statements that have no error.
    pub parsed: Parsed,
    /// The first error of each other statement.
    pub errors: Vec<SyntaxError>,
    /// Its top-level definitions, in order. One with an error has no body.
    pub declarations: Vec<Declaration>,
    /// Its variables, outer ones first.
    pub locals: Vec<Local>,
    /// Each use of a variable or a definition, in order.
    pub mentions: Vec<(Span, Referent)>,
    /// The terms that end a statement or stand in parentheses, and so can be read alone.
    pub phrases: Vec<Span>,
}

/// Where a top-level definition is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Declaration {
    /// What it defines.
    pub definition: Definition,
    /// Its name.
    pub name: Span,
    /// All of it.
    pub extent: Span,
}

/// A variable of a function or a `let`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Local {
    /// Its name, at its binder.
    pub name: Span,
    /// The text in which it can be used.
    pub scope: Span,
}

/// What a name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Referent {
    /// The variable whose name is bound here.
    Local(Span),
    /// A definition of this source or another.
    Defined(Definition),
}

impl Outline {
    pub(super) fn spans_mut(&mut self) -> impl Iterator<Item = &mut Span> {
        let declared = self.declarations.iter_mut();
        let mentioned = self
            .mentions
            .iter_mut()
            .flat_map(|(span, referent)| match referent {
                Referent::Local(binder) => [Some(span), Some(binder)],
                Referent::Defined(_) => [Some(span), None],
            });
        (declared.flat_map(|it| [&mut it.name, &mut it.extent]))
            .chain(
                self.locals
                    .iter_mut()
                    .flat_map(|it| [&mut it.name, &mut it.scope]),
            )
            .chain(mentioned.flatten())
            .chain(self.errors.iter_mut().map(|it| &mut it.span))
    }
}

/// What a stretch of a source is, to colour it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Highlight {
    /// A variable or a defined name.
    Name,
    /// A literal.
    Number,
    /// A λ, or a word such as `let`.
    Keyword,
    /// A dot, an arrow or an `=`.
    Operator,
    /// What is imported.
    Module,
    /// A comment, or several.
    Comment,
}

/// The tokens and comments of `text`, in order. Brackets and separators are left out.
pub fn highlights(text: &str) -> Vec<(Span, Highlight)> {
    let Ok(source) = Source::new(text, &|_| false) else {
        return Vec::new();
    };
    let (tokens, plain) = (&source.lexed.tokens, &*source.text);
    let (mut found, mut read_to) = (Vec::new(), 0);
    for (at, token) in tokens.iter().enumerate() {
        let span = token.span();
        let mut gap = read_to..if token.kind == Kind::End {
            plain.len()
        } else {
            span.start
        };
        read_to = span.end;
        // An import's token has neither its keyword nor its quotes.
        let keyword = (token.kind == Kind::Import).then(|| plain[gap.clone()].rfind("import"));
        let keyword = keyword.flatten().map(|offset| gap.start + offset);
        gap.end = keyword.unwrap_or(gap.end);
        let is_blank = |it: char| !it.is_ascii_graphic() || matches!(it, '"' | '.');
        let comment = plain[gap.clone()].trim_start_matches(is_blank);
        let start = gap.end - comment.len();
        if !comment.is_empty() {
            found.push((start..start + comment.trim_end().len(), Highlight::Comment));
        }
        found.extend(keyword.map(|start| (start..start + "import".len(), Highlight::Keyword)));
        let highlight = match token.kind {
            Kind::Name if is_digits(token.text(plain)) => Highlight::Number,
            Kind::Name if letters::is_keyword(plain, tokens, at) => Highlight::Keyword,
            Kind::Name => Highlight::Name,
            Kind::Lambda | Kind::Let | Kind::LoneLet | Kind::In => Highlight::Keyword,
            Kind::Dot | Kind::MapsTo | Kind::Equals => Highlight::Operator,
            Kind::Import => Highlight::Module,
            _ => continue,
        };
        found.push((span.range(), highlight));
    }
    let original = |(range, highlight): (std::ops::Range<usize>, _)| {
        (source.original(range.into()), highlight)
    };
    found.into_iter().map(original).collect()
}
