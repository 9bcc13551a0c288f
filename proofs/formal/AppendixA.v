(** * Alaei's magician is 1/2-selectable in rank 1 (Appendix A.1) *)

From Coq Require Import Bool List QArith Lqa Lia Permutation.
From ExactOcrs Require Import Definitions Sums Runs.
From Paper Require Import Histories.
Import ListNotations.
Open Scope Q_scope.

(** ** The matroid of rank 1 *)

(** At most one of the n elements. A list may name it several times. *)
Definition at_most_one (n : nat) : family :=
  fun A => forallb (fun i => Nat.ltb i n && forallb (Nat.eqb i) A) A.

Lemma at_most_one_iff n A : at_most_one n A = true <-> forall i j, In i A -> In j A -> (i < n)%nat /\ i = j.
Proof.
  unfold at_most_one. rewrite forallb_forall.
  setoid_rewrite andb_true_iff. setoid_rewrite forallb_forall. setoid_rewrite Nat.ltb_lt. setoid_rewrite Nat.eqb_eq.
  split.
  - intros H i j Hi Hj. destruct (H i Hi). auto.
  - intros H i Hi. split; [now apply (H i i) | intros j Hj; now apply H].
Qed.

Lemma one_feasible n i : (i < n)%nat -> at_most_one n [i] = true.
Proof. intros within. apply at_most_one_iff. now intros j k [<- | []] [<- | []]. Qed.

Lemma two_infeasible n i j A : i <> j -> at_most_one n (i :: j :: A) = false.
Proof.
  intros differ. apply not_true_iff_false. rewrite at_most_one_iff. intros same.
  apply differ, same; simpl; auto.
Qed.

Lemma at_most_one_matroid n : matroid n (at_most_one n).
Proof.
  split; [split |].
  - reflexivity.
  - intros A feasible i Hi. rewrite at_most_one_iff in feasible. now apply in_elements, (feasible i i).
  - intros A B subset. rewrite !at_most_one_iff. auto.
  - intros A [| i [| j B]] _ distinct _ feasible shorter; simpl in shorter; [lia | |].
    + destruct A; [| simpl in shorter; lia]. exists i. auto using in_eq.
    + rewrite two_infeasible in feasible; [discriminate |]. intros ->. inversion distinct. auto using in_eq.
Qed.

(** ** The magician *)

(** The elements that come before i. *)
Fixpoint ahead (order : list nat) (i : nat) : list nat :=
  match order with
  | [] => []
  | j :: later => if Nat.eqb i j then [] else j :: ahead later i
  end.

(** The paper's r_i, the probability that nothing is selected from the elements that have [gone]. *)
Definition reach (x : nat -> Q) (gone : list nat) : Q := 1 - (1#2) * sum gone x.

(** Consider i with the probability q_i for which r_i q_i = 1/2. *)
Definition magician (x : nat -> Q) (order : list nat) : rule := fun _ i => (1#2) / reach x (ahead order i).

Lemma ahead_prefix order i : exists rest, order = ahead order i ++ rest.
Proof.
  induction order as [| j later [rest IH]]; simpl; [now exists [] |].
  destruct (Nat.eqb i j); [now exists (j :: later) | exists rest; simpl; congruence].
Qed.

Lemma ahead_next gone i later : ~ In i gone -> ahead (gone ++ i :: later) i = gone.
Proof.
  induction gone as [| j gone IH]; simpl; intros new; [now rewrite Nat.eqb_refl |].
  destruct (Nat.eqb_spec i j); [intuition congruence | f_equal; tauto].
Qed.

(** Whether i is selected is settled once it has arrived. *)
Lemma play_settled F x accept i coming : ~ In i coming -> forall past,
  play F x accept (fun A => indicator (mem i A)) past coming == indicator (mem i (selected past)).
Proof.
  induction coming as [| j later IH]; intros absent past; simpl in *; [reflexivity |].
  unfold arrive. rewrite !IH by tauto. cbn [selected]. rewrite mem_cons_other by intuition. ring.
Qed.

(** In rank 1, the first selection is the last. *)
Lemma play_full n x accept score j coming : ~ In j coming -> forall past,
  selected past = [j] -> play (at_most_one n) x accept score past coming == score [j].
Proof.
  induction coming as [| i later IH]; intros absent past full; simpl in *; [now rewrite full |].
  unfold arrive, willing. rewrite full, two_infeasible by tauto.
  rewrite (IH ltac:(tauto) ((i, Refused) :: past) full), (IH ltac:(tauto) ((i, Inactive) :: past) full). ring.
Qed.

Section Magician.
  Variables (n : nat) (x : nat -> Q) (order : list nat).
  Hypothesis x_nonneg : forall i, (i < n)%nat -> 0 <= x i.
  Hypothesis x_total : sum (elements n) x <= 1.
  Hypothesis ordered : is_order n order.

  (** The x_i add up to at most 1, so every element is reached at least half of the time. *)
  Lemma reach_half gone coming : order = gone ++ coming -> 1#2 <= reach x gone.
  Proof.
    intros parts. pose proof (sum_perm _ _ x (proj1 (is_order_iff n order) ordered)) as total.
    rewrite parts, sum_app in total. unfold reach. enough (0 <= sum coming x) by lra.
    apply sum_nonneg. intros i comes. apply x_nonneg, in_elements, (order_incl n order ordered).
    rewrite parts. auto using in_or_app.
  Qed.

  (** Each r_i is at least 1/2, so each q_i is a probability. *)
  Lemma magician_is_rule : is_rule (magician x order).
  Proof.
    intros past i. destruct (ahead_prefix order i) as [rest parts]. apply reach_half in parts.
    split; [apply Qle_shift_div_l | apply Qle_shift_div_r]; lra.
  Qed.

  (** The chance of getting this far with nothing selected, times that of selecting i from here, is x_i / 2. *)
  Lemma magician_from i coming : forall gone past,
    order = gone ++ coming -> selected past = [] -> In i coming ->
    reach x gone * play (at_most_one n) x (magician x order) (fun A => indicator (mem i A)) past coming == (1#2) * x i.
  Proof.
    induction coming as [| j later IH]; intros gone past parts nothing comes; [destruct comes |].
    pose proof (reach_half _ _ parts) as far.
    assert (once : ~ In j gone /\ ~ In j later).
    { pose proof (order_NoDup n order ordered) as distinct. rewrite parts in distinct.
      apply NoDup_remove_2 in distinct. rewrite in_app_iff in distinct. tauto. }
    assert (considered : willing (at_most_one n) (magician x order) past j = (1#2) / reach x gone).
    { unfold willing, magician. rewrite nothing, one_feasible, parts, ahead_next; try easy.
      apply in_elements, (order_incl n order ordered). rewrite parts. apply in_elt. }
    cbn [play]. unfold arrive. rewrite considered, (play_full n _ _ _ j later) by (simpl; now rewrite ?nothing).
    destruct (Nat.eq_dec i j) as [-> | differ].
    - rewrite !play_settled, mem_cons_same by easy. cbn [selected]. rewrite nothing. simpl. field. lra.
    - destruct comes as [-> | comes]; [easy |]. rewrite mem_cons_other by assumption. simpl (indicator (mem i [])).
      assert (parts_next : order = (gone ++ [j]) ++ later) by now rewrite <- app_assoc.
      pose proof (IH _ ((j, Refused) :: past) parts_next nothing comes) as refused.
      pose proof (IH _ ((j, Inactive) :: past) parts_next nothing comes) as inactive.
      pose proof (reach_half _ _ parts_next) as further.
      assert (step : reach x (gone ++ [j]) == reach x gone - (1#2) * x j).
      { unfold reach. rewrite sum_app. simpl. ring. }
      rewrite <- inactive in refused. apply Qmult_inj_l in refused; [| lra].
      rewrite refused, <- inactive, step. field. lra.
  Qed.

  (** The guarantee holds with equality, for every element. *)
  Lemma magician_selection i :
    (i < n)%nat -> selection n (at_most_one n) x (fixed_order order) [(1, magician x order)] i == (1#2) * x i.
  Proof.
    intros within. unfold selection. rewrite expected_fixed, <- (magician_from i order [] []); try easy.
    - unfold mean, reach. simpl. ring.
    - apply (Permutation_in i (l := elements n)); [symmetry; now apply is_order_iff | now apply in_elements].
  Qed.
End Magician.

(** In rank 1 and any known order, the magician selects each element i with probability at least x_i / 2. *)
Theorem theorem_A_1 n x order :
  (forall i, (i < n)%nat -> 0 <= x i) -> sum (elements n) x <= 1 -> is_order n order ->
  selectable n (at_most_one n) x (fixed_order order) [(1, magician x order)] (1#2).
Proof.
  intros x_nonneg x_total ordered. split.
  - now apply single_rule_scheme, (magician_is_rule n).
  - intros i within. rewrite magician_selection by assumption. apply Qle_refl.
Qed.
