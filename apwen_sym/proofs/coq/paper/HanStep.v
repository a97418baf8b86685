(** Han's theorem on H-fractions: what one step does to the Hankel determinants.

    Let f E = v x^k. Multiply the Hankel matrix of f on both sides by the triangular Toeplitz matrix
    of E. What results is block diagonal. Its first block has order k + 1, with zeros above the
    antidiagonal and v on it. Its second is the Hankel matrix of v g. *)

From mathcomp Require Import all_ssreflect ssralg poly matrix zify.
From ApwenPaper Require Import Definitions Determinants Quotients.
Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory.
Local Open Scope ring_scope.

(** * Determinants of special shapes *)

Section Shapes.
Variable R : comRingType.
Implicit Types (a E : nat -> R) (M N : nat -> nat -> R).

Lemma eq_minor_below n M N :
  (forall i j, (i < n)%N -> (j < n)%N -> M i j = N i j) -> minor n M = minor n N.
Proof. by move=> same; congr (\det _); apply/matrixP => i j; rewrite !mxE same. Qed.

(** Add to each row a combination of those above it. *)
Lemma minor_toeplitz n E M : E 0%N = 1 ->
  minor n (fun i j => \sum_(s < i.+1) M s j * E (i - s)%N) = minor n M.
Proof.
move=> one; pose T : 'M[R]_n := \matrix_(i, s) if (s <= i)%N then E (i - s)%N else 0.
have unit : \det T = 1.
  rewrite det_trig; first by apply: big1 => i _; rewrite mxE leqnn subnn.
  by apply/is_trig_mxP => i j lt; rewrite mxE leqNgt lt.
rewrite -[RHS]mul1r -unit -det_mulmx; congr (\det _); apply/matrixP => i j; rewrite !mxE.
rewrite (big_ord_widen n (fun s => M s j * E (i - s)%N)) // big_mkcond; apply: eq_bigr => s _.
by rewrite !mxE ltnS; case: leqP; rewrite ?mul0r // mulrC.
Qed.

Lemma minor_blocks m n M : (forall i j, (i < m)%N -> M i (m + j)%N = 0) ->
  minor (m + n) M = minor m M * minor n (fun i j => M (m + i)%N (m + j)%N).
Proof.
move=> zero; rewrite /minor -[X in \det X]submxK (_ : ursubmx _ = 0) ?det_lblock.
  by congr (_ * _); congr (\det _); apply/matrixP => i j; rewrite !mxE.
by apply/matrixP => i j; rewrite !mxE /= zero.
Qed.

Lemma hankel_scaled x a n : hankel (fun i => x * a i) n = x ^+ n * hankel a n.
Proof.
by rewrite !hankel_minor (minor_scale n (fun=> x) (fun i j => a (i + j)%N)) prodr_const card_ord.
Qed.

Lemma hankel_leading_zeros a n : same_below n.+1 a (fun=> 0) -> hankel a n.+1 = 0.
Proof.
by move=> zero; rewrite hankel_minor minor_expand big1 // => j _; rewrite zero ?mul0r ?add0n.
Qed.

Lemma hankel_antitriangular a k : same_below k a (fun=> 0) ->
  hankel a k.+1 = (-1) ^+ (k * (k + 1) %/ 2) * a k ^+ k.+1.
Proof.
elim: k a => [|k IH] a zero; first by rewrite hankel1 mul1r.
rewrite hankel_minor minor_expand big_ord_recr big1 /= => [|j _]; last first.
  by rewrite zero ?mul0r ?add0n.
rewrite (@eq_minor_below _ _ (fun i j => a (i + j).+1)) => [|i j _ lt]; last first.
  by rewrite /bump leqNgt lt.
rewrite -(hankel_minor (fun i => a i.+1)) IH => [|i lt]; last exact: zero.
rewrite add0r add0n (mulrA (_ ^+ _)) -exprD mulrCA -exprS; congr (_ ^+ _ * _); lia.
Qed.

End Shapes.

(** * The Hankel matrix of f, where f E = v x^k *)

Section Transformed.
Variables (R : comRingType) (f E : nat -> R) (v : R) (k : nat).
Hypothesis one : E 0%N = 1.
Hypothesis quotient : forall n, \sum_(i < n.+1) f i * E (n - i)%N = v * (n == k)%:R.

(** The Hankel matrix after the operations on its rows, and then after those on its columns. *)
Let rows i j := \sum_(s < i.+1) f (s + j)%N * E (i - s)%N.
Let both i j := \sum_(t < j.+1) rows i t * E (j - t)%N.

