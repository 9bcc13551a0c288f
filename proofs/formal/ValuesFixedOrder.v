(** * Theorem 1.5 for general values, in a fixed order *)

From Coq Require Import QArith.
From ExactOcrs Require Import Definitions Runs.
From Paper Require Import Values Quantiles FixedOrder.
Open Scope Q_scope.

(** On a matroid, in any order known in advance, an online algorithm earns half of the ex-ante relaxation. *)
Theorem theorem_1_5_half : forall n F D top order,
  matroid n F -> distributions n D -> relaxed_solution n F D top -> is_order n order ->
  exists a, is_algorithm a /\ (1 # 2) * relaxed_value n D top <= algorithm_value F D (fixed_order order) a.
Proof.
  intros n F D top order is_matroid values solution ordered.
  destruct (lemma_3_3 n F D top values solution) as (x & y & feasible & nonneg & same_value & transfer).
  destruct (theorem_3_4 n F x y order is_matroid feasible nonneg ordered) as (s & valid & bound).
  destruct (transfer _ s (fixed_order_lottery n order ordered) valid) as (a & online & same_earnings).
  exists a. now rewrite same_value, same_earnings.
Qed.
