import ../church;

leak : ∀n:Nat. Nat := λ[n]. n;
