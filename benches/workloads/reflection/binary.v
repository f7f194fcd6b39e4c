(* The twin of binary.ced. Run it after the text of Base.v, followed by: Time Eval vm_compute in goal. *)
Inductive pos := one | even (a : pos) | odd (a : pos).
Fixpoint next p := match p with one => even one | even a => odd a | odd a => even (next a) end.
Definition carry (c : bool) p := if c then next p else p.
Fixpoint plus p q (c : bool) := match p with
  | one => carry c (next q)
  | even a => match q with one => carry c (odd a)
    | even b => if c then odd (plus a b false) else even (plus a b false)
    | odd b => if c then even (plus a b true) else odd (plus a b false) end
  | odd a => match q with one => carry c (even (next a))
    | even b => if c then even (plus a b true) else odd (plus a b false)
    | odd b => if c then odd (plus a b true) else even (plus a b true) end end.
Fixpoint times p q := match p with one => q | even a => even (times a q) | odd a => plus q (even (times a q)) false end.
Fixpoint same p q := match p, q with one, one => true | even a, even b => same a b | odd a, odd b => same a b | _, _ => false end.
Fixpoint falling n i := match n with 0 => one | S k => times i (falling k (next i)) end.
Fixpoint rising n i p := match n with 0 => p | S k => rising k (next i) (times i p) end.
Definition n700 := mul 7 n100.
Definition goal := same (falling n700 one) (rising n700 one one).
