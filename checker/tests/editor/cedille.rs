//! Hover, names, completion and actions in `.ced` files.

use std::ops::Range;

use lamgraph_checker::editor::{self, Analysis, Role};

use crate::{Buffer, after_action, in_tests, messages, selection};

const PATH: &str = "cdle/marked/test.ced";
const HEADING: &str = "import lib/prelude.\n";

fn analyse(marked: &str) -> (Analysis, Range<usize>) {
    let (text, range) = selection(&format!("{HEADING}{marked}"));
    (Buffer::at(PATH).check(&text), range)
}

fn hover(marked: &str) -> String {
    let (analysis, range) = analyse(marked);
    analysis
        .hover(range.start)
        .map(|it| it.text)
        .unwrap_or_default()
}

fn act(marked: &str, title: &str) -> Option<String> {
    let (analysis, range) = analyse(marked);
    let text = after_action(&analysis, range, title)?;
    let after = Buffer::at(PATH).check(&text);
    assert!(
        messages(&after).iter().all(|it| it.contains("hole")),
        "{text}\n{:?}",
        after.problems
    );
    Some(text[HEADING.len()..].to_owned())
}

#[test]
fn hover_gives_the_type_the_expected_type_and_what_was_inferred() {
    assert_eq!(hover("_ : N ➔ N = λ n. s «n."), "n : N\nexpected : N");
    assert_eq!(hover("_ : N ➔ N = λ «n. n."), "n : N");
    assert_eq!(hover("_ : N = s «yes."), "yes : Choice\nexpected : N");
    assert_eq!(hover("«two = s (s z)."), "two : N");
    assert_eq!(hover("_ : ★ = «Row ·N z."), "Row : ★ ➔ N ➔ ★");
    assert_eq!(hover("_ : ★ = {«flip yes ≃ no}."), "flip : Choice ➔ Choice");
    assert!(hover("_ = «both z yes.").ends_with("inferred A = N\ninferred B = Choice"));
    assert!(hover("_ = both z« yes.").starts_with("both z yes : Both ·N ·Choice\n"));
    assert_eq!(hover("_ = z. «-- nothing"), "");
}

#[test]
fn a_hole_shows_its_goal_and_marks_what_is_erased() {
    let text = "_ : ∀ A: ★. ∀ n: N. Row ·A n ➔ {n ≃ n} = Λ A. Λ n. λ r.
        σ r {none ➔ β | next -k a t ➔ «●}.";
    let context = "A : ★\nn : N  (erased)\nr : Row ·A n\nk : N  (erased)\na : A\nt : Row ·A k";
    assert_eq!(hover(text), format!("goal : {{s k ≃ s k}}\n\n{context}"));
}

#[test]
fn a_syntax_error_silences_no_other_definition() {
    let (analysis, at) = analyse("a : N = yes.\nb : N = (s z.\nc : N = «no.\nd = b.");
    assert_eq!(analysis.problems.len(), 3);
    assert_eq!(
        analysis.hover(at.start).unwrap().text,
        "no : Choice\nexpected : N"
    );
    assert_eq!(analysis.symbols.len(), 4);
}

#[test]
fn a_name_leads_to_its_binder_or_its_declaration_even_after_a_type_error() {
    let target = |marked| {
        let (analysis, at) = analyse(marked);
        let name = analysis.name_at(at.start).unwrap();
        let (place, file) = (&name.target, name.target.path.file_stem().unwrap());
        let rest = place.text[place.range.start..]
            .chars()
            .take(8)
            .collect::<String>();
        (file.to_str().unwrap().to_owned(), rest, name.role)
    };
    let found = |file: &str, text: &str, role| (file.to_owned(), text.to_owned(), role);
    assert_eq!(
        target("_ : N = λ x. λ x: N. «x."),
        found("test", "x: N. x.", Role::Variable)
    );
    assert_eq!(
        target("_ = s yes «flip."),
        found("prelude", "flip : C", Role::Function)
    );
    assert_eq!(
        target("_ : False = Λ X. same ·«X."),
        found("test", "X. same ", Role::TypeVariable)
    );
    assert_eq!(
        target("_ = σ z {«z ➔ z}."),
        found("prelude", "z : N | ", Role::Constructor)
    );
    assert_eq!(
        target("_ = μ r. z {z ➔ «isType/r}."),
        found("test", "r. z {z ", Role::Variable)
    );
    assert_eq!(
        target("import lib/box as B. _ = B.«get."),
        found("box", "get : A ", Role::Function)
    );
    assert_eq!(
        target("import lib/«box as B."),
        found("box", "module b", Role::Module)
    );
}

#[test]
fn references_are_found_through_qualifiers_and_in_unsaved_files() {
    let (analysis, at) = analyse("import lib/box as B. _ = «B.read.");
    let mut buffer = Buffer::at(PATH);
    let other = in_tests("cdle/marked/other.ced");
    buffer.unsaved.insert(
        &other,
        "import lib/box. _ = λ read: N. read. _ = read.".into(),
    );
    let paths = [
        other,
        in_tests("cdle/marked/lib/box.ced"),
        in_tests("cdle/marked/modules.ced"),
    ];
    let target = &analysis.name_at(at.start).unwrap().target;
    let found = editor::references(target, &paths, &buffer.options, &buffer.unsaved);
    let spelt: Vec<_> = found.iter().map(|it| &it.text[it.range.clone()]).collect();
    assert_eq!(spelt, ["read", "read", "Bare.read", "Full.read"]);
}

