//! Terms for LaTeX's maths mode, with no package.

use rustc_hash::FxHashSet;

use super::{Printer, Sink};
use crate::{Graph, Node, Term};

/// Each character and its command. Where it has two, the first is written.
const COMMANDS: &str = "α alpha β beta γ gamma δ delta ε varepsilon ϵ epsilon ζ zeta η eta θ theta \
    ι iota κ kappa λ lambda μ mu ν nu ξ xi π pi ρ rho σ sigma τ tau υ upsilon φ varphi ϕ phi χ chi \
    ψ psi ω omega Γ Gamma Δ Delta Θ Theta Λ Lambda Ξ Xi Π Pi Σ Sigma Υ Upsilon Φ Phi Ψ Psi Ω Omega \
    → to → rightarrow ➔ to ⇒ Rightarrow ➾ Rightarrow ↦ mapsto × times ∘ circ ∧ land ∧ wedge ∨ lor \
    ∨ vee ¬ neg ¬ lnot ≤ le ≤ leq ≥ ge ≥ geq ≠ ne ≠ neq ⊤ top ⊥ bot ∀ forall ∃ exists ★ star \
    ≃ simeq ÷ div ⊕ oplus ⊗ otimes ℓ ell … ldots ∼ sim";

fn commands() -> impl Iterator<Item = (char, &'static str)> {
    let mut words = COMMANDS.split(' ');
    std::iter::from_fn(move || Some((words.next()?.chars().next()?, words.next()?)))
}

/// The character that `\command` sets.
pub(crate) fn latex_character(command: &str) -> Option<char> {
    commands().find(|it| it.1 == command).map(|it| it.0)
}

/// The command of LaTeX's maths mode that sets `character`, without its backslash.
#[doc(hidden)]
pub fn latex_command(character: char) -> Option<&'static str> {
    commands().find(|it| it.0 == character).map(|it| it.1)
}

/// Writes the tree of `term` for LaTeX's maths mode. A pure term reads back, with plain letters
/// for mathematical italics and `x_1` for `x₁`.
///
/// ```
/// use lamgraph_reducer::{Graph, lam::Program, print};
///
/// let (mut graph, mut text) = (Graph::new(), String::new());
/// let term = Program::new().parse_term(&mut graph, r"\f x1. f (next x1)")?;
/// print::latex(&graph, term, &mut text);
/// assert_eq!(text, r"\lambda f\,x_{1}.\,f\,(\mathit{next}\,x_{1})");
/// # Ok::<(), lamgraph_reducer::lam::SyntaxError>(())
/// ```
pub fn latex(graph: &Graph, term: Term, sink: &mut dyn Sink) {
    let mut kept = FxHashSet::default();
    for node in graph.nodes(term) {
        match (graph.node(node), graph.hint(node).map(|it| graph.text(it))) {
            (Node::Free(name), _) => kept.insert(graph.text(name).to_owned()),
            (Node::Def(name), _) => kept.insert(graph.definition_name(name).to_owned()),
            (_, Some(hint)) if hint.contains('_') => kept.insert(hint.replace('_', "")),
            _ => false,
        };
    }
    Printer::new(graph).write(term, &mut Typesetter { sink, kept });
}

struct Typesetter<'a> {
    sink: &'a mut dyn Sink,
    /// `x1` is set as `x_{1}`, and so reads back as `x_1`. That must not happen to these.
    kept: FxHashSet<String>,
}

impl Sink for Typesetter<'_> {
    fn text(&mut self, text: &str) {
        match text {
            "\\" => self.sink.text(r"\lambda "),
            "(" | ")" => self.sink.text(text),
            ". " => self.sink.text(r".\,"),
            _ => {
                let words: Vec<_> = text.split(' ').map(|word| self.word(word)).collect();
                self.sink.text(&words.join(r"\,"));
            }
        }
    }

    fn is_full(&self) -> bool {
        self.sink.is_full()
    }
}

impl Typesetter<'_> {
    fn word(&self, written: &str) -> String {
        let word = &plain(written);
        let name = word.trim_end_matches('\'');
        let primes = &word[name.len()..];
        let stem = name.trim_end_matches(|it: char| it.is_ascii_digit());
        let (letter, digits) = (stem.strip_suffix('_').unwrap_or(stem), &name[stem.len()..]);
        let is_letter = letter.chars().count() == 1 && letter.starts_with(char::is_alphabetic);
        if is_letter && !digits.is_empty() && (letter != stem || !self.kept.contains(word)) {
            format!("{}_{{{digits}}}{primes}", escaped(letter))
        } else if name.chars().count() > 1 && name.contains(char::is_alphabetic) {
            format!(r"\mathit{{{}}}{primes}", escaped(name))
        } else {
            escaped(name) + primes
        }
    }
}

/// With ASCII for what LaTeX sets by itself: primes, subscripts and the italics of PDFs.
fn plain(word: &str) -> String {
    let moved = |character: char, from: char, to: u8| {
        char::from(to + (character as u32 - from as u32) as u8)
    };
    let mut plain = String::new();
    for character in word.chars() {
        if ('₀'..='₉').contains(&character) && plain.ends_with(char::is_alphabetic) {
            plain.push('_');
        }
        plain.push(match character {
            '′' | '’' => '\'',
            '₀'..='₉' => moved(character, '₀', b'0'),
            '𝐴'..='𝑍' => moved(character, '𝐴', b'A'),
            '𝑎'..='𝑧' => moved(character, '𝑎', b'a'),
            'ℎ' => 'h',
            _ => character,
        });
    }
    plain
}

fn escaped(text: &str) -> String {
    let mut set = String::new();
    for character in text.chars() {
        match character {
            '_' | '&' | '%' | '$' | '#' | '{' | '}' => set.extend(['\\', character]),
            '\\' => set.push_str(r"\backslash "),
            '^' => set.push_str(r"\hat{}"),
            '~' => set.push_str(r"\sim "),
            _ if character.is_ascii() => set.push(character),
            _ if let Some(command) = latex_command(character) => {
                set.push_str(&format!("\\{command} "));
            }
            _ => set.push_str(&format!("\\mbox{{{character}}}")),
        }
    }
    set.truncate(set.trim_end().len());
    set
}
