(** If one letter is erased the word is periodic, and no periodic word obeys either rule. *)

From Coq Require Import Bool Btauto Lia ZArith.
From Apwen Require Import Words.

Definition periodic (w : word) : Prop :=
  exists q, 1 <= q /\ forall n, 0 <= n -> w (n + q) = w n.

(** When every block that is not empty is that of [c], the word repeats that block. *)
Lemma one_block_periodic w a b c :
  1 <= size a b c -> size a b (negb c) = 0 -> substitutive w a b -> covered w a b -> periodic w.
Proof.
  set (q := size a b c). intros Hq Herased [image Himage] Hcovered.
  assert (Hblocks : forall i, (exists k, start w a b i = k * q) /\
                              forall n, 0 <= n < start w a b i -> w n = image c (n mod q)).
  { induction i as [|i [[k Hk] IH]]; simpl; [split; [exists 0|]; lia|].
    specialize (Himage i).
    assert (letter w i = c \/ letter w i = negb c) as [Hi | Hi] by (destruct (letter w i), c; auto);
      rewrite Hi in *.
    - fold q in Himage |- *. split; [exists (k + 1); lia|].
      intros n Hn. destruct (Z_lt_le_dec n (start w a b i)); [apply IH; lia|].
      rewrite <- (Z.mod_unique n q k (n - start w a b i)), <- Himage by lia. f_equal. lia.
    - rewrite Herased, Z.add_0_r. eauto. }
  exists q. split; [assumption|]. intros n Hn.
  destruct (Hcovered (n + q)) as [i Hi], (Hblocks i) as [_ Hletters].
  rewrite !Hletters, <- (Z.mod_add n 1 q) by lia. do 2 f_equal. lia.
Qed.

Theorem erasing_periodic w a b :
  0 <= a -> 0 <= b -> a <> b -> a = 0 \/ b = 0 -> substitutive w a b -> covered w a b -> periodic w.
Proof.
  intros Ha Hb Hdiffer [Herased | Herased];
    [apply (one_block_periodic w a b false) | apply (one_block_periodic w a b true)]; simpl; lia.
Qed.

(** At n = q - 1 the four letters cancel in pairs. *)
Theorem sign_rule_aperiodic w : sign_rule w -> ~ periodic w.
Proof.
  intros Hrule (q & Hq & Hperiod). generalize (Hrule (q - 1) ltac:(lia)).
  replace (2 * (q - 1) + 1) with (q - 1 + q) by lia.
  replace (2 * (q - 1) + 2) with (q - 1 + 1 + q) by lia.
  rewrite !Hperiod by lia. now destruct (w (q - 1)), (w (q - 1 + 1)).
Qed.

(** The sum of the first [n] letters. *)
Fixpoint total (w : word) (n : nat) : bool :=
  match n with
  | O => false
  | S k => total w k (+) letter w k
  end.

Lemma total_double w n : bit_rule w -> total w (S (2 * n)) = w 0 (+) total w n.
Proof.
  intros Hrule. induction n as [|n IH]; [unfold total, letter; simpl; btauto|].
  replace (2 * S n)%nat with (S (S (2 * n))) by lia.
  cbn [total] in *. rewrite IH. unfold letter. rewrite (Hrule (Z.of_nat n)) by lia.
  replace (Z.of_nat (S (2 * n))) with (2 * Z.of_nat n + 1) by lia.
  replace (Z.of_nat (S (S (2 * n)))) with (2 * Z.of_nat n + 2) by lia. btauto.
Qed.

(** Two periods add up to 0, yet the sums of the first 2q - 1 and 4q - 1 letters differ. *)
Theorem bit_rule_aperiodic w : w 0 = true -> bit_rule w -> ~ periodic w.
Proof.
  intros Hfirst Hrule (period & Hpositive & Hperiod). set (q := Z.to_nat period).
  assert (Hshift : forall n, total w (n + q) = total w n (+) total w q).
  { induction n as [|n IH]; cbn [total Nat.add]; [btauto|]. rewrite IH. unfold letter.
    replace (Z.of_nat (n + q)) with (Z.of_nat n + period) by lia. rewrite Hperiod by lia. btauto. }
  generalize (total_double w (2 * q - 1) Hrule).
  replace (S (2 * (2 * q - 1))) with (2 * q - 1 + q + q)%nat by lia.
  rewrite !Hshift, Hfirst. now destruct (total w (2 * q - 1)), (total w q).
Qed.
