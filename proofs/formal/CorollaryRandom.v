(** * Corollary 1.6 in a random order: every matroid has a (1 - 1/e)-RCRS *)

From Coq Require Import QArith Qreals Reals Lra.
From ExactOcrs Require Import Definitions Runs.
From Paper Require Import RealReduction RandomOrder.
Open Scope Q_scope.

(** Theorem 1.4, applied to Theorem 3.8. *)
Theorem corollary_1_6_random : forall n F x,
  matroid n F -> in_polytope n F x ->
  exists s c, selectable n F x (random_order n) s c /\ (1 - exp (-1) <= Q2R c)%R.
Proof.
  intros n F x is_matroid inside. apply theorem_1_4_real.
  - assumption.
  - apply random_order_lottery.
  - pose proof (exp_pos (-1)). lra.
  - intros y nonneg. now apply theorem_3_8.
Qed.
