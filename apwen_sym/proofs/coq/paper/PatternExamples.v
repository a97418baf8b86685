(** [han_step] and [somos_series] on integers: the first terms that they force, and the determinants
    of those terms by expansion along rows. Neither theorem is used. *)

From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect ssralg poly ssrZ zify.
From ApwenPaper Require Import Definitions Determinants Quotients HanStep SomosIdentities Somos.
Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory.
Local Open Scope ring_scope.

(** MathComp's polynomials do not compute, so each is given a function that lists its terms. *)
Section Computing.
Implicit Types (A B : {poly Z}) (f p q : nat -> Z).

Definition lists p A := forall i, A`_i = p i.

Lemma listsD p q A B : lists p A -> lists q B -> lists (fun i => p i + q i) (A + B).
Proof. by move=> pA qB i; rewrite coefD pA qB. Qed.

Lemma listsN p A : lists p A -> lists (fun i => - p i) (- A).
Proof. by move=> pA i; rewrite coefN pA. Qed.

Lemma listsM p q A B : lists p A -> lists q B ->
  lists (fun i => foldr (fun j s => p j * q (i - j)%N + s) 0 (iota 0 i.+1)) (A * B).
Proof.
move=> pA qB i; rewrite coefM; under eq_bigr do rewrite pA qB.
by rewrite -(big_mkord xpredT (fun j => p j * q (i - j)%N)) unlock.
Qed.

Lemma listsX : lists (fun i => (i == 1%N)%:R) 'X.
Proof. exact: coefX. Qed.

Lemma listsXn n : lists (fun i => (i == n)%:R) 'X^n.
Proof. exact: coefXn. Qed.

Lemma listsC c : lists (fun i => if i == 0%N then c else 0) c%:P.
Proof. exact: coefC. Qed.

Lemma lists_truncated f n : lists (fun i => if (i < n.+1)%N then f i else 0) (truncated f n).
Proof. exact: coef_poly. Qed.

Lemma same_term p q A B n : lists p A -> lists q B -> p n == q n -> A`_n = B`_n.
Proof. by move=> -> -> /eqP. Qed.

Lemma for_first (P : pred nat) m : all P (iota 0 m) -> forall n, (n < m)%N -> P n.
Proof. by move/allP=> holds n lt; rewrite holds ?mem_iota. Qed.

(** The first 2n - 1 terms decide the determinants up to H_n. *)
Lemma computed_values f (w values : seq Z) n :
  same_below (size w) f (nth 0 w) -> (2 * n <= (size w).+1)%N ->
  [seq expanded k (fun i j => w`_(i + j)) | k <- iota 1 n] = values ->
  mkseq f (size w) = w /\ map (hankel f) (iota 1 n) = values.
Proof.
move=> same enough <-; split.
  by rewrite -[RHS](mkseq_nth 0); apply/eq_in_map => i; rewrite mem_iota; apply: same.
apply/eq_in_map => k; rewrite mem_iota hankel_minor -minor_expanded => range.
by apply: eq_minor_below => i j ik jk; apply: same; lia.
Qed.

End Computing.

(** Finds the function for a polynomial expression. What has no other form is a constant. *)
Ltac list_terms :=
  lazymatch goal with
  | |- lists _ (_ + _) => apply: listsD; list_terms
  | |- lists _ (_ * _) => apply: listsM; list_terms
  | |- lists _ (- _) => apply: listsN; list_terms
  | |- lists _ 'X => exact: listsX
  | |- lists _ (_ ^+ _) => exact: listsXn
  | |- lists _ (truncated _ _) => exact: lists_truncated
  | _ => exact: listsC
  end.

(** Proves that two polynomials, which depend on n, have the same term n for each n < m. *)
Ltac compare_terms :=
  let n := fresh in let lt := fresh in
  move=> n lt; eapply same_term; [list_terms | list_terms |];
  move: n lt; apply: for_first; vm_compute; reflexivity.

(** A step with k = 2 and v = 2, down to 1 + 2x + 5x^2 + 10x^3 + ..., which has H = 1, 1, -8. *)
Example han_values : exists f,
  han_step f 2%Z 2 (1 - 'X + (3%Z)%:P * 'X^3) (fun i => Z.of_nat (i * i + 1)) /\
  mkseq f 11 = [:: 0; 0; 2; 2; 2; -4; -8; -8; 20; 74; 146]%Z /\
  map (hankel f) (iota 1 6) = [:: 0; 0; -8; -16; -32; 512]%Z.
Proof.
set D := 1 - _ + _; pose g i := Z.of_nat (i * i + 1).
pose w := [:: 0; 0; 2; 2; 2; -4; -8; -8; 20; 74; 146]%Z.
have terms i : D`_i = (i == 0%N)%:R - (i == 1%N)%:R + 3%Z * (i == 3%N)%:R.
  by rewrite coefD coefB coef1 coefX coefCM coefXn.
have [||f step] := @step_exists _ 2%Z 2 D g; first by rewrite terms.
  by apply/leq_sizeP => -[|[|[|[|j]]]] // _; rewrite terms.
exists f; split=> //; apply: (@computed_values f w); [| by [] | by vm_compute].
case: step => D0 _; move/(quotient_unique (fun _ n => step_denominator_one 2 g n D0)); apply=> //.
by rewrite /D; compare_terms.
Qed.

(** The root for the letters L starts with w, since w solves the first equations. *)
Ltac somos_example L w :=
  let f := fresh in let root := fresh in
  have [f root] := root_exists L; exists f; split; first exact: root;
  apply: (@computed_values f w); [apply: (root_starts root) | by [] | by vm_compute];
  cbv [denominator map_letters a_of b_of c_of d_of e_of g_of]; compare_terms.

(** Somos's own series, whose determinants are the Somos-4 sequence. *)
Example somos_values : exists f, somos_series 1%Z (-1)%Z (-2)%Z 0%Z (-1)%Z 0%Z f /\
  mkseq f 9 = [:: 1; 1; 3; 8; 23; 68; 207; 644; 2040]%Z /\
  map (hankel f) (iota 1 5) = [:: 1; 2; 3; 7; 23]%Z.
Proof.
somos_example (Letters 1 (-1) (-2) 0 (-1) 0)%Z [:: 1; 1; 3; 8; 23; 68; 207; 644; 2040]%Z.
Qed.

(** Six different letters, and a determinant that is 0. *)
Example somos_with_a_zero : exists f, somos_series 2%Z 4%Z 3%Z 6%Z (-2)%Z 1%Z f /\
  mkseq f 9 = [:: 2; -2; 2; -14; 62; -242; 1034; -4502; 19670]%Z /\
  map (hankel f) (iota 1 5) = [:: 2; 0; -288; -20736; -5971968]%Z.
Proof.
somos_example (Letters 2 4 3 6 (-2) 1)%Z [:: 2; -2; 2; -14; 62; -242; 1034; -4502; 19670]%Z.
Qed.
