//! Block comments, which all four calculi write as `{- … -}`. They nest.

/// How many bytes of `rest`, the text after a `{-`, belong to the comment; `None` if it never ends.
pub(crate) fn comment_length(rest: &str) -> Option<usize> {
    let (mut length, mut depth) = (0, 1_usize);
    while depth > 0 {
        match rest.as_bytes().get(length..length + 2)? {
            b"{-" => (length, depth) = (length + 2, depth + 1),
            b"-}" => (length, depth) = (length + 2, depth - 1),
            _ => length += 1,
        }
    }
    Some(length)
}
