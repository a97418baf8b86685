(** Section 6: an apwenian fixed point of constant length on signs comes from a substitution of
    type II. Lemmas 6.2 to 6.5, Theorem 6.1 and Theorem 1.2.

    The arguments are sums over GF(2), so they are made on booleans first. There [true] stands for
    the letter -1, and (+) is addition. *)

From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect ssralg ssrZ zify.
From ApwenPaper Require Import Definitions Criteria Products Uniform.
Set Implicit Arguments.
Unset Strict Implicit.

(** * On booleans *)

Section Booleans.
(** [free j] says that j is not in A: offset j of a block depends on the letter it comes from. *)
Variables (p : nat) (x free : nat -> bool).
Hypotheses (long : 1 < p) (start : x 0 = false).
Hypothesis blocks : forall n j, j < p -> x (n * p + j) = x j (+) (free j && x n).
Hypothesis rule : forall n, x n (+) x (n + 1) (+) x (2 * n + 1) (+) x (2 * n + 2).

Let positive : 0 < p := ltnW long.

Lemma third_letter : x 2 = true.
Proof. by have := rule 0; rewrite start /= addbb. Qed.

Lemma rule_solved n : x (2 * (n + 1)) = ~~ (x n (+) x (n + 1) (+) x (2 * n + 1)).
Proof. by rewrite mulnDr (addbP (rule n)). Qed.

(** Cases (i) and (ii) of Lemma 6.2 are r = 0 and r = 1. *)
Definition scales (r : nat) (c : bool) : Prop := forall n, x (2 * n + r) = c (+) x n.

Definition thue_morse_rules : Prop := forall n, x (2 * n) = x n /\ x (2 * n + 1) = ~~ x n.

Lemma even_scaling c : scales 0 c -> thue_morse_rules.
Proof.
move=> scaled; have even n : x (2 * n) = x n.
  by rewrite -[2 * n]addn0 scaled; have := scaled 0; rewrite start addbF => <-.
move=> n; split=> //; have := rule_solved n; rewrite even.
by case: (x n); case: (x (n + 1)); case: (x (2 * n + 1)).
Qed.

Lemma odd_to_even c n : scales 1 c -> 0 < n -> x (2 * n) = ~~ c (+) x n.
Proof.
move=> scaled /subnK <-; rewrite rule_solved scaled.
by case: (c); case: (x (n - 1)); case: (x (n - 1 + 1)).
Qed.

(** If x(2n + 1) = x(n), then x(1) = x(4) = x(0). So blocks 1 and 4 are equal to block 0, and yet
    x(4p + 1) = x(2p) differs from x(p). *)
Lemma odd_never_copies : ~ scales 1 false.
Proof.
move=> scaled; have one : x 1 = false by rewrite [x 1](scaled 0).
have four : x 4 = false by rewrite (@odd_to_even _ 2 scaled) // third_letter.
have := scaled (2 * p); rewrite (odd_to_even scaled) // mulnA blocks // four one.
by have := blocks 1 positive; rewrite mul1n addn0 start one !andbF => ->.
Qed.

Lemma scaling_is_thue_morse r c : r < 2 -> scales r c -> thue_morse_rules.
Proof.
case: r => [_ /even_scaling | [_|]] //; case: c => [scaled [|n] | /odd_never_copies] //.
by rewrite scaled (odd_to_even scaled).
Qed.

(** The paper states without proof that A is empty for Thue-Morse. Block 2 is block 1 with each
    term doubled, so offset j is like offset j/2. Hence all offsets are alike, and p - 1 is free. *)
Lemma thue_morse_free j : thue_morse_rules -> j < p -> free j.
Proof.
move=> doubles; have one : x 1 = true by rewrite (proj2 (doubles 0)) start.
have halve n (r : bool) : x (2 * n + r) = r (+) x n.
  by have [] := doubles n; case: r; rewrite ?addn0.
