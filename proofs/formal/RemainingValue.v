(** * The remaining value, and base prices (Section 3) *)

From Coq Require Import Arith Bool List QArith Lqa Lia Permutation.
From ExactOcrs Require Import Definitions Sums.
From Paper Require Export Matroids.
Import ListNotations.
Open Scope Q_scope.

Definition disjoint (S A : set) : Prop := forall i, In i S -> ~ In i A.

(** The sets that can be added to A: the independent sets of the contraction M / A. *)
Definition extensions (n : nat) (F : family) (A : set) : list set :=
  filter (fun S => forallb (fun i => negb (mem i A)) S && F (S ++ A)) (subsets (elements n)).

(** The most valuable of the candidates and the empty set. *)
Definition most_valuable (v : nat -> Q) (candidates : list set) : set :=
  fold_right (fun S best => if Qlt_le_dec (sum best v) (sum S v) then S else best) [] candidates.

(** Opt(v | A) and its value R(A, v). If A is not feasible, they are empty and 0. *)
Definition opt (n : nat) (F : family) (A : set) (v : nat -> Q) : set := most_valuable v (extensions n F A).
Definition remaining (n : nat) (F : family) (A : set) (v : nat -> Q) : Q := sum (opt n F A v) v.

(** The correlated values: a set I is drawn from the decomposition d, and only its elements have their value. *)
Definition v_hat (y : nat -> Q) (I : set) : nat -> Q := fun i => indicator (mem i I) * y i.

Definition mean_remaining (n : nat) (F : family) (y : nat -> Q) (d : lottery set) (A : set) : Q :=
  mean d (fun I => remaining n F A (v_hat y I)).

(** b_i(A), the mean remaining value that is lost by accepting i. *)
Definition base_price (n : nat) (F : family) (y : nat -> Q) (d : lottery set) (A : set) (i : nat) : Q :=
  mean_remaining n F y d A - mean_remaining n F y d (i :: A).

(** ** Lists of subsets, and the most valuable one *)

Lemma filter_among_subsets keep A : In (filter keep A) (subsets A).
Proof.
  induction A as [| i A IH]; simpl; [now left |].
  apply in_or_app. destruct (keep i); [right; now apply in_map | now left].
Qed.

Lemma listed_subset A S : NoDup A -> In S (subsets A) -> NoDup S /\ incl S A.
Proof.
  intros distinct_A. revert S. induction distinct_A as [| i A new _ IH]; simpl; intros S listed.
  - destruct listed as [<- | []]. split; [constructor | apply incl_refl].
  - rewrite in_app_iff, in_map_iff in listed. destruct listed as [listed | (T & <- & listed)].
    + destruct (IH S listed). auto with datatypes.
    + destruct (IH T listed). split; [constructor; auto | auto with datatypes].
Qed.

Lemma most_valuable_among v candidates : In (most_valuable v candidates) ([] :: candidates).
Proof. induction candidates; simpl in *; [tauto |]. destruct Qlt_le_dec; tauto. Qed.

Lemma most_valuable_greatest v candidates S :
  In S ([] :: candidates) -> sum S v <= sum (most_valuable v candidates) v.
Proof.
  induction candidates as [| T candidates IH]; simpl in *.
  - intros [<- | []]. simpl. lra.
  - intros [empty | [-> | later]]; destruct Qlt_le_dec; try specialize (IH ltac:(tauto)); lra.
Qed.

Lemma sum_without S j v : NoDup S -> In j S -> NoDup (without j S) /\ sum S v == v j + sum (without j S) v.
Proof.
  unfold without. induction 1 as [| k S new distinct_S IH]; simpl; [tauto |]. intros member.
  destruct (Nat.eq_dec j k) as [-> | other].
  - now rewrite notin_remove.
  - destruct IH as [distinct_rest total]; [intuition congruence |]. split; [| simpl; lra].
    constructor; [| assumption]. intros inside. now apply in_remove in inside.
Qed.

(** ** The remaining value, for fixed values v *)

