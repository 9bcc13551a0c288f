(** * What the checker's [true] means

    The three theorems at the end state it in the words of the definitions. *)

From Coq Require Import Bool List QArith Lqa Lia Permutation.
From ExactOcrs Require Import Definitions Sums Runs CheckCompute CheckValues.
Import ListNotations.
Open Scope Q_scope.

(** ** The instance *)

Lemma generated_by_iff maximal A : generated_by maximal A = true <-> exists B, In B maximal /\ incl A B.
Proof.
  unfold generated_by, incl. rewrite existsb_exists.
  setoid_rewrite forallb_forall. setoid_rewrite mem_In. reflexivity.
Qed.

Lemma check_family_sound n maximal : check_family n maximal = true -> downward_closed n (generated_by maximal).
Proof.
  intros [empty bounded]%andb_prop. split.
  - exact empty.
  - intros A [B [listed within]]%generated_by_iff i member. apply in_elements, Nat.ltb_lt.
    rewrite forallb_forall in bounded. specialize (bounded B listed). rewrite forallb_forall in bounded. auto.
  - intros A B smaller [C [listed within]]%generated_by_iff. apply generated_by_iff. eauto using incl_tran.
Qed.

Lemma forallb_elements n test : forallb test (elements n) = true -> forall i, (i < n)%nat -> test i = true.
Proof. rewrite forallb_forall. intros all i element. now apply all, in_elements. Qed.

Lemma check_probabilities_sound n x : check_probabilities n x = true -> probabilities n x.
Proof.
  intros checked i element. rewrite <- !Qle_bool_iff. apply andb_prop, (forallb_elements _ _ checked i element).
Qed.

Lemma check_order_sound n order : check_order n order = true -> is_order n order.
Proof.
  intros [count%Nat.eqb_eq all]%andb_prop. apply is_order_iff, Permutation_sym, NoDup_Permutation_bis.
  - apply elements_NoDup.
  - unfold elements. rewrite seq_length. lia.
  - intros i element%in_elements. apply mem_In, (forallb_elements _ _ all i element).
Qed.

Lemma check_lottery_sound {T} (allowed : T -> bool) d :
  check_lottery allowed d = true -> lottery_over (fun t => allowed t = true) d.
Proof.
  intros [total%Qeq_bool_iff entries]%andb_prop. split.
  - now rewrite <- quick_sum_eq.
  - intros p t listed. rewrite forallb_forall in entries.
    rewrite <- Qle_bool_iff. apply andb_prop, (entries _ listed).
Qed.

(** ** The two bounds, in an arrival model that [game] describes *)

Section Optimum.
  Variables (random : bool) (order : list nat) (n : nat) (F G : family) (x : nat -> Q) (orders : arrival).
  Hypothesis same_family : forall A, G A = F A.
  Hypothesis closed : downward_closed n F.
  Hypothesis chances : probabilities n x.
  Hypothesis within : incl order (elements n).
  Hypothesis arrivals : lottery_over (is_order n) orders.
  Hypothesis described : forall s score,
    expected n F x orders s score == mean s (fun accept => game F x accept score random (length order) [] order).

  Lemma family_in_order A : G (in_order A) = F A.
  Proof.
    rewrite same_family. apply eq_true_iff_eq.
    split; apply (subsets_feasible n F closed); intros i; now rewrite in_order_perm.
  Qed.

  (** The mixture of policies is a scheme that reaches c. *)
  Lemma check_lower_sound c policies :
    check_lower random order n G x c policies = true -> exists s, selectable n F x orders s c.
  Proof.
    intros [[total entries]%check_lottery_sound reached]%andb_prop.
    exists (map (fun entry => (fst entry, policy_rule order (snd entry))) policies). split; [split |].
    - now rewrite sum_map.
    - intros p accept [[q accepts] [[= <- <-] listed]]%in_map_iff.
      split; [apply (entries _ _ listed) | intros past i; apply indicator_bounds].
    - intros i element. apply (forallb_elements _ _ reached), Qle_bool_iff in element.
      apply (Qle_trans _ _ _ element). unfold selection. rewrite described, quick_sum_eq. unfold mean.
      rewrite !sum_map. apply sum_le. intros [p accepts] _. cbn [fst snd].
      rewrite <- (policy_value random n F _ x family_in_order order accepts i _ [(order, [])] []).
      apply Qle_refl.
  Qed.

  Lemma earnings_le_best y s :
    is_scheme s -> earnings n F x y orders s <= best_earnings random order G x y.
  Proof.
    intros valid. unfold earnings. rewrite described, <- (mean_const is_rule s (best_earnings _ _ _ _ _) valid).
    apply (mean_le is_rule _ _ _ valid). intros accept valid_rule.
    exact (best_value random n F _ x family_in_order accept y _ chances valid_rule _ [] order within).
  Qed.

  (** Weak duality: a scheme that reaches [other] earns that share of the ex-ante value, for any weights y >= 0. *)
  Lemma check_upper_sound c y :
    check_upper random order n G x c y = true ->
    forall s other, other <= 1 -> selectable n F x orders s other -> other <= c.
  Proof.
    unfold check_upper. intros checked s other at_most_one [valid reached].
    destruct (Qle_bool 1 c) eqn:whole; [apply Qle_bool_iff in whole; lra |].
    apply andb_prop in checked as [[signs positive]%andb_prop bounded%Qle_bool_iff].
    rewrite negb_true_iff, <- not_true_iff_false, Qle_bool_iff in positive.
    rewrite quick_sum_eq in positive, bounded. fold (ex_ante n x y) in positive, bounded.
    assert (share : other * ex_ante n x y <= earnings n F x y orders s).
    { rewrite earnings_selection by assumption. unfold ex_ante. rewrite <- sum_scale.
      apply sum_le. intros i element%in_elements. specialize (reached i element).
      apply (forallb_elements _ _ signs), Qle_bool_iff in element. nra. }
    pose proof (earnings_le_best y s valid) as best. nra.
  Qed.
