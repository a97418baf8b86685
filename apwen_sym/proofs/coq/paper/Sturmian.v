(** Proposition 7.1, from the definition of a Sturmian sequence by its factors. Among the words of
    11 letters, each one breaks its criterion or has too many factors of some length. *)

From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect ssrZ zify.
From ApwenPaper Require Import Definitions Criteria.
Set Implicit Arguments.
Unset Strict Implicit.

(** * The factors of a prefix *)

Definition factors_of (w : seq Z) (n : nat) : seq (seq Z) :=
  undup [seq map (nth 0%Z w) (iota i n) | i <- iota 0 ((size w).+1 - n)].

Definition few_factors (w : seq Z) : bool :=
  all (fun n => size (factors_of w n) <= n + 1) (iota 1 (size w)).

Lemma sturmian_prefix x m : sturmian x -> few_factors (mkseq x m).
Proof.
move=> counts; apply/allP => n; rewrite mem_iota => /andP[/counts[s [_ <- listed]] _].
apply: uniq_leq_size (undup_uniq _) _ => w; rewrite mem_undup size_mkseq => /mapP[i].
rewrite mem_iota => inside ->; apply/listed; exists i; apply/eq_in_map => k.
by rewrite mem_iota => near; rewrite nth_mkseq //; lia.
Qed.

(** * Trying every word *)

Fixpoint all_words (a b : Z) (m : nat) (P : pred (seq Z)) : bool :=
  if m is k.+1 then all_words a b k (fun w => P (a :: w)) && all_words a b k (fun w => P (b :: w))
  else P [::].

Lemma all_words_prefix a b m P x :
  all_words a b m P -> (forall n, x n = a \/ x n = b) -> P (mkseq x m).
Proof.
move=> + letters; rewrite /mkseq; elim: m P 0 => //= m IH P i /andP[/IH first /IH second].
by case: (letters i) => ->.
Qed.

(** The two rules at the indices below 5, which are those that 11 letters decide. *)
Definition obeys_bit_rule (c : nat -> Z) : bool :=
  all (fun n => c n mod 2 =? (c (2 * n + 1)%N + c (2 * n + 2)%N) mod 2)%Z (iota 0 5).

Definition obeys_sign_rule (d : nat -> Z) : bool :=
  all (fun n => (d n + d (n + 1)%N - d (2 * n + 1)%N - d (2 * n + 2)%N) / 2 mod 2 =? 1)%Z
      (iota 0 5).

Lemma no_word_of_bits : all_words 0 1 11 (fun w =>
  (head 0 w =? 1)%Z && obeys_bit_rule (nth 0%Z w) ==> ~~ few_factors w).
Proof. by vm_compute. Qed.

Lemma no_word_of_signs : all_words (-1) 1 11 (fun w =>
  obeys_sign_rule (nth 0%Z w) ==> ~~ few_factors w).
Proof. by vm_compute. Qed.

(** * The proposition *)

Theorem proposition_7_1_bits c : bits c -> sturmian c -> ~ apwenian_bits c.
Proof.
move=> letters /(sturmian_prefix 11) few /(theorem_1_5 letters)[start rule].
have := all_words_prefix no_word_of_bits letters; rewrite few implybF => /andP; apply.
split; first exact/Z.eqb_spec.
apply/allP => n; rewrite mem_iota => early.
by rewrite !nth_mkseq; [apply/Z.eqb_spec/rule | lia..].
Qed.

Theorem proposition_7_1_signs d : signs d -> sturmian d -> ~ apwenian_signs d.
Proof.
move=> letters /(sturmian_prefix 11) few /(theorem_1_1 letters) rule.
have := all_words_prefix no_word_of_signs letters; rewrite few implybF => /negP; apply.
apply/allP => n; rewrite mem_iota => early.
by rewrite !nth_mkseq; [apply/Z.eqb_spec/rule | lia..].
Qed.
