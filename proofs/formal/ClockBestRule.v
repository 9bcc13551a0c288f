(** * The best online rule in random order

    The paper's algorithm reads a clock, and its thresholds are irrational. A scheme has no clock. So the scheme of
    Theorem 3.8 is the best rule, found by backward induction, which earns at least as much as any algorithm on any
    clock. *)

From Coq Require Import Bool List QArith Lqa Lia Setoid Morphisms.
From ExactOcrs Require Import Definitions Sums Runs.
From Paper Require Import Clock.
Import ListNotations.
Open Scope Q_scope.

Lemma one_fewer i U : NoDup U -> In i U -> length U = S (length (without i U)).
Proof.
  intros distinct Hi. change (length U = length (i :: without i U)).
  apply Permutation.Permutation_length, Permutation.NoDup_Permutation; [easy | |].
  - constructor; [| now apply NoDup_filter]. now rewrite <- mem_not_In, mem_after_arrival, Nat.eqb_refl.
  - intros j. simpl. rewrite <- (mem_In j (without i U)), mem_after_arrival.
    destruct (Nat.eqb_spec j i) as [-> | differ]; simpl; rewrite ?mem_In; intuition congruence.
Qed.

Section BestRule.
  Variables (n : nat) (F : family) (x y : nat -> Q).

  (** The mean of [worth] when i arrives and is selected just if that is feasible and no worse. *)
  Definition choose (worth : set -> Q) (A : set) (i : nat) : Q :=
    worth A + x i * indicator (F (i :: A) && Qle_bool (worth A) (worth (i :: A))) * (worth (i :: A) - worth A).

  (** The most that can be earned in all, with A selected and the k elements of U to come. *)
  Fixpoint best (k : nat) (U A : set) : Q :=
    match k with
    | O => sum A y
    | S fewer => sum U (fun i => choose (best fewer (without i U)) A i) / count k
    end.

  Definition value (A U : set) : Q := best (length U) U A.

  Fixpoint to_come (past : history) : set :=
    match past with
    | [] => elements n
    | (i, _) :: earlier => without i (to_come earlier)
    end.

  Definition best_rule : rule := fun past i =>
    let U := without i (to_come past) in indicator (Qle_bool (value (selected past) U) (value (i :: selected past) U)).

  Definition best_scheme : scheme := [(1, best_rule)].

  Lemma best_scheme_is_scheme : is_scheme best_scheme.
  Proof.
    split; [reflexivity |]. intros p accept [[= <- <-] | []]. split; [lra |]. intros past i. apply indicator_bounds.
  Qed.

  Lemma best_rule_plays k : forall past, NoDup (to_come past) -> length (to_come past) = k ->
    play_random F x best_rule (fun A => sum A y) k past (to_come past) == best k (to_come past) (selected past).
  Proof.
    induction k as [| k IH]; intros past distinct size; [reflexivity |].
    cbn [play_random best]. apply Qdiv_comp; [| reflexivity]. apply sum_ext. intros i Hi.
    assert (fewer : length (without i (to_come past)) = k) by (pose proof (one_fewer i _ distinct Hi); lia).
    pose proof (fun what => IH ((i, what) :: past) (NoDup_filter _ distinct) fewer) as next. cbn [to_come] in next.
    unfold arrive. rewrite !next. unfold willing, best_rule, value, choose. rewrite fewer. cbn [selected].
    destruct (F (i :: selected past)); simpl; ring.
  Qed.

  Lemma best_scheme_earnings : earnings n F x y (random_order n) best_scheme == value [] (elements n).
  Proof.
    unfold earnings, value. rewrite expected_random. unfold elements at 2. rewrite seq_length.
    rewrite <- (best_rule_plays n [] (elements_NoDup n) (seq_length n 0)). unfold mean. simpl. ring.
  Qed.

  Hypothesis x_bounds : probabilities n x.

  Lemma choose_best worth A i (take : bool) : In i (elements n) -> (take = true -> F (i :: A) = true) ->
    worth A + x i * indicator take * (worth (i :: A) - worth A) <= choose worth A i.
  Proof.
    intros Hi feasible. apply in_elements, x_bounds in Hi. unfold choose.
    pose proof (Qle_bool_iff (worth A) (worth (i :: A))) as compared. destruct (Qle_bool _ _).
    - assert (worth A <= worth (i :: A)) by now apply compared.
      destruct take; [rewrite feasible by easy | destruct (F _)]; simpl; nra.
    - assert (~ worth A <= worth (i :: A)) by now rewrite <- compared.
      rewrite andb_false_r. destruct take; simpl; nra.
  Qed.

  (** The value is the average, over the next arrival, of the better choice. *)
  Lemma value_average A U : NoDup U ->
    sum U (fun i => choose (fun B => value B (without i U)) A i) == sum U (fun _ => value A U).
  Proof.
    intros distinct. rewrite sum_constant. unfold value at 2. destruct (length U) as [| k] eqn:size.
    - destruct U; [| easy]. change (count 0) with 0. simpl. ring.
    - cbn [best]. rewrite Qmult_div_r by (rewrite count_S; pose proof (count_nonneg k); lra).
      apply sum_ext. intros i Hi. unfold value.
      now replace (length (without i U)) with k by (pose proof (one_fewer i U distinct Hi); lia).
  Qed.

  (** What is selected stays selected. *)
  Lemma best_keeps A k : forall U, NoDup U -> incl U (elements n) -> length U = k -> sum A y <= best k U A.
  Proof.
    induction k as [| k IH]; intros U distinct within size; cbn [best]; [lra |].
    apply Qle_shift_div_l; [rewrite count_S; pose proof (count_nonneg k); lra |].
    rewrite Qmult_comm, <- size, <- sum_constant. apply sum_le. intros i Hi.
    eapply Qle_trans; [| apply (choose_best _ A i false); [auto | easy]]. simpl.
    enough (sum A y <= best k (without i U) A) by lra. apply IH.
    - now apply NoDup_filter.
    - eapply incl_tran; [apply incl_filter | easy].
    - pose proof (one_fewer i U distinct Hi). lia.
  Qed.

  Variables (C : clock n) (takes : nat -> set -> nat -> bool).
  Hypothesis takes_feasible : forall t A j, takes t A j = true -> F (j :: A) = true.

  Lemma to_come_invariant : @invariant n takes (fun _ U => NoDup U /\ incl U (elements n)).
  Proof.
    assert (kept : forall U j, NoDup U /\ incl U (elements n) ->
      NoDup (without j U) /\ incl (without j U) (elements n)).
    { intros U j [distinct within]. split; [now apply NoDup_filter | eapply incl_tran; [apply incl_filter | easy]]. }
    split; auto using elements_NoDup, incl_refl.
  Qed.

  (** No tick raises the mean value. *)
  Lemma tick_value t A U :
    (t < ticks C)%nat -> NoDup U -> incl U (elements n) -> tick C x takes t value A U <= value A U.
  Proof.
    intros Ht distinct within. destruct (rate_bounds n C t Ht) as [Hrate _]. unfold tick.
    rewrite <- (sum_over_set n U), sum_minus, <- value_average by easy.
    enough (sum U (on_arrival x takes t value A U) <= sum U (fun i => choose (fun B => value B (without i U)) A i))
      by (change (fun j => on_arrival x takes t value A U j) with (on_arrival x takes t value A U); nra).
    apply sum_le. intros i Hi. eapply Qle_trans; [| apply (choose_best _ A i (takes t A i)); eauto].
    unfold on_arrival, chance. lra.
  Qed.

  Theorem best_scheme_beats_clock :
    at_time C x takes (ticks C) (fun A _ => sum A y) <= earnings n F x y (random_order n) best_scheme.
  Proof.
    assert (falls : forall t, (t <= ticks C)%nat -> at_time C x takes t value <= value [] (elements n)).
    { induction t as [| t IH]; intros Ht; simpl; [lra |]. eapply Qle_trans; [| apply IH; lia].
      apply (at_time_le_on C x takes x_bounds _ _ _ _ to_come_invariant); [lia |].
      intros A U [distinct within]. now apply tick_value. }
    rewrite best_scheme_earnings. eapply Qle_trans; [| now apply (falls (ticks C))].
    apply (at_time_le_on C x takes x_bounds _ _ _ _ to_come_invariant); [lia |].
    intros A U [distinct within]. now apply best_keeps.
  Qed.
End BestRule.
