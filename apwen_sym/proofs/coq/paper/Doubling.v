(** A sequence S of truth values with S(2n) = not S(n), for n >= 1, is not k-automatic if
    - 2 has odd order modulo a divisor of k above 1, or
    - k is even and no power of 2.

    In each case there are numbers that an automaton cannot tell apart once they are repeated, and
    that differ by an odd number of doublings. *)

From mathcomp Require Import all_ssreflect zify.
From ApwenPaper Require Import Definitions OrderOfTwo LeadingDigits Repetition.
Set Implicit Arguments.
Unset Strict Implicit.

Definition doubling_flips (S : nat -> bool) : Prop := forall n, 0 < n -> S (2 * n) = ~~ S n.

(** * Congruences *)

Lemma power_fixes q d j : 2 ^ d = 1 %[mod q] -> 2 ^ (d * j) = 1 %[mod q].
Proof. by move=> one; rewrite expnM -modnXm one modnXm exp1n. Qed.

(** If 2 has odd order modulo p, it has odd order modulo the powers of p. *)
Lemma odd_order_lifts p t : odd p -> odd (mu p) -> exists2 d, odd d & 2 ^ d = 1 %[mod p ^ t.+1].
Proof.
move=> op omu; suff [d od] : exists2 d, odd d & p ^ t.+1 %| 2 ^ d - 1.
  by rewrite pow2_mod => /eqP; exists d.
elim: t => [|t [d od /dvdnP[h multiple]]]; first by exists (mu p); rewrite ?dvd_mu.
exists (d * p); first by rewrite oddM od.
rewrite expnM -(subnKC (expn_gt0 2 d)) multiple; have [y ->] := binomial_start (h * p ^ t.+1) p.
rewrite -!addnA addKn expnS; have square : p * p ^ t.+1 %| h * p ^ t.+1 * (h * p ^ t.+1).
  by rewrite dvdn_mul // dvdn_mull // dvdn_exp.
by rewrite !dvdn_add ?(dvdn_mul (dvdnn p)) ?(dvdn_mull h) // -mulnA dvdn_mull.
Qed.

Lemma mod_divisor d q m n : d %| q -> m = n %[mod q] -> m = n %[mod d].
Proof. by move=> dq same; rewrite -(modn_dvdm m dq) same modn_dvdm. Qed.

Lemma round_up n D w : 0 < D -> D <= w -> n <= (n + D.-1) %/ D * D < n + w.
Proof.
move=> D0; move: (divn_eq (n + D.-1) D) (ltn_pmod (n + D.-1) D0).
by move: (_ %/ D * D) (_ %% D); lia.
Qed.

Section Contradictions.
Variables (S : nat -> bool) (K z M : nat).
Hypotheses (flips : doubling_flips S) (z0 : 0 < z) (M0 : 0 < M) (forgetful : forgets S K z M).

(** K has an odd divisor above 1, and so is no power of 2. *)
Variable p : nat.
Hypotheses (K0 : 0 < K) (p1 : 1 < p) (op : odd p) (pK : p %| K).

Let K_pos i : 0 < K ^ i. Proof. by rewrite expn_gt0 K0. Qed.

Lemma begins_positive m : begins K z m -> 0 < m.
Proof. by case=> s /andP[+ _]; apply: leq_trans; rewrite muln_gt0 z0 K_pos. Qed.

Lemma doubled j m L : begins K z m ->
  S (2 ^ j * m * repunit (K ^ L) M) = odd j (+) S (m * repunit (K ^ L) M).
Proof.
move/begins_positive=> m0; elim: j => [|j IH]; first by rewrite mul1n.
rewrite expnS -2!(mulnA 2) flips ?IH ?addNb // !muln_gt0 expn_gt0 m0.
by rewrite -(prednK M0) /= addn1.
Qed.

(** * Numbers with given first and last digits *)

Lemma begins_and_ends y t : exists2 m, begins K z m & m = y %[mod K ^ t].
Proof.
exists (z * K ^ t + y %% K ^ t); last by rewrite modnMDl modn_mod.
by exists t; rewrite leq_addr mulSnr ltn_add2l ltn_mod K_pos.
Qed.

