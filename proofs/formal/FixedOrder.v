(** * Half of the ex-ante relaxation, on every matroid and in every order (Section 3.3)

    The argument is the paper's, with two repairs from docs/errata.md: an element in the span of the selected set has
    an infinite threshold, and the residual r(k) is taken after the k-th arrival. *)

From Coq Require Import Bool List QArith Qminmax Lqa Lia Permutation.
From ExactOcrs Require Import Definitions Sums Runs.
From Paper Require Import Histories RemainingValue.
Import ListNotations.
Open Scope Q_scope.

(** The paper's z+. *)
Definition positive_part (z : Q) : Q := if Qlt_le_dec 0 z then z else 0.

Lemma positive_part_bounds z : 0 <= positive_part z /\ z <= positive_part z.
Proof. unfold positive_part. destruct (Qlt_le_dec 0 z); lra. Qed.

Lemma positive_part_le z bound : 0 <= bound -> z <= bound -> positive_part z <= bound.
Proof. unfold positive_part. destruct (Qlt_le_dec 0 z); lra. Qed.

Section ThresholdAlgorithm.
  Variables (n : nat) (F : family) (x y : nat -> Q) (d : lottery set) (alpha : Q) (order : list nat).

  (** ** The algorithm, and what is measured *)

  (** T_i, when A has been selected. *)
  Definition threshold (A : set) (i : nat) : Q := alpha * base_price n F y d A i.

  (** Accept a value over its threshold. As with every rule, [run] refuses an element that is not feasible. *)
  Definition threshold_rule : rule :=
    fun past i => if Qlt_le_dec (threshold (selected past) i) (y i) then 1 else 0.

  (** (v - T_i)+, where T_i is infinite if A spans i. *)
  Definition surplus (A : set) (i : nat) (v : Q) : Q := if F (i :: A) then positive_part (v - threshold A i) else 0.

  (** Revenue adds up the thresholds of the selected elements, and Utility what their values have over them. *)
  Fixpoint revenue (past : history) : Q :=
    match past with
    | [] => 0
    | (i, Selected) :: earlier => threshold (selected earlier) i + revenue earlier
    | _ :: earlier => revenue earlier
    end.

  Fixpoint utility (past : history) : Q :=
    match past with
    | [] => 0
    | (i, Selected) :: earlier => positive_part (y i - threshold (selected earlier) i) + utility earlier
    | _ :: earlier => utility earlier
    end.

  (** The mean over the values v of a complete run. *)
  Local Notation E f := (mean_history F x threshold_rule f [] order).

  (** The mean over v_hat of R(A, v_hat), for the set A that has been selected. *)
  Definition left_over (past : history) : Q := mean_remaining n F y d (selected past).

  (** r(k), what is left over on average after k arrivals. *)
  Definition residual (k : nat) : Q := mean_history F x threshold_rule left_over [] (firstn k order).

  (** The middle term of (3) and (4): the mean over v_hat of the sum of (v_hat_i - T_i)+ over Opt(v_hat | A). *)
  Definition opt_surplus (past : history) : Q :=
    mean d (fun I =>
      sum (opt n F (selected past) (v_hat y I)) (fun i => surplus (selected_before past i) i (v_hat y I i))).

  Lemma threshold_rule_is_rule : is_rule threshold_rule.
  Proof. intros past i. unfold threshold_rule. destruct (Qlt_le_dec _ _); lra. Qed.

  Hypothesis is_matroid : matroid n F.
  Hypothesis decomposes : decomposition n F x d.
  Hypothesis values_nonneg : forall i, 0 <= y i.
  Hypothesis alpha_nonneg : 0 <= alpha.
  Hypothesis ordered : is_order n order.

  Let closed : downward_closed n F := matroid_closed n F is_matroid.

  (** To compare two means, compare the scores of each complete run. *)
  Lemma compare_runs f g :
    (forall final, possible F threshold_rule final -> Permutation (arrived final) (elements n) -> f final <= g final) ->
    E f <= E g.
  Proof.
    intros below. pose proof (proj1 (is_order_iff n order) ordered) as everyone.
    apply mean_history_le; [apply threshold_rule_is_rule | | exact I |].
    - intros i comes. apply (polytope_probabilities n F x); [now exists d |].
      now apply in_elements, (Permutation_in i everyone).
    - intros final can_happen arrivals. apply below; [assumption |].
      rewrite arrivals. simpl. now rewrite <- rev_alt, <- Permutation_rev.
  Qed.

  (** r(0) is the value of the ex-ante relaxation, and r(n) is left over after a complete run. *)
  Lemma residual_first : residual 0 == ex_ante n x y.
  Proof. unfold residual, left_over. cbn [firstn mean_history selected]. apply mean_remaining_empty; assumption. Qed.

  Lemma residual_last : residual n = E left_over.
  Proof.
    unfold residual. rewrite firstn_all2; [reflexivity |].
    rewrite (Permutation_length (proj1 (is_order_iff n order) ordered)). unfold elements. now rewrite seq_length.
  Qed.

  (** The algorithm's value is Revenue + Utility. *)
  Lemma value_splits past : possible F threshold_rule past -> sum (selected past) y == revenue past + utility past.
  Proof.
    induction past as [| [i []] earlier IH]; simpl; auto; [lra |].
    intros [accepted so_far]. rewrite (IH so_far). revert accepted. unfold willing, threshold_rule, positive_part.
    destruct (F (i :: selected earlier)); repeat destruct Qlt_le_dec; lra.
  Qed.

  (** ** Revenue *)

  (** The sum telescopes: each selection pays alpha times what it takes from the remaining value. *)
  Lemma lemma_3_5 : E revenue == alpha * (residual 0 - residual n).
  Proof.
    assert (constant : E (fun past => revenue past + alpha * left_over past) == 0 + alpha * residual 0).
    { apply (mean_history_steady F x threshold_rule (fun past => revenue past + alpha * left_over past)).
      intros past i. unfold arrive, left_over. simpl. unfold threshold, base_price. ring. }
    rewrite mean_history_plus, mean_history_scale in constant. rewrite residual_last. lra.
  Qed.

  (** ** Utility *)

  Lemma surplus_nonneg A i v : 0 <= surplus A i v.
  Proof. unfold surplus. destruct (F (i :: A)); [apply positive_part_bounds | lra]. Qed.

  (** No threshold is negative, so an element that is not drawn has no surplus. *)
  Lemma surplus_v_hat A i I : surplus A i (v_hat y I i) <= indicator (mem i I) * surplus A i (y i).
  Proof.
    unfold surplus, v_hat. destruct (F (i :: A)); [| lra].
    assert (price : 0 <= base_price n F y d A i) by (eapply base_price_nonneg; eassumption).
    pose proof (positive_part_bounds (y i - threshold A i)) as bounds.
    apply positive_part_le; destruct (mem i I); simpl; try lra. unfold threshold. nra.
  Qed.

  (** The sum, over the elements that have arrived, of the mean of (v_i - T_i)+ given the earlier values. *)
  Fixpoint offered (past : history) : Q :=
    match past with
    | [] => 0
    | (i, _) :: earlier => x i * surplus (selected earlier) i (y i) + offered earlier
    end.

  (** The repaired step. An element that is not selected has no surplus, even if it is spanned. *)
  Lemma utility_offered : E utility == E offered.
  Proof.
    assert (constant : E (fun past => utility past + -1 * offered past) == 0 + -1 * 0).
    { apply (mean_history_steady F x threshold_rule (fun past => utility past + -1 * offered past)).
      intros past i. unfold arrive. simpl. unfold willing, threshold_rule, surplus, positive_part.
      destruct (F (i :: selected past)); repeat destruct Qlt_le_dec; lra. }
    rewrite mean_history_plus, mean_history_scale in constant. lra.
  Qed.

  Lemma offered_as_sum past : NoDup (arrived past) ->
    offered past == sum (arrived past) (fun i => x i * surplus (selected_before past i) i (y i)).
  Proof.
    induction past as [| [j what] earlier IH]; simpl; [reflexivity |].
    intros [new distinct]%NoDup_cons_iff. rewrite Nat.eqb_refl, (IH distinct). apply Qplus_inj_l, sum_ext.
    intros i came. destruct (Nat.eqb_spec i j) as [-> | _]; [contradiction | reflexivity].
  Qed.

  (** v_hat_i is distributed as v_i, and Opt(v_hat | A) holds only some of the elements. *)
  Lemma equation_3 : E opt_surplus <= E utility.
  Proof.
    rewrite utility_offered. apply compare_runs. intros past _ everyone.
    rewrite offered_as_sum by (rewrite everyone; apply elements_NoDup). rewrite (sum_perm _ _ _ everyone).
    destruct decomposes as [is_lottery marginals].
    set (gain i := surplus (selected_before past i) i (y i)).
    apply Qle_trans with (mean d (fun I => sum (elements n) (fun i => gain i * indicator (mem i I)))).
    - apply (mean_le _ _ _ _ is_lottery). intros I _. rewrite (sum_over_set n).
      + apply sum_le. intros i _. unfold gain.
        pose proof (surplus_v_hat (selected_before past i) i I).
        pose proof (surplus_nonneg (selected_before past i) i (v_hat y I i)).
        destruct (mem i (opt _ _ _ _)); simpl; lra.
      + apply opt_NoDup.
      + apply opt_elements.
    - rewrite mean_sum. apply sum_le. intros i within%in_elements.
      rewrite mean_scale, <- (marginals i within). unfold gain. lra.
  Qed.

  (** No element of Opt(v | A) was spanned when it arrived, so v_i <= T_i + (v_i - T_i)+. Claim 3.7 bounds the T_i. *)
  Lemma remaining_le_surplus past v :
    possible F threshold_rule past ->
    remaining n F (selected past) v
    <= alpha * left_over past + sum (opt n F (selected past) v) (fun i => surplus (selected_before past i) i (v i)).
  Proof.
    intros so_far%(possible_feasible _ _ _ (empty_feasible n F closed)).
    pose proof (opt_feasible n F _ v so_far) as feasible.
    unfold remaining. set (S := opt n F (selected past) v) in *.
    assert (prices : sum S (fun i => base_price n F y d (selected_before past i) i) <= left_over past).
    { apply (claim_3_7 n F x); unfold S; auto using opt_NoDup, opt_disjoint, selected_before_incl. }
    apply Qle_trans with
      (sum S (fun i => threshold (selected_before past i) i + surplus (selected_before past i) i (v i))).
    - apply sum_le. intros i in_opt. unfold surplus.
      rewrite (subsets_feasible n F closed _ (S ++ selected past));
        auto using incl_cons, in_or_app, incl_appr, selected_before_incl.
      pose proof (positive_part_bounds (v i - threshold (selected_before past i) i)). lra.
    - unfold threshold. rewrite sum_plus, sum_scale. nra.
  Qed.

  (** The same bound, on average over v and v_hat. *)
  Lemma equation_4 : (1 - alpha) * E left_over <= E opt_surplus.
  Proof.
    rewrite <- mean_history_scale. apply compare_runs. intros past can_happen _.
    destruct decomposes as [is_lottery _].
    pose proof (mean_le _ _ _ _ is_lottery (fun I _ => remaining_le_surplus past (v_hat y I) can_happen)) as bound.
    rewrite mean_plus, (mean_const _ _ (alpha * left_over past) is_lottery) in bound.
    change (left_over past <= alpha * left_over past + opt_surplus past) in bound. lra.
  Qed.

  (** The utility is at least the share 1 - alpha of what is left over at the end. *)
  Lemma lemma_3_6 : (1 - alpha) * residual n <= E utility.
  Proof. rewrite residual_last. exact (Qle_trans _ _ _ equation_4 equation_3). Qed.

  (** ** The two together *)

  (** Add Lemmas 3.5 and 3.6. At alpha = 1/2, the terms in r(n) cancel. *)
  Lemma threshold_earnings :
    alpha * ex_ante n x y + (1 - 2 * alpha) * residual n <= earnings n F x y (fixed_order order) [(1, threshold_rule)].
  Proof.
    unfold earnings. rewrite expected_fixed by assumption. unfold mean. simpl. rewrite play_mean_history.
    assert (value : E (fun past => revenue past + utility past) <= E (fun past => sum (selected past) y)).
    { apply compare_runs. intros past can_happen _. rewrite (value_splits past can_happen). apply Qle_refl. }
    rewrite mean_history_plus, lemma_3_5, residual_first in value. pose proof lemma_3_6. lra.
  Qed.
End ThresholdAlgorithm.

(** The paper's own algorithm, with alpha = 1/2 and the prices of any decomposition of x, earns half. *)
Theorem threshold_algorithm_earns_half n F x y d order :
  matroid n F -> decomposition n F x d -> (forall i, 0 <= y i) -> is_order n order ->
  (1#2) * ex_ante n x y <= earnings n F x y (fixed_order order) [(1, threshold_rule n F y d (1#2))].
Proof.
  intros is_matroid decomposes values_nonneg ordered.
  eapply Qle_trans; [| apply threshold_earnings; try assumption]; lra.
Qed.

(** Every matroid has a 1/2-approximate ex-ante prophet inequality for Bernoulli values, in every known order. *)
Theorem theorem_3_4 : forall n F x y order,
  matroid n F -> in_polytope n F x -> (forall i, 0 <= y i) -> is_order n order ->
  exists s, is_scheme s /\ (1#2) * ex_ante n x y <= earnings n F x y (fixed_order order) s.
Proof.
  intros n F x y order is_matroid [d decomposes] values_nonneg ordered.
  exists [(1, threshold_rule n F y d (1#2))]. split.
  - apply single_rule_scheme, threshold_rule_is_rule.
  - now apply threshold_algorithm_earns_half.
Qed.
