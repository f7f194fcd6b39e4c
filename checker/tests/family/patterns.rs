//! Trellys's patterns do not nest, and nothing that reads like a nested one is taken for binders.

use crate::setting::{Setting, TRELLYS};

const DATA: Setting = TRELLYS.after(
    "import nat;
     data List (A : ⋆) where { nil : List A; cons : A → List A → List A }
     data Hidden where { hide : [n : Nat] → [m : Nat] → Hidden }
     data Two where { t : Two; f : Two }
     Flag := Bool;",
);

#[test]
fn each_of_the_shadowing_patterns_is_refused() {
    let report = TRELLYS.check(include_str!("faults/pattern-shadows.trellys"));
    assert_eq!(report.errors.len(), 3);
    assert!(
        report
            .errors
            .iter()
            .all(|it| it.message.ends_with("patterns do not nest"))
    );
}

#[test]
fn a_nested_pattern_is_refused_as_one() {
    for (ty, branches) in [
        ("Nat", "0 ⇒ 0 | S 1 ⇒ 1"),
        ("Nat", "0 ⇒ 0 | S (0) ⇒ 0"),
        ("Nat", "0 ⇒ 0 | S (S k) ⇒ k"),
        ("Nat", "0 ⇒ 0 | S S k ⇒ k"),
        ("Nat", "0 ⇒ 0 | S 0 ⇒ 0 | S (S (S k)) ⇒ k"),
        ("List Nat", "nil ⇒ 0 | cons x (cons y rest) ⇒ y"),
        ("List Nat", "nil ⇒ 0 | cons x nil ⇒ x | cons x rest ⇒ 0"),
        ("List Nat", "nil ⇒ 0 | cons x (nil : List Nat) ⇒ x"),
        ("List Nat", "nil ⇒ 0 | cons true rest ⇒ 0"),
        ("List Flag", "nil ⇒ 0 | cons true rest ⇒ let b := true in 0"),
        (
            "List Bool",
            "cons true rest ⇒ 1 | cons false rest ⇒ 0 | nil ⇒ 0",
        ),
        ("Hidden", "hide [0] [m] ⇒ 0"),
        ("Hidden", "hide [S k] ⇒ 0"),
        ("Hidden", "hide [S (S k)] [m] ⇒ 0"),
    ] {
        DATA.refuses(
            &format!("g := λx : {ty}. case x of {{ {branches} }};"),
            "patterns do not nest",
        );
    }
}

#[test]
fn a_field_may_shadow_what_it_cannot_be_matched_with() {
    DATA.accepts(
        "tail := λl : List Nat. case l of { nil ⇒ l | cons h t ⇒ t };
         head := λl : List Nat. case l of { nil ⇒ 0 | cons (pred) (rest : List Nat) ⇒ pred };
         grouped := λh:Hidden. case h of { hide [n m] ⇒ 0 };
         shadowed := λ(nil : Nat) (l : List Nat). case l of { nil ⇒ 0 | cons x nil ⇒ x };",
    );
}

#[test]
fn there_is_no_branch_for_the_rest() {
    let report = DATA.check("g := λn:Nat. case n of { 0 ⇒ 0 | _ ⇒ 1 };");
    assert_eq!(
        report.errors[0].notes,
        ["there is one branch for each of `0`, `S`, and none for the rest"]
    );
}
