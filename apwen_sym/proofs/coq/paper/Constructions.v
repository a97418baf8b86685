(** Examples 7.4 to 7.6: apwenian sequences that are made from other sequences. *)

From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect ssrZ zify.
From ApwenPaper Require Import Definitions Criteria Uniform Images Fibonacci.
Set Implicit Arguments.
Unset Strict Implicit.

Lemma halves_ind (P : nat -> Prop) :
  P 0 -> (forall n, P n -> P (2 * n + 1) /\ P (2 * n + 2)) -> forall n, P n.
Proof.
move=> P0 step; elim/ltn_ind => -[|n] // IH; have [|first second] := step n./2 (IH _ _); first lia.
by have [-> | ->] : n.+1 = 2 * n./2 + 1 \/ n.+1 = 2 * n./2 + 2 by lia.
Qed.

(** * Example 7.4: any odd-indexed terms *)

Section Extension.
Variable o : nat -> Z.
Hypothesis letters : bits o.

(** The rule of Theorem 1.5, solved for c(2n + 2). It takes at most n steps to reach c(0). *)
Fixpoint extend (steps n : nat) : Z :=
  if (steps, n) is (s.+1, m.+1) then
    if odd m then ((extend s m./2 + o m./2) mod 2)%Z else o m./2
  else 1%Z.

Definition extension (n : nat) : Z := extend n n.

Lemma extend_stable s n : n <= s -> extend s n = extension n.
Proof.
by elim/ltn_ind: n s => -[|n] IH [|s] // enough; rewrite /extension /= !IH //; lia.
Qed.

Lemma extension_odd n : extension (2 * n + 1) = o n.
Proof. by rewrite addn1 mul2n /extension /= odd_double doubleK. Qed.

Lemma extension_even n : extension (2 * n + 2) = ((extension n + o n) mod 2)%Z.
Proof.
have [m E] : exists m, m = n.*2.+1 by eexists.
rewrite addn2 mul2n -E {1}/extension /= extend_stable; last by lia.
by rewrite E /= odd_double uphalf_double.
Qed.

Lemma extension_bits : bits extension.
Proof.
apply: halves_ind => [|n _]; first by right.
by rewrite extension_odd extension_even Zmod_odd; case: Z.odd; auto.
Qed.

Lemma extension_apwenian : apwenian_bits extension.
Proof.
apply/(theorem_1_5 extension_bits); split=> // n; rewrite /bit_rule extension_odd extension_even.
by case: (extension_bits n) => ->; case: (letters n) => ->.
Qed.

Lemma extension_unique c :
  bits c -> apwenian_bits c -> (forall n, c (2 * n + 1) = o n) -> c =1 extension.
Proof.
move=> bit /(theorem_1_5 bit)[start rule] given; apply: halves_ind => // n same.
rewrite extension_odd extension_even -same; split=> //; have := rule n; rewrite /bit_rule given.
by case: (bit n) => ->; case: (letters n) => ->; case: (bit (2 * n + 2)) => ->.
Qed.

Theorem example_7_4 :
  let extends c := [/\ bits c, apwenian_bits c & forall n, c (2 * n + 1) = o n] in
  exists2 c, extends c & forall c', extends c' -> forall n, c' n = c n.
Proof.
exists extension => [|c []]; last exact: extension_unique.
by split; [apply: extension_bits | apply: extension_apwenian | apply: extension_odd].
Qed.

End Extension.

Lemma fibonacci_terms f : bits f -> fixed_point fibonacci_rule f ->
  mkseq f 13 = [:: 1; 0; 1; 1; 0; 1; 0; 1; 1; 0; 1; 1; 0]%Z.
Proof.
move=> letters fixed; have : mkseq f 1 = [:: 1%Z] by rewrite -(image_starts letters fixed 0).
by do 5!move/(prefix_image fixed).
Qed.

Theorem example_7_4_fibonacci f c : bits f -> fixed_point fibonacci_rule f ->
  bits c -> apwenian_bits c -> (forall n, c (2 * n + 1) = f n) ->
  mkseq f 13 = [:: 1; 0; 1; 1; 0; 1; 0; 1; 1; 0; 1; 1; 0]%Z /\
  mkseq c 17 = [:: 1; 1; 0; 0; 1; 1; 1; 1; 1; 0; 1; 1; 0; 0; 1; 1; 0]%Z.
Proof.
move=> letters /(fibonacci_terms letters) terms bit apwenian given; split=> //.
rewrite (eq_mkseq (extension_unique letters bit apwenian given)) /mkseq /extension /=.
by case: terms; do 8!move=> ->.
Qed.

(** * Example 7.5: Thue-Morse with each letter doubled *)

Section Doubled.
Variables t d : nat -> Z.
Hypothesis thue_morse : is_thue_morse t.
Hypothesis image : forall n, mkseq d (2 * n) = substitute (fun a => [:: a; a]) (mkseq t n).

