(** Remark 5.3: the Thue-Morse sequence is fixed by a substitution of type II and length p exactly
    when p is a power of 2. That gives N_p for even p. *)

From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect ssralg poly ssrZ zify.
From ApwenPaper Require Import Definitions Products Counting Uniform TypeTwo.
Set Implicit Arguments.
Unset Strict Implicit.

(** Each block of p terms is the first block, up to its sign. *)
Definition self_similar (d : nat -> Z) (p : nat) : Prop :=
  forall n j, j < p -> d (n * p + j) = (d j * d n)%Z.

Lemma product_self_similar (v : seq Z) :
  1 < size v -> (v`_0 = 1)%R -> self_similar (product v) (size v).
Proof. by move=> long start n j small; rewrite product_block // [product v j]product_starts. Qed.

Section ThueMorse.
Variable t : nat -> Z.
Hypothesis morse : is_thue_morse t.

Let first : t 0 = 1%Z := proj1 morse.
Let pairs := proj2 (proj1 (thue_morseP t) morse).

Lemma self_similar_double p : self_similar t (2 * p) <-> self_similar t p.
Proof.
split=> similar n j small.
  by rewrite -(pairs _).1 mulnDr mulnCA similar ?(pairs _).1 ?ltn_pmul2l.
have [i [->|->] half] : exists2 i, j = 2 * i \/ j = 2 * i + 1 & i < p by exists j./2; lia.
  by rewrite mulnCA -mulnDr !(pairs _).1 similar.
by rewrite addnA mulnCA -mulnDr !(pairs _).2 similar // Z.mul_opp_l.
Qed.

(** The terms 1 and 2 are equal. For odd p the terms p + 1 and p + 2 are not. *)
Lemma self_similar_odd p : odd p -> self_similar t p -> p = 1.
Proof.
move=> op similar; have [small|long] := leqP p 2; first by lia.
have [q eq] : exists q, 1 * p + 1 = 2 * q by exists p./2.+1; lia.
have := similar 1 1 (ltnW long); have := similar 1 2 long.
by rewrite (addnA _ 1 1) eq (pairs q).1 (pairs q).2 (pairs 1).1 (pairs 0).2 first; lia.
Qed.

Lemma self_similar_power p : 0 < p -> self_similar t p <-> exists k, p = 2 ^ k.
Proof.
move=> p0; split=> [|[k ->]]; last first.
  elim: k => [n [|] // _|k]; last by rewrite expnS self_similar_double.
  by rewrite muln1 addn0 first Z.mul_1_l.
elim/ltn_ind: p p0 => p IH p0 similar; case op: (odd p).
  by exists 0; apply: self_similar_odd.
have [q ep] : exists q, p = 2 * q by exists p./2; lia.
move: similar; rewrite ep => /self_similar_double/IH[||k ->]; try lia.
by exists k.+1; rewrite expnS.
Qed.

(** For even p, the one candidate is the prefix of the Thue-Morse sequence. *)
Lemma even_products p v : ~~ odd p -> 2 <= p ->
  apwenian_product p v <-> v = mkseq t p /\ self_similar t p.
Proof.
move=> ep long; split=> [[sv start letters apwenian] | [-> similar]].
  rewrite -{p}sv in ep long *; have E : product v =1 t.
    have [_ unique] := thue_morse_unique.
    by move=> n; rewrite (unique t) //; apply/unique/even_length.
  split=> [|n j small]; last by rewrite -!E product_self_similar.
  apply: (@eq_from_nth _ 0%R) => [|j small]; first by rewrite size_mkseq.
  by rewrite nth_mkseq // -E product_starts.
have p0 := ltnW long; have start : ((mkseq t p)`_0 = 1)%R by rewrite nth_mkseq.
split; rewrite ?size_mkseq //.
  by apply/allP => _ /mapP[j _ ->]; case: (thue_morse_signs morse j) => ->.
have E : t =1 product (mkseq t p).
  apply: fixed_point_product; rewrite ?size_mkseq //.
  by apply/type_two_blocks; rewrite size_mkseq // => n j small; rewrite nth_mkseq // similar.
exact/(eq_apwenian_signs E)/thue_morse_apwenian.
Qed.

End ThueMorse.

Theorem remark_5_3 p : ~~ odd p -> 2 <= p ->
  ((exists k, p = 2 ^ k) -> exactly 1 (apwenian_product p)) /\
  (~ (exists k, p = 2 ^ k) -> exactly 0 (apwenian_product p)).
Proof.
move=> ep long; have [morse _] := thue_morse_unique; move: (product _) morse => t morse.
have power := self_similar_power morse (ltnW long).
have products v := even_products morse v ep long.
split=> [/power similar | other]; last by exists [::]; split=> // v; split=> // /products[_ /power].
exists [:: mkseq t p]; split=> // v; rewrite inE.
by split=> [/eqP-> | /products[-> _] //]; apply/products.
Qed.

(** The same in a form that computes. *)
Lemma even_count p : ~~ odd p -> 2 <= p -> exactly (p == 2 ^ logn 2 p) (apwenian_product p).
Proof.
move=> ep long; have [power other] := remark_5_3 ep long.
case: eqP => [E|differ]; first by apply: power; exists (logn 2 p).
by apply: other => -[k E]; apply: differ; rewrite E pfactorK.
Qed.

Lemma even_second_letter p v : ~~ odd p -> 2 <= p -> apwenian_product p v -> (v`_1 = -1)%R.
Proof.
move=> ep long; have [morse _] := thue_morse_unique; case/(even_products morse v ep long) => -> _.
by rewrite nth_mkseq // product_starts.
Qed.

Example counts_4_and_6 :
  (forall v, apwenian_product 4 v <-> v = [:: 1; -1; -1; 1]%Z) /\ exactly 0 (apwenian_product 6).
Proof.
split; last exact: (@even_count 6).
have [morse _] := thue_morse_unique; move: (product _) morse => t morse v.
have similar : self_similar t 4 by apply/self_similar_power => //; exists 2.
have /thue_morseP[first pairs] := morse; have -> : [:: 1; -1; -1; 1]%Z = mkseq t 4.
  by rewrite /mkseq /= (pairs 1).2 (pairs 1).1 (pairs 0).2 first.
by have := @even_products t morse 4 v isT isT; tauto.
Qed.
