//! The names in source text of any of the languages, and how far a definition's text goes.

use std::ops::Range;

use super::{CheckedDefinition, Profile, SourceFile, Span};

const PUNCTUATION: &str = "(){}[]<>.,;:=|\\λΛΠ∀·•➔➾→⇒↦≃⁻";

/// The words of `text[range]`, and each mark between them. Comments are left out.
pub(super) fn tokens(text: &str, range: Range<usize>) -> Vec<Range<usize>> {
    let (mut tokens, mut start) = (Vec::new(), range.start);
    while let Some(first) = text[start..range.end].chars().next() {
        let rest = &text[start..range.end];
        let ends_word = |it: char| it.is_whitespace() || PUNCTUATION.contains(it);
        let (length, is_token) = match first {
            _ if rest.starts_with("--") => (rest.find('\n'), false),
            _ if rest.starts_with("{-") => (rest.find("-}").map(|it| it + 2), false),
            _ if first == '-' || ends_word(first) => {
                (Some(first.len_utf8()), !first.is_whitespace())
            }
            _ => (rest.find(ends_word), true),
        };
        let end = start + length.unwrap_or(rest.len());
        tokens.extend(is_token.then_some(start..end));
        start = end;
    }
    tokens
}

/// The text of the definition with this index: from its name to the line of the next in its file.
pub(super) fn extent(
    files: &[SourceFile],
    definitions: &[CheckedDefinition],
    index: usize,
) -> Span {
    let name = definitions[index].span;
    let text = files[name.file].text();
    let mut later = definitions[index + 1..].iter().map(|it| it.span);
    let next = later.find(|it| it.file == name.file && it.start >= name.end);
    let end = next.map_or(text.len(), |next| {
        let line_break = text[name.end..next.start].rfind('\n');
        line_break.map_or(next.start, |it| name.end + it)
    });
    let last = tokens(text, name.end..end).pop();
    Span::new(name.file, name.start..last.map_or(name.end, |it| it.end))
}

impl Profile {
    /// The places at which the text of the definition with this index mentions `name`.
    pub fn mentions(&self, definition: usize, name: &str) -> Vec<Span> {
        let extent = extent(self.files(), self.definitions(), definition);
        let text = self.files()[extent.file].text();
        let after_name = self.definitions()[definition].span.end..extent.end;
        let words = tokens(text, after_name).into_iter();
        let mentions = words.filter(|it| text[it.clone()] == *name);
        mentions.map(|it| Span::new(extent.file, it)).collect()
    }
}
