(** A checker for version 1 of the certificate format. It is written from the specification and
    deliberately repeats the checker in Python. Soundness.v proves it sound. *)

From Coq Require Import Bool List ZArith.
From Apwen Require Import Words Forms.
Import ListNotations.

(** * Certificates *)

Inductive line :=
| Criterion (n : form)
| Prefix (k : Z)
| Block (i : Z) (n : form)
| Equal (c : bool) (f g : form)
| Erased (c : bool).

Inductive tree :=
| Branch (zero one : tree)
| Split (f : form) (nonnegative negative : tree)
| ParityU (even odd : tree)
| ParityV (even odd : tree)
| Empty (f : form)
| Leaf (lines : list line).

(** One tree for the lengths a < b and one for a > b. *)
Record certificate := Certificate { shorter : tree; longer : tree }.

(** * States *)

Record state := State {
  known : list bool;  (* the first letters of the word, an odd number of them *)
  length_a : form;
  length_b : form;
  region : list form
}.

Definition known_at (s : state) (i : nat) : bool := nth i (known s) false.

Definition length_of (s : state) (c : bool) : form := if c then length_a s else length_b s.

Fixpoint block_start (s : state) (i : nat) : form :=
  match i with
  | O => constant 0
  | S j => add (block_start s j) (length_of s (known_at s j))
  end.

(** Append the letter [c], and then the one that the criterion dictates. *)
Definition extend (A : alphabet) (c : bool) (s : state) : state :=
  let n := Nat.div2 (length (known s)) in
  let w := known s ++ [c] in
  let d := match A with
           | Signs => negb (nth n w false (+) nth (S n) w false (+) c)
           | Bits => nth n w false (+) c
           end in
  State (w ++ [d]) (length_a s) (length_b s) (region s).

Definition restrict (f : form) (s : state) : state :=
  State (known s) (length_a s) (length_b s) (f :: region s).

Definition substitute (change : form -> form) (s : state) : state :=
  State (known s) (change (length_a s)) (change (length_b s)) (map change (region s)).

(** * Equations *)

(** For signs, a letter of the word or of the image of [c]; for bits, a sum of its first letters. *)
Inductive unknown := X (n : form) | Y (c : bool) (t : form).

(** Wherever all conditions are nonnegative, the unknowns add up to the right side. *)
Record equation := Equation { conditions : list form; unknowns : list unknown; right_side : bool }.

Definition provided (test : bool) (e : equation) : option equation := if test then Some e else None.

(** The sums of the first [i] blocks. *)
Fixpoint whole_blocks (s : state) (i : nat) : list unknown :=
  match i with
  | O => []
  | S j => Y (known_at s j) (length_of s (known_at s j)) :: whole_blocks s j
  end.

Definition equation_of (A : alphabet) (s : state) (l : line) : option equation :=
  let count := Z.of_nat (length (known s)) in
  match l, A with
  | Criterion n, Signs =>
      Some (Equation [n] [X n; X (shift n 1); X (shift (add n n) 1); X (shift (add n n) 2)] true)
  | Criterion n, Bits =>
      Some (Equation [n] [X n; X (shift (add n n) 1)] true)
  | Prefix k, Signs =>
      provided ((0 <=? k) && (k <? count))
        (Equation [] [X (constant k)] (known_at s (Z.to_nat k)))
  | Prefix k, Bits =>
      provided ((0 <=? k) && (k <=? count))
        (Equation [] [X (constant k)] (sum_below (known_at s) (Z.to_nat k)))
  | Block i n, _ =>
      let c := known_at s (Z.to_nat i) in
      let t := sub n (block_start s (Z.to_nat i)) in
      let room := sub (length_of s c) t in
      provided ((0 <=? i) && (i <? count))
        match A with
        | Signs => Equation [t; shift room (-1)] [X n; Y c t] false
        | Bits => Equation [t; room] (X n :: Y c t :: whole_blocks s (Z.to_nat i)) false
        end
  | Equal c f g, _ =>
      Some (Equation [sub f g; sub g f] [Y c f; Y c g] false)
  | Erased c, Bits =>
      Some (Equation [sub (constant 0) (length_of s c)] [Y c (length_of s c)] false)
  | Erased _, Signs => None
  end.

Definition same_unknown (y z : unknown) : bool :=
  match y, z with
  | X m, X n => same_form m n
  | Y c f, Y d g => eqb c d && same_form f g
  | _, _ => false
  end.

(** Add [y] to a sum over GF(2): it cancels if it is there already. *)
Fixpoint toggle (y : unknown) (ys : list unknown) : list unknown :=
  match ys with
  | [] => [y]
  | z :: rest => if same_unknown y z then rest else z :: toggle y rest
  end.

(** * Checking *)

(** Do the lines, added to the equation [ys = sum], give 0 = 1? *)
Fixpoint refutes (A : alphabet) (s : state) (lines : list line) (ys : list unknown) (sum : bool) :=
  match lines with
  | [] => match ys with [] => sum | _ => false end
  | l :: rest =>
      match equation_of A s l with
      | Some e => forallb (forces (region s)) (conditions e) &&
                  refutes A s rest (fold_right toggle ys (unknowns e)) (sum (+) right_side e)
      | None => false
      end
  end.

Fixpoint check (A : alphabet) (s : state) (t : tree) : bool :=
  match t with
  | Branch zero one => check A (extend A false s) zero && check A (extend A true s) one
  | Split f nonnegative negative =>
      check A (restrict f s) nonnegative && check A (restrict (opposite f) s) negative
  | ParityU even odd =>
      check A (substitute (double_u 0) s) even && check A (substitute (double_u 1) s) odd
  | ParityV even odd =>
      check A (substitute (double_v 0) s) even && check A (substitute (double_v 1) s) odd
  | Empty f => forces (region s) f && forces (region s) (opposite f)
  | Leaf lines => refutes A s lines [] false
  end.

(** The word starts with 1, and the lengths are any a = u >= 0 and b = v >= 0 with [gap] >= 0. *)
Definition root (gap : form) : state :=
  State [true] (Form 1 0 0) (Form 0 1 0) [Form 1 0 0; Form 0 1 0; gap].

Definition valid (A : alphabet) (c : certificate) : bool :=
  check A (root (Form (-1) 1 (-1))) (shorter c) && check A (root (Form 1 (-1) (-1))) (longer c).
