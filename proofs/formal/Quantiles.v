(** * Section 3.2: from Bernoulli values to general ones *)

From Coq Require Import Arith List QArith Lqa.
From ExactOcrs Require Import Definitions Sums Runs.
From Paper Require Import Values.
Import ListNotations.
Open Scope Q_scope.

(** An event of probability 0 contributes nothing to a mean. *)
Lemma null_event (d : lottery Q) (t : Q -> Q) :
  (forall p v, In (p, v) d -> 0 <= p * t v) -> mean d t == 0 -> mean d (fun v => t v * v) == 0.
Proof.
  unfold mean. induction d as [| [p v] d IH]; simpl; intros nonneg null; [reflexivity |].
  assert (first : 0 <= p * t v) by auto.
  assert (rest : 0 <= sum d (fun entry => fst entry * t (snd entry))) by (apply sum_nonneg; intros [q w] H; auto).
  assert (vanishes : p * t v == 0) by lra.
  rewrite IH, Qmult_assoc, vanishes; [ring | auto | lra].
Qed.

Section Reduction.
  Variables (n : nat) (F : family) (D : nat -> lottery Q) (top : events).
  Hypothesis values : distributions n D.
  Hypothesis coins : forall i v, 0 <= top i v <= 1.

  (** The paper's y_i. If x_i is 0 then so is y_i, since Coq divides by 0 to give 0. *)
  Definition top_mean (i : nat) : Q := if (i <? n)%nat then worth D top i / chance D top i else 0.

  Lemma top_mean_nonneg i : 0 <= top_mean i.
  Proof.
    unfold top_mean. destruct (Nat.ltb_spec i n) as [Hi | _]; [| lra].
    apply Qmult_le_0_compat; [| apply Qinv_le_0_compat]; rewrite <- (mean_const _ _ 0 (values i Hi));
      apply (mean_le _ _ _ _ (values i Hi)); intros v Hv; specialize (coins i v); nra.
  Qed.

  Lemma worth_top_mean i : (i < n)%nat -> worth D top i == chance D top i * top_mean i.
  Proof.
    intros Hi. unfold top_mean. rewrite (proj2 (Nat.ltb_lt i n) Hi).
    destruct (Qeq_dec (chance D top i) 0) as [null | positive]; [| now field].
    rewrite null, Qmult_0_l. apply null_event; [| exact null].
    intros p v H. apply Qmult_le_0_compat; [apply (proj2 (values i Hi) p v H) | apply coins].
  Qed.

  (** The two instances have the same ex-ante value. *)
  Lemma relaxed_ex_ante : relaxed_value n D top == ex_ante n (chance D top) top_mean.
  Proof. apply sum_ext. intros i Hi. now apply worth_top_mean, in_elements. Qed.

  (** The paper's algorithm: call i active if its event happens, and then ask the Bernoulli rule. *)
  Definition imitate (accept : rule) : policy := fun past _ i v =>
    [(top i v * accept past i, Selected); (top i v * (1 - accept past i), Refused); (1 - top i v, Inactive)].

  Lemma imitate_policy accept : is_rule accept -> is_policy (imitate accept).
  Proof.
    intros bounds past seen i v. specialize (bounds past i). specialize (coins i v). split; [simpl; ring |].
    intros p what [[= <- _] | [[= <- _] | [[= <- _] | []]]]; split; trivial; nra.
  Qed.

  (** The mean of one arrival depends on the distribution only through x_i and y_i. *)
  Lemma mean_arrival i a b c : (i < n)%nat ->
    mean (D i) (fun v => a * (top i v * v) + b * top i v + c) == (a * top_mean i + b) * chance D top i + c.
  Proof.
    intros Hi. rewrite !mean_plus, !mean_scale, (mean_const _ _ c (values i Hi)).
    fold (worth D top i) (chance D top i). rewrite (worth_top_mean i Hi). ring.
  Qed.

  (** From any history on, the policy collects as much as the rule adds to what it holds. *)
  Lemma imitate_collects accept coming : incl coming (elements n) -> forall past seen,
    collects F D (imitate accept) past seen coming
    == play F (chance D top) accept (fun A => sum A top_mean) past coming - sum (selected past) top_mean.
  Proof.
    induction coming as [| i later IH]; intros within past seen; [simpl; ring |].
    apply incl_cons_inv in within as [Hi within]. apply in_elements in Hi. specialize (IH within).
    cbn [collects play]. unfold arrive.
    set (next := fun what => play F (chance D top) accept (fun A => sum A top_mean) ((i, what) :: past) later).
    set (p := willing F accept past i).
    transitivity (mean (D i) (fun v =>
      p * (top i v * v) + (p * (next Selected - top_mean i) + (1 - p) * next Refused - next Inactive) * top i v
      + (next Inactive - sum (selected past) top_mean))).
    - apply mean_ext. intros _ v _. unfold imitate at 1. unfold mean, p, willing, next. cbn [sum fold_right fst snd].
      destruct (F (i :: selected past)); rewrite !IH; simpl; ring.
    - rewrite (mean_arrival i _ _ _ Hi). unfold next. ring.
  Qed.

  Lemma imitate_scheme orders s : lottery_over (is_order n) orders -> is_scheme s ->
    exists a, is_algorithm a /\ algorithm_value F D orders a == earnings n F (chance D top) top_mean orders s.
  Proof.
    intros [_ are_orders] [total rules]. exists (map (fun entry => (fst entry, imitate (snd entry))) s). split.
    - split; [now rewrite sum_map |]. intros p decide H. apply in_map_iff in H as [[q accept] [[= <- <-] H]].
      destruct (rules q accept H). auto using imitate_policy.
    - unfold earnings, algorithm_value. rewrite expected_play by apply are_orders.
      unfold mean at 1. rewrite sum_map. apply sum_ext. intros [q accept] _. cbn [fst snd].
      apply Qmult_comp; [reflexivity |]. apply mean_ext. intros p o Ho.
      rewrite imitate_collects by apply order_incl, (are_orders p o Ho). simpl. ring.
  Qed.
End Reduction.

(** Lemma 3.3. A solution of the relaxation gives a Bernoulli instance with the same ex-ante value. Under any arrival
    model, whatever a scheme earns there, an algorithm earns on the values. So every ratio carries over. *)
Theorem lemma_3_3 : forall n F D top, distributions n D -> relaxed_solution n F D top ->
  exists x y, in_polytope n F x /\ (forall i, 0 <= y i) /\ relaxed_value n D top == ex_ante n x y /\
    forall orders s, lottery_over (is_order n) orders -> is_scheme s ->
      exists a, is_algorithm a /\ algorithm_value F D orders a == earnings n F x y orders s.
Proof.
  intros n F D top values [coins feasible]. exists (chance D top), (top_mean n D top).
  auto 6 using top_mean_nonneg, relaxed_ex_ante, imitate_scheme.
Qed.
