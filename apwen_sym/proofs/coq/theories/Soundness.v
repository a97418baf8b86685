(** If the checker accepts a certificate, then every solution has images of equal length. *)

From Coq Require Import Bool Btauto Lia List ZArith.
From Apwen Require Import Words Forms Checker.
Import ListNotations.

Section Solution.
  Variables (A : alphabet) (size : bool -> Z) (image : bool -> word) (x : word).
  Hypothesis solves : solution A size image x.

  Definition begins (w : list bool) : Prop :=
    forall i, (i < length w)%nat -> nth i w false = letter x i.

  (** The state [s] describes the solution, at the point (u, v) of its region. *)
  Record describes (s : state) (u v : Z) : Prop := {
    known_odd : Nat.Odd (length (known s));
    known_begins : begins (known s);
    lengths_agree : forall c, eval u v (length_of s c) = size c;
    point_inside : inside u v (region s)
  }.

  (** * Every equation is true *)

  Definition read (w : word) (n : Z) : bool := match A with Signs => w n | Bits => total w n end.

  Section Leaf.
    Variables (s : state) (u v : Z).
    Hypothesis described : describes s u v.

    Definition value (y : unknown) : bool :=
      match y with
      | X n => read x (eval u v n)
      | Y c t => read (image c) (eval u v t)
      end.

    Fixpoint sum (ys : list unknown) : bool :=
      match ys with
      | [] => false
      | y :: rest => value y (+) sum rest
      end.

    Definition holds (e : equation) : Prop :=
      inside u v (conditions e) -> sum (unknowns e) = right_side e.

    Lemma known_letter i : (i < length (known s))%nat -> known_at s i = letter x i.
    Proof. apply described. Qed.

    Lemma known_total k :
      (k <= length (known s))%nat -> sum_below (known_at s) k = sum_below (letter x) k.
    Proof. induction k as [|k IH]; intros Hk; simpl; now rewrite ?IH, ?known_letter by lia. Qed.

    Lemma eval_block_start i :
      (i <= length (known s))%nat -> eval u v (block_start s i) = start size x i.
    Proof.
      induction i as [|i IH]; intros Hi; [reflexivity|]. cbn [block_start start].
      now rewrite eval_add, IH, known_letter, (lengths_agree _ _ _ described) by lia.
    Qed.

    Lemma sum_whole_blocks i :
      A = Bits -> (i <= length (known s))%nat -> sum (whole_blocks s i) = total x (start size x i).
    Proof.
      intros Hbits. rewrite (total_at_start size image) by apply solves.
      induction i as [|i IH]; intros Hi; [reflexivity|]. cbn [whole_blocks sum sum_below value].
      rewrite IH, known_letter, (lengths_agree _ _ _ described) by lia.
      unfold read. rewrite Hbits. apply xorb_comm.
    Qed.

    (** Turn [holds e] into inequalities between integers, and an equation between letters. *)
    Ltac open_equation :=
      unfold holds, inside; cbn [conditions unknowns right_side sum value]; unfold read;
      rewrite ?Forall_cons_iff; autorewrite with forms;
      rewrite ?(lengths_agree _ _ _ described), ?xorb_false_r.

    Lemma provided_inv test e e' : provided test e = Some e' -> test = true /\ e = e'.
    Proof. destruct test; now intros [= <-]. Qed.

    Lemma criterion_sound n e : equation_of A s (Criterion n) = Some e -> holds e.
    Proof.
      destruct solves as [_ Hfirst _ Hobeys]. cbn [equation_of].
      case_eq A; intros HA [= <-]; open_equation; rewrite HA, Z.add_diag in *; intros [Hn _].
      - rewrite <- !xorb_assoc. now apply Hobeys.
      - now apply total_criterion.
    Qed.

    Lemma prefix_sound k e : equation_of A s (Prefix k) = Some e -> holds e.
    Proof.
      cbn [equation_of].
      case_eq A; intros HA [[Hlow Hhigh]%andb_prop <-]%provided_inv; open_equation; rewrite HA;
        intros _; apply Z.leb_le in Hlow.
      - apply Z.ltb_lt in Hhigh. rewrite known_letter by lia. unfold letter. now rewrite Z2Nat.id.
      - apply Z.leb_le in Hhigh. now rewrite known_total by lia.
    Qed.

    Lemma block_sound k n e : equation_of A s (Block k n) = Some e -> holds e.
    Proof.
      destruct solves as [Hsizes _ Hblocks _]. cbn [equation_of].
      intros [[Hlow%Z.leb_le Hhigh%Z.ltb_lt]%andb_prop <-]%provided_inv. set (i := Z.to_nat k).
      case_eq A; intros HA; open_equation; rewrite HA, eval_block_start, known_letter by lia;
        intros (Ht & Hroom & _); rewrite <- (Zplus_minus (start size x i) (eval u v n)) at 1.
      - rewrite Hblocks by lia. apply xorb_nilpotent.
      - rewrite (total_in_block size image), sum_whole_blocks by (assumption || lia). btauto.
    Qed.

    Lemma equal_sound c f g e : equation_of A s (Equal c f g) = Some e -> holds e.
    Proof.
      intros [= <-]. open_equation. intros (Hge & Hle & _).
      replace (eval u v g) with (eval u v f) by lia. apply xorb_nilpotent.
    Qed.

    Lemma erased_sound c e : equation_of A s (Erased c) = Some e -> holds e.
    Proof.
      pose proof (sizes_nonneg _ _ _ _ solves c). cbn [equation_of].
      case_eq A; intros HA [= <-]. open_equation. rewrite HA. intros [Hempty _].
      now replace (size c) with 0 by lia.
    Qed.

    Lemma equation_sound l e : equation_of A s l = Some e -> holds e.
    Proof.
      destruct l; eauto using criterion_sound, prefix_sound, block_sound, equal_sound, erased_sound.
    Qed.

    (** * So no leaf is accepted *)

    Lemma same_unknown_sound y z : same_unknown y z = true -> y = z.
    Proof.
      destruct y, z; simpl; try discriminate.
      - now intros ->%same_form_sound.
      - now intros [->%eqb_prop ->%same_form_sound]%andb_prop.
    Qed.

    Lemma sum_toggle y ys : sum (toggle y ys) = value y (+) sum ys.
    Proof.
      induction ys as [|z rest IH]; [reflexivity|]. cbn [toggle sum].
      destruct (same_unknown y z) eqn:Hsame.
      - apply same_unknown_sound in Hsame as ->. btauto.
      - cbn [sum]. rewrite IH. btauto.
    Qed.

    Lemma sum_toggles ys zs : sum (fold_right toggle ys zs) = sum ys (+) sum zs.
    Proof. induction zs as [|z zs IH]; cbn [fold_right sum]; rewrite ?sum_toggle, ?IH; btauto. Qed.

    Lemma refutes_sound lines : forall ys, refutes A s lines ys (sum ys) <> true.
    Proof.
      induction lines as [|l lines IH]; intros ys; cbn [refutes]; [now destruct ys|].
      destruct (equation_of A s l) as [e|] eqn:He; [|discriminate].
      intros [Hforced Hrest]%andb_prop.
      rewrite <- (equation_sound l e He), <- sum_toggles in Hrest; [exact (IH _ Hrest)|].
      rewrite forallb_forall in Hforced. apply Forall_forall. intros f Hf.
      apply (forces_sound u v (region s)); [apply described | auto].
    Qed.
  End Leaf.

  (** * At each inner node, the state of some subtree describes the solution *)

  Lemma begins_snoc w c : begins w -> c = letter x (length w) -> begins (w ++ [c]).
  Proof.
    intros Hw -> i. rewrite app_length. simpl. intros Hi.
    destruct (Nat.eq_dec i (length w)) as [-> | Hbefore]; [apply nth_middle|].
    rewrite app_nth1, Hw by lia. reflexivity.
  Qed.

  Lemma describes_extend s u v :
    describes s u v -> describes (extend A (letter x (length (known s))) s) u v.
  Proof.
    intros [[n Hn] Hbegins Hlengths Hinside].
    pose proof (begins_snoc _ _ Hbegins eq_refl) as Hlonger.
    split; [| |assumption..]; cbn [extend known].
    - exists (S n). rewrite !app_length. simpl. lia.
    - apply begins_snoc; [assumption|].
      replace (Nat.div2 (length (known s))) with n
        by now rewrite Hn, Nat.add_1_r, Nat.div2_succ_double.
      rewrite !Hlonger; rewrite app_length, Hn; cbn [length]; [|lia..].
      generalize (criterion_holds _ _ _ _ solves (Z.of_nat n) (Nat2Z.is_nonneg n)).
      replace (Z.of_nat n + 1) with (Z.of_nat (S n)) by lia.
      replace (2 * Z.of_nat n + 1) with (Z.of_nat (2 * n + 1)) by lia.
      replace (2 * Z.of_nat n + 2) with (Z.of_nat (2 * n + 1 + 1)) by lia.
      unfold letter. destruct A; intros ->%xorb_move_l_r_1; btauto.
  Qed.

  Lemma describes_restrict s u v f :
    describes s u v -> 0 <= eval u v f -> describes (restrict f s) u v.
  Proof. intros [] Hf. split; try assumption. now constructor. Qed.

  Lemma describes_substitute s u v u' v' change :
    describes s u v -> (forall f, eval u' v' (change f) = eval u v f) ->
    describes (substitute change s) u' v'.
  Proof.
    intros [Hodd Hbegins Hlengths Hinside] Hchange. split; try assumption.
    - intros c. rewrite <- Hlengths, <- Hchange. now destruct c.
    - apply Forall_map. revert Hinside. apply Forall_impl. intros f. now rewrite Hchange.
  Qed.

  Theorem check_sound t : forall s u v, describes s u v -> check A s t <> true.
  Proof.
    induction t as [t0 IH0 t1 IH1 | f t0 IH0 t1 IH1 | t0 IH0 t1 IH1 | t0 IH0 t1 IH1 | f | lines];
      intros s u v Hs; cbn [check]; try intros [H0 H1]%andb_prop.
    - apply describes_extend in Hs.
      destruct (letter x _); [exact (IH1 _ _ _ Hs H1) | exact (IH0 _ _ _ Hs H0)].
    - destruct (Z_le_gt_dec 0 (eval u v f)); [revert H0; eapply IH0 | revert H1; eapply IH1];
        apply (describes_restrict s u v _ Hs); rewrite ?eval_opposite; lia.
    - destruct (Z.Even_or_Odd u) as [[half ->] | [half ->]];
        [revert H0; apply (IH0 _ half v) | revert H1; apply (IH1 _ half v)];
        apply (describes_substitute _ _ _ _ _ _ Hs); intros f;
        now rewrite eval_double_u, ?Z.add_0_r.
    - destruct (Z.Even_or_Odd v) as [[half ->] | [half ->]];
        [revert H0; apply (IH0 _ u half) | revert H1; apply (IH1 _ u half)];
        apply (describes_substitute _ _ _ _ _ _ Hs); intros f;
        now rewrite eval_double_v, ?Z.add_0_r.
    - apply (forces_sound u v) in H0, H1; try apply Hs. rewrite eval_opposite in H1. lia.
    - exact (refutes_sound s u v Hs lines []).
  Qed.

  Lemma describes_root gap :
    0 <= eval (size true) (size false) gap -> describes (root gap) (size true) (size false).
  Proof.
    destruct solves as [Hsizes Hfirst _ _]. intros Hgap.
    pose proof (Hsizes true). pose proof (Hsizes false). split.
    - now exists 0%nat.
    - now apply (begins_snoc []).
    - intros []; unfold eval; cbn -[Z.mul]; lia.
    - repeat apply Forall_cons; auto; unfold eval; cbn -[Z.mul]; lia.
  Qed.

  Theorem valid_sound c : valid A c = true -> size true = size false.
  Proof.
    intros [Hshorter Hlonger]%andb_prop.
    destruct (Z.lt_trichotomy (size true) (size false)) as [Hless | [Hequal | Hmore]];
      [contradict Hshorter | assumption | contradict Hlonger];
      eapply check_sound, describes_root; unfold eval; cbn -[Z.mul]; lia.
  Qed.
End Solution.
