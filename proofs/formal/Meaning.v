(** * The definitions mean what their comments say

    A slip in Definitions.v could make every theorem true for the wrong reason. So here its lists are shown to be
    complete, its lotteries to have the right laws, and its runs to obey Definition 1.2. *)

From Coq Require Import Bool List QArith Lqa Lia Permutation FinFun.
From ExactOcrs Require Import Definitions Sums Runs.
Import ListNotations.
Open Scope Q_scope.

Lemma NoDup_apart {T} (a b : list T) : NoDup a -> NoDup b -> (forall t, In t a -> ~ In t b) -> NoDup (a ++ b).
Proof.
  induction 1 as [| t a fresh _ IH]; simpl; intros distinct apart; [assumption |].
  constructor; [rewrite in_app_iff; firstorder | auto].
Qed.

Lemma NoDup_prefixed {T} (t : T) lists : NoDup lists -> NoDup (map (cons t) lists).
Proof. apply Injective_map_NoDup. now intros a b [= same]. Qed.

(** ** Every order, once *)

Lemma insertions_NoDup i order : ~ In i order -> NoDup (insertions i order).
Proof.
  induction order as [| j later IH]; simpl; intros fresh; constructor.
  - easy.
  - constructor.
  - rewrite in_map_iff. intros [o [[= same _] _]]. tauto.
  - apply NoDup_prefixed. tauto.
Qed.

(** Taking i out again gives the order back, so different orders have different insertions. *)
Lemma insertion_undone i order o : ~ In i order -> In o (insertions i order) -> without i o = order.
Proof.
  intros fresh H. apply in_insertions in H as [a [b [-> ->]]]. rewrite <- (without_absent i _ fresh).
  unfold without. rewrite !filter_app. simpl. now rewrite Nat.eqb_refl.
Qed.

Lemma permutations_NoDup A : NoDup A -> NoDup (permutations A).
Proof.
  induction 1 as [| i A fresh _ IH]; simpl; [now repeat constructor |].
  assert (absent : forall o, In o (permutations A) -> ~ In i o).
  { intros o Ho. apply in_permutations in Ho. now rewrite Ho. }
  induction IH as [| order others new _ IH]; simpl in *; [constructor |].
  apply NoDup_apart; auto using insertions_NoDup.
  intros o Ho H. apply in_flat_map in H as [other [listed H]].
  apply insertion_undone in Ho, H; auto. congruence.
Qed.

Theorem every_order_once n :
  NoDup (permutations (elements n)) /\ forall o, In o (permutations (elements n)) <-> Permutation o (elements n).
Proof. split; [apply permutations_NoDup, elements_NoDup | apply in_permutations]. Qed.

(** ** Every subset, once *)

Lemma filter_listed keep U : In (filter keep U) (subsets U).
Proof.
  induction U as [| i U IH]; simpl; [now left |].
  apply in_or_app. destruct (keep i); [right; now apply in_map | now left].
Qed.

Lemma subsets_distinct U : NoDup U -> NoDup (subsets U).
Proof.
  induction 1 as [| i U fresh _ IH]; simpl; [now repeat constructor |].
  apply NoDup_apart; [assumption | now apply NoDup_prefixed |].
  intros A HA H. apply in_map_iff in H as [B [<- _]]. apply fresh, (subsets_incl _ _ HA). now left.
Qed.

(** A listed subset is determined by its members. *)
Lemma listed_is_filter U : NoDup U -> forall A, In A (subsets U) -> filter (fun i => mem i A) U = A.
Proof.
  induction 1 as [| i U fresh _ IH]; cbn [subsets filter]; intros A H; [now destruct H as [<- | []] |].
  apply in_app_or in H as [H | H].
  - rewrite (proj2 (mem_not_In i A)); [now apply IH |]. intros Hi. now apply fresh, (subsets_incl _ _ H).
  - apply in_map_iff in H as [B [<- H]]. rewrite mem_cons_same. f_equal.
    transitivity (filter (fun j => mem j B) U); [| now apply IH].
    apply filter_ext_in. intros j Hj. apply mem_cons_other. congruence.
Qed.

(** The members of A, in rising order. *)
Definition sorted_set (n : nat) (A : set) : set := filter (fun i => mem i A) (elements n).

Lemma in_sorted_set n A i : incl A (elements n) -> In i (sorted_set n A) <-> In i A.
Proof. intros within. unfold sorted_set. rewrite filter_In, mem_In. intuition. Qed.

Lemma sorted_set_same n A B : (forall i, In i A <-> In i B) -> sorted_set n A = sorted_set n B.
Proof. intros same. apply filter_ext. intros i. apply eq_true_iff_eq. now rewrite !mem_In. Qed.

Theorem every_subset_once n :
  NoDup (subsets (elements n)) /\
  (forall A, In A (subsets (elements n)) -> incl A (elements n)) /\
  forall B, incl B (elements n) -> exists! A, In A (subsets (elements n)) /\ forall i, In i A <-> In i B.
Proof.
  split; [apply subsets_distinct, elements_NoDup |]. split; [apply subsets_incl |].
  intros B within. exists (sorted_set n B). split.
  - split; [apply filter_listed | intros i; now apply in_sorted_set].
  - intros A [listed same]. rewrite <- (sorted_set_same n A B same).
    now apply listed_is_filter; [apply elements_NoDup |].
Qed.

(** ** The law of the active set *)