Let start : t 0 = 1%Z := proj1 thue_morse.
Let pairs := proj1 (fixed_point_pairs id Z.opp t) (proj2 thue_morse).

Lemma thue_morse_halves n : t n = if odd n then (- t n./2)%Z else t n./2.
Proof.
have [even_term odd_term] := pairs n./2.
by case: ifP => parity; rewrite -?odd_term -?even_term; congr t; lia.
Qed.

Lemma doubled_terms n : d n = t n./2.
Proof.
have := congr1 (fun w => nth 0%Z w n) (image n.+1).
rewrite (@image_of_prefix _ 2) // !nth_mkseq ?divn2 ?modn2; [|lia..].
by case: (odd n).
Qed.

Lemma doubled_signs : signs d.
Proof.
move=> n; rewrite doubled_terms; elim/ltn_ind: n./2 => -[|m] IH; first by right.
by rewrite thue_morse_halves; case: ifP => _; have [|->|->] := IH m.+1./2; auto; lia.
Qed.

Lemma doubled_pair n : d (2 * n) = t n /\ d (2 * n + 1) = t n.
Proof. by rewrite !doubled_terms; split; congr t; lia. Qed.

Lemma doubled_recurrences n :
  [/\ d (4 * n) = d (2 * n), d (4 * n + 1) = d (2 * n),
      d (4 * n + 2) = (- d (2 * n)%N)%Z & d (4 * n + 3) = (- d (2 * n)%N)%Z].
Proof.
have [-> _] := doubled_pair n; have [even_term <-] := pairs n.
by rewrite -even_term !doubled_terms; split; congr t; lia.
Qed.

(** The rule at n has the terms t(n/2), t((n + 1)/2), t(n) and t(n + 1). Just one of n and n + 1 is
    odd, so just one of the last two differs from its partner. *)
Lemma doubled_apwenian : apwenian_signs d.
Proof.
apply/(theorem_1_1 doubled_signs) => n; rewrite /sign_rule -[in 2 * n + 2](muln1 2) -mulnA mul1n.
rewrite -mulnDr (proj2 (doubled_pair _)) (proj1 (doubled_pair _)).
rewrite (thue_morse_halves n) (thue_morse_halves (n + 1)) -!doubled_terms oddD.
by case: (odd n); case: (doubled_signs n) => ->; case: (doubled_signs (n + 1)) => ->.
Qed.

Lemma doubled_first_terms :
  mkseq d 16 = [:: 1; 1; -1; -1; -1; -1; 1; 1; -1; -1; 1; 1; 1; 1; -1; -1]%Z.
Proof.
have : mkseq t 1 = [:: 1%Z] by rewrite -start.
by rewrite (image 8); do 3!move/(prefix_image (proj2 thue_morse)); move->.
Qed.

(** Blocks 1 and 2 start with different letters, which d(p) and d(2p) are not if p is even. Every
    block starts with a repeated letter, but if p is odd then block 1 or 3 starts at some 4k + 1. *)
Lemma doubled_not_type_two v : 2 <= size v -> ~ fixed_point (type_two v) d.
Proof.
set p := size v => long /(fixed_point_blocks (ltnW long) (fun n => size_map _ v)) images.
have [d0 d1 d2 _] := doubled_first_terms.
have blocks n j : j < p -> d (n * p + j) = (d j * d n)%Z.
  by move=> jp; rewrite images // [d j](images 0) // !(nth_map 0%Z) // d0 Z.mul_1_r.
have starts n : d (n * p) = d n by rewrite -[n * p]addn0 blocks ?d0 ?Z.mul_1_l // ltnW.
have even_length k : p <> 2 * k.
  move=> E; have := starts 1; have := starts 2; have [+ _ _ _] := doubled_recurrences k.
  by rewrite mul1n E mulnA d1 d2 => -> ->.
have straddle n k : n * p <> 4 * k + 1.
  move=> E; have := blocks n 1 long; rewrite -(starts n) d1 E -addnA.
  by have [_ -> -> _] := doubled_recurrences k; case: (doubled_signs (2 * k)) => ->.
have := even_length (p %/ 2); have := straddle 1 (p %/ 4); have := straddle 3 (3 * p %/ 4).
lia.
Qed.

Theorem example_7_5 :
  [/\ signs d /\ apwenian_signs d,
      forall v, 2 <= size v -> ~ fixed_point (type_two v) d,
      forall n, [/\ d (4 * n) = d (2 * n), d (4 * n + 1) = d (2 * n),
                    d (4 * n + 2) = (- d (2 * n)%N)%Z & d (4 * n + 3) = (- d (2 * n)%N)%Z]
    & mkseq d 16 = [:: 1; 1; -1; -1; -1; -1; 1; 1; -1; -1; 1; 1; 1; 1; -1; -1]%Z].
