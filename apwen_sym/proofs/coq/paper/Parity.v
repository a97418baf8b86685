(** Reduction modulo 2, as a morphism of rings from the integers to GF(2). *)

From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect ssralg matrix zmodp ssrZ.
From ApwenPaper Require Import Definitions Determinants.
Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory.
Local Open Scope ring_scope.

Lemma F2_cases (x : 'F_2) : x = 0 \/ x = 1.
Proof. by case: x => -[|[|]] // lt; [left | right]; apply: val_inj. Qed.

(** Decides an identity in GF(2) that is quantified over its variables. *)
Ltac by_cases := do ![let x := fresh in move=> x; case: (F2_cases x) => -> {x}]; by apply/eqP.

Lemma F2_char : 2%N \in [char 'F_2].
Proof. exact: char_Fp. Qed.

Lemma F2_square : forall x : 'F_2, x * x = x.
Proof. by_cases. Qed.

Lemma mod2_morphism : ring_morphism mod2.
Proof.
split=> // x y; rewrite /mod2.
  by rewrite (Z.odd_sub x y); do 2!case: Z.odd; apply/eqP.
by rewrite (Z.odd_mul x y); do 2!case: Z.odd; apply/eqP.
Qed.

Lemma mod2D x y : mod2 (x + y) = mod2 x + mod2 y.
Proof. exact: (morphismD mod2_morphism). Qed.

Lemma hankel_mod2 c n : mod2 (hankel c n) = hankel (mod2 \o c) n.
Proof. exact: (hankel_map mod2_morphism). Qed.

Lemma odd_mod2 z : Z.odd z <-> mod2 z = 1.
Proof. by rewrite /mod2; case: Z.odd. Qed.

Lemma eq_mod2 x y : Z.odd x = Z.odd y <-> mod2 x = mod2 y.
Proof. by rewrite /mod2; do 2!case: Z.odd. Qed.

Lemma odd_hankel c n : Z.odd (hankel c n) <-> hankel (mod2 \o c) n = 1.
Proof. by rewrite odd_mod2 hankel_mod2. Qed.
