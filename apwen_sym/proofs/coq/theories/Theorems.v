(** Conjecture 7.2 of Guo, Han and Wu: no fixed point of a substitution on two letters whose images
    differ in length satisfies the criterion. Definitions.v defines every term used here. *)

From Coq Require Import List ZArith.
From Apwen Require Words Encoding Checker Soundness Certificate.
From Apwen Require Import Definitions.

Lemma bits_valid : Checker.valid Words.Bits Certificate.bits = true.
Proof. vm_compute. reflexivity. Qed.

Lemma signs_valid : Checker.valid Words.Signs Certificate.signs = true.
Proof. vm_compute. reflexivity. Qed.

Theorem conjecture_for_bits (sigma : Z -> list Z) (c : nat -> Z) :
  on_letters 0 1 c ->
  length (sigma 0) <> length (sigma 1) ->
  fixed_point sigma c ->
  ~ bit_criterion c.
Proof.
  intros Hletters Hlengths Hfixed Hobeys%(Encoding.encode_bits c Hletters).
  destruct (Encoding.encode_fixed_point _ _ _ _ _ Hletters Hlengths Hfixed Hobeys)
    as (size & image & Hdiffer & Hsolves).
  exact (Hdiffer (Soundness.valid_sound _ _ _ _ Hsolves _ bits_valid)).
Qed.

Theorem conjecture_for_signs (sigma : Z -> list Z) (d : nat -> Z) :
  on_letters (-1) 1 d ->
  length (sigma (-1)) <> length (sigma 1) ->
  fixed_point sigma d ->
  ~ sign_criterion d.
Proof.
  intros Hletters Hlengths Hfixed Hobeys%(Encoding.encode_signs d Hletters).
  destruct (Encoding.encode_fixed_point _ _ _ _ _ Hletters Hlengths Hfixed Hobeys)
    as (size & image & Hdiffer & Hsolves).
  exact (Hdiffer (Soundness.valid_sound _ _ _ _ Hsolves _ signs_valid)).
Qed.