Lemma product_nonnegative {T} (l : list T) f : (forall t, In t l -> 0 <= f t) -> 0 <= product l f.
Proof. induction l; simpl; intros H; [lra | apply Qmult_le_0_compat; auto]. Qed.

Theorem active_sets_lottery n x : probabilities n x -> lottery_over (fun A => incl A (elements n)) (active_sets n x).
Proof.
  intros bounds. split.
  - rewrite <- (activations_const (elements n) x 1 (elements_NoDup n)). apply sum_ext. intros [p A] _. simpl. ring.
  - intros p A H. apply in_map_iff in H as [B [[= <- <-] listed]]. split; [| now apply subsets_incl].
    apply product_nonnegative. intros i Hi. apply in_elements, bounds in Hi. destruct (mem i B); lra.
Qed.

(** All of S is active with the product of its members' probabilities. *)
Theorem active_independently n x S : NoDup S -> incl S (elements n) ->
  mean (active_sets n x) (fun A => indicator (forallb (fun i => mem i A) S)) == product S x.
Proof.
  change (active_sets n x) with (activations (elements n) x). pose proof (elements_NoDup n) as distinct.
  induction 1 as [| i S fresh _ IH]; intros within; [now apply (activations_const _ x 1) |].
  apply incl_cons_inv in within as [Hi within].
  rewrite (mean_ext _ _ (fun A => if mem i A then indicator (forallb (fun j => mem j A) S) else 0))
    by (intros _ A _; simpl; now destruct (mem i A)).
  rewrite activations_split, IH, activations_const; try easy; [simpl; ring |].
  intros A B same. clear IH within. induction S as [| j S IH]; simpl in *; [reflexivity |].
  rewrite (same j) by tauto. destruct (mem j B); [apply IH; tauto | reflexivity].
Qed.

Theorem active_with_probability n x i : (i < n)%nat -> mean (active_sets n x) (fun A => indicator (mem i A)) == x i.
Proof.
  intros Hi. transitivity (product [i] x); [| simpl; ring]. rewrite <- (active_independently n).
  - apply mean_ext. intros _ A _. simpl. now rewrite andb_true_r.
  - now repeat constructor.
  - intros j [<- | []]. now apply in_elements.
Qed.

(** ** What a run can select *)

Lemma run_constant F accept active c coming : forall past, run F accept active (fun _ => c) past coming == c.
Proof.
  induction coming as [| i later IH]; intros past; simpl; [reflexivity |].
  destruct (mem i active); rewrite !IH; ring.
Qed.

(** A run is a mean over the feasible sets of active elements: no other set's score counts. *)
Lemma run_monotone F accept active f g coming :
  is_rule accept -> (forall A, F A = true -> incl A active -> f A <= g A) ->
  forall past, F (selected past) = true -> incl (selected past) active ->
  run F accept active f past coming <= run F accept active g past coming.
Proof.
  intros bounds below. induction coming as [| i later IH]; intros past feasible within; simpl; [auto |].
  destruct (mem i active) eqn:is_active; [apply mem_In in is_active | now apply IH].
  pose proof (IH ((i, Refused) :: past) feasible within) as refused.
  destruct (F (i :: selected past)) eqn:fits; [| lra].
  pose proof (IH ((i, Selected) :: past) fits (incl_cons is_active within)) as taken.
  specialize (bounds past i). nra.
Qed.

(** Properties (i) and (ii) of Definition 1.2: with probability 1, the selection is feasible and all of it is active. *)
Theorem run_selects_feasible_active F accept active order : F [] = true -> is_rule accept ->
  run F accept active (fun A => indicator (F A && forallb (fun i => mem i active) A)) [] order == 1.
Proof.
  intros empty bounds. rewrite <- (run_constant F accept active 1 order []).
  apply Qle_antisym; apply run_monotone; try easy; intros A feasible within; [apply indicator_bounds |].
  rewrite feasible, (proj2 (forallb_forall _ A)); [simpl; lra |]. intros i Hi. now apply mem_In, within.
Qed.

(** So no scheme is more than 1-selectable. *)
Theorem selection_between n F x orders s i :
  F [] = true -> probabilities n x -> lottery_over (is_order n) orders -> is_scheme s -> (i < n)%nat ->
  0 <= selection n F x orders s i <= x i.
Proof.
  intros empty bounds are_orders are_rules Hi. pose proof (active_sets_lottery n x bounds) as are_sets. split.
  - rewrite <- (mean_const _ s 0 are_rules). apply (mean_le _ _ _ _ are_rules). intros accept is_a_rule.
    rewrite <- (mean_const _ orders 0 are_orders). apply (mean_le _ _ _ _ are_orders). intros order _.
    rewrite <- (mean_const _ _ 0 are_sets). apply (mean_le _ _ _ _ are_sets). intros active _.
    rewrite <- (run_constant F accept active 0 order []). apply run_monotone; try easy.
    intros. apply indicator_bounds.
  - rewrite <- (mean_const _ s (x i) are_rules). apply (mean_le _ _ _ _ are_rules). intros accept is_a_rule.
    rewrite <- (mean_const _ orders (x i) are_orders). apply (mean_le _ _ _ _ are_orders). intros order _.
    rewrite <- (active_with_probability n x i Hi). apply (mean_le _ _ _ _ are_sets). intros active _.
    rewrite <- (run_constant F accept active (indicator (mem i active)) order []). apply run_monotone; try easy.
    intros A _ within. destruct (mem i A) eqn:held; [| apply indicator_bounds].
    apply mem_In, within, mem_In in held. rewrite held. lra.
Qed.