Proof.
split; [| exact: doubled_not_type_two | exact: doubled_recurrences | exact: doubled_first_terms].
by split; [apply: doubled_signs | apply: doubled_apwenian].
Qed.

End Doubled.

Example doubled_exists : exists t d, is_thue_morse t /\
  forall n, mkseq d (2 * n) = substitute (fun a => [:: a; a]) (mkseq t n).
Proof.
pose t := uniform_limit (fun a => [:: a; (- a)%Z]) 2 1; exists t, (fun n => t (n %/ 2)); split.
  by split=> //; apply/(@fixed_point_blocks _ 2)/uniform_limit_blocks.
move=> n; rewrite (@image_of_prefix _ 2) // mulnC; apply: eq_mkseq => i.
by rewrite modn2; case: (odd i).
Qed.

(** * Example 7.6: a fixed point on three letters, coded. The paper's letter a is 0 here. *)

Definition three_letters (a : Z) : seq Z := if a == 0%Z then [:: 0; 1]%Z else [:: (- a)%Z; a].

Definition coding (a : Z) : Z := if a == 0%Z then 1%Z else a.

Section Coded.
Variable x : nat -> Z.
Hypotheses (start : x 0 = 0%Z) (fixed : fixed_point three_letters x).
Let d n := coding (x n).

Lemma coded_pairs n : x (2 * n) = (- x n)%Z /\ x (2 * n + 1) = d n.
Proof.
have images : in_blocks three_letters 2 x.
  by apply/fixed_point_blocks => // m; rewrite /three_letters; case: ifP.
rewrite mulnC -[n * 2 in LHS]addn0 !images // /d /three_letters /coding.
by case: eqP => [->|].
Qed.

(** The letter 0 does not come back. *)
Lemma later_letters n : 0 < n -> x n = (-1)%Z \/ x n = 1%Z.
Proof.
elim/(@digit_ind 2): n => // -[|n] [|[|]] // _ IH _; rewrite ?addn0 mulnC.
- by rewrite (proj2 (coded_pairs _)) /d start; right.
- by rewrite (proj1 (coded_pairs _)); case: IH => // ->; auto.
- by rewrite (proj2 (coded_pairs _)) /d; case: IH => // ->; auto.
Qed.

Lemma coded_signs : signs d.
Proof.
by move=> n; rewrite /d; case: (posnP n) => [-> | /later_letters[] ->]; rewrite ?start; auto.
Qed.

Lemma coded_recurrences n : d (2 * n + 1) = d n /\ d (2 * n + 2) = (- d (n + 1)%N)%Z.
Proof.
split; first by rewrite {1}/d (proj2 (coded_pairs _)); case: (coded_signs n) => ->.
rewrite /d addn1 -mulnSr (proj1 (coded_pairs _)).
by case: (later_letters (ltn0Sn n)) => ->.
Qed.

Lemma coded_apwenian : apwenian_signs d.
Proof.
apply/(theorem_1_1 coded_signs) => n; rewrite /sign_rule; have [-> ->] := coded_recurrences n.
by case: (coded_signs n) => ->; case: (coded_signs (n + 1)) => ->.
Qed.

Lemma coded_first_terms :
  mkseq d 16 = [:: 1; 1; -1; 1; 1; -1; -1; 1; -1; 1; 1; -1; 1; -1; -1; 1]%Z.
Proof.
have : mkseq x 1 = [:: 0%Z] by rewrite -start.
by do 4!move/(prefix_image fixed); move/(congr1 (map coding)).
Qed.

Theorem example_7_6 :
  [/\ signs d /\ apwenian_signs d, d 0 = 1%Z,
      forall n, d (2 * n + 1) = d n /\ d (2 * n + 2) = (- d (n + 1)%N)%Z
    & mkseq d 16 = [:: 1; 1; -1; 1; 1; -1; -1; 1; -1; 1; 1; -1; 1; -1; -1; 1]%Z].
Proof.
split; [| by rewrite /d start | exact: coded_recurrences | exact: coded_first_terms].
by split; [apply: coded_signs | apply: coded_apwenian].
Qed.

End Coded.

Theorem example_7_6_no_fixed_point d : signs d -> ~ fixed_point (fun a => [:: (- a)%Z; a]) d.
Proof. by move=> letters /fixed_point_pairs/(_ 0)[+ _]; rewrite muln0; case: (letters 0) => ->. Qed.

Example three_letters_exists : exists2 x, x 0 = 0%Z & fixed_point three_letters x.
Proof.
exists (uniform_limit three_letters 2 0) => //.
apply/(@fixed_point_blocks _ 2)/uniform_limit_blocks => // n.
by rewrite {1}/three_letters; case: ifP.
Qed.
