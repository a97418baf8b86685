(** Row and column operations on determinants of every order, over a commutative ring. *)

From mathcomp Require Import all_ssreflect ssralg matrix.
From ApwenPaper Require Import Definitions.
Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory.
Local Open Scope ring_scope.

Section Operations.
Variable R : comRingType.
Implicit Types (a e p : nat -> R) (f g : nat -> nat -> R).

Definition minor n f : R := \det (\matrix_(i < n, j < n) f i j).

Lemma hankel_minor a n : hankel a n = minor n (fun i j => a (i + j)%N).
Proof. by []. Qed.

Lemma eq_minor n f g : f =2 g -> minor n f = minor n g.
Proof. by move=> E; congr (\det _); apply/matrixP => i j; rewrite !mxE. Qed.

Lemma eq_hankel a e n : a =1 e -> hankel a n = hankel e n.
Proof. by move=> E; rewrite !hankel_minor; apply: eq_minor => i j. Qed.

Lemma hankel0 a : hankel a 0 = 1.
Proof. exact: det_mx00. Qed.

Lemma hankel1 a : hankel a 1 = a 0%N.
Proof. by rewrite /hankel det_mx11 mxE. Qed.

Lemma minor_transpose n f : minor n f = minor n (fun i j => f j i).
Proof. by rewrite /minor -det_tr; congr (\det _); apply/matrixP => i j; rewrite !mxE. Qed.

Lemma minor_expand n f :
  minor n.+1 f = \sum_(k < n.+1) f 0%N k * ((-1) ^+ k * minor n (fun i j => f i.+1 (bump k j))).
Proof.
rewrite /minor (expand_det_row _ ord0); apply: eq_bigr => k _; rewrite mxE.
by congr (_ * (_ * \det _)); apply/matrixP => i j; rewrite !mxE.
Qed.

