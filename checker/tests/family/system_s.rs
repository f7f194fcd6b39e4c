//! Each rule of System S, attempts on its soundness, and its erasure to Fω.

use lamgraph_checker::Status;
use lamgraph_reducer::print::{Lambdas, Printer};

use crate::setting::{SYSTEM_S, Setting, options};

const CHURCH: Setting =
    SYSTEM_S.after("import church; Void : ⋆ := ∀X:⋆. X; Id : ⋆ := ∀X:⋆. X → X;");

const MISMATCH: &str = "does not have the type expected";
const ERASED: &str = "cannot be used at run time";
const NEGATIVE: &str = "negative position";
const UNKNOWN: &str = "no known polarity";

rules! { CHURCH;
    kind_star: "T : ⋆ := Nat;", "T : ⋆ := ⋆;" => "found the kind";
    kind_over_terms: "T : Πn:Nat. ⋆ := λn. Nat;", "T : Πn:Eq. ⋆ := λn. Nat;" => "kind expected";
    kind_over_types: "T : ΠF : ⋆ → ⋆. ⋆ := λF. F Nat;", "T : ∀F:⋆. ⋆ := λF. Nat;" => "no implicit product";
    type_variable: "T : ⋆ → ⋆ := λX. X;", "T : Nat → ⋆ := λx. x;" => "is a term, not a type";
    explicit_product: "T := Πn:Nat. Eq Nat n n;", "T := Πn:Nat. Eq Nat n;" => "kind expected";
    product_over_types: "T := ∀F : ⋆ → ⋆. F Nat;", "T := ΠX:⋆. X;" => "cannot take a type";
    implicit_product: "T := ∀n:Nat. Eq Nat n 0;", "T := ∀n:0. Nat;" => "is a term, not a type";
    self_type: "T := ιx. ∀C : Id → ⋆. Nat;", "T := ιx. Eq Nat x x;" => MISMATCH;
    operator_on_types: "T : ⋆ → ⋆ := λX:⋆. X → X;", "T : ⋆ → ⋆ := λX:Nat. Nat;" => "annotation is not";
    operator_on_terms: "T := λn:Nat. Eq Nat n n;", "T : ⋆ := λn:Nat. Nat;" => "found a function";
    type_applied_to_term: "T := Eq Nat 0 1;", "T := Eq Nat 0 S;" => MISMATCH;
    type_applied_to_type: "T := Eq (Nat → Nat);", "T := Eq Eq;" => "kind expected";
    var: "f : Nat → Nat := λx. x;", "f : Nat → Nat := λx. y;" => "not in scope";
    conv: "p : Eq Nat (add 2 2) 4 := λc. c;", "p : Eq Nat (add 2 2) 5 := λc. c;" => MISMATCH;
    self_gen: "two : Nat := λs z. s (s z);", "bad : Nat := λs z. s;" => MISMATCH;
    self_inst:
        "f : Πn:Nat. ∀C : Nat → ⋆. (∀m:Nat. C m → C (S m)) → C 0 → C n := λn. n;",
        "f : Πn:Nat. ∀C : Nat → ⋆. (∀m:Nat. C m → C (S m)) → C 0 → C 0 := λn. n;" => MISMATCH;
    indx: "f : ∀n:Nat. Eq Nat n n := λ[n]. refl [Nat] [n];", "f : ∀n:Nat. Nat := λ[n]. S n;" => ERASED;
    dex: "p : Eq Nat 1 1 := refl [Nat] [1];", "p := refl [Nat] [S];" => MISMATCH;
    app: "n := add 1 2;", "n := add 1 add;" => MISMATCH;
    poly: "f := λ[X:⋆] (x:X). x;", "f := λ(X:⋆) (x:X). x;" => "so it is erased";
    inst: "f : Id → Id := λi. i [Id] i;", "f : Id → Id := λi. i [Eq] i;" => "kind expected";
    func: "f : Nat → Nat := λn:Nat. n;", "f : Nat → Nat := λn:Id. n;" => "annotation is not";
    closure:
        "closure { B : ⋆ := ιb. ∀C : B → ⋆. C t → C f → C b; t : B := λx y. x; f : B := λx y. y; }",
        "closure { B : ⋆ := ιb. ∀C : B → ⋆. C t → C f → C b; t : B := λx y. x; f : B := λx y. z; }" => "not in scope";
    closure_orders_its_terms:
        "closure { b : Nat := S a; a : Nat := 0; }",
        "closure { b : Nat := S a; a : Nat := S b; }" => "is recursive";
    closure_orders_its_types:
        "closure { B : ⋆ := A → A; A : ⋆ := Nat; }",
        "closure { B : ⋆ := Nat → A; A : ⋆ := Nat → B; }" => "mutually recursive";
    positivity: "T : ⋆ := (T → Nat) → Nat;", "T : ⋆ := ((T → Nat) → Nat) → Nat;" => NEGATIVE;
    erased_positions: "T : ⋆ := (∀x:T. ∀C : T → ⋆. C x) → Nat;", "T : ⋆ := (Nat → T) → Nat;" => NEGATIVE;
    local_definition: "n : Nat := let m := 2 in add m m;", "n : Nat := let m := S in m;" => MISMATCH;
    ascription: "n := (λs z. z : Nat);", "n := (0 : Void);" => MISMATCH;
    numerals: "n : Nat := 12;", "n : Id := 12;" => MISMATCH;
    inferred_argument: "p : Eq Nat 1 1 := sym (refl [Nat] [1]);", "n : Nat := Ind S 0 1;" => "cannot infer";
    inferred_self_type: "f : Void → Nat := λv. v;", "f : Id → Nat := λi. i;" => MISMATCH;
    argument_left_open: "p : Eq Nat 1 1 := refl [_] [1];", "p := refl [_] [_];" => "cannot infer";
}

