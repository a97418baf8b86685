(** The hypotheses of Section 6 can be met, and neither "apwenian" nor the exception in Lemma 6.2
    can be left out. *)

From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect ssrZ.
From ApwenPaper Require Import Definitions Uniform TypeTwo.

(** Each substitution on signs whose image of 1 starts with 1 generates a sequence. *)
Lemma generated_exists sigma p : 2 <= p -> constant_length sigma (-1) 1 p ->
  nth 0%Z (sigma 1%Z) 0 = 1%Z -> {subset sigma (-1)%Z ++ sigma 1%Z <= [:: -1; 1]%Z} ->
  generated_by sigma p (uniform_limit sigma p 1).
Proof.
move=> long lengths start images; have letters : signs (uniform_limit sigma p 1).
  apply: (uniform_limit_letters long start (P := fun a => a = (-1)%Z \/ a = 1%Z)); first by right.
  move=> a j sign jp; apply/pred2P; rewrite -mem_seq2 images // mem_cat; have [w v] := lengths.
  by case: sign => ->; rewrite mem_nth ?orbT ?v ?w.
by split=> //; apply/(signs_blocks (ltnW long) letters lengths)/uniform_limit_blocks.
Qed.

(** Here j = 0 meets the hypotheses of Lemma 6.4, and j = 1 those of Lemma 6.5. *)
Example ternary : let sigma := type_two [:: 1; -1; -1]%Z in
  agreements sigma 3 = [::] /\
  exists d, [/\ generated_by sigma 3 d, apwenian_signs d & ~ is_thue_morse d].
Proof.
move=> sigma; split=> //; set d := uniform_limit sigma 3 1.
have generated : generated_by sigma 3 d by apply: generated_exists => //; apply/allP.
exists d; split=> //; last by case/thue_morseP=> _ /(_ 2)[].
have [_ _ _ first fixed] := generated.
have [criterion _] := @theorem_5_2 [:: 1; -1; -1]%Z d isT erefl isT first fixed.
exact/(criterion isT)/(proj1 conditions_3).
Qed.

Example thue_morse_scales : exists d,
  [/\ generated_by (fun a => [:: a; (- a)%Z]) 2 d, apwenian_signs d
    & forall n, d (2 * n) = d n /\ d (2 * n + 1) = (- d n)%Z].
Proof.
have [d morse] : exists d, is_thue_morse d by eexists; apply: (proj1 thue_morse_unique).
exists d; split; [| exact: thue_morse_apwenian | by case/thue_morseP: morse].
by have [first fixed] := morse; split=> //; apply: thue_morse_signs.
Qed.

(** A fixed point for which the conclusions of Lemmas 6.3 to 6.5 and Theorem 6.1 all fail. *)
Example ends_agree : let sigma a := [:: 1; - a; 1]%Z in
  agreements sigma 3 = [:: 0; 2] /\ exists d, generated_by sigma 3 d.
Proof. by split=> //; eexists; apply: generated_exists => //; apply/allP. Qed.
