//! System S, T^vec and Trellys in an editor.

use lamgraph_checker::editor::{Analysis, Role, tokens};

use crate::{Buffer, after_action, in_tests, messages, selection};

const SYSTEM_S: &str = "../../examples/system-s/edited.self";
const TVEC: &str = "../../examples/tvec/edited.tvec";
const TRELLYS: &str = "../../examples/trellys/edited.trellys";

const HOLE: &str = "this hole is not filled";

fn check(path: &str, text: &str) -> Analysis {
    Buffer::at(path).check(text)
}

#[track_caller]
fn hover(path: &str, marked: &str) -> String {
    let (text, range) = selection(marked);
    check(path, &text).hover(range.start).unwrap().text
}

fn acted(path: &str, marked: &str, title: &str) -> Option<String> {
    let (text, range) = selection(marked);
    after_action(&check(path, &text), range, title)
}

#[test]
fn the_examples_have_no_problem_and_every_name_has_a_target() {
    for (path, example) in [
        (SYSTEM_S, "vector.self"),
        (TVEC, "vector.tvec"),
        (TRELLYS, "vector.trellys"),
        (TRELLYS, "congruence.trellys"),
    ] {
        let text = std::fs::read_to_string(in_tests(path).with_file_name(example)).unwrap();
        let analysis = check(path, &text);
        assert_eq!(messages(&analysis), [""; 0]);
        for (range, role) in tokens(&in_tests(path), &text) {
            let is_known = analysis.name_at(range.start).is_some();
            assert!(
                role != Role::Variable || is_known || &text[range.clone()] == "_",
                "{example} {range:?}"
            );
        }
    }
}

#[test]
fn hover_gives_the_type_found_and_the_one_expected() {
    assert_eq!(
        hover(SYSTEM_S, "import church; n := add «1 2;"),
        "1 : Nat\nexpected : Nat"
    );
    assert_eq!(
        hover(SYSTEM_S, "import church; f : Nat → Nat := λ«n. n;"),
        "n : Nat"
    );
    assert_eq!(
        hover(SYSTEM_S, "import church; T := «Eq Nat;"),
        "Eq : ΠA: ⋆. A → A → ⋆"
    );
    assert_eq!(
        hover(TVEC, "import vector; n : nat := «pair;"),
        "pair : vec nat 2\nexpected : nat"
    );
    assert_eq!(
        hover(TVEC, "import nat; p : «plus 0 0 = 0 := join;"),
        "plus : nat → nat → nat"
    );
    assert_eq!(
        hover(TRELLYS, "import nat; n := «pred 1;"),
        "pred : Nat → Nat"
    );
    assert_eq!(hover(TRELLYS, "import nat; «b := isZero 1;"), "b : Bool");
    assert_eq!(
        hover(TRELLYS, "import nat; n := case 1 of { 0 ⇒ 0 | S «k ⇒ k };"),
        "k : Nat"
    );
}

#[test]
fn inferred_arguments_are_shown_and_written_out() {
    let before = "import church; p : Πk:Nat. Eq Nat k (add k 0) := λk. «sym (add_zero k);";
    assert!(
        hover(SYSTEM_S, before).ends_with("inferred A = Nat\ninferred x = add k 0\ninferred y = k")
    );
    for (before, after) in [
        (before, "sym [Nat] [(add k 0)] [k] (add_zero k);"),
        ("import church; p : Eq Nat 1 1 := «refl;", "refl [Nat] [1];"),
    ] {
        let written = acted(SYSTEM_S, before, "Write out the inferred arguments").unwrap();
        assert!(written.ends_with(after), "{written}");
        assert_eq!(messages(&check(SYSTEM_S, &written)), [""; 0]);
    }
    let unnamed = "import church; p : ∀k:Nat. Eq Nat k k → Eq Nat k k := λe. «sym e;";
    assert_eq!(
        acted(SYSTEM_S, unnamed, "Write out the inferred arguments"),
        None
    );
}

#[test]
fn a_hole_shows_its_goal_and_its_context() {
    assert_eq!(
        hover(SYSTEM_S, "f : ∀A:⋆. A → A := λ[A] a. «●;"),
        "goal : A\n\nA : ⋆  (erased)\na : A"
    );
    assert_eq!(
        hover(TVEC, "f : ∀l:nat. vec nat (S l) := λ[l]. cons 0 «?;"),
        "goal : vec nat l\n\nl : nat  (erased)"
    );
    let text = "import nat; f : Nat → Bool := λn. case n as [e] of { 0 ⇒ ● | S k ⇒ «● };";
    assert_eq!(
        hover(TRELLYS, text),
        "goal : Bool\n\nn : Nat\nk : Nat\ne : n = S k  (erased)"
    );
}

#[test]
fn a_hole_is_split_on_a_variable_of_a_datatype() {
    let text = "import vector;\nf : [k : Nat] → Vec Bool k → Nat := λ[k] v. «●;";
    assert_eq!(acted(TRELLYS, text, "Split on `k`"), None);
    let split = acted(TRELLYS, text, "Split on `v`").unwrap();
    assert!(
        split.ends_with("case v as [e] of {\n  | nil [p] ⇒ ●\n  | cons [m] [p] v1 v2 ⇒ ● };"),
        "{split}"
    );
    assert_eq!(messages(&check(TRELLYS, &split)), [HOLE; 2]);
    assert_eq!(messages(&check(TRELLYS, &split.replace('●', "0"))), [""; 0]);
}

