(** Theorem 1.5, Lemma 3.4 and Theorem 1.1, with the finite form of the two theorems. *)

From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect ssralg zmodp ssrZ zify.
From ApwenPaper Require Import Definitions Determinants Parity Orthogonal.
Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory.

Definition below (k : nat) (P : nat -> Prop) : Prop := forall n, n < k -> P n.

Lemma belowS k P : below k.+1 P <-> below k P /\ P k.
Proof.
split=> [all | [all last] n]; first by split=> [n /ltnW|]; apply: all.
by rewrite ltnS leq_eqVlt => /predU1P[-> | /all].
Qed.

Lemma eq_below k P Q : (forall n, P n <-> Q n) -> below k P <-> below k Q.
Proof. by move=> E; split=> all n /all/E. Qed.

(** A rule on the indices that keeps two steps ahead of a property of the orders. *)
Section Lockstep.
Variables rule good : nat -> Prop.
Hypothesis lockstep : forall k, below k rule <-> below k.+2 good.

Lemma lockstep_always : (forall n, 1 <= n -> good n) <-> forall n, rule n.
Proof.
have good0 : good 0 by apply: (proj1 (lockstep 0)).
split=> all n; last by move=> _; apply: (proj1 (lockstep n)) => //.
by apply: (proj2 (lockstep n.+1)) => // -[|m] _ //; apply: all.
Qed.

Lemma lockstep_failure k : first_failure rule k <-> first_failure good (k + 2).
Proof.
rewrite addn2 /first_failure -/(below k rule) -/(below k.+2 good).
have := lockstep k; have := lockstep k.+1.
by have := belowS k rule; have := belowS k.+2 good; tauto.
Qed.

End Lockstep.

Local Open Scope ring_scope.

Lemma defect_lockstep c k :
  c 0%N = 1 -> below k (fun n => defect c n = 0) <-> below k.+2 (fun n => hankel c n = 1).
Proof.
move=> c0; elim: k => [|k IH]; first by split=> // _ [|[|]] // _; rewrite ?hankel0 ?hankel1.
have step : below k (fun n => defect c n = 0) -> defect c k = 0 <-> hankel c k.+2 = 1.
  by move/(next_determinant c0)->; case: (F2_cases (defect c k)) => ->; split=> // _; apply/eqP.
have /= := belowS k (fun n => defect c n = 0); have /= := belowS k.+2 (fun n => hankel c n = 1).
tauto.
Qed.

(** * Bits *)

Lemma bit_rule_defect c n : bit_rule c n <-> defect (mod2 \o c) n = 0.
Proof.
rewrite /bit_rule /defect /= /mod2 !Zmod_odd Z.odd_add.
by do 3!case: Z.odd; split=> // _; apply/eqP.
Qed.

Lemma bits_lockstep c : c 0%N = 1%Z ->
  forall k, below k (bit_rule c) <-> below k.+2 (fun n => Z.odd (hankel c n)).
Proof.
move=> c0 k; apply: iff_trans (eq_below k (bit_rule_defect c)) _.
apply: iff_trans (defect_lockstep k _) (iff_sym (eq_below _ (odd_hankel c))).
by rewrite /= c0.
Qed.

Theorem theorem_1_5 c : bits c -> apwenian_bits c <-> c 0%N = 1%Z /\ forall n, bit_rule c n.
Proof.
move=> letters; split=> [all | [c0]]; last by move/(lockstep_always (bits_lockstep c0)).
have c0 : c 0%N = 1%Z by have := all 1%N isT; rewrite hankel1; case: (letters 0%N) => ->.
by split=> //; apply/(lockstep_always (bits_lockstep c0)).
Qed.

Theorem theorem_1_5_finite c k : c 0%N = 1%Z ->
  first_failure (bit_rule c) k <-> first_failure (fun n => Z.odd (hankel c n)) (k + 2).
Proof. by move/bits_lockstep/lockstep_failure. Qed.

(** * Signs *)

Section Signs.
Variable d : nat -> Z.
Hypothesis letters : signs d.

Let c i := ((d i - d (i + 2)%N) / 2 mod 2)%Z.
Let half_step i := ((d i.+1 - d i) / 2)%Z.

Lemma hankel_signs n : hankel d n.+1 = (2 ^ Z.of_nat n * bordered d half_step n)%Z.
Proof.
have -> : (2 ^ Z.of_nat n)%Z = 2%Z ^+ n.
  by elim: n => // n IH; rewrite exprS -IH Nat2Z.inj_succ Z.pow_succ_r //; lia.
