//! What System S and Trellys find that the source leaves out.

use crate::setting::{SYSTEM_S, Setting, TRELLYS};

pub(crate) const LISTS: Setting = SYSTEM_S.after(
    "import church;
     closure {
       List : ⋆ → ⋆ := λA. ιl. ∀C : List A → ⋆.
         (Πa:A. Πrest : List A. C rest → C (cons a rest)) → C nil → C l;
       nil : ∀A:⋆. List A := λc n. n;
       cons : ∀A:⋆. A → List A → List A := λa rest c n. c a rest (rest c n);
     }
     id : ∀A:⋆. A → A := λx. x;
     const : ∀A B : ⋆. A → B → A := λa b. a;
     length : ∀A:⋆. List A → Nat := λxs. xs [λ_. Nat] (λ_ _ r. S r) 0;
     append : ∀A:⋆. List A → List A → List A := λ[A] xs ys. xs [λ_. List A] (λa _ r. cons a r) ys;
     map : ∀A B : ⋆. (A → B) → List A → List B := λ[A B] f xs. xs [λ_. List B] (λa _ r. cons (f a) r) nil;",
);

#[test]
fn refl_and_sym_take_any_well_typed_sides() {
    SYSTEM_S.accepts(include_str!("faults/refl-nil.self"));
    let sides = [
        ("Nat", "length (append [Nat] nil nil)"),
        ("Nat", "length (map S nil)"),
        ("Nat", "length (cons (nil [Nat]) nil)"),
        ("Nat", "const 0 (nil [Nat])"),
        ("Nat", "const 0 (append [Nat] nil nil)"),
        ("Nat", "n [λ_. Nat] S 0"),
        ("Nat", "Ind [λ_. Nat] (λk. S (S k)) 0 n"),
        ("Nat", "let m := S n in add m m"),
        ("Nat", "(λ(a b : Nat). add a b) n 1"),
        ("Nat", "λs z. s z"),
        ("List Nat", "map [Nat] (λx. add x n) xs"),
        ("List Nat", "xs [λ_. List Nat] (λa _ r. cons a r) nil"),
        ("List (List Nat)", "cons nil (cons nil nil)"),
        ("List (Nat → Nat)", "cons (λx. x) nil"),
        ("Nat → Nat", "λx. add x n"),
        ("∀A:⋆. A → A", "λx. x"),
        ("∀F : ⋆ → ⋆. F Nat → F Nat", "id"),
        ("ιx. ∀C : Nat → ⋆. Nat", "n"),
    ];
    for (ty, side) in sides {
        let (given, equation) = ("Πn:Nat. Πxs : List Nat.", format!("Eq ({ty}) ({side})"));
        LISTS.accepts(&format!(
            "p : {given} {equation} ({side}) := λn xs. refl;
             q : {given} Πy : {ty}. {equation} y → Eq ({ty}) y ({side}) := λn xs y e. trans (sym e) refl;"
        ));
    }
}

#[test]
fn a_polymorphic_argument_is_instantiated_as_the_rest_asks() {
    LISTS.accepts(
        "a : List (List Nat) := cons nil nil;
         b : List (List (List Nat)) := cons (cons nil nil) (cons nil nil);
         c := cons nil a;
         d : List Nat := id (id nil);
         e : List (Nat → Nat) := cons id (cons S nil);
         f := cons id (cons S nil);
         g : List (∀A:⋆. A → A) := cons id nil;
         h : Nat := length (cons nil nil);",
    );
    LISTS.refuses("a : List Nat := cons nil nil;", "does not have the type");
}

const NAT: Setting = TRELLYS
    .after("import nat; data List (A : ⋆) where { nil : List A; cons : A → List A → List A }");

#[test]
fn any_branch_may_tell_the_type_of_a_case() {
    TRELLYS.accepts(include_str!("faults/branch-order.trellys"));
    let pairs = [
        ("0", "abort"),
        ("nil [Nat]", "cons 0 nil"),
        ("pred", "λn. n"),
        ("pred", "λn:Nat. abort"),
        ("pred", "rec f. λn. f n"),
        ("(join : 0 = 0)", "join"),
        ("0", "let n := 1 in abort"),
        (
            "case b of { true ⇒ abort | false ⇒ 1 }",
            "case b of { true ⇒ abort | false ⇒ abort }",
        ),
    ];
    for (telling, silent) in pairs {
        for [first, second] in [["true", "false"], ["false", "true"]] {
            NAT.accepts(&format!(
                "f := λb:Bool. case b of {{ {first} ⇒ {telling} | {second} ⇒ {silent} }};
                 g := λb:Bool. case b of {{ {second} ⇒ {silent} | {first} ⇒ {telling} }};
                 same : f = g := join;"
            ));
        }
    }
    NAT.refuses(
        "n := case true of { true ⇒ abort | false ⇒ abort };",
        "nothing here tells",
    );
}

#[test]
fn branches_are_blamed_in_the_order_written() {
    let (checker, report) = NAT.check_with(
        crate::setting::options(),
        "n := case true of { true ⇒ 0 | false ⇒ Nat };",
    );
    assert_eq!(checker.sources().text(report.errors[0].span), "Nat");
}

#[test]
fn a_side_of_an_equation_may_take_the_type_of_the_other() {
    NAT.accepts(
        "one : List Nat := cons 1 nil;
         p : one = cons 1 nil := join;
         q : cons 1 nil = one := p;
         r : (λx:Nat. 0) abort = abort := join;
         T := λabort : Bool. 0 = abort;",
    );
    NAT.refuses("T := 0 = nil;", "makes a member of `List`");
    NAT.refuses("T := nil = nil;", "nothing here tells");
}

#[test]
fn a_constructor_with_its_parameters_is_counted_with_them() {
    NAT.refuses("l := cons [Nat] 1;", "takes 3 arguments, and has 2");
    NAT.refuses("l : List Nat := cons 1;", "takes 2 arguments, and has 1");
}
