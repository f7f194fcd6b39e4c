//! What the tests of the three kernels share: seeded choices, corruption, and running a calculus.
//! `LAMGRAPH_SEEDS=1000` makes the random tests try that many times as much.

use std::path::{Path, PathBuf};

use lamgraph_reducer::strategy::{Ending, Stepper, Strategy};
use lamgraph_reducer::{Budget, Graph, Limits, Node, Term};
use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

use super::Language;
use super::lexer::lex;
use crate::core::{Diagnostic, FileId, Options, Session};

#[derive(Clone)]
pub(crate) struct Dice(TestRng);

impl Dice {
    pub(crate) fn new(seed: u64) -> Self {
        let seed = [seed.to_le_bytes(); 4].concat();
        Self(TestRng::from_seed(RngAlgorithm::ChaCha, &seed))
    }

    pub(crate) fn below(&mut self, bound: usize) -> usize {
        self.0.next_u32() as usize % bound
    }

    pub(crate) fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }
}

/// What a saboteur does with each definition that the elaborator passes.
#[derive(Clone, Copy)]
pub(crate) enum Plan {
    /// Gives the kernel this many corrupt copies too. Each that it accepts must be true, as must
    /// the definition.
    Copies(usize),
    /// Gives the kernel a wrong term in place of the definition called `victim`.
    Replace,
}

#[derive(Clone)]
pub(crate) struct Saboteur {
    pub(crate) plan: Plan,
    pub(crate) dice: Dice,
    /// How many definitions, corrupt or not, the kernel has accepted and refused.
    pub(crate) accepted: usize,
    pub(crate) refused: usize,
}

impl Saboteur {
    pub(crate) fn new(plan: Plan, seed: u64) -> Self {
        Self {
            plan,
            dice: Dice::new(seed),
            accepted: 0,
            refused: 0,
        }
    }
}

/// `count`, times what the environment asks for.
pub(crate) fn scaled(count: usize) -> usize {
    let factor = std::env::var("LAMGRAPH_SEEDS")
        .ok()
        .and_then(|it| it.parse().ok());
    count * factor.unwrap_or(1)
}

pub(crate) fn example(path: &str) -> (PathBuf, String) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("../examples")
        .join(path);
    let text = std::fs::read_to_string(&path).unwrap();
    (path, text)
}

/// Checks `text` as the file at `path`, then runs `after`. Gives the errors.
pub(crate) fn check_then<L: Language>(
    language: &mut L,
    path: &Path,
    text: &str,
    after: impl FnOnce(&mut L, &mut Session, FileId) + Send,
) -> Vec<Diagnostic> {
    let limits = Limits::default()
        .with_fuel(20_000)
        .with_timeout(std::time::Duration::MAX);
    let mut session = Session::new(
        Options {
            limits,
            ..Options::default()
        },
        Graph::new(),
    );
    session.prepare_for_root(path);
    let file = session.sources.add(path.to_owned(), text);
    let check = |session: &mut Session| {
        session.load(language, file);
        after(language, session, file);
    };
    session.on_deep_stack(check).unwrap();
    session.report_on(path, file).errors
}

pub(crate) fn check<L: Language>(language: &mut L, path: &Path, text: &str) -> Vec<Diagnostic> {
    check_then(language, path, text, |_, _, _| ())
}

/// Asserts that the one error of `text` is the kernel's refusal of `victim`.
#[track_caller]
pub(crate) fn assert_overruled<L: Language>(language: &mut L, text: &str) {
    let errors = check(language, Path::new("test"), text);
    let found: Vec<_> = errors.iter().map(|it| (it.fault, &*it.message)).collect();
    let message = "the kernel refused `victim`, which the elaborator had passed";
    assert_eq!(found, [(crate::Fault::Type, message)]);
}

