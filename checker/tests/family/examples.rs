//! Every example checks, and everything under `refused/` is refused where and why it should be.

use lamgraph_checker::{Checker, Status};

use crate::setting::{SYSTEM_S, TRELLYS, TVEC, examples, options};

const FOLDERS: [&str; 3] = ["system-s", "tvec", "trellys"];

const REFUSALS: [(&str, usize, &str); 18] = [
    ("system-s/refused/contradiction.self", 4, "type expected"),
    ("system-s/refused/implicit-variable.self", 3, "at run time"),
    (
        "system-s/refused/mutual-types.self",
        2,
        "mutually recursive",
    ),
    (
        "system-s/refused/negative-type.self",
        2,
        "negative position",
    ),
    ("system-s/refused/recursive-term.self", 1, "is recursive"),
    ("system-s/refused/wrong-subject.self", 5, "type expected"),
    ("tvec/refused/implicit-variable.tvec", 1, "at run time"),
    ("tvec/refused/missing-cast.tvec", 3, "type expected"),
    ("tvec/refused/stuck.tvec", 6, "not joinable"),
    ("tvec/refused/wrong-length.tvec", 1, "type expected"),
    ("tvec/refused/zero-is-one.tvec", 1, "not joinable"),
    ("trellys/refused/bool-is-nat.trellys", 10, "must be a value"),
    ("trellys/refused/call-by-name.trellys", 4, "do not meet"),
    ("trellys/refused/conv-proof.trellys", 5, "must be a value"),
    (
        "trellys/refused/irrelevant-argument.trellys",
        5,
        "must be a value",
    ),
    (
        "trellys/refused/irrelevant-variable.trellys",
        4,
        "at run time",
    ),
    (
        "trellys/refused/missing-branch.trellys",
        3,
        "no branch for `0`",
    ),
    ("trellys/refused/too-few-steps.trellys", 3, "do not meet"),
];

fn files_in(folder: &str) -> Vec<std::path::PathBuf> {
    let entries = std::fs::read_dir(examples().join(folder)).unwrap();
    let paths = entries.map(|entry| entry.unwrap().path());
    paths.filter(|path| path.is_file()).collect()
}

#[test]
fn the_examples_check_in_one_graph() {
    let mut checker = Checker::new(options());
    for folder in FOLDERS {
        assert!(files_in(folder).len() >= 4);
        for path in files_in(folder) {
            assert_eq!(checker.check_file(&path).errors, [], "{}", path.display());
        }
    }
}

#[test]
fn plain_substitution_gives_the_same_verdicts() {
    let mut options = options();
    options.recheck = true;
    let mut checker = Checker::new(options);
    for path in FOLDERS.into_iter().flat_map(files_in) {
        assert_eq!(checker.check_file(&path).errors, [], "{}", path.display());
    }
    for (path, _, reason) in REFUSALS {
        let report = checker.check_file(examples().join(path));
        assert_eq!(report.status(), Status::Refused, "{path}");
        assert!(report.errors[0].message.contains(reason), "{path}");
    }
}

#[test]
fn the_files_in_the_manual_check() {
    for (page, language, setting) in [
        ("system-s", "self", SYSTEM_S),
        ("tvec", "tvec", TVEC),
        ("trellys", "trellys", TRELLYS),
    ] {
        let text = std::fs::read_to_string(examples().join(format!("../docs/{page}.md"))).unwrap();
        let fence = format!("```{language}");
        let blocks: Vec<_> = text.split(&fence).skip(1).collect();
        assert!(blocks.len() >= 3, "{page}");
        for block in blocks {
            setting.accepts(block.split("```").next().unwrap());
        }
    }
}

#[test]
fn the_refused_examples_are_refused() {
    let count = FOLDERS.map(|folder| files_in(&format!("{folder}/refused")).len());
    assert_eq!(count.iter().sum::<usize>(), REFUSALS.len());
    let mut checker = Checker::new(options());
    for (path, line, reason) in REFUSALS {
        let report = checker.check_file(examples().join(path));
        assert_eq!(
            (report.status(), report.errors.len()),
            (Status::Refused, 1),
            "{path}"
        );
        let error = &report.errors[0];
        assert!(error.message.contains(reason), "{path}: {error}");
        assert_eq!(checker.sources().place(error.span).line, line, "{path}");
    }
}
