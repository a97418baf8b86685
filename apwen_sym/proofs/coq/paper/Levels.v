(** One level of a J-fraction, f = a / (1 + ux - x^2 g), and what it does to the determinants.
    Hence a series whose determinants are not 0 has a J-fraction (Section 2.2). *)

From mathcomp Require Import all_ssreflect ssralg poly zify.
From ApwenPaper Require Import Definitions Determinants Pade JFractions.
Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory.
Local Open Scope ring_scope.

(** * The reciprocal of a series that starts with 1 *)

Section Ring.
Variable R : comRingType.
Implicit Types d f g : nat -> R.

Lemma series_productC f g : series_product f g =1 series_product g f.
Proof.
move=> n; rewrite /series_product (reindex_inj rev_ord_inj); apply: eq_bigr => i _ /=.
by rewrite mulrC subSS subKn // -ltnS.
Qed.

Lemma series_product0 f g : series_product f g 0 = f 0%N * g 0%N.
Proof. by rewrite /series_product big_ord_recl big_ord0 addr0. Qed.

(** Each coefficient comes from those before it. The depth of the recursion is at most k. *)
Fixpoint reciprocal_within d (k n : nat) : R :=
  if k is l.+1 then series_one n - \sum_(i < n) reciprocal_within d l i * d (n - i)%N else 0.

Definition reciprocal d (n : nat) : R := reciprocal_within d n.+1 n.

Lemma reciprocal_stable d k n : (n < k)%N -> reciprocal_within d k n = reciprocal d n.
Proof.
elim/ltn_ind: n k => n IH [|k] // nk; rewrite /reciprocal /=; congr (_ - _).
by apply: eq_bigr => i _; rewrite !IH // (leq_trans (ltn_ord i)).
Qed.

Lemma reciprocalP d : d 0%N = 1 -> series_product (reciprocal d) d =1 series_one.
Proof.
move=> one n; rewrite /series_product big_ord_recr /= subnn one mulr1.
rewrite [reciprocal d n]/reciprocal /=.
by under [X in _ - X]eq_bigr do rewrite reciprocal_stable //; rewrite addrC subrK.
Qed.

(** 1 + ux - x^2 g. *)
Definition denominator (u : R) g (n : nat) : R :=
  series_one n + u * times_x series_one n - times_x (times_x g) n.

Lemma denominatorE u g n :
  denominator u g n = match n with 0%N => 1 | 1%N => u | m.+2 => - g m end.
Proof. by case: n => [|[|n]]; rewrite /denominator /= ?mulr0 ?mulr1 ?subr0 ?addr0 ?add0r. Qed.

(** f = f(0) / (1 + ux - x^2 g). *)
Definition level f (u : R) g : Prop :=
  forall n, series_product f (denominator u g) n = f 0%N * series_one n.

End Ring.

(** * From the fractions of g to those of f *)

Section Field.
Variable F : fieldType.
Implicit Types (f g : nat -> F) (r : {poly F} * {poly F}).

Definition nonsingular f : Prop := forall n, hankel f n != 0.

