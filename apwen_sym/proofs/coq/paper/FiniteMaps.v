(** Maps of a finite set to itself: their idempotent powers, and their ranks. *)

From mathcomp Require Import all_ssreflect.
Set Implicit Arguments.
Unset Strict Implicit.

Section FiniteMaps.
Variable T : finType.
Implicit Types f g h : T -> T.

Lemma pigeonhole (u : nat -> T) : exists i d, [/\ 0 < d, d + i <= #|T| & u (d + i) = u i].
Proof.
have : ~~ uniq (mkseq u #|T|.+1).
  apply: contraFN (ltnn #|T|) => /card_uniqP; rewrite size_mkseq => <-; exact: max_card.
case/(uniqPn (u 0)) => i [j []]; rewrite size_mkseq => ij small.
rewrite !nth_mkseq ?(ltn_trans ij) // => same.
by exists i, (j - i); rewrite subn_gt0 subnK // ltnW.
Qed.

(** The factorial of the number of points is past the start of every orbit's cycle, and is a
    multiple of its length. *)
Lemma iter_idempotent f q : iter #|T|`! f (iter #|T|`! f q) = iter #|T|`! f q.
Proof.
have [i [d [d0 small same]]] := pigeonhole (fun n => iter n f q).
have /dvdnP[c multiple] : d %| #|T|`! by rewrite dvdn_fact // d0 (leq_trans _ small) ?leq_addr.
have late : i <= #|T|`!.
  apply: leq_trans (leq_trans (leq_addl d i) small) _.
  by case: #|T| => // n; rewrite factS leq_pmulr ?fact_gt0.
have period : iter d f (iter #|T|`! f q) = iter #|T|`! f q.
  by rewrite -(subnK late) -iterD addnCA iterD same -iterD.
by rewrite {1}multiple; elim: c {multiple} => // c IH; rewrite mulSn iterD IH.
Qed.

Lemma iter_multiple f c q : 0 < c -> iter (c * #|T|`!) f q = iter #|T|`! f q.
Proof.
case: c => // c _; elim: c => [|c IH]; first by rewrite mul1n.
by rewrite mulSn iterD IH iter_idempotent.
Qed.

(** The number of values. *)
Definition rank f : nat := #|[set f q | q in T]|.

Lemma eq_rank f g : f =1 g -> rank f = rank g.
Proof. by move=> same; rewrite /rank (eq_imset _ same). Qed.

Lemma image_sub f g h : f =1 g \o h -> [set f q | q in T] \subset [set g q | q in T].
Proof. by move=> factors; apply/subsetP => _ /imsetP[q _ ->]; rewrite factors; apply: imset_f. Qed.

Lemma rank_after f g h : f =1 g \o h -> rank f <= rank g.
Proof. by move/image_sub/subset_leq_card. Qed.

Lemma rank_before f g h : f =1 g \o h -> rank f <= rank h.
Proof. by move/eq_rank->; rewrite /rank (imset_comp g h); apply: leq_imset_card. Qed.

(** If f has the rank of its last factor, it has the same image. *)
Lemma same_image f g h : f =1 g \o h -> rank g <= rank f -> forall q, exists r, g q = f r.
Proof.
move=> /image_sub sub ranks q; have : g q \in [set g q | q in T] by apply: imset_f.
have /eqP <- : [set f q | q in T] == [set g q | q in T] by rewrite eqEcard sub.
by case/imsetP=> r _; exists r.
Qed.

(** If f has the rank of its first factor, it has the same kernel. *)
Lemma same_kernel f g h : f =1 g \o h -> rank h <= rank f -> forall q r, f q = f r -> h q = h r.
Proof.
move=> factors ranks q r; have /imset_injP inj : #|g @: [set h q | q in T]| == rank h.
  by rewrite -imset_comp -/(rank _) -(eq_rank factors) eqn_leq ranks (rank_before factors).
by rewrite !factors; apply: inj; apply: imset_f.
Qed.

(** An idempotent is determined by its kernel and its image. So two maps that share a first and a
    last factor, of no greater rank than their idempotent powers, have the same such power. *)
Lemma same_idempotent f f' first last g g' h h' (M := #|T|`!) :
  f =1 g \o first -> f' =1 g' \o first -> f =1 last \o h -> f' =1 last \o h' ->
  rank first <= rank (iter M f') -> rank last <= rank (iter M f) -> iter M f =1 iter M f'.
Proof.
move=> start start' stop stop' kernels images q.
have positive : M = M.-1.+1 by rewrite prednK ?fact_gt0.
have before u v : u =1 v \o first -> iter M u =1 (iter M.-1 u \o v) \o first.
  by move=> factors r; rewrite {1}positive iterSr factors.
have after u v : u =1 last \o v -> iter M u =1 last \o (v \o iter M.-1 u).
  by move=> factors r; rewrite {1}positive iterS factors.
have fixed : iter M f (iter M f' q) = iter M f' q.
  rewrite (after _ _ stop') /=; set s := h' _.
  by have [r ->] := same_image (after _ _ stop) images s; apply: iter_idempotent.
rewrite -fixed !(before _ _ start) /=; congr (iter _ _ (g _)).
by apply: (same_kernel (before _ _ start') kernels); rewrite iter_idempotent.
Qed.

End FiniteMaps.
