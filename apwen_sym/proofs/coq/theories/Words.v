(** The hypotheses that a certificate refutes, on words over GF(2), and what they say about sums
    of letters. Positions are integers so that [lia] applies; negative ones are never used. *)

From Coq Require Import Bool Btauto Lia ZArith.
Open Scope Z_scope.

Infix "(+)" := xorb (at level 50, left associativity).

Inductive alphabet := Signs | Bits.

Definition word := Z -> bool.

Definition letter (x : word) (i : nat) : bool := x (Z.of_nat i).

Definition obeys (A : alphabet) (x : word) : Prop :=
  forall n, 0 <= n ->
  match A with
  | Signs => x n (+) x (n + 1) (+) x (2 * n + 1) (+) x (2 * n + 2) = true
  | Bits => x n (+) x (2 * n + 1) (+) x (2 * n + 2) = false
  end.

(** Where block [i] starts, if the block of a letter [c] has length [size c]. *)
Fixpoint start (size : bool -> Z) (x : word) (i : nat) : Z :=
  match i with
  | O => 0
  | S j => start size x j + size (letter x j)
  end.

(** Block [i] of [x] is the image of letter [i]. A block may be empty. *)
Definition has_blocks (size : bool -> Z) (image : bool -> word) (x : word) : Prop :=
  forall i t, 0 <= t < size (letter x i) -> x (start size x i + t) = image (letter x i) t.

Record solution (A : alphabet) (size : bool -> Z) (image : bool -> word) (x : word) : Prop := {
  sizes_nonneg : forall c, 0 <= size c;
  first_letter : x 0 = true;
  blocks_match : has_blocks size image x;
  criterion_holds : obeys A x
}.

Lemma start_nonneg size x i : (forall c, 0 <= size c) -> 0 <= start size x i.
Proof. intros Hsize. induction i; simpl; auto using Z.le_refl, Z.add_nonneg_nonneg. Qed.

(** [g 0 (+) ... (+) g (n - 1)]. *)
Fixpoint sum_below (g : nat -> bool) (n : nat) : bool :=
  match n with
  | O => false
  | S k => sum_below g k (+) g k
  end.

(** The sum of the first [n] letters. *)
Definition total (x : word) (n : Z) : bool := sum_below (letter x) (Z.to_nat n).

Lemma total_succ x n : 0 <= n -> total x (n + 1) = total x n (+) x n.
Proof.
  intros Hn. unfold total. replace (Z.to_nat (n + 1)) with (S (Z.to_nat n)) by lia.
  simpl. unfold letter. now rewrite Z2Nat.id.
Qed.

(** The criterion for bits, summed from 0 to [n - 1]. *)
Lemma total_criterion x :
  x 0 = true -> obeys Bits x -> forall n, 0 <= n -> total x n (+) total x (2 * n + 1) = true.
Proof.
  intros Hfirst Hobeys. apply natlike_ind.
  - change (2 * 0 + 1) with (0 + 1). now rewrite total_succ, Hfirst.
  - intros n Hn IH. specialize (Hobeys n Hn). cbv iota in Hobeys.
    replace (2 * Z.succ n) with (2 * n + 1 + 1) by lia. rewrite <- Z.add_1_r.
    rewrite (total_succ x n), (total_succ x (2 * n + 1 + 1)), (total_succ x (2 * n + 1)) by lia.
    replace (2 * n + 1 + 1) with (2 * n + 2) by lia.
    rewrite <- (xorb_false_r true), <- IH, <- Hobeys. btauto.
Qed.

Section Blocks.
  Variables (size : bool -> Z) (image : bool -> word) (x : word).
  Hypothesis nonneg : forall c, 0 <= size c.
  Hypothesis blocks : has_blocks size image x.

  Lemma total_in_block i t :
    0 <= t <= size (letter x i) ->
    total x (start size x i + t) = total x (start size x i) (+) total (image (letter x i)) t.
  Proof.
    intros [Ht Hinside]. revert Hinside. pattern t. apply natlike_ind; [| |assumption].
    - intros _. now rewrite Z.add_0_r, xorb_false_r.
    - intros k Hk IH Hinside. pose proof (start_nonneg size x i nonneg).
      rewrite <- Z.add_1_r, Z.add_assoc, !total_succ, IH, blocks by lia. apply xorb_assoc.
  Qed.

  Lemma total_at_start i :
    total x (start size x i) =
    sum_below (fun j => total (image (letter x j)) (size (letter x j))) i.
  Proof.
    induction i as [|i IH]; [reflexivity|].
    cbn [start sum_below]. rewrite total_in_block, IH; auto using Z.le_refl.
  Qed.
End Blocks.
