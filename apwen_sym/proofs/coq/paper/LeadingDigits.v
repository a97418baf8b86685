(** If no power of a is a power of k, the numbers c a^j begin in base k with any digits that one
    likes. This is the density of the multiples of an irrational modulo 1, said on integers. *)

From mathcomp Require Import all_ssreflect zify.
From ApwenPaper Require Import FiniteMaps.
Set Implicit Arguments.
Unset Strict Implicit.

(** In base k, the digits of m begin with those of z. *)
Definition begins (k z m : nat) : Prop := exists s, z * k ^ s <= m < z.+1 * k ^ s.

Lemma quotient_is m d z : 0 < d -> (m %/ d == z) = (z * d <= m < z.+1 * d).
Proof. by move=> d0; rewrite -leq_divRL // -ltn_divLR // ltnS andbC eqn_leq. Qed.

(** 1 < U/V <= 1 + 1/z. *)
Definition just_above (z U V : nat) : Prop := [/\ 0 < V, V < U & z * U <= z.+1 * V].

(** * The powers of a ratio that is just above 1 step into every interval [z, z + 1) *)

Lemma crossing (P : pred nat) n : ~~ P 0 -> P n -> exists2 i, ~~ P i & P i.+1.
Proof.
move=> start; elim: n => [|n IH]; first by rewrite (negbTE start).
by case: (boolP (P n)) => [/IH|]; last exists n.
Qed.

Lemma overtake U V X Y : 0 < V -> V < U -> 0 < X -> exists i, Y * V ^ i < X * U ^ i.
Proof.
move=> V0 VU X0; have bernoulli i : (V + i) * V ^ i <= V * U ^ i.
  elim: i => [|i IH]; first by rewrite addn0.
  rewrite !expnS mulnA (mulnCA V U); apply: leq_trans (leq_mul VU IH).
  by rewrite mulnA leq_mul //; clear; lia.
exists (V * Y); apply: leq_trans (leq_pmull _ X0); rewrite -(ltn_pmul2l V0).
apply: leq_trans (bernoulli _); rewrite mulnA ltn_pmul2r ?expn_gt0 ?V0 //.
by rewrite -[X in X < _]add0n ltn_add2r.
Qed.

Lemma sweep_up z U V X Y : just_above z U V -> 0 < X < z * Y ->
  exists i, z * (Y * V ^ i) <= X * U ^ i < z.+1 * (Y * V ^ i).
Proof.
case=> V0 VU close /andP[X0 below]; have [n /ltnW past] := overtake (z * Y) V0 VU X0.
have [|i] := @crossing (fun i => z * Y * V ^ i <= X * U ^ i) n _ past.
  by rewrite !muln1 -ltnNge.
rewrite -ltnNge -!mulnA => before after; exists i.+1; rewrite after !expnS /=.
rewrite mulnCA (mulnCA Y) (mulnA z.+1); apply: leq_trans (leq_mul close (leqnn _)).
by rewrite (mulnC z) -mulnA ltn_pmul2l // (ltn_trans V0).
Qed.

Lemma sweep_down z U V X : just_above z U V -> z < X ->
  exists i, z * U ^ i <= X * V ^ i < z.+1 * U ^ i.
Proof.
case=> V0 VU close above; have [n past] := overtake X V0 VU (ltn0Sn z).
have [|i] := @crossing (fun i => X * V ^ i < z.+1 * U ^ i) n _ past.
  by rewrite !muln1 -leqNgt.
rewrite -leqNgt => before after; exists i.+1; rewrite after andbT !expnS mulnA.
apply: leq_trans (leq_mul close (leqnn _)) _.
by rewrite mulnAC (mulnC V) mulnA leq_mul.
Qed.

(** * Some power of a is close to a power of k *)

Section Independent.
Variables a k z : nat.
Hypotheses (a1 : 1 < a) (k1 : 1 < k) (z0 : 0 < z).
Hypothesis independent : forall p q, 0 < p -> a ^ p != k ^ q.

Let a_pos j : 0 < a ^ j. Proof. by rewrite expn_gt0 ltnW. Qed.
Let k_pos j : 0 < k ^ j. Proof. by rewrite expn_gt0 ltnW. Qed.

(** Scaled by powers of k, two of the numbers z a^j have the same integer part w. *)
Lemma same_integer_part : exists i p s q w,
  [/\ 0 < p, z <= w, z * a ^ i %/ k ^ s = w & z * a ^ (p + i) %/ k ^ (q + s) = w].
Proof.
pose scale j := trunc_log k (a ^ j); pose part j := z * a ^ j %/ k ^ scale j.
have small j : part j < z * k by rewrite ltn_divLR // -mulnA ltn_pmul2l // -expnS trunc_log_ltn.
have [i [p [p0 _ [same]]]] := pigeonhole (fun j => Ordinal (small j)).
have grows : scale i <= scale (p + i).
  by rewrite trunc_log_max // (leq_trans (trunc_logP _ _)) // leq_exp2l // leq_addl.
exists i, p, (scale i), (scale (p + i) - scale i), (part i); rewrite subnK //; split=> //.
by rewrite leq_divRL // leq_mul // trunc_logP.
Qed.

Lemma close_powers : exists p q, just_above z (a ^ p) (k ^ q) \/ just_above z (k ^ q) (a ^ p).
Proof.
have [i [p [s [q [w [p0 zw /eqP + /eqP]]]]]] := same_integer_part.
rewrite !quotient_is // !expnD (mulnCA z) !(mulnCA _ (k ^ q)).
move: (z * a ^ i) => n /andP[low /ltnW high] /andP[low' /ltnW high']; exists p, q.
have ratio U V : U * (w * k ^ s) <= V * (w.+1 * k ^ s) -> z * U <= z.+1 * V.
  rewrite !mulnA leq_pmul2r // => close; rewrite -(leq_pmul2r (leq_trans z0 zw)) -mulnA.
  by apply: leq_trans (leq_mul (leqnn z) close) _; move: zw; clear; nia.
have := independent q p0; rewrite neq_ltn => /orP[] less; [right | left]; split=> //; apply: ratio.
  exact: leq_trans low' (leq_mul _ high).
exact: leq_trans (leq_mul _ low) high'.
Qed.

Theorem powers_begin c : 0 < c -> exists j, begins k z (c * a ^ j).
Proof.
move=> c0; have [p [q [close|close]]] := close_powers.
  have [|i inside] := @sweep_up _ _ _ c (k ^ c) close.
    by rewrite c0 (leq_trans (ltn_expl c k1)) // leq_pmull.
  by exists (p * i), (c + q * i); rewrite expnD !expnM.
have [|i inside] := @sweep_down _ _ _ (c * a ^ z) close.
  by rewrite (leq_trans (ltn_expl z a1)) // leq_pmull.
by exists (z + p * i), (q * i); rewrite expnD !expnM mulnA.
Qed.

End Independent.
