(** The product P(z) P(z^p) P(z^(p^2)) ... is the fixed point of a substitution of type II. *)

From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect ssralg poly ssrZ zify.
From ApwenPaper Require Import Definitions.
Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory.

Section Product.
Variable v : seq Z.
Local Notation p := (size v).
Hypotheses (long : 1 < p) (start : (v`_0 = 1)%R).
Local Open Scope ring_scope.

Definition factors k : {poly Z} := \prod_(i < k) (Poly v \Po 'X^(p ^ i)).

Lemma comp_power (A : {poly Z}) k : 'X^k \Po A = A ^+ k.
Proof. by elim: k => [|k IH]; rewrite ?comp_polyC // !exprS comp_polyM comp_polyX IH. Qed.

Lemma factorsS k : factors k.+1 = Poly v * (factors k \Po 'X^p).
Proof.
rewrite /factors big_ord_recl comp_polyXr rmorph_prod; congr (_ * _); apply: eq_bigr => i _ /=.
by rewrite -comp_polyA comp_power -exprM -expnS.
Qed.

Lemma coef_blocks (A : {poly Z}) n j : (j < p)%N ->
  (Poly v * (A \Po 'X^p))`_(n * p + j) = v`_j * A`_n.
Proof.
move=> jp; elim/poly_ind: A n => [|A c IH] n; first by rewrite comp_poly0 mulr0 !coef0 mulr0.
rewrite comp_poly_MXaddC mulrDr mulrA !coefD coefMXn coefMX coefMC coefC coef_Poly.
case: n => [|n]; first by rewrite mul0n add0n jp !add0r.
rewrite mulSn -addnA ltnNge leq_addr addKn IH.
by rewrite (@nth_default _ _ v (p + _)) ?leq_addr ?mul0r ?addr0.
Qed.

Lemma factors_step k n : (factors k.+1)`_n = v`_(n %% p) * (factors k)`_(n %/ p).
Proof. by rewrite factorsS {1}(divn_eq n p) coef_blocks // ltn_mod ltnW. Qed.

(** Further factors do not change the coefficient of z^n. *)
Lemma product_stable k n : (n <= k)%N -> (factors k)`_n = product v n.
Proof.
have one m : (factors m)`_0 = 1.
  elim: m => [|m IH]; first by rewrite /factors big_ord0 coef1.
  by rewrite factors_step mod0n div0n start IH.
elim/ltn_ind: n k => -[|n] IH k; rewrite /product -/(factors _) ?one //.
case: k => // k nk; have less := ltn_Pdiv long (ltn0Sn n).
by rewrite !factors_step !IH // -ltnS (leq_trans less).
Qed.

Lemma product0 : product v 0 = 1.
Proof. by rewrite /product big_ord0 coef1. Qed.

Lemma product_block n j : (j < p)%N -> product v (n * p + j) = v`_j * product v n.
Proof.
move=> jp; rewrite -(product_stable (leqnSn _)) factorsS coef_blocks // product_stable //.
by rewrite (leq_trans _ (leq_addr _ _)) // leq_pmulr // ltnW.
Qed.

(** The paper's recurrence for the fixed point. It shows that the series starts with v, so that
    different v give different series. *)
Theorem product_recurrence :
  product v 0 = 1 /\ forall n j, (j < p)%N -> product v (n * p + j) = v`_j * product v n.
Proof. by split; [apply: product0 | apply: product_block]. Qed.

Lemma product_starts j : (j < p)%N -> product v j = v`_j.
Proof. by move/(product_block 0); rewrite product0 mulr1. Qed.

End Product.
