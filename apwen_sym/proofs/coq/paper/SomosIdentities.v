(** The polynomial identities behind Somos-4, over any commutative ring.

    The equation is f = (a + bx) / (1 + cx + dx^2 + x^2 (e + gx) f). If b = w a, its root is
    a / (1 + (c - w) x - x^2 t), where t is the root of another such equation, the one below. *)

From Coq Require Import Ring.
From mathcomp Require Import all_ssreflect ssralg.
Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory.
Local Open Scope ring_scope.

Record letters (T : Type) := Letters { a_of : T; b_of : T; c_of : T; d_of : T; e_of : T; g_of : T }.

Definition map_letters (T U : Type) (h : T -> U) (L : letters T) : letters U :=
  let: Letters a b c d e g := L in Letters (h a) (h b) (h c) (h d) (h e) (h g).

Section Identities.
Variable R : comRingType.
Implicit Types (L : letters R) (x f t w : R) (h : nat -> R).

(** Coq's [ring] goes by the spelling of the operations, and MathComp spells each in many ways.
    So [by_ring] first rewrites an identity with these names. *)
Let add : R -> R -> R := +%R.
Let mul : R -> R -> R := *%R.
Let opp : R -> R := -%R.
Let zero : R := 0.
Let one : R := 1.

Let laws : ring_theory zero one add mul (fun x y => add x (opp y)) opp eq.
Proof.
by split; [exact: add0r | exact: addrC | exact: addrA | exact: mul1r | exact: mulrC | exact: mulrA
          | exact: mulrDl | | exact: subrr].
Qed.

Add Ring letters_ring : laws.

Ltac respelt term :=
  lazymatch term with
  | ?x + ?y => let x := respelt x in let y := respelt y in constr:(add x y)
  | ?x * ?y => let x := respelt x in let y := respelt y in constr:(mul x y)
  | ?x ^+ 2 => let x := respelt x in constr:(mul x x)
  | - ?x => let x := respelt x in constr:(opp x)
  | 2%:R => constr:(add one one)
  | 1 => one
  | 0 => zero
  | _ => term
  end.

Ltac by_ring :=
  lazymatch goal with
  | |- ?x = ?y => let x := respelt x in let y := respelt y in change (@eq R x y); ring
  end.

Definition denominator L x f : R :=
  1 + c_of L * x + d_of L * x ^+ 2 + x ^+ 2 * (e_of L + g_of L * x) * f.

(** It vanishes at the root. *)
Definition residual L x f : R := f * denominator L x f - (a_of L + b_of L * x).

Definition below L w : letters R :=
  let: Letters a _ c d e g := L in let rest := d - w * (c - w) in
  Letters (- rest - a * e) (- rest * (c - w) - a * g) c (d - 2%:R * rest) (-1) (- w).

Definition alpha L : R := let: Letters a b c d e g := L in (a * g + b * e - a * c * e) ^+ 2.

Definition beta L : R :=
  let: Letters a b c d e g := L in
  let q := d + 2%:R * a * e in
  let r := a * g + b * e - a * c * e in
  let s := b * g - a * e * (d + a * e) in
  r ^+ 2 * q - c * r * s + s ^+ 2.

(** It vanishes if h obeys the recurrence at n + 4. *)
Definition somos_defect (A B : R) h n : R :=
  h n.+4 * h n - (A * h n.+3 * h n.+1 + B * h n.+2 ^+ 2).

(** If f and t are the two roots, then f N = a. For the other factor is 1 modulo x. *)
Lemma root_below L w x f t : b_of L = w * a_of L ->
  let N := 1 + (c_of L - w) * x - x ^+ 2 * t in
  (f * N - a_of L) * (denominator L x f * N + x ^+ 2 * (e_of L + g_of L * x) * a_of L) =
  N ^+ 2 * residual L x f - a_of L * x ^+ 2 * residual (below L w) x t.
Proof. by case: L => a b c d e g /= ->; rewrite /residual /denominator /=; by_ring. Qed.

Lemma alpha_below L w : b_of L = w * a_of L -> alpha (below L w) = alpha L.
Proof. by case: L => a b c d e g /= ->; by_ring. Qed.

