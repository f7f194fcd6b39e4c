//! The built-in definitions, which `import prelude` gives.

use crate::numeral::Encoding;

/// The name that imports it.
pub const NAME: &str = "prelude";

const COMBINATORS: &str = include_str!("combinators.lam");

/// What other tools call the prelude's definitions, in lower case.
const SYNONYMS: &[(&str, &[&str])] = &[
    ("add", &["plus", "sum", "+"]),
    ("mul", &["mult", "times", "multiply", "*", "×"]),
    ("succ", &["suc", "inc", "successor"]),
    ("pred", &["prd", "dec", "predecessor"]),
    ("isZero", &["zero?", "iszro", "is_zero", "is-zero"]),
    ("I", &["id", "identity"]),
    ("K", &["const"]),
    ("Y", &["fix"]),
    ("true", &["tru"]),
    ("false", &["fls"]),
];

/// The source of `zero`, `succ`, `pred`, `add` and `mul` in this encoding.
pub fn arithmetic(encoding: Encoding) -> &'static str {
    match encoding {
        Encoding::Church => include_str!("church.lam"),
        Encoding::Scott => include_str!("scott.lam"),
        Encoding::Parigot => include_str!("parigot.lam"),
        Encoding::StumpFu => include_str!("stump-fu.lam"),
    }
}

/// The source of the prelude, with arithmetic for literals of this encoding, or with none.
pub fn source(encoding: Option<Encoding>) -> String {
    let Some(encoding) = encoding else {
        return COMBINATORS.to_owned();
    };
    let [if_positive, to_parigot] = match encoding {
        Encoding::Church => [r"\x. false", r"\church. church psucc pzero"],
        Encoding::Scott => [r"\p. false", r"\n. n (\p. psucc (parigot p)) pzero"],
        Encoding::Parigot => [r"\p r. false", r"\n. n"],
        Encoding::StumpFu => [r"\c p. false", r"\n. n (\c p. c psucc pzero) pzero"],
    };
    format!(
        "{COMBINATORS}\n{}isZero = \\n. n ({if_positive}) true;\nparigot = {to_parigot};\n",
        arithmetic(encoding)
    )
}

/// The names that `source`, which is that of a prelude, defines.
pub(super) fn names(source: &str) -> impl Iterator<Item = &str> {
    source
        .lines()
        .filter_map(|line| Some(line.split_once(" = ")?.0))
}

/// The name in `source` for what the writer of `name` may have had in mind.
pub(super) fn counterpart<'a>(source: &'a str, name: &str) -> Option<&'a str> {
    let lowered = name.to_lowercase();
    let synonym = SYNONYMS.iter().find(|it| it.1.contains(&lowered.as_str()));
    let wanted = synonym.map_or(name, |it| it.0);
    names(source).find(|known| known.eq_ignore_ascii_case(wanted))
}