have alike k : k < p -> free k = free 0.
  elim/ltn_ind: k => k IH kp; have [-> // | k0] := posnP k.
  have [h [r E]] : exists h (r : bool), k = 2 * h + r by exists k./2, (odd k); lia.
  rewrite -(IH h); [|lia..]; have := blocks 2 kp.
  rewrite {1 2}E addnA -mulnDr !halve -[p]mul1n blocks; last by lia.
  by rewrite one third_letter !andbT addbA => /addbI.
have last : p - 1 < p by lia.
move=> jp; rewrite alike // -(alike _ last); have [_] := doubles (p - 1).
rewrite (_ : _ + 1 = 1 * p + (p - 1)) ?blocks ?one ?andbT //; last by lia.
by case: (x _); case: (free _).
Qed.

Lemma scaling_empties_A r c j : r < 2 -> scales r c -> j < p -> free j.
Proof. by move=> small /(scaling_is_thue_morse small)/thue_morse_free; apply. Qed.

(** The rule at np + p - 1, whose terms lie on both sides of the end of a block. *)
Lemma rule_across n :
  (free (p - 1) && (x n (+) x (2 * n + 1))) (+) (free 0 && ~~ (x n (+) x (2 * n + 1))).
Proof.
have last : p - 1 < p by lia.
have := rule (n * p + (p - 1)).
have -> : 2 * (n * p + (p - 1)) + 2 = 2 * (n + 1) * p + 0 by lia.
have -> : 2 * (n * p + (p - 1)) + 1 = (2 * n + 1) * p + (p - 1) by lia.
have -> : n * p + (p - 1) + 1 = (n + 1) * p + 0 by lia.
rewrite !blocks // rule_solved start.
by move: (x (p - 1)) (free (p - 1)) (free 0) (x n) (x (n + 1)) (x (2 * n + 1)); do 6!case.
Qed.

(** If an end were in A, that rule would make x(n) + x(2n + 1) constant. *)
Lemma ends_free : free 0 && free (p - 1).
Proof.
apply: contraT => bound; suff scaled : scales 1 (free (p - 1)).
  by rewrite !(scaling_empties_A _ scaled) // in bound; lia.
move=> n; move: bound (rule_across n).
by case: (free 0); case: (free (p - 1)); case: (x n); case: (x (2 * n + 1)).
Qed.

Lemma adjacent_terms n j : j + 1 < p -> x (n * p + j) (+) x (n * p + (j + 1)) =
  x j (+) x (j + 1) (+) ((free j (+) free (j + 1)) && x n).
Proof.
move=> jp; rewrite !blocks //; last exact: leq_ltn_trans (leq_addr _ _) jp.
by rewrite addbACA andb_addl.
Qed.

(** The rule at np + j, less the rule at j, when its last two terms lie in one block, 2n + r. *)
Lemma rule_within j r k n : j + 1 < p -> k + 1 < p -> 2 * j + 1 = r * p + k ->
  (free j (+) free (j + 1)) && x n = (free k (+) free (k + 1)) && (x (2 * n + r) (+) x r).
Proof.
move=> jp kp E; have := rule (n * p + j); have := rule j.
have -> : 2 * (n * p + j) + 2 = (2 * n + r) * p + (k + 1) by lia.
have -> : 2 * (n * p + j) + 1 = (2 * n + r) * p + k by lia.
have -> : 2 * j + 2 = r * p + (k + 1) by lia.
rewrite E -addnA -!(addbA (_ (+) _)) !adjacent_terms // andb_addr.
by move: (x j (+) _) (x k (+) _) (_ && x n) (_ && x r) (_ && x (2 * n + r)); do 5!case.
Qed.

(** If A held just one of j and j + 1, then x would be constant or would scale. *)
Lemma neighbours j : j + 1 < p -> 2 * j + 2 != p -> free j = free (j + 1).
Proof.
move=> jp middle; have [r [k [small kp E]]] :
    exists r k, [/\ r < 2, k + 1 < p & 2 * j + 1 = r * p + k].
  have [low | high] := ltnP (2 * j + 1) p; first by exists 0, (2 * j + 1); split; lia.
  by exists 1, (2 * j + 1 - p); split; lia.
apply/eqP/contraT; rewrite negb_eqb => differ; have within n := rule_within n jp kp E.
have := within 2; rewrite differ third_letter => /esym/andP[depends _].
have scaled : scales r (x r).
  by move=> n; have := within n; rewrite differ depends /= => ->; rewrite addbC addbK.
by rewrite !(scaling_empties_A small scaled) // in differ; lia.
Qed.

(** Go up from 0 and down from p - 1, to meet in the middle. *)
Lemma all_free j : j < p -> free j.
Proof.
have /andP[first last] := ends_free.
have up k : 2 * k < p -> free k.
  by elim: k => // k IH low; rewrite -addn1 -neighbours ?IH //; lia.
have down k : p <= 2 * (p - 1 - k) -> free (p - 1 - k).
  elim: k => [|k IH] high; first by rewrite subn0.
  by rewrite neighbours; [rewrite (_ : _ + 1 = p - 1 - k) ?IH // | |]; lia.
move=> jp; have [/up // | high] := ltnP (2 * j) p.
by rewrite (_ : j = p - 1 - (p - 1 - j)) ?down //; lia.
Qed.

End Booleans.

(** * On signs *)

Section Signs.
Variables (sigma : Z -> seq Z) (p : nat) (d : nat -> Z).
Hypotheses (generated : generated_by sigma p d) (apwenian : apwenian_signs d).
Local Notation A := (agreements sigma p).

Let long : 1 < p. Proof. by case: generated. Qed.
Let lengths : constant_length sigma (-1) 1 p. Proof. by case: generated. Qed.
Let letters : signs d. Proof. by case: generated. Qed.
Let first : d 0 = 1%Z. Proof. by case: generated. Qed.
Let images : in_blocks sigma p d.
Proof. by apply/(signs_blocks (ltnW long) letters lengths); case: generated. Qed.

Let x n := d n == (-1)%Z.
Let free j := j \notin A.

Let start : x 0 = false. Proof. by rewrite /x first. Qed.

Lemma sign_of_boolean n : d n = if x n then (-1)%Z else 1%Z.
Proof. by rewrite /x; case: (letters n) => ->. Qed.

Lemma boolean_rule n : x n (+) x (n + 1) (+) x (2 * n + 1) (+) x (2 * n + 2).
Proof.
have := proj1 (theorem_1_1 letters) apwenian n; rewrite /sign_rule !sign_of_boolean.
by move: (x n) (x (n + 1)) (x (2 * n + 1)) (x (2 * n + 2)); do 4!case.
Qed.

(** The images of 1 and -1 are blocks 0 and 2. So they too are words of signs. *)
Lemma image_of_one j : j < p -> nth 0%Z (sigma 1) j = d j.
Proof. by move/(images 0); rewrite first. Qed.

Lemma image_of_minus_one j : j < p -> nth 0%Z (sigma (-1)) j = d (2 * p + j).
Proof. by move/(images 2); rewrite (eqP (third_letter start boolean_rule)). Qed.

Lemma free_offset j : j < p -> free j = (d j != d (2 * p + j)).
Proof.
by move=> jp; rewrite /free mem_filter mem_iota jp !andbT image_of_one // image_of_minus_one.
Qed.

Lemma boolean_blocks n j : j < p -> x (n * p + j) = x j (+) (free j && x n).
Proof.
move=> jp; rewrite free_offset // /x images //.
case: (letters n) => ->; rewrite ?image_of_one ?image_of_minus_one //;
by case: (letters j) => ->; case: (letters (2 * p + j)) => ->.
Qed.

Lemma scaled_signs r (c : Z) : r < 2 -> c = (-1)%Z \/ c = 1%Z ->
  (forall n, d (2 * n + r) = (c * d n)%Z) -> is_thue_morse d.
Proof.
move=> small sign scaled; have : scales x r (c == (-1)%Z).
  by move=> n; rewrite /x scaled; case: sign => ->; case: (letters n) => ->.
move/(scaling_is_thue_morse long start boolean_blocks boolean_rule small) => doubles.
split=> //; apply/fixed_point_pairs => n; rewrite !sign_of_boolean.
by have [-> ->] := doubles n; case: (x n).
Qed.

Theorem lemma_6_2 : ~ is_thue_morse d -> forall c, c = (-1)%Z \/ c = 1%Z ->
  ~ (forall n, d (2 * n) = (c * d n)%Z) /\ ~ (forall n, d (2 * n + 1) = (c * d n)%Z).
Proof.
move=> other c sign; split=> scaled; apply: other; last exact: (@scaled_signs 1 c).
by apply: (@scaled_signs 0 c) => // n; rewrite addn0.
Qed.

Theorem lemma_6_3 : 0 \notin A /\ p - 1 \notin A.
Proof. exact/andP/(ends_free long start boolean_blocks boolean_rule). Qed.

Let alike := neighbours long start boolean_blocks boolean_rule.

Theorem lemma_6_4 j : j + 1 < p -> j \notin A -> 2 * (j + 1) <> p -> j + 1 \notin A.
Proof. by move=> jp outside middle; rewrite -/(free _) -alike //; lia. Qed.

Theorem lemma_6_5 j : 1 <= j < p -> j \notin A -> 2 * j <> p -> j - 1 \notin A.
Proof. by move=> /andP[j0 jp] outside middle; rewrite -/(free _) alike ?subnK //; lia. Qed.

Let every_offset := all_free long start boolean_blocks boolean_rule.

Theorem theorem_6_1 : size A = 0.
Proof.
case E: A => [|j rest] //; have inside : j \in A by rewrite E mem_head.
suff /every_offset/negP : j < p by [].
by move: inside; rewrite mem_filter mem_iota => /and3P[].
Qed.

Lemma blocks_multiply n j : j < p -> d (n * p + j) = (d j * d n)%Z.
Proof.
move=> jp; rewrite !sign_of_boolean boolean_blocks // every_offset //.
by case: (x j); case: (x n).
Qed.

Theorem theorem_6_1_type_two : sigma (-1) = type_two (sigma 1) (-1).
Proof.
have [size_w size_v] := lengths; apply: (@eq_from_nth _ 0%Z) => [|j]; rewrite size_w.
  by rewrite size_map.
move=> jp; rewrite (nth_map 0%Z) ?size_v // image_of_one // image_of_minus_one //.
by rewrite blocks_multiply // (eqP (third_letter start boolean_rule)).
Qed.

(** The product obeys the same recurrence as d. *)
Theorem theorem_1_2 n : d n = product (sigma 1) n.
Proof.
have [_ size_v] := lengths; have v0 := image_of_one (ltnW long); rewrite first in v0.
move: n; apply: (digit_ind long) => [|n j jp same]; first by rewrite product0.
by rewrite blocks_multiply // same -image_of_one // -size_v product_block ?size_v.
Qed.

End Signs.