End Optimum.

(** Both bounds together, in either arrival model. *)
Lemma check_optimum_sound random order n maximal x orders c w :
  let F := generated_by maximal in
  incl order (elements n) ->
  lottery_over (is_order n) orders ->
  (forall s score,
    expected n F x orders s score == mean s (fun accept => game F x accept score random (length order) [] order)) ->
  check_optimum random order n maximal x c w = true ->
  probabilities n x /\ downward_closed n F /\ best_selectability n F x orders c.
Proof.
  intros F within arrivals described. unfold check_optimum. rewrite !andb_true_iff, Qle_bool_iff.
  intros [[[[closed%check_family_sound chances%check_probabilities_sound] at_most_one] lower] upper].
  assert (same_family : forall A, quick_family n (quick_generated maximal) A = F A).
  { intros A. rewrite quick_family_eq. apply quick_generated_eq. }
  split; [exact chances |]. split; [exact closed |]. split; [exact at_most_one |]. split.
  - eapply check_lower_sound; eassumption.
  - eapply check_upper_sound; eassumption.
Qed.

(** ** The theorems *)

(** If [check_fixed] says true, the instance is well formed, and c is its best selectability in this order. *)
Theorem check_fixed_sound n maximal x order c w :
  check_fixed n maximal x order c w = true ->
  is_order n order /\
  (forall i, (i < n)%nat -> 0 <= x i <= 1) /\
  downward_closed n (generated_by maximal) /\
  best_selectability n (generated_by maximal) x (fixed_order order) c.
Proof.
  intros [valid%check_order_sound checked]%andb_prop. split; [exact valid |].
  assert (shuffled : Permutation order (elements n)) by now apply is_order_iff.
  apply (check_optimum_sound false order) with (w := w); [| now apply fixed_order_lottery | | exact checked].
  - intros i. apply Permutation_in, shuffled.
  - intros s score. rewrite expected_fixed by exact valid. apply mean_ext. intros _ accept _.
    symmetry. apply game_fixed. rewrite shuffled. apply elements_NoDup.
Qed.

(** If [check_random] says true, the instance is well formed, and c is its best selectability in a random order. *)
Theorem check_random_sound n maximal x c w :
  check_random n maximal x c w = true ->
  (forall i, (i < n)%nat -> 0 <= x i <= 1) /\
  downward_closed n (generated_by maximal) /\
  best_selectability n (generated_by maximal) x (random_order n) c.
Proof.
  unfold check_random. intros checked.
  apply (check_optimum_sound true (elements n)) with (w := w);
    [apply incl_refl | apply random_order_lottery | | exact checked].
  intros s score. rewrite expected_random. apply mean_ext. intros _ accept _.
  rewrite game_random. unfold elements. now rewrite seq_length.
Qed.

(** If [check_polytope] says true, x is a convex combination of feasible sets. *)
Theorem check_polytope_sound n F x d : check_polytope n F x d = true -> in_polytope n F x.
Proof.
  intros [feasible%check_lottery_sound marginals]%andb_prop. exists d. split; [exact feasible |].
  intros i element. apply (forallb_elements _ _ marginals), Qeq_bool_iff in element.
  now rewrite quick_sum_eq in element.
Qed.
