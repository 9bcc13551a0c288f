(** * Theorem 1.4 for a real constant, such as 1 - 1/e

    The best selectability is rational and attained. So one scheme reaches the real constant itself, and not only each
    rational below it. *)

From Coq Require Import QArith Qreals Reals Lra.
From ExactOcrs Require Import Definitions Runs.
From Paper Require Import Reduction.
Open Scope Q_scope.

Theorem theorem_1_4_real : forall n F x orders (ratio : R),
  in_polytope n F x -> lottery_over (is_order n) orders -> (ratio <= 1)%R ->
  (forall y, (forall i, 0 <= y i) ->
   exists s, is_scheme s /\ (ratio * Q2R (ex_ante n x y) <= Q2R (earnings n F x y orders s))%R) ->
  exists s c, selectable n F x orders s c /\ (ratio <= Q2R c)%R.
Proof.
  intros n F x orders ratio bounded%polytope_probabilities orders_valid at_most_one prophet.
  destruct (some_positive x n) as [nonzero | zero].
  - destruct (strong_duality n F x orders orders_valid bounded nonzero) as (c & s & y & good & nonneg & total & bound).
    destruct (prophet y nonneg) as (algorithm & valid%bound%Qle_Rle & earns).
    rewrite (Qeq_eqR _ _ total), RMicromega.Q2R_1 in earns. exists s, c. split; [assumption | lra].
  - destruct (selectable_at_zero n F x orders orders_valid bounded 1 zero) as [s good].
    exists s, 1. now rewrite RMicromega.Q2R_1.
Qed.
