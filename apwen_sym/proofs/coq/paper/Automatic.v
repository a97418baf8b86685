(** Automatic sequences are closed under codings, pairs, shifts and running sums modulo 2. *)

From mathcomp Require Import all_ssreflect zify.
From ApwenPaper Require Import Definitions.
Set Implicit Arguments.
Unset Strict Implicit.

(** x_n is the state of the automaton [step] after the digits of n, the most significant first. *)
Definition runs (A : Type) (k : nat) (step : A -> nat -> A) (x : nat -> A) : Prop :=
  forall n j, j < k -> x (k * n + j) = step (x n) j.

(** The parity of the number of i < n for which [a i] holds. *)
Definition running_sum (a : nat -> bool) (n : nat) : bool := \big[addb/false]_(i < n) a i.

Lemma running_sumS a n : running_sum a n.+1 = running_sum a n (+) a n.
Proof. exact: big_ord_recr. Qed.

Lemma running_sum0 a : running_sum a 0 = false.
Proof. exact: big_ord0. Qed.

Lemma running_sumD a m n :
  running_sum a (m + n) = running_sum a m (+) running_sum (fun j => a (m + j)) n.
Proof. exact: big_split_ord. Qed.

Section Closure.
Variable k : nat.

Lemma runs_automatic T (A : finType) step (x : nat -> A) (coding : A -> T) a :
  runs k step x -> (forall n, a n = coding (x n)) -> automatic k a.
Proof.
move=> run coded; exists A, (fun q => mkseq (step q) k), coding, x => n; split=> //.
by apply/eq_in_map => j; rewrite mem_iota => /andP[_ small]; rewrite run.
Qed.

Lemma automatic_runs T (a : nat -> T) : automatic k a ->
  exists (A : finType) step (x : nat -> A) coding, runs k step x /\ forall n, a n = coding (x n).
Proof.
case=> A [sigma [coding [x fixed]]]; exists A, (fun q => nth q (sigma q)), x, coding.
by split=> [n j small|n]; have [block coded] := fixed n; rewrite ?block ?nth_mkseq.
Qed.

Lemma automatic_map2 T U V (f : T -> U -> V) a b c :
  automatic k a -> automatic k b -> (forall n, c n = f (a n) (b n)) -> automatic k c.
Proof.
case/automatic_runs=> A [s [x [g [runx ax]]]] /automatic_runs[B [t [y [h [runy b_y]]]]] coded.
apply: (@runs_automatic _ _ (fun q j => (s q.1 j, t q.2 j)) (fun n => (x n, y n))
  (fun q => f (g q.1) (h q.2))) => [n j small|n]; first by rewrite runx ?runy.
by rewrite coded ax b_y.
Qed.

(** The state holds the letters at n and n + 1. *)
Lemma automatic_next T (a : nat -> T) : automatic k a -> automatic k (fun n => a n.+1).
Proof.
case/automatic_runs=> A [step [x [coding [run coded]]]].
pose step' q j := (step q.1 j, if j.+1 < k then step q.1 j.+1 else step q.2 0).
apply: (@runs_automatic _ _ step' (fun n => (x n, x n.+1)) (fun q => coding q.2));
  last by move=> n; rewrite coded.
move=> n j small; rewrite /step' /= -addnS run //.
case: ltnP => [inside|edge]; first by rewrite run.
by rewrite -(run n.+1); [congr (_, x _) | ]; lia.
Qed.

(** The state holds the letters at n and n - 1, and whether n is 0. *)
Lemma automatic_previous T (a : nat -> T) : automatic k a -> automatic k (fun n => a n.-1).
Proof.
case/automatic_runs=> A [step [x [coding [run coded]]]].
pose step' (q : A * A * bool) j := let: (here, before, zero) := q in
  (step here j, if j is i.+1 then step here i else if zero then here else step before k.-1,
   zero && (j == 0)).
apply: (@runs_automatic _ _ step' (fun n => (x n, x n.-1, n == 0)) (fun q => coding q.1.2));
  last by move=> n; rewrite coded.
move=> n j small; rewrite /= run //; congr (_, _, _); last by nia.
case: j small => [|j] small; last by rewrite addnS /= run // ltnW.
by case: n => [|n] /=; [rewrite muln0 | rewrite -run; [congr x | ]; lia].
Qed.

(** For every set g of letters, the state holds the parity of their number before n. A block adds
    to that parity according to the letter whose image it is. *)
Lemma automatic_running_sum a : automatic k a -> automatic k (running_sum a).
Proof.
case/automatic_runs=> A [step [x [coding [run coded]]]].
pose sums n := [ffun g : {ffun A -> bool} => running_sum (fun i => g (x i)) n].
pose part (g : {ffun A -> bool}) j := [ffun q => running_sum (fun i => g (step q i)) j].
have block (g : {ffun A -> bool}) n j : j <= k ->
    running_sum (fun i => g (x (k * n + i))) j = part g j (x n).
  by move=> small; rewrite ffunE; apply: eq_bigr => i _; rewrite run // (leq_trans _ small).
have blocks (g : {ffun A -> bool}) n : running_sum (fun i => g (x i)) (k * n) = sums n (part g k).
  rewrite ffunE; elim: n => [|n IH]; first by rewrite muln0 !running_sum0.
  by rewrite mulnSr running_sumD running_sumS IH block.
pose step' (q : A * {ffun {ffun A -> bool} -> bool}) j :=
  (step q.1 j, [ffun g => q.2 (part g k) (+) part g j q.1]).
apply: (@runs_automatic _ _ step' (fun n => (x n, sums n)) (fun q => q.2 (finfun coding))).
  move=> n j small; rewrite run //; congr (_, _); apply/ffunP => g.
  by rewrite [LHS]ffunE [RHS]ffunE running_sumD blocks block // ltnW.
by move=> n; rewrite ffunE; apply: eq_bigr => i _; rewrite ffunE.
Qed.

End Closure.
