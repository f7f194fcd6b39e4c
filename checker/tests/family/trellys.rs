//! Each rule of the Trellys core, and attempts on its type safety.

use lamgraph_checker::Status;
use lamgraph_reducer::print::{Lambdas, Printer};

use crate::setting::{Setting, TRELLYS};

const NAT: Setting = TRELLYS.after(
    "import nat;
     data Vec (a : ⋆) (n : Nat) where {
       nil : [n = 0] → Vec a n;
       cons : [m : Nat] → [p : n = S m] → a → Vec a m → Vec a n;
     }
     data Box (a : ⋆) where { box : a → Box a }
     ignore : [n : Nat] → Nat := λ[n]. 0;
     loop : [a : ⋆] → Nat → a := rec loop. λ[a] n. loop [a] n;",
);

const MISMATCH: &str = "does not have the type expected";
const ERASED: &str = "cannot be used at run time";
const APART: &str = "do not meet";
const VALUE: &str = "must be a value";
const ILL_FORMED: &str = "not well-formed";

rules! { NAT;
    t_type: "T : ⋆ := ⋆;", "n : Nat := ⋆;" => MISMATCH;
    t_var: "f := λx:Nat. x;", "f := λx:0. x;" => MISMATCH;
    t_pi: "T := (n : Nat) → Vec Nat n;", "T := (n : Nat) → n;" => MISMATCH;
    t_ipi: "T := [a : ⋆] → a;", "T := [a : true] → Nat;" => MISMATCH;
    t_abs: "f : Nat → Nat := λx:Nat. x;", "f : Nat → Nat := λx:Bool. 0;" => MISMATCH;
    t_iabs: "f := λ[a:⋆] (x:a). x;", "f := λ[n:Nat]. S n;" => ERASED;
    t_app: "n := plus 1 (pred 2);", "n := plus 1 true;" => MISMATCH;
    t_app_result_is_well_formed:
        "f := λn:Nat. (join : ignore [n] = 0); p := f 1;",
        "f := λn:Nat. (join : ignore [n] = 0); p := f (pred 1);" => ILL_FORMED;
    t_iapp: "n := ignore [S 0];", "n := ignore [pred 1];" => VALUE;
    t_rec: "f := rec f : Nat → Nat. λn. f n;", "n := rec n : Nat. S n;" => "only a function";
    t_rec_body: "f := rec f : [a : ⋆] → a. λ[a]. f [a];", "f := rec f : Nat → Nat. plus 1;" => VALUE;
    t_abort: "n := abort [Nat → Nat] 0; b : Bool := abort;", "n := abort [0];" => MISMATCH;
    t_tcon: "T := Vec Bool (plus 1 1);", "T := Vec 1 Bool;" => MISMATCH;
    t_abstcon: "data Set (a : ⋆); f := λs : Set Nat. s;", "data Set; f : Set → Nat := λs. case s of { };" => "abstract";
    t_dcon: "v := cons [Bool] [1] [0] [join] true (nil [join]);", "v : Vec Bool 2 := cons [0] [join] true (nil [join]);" => APART;
    tl_cons: "b : Box Nat := box (pred 1);", "b : Box Nat := box true;" => MISMATCH;
    tl_icons:
        "f : Vec Nat 1 → Vec Nat 2 := λv. cons [1] [join] 0 v;",
        "f : Vec Nat (pred 2) → Vec Nat 2 := λv. cons [pred 2] [join] 0 v;" => VALUE;
    t_case: "n := case 1 of { S m ⇒ m | 0 ⇒ 0 };", "n := case 1 of { 0 ⇒ 0 | S m ⇒ true };" => MISMATCH;
    t_case_equation:
        "f : (b : Bool) → Box (b = b) := λb. case b as [e] of { true ⇒ box (conv join at b = b) | false ⇒ box join };",
        "f : (b : Bool) → b = true := λb. case b as [e] of { true ⇒ conv join at b = ~e | false ⇒ conv join at b = ~e };" => MISMATCH;
    t_eq: "T := 0 = Bool;", "T := 0 = S true;" => MISMATCH;
    t_join: "p := join [plus 1 1 = 2] 10 0;", "p := join [plus 1 1 = 3] 10 0;" => APART;
    t_join_counts_steps: "p : plus 1 1 = 2 := join 8 0;", "p : plus 1 1 = 2 := join 7 0;" => APART;
    t_conv:
        "f : (n : Nat) → n = 0 → Vec Nat n → Vec Nat 0 := λn p v. conv v at Vec Nat ~p;",
        "f : (n : Nat) → 0 = n → Vec Nat n → Vec Nat 0 := λn p v. conv v at Vec Nat ~p;" => MISMATCH;
    t_conv_result_is_well_formed:
        "f := λp : Nat = Bool. conv 0 at ~p;", "f := λp : Nat = 3. conv 0 at ~p;" => MISMATCH;
    t_conv_annotation:
        "p : ignore [0] = ignore [1] := conv join at ignore [0] = ignore [~[0 = 1]];",
        "p : 0 = 1 := conv join at 0 = ~[0 = 1];" => "needs a proof";
    t_injdom:
        "f : (Nat → Nat) = (Bool → ⋆) → Nat = Bool := λp. injdom p;",
        "f := λp : Nat = Bool. injdom p;" => "two function types";
    t_iinjdom:
        "f : ([x : Nat] → Nat) = ([x : Bool] → Nat) → Nat = Bool := λp. injdom p;",
        "f := λp : ([x : Nat] → Nat) = (Bool → Nat). injdom p;" => "of one relevance";
    t_injrng:
        "f : ((n : Nat) → Vec Nat n) = (Nat → Bool) → Vec Nat 1 = Bool := λp. injrng p 1;",
        "f := λp : (Nat → Nat) = (Bool → Bool). injrng p 1;" => "one domain";
    t_iinjrng:
        "f : ([n : Nat] → Vec Nat n) = ([n : Nat] → Bool) → Vec Nat 1 = Bool := λp. injrng p 1;",
        "f := λp : ([n : Nat] → Vec Nat n) = ([n : Nat] → Bool). injrng p (pred 1);" => VALUE;
    t_injtcon:
        "f : Vec Nat 0 = Vec Bool 1 → 0 = 1 := λp. injtcon 2 p;",
        "f := λp : Vec Nat 0 = Box Bool. injtcon 1 p;" => "one datatype";
    env_wf_dtype: "data T (a : ⋆) where { c : (T a → a) → T a }", "data T (a : ⋆) where { c : T Nat }" => "must end in";
    env_wf_parameters: "data T (a : ⋆) (x : a);", "data T (a : Nat) (x : a);" => MISMATCH;
    local_definition: "n : Nat := let m := pred 2 in ignore [m];", "n : Nat := let m := true in m;" => MISMATCH;
    ascription: "f := (λx. x : Nat → Nat);", "n := (true : Nat);" => MISMATCH;
    definitions_abbreviate: "T := Nat → Nat; f : T := pred; one := 1; n := ignore [one];", "one := pred 2; n := ignore [one];" => VALUE;
}