attempts! { CHURCH;
    falsehood_by_the_identity: "v : Void := λx. x;" => "no function has the type";
    zero_is_one: "p : Eq Nat 0 1 := refl;" => MISMATCH;
    eta: "p : Πf : Nat → Nat. Eq (Nat → Nat) f (λx. f x) := λf c. c;" => MISMATCH;
    self_application: "v : Void := (λx. x x) (λx. x x);" => "nothing here tells";
    erased_proof_is_returned: "f : ∀p:⊥. ⊥ := λ[p]. p;" => ERASED;
    erased_proof_is_applied: "f : ∀p:⊥. Eq Nat 0 1 := λ[p]. p [Nat] [0] [1];" => ERASED;
    erased_variable_under_let: "f : ∀n:Nat. Nat := λ[n]. let m := n in 0;" => ERASED;
    erased_variable_under_ascription: "f := λ[n:Nat]. (n : Nat);" => ERASED;
    erased_variable_in_a_term_in_a_type: "T := Eq (∀n:Nat. Nat) (λ[n]. n);" => ERASED;
    erased_variable_in_an_erased_argument: "p := refl [∀n:Nat. Nat] [λ[n]. n];" => ERASED;
    shadowed_term_variable: "f : Πx y : Nat. Eq Nat x y := λx x. refl [Nat] [x];" => MISMATCH;
    shadowed_type_variable: "f : ∀A:⋆. A → ∀B:⋆. B := λ[A] a [A]. a;" => MISMATCH;
    shadowed_definition: "f : ΠS : Nat → Nat. Eq Nat (S 0) 1 := λS c. c;" => MISMATCH;
    self_type_of_another: "f : Πn:Nat. Eq Nat n 0 := λn. 0 [λm. Eq Nat m 0] (λh. h) refl;" => MISMATCH;
    induction_without_the_step: "f : Πn:Nat. Eq Nat n 0 := Ind [λm. Eq Nat m 0] (λh. h) refl;" => MISMATCH;
    negative_through_a_definition: "Not : ⋆ → ⋆ := λX. X → Void; T : ⋆ := Not T;" => NEGATIVE;
    negative_through_a_redex: "T : ⋆ := (λX:⋆. X → Void) T;" => NEGATIVE;
    negative_under_a_self_type: "T : ⋆ := ιx. T → Void;" => NEGATIVE;
    negative_under_an_implicit_product: "T : ⋆ := ∀n:Nat. ∀X:⋆. T → X;" => NEGATIVE;
    negative_with_an_index: "T : Nat → ⋆ := λn. T (S n) → Void;" => NEGATIVE;
    negative_through_a_sibling: "closure { T : ⋆ := N T; N : ⋆ → ⋆ := λX. X → Void; }" => NEGATIVE;
    negative_through_equality: "T : ⋆ := ∀x:T. Eq T x x → T → Void;" => NEGATIVE;
    argument_of_a_variable: "T : ⋆ := ∀F : ⋆ → ⋆. F T;" => UNKNOWN;
    argument_of_a_parameter: "Fix : (⋆ → ⋆) → ⋆ := λF. F (Fix F);" => UNKNOWN;
    argument_of_itself: "T : ⋆ → ⋆ := λX. X → T (T X);" => UNKNOWN;
    argument_of_a_recursive_type: "L : ⋆ → ⋆ := λX. X → L X; T : ⋆ := L T;" => UNKNOWN;
    mutual_through_erased_positions: "closure { A : ⋆ := ∀b:B. Id; B : ⋆ := ∀a:A. Id; }" => "mutually recursive";
    mutual_through_a_kind: "closure { A : B → ⋆ := λb. Id; B : ⋆ := ∀b:B. A b; }" => "mutually recursive";
    recursion_under_a_lambda: "f : Nat → Void := λn. f n;" => "is recursive";
    recursion_through_a_numeral_is_no_escape: "closure { v : Void := w 1; w : Nat → Void := λn. v; }" => "is recursive";
    ill_kinded_type_in_a_closure: "closure { x : T := λy. y; T : ⋆ := 0 → 0; }" => "is a term, not a type";
    ill_formed_classifier: "x : Eq Nat S S := λc. c;" => MISMATCH;
    kind_with_a_name: "K := Nat → ⋆;" => "cannot be given a name";
    inference_checks_a_function_that_it_guesses:
        "f : Eq Nat 0 0 → Eq Nat (S 0) (add 2 0) := λe. cong e;" => MISMATCH;
    type_as_a_term: "n : Nat := Nat;" => "is a type, not a term";
    kind_in_an_ascription: "x : (⋆ : ⋆) := Nat;" => "found the kind";
    inference_does_not_invent_a_member:
        "f : (∀p:Void. Eq Nat 0 1) → Eq Nat 0 1 := λk. k;" => MISMATCH;
    inference_checks_the_type_of_its_guess:
        "f : ∀P : Id → ⋆. (∀v:Void. P v) → Πi:Id. P i := λk i. k;" => MISMATCH;
    inference_does_not_let_a_variable_escape:
        "f : ∀A:⋆. (∀n:Nat. Eq Nat 0 n → A) → (∀m:Nat. Eq Nat 0 m) → A := λk e. k e;" => "cannot infer";
    inference_does_not_assume_its_goal:
        "f : (∀X:⋆. Nat → X) → Nat := λk. k;" => MISMATCH;
    falsehood_in_its_own_self_type:
        "closure { V : ⋆ := ιx. ∀C : V → ⋆. C v → C x; v : Void := λc. c; }" => "no function has the type";
    different_recursive_types:
        "closure { M : ⋆ := ιx. ∀C : M → ⋆. C z → C x; z : M := λc. c; } n : Nat := z;" => MISMATCH;
    recursive_types_out_of_step: "A : ⋆ := Id → Id → A; B : ⋆ := Id → Id → B; f : A → Id → B := λa. a;" => MISMATCH;
}

