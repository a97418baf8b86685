(** Power series over a commutative ring, through their truncations: congruence modulo x^n, and the
    series f with f Q = P, where Q(0) = 1 and Q may itself depend on f. *)

From mathcomp Require Import all_ssreflect ssralg poly.
From ApwenPaper Require Import Definitions.
Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory.
Local Open Scope ring_scope.

Definition same_below (T : Type) n (f g : nat -> T) := forall i, (i < n)%N -> f i = g i.

(** A rule that gives each term from the earlier ones defines a sequence. *)
Lemma recursion (T : Type) (any : T) (rule : (nat -> T) -> nat -> T) :
  (forall f g n, same_below n f g -> rule f n = rule g n) -> exists f, forall n, f n = rule f n.
Proof.
move=> causal; pose stage k := iter k rule (fun=> any).
have settled i k l : (i < k)%N -> (i < l)%N -> stage k i = stage l i.
  elim/ltn_ind: i k l => i IH [|k] [|l] // ik il; apply: causal => j ji.
  by apply: IH; rewrite // (leq_trans ji).
by exists (fun n => stage n.+1 n) => n; apply: causal => i lt; apply: settled.
Qed.

Section Congruence.
Variable R : comRingType.
Implicit Types (A B C D : {poly R}) (f g : nat -> R).

(** A = B modulo x^n. *)
Definition congruent n A B := forall i, (i < n)%N -> A`_i = B`_i.

Lemma congruentD n A B C D : congruent n A B -> congruent n C D -> congruent n (A + C) (B + D).
Proof. by move=> AB CD i lt; rewrite !coefD AB ?CD. Qed.

Lemma congruentN n A B : congruent n A B -> congruent n (- A) (- B).
Proof. by move=> AB i lt; rewrite !coefN AB. Qed.

Lemma congruentM n A B C D : congruent n A B -> congruent n C D -> congruent n (A * C) (B * D).
Proof.
move=> AB CD i lt; rewrite !coefM; apply: eq_bigr => j _.
by rewrite AB ?CD // (leq_ltn_trans _ lt) ?leq_subr ?leq_ord.
Qed.

Lemma congruentX n A B : congruent n A B -> congruent n.+1 ('X * A) ('X * B).
Proof. by move=> AB [|i] lt; rewrite !coefXM //= AB. Qed.

Lemma congruent_multiple n A B : congruent n B 0 -> congruent n (A * B) 0.
Proof. by move=> zero; rewrite -(mulr0 A); apply: congruentM. Qed.

Lemma coefM_last A B n : B`_0 = 1 -> (A * B)`_n = \sum_(i < n) A`_i * B`_(n - i) + A`_n.
Proof. by move=> one; rewrite coefM big_ord_recr /= subnn one mulr1. Qed.

Lemma congruent_cancel n A B : B`_0 = 1 -> congruent n (A * B) 0 -> congruent n A 0.
Proof.
move=> one zero; elim/ltn_ind => i IH lt; rewrite -zero // coefM_last // big1 ?add0r // => j _.
by rewrite IH ?coef0 ?mul0r // (ltn_trans _ lt).
Qed.

Lemma coef_truncated f n i : (i <= n)%N -> (truncated f n)`_i = f i.
Proof. by rewrite coef_poly ltnS => ->. Qed.

Lemma truncated_further f m n : (m <= n)%N -> congruent m.+1 (truncated f n) (truncated f m).
Proof. by move=> mn i im; rewrite !coef_truncated // (leq_trans _ mn). Qed.

Lemma coef_truncatedM f B n : (truncated f n * B)`_n = \sum_(i < n.+1) f i * B`_(n - i).
Proof. by rewrite coefM; apply: eq_bigr => i _; rewrite coef_truncated ?leq_ord. Qed.

End Congruence.

Section Quotient.
(** [Q f n] is the denominator up to x^n. It may depend on the terms of f before the n-th. *)
Variables (R : comRingType) (P : {poly R}) (Q : (nat -> R) -> nat -> {poly R}).
Hypothesis one : forall f n, (Q f n)`_0 = 1.
Hypothesis causal : forall f g n, same_below n f g -> congruent n.+1 (Q f n) (Q g n).

Let solved f n := (truncated f n * Q f n)`_n = P`_n.
Let next (f : nat -> R) n := P`_n - \sum_(i < n) f i * (Q f n)`_(n - i).

Lemma solved_next f n : solved f n <-> f n = next f n.
Proof.
rewrite /solved /next coef_truncatedM big_ord_recr /= subnn one mulr1 addrC.
by split=> [<- | ->]; rewrite ?addrK ?subrK.
Qed.

Lemma next_causal f g n : same_below n f g -> next f n = next g n.
Proof.
move=> same; congr (_ - _); apply: eq_bigr => i _.
by rewrite same // (causal same) // ltnS leq_subr.
Qed.

Lemma quotient_exists : exists f, forall n, solved f n.
Proof. by have [f rule] := recursion 0 next_causal; exists f => n; apply/solved_next. Qed.

Lemma quotient_unique f g m :
  (forall n, solved f n) -> (forall n, (n < m)%N -> solved g n) -> same_below m f g.
Proof.
move=> onf ong; elim/ltn_ind => n IH lt; move/solved_next: (onf n) => ->.
by move/solved_next: (ong n lt) => ->; apply: next_causal => i ?; apply/IH/(ltn_trans _ lt).
Qed.

End Quotient.
