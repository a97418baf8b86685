(** The values that the paper prints: the two tables of Section 1.1, and Remark 5.5. *)

From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect ssralg poly ssrZ zify.
From ApwenPaper Require Import Definitions Cycles Solutions Counting CountingExamples EvenCount.
Set Implicit Arguments.
Unset Strict Implicit.

(** * The table of N_p *)

Definition count_formula (p : nat) : nat :=
  if odd p then if has_odd_cycle p then 0 else 2 ^ size (cycles p) else p == 2 ^ logn 2 p.

Lemma count_formulaP p : 2 <= p -> exactly (count_formula p) (apwenian_product p).
Proof.
rewrite /count_formula; case: ifPn => parity long; last exact: even_count.
by apply: count_products => //; lia.
Qed.

Theorem table_np p n :
  (p, n) \in zip (iota 2 18) [:: 1; 2; 1; 2; 0; 0; 1; 4; 0; 2; 0; 2; 0; 16; 1; 4; 0; 2] ->
  exactly n (apwenian_product p).
Proof.
pose fits p n := (2 <= p) && (n == count_formula p).
move=> listed; suff /andP[long /eqP->] : fits p n by apply: count_formulaP.
by apply: (allP (_ : all (fun e => fits e.1 e.2) _) _ listed); vm_compute.
Qed.

(** * Fu and Han's table, of the images with v_1 = -1 *)

(** An involution that exchanges the values with and without the property Q halves the count. *)
Lemma exactly_half (T : eqType) (P : T -> Prop) (Q : pred T) f n :
  (forall x, P x -> [/\ P (f x), f (f x) = x & Q (f x) = ~~ Q x]) ->
  exactly n P -> exists2 m, n = 2 * m & exactly m (fun x => P x /\ Q x).
Proof.
move=> swap [s [us <- sP]]; have part (R : pred T) : exactly (count R s) (fun x => P x /\ R x).
  exists (filter R s); split=> [||x]; rewrite ?filter_uniq ?size_filter // mem_filter.
  by split=> [/andP[? /sP] | [/sP-> ->]].
exists (count Q s) => //; rewrite -(count_predC Q) mul2n -addnn; congr (_ + _).
apply: exactly_unique (part Q); apply: (exactly_bijection (f := f) (g := f) _ _ (part (predC Q))).
  by move=> x [/swap[? ? ->]].
by move=> x /= [/swap[? ? ->] ->].
Qed.

(** The complement of a solution is a solution. *)
Lemma solves_complement p delta : odd p -> solves_system p delta ->
  solves_system p (map negb delta).
Proof.
move=> op [sd solves]; split=> [|j small]; first by rewrite size_map.
by rewrite !(nth_map false) ?sd ?tau_lt // addNb addbN negbK solves.
Qed.

(** For odd p, N_p = 2 N'_p. *)
Theorem half_of_products p : odd p -> 3 <= p -> forall n, exactly n (apwenian_product p) ->
  exists2 m, n = 2 * m & exactly m (fun v => apwenian_product p v /\ v`_1 = -1)%R.
Proof.
move=> op p3 n; pose flip v := word_of (map negb (changes v)).
case/(@exactly_half _ _ (fun v => v`_1 == -1)%R flip) => [v|m -> half]; last first.
  exists m => //; apply: (exactly_bijection (f := id) (g := id) _ _ half).
    by move=> v [? /eqP].
  by move=> v [? /eqP].
case/(changes_solve op p3) => solves back; split.
- exact/word_apwenian/solves_complement.
- by rewrite /flip word_ofK (mapK negbK).
rewrite -{2}back /flip; case: (changes v) solves.1 => [/= | [] [|? ?] //]; lia.
Qed.

Theorem table_fu_han p n :
  (p, n) \in [:: (2, 1); (3, 1); (5, 1); (7, 0); (11, 1); (13, 1); (17, 2); (19, 1)] ->
  exactly n (fun v => apwenian_product p v /\ v`_1 = -1)%R.
Proof.
rewrite inE => /predU1P[[-> ->] | listed].
  have [s [us one sP]] := @table_np 2 1 isT; exists s; split=> // v.
  by split=> [/sP apwenian | [/sP //]]; split=> //; apply: even_second_letter apwenian.
pose fits p n := [&& odd p, 3 <= p & count_formula p == 2 * n].
have /and3P[op p3 /eqP twice] : fits p n.
  by apply: (allP (_ : all (fun e => fits e.1 e.2) _) _ listed); vm_compute.
have [m] := half_of_products op p3 (count_formulaP (ltnW p3)).
by rewrite twice => /eqP; rewrite eqn_pmul2l // => /eqP->.
Qed.

(** Of the two images for p = 3, Fu and Han count the second. *)
Example images_3 v : apwenian_product 3 v <-> v \in [:: [:: 1; 1; -1]; [:: 1; -1; -1]]%Z.
Proof.
split=> [/changes_solve[] // [] | ].
  by case: (changes v) => [|x [|y [|]]] // _ /(_ 0 isT) + <-; case: x; case: y.
have found x : apwenian_product 3 (word_of [:: x; ~~ x]).
  by apply: word_apwenian => //; split=> //; case: x; do 2!case=> //.
by rewrite !inE => /pred2P[]->; [apply: (found false) | apply: (found true)].
Qed.

(** * Remark 5.5 *)

(** The apwenian images are read from the solutions of the system. *)
Theorem images_from_solutions p (v : seq Z) : odd p -> 3 <= p ->
  size v = p -> (v`_0 = 1)%R -> all (fun x => (x == 1) || (x == -1))%R v ->
  apwenian_product p v <-> solves_system p (mkseq (fun j => v`_j != v`_j.+1)%R (p - 1)).
Proof.
move=> op /ltnW long sv start letters; rewrite -{p}sv in op long *.
by apply: iff_trans (apwenian_system op long start letters); split=> [[]|].
Qed.

Theorem remark_5_5 :
  let delta x y := [:: x; ~~ x; y; x; ~~ x; ~~ y; x; ~~ x] in
  let rows := [:: [:: 1; 1; -1; -1; -1; 1; -1; -1; 1]; [:: 1; 1; -1; 1; 1; -1; -1; -1; 1];
                  [:: 1; -1; -1; -1; 1; 1; -1; 1; 1]; [:: 1; -1; -1; 1; -1; -1; -1; 1; 1]]%Z in
  [/\ cycles 9 = [:: [:: 0; 1; 3; 7; 6; 4]; [:: 2; 5]],
      forall s, solves_system 9 s <-> exists x y, s = delta x y,
      forall v, apwenian_product 9 v <-> v \in rows &
      [seq mkseq (fun j => v`_j != v`_j.+1)%R 8 | v <- rows] =
        [:: delta false false; delta false true; delta true false; delta true true]].
Proof.
move=> delta rows; split=> [|s||]; [by vm_compute | | exact: images_9 | by vm_compute].
split=> [solves | [x [y ->]]]; last exact: solutions_9.
rewrite -(word_ofK s); have /images_9 := word_apwenian (isT : odd 9) isT solves.
rewrite !inE => /or4P[]/eqP->.
- by exists false, false.
- by exists false, true.
- by exists true, false.
by exists true, true.
Qed.

(** The permutation has eight values. The paper prints a ninth. *)
Example tau_9 : mkseq (tau 9) (9 - 1) = [:: 1; 3; 5; 7; 0; 2; 4; 6].
Proof. by []. Qed.