attempts! { NAT;
    types_do_not_compute: "f : Vec Nat (pred 1) → Vec Nat 0 := λv. v;" => MISMATCH;
    irrelevant_arguments_are_compared: "f : ignore [0] = 0 → ignore [1] = 0 := λp. p;" => MISMATCH;
    by_name_past_a_loop: "p : (λx:Nat. 3) (loop [Nat] 0) = 3 := join;" => APART;
    by_name_past_a_stuck_term: "p : (f : Nat → Nat) → (λx:Nat. 3) (f 0) = 3 := λf. join;" => APART;
    by_name_through_a_definition: "a : Nat := abort; p : (λx:Nat. 3) a = 3 := join;" => APART;
    by_name_inside_a_constructor: "p : isZero (S abort) = false := join;" => APART;
    under_a_lambda: "p : (λx:Nat. pred 1) = (λx:Nat. 0) := join;" => APART;
    eta: "p : pred = (λx:Nat. pred x) := join;" => APART;
    constructors_of_one_shape: "data Two where { a : Two; b : Two } p : a = false := join;" => APART;
    datatypes_of_one_shape: "data Two where { a : Two; b : Two } p : Two = Bool := join;" => APART;
    relevance_of_function_types: "p : (Nat → Nat) = ([x : Nat] → Nat) := join;" => APART;
    looping_proof_by_name: "p := loop [Bool = Nat] 0; n : Nat := conv true at ~p;" => VALUE;
    aborting_proof: "n : Nat := conv true at ~(abort [Bool = Nat]);" => VALUE;
    aborting_proof_under_conv: "n : Nat := conv true at ~(conv abort at Bool = Nat);" => VALUE;
    aborting_proof_under_injdom: "p : Bool = Nat := injdom (abort [(Bool → Nat) = (Nat → Nat)]);" => VALUE;
    aborting_proof_under_injrng: "p : Bool = Nat := injrng (abort [(Nat → Bool) = (Nat → Nat)]) 0;" => VALUE;
    aborting_proof_under_injtcon: "p : Bool = Nat := injtcon 1 (abort [Box Bool = Box Nat]);" => VALUE;
    aborting_field: "v : Vec Nat 1 := nil [abort];" => VALUE;
    abort_inside_an_irrelevant_constructor: "n := ignore [S abort];" => VALUE;
    case_as_an_irrelevant_argument: "n := ignore [case true of { true ⇒ 0 | false ⇒ 1 }];" => VALUE;
    irrelevant_application_as_a_value: "n := ignore [ignore [0]];" => VALUE;
    proof_of_itself: "p := rec p : Bool = Nat. p;" => "only a function";
    blocked_join_in_a_result_type:
        "f := λn:Nat. (join : (join : (λx:Nat. 0) n = 0) = (join : 0 = 0)); p := f abort;" => ILL_FORMED;
    blocked_conv_in_a_result_type:
        "f := λp : Bool = Nat. (join : (conv true at ~p) = true); q := f abort;" => ILL_FORMED;
    blocked_field_type:
        "data T (n : Nat) where { c : ignore [n] = 0 → T n } f := λt : T (pred 1). case t of { c p ⇒ 0 };" => ILL_FORMED;
    conv_makes_a_non_value_irrelevant:
        "f := λp : 0 = pred 1. conv (join : ignore [0] = 0) at ignore [~p] = 0;" => VALUE;
    equation_at_run_time: "f := λb:Bool. case b as [e] of { true ⇒ let p := e in 0 | false ⇒ 0 };" => ERASED;
    irrelevant_type_in_a_function_type: "f := λ[a:⋆]. a → a;" => ERASED;
    irrelevant_length_in_a_datatype: "f := λ[n:Nat]. Vec Nat n;" => ERASED;
    irrelevant_variable_in_an_equation: "f := λ[n:Nat]. n = 0;" => ERASED;
    irrelevant_scrutinee: "f := λ[b:Bool]. case b of { true ⇒ 0 | false ⇒ 0 };" => ERASED;
    irrelevant_subject_of_conv: "f := λ[n:Nat]. conv n at Nat;" => ERASED;
    irrelevant_variable_through_a_template:
        "f := λ(p : 0 = 1). conv (join : (λ[n:Nat]. 0) = ignore) at (λ[n:Nat]. ~(join : 0 = pred (pred n))) = ignore;" => APART;
    evidence_names_a_bound_variable:
        "p := conv (join : pred = pred) at pred = (λx:Nat. ~(join : x = x));" => "the template binds";
    annotation_changes_a_parameter: "f : Box Nat → Box Bool := λb. conv b at Box ~[Nat = Bool];" => "needs a proof";
    annotation_changes_a_domain: "f : Bool → Nat := conv pred at ~[Nat = Bool] → Nat;" => "needs a proof";
    annotation_under_an_outer_annotation:
        "f := λx : (conv Nat at ⋆). ignore [conv true at ~[Bool = Nat]];" => "needs a proof";
    join_for_no_equation: "n : Nat := join;" => "only equations";
    constructor_of_another_datatype: "n : Nat := box 0;" => "makes a member of `Box`";
    function_for_no_function_type: "n : Nat := λx. x;" => "no function has the type";
    evidence_outside_a_template: "f := λp : 0 = 1. ~p;" => "only in the template";
    conv_with_no_evidence: "n : Nat := conv true at Nat;" => MISMATCH;
    field_made_relevant: "f := λv : Vec Nat 1. case v of { nil [p] ⇒ 0 | cons m [p] x r ⇒ m };" => "erased variable";
    field_with_another_type: "n := case 1 of { 0 ⇒ 0 | S (m : Bool) ⇒ 0 };" => MISMATCH;
    field_escapes: "f := λb : Box ⋆. case b of { box a ⇒ abort [a] };" => "only a branch can see";
    branch_twice: "n := case true of { true ⇒ 0 | true ⇒ 1 };" => "second branch";
    branch_of_another_datatype: "n := case true of { true ⇒ 0 | 0 ⇒ 1 };" => "no constructor of";
    branch_with_too_few_fields: "n := case 1 of { 0 ⇒ 0 | S ⇒ 1 };" => "takes 1 argument";
    case_on_a_function: "n : Nat := case pred of { };" => "member of a datatype";
    case_within_the_declaration: "data T where { c : (t : T) → (case t of { } : ⋆) → T }" => "abstract";
    constructor_within_the_declaration: "data T where { a : T; b : a = a → T }" => "not in scope";
    parameter_shadowed_in_the_result: "data T (a : ⋆) where { c : (a : ⋆) → T a }" => "must end in";
    constructor_unapplied: "f : Nat → Nat := S;" => "takes 1 argument";
    datatype_unapplied: "F : ⋆ → ⋆ := Box;" => "takes 1 argument";
    injtcon_out_of_range: "f := λp : Box Nat = Box Bool. injtcon 0 p;" => "no parameter 0";
    injtcon_on_constructors: "f := λp : S 0 = S 1. injtcon 1 p;" => "one datatype";
    datatype_declared_again: "data Bool where { yes : Bool }" => "defined twice";
    shadowed_variable: "f : (x y : Nat) → x = y := λx x. (join : x = x);" => MISMATCH;
}

