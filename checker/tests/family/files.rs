//! The shared syntax, imports, and input that is not meant well.

use lamgraph_checker::{Checker, Report, Status};
use lamgraph_reducer::strategy::{Ending, Stepper, Strategy::Cbv};
use lamgraph_reducer::{Budget, Limits};
use proptest::prelude::*;
use proptest::sample::Index;

use crate::setting::{SYSTEM_S, TRELLYS, TVEC, examples, options};

#[test]
fn every_symbol_has_an_ascii_spelling() {
    SYSTEM_S.accepts(
        r"closure {
            Unit : * |-> iota x. forall C : Unit -> *. C unit -> C x;
            unit : Unit |-> /\C. \c. c
          };
          {- a {- nested -} comment -}
          Ind : forall C : Unit -> *. C unit -> Pi u : Unit. C u := \[C] c u. (u C)- c; -- the end",
    );
    TVEC.accepts(r"f : forall l : nat. <vec nat l> -> nat := \-l. \v. 0; n := (f 0)- nil;");
    TRELLYS.accepts(
        r"data B where { t : B | f : B }
          not : (x : B) [y : B] -> B := \x [y]. case x of { t => f; f => let z = t in z };",
    );
}

#[test]
fn syntax_errors_say_what_was_expected() {
    for (setting, text, reason) in [
        (TVEC, "n := 0", "expected `;`, found the end of the file"),
        (
            TVEC,
            "n := S 0\nm : nat := 0;",
            "before the next definition",
        ),
        (TVEC, "n := (0;", "expected `)`"),
        (TVEC, "n := 0 # 1;", "unexpected character `#`"),
        (TVEC, "{- n := 0;", "never closed"),
        (TVEC, "n : nat = 0;", "expected `:=`"),
        (TVEC, "n := 0; large eliminations;", "must come first"),
        (TVEC, "T := ⋆;", "T^vec has no `⋆`"),
        (
            TVEC,
            "f := λn m : ⟨vec nat n⟩. 0;",
            "one of the names it is for",
        ),
        (TVEC, "f : Πn. nat := 0;", "needs an annotation"),
        (TVEC, "n := (0)⁻;", "follows an application"),
        (TVEC, "import;", "the path of a file"),
        (SYSTEM_S, "T : ⋆ = ∀X:⋆. X;", "no built-in equality"),
        (SYSTEM_S, "closure { }", "at least one"),
        (SYSTEM_S, "closure { f := λx. x }", "needs its type or kind"),
        (TRELLYS, "T := ιx. x;", "no self types"),
        (TRELLYS, "data T [a : ⋆];", "none is irrelevant"),
        (TRELLYS, "large eliminations;", "no switch"),
    ] {
        setting.fails(text, Status::Unusable, reason);
    }
}

#[test]
fn each_faulty_definition_is_reported_and_its_users_are_not() {
    let text = "a : nat := nil nat; b := S a; c := S b; d : 0 = 1 := join; _ := 0; _ := 1; e := 2;";
    let (mut checker, report) = TVEC.check_with(options(), text);
    assert_eq!((report.status(), report.errors.len()), (Status::Refused, 2));
    let definitions = checker.definitions(&report);
    let is_offered = |name| definitions.iter().any(|it| it.0 == name);
    assert_eq!(
        ["a", "b", "d", "_", "e"].map(is_offered),
        [false, false, false, false, true]
    );
}

/// Checks the last of `files`.
fn check_files(files: &[(&str, &str)]) -> Report {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    Checker::new(options()).check_file(folder.path().join(files[files.len() - 1].0))
}

#[test]
fn a_file_reached_twice_is_one_file() {
    let report = check_files(&[
        ("lib/base-types.trellys", "data U where { u : U }"),
        ("lib/left.trellys", "import base-types; l := u;"),
        (
            "the right.trellys",
            "import lib/base-types.trellys; r := u;",
        ),
        (
            "top.trellys",
            r#"import lib/left; import "the right"; p : l = r := join;"#,
        ),
    ]);
    assert_eq!(report.errors, []);
}

#[test]
fn two_datatypes_of_one_name_never_meet() {
    let report = check_files(&[
        (
            "empty.trellys",
            "data T where { } absurd : T → ⋆ := λt. case t of { };",
        ),
        ("unit.trellys", "data T where { t : T }"),
        ("hidden.trellys", "import unit; member := t;"),
        (
            "top.trellys",
            "import empty; import hidden; stuck := absurd member;",
        ),
    ]);
    assert_eq!(report.errors.len(), 1);
    assert!(report.errors[0].message.contains("a second `T`"));
}

#[test]
fn a_numeral_is_made_of_the_constructors_of_its_own_file() {
    let mut checker = Checker::new(options());
    for (text, status) in [
        (
            "data N where { 0 : N; S : N → N } n : N := 3; m : N := 2;",
            Status::Accepted,
        ),
        (
            "data N where { S : N → N; 0 : N } p : 2 = S (S 0) := join;",
            Status::Accepted,
        ),
        (
            "data M where { 0 : M; S : M → M } n : M := 3;",
            Status::Accepted,
        ),
        (
            "data N where { 0 : N; S : ⋆ → N } n : N := 3;",
            Status::Refused,
        ),
    ] {
        assert_eq!(
            checker.check_text("n.trellys", text).status(),
            status,
            "{text}"
        );
    }
}

