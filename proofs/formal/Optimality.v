(** * No constant over 1/2 is possible in a fixed order

    At most one of two elements may be selected. The first is almost always active, and the second rarely. *)

From Coq Require Import Bool List QArith Lqa Lia.
From ExactOcrs Require Import Definitions Sums Runs.
From Paper Require Import AppendixA.
Import ListNotations.
Open Scope Q_scope.

(** x = (1 - eps, eps), in this order. *)
Definition lopsided (eps : Q) (i : nat) : Q := match i with O => 1 - eps | _ => eps end.
Definition likely_first : list nat := [0; 1]%nat.

Lemma likely_first_is_order : is_order 2 likely_first.
Proof. now left. Qed.

Lemma lopsided_in_polytope eps : 0 <= eps <= 1 -> in_polytope 2 (at_most_one 2) (lopsided eps).
Proof.
  intros bounds. exists [(1 - eps, [0%nat]); (eps, [1%nat])]. split; [split |].
  - simpl. ring.
  - intros p A [[= <- <-] | [[= <- <-] | []]]; (split; [lra | reflexivity]).
  - intros [| [| i]] within; [| | lia]; unfold mean; simpl; ring.
Qed.

(** The second element can be selected only if it is active and the first was not selected. *)
Lemma rule_trade_off eps accept : 0 <= eps <= 1 -> is_rule accept ->
  let chance i := play (at_most_one 2) (lopsided eps) accept (fun A => indicator (mem i A)) [] likely_first in
  eps * chance 0%nat + chance 1%nat <= eps.
Proof.
  intros bounds valid. cbv - [Qplus Qmult Qminus Qle].
  pose proof (valid [] 0%nat) as first.
  pose proof (valid [(0%nat, Refused)] 1%nat) as after_refused.
  pose proof (valid [(0%nat, Inactive)] 1%nat) as after_inactive.
  set (a := accept [] 0%nat) in *.
  assert (refused : 0 <= eps * ((1 - eps) * ((1 - a) * (1 - accept [(0%nat, Refused)] 1%nat)))).
  { repeat apply Qmult_le_0_compat; lra. }
  assert (inactive : 0 <= eps * (eps * (1 - accept [(0%nat, Inactive)] 1%nat))).
  { repeat apply Qmult_le_0_compat; lra. }
  lra.
Qed.

(** On this example no scheme beats 1 / (2 - eps), which tends to 1/2. *)
Theorem two_element_bound eps s c : 0 < eps <= 1 ->
  selectable 2 (at_most_one 2) (lopsided eps) (fixed_order likely_first) s c -> c <= 1 / (2 - eps).
Proof.
  intros bounds [valid reaches].
  set (chance := selection 2 (at_most_one 2) (lopsided eps) (fixed_order likely_first) s) in *.
  assert (trade_off : eps * chance 0%nat + chance 1%nat <= eps).
  { unfold chance, selection. rewrite !expected_fixed by apply likely_first_is_order.
    rewrite <- mean_scale, <- mean_plus. apply Qle_trans with (mean s (fun _ => eps)).
    - apply (mean_le is_rule _ _ _ valid). intros accept. apply rule_trade_off. lra.
    - rewrite (mean_const is_rule _ _ valid). apply Qle_refl. }
  assert (first : c * (1 - eps) <= chance 0%nat) by (apply (reaches 0%nat); lia).
  assert (second : c * eps <= chance 1%nat) by (apply (reaches 1%nat); lia).
  apply Qle_shift_div_l; [lra |]. apply (Qmult_le_l _ _ eps); nra.
Qed.

(** For c > 1/2, it is false that every matroid has a c-OCRS at every x in its polytope, in every order.
    Take eps = 1 - 1 / (2 c). Then c (2 - eps) = c + 1/2, which is over 1. *)
Theorem half_is_optimal c : 1#2 < c ->
  ~ forall n F x order, matroid n F -> in_polytope n F x -> is_order n order ->
    exists s, selectable n F x (fixed_order order) s c.
Proof.
  intros over_half claim. set (eps := 1 - 1 / (2 * c)).
  assert (chosen : c * (2 - eps) == c + (1#2)) by (unfold eps; field; lra).
  assert (bounds : 0 < eps <= 1) by (split; nra).
  destruct (claim 2%nat (at_most_one 2) (lopsided eps) likely_first) as [s reaches].
  - apply at_most_one_matroid.
  - apply lopsided_in_polytope. lra.
  - apply likely_first_is_order.
  - apply (two_element_bound eps s c bounds) in reaches.
    assert (inverse : 1 / (2 - eps) * (2 - eps) == 1) by (field; lra). nra.
Qed.

(** In particular, Corollary 1.6 is false with 3/5 in place of 1/2. *)
Corollary no_three_fifths :
  ~ forall n F x order, matroid n F -> in_polytope n F x -> is_order n order ->
    exists s, selectable n F x (fixed_order order) s (3#5).
Proof. apply half_is_optimal. lra. Qed.
