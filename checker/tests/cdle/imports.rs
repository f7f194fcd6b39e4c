//! Finding files, and checking each once.

use std::path::Path;

use lamgraph_checker::profile::Profiler;
use lamgraph_checker::{Checker, Options, Status, find_files};

fn project(files: &[(&str, &str)]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    folder
}

fn status(path: &Path) -> Status {
    Checker::new(Options::default()).check_file(path).status()
}

const GOOD: &str = "module dep. T : ★ = ∀ X: ★. X.";
const BAD: &str = "module dep. T : ★ = ★.";

#[test]
fn imports_are_found_beside_the_importer_then_the_root_then_in_the_options() {
    let options = "-- \"no\".\nimport-directories = \"./one\"\n \"two\" .\nother = \"three\".";
    let places = [
        "src/sub/dep.ced",
        "src/dep.ced",
        "one/dep.ced",
        "two/dep.ced",
    ];
    for first in 0..places.len() {
        let mut files = vec![
            (".cedille/options", options),
            ("src/main.ced", "import sub.user."),
            ("src/sub/user.ced", "import dep."),
            (places[first], GOOD),
        ];
        files.extend(places[first + 1..].iter().map(|&later| (later, BAD)));
        assert_eq!(
            status(&project(&files).path().join("src/main.ced")),
            Status::Accepted
        );
    }
}

#[test]
fn a_missing_import_lists_where_it_was_looked_for() {
    let folder = project(&[("main.ced", "import a.b. _ = fromB.")]);
    let mut options = Options::default();
    options.include.push("extra".into());
    let report = Checker::new(options).check_file(folder.path().join("main.ced"));
    assert_eq!(
        (report.status(), report.errors.len()),
        (Status::Unusable, 1)
    );
    let looked = [folder.path(), Path::new("extra")]
        .map(|it| format!("looked for {}", it.join("a/b.ced").display()));
    assert_eq!(report.errors[0].notes, looked);
}

#[test]
fn an_error_in_an_import_refuses_every_file_that_reaches_it() {
    let folder = project(&[
        ("a.ced", "import b."),
        ("b.ced", "import dep."),
        ("dep.ced", BAD),
        ("fine.ced", GOOD),
    ]);
    let mut checker = Checker::new(Options::default());
    let files = find_files(folder.path()).unwrap();
    let errors: Vec<_> = files
        .iter()
        .map(|it| checker.check_file(it).errors.len())
        .collect();
    assert_eq!(errors, [1, 1, 1, 0]);
}

#[test]
fn a_file_is_checked_once_by_whatever_path_it_is_reached() {
    let folder = project(&[
        ("a.ced", "import dep. import sub/b."),
        ("sub/b.ced", "import ../dep."),
        ("dep.ced", GOOD),
    ]);
    let mut profiler = Profiler::new(Options::default());
    for file in find_files(folder.path()).unwrap() {
        assert_eq!(profiler.check_file(file).errors, []);
    }
    assert_eq!(profiler.finish().definitions().len(), 1);
}

#[test]
fn a_verdict_does_not_depend_on_what_was_checked_before() {
    let folder = project(&[
        ("good/main.ced", "import ../lib/user."),
        ("good/dep.ced", GOOD),
        ("bad/main.ced", "import ../lib/user."),
        ("bad/dep.ced", BAD),
        ("lib/user.ced", "import dep."),
    ]);
    let mut checker = Checker::new(Options::default());
    let order = [
        "good/main.ced",
        "bad/main.ced",
        "lib/user.ced",
        "good/main.ced",
    ];
    assert_eq!(
        order.map(|name| checker.check_file(folder.path().join(name)).status()),
        [
            Status::Accepted,
            Status::Refused,
            Status::Unusable,
            Status::Accepted
        ]
    );
}

#[test]
fn each_project_leads_a_shared_import_through_its_own_options() {
    let options = "import-directories = \"vendor\".";
    let folder = project(&[
        ("good/.cedille/options", options),
        ("good/main.ced", "import ../lib/top."),
        ("good/vendor/deep/dep.ced", GOOD),
        ("bad/.cedille/options", options),
        ("bad/main.ced", "import ../lib/top."),
        ("bad/vendor/deep/dep.ced", BAD),
        ("none/main.ced", "import ../lib/top."),
        ("lib/top.ced", "import user."),
        ("lib/user.ced", "import deep.dep."),
    ]);
    let mut checker = Checker::new(Options::default());
    for (name, expected) in [
        ("none", Status::Unusable),
        ("good", Status::Accepted),
        ("bad", Status::Refused),
        ("good", Status::Accepted),
        ("none", Status::Unusable),
    ] {
        let report = checker.check_file(folder.path().join(name).join("main.ced"));
        assert_eq!(report.status(), expected, "{name}");
    }
}

