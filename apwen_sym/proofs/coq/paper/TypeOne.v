(** Theorems 4.2 and 1.6: period-doubling is the only apwenian sequence of bits that is fixed by a
    substitution of constant length. *)

From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect ssralg ssrZ zify.
From ApwenPaper Require Import Definitions Criteria Classics Uniform.
Set Implicit Arguments.
Unset Strict Implicit.

(** Equal letters have equal blocks. The argument needs no more of the substitution. *)
Definition same_blocks (b : nat -> bool) (p : nat) : Prop :=
  forall m n, b m = b n -> forall j, j < p -> b (m * p + j) = b (n * p + j).

Lemma same_blocks_square b p : 0 < p -> same_blocks b p -> same_blocks b (p * p).
Proof.
move=> p0 same m n E j small; rewrite (divn_eq j p) !mulnA !addnA -!mulnDl.
by apply: (same); [apply: same; rewrite ?ltn_divLR | rewrite ltn_mod].
Qed.

Section Booleans.
Variables (b : nat -> bool) (p : nat).
Hypotheses (long : 2 < p) (same : same_blocks b p) (first : b 0).
Hypothesis rule : forall n, b n = b (2 * n + 1) (+) b (2 * n + 2).

Let p1 : 1 < p := ltnW long.
Let p0 : 0 < p := ltnW p1.

Lemma rule_at_start n : b (n * p + 0) = b (2 * n * p + 1) (+) b (2 * n * p + 2).
Proof. by rewrite addn0 rule mulnA. Qed.

Lemma rule_at_end n :
  b (n * p + (p - 1)) = b ((2 * n + 1) * p + (p - 1)) (+) b ((2 * n + 2) * p + 0).
Proof. by rewrite rule; congr (b _ (+) b _); lia. Qed.

(** The first case of the paper's proof: the sequence cannot start with 1 1 0. *)
Lemma second_letter : b 1 = false.
Proof.
apply/negP => b1; have b2 : b 2 = false by move: (rule 0); rewrite first b1; case: (b 2).
have E : b 1 = b 0 by rewrite b1 first.
have last : p - 1 < p by lia.
have zero : b (2 * p + 0) = false.
  by move: (rule_at_end 0); rewrite (same E last); case: b; case: b.
(* The block at 4p would equal neither the block at 0 nor the block at 2p. *)
move: (rule_at_start 2); rewrite zero; case b4: (b 4).
  by rewrite !(@same 4 0) ?first // b1 b2.
by rewrite !(@same 4 2) ?b2 // -(rule_at_start 1) (same E) // first.
Qed.

Lemma blocks_start n : b (n * p + 0).
Proof.
have b2 : b 2 = b 0 by rewrite (rule 0) second_letter.
case bn: (b n); first by rewrite (@same n 0) ?first.
by rewrite (@same n 1) ?second_letter // rule_at_start !(same b2) // -(rule 0).
Qed.

(** The blocks of n and 2n + 1 end differently, so those two letters differ. *)
Lemma odd_letters n : b (2 * n + 1) = ~~ b n.
Proof.
suff : b (2 * n + 1) <> b n by case: b; case: b.
move=> E; have := rule_at_end n; rewrite blocks_start (same E); first by case: b.
by lia.
Qed.

Lemma even_letters n : b (2 * n).
Proof. by case: n => // n; move: (rule n); rewrite odd_letters mulnSr; case: b; case: b. Qed.

End Booleans.

Lemma apwenian_period_doubling sigma p c : 2 <= p -> constant_length sigma 0%Z 1%Z p ->
  bits c -> fixed_point sigma c -> apwenian_bits c -> is_period_doubling c.
Proof.
move=> long uniform letters fixed /(theorem_1_5 letters)[c0 holds]; have p0 := ltnW long.
have blocks := proj1 (bits_blocks p0 letters uniform) fixed.
pose b n := c n == 1%Z; have value n : c n = if b n then 1%Z else 0%Z.
  by rewrite /b; case: (letters n) => ->.
have first : b 0 by apply/eqP.
have rule n : b n = b (2 * n + 1) (+) b (2 * n + 2).
  by move: (holds n); rewrite /bit_rule !value; do 3!case: (b _).
(* The square of sigma has a length of 3 or more. *)
have same : same_blocks b (p * p).
  by apply: same_blocks_square => // m n E j jp; rewrite /b !blocks // (value m) E -value.
have longer : 2 < p * p by nia.
apply/(fixed_point_pairs (fun=> 1%Z) (Z.sub 1)) => n.
by rewrite !value (@even_letters b (p * p)) // (@odd_letters b (p * p)) //; case: (b n).
Qed.

Theorem theorem_1_6 sigma p c : 2 <= p -> constant_length sigma 0%Z 1%Z p ->
  bits c -> fixed_point sigma c -> apwenian_bits c <-> is_period_doubling c.
Proof.
move=> long uniform letters fixed; split; last exact: period_doubling.
exact: apwenian_period_doubling long uniform letters fixed.
Qed.

Theorem theorem_4_2 sigma p c : 2 <= p -> constant_length sigma 0%Z 1%Z p ->
  bits c -> c 0 = 1%Z -> fixed_point sigma c -> apwenian_bits c <-> is_period_doubling c.
Proof. by move=> long uniform letters _; apply: theorem_1_6 long uniform letters. Qed.

(** Just one sequence is the period-doubling sequence, and it meets the hypotheses. *)
Example period_doubling_unique : exists c,
  [/\ constant_length (fun a => [:: 1; 1 - a]%Z) 0%Z 1%Z 2, bits c, c 0 = 1%Z
    & forall x, is_period_doubling x <-> x =1 c].
Proof.
have [c [letters fixed [c0 _]]] := period_doubling_exists; exists c; split=> // x.
have blocks y := @fixed_point_blocks (fun a => [:: 1; 1 - a]%Z) 2 y isT (fun=> erefl).
move/blocks: fixed => C; split=> [/blocks X | E].
  by apply: (blocks_unique _ X C) => //; rewrite c0; apply: (X 0 0).
by apply/blocks => n j small; rewrite !E C.
Qed.

(** So does the Cantor sequence, which is another. *)
Example cantor : exists c, let sigma a := [:: a; 0; a]%Z in
  [/\ constant_length sigma 0%Z 1%Z 3, bits c, fixed_point sigma c
    & mkseq c 9 = [:: 1; 0; 1; 0; 0; 0; 1; 0; 1]%Z].
Proof.
exists (uniform_limit (fun a => [:: a; 0; a]%Z) 3 1%Z); split=> //.
  apply: (@uniform_limit_letters _ 3 1%Z _ _ (fun a => a = 0 \/ a = 1)%Z); auto.
  by move=> a [|[|[|]]] //=; auto.
by apply/(@fixed_point_blocks _ 3) => //; apply: uniform_limit_blocks.
Qed.
