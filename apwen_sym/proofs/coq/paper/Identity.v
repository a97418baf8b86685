(** Lemmas 3.1 to 3.3, on the identity 1 + x^2 f(x^2) = x f_odd + f_even modulo 2. Criteria.v proves
    Theorem 1.5 without them, so Lemma 3.2 is derived from that theorem. *)

From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect ssralg zmodp ssrZ zify.
From ApwenPaper Require Import Definitions Determinants Parity Criteria Levels Uniform.
Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory.

Lemma bit_rule_mod2 c n :
  bit_rule c n <-> mod2 (c n) = mod2 (c (2 * n + 1)%N + c (2 * n + 2)%N)%R.
Proof. by rewrite /bit_rule /mod2 !Zmod_odd -[(_ + _)%R]/(_ + _)%Z; do 2!case: Z.odd. Qed.

(** The coefficient of x^(2n+2) in the identity is the rule at n, and the others say only that c_0
    is odd. *)
Lemma identity_rules c : series_identity c <-> Z.odd (c 0) /\ forall n, bit_rule c n.
Proof.
have index n : 2 * n + 1 = n.*2.+1 /\ 2 * n + 2 = n.*2.+2 by lia.
split=> [identity | [first rule]]; last move=> [|[|m]] //=.
- split=> [|n]; first by apply/odd_mod2; have /= <- := identity 0.
  apply/bit_rule_mod2; have [-> ->] := index n.
  by have /= := identity n.*2.+2; rewrite odd_double doubleK.
- exact/esym/odd_mod2.
rewrite -(odd_double_half m); case: (odd m); rewrite /= ?add0n odd_double //=.
by have /bit_rule_mod2 := rule m./2; have [-> ->] := index m./2; rewrite doubleK.
Qed.

Theorem lemma_3_1 c : c 0 = 1%Z -> (forall n, bit_rule c n) <-> series_identity c.
Proof. by move=> c0; have := identity_rules c; rewrite c0 /=; intuition. Qed.

(** * Lemma 3.2 *)

Lemma identity_nonsingular c : c 0 = 1%Z -> series_identity c <-> nonsingular (mod2 \o c).
Proof.
move=> c0; apply: iff_trans (iff_sym (lemma_3_1 c0)) _.
apply: iff_trans (iff_sym (lockstep_always (bits_lockstep c0))) _.
split=> [all [|n] | all n _]; first by rewrite hankel0.
  by have /odd_hankel-> := all n.+1 isT.
by apply/odd_hankel; move: (all n); case: (F2_cases (hankel (mod2 \o c) n)) => ->.
Qed.

Local Open Scope ring_scope.

Lemma level_mod2 f u g : level f u g -> level (mod2 \o f) (mod2 u) (mod2 \o g).
Proof.
have [_ _ times] := mod2_morphism.
move=> step n; transitivity (mod2 (series_product f (denominator u g) n)).
  rewrite /series_product (big_morph mod2 mod2D (erefl : mod2 0 = 0)); apply: eq_bigr => i _.
  rewrite times !denominatorE; case: (n - i)%N => [|[|k]] //.
  by rewrite (morphismN mod2_morphism).
by rewrite step times; case: n.
Qed.

(** With f(0) = 1, one level only shifts the determinants by an order. *)
Theorem lemma_3_2 (u : Z) (g : nat -> Z) : g 0%N = 1 ->
  let d n := series_one n + u * times_x series_one n - times_x (times_x g) n in
  (exists f, series_product f d =1 series_one) /\
  forall f, series_product f d =1 series_one -> series_identity f <-> series_identity g.
Proof.
move=> g0 d; have d0 : d 0%N = 1 := denominatorE u g 0.
split=> [|f inverse]; first by exists (reciprocal d); apply: reciprocalP.
have f0 : f 0%N = 1 by have := inverse 0%N; rewrite series_product0 d0 mulr1.
have /level_mod2 step : level f u g by move=> n; rewrite f0 mul1r; apply: inverse.
apply: iff_trans (identity_nonsingular f0) (iff_trans _ (iff_sym (identity_nonsingular g0))).
by apply: (level_nonsingular step); rewrite /= f0.
Qed.

Local Close Scope ring_scope.

(** * Lemma 3.3 *)

Theorem lemma_3_3 (t : nat -> Z) : t 0 = 1%Z -> (forall n, t (2 * n) = t n) ->
  (forall n, (t (2 * n + 1)%N mod 2 = (1 + t n) mod 2)%Z) ->
  series_identity (fun n => t n + t (n + 2)%N)%Z.
Proof.
move=> first evens odds; have flip n : Z.odd (t (2 * n + 1)) = ~~ Z.odd (t n).
  by move: (odds n); rewrite !Zmod_odd Z.odd_add; do 2!case: (Z.odd (t _)).
apply/identity_rules; split=> [|n]; first by rewrite Z.odd_add (evens 1) (flip 0) first.
rewrite /bit_rule !Zmod_odd !Z.odd_add addnAC -!mulnSr !flip !evens addn2.
by do 3!case: Z.odd.
Qed.

(** * Examples *)

Example thue_morse_from_one : exists t : nat -> Z,
  [/\ bits t, forall n, t (2 * n) = t n, forall n, (t (2 * n + 1)%N mod 2 = (1 + t n) mod 2)%Z
    & mkseq t 8 = [:: 1; 0; 0; 1; 0; 1; 1; 0]%Z].
Proof.
pose sigma a := [:: a; 1 - a]%Z; pose t := uniform_limit sigma 2 1%Z.
have letters : bits t.
  apply: (@uniform_limit_letters _ 2 1%Z _ _ (fun a => a = 0 \/ a = 1)%Z); auto.
  by move=> a [|[|]] // [] ->; auto.
have /(fixed_point_pairs id (Z.sub 1)) pairs : fixed_point sigma t.
  by apply/(@fixed_point_blocks _ 2) => //; apply: uniform_limit_blocks.
exists t; split=> // n; first exact: (pairs n).1.
by rewrite (pairs n).2; case: (letters n) => ->.
Qed.

(** The identity holds for 1 + x + x^3 + x^7 + ..., whose terms obey c_(2n+1) = c_n and
    c_(2n+2) = 0. It fails for 1 / (1 - x). *)
Example identity_cases :
  (exists c, [/\ mkseq c 8 = [:: 1; 1; 0; 1; 0; 0; 0; 1]%Z, bits c & series_identity c]) /\
  ~ series_identity (fun=> 1%Z).
Proof.
split; last by move/(_ 2)/eqP.
pose c n := if n.+1 == 2 ^ logn 2 n.+1 then 1%Z else 0%Z; exists c; split.
- by vm_compute.
- by move=> n; rewrite /c; case: ifP; auto.
apply/lemma_3_1 => // n; rewrite /bit_rule /c -addnS -mulnSr lognM // add1n expnS eqn_pmul2l //.
rewrite (@logn_coprime 2 (2 * n.+1).+1) ?coprime2n; last by lia.
by rewrite mulnS; case: ifP.
Qed.

(** 1 / (1 - x - x^2) starts with the Fibonacci numbers. *)
Example fibonacci_level :
  let d n := (series_one n + (-1) * times_x series_one n - times_x (times_x series_one) n)%R in
  mkseq (series_product (nth 0%Z [:: 1; 1; 2; 3; 5]%Z) d) 5 = mkseq series_one 5.
Proof. by rewrite /mkseq /= /series_product !big_ord_recl !big_ord0. Qed.