#[test]
fn a_file_that_imports_itself_is_refused() {
    let folder = project(&[("me.ced", "import me.")]);
    assert_eq!(status(&folder.path().join("me.ced")), Status::Refused);
}

#[test]
fn a_byte_order_mark_and_windows_line_ends_are_read() {
    let folder = project(&[(
        "a.ced",
        "\u{feff}module a.\r\n-- note\r\nT : ★ = ∀ X: ★. X.\r\n",
    )]);
    assert_eq!(status(&folder.path().join("a.ced")), Status::Accepted);
}

#[test]
fn an_extension_is_known_in_either_case() {
    let folder = project(&[("A.CED", GOOD), ("a.txt", GOOD)]);
    assert_eq!(status(&folder.path().join("A.CED")), Status::Accepted);
    assert_eq!(status(&folder.path().join("a.txt")), Status::Unusable);
}

#[test]
fn a_definition_that_arrives_twice_has_the_later_arguments() {
    let verdict = |imports: &str, claim: &str| {
        let folder = project(&[
            (
                "bool.ced",
                "B : ★ = ∀ X: ★. X ➔ X ➔ X. t : B = Λ X. λ a. λ b. a. f : B = Λ X. λ a. λ b. b.",
            ),
            ("cell.ced", "import bool. module cell (b: B). get = b."),
            ("bare.ced", "import public cell."),
            ("true.ced", "import bool. import public cell t."),
            (
                "last.ced",
                "import bool. import public cell t. import cell f.",
            ),
            ("named.ced", "import bool. import public cell as Q t."),
            (
                "main.ced",
                &format!("import bool. {imports} _ : {{{claim}}} = β."),
            ),
        ]);
        status(&folder.path().join("main.ced"))
    };
    for (imports, name, value) in [
        ("import cell t. import cell f.", "get", "f"),
        ("import cell f. import true.", "get", "t"),
        ("import true. import bare.", "get", "λ b. b"),
        ("import bare. import true. import cell.", "get", "λ b. b"),
        ("import bare. import true.", "get", "t"),
        ("import last.", "get", "f"),
        ("import named.", "Q.get", "t"),
        ("import named. import cell as Q.", "Q.get", "λ b. b"),
        ("import cell as Q f. import named.", "Q.get", "t"),
    ] {
        for claimed in ["t", "f", "λ b. b"] {
            let expected = if claimed == value {
                Status::Accepted
            } else {
                Status::Refused
            };
            assert_eq!(
                verdict(imports, &format!("{name} ≃ {claimed}")),
                expected,
                "{imports}"
            );
        }
    }
}

#[test]
fn a_clash_deep_in_a_larger_import_is_found() {
    let folder = project(&[
        ("dep.ced", GOOD),
        ("other.ced", GOOD),
        ("large.ced", "import public other. U : ★ = T. V : ★ = T."),
        ("private.ced", "import other. U : ★ = T. V : ★ = T."),
        ("clash.ced", "import dep. import large."),
        ("fine.ced", "import dep. import private."),
    ]);
    assert_eq!(status(&folder.path().join("clash.ced")), Status::Refused);
    assert_eq!(status(&folder.path().join("fine.ced")), Status::Accepted);
}

#[test]
fn a_name_keeps_its_meaning_when_an_import_gave_it_another() {
    let folder = project(&[
        ("n.ced", "data N : ★ = z : N."),
        ("a.ced", "import n. module a (p: N) (q: N). k = p."),
        ("b.ced", "import n. data D (x: N) : ★ = k : D."),
        (
            "both.ced",
            "import public n. import public b. import public a. u = z. v = z.",
        ),
        (
            "main.ced",
            "import n. import a z z. import both. _ : N = k. _ = k -z.",
        ),
    ]);
    let report = Checker::new(Options::default()).check_file(folder.path().join("main.ced"));
    let messages: Vec<_> = report.errors.iter().map(|it| &*it.message).collect();
    let clash = "this import brings `k`, which is defined already";
    assert_eq!(messages, [clash, clash, "this argument is one too many"]);
}

#[test]
fn names_that_double_in_every_file_run_into_the_memory_limit() {
    let folder = project(&[("m0.ced", GOOD)]);
    let path = |index: usize| folder.path().join(format!("m{index}.ced"));
    for index in 0..40 {
        let text = format!("import public m{index} as A. import public m{index} as B.");
        std::fs::write(path(index + 1), text).unwrap();
    }
    let mut options = Options::default();
    options.limits = options.limits.with_memory(4 << 20);
    let status = |index| {
        Checker::new(options.clone())
            .check_file(path(index))
            .status()
    };
    assert_eq!([5, 40].map(status), [Status::Accepted, Status::Undecided]);
}