#[test]
fn completion_offers_what_is_in_scope_and_nothing_else() {
    let offered = |marked| {
        let (analysis, at) = analyse(marked);
        let completions = analysis.completions(at.start, "");
        Vec::from_iter(completions.into_iter().map(|it| (it.name, it.detail)))
    };
    let has = |list: &[(String, _)], name: &str| list.iter().any(|it| it.0 == name);
    let list = offered(
        "import lib/box as B. early = z. own = s (same (λ gone: N. z) z) λ n. «z. late = z.",
    );
    assert!(
        ["n", "early", "B.get", "to/N"]
            .iter()
            .all(|it| has(&list, it))
    );
    assert!(
        !["gone", "own", "late", "get"]
            .iter()
            .any(|it| has(&list, it))
    );
    assert!(list.contains(&("flip".to_owned(), Some("Choice ➔ Choice".to_owned()))));
    assert_eq!(
        offered("own : N ➔ N = λ first. λ second. s («")[0].0,
        "second"
    );
}

#[test]
fn a_selection_is_normalised_in_its_scope() {
    let marked = "_ : ∀ n: N. {«plus (s z) (plus z n)» ≃ s n} = Λ n. β.";
    assert_eq!(
        act(marked, "Normalise").unwrap(),
        "_ : ∀ n: N. {s n ≃ s n} = Λ n. β."
    );
    let head = act("_ = λ n: N. s «(same (s (plus z n)))».", "Head-normalise");
    assert_eq!(head.unwrap(), "_ = λ n: N. s (s (plus z n)).");
    assert_eq!(
        act("_ : ★ = {flip «yes» ≃ z}.", "Normalise").unwrap(),
        "_ : ★ = {flip (λ a. λ b. a) ≃ z}."
    );
    assert_eq!(act("_ = «s z».", "Normalise"), None);
    assert_eq!(
        act("_ : ★ = {«(λ x. x x x) (λ x. x x x)» ≃ z}.", "Normalise"),
        None
    );
}

#[test]
fn a_hole_is_split_on_a_variable_of_a_datatype() {
    let marked = "_ : ∀ n: N. Row ·N n ➔ Choice ➔ N = Λ n. λ r. λ c. «●.";
    let split = "λ c. σ r {\n  | none ➔ ●\n  | next -n1 r2 r3 ➔ ● }.";
    assert!(act(marked, "Split on `r`").unwrap().ends_with(split));
    assert!(act(marked, "Recurse on `r`").unwrap().contains("μ r1. r {"));
    assert_eq!(act(marked, "Split on `c`"), None);
    let qualified = act(
        "import lib/box as B ·N z -z. _ : B.Cell ➔ N = λ c. «●.",
        "Split on `c`",
    );
    assert!(qualified.unwrap().contains("| B.blank ➔ ●"));
}

#[test]
fn what_was_inferred_is_written_out() {
    let arguments = |marked| act(marked, "Write out the inferred type arguments");
    assert_eq!(
        arguments("_ = «both (s z) yes.").unwrap(),
        "_ = both ·N ·Choice (s z) yes."
    );
    let erased = arguments("_ = «next -(z) (end ·N) (none ·(Seq ·N)).");
    assert_eq!(
        erased.unwrap(),
        "_ = next ·(Seq ·N) -(z) (end ·N) (none ·(Seq ·N))."
    );
    assert_eq!(arguments("_ = Λ X: ★. λ x: X. Λ X: ★. «same x."), None);
    let motive = act(
        "_ : Π n: N. {n ≃ n} = λ n. «σ n {z ➔ β | s k ➔ β}.",
        "Write out the inferred motive",
    );
    assert!(motive.unwrap().contains("σ n @(λ x: N. {x ≃ x}) {z"));
}

#[test]
fn a_heavy_definition_has_a_cost_with_the_chain_to_its_hottest_body() {
    let text = include_str!("../../../examples/profiling/slow.ced");
    let analysis = Buffer::at("../../examples/profiling/slow.ced").check(text);
    let cost = analysis.costs.iter().max_by_key(|it| it.steps).unwrap();
    assert!(cost.steps > 1_000_000);
    assert_eq!(cost.chain, ["is-even", "at-most", "minus", "pred"]);
    assert!(analysis.costs.len() < analysis.symbols.len() / 2);
}

#[test]
fn tokens_cover_comments_and_qualified_names() {
    let text = "import a as Q. {- one\ntwo -} x = λ y. Q.f y.1. -- end";
    let tokens = editor::tokens("a.ced".as_ref(), text);
    let of = |role| {
        Vec::from_iter(
            tokens
                .iter()
                .filter(|it| it.1 == role)
                .map(|it| &text[it.0.clone()]),
        )
    };
    assert_eq!(of(Role::Comment), ["{- one\ntwo -}", "-- end"]);
    assert_eq!(of(Role::Keyword), ["import", "as", "λ"]);
    assert_eq!(of(Role::Variable), ["a", "Q", "x", "y", "Q.f", "y"]);
}
