//! `.lam` files in an editor.

use lamgraph_checker::editor::{Role, references, tokens};

use crate::{Buffer, after_action, in_tests, messages, selection};

fn with_library(text: &str) -> Buffer {
    let mut buffer = Buffer::at("main.lam");
    buffer.unsaved.insert(&in_tests("library.lam"), text.into());
    buffer
}

#[test]
fn an_error_silences_no_other_statement() {
    let text =
        "one = (\\x. x\ntwo = one )\nthree = \\. a; four = two typo\nimport nowhere\nthree four";
    let analysis = Buffer::at("main.lam").check(text);
    assert_eq!(
        messages(&analysis),
        [
            "this `(` is never closed",
            "this `)` closes nothing",
            "expected a variable after `\\`, found `.`",
            "`typo` is not defined, so it is a free variable",
            "cannot find nowhere.lam",
        ]
    );
    let names = analysis.symbols.iter().map(|it| &text[it.name.clone()]);
    assert_eq!(Vec::from_iter(names), ["one", "two", "three", "four"]);
}

#[test]
fn an_unsaved_import_gives_its_names_and_its_errors() {
    let library = "broken = (\nsame = \\x. x";
    let text = "import library\nmain = \\same1. same same1";
    let mut buffer = with_library(library);
    let analysis = buffer.check(text);
    let [problem] = &analysis.problems[..] else {
        panic!("{:?}", analysis.problems);
    };
    assert_eq!(
        (&text[problem.range.clone()], problem.causes.len()),
        ("library", 1)
    );

    let target = &analysis
        .name_at(text.find("same ").unwrap())
        .unwrap()
        .target;
    assert_eq!(target.range.start, library.find("same").unwrap());
    assert_eq!(analysis.imports, [target.path.to_path_buf()]);
    let local = &analysis.name_at(text.len() - 1).unwrap().target;
    assert_eq!(local.range.start, text.find("same1").unwrap());

    buffer.unsaved.insert(&in_tests("main.lam"), text.into());
    let files = ["main.lam", "library.lam"].map(in_tests);
    assert_eq!(
        references(target, &files, &buffer.options, &buffer.unsaved).len(),
        2
    );
}

#[test]
fn hover_gives_a_definition_or_a_cheap_normal_form() {
    for (marked, expected) in [
        ("def same x := x\n«same a", Some("def same x := x")),
        ("import prelude\n«K", Some("K = \\")),
        ("\\x.\n  «x", Some("x: a variable, bound on line 1")),
        ("import prelude\nf «(add 1 2)", Some("-- Church 3")),
        ("import prelude\n\\K. «(I K)", Some("normal form: K")),
        ("import prelude\nf «(I omega)", None),
    ] {
        let (text, range) = selection(marked);
        let hover = Buffer::at("main.lam").check(&text).hover(range.start);
        let shown = hover.map(|it| it.text);
        assert_eq!(shown.is_some(), expected.is_some(), "{marked}");
        assert!(
            shown.is_none_or(|it| it.contains(expected.unwrap())),
            "{marked}"
        );
    }
}

#[test]
fn completion_offers_what_is_in_scope_also_in_an_unfinished_term() {
    let (text, range) =
        selection("import library\nabove = \\old. old\nnew p = \\q. (f «\nbelow = a");
    let analysis = with_library("far = a").check(&text);
    let names = analysis
        .completions(range.start, "")
        .into_iter()
        .map(|it| it.name);
    assert_eq!(Vec::from_iter(names), ["above", "far", "new", "p", "q"]);
}

#[test]
fn a_selection_is_reduced_in_its_own_scope() {
    let before = "same = \\x. x\nwrap = \\x. \\z. z (same x)\nloose = y\n";
    for (marked, title, expected) in [
        ("main = «same (same a)»\n", "Normalise", Some("main = a\n")),
        (
            "\\same. f «(same ((\\x. x) a))» b",
            "Normalise",
            Some("\\same. f (same a) b"),
        ),
        (
            "f «(wrap a)» b",
            "Head-normalise",
            Some("f (\\z. z (same a)) b"),
        ),
        (
            "\\same. f «(wrap a)»",
            "Head-normalise",
            Some("\\same. f (\\z. z ((\\x. x) a))"),
        ),
        ("\\y. «(same loose)»", "Normalise", None),
        ("f «(a b)»", "Normalise", None),
    ] {
        let (text, range) = selection(&format!("{before}{marked}"));
        let edited = after_action(&Buffer::at("main.lam").check(&text), range, title);
        assert_eq!(
            edited,
            expected.map(|it| format!("{before}{it}")),
            "{marked}"
        );
    }
}

#[test]
fn tokens_come_from_the_reader() {
    let text = "import \"base\" -- why\ndef two := λf. 2 /* end */";
    let found = tokens(&in_tests("main.lam"), text).into_iter();
    assert_eq!(
        Vec::from_iter(found.map(|(range, role)| (&text[range], role))),
        [
            ("import", Role::Keyword),
            ("base", Role::Module),
            ("-- why", Role::Comment),
            ("def", Role::Keyword),
            ("two", Role::Variable),
            (":=", Role::Operator),
            ("λ", Role::Keyword),
            ("f", Role::Variable),
            (".", Role::Operator),
            ("2", Role::Number),
            ("/* end */", Role::Comment),
        ]
    );
}