Section Remaining.
  Variables (n : nat) (F : family).

  Lemma in_extensions A S :
    In S (extensions n F A) <-> In S (subsets (elements n)) /\ disjoint S A /\ F (S ++ A) = true.
  Proof.
    unfold extensions, disjoint. rewrite filter_In, andb_true_iff, forallb_forall.
    setoid_rewrite negb_true_iff. now setoid_rewrite mem_not_In.
  Qed.

  Lemma opt_cases A v : let S := opt n F A v in
    S = [] \/ NoDup S /\ incl S (elements n) /\ disjoint S A /\ F (S ++ A) = true.
  Proof.
    destruct (most_valuable_among v (extensions n F A)) as [empty | extension]; [now left | right].
    apply in_extensions in extension as (listed & apart & feasible).
    now destruct (listed_subset _ _ (elements_NoDup n) listed).
  Qed.

  Lemma opt_NoDup A v : NoDup (opt n F A v).
  Proof. destruct (opt_cases A v) as [-> | ?]; [constructor | tauto]. Qed.

  Lemma opt_elements A v : incl (opt n F A v) (elements n).
  Proof. destruct (opt_cases A v) as [-> | ?]; [intros i [] | tauto]. Qed.

  Lemma opt_disjoint A v : disjoint (opt n F A v) A.
  Proof. destruct (opt_cases A v) as [-> | ?]; [intros i [] | tauto]. Qed.

  Lemma opt_feasible A v : F A = true -> F (opt n F A v ++ A) = true.
  Proof. destruct (opt_cases A v) as [-> | ?]; tauto. Qed.

  Lemma remaining_nonneg A v : 0 <= remaining n F A v.
  Proof. apply (most_valuable_greatest v _ []). now left. Qed.

  Hypothesis is_matroid : matroid n F.
  Let subset := feasible_subset n F is_matroid.

  (** No set that can be added to A is worth more than R(A, v). *)
  Lemma remaining_greatest A v S : NoDup S -> disjoint S A -> F (S ++ A) = true -> sum S v <= remaining n F A v.
  Proof.
    intros distinct_S apart feasible.
    assert (within : incl S (elements n)) by apply (incl_app_inv S A), (feasible_elements n F is_matroid), feasible.
    rewrite (sum_over_set n S v distinct_S within), <- (sum_filter (elements n) (fun i => mem i S)).
    assert (sorted : incl (filter (fun i => mem i S) (elements n)) S) by (intros i; now rewrite filter_In, mem_In).
    apply most_valuable_greatest. right. apply in_extensions. repeat split.
    - apply filter_among_subsets.
    - intros i member. now apply apart, sorted.
    - revert feasible. apply subset. auto with datatypes.
  Qed.

  Lemma remaining_antitone A B v : incl A B -> remaining n F B v <= remaining n F A v.
  Proof.
    intros smaller. unfold remaining at 1.
    destruct (opt_cases B v) as [-> | (distinct_S & _ & apart & feasible)]; [apply remaining_nonneg |].
    apply remaining_greatest; [assumption | |].
    - intros i in_S in_A. apply (apart i); auto.
    - revert feasible. apply subset. auto with datatypes.
  Qed.

  (** R is submodular on feasible sets (Kleinberg and Weinberg): accepting i loses more, the more has been accepted.
      We turn the best extensions S of A and T of B + i into extensions of A + i and of B, of the same total value. *)
  Lemma remaining_submodular A B i v : incl A B -> ~ In i B -> F (i :: B) = true ->
    remaining n F A v - remaining n F (i :: A) v <= remaining n F B v - remaining n F (i :: B) v.
  Proof.
    intros smaller new feasible.
    assert (feasible_A : F A = true) by (revert feasible; apply subset; auto with datatypes).
    pose proof (opt_NoDup A v) as distinct_S. pose proof (opt_NoDup (i :: B) v) as distinct_T.
    pose proof (opt_disjoint A v) as apart_S. pose proof (opt_disjoint (i :: B) v) as apart_T.
    pose proof (opt_feasible A v feasible_A) as feasible_S. pose proof (opt_feasible _ v feasible) as feasible_T.
    pose proof (remaining_antitone B (i :: B) v ltac:(auto with datatypes)) as falls.
    unfold remaining at 1 4. unfold remaining at 1 in falls.
    set (S := opt n F A v) in *. set (T := opt n F (i :: B) v) in *. clearbody S T.
    assert (outside_i : ~ In i (T ++ B)) by (rewrite in_app_iff; specialize (apart_T i); simpl in apart_T; tauto).
    assert (addable_i : F (i :: T ++ B) = true) by (revert feasible_T; apply subset; inclusion).
    (* It is enough that some j can be moved from S to T. *)
    assert (move : forall j, In j S -> ~ In j (T ++ B) -> F (j :: T ++ B) = true ->
      ~ In i (without j S) -> F (without j S ++ i :: A) = true ->
      sum S v - remaining n F (i :: A) v <= remaining n F B v - sum T v).
    { intros j in_S outside addable lacks_i feasible_rest. rewrite in_app_iff in outside.
      destruct (sum_without S j v distinct_S in_S) as [distinct_rest total].
      assert (rest : sum (without j S) v <= remaining n F (i :: A) v).
      { apply remaining_greatest; auto. intros k member [<- | in_A]; [contradiction |].
        apply in_without in member. now apply (apart_S k). }
      assert (grown : sum (j :: T) v <= remaining n F B v).
      { apply remaining_greatest; [constructor; tauto | | assumption].
        intros k [<- | in_T] in_B; [tauto | apply (apart_T k); auto with datatypes]. }
      simpl in grown. lra. }
    destruct (in_dec Nat.eq_dec i S) as [in_S | lacks_i].
    { apply (move i); auto; [apply remove_In |]. revert feasible_S. apply subset. inclusion. }
    destruct (symmetric_exchange n F is_matroid (S ++ A) (T ++ B) i feasible_S outside_i addable_i)
      as [fits | (j & member & outside & addable & exchanged)].
    - (* S extends A + i as it is. *)
      enough (sum S v <= remaining n F (i :: A) v) by lra.
      apply remaining_greatest; [assumption | | revert fits; apply subset; inclusion].
      intros k in_S [<- | in_A]; [contradiction | now apply (apart_S k)].
    - assert (not_in_A : ~ In j A) by (contradict outside; auto with datatypes).
      apply (move j); auto.
      + apply in_app_or in member. tauto.
      + rewrite in_without. tauto.
      + revert exchanged. apply subset. inclusion.
  Qed.

  (** Claim 3.7 for fixed values. By submodularity, the losses are at most those of adding S to A one element at a
      time, and these telescope. *)
  Lemma losses_telescope (before : nat -> set) A S v :
    NoDup S -> disjoint S A -> F (S ++ A) = true -> (forall i, In i S -> incl (before i) A) ->
    sum S (fun i => remaining n F (before i) v - remaining n F (i :: before i) v)
      <= remaining n F A v - remaining n F (S ++ A) v.
  Proof.
    induction 1 as [| i S new distinct_S IH]; simpl; intros apart feasible earlier; [lra |].
    assert (outside : ~ In i (S ++ A)) by (rewrite in_app_iff; specialize (apart i); simpl in apart; tauto).
    assert (smaller : incl (before i) (S ++ A)) by auto with datatypes.
    pose proof (remaining_submodular (before i) (S ++ A) i v smaller outside feasible) as loss.
    assert (apart_rest : disjoint S A) by (intros k member; apply apart; now right).
    assert (feasible_rest : F (S ++ A) = true) by (revert feasible; apply subset; inclusion).
    specialize (IH apart_rest feasible_rest ltac:(auto)). lra.
  Qed.

  (** Under the values drawn with a feasible set I, nothing is better than I. *)
  Lemma remaining_empty y I : (forall i, 0 <= y i) -> F I = true ->
    remaining n F [] (v_hat y I) == sum (elements n) (v_hat y I).
  Proof.
    intros nonneg feasible. apply Qle_antisym.
    - unfold remaining. rewrite (sum_over_set n) by (apply opt_NoDup || apply opt_elements).
      apply sum_le. intros i _. specialize (nonneg i).
      destruct (mem i (opt _ _ _ _)); unfold v_hat; destruct (mem i I); simpl; lra.
    - set (S := filter (fun i => mem i I) (elements n)).
      apply (Qle_trans _ (sum S (v_hat y I))).
      + unfold S. rewrite sum_filter. apply sum_le. intros i _. unfold v_hat. destruct (mem i I); simpl; lra.
      + apply remaining_greatest; [apply NoDup_filter, elements_NoDup | intros i _ [] |].
        revert feasible. apply subset. intros i. unfold S. now rewrite app_nil_r, filter_In, mem_In.
  Qed.
