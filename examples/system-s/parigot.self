-- Parigot numerals (Definition 2). The step is given the predecessor, so `Nat` occurs in itself:
-- positively, though not strictly so.

import equality;

closure {
  Nat : ⋆ := ιx. ∀C : Nat → ⋆. (Πn:Nat. C n → C (S n)) → C 0 → C x;
  S : Nat → Nat := λn s z. s n (n s z);
  0 : Nat := λs z. z;
}

Ind : ∀C : Nat → ⋆. (Πn:Nat. C n → C (S n)) → C 0 → Πn:Nat. C n :=
  λs z n. n s z;

add : Nat → Nat → Nat := λm n. Ind [λ_. Nat] (λ_. S) n m;

mul : Nat → Nat → Nat := λm n. Ind [λ_. Nat] (λ_. add n) 0 m;

-- The recursive result is never used, so this takes the same few steps on every numeral.
pred : Nat → Nat := λn. n [λ_. Nat] (λsmaller _. smaller) 0;

-- It needs no induction: the two sides convert.
pred_succ : Πn:Nat. Eq Nat (pred (S n)) n := λn. refl;

succ_injective : ∀m n : Nat. Eq Nat (S m) (S n) → Eq Nat m n :=
  λe. cong [Nat] [Nat] [pred] e;

add_zero : Πx:Nat. Eq Nat (add x 0) x :=
  Ind [λn. Eq Nat (add n 0) n] (λ_ hypothesis. cong hypothesis) refl;

zero_is_not_one : Eq Nat 0 1 → ⊥ :=
  λe [A x y C]. e [λn. C (n [λ_. A] (λ_ _. y) x)];
