(** The language of the proof: a word maps positions to letters in GF(2), and is cut into blocks.
    Positions are integers so that [lia] applies; negative ones are never constrained. *)

From Coq Require Import Bool Lia ZArith.
Open Scope Z_scope.

Infix "(+)" := xorb (at level 50, left associativity).

Definition word := Z -> bool.

(** The two criteria, over GF(2). *)
Definition bit_rule (w : word) : Prop :=
  forall n, 0 <= n -> w n = w (2 * n + 1) (+) w (2 * n + 2).

Definition sign_rule (w : word) : Prop :=
  forall n, 0 <= n -> w n (+) w (n + 1) (+) w (2 * n + 1) (+) w (2 * n + 2) = true.

Definition letter (w : word) (i : nat) : bool := w (Z.of_nat i).

(** The block of [true] has length [a], and that of [false] has length [b]. *)
Definition size (a b : Z) (c : bool) : Z := if c then a else b.

(** Where block [i] starts. *)
Fixpoint start (w : word) (a b : Z) (i : nat) : Z :=
  match i with
  | O => 0
  | S j => start w a b j + size a b (letter w j)
  end.

(** Block [i] depends only on letter [i]. *)
Definition substitutive (w : word) (a b : Z) : Prop :=
  exists image : bool -> Z -> bool,
  forall i t, 0 <= t < size a b (letter w i) -> w (start w a b i + t) = image (letter w i) t.

(** Hypothesis H: the same, but the last letter of block [i] may depend on letter [i + 1] too. *)
Definition nearly_substitutive (w : word) (a b : Z) : Prop :=
  exists (image : bool -> Z -> bool) (last : bool -> bool -> bool),
  (forall i t, 0 <= t < size a b (letter w i) - 1 ->
               w (start w a b i + t) = image (letter w i) t) /\
  (forall i, w (start w a b (S i) - 1) = last (letter w i) (letter w (S i))).

(** Every position is in some block. This can fail only if a letter is erased. *)
Definition covered (w : word) (a b : Z) : Prop :=
  forall m, exists i, m < start w a b i.

Lemma start_nonneg w a b i : 0 <= a -> 0 <= b -> 0 <= start w a b i.
Proof. intros Ha Hb. induction i; simpl; [|destruct (letter w i); simpl]; lia. Qed.

Lemma substitutive_nearly w a b :
  1 <= a -> 1 <= b -> substitutive w a b -> nearly_substitutive w a b.
Proof.
  intros Ha Hb [image Himage].
  exists image, (fun c _ => image c (size a b c - 1)). split.
  - intros i t Ht. apply Himage. lia.
  - intros i. rewrite <- Himage by (destruct (letter w i); simpl; lia).
    f_equal. simpl. lia.
Qed.
