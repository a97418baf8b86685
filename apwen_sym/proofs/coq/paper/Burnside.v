(** Proposition 5.6 with its middle term, which counts the fixed points of the powers of tau, and
    Proposition 5.9 in the paper's words. *)

From mathcomp Require Import all_ssreflect zify.
From ApwenPaper Require Import Definitions Cycles CycleCount.
Set Implicit Arguments.
Unset Strict Implicit.

(** Of the gcd(a, p) residues m with am = 0 modulo p, all but 0 are some n + 1. *)
Lemma count_fixed p a : 0 < p -> count (fun n => p %| a * (n + 1)) (iota 0 (p - 1)) + 1 = gcdn a p.
Proof.
move=> p0; rewrite -count_multiples // (big_ltn p0) big_add1 muln0 dvdn0 addnC; congr (_ + _).
rewrite -sum1_count big_mkcond /index_iota subn0 subn1; apply: eq_bigr => n _.
by rewrite addn1; case: dvdn.
Qed.

Theorem proposition_5_6_fixed_points p : odd p -> 3 <= p ->
  let total := \sum_(0 <= j < mu p) count (fun n => p %| (2 ^ j - 1) * (n + 1)) (iota 0 (p - 1)) in
  size (cycles p) * mu p = total /\ total + mu p = \sum_(0 <= j < mu p) gcdn (2 ^ j - 1) p.
Proof.
move=> op p3 total; suff second : total + mu p = \sum_(0 <= j < mu p) gcdn (2 ^ j - 1) p.
  by split=> //; apply: (@addIn (mu p)); rewrite second -proposition_5_6 // mulnDl mul1n.
under eq_bigr do rewrite -count_fixed ?odd_gt0 //.
by rewrite big_split /= sum_nat_const_nat subn0 muln1.
Qed.

Example fixed_points_9 :
  [seq count (fun n => 9 %| (2 ^ j - 1) * (n + 1)) (iota 0 8) | j <- iota 0 6] =
  [:: 8; 0; 2; 0; 2; 0].
Proof. by vm_compute. Qed.

Theorem odd_cycle_divisor p : odd p -> 3 <= p ->
  has_odd_cycle p <-> exists m p1, [/\ 1 <= m, 3 <= p1, p = m * p1 & odd (mu p1)].
Proof.
move=> op p3; apply: iff_trans (proposition_5_9 op) _.
split=> [[d [/dvdnP[m ep] d3 od]] | [m [d [_ d3 -> od]]]]; last by exists d; rewrite dvdn_mull.
by exists m, d; split=> //; case: m ep p3 => // ->.
Qed.

(** For p = 21 the order is even, and that of the divisor 7 is odd. The divisor 1 must be left out,
    since its order is odd and tau has no cycle of odd length for p = 3. *)
Example odd_cycle_21 :
  [/\ has_odd_cycle 21, mu 21 = 6 & mu 7 = 3] /\ mu 1 = 1 /\ ~~ has_odd_cycle 3.
Proof. by vm_compute. Qed.
