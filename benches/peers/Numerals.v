(* The workloads of examples/numerals.lam that System F can type. The side-by-side command appends
   one goal to a copy of this file. Parigot's numerals need a recursive type, so they are left out. *)

Definition Nat : Prop := forall X : Prop, (X -> X) -> X -> X.
Definition mul (a b : Nat) : Nat := fun X s z => a X (b X s) z.
Definition suc (n : Nat) : Nat := fun X s z => s (n X s z).
Definition c2 : Nat := fun X s z => s (s z).
Definition c5 : Nat := fun X s z => s (s (s (s (s z)))).
Definition c10 := mul c2 c5.
Definition c10' := mul c5 c2.
Definition c22 := suc (suc (mul c2 c10)).
Definition c22' := suc (suc (mul c10' c2)).
Definition c100 := mul c10 c10.
Definition c100' := mul c10' c10'.
Definition c1M := mul (mul c100 c100) c100.
Definition c1M' := mul (mul c100' c100') c100'.
Definition c5M := mul c1M c5.
Definition c10M := mul c1M c10.
Definition c10M' := mul c1M' c10'.

Definition Tree : Prop := forall X : Prop, X -> (X -> X -> X) -> X.
Definition leaf : Tree := fun X l n => l.
Definition node (a b : Tree) : Tree := fun X l n => n (a X l n) (b X l n).
Definition fullTree (depth : Nat) : Tree := depth Tree (fun t => node t t) leaf.

Definition Bool : Prop := forall X : Prop, X -> X -> X.
Definition true : Bool := fun X t f => t.
Definition not (b : Bool) : Bool := fun X t f => b X f t.
