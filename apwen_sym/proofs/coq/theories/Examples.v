(** The definitions are not vacuous, and the lengths must differ: Thue-Morse and period-doubling
    are fixed points, with images of equal length, that satisfy their criteria. The Fibonacci word
    meets every hypothesis of the theorem for bits. *)

From Coq Require Import Lia List Nnat ZArith.
From Apwen Require Import Definitions Encoding.
Import ListNotations.

(** The sequence with x_0 = 1, x_(2n) = [even x_n] for n > 0, and x_(2n+1) = [odd x_n]. *)
Section Binary.
  Variables even odd : Z -> Z.

  Fixpoint by_digits (p : positive) : Z :=
    match p with
    | xH => odd 1
    | xO q => even (by_digits q)
    | xI q => odd (by_digits q)
    end.

  Definition binary (n : nat) : Z := match N.of_nat n with N0 => 1 | Npos p => by_digits p end.

  Hypothesis even_first : even 1 = 1.

  Lemma binary_even n : binary (2 * n) = even (binary n).
  Proof. unfold binary. rewrite Nat2N.inj_double. now destruct (N.of_nat n). Qed.

  Lemma binary_odd n : binary (2 * n + 1) = odd (binary n).
  Proof. unfold binary. rewrite Nat.add_1_r, Nat2N.inj_succ_double. now destruct (N.of_nat n). Qed.

  Lemma binary_next n : binary (2 * n + 2) = even (binary (n + 1)).
  Proof. rewrite <- binary_even. f_equal. lia. Qed.

  Lemma binary_letters p :
    (forall c, c = p \/ c = 1 -> (even c = p \/ even c = 1) /\ (odd c = p \/ odd c = 1)) ->
    on_letters p 1 binary.
  Proof.
    intros Hclosed n. unfold binary. destruct (N.of_nat n) as [|digits]; [auto|].
    induction digits; apply Hclosed; auto.
  Qed.

  Lemma binary_fixed : fixed_point (fun c => [even c; odd c]) binary.
  Proof.
    assert (Himage : forall n,
      flat_map (fun c => [even c; odd c]) (prefix binary n) = prefix binary (2 * n)).
    { induction n as [|n IH]; [reflexivity|].
      replace (2 * S n)%nat with (S (S (2 * n))) by lia.
      now rewrite !prefix_succ, flat_map_app, IH, <- app_assoc, <- (Nat.add_1_r (2 * n)),
                  binary_even, binary_odd. }
    intros m. exists m, (map binary (seq m m)). rewrite Himage.
    replace (2 * m)%nat with (m + m)%nat by lia. unfold prefix. now rewrite seq_app, map_app.
  Qed.
End Binary.

Definition thue_morse : nat -> Z := binary (fun d => d) (fun d => - d).

Example thue_morse_begins : prefix thue_morse 8 = [1; -1; -1; 1; -1; 1; 1; -1].
Proof. reflexivity. Qed.

Theorem thue_morse_example :
  on_letters (-1) 1 thue_morse /\
  fixed_point (fun d => [d; - d]) thue_morse /\
  sign_criterion thue_morse.
Proof.
  assert (Hletters : on_letters (-1) 1 thue_morse) by (apply binary_letters; lia).
  repeat split; [assumption | now apply binary_fixed |].
  intros n. unfold thue_morse in *. rewrite binary_odd, binary_next by reflexivity.
  now destruct (Hletters n) as [-> | ->], (Hletters (n + 1)%nat) as [-> | ->].
Qed.

Definition period_doubling : nat -> Z := binary (fun _ => 1) (fun c => 1 - c).

Example period_doubling_begins : prefix period_doubling 8 = [1; 0; 1; 1; 1; 0; 1; 0].
Proof. reflexivity. Qed.

Theorem period_doubling_example :
  on_letters 0 1 period_doubling /\
  fixed_point (fun c => [1; 1 - c]) period_doubling /\
  bit_criterion period_doubling.