Lemma beta_below L w : b_of L = w * a_of L -> beta (below L w) = beta L.
Proof. by case: L => a b c d e g /= ->; by_ring. Qed.

(** a^2 times the a of the level below, as a polynomial in the letters. *)
Let cleared L : R :=
  let: Letters a b c d e g := L in a * b * c - b ^+ 2 - a ^+ 2 * (d + a * e).

Lemma clearedE L w : b_of L = w * a_of L -> a_of (below L w) * a_of L ^+ 2 = cleared L.
Proof. by case: L => a b c d e g /= ->; by_ring. Qed.

Lemma three_levels L w w' : let L' := below L w in
  b_of L = w * a_of L -> b_of L' = w' * a_of L' ->
  a_of (below L' w') * a_of L' ^+ 2 * - (a_of L * e_of L) = alpha L * a_of L' + beta L.
Proof. by move=> L' + /clearedE ->; rewrite {}/L'; case: L => a b c d e g /= ->; by_ring. Qed.

(** The recurrence at 4, on the determinants that four levels give. *)
Lemma first_defect (A B a0 a1 a2 a3 : R) h :
  h 0%N = 1 -> h 1%N = a0 -> h 2%N = a0 ^+ 2 * a1 -> h 3%N = a0 ^+ 3 * (a1 ^+ 2 * a2) ->
  h 4%N = a0 ^+ 4 * (a1 ^+ 3 * (a2 ^+ 2 * a3)) ->
  somos_defect A B h 0 = (a0 ^+ 2 * a1) ^+ 2 * (a3 * a2 ^+ 2 * a1 - (A * a2 + B)).
Proof. by rewrite /somos_defect => -> -> -> -> ->; rewrite !(exprS _ 3) !(exprS _ 2); by_ring. Qed.

(** The recurrence passes from a level to the one above it. *)
Lemma next_defect (A B a : R) h h' n : (forall m, h m.+1 = a ^+ m.+1 * h' m) ->
  somos_defect A B h n.+1 = (a ^+ n.+3) ^+ 2 * somos_defect A B h' n.
Proof.
move=> step; rewrite /somos_defect !step (exprS a n.+4) (exprS a n.+3) (exprS a n.+2).
by rewrite (exprS a n.+1); move: (a ^+ n.+1) => u; by_ring.
Qed.

End Identities.

Section Morphisms.
Variables (R S : comRingType) (m : {rmorphism R -> S}).

(** Proves m t = t', where t' is the term t with m at each leaf. Rewriting is much slower. *)
Ltac push :=
  lazymatch goal with
  | |- _ (?x + ?y) = _ => apply: etrans (rmorphD m x y) _; apply: (congr2 +%R); push
  | |- _ (?x * ?y) = _ => apply: etrans (rmorphM m x y) _; apply: (congr2 *%R); push
  | |- _ (?x ^+ 2) = _ => apply: etrans (rmorphM m x x) _; apply: (congr2 *%R); push
  | |- _ (- ?x) = _ => apply: etrans (rmorphN m x) _; apply: (congr1 -%R); push
  | |- _ 2%:R = _ => exact: rmorph_nat
  | |- _ 1 = _ => exact: rmorph1
  | _ => reflexivity
  end.

Lemma map_below L w : map_letters m (below L w) = below (map_letters m L) (m w).
Proof. by case: L => a b c d e g /=; f_equal; push. Qed.

Lemma map_residual L x f : m (residual L x f) = residual (map_letters m L) (m x) (m f).
Proof. by case: L => a b c d e g; rewrite /residual /denominator /=; push. Qed.

Lemma map_alpha L : m (alpha L) = alpha (map_letters m L).
Proof. by case: L => a b c d e g /=; push. Qed.

Lemma map_beta L : m (beta L) = beta (map_letters m L).
Proof. by case: L => a b c d e g /=; push. Qed.

Lemma map_somos_defect A B h h' n : (forall i, m (h i) = h' i) ->
  m (somos_defect A B h n) = somos_defect (m A) (m B) h' n.
Proof. by move=> mapped; rewrite /somos_defect -!mapped; push. Qed.

End Morphisms.