(** a / (1 + ux - x^2 P/Q). *)
Definition raised (a u : F) r := (a%:P * r.2, (1 + u%:P * 'X) * r.2 - 'X^2 * r.1).

Lemma raised_pade f g a u r n : pade g n r -> agree f (raised a u r) (2 * n.+1) ->
  pade f n.+1 (raised a u r).
Proof.
case=> one /leq_sizeP sP /leq_sizeP sQ _ close; split=> //=; rewrite ?mulrDl ?mul1r -?(mulrA u%:P).
- by rewrite coefB coefD coefCM coefXM coefXnM /= mulr0 subr0 addr0.
- by apply/leq_sizeP => j nj; rewrite coefCM sQ ?mulr0.
apply/leq_sizeP => j nj; rewrite coefB coefD coefCM coefXM coefXnM !sQ ?sP; try lia.
by rewrite !if_same mulr0 subr0 addr0.
Qed.

Lemma raised_identity (a b x A B P Q : {poly F}) :
  (b * Q - x * P) * A - a * Q = Q * (A * (b - x * B) - a) + x * (A * (Q * B - P)).
Proof.
rewrite mulrBl !mulrBr !(mulrCA Q) !(mulrCA A x) [RHS]addrACA !addrA subrK.
by rewrite (mulrC _ A) -mulrA (mulrC P) (mulrC Q b) (mulrC Q a) addrAC.
Qed.

Section Level.
Variables (f g : nat -> F) (u : F).
Hypothesis step : level f u g.

Lemma level_truncated m :
  vanishes (\poly_(i < m) f i * (1 + u%:P * 'X - 'X^2 * \poly_(i < m) g i) - (f 0%N)%:P) m.
Proof.
move=> n small; apply/eqP; rewrite coefB subr_eq0 coefC; apply/eqP.
transitivity (f 0%N * series_one n); last by case: (n) => [|k]; rewrite /= ?mulr1 ?mulr0.
rewrite -step coefM; apply: eq_bigr => i _; have := ltn_ord i; move: (nat_of_ord i) => j jn.
rewrite coef_poly ifT; last by lia.
congr (_ * _); rewrite coefB coefD coef1 coefCM coefX coefXnM coef_poly.
have : (n - j < m)%N by lia.
by case: (n - j)%N => [|[|k]] // km; rewrite !subSS subn0 (ltnW (ltnW km)).
Qed.

(** The error of the raised fraction is x^2 f times the error for g. *)
Lemma raised_error r m : agree g r m ->
  error_term f (raised (f 0%N) u r) (f 0%N * remainder g r m) m.+2.
Proof.
move=> close; pose A := \poly_(i < m.+3) f i; pose E := defect g r m.+3.
have same i : (i < m.+3)%N -> remainder f (raised (f 0%N) u r) i = ('X^2 * (A * E))`_i.
  move=> small; rewrite -(coef_defect _ _ small) /defect /=.
  rewrite (raised_identity _ _ _ _ (\poly_(i < m.+3) g i)) coefD.
  by rewrite (vanishes_mull _ (@level_truncated m.+3)) ?add0r.
have zero : vanishes E m by move=> i im; rewrite coef_defect ?close //; lia.
split=> [i small|]; rewrite same ?coefXnM //; last 1 first.
- rewrite /= !subSS subn0 coefM big_ord_recl subn0 coef_poly coef_defect /=; last by lia.
  by rewrite big1 ?addr0 // => j _; rewrite zero ?mulr0 // /bump; have := ltn_ord j; lia.
- by case: ltnP => // ?; rewrite (vanishes_mull _ zero) //; lia.
exact: ltnW.
Qed.

(** A Pade approximant of g gives one of f, and their errors give the next determinants. *)
Lemma level_ratio n : hankel g n != 0 ->
  exists e, hankel g n.+1 = e * hankel g n /\ hankel f n.+2 = f 0%N * e * hankel f n.+1.
Proof.
case/pade_exists => r approx; exists (remainder g r (2 * n)); split; first exact: pade_step.
have [_ _ _ /raised_error[close <-]] := approx; rewrite -add2n -mulnS in close *.
exact/pade_step/(raised_pade approx).
Qed.

Lemma level_hankel n : (forall k, (k < n)%N -> hankel g k != 0) ->
  hankel f n.+1 = f 0%N ^+ n.+1 * hankel g n.
Proof.
elim: n => [|n IH] nonzero; first by rewrite hankel1 hankel0 mulr1.
have [e [-> ->]] := level_ratio (nonzero n (ltnSn n)).
by rewrite IH 1?mulrACA -?exprS // => k /ltnW/nonzero.
Qed.

Lemma level_nonsingular : f 0%N != 0 -> nonsingular f <-> nonsingular g.
Proof.
move=> f0; split=> nonzero.
  by elim/ltn_ind => n /level_hankel E; have := nonzero n.+1; rewrite E mulf_eq0 => /norP[].
by case=> [|n]; rewrite ?hankel0 ?oner_neq0 // level_hankel // mulf_neq0 ?expf_neq0.
Qed.

End Level.

(** * The J-fraction *)

(** The u and the g of the first level are read from f(0) / f. *)
Definition inverted f : nat -> F := reciprocal (fun i => f i / f 0%N).
Definition next_level f (n : nat) : F := - inverted f n.+2.

Lemma next_levelP f : f 0%N != 0 -> level f (inverted f 1) (next_level f).
Proof.
move=> f0 n; have inverse := @reciprocalP _ (fun i => f i / f 0%N) (divff f0).
have one : inverted f 0 = 1 by have := inverse 0%N; rewrite series_product0 divff // mulr1.
rewrite -inverse [in RHS]series_productC mulr_sumr; apply: eq_bigr => i _.
rewrite mulrA [f 0%N * _]mulrC divfK // denominatorE; congr (_ * _).
by case: (n - i)%N => [|[|k]] //; rewrite opprK.
Qed.

Lemma nonsingular_first f : nonsingular f -> f 0%N != 0.
Proof. by move/(_ 1%N); rewrite hankel1. Qed.

Lemma nonsingular_next f : nonsingular f -> nonsingular (next_level f).
Proof.
move=> nonzero; have f0 := nonsingular_first nonzero.
exact: (level_nonsingular (next_levelP f0) f0).1.
Qed.

Lemma levels_agree n f (u v : nat -> F) : nonsingular f ->
  (forall i, u i.+1 = inverted (iter i next_level f) 1 /\ v i = iter i next_level f 0%N) ->
  agree f (approximant u v n) (2 * n).
Proof.
elim: n f u v => // n IH f u v nonzero read; rewrite mulnS /=; have [-> ->] := read 0%N.
apply: (raised_error (next_levelP (nonsingular_first nonzero)) _).1.
by apply: IH (nonsingular_next nonzero) _ => i; rewrite -iterSr.
Qed.

End Field.

Theorem jfraction_exists (F : fieldType) (f : nat -> F) :
  (forall n, (1 <= n)%N -> hankel f n != 0) ->
  exists u v, (forall i, v i != 0) /\ has_jfraction f u v.
Proof.
move=> all; have nonzero : nonsingular f by case=> [|n]; rewrite ?hankel0 ?oner_neq0 ?all.
pose g i := iter i (@next_level F) f.
exists (fun i => inverted (g i.-1) 1), (fun i => g i 0%N); split=> [i|m].
  by apply: nonsingular_first; elim: i => // i; apply: nonsingular_next.
by exists m => n mn i im; apply: (@levels_agree _ n) => //; lia.
Qed.

(** The hypothesis can be met over every field, and it is needed. *)
Example nonsingular_exists (F : fieldType) :
  exists f : nat -> F, forall n, (1 <= n)%N -> hankel f n != 0.
Proof.
have [f limit] := @jfraction_converges F (fun=> 0) (fun=> 1); exists f => n _.
by rewrite (heilermann n limit) big1 ?oner_neq0 // => i _; rewrite expr1n.
Qed.

Example jfraction_nonsingular (F : fieldType) (f u v : nat -> F) :
  (forall i, v i != 0) -> has_jfraction f u v -> forall n, hankel f n != 0.
Proof.
by move=> nonzero limit n; rewrite (heilermann n limit); apply/prodf_neq0 => i _; apply: expf_neq0.
Qed.