/// Checks `count` copies of an example, each with a few of the tokens after `from` replaced or
/// dropped. The kernel must agree with the elaborator on each.
pub(crate) fn check_with_wrong_tokens<L: Language>(
    path: &str,
    from: &str,
    count: usize,
    mut run: impl FnMut(&mut dyn FnMut(&mut L)),
) {
    let (path, text) = example(path);
    let (start, mut dice) = (text.find(from).unwrap(), Dice::new(text.len() as u64));
    let file = crate::Sources::default().add(path.clone(), &text);
    let lexemes = lex(file, &text[start..], L::DIALECT);
    let tokens: Vec<_> = lexemes
        .iter()
        .map(|it| (it.token, &text[start..][it.span.range()]))
        .collect();
    let names: Vec<_> = (0..tokens.len())
        .filter(|&at| tokens[at].0 == super::lexer::Token::Name)
        .collect();
    for _ in 0..scaled(count) {
        let mut words: Vec<_> = tokens.iter().map(|token| token.1).collect();
        for _ in 0..=dice.below(2) {
            let at = dice.pick(&names);
            words[at] = match dice.below(8) {
                0 => "",
                1 => dice.pick(&tokens).1,
                _ => {
                    let near = names.partition_point(|&it| it < at) + dice.below(20);
                    words[names[near.saturating_sub(10).min(names.len() - 1)]]
                }
            };
        }
        let damaged = format!("{} {}", &text[..start], words.join(" "));
        run(&mut |language| {
            for error in check(language, &path, &damaged) {
                assert!(!error.message.contains("kernel"), "{error:?} in {damaged}");
            }
        });
    }
}

/// A node of `root`, and something else to put in its place.
pub(crate) fn wrong_part(
    graph: &mut Graph,
    dice: &mut Dice,
    root: Term,
    others: &[Term],
) -> [Term; 2] {
    let nodes = graph.nodes(root);
    let part = dice.pick(&nodes);
    let mut children = graph.children(part).to_vec();
    let wrong = match (graph.node(part), dice.below(4)) {
        (Node::Var(index), 0) => graph.var(index + 1),
        (Node::Var(index), 1) => graph.var(index.saturating_sub(1)),
        (_, 0) if !children.is_empty() => dice.pick(&children),
        (_, 1) if children.len() > 1 => {
            let at = dice.below(children.len() - 1);
            children.swap(at, at + 1);
            graph.with_children(part, &children)
        }
        (_, 2) if !others.is_empty() => dice.pick(others),
        _ => dice.pick(&nodes),
    };
    [part, wrong]
}

/// `root` with `wrong` for `part`: everywhere, or in about half of its places.
pub(crate) fn put(
    graph: &mut Graph,
    dice: &mut Dice,
    root: Term,
    [part, wrong]: [Term; 2],
) -> Term {
    let is_everywhere = dice.below(2) == 0;
    graph.rewrite(root, |_, node, _| {
        (node == part).then(|| {
            if is_everywhere || dice.below(2) == 0 {
                wrong
            } else {
                part
            }
        })
    })
}

/// How a closed term ends by value, and in what; `None` if it goes on for long.
pub(crate) fn run(session: &mut Session, term: Term) -> Option<(Ending, Term)> {
    let mut stepper = Stepper::new(Strategy::Cbv, session.inlined(term));
    let budget = &mut Budget::new(Limits::default().with_fuel(5_000));
    let ending = stepper.finish(&mut session.graph, budget).ok()?;
    Some((ending, stepper.term(&mut session.graph)))
}

/// The name of the constructor that `value` is made by, and its fields.
pub(crate) fn constructed(graph: &Graph, value: Term) -> Option<(&str, Vec<Term>)> {
    let (head, fields) = graph.spine(value);
    Some((graph.as_form(head)?.0.name(), fields))
}

/// The number that `value` is, if it is made of `S` and `0`.
pub(crate) fn number(graph: &Graph, mut value: Term) -> Option<usize> {
    for count in 0.. {
        match constructed(graph, value)? {
            ("S", fields) if fields.len() == 1 => value = fields[0],
            ("0", fields) if fields.is_empty() => return Some(count),
            _ => break,
        }
    }
    None
}

/// A module for each rule of a kernel, with a test that it accepts and one that it refuses.
macro_rules! kernel_rules {
    ($errors:ident; $($rule:ident: $good:expr, $($bad:expr => $reason:expr),+;)*) => {$(
        mod $rule {
            use super::*;

            #[test]
            fn accepts() {
                assert_eq!($errors($good), [""; 0]);
            }

            #[test]
            fn refuses() {$(
                let errors = $errors($bad);
                assert!(errors.len() == 1 && errors[0].contains($reason), "{}: {errors:?}", $bad);
            )+}
        }
    )*};
}

pub(crate) use kernel_rules;
