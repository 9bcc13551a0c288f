(** * Clocks that cover nearly all of the time from 0 to 1 *)

From Coq Require Import QArith Lqa Lia.
From Paper Require Import Clock.
Open Scope Q_scope.

Lemma count_exceeds q : exists k, q < count k.
Proof. destruct (Qarchimedean q) as [p H]. exists (Pos.to_nat p). unfold count. now rewrite positive_nat_Z. Qed.

(** The clock stops when a share e of the time is left. Its ticks are so short that the chance of any arrival in
    one of them is at most e, so crowding costs another share e. *)
Lemma fine_clock n e : 0 < e < 1 -> exists C : clock n, count (ticks C) * dt C == (1 - e) * (1 - e).
Proof.
  intros He. destruct (count_exceeds (count n / (e * e))) as [k large]. set (m := S k).
  assert (positive : 1 <= count m) by (unfold m; rewrite count_S; pose proof (count_nonneg k); lra).
  assert (many : count n <= count m * (e * e)).
  { rewrite <- (Qmult_div_r (count n) (e * e)) by nra. unfold m. rewrite count_S.
    assert (0 < e * e) by nra. nra. }
  set (step := (1 - e) / count m).
  assert (covers : count m * step == 1 - e) by (unfold step; field; lra).
  assert (step_bounds : 0 < step <= 1) by (clearbody step; nra).
  assert (short : count n * step <= e * e).
  { apply (Qmult_le_compat_r _ _ step) in many; [| lra]. clearbody step.
    assert (count m * step * (e * e) <= e * e) by (rewrite covers; nra). lra. }
  set (left := fun t => 1 - count t * step).
  assert (enough_left : forall t, (t <= m)%nat -> e <= left t).
  { intros t Ht. apply count_le in Ht. unfold left. clearbody step. nra. }
  assert (left_falls : forall t, left t - left (S t) == step) by (intros t; unfold left; rewrite count_S; ring).
  set (chance := fun t => (1 - e) * step / left t).
  assert (uniform : forall t, (t < m)%nat -> chance t * left t == (1 - e) * step).
  { intros t Ht. pose proof (enough_left t ltac:(lia)). unfold chance. field. lra. }
  assert (rare : forall t, (t < m)%nat -> 0 <= chance t /\ count n * chance t <= e).
  { intros t Ht. pose proof (enough_left t ltac:(lia)). specialize (uniform t Ht). pose proof (count_nonneg n).
    clearbody chance left step. assert (0 <= (1 - e) * step) by nra. assert (0 <= chance t) by nra.
    assert (chance t * e <= step) by nra. assert (count n * chance t * e <= e * e) by nra. split; nra. }
  unshelve eexists {| ticks := m; dt := (1 - e) * step; rate := chance; ahead := left |}.
  - clearbody step. nra.
  - unfold left. change (count 0) with 0. ring.
  - intros t Ht. pose proof (enough_left (S t) Ht). pose proof (left_falls t). lra.
  - intros t Ht. destruct (rare t Ht). lra.
  - exact uniform.
  - intros t Ht. rewrite left_falls. destruct (rare t Ht). clearbody chance left step. nra.
  - cbn [ticks dt]. rewrite <- covers. ring.
Qed.