#[test]
fn join_accepts_sequences_that_meet_before_their_ends() {
    NAT.accepts("p : loop [Nat] 0 = (λx:Nat. loop [Nat] x) 0 := join 0 50;");
    NAT.accepts("p : (λx:Nat. 3) abort = (abort : Bool) := join 1 0;");
}

#[test]
fn join_alone_takes_a_hundred_steps() {
    NAT.accepts("p : plus 24 0 = 24 := join;");
    NAT.refuses("p : plus 25 0 = 25 := join;", APART);
}

#[test]
fn a_join_that_runs_out_of_fuel_is_undecided() {
    let text =
        "up : Nat → Nat := rec up. λn. up (S n); p : up 0 = 0 := join 18446744073709551615 0;";
    let mut options = crate::setting::options();
    options.limits = options.limits.with_fuel(10_000);
    assert_eq!(NAT.check_with(options, text).1.status(), Status::Undecided);
}

#[test]
fn the_example_that_closes_section_2_6() {
    let goal =
        "p : Vec Nat 2 = Vec Nat (plus 1 1) := conv (join : Vec Nat 2 = Vec Nat 2) at Vec Nat 2 =";
    NAT.accepts(&format!("{goal} Vec Nat ~(join : 2 = plus 1 1);"));
    NAT.refuses(&format!("{goal} Vec Nat ~(join : plus 1 1 = 2);"), MISMATCH);
}

#[test]
fn one_equation_at_a_time_cannot_prove_the_congruence() {
    let text =
        "c := λ[A A' : ⋆] (f : A → Nat) (x : A) (x' : A') (q : x = x'). conv join at f x = f ~q;";
    NAT.refuses(text, MISMATCH);
}

#[test]
fn erasure_leaves_placeholders() {
    let text = "f := λ[a:⋆] (x:a). conv cons [a] [1] [0] [join] x (nil [join]) at Vec a 1;";
    let (mut graph, [f]) = NAT.erasures(text, ["f"]);
    let (_, body) = graph.contract(f).unwrap();
    let printed = Printer::new(&graph).lambdas(Lambdas::DeBruijn).text(body);
    assert_eq!(printed, r"λ[]. \ cons [] [] 0 (nil [])");
}
