loop : ∀X:⋆. X := loop;
