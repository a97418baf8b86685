(** The Fibonacci word is Sturmian, so the hypothesis of Proposition 7.1 can be met. Of each length
    just one factor, the prefix, follows both letters. So each length has one factor more than the
    last. *)

From Coq Require Import ZArith.
From Apwen Require Examples.
From mathcomp Require Import all_ssreflect ssrZ zify.
From ApwenPaper Require Import Definitions Bridge Images.
Set Implicit Arguments.
Unset Strict Implicit.

(** * Counting the factors *)

Section Counting.
Variable x : nat -> Z.
Hypothesis letters : bits x.
Hypothesis prefix_follows_both : forall n, exists i j,
  [/\ x i = 0%Z, x j = 1%Z, factor x i.+1 n = factor x 0 n & factor x j.+1 n = factor x 0 n].
Hypothesis only_prefix_follows_both : forall i j n, x i = 0%Z -> x j = 1%Z ->
  factor x i.+1 n = factor x j.+1 n -> factor x i.+1 n = factor x 0 n.

Lemma same_letter_before i j n :
  factor x i.+1 n = factor x j.+1 n -> factor x i.+1 n != factor x 0 n -> x i = x j.
Proof.
move=> same /eqP other; case: (letters i) (letters j) => xi [] xj; rewrite xi xj //; case: other.
  exact: only_prefix_follows_both same.
by rewrite same; apply: only_prefix_follows_both (esym same).
Qed.

(** The factors of length n that start at these places are all of them, each once. *)
Definition places (n : nat) (s : seq nat) : Prop :=
  uniq [seq factor x i n | i <- s] /\ forall k, factor x k n \in [seq factor x i n | i <- s].

(** Each factor but the prefix is extended by the letter before it, and the prefix by both. *)
Lemma more_places n s : places n s -> exists2 t, places n.+1 t & size t = (size s).+1.
Proof.
case=> once every; have [i [j [xi xj after_i after_j]]] := prefix_follows_both n.
pose others := [seq k <- s | factor x k n != factor x 0 n].
have shorter : [seq factor x k n | k <- others] = rem (factor x 0 n) [seq factor x k n | k <- s].
  by rewrite rem_filter // filter_map.
pose longer := [seq factor x k n.+1 | k <- map predn others].
have tails : map behead longer = [seq factor x k n | k <- others].
  by rewrite -!map_comp; apply/eq_in_map => -[|k] //; rewrite mem_filter eqxx.
have fresh a : (a :: factor x 0 n \in longer) = false.
  by apply/negP => /(map_f behead); rewrite tails shorter mem_rem_uniq // inE eqxx.
exists [:: i, j & map predn others]; last first.
  rewrite /= size_map -(size_map (factor x ^~ n)) shorter size_rem // size_map.
  by case: (s) (every 0).
rewrite /places !map_cons -/longer !factorS xi xj after_i after_j; split=> [|k].
  by rewrite /= inE !fresh (@map_uniq _ _ behead) // tails shorter rem_uniq.
rewrite factorS !inE; have [-> | other] := eqVneq (factor x k.+1 n) (factor x 0 n).
  by case: (letters k) => ->; rewrite eqxx ?orbT.
have /mapP[[|l] listed same] := every k.+1; first by rewrite same eqxx in other.
rewrite (same_letter_before same other) same -factorS orbA; apply/orP; right.
by apply/mapP; exists l => //; apply/mapP; exists l.+1; rewrite // mem_filter -same other.
Qed.

Lemma one_more_factor : sturmian x.
Proof.
move=> n _; have [s [once every] <-] : exists2 s, places n s & size s = n + 1.
  elim: n => [|n [s /more_places[t placed more] count]]; first by exists [:: 0].
  by exists t; rewrite // more count.
exists [seq factor x i n | i <- s]; split; rewrite ?size_map // => w.
by split=> [/mapP[i _ ->] | [i ->]]; [exists i | apply: every].
Qed.

End Counting.

(** * The Fibonacci word *)

Definition fibonacci_rule (a : Z) : seq Z := if a == 1%Z then [:: 1; 0]%Z else [:: 1%Z].

Section Fibonacci.
Variable x : nat -> Z.
Hypotheses (letters : bits x) (fixed : fixed_point fibonacci_rule x).
Local Notation image := (place fibonacci_rule x).

Lemma image_starts i : x (image i) = 1%Z.
Proof. by have := image_at fixed i; case: (letters i) => -> []. Qed.

Lemma image_of_zero i : x i = 0%Z -> image i.+1 = (image i).+1.
Proof. by rewrite placeS => ->; rewrite addn1. Qed.

Lemma image_of_one i : x i = 1%Z -> image i.+1 = (image i).+2.
Proof. by rewrite placeS => ->; rewrite addn2. Qed.

(** The second letter from the start of an image tells whose image it is. *)
Lemma image_second i : x (image i).+1 = (1 - x i)%Z.
Proof.
case: (letters i) => xi; first by rewrite -image_of_zero // image_starts xi.
by have := image_at fixed i; rewrite xi => -[].
Qed.

