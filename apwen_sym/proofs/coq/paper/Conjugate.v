(** Proposition 7.3: the determinants of a 0-1 sequence and of its conjugate. *)

From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect ssralg zmodp ssrZ.
From ApwenPaper Require Import Definitions Determinants Parity.
Import GRing.Theory.
Local Open Scope ring_scope.

Lemma conjugate_sum (c : nat -> 'F_2) n :
  hankel c n.+1 + hankel (fun i => 1 - c i) n.+1 = hankel (fun i => c i + c i.+2) n.
Proof.
pose e i := c i.+1 - c i; rewrite !hankel_bordered.
rewrite [X in _ + X](@eq_bordered _ _ (fun i => 1 - c i) _ e) // => [|i]; last first.
  by rewrite /e; move: (c _) (c _); by_cases.
rewrite bordered_add (@eq_bordered _ _ (fun=> 1) _ e) // => [|i]; last by rewrite addrC subrK.
by rewrite bordered_ones; apply: eq_hankel => i; rewrite /e; move: (c _) (c _) (c _); by_cases.
Qed.

Section Conjugate.
Variable c : nat -> Z.
Hypothesis letters : bits c.

Let conjugate i := (1 - c i)%Z.
Let v i := ((c i + c (i + 2)%N) mod 2)%Z.

Theorem proposition_7_3 n : (1 <= n)%N ->
  Z.odd (hankel c n + hankel conjugate n)%Z = Z.odd (hankel v (n - 1)).
Proof.
case: n => // n _; apply/eq_mod2; rewrite subn1 [LHS]mod2D !hankel_mod2 /=.
rewrite [X in _ + X](@eq_hankel _ _ (fun i => 1 - (mod2 \o c) i)) => [|i]; last first.
  by rewrite /comp /conjugate; case: (letters i) => ->; apply/eqP.
rewrite conjugate_sum; apply: eq_hankel => i; rewrite /comp /v addn2.
by case: (letters i) => ->; case: (letters i.+2) => ->; apply/eqP.
Qed.

Theorem proposition_7_3_apwenian :
  (forall n, (1 <= n)%N -> Z.odd (hankel c n + hankel conjugate n)%Z) <-> apwenian_bits v.
Proof.
split=> all n positive; first by have := all n.+1 isT; rewrite proposition_7_3 // subn1.
by rewrite proposition_7_3 //; case: (n - 1)%N => [|m]; rewrite ?hankel0 ?all.
Qed.

End Conjugate.
