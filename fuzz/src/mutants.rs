//! Valid Cedille proofs, changed token by token.
//!
//! The checker is built with its `audit` feature, so it panics if the kernel accepts a definition
//! that is false by its meaning.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use lamgraph_checker::{Checker, Options, find_files};

use crate::small_limits;

/// How many tokens away a replacement is taken from, so that it is likely to be in scope.
const REACH: usize = 64;
const MAX_EDITS: usize = 6;
const KEYWORDS: [&str; 32] = [
    "λ",
    "Λ",
    "Π",
    "∀",
    "ι",
    "➔",
    "➾",
    "★",
    "β",
    "ς",
    "ε",
    "εl-",
    "ρ",
    "ρ+",
    "φ",
    "δ -",
    "χ -",
    "θ",
    "θ+",
    "σ",
    "μ r.",
    ".1",
    ".2",
    "-",
    "·",
    "_",
    "public",
    "opaque",
    "(∀ X: ★. X)",
    "(λ x. x)",
    "·(∀ X: ★. X)",
    "{λ a. λ b. a ≃ λ a. λ b. b}",
];

/// A file, as its tokens and the gaps after them.
struct Seed {
    path: PathBuf,
    tokens: Vec<(String, String)>,
}

/// The examples, and the tests' files, whose refused proofs are a token or two from being accepted.
static SEEDS: LazyLock<Vec<Seed>> = LazyLock::new(|| {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let folders = ["examples/cdle", "checker/tests/cdle/marked"].map(|it| root.join(it));
    let paths = folders
        .iter()
        .flat_map(|it| find_files(it).expect("the folder is there"));
    let read = |path: PathBuf| Seed {
        tokens: tokens(&std::fs::read_to_string(&path).expect("the file is text")),
        path,
    };
    paths.map(read).collect()
});

/// The first byte chooses a file, and each four after it make one edit.
pub fn mutate(bytes: &[u8]) {
    let Some((&choice, edits)) = bytes.split_first() else {
        return;
    };
    let seed = &SEEDS[usize::from(choice) % SEEDS.len()];
    let mut tokens = seed.tokens.clone();
    for &[low, high, how, what] in edits.as_chunks().0.iter().take(MAX_EDITS) {
        let at = usize::from(u16::from_le_bytes([low, high])) % tokens.len();
        let near = (at + usize::from(what) % (2 * REACH)).saturating_sub(REACH);
        let near = near.min(tokens.len() - 1);
        let (old, other) = (tokens[at].0.clone(), tokens[near].0.clone());
        let keyword = KEYWORDS[usize::from(what) % KEYWORDS.len()];
        tokens[at].0 = match how % 8 {
            0 | 1 => other,
            2 => keyword.to_owned(),
            3 => String::new(),
            4 => format!("{old} {other}"),
            5 => format!("{keyword} {old}"),
            6 => format!("({old} {keyword})"),
            _ => std::mem::replace(&mut tokens[near].0, old),
        };
    }
    let text: String = tokens
        .iter()
        .flat_map(|(token, gap)| [&**token, gap])
        .collect();
    let mut options = Options::default();
    options.limits = small_limits().with_fuel(50_000);
    options.recheck = choice >= 192;
    for error in Checker::new(options).check_text(&seed.path, &text).errors {
        assert!(
            !error.message.contains("the kernel refuses"),
            "{error:?}\n{text}"
        );
    }
}

fn tokens(text: &str) -> Vec<(String, String)> {
    let is_in_name = |it: char| it.is_alphanumeric() || "-_'/".contains(it);
    let mut tokens: Vec<(String, String)> = Vec::new();
    for line in text.lines() {
        let mut rest = line.split("--").next().unwrap_or_default().trim_start();
        while let Some(first) = rest.chars().next() {
            let length = match first {
                '.' if rest[1..].starts_with(['1', '2']) => 2,
                _ if first.is_alphabetic() => rest.find(|it| !is_in_name(it)).unwrap_or(rest.len()),
                _ => first.len_utf8(),
            };
            let (token, after) = rest.split_at(length);
            rest = after.trim_start();
            let gap = match rest.is_empty() {
                true => "\n",
                false => &after[..after.len() - rest.len()],
            };
            tokens.push((token.to_owned(), gap.to_owned()));
        }
    }
    tokens
}