(** Each 1 starts an image, and each 0 ends the image of a 1. *)
Lemma source k : exists2 i, i <= k & k = image i \/ k = (image i).+1 /\ x i = 1%Z /\ i < k.
Proof.
elim: k => [|k [i early [at_start | [at_end [xi _]]]]]; first by exists 0; auto.
  case: (letters i) => xi; last by exists i; lia.
  by exists i.+1; rewrite // image_of_zero //; lia.
by exists i.+1; rewrite // image_of_one //; lia.
Qed.

(** If the sequences from i and from j share a prefix, then the one from k has it too. *)
Definition shares (i j k : nat) : Prop :=
  forall n, factor x i n = factor x j n -> factor x i n = factor x k n.

Lemma shares_image i j k : shares i j k -> shares (image i) (image j) (image k).
Proof.
move=> + n; elim/ltn_ind: n i j k => -[|[|n]] IH i j k shared //.
  by rewrite !factorS !image_starts.
move=> same; have ij : x j = x i by case: same => _; rewrite !image_second; lia.
have ik : x k = x i by have := shared 1; rewrite !factorS ij => /(_ erefl)[].
have /IH next : shares i.+1 j.+1 k.+1.
  by move=> m E; have := shared m.+1; rewrite !factorS ij E => /(_ erefl)[].
case: (letters i) => xi; rewrite xi in ij ik; move: same.
  rewrite !(factorS _ _ n.+1) !image_starts -!image_of_zero //.
  by move=> /(congr1 behead)/next -> //.
by rewrite !factorS !image_starts !image_second xi ij ik -!image_of_one // => -[/next ->].
Qed.

Lemma equal_images i j n :
  factor x i n = factor x j n -> factor x (image i) n.+1 = factor x (image j) n.+1.
Proof.
elim: n i j => [|n IH] i j; first by rewrite !factorS !image_starts.
case=> /esym ij /IH next; case: (letters i) => xi; rewrite xi in ij.
  by rewrite !(factorS _ _ n.+1) !image_starts -!image_of_zero // next.
rewrite !factorS !image_starts !image_second xi ij -!image_of_one //.
by have := congr1 (take n) next; rewrite /factor -!map_take !take_iota (minn_idPl _) // => ->.
Qed.

(** The images of 1 and of 0 end in 0 and in 1, so the two places exchange their roles. *)
Lemma prefix_follows_both n : exists i j,
  [/\ x i = 0%Z, x j = 1%Z, factor x i.+1 n = factor x 0 n & factor x j.+1 n = factor x 0 n].
Proof.
elim: n => [|n [i [j [xi xj /equal_images after_i /equal_images after_j]]]].
  by exists (image 0).+1, (image 0); rewrite image_second !(image_starts 0).
exists (image j).+1, (image i).
by rewrite image_second image_starts xj -image_of_one // -image_of_zero.
Qed.

Lemma only_prefix_follows_both i j : x i = 0%Z -> x j = 1%Z -> shares i.+1 j.+1 0.
Proof.
have [m] := ubnP (i + j); elim: m i j => // m IH i j small xi xj.
have [a _ [at_a | [at_a [xa a_early]]]] := source i; first by rewrite at_a image_starts in xi.
have [b b_early [at_b | [at_b [xb _]]]] := source j; last by rewrite at_b image_second xb in xj.
rewrite at_a at_b -image_of_one //; case: (letters b) => xb; last first.
  by case=> // n []; rewrite image_starts image_second xb.
rewrite -image_of_zero //; apply: (@shares_image _ _ 0) => n same.
by rewrite same; apply: (IH b a) (esym same) => //; lia.
Qed.

Theorem fibonacci_sturmian : sturmian x.
Proof.
apply: (one_more_factor letters prefix_follows_both) => i j n xi xj.
exact: only_prefix_follows_both.
Qed.

End Fibonacci.

(** * Sturmian sequences exist on both alphabets *)

Example fibonacci_exists : exists2 x, bits x & fixed_point fibonacci_rule x.
Proof.
by exists Examples.fibonacci; have [? [_ /same_fixed_point]] := Examples.fibonacci_example.
Qed.

Lemma sturmian_coding (f : Z -> Z) x : injective f -> sturmian x -> sturmian (f \o x).
Proof.
move=> one_one counts n /counts[s [once count listed]]; exists (map (map f) s).
split; rewrite ?size_map ?(map_inj_uniq (inj_map one_one)) // => w.
split=> [/mapP[u /listed[i ->] ->] | [i ->]]; first by exists i; rewrite -map_comp.
by rewrite (map_comp f x); apply/map_f/listed; exists i.
Qed.

Example sturmian_bits : exists2 c, bits c & sturmian c.
Proof. by have [c letters /(fibonacci_sturmian letters)] := fibonacci_exists; exists c. Qed.

Example sturmian_signs : exists2 d, signs d & sturmian d.
Proof.
have [c letters counts] := sturmian_bits; exists ((fun a => 2 * a - 1)%Z \o c).
  by move=> n; rewrite /comp; case: (letters n) => ->; auto.
by apply: sturmian_coding counts => a b; lia.
Qed.