#[test]
fn a_faulty_import_fails_the_importer() {
    for (library, status) in [
        ("p : 0 = 1 := join;", Status::Refused),
        ("p := ;", Status::Unusable),
    ] {
        let report = check_files(&[("a.tvec", library), ("b.tvec", "import a; q : 0 = 1 := p;")]);
        assert_eq!((report.status(), report.errors.len()), (status, 1));
    }
}

#[test]
fn a_missing_or_circular_import_is_an_error() {
    TVEC.fails(
        "import nowhere; n := m;",
        Status::Unusable,
        "cannot find nowhere.tvec",
    );
    let report = check_files(&[("a.self", "import b;"), ("b.self", "import a;")]);
    assert!(report.errors[0].message.contains("cycle"));
}

const MAX_NESTING: usize = 25_000;

fn nested(open: &str, middle: &str, close: &str, depth: usize) -> String {
    format!(
        "n := {}{middle}{};",
        open.repeat(depth),
        close.repeat(depth)
    )
}

#[test]
fn deep_nesting_works_up_to_the_limit() {
    let text = nested("S (", "0", ")", MAX_NESTING - 100);
    TVEC.accepts(&text);
    TRELLYS.after("import nat;").accepts(&text);
    SYSTEM_S.after("import church;").accepts(&text);
}

#[test]
fn deeper_nesting_is_refused_at_the_limit() {
    for setting in [SYSTEM_S, TVEC, TRELLYS] {
        for (open, close) in [
            ("(", ")"),
            ("λx. ", ""),
            ("a → ", ""),
            ("f [", "]"),
            ("let x := 0 in ", ""),
        ] {
            setting.fails(
                &nested(open, "a", close, MAX_NESTING + 1),
                Status::Undecided,
                "nested more than",
            );
        }
    }
    TVEC.fails(
        &format!("n := λ{}. 0;", "x ".repeat(100_000)),
        Status::Undecided,
        "nested more than",
    );
    TRELLYS.fails(
        &nested("~", "a", "", 100_000),
        Status::Undecided,
        "nested more than",
    );
    TVEC.fails(
        "n := 99999999999999999999999;",
        Status::Undecided,
        "a numeral may be at most",
    );
}

const MUTATED: [&str; 7] = [
    "system-s/parigot.self",
    "system-s/vector.self",
    "tvec/vector.tvec",
    "tvec/large.tvec",
    "trellys/nat.trellys",
    "trellys/congruence.trellys",
    "trellys/arity.trellys",
];

proptest! {
    #![proptest_config(crate::theorems::seeded(300))]

    /// Whatever still checks after the damage is safe to run.
    #[test]
    fn a_damaged_example_gets_a_verdict_and_nothing_stuck(
        file in prop::sample::select(&MUTATED[..]),
        edits in prop::collection::vec(any::<(Index, Index)>(), 1..3),
    ) {
        let path = examples().join(file);
        let text = std::fs::read_to_string(&path).unwrap();
        let mut words: Vec<_> = text.split(' ').collect();
        for (to, from) in edits {
            let to = to.index(words.len());
            words[to] = *from.get(&words);
        }
        let mut checker = Checker::new(options());
        let report = checker.check_text(&path, &words.join(" "));
        for error in &report.errors {
            prop_assert!(error.span.range().end <= checker.sources().file(error.span.file).text().len());
            prop_assert!(!error.message.contains("no typing rule applies"), "{error}");
        }
        let definitions = checker.definitions(&report);
        let mut graph = checker.into_graph();
        for (name, term) in definitions {
            let mut budget = Budget::new(Limits::default().with_fuel(1000));
            let ending = Stepper::new(Cbv, term).finish(&mut graph, &mut budget);
            prop_assert_ne!(ending, Ok(Ending::Stuck), "{}", name);
        }
    }
}

#[test]
fn only_trellys_and_large_eliminations_run_by_value() {
    let settings = [SYSTEM_S, TVEC, TVEC.after("large eliminations;"), TRELLYS];
    assert_eq!(
        settings.map(|it| it.check("").is_call_by_value),
        [false, false, true, true]
    );
}

#[test]
fn a_kernel_imports_nothing_from_a_parser_or_an_elaborator() {
    for calculus in ["family", "system_s", "tvec", "trellys"] {
        let folder = examples().join(format!("../checker/src/{calculus}/kernel"));
        for entry in std::fs::read_dir(folder).unwrap() {
            let path = entry.unwrap().path();
            let text = std::fs::read_to_string(&path).unwrap();
            let mut paths = text.split("crate::").skip(1);
            let is_inside =
                paths.all(|it| it.starts_with("core::") || it.starts_with("family::kernel::"));
            let parent = if path.ends_with("mod.rs") {
                "super::"
            } else {
                "super::super::"
            };
            assert!(is_inside && !text.contains(parent), "{}", path.display());
        }
    }
}