#[test]
fn numerals_are_recursive_if_their_parts_are() {
    SYSTEM_S.refuses(
        "closure { 0 : ∀X:⋆. X := 1; S : (∀X:⋆. X) → ∀X:⋆. X := λx. x; }",
        "is recursive",
    );
    SYSTEM_S.refuses(
        "0 : ∀X:⋆. X → X := λx. x; S := 0; n := 1;",
        "a numeral needs",
    );
}

#[test]
fn a_recursive_type_converts_to_its_body_at_any_depth() {
    let body = "ιx. ∀C : Nat → ⋆. (∀n:Nat. C n → C (S n)) → C 0 → C x";
    CHURCH.accepts(&format!(
        "f : ∀F : ⋆ → ⋆. F (Nat → Nat) → F (({body}) → Nat) := λx. x;"
    ));
    SYSTEM_S.accepts(
        "T : ⋆ := ∀X:⋆. X → T; f : ∀F : ⋆ → ⋆. F T → F (∀X:⋆. X → ∀Y:⋆. Y → ∀Z:⋆. Z → T) := λx. x;",
    );
}

#[test]
fn vectors_of_different_things_or_lengths_differ() {
    let vectors = SYSTEM_S.after("import vector;");
    vectors.refuses("f : ∀A B : ⋆. vec A 0 → vec B 0 := λv. v;", MISMATCH);
    vectors.refuses("v : vec Nat 3 := pair;", MISMATCH);
    vectors.accepts("v : vec Nat 4 := append 2 2 pair pair; p : Eq Nat (length v) 4 := λc. c;");
}

#[test]
fn a_definition_may_stand_between_a_type_and_itself() {
    CHURCH.accepts("Pair : ⋆ → ⋆ → ⋆ := λA B. ∀X:⋆. (A → B → X) → X; Tree : ⋆ := Pair Tree Tree;");
}

