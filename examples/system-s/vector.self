-- Vectors (Definitions 5 to 7).

import church;

closure {
  vec : ⋆ → Nat → ⋆ := λU n. ιx. ∀C : Πp:Nat. vec U p → ⋆.
    (Πm:Nat. Πu:U. ∀y : vec U m. C m y → C (S m) (cons m u y)) → C 0 nil → C n x;
  nil : ∀U:⋆. vec U 0 := λy x. x;
  cons : Πn:Nat. ∀U:⋆. U → vec U n → vec U (S n) := λn v l y x. y n v (l y x);
}

VecInd : ∀U:⋆. Πn:Nat. ∀C : Πp:Nat. vec U p → ⋆.
    (Πm:Nat. Πu:U. ∀y : vec U m. C m y → C (S m) (cons m u y)) →
    C 0 nil → Πx : vec U n. C n x :=
  λn s z x. x s z;

append : ∀U:⋆. Πn1 n2 : Nat. vec U n1 → vec U n2 → vec U (add n1 n2) :=
  λ[U] n1 n2 l1 l2.
    VecInd [U] n1 [λp _. vec U (add p n2)] (λn x v. cons (add n n2) x v) l2 l1;

length : ∀U:⋆. ∀n:Nat. vec U n → Nat := λl. l [λ_ _. Nat] (λ_ _. S) 0;

length_is_index : ∀U:⋆. Πn:Nat. Πl : vec U n. Eq Nat (length l) n :=
  λ[U] n. VecInd [U] n [λp l. Eq Nat (length l) p]
    (λm u hypothesis. cong hypothesis) (λc. c);

pair : vec Nat 2 := cons 1 4 (cons 0 2 nil);