Proof.
  assert (Hletters : on_letters 0 1 period_doubling) by (apply binary_letters; lia).
  repeat split; [assumption | now apply binary_fixed |].
  intros n. unfold period_doubling in *. rewrite binary_odd, binary_next by reflexivity.
  now destruct (Hletters n) as [-> | ->].
Qed.

(** The limit of a chain of ever longer words, each the image of the last, is a fixed point. *)
Section Limit.
  Variables (sigma : Z -> list Z) (chain : nat -> list Z).
  Hypothesis chain_image : forall k, chain (S k) = flat_map sigma (chain k).
  Hypothesis chain_extends : forall k, exists rest, chain (S k) = chain k ++ rest.
  Hypothesis chain_long : forall k, (k < length (chain k))%nat.

  Definition limit (n : nat) : Z := nth n (chain n) 0.

  Lemma chain_stable n j k :
    (j <= k)%nat -> (n < length (chain j))%nat ->
    (n < length (chain k))%nat /\ nth n (chain k) 0 = nth n (chain j) 0.
  Proof.
    intros Hjk Hn. induction Hjk as [|k _ [Hlong IH]]; [auto|].
    destruct (chain_extends k) as [rest ->]. rewrite app_length, app_nth1 by assumption. lia.
  Qed.

  Lemma chain_prefix k : chain k = prefix limit (length (chain k)).
  Proof.
    apply (nth_ext _ _ 0 0); [now rewrite prefix_length|].
    intros n Hn. rewrite prefix_nth by assumption. unfold limit.
    destruct (Nat.le_ge_cases n k); [|symmetry]; now apply chain_stable.
  Qed.

  Lemma limit_fixed : fixed_point sigma limit.
  Proof.
    intros m. exists (length (chain m)), (map limit (seq m (length (chain (S m)) - m))).
    rewrite <- chain_prefix, <- chain_image. rewrite (chain_prefix (S m)) at 1.
    unfold prefix. rewrite <- map_app, <- seq_app. do 2 f_equal. generalize (chain_long (S m)). lia.
  Qed.
End Limit.

Definition fibonacci_rule (c : Z) : list Z := if c =? 1 then [1; 0] else [1].
Definition fibonacci_chain (k : nat) : list Z := Nat.iter k (flat_map fibonacci_rule) [1; 0].
Definition fibonacci : nat -> Z := limit fibonacci_chain.

Example fibonacci_begins : prefix fibonacci 8 = [1; 0; 1; 1; 0; 1; 0; 1].
Proof. reflexivity. Qed.

Lemma fibonacci_extends k : exists rest, fibonacci_chain (S k) = fibonacci_chain k ++ 1 :: rest.
Proof.
  induction k as [|k [rest IH]]; [now exists []|].
  exists (0 :: flat_map fibonacci_rule rest).
  change (flat_map fibonacci_rule (fibonacci_chain (S k)) =
          fibonacci_chain (S k) ++ 1 :: 0 :: flat_map fibonacci_rule rest).
  rewrite IH at 1. apply flat_map_app.
Qed.

Theorem fibonacci_example :
  on_letters 0 1 fibonacci /\
  length (fibonacci_rule 0) <> length (fibonacci_rule 1) /\
  fixed_point fibonacci_rule fibonacci.
Proof.
  repeat split; [|discriminate|].
  - intros n. unfold fibonacci, limit.
    destruct (nth_in_or_default n (fibonacci_chain n) 0) as [Hin | ->]; [|auto].
    revert Hin. generalize (nth n (fibonacci_chain n) 0). intros c Hin.
    destruct n; [simpl in Hin; lia|].
    apply in_flat_map in Hin as (source & _ & Hin).
    unfold fibonacci_rule in Hin. destruct (source =? 1); simpl in Hin; lia.
  - apply limit_fixed; [reflexivity | |]; intros k.
    + destruct (fibonacci_extends k). eauto.
    + induction k as [|k IH]; [simpl; lia|].
      destruct (fibonacci_extends k) as [rest ->]. rewrite app_length. simpl. lia.
Qed.
