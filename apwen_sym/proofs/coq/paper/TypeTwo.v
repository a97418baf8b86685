(** Theorem 5.2: which substitutions of type II have an apwenian fixed point. Counting.v has the
    case of odd length for the infinite product, which is that fixed point. *)

From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect ssralg poly ssrZ zify.
From ApwenPaper Require Import Definitions Determinants Criteria Cycles Products Counting Uniform.
Set Implicit Arguments.
Unset Strict Implicit.

Lemma is_signP d : signs d <-> forall n, is_sign (d n).
Proof. by split=> letters n; [case: (letters n) => -> | case/pred2P: (letters n); auto]. Qed.

Lemma eq_apwenian_signs d e : d =1 e -> apwenian_signs d <-> apwenian_signs e.
Proof. by move=> E; split=> all n /all; rewrite /reduced_hankel (eq_hankel n E). Qed.

(** * The Thue-Morse sequence *)

Lemma thue_morseP d : is_thue_morse d <->
  d 0 = 1%Z /\ forall n, d (2 * n) = d n /\ d (2 * n + 1) = (- d n)%Z.
Proof. exact: and_iff_compat_l (fixed_point_pairs id Z.opp d). Qed.

Lemma thue_morse_signs d : is_thue_morse d -> signs d.
Proof.
case/thue_morseP=> first pairs; apply: (@digit_ind 2) => [||n j] //; first by right.
by have [] := pairs n; rewrite mulnC; case: j => [|[|]] //; rewrite ?addn0; lia.
Qed.

Lemma thue_morse_apwenian d : is_thue_morse d -> apwenian_signs d.
Proof.
move=> morse; have letters := thue_morse_signs morse; have /thue_morseP[_ pairs] := morse.
apply/(theorem_1_1 letters) => n; rewrite /sign_rule (pairs n).2 -[2 * n + 2]mulnSr addn1.
by rewrite (pairs _).1; case: (letters n) => ->; case: (letters n.+1) => ->.
Qed.

(** If the sign changes after every even index or after none, the criterion determines d(2n). *)
Lemma even_terms d : (forall n, is_sign (d n)) -> (forall n, sign_rule d n) ->
  (forall n, change d (2 * n) = change d 0) ->
  forall n, (d (2 * n) != d n) = ~~ change d 0 && odd n.
Proof.
move=> sd rule same; elim=> [|n]; first by rewrite eqxx andbF.
move/(sign_rule_changes _ sd): (rule n); move: (same n); rewrite mulnS add2n addn1 [odd n.+1]/=.
rewrite {1 3 4}/change; move: (sd n) (sd n.+1) (sd (2 * n)) (sd (2 * n).+1) (sd (2 * n).+2).
by case: change; case: odd; do 5!case/pred2P=> ->.
Qed.

(** * The fixed point and the product *)

Lemma type_two_blocks v d : 0 < size v -> fixed_point (type_two v) d <->
  forall n j, j < size v -> d (n * size v + j) = (v`_j * d n)%R.
Proof.
move=> p0; apply: iff_trans (fixed_point_blocks p0 (fun n => size_map _ _)) _.
by split=> blocks n j jp; rewrite blocks // (nth_map 0%Z).
Qed.

Section TypeTwo.
Variable v : seq Z.
Local Notation p := (size v).
Hypotheses (long : 1 < p) (start : (v`_0 = 1)%R) (letters : all is_sign v).

Lemma product_fixed : fixed_point (type_two v) (product v).
Proof. by apply/type_two_blocks; [apply: ltnW | apply: product_block]. Qed.

Lemma fixed_point_product d : d 0 = 1%Z -> fixed_point (type_two v) d -> d =1 product v.
Proof.
move=> first /(type_two_blocks _ (ltnW long)) blocks.
apply: (digit_ind long) => [|n j jp same]; first by rewrite product0.
by rewrite blocks // product_block // same.
Qed.

Let sign := product_sign long start letters.

(** For odd p, the congruences on v are the linear system on its changes of sign. *)
Lemma system_rules : odd p ->
  solves_system p (changes v) <-> forall j, j <= p - 2 -> sign_rule (fun m => v`_(m %% p))%R j.
Proof.
move=> op; set w := fun m => _.
have sw m : is_sign (w m) by apply: (all_nthP _ letters); rewrite ltn_mod ltnW.
have inside m : m %% p < p - 1 -> change w m = nth false (changes v) (m %% p).
  move=> small; rewrite nth_mkseq // /change /w -[m.+1]addn1 -modnDml addn1.
  by rewrite [_.+1 %% p]modn_small // -ltn_predRL -subn1.
have rule j : j < p - 1 ->
    sign_rule w j <-> nth false (changes v) j (+) nth false (changes v) (tau p j).
  move=> small; have same : j %% p = j by rewrite modn_small // (leq_trans small) ?leq_subr.
  by rewrite -{2}same -!inside ?same //; [apply: sign_rule_changes | apply: tau_lt].
split=> [[_ solves] j small | holds]; first by apply/rule; rewrite ?solves //; lia.
by split=> [|j small]; [apply: size_mkseq | apply/rule => //; apply: holds; lia].
Qed.

(** For p = 2q, the rule at np + q - 1 joins a change inside a block to the one between the blocks
    2n and 2n + 1. So that change does not depend on n. *)
Lemma even_changes : ~~ odd p -> (forall n, sign_rule (product v) n) ->
  forall n, change (product v) (2 * n) = change (product v) 0.
Proof.
move=> ep rule; have [j ej] : exists j, p = 2 * j + 2 by exists p./2.-1; lia.
suff same n : change (product v) (2 * n) = (v`_j * v`_j.+1 == v`_(p - 1))%R.
  by move=> n; rewrite same (same 0).
