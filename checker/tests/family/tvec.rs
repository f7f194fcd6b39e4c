//! Each rule of T^vec, with and without large eliminations, and attempts on its soundness.

use lamgraph_checker::Status;
use lamgraph_reducer::print::{Lambdas, Printer};

use crate::setting::{Setting, TVEC};

const PLAIN: Setting = TVEC.after("import vector;");
const LARGE: Setting = TVEC.after("large eliminations; import large;");

const MISMATCH: &str = "does not have the type expected";
const ERASED: &str = "cannot be used at run time";
const APART: &str = "not joinable";
const WRONG_NUMBER: &str = "needs a type `R n";

rules! { PLAIN;
    var: "f := λx:nat. x;", "f := λx:nat. y;" => "not in scope";
    types_are_well_scoped: "f := λp : 0 0 = nil. 0;", "f := λp : n = 0. 0;" => "not in scope";
    abs: "f : nat → nat := λx. x;", "f : nat → nat := λx:⟨vec nat 0⟩. 0;" => MISMATCH;
    app: "n := plus 1 2;", "n := plus 1 pair;" => MISMATCH;
    spec_abs: "f := λ⁻l:nat. λv:⟨vec nat l⟩. sum [l] v;", "f := λ⁻l:nat. S l;" => ERASED;
    spec_app: "n := (sum 2)⁻ pair;", "n := (sum 3)⁻ pair;" => MISMATCH;
    zero: "n : nat := 0;", "v : ⟨vec nat 0⟩ := 0;" => MISMATCH;
    succ: "n := S 0;", "n := S pair;" => MISMATCH;
    nil: "v : ⟨vec (nat → nat) 0⟩ := nil (nat → nat);", "v : ⟨vec nat 1⟩ := nil nat;" => MISMATCH;
    cons: "v : ⟨vec nat 3⟩ := cons 0 pair;", "v := cons pair pair;" => MISMATCH;
    nat_recursor:
        "zeros : Πn:nat. ⟨vec nat n⟩ := λn. R_nat (x. ⟨vec nat x⟩) nil (λy u. cons 0 u) n;",
        "zeros : Πn:nat. ⟨vec nat n⟩ := λn. R_nat (x. ⟨vec nat x⟩) nil (λy u. u) n;" => MISMATCH;
    vec_recursor:
        "v : ⟨vec nat 2⟩ := R_vec (x.y. ⟨vec nat x⟩) nil (λ⁻l. λz v u. cons (S z) u) pair;",
        "v := R_vec (x.y. ⟨vec nat x⟩) nil (λ⁻l. λz v u. u) pair;" => MISMATCH;
    join: "p : times 2 3 = 6 := join (times 2 3) 6;", "p := join (times 2 3) 5;" => APART;
    join_alone: "p : Πn:nat. plus 1 n = S n := λn. join;", "p : Πn:nat. plus n 1 = S n := λn. join;" => APART;
    cast:
        "v : ⟨vec nat 4⟩ := cast (x. ⟨vec nat x⟩) four twice;",
        "v := cast (x. ⟨vec nat x⟩) (join 4 (plus 2 2)) twice;" => MISMATCH;
    local_definition: "n : nat := let m := 2 in plus m m;", "v : ⟨vec nat 2⟩ := let m := 2 in m;" => MISMATCH;
    ascription: "p := (join : 1 = 1);", "n := (pair : nat);" => MISMATCH;
    abbreviation: "type V n := ⟨vec nat n⟩; v : V 2 := pair;", "type V n := ⟨vec nat n⟩; v : V := pair;" => "each parameter";
    definitions_abbreviate: "two := 2; v : ⟨vec nat two⟩ := pair;", "two := plus 1 1; v : ⟨vec nat two⟩ := pair;" => MISMATCH;
}

rules! { LARGE;
    quasi_spec_abs: "p : (λ⁻l:nat. 0) = λ[]. 0 := join;", "p : (λ⁻l:nat. 0) = 0 := join;" => APART;
    quasi_spec_app: "p : (λ⁻l:nat. 0) [] = 0 := join;", "f := λ⁻l:nat. 0; n := f [nil nat];" => MISMATCH;
    fold_zero: "n : Ary 0 := foldZ 3;", "n : Ary 1 := foldZ 3;" => WRONG_NUMBER;
    unfold_zero: "f : Ary 0 → nat := λn. unfoldZ n;", "f : Πn:nat. Ary n → nat := λn a. unfoldZ a;" => WRONG_NUMBER;
    fold_succ: "f : Ary 1 := foldS 0 (λx. foldZ x);", "f : Ary 2 := foldS 0 (λx. foldZ x);" => WRONG_NUMBER;
    unfold_succ:
        "f : Πn:nat. Ary (S n) → Ary n := λn a. unfoldS n a 0;",
        "f : Πn:nat. Ary (S n) → Ary (S n) := λn a. unfoldS n a 0;" => MISMATCH;
    type_variables: "type T := R 0 nat (α. ⟨vec α 1⟩);", "type T := R 0 nat (α. α = α);" => "is a type, not a term";
}

