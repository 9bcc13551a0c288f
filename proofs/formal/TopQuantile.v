(** * The relaxation of Values.v is that of Equation (1)

    Values.v allows any event for each element, where the paper takes a top quantile. This changes nothing: a top
    quantile of each probability exists, and no event of that probability is worth more. *)

From Coq Require Import List QArith Lqa.
From ExactOcrs Require Import Definitions Sums.
Import ListNotations.
Open Scope Q_scope.

(** Every value above the cut, and the cut itself with probability [coin]. *)
Definition quantile (cut coin v : Q) : Q := if Qlt_le_dec cut v then 1 else if Qlt_le_dec v cut then 0 else coin.

Ltac compare_values := unfold quantile; repeat destruct Qlt_le_dec.

(** The least listed value above the cut, if there is one. *)
Lemma next_value (l : list Q) cut :
  (forall v, In v l -> v <= cut) \/ exists u, In u l /\ cut < u /\ forall v, In v l -> cut < v -> u <= v.
Proof.
  induction l as [| w l [none | (u & listed & above & least)]]; [now left | |].
  - destruct (Qlt_le_dec cut w); [right; exists w | left; intros v [<- | H]; auto].
    repeat split; simpl; auto. intros v [<- | H%none]; lra.
  - right. destruct (Qlt_le_dec cut w), (Qlt_le_dec w u); [exists w | exists u ..];
      repeat split; simpl; auto; intros v [<- | H]; try specialize (least v H); lra.
Qed.

Section Quantile.
  Variables (d : lottery Q) (x : Q).
  Hypothesis values : lottery_over (fun v => 0 <= v) d.
  Hypothesis probability : 0 <= x <= 1.

  (** Among 0 and some candidates, there is a highest cut with Pr[v >= cut] >= x. *)
  Lemma highest_cut candidates : exists cut,
    x <= mean d (quantile cut 1) /\ forall u, In u candidates -> cut < u -> mean d (quantile u 1) < x.
  Proof.
    induction candidates as [| w others (cut & enough & highest)].
    - exists 0. split; [| easy]. apply Qle_trans with 1; [lra |]. rewrite <- (mean_const _ d 1 values) at 1.
      apply (mean_le _ _ _ _ values). intros v Hv. compare_values; lra.
    - destruct (Qlt_le_dec cut w), (Qlt_le_dec (mean d (quantile w 1)) x); [exists cut | exists w | exists cut ..];
        (split; [assumption |]); intros u [<- | H]; try specialize (highest u H); lra.
  Qed.

  (** Pr[v > cut] <= x <= Pr[v >= cut]. *)
  Lemma cut_exists : exists cut, mean d (quantile cut 0) <= x <= mean d (quantile cut 1).
  Proof.
    destruct (highest_cut (map snd d)) as (cut & enough & highest). exists cut. split; [| exact enough].
    destruct (next_value (map snd d) cut) as [none | (u & listed & above & least)].
    - rewrite (mean_ext d _ (fun _ => 0)), (mean_const _ d 0 values); [lra |].
      intros p v H%(in_map snd)%none. simpl in H. compare_values; lra.
    - rewrite (mean_ext d _ (quantile u 1)); [now apply Qlt_le_weak, highest |].
      intros p v H%(in_map snd). specialize (least v H). compare_values; lra.
  Qed.

  (** The coin makes up the difference. *)
  Lemma quantile_exists : exists cut coin, 0 <= coin <= 1 /\ mean d (quantile cut coin) == x.
  Proof.
    destruct cut_exists as [cut between]. exists cut.
    set (low := mean d (quantile cut 0)) in *. set (high := mean d (quantile cut 1)) in *.
    destruct (Qlt_le_dec low high) as [atom | no_atom]; [| exists 0; fold low; lra].
    set (coin := (x - low) / (high - low)). exists coin.
    assert (share : coin * (high - low) == x - low) by (unfold coin; field; lra). split; [nra |].
    rewrite (mean_ext d _ (fun v => coin * quantile cut 1 v + (1 - coin) * quantile cut 0 v)).
    - rewrite mean_plus, !mean_scale. fold low high. lra.
    - intros _ v _. compare_values; ring.
  Qed.
End Quantile.

Theorem top_quantile : forall d x, lottery_over (fun v => 0 <= v) d -> 0 <= x <= 1 ->
  exists cut coin, 0 <= coin <= 1 /\ mean d (quantile cut coin) == x /\
    forall event, (forall v, 0 <= event v <= 1) -> mean d event == x ->
      mean d (fun v => event v * v) <= mean d (fun v => quantile cut coin v * v).
Proof.
  intros d x values probability. destruct (quantile_exists d x values probability) as (cut & coin & is_coin & hits).
  exists cut, coin. repeat (split; [assumption |]). intros event bounds same_chance.
  assert (gain : mean d (fun v => event v * v - cut * event v)
              <= mean d (fun v => quantile cut coin v * v - cut * quantile cut coin v)).
  { apply (mean_le _ _ _ _ values). intros v _. specialize (bounds v). compare_values; nra. }
  rewrite !mean_minus, !mean_scale, hits, same_chance in gain. lra.
Qed.