have [j0 j1 last p0] : [/\ j < p, j.+1 < p, p - 1 < p & 0 < p] by split; lia.
have := rule (n * p + j); rewrite /sign_rule /change -addnA [j + 1]addn1.
have -> : 2 * (n * p + j) + 1 = 2 * n * p + (p - 1) by lia.
have -> : 2 * (n * p + j) + 2 = (2 * n).+1 * p + 0 by lia.
rewrite !product_block // start; have letter := all_nthP 0%R letters.
move: (letter _ j0) (letter _ j1) (letter _ last) (sign n) (sign (2 * n)) (sign (2 * n).+1).
by do 6!case/pred2P=> ->.
Qed.

Lemma even_length : ~~ odd p -> apwenian_signs (product v) -> is_thue_morse (product v).
Proof.
move=> ep /(theorem_1_1 (proj2 (is_signP _) sign)) rule.
have same := even_changes ep rule; have doubled := even_terms sign rule same.
(* As p is even, d(2p) = d(p). Hence d(2) = d(1), and the sign does change after the index 0. *)
have flips : change (product v) 0.
  move: (doubled p) (doubled 1); rewrite (negbTE ep) andbF andbT muln1.
  rewrite -[2 * p]addn0 -[p in _ != product v p]mul1n -[1 * p]addn0 !product_block // 1?ltnW //.
  by rewrite start !GRing.mul1r => -> /esym/negbFE.
apply/thue_morseP; split=> [|n]; first exact: product0.
move: (doubled n) (same n); rewrite flips /change addn1 => /negbFE/eqP->.
by move: (sign n) (sign (2 * n).+1); each_sign.
Qed.

End TypeTwo.

Theorem theorem_5_2 (v : seq Z) d : let p := size v in
  2 <= p -> (v`_0 = 1)%R -> all (fun x => (x == 1) || (x == -1))%R v ->
  d 0 = 1%Z -> fixed_point (type_two v) d ->
  (odd p -> apwenian_signs d <-> forall j, j <= p - 2 -> sign_rule (fun m => v`_(m %% p))%R j) /\
  (~~ odd p -> apwenian_signs d <-> is_thue_morse d).
Proof.
move=> p long start letters first fixed; have E := fixed_point_product long start first fixed.
split=> parity.
  apply: iff_trans (eq_apwenian_signs E) _.
  by apply: iff_trans (apwenian_system parity long start letters) _; apply: system_rules.
split; last exact: thue_morse_apwenian.
move/(eq_apwenian_signs E)/(even_length long start letters parity)/thue_morseP => [_ pairs].
by apply/thue_morseP; split=> // n; rewrite !E.
Qed.

(** Every v has its fixed point, and it is the product. *)
Example type_two_fixed_point (v : seq Z) : 2 <= size v -> (v`_0 = 1)%R ->
  product v 0 = 1%Z /\ fixed_point (type_two v) (product v).
Proof. by move=> long start; split; [apply: product0 | apply: product_fixed]. Qed.

(** The condition for odd p holds for 1 -1 -1, and fails for 1 -1 1. *)
Example conditions_3 :
  (forall j, j <= 3 - 2 -> sign_rule (fun m => [:: 1; -1; -1]%Z`_(m %% 3))%R j) /\
  ~ sign_rule (fun m => [:: 1; -1; 1]%Z`_(m %% 3))%R 0.
Proof. by split=> // -[|[|]]. Qed.

(** Just one sequence is the Thue-Morse sequence. *)
Example thue_morse_unique :
  is_thue_morse (product [:: 1; -1]%Z) /\ forall d, is_thue_morse d -> d =1 product [:: 1; -1]%Z.
Proof.
have same d : fixed_point (fun a => [:: a; (- a)%Z]) d <-> fixed_point (type_two [:: 1; -1]%Z) d.
  apply: iff_trans (fixed_point_pairs _ _ _) (iff_trans _ (iff_sym (fixed_point_pairs _ _ _))).
  by split=> pairs n; have := pairs n; lia.
split=> [|d [first /same]]; last exact: fixed_point_product.
by split; [apply: product0 | apply/same/product_fixed].
Qed.
