(* The twin of lists.ced. Run it after the text of Base.v, followed by: Time Eval vm_compute in goal. *)
Definition xor (a b : bool) := if a then negb b else b.
Fixpoint morse n b (l : list bool) := match n with 0 => b :: l | S k => morse k b (morse k (negb b) l) end.
Fixpoint sums l s := match l with [] => [] | h :: t => let u := xor s h in u :: sums t u end.
Fixpoint changes l s := match l with [] => [] | h :: t => xor s h :: changes t h end.
Fixpoint zip l m := match l with [] => m | h :: t => match m with [] => [] | g :: u => xor h g :: zip t u end end.
Fixpoint none (l : list bool) := match l with [] => true | h :: t => if h then false else none t end.
Definition undone l := none (zip l (map negb (changes (sums (map negb l) false) false))).
Definition goal := undone (morse (S (add n10 n10)) false []).
