(** From the terms of Definitions.v to those of Words.v.

    A sequence is encoded by whether each term equals its first. For signs this is the negation
    step: [d] and [-d] have the same encoding, and it starts with [true]. *)

From Coq Require Import Lia List ZArith.
From Apwen Require Import Definitions Words.
Import ListNotations.

Definition encode (x : nat -> Z) : word := fun n => x (Z.to_nat n) =? x 0%nat.

Lemma encode_at x n k : n = Z.of_nat k -> encode x n = (x k =? x 0%nat).
Proof. intros ->. unfold encode. now rewrite Nat2Z.id. Qed.

Lemma encode_bits c : on_letters 0 1 c -> bit_criterion c -> obeys Bits (encode c).
Proof.
  intros Hc [Hfirst Hrule] n Hn. set (k := Z.to_nat n). generalize (Hrule k).
  rewrite (encode_at c n k), (encode_at c _ (2 * k + 1)), (encode_at c _ (2 * k + 2)), Hfirst
    by lia.
  now destruct (Hc k) as [-> | ->], (Hc (2 * k + 1)%nat) as [-> | ->],
               (Hc (2 * k + 2)%nat) as [-> | ->].
Qed.

Lemma encode_signs d : on_letters (-1) 1 d -> sign_criterion d -> obeys Signs (encode d).
Proof.
  intros Hd Hrule n Hn. set (k := Z.to_nat n). generalize (Hrule k).
  rewrite (encode_at d n k), (encode_at d (n + 1) (k + 1)),
          (encode_at d _ (2 * k + 1)), (encode_at d _ (2 * k + 2)) by lia.
  now destruct (Hd 0%nat) as [-> | ->], (Hd k) as [-> | ->], (Hd (k + 1)%nat) as [-> | ->],
               (Hd (2 * k + 1)%nat) as [-> | ->], (Hd (2 * k + 2)%nat) as [-> | ->].
Qed.

Lemma prefix_length x n : length (prefix x n) = n.
Proof. unfold prefix. now rewrite map_length, seq_length. Qed.

Lemma prefix_succ x n : prefix x (S n) = prefix x n ++ [x n].
Proof. unfold prefix. now rewrite seq_S, map_app. Qed.

Lemma prefix_nth x n k : (k < n)%nat -> nth k (prefix x n) 0 = x k.
Proof.
  intros Hk. rewrite (nth_indep _ 0 (x 0%nat)) by now rewrite prefix_length.
  unfold prefix. now rewrite map_nth, seq_nth.
Qed.

Section FixedPoint.
  Variables (sigma : Z -> list Z) (x : nat -> Z) (other : Z).
  Hypothesis two_letters : on_letters (x 0%nat) other x.
  Hypothesis fixed : fixed_point sigma x.

  Let decode (c : bool) := if c then x 0%nat else other.
  Let size (c : bool) := Z.of_nat (length (sigma (decode c))).
  Let image (c : bool) : word := fun t => nth (Z.to_nat t) (sigma (decode c)) 0 =? x 0%nat.
  Let expand (n : nat) := flat_map sigma (prefix x n).

  Lemma decode_letter i : decode (letter (encode x) i) = x i.
  Proof.
    unfold letter. rewrite (encode_at x _ i) by reflexivity.
    destruct (Z.eqb_spec (x i) (x 0%nat)), (two_letters i); simpl; congruence.
  Qed.

  Lemma expand_succ n : expand (S n) = expand n ++ sigma (x n).
  Proof. unfold expand. rewrite prefix_succ, flat_map_app. simpl. now rewrite app_nil_r. Qed.

  Lemma start_expand i : start size (encode x) i = Z.of_nat (length (expand i)).
  Proof.
    induction i as [|i IH]; [reflexivity|].
    rewrite expand_succ, app_length. simpl. rewrite IH. unfold size. rewrite decode_letter. lia.
  Qed.

  Lemma expand_grows m n : (m <= n)%nat -> exists rest, expand n = expand m ++ rest.
  Proof.
    induction 1 as [|n _ [rest IH]].
    - exists []. now rewrite app_nil_r.
    - exists (rest ++ sigma (x n)). now rewrite expand_succ, IH, app_assoc.
  Qed.

  Lemma expand_nth n k : (k < length (expand n))%nat -> nth k (expand n) 0 = x k.
  Proof.
    intros Hk. destruct (fixed (S k)) as (m & rest & Hm). fold (expand m) in Hm.
    destruct (expand_grows n (n + m)) as [after_n Hn]; [lia|].
    destruct (expand_grows m (n + m)) as [after_m Hboth]; [lia|].
    rewrite <- (app_nth1 _ after_n), <- Hn, Hboth, Hm, <- app_assoc by assumption.
    rewrite app_nth1, prefix_nth; rewrite ?prefix_length; auto.
  Qed.

  Lemma encode_blocks : has_blocks size image (encode x).
  Proof.
    intros i t. rewrite start_expand. unfold size, image. rewrite decode_letter. intros Ht.
    rewrite (encode_at x _ (length (expand i) + Z.to_nat t)) by lia.
    rewrite <- (expand_nth (S i)); rewrite expand_succ.
    - now rewrite app_nth2_plus.
    - rewrite app_length. lia.
  Qed.

  Lemma encode_solution A :
    length (sigma (x 0%nat)) <> length (sigma other) -> obeys A (encode x) ->
    exists size image, size true <> size false /\ solution A size image (encode x).
  Proof.
    intros Hdiffer Hobeys. exists size, image. split; [unfold size; simpl; lia|].
    split; [intros c; apply Nat2Z.is_nonneg | apply Z.eqb_refl | apply encode_blocks | assumption].
  Qed.
End FixedPoint.

Theorem encode_fixed_point A p q sigma x :
  on_letters p q x -> length (sigma p) <> length (sigma q) -> fixed_point sigma x ->
  obeys A (encode x) ->
  exists size image, size true <> size false /\ solution A size image (encode x).
Proof.
  intros Hx Hdiffer Hfixed. destruct (Hx 0%nat) as [Hfirst | Hfirst].
  - apply (encode_solution sigma x q); now rewrite ?Hfirst.
  - apply (encode_solution sigma x p); rewrite ?Hfirst; auto. intros n. destruct (Hx n); auto.
Qed.
