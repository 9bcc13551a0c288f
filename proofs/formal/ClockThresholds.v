(** * The threshold algorithm of Section 3.4, on a clock

    Claim 3.9 and Lemma 3.10 are stated for one tick. Their sums over the ticks are the paper's integrals. *)

From Coq Require Import Bool List QArith Lqa Lia Setoid Morphisms.
From ExactOcrs Require Import Definitions Sums Runs.
From Paper Require Import RemainingValue Clock ClockBestRule.
Import ListNotations.
Open Scope Q_scope.

(** (1 - step)^k, which stands for exp(-k * step). *)
Fixpoint decay (step : Q) (k : nat) : Q :=
  match k with
  | O => 1
  | S fewer => (1 - step) * decay step fewer
  end.

Lemma decay_bounds step k : 0 <= step <= 1 -> 0 <= decay step k <= 1.
Proof. intros H. induction k; simpl; nra. Qed.

Section Thresholds.
  Variables (n : nat) (F : family) (x y : nat -> Q) (d : lottery set) (C : clock n).
  Hypothesis is_matroid : matroid n F.
  Hypothesis decomposes : decomposition n F x d.
  Hypothesis y_nonneg : forall i, 0 <= y i.

  Let x_bounds : probabilities n x := polytope_probabilities n F x (ex_intro _ d decomposes).
  Local Notation R := (mean_remaining n F y d).
  Local Notation b := (base_price n F y d).

  (** The paper's alpha(t) = 1 - exp(t - 1). Tick t leads from time t to time t + 1, and uses alpha at its end. *)
  Definition alpha (t : nat) : Q := 1 - decay (dt C) (ticks C - t).

  Lemma alpha_bounds t : 0 <= alpha t <= 1.
  Proof. unfold alpha. pose proof (decay_bounds _ (ticks C - t) (dt_bounds n C)). lra. Qed.

  (** The paper's 1 - alpha + alpha' = 0. *)
  Lemma alpha_step t : (t < ticks C)%nat -> alpha t == alpha (S t) + dt C * (1 - alpha (S t)).
  Proof. intros Ht. unfold alpha. replace (ticks C - t)%nat with (S (ticks C - S t)) by lia. simpl. ring. Qed.

  Definition threshold (t : nat) (A : set) (i : nat) : Q := alpha (S t) * b A i.

  (** Select an active element if it is new, feasible, and worth more than its threshold. *)
  Definition above_threshold (t : nat) (A : set) (i : nat) : bool :=
    negb (mem i A) && F (i :: A) && negb (Qle_bool (y i) (threshold t A i)).

  Local Notation E := (at_time C x above_threshold).

  (** The residual r(t), the value earned by time t, and the two parts of what tick t adds to it. *)
  Definition residual_at (t : nat) : Q := E t (fun A _ => R A).
  Definition earned_by (t : nat) : Q := E t (fun A _ => sum A y).
  Definition revenue_at (t : nat) : Q := gained C x above_threshold t (threshold t).
  Definition utility_at (t : nat) : Q := gained C x above_threshold t (fun A i => y i - threshold t A i).

  Lemma revenue_and_utility t : earned_by (S t) == earned_by t + revenue_at t + utility_at t.
  Proof.
    unfold earned_by, revenue_at, utility_at. rewrite (at_time_change C x above_threshold t (fun A => sum A y)).
    rewrite (gained_linear _ _ _ t (threshold t) (fun A i => y i - threshold t A i) _ 1 1); intros; simpl; ring.
  Qed.

  (** Claim 3.9: the revenue is -alpha(t) r'(t) dt. *)
  Lemma claim_3_9 t : revenue_at t == - alpha (S t) * (residual_at (S t) - residual_at t).
  Proof.
    unfold revenue_at, residual_at. rewrite (at_time_change C x above_threshold t R).
    set (shift := fun A j => R (j :: A) - R A).
    rewrite (gained_linear _ _ _ t shift shift (threshold t) (- alpha (S t)) 0).
    - unfold shift, set. ring.
    - intros A j. unfold threshold, base_price, shift. ring.
  Qed.

  (** The utility of an active i: the positive part of y i - threshold, if i can be added to A. *)
  Definition surplus (t : nat) (A : set) (i : nat) : Q := indicator (above_threshold t A i) * (y i - threshold t A i).

  Lemma positive_part u v : let part := indicator (negb (Qle_bool u v)) * (u - v) in 0 <= part /\ u - v <= part.
  Proof.
    pose proof (Qle_bool_iff u v) as compared. destruct (Qle_bool u v); simpl.
    - assert (u <= v) by now apply compared. lra.
    - assert (~ u <= v) by now rewrite <- compared. lra.
  Qed.

  Lemma surplus_nonneg t A i : 0 <= surplus t A i.
  Proof. unfold surplus, above_threshold. destruct (negb (mem i A) && _); [apply positive_part | simpl; lra]. Qed.

  (** For one draw I of the correlated values, count only the elements of Opt(v_hat | A), and use Claim 3.12. *)
  Lemma surplus_of_draw t A I :
    remaining n F A (v_hat y I) - alpha (S t) * R A <= sum (elements n) (fun i => surplus t A i * indicator (mem i I)).
  Proof.
    unfold remaining. pose proof (opt_cases n F A (v_hat y I)) as cases. set (Opt := opt n F A (v_hat y I)) in *.
    pose proof (alpha_bounds (S t)) as bounds.
    assert (nonneg : forall i, 0 <= surplus t A i * indicator (mem i I)).
    { intros i. apply Qmult_le_0_compat; [apply surplus_nonneg | apply indicator_bounds]. }
    destruct cases as [-> | (distinct & within & apart & feasible)].
    - eapply Qle_trans; [| now apply sum_nonneg]. pose proof (mean_remaining_nonneg n F x y d decomposes A). simpl. nra.
    - pose proof (claim_3_12 n F x y d is_matroid decomposes A Opt distinct apart feasible) as prices.
      apply Qle_trans with (sum Opt (fun i => v_hat y I i - alpha (S t) * b A i)).
      { rewrite sum_minus, sum_scale. nra. }
      rewrite (sum_over_set n Opt) by easy. apply sum_le. intros i _. specialize (nonneg i).
      destruct (mem i Opt) eqn:in_opt; simpl; [apply mem_In in in_opt | lra].
      assert (addable : F (i :: A) = true).
      { apply (feasible_subset n F is_matroid _ (Opt ++ A)); [| easy]. intros j [<- | ?]; apply in_or_app; auto. }
      unfold surplus, above_threshold, v_hat. rewrite addable, (proj2 (mem_not_In i A)) by now apply apart.
      destruct (positive_part (y i) (threshold t A i)) as [_ larger]. cbn [negb andb].
      assert (0 <= threshold t A i).
      { apply Qmult_le_0_compat; [easy | now apply (base_price_nonneg n F x)]. }
      fold (threshold t A i). destruct (mem i I); cbn [indicator]; lra.
  Qed.

  (** Each value and its correlated copy have the same distribution. *)
  Lemma total_surplus t A : (1 - alpha (S t)) * R A <= sum (elements n) (fun i => x i * surplus t A i).
  Proof.
    pose proof decomposes as [is_lottery marginals].
    pose proof (mean_le _ d _ _ is_lottery (fun I _ => surplus_of_draw t A I)) as H.
    rewrite mean_minus, (mean_const _ d _ is_lottery), mean_sum in H. fold (R A) in H.
    rewrite (sum_ext _ _ (fun i => x i * surplus t A i)) in H; [lra |].
    intros i Hi. rewrite mean_scale, <- marginals by now apply in_elements. ring.
  Qed.

  (** Lemma 3.10: the utility is at least (1 - alpha(t)) r(t) dt. *)
  Lemma lemma_3_10 t : (t < ticks C)%nat -> dt C * ((1 - alpha (S t)) * residual_at t) <= utility_at t.
  Proof.
    intros Ht. set (u := fun i A => x i * surplus t A i).
    assert (unconditioned : (1 - alpha (S t)) * residual_at t <= sum (elements n) (fun i => E t (fun A _ => u i A))).
    { unfold residual_at. rewrite <- at_time_scale, <- at_time_sum.
      apply at_time_le; [exact x_bounds | lia |]. intros A _. apply total_surplus. }
    assert (by_element :
      utility_at t == sum (elements n) (fun i => rate C t * E t (fun A U => indicator (mem i U) * u i A))).
    { unfold utility_at, gained. rewrite at_time_scale, sum_scale, at_time_sum.
      apply Qmult_comp, sum_ext; [reflexivity |]. intros i _.
      apply Qle_antisym; apply at_time_le; try exact x_bounds; try lia; intros A U; unfold u, chance, surplus; lra. }
    apply Qle_trans with (dt C * sum (elements n) (fun i => E t (fun A _ => u i A))).
    { pose proof (dt_bounds n C). nra. }
    rewrite by_element, <- sum_scale. apply sum_le. intros i Hi. apply in_elements in Hi.
    apply (lemma_3_11 C x above_threshold x_bounds i Hi t (u i) Ht); intros A; unfold u.
    - apply Qmult_le_0_compat; [now apply x_bounds | apply surplus_nonneg].
    - intros selected. unfold surplus, above_threshold. rewrite (proj2 (mem_In i A) selected). simpl. ring.
  Qed.

  (** The paper's integration by parts: what is earned, plus alpha(t) r(t), never falls. *)
  Lemma by_parts t : (t <= ticks C)%nat -> alpha 0 * ex_ante n x y <= earned_by t + alpha t * residual_at t.
  Proof.
    induction t as [| t IH]; intros Ht.
    - unfold earned_by, residual_at. simpl. rewrite (mean_remaining_empty n F x) by easy. lra.
    - specialize (IH (Nat.lt_le_incl _ _ Ht)). rewrite (alpha_step t Ht) in IH.
      rewrite revenue_and_utility, claim_3_9. pose proof (lemma_3_10 t Ht). lra.
  Qed.

  (** Theorem 3.8 on one clock. *)
  Theorem guarantee_on_clock :
    (1 - decay (dt C) (ticks C)) * ex_ante n x y <= earnings n F x y (random_order n) (best_scheme n F x y).
  Proof.
    eapply Qle_trans; [| apply (best_scheme_beats_clock n F x y x_bounds C above_threshold)].
    - pose proof (by_parts (ticks C) (le_n _)) as H. unfold alpha, earned_by in H.
      rewrite Nat.sub_0_r, Nat.sub_diag in H. simpl in H. lra.
    - intros t A i. unfold above_threshold. rewrite !andb_true_iff. tauto.
  Qed.
End Thresholds.
