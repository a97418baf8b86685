(** Every definition that the two theorems mention. A sequence is a function [nat -> Z] and a
    substitution is a function [Z -> list Z]. *)

From Coq Require Import List ZArith.
Import ListNotations.
Open Scope Z_scope.

(** All terms of [x] are [p] or [q]. *)
Definition on_letters (p q : Z) (x : nat -> Z) : Prop :=
  forall n, x n = p \/ x n = q.

(** The word x_0 ... x_(n-1). *)
Definition prefix (x : nat -> Z) (n : nat) : list Z := map x (seq 0 n).

(** sigma(x) = x: every prefix of [x] begins the image of some prefix of [x]. *)
Definition fixed_point (sigma : Z -> list Z) (x : nat -> Z) : Prop :=
  forall m, exists n rest, flat_map sigma (prefix x n) = prefix x m ++ rest.

(** Theorem 1.5 of Guo, Han and Wu: this holds just when a 0-1 sequence is apwenian. *)
Definition bit_criterion (c : nat -> Z) : Prop :=
  c 0%nat = 1 /\
  forall n, c n mod 2 = (c (2 * n + 1)%nat + c (2 * n + 2)%nat) mod 2.

(** Their Theorem 1.1: this holds just when a sequence of signs is apwenian. *)
Definition sign_criterion (d : nat -> Z) : Prop :=
  forall n, ((d n + d (n + 1)%nat - d (2 * n + 1)%nat - d (2 * n + 2)%nat) / 2) mod 2 = 1.