attempts! { PLAIN;
    eta: "p : Πf : nat → nat. f = λx. f x := λf. join;" => APART;
    different_constructors: "p : nil = 0 := join;" => APART;
    different_recursors: "p : Πx:nat. R_nat 0 0 x = R_vec 0 0 x := λx. join;" => APART;
    ill_typed_side: "p := join (0 0) (0 0);" => "no function";
    join_for_another_equation: "p : 0 = 1 := join 0 0;" => MISMATCH;
    cast_backwards: "f : Πp : 1 = 0. 0 = 1 := λp. cast (x. 0 = x) p (join 0 0);" => MISMATCH;
    cast_by_a_number: "p : 0 = 1 := cast (x. 0 = x) 1 (join 0 0);" => "does not prove an equation";
    erased_proof_is_returned: "f : ∀p : 0 = 1. 0 = 1 := λ⁻p. p;" => ERASED;
    erased_variable_as_the_subject_of_a_cast: "f := λ⁻n:nat. cast (x. nat) (join 0 0) n;" => ERASED;
    erased_variable_as_a_scrutinee: "f := λ⁻n:nat. R_nat (x. nat) 0 (λy u. u) n;" => ERASED;
    erased_variable_in_a_term_in_a_type: "f := λp : (λ⁻n:nat. n) = 0. 0;" => ERASED;
    length_in_the_step: "n := R_vec (x.y. nat) 0 (λ⁻l. λz v u. l) pair;" => ERASED;
    length_made_explicit: "n := R_vec (x.y. nat) 0 (λl z v u. l) pair;" => "erased variable";
    binders_in_the_order_of_figure_2: "n := R_vec (x.y. nat) 0 (λz. λ⁻l. λv u. 0) pair;" => "erased variable";
    implicit_argument_left_out: "n := sum [] pair;" => "only in a type";
    implicit_argument_given_explicitly: "n := sum 2 pair;" => "erased argument";
    shadowed_variable: "f : Πx y : nat. x = y := λx x. join x x;" => MISMATCH;
    shadowed_word: "f : Πs : nat → nat. s 0 = 1 := λS. join (S 0) 1;" => APART;
    motive_captures_nothing: "f : Πx:nat. x = 0 := λx. R_nat (x. x = 0) join (λy u. u) x;" => MISMATCH;
    recursion: "p : 0 = 1 := p;" => "not in scope";
    redefined_numeral: "1 := 0;" => "is built in";
    redefined_word: "S := λn:nat. n;" => "is built in";
    type_as_a_term: "n := nat;" => "expected a term";
    term_as_a_type: "f := λn:nat. λx:n. x;" => "expected a type";
    large_types_are_off: "f := λx : R 0 nat (α. α). x;" => "needs large eliminations";
    folding_is_off: "n := unfoldZ 0;" => "needs large eliminations";
    large_proofs_stay_out: "import absurd;" => "has large eliminations";
}

attempts! { LARGE;
    plain_proofs_stay_out: "import nat;" => "has large eliminations";
    types_do_not_unfold_by_themselves: "n : Ary 0 := 3;" => MISMATCH;
    numbers_do_not_compute_by_themselves: "n : Ary (plus 0 0) := foldZ 3;" => WRONG_NUMBER;
    predecessor_that_is_no_number: "f : Ary (S nil) → nat → Ary nil := λa. unfoldS (nil nat) a;" => MISMATCH;
    fold_into_nothing: "n := foldZ 3;" => "which type to fold into";
    absurdity_is_not_discharged: "f := λ⁻p : 1 = 0. 0; n := f [join];" => APART;
    erased_absurdity_is_returned: "f : ∀p : 1 = 0. 1 = 0 := λ⁻p. p;" => ERASED;
}

#[test]
fn a_join_that_loops_is_undecided() {
    let absurd = TVEC.after("large eliminations; import absurd;");
    absurd.fails(
        "f := λp : 1 = 0. join (looping [p]) 0;",
        Status::Undecided,
        "",
    );
    absurd.accepts("f := λp : 1 = 0. join (looping [p]) (looping [p]);");
    absurd.refuses("f := λp : 1 = 0. join (stuck [p]) 0;", APART);
}

#[test]
fn only_large_eliminations_leave_placeholders() {
    let text = "f := λ⁻l:nat. λg : ∀n:nat. nat. cast (x. nat) (join l l) (g [l]);";
    for (prelude, erasure) in [("", r"\ 0"), ("large eliminations;", r"λ[]. \ 0 []")] {
        let (mut graph, [f]) = TVEC.after(prelude).erasures(text, ["f"]);
        let (_, body) = graph.contract(f).unwrap();
        assert_eq!(
            Printer::new(&graph).lambdas(Lambdas::DeBruijn).text(body),
            erasure
        );
    }
}
