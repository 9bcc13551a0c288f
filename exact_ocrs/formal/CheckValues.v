(** * What the checker's recurrence computes

    The recurrence merges the histories that lead to one state. For a policy it still gives the exact chances of
    selection, and with [quick_max] it bounds the earnings of every rule, whatever that rule remembers. *)

From Coq Require Import Bool List QArith Lqa Lia Permutation FMapPositive.
From ExactOcrs Require Import Definitions Sums Runs CheckCompute.
Import ListNotations.
Open Scope Q_scope.

(** ** The short cuts change no value *)

Lemma quick_plus_eq a b : quick_plus a b == a + b.
Proof.
  unfold quick_plus. destruct (Pos.eqb_spec (Qden a) (Qden b)) as [same |]; [| reflexivity].
  unfold Qeq, Qplus. simpl. rewrite same, Pos2Z.inj_mul. ring.
Qed.

Lemma quick_max_ge a b : a <= quick_max a b /\ b <= quick_max a b.
Proof.
  assert (compares : quick_max a b = if Qle_bool a b then b else a).
  { unfold quick_max, Qle_bool. destruct (Pos.eqb_spec (Qden a) (Qden b)) as [-> |]; [| reflexivity].
    destruct (Z.leb_spec (Qnum a) (Qnum b)), (Z.leb_spec (Qnum a * QDen b) (Qnum b * QDen b)); trivial; nia. }
  rewrite compares. destruct (Qle_bool a b) eqn:outcome.
  - apply Qle_bool_iff in outcome. lra.
  - rewrite <- not_true_iff_false, Qle_bool_iff in outcome. lra.
Qed.

Lemma quick_sum_eq {T} (terms : list T) f : quick_sum terms f == sum terms f.
Proof.
  induction terms as [| t [| u rest] IH]; [reflexivity | simpl; lra |].
  change (quick_plus (f t) (quick_sum (u :: rest) f) == f t + sum (u :: rest) f).
  now rewrite quick_plus_eq, IH.
Qed.

Lemma same_list_eq A : forall B, same_list A B = true -> A = B.
Proof.
  induction A as [| i A IH]; intros [| j B]; simpl; try easy.
  destruct (Nat.eqb_spec i j) as [-> |]; [| easy]. intros same. now rewrite (IH B same).
Qed.

Lemma value_table_entry {V} states (f : state -> V) key s v :
  PositiveMap.find key (value_table states f) = Some (s, v) -> v = f s.
Proof.
  unfold value_table. induction states as [| last states IH] using rev_ind.
  - simpl. now rewrite PositiveMap.gempty.
  - rewrite fold_left_app. simpl. destruct (Pos.eq_dec key (state_key last)) as [-> | other].
    + rewrite PositiveMap.gss. congruence.
    + now rewrite PositiveMap.gso.
Qed.

Lemma remember_eq {V} states (f : state -> V) s : remember states f s = f s.
Proof.
  unfold remember. destruct (PositiveMap.find _ _) as [[stored v] |] eqn:found; [| reflexivity].
  destruct (_ && _) eqn:same; [| reflexivity].
  apply andb_prop in same as [same_coming%same_list_eq same_chosen%same_list_eq].
  rewrite (value_table_entry _ _ _ _ _ found). f_equal. now apply injective_projections.
Qed.

Lemma tabulate_eq count f j : tabulate count f j = f j.
Proof.
  unfold tabulate. destruct (nth_error _ j) as [v |] eqn:found; [| reflexivity].
  assert (within : (j < length (map f (seq 0 count)))%nat) by (apply nth_error_Some; congruence).
  rewrite map_length, seq_length in within.
  now rewrite <- (nth_error_nth _ _ (f 0%nat) found), map_nth, seq_nth.
Qed.

Lemma quick_generated_eq maximal A : quick_generated maximal A = generated_by maximal A.
Proof.
  assert (member : forall i B, quick_mem i B = mem i B).
  { intros i B. induction B as [| j B IH]; simpl; [reflexivity | now rewrite IH]. }
  assert (within : forall B, quick_within A B = forallb (fun i => mem i B) A).
  { intros B. induction A as [| i A IH]; simpl; [reflexivity | now rewrite member, IH]. }
  induction maximal as [| B rest IH]; simpl; [reflexivity | now rewrite within, IH].
