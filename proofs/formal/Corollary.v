(** * Corollary 1.6 in a fixed order: every matroid has a 1/2-OCRS *)

From Coq Require Import QArith.
From ExactOcrs Require Import Definitions Runs.
From Paper Require Import Reduction FixedOrder.
Open Scope Q_scope.

(** Theorem 1.4, applied to Theorem 3.4. As in the paper, the scheme knows the order. *)
Theorem corollary_1_6_half : forall n F x order,
  matroid n F -> in_polytope n F x -> is_order n order ->
  exists s, selectable n F x (fixed_order order) s (1#2).
Proof.
  intros n F x order is_matroid inside valid. apply theorem_1_4.
  - now apply matroid_closed.
  - assumption.
  - now apply fixed_order_lottery.
  - intros y nonneg. now apply theorem_3_4.
Qed.
