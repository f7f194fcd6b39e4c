//! Conversion between recursive types of System S: yes, no, or undecided.

use lamgraph_checker::Status;

use crate::setting::{SYSTEM_S, Setting};

const CHURCH: Setting =
    SYSTEM_S.after("import church; Void : ⋆ := ∀X:⋆. X; Id : ⋆ := ∀X:⋆. X → X;");

const MISMATCH: &str = "does not have the type expected";

/// Under a type variable, so that no rule but Conv applies.
fn conversion(types: &str, left: &str, right: &str) -> String {
    format!("{types} f : ∀F : ⋆ → ⋆. F ({left}) → F ({right}) := λx. x;")
}

#[test]
fn both_sides_unfold_as_often_as_it_takes() {
    SYSTEM_S.accepts(include_str!("faults/convertible-refused.self"));
    let count = 40;
    let names: Vec<_> = (0..count).map(|it| format!("a{it}")).collect();
    let (kind, all, later) = ("⋆ → ".repeat(count), names.join(" "), names[1..].join(" "));
    let shift = format!("P : {kind} ⋆ := λ{all}. Void → P {later} Void;");
    let [ids, voids] = ["Id ", "Void "].map(|it| format!("P {}", it.repeat(count)));
    CHURCH.accepts(&conversion(&shift, &ids, &voids));
    let countdown = "T : Id → ⋆ := λi. Void → T (i [Id] (λx. x)); K : Id → Id := λi. i;";
    CHURCH.accepts(&conversion(countdown, "T (λx. x)", "T (K (λx. x))"));
}

#[test]
fn an_index_may_count_down() {
    let parigot = SYSTEM_S.after("import parigot;");
    let types = "T : Nat → ⋆ := λn. Nat → T (pred n);";
    parigot.accepts(&conversion(types, "T 30", "T 7"));
    parigot.accepts(&format!("{types} f : T 30 → T 7 := λx. x;"));
    let types = "T : Nat → ⋆ := λn. Eq Nat n n → T (pred n);";
    parigot.refuses(&conversion(types, "T 30", "T 7"), MISMATCH);
}

#[test]
fn one_side_may_be_ahead_of_the_other() {
    let swap = "T : ⋆ → ⋆ → ⋆ := λA B. T B A;";
    CHURCH.accepts(&conversion(swap, "T Id Void", "T Void Id"));
    CHURCH.refuses(&conversion(swap, "T Id Void", "T Id Id"), MISMATCH);
    let nest = format!("{}Nat{}", "T (".repeat(150), ")".repeat(150));
    CHURCH.accepts(&format!(
        "T : ⋆ → ⋆ := λA. (λB:⋆. A) (T A); n : {nest} := λs z. z;"
    ));
}

#[test]
fn a_pair_that_only_leads_back_to_itself_differs() {
    CHURCH.refuses(
        &conversion("T : ⋆ → ⋆ := λA. Id → T A;", "T Id", "T Void"),
        MISMATCH,
    );
    let copies = "A : Nat → ⋆ := λn. Πm:Nat. A m; B : Nat → ⋆ := λn. Πm:Nat. B m;";
    CHURCH.refuses(&conversion(copies, "A 0", "B 0"), MISMATCH);
}

#[test]
fn a_difference_is_found_beside_a_part_that_never_ends() {
    let types = "T : ⋆ → Nat → ⋆ := λA n. (T A (S n) → Void) → A;";
    CHURCH.refuses(&conversion(types, "T Id 0", "T Void 1"), MISMATCH);
}

#[test]
fn running_out_of_unfoldings_is_no_answer() {
    let types = "T : ⋆ → ⋆ := λA. Id → T (Id → A);";
    CHURCH.fails(
        &conversion(types, "T Id", "T Void"),
        Status::Undecided,
        "1,000 unfoldings",
    );
    CHURCH.fails(
        "T : ⋆ → ⋆ := λA. T (Id → A); f : T Id := λx. x;",
        Status::Undecided,
        "1,000 unfoldings",
    );
}
