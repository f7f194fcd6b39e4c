import ../church;

-- The self type of `m` speaks of `m`, and of no other number.
other : ∀C : Nat → ⋆. (∀n:Nat. C n → C (S n)) → C 0 → Πm n : Nat. C n :=
  λ[C] s z m n. m [C] s z;
