(** What [automatic] takes in, and the theorem on bases in small cases. *)

From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect ssralg ssrZ zify.
From ApwenPaper Require Import Definitions Uniform TypeTwo Automatic Bases.
Set Implicit Arguments.
Unset Strict Implicit.

(** The same notion of fixed point as in the paper's statements, on any finite set of integers. *)
Theorem coded_fixed_point k (letters : seq Z) sigma x (coding : Z -> Z) :
  0 < k -> (forall n, x n \in letters) -> (forall a, a \in letters -> size (sigma a) = k) ->
  fixed_point sigma x -> automatic k (fun n => coding (x n)).
Proof.
move=> k0 finite uniform /(fixed_point_blocks k0 (fun n => uniform _ (finite n))) blocks.
pose letter n : seq_sub letters := SeqSub (finite n).
pose step (q : seq_sub letters) j := insubd q (nth 0%Z (sigma (val q)) j).
apply: (@runs_automatic _ _ _ step letter (fun q => coding (val q))) => // n j small.
by apply: val_inj; rewrite val_insubd /= mulnC -blocks // finite.
Qed.

Example thue_morse_automatic d : is_thue_morse d -> automatic 2 d.
Proof.
move=> morse; apply: (@coded_fixed_point 2 [:: -1; 1]%Z _ d id _ _ _ morse.2) => // n.
by case: (thue_morse_signs morse n) => ->.
Qed.

(** Rudin-Shapiro needs a coding: 0 -> 01, 1 -> 02, 2 -> 31, 3 -> 32, with 0, 1 -> +1 and
    2, 3 -> -1. It is the fixed point of no substitution of length 2 on its own two letters. *)
Example rudin_shapiro_automatic : exists d,
  [/\ automatic 2 d, mkseq d 16 = [:: 1; 1; 1; -1; 1; 1; -1; 1; 1; 1; 1; -1; -1; -1; 1; -1]%Z
    & forall sigma, size (sigma 1%Z) = 2 -> size (sigma (-1)%Z) = 2 -> ~ fixed_point sigma d].
Proof.
pose sigma a := nth [::] [:: [:: 0; 1]; [:: 0; 2]; [:: 3; 1]; [:: 3; 2]]%Z (Z.to_nat a).
pose x := uniform_limit sigma 2 0%Z; pose coding a := if (a <? 2)%Z then 1%Z else (-1)%Z.
pose letters := [:: 0; 1; 2; 3]%Z.
have uniform : forall a, a \in letters -> size (sigma a) = 2.
  by move=> a /(allP (isT : all (fun a => size (sigma a) == 2) letters))/eqP.
have finite : forall n, x n \in letters.
  apply: (@uniform_limit_letters _ _ _ _ _ (fun a => a \in letters)) => // a j known small.
  have /allP := allP (isT : all (fun a => all (mem letters) (sigma a)) letters) a known.
  by apply; rewrite mem_nth ?uniform.
exists (fun n => coding (x n)); split=> [||other plus minus].
- apply: (coded_fixed_point _ _ finite uniform) => //.
  by apply/(@fixed_point_blocks _ 2) => [|n|]; rewrite ?uniform //; apply: uniform_limit_blocks.
- by vm_compute.
have sizes n : size (other (coding (x n))) = 2 by rewrite /coding; case: ifP.
move/(fixed_point_blocks (isT : 0 < 2) sizes) => blocks.
by have := etrans (blocks 0 1 isT) (esym (blocks 1 1 isT)).
Qed.

Lemma admissibleP k : 0 < k ->
  reflect (admissible k) ((k == 2 ^ logn 2 k) || odd k && all (fun p => ~~ odd (mu p)) (primes k)).
Proof.
move=> k0; apply: (iffP orP) => [[/eqP power|/andP[ok /allP orders]]|[[e ->]|[ok orders]]].
- by left; exists (logn 2 k).
- by right; split=> // p pp pk; rewrite orders // mem_primes pp k0.
- by left; rewrite pfactorK.
by right; rewrite ok; apply/allP => p; rewrite mem_primes => /and3P[pp _]; apply: orders.
Qed.

Example bases_up_to_16 k : 2 <= k <= 16 ->
  (exists d, [/\ automatic k d, signs d & apwenian_signs d]) <-> k \notin [:: 6; 7; 10; 12; 14].
Proof.
case/andP=> k1 small; have [_ -> <-] := automatic_bases k1.
apply: iff_trans (rwP (admissibleP (ltnW k1))) _.
by do 17?[case: k k1 small => [|k] k1 small //].
Qed.
