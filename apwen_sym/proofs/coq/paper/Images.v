(** Where the image of each letter lies in a fixed point, for images of any lengths. *)

From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect zify.
From ApwenPaper Require Import Definitions.
Set Implicit Arguments.
Unset Strict Implicit.

(** The word of length n that starts at x_i. *)
Definition factor (x : nat -> Z) (i n : nat) : seq Z := map x (iota i n).

Lemma factorS x i n : factor x i n.+1 = x i :: factor x i.+1 n.
Proof. by []. Qed.

Section Images.
Variables (sigma : Z -> seq Z) (x : nat -> Z).
Hypothesis fixed : fixed_point sigma x.

(** The place at which the image of x_i starts. *)
Definition place (i : nat) : nat := size (substitute sigma (mkseq x i)).

Lemma substitute_prefix i k : substitute sigma (mkseq x (i + k)) =
  substitute sigma (mkseq x i) ++ substitute sigma (factor x i k).
Proof. by rewrite /substitute /mkseq iotaD !map_cat flatten_cat. Qed.

Lemma image_is_prefix i : substitute sigma (mkseq x i) = mkseq x (place i).
Proof.
have [n [rest E]] := fixed (place i + 1); have [/subnKC long | /ltnW/subnKC short] := leqP i n.
  move/(congr1 (take (place i))): E; rewrite -long substitute_prefix take_size_cat // => ->.
  by rewrite /mkseq iotaD map_cat -catA take_size_cat // size_map size_iota.
have := congr1 size (substitute_prefix n (i - n)).
by rewrite short E !size_cat size_mkseq -/(place i); lia.
Qed.

(** So the first terms can be computed from the first letter. *)
Lemma prefix_image n w :
  mkseq x n = w -> mkseq x (size (substitute sigma w)) = substitute sigma w.
Proof. by move<-; rewrite image_is_prefix size_mkseq. Qed.

Lemma placeS i : place i.+1 = place i + size (sigma (x i)).
Proof. by rewrite /place -addn1 substitute_prefix size_cat /substitute /= cats0. Qed.

Lemma image_at i : factor x (place i) (size (sigma (x i))) = sigma (x i).
Proof.
have := congr1 (drop (place i)) (substitute_prefix i 1).
rewrite drop_size_cat // image_is_prefix addn1 placeS /mkseq iotaD map_cat.
by rewrite drop_size_cat ?size_map ?size_iota // /substitute /= cats0.
Qed.

End Images.
