(** The Hankel determinants of f = (a + bx) / (1 + cx + dx^2 + x^2 (e + gx) f) obey Somos-4.

    Over a field, if none of them is 0, Han's step leads from level to level, and the recurrence
    follows by induction. In general, join the letters by a line to those of f = 1 / (1 - x^2 f),
    whose determinants are all 1. On that line the determinants are polynomials other than 0, so
    they obey the recurrence in the field of fractions, and hence at each point. *)

From mathcomp Require Import all_ssreflect ssralg poly fraction.
From ApwenPaper Require Import Definitions Determinants Quotients HanStep SomosIdentities.
Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory.
Local Open Scope ring_scope.

(** * The root of the equation, and one step on it *)

Section Roots.
Variable R : comRingType.
Implicit Types (L : letters R) (f t : nat -> R) (A B : {poly R}).

Definition is_root L f := somos_series (a_of L) (b_of L) (c_of L) (d_of L) (e_of L) (g_of L) f.

Local Notation constants := (map_letters polyC).
Local Notation numerator L := ((a_of L)%:P + (b_of L)%:P * 'X).

Lemma is_rootE L f :
  is_root L f <-> forall n, (residual (constants L) 'X (truncated f n))`_n = 0.
Proof.
case: L => a b c d e g; split=> root n; first by rewrite coefB root subrr.
by apply/eqP; rewrite -subr_eq0 -coefB root.
Qed.

Lemma denominator_one L A : (denominator (constants L) 'X A)`_0 = 1.
Proof. by rewrite /denominator -mulrA !coefD coef1 coefMX coefMXn coefXnM /= !addr0. Qed.

Lemma denominator_congruent L A B n : congruent n A B ->
  congruent n.+1 (denominator (constants L) 'X A) (denominator (constants L) 'X B).
Proof.
move=> AB; apply: congruentD => //; rewrite expr2 -!mulrA; apply: congruentX.
by do 2!apply: congruentM => //.
Qed.

Lemma denominator_causal L f t n : same_below n f t ->
  congruent n.+1 (denominator (constants L) 'X (truncated f n))
                 (denominator (constants L) 'X (truncated t n)).
Proof.
by move=> same; apply: denominator_congruent => i lt; rewrite !coef_truncated ?same // ltnW.
Qed.

Lemma root_exists L : exists f, is_root L f.
Proof.
have := quotient_exists (numerator L) (fun _ _ => denominator_one L _) (@denominator_causal L).
by case: L.
Qed.

(** The first m equations decide the first m terms. *)
Lemma root_starts L f t m : is_root L f ->
  (forall n, (n < m)%N ->
     (truncated t n * denominator (constants L) 'X (truncated t n))`_n = (numerator L)`_n) ->
  same_below m f t.
Proof.
move=> root; apply: (quotient_unique (fun _ _ => denominator_one L _) (@denominator_causal L)).
by case: L root.
Qed.

Lemma root_unique L f t : is_root L f -> is_root L t -> f =1 t.
Proof.
move=> onf ont n; apply: (root_starts (m := n.+1) onf) => // i _.
by case: L ont {onf} => a b c d e g; apply.
Qed.

(** A truncation of the root solves the equation modulo x^(n+1). *)
Lemma residual_small L f n :
  is_root L f -> congruent n.+1 (residual (constants L) 'X (truncated f n)) 0.
Proof.
move/is_rootE => root i; rewrite ltnS coef0 => /(truncated_further f) close.
apply: etrans (root i); apply: (congruentD _ _ (ltnSn i)) => //.
apply: congruentM => // j ji.
exact/(denominator_congruent L close)/ltnW.
Qed.

(** The roots at two successive levels are related by Han's step with k = 0. *)
Lemma root_step L w f t : b_of L = w * a_of L -> is_root L f -> is_root (below L w) t ->
  han_step f (a_of L) 0 (1 + (c_of L - w)%:P * 'X) t.
Proof.
move=> ratio onf ont; split=> [||n]; first by rewrite coefD coef1 coefMX addr0.
  by apply/leq_sizeP => -[|[|j]] // _; rewrite coefD coef1 coefMX coefC addr0.
have lifted : b_of (constants L) = w%:P * a_of (constants L).
  by case: (L) ratio => a b c d e g /= ->; rewrite polyCM.
have := root_below 'X (truncated f n) (truncated t n) lifted; rewrite -(map_below _ L w) /=.
have -> : c_of (constants L) - w%:P = (c_of L - w)%:P by case: (L) => *; rewrite polyCB.
have -> : a_of (constants L) = (a_of L)%:P by case: (L).
set N := 1 + _ - _; set U := _ * N + _ * _ * _ => identity.
have unit : U`_0 = 1.
  rewrite coefD -mulrA coefXnM addr0 coefM big_ord_recl big_ord0 addr0 denominator_one mul1r.
  by rewrite coefB coefD coef1 coefMX coefXnM /= addr0 subr0.
suff /(congruent_cancel unit)/(_ n (ltnSn n))/eqP :
    congruent n.+1 ((truncated f n * N - (a_of L)%:P) * U) 0.
  by rewrite coefB coef0 subr_eq0 mulr1 => /eqP.
rewrite identity -(subrr 0); apply/congruentD/congruentN; apply: congruent_multiple;
  exact: residual_small.
Qed.

Lemma hankel_below L w f t : b_of L = w * a_of L -> is_root L f -> is_root (below L w) t ->
  forall n, hankel f n.+1 = a_of L ^+ n.+1 * hankel t n.
Proof.
move=> ratio onf ont n.
by rewrite (han_hfraction (root_step ratio onf ont) _).2 // mul1r subn0 subn1.
Qed.

Lemma root_first L f : is_root L f -> hankel f 1 = a_of L.
Proof.
case: L => a b c d e g /(_ 0%N) /=; rewrite hankel1 coef_truncatedM big_ord_recl big_ord0 addr0.
by rewrite (denominator_one (Letters a b c d e g)) mulr1 coefD coefC coefMX addr0.
Qed.

(** f = 1 / (1 - x^2 f) is its own level below, so all its determinants are 1. *)
Definition catalan : letters R := Letters 1 0 0 0 (-1) 0.

Lemma catalan_determinants f n : is_root catalan f -> hankel f n = 1.
Proof.
have fixed : below catalan 0 = catalan.
  by rewrite /= !(subrr, mulr0, mul0r, oppr0, mul1r, addr0, add0r, opprK).
move=> root; elim: n => [|n IH]; first exact: hankel0.
by rewrite (@hankel_below catalan 0 f f) ?fixed ?mul0r // IH expr1n mulr1.
Qed.

Definition obeys L f := forall n, somos_defect (alpha L) (beta L) (hankel f) n = 0.

End Roots.

(** * Over a field, where no determinant is 0 *)

Section Nonzero.
Variable F : fieldType.
Implicit Types (L : letters F) (f t : nat -> F).

Let regular L f := is_root L f /\ forall n, hankel f n != 0.

(** The level below exists, as a = H_1 is not 0, and its determinants are not 0 either. *)
Lemma descend L f : regular L f -> exists w t,
  [/\ b_of L = w * a_of L, regular (below L w) t &
      forall n, hankel f n.+1 = a_of L ^+ n.+1 * hankel t n].
Proof.
case=> root nonzero; pose w := b_of L / a_of L; have [t next] := root_exists (below L w).
have ratio : b_of L = w * a_of L by rewrite divfK // -(root_first root).
have step := hankel_below ratio root next; exists w, t; split=> //; split=> // n.
by have := nonzero n.+1; rewrite step mulf_eq0 => /norP[].
Qed.

(** Three steps give H_1 to H_4. *)
Lemma regular_start L f : regular L f -> somos_defect (alpha L) (beta L) (hankel f) 0 = 0.
Proof.
case/descend => w0 [f1 [ratio0 /descend[w1 [f2 [ratio1 + step1]]] step0]].
case/descend => w2 [f3 [ratio2 [/root_first last _] step2]].
erewrite first_defect; rewrite ?step0 ?step1 ?step2 ?last ?hankel0 ?mulr1 ?expr1 //.
rewrite -(alpha_below ratio0) -(beta_below ratio0) -(three_levels ratio1 ratio2).
have -> : e_of (below L w0) = -1 by case: (L).
by rewrite mulrN1 opprK subrr mulr0.
Qed.

Lemma regular_obeys L f : regular L f -> obeys L f.
Proof.
move=> + n; elim: n L f => [|n IH] L f; first exact: regular_start.
case/descend => w [t [ratio next step]].
by rewrite (next_defect _ _ _ step) -(alpha_below ratio) -(beta_below ratio) IH // mulr0.
Qed.

End Nonzero.

(** * Morphisms of rings keep the equation and the recurrence *)

Section Morphisms.
Variables (R S : comRingType) (m : {rmorphism R -> S}).

Lemma map_hankel f n : m (hankel f n) = hankel (m \o f) n.
Proof. by apply: hankel_map; split; [exact: rmorph1 | exact: rmorphB | exact: rmorphM]. Qed.

Lemma map_root L f : is_root L f -> is_root (map_letters m L) (m \o f).
Proof.
move/is_rootE => root; apply/is_rootE => n; have := congr1 m (root n).
rewrite rmorph0 -coef_map map_residual /= map_polyX.
have -> : map_poly m (truncated f n) = truncated (m \o f) n.
  by apply/polyP => i; rewrite coef_map !coef_poly; case: ifP; rewrite /= ?rmorph0.
by case: (L) => a b c d e g /=; rewrite !map_polyC.
Qed.

Lemma map_defect L f n : m (somos_defect (alpha L) (beta L) (hankel f) n) =
  somos_defect (alpha (map_letters m L)) (beta (map_letters m L)) (hankel (m \o f)) n.
Proof. by rewrite (map_somos_defect _ _ _ (map_hankel f)) map_alpha map_beta. Qed.

End Morphisms.

(** * Over an integral domain *)

Section Domains.
Variable R : idomainType.
Implicit Types (L : letters R) (f : nat -> R).

Lemma nonzero_obeys L f : is_root L f -> (forall n, hankel f n != 0) -> obeys L f.
Proof.
move=> root nonzero n; apply/eqP; rewrite -tofrac_eq0 map_defect; apply/eqP/regular_obeys.
by split=> [|i]; [exact: map_root | rewrite -map_hankel tofrac_eq0].
Qed.

(** The line that is at [catalan] for 0 and at L for 1. *)
Definition line L : letters {poly R} :=
  let join p q := p%:P + (q - p)%:P * 'X in
  let: Letters a b c d e g := L in
  Letters (join 1 a) (join 0 b) (join 0 c) (join 0 d) (join (-1) e) (join 0 g).

Lemma line_start L : map_letters (horner_eval 0) (line L) = catalan R.
Proof. by case: L => *; rewrite /= /horner_eval !hornerD !hornerMX !hornerC !mulr0 !addr0. Qed.

Lemma line_end L : map_letters (horner_eval 1) (line L) = L.
Proof.
by case: L => *; rewrite /= /horner_eval; congr (Letters _ _ _ _ _ _);
  rewrite hornerD hornerMX !hornerC mulr1 addrC subrK.
Qed.

End Domains.

(** The root on the line has determinants that are 1 at 0, and those of f at 1. *)
Lemma root_obeys (R : idomainType) (L : letters R) f : is_root L f -> obeys L f.
Proof.
move=> root n; have [t generic] := root_exists (line L).
have nonzero i : hankel t i != 0.
  apply: contra_neq (oner_neq0 R) => /(congr1 (horner_eval 0)); rewrite rmorph0 map_hankel => <-.
  by rewrite catalan_determinants // -(line_start L); apply: map_root.
have same : horner_eval 1 \o t =1 f.
  by apply: root_unique root; rewrite -(line_end L); apply: map_root.
have /(congr1 (horner_eval 1)) := nonzero_obeys generic nonzero n.
by rewrite rmorph0 map_defect line_end /somos_defect !(eq_hankel _ same).
Qed.

Theorem somos_4 (R : idomainType) (a b c d e g : R) f : somos_series a b c d e g f ->
  let H := hankel f in
  let q := d + 2%:R * a * e in
  let r := a * g + b * e - a * c * e in
  let s := b * g - a * e * (d + a * e) in
  forall n, (4 <= n)%N ->
  H n * H (n - 4)%N =
  r ^+ 2 * H (n - 1)%N * H (n - 3)%N + (r ^+ 2 * q - c * r * s + s ^+ 2) * H (n - 2)%N ^+ 2.
Proof.
move=> /(@root_obeys _ (Letters a b c d e g)) all H q r s [|[|[|[|n]]]] // _.
by rewrite !subSS !subn0; apply/eqP; rewrite -subr_eq0; apply/eqP/all.
Qed.

(** Any six letters have one such series, and no other. *)
Theorem somos_series_exists (R : comRingType) (a b c d e g : R) : exists f,
  somos_series a b c d e g f /\ forall t, somos_series a b c d e g t -> forall n, t n = f n.
Proof.
have [f root] := root_exists (Letters a b c d e g); exists f; split=> // t other.
exact: root_unique root.
Qed.