End Remaining.

(** ** Means over the correlated values *)

Lemma mean_remaining_nonneg n F x y d : decomposition n F x d -> forall A, 0 <= mean_remaining n F y d A.
Proof.
  intros [is_lottery _] A. rewrite <- (mean_const _ d 0 is_lottery).
  apply (mean_le _ _ _ _ is_lottery). intros I _. apply remaining_nonneg.
Qed.

Section Prices.
  Variables (n : nat) (F : family) (x y : nat -> Q) (d : lottery set).
  Hypothesis is_matroid : matroid n F.
  Hypothesis decomposes : decomposition n F x d.

  (** At the start, the mean remaining value is that of the ex-ante relaxation. *)
  Lemma mean_remaining_empty : (forall i, 0 <= y i) -> mean_remaining n F y d [] == ex_ante n x y.
  Proof.
    intros nonneg. destruct decomposes as [[_ entries] marginals]. unfold mean_remaining.
    rewrite (mean_ext d _ (fun I => sum (elements n) (fun i => v_hat y I i))).
    - rewrite mean_sum. apply sum_ext. intros i member. apply in_elements in member.
      rewrite (marginals i member), Qmult_comm, <- mean_scale. apply mean_ext. intros. apply Qmult_comm.
    - intros p I drawn. apply remaining_empty; auto. now apply (entries p).
  Qed.

  Lemma mean_remaining_antitone A B : incl A B -> mean_remaining n F y d B <= mean_remaining n F y d A.
  Proof. intros smaller. apply (mean_le _ _ _ _ (proj1 decomposes)). intros I _. now apply remaining_antitone. Qed.

  Lemma base_price_nonneg A i : 0 <= base_price n F y d A i.
  Proof. pose proof (mean_remaining_antitone A (i :: A) ltac:(inclusion)). unfold base_price. lra. Qed.

  (** Claim 3.7, with the factor alpha taken off both sides. [before i] is the paper's A_(i-1), the part of A that
      was accepted before i arrived. *)
  Theorem claim_3_7 (before : nat -> set) A S :
    NoDup S -> disjoint S A -> F (S ++ A) = true -> (forall i, In i S -> incl (before i) A) ->
    sum S (fun i => base_price n F y d (before i) i) <= mean_remaining n F y d A.
  Proof.
    intros distinct_S apart feasible earlier. unfold base_price, mean_remaining.
    setoid_rewrite <- mean_minus. rewrite <- mean_sum. apply (mean_le _ _ _ _ (proj1 decomposes)). intros I _.
    pose proof (losses_telescope n F is_matroid before A S (v_hat y I) distinct_S apart feasible earlier).
    pose proof (remaining_nonneg n F (S ++ A) (v_hat y I)). lra.
  Qed.

  (** Claim 3.12: the base prices of a set that extends A add up to at most the mean remaining value. *)
  Theorem claim_3_12 A S : NoDup S -> disjoint S A -> F (S ++ A) = true ->
    sum S (base_price n F y d A) <= mean_remaining n F y d A.
  Proof. intros distinct_S apart feasible. apply (claim_3_7 (fun _ => A)); auto using incl_refl. Qed.
End Prices.
