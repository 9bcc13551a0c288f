(** * The ex-ante relaxation is at least the prophet's value *)

From Coq Require Import Arith List QArith Lqa.
From ExactOcrs Require Import Definitions Sums.
From Paper Require Import Values.
Import ListNotations.
Open Scope Q_scope.

(** ** What the theorem means *)

Definition assign {T} (i : nat) (t : T) (others : nat -> T) : nat -> T := fun j => if (j =? i)%nat then t else others j.

(** The values of all the elements of A, drawn independently. *)
Fixpoint profiles (D : nat -> lottery Q) (A : set) : lottery (nat -> Q) :=
  match A with
  | [] => [(1, fun _ => 0)]
  | i :: rest => flat_map (fun v => map (fun w => (fst v * fst w, assign i (snd v) (snd w))) (profiles D rest)) (D i)
  end.

(** A prophet sees all the values and then chooses a feasible set. The paper's prophet chooses a best one. *)
Definition is_prophet (F : family) (choose : (nat -> Q) -> set) : Prop :=
  forall w, NoDup (choose w) /\ F (choose w) = true.

Definition prophet_value (n : nat) (D : nat -> lottery Q) (choose : (nat -> Q) -> set) : Q :=
  mean (profiles D (elements n)) (fun w => sum (choose w) w).

(** ** The proof *)

Lemma mean_profiles D i A f :
  mean (profiles D (i :: A)) f == mean (D i) (fun v => mean (profiles D A) (fun w => f (assign i v w))).
Proof.
  unfold mean. cbn [profiles]. rewrite sum_flat_map. apply sum_ext. intros v _.
  rewrite sum_map, <- sum_scale. apply sum_ext. intros w _. simpl. ring.
Qed.

Lemma profiles_lottery D A :
  (forall i, In i A -> lottery_over (fun _ => True) (D i)) -> lottery_over (fun _ => True) (profiles D A).
Proof.
  induction A as [| i A IH]; intros lotteries.
  - split; [reflexivity |]. intros p w [[= <- _] | []]. split; [lra | trivial].
  - pose proof (lotteries i (in_eq i A)) as first. specialize (IH (fun j H => lotteries j (in_cons i j A H))). split.
    + transitivity (mean (profiles D (i :: A)) (fun _ => 1)); [apply sum_ext; intros; ring |].
      now rewrite mean_profiles, (mean_const _ _ _ first), (mean_const _ _ _ IH).
    + intros p w H. apply in_flat_map in H as [[q v] [Hv H]]. apply in_map_iff in H as [[r u] [[= <- _] Hu]].
      split; [| trivial]. apply Qmult_le_0_compat; [apply (proj2 first q v Hv) | apply (proj2 IH r u Hu)].
Qed.

(** The distributions, given that i has the value v. *)
Definition given (D : nat -> lottery Q) (i : nat) (v : Q) : nat -> lottery Q := assign i [(1, v)] D.

Lemma given_other D i v j : j <> i -> given D i v j = D j.
Proof. intros differ. unfold given, assign. now rewrite (proj2 (Nat.eqb_neq j i)). Qed.

Lemma given_absent D i v A : ~ In i A -> profiles (given D i v) A = profiles D A.
Proof. induction A as [| j A IH]; simpl; intros absent; [reflexivity |]. rewrite IH, given_other; auto. Qed.

(** The law of total expectation, over the value of i. *)
Lemma total_expectation D i (g : Q -> Q) A : NoDup A -> In i A -> forall f,
  mean (D i) (fun v => g v * mean (profiles (given D i v) A) f) == mean (profiles D A) (fun w => g (w i) * f w).
Proof.
  induction 1 as [| j A fresh _ IH]; [intros [] |]. intros [-> | Hi] f; rewrite mean_profiles.
  - apply mean_ext. intros _ v _. rewrite mean_profiles, given_absent by assumption.
    unfold given. unfold assign at 1 3. rewrite Nat.eqb_refl, mean_scale. unfold mean at 1. simpl. ring.
  - assert (differ : j <> i) by congruence.
    transitivity (mean (D i) (fun v => mean (D j) (fun u =>
      g v * mean (profiles (given D i v) A) (fun w => f (assign j u w))))).
    + apply mean_ext. intros _ v _. now rewrite mean_profiles, given_other, mean_scale.
    + rewrite mean_swap. apply mean_ext. intros _ u _. rewrite (IH Hi). apply mean_ext. intros _ w _.
      unfold assign at 2. now rewrite (proj2 (Nat.eqb_neq i j)) by auto.
Qed.

(** Some solution of the relaxation is worth as much as the prophet: let the event of i be as likely as it is, given
    the value of i, that the prophet chooses i. *)
Theorem relaxation_bounds_prophet : forall n F D choose,
  downward_closed n F -> distributions n D -> is_prophet F choose ->
  exists top, relaxed_solution n F D top /\ relaxed_value n D top == prophet_value n D choose.
Proof.
  intros n F D choose closed values prophet.
  set (chosen := fun i w => indicator (mem i (choose w))).
  assert (lotteries : forall i, In i (elements n) -> lottery_over (fun _ => True) (D i)).
  { intros i Hi. apply in_elements, values in Hi as [total entries]. split; [exact total |].
    intros p v H. now destruct (entries p v H). }
  exists (fun i v => mean (profiles (given D i v) (elements n)) (chosen i)). split; [split |].
  - intros i v. assert (conditioned : lottery_over (fun _ => True) (profiles (given D i v) (elements n))).
    { apply profiles_lottery. intros j Hj. unfold given, assign. destruct (j =? i)%nat; [| auto].
      split; [reflexivity |]. intros p u [[= <- _] | []]. split; [lra | trivial]. }
    rewrite <- (mean_const _ _ 0 conditioned), <- (mean_const _ _ 1 conditioned).
    split; apply (mean_le _ _ _ _ conditioned); intros; apply indicator_bounds.
  - destruct (profiles_lottery D _ lotteries) as [total entries].
    exists (map (fun w => (fst w, choose (snd w))) (profiles D (elements n))). split; [split |].
    + now rewrite sum_map.
    + intros p A H. apply in_map_iff in H as [[q w] [[= <- <-] H]]. split; [apply (entries q w H) | apply prophet].
    + intros i Hi. apply in_elements in Hi.
      pose proof (total_expectation D i (fun _ => 1) _ (elements_NoDup n) Hi (chosen i)) as law.
      cbv beta in law. rewrite !mean_scale, !Qmult_1_l in law.
      etransitivity; [exact law |]. unfold mean. now rewrite sum_map.
  - transitivity (sum (elements n) (fun i => mean (profiles D (elements n)) (fun w => w i * chosen i w))).
    + apply sum_ext. intros i Hi. rewrite <- (total_expectation D i (fun v => v) _ (elements_NoDup n) Hi).
      apply mean_ext. intros. ring.
    + rewrite <- (mean_sum _ _ (fun w i => w i * chosen i w)). apply mean_ext. intros _ w _.
      destruct (prophet w) as [distinct feasible].
      rewrite (sum_over_set n (choose w) w distinct (only_elements n F closed _ feasible)).
      apply sum_ext. intros. apply Qmult_comm.
Qed.