(** The series v x^k E. *)
Let shifted m := if (m < k)%N then 0 else v * E (m - k)%N.

Lemma hankel_transformed n : hankel f n = minor n both.
Proof.
by rewrite [RHS]minor_transpose (minor_toeplitz n (fun t i => rows i t)) // -minor_transpose
  (minor_toeplitz n (fun s j => f (s + j)%N)).
Qed.

Lemma rows_first i : rows i 0 = v * (i == k)%:R.
Proof. by rewrite -quotient; apply: eq_bigr => s _; rewrite addn0. Qed.

Lemma rows_next i j : rows i j.+1 = rows i.+1 j - f j * E i.+1.
Proof.
rewrite /rows [in RHS]big_ord_recl addrAC subrr add0r.
by apply: eq_bigr => s _; rewrite lift0 addSnnS.
Qed.

(** Along an antidiagonal, the entries change only at row k and at column k. *)
Lemma both_next i j :
  both i j.+1 = both i.+1 j + ((i == k)%:R - (j == k)%:R) * shifted (i + j).+1.
Proof.
have at_k x y : (x == k)%:R * shifted (x + y).+1 = v * (x == k)%:R * E y.+1.
  case: eqP => [->|_]; rewrite ?mulr0 ?mul0r // mul1r mulr1.
  by rewrite /shifted -addnS ltnNge leq_addr addKn.
rewrite mulrBl at_k addnC at_k addrCA /both big_ord_recl rows_first; congr (_ + _).
rewrite -quotient mulr_suml -sumrB; apply: eq_bigr => t _.
by rewrite lift0 rows_next mulrBl mulrAC.
Qed.

(** The factor is 1 in the first block, -1 in the second, and 0 outside them. *)
Lemma both_entries i j : both i j = ((j <= k)%N%:R - (k < i)%N%:R) * shifted (i + j).
Proof.
elim: j i => [|j IH] i.
  rewrite /both big_ord_recl big_ord0 addr0 one mulr1 rows_first addn0 /shifted.
  by case: ltngtP => [||->]; rewrite ?subrr ?mulr0 ?mul0r // subnn one subr0 mul1r.
rewrite both_next IH addSn addnS -mulrDl ltnS; congr (_ * _).
by case: (ltngtP i k); case: (ltngtP j k); rewrite /= ?(subrr, subr0, addr0, add0r, addNr).
Qed.

Lemma first_block n : (n <= k.+1)%N -> minor n both = hankel shifted n.
Proof.
move=> small; rewrite hankel_minor; apply: eq_minor_below => i j ltin ltjn.
by rewrite both_entries ltnNge -!(ltnS _ k) !(leq_trans _ small) // subr0 mul1r.
Qed.

Lemma early_orders n : (1 <= n <= k)%N -> hankel f n = 0.
Proof.
case: n => // n /= nk; rewrite hankel_transformed first_block 1?ltnW //.
by apply: hankel_leading_zeros => i lt; rewrite /shifted (leq_trans lt).
Qed.

Lemma later_orders n : hankel f (k.+1 + n) =
  (-1) ^+ (k * (k + 1) %/ 2) * v ^+ (k.+1 + n) * hankel (fun m => - E (k + 2 + m)%N) n.
Proof.
rewrite hankel_transformed minor_blocks => [|i j lt]; last first.
  by rewrite both_entries ltn_geF ?leq_addr // ltnNge -ltnS lt subrr mul0r.
rewrite first_block // hankel_antitriangular => [|i]; last by rewrite /shifted => ->.
rewrite {1}/shifted ltnn subnn one mulr1 exprD -!mulrA -hankel_scaled hankel_minor.
congr (_ * (_ * _)); apply: eq_minor => i j.
rewrite both_entries ltn_geF ?leq_addr // sub0r mulN1r mulrN /shifted ifF; last by lia.
by congr (- (v * E _)); lia.
Qed.

End Transformed.

(** * The case E = D - x^(k+2) g *)

Section Step.
Variables (R : comRingType) (v : R) (k : nat) (D : {poly R}) (g : nat -> R).

(** The series D - x^(k+2) g. *)
Definition step_denominator i := D`_i - if (i < k + 2)%N then 0 else g (i - (k + 2))%N.

Lemma coef_step f n : (truncated f n * (D - 'X^(k + 2) * truncated g n))`_n =
  \sum_(i < n.+1) f i * step_denominator (n - i).
Proof.
rewrite coef_truncatedM; apply: eq_bigr => i _.
by rewrite coefB coefXnM coef_truncated // -subnDA leq_subr.
Qed.

