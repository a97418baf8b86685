(** A checker for the passage from a substitution to an automaton, and the proof that it is sound.
    The section "The morphic certificate" of the manual describes the facts. *)

From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect ssralg ssrZ zify.
From ApwenPaper Require Import Definitions Closure.
Set Implicit Arguments.
Unset Strict Implicit.

(** * Functions of j that obey a recurrence, named by their first values *)

Section Functions.
Variable recurrence : seq Z.
Notation order := (size recurrence).
Notation "v .[ i ]" := (nth 0%Z v i).

Definition next_value (v : seq Z) : Z :=
  foldr (fun i s => recurrence.[i] * v.[i] + s)%Z 0%Z (iota 0 order).

(** The functions f(j + 1) and f(j) + d g(j), and the value f(j). *)
Definition later v := mkseq (fun i => if i.+1 < order then v.[i.+1] else next_value v) order.

Definition combine u d v := mkseq (fun i => u.[i] + d * v.[i])%Z order.

Definition at_level v j : Z := (iter j later v).[0].

Definition vanishes v : bool := v == combine v 1 v.

Lemma at_later v j : at_level v j.+1 = at_level (later v) j.
Proof. by rewrite /at_level iterSr. Qed.

Lemma later_combine u d v : later (combine u d v) = combine (later u) d (later v).
Proof.
apply/eq_in_map => i; rewrite mem_iota => /= lt; rewrite /later !(nth_mkseq _ _ lt).
case: ifP => [lt' | _]; first by rewrite nth_mkseq.
have : all (fun t => t < order) (iota 0 order) by apply/allP => t; rewrite mem_iota.
rewrite /next_value; elim: (iota _ _) => [_ | t rest IH /andP[small /IH]] /=; first by ring.
by move->; rewrite nth_mkseq //; ring.
Qed.

Hypothesis positive : 0 < order.

Lemma at_combine u d v j : at_level (combine u d v) j = (at_level u j + d * at_level v j)%Z.
Proof.
by elim: j u v => [|j IH] u v; [rewrite /at_level /= nth_mkseq | rewrite !at_later later_combine].
Qed.

Lemma at_vanishes v j : vanishes v -> at_level v j = 0%Z.
Proof. by move/eqP/(congr1 (at_level^~ j)); rewrite at_combine; lia. Qed.

End Functions.

(** * Words *)

Lemma substitute_comp A B C (f : A -> seq B) (g : B -> seq C) w :
  substitute g (substitute f w) = substitute (fun a => substitute g (f a)) w.
Proof. by elim: w => // a w IH; rewrite !substitute_cons substitute_cat IH. Qed.

Lemma iter_cat A (f : A -> seq A) t u v :
  iter t (substitute f) (u ++ v) = iter t (substitute f) u ++ iter t (substitute f) v.
Proof. by elim: t => //= t ->; rewrite substitute_cat. Qed.

Definition stands (z : nat -> Z) (u : seq Z) (place : Z) : Prop :=
  forall i, i < size u -> nth 0%Z u i = z (Z.to_nat (place + Z.of_nat i)).

Lemma stands_cat z u v p :
  stands z u p -> stands z v (p + Z.of_nat (size u)) -> stands z (u ++ v) p.
Proof.
move=> U V i; rewrite size_cat nth_cat => lt; case: ltnP => [/U // | ge].
by rewrite V; [congr z | ]; lia.
Qed.

Lemma part_of_states k row m l d w :
  take (size w) (drop d (states k row m l)) = w -> states k row (m + d) (size w) = w.
Proof.
rewrite /states -map_drop -map_take drop_iota take_iota => E.
by rewrite -[in LHS]E size_map size_iota.
Qed.

(** * The passage *)

Record fact := Fact { letter : N; around : seq N; first : seq Z; extent : seq Z; children : seq N }.

(** Beside the certificate's fields: for each letter its [lengths], and its one value if it has just
    one; and [lively] letters, which show that the sequence grows at every step. *)
Record passage := Passage {
  power : nat; recurrence : seq Z; facts : seq fact;
  lengths : seq (seq Z); values : seq (seq Z); lively : seq N }.

Section Passage.
Variables (rules : seq (seq N)) (words : seq (seq Z)) (P : passage).
Variables (k : nat) (row : N -> seq N) (out : N -> Z).

Notation sigma := (substitute (row_of rules)).
Notation h := (row_of words).
Notation L := (row_of (lengths P)).
Notation later := (later (recurrence P)).
Notation combine := (combine (recurrence P)).
Notation at_level := (at_level (recurrence P)).
Notation vanishes := (vanishes (recurrence P)).
Notation z := (out \o state k row).

Definition letters : seq N := mkseq N.of_nat (size rules).
Definition image a : seq N := iter (power P) sigma [:: a].
Definition block j a : seq Z := substitute h (iter (j * power P) sigma [:: a]).
Definition powers : seq Z := mkseq (fun j => Z.of_nat k ^ Z.of_nat j)%Z (size (recurrence P)).

(** A part is the block of a letter or a run of one value, with its size. *)
Definition symbol a : N + Z := if row_of (values P) a is v :: _ then inr v else inl a.
Definition part f := (symbol (letter f), extent f).

Definition text j (p : (N + Z) * seq Z) : seq Z :=
  match p.1 with inl a => block j a | inr v => nseq (Z.to_nat (at_level p.2 j)) v end.

Definition sized j p : bool := Z.of_nat (size (text j p)) == at_level p.2 j.

Definition join (p : (N + Z) * seq Z) rest :=
  if vanishes p.2 then rest else
  if (p.1, rest) is (inr _, q :: others) then
    if p.1 == q.1 then (p.1, combine p.2 1 q.2) :: others else p :: rest
  else p :: rest.

Definition joined := foldr join [::].

Definition letter_ok a : bool :=
  [&& all (fun b => b \in letters) (image a), nth 0%Z (L a) 0 == Z.of_nat (size (h a)),
      later (L a) == foldr (fun b => combine (L b) 1) (combine powers (-1) powers) (image a)
    & if symbol a is inr v then
        all (pred1 v) (h a) && all (fun b => (symbol b == inr v) || vanishes (L b)) (image a)
      else true].

Definition fact_at i := nth (Fact N0 [::] [::] [::] [::]) (facts P) (N.to_nat i).

Fixpoint end_to_end (after : seq N) (place : seq Z) (fs : seq fact) : bool :=
  if fs is f :: rest then
    let d := Z.to_nat (nth 0 place 0 - nth 0 (first f) 0)%Z in
    [&& take (size (around f)) (drop d after) == around f,
        place == combine (first f) (Z.of_nat d) powers
      & end_to_end after (combine place 1 (extent f)) rest]
  else true.

Definition starts_well f : bool :=
  let (d, u) := (nth 0%Z (first f) 0, text 0 (part f)) in
  [&& (0 <=? d)%Z, sized 0 (part f) & take (size u) (drop (Z.to_nat d) (map out (around f))) == u].

Definition wanted f :=
  if symbol (letter f) is inr v then [:: (inr v, later (extent f))]
  else [seq (symbol b, L b) | b <- image (letter f)].

Definition fact_ok f : bool :=
  let fs := map fact_at (children f) in
  [&& starts_well f, all (fun i => N.to_nat i < size (facts P)) (children f),
      if symbol (letter f) is inl a then (a \in letters) && (extent f == L a) else true,
      end_to_end (substitute row (around f)) (later (first f)) fs
    & joined (wanted f) == joined (map part fs)].

Definition root_ok : bool :=
  let f := fact_at N0 in
  [&& 0 < size (facts P), N0 \in letters, part f == (symbol N0, L N0), vanishes (first f)
    & states k row 0 (size (around f)) == around f].

Definition grows : bool :=
  let lives := has (fun b => b \in lively P) in
  [&& 0 < power P, 0 < size (h N0), if row_of rules N0 is N0 :: rest then lives rest else false
    & all (fun a => (0 < size (h a)) && lives (row_of rules a)) (lively P)].

Definition passage_ok : bool :=
  [&& 0 < size (recurrence P), later powers == combine powers (Z.of_nat k - 1) powers,
      all letter_ok letters, all fact_ok (facts P) & root_ok && grows].

Definition stage t := substitute h (iter t sigma [:: N0]).

Lemma stage_grows : grows -> forall t, exists2 u, 0 < size u & stage t.+1 = stage t ++ u.
Proof.
case/and4P=> _ _; case E: (row_of rules N0) => [|[|?] rest] // alive /allP each t.
exists (substitute h (iter t sigma rest)); last first.
  by rewrite /stage iterSr -substitute_cat -iter_cat substitute_cons E cats0.
have /hasP[a /splitPr[u v] /each/andP[shown _]] : has (fun b => b \in lively P) (iter t sigma rest).
  elim: t => //= t /hasP[a /splitPr[u v] /each/andP[_ child]].
  by rewrite substitute_cat substitute_cons !has_cat child orbT.
by rewrite substitute_cat substitute_cons !size_cat addnCA ltn_addr.
Qed.

Lemma blockS j a : block j.+1 a = substitute (block j) (image a).
Proof.
rewrite /block mulSnr iterD -/(image a) -substitute_comp; congr substitute.
elim: (image a) => [|b w IH]; first by elim: (j * _) => //= t ->.
by rewrite substitute_cons -IH -iter_cat.
Qed.

Hypotheses (positive : 0 < size (recurrence P)) (letters_ok : all letter_ok letters).
Hypothesis geometric : later powers = combine powers (Z.of_nat k - 1) powers.

Lemma block0 a : block 0 a = h a.
Proof. exact: cats0. Qed.

Lemma size_block j a : a \in letters -> Z.of_nat (size (block j a)) = at_level (L a) j.
Proof.
elim: j a => [|j IH] a /(allP letters_ok)/and4P[inside /eqP zero /eqP next _].
  by rewrite block0.
rewrite blockS at_later next; elim: (image a) inside => [_ | b w sum /andP[/IH one /sum]].
  by rewrite [foldr _ _ _]/= at_combine // [size _]/=; lia.
by rewrite [foldr _ _ (_ :: _)]/= substitute_cons size_cat at_combine //; lia.
Qed.

Lemma text_letter j a : a \in letters -> text j (symbol a, L a) = block j a.
Proof.
move=> known; rewrite /text /= -size_block // Nat2Z.id; case E: (symbol a) => [b | v].
  by move: E; rewrite /symbol; case: (row_of _ _) => // -[->].
apply/esym/all_pred1P; elim: j a known E => [|j IH] a /(allP letters_ok)/and4P[inside _ _ same] E.
  by move: same; rewrite E block0 => /andP[].
move: same; rewrite E blockS => /andP[_]; elim: (image a) inside => // b w rest /andP[known others].
case/andP=> one /(rest others); rewrite substitute_cons all_cat andbC => ->.
case/orP: one => [/eqP/IH-> // | /(at_vanishes positive j)]; rewrite -size_block //.
by case: (block j b).
Qed.

Lemma joinedP j ps : all (sized j) ps ->
  all (sized j) (joined ps) /\ substitute (text j) (joined ps) = substitute (text j) ps.
Proof.
elim: ps => // p ps IH /andP[good /IH[others E]]; rewrite substitute_cons -E [joined _]/= /join.
case: ifP => [/(at_vanishes positive j) zero | _].
  by move: good; rewrite /sized zero; case: (text j p).
have plain : all (sized j) (p :: joined ps) by apply/andP.
case: p good plain => -[a | v] s //; case: (joined ps) others => // -[q t] rest /andP[next others].
rewrite ![_.1]/=; case: eqP next => // <- /eqP T /eqP S _; move: S T.
rewrite !substitute_cons catA /text /= !size_nseq at_combine // -nseqD => S T.
split; last by congr (nseq _ _ ++ _); lia.
by apply/andP; split=> //; apply/eqP; rewrite /text /= size_nseq at_combine //; lia.
Qed.

Definition is_true_at j f : Prop :=
  sized j (part f) /\ forall n, states k row n (size (around f)) = around f ->
    stands z (text j (part f)) (Z.of_nat n * at_level powers j + at_level (first f) j).

Lemma true_at_first f : starts_well f -> is_true_at 0 f.
Proof.
case/and3P=> /Z.leb_le inside good /eqP E; split=> // n found i lt.
have := lt; rewrite -{1 2}E size_take_min leq_min size_drop size_map => /andP[_ near].
rewrite nth_take // nth_drop -found -map_comp (nth_map 0) ?size_iota ?nth_iota; try lia.
by congr (out (state _ _ _)); rewrite /Passage.at_level ![iter _ _ _]/= nth_mkseq //; lia.
Qed.

Lemma end_to_endP j m l place numbers : {in numbers, forall i, is_true_at j (fact_at i)} ->
  end_to_end (states k row m l) place (map fact_at numbers) ->
  stands z (substitute (text j) (map part (map fact_at numbers)))
         (Z.of_nat m * at_level powers j + at_level place j).
Proof.
elim: numbers place => // i rest IH place each /and3P[/eqP/part_of_states found /eqP E next].
have [/eqP length /(_ _ found) here] := each i (mem_head _ _); apply: stands_cat.
  by move: here; congr stands; rewrite [in RHS]E at_combine // Nat2Z.inj_add; ring.
have := IH _ (fun t there => each t (@mem_behead _ (i :: rest) t there)) next; congr stands.
by rewrite at_combine // length [(part _).2]/=; ring.
Qed.

Lemma wantedP j f parts : all (sized j) parts -> joined (wanted f) = joined parts ->
  (if symbol (letter f) is inl a then (a \in letters) && (extent f == L a) else true) ->
  sized j.+1 (part f) /\ text j.+1 (part f) = substitute (text j) parts.
Proof.
case/joinedP=> good <-; rewrite /wanted /part; case E: (symbol _) => [a | v] same; last first.
  move: good; rewrite -same /= /join /=; case: ifP => [/(at_vanishes positive j) zero | _].
    by rewrite /sized /text /= at_later zero.
  by rewrite /= andbT substitute_cons cats0 /sized /text /= at_later.
have Ea : letter f = a by move: E; rewrite /symbol; case: (row_of _ _) => // -[].
case/andP=> known /eqP->; split; first exact/eqP/size_block.
case/and4P: (allP letters_ok a known) => /allP inside _ _ _; rewrite -same Ea.
have /joinedP[_ ->] : all (sized j) [seq (symbol b, L b) | b <- image a].
  by rewrite all_map; apply/allP => b /inside ?; rewrite /= /sized text_letter ?size_block.
rewrite [LHS]blockS /substitute -map_comp; congr flatten.
by apply/eq_in_map => b /inside/text_letter <-.
Qed.

Hypotheses (base : 1 < k) (width : forall q, size (row q) = k) (zeros : nth N0 (row N0) 0 = N0).
Hypothesis facts_ok : all fact_ok (facts P).

Lemma facts_true j i : N.to_nat i < size (facts P) -> is_true_at j (fact_at i).
Proof.
have ok t : N.to_nat t < size (facts P) -> fact_ok (fact_at t) by apply/all_nthP.
elim: j i => [|j IH] i /ok/and5P[start /allP inside known chain /eqP same].
  exact: true_at_first.
have each t (listed : t \in children (fact_at i)) := IH t (inside t listed).
have [|good E] := wantedP (j := j) _ same known.
  by rewrite !all_map; apply/allP => t /each[].
split=> // n found; move: chain; rewrite -found expand_states // E => /(end_to_endP each).
by congr stands; rewrite !at_later geometric at_combine // Nat2Z.inj_mul; ring.
Qed.

Lemma stages_are_prefixes : root_ok -> grows -> forall t, exists2 l, t < l & stage t = mkseq z l.
Proof.
case/and5P=> some known /eqP whole zero /eqP start growing t; have step := stage_grows growing.
case/and4P: growing => steps shown _ _; exists (size (stage t)).
  elim: t => [|t]; first by rewrite /stage substitute_cons cats0.
  by have [u more ->] := step t; rewrite size_cat; lia.
have [_ /(_ 0 start)] := @facts_true t N0 some.
rewrite whole text_letter // (at_vanishes positive t zero) /block -/(stage _).
have [u ->] : exists u, stage (t * power P) = stage t ++ u.
  rewrite -(subnK (leq_pmulr t steps)); elim: (_ - t) => [|s [u E]]; first by exists [::]; rewrite cats0.
  by have [v _ ->] := step (s + t); exists (u ++ v); rewrite E catA.
move=> prefix; apply: (@eq_from_nth _ 0%Z) => [|i lt]; rewrite ?size_mkseq ?nth_mkseq //.
by have := prefix i; rewrite size_cat nth_cat lt ltn_addr // Z.add_0_l Nat2Z.id; apply.
Qed.

End Passage.

(** * Finer rules, which cut each block in parts *)

Section Cuts.
Variables (rules cuts finer : seq (seq N)) (words : seq (seq Z)).

Notation sigma := (substitute (row_of rules)).
Notation tau := (substitute (row_of finer)).
Notation cut := (substitute (row_of cuts)).
Notation h := (substitute (row_of words)).
Notation known := (all (fun b => b \in letters rules)).

Definition cuts_ok : bool :=
  [&& known [:: N0], ohead (row_of rules N0) == Some N0, ohead (row_of cuts N0) == Some N0
    & all (fun a => [&& known (row_of rules a), cut (row_of rules a) == tau (row_of cuts a)
                      & h (row_of cuts a) == row_of words a]) (letters rules)].

Hypothesis valid : cuts_ok.

Lemma cut_commutes w : known w -> [/\ known (sigma w), cut (sigma w) = tau (cut w) & h (cut w) = h w].
Proof.
case/and4P: valid => _ _ _ /allP each.
elim: w => // a w IH /andP[/each/and3P[inside /eqP E /eqP H] /IH[others E' H']].
by rewrite !substitute_cons !substitute_cat all_cat inside others E E' H H'.
Qed.

Lemma finer_stage t : exists u, stage rules words t = stage finer words t ++ u.
Proof.
case/and4P: valid => start _; case E: (row_of cuts N0) => [|a rest] // /eqP[zero] _.
have [/cut_commutes[_ _ H] C] :
    known (iter t sigma [:: N0]) /\ cut (iter t sigma [:: N0]) = iter t tau (cut [:: N0]).
  by elim: t => // t [/cut_commutes[inside C _] IH]; rewrite !iterS C IH.
exists (h (iter t tau rest)).
by rewrite /stage -H C -substitute_cat -iter_cat substitute_cons E zero cats0.
Qed.

Lemma later_stage s t : exists u, stage rules words (s + t) = stage rules words t ++ u.
Proof.
case/and4P: valid => _; case E: (row_of rules N0) => [|a rest] // /eqP[zero] _ _.
elim: s => [|s [u IH]]; first by exists [::]; rewrite cats0.
exists (u ++ h (iter (s + t) sigma rest)); rewrite catA -IH addSn /stage iterSr.
by rewrite -substitute_cat -iter_cat substitute_cons E zero cats0.
Qed.

Lemma same_limit z : (forall t, exists2 l, t < l & stage finer words t = mkseq z l) ->
  forall t, exists2 l, t < l & stage rules words t = mkseq z l.
Proof.
move=> prefixes t; set l := size (stage rules words t); exists l.
  rewrite /l; have [u ->] := finer_stage t; have [n long ->] := prefixes t.
  by rewrite size_cat size_mkseq ltn_addr.
have [u E] := later_stage l t; have [v] := finer_stage (l + t); have [n long ->] := prefixes (l + t).
rewrite E => same; apply: (@eq_from_nth _ 0%Z) => [|i lt]; rewrite ?size_mkseq //.
have near : i < n by apply: leq_trans long; rewrite ltnS ltnW // ltn_addr.
by move/(congr1 (fun w => nth 0%Z w i)): same; rewrite !nth_cat size_mkseq lt near !nth_mkseq.
Qed.

End Cuts.

(** * A passage, and a closure for its automaton *)

Section Hidden.
Variables (A : alphabet) (k : nat) (rules cuts finer table windows : seq (seq N)).
Variables (words outputs : seq (seq Z)) (P : passage).

Definition hidden_valid : bool :=
  msd_valid A k table outputs windows &&
  (cuts_ok rules cuts finer words &&
   passage_ok finer words P k (transitions k table outputs) (output outputs)).

Hypothesis valid : hidden_valid.

Lemma hidden_stages t : exists2 l, t < l & stage rules words t = mkseq (msd_term k table outputs) l.
Proof.
case/andP: valid => /and4P[base /andP[/eqP zeros _] _ _] /andP[/same_limit limit].
case/and5P=> ? /eqP ? ? ? /andP[root growing]; apply: limit.
by apply: stages_are_prefixes root growing => //; apply: transitions_width.
Qed.

Lemma hidden_terms : morphic rules words =1 msd_term k table outputs.
Proof.
by move=> n; rewrite /morphic -/(stage _ _ n); have [l long ->] := hidden_stages n; rewrite nth_mkseq.
Qed.

Theorem hidden_limit t : exists2 l, t < l &
  substitute (row_of words) (iter t (substitute (row_of rules)) [:: N0]) =
  mkseq (morphic rules words) l.
Proof. by have [l long E] := hidden_stages t; exists l; rewrite // (eq_mkseq hidden_terms). Qed.

Theorem hidden_sound : apwenian A (morphic rules words).
Proof.
case/andP: valid => /and4P[base /andP[/eqP zeros _] start /closedP[origin each]] _.
apply: holds_apwenian => [|n]; rewrite !hidden_terms //.
have /each[] : window k (transitions k table outputs) n \in windows; last by rewrite !addn1 addn2.
move: n; apply: (digit_ind base) => // n j lt /each[_]; apply.
exact: window_next (transitions_width _ _ _) _ _ _ _.
Qed.

End Hidden.
