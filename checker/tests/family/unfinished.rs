//! Files that are being written: syntax errors and holes.

use lamgraph_checker::Status;

use crate::setting::{SYSTEM_S, Setting, TRELLYS, TVEC, options};

/// The line of each error of `text`, from 1.
fn lines(setting: Setting, text: &str) -> Vec<usize> {
    let (checker, report) = setting.check_with(options(), text);
    let places = report
        .errors
        .iter()
        .map(|it| checker.sources().place(it.span));
    places.map(|place| place.line - 1).collect()
}

#[test]
fn a_syntax_error_silences_no_other_item() {
    let nat = TRELLYS.after("import nat;");
    for broken in [
        "a := (S 0;",
        "a := S 0);",
        "a := S 0",
        "a := λ",
        "a := 0 # 1;",
        "a Nat := 0;",
        "a := case 0 of { 0 ⇒ 0; S k ⇒ };",
        "a := case 0 of { 0 ⇒ 0; S k ⇒ k;",
        "data D where { a : D; b : }",
        "data D where { a : D; b : (D }",
    ] {
        let text = format!(
            "{broken}\nuser := a;\nwrong : Bool := 0;\nright := 1; also := (;\nlast : Bool := right;"
        );
        let found = lines(nat, &text);
        assert!(
            found[0] <= 2 && found[1..] == [3, 4, 5],
            "{broken}: {found:?}"
        );
        assert_eq!(nat.check(&text).status(), Status::Unusable);
    }
    let closure =
        "closure {\n  T : ⋆ := ∀X:⋆. X →;\n  t : T := λx. x;\n}\nuser := t;\nwrong := nowhere;";
    assert_eq!(lines(SYSTEM_S, closure), [2, 6]);
    assert_eq!(
        lines(
            TVEC,
            "type T := ;\nn : T := 0;\nm := nil;\n{- open\nk := nil;"
        ),
        [1, 3, 4]
    );
}

#[test]
fn every_hole_is_reported_once_and_none_is_a_proof() {
    for (setting, text) in [
        (
            SYSTEM_S.after("import church;"),
            "p : Πn:Nat. Eq Nat n 0 := Ind [λn. Eq Nat n 0]\n●\n?;",
        ),
        (SYSTEM_S.after("import church;"), "T : ⋆ := ∀X:⋆.\n● →\n●;"),
        (TVEC, "p : 0 = 1 := R_nat (n. 0 = n)\n●\n? 1;"),
        (
            TRELLYS.after("import nat;"),
            "p : 0 = 1 := case true of {\ntrue ⇒ ● |\nfalse ⇒ conv ● at 0 = 1 };",
        ),
    ] {
        assert_eq!(lines(setting, text), [2, 3], "{text}");
        let (mut checker, report) = setting.check_with(options(), text);
        assert_eq!(report.status(), Status::Refused);
        assert!(
            report
                .errors
                .iter()
                .all(|it| it.message == "this hole is not filled")
        );
        assert!(checker.definitions(&report).iter().all(|it| it.0 != "p"));
    }
}

#[test]
fn a_hole_lists_its_goal_and_its_context() {
    let report = TVEC.check("f : ∀l:nat. vec nat l → l = l := λ[l] v. ●;");
    assert_eq!(
        report.errors[0].notes,
        [
            "goal          l = l",
            "l (erased) :  nat",
            "v :           vec nat l"
        ]
    );
    for setting in [SYSTEM_S, TVEC, TRELLYS] {
        setting.refuses("x := ●;", "hole is not filled");
    }
}
