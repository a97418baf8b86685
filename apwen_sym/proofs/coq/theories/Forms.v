(** Integer forms in two variables, and the test that a region forces a form to be nonnegative. *)

From Coq Require Import Bool Lia List ZArith.
Open Scope Z_scope.

(** [Form p q r] stands for p u + q v + r. *)
Record form := Form { at_u : Z; at_v : Z; at_1 : Z }.

Definition eval (u v : Z) (f : form) : Z := at_u f * u + at_v f * v + at_1 f.

Definition constant (k : Z) : form := Form 0 0 k.
Definition shift (f : form) (k : Z) : form := Form (at_u f) (at_v f) (at_1 f + k).
Definition add (f g : form) : form := Form (at_u f + at_u g) (at_v f + at_v g) (at_1 f + at_1 g).
Definition sub (f g : form) : form := Form (at_u f - at_u g) (at_v f - at_v g) (at_1 f - at_1 g).

(** Nonnegative exactly where [f] is negative. *)
Definition opposite (f : form) : form := sub (constant (-1)) f.

Lemma eval_constant u v k : eval u v (constant k) = k.
Proof. reflexivity. Qed.

Lemma eval_shift u v f k : eval u v (shift f k) = eval u v f + k.
Proof. unfold eval. simpl. ring. Qed.

Lemma eval_add u v f g : eval u v (add f g) = eval u v f + eval u v g.
Proof. unfold eval. simpl. ring. Qed.

Lemma eval_sub u v f g : eval u v (sub f g) = eval u v f - eval u v g.
Proof. unfold eval. simpl. ring. Qed.

Lemma eval_opposite u v f : eval u v (opposite f) = - 1 - eval u v f.
Proof. apply eval_sub. Qed.

#[export] Hint Rewrite eval_constant eval_shift eval_add eval_sub eval_opposite : forms.

(** Replace u by 2u + e, or v by 2v + e. *)
Definition double_u (e : Z) (f : form) : form := Form (2 * at_u f) (at_v f) (at_1 f + e * at_u f).
Definition double_v (e : Z) (f : form) : form := Form (at_u f) (2 * at_v f) (at_1 f + e * at_v f).

Lemma eval_double_u u v e f : eval u v (double_u e f) = eval (2 * u + e) v f.
Proof. unfold eval. cbn [double_u at_u at_v at_1]. ring. Qed.

Lemma eval_double_v u v e f : eval u v (double_v e f) = eval u (2 * v + e) f.
Proof. unfold eval. cbn [double_v at_u at_v at_1]. ring. Qed.

Definition same_form (f g : form) : bool :=
  (at_u f =? at_u g) && (at_v f =? at_v g) && (at_1 f =? at_1 g).

Lemma same_form_sound f g : same_form f g = true -> f = g.
Proof.
  destruct f, g. unfold same_form. simpl. rewrite !andb_true_iff, !Z.eqb_eq.
  now intros [[-> ->] ->].
Qed.

(** A region is a list of forms, and holds the points where all of them are nonnegative. *)
Definition inside (u v : Z) (region : list form) : Prop :=
  Forall (fun f => 0 <= eval u v f) region.

Definition det (f g : form) : Z := at_u f * at_v g - at_v f * at_u g.

(** By Cramer's rule D f - L g - M h is a constant. If it exceeds -D, then f > -1 wherever g and h
    are nonnegative. *)
Definition combines (f g h : form) : bool :=
  let D := det g h in
  let L := det f h in
  let M := det g f in
  (0 <? D) && (- D <? D * at_1 f - L * at_1 g - M * at_1 h).

(** Unlike [existsb], this stops at the first success when evaluation is strict. *)
Fixpoint any (test : form -> bool) (forms : list form) : bool :=
  match forms with
  | nil => false
  | f :: rest => if test f then true else any test rest
  end.

Definition forces (region : list form) (f : form) : bool :=
  let gs := filter (fun g => 0 <=? det g f) region in
  let hs := filter (fun h => 0 <=? det f h) region in
  any (fun g => any (combines f g) hs) gs.

Lemma any_sound test forms : any test forms = true -> exists f, In f forms /\ test f = true.
Proof.
  intros Hany. apply existsb_exists. induction forms as [|f rest IH]; simpl in *; [assumption|].
  destruct (test f); auto.
Qed.

Lemma combines_sound u v f g h :
  0 <= det g f -> 0 <= det f h -> combines f g h = true ->
  0 <= eval u v g -> 0 <= eval u v h -> 0 <= eval u v f.
Proof.
  unfold combines. rewrite andb_true_iff, !Z.ltb_lt. intros HM HL [HD Hconstant] Hg Hh.
  assert (Hcramer : det g h * eval u v f - det f h * eval u v g - det g f * eval u v h =
                    det g h * at_1 f - det f h * at_1 g - det g f * at_1 h)
    by (unfold det, eval; ring).
  pose proof (Z.mul_nonneg_nonneg _ _ HL Hg). pose proof (Z.mul_nonneg_nonneg _ _ HM Hh).
  enough (-1 < eval u v f) by lia. apply (Z.mul_lt_mono_pos_l (det g h)); lia.
Qed.

Theorem forces_sound u v region f :
  inside u v region -> forces region f = true -> 0 <= eval u v f.
Proof.
  unfold inside, forces. rewrite Forall_forall. intros Hinside.
  intros (g & [Hg HM%Z.leb_le]%filter_In & Hfound)%any_sound.
  apply any_sound in Hfound as (h & [Hh HL%Z.leb_le]%filter_In & Hcombines).
  apply (combines_sound u v f g h); auto.
Qed.
