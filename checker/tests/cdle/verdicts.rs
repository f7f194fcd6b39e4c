//! Files whose verdicts are known.

use lamgraph_checker::{Checker, Options, Status, find_files};
use lamgraph_reducer::{Budget, Engine, Eta, Verdict};
use proptest::prelude::*;

use crate::FOLDER;

/// A file in `marked/` has an error for each `--! part of its message`, in that line, and no other.
fn marks_hold(name: &str, options: Options) {
    let path = format!("{FOLDER}/marked/{name}.ced");
    let text = std::fs::read_to_string(&path).unwrap();
    let mut marks = Vec::new();
    for (index, line) in text.lines().enumerate() {
        marks.extend(
            line.split("--!")
                .skip(1)
                .map(|mark| (index + 1, mark.trim())),
        );
    }
    let mut checker = Checker::new(options);
    let mut unexpected = Vec::new();
    for error in checker.check_file(&path).errors {
        let place = checker.sources().place(error.span);
        assert!(!error.message.contains("kernel"), "{place}: {error}");
        let fits =
            |&(line, mark): &(usize, &str)| line == place.line && error.message.contains(mark);
        match marks.iter().position(fits) {
            Some(position) => drop(marks.remove(position)),
            None => unexpected.push(format!("{place}: {error} {:?}", error.notes)),
        }
    }
    assert!(
        unexpected.is_empty() && marks.is_empty(),
        "unexpected: {unexpected:#?}\nmissing: {marks:#?}"
    );
}

/// With the machine, and with `--recheck`.
fn both_ways() -> [Options; 2] {
    [false, true].map(|recheck| {
        let mut options = Options::default();
        options.recheck = recheck;
        options
    })
}

macro_rules! marked {
    ($($name:ident),*) => {$(
        #[test]
        fn $name() {
            both_ways().into_iter().for_each(|options| marks_hold(stringify!($name), options));
        }
    )*};
}

marked!(
    syntax, kinding, typing, equality, inference, datatypes, modules, absurdity, theta
);

#[test]
fn the_small_cases_agree_with_cedille() {
    for row in include_str!("cases.tsv").lines().skip(1) {
        let cells: Vec<_> = row.split('\t').collect();
        let path = format!("{FOLDER}/cases/{}", cells[0]);
        let status = Checker::new(Options::default()).check_file(path).status();
        match cells[1] {
            "accept" => assert_eq!(status, Status::Accepted, "{row}"),
            "reject" => assert_eq!(status, Status::Refused, "{row}"),
            _ => assert_ne!(status, Status::Undecided, "{row}"),
        }
    }
}

fn examples() -> Vec<std::path::PathBuf> {
    find_files(format!("{FOLDER}/../../../examples/cdle").as_ref()).unwrap()
}

#[test]
fn the_examples_check() {
    assert!(examples().len() >= 9);
    for mut checker in both_ways().map(Checker::new) {
        for path in examples() {
            assert_eq!(checker.check_file(path).errors, []);
        }
    }
}

#[test]
fn erased_definitions_compute_and_opaque_ones_unfold_afterwards() {
    let text = "opaque two : N = s (s z). four = plus two two. spelt = s (s (s (s z))).";
    let (mut checker, report) = crate::check_with(Options::default(), text);
    let definitions = checker.definitions(&report);
    let named = |name| definitions.iter().find(|it| it.0 == name).map(|it| it.1);
    assert!(named("flip").is_some() && named("z").is_some() && named("N").is_none());
    let (four, spelt) = (named("four").unwrap(), named("spelt").unwrap());
    let (graph, budget) = (&mut checker.into_graph(), &mut Budget::default());
    assert_eq!(
        Engine::new().convert(graph, four, spelt, Eta::Off, budget),
        Verdict::Equal
    );
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 100,
        rng_seed: proptest::test_runner::RngSeed::Fixed(5),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    /// Whatever becomes of the attempts at absurdity, a fresh false equation stays unproved.
    #[test]
    fn damaged_files_are_survived(swaps in prop::collection::vec(any::<[prop::sample::Index; 2]>(), 1..40)) {
        let mut words: Vec<_> = include_str!("marked/absurdity.ced").split(' ').filter(|it| !it.is_empty()).collect();
        for [from, to] in swaps {
            let (from, to) = (from.index(words.len() - 20), to.index(words.len() - 20));
            words.swap(from + 20, to + 20);
        }
        let text = words.join(" ") + "\nlast : {λ a. λ b. a ≃ λ a. λ b. b} = β.";
        let mut options = Options::default();
        options.limits = options.limits.with_fuel(10_000);
        let report = Checker::new(options).check_text(format!("{FOLDER}/marked/test.ced"), &text);
        let last = report.errors.last().unwrap();
        prop_assert!(!text[last.span.start as usize..].contains('\n'), "{last:?}");
    }
}
