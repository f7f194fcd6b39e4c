(* The twin of counter.ced. Run it after the text of Base.v, followed by: Time Eval vm_compute in goal. *)
Fixpoint repeat n (f : pos -> pos) x := match n with one => f x | even a => repeat a f (repeat a f x) | odd a => f (repeat a f (repeat a f x)) end.
Fixpoint under (bit : pos -> pos) n := match n with 0 => one | S k => bit (under bit k) end.
Definition goal := same (repeat (under odd 22) next one) (under even 23).
