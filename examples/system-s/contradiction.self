-- Theorem 1: 0 ≠ 1 needs no self type, once a contradiction means that all things are equal.

import equality;

Nat : ⋆ := ∀X:⋆. (X → X) → X → X;
0 : Nat := λs z. z;
S : Nat → Nat := λn s z. s (n s z);

Absurd : ⋆ := ∀A:⋆. Πx y : A. Eq A x y;

zero_is_not_one : Eq Nat 0 1 → Absurd :=
  λe [A] x y [C]. e [λn. C (n [A] (λ_. y) x)];
