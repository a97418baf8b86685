(** Under the rule for bits, hypothesis H passes from even lengths to their halves. *)

From Coq Require Import Lia ZArith.
From Apwen Require Import Words.

Lemma size_double a b c : size (2 * a) (2 * b) c = 2 * size a b c.
Proof. now destruct c. Qed.

Lemma start_double w a b i : start w (2 * a) (2 * b) i = 2 * start w a b i.
Proof. induction i as [|i IH]; cbn [start]; rewrite ?IH, ?size_double; lia. Qed.

(** Letter n is the sum of letters 2n + 1 and 2n + 2. These are inner letters of the doubled block,
    unless n ends its block: then they are its last letter and the first of the next. *)
Theorem halve w a b :
  1 <= a -> 1 <= b -> bit_rule w ->
  nearly_substitutive w (2 * a) (2 * b) -> nearly_substitutive w a b.
Proof.
  intros Ha Hb Hrule (image & last & Himage & Hlast).
  assert (Hsize : forall c, 1 <= size a b c) by now intros [].
  assert (Hstart : forall i, 0 <= start w a b i) by (intros; apply start_nonneg; lia).
  exists (fun c t => image c (2 * t + 1) (+) image c (2 * t + 2)),
         (fun c next => last c next (+) image next 0).
  split.
  - intros i t Ht. specialize (Hstart i).
    rewrite Hrule, <- !Himage, start_double by (rewrite ?size_double; lia). do 2 f_equal; lia.
  - intros i. generalize (Hstart i) (Hsize (letter w i)) (Hsize (letter w (S i))). intros.
    rewrite Hrule, <- Hlast, <- Himage, start_double by (rewrite ?size_double; cbn [start]; lia).
    do 2 f_equal; lia.
Qed.