#[test]
fn types_that_never_show_a_head_end_in_an_error() {
    SYSTEM_S.refuses("T : ⋆ := T; x : T := λy. y;", "no function has the type");
    for body in ["ιx. T", "∀X:⋆. T"] {
        SYSTEM_S.fails(
            &format!("T : ⋆ := {body}; x : T := λy. y;"),
            Status::Undecided,
            "starts with more than",
        );
        SYSTEM_S.fails(
            &format!("T : ⋆ := {body}; f : T → T := λt. t t;"),
            if body.starts_with('ι') {
                Status::Undecided
            } else {
                Status::Refused
            },
            "",
        );
    }
}

/// `Γ, μ ⊢ t : T` has all of `μ` to hand, so Dex may use what is being defined. Nothing of it
/// reaches the term, and Theorem 9 still keeps `⊥` empty.
#[test]
fn a_term_may_name_itself_only_where_it_is_erased() {
    CHURCH.accepts("n : Nat := (λ[m:Nat]. 0) [n];");
    CHURCH.refuses("n : Nat := (λm:Nat. 0) n;", "is recursive");
    CHURCH.refuses("p : ⊥ := (λ[q:⊥]. q) [p];", ERASED);
    CHURCH.refuses("p : ⊥ := (λ[q:⊥]. λc. c : ∀q:⊥. ⊥) [p];", MISMATCH);
}

#[test]
fn a_false_equation_is_explained_by_its_numerals() {
    let report = SYSTEM_S
        .after("import parigot;")
        .check("p : Eq Nat (add 2 2) 5 := refl;");
    let notes = [
        "expected  Eq Nat (add 2 2) 5",
        "found     Eq Nat (add 2 2) (add 2 2)",
        "5 reduces to the Parigot numeral 5",
        "add 2 2 reduces to the Parigot numeral 4",
    ];
    assert_eq!(report.errors[0].notes, notes);
}

#[test]
fn running_out_of_fuel_is_no_proof() {
    let mut options = options();
    options.limits = options.limits.with_fuel(500);
    let (_, report) = CHURCH.check_with(options, "p : Eq Nat (mul 30 30) 900 := λc. c;");
    assert_eq!(report.status(), Status::Undecided);
}

#[test]
fn terms_erase_to_plain_lambda() {
    let text = "f := λ[A:⋆] [a:A] (g : ∀x:A. A → A) (y:A). (g [a] y : A);";
    let (mut graph, [f]) = SYSTEM_S.erasures(text, ["f"]);
    let (_, body) = graph.contract(f).unwrap();
    assert_eq!(
        Printer::new(&graph).lambdas(Lambdas::DeBruijn).text(body),
        r"\ \ 1 0"
    );
}

fn fomega(setting: Setting, text: &str) -> Vec<String> {
    let mut options = options();
    options.fomega = true;
    let (_, report) = setting.check_with(options, text);
    assert_eq!(report.errors, []);
    report.output
}

#[test]
fn fomega_drops_terms_self_types_and_implicit_products() {
    let text = "
        Len : ΠF : ⋆ → Nat → ⋆. Nat → ⋆ := λF n. ιx. ∀m:Nat. ∀U:⋆. F U m → (λk:Nat. F Nat k) n;
        Stream : ⋆ → ⋆ := λA. Nat → Stream A;
        same := refl [Nat] [0];";
    let lines = fomega(SYSTEM_S.after("import church;"), text);
    let without_names =
        |line: &String| line.replace(|it: char| it.is_alphanumeric() && it != 'λ', "");
    assert_eq!(
        without_names(&lines[0]),
        " : (⋆ → ⋆) → ⋆ := λ: ⋆ → ⋆. ∀: ⋆.   →  ;"
    );
    assert_eq!(lines[1], "Stream : ⋆ → ⋆ := λA: ⋆. Nat → Stream A;");
    assert_eq!(lines[2], "same : Eq Nat := refl;");
}

/// Theorem 4. Fω is a part of System S, so the checker itself can confirm what it prints.
#[test]
fn the_erasure_of_the_examples_is_typable_in_fomega() {
    let equality =
        std::fs::read_to_string(crate::setting::examples().join("system-s/equality.self")).unwrap();
    let numerals = "closure {
        Nat : ⋆ := ιx. ∀C : Nat → ⋆. (Πn:Nat. C n → C (S n)) → C 0 → C x;
        S : Nat → Nat := λn s z. s n (n s z);
        0 : Nat := λs z. z; }";
    let lines = fomega(SYSTEM_S, &format!("{equality}{numerals}"));
    assert_eq!(lines.len(), 9);
    assert!(
        lines
            .iter()
            .all(|line| !line.contains('ι') && !line.contains('Π')),
        "{lines:#?}"
    );
    SYSTEM_S.accepts(&lines.join("\n"));
}
