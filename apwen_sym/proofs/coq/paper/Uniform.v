(** Fixed points of substitutions of constant length p, term by term: x(np + j) = sigma(x(n))_j. *)

From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect ssrZ zify.
From ApwenPaper Require Import Definitions.
Set Implicit Arguments.
Unset Strict Implicit.

(** The block of x that starts at np is the image of x(n). *)
Definition in_blocks (sigma : Z -> seq Z) (p : nat) (x : nat -> Z) : Prop :=
  forall n j, j < p -> x (n * p + j) = nth 0%Z (sigma (x n)) j.

(** Induction on the digits in base p. *)
Lemma digit_ind p (P : nat -> Prop) :
  1 < p -> P 0 -> (forall n j, j < p -> P n -> P (n * p + j)) -> forall n, P n.
Proof.
move=> long P0 step; elim/ltn_ind => -[|n] // IH; rewrite (divn_eq n.+1 p).
by apply: step; [rewrite ltn_mod ltnW | apply/IH/ltn_Pdiv].
Qed.

Section Blocks.
Variables (sigma : Z -> seq Z) (p : nat) (x : nat -> Z).
Hypotheses (positive : 0 < p) (uniform : forall n, size (sigma (x n)) = p).

Lemma image_of_prefix m :
  substitute sigma (mkseq x m) = mkseq (fun i => nth 0%Z (sigma (x (i %/ p))) (i %% p)) (m * p).
Proof.
elim: m => // m IH; rewrite -addn1 mulnDl mul1n /substitute /mkseq !iotaD !map_cat flatten_cat.
congr (_ ++ _); first exact: IH.
rewrite /= cats0 !add0n; apply: (@eq_from_nth _ 0%Z) => [|j]; rewrite uniform.
  by rewrite size_map size_iota.
move=> jp; rewrite (nth_map 0) ?size_iota // nth_iota //.
by rewrite divnMDl // modnMDl divn_small // modn_small // addn0.
Qed.

Lemma fixed_point_blocks : fixed_point sigma x <-> in_blocks sigma p x.
Proof.
split=> [fixed n j jp | blocks m].
  have [m [rest]] := fixed (n * p + j).+1; rewrite image_of_prefix => E.
  have long : n * p + j < m * p by move/(congr1 size): E; rewrite size_cat !size_mkseq; lia.
  move/(congr1 (fun w => nth 0%Z w (n * p + j))): E; rewrite nth_cat size_mkseq ltnSn.
  by rewrite !nth_mkseq // divnMDl // modnMDl divn_small // modn_small // addn0.
exists m, (map x (iota m (m * p - m))).
rewrite image_of_prefix /mkseq -map_cat -iotaD subnKC ?leq_pmulr //.
by apply: eq_map => i; rewrite -blocks ?ltn_mod // -divn_eq.
Qed.

End Blocks.

(** The same on each of the two alphabets. *)
Lemma signs_blocks sigma p d : 0 < p -> signs d -> constant_length sigma (-1)%Z 1%Z p ->
  fixed_point sigma d <-> in_blocks sigma p d.
Proof.
by move=> p0 letters [? ?]; apply: fixed_point_blocks => // n; case: (letters n) => ->.
Qed.

Lemma bits_blocks sigma p c : 0 < p -> bits c -> constant_length sigma 0%Z 1%Z p ->
  fixed_point sigma c <-> in_blocks sigma p c.
Proof.
by move=> p0 letters [? ?]; apply: fixed_point_blocks => // n; case: (letters n) => ->.
Qed.

(** Images of two letters. *)
Lemma fixed_point_pairs (f g : Z -> Z) x : fixed_point (fun a => [:: f a; g a]) x <->
  forall n, x (2 * n) = f (x n) /\ x (2 * n + 1) = g (x n).
Proof.
apply: iff_trans (@fixed_point_blocks _ 2 _ _ _) _ => //; split=> [blocks n | pairs n j].
  by rewrite mulnC -[n * 2 in LHS]addn0 !blocks.
by have [] := pairs n; rewrite mulnC; case: j => [|[|]] //; rewrite addn0.
Qed.

(** A fixed point is determined by its first letter. *)
Lemma blocks_unique sigma p x y :
  1 < p -> in_blocks sigma p x -> in_blocks sigma p y -> x 0 = y 0 -> x =1 y.
Proof.
by move=> long X Y first; apply: (digit_ind long) => // n j jp same; rewrite X // Y // same.
Qed.

(** * The fixed point that starts with a letter a *)

Section Limit.
Variables (sigma : Z -> seq Z) (p : nat) (a : Z).
Hypotheses (long : 1 < p) (prolongable : nth 0%Z (sigma a) 0 = a).

(** Term n of sigma^t(a), for n < p^t. *)
Fixpoint term_of_power (t n : nat) : Z :=
  if t is s.+1 then nth 0%Z (sigma (term_of_power s (n %/ p))) (n %% p) else a.

Definition uniform_limit (n : nat) : Z := term_of_power n n.

Lemma term_of_power_stable t n : n <= t -> term_of_power t n = uniform_limit n.
Proof.
elim/ltn_ind: n t => -[|n] IH t; first by move=> _; elim: t => //= t; rewrite div0n mod0n => ->.
have less := ltn_Pdiv long (ltn0Sn n).
by case: t => // t nt; rewrite /uniform_limit /= !IH // -ltnS (leq_trans less).
Qed.

Lemma uniform_limit_blocks : in_blocks sigma p uniform_limit.
Proof.
move=> n j jp; have positive := ltnW long; rewrite -(term_of_power_stable (leqnSn _)) /=.
rewrite divnMDl // modnMDl divn_small // modn_small // addn0 term_of_power_stable //.
by rewrite (leq_trans _ (leq_addr _ _)) // leq_pmulr.
Qed.

(** Its letters lie in any alphabet that holds a and that sigma keeps. *)
Lemma uniform_limit_letters (P : Z -> Prop) :
  P a -> (forall b j, P b -> j < p -> P (nth 0%Z (sigma b) j)) -> forall n, P (uniform_limit n).
Proof.
move=> Pa keeps; apply: (digit_ind long) => // n j jp Pn.
by rewrite uniform_limit_blocks //; apply: keeps.
Qed.

End Limit.
