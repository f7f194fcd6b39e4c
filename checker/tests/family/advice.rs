//! What an error says to write, checks once it is written.

use crate::inference::LISTS;
use crate::setting::{Setting, TRELLYS, TVEC, options};

/// Puts the advice of the one error in `text` in its place.
#[track_caller]
fn assert_mends(setting: Setting, text: &str) {
    let (checker, report) = setting.check_with(options(), text);
    let [error] = &report.errors[..] else {
        panic!("{:#?}", report.errors)
    };
    let advice = error
        .notes
        .iter()
        .find_map(|it| it.strip_prefix("write `")?.strip_suffix('`'));
    let mut mended = checker.sources().file(error.span.file).text().to_owned();
    mended.replace_range(
        error.span.range(),
        advice.unwrap_or_else(|| panic!("{error:#?}")),
    );
    setting.after("").accepts(&mended);
}

#[test]
fn types_that_differ_in_annotations_are_shown_as_source() {
    let report = TRELLYS.check(include_str!("faults/wrong-advice.trellys"));
    let notes = &report.errors[0].notes;
    assert_eq!(notes[..2], ["expected  P (conv n at Nat)", "found     P n"]);
    assert_eq!(
        notes[3],
        "write `(conv x at ~(join : P n = P (conv n at Nat)))`"
    );
    assert!(
        report.errors[1]
            .notes
            .iter()
            .any(|it| it.contains("~(join : a = b)"))
    );
    assert_eq!(report.errors.len(), 2);
}

#[test]
fn the_advised_conv_works() {
    let setting = TRELLYS.after(
        "import vector; data P (A : ⋆) (a : A); data Box (A : ⋆) where { box : A → Box A }
         ignore : [n : Nat] → Nat := λ[n]. 0;",
    );
    for (ty, found, expected) in [
        ("Nat", "n", "conv n at Nat"),
        ("Nat", "ignore [0]", "ignore [S n]"),
        ("Nat", "abort", "conv abort at Nat"),
        ("Nat", "plus 1 1", "2"),
        ("Nat", "pred (S n)", "n"),
        ("Nat → Nat", "λk. ignore [k]", "λk. ignore [n]"),
        (
            "Nat → Nat",
            "rec f. λk. f (ignore [k])",
            "rec g. λn. g (ignore [1])",
        ),
        ("0 = 0", "join", "join 1 2"),
        ("Vec Nat 0", "nil [join]", "nil [join 0 0]"),
        (
            "Vec Nat 0",
            "conv v at Vec Nat ~p",
            "conv (conv v at Vec Nat n) at Vec Nat ~p",
        ),
        (
            "Nat",
            "case n as [e] of { 0 ⇒ 0 | S k ⇒ ignore [k] }",
            "case n of { 0 ⇒ 0 | S k ⇒ ignore [0] }",
        ),
        (
            "⋆",
            "[A : ⋆] → A → ignore [0] = 0",
            "[A : ⋆] → A → ignore [1] = 0",
        ),
        (
            "⋆",
            "Vec Nat (plus 1 1) → Box (pred 1 = 0)",
            "Vec Nat 2 → Box (0 = 0)",
        ),
    ] {
        let [found, expected] = [found, expected].map(|it| format!("P ({ty}) ({it})"));
        let given = "(n : Nat) → (p : n = 0) → (v : Vec Nat n) →";
        assert_mends(
            setting,
            &format!("f : {given} {found} → {expected} := λn p v x. x;"),
        );
    }
}

#[test]
fn no_conv_is_advised_where_none_works() {
    let report = TRELLYS
        .after("import vector;")
        .check("f : (n : Nat) → Vec Nat (plus n 0) → Vec Nat n := λn v. v;");
    assert_eq!(report.errors[0].notes.len(), 2);
}

#[test]
fn the_advised_cast_works() {
    for text in [
        "f : ∀l:nat. vec nat l → vec nat (plus 0 l) := λ[l] v. v;",
        "f : Πx:nat. plus 0 x = plus 1 1 → x = 2 := λx p. p;",
        "v : vec nat 4 := append [2] [2] pair pair;",
        "f : (vec nat (plus 1 1) → nat) → vec nat 2 → nat := λg. g;",
        "f : (Πn:nat. vec nat (plus 0 0) → n = n) → Πn:nat. vec nat 0 → n = n := λg. g;",
    ] {
        assert_mends(TVEC.after("import vector;"), text);
    }
    let large = TVEC.after("large eliminations; import large;");
    assert_mends(large, "f : Ary (plus 1 0) → Ary 1 := λa. a;");
}

#[test]
fn an_argument_that_is_not_inferred_is_named() {
    let notes = |text| LISTS.check(text).errors.remove(0).notes;
    assert_eq!(notes("n := length nil;"), ["give it as `[…]`: A : ⋆"]);
    let text = "k : ∀A:⋆. ∀n:Nat. A → A := λx. x; f : Nat → Nat := k;";
    let advice = [
        "its erased argument `n` cannot be inferred from the expected type",
        "give it as `[_] […]`: n : Nat",
    ];
    assert_eq!(notes(text)[2..], advice);
    LISTS.accepts(&text.replace(":= k;", ":= k [_] [0];"));
}
