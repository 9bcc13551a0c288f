(** * Theorem 1.5 for general values, in a random order *)

From Coq Require Import QArith Qreals Reals.
From ExactOcrs Require Import Definitions Runs.
From Paper Require Import Values Quantiles RandomOrder.
Open Scope Q_scope.

(** On a matroid, in a uniformly random order, an online algorithm earns 1 - 1/e of the ex-ante relaxation. *)
Theorem theorem_1_5_random : forall n F D top,
  matroid n F -> distributions n D -> relaxed_solution n F D top ->
  exists a, is_algorithm a /\
    ((1 - exp (-1)) * Q2R (relaxed_value n D top) <= Q2R (algorithm_value F D (random_order n) a))%R.
Proof.
  intros n F D top is_matroid values solution.
  destruct (lemma_3_3 n F D top values solution) as (x & y & feasible & nonneg & same_value & transfer).
  destruct (theorem_3_8 n F x y is_matroid feasible nonneg) as (s & valid & bound).
  destruct (transfer _ s (random_order_lottery n) valid) as (a & online & same_earnings).
  exists a. now rewrite (Qeq_eqR _ _ same_value), (Qeq_eqR _ _ same_earnings).
Qed.
