(** The bases that have an automatic apwenian sequence are those with N_k > 0.

    The proof goes round a circle: an apwenian product is an automatic sequence of signs; Lemma 3.4
    turns that into one of bits; its running sum flips when n is doubled, which leaves only the
    bases of [admissible]; and each of those has an apwenian product. *)

From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect ssralg ssrZ zify.
From ApwenPaper Require Import Definitions Criteria OrderOfTwo Cycles Products Counting Uniform.
From ApwenPaper Require Import TypeTwo Automatic Doubling.
Set Implicit Arguments.
Unset Strict Implicit.

Definition admissible (k : nat) : Prop :=
  (exists e, k = 2 ^ e) \/ odd k /\ forall p, prime p -> p %| k -> ~~ odd (mu p).

(** * From a product to signs, and from signs to bits *)

Lemma product_automatic k v : 1 < k -> apwenian_product k v ->
  [/\ automatic k (product v), signs (product v) & apwenian_signs (product v)].
Proof.
move=> + [length start letters apwenian]; rewrite -{k}length => long.
have sign := product_sign long start letters; split=> //; last exact/is_signP.
pose step (minus : bool) j := minus (+) ((v`_j)%R != 1%R).
apply: (@runs_automatic _ _ _ step (fun n => product v n != 1%R) sign_of) => [n j small|n].
  rewrite mulnC product_block // /step; move: (all_nthP 0%R letters j small) (sign n).
  by each_sign.
by move: (sign n); each_sign.
Qed.

Lemma signs_to_bits k d : [/\ automatic k d, signs d & apwenian_signs d] ->
  exists c, [/\ automatic k c, bits c & apwenian_bits c].
Proof.
case=> auto letters /(lemma_3_4_apwenian letters) apwenian; eexists; split; last exact: apwenian.
  have ahead := automatic_next (automatic_next auto).
  by apply: (automatic_map2 (f := fun a b => ((a - b) / 2 mod 2)%Z) auto ahead) => n; rewrite addn2.
by move=> n; case: (letters n) => ->; case: (letters (n + 2)) => ->; auto.
Qed.

(** * From bits to the base *)

(** Theorem 1.5 says that c_0 + ... + c_(n-2) changes its parity when n is doubled. *)
Lemma criterion_flips c : bits c -> apwenian_bits c ->
  doubling_flips (fun n => running_sum (fun i => Z.odd (c i)) n.-1).
Proof.
move=> letters /(theorem_1_5 letters)[first rule] [|n] // _; rewrite mulnS add2n /=.
elim: n => [|n IH]; first by rewrite running_sumS first !running_sum0.
rewrite mulnS add2n 2!running_sumS IH running_sumS -addbA addNb; congr (~~ (_ (+) _)).
move: (rule n); rewrite /bit_rule addn1 addn2 !Zmod_odd Z.odd_add.
by do 3!case: Z.odd.
Qed.

Lemma flips_admissible k S : 1 < k -> doubling_flips S -> automatic k S -> admissible k.
Proof.
move=> /ltnW k0 flips auto; have [ok|ek] := boolP (odd k).
  right; split=> // p /prime_gt1 p1 pk; apply/negP => omu.
  exact: not_automatic_odd_order flips k0 p1 (dvdn_odd pk ok) pk omu auto.
have [B] := pfactor_coprime (isT : prime 2) k0; move: (logn 2 k) => a.
rewrite coprime2n mulnC => oB factors; have [B1|] := ltnP 1 B; last first.
  by case: B oB factors => [|[|]] // _ ->; left; exists a; rewrite muln1.
have a0 : 0 < a by move: ek; rewrite factors oddM oB oddX lt0n; case: (a == 0).
by rewrite factors in auto; case: (not_automatic_even flips a0 B1 oB auto).
Qed.

Lemma bits_admissible k c : 1 < k -> [/\ automatic k c, bits c & apwenian_bits c] -> admissible k.
Proof.
move=> k1 [auto letters apwenian]; apply: flips_admissible k1 (criterion_flips letters apwenian) _.
apply/(automatic_previous (a := running_sum _))/automatic_running_sum.
exact: (automatic_map2 (f := fun a _ => Z.odd a) auto auto).
Qed.

(** * From the base to a product *)

Lemma thue_morse_blocks d e : is_thue_morse d ->
  forall n j, j < 2 ^ e -> d (n * 2 ^ e + j) = (d j * d n)%Z.
Proof.
case/thue_morseP=> first pairs n; elim: e => [[|j] // _|e IH j].
  by rewrite muln1 addn0 first Z.mul_1_l.
rewrite expnS mulnCA -(odd_double_half j) -mul2n (addnC (odd j)) addnA -mulnDr.
move: (odd j) j./2 => b i small; have inside : i < 2 ^ e by move: (2 ^ e) small; lia.
by case: b {small}; rewrite ?addn0 ?(pairs _).2 ?(pairs _).1 IH // Z.mul_opp_l.
Qed.

(** For a power of 2, take the first terms of Thue-Morse. *)
Lemma power_product e : 1 < 2 ^ e -> exists v, apwenian_product (2 ^ e) v.
Proof.
have [+ _] := thue_morse_unique; move: (product _) => d morse long.
have /thue_morseP[first _] := morse; pose v := mkseq d (2 ^ e).
have length : size v = 2 ^ e by rewrite size_mkseq.
have start : (v`_0 = 1)%R by rewrite nth_mkseq // ltnW.
have same : d =1 product v.
  apply: (digit_ind long) => [|n j small IH]; first by rewrite product0.
  by rewrite thue_morse_blocks // -length product_block ?length // nth_mkseq // IH.
exists v; split=> //; last exact/(eq_apwenian_signs same)/thue_morse_apwenian.
by apply/allP => _ /mapP[n _ ->]; case: (thue_morse_signs morse n) => ->.
Qed.

(** For an odd base, N_k is a power of 2 by Theorem 1.4 and Proposition 5.9. *)
Lemma odd_product k : 1 < k -> odd k -> (forall p, prime p -> p %| k -> ~~ odd (mu p)) ->
  exists v, apwenian_product k v.
Proof.
move=> k1 ok even_orders; have := count_products ok (odd_gt2 ok k1).
case: ifP => [/(proposition_5_9 ok)[d [dk /ltnW d1 omu]] _|_ [[|v s] [_ count members]]].
- case/negP: (even_orders _ (pdiv_prime d1) (dvdn_trans (pdiv_dvd d) dk)).
  exact: dvdn_odd (mu_divisor (dvdn_odd dk ok) (pdiv_dvd d)) omu.
- by have := expn_gt0 2 (size (cycles k)); rewrite -count.
by exists v; apply/members/mem_head.
Qed.

Lemma admissible_product k : 1 < k -> admissible k -> exists v, apwenian_product k v.
Proof.
by move=> k1 [[e power]|[]]; [rewrite power in k1 *; apply: power_product | apply: odd_product].
Qed.

(** * The theorem. N_k > 0 says that some v has [apwenian_product k v]. *)

Theorem automatic_bases k : 2 <= k ->
  [/\ (exists c, [/\ automatic k c, bits c & apwenian_bits c]) <-> exists v, apwenian_product k v,
      (exists d, [/\ automatic k d, signs d & apwenian_signs d]) <-> exists v, apwenian_product k v
    & admissible k <-> exists v, apwenian_product k v].
Proof.
move=> k1; have to_product := admissible_product k1.
have to_signs : (exists v, apwenian_product k v) ->
    exists d, [/\ automatic k d, signs d & apwenian_signs d].
  by case=> v /(product_automatic k1); exists (product v).
have to_bits : (exists d, [/\ automatic k d, signs d & apwenian_signs d]) ->
    exists c, [/\ automatic k c, bits c & apwenian_bits c].
  by case=> d /signs_to_bits.
have to_base : (exists c, [/\ automatic k c, bits c & apwenian_bits c]) -> admissible k.
  by case=> c /(bits_admissible k1).
by split; split; auto.
Qed.
