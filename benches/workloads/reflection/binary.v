(* The twin of binary.ced. Run it after the text of Base.v, followed by: Time Eval vm_compute in goal. *)
Fixpoint falling n i := match n with 0 => one | S k => times i (falling k (next i)) end.
Fixpoint rising n i p := match n with 0 => p | S k => rising k (next i) (times i p) end.
Definition n700 := mul 7 n100.
Definition goal := same (falling n700 one) (rising n700 one one).
