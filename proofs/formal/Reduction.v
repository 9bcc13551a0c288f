(** * From ex-ante prophet inequalities to contention resolution schemes (Section 2.1, Theorem 1.4)

    The paper also argues that the scheme can be computed. Only its existence is proved here. *)

From Coq Require Import Bool List QArith Lqa Lia Setoid Morphisms.
From ExactOcrs Require Import Definitions Sums Runs.
From Paper Require Import Duality Deterministic.
Import ListNotations.
Open Scope Q_scope.

Lemma active_chance_nonneg n x p A : probabilities n x -> In (p, A) (active_sets n x) -> 0 <= p.
Proof.
  intros bounded (B & [= <- _] & _)%in_map_iff.
  assert (within : forall i, In i (elements n) -> 0 <= x i <= 1) by (intros i ?%in_elements; auto).
  induction (elements n) as [| i rest IH]; simpl in *; [lra |].
  apply Qmult_le_0_compat; [| auto]. destruct (within i); [now left |]. destruct (mem i B); lra.
Qed.

Lemma run_not_negative F accept active score coming :
  is_rule accept -> (forall A, 0 <= score A) -> forall past, 0 <= run F accept active score past coming.
Proof.
  intros valid nonneg. induction coming as [| i later IH]; intros past; simpl; [apply nonneg |].
  destruct (mem i active); [| apply IH].
  pose proof (IH ((i, Selected) :: past)). pose proof (IH ((i, Refused) :: past)). pose proof (valid past i).
  destruct (F (i :: selected past)); nra.
Qed.

Lemma some_positive (x : nat -> Q) n : (exists i, (i < n)%nat /\ 0 < x i) \/ (forall i, (i < n)%nat -> x i <= 0).
Proof.
  destruct (positive_among x (elements n)) as [| i others] eqn:found.
  - right. intros i Hi%in_elements. apply Qnot_lt_le. intros sign.
    apply (in_nil (a := i)). rewrite <- found. now apply in_positive_among.
  - left. exists i. rewrite <- in_elements, <- in_positive_among, found. now left.
Qed.