(** Every arithmetic progression has a j for which 2^j m begins with z too. *)
Lemma double_begins m r d : begins K z m -> 0 < d -> exists j, begins K z (2 ^ (r + d * j) * m).
Proof.
move=> /begins_positive m0 d0.
have d1 : 1 < 2 ^ d by rewrite -{1}(expn0 2) ltn_exp2l.
have [i q i0||j] := @powers_begin (2 ^ d) K z d1 (leq_trans p1 (dvdn_leq K0 pK)) z0 _ (2 ^ r * m).
- case: q => [|q]; first by rewrite gtn_eqF // expn0 -(expn0 (2 ^ d)) ltn_exp2l.
  apply: contraTneq p1 => same; have : coprime p ((2 ^ d) ^ i) by rewrite !coprimeXr ?coprimen2.
  by rewrite same /coprime (gcdn_idPl _) ?dvdn_exp // => /eqP->.
- by rewrite muln_gt0 expn_gt0.
by exists j; rewrite expnD expnM mulnAC.
Qed.

(** If K = A B, the multiples of C B^(i+1) lie so close that one has i + 1 digits and starts
    with z. *)
Lemma marked_multiple A B C : K = A * B -> 1 < A -> 0 < C ->
  exists i y, y %/ K ^ i = z /\ C * B ^ i.+1 %| y.
Proof.
move=> factors A1 C0; have B0 : 0 < B by move: K0; rewrite factors muln_gt0 => /andP[].
pose i := C * B; pose D := C * B ^ i.+1.
have D0 : 0 < D by rewrite muln_gt0 C0 expn_gt0 B0.
have close : D <= K ^ i by rewrite /D expnS mulnA factors expnMn leq_mul // ltnW // ltn_expl.
exists i, ((z * K ^ i + D.-1) %/ D * D); split; last exact: dvdn_mull.
by apply/eqP; rewrite quotient_is // mulSnr round_up.
Qed.

(** * 2 has odd order modulo p. Then an odd power of 2 keeps the last digits of some m. *)

Lemma odd_order_absurd : ~ odd (mu p).
Proof.
move=> omu; have /dvdnP[B] := pK; rewrite mulnC => factors.
have [i [y [marked]]] := marked_multiple factors p1 (ltn0Sn 0); rewrite mul1n => /dvdnP[w multiple].
have [d od one] := odd_order_lifts i op omu; have [m prefix suffix] := begins_and_ends y i.+1.
have [|j] := @double_begins m d (d * 2) prefix; first by rewrite muln_gt0 odd_gt0.
rewrite -mulnA -mulnS; set e := d * _ => prefix'.
have suffix' : 2 ^ e * m = y %[mod K ^ i.+1].
  rewrite -modnMmr suffix modnMmr multiple factors expnMn mulnA -!muln_modl.
  by rewrite -modnMml power_fixes // modnMml mul1n.
have := forgetful marked suffix suffix' prefix prefix' (ltnSn _).
by rewrite doubled // /e oddM od /= oddM; case: (S _).
Qed.

(** * K = 2^a p. Then doubling wipes out the last digits modulo powers of 2. *)

Section Even.
Variable a : nat.
Local Notation A := (2 ^ a).
Hypotheses (a0 : 0 < a) (factors : K = A * p).

Let apart s t : coprime (A ^ s) (p ^ t).
Proof. by rewrite coprimeXr // !coprimeXl // coprime2n. Qed.

Lemma mod_both t m n : m = n %[mod A ^ t] -> m = n %[mod p ^ t] -> m = n %[mod K ^ t].
Proof.
by move=> two rest; apply/eqP; rewrite factors expnMn chinese_remainder // two rest !eqxx.
Qed.

(** From the last digits y to the last digits 2^e g, by doublings of the same parity as e. *)
Lemma link t u y g e : p ^ t %| y -> p ^ t %| g -> A ^ u.+1 %| g -> exists m j,
  [/\ odd j = odd e, begins K z m, begins K z (2 ^ j * m),
      m = y %[mod K ^ t] & 2 ^ j * m = 2 ^ e * g %[mod K ^ u.+1]].