rewrite hankel_bordered; apply: etrans (bordered_scale _ _ _ _); apply: eq_bordered => // i.
by rewrite /half_step; case: (letters i) => ->; case: (letters i.+1) => ->.
Qed.

Lemma reduced_bordered n : reduced_hankel d n.+1 = bordered d half_step n.
Proof.
by rewrite /reduced_hankel subn1 hankel_signs Z.mul_comm Z.div_mul //; apply: Z.pow_nonzero; lia.
Qed.

Lemma reduced_parity n : Z.odd (reduced_hankel d n.+1) = Z.odd (hankel c n).
Proof.
apply/eq_mod2; rewrite reduced_bordered (bordered_map mod2_morphism) hankel_mod2.
rewrite (@eq_bordered _ _ (fun=> 1) _ (mod2 \o half_step)) // => [|i /=]; last first.
  by case: (letters i) => ->.
rewrite bordered_ones; apply: eq_hankel => i; rewrite /= /c /half_step addn2.
by case: (letters i) => ->; case: (letters i.+1) => ->; case: (letters i.+2) => ->; apply/eqP.
Qed.

Theorem lemma_3_4 n : (1 <= n)%N ->
  hankel d n = (2 ^ Z.of_nat (n - 1) * reduced_hankel d n)%Z /\
  Z.odd (reduced_hankel d n) = Z.odd (hankel c (n - 1)).
Proof. by case: n => // n _; rewrite subn1 reduced_parity reduced_bordered hankel_signs. Qed.

Theorem lemma_3_4_apwenian : apwenian_signs d <-> apwenian_bits c.
Proof.
split=> [all n _ | all [|n] // _]; first by rewrite -reduced_parity all.
by rewrite reduced_parity; case: n => [|n]; rewrite ?hankel0 ?all.
Qed.

Lemma first_sign_rule : sign_rule d 0 <-> mod2 (c 0) = 1.
Proof.
rewrite /sign_rule /c !add0n.
by case: (letters 0%N) => ->; case: (letters 1%N) => ->; case: (letters 2%N) => ->.
Qed.

Lemma next_sign_rule n : sign_rule d n -> sign_rule d n.+1 <-> defect (mod2 \o c) n = 0.
Proof.
rewrite /sign_rule /defect /comp /c mulnS !add2n !addn1 !addn2; set m := (2 * n)%N.
case: (letters n) => ->; case: (letters n.+1) => ->; case: (letters m.+1) => ->;
case: (letters m.+2) => -> // _; case: (letters n.+2) => ->; case: (letters m.+3) => ->;
by case: (letters m.+4) => ->; split=> // _; apply/eqP.
Qed.

Lemma sign_rules k :
  below k.+1 (sign_rule d) <-> mod2 (c 0) = 1 /\ below k (fun n => defect (mod2 \o c) n = 0).
Proof.
elim: k => [|k IH].
  split=> [/(_ 0%N isT)/first_sign_rule // | [/first_sign_rule first _] [] //].
have := belowS k.+1 (sign_rule d); have := belowS k (sign_rule d); have := @next_sign_rule k.
have /= := belowS k (fun n => defect (mod2 \o c) n = 0); tauto.
Qed.

Lemma signs_lockstep k :
  below k (sign_rule d) <-> below k.+2 (fun n => Z.odd (reduced_hankel d n)).
Proof.
have shift m : below m.+1 (fun n => Z.odd (reduced_hankel d n)) <->
               below m (fun n => hankel (mod2 \o c) n = 1).
  split=> [all n lt | all [_ | n /all/odd_hankel]]; rewrite ?reduced_parity //.
    by apply/odd_hankel; rewrite -reduced_parity all.
  by rewrite /reduced_hankel hankel0.
apply: iff_trans (iff_sym (shift _)); case: k => [|k].
  by split=> // _ [] // _; rewrite hankel0.
apply: iff_trans (sign_rules k) _; split=> [[c0] | all]; first by move/(defect_lockstep k c0).
have c0 : (mod2 \o c) 0%N = 1 by rewrite -hankel1 all.
by split=> //; apply/(defect_lockstep k c0).
Qed.

Theorem theorem_1_1 : apwenian_signs d <-> forall n, sign_rule d n.
Proof. exact: lockstep_always signs_lockstep. Qed.

Theorem theorem_1_1_finite k :
  first_failure (sign_rule d) k <-> first_failure (fun n => Z.odd (reduced_hankel d n)) (k + 2).
Proof. exact: (lockstep_failure signs_lockstep). Qed.

End Signs.