Section Reduction.
  Variables (n : nat) (F : family) (x : nat -> Q) (orders : arrival).
  Hypothesis orders_valid : lottery_over (is_order n) orders.
  Hypothesis x_bounded : probabilities n x.

  (** The paper's q: the probability that a rule selects i. *)
  Definition chance (accept : rule) (i : nat) : Q := worth n F x orders (fun A => indicator (mem i A)) accept.

  Lemma chance_nonneg accept i : is_rule accept -> 0 <= chance accept i.
  Proof.
    intros valid. rewrite <- (mean_const _ _ 0 orders_valid). apply (mean_le _ _ _ _ orders_valid). intros order _.
    apply sum_nonneg. intros [p A] drawn. apply Qmult_le_0_compat.
    - now apply (active_chance_nonneg n x p A).
    - apply run_not_negative; [assumption |]. intros. apply indicator_bounds.
  Qed.

  Lemma worth_chance y accept : worth n F x orders (fun A => sum A y) accept == dot n y (chance accept).
  Proof.
    assert (alone : forall score, worth n F x orders score accept == expected n F x orders [(1, accept)] score).
    { intros score. change (worth n F x orders score accept == 1 * worth n F x orders score accept + 0). ring. }
    unfold dot, chance. setoid_rewrite alone. now apply (earnings_selection n F x y orders [(1, accept)]).
  Qed.

  Lemma nothing_reachable : reachable n (deterministic_rules orders) chance x 0.
  Proof.
    assert (exists accept, In accept (deterministic_rules orders)) as [accept listed] by apply tables_nonempty.
    exists [(1, accept)]. split; [split |].
    - simpl. lra.
    - intros ? ? [[= <- <-] | []]. split; [lra | assumption].
    - intros i _. pose proof (chance_nonneg accept i (tables_rules _ _ listed)). unfold mean. simpl. lra.
  Qed.

  (** A solution of the primal program is a scheme. *)
  Lemma reachable_selectable c :
    reachable n (deterministic_rules orders) chance x c -> exists s, selectable n F x orders s c.
  Proof.
    intros (s & [total entries] & covers). exists s. split; [split |]; try assumption.
    intros p accept [Hp listed%tables_rules]%entries. auto.
  Qed.

  Lemma selectable_less s c less : selectable n F x orders s c -> less <= c -> selectable n F x orders s less.
  Proof.
    intros [valid covers] smaller. split; [assumption |].
    intros i Hi. specialize (covers i Hi). specialize (x_bounded i Hi). nra.
  Qed.

  (** Section 2.1, the easy direction: a c-selectable scheme is a c-approximate ex-ante prophet inequality. *)
  Theorem weak_duality s c y :
    selectable n F x orders s c -> (forall i, 0 <= y i) -> c * ex_ante n x y <= earnings n F x y orders s.
  Proof.
    intros [_ covers] nonneg. rewrite earnings_selection by assumption. unfold ex_ante. rewrite <- sum_scale.
    apply sum_le. intros i Hi%in_elements. specialize (covers i Hi). specialize (nonneg i). nra.
  Qed.

  (** Section 2.1: some scheme is c-selectable, and at some values no scheme earns more than c times the relaxation. *)
  Theorem strong_duality :
    (exists i, (i < n)%nat /\ 0 < x i) ->
    exists c s y,
      selectable n F x orders s c /\ (forall i, 0 <= y i) /\ ex_ante n x y == 1 /\
      forall other, is_scheme other -> earnings n F x y orders other <= c.
  Proof.
    intros nonzero.
    destruct (lp_duality n _ chance x nonzero nothing_reachable) as (c & y & reached & nonneg & total & bound).
    destruct (reachable_selectable c reached) as [s good]. exists c, s, y. do 2 (split; [assumption |]). split.
    - rewrite <- total. apply sum_ext. intros. lra.
    - intros other. apply deterministic_suffice. intros table listed. rewrite worth_chance. now apply bound.
  Qed.

  (** If x is 0 there is no such y, and nothing to ask of a scheme. *)
  Lemma selectable_at_zero c : (forall i, (i < n)%nat -> x i <= 0) -> exists s, selectable n F x orders s c.
  Proof.
    intros zero. destruct (reachable_selectable 0 nothing_reachable) as (s & valid & covers).
    exists s. split; [assumption |]. intros i Hi. specialize (covers i Hi). specialize (zero i Hi).
    destruct (x_bounded i Hi). setoid_replace (x i) with 0 by lra. lra.
  Qed.

  (** So every instance has a best selectability, and it is rational. *)
  Theorem optimum_attained : exists c, best_selectability n F x orders c.
  Proof.
    assert (perfect : (exists s, selectable n F x orders s 1) -> best_selectability n F x orders 1).
    { intros reached. split; [lra | auto]. }
    destruct (some_positive x n) as [nonzero | zero]; [| exists 1; now apply perfect, selectable_at_zero].
    destruct (strong_duality nonzero) as (c & s & y & good & nonneg & total & bound).
    destruct (Qlt_le_dec c 1) as [below | above].
    - exists c. split; [lra |]. split; [now exists s |]. intros rival other _ reached.
      pose proof (weak_duality rival other y reached nonneg) as earns. rewrite total in earns.
      specialize (bound rival (proj1 reached)). lra.
    - exists 1. apply perfect. exists s. now apply (selectable_less s c).
  Qed.

  (** The reduction needs nothing of the family, and of x only that it holds probabilities. *)
  Theorem reduction c :
    (forall y, (forall i, 0 <= y i) -> exists s, is_scheme s /\ c * ex_ante n x y <= earnings n F x y orders s) ->
    exists s, selectable n F x orders s c.
  Proof.
    intros prophet. destruct (some_positive x n) as [nonzero | zero]; [| now apply selectable_at_zero].
    destruct (strong_duality nonzero) as (best & s & y & good & nonneg & total & bound).
    destruct (prophet y nonneg) as (algorithm & valid%bound & earns). rewrite total in earns.
    exists s. apply (selectable_less s best); [assumption | lra].
  Qed.
End Reduction.

(** Theorem 1.4, for any arrival model: a c-approximate ex-ante prophet inequality gives a c-selectable scheme.
    Bernoulli instances are all that it asks for. *)
Theorem theorem_1_4 : forall n F x orders c,
  downward_closed n F -> in_polytope n F x -> lottery_over (is_order n) orders ->
  (forall y, (forall i, 0 <= y i) -> exists s, is_scheme s /\ c * ex_ante n x y <= earnings n F x y orders s) ->
  exists s, selectable n F x orders s c.
Proof. intros n F x orders c _ bounded%polytope_probabilities orders_valid. now apply reduction. Qed.
