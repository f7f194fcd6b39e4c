-- Church numerals that carry their own induction principle (Definition 1).

import equality;

closure {
  Nat : ⋆ := ιx. ∀C : Nat → ⋆. (∀n:Nat. C n → C (S n)) → C 0 → C x;
  S : Nat → Nat := λn s z. s (n s z);
  0 : Nat := λs z. z;
}

-- Theorem 2
Ind : ∀C : Nat → ⋆. (∀n:Nat. C n → C (S n)) → C 0 → Πn:Nat. C n :=
  λs z n. n s z;

-- Definition 3
add : Nat → Nat → Nat := λm n. Ind [λ_. Nat] S n m;

mul : Nat → Nat → Nat := λm n. Ind [λ_. Nat] (add n) 0 m;

-- Theorem 3. With no η, `add x 0` and `x` do not convert, so it takes induction.
add_zero : Πx:Nat. Eq Nat (add x 0) x :=
  Ind [λn. Eq Nat (add n 0) n] (λhypothesis. cong hypothesis) (λc. c);

-- Theorem 10. The motive picks `x` at 0 and `y` at 1.
zero_is_not_one : Eq Nat 0 1 → ⊥ :=
  λe [A x y C]. e [λn. C (n [λ_. A] (λ_. y) x)];
