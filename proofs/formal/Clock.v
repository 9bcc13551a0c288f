(** * Random arrivals on a clock, and Lemma 3.11

    Section 3.4 gives each element a uniform arrival time in [0, 1]. Here time is a clock. At tick t, each element
    still to come is the one that arrives with probability [rate t], and otherwise none arrives. So the next to
    arrive is always uniform among those to come.

    A state is the selected set A with the set U of the elements still to come. *)

From Coq Require Import Bool List QArith Lqa Lia Setoid Morphisms.
From ExactOcrs Require Import Definitions Sums Runs.
Import ListNotations.
Open Scope Q_scope.

Definition count (k : nat) : Q := inject_Z (Z.of_nat k).

Lemma count_S k : count (S k) == count k + 1.
Proof. unfold count. now rewrite Nat2Z.inj_succ, <- Z.add_1_r, inject_Z_plus. Qed.

Lemma count_le k l : (k <= l)%nat -> count k <= count l.
Proof. intros H. unfold count. rewrite <- Zle_Qle. lia. Qed.

Lemma count_nonneg k : 0 <= count k.
Proof. apply (count_le 0). lia. Qed.

Lemma sum_constant {T} (l : list T) c : sum l (fun _ => c) == count (length l) * c.
Proof. induction l as [| t l IH]; simpl; [change (count 0) with 0 | rewrite count_S]; lra. Qed.

Lemma sum_at_one n i c : (i < n)%nat -> sum (elements n) (fun j => indicator (j =? i)%nat * c) == c.
Proof.
  intros Hi. transitivity (sum [i] (fun _ => c)); [| simpl; lra].
  rewrite (sum_over_set n [i]).
  - apply sum_ext. intros j _. simpl. now rewrite orb_false_r.
  - repeat constructor. easy.
  - intros j [<- | []]. now apply in_elements.
Qed.

Lemma mem_after_arrival i j U : mem j (without i U) = negb (j =? i)%nat && mem j U.
Proof.
  apply eq_true_iff_eq. unfold without. rewrite andb_true_iff, !mem_In, filter_In, (Nat.eqb_sym i j). tauto.
Qed.

Lemma arrivals_commute i j U : without i (without j U) = without j (without i U).
Proof.
  induction U as [| k U IH]; simpl; [easy |].
  destruct (i =? k)%nat eqn:Ei, (j =? k)%nat eqn:Ej; simpl; rewrite ?Ei, ?Ej; simpl; congruence.
Qed.

Lemma arrives_once i U : without i (without i U) = without i U.
Proof.
  induction U as [| k U IH]; simpl; [easy |].
  destruct (i =? k)%nat eqn:Ei; simpl; rewrite ?Ei; simpl; congruence.
Qed.

(** A clock with [ticks] ticks. [ahead t] stands for the paper's 1 - t, the share of the time that is still ahead,
    and [dt] for the chance that a given element arrives at a given tick. *)
Record clock (n : nat) := {
  ticks : nat;
  dt : Q;
  rate : nat -> Q;
  ahead : nat -> Q;
  dt_bounds : 0 <= dt <= 1;
  ahead_start : ahead 0%nat == 1;
  ahead_falls : forall t, (t < ticks)%nat -> 0 < ahead (S t) <= ahead t;
  rate_bounds : forall t, (t < ticks)%nat -> 0 <= rate t /\ count n * rate t <= 1;
  rate_ahead : forall t, (t < ticks)%nat -> rate t * ahead t == dt;
  (* One arrival shuts out the others for that tick, so [ahead] must fall by a little more than [dt]. *)
  crowding : forall t, (t < ticks)%nat -> dt <= (ahead t - ahead (S t)) * (1 - count n * rate t)
}.
Arguments ticks {n}.
Arguments dt {n}.
Arguments rate {n}.
Arguments ahead {n}.

