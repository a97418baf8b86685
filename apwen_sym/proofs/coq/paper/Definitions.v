(** Every definition that the statements use, beside those of Coq and MathComp. Section and theorem
    numbers are those of Guo, Han and Wu, "Criteria for apwenian sequences".

    A sequence is a function on [nat], counted from 0. [Z] is the integers and ['F_2] is GF(2). The
    marks %N, %Z and %R ask for the arithmetic of [nat], of [Z] and of a ring. *)

From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect ssralg poly matrix zmodp ssrZ.
Set Implicit Arguments.
Unset Strict Implicit.

(** * Hankel determinants and apwenian sequences (Section 1) *)

(** H_n, the determinant of the n by n matrix with entries a_(i+j). So H_0 = 1. *)
Definition hankel (R : ringType) (a : nat -> R) (n : nat) : R :=
  (\det (\matrix_(i < n, j < n) a (i + j)%N))%R.

Section Integers.
Local Open Scope Z_scope.
Implicit Types c d x : nat -> Z.

Definition bits c : Prop := forall n, c n = 0 \/ c n = 1.

Definition signs d : Prop := forall n, d n = -1 \/ d n = 1.

(** H_n / 2^(n-1). On signs the division is exact, which is proved with Lemma 3.4. *)
Definition reduced_hankel d (n : nat) : Z := hankel d n / 2 ^ Z.of_nat (n - 1).

Definition apwenian_bits c : Prop := forall n, (1 <= n)%N -> Z.odd (hankel c n).

Definition apwenian_signs d : Prop := forall n, (1 <= n)%N -> Z.odd (reduced_hankel d n).

(** The congruences of Theorems 1.5 and 1.1, at one index n. *)
Definition bit_rule c (n : nat) : Prop :=
  c n mod 2 = (c (2 * n + 1)%N + c (2 * n + 2)%N) mod 2.

Definition sign_rule d (n : nat) : Prop :=
  ((d n + d (n + 1)%N - d (2 * n + 1)%N - d (2 * n + 2)%N) / 2) mod 2 = 1.

Definition first_failure (P : nat -> Prop) (k : nat) : Prop :=
  ~ P k /\ forall n, (n < k)%N -> P n.

(** * Substitutions and automata (Section 2.1) *)

(** The word sigma(w_0) sigma(w_1) ... *)
Definition substitute (A B : Type) (sigma : A -> seq B) (w : seq A) : seq B :=
  flatten (map sigma w).

(** sigma(x) = x: every prefix of x begins the image of some prefix of x. The prefix of length n
    is [mkseq x n]. *)
Definition fixed_point (sigma : Z -> seq Z) x : Prop :=
  forall m, exists n rest, substitute sigma (mkseq x n) = mkseq x m ++ rest.

(** The images of the two letters a and b have p letters each. *)
Definition constant_length (sigma : Z -> seq Z) (a b : Z) (p : nat) : Prop :=
  size (sigma a) = p /\ size (sigma b) = p.

(** The substitution 1 -> v, -1 -> -v of Definition 5.1. *)
Definition type_two (v : seq Z) (a : Z) : seq Z := [seq b * a | b <- v].

(** The fixed point from 1 of 1 -> 1 -1, -1 -> -1 1, and the fixed point of 1 -> 1 0, 0 -> 1 1. *)
Definition is_thue_morse d : Prop := d 0%N = 1 /\ fixed_point (fun a => [:: a; - a]) d.

Definition is_period_doubling c : Prop := fixed_point (fun a => [:: 1; 1 - a]) c.

(** The setting of Section 6: d is the fixed point from 1 of a substitution of length p >= 2. *)
Definition generated_by (sigma : Z -> seq Z) (p : nat) d : Prop :=
  [/\ (2 <= p)%N, constant_length sigma (-1) 1 p, signs d, d 0%N = 1 & fixed_point sigma d].

(** The set A of Section 6: the offsets j < p at which the images of 1 and -1 agree. *)
Definition agreements (sigma : Z -> seq Z) (p : nat) : seq nat :=
  [seq j <- iota 0 p | nth 0 (sigma 1) j == nth 0 (sigma (-1)) j].

(** Row a of a table, counted from 0. [N] is the natural numbers in binary. *)
Definition row_of (A : Type) (table : seq (seq A)) (a : N) : seq A := nth [::] table (N.to_nat a).

(** Term n of h(lim sigma^t(0)), read from h(sigma^n(0)). The rows of [rules] are the images under
    sigma of the letters 0, 1, ..., and those of [words] are their images under h. For tables
    that have no such limit it means nothing, so an export proves that there is one. *)
Definition morphic (rules : seq (seq N)) (words : seq (seq Z)) (n : nat) : Z :=
  nth 0 (substitute (row_of words) (iter n (substitute (row_of rules)) [:: N0])) n.

(** The digits of n in base k, the least significant first. There are at most n, and 0 has none. *)
Fixpoint low_digits (k most n : nat) : seq nat :=
  if (most, n) is (m.+1, _.+1) then n %% k :: low_digits k m (n %/ k) else [::].

Definition digits (k n : nat) : seq nat := low_digits k n n.

(** The output of an automaton that starts in state 0 and reads those digits. Row q of [rules]
    lists the states that follow q, and row q of [words] holds its output. *)
Definition lsd_automatic (k : nat) (rules : seq (seq N)) (words : seq (seq Z)) (n : nat) : Z :=
  head 0 (row_of words (foldl (fun q j => nth N0 (row_of rules q) j) N0 (digits k n))).

End Integers.

(** a is k-automatic: it is a coding of a sequence x on a finite alphabet, which is the fixed point
    of a substitution sigma of length k. That is, sigma(x_n) = x_(kn) ... x_(kn+k-1). *)
Definition automatic (T : Type) (k : nat) (a : nat -> T) : Prop :=
  exists (A : finType) (sigma : A -> seq A) (coding : A -> T) (x : nat -> A),
    forall n, sigma (x n) = mkseq (fun j => x (k * n + j)) k /\ a n = coding (x n).

(** * The permutation tau, and counting (Sections 1.1 and 5) *)

(** The least n in 1, ..., p for which [P] holds. *)
Definition least (p : nat) (P : pred nat) : nat := head 0 [seq n <- iota 1 p | P n].

(** The order of 2 modulo an odd p. *)
Definition mu (p : nat) : nat := least p (fun j => p %| 2 ^ j - 1).

Definition tau (p j : nat) : nat := (2 * j + 1) %% p.

(** j, tau(j), tau(tau(j)), ..., up to the first return to j. *)
Definition cycle_from (p j : nat) : seq nat :=
  traject (tau p) j (least p (fun n => iter n (tau p) j == j)).

(** The cycles of tau on 0, ..., p - 2, each written from its smallest member. *)
Definition cycles (p : nat) : seq (seq nat) :=
  [seq cycle_from p j | j <- iota 0 (p - 1) & all (leq j) (cycle_from p j)].

Definition has_odd_cycle (p : nat) : bool := has (fun c => odd (size c)) (cycles p).

(** Exactly n values have the property [P]. *)
Definition exactly (T : eqType) (n : nat) (P : T -> Prop) : Prop :=
  exists s, [/\ uniq s, size s = n & forall x, x \in s <-> P x].

(** For each n >= 1, just n + 1 words have the form x_i ... x_(i+n-1) (Section 2.1). *)
Definition sturmian (x : nat -> Z) : Prop :=
  forall n, 1 <= n -> exactly (n + 1) (fun w => exists i, w = map x (iota i n)).

(** delta(j) + delta(tau(j)) = 1 over GF(2), for j = 0, ..., p - 2. *)
Definition solves_system (p : nat) (delta : seq bool) : Prop :=
  size delta = p - 1 /\
  forall j, j < p - 1 -> nth false delta j (+) nth false delta (tau p j) = true.

Local Open Scope ring_scope.

(** The coefficient of z^n in P(z) P(z^p) P(z^(p^2)) ..., where P has the p coefficients v. For
    p >= 2 the factors from the n-th on do not reach z^n. *)
Definition product (v : seq Z) (n : nat) : Z := (\prod_(i < n) (Poly v \Po 'X^(size v ^ i)))`_n.

(** N_p counts the v with this property. *)
Definition apwenian_product (p : nat) (v : seq Z) : Prop :=
  [/\ size v = p, v`_0 = 1, all (fun x => (x == 1) || (x == -1)) v & apwenian_signs (product v)].

(** * Fractions (Sections 1 and 2.2). A series is its sequence of coefficients, and a fraction P/Q
    is a pair of polynomials with Q(0) = 1. *)

Section Fractions.
Variable F : fieldType.
Implicit Types (f u v : nat -> F) (r : {poly F} * {poly F}).

(** The coefficient of x^m in Q f - P. As Q(0) = 1, that series has the same first nonzero term as
    f - P/Q. *)
Definition remainder f r (m : nat) : F := \sum_(i < m.+1) r.2`_i * f (m - i)%N - r.1`_m.

(** f - P/Q = O(x^m). *)
Definition agree f r (m : nat) : Prop := forall i, (i < m)%N -> remainder f r i = 0.

(** f - P/Q = c x^m + O(x^(m+1)). *)
Definition error_term f r (c : F) (m : nat) : Prop := agree f r m /\ remainder f r m = c.

(** P/Q is a Pade approximant [n-1/n] of f. The size of a polynomial is its degree plus 1. *)
Definition pade f (n : nat) r : Prop :=
  [/\ r.2`_0 = 1, (size r.1 <= n)%N, (size r.2 <= n.+1)%N & agree f r (2 * n)].

(** J_0 = 0, and J_(n+1) = v_0 / (1 + u_1 x - x^2 P/Q), where P/Q is J_n of the shifted u and v.
    The term u_0 is not used. *)
Fixpoint approximant u v (n : nat) : {poly F} * {poly F} :=
  if n is m.+1 then
    let r := approximant (fun i => u i.+1) (fun i => v i.+1) m in
    ((v 0%N)%:P * r.2, (1 + (u 1%N)%:P * 'X) * r.2 - 'X^2 * r.1)
  else (0, 1).

(** f is the limit of the approximants. *)
Definition has_jfraction f u v : Prop :=
  forall m, exists N, forall n, (N <= n)%N -> agree f (approximant u v n) m.

End Fractions.

(** * Series modulo 2 (Section 3.1) *)

Definition mod2 (z : Z) : 'F_2 := if Z.odd z then 1 else 0.

(** The coefficients of x^n in 1, in x f and in f g. *)
Definition series_one {R : ringType} (n : nat) : R := if n is 0%N then 1 else 0.

Definition times_x (R : ringType) (f : nat -> R) (n : nat) : R := if n is m.+1 then f m else 0.

Definition series_product (R : ringType) (f g : nat -> R) (n : nat) : R :=
  \sum_(i < n.+1) f i * g (n - i)%N.

(** 1 + x^2 f(x^2) = x f_odd + f_even modulo 2, the identity of Lemma 3.1. *)
Definition series_identity (f : nat -> Z) : Prop :=
  let of_square n := if odd n then 0 else f n./2 in
  let odd_part n := if odd n then f n else 0 in
  let even_part n := if odd n then 0 else f n in
  forall n,
    mod2 (series_one n + times_x (times_x of_square) n) = mod2 (times_x odd_part n + even_part n).

(** * Linear complexity (Section 8) *)

(** The first m terms obey a linear recurrence of order l. *)
Definition has_recurrence (F : fieldType) (a : nat -> F) (m l : nat) : Prop :=
  exists w : nat -> F, forall i, (i + l < m)%N -> a (i + l)%N = \sum_(j < l) a (i + j)%N * w j.

Definition linear_complexity (F : fieldType) (a : nat -> F) (m l : nat) : Prop :=
  has_recurrence a m l /\ forall k, (k < l)%N -> ~ has_recurrence a m k.

(** * What the proofs of patterns assume. This is not from the paper. *)

Section Patterns.
Variable R : ringType.

(** The terms of a series up to x^n. They decide the coefficient of x^n in a sum or a product. *)
Definition truncated (f : nat -> R) (n : nat) : {poly R} := \poly_(i < n.+1) f i.

(** f = v x^k / (D - x^(k+2) g), where D(0) = 1 and D has degree at most k + 1. *)
Definition han_step (f : nat -> R) (v : R) (k : nat) (D : {poly R}) (g : nat -> R) : Prop :=
  [/\ D`_0 = 1, (size D <= k + 2)%N &
      forall n, (truncated f n * (D - 'X^(k + 2) * truncated g n))`_n = (v%:P * 'X^k)`_n].

(** f = (a + b x) / (1 + c x + d x^2 + x^2 (e + g x) f). *)
Definition somos_series (a b c d e g : R) (f : nat -> R) : Prop :=
  forall n, let t := truncated f n in
  (t * (1 + c%:P * 'X + d%:P * 'X^2 + 'X^2 * (e%:P + g%:P * 'X) * t))`_n = (a%:P + b%:P * 'X)`_n.

End Patterns.
