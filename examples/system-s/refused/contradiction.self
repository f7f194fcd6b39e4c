import ../equality;

-- Theorem 9: the only candidate is the identity, and `C x` is not `C y`.
absurd : ⊥ := λ[A x y C] c. c;