Section Clock.
  (** The algorithm selects an active j that arrives at tick t if [takes t A j]. It does not look at U. *)
  Context {n : nat} (C : clock n) (x : nat -> Q) (takes : nat -> set -> nat -> bool).
  Implicit Types (f g : set -> set -> Q).

  Definition chance (t : nat) (A : set) (j : nat) : Q := x j * indicator (takes t A j).

  (** The mean of f once j has arrived at tick t. *)
  Definition on_arrival (t : nat) f (A U : set) (j : nat) : Q :=
    chance t A j * f (j :: A) (without j U) + (1 - chance t A j) * f A (without j U).

  (** The mean of f after tick t, from the state (A, U) before it. *)
  Definition tick (t : nat) f (A U : set) : Q :=
    f A U + rate C t * sum (elements n) (fun j => indicator (mem j U) * (on_arrival t f A U j - f A U)).

  (** The mean of f after t ticks: the paper's E[f(A_t)]. *)
  Fixpoint at_time (t : nat) f : Q :=
    match t with
    | O => f [] (elements n)
    | S earlier => at_time earlier (tick earlier f)
    end.

  (** ** The mean is linear *)

  Lemma at_time_linear t : forall f g h a b,
    (forall A U, h A U == a * f A U + b * g A U) -> at_time t h == a * at_time t f + b * at_time t g.
  Proof.
    induction t as [| t IH]; intros f g h a b H; simpl; [apply H |].
    apply IH. intros A U. unfold tick.
    rewrite (sum_ext _ _ (fun j => a * (indicator (mem j U) * (on_arrival t f A U j - f A U))
                                 + b * (indicator (mem j U) * (on_arrival t g A U j - g A U)))).
    - rewrite sum_plus, 2 (sum_scale _ _ (fun j => indicator (mem j U) * _)), H. ring.
    - intros j _. unfold on_arrival. rewrite !H. ring.
  Qed.

  Lemma at_time_scale t a f : at_time t (fun A U => a * f A U) == a * at_time t f.
  Proof. rewrite (at_time_linear t f f _ a 0); intros; ring. Qed.

  Lemma at_time_sum t (l : list nat) (f : nat -> set -> set -> Q) :
    at_time t (fun A U => sum l (fun j => f j A U)) == sum l (fun j => at_time t (f j)).
  Proof.
    induction l as [| j l IH]; simpl.
    - rewrite (at_time_linear t (f O) (f O) _ 0 0); intros; ring.
    - rewrite <- IH, (at_time_linear t (f j) (fun A U => sum l (fun j => f j A U)) _ 1 1); intros; ring.
  Qed.

  (** The mean of [gain A j] for the element j selected at tick t, counting 0 if there is none. *)
  Definition gained (t : nat) (gain : set -> nat -> Q) : Q :=
    at_time t (fun A U => rate C t * sum (elements n) (fun j => indicator (mem j U) * (chance t A j * gain A j))).

  Lemma gained_linear t (u v w : set -> nat -> Q) a b :
    (forall A j, w A j == a * u A j + b * v A j) -> gained t w == a * gained t u + b * gained t v.
  Proof.
    intros H. apply at_time_linear. intros A U. rewrite <- !sum_scale, <- sum_plus.
    apply sum_ext. intros j _. rewrite H. ring.
  Qed.

  Lemma at_time_change t (score : set -> Q) :
    at_time (S t) (fun A _ => score A)
    == at_time t (fun A _ => score A) + gained t (fun A j => score (j :: A) - score A).
  Proof.
    rewrite <- (Qmult_1_l (at_time t _)), <- (Qmult_1_l (gained t _)). apply (at_time_linear t).
    intros A U. unfold tick, on_arrival. rewrite !Qmult_1_l.
    apply Qplus_comp, Qmult_comp, sum_ext; try reflexivity. intros j _. ring.
  Qed.

  (** ** The mean is monotone *)

  Hypothesis x_bounds : probabilities n x.

  Lemma chance_bounds t A j : In j (elements n) -> 0 <= chance t A j <= 1.
  Proof. intros Hj. apply in_elements, x_bounds in Hj. unfold chance. destruct (takes t A j); simpl; lra. Qed.

  (** With probability at least 1 - n * rate, nothing arrives. *)
  Lemma tick_idle t f A U :
    (t < ticks C)%nat -> 0 <= f A U -> (forall j, In j (elements n) -> 0 <= on_arrival t f A U j) ->
    (1 - count n * rate C t) * f A U <= tick t f A U.
  Proof.
    intros Ht now later. destruct (rate_bounds n C t Ht) as [Hrate _]. unfold tick.
    set (change := sum _ _). enough (count n * - f A U <= change) by nra.
    rewrite <- (seq_length n 0) at 1. rewrite <- sum_constant. apply sum_le.
    intros j Hj. specialize (later j Hj). destruct (mem j U); simpl; lra.
  Qed.

  (** Only the states that can occur matter. These are covered by any property that every arrival keeps. *)
  Record invariant (P : set -> set -> Prop) : Prop := {
    at_start : P [] (elements n);
    on_refusal : forall A U j, P A U -> P A (without j U);
    on_selection : forall t A U j, P A U -> takes t A j = true -> P (j :: A) (without j U)
  }.

  Lemma at_time_nonneg P t : invariant P -> (t <= ticks C)%nat ->
    forall f, (forall A U, P A U -> 0 <= f A U) -> 0 <= at_time t f.
  Proof.
    intros [start refusal selection]. induction t as [| t IH]; intros Ht f H; simpl; [auto |].
    apply IH; [lia |]. intros A U HP. eapply Qle_trans; [| apply tick_idle; auto].
    - destruct (rate_bounds n C t Ht). apply Qmult_le_0_compat; [lra | auto].
    - intros j Hj. apply in_elements, x_bounds in Hj. pose proof (H _ _ (refusal A U j HP)).
      unfold on_arrival, chance. destruct (takes t A j) eqn:taken; simpl; [| lra].
      pose proof (H _ _ (selection t A U j HP taken)). nra.
  Qed.

  Lemma at_time_le_on P t f g : invariant P -> (t <= ticks C)%nat ->
    (forall A U, P A U -> f A U <= g A U) -> at_time t f <= at_time t g.
  Proof.
    intros HP Ht H. assert (gap : 0 <= at_time t (fun A U => g A U - f A U)).
    { apply (at_time_nonneg P); auto. intros A U HAU. specialize (H A U HAU). lra. }
    rewrite (at_time_linear t g f _ 1 (-1)) in gap by (intros; ring). lra.
  Qed.

  Lemma at_time_le t f g : (t <= ticks C)%nat -> (forall A U, f A U <= g A U) -> at_time t f <= at_time t g.
  Proof. intros Ht H. apply (at_time_le_on (fun _ _ => True)); auto. now split. Qed.

  (** ** Lemma 3.11

      Until i is selected, the other elements fare the same whether or not i has arrived. *)

  Section Element.
    Variable i : nat.
    Hypothesis i_element : (i < n)%nat.

    (** f, read off the state of the other elements; and the same, counted only while i is still to come. *)
    Definition others f (A U : set) : Q := f A (without i U).
    Definition awaiting f (A U : set) : Q := indicator (mem i U) * f A (without i U).

    (** A term that is never negative, and is 0 once i is selected. *)
    Definition term f : Prop := forall A U, 0 <= f A U /\ (In i A -> f A U == 0).

    Lemma term_idle t f A U : (t < ticks C)%nat -> term f -> (1 - count n * rate C t) * f A U <= tick t f A U.
    Proof.
      intros Ht Hf. apply tick_idle; [easy | apply Hf |]. intros j Hj. pose proof (chance_bounds t A j Hj).
      destruct (Hf (j :: A) (without j U)) as [? _], (Hf A (without j U)) as [? _]. unfold on_arrival. nra.
    Qed.

    Lemma term_tick t f : (t < ticks C)%nat -> term f -> term (tick t f).
    Proof.
      intros Ht Hf A U. split.
      - eapply Qle_trans; [| now apply term_idle]. destruct (rate_bounds n C t Ht).
        apply Qmult_le_0_compat; [lra | apply Hf].
      - intros Hi. unfold tick. rewrite (sum_ext _ _ (fun _ => 0)), sum_zero, (proj2 (Hf A U) Hi); [ring |].
        intros j _. unfold on_arrival. rewrite !(fun B W => proj2 (Hf B W)) by (simpl; auto). ring.
    Qed.

    (** If i arrives, it may be selected, which can only lower the term. *)
    Lemma tick_others t f A U : (t < ticks C)%nat -> term f -> tick t (others f) A U <= others (tick t f) A U.
    Proof.
      intros Ht Hf. destruct (rate_bounds n C t Ht) as [Hrate _]. unfold tick, others.
      apply Qplus_le_r. rewrite !(Qmult_comm (rate C t)). apply Qmult_le_compat_r; [| easy].
      apply sum_le. intros j Hj. unfold on_arrival. rewrite mem_after_arrival.
      destruct (Nat.eqb_spec j i) as [-> | _]; simpl.
      - rewrite arrives_once, (proj2 (Hf (i :: A) _)) by now left.
        pose proof (chance_bounds t A i Hj). destruct (Hf A (without i U)) as [? _]. destruct (mem i U); simpl; nra.
      - rewrite (arrivals_commute i j). lra.
    Qed.

    Lemma tick_awaiting t f A U :
      tick t (awaiting f) A U == awaiting (tick t f) A U - rate C t * awaiting f A U.
    Proof.
      unfold tick, awaiting. set (W := without i U).
      rewrite (sum_ext _ _ (fun j => indicator (mem i U) * (indicator (mem j W) * (on_arrival t f A W j - f A W))
                                   - indicator (j =? i)%nat * (indicator (mem i U) * f A W))).
      - rewrite sum_minus, sum_scale, sum_at_one by easy. ring.
      - intros j _. unfold on_arrival, W. rewrite !mem_after_arrival, (Nat.eqb_sym i j), (arrivals_commute i j).
        destruct (Nat.eqb_spec j i) as [-> | _], (mem i U); simpl; ring.
    Qed.

    (** The induction needs terms that also depend on which other elements are to come. *)
    Lemma still_to_come t : (t <= ticks C)%nat ->
      forall f, term f -> ahead C t * at_time t (others f) <= at_time t (awaiting f).
    Proof.
      induction t as [| t IH]; intros Ht f Hf; simpl.
      - unfold others, awaiting. rewrite ahead_start, (proj2 (mem_In _ _)) by now apply in_elements. simpl. lra.
      - assert (Ht' : (t <= ticks C)%nat) by lia. specialize (IH Ht' _ (term_tick t f Ht Hf)).
        pose proof (ahead_falls n C t Ht) as falls.
        assert (lowered : at_time t (tick t (others f)) <= at_time t (others (tick t f))).
        { apply at_time_le; [easy |]. intros. now apply tick_others. }
        assert (stays : ahead C (S t) * at_time t (awaiting (tick t f)) <= ahead C t * at_time t (tick t (awaiting f))).
        { rewrite <- !at_time_scale. apply at_time_le; [easy |]. intros A U. rewrite tick_awaiting. unfold awaiting.
          set (W := without i U). destruct (mem i U); simpl; [| lra].
          pose proof (term_idle t f A W Ht Hf) as idle. destruct (Hf A W) as [nonneg _].
          pose proof (crowding n C t Ht) as crowded. rewrite <- (rate_ahead n C t Ht) in crowded.
          apply (Qmult_le_compat_r _ _ (f A W)) in crowded; [| easy].
          apply (Qmult_le_compat_r _ _ (ahead C t - ahead C (S t))) in idle; lra. }
        apply (Qmult_le_l _ _ (ahead C t)); [lra |]. eapply Qle_trans; [| exact stays].
        apply (Qmult_le_compat_r _ _ (ahead C t)) in lowered; [| lra].
        assert (both : ahead C t * at_time t (tick t (others f)) <= at_time t (awaiting (tick t f))) by lra.
        apply (Qmult_le_compat_r _ _ (ahead C (S t))) in both; lra.
    Qed.

    (** Lemma 3.11, repaired: the term must not be negative, so the positive part is kept (docs/errata.md).
        The right side is the mean of the term on the event that i arrives at tick t. The left is its
        unconditioned mean, times [dt]. *)
    Lemma lemma_3_11 t (u : set -> Q) :
      (t < ticks C)%nat -> (forall A, 0 <= u A) -> (forall A, In i A -> u A == 0) ->
      dt C * at_time t (fun A _ => u A) <= rate C t * at_time t (fun A U => indicator (mem i U) * u A).
    Proof.
      intros Ht nonneg vanishes. destruct (rate_bounds n C t Ht) as [Hrate _].
      assert (H : ahead C t * at_time t (fun A _ => u A) <= at_time t (fun A U => indicator (mem i U) * u A)).
      { apply (still_to_come t (Nat.lt_le_incl _ _ Ht) (fun A _ => u A)). split; auto. }
      rewrite <- (rate_ahead n C t Ht). apply (Qmult_le_compat_r _ _ (rate C t)) in H; lra.
    Qed.
  End Element.
End Clock.