Proof.
move=> py pg Ag; pose s := t + u.+1; have opu : odd (p ^ u.+1) by rewrite oddX op.
have [m prefix] := begins_and_ends (chinese (A ^ s) (p ^ s) y g) s.
rewrite factors expnMn => /eqP; rewrite chinese_remainder // chinese_modl // chinese_modr //.
case/andP=> /eqP my /eqP mg; rewrite -factors.
pose d := mu (p ^ u.+1) * (a * u.+1 * 2).
have d0 : 0 < d by rewrite !muln_gt0 mu_gt0 ?a0.
have [j] := double_begins (e + d) prefix d0; rewrite -addnA -mulnS => prefix'.
exists m, (e + d * j.+1); split=> //; first by rewrite oddD !oddM !andbF addbF.
  apply: mod_both; first exact: mod_divisor (dvdn_exp2l _ (leq_addr _ _)) my.
  by rewrite (mod_divisor (dvdn_exp2l _ (leq_addr _ _)) mg) (eqP py) (eqP pg).
apply: mod_both.
  rewrite (eqP (dvdn_mull _ Ag)); apply/eqP/dvdn_mulr; rewrite -expnM dvdn_exp2l //.
  apply: leq_trans (leq_addl e _); apply: leq_trans (leq_pmulr d (ltn0Sn j)).
  by rewrite dvdn_leq // dvdn_mull // dvdn_mulr.
rewrite -modnMmr (mod_divisor (dvdn_exp2l _ (leq_addl _ _)) mg) modnMmr expnD mulnAC -modnMmr.
by rewrite /d -(mulnA (mu _)) power_fixes ?modnMmr ?muln1 //; apply/eqP; rewrite -pow2_mod dvd_mu.
Qed.

Lemma even_absurd : False.
Proof.
have A1 : 1 < A by rewrite -{1}(expn0 2) ltn_exp2l.
have [t [y [marked]]] := marked_multiple factors A1 (ltn0Sn 0); rewrite mul1n => py.
have [|u [y' [marked']]] := @marked_multiple p A (2 * p ^ t.+1) (etrans factors (mulnC _ _)) p1.
  by rewrite muln_gt0 expn_gt0 (ltnW p1).
case/dvdnP=> w; rewrite -mulnA mulnCA; set g := w * _ => half.
have pg : p ^ t.+1 %| g by rewrite dvdn_mull // dvdn_mulr.
have Ag : A ^ u.+1 %| g by rewrite dvdn_mull // dvdn_mull.
have [m [j [oj m1 m2 m3]]] := link 1 py pg Ag; rewrite expn1 -half => m4.
have [n [i [ei n1 n2 n3]]] := link 0 py (dvdn_mull 2 pg) (dvdn_mull 2 Ag).
rewrite mul1n -half => n4; pose L := (t + m + n + 1).+1 + (u + 2 ^ j * m + 2 ^ i * n + 1).+1.
have := forgetful marked' m4 n4 m2 n2 (leq_addl _ _ : _ <= L); rewrite !doubled // oj ei.
by rewrite (forgetful marked m3 n3 m1 n1 (leq_addr _ _ : _ <= L)); case: (S _).
Qed.

End Even.
End Contradictions.

Theorem not_automatic_odd_order S k p : doubling_flips S ->
  0 < k -> 1 < p -> odd p -> p %| k -> odd (mu p) -> ~ automatic k S.
Proof.
move=> flips k0 p1 op pk omu /automatic_forgets[|[E [z [M [E0 z0 M0 forgetful]]]]].
  exact: leq_trans p1 (dvdn_leq k0 pk).
by apply: (odd_order_absurd flips z0 M0 forgetful _ p1) => //; rewrite ?expn_gt0 ?k0 ?dvdn_exp.
Qed.

Theorem not_automatic_even S a p : doubling_flips S ->
  0 < a -> 1 < p -> odd p -> ~ automatic (2 ^ a * p) S.
Proof.
move=> flips a0 p1 op /automatic_forgets[|[E [z [M [E0 z0 M0 forgetful]]]]].
  by rewrite (leq_trans p1) // leq_pmull ?expn_gt0.
apply: (@even_absurd _ _ _ _ flips z0 M0 forgetful (p ^ E) _ _ _ _ (a * E)).
- by rewrite expn_gt0 muln_gt0 expn_gt0 (ltnW p1).
- by rewrite -{1}(exp1n E) ltn_exp2r.
- by rewrite oddX op orbT.
- by rewrite expnMn dvdn_mull.
- by rewrite muln_gt0 a0.
by rewrite expnMn expnM.
Qed.
