(** * Theorem 3.8: 1 - 1/e of the ex-ante value, in random order

    One scheme meets the rational guarantee of every clock. Only the limit of these needs the real numbers. *)

From Coq Require Import QArith Qreals Reals Lra.
From ExactOcrs Require Import Definitions Sums Runs.
From Paper Require Import RemainingValue Clock ClockBestRule ClockThresholds ClockFine.
Local Open Scope R_scope.

Lemma decay_below_exp step k : (0 <= step <= 1)%Q -> Q2R (decay step k) <= exp (- Q2R (count k * step)).
Proof.
  intros bounds. induction k as [| k IH]; cbn [decay]; rewrite !Q2R_mult in *.
  - change (count 0) with 0%Q. rewrite RMicromega.Q2R_0, RMicromega.Q2R_1, Rmult_0_l, Ropp_0, exp_0. lra.
  - rewrite (Qeq_eqR _ _ (count_S k)), Q2R_plus, Q2R_minus, RMicromega.Q2R_1.
    replace (- ((Q2R (count k) + 1) * Q2R step)) with (- Q2R step + - (Q2R (count k) * Q2R step)) by ring.
    rewrite exp_plus. pose proof (Qle_Rle _ _ (proj1 (decay_bounds step k bounds))).
    pose proof (Qle_Rle _ _ (proj2 bounds)). pose proof (exp_ineq1_le (- Q2R step)).
    apply Rmult_le_compat; lra.
Qed.

(** Stopping at time c, and not at 1, loses at most 1 - c. *)
Lemma early_stop c : 0 < c <= 1 -> exp (- c) <= exp (-1) + (1 - c).
Proof.
  intros Hc. replace (-1) with (- c + (c - 1)) by ring. rewrite exp_plus.
  pose proof (exp_ineq1_le (c - 1)). pose proof (exp_pos (- c)).
  assert (exp (- c) < 1) by (rewrite <- exp_0; apply exp_increasing; lra). nra.
Qed.

Lemma small_rational gap : 0 < gap -> exists e, (0 < e < 1)%Q /\ Q2R e < gap.
Proof.
  intros positive. destruct (archimed_cor1 (Rmin gap 1)) as [k [small nonzero]]; [apply Rmin_pos; lra |].
  assert (0 < INR k) by now apply lt_0_INR.
  assert (same : Q2R (/ count k) = / INR k).
  { assert (counted : Q2R (count k) = INR k) by (rewrite INR_IZR_INZ; unfold Q2R; simpl; lra).
    rewrite Q2R_inv, counted; [easy |]. intros zero. apply Qeq_eqR in zero. lra. }
  pose proof (Rmin_l gap 1). pose proof (Rmin_r gap 1). assert (0 < / INR k) by now apply Rinv_0_lt_compat.
  exists (/ count k)%Q. split; [split; apply Rlt_Qlt |]; rewrite same; lra.
Qed.

(** The guarantees of the clocks come as close to 1 - 1/e as one likes. *)
Lemma clocks_approach n gap : 0 < gap -> exists C : clock n, Q2R (decay (dt C) (ticks C)) < exp (-1) + gap.
Proof.
  intros positive. destruct (small_rational (gap / 2)) as (e & bounds & small); [lra |].
  destruct (fine_clock n e bounds) as [C covers]. exists C.
  eapply Rle_lt_trans; [apply decay_below_exp, dt_bounds |].
  rewrite (Qeq_eqR _ _ covers), Q2R_mult, Q2R_minus, RMicromega.Q2R_1.
  assert (0 < Q2R e < 1) by (destruct bounds as [low%Qlt_Rlt high%Qlt_Rlt]; lra).
  eapply Rle_lt_trans; [apply early_stop |]; nra.
Qed.

Theorem theorem_3_8 : forall n F x y, matroid n F -> in_polytope n F x -> (forall i, (0 <= y i)%Q) ->
  exists s, is_scheme s /\ (1 - exp (-1)) * Q2R (ex_ante n x y) <= Q2R (earnings n F x y (random_order n) s).
Proof.
  intros n F x y is_matroid [d decomposes] y_nonneg.
  exists (best_scheme n F x y). split; [apply best_scheme_is_scheme |].
  assert (nonneg : (0 <= ex_ante n x y)%Q).
  { rewrite <- (mean_remaining_empty n F x y d) by easy. now apply (mean_remaining_nonneg n F x). }
  apply Qle_Rle in nonneg. rewrite RMicromega.Q2R_0 in nonneg. set (total := Q2R (ex_ante n x y)) in *.
  apply le_epsilon. intros loss positive. set (gap := loss / (total + 1)).
  assert (gap_positive : 0 < gap) by (apply Rdiv_lt_0_compat; lra).
  assert (shared : gap * (total + 1) = loss) by (unfold gap; field; lra).
  destruct (clocks_approach n gap gap_positive) as [C close].
  pose proof (Qle_Rle _ _ (guarantee_on_clock n F x y d C is_matroid decomposes y_nonneg)) as guarantee.
  rewrite Q2R_mult, Q2R_minus, RMicromega.Q2R_1 in guarantee. fold total in guarantee. clearbody gap total. nra.
Qed.
