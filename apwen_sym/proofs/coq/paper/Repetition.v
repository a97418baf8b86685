(** An automaton forgets the middle of a number that is written many times over.

    In a suitable power K of the base there is a digit z with this property. Write m with L digits,
    padded with zeros, and repeat that block M times. If m begins with z, the state that is reached
    depends only on the digits of m from any one z on. *)

From mathcomp Require Import all_ssreflect zify.
From ApwenPaper Require Import Definitions Automatic FiniteMaps LeadingDigits.
Set Implicit Arguments.
Unset Strict Implicit.

(** 1 + B + ... + B^(M-1). Multiplying by it repeats a digit in base B. *)
Definition repunit (B M : nat) : nat := iter M (fun r => r * B + 1) 0.

(** The property above. The numbers m and m' end in the i + 1 digits of y, whose first is z. *)
Definition forgets (T : Type) (a : nat -> T) (K z M : nat) : Prop :=
  forall i y m m' L, y %/ K ^ i = z -> m = y %[mod K ^ i.+1] -> m' = y %[mod K ^ i.+1] ->
    begins K z m -> begins K z m' -> i + m + m' + 1 < L ->
    a (m * repunit (K ^ L) M) = a (m' * repunit (K ^ L) M).

Section Automaton.
Variables (k : nat) (A : finType) (step : A -> nat -> A) (x : nat -> A).
Hypotheses (k1 : 1 < k) (run : runs k step x).
Local Notation M := #|A|`!.

Let k_pos l : 0 < k ^ l. Proof. by rewrite expn_gt0 ltnW. Qed.

(** * The action of a word on the states *)

(** The word is the last l digits of v. *)
Fixpoint act (l v : nat) (q : A) : A := if l is i.+1 then step (act i (v %/ k) q) (v %% k) else q.

Lemma act_cat l i v : act (l + i) v =1 act l v \o act i (v %/ k ^ l).
Proof.
by elim: l v => [|l IH] v q; rewrite ?divn1 // addSn /= IH expnS divnMA.
Qed.

Lemma act_suffix l n v : act l (n * k ^ l + v) =1 act l v.
Proof.
elim: l v => // l IH v q.
by rewrite expnSr mulnA /= modnMDl divnMDl ?IH // ltnW.
Qed.

Lemma act_mod l v w : v = w %[mod k ^ l] -> act l v =1 act l w.
Proof.
by move=> same q; rewrite (divn_eq v (k ^ l)) (divn_eq w (k ^ l)) !act_suffix same.
Qed.

Lemma act_zeros l : act l 0 =1 iter l (step^~ 0).
Proof. by elim: l => // l IH q; rewrite /= div0n mod0n IH. Qed.

Lemma act_state l n : x n = act l n (x (n %/ k ^ l)).
Proof.
elim: l n => [|l IH] n; first by rewrite divn1.
by rewrite /= expnS divnMA -IH -run ?ltn_mod 1?ltnW // mulnC -divn_eq.
Qed.

Lemma repeat_step l m i : m < k ^ l ->
  let n := m * repunit (k ^ l) i.+1 in act l n =1 act l m /\ n %/ k ^ l = m * repunit (k ^ l) i.
Proof.
move=> small; rewrite /= mulnDr muln1 mulnA divnMDl // divn_small // addn0.
by split=> //; apply: act_suffix.
Qed.

Lemma act_repeated l m i : m < k ^ l -> iter i (act l m) =1 act (i * l) (m * repunit (k ^ l) i).
Proof.
move=> small q; elim: i => // i IH; have [suffix rest] := repeat_step i small.
by rewrite mulSn act_cat /comp suffix rest -IH.
Qed.

Lemma state_repeated l m i : m < k ^ l -> x (m * repunit (k ^ l) i) = iter i (act l m) (x 0).
Proof.
move=> small; elim: i => [|i IH]; first by rewrite muln0.
by have [suffix rest] := repeat_step i small; rewrite (act_state l) suffix rest IH.
Qed.

(** * A word of least rank *)

Definition least_rank (l z : nat) : Prop := forall i v, rank (act l z) <= rank (act i v).

(** Coq's logic is constructive, and this form needs no search for the word. It serves because what
    is proved from it is a contradiction. *)
Lemma least_rank_exists : ~ ~ exists l z, least_rank l z.
Proof.
move=> none; suff: forall r l z, ~ rank (act l z) < r by move/(_ _ 0 0 (ltnSn _)).
elim=> // r IH l z small; apply: none; exists l, z => i v; rewrite leqNgt; apply/negP => less.
exact: IH i v (leq_trans less small).
Qed.

(** Lengthened, such a word is one nonzero digit in a base K = k^E with E a multiple of M. *)
Lemma least_digit l v : least_rank l v ->
  exists E z, [/\ 0 < E, M %| E, 0 < z < k ^ E & least_rank E z].
Proof.
move=> least; exists (l.+1 * M), (1 * k ^ l + v %% k ^ l).
have long : l < l.+1 * M by rewrite leq_pmulr ?fact_gt0.
split=> [|||i w]; [exact: leq_ltn_trans long | exact: dvdn_mull | |].
  rewrite mul1n addn_gt0 k_pos; apply: leq_trans (leq_pexp2l (ltnW k1) long).
  by rewrite expnS (leq_trans _ (leq_mul k1 (leqnn _))) // mulSn mul1n ltn_add2l ltn_mod.
rewrite -(subnKC (ltnW long)); apply: leq_trans (rank_after (act_cat _ _ _)) _.
by rewrite (eq_rank (@act_mod _ _ v _)) // modnMDl modn_mod.
Qed.

Section Digit.
Variables E z : nat.
Local Notation K := (k ^ E).
Hypotheses (E0 : 0 < E) (ME : M %| E) (z0 : 0 < z) (digit : z < K) (least : least_rank E z).

Let K1 : 1 < K. Proof. exact: leq_ltn_trans z0 digit. Qed.

(** Any positive number of zeros in base K act alike. So the padding does not matter. *)
Lemma starts_with_digit m L : begins K z m -> m + 1 < L ->
  exists g, act (E * L) m =1 g \o (act E z \o iter M (step^~ 0)).
Proof.
case=> s inside long; have /eqP prefix : m %/ k ^ (E * s) == z by rewrite quotient_is // expnM.
have /subnKC <- : s.+2 <= L.
  apply: leq_trans long; rewrite addn1 !ltnS; case/andP: inside => + _; apply: leq_trans.
  exact: leq_trans (ltnW (ltn_expl s K1)) (leq_pmull _ z0).
exists (act (E * s) m) => q; rewrite !addSnnS mulnDr mulnS act_cat /= prefix act_cat /=.
rewrite divn_small // act_zeros -[in E * _.+1](divnK ME) mulnAC iter_multiple //.
by rewrite muln_gt0 divn_gt0 ?fact_gt0 // dvdn_leq.
Qed.

Lemma ends_with_suffix i y m L : m = y %[mod K ^ i] -> i <= L ->
  exists h, act (E * L) m =1 act (E * i) y \o h.
Proof.
rewrite -expnM => /act_mod same /subnKC <-; eexists => q.
by rewrite mulnDr act_cat /comp same.
Qed.

Lemma states_forget : forgets x K z M.
Proof.
move=> i y m m' L marked suffix suffix' prefix prefix' long.
have small n : n <= L -> n < k ^ (E * L).
  by move=> short; rewrite expnM (leq_ltn_trans short (ltn_expl L K1)).
have [ms ms'] : m < k ^ (E * L) /\ m' < k ^ (E * L) by split; apply: small; move: long; clear; lia.
have [iL mL mL'] : [/\ i < L, m + 1 < L & m' + 1 < L] by move: long; clear; split; lia.
have [g start] := starts_with_digit prefix mL; have [g' start'] := starts_with_digit prefix' mL'.
have [h stop] := ends_with_suffix suffix iL; have [h' stop'] := ends_with_suffix suffix' iL.
rewrite -expnM !state_repeated //; apply: (same_idempotent start start' stop stop').
  rewrite (eq_rank (act_repeated _ ms')); apply: leq_trans (least _ _).
  exact: rank_after (frefl _).
rewrite (eq_rank (act_repeated _ ms)) mulnSr; apply: leq_trans (least _ _).
by rewrite -marked -expnM; apply: rank_before (act_cat _ _ _).
Qed.

End Digit.
End Automaton.

Theorem automatic_forgets T k (a : nat -> T) : 1 < k -> automatic k a ->
  ~ ~ exists E z M, [/\ 0 < E, 0 < z, 0 < M & forgets a (k ^ E) z M].
Proof.
move=> k1 /automatic_runs[A [step [x [coding [run coded]]]]] none.
apply: (@least_rank_exists k A step) => -[l [v /(least_digit k1)]].
case=> E [z [E0 ME /andP[z0 digit] least]].
apply: none; exists E, z, #|A|`!; rewrite fact_gt0; split=> //.
move=> i y m m' L marked suffix suffix' prefix prefix' long; rewrite !coded; congr coding.
exact: (states_forget k1 run E0 ME z0 digit least marked).
Qed.
