-- Proofs by conversion alone. As a tree, the normal form of Parigot 10,000 has more than 2^10,000
-- nodes; the checker compares the graphs.

import parigot;

square : Eq Nat (mul 100 100) 10000 := λc. c;

regrouped : Eq Nat (mul 10 (mul 10 100)) (add (mul 99 100) 100) := λc. c;

predecessor : Eq Nat (pred (mul 100 100)) (mul 99 101) := λc. c;
