(** * Exchanges in a matroid *)

From Coq Require Import Arith Bool List Lia.
From ExactOcrs Require Import Definitions Sums.
Import ListNotations.
Local Open Scope nat_scope.

Definition distinct : set -> set := nodup Nat.eq_dec.
Definition without : nat -> set -> set := remove Nat.eq_dec.

Lemma in_distinct i A : In i (distinct A) <-> In i A.
Proof. apply nodup_In. Qed.

Lemma distinct_NoDup A : NoDup (distinct A).
Proof. apply NoDup_nodup. Qed.

Lemma in_without i j A : In i (without j A) <-> In i A /\ i <> j.
Proof. split; [apply in_remove | intros []; now apply in_in_remove]. Qed.

(** Proves [incl A B] where it follows from how the two lists are built. *)
Ltac inclusion :=
  intro; repeat (progress simpl || rewrite in_app_iff || rewrite in_distinct || rewrite in_without);
  solve [intuition (subst; auto; congruence)].

Lemma subset_or_witness (A B : set) : incl A B \/ exists j, In j A /\ ~ In j B.
Proof.
  destruct (Forall_Exists_dec (fun j => In j B) (fun j => in_dec Nat.eq_dec j B) A) as [all | some].
  - left. now apply incl_Forall_in_iff.
  - right. now apply Exists_exists in some.
Qed.

Section Matroid.
  Variables (n : nat) (F : family).
  Hypothesis is_matroid : matroid n F.

  Lemma feasible_subset A B : incl A B -> F B = true -> F A = true.
  Proof. apply (subsets_feasible n F), is_matroid. Qed.

  Lemma feasible_elements A : F A = true -> incl A (elements n).
  Proof. apply only_elements, is_matroid. Qed.

  Lemma feasible_distinct A : F A = true -> F (distinct A) = true.
  Proof. apply feasible_subset. inclusion. Qed.

  (** By repeated exchanges, A grows to the size of B with elements of B. *)
  Lemma augment A B : NoDup A -> NoDup B -> F A = true -> F B = true ->
    exists W, NoDup W /\ F W = true /\ incl A W /\ incl W (A ++ B) /\ length B <= length W.
  Proof.
    intros distinct_A distinct_B feasible_A feasible_B.
    remember (length B - length A) as gap eqn:size. revert A distinct_A feasible_A size.
    induction gap as [| gap IH]; intros A distinct_A feasible_A size.
    - exists A. repeat split; auto with datatypes. lia.
    - destruct (exchange n F is_matroid A B) as (i & in_B & new & feasible); auto; [lia |].
      destruct (IH (i :: A)) as (W & distinct_W & feasible_W & above & below & large);
        [now constructor | assumption | simpl; lia |].
      exists W. repeat split; auto.
      + apply (incl_cons_inv above).
      + apply (incl_tran below). inclusion.
  Qed.

  (** Y spans its own elements, and those that cannot be added to it. *)
  Definition spans (Y : set) (j : nat) : bool := mem j Y || negb (F (j :: Y)).

  Lemma not_spanned Y j : spans Y j = false <-> ~ In j Y /\ F (j :: Y) = true.
  Proof. unfold spans. now rewrite orb_false_iff, negb_false_iff, mem_not_In. Qed.

  (** What can be added to Y can be added to every feasible set that Y spans. *)
  Lemma add_to_spanned Y Z i : NoDup Z -> F Z = true -> (forall j, In j Z -> spans Y j = true) ->
    ~ In i Y -> F (i :: Y) = true -> F (i :: Z) = true.
  Proof.
    intros distinct_Z feasible_Z spanned new feasible.
    destruct (augment Z (i :: distinct Y)) as (W & distinct_W & feasible_W & above & below & large); auto.
    { constructor; [now rewrite in_distinct | apply distinct_NoDup]. }
    { revert feasible. apply feasible_subset. inclusion. }
    (* W is larger than Y, so it has an element that Y does not span. That can only be i. *)
    destruct (exchange n F is_matroid (distinct Y) W) as (j & in_W & outside & addable); auto using distinct_NoDup.
    { revert feasible. apply feasible_subset. inclusion. }
    destruct (in_app_or _ _ _ (below j in_W)) as [in_Z | [<- | in_Y]].
    - enough (free : spans Y j = false) by now rewrite spanned in free.
      apply not_spanned. split; [now rewrite <- in_distinct |].
      revert addable. apply feasible_subset. inclusion.
    - revert feasible_W. now apply feasible_subset, incl_cons.
    - contradiction.
  Qed.

  (** Symmetric exchange: an element i of the feasible set Y + i can be moved to the feasible set X,
      either outright or in return for some j. *)
  Lemma symmetric_exchange X Y i : F X = true -> ~ In i Y -> F (i :: Y) = true ->
    F (i :: X) = true \/ exists j, In j X /\ ~ In j Y /\ F (j :: Y) = true /\ F (i :: without j X) = true.
  Proof.
    intros feasible_X new feasible.
    (* Add i to the part Z of X that Y spans, and grow this back to the size of X. *)
    set (Z := filter (spans Y) (distinct X)).
    assert (in_Z : forall j, In j Z <-> In j X /\ spans Y j = true).
    { intros j. unfold Z. now rewrite filter_In, in_distinct. }
    assert (part : incl Z X) by (intros j; now rewrite in_Z).
    assert (feasible_Z : F (i :: Z) = true).
    { apply (add_to_spanned Y); auto.
      - apply NoDup_filter, distinct_NoDup.
      - now apply (feasible_subset Z X).
      - intros j. now rewrite in_Z. }
    clearbody Z.
    destruct (augment (distinct (i :: Z)) (distinct X)) as (W & distinct_W & feasible_W & above & below & large);
      auto using distinct_NoDup, feasible_distinct.
    assert (has : incl (i :: Z) W) by (intros k member; now apply above, in_distinct).
    apply incl_cons_inv in has as [has_i has_Z].
    destruct (subset_or_witness X W) as [all | (j & in_X & missing)].
    - left. revert feasible_W. now apply feasible_subset, incl_cons.
    - (* The element j that is left out is not in Z, and by counting it is the only one. *)
      assert (free : spans Y j = false).
      { apply not_true_is_false. intros spanned. now apply missing, has_Z, in_Z. }
      apply not_spanned in free as [outside addable].
      right. exists j. repeat split; auto.
      revert feasible_W. apply feasible_subset, (incl_tran (m := i :: without j (distinct X))); [inclusion |].
      apply NoDup_length_incl; [assumption | |].
      + apply (Nat.le_trans _ (length (distinct X))); [| assumption]. now apply remove_length_lt, in_distinct.
      + intros k in_W. assert (other : k <> j) by congruence.
        apply below in in_W. rewrite in_app_iff, !in_distinct in in_W.
        simpl in *. rewrite in_without, in_distinct. intuition.
  Qed.
End Matroid.