(** MathComp's determinant does not compute, but its expansion along the first row does. *)
Fixpoint expanded n g : R :=
  if n is m.+1 then
    foldr (fun k s => g 0%N k * ((-1) ^+ k * expanded m (fun i j => g i.+1 (bump k j))) + s) 0
      (iota 0 n)
  else 1.

Lemma minor_expanded n g : minor n g = expanded n g.
Proof.
elim: n g => [|n IH] g; first exact: det_mx00.
rewrite minor_expand; under eq_bigr do rewrite IH.
set term := fun k => g 0%N k * ((-1) ^+ k * expanded n (fun i j => g i.+1 (bump k j))).
by rewrite -(big_mkord xpredT term) unlock.
Qed.

Lemma hankel_expanded a n : hankel a n = expanded n (fun i j => a (i + j)%N).
Proof. by rewrite hankel_minor minor_expanded. Qed.

Lemma minor_scale n p f : minor n (fun i j => p i * f i j) = \prod_(i < n) p i * minor n f.
Proof.
have -> : \prod_(i < n) p i = \det (diag_mx (\row_(i < n) p i)).
  by rewrite det_diag; apply: eq_bigr => i _; rewrite mxE.
by rewrite -det_mulmx mul_diag_mx; congr (\det _); apply/matrixP => i j; rewrite !mxE.
Qed.

(** Subtract from each row the one above it. *)
Lemma minor_differences n f :
  minor n f = minor n (fun i j => if i is k.+1 then f k.+1 j - f k j else f 0%N j).
Proof.
set g := fun i j => if i is _.+1 then _ else _.
pose T : 'M[R]_n := \matrix_(i, j) (j <= i)%N%:R.
have unit : \det T = 1.
  rewrite det_trig; first by apply: big1 => i _; rewrite mxE leqnn.
  by apply/is_trig_mxP => i j lt; rewrite mxE leqNgt lt.
rewrite -[RHS]mul1r -unit -det_mulmx; congr (\det _); apply/matrixP => i j; rewrite !mxE.
have -> : f i j = \sum_(k < i.+1) g k j.
  elim: (nat_of_ord i) => [|m IH]; rewrite big_ord_recr /= ?big_ord0 ?add0r //.
  by rewrite -IH addrC subrK.
rewrite (big_ord_widen n (g^~ j)) // big_mkcond; apply: eq_bigr => k _.
by rewrite !mxE ltnS; case: leqP; rewrite ?mul1r ?mul0r.
Qed.

(** A Hankel matrix of e under the first row p. *)
Definition bordered p e n : R := minor n.+1 (fun i j => if i is k.+1 then e (k + j)%N else p j).

Lemma hankel_bordered a n : hankel a n.+1 = bordered a (fun i => a i.+1 - a i) n.
Proof. by rewrite hankel_minor minor_differences; apply: eq_minor => -[]. Qed.

Lemma eq_bordered p q e e' n : p =1 q -> e =1 e' -> bordered p e n = bordered q e' n.
Proof. by move=> E E'; apply: eq_minor => -[]. Qed.

Lemma bordered_add p q e n : bordered p e n + bordered q e n = bordered (fun j => p j + q j) e n.
Proof. by rewrite /bordered !minor_expand -big_split; apply: eq_bigr => k _; rewrite mulrDl. Qed.

Lemma bordered_scale p x e n : bordered p (fun i => x * e i) n = x ^+ n * bordered p e n.
Proof.
have -> : x ^+ n = \prod_(i < n.+1) if i : nat is _.+1 then x else 1.
  by rewrite big_ord_recl mul1r /= prodr_const card_ord.
rewrite -(minor_scale _ (fun i => if i is _.+1 then x else 1)).
by apply: eq_minor => -[|i] j; rewrite ?mul1r.
Qed.

Lemma bordered_ones e n : bordered (fun=> 1) e n = hankel (fun i => e i.+1 - e i) n.
Proof.
rewrite /bordered minor_transpose minor_differences minor_transpose minor_expand big_ord_recl.
rewrite big1 => [|k _]; last by rewrite /= subrr mul0r.
by rewrite addr0 /= !mul1r hankel_minor; apply: eq_minor => i j; rewrite /= addnS.
Qed.

(** Cramer's rule, for a combination of the columns that vanishes in all rows but the last. *)
Lemma hankel_step a p k :
  (forall i, (i < k)%N -> \sum_(j < k.+1) a (i + j)%N * p j = 0) ->
  hankel a k.+1 * p k = hankel a k * \sum_(j < k.+1) a (k + j)%N * p j.
Proof.
move=> vanish; pose A : 'M_k.+1 := \matrix_(i, j) a (i + j)%N; pose v := \col_(j < k.+1) p j.
have rows i : (A *m v) i ord0 = \sum_(j < k.+1) a (i + j)%N * p j.
  by rewrite mxE; apply: eq_bigr => j _; rewrite !mxE.
have /matrixP/(_ ord_max ord0) := mulmxA (\adj A) A v.
rewrite mul_adj_mx mul_scalar_mx [RHS]mxE [v _ _]mxE => <-.
rewrite mxE big_ord_recr big1 => [|i _]; last by rewrite rows vanish ?mulr0 /=.
rewrite /= add0r rows mxE /cofactor -signr_odd oddD addbb mul1r; congr (\det _ * _).
by apply/matrixP => i j; rewrite !mxE !lift_max.
Qed.

End Operations.

(** A morphism of rings. MathComp 1 and 2 have no common way to declare one of theirs. *)
Definition ring_morphism (R S : ringType) (h : R -> S) : Prop :=
  [/\ h 1 = 1, {morph h : x y / x - y} & {morph h : x y / x * y}].

Section Morphisms.
Variables (R S : comRingType) (h : R -> S).
Hypothesis morphism : ring_morphism h.

Lemma morphism0 : h 0 = 0.
Proof. by case: morphism => _ hB _; rewrite -(subrr 0) hB subrr. Qed.

Lemma morphismN x : h (- x) = - h x.
Proof. by case: morphism => _ hB _; rewrite -sub0r hB morphism0 sub0r. Qed.

Lemma morphismD x y : h (x + y) = h x + h y.
Proof. by case: morphism => _ hB _; rewrite -{1}[y]opprK hB morphismN opprK. Qed.

Lemma morphismX x n : h (x ^+ n) = h x ^+ n.
Proof. by case: morphism => h1 _ hM; elim: n => // n IH; rewrite !exprS hM IH. Qed.

Lemma minor_map n f : h (minor n f) = minor n (fun i j => h (f i j)).
Proof.
have [h1 _ hM] := morphism; elim: n f => [|n IH] f; first by rewrite /minor !det_mx00.
rewrite !minor_expand (big_morph h morphismD morphism0); apply: eq_bigr => k _.
by rewrite !hM IH morphismX morphismN h1.
Qed.

Lemma hankel_map a n : h (hankel a n) = hankel (h \o a) n.
Proof. by rewrite !hankel_minor minor_map. Qed.

Lemma bordered_map p e n : h (bordered p e n) = bordered (h \o p) (h \o e) n.
Proof. by rewrite minor_map; apply: eq_minor => -[]. Qed.

End Morphisms.