Lemma step_orders f : han_step f v k D g -> forall n,
  ((1 <= n <= k)%N -> hankel f n = 0) /\
  ((k < n)%N -> hankel f n = (-1) ^+ (k * (k + 1) %/ 2) * v ^+ n * hankel g (n - k - 1)).
Proof.
case=> D0 degree equation n.
have one : step_denominator 0 = 1 by rewrite /step_denominator addn2 subr0.
have quotient m : \sum_(i < m.+1) f i * step_denominator (m - i) = v * (m == k)%:R.
  by rewrite -coef_step equation coefCM coefXn.
split=> [|/subnKC split]; first exact: (early_orders one quotient).
rewrite -subnDA [X in (n - X)%N]addn1 -{1 2}split (later_orders one quotient); congr (_ * _).
apply: eq_hankel => m; rewrite /step_denominator ltnNge leq_addr addKn nth_default ?sub0r ?opprK //.
exact: leq_trans degree (leq_addr _ _).
Qed.

Lemma step_denominator_one n : D`_0 = 1 -> (D - 'X^(k + 2) * truncated g n)`_0 = 1.
Proof. by rewrite coefB coefXnM addn2 subr0. Qed.

(** Any v, k, D and g come from some f. *)
Lemma step_exists : D`_0 = 1 -> (size D <= k + 2)%N -> exists f, han_step f v k D g.
Proof.
move=> D0 degree.
have [//|f] := quotient_exists (v%:P * 'X^k) (fun _ n => step_denominator_one n D0).
by exists f.
Qed.

End Step.

(** v may be any element of the ring, even 0. *)
Theorem han_hfraction (R : comRingType) (f g : nat -> R) v k D : han_step f v k D g -> forall n,
  ((1 <= n <= k)%N -> hankel f n = 0) /\
  ((k < n)%N -> hankel f n = (-1) ^+ (k * (k + 1) %/ 2) * v ^+ n * hankel g (n - k - 1)).
Proof. exact: step_orders. Qed.

(** The form that the checker of patterns uses, in which g is scaled by v. *)
Theorem han_hfraction_scaled (F : fieldType) (f g : nat -> F) v k D :
  v != 0 -> han_step f v k D (fun i => g i / v) -> forall n,
  hankel f (n + k + 1) = (-1) ^+ (k * (k + 1) %/ 2) * v ^+ (k + 1) * hankel g n.
Proof.
move=> nonzero step n; rewrite (step_orders step _).2 ?addn1 ?ltnS ?leq_addl //.
rewrite -subnDA addn1 -addnS addnK addnC exprD -!mulrA -hankel_scaled; congr (_ * (_ * _)).
by apply: eq_hankel => i; rewrite mulrC divfK.
Qed.

(** Every series but 0 takes a step. Its denominator is the reciprocal of f / (v x^k). *)
Theorem every_series_steps (F : fieldType) (f : nat -> F) k :
  (forall i, (i < k)%N -> f i = 0) -> f k != 0 -> exists D g, han_step f (f k) k D g.
Proof.
move=> zero nonzero; pose u i := f (k + i)%N / f k.
have [_ n|//|E reciprocal] := @quotient_exists _ 1 (fun=> truncated u).
  by rewrite coef_truncated // /u addn0 divff.
have {}reciprocal n : \sum_(i < n.+1) u i * E (n - i)%N = (n == 0%N)%:R.
  rewrite -coef1 -reciprocal mulrC coef_truncatedM; apply: eq_bigr => i _.
  by rewrite coef_truncated ?leq_subr.
pose D := \poly_(i < k + 2) E i; pose g m := - E (k + 2 + m)%N.
have denominator i : step_denominator k D g i = E i.
  rewrite /step_denominator coef_poly /g.
  by case: ltnP => [_|/subnKC->]; rewrite ?subr0 // sub0r opprK.
exists D, g; split=> [||n]; rewrite ?size_poly //.
  have := reciprocal 0%N; rewrite big_ord_recl big_ord0 /u addn0 divff // mul1r addr0.
  by rewrite coef_poly addn2.
rewrite coef_step coefCM coefXn; have [early|/subnKC <-] := ltnP n k.
  by rewrite ltn_eqF // mulr0 big1 // => i _; rewrite zero ?mul0r // (leq_trans _ early).
rewrite -addnS big_split_ord big1 /= => [|i _]; last by rewrite zero ?mul0r.
rewrite add0r -[X in _ == X]addn0 eqn_add2l -reciprocal mulr_sumr; apply: eq_bigr => i _.
by rewrite denominator subnDl mulrA (mulrC (f k)) divfK.
Qed.
