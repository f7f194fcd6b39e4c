//! The kernel on its own, behind an elaborator that cannot be relied on.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use lamgraph_reducer::Graph;

use super::meaning::Model;
use super::{Saboteur, assert_all_true};
use crate::cdle::{Cdle, Typed};
use crate::core::{Options, Report, Session, find_files};

fn in_crate(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn check(path: &Path, saboteur: Saboteur) -> (Session, Cdle, Report) {
    let mut session = Session::new(Options::default(), Graph::new());
    let mut cdle = Cdle {
        saboteur,
        ..Cdle::default()
    };
    session.options.limits = session.options.limits.with_fuel(50_000_000);
    session.options.limits.timeout *= 10;
    session.prepare_for_root(path);
    let file = session.open(path).unwrap();
    (session.on_deep_stack(|session| drop(session.load(&mut cdle, file)))).unwrap();
    let report = session.report_on(path, file);
    (session, cdle, report)
}

fn gullible() -> Saboteur {
    let mut saboteur = Saboteur::default();
    saboteur.is_gullible = true;
    saboteur
}

/// Each line that is marked `--! reason` is refused by the kernel for that reason, and no other is.
#[test]
fn each_rule_accepts_and_refuses_by_itself() {
    let path = in_crate("tests/cdle/kernel/rules.ced");
    let (session, cdle, report) = check(&path, gullible());
    let text = std::fs::read_to_string(path).unwrap();
    let expected: Vec<_> = (text.lines().zip(1..))
        .filter_map(|(text, line)| {
            let reason = text.split_once("--! ")?.1;
            Some((
                line,
                format!("the kernel refuses what the elaborator passed: {reason}"),
            ))
        })
        .collect();
    let found = report.errors.iter();
    let found = found.map(|it| (session.sources.place(it.span).line, it.message.clone()));
    assert_eq!(found.collect::<Vec<_>>(), expected);
    assert_eq!(report.status(), crate::Status::Refused);
    assert_all_true(&cdle, &session.graph, 0);
}

#[test]
fn the_attempts_at_absurdity_fail_in_the_kernel_too() {
    let (session, cdle, report) = check(&in_crate("tests/cdle/marked/absurdity.ced"), gullible());
    let by_kernel = report
        .errors
        .iter()
        .filter(|it| it.message.contains("the kernel refuses"));
    assert!(by_kernel.count() > 30);
    assert_all_true(&cdle, &session.graph, 0);
}

#[test]
fn whatever_the_kernel_accepts_of_corrupted_core_terms_is_true() {
    let copies = std::env::var("LAMGRAPH_SEEDS").map_or(60, |count| count.parse().unwrap());
    let mut paths = find_files(&in_crate("../examples/cdle")).unwrap();
    let marked = ["typing", "equality", "datatypes", "inference", "modules"];
    paths.extend(marked.map(|name| in_crate(&format!("tests/cdle/marked/{name}.ced"))));
    let mut outcomes = BTreeMap::<_, usize>::new();
    for (seed, path) in paths.iter().enumerate() {
        let (session, cdle, _) = check(path, Saboteur::new(seed as u64, copies));
        assert_all_true(&cdle, &session.graph, 0);
        for (outcome, count) in cdle.saboteur.outcomes {
            *outcomes.entry(outcome).or_default() += count;
        }
    }
    println!("{outcomes:#?}");
    assert!(outcomes["accepted"] > 500, "{outcomes:#?}");
    // The premises that no source text can break, since the elaborator's syntax keeps them.
    for premise in [
        "a binder needs a new name",
        "a binder needs a variable",
        "a core term is missing",
        "a lemma needs an argument for each hypothesis",
        "a local name must stand for its definiens",
        "a match needs a datatype or a witness",
        "a pattern needs a variable for each field",
        "a term has an index that no term binds",
        "a type has the wrong form",
        "a type that cannot be synthesized is not given",
        "each constructor needs one branch",
        "expected a kind",
        "expected a term",
        "expected a type argument",
        "expected a type that is in scope",
        "expected an equation",
        "only `∀` ranges over types",
        "only a definition can be opened",
        "there is no such constructor",
        "unknown name",
    ] {
        assert!(outcomes.contains_key(premise), "{premise}: {outcomes:#?}");
    }
}

/// The oracle can fail: it refutes each `wrong-N` as a member of `Claim-N`, and no `right-N`.
#[test]
fn the_oracle_finds_false_claims() {
    let path = in_crate("tests/cdle/kernel/claims.ced");
    let (mut session, cdle, report) = check(&path, Saboteur::default());
    assert_eq!(report.errors, []);
    let mut named = BTreeMap::new();
    for &definition in &cdle.definitions {
        let name = session.graph.definition_name(definition).to_owned();
        named.insert(name, session.graph.reference(definition));
    }
    let mut model = Model::new(&cdle, &session.graph);
    for number in 1..=7 {
        let mut refutes = |member: &str| {
            let value = *named.get(&format!("{member}-{number}"))?;
            model.counterexample(Typed::new(value, named[&format!("Claim-{number}")]))
        };
        assert!(
            refutes("wrong").is_some() && refutes("right").is_none(),
            "{number}"
        );
    }
}

#[test]
fn the_kernel_imports_nothing_from_the_elaborator_and_alone_changes_bodies() {
    let mut pending = vec![in_crate("src/cdle")];
    while let Some(path) = pending.pop() {
        if let Ok(entries) = std::fs::read_dir(&path) {
            pending.extend(entries.map(|entry| entry.unwrap().path()));
            continue;
        }
        let text = std::fs::read_to_string(&path).unwrap();
        let banned: &[_] = match path.parent().and_then(Path::file_name).unwrap().to_str() {
            Some("kernel") if path.ends_with("mod.rs") => &["crate::cdle::", "super::"],
            Some("kernel") => &["crate::cdle::", "super::super"],
            Some("audit") => &[],
            _ => &["set_body"],
        };
        assert!(!banned.iter().any(|it| text.contains(it)), "{path:?}");
    }
}
