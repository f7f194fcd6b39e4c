-- With this type, `(λx. x x) (λx. x x)` would prove anything.
Bad : ⋆ := Bad → ∀X:⋆. X;