Qed.

Lemma quick_family_eq n F A : quick_family n F A = F A.
Proof. unfold quick_family. now rewrite remember_eq. Qed.

(** ** Both arrival models at once *)

(** The chance of each candidate, when k elements are to come. *)
Definition candidate_chance (random : bool) (k : nat) : Q := if random then / inject_Z (Z.of_nat k) else 1.

Lemma candidate_chance_nonneg random k : 0 <= candidate_chance random k.
Proof. destruct random; simpl; [| lra]. apply Qinv_le_0_compat. unfold Qle. simpl. lia. Qed.

Lemma candidates_incl random coming : incl (candidates random coming) coming.
Proof. destruct random, coming; unfold incl; simpl; tauto. Qed.

Section Game.
  Variables (F : family) (x : nat -> Q) (accept : rule) (score : set -> Q).

  (** [play] or [play_random], in the shape of the recurrence. *)
  Fixpoint game (random : bool) (k : nat) (past : history) (coming : set) : Q :=
    match k with
    | O => score (selected past)
    | S fewer =>
      candidate_chance random k *
      sum (candidates random coming)
        (fun i => arrive F x accept past i (fun next => game random fewer next (without i coming)))
    end.

  Lemma game_random k : forall past coming, game true k past coming == play_random F x accept score k past coming.
  Proof.
    induction k as [| k IH]; intros past coming; [reflexivity |].
    cbn [game play_random candidate_chance candidates]. rewrite Qmult_comm. apply Qmult_comp; [| reflexivity].
    apply sum_ext. intros i _. unfold arrive. now rewrite !IH.
  Qed.

  Lemma game_fixed coming :
    NoDup coming -> forall past, game false (length coming) past coming == play F x accept score past coming.
  Proof.
    induction 1 as [| i later absent _ IH]; intros past; [reflexivity |].
    cbn [game play length candidate_chance candidates firstn sum fold_right].
    unfold arrive. rewrite (without_first i later absent), !IH. ring.
  Qed.
End Game.

(** ** The recurrence, without its short cuts *)

Lemma state_value_last random F x accepts decide count scores states s j :
  state_value random F x accepts decide count scores 0 states s j = scores (snd s) j.
Proof. cbn [state_value]. now rewrite remember_eq, tabulate_eq. Qed.

Lemma state_value_step random F x accepts decide count scores k states s j :
  let value := state_value random F x accepts decide count scores in
  let later next := value k (distinct_states (flat_map (successors random F accepts) states)) next j in
  value (S k) states s j ==
  candidate_chance random (S k) *
  sum (candidates random (fst s)) (fun i =>
    let passed := later (passing i s) in
    x i * (if may_take F accepts s i then decide (later (taking i s)) passed else passed) + (1 - x i) * passed).
Proof.
  cbn [state_value]. rewrite remember_eq. unfold step_value. rewrite tabulate_eq, quick_sum_eq, sum_map.
  apply Qmult_comp; [reflexivity |]. apply sum_ext. intros i _. unfold arrival_value.
  destruct (may_take F accepts s i); rewrite quick_plus_eq; ring.
Qed.

(** ** From histories to states *)

Definition in_order (A : set) : set := fold_right insert_sorted [] A.

Lemma insert_sorted_perm i A : Permutation (insert_sorted i A) (i :: A).
Proof.
  induction A as [| j A IH]; simpl; [reflexivity |].
  destruct (j <? i)%nat; [| reflexivity]. rewrite IH. apply perm_swap.
Qed.

Lemma in_order_perm A : Permutation (in_order A) A.
Proof. induction A as [| i A IH]; simpl; [reflexivity |]. now rewrite insert_sorted_perm, IH. Qed.

Lemma mem_in_order i A : mem i (in_order A) = mem i A.
Proof. apply eq_true_iff_eq. now rewrite !mem_In, in_order_perm. Qed.