#[test]
fn a_selection_is_reduced_as_its_calculus_does() {
    let normalised = |path, marked| acted(path, marked, "Normalise");
    assert!(
        normalised(SYSTEM_S, "import church; n : Nat := «add 1 0»;")
            .unwrap()
            .contains(". s z")
    );
    assert!(
        normalised(TVEC, "import nat; f := λn:nat. S («plus 1 n»);")
            .unwrap()
            .ends_with("S (S n);")
    );
    assert!(
        normalised(TRELLYS, "import nat; f := λn:Nat. S («plus 1 n»);")
            .unwrap()
            .ends_with("S (S n);")
    );
    assert!(
        normalised(TRELLYS, "import nat; n : Nat := S («(λx:Nat. 0) abort»);")
            .unwrap()
            .ends_with("S (abort);")
    );
    assert_eq!(
        normalised(
            TRELLYS,
            "import nat; n := «(rec f : Nat → Nat. λn. f n) 0»;"
        ),
        None
    );
}

#[test]
fn names_resolve_past_a_type_error_and_across_imports() {
    let (text, range) =
        selection("import nat; f := λm:Nat. case true 0 of { 0 ⇒ m | S m ⇒ «pred m };");
    let analysis = check(TRELLYS, &text);
    let pred = analysis.name_at(range.start).unwrap();
    assert!(pred.target.path.ends_with("nat.trellys"));
    assert_eq!(&pred.target.text[pred.target.range.clone()], "pred");
    let m = analysis.name_at(range.start + 5).unwrap();
    assert_eq!(m.target.range.start, text.find("m ⇒ pred").unwrap());
    let offered = analysis.completions(range.start, "pl");
    let detail = |name| {
        offered
            .iter()
            .find(|it| it.name == name)
            .map(|it| it.detail.as_deref())
    };
    assert_eq!(
        [detail("m"), detail("plus"), detail("f")],
        [Some(None), Some(Some("Nat → Nat → Nat")), None]
    );
}

#[test]
fn tokens_have_roles() {
    let text = "import ../a; {- b -} f := λn. join 2; -- c";
    let found = tokens(&in_tests(TRELLYS), text).into_iter();
    let found: Vec<_> = found
        .map(|(range, role)| format!("{}:{role:?}", &text[range]))
        .collect();
    assert_eq!(
        found.join(" "),
        "import:Keyword .:Module .:Module /:Module a:Module {- b -}:Comment f:Variable :=:Operator \
         λ:Keyword n:Variable join:Keyword 2:Number -- c:Comment"
    );
}

#[test]
fn an_edit_at_the_end_checks_one_item() {
    for (path, start, step) in [
        (
            SYSTEM_S,
            "import church; a := 1; b := S a;",
            "c : Nat := add b",
        ),
        (
            TVEC,
            "large eliminations; import large; a := 1; b := S a;",
            "c : nat := plus b",
        ),
        (
            TRELLYS,
            "import nat; data D where { d : Nat → D } b := 1;",
            "c : D := d",
        ),
    ] {
        let mut buffer = Buffer::at(path);
        let analyses = ["1", "2", "3", "nowhere", "4"]
            .map(|it| buffer.check(&format!("{start} {step} {it};")));
        assert_eq!(
            analyses.each_ref().map(|it| it.problems.len()),
            [0, 0, 0, 1, 0]
        );
        assert_eq!(analyses[4].items_checked, 1);
    }
}

#[test]
fn text_that_is_being_typed_gets_answers() {
    for (path, example) in [
        (SYSTEM_S, "vector.self"),
        (TVEC, "large.tvec"),
        (TRELLYS, "arity.trellys"),
    ] {
        let text = std::fs::read_to_string(in_tests(path).with_file_name(example)).unwrap();
        let (mut buffer, mut holes) = (Buffer::at(path), 0);
        for (range, _) in tokens(&in_tests(path), &text).into_iter().step_by(7) {
            let (before, after) = (&text[..range.start], &text[range.end..]);
            for edited in [format!("{before}●{after}"), before.to_owned()] {
                let analysis = buffer.check(&edited);
                let is_inside = |it: &std::ops::Range<usize>| edited.get(it.clone()).is_some();
                assert!(analysis.problems.iter().all(|it| is_inside(&it.range)));
                assert!(!messages(&analysis).iter().any(|it| it.contains("kernel")));
                holes += usize::from(messages(&analysis).contains(&HOLE));
                let hover = analysis.hover(range.start);
                assert!(hover.is_none_or(|it| is_inside(&it.range)));
                let actions = analysis.actions(range.start..range.start);
                let mut edits = actions.iter().flat_map(|it| &it.edits);
                assert!(edits.all(|it| is_inside(&it.0)));
            }
        }
        assert!(holes > 3, "{example}");
    }
}
