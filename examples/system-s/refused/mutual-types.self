closure {
  Even : ⋆ := ∀X:⋆. X → (Odd → X) → X;
  Odd : ⋆ := ∀X:⋆. (Even → X) → X;
}