Definition still_coming (order : list nat) (past : history) : set :=
  fold_right (fun entry => without (fst entry)) order past.

Definition state_after (order : list nat) (past : history) : state :=
  (still_coming order past, in_order (selected past)).

(** A policy, as a rule on whole histories. *)
Definition policy_rule (order : list nat) (accepts : policy) : rule :=
  fun past i => indicator (accepts (state_after order past) i).

Section Values.
  (** G is the family that the checker consults, on sorted sets only. *)
  Variables (random : bool) (n : nat) (F G : family) (x : nat -> Q).
  Hypothesis same_family : forall A, G (in_order A) = F A.

  Lemma may_take_history accepts coming past i :
    let s := (coming, in_order (selected past)) in
    may_take G accepts s i = accepts s i && F (i :: selected past).
  Proof. now rewrite <- same_family. Qed.

  (** The recurrence gives a policy's chance of selecting j. *)
  Lemma policy_value order accepts j k : forall states past,
    state_value random G x accepts (fun taken _ => taken) n (fun A i => indicator (mem i A))
      k states (state_after order past) j ==
    game F x (policy_rule order accepts) (fun A => indicator (mem j A)) random k past (still_coming order past).
  Proof.
    induction k as [| k IH]; intros states past.
    - rewrite state_value_last. simpl. now rewrite mem_in_order.
    - rewrite state_value_step. cbn [game]. apply Qmult_comp; [reflexivity |]. apply sum_ext. intros i _.
      set (next := distinct_states _). unfold arrive.
      rewrite <- (IH next ((i, Selected) :: past)), <- (IH next ((i, Refused) :: past)).
      rewrite <- (IH next ((i, Inactive) :: past)).
      unfold willing, policy_rule, state_after, taking, passing. rewrite may_take_history. simpl.
      destruct (accepts _ i), (F (i :: selected past)); simpl; fold (in_order (selected past)); ring.
  Qed.

  (** No rule earns more than the recurrence that takes the better choice in each state. *)
  Lemma best_value accept y k : probabilities n x -> is_rule accept -> forall states past coming,
    incl coming (elements n) ->
    game F x accept (fun A => sum A y) random k past coming <=
    state_value random G x (fun _ _ => true) quick_max 1 (fun A _ => quick_sum A y)
      k states (coming, in_order (selected past)) 0%nat.
  Proof.
    intros chances valid. induction k as [| k IH]; intros states past coming within.
    - rewrite state_value_last, quick_sum_eq. simpl. rewrite (sum_perm _ _ y (in_order_perm _)). lra.
    - rewrite state_value_step. cbn [game]. rewrite !(Qmult_comm (candidate_chance _ _)).
      apply Qmult_le_compat_r; [| apply candidate_chance_nonneg]. apply sum_le. intros i candidate.
      assert (active : 0 <= x i <= 1) by apply chances, in_elements, within, (candidates_incl _ _ _ candidate).
      assert (rest : incl (without i coming) (elements n)) by (eapply incl_tran; [apply incl_filter | exact within]).
      set (next := distinct_states _). unfold arrive, willing. rewrite may_take_history. cbv zeta.
      set (taken := state_value _ _ _ _ _ _ _ k next (taking _ _) _).
      set (passed := state_value _ _ _ _ _ _ _ k next (passing _ _) _).
      set (after := fun what => game F x accept (fun A => sum A y) random k ((i, what) :: past) (without i coming)).
      fold (after Selected) (after Refused) (after Inactive).
      assert (if_selected : after Selected <= taken) by exact (IH next ((i, Selected) :: past) _ rest).
      assert (if_refused : after Refused <= passed) by exact (IH next ((i, Refused) :: past) _ rest).
      assert (if_inactive : after Inactive <= passed) by exact (IH next ((i, Inactive) :: past) _ rest).
      clearbody taken passed after. clear IH.
      apply Qplus_le_compat; [| nra]. rewrite !(Qmult_comm (x i)). apply Qmult_le_compat_r; [| apply active].
      destruct (valid past i), (quick_max_ge taken passed), (F (i :: selected past)); simpl; nra.
  Qed.
End Values.
