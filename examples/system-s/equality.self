-- Leibniz equality (Definition 4) and the contradiction of Definition 21.

Eq : ΠA:⋆. A → A → ⋆ := λA x y. ∀C : A → ⋆. C x → C y;

-- Any two things are equal.
⊥ : ⋆ := ∀A:⋆. ∀x y : A. Eq A x y;

refl : ∀A:⋆. ∀x:A. Eq A x x := λc. c;

sym : ∀A:⋆. ∀x y : A. Eq A x y → Eq A y x :=
  λ[A x y] e. e [λz. Eq A z x] (λc. c);

trans : ∀A:⋆. ∀x y z : A. Eq A x y → Eq A y z → Eq A x z :=
  λfirst second c. second (first c);

cong : ∀A B : ⋆. ∀f : A → B. ∀x y : A. Eq A x y → Eq B (f x) (f y) :=
  λ[A B f x y] e [C]. e [λz. C (f z)];
