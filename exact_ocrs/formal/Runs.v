(** * A run, one arrival at a time

    [expected] draws the whole active set first. Elements are independent, so each activation may as well be drawn
    when its element arrives. *)

From Coq Require Import Bool List QArith Lqa Lia Permutation Setoid Morphisms.
From ExactOcrs Require Import Definitions Sums.
Import ListNotations.
Open Scope Q_scope.

Definition probabilities (n : nat) (x : nat -> Q) : Prop := forall i, (i < n)%nat -> 0 <= x i <= 1.

(** The chance that a rule selects an active i. *)
Definition willing (F : family) (accept : rule) (past : history) (i : nat) : Q :=
  if F (i :: selected past) then accept past i else 0.

(** The mean over what becomes of i. *)
Definition arrive (F : family) (x : nat -> Q) (accept : rule) (past : history) (i : nat) (next : history -> Q) : Q :=
  let p := willing F accept past i in
  x i * (p * next ((i, Selected) :: past) + (1 - p) * next ((i, Refused) :: past))
  + (1 - x i) * next ((i, Inactive) :: past).

(** The mean score in a known order. *)
Fixpoint play (F : family) (x : nat -> Q) (accept : rule) (score : set -> Q) (past : history) (coming : list nat) : Q :=
  match coming with
  | [] => score (selected past)
  | i :: later => arrive F x accept past i (fun next => play F x accept score next later)
  end.

Definition without (i : nat) (A : set) : set := filter (fun j => negb (Nat.eqb i j)) A.

(** The mean score when the k elements of [coming] arrive in a random order. *)
Fixpoint play_random
    (F : family) (x : nat -> Q) (accept : rule) (score : set -> Q) (k : nat) (past : history) (coming : set) : Q :=
  match k with
  | O => score (selected past)
  | S fewer =>
    sum coming (fun i =>
      arrive F x accept past i (fun next => play_random F x accept score fewer next (without i coming)))
    / inject_Z (Z.of_nat k)
  end.

(** ** Independent activations *)

Lemma polytope_probabilities n F x : in_polytope n F x -> probabilities n x.
Proof.
  intros [d [is_lottery marginals]] i Hi. rewrite (marginals i Hi).
  rewrite <- (mean_const _ d 0 is_lottery), <- (mean_const _ d 1 is_lottery).
  split; apply (mean_le _ _ _ _ is_lottery); intros; apply indicator_bounds.
Qed.

Lemma subsets_incl U A : In A (subsets U) -> incl A U.
Proof.
  revert A. induction U as [| i U IH]; simpl; intros A H.
  - destruct H as [<- | []]. apply incl_refl.
  - apply in_app_or in H as [H | H]; [now apply incl_tl, IH |].
    apply in_map_iff in H as [B [<- H]]. apply incl_cons; [now left | now apply incl_tl, IH].
Qed.

(** [active_sets] on any ground set U, so that one element can be taken off at a time. *)
Definition activations (U : set) (x : nat -> Q) : lottery set :=
  map (fun A => (product U (fun i => if mem i A then x i else 1 - x i), A)) (subsets U).

Lemma activations_incl U x p A : In (p, A) (activations U x) -> incl A U.
Proof. intros H. apply in_map_iff in H as [B [[= _ <-] H]]. now apply subsets_incl. Qed.

Lemma product_same {T} (l : list T) f g : (forall t, In t l -> f t = g t) -> product l f = product l g.
Proof. induction l; simpl; intros H; [reflexivity |]. f_equal; auto. Qed.

Lemma mem_cons_other i j A : i <> j -> mem i (j :: A) = mem i A.
Proof. intros differ. simpl. now rewrite (proj2 (Nat.eqb_neq i j)). Qed.

Lemma mem_cons_same i A : mem i (i :: A) = true.
Proof. apply mem_In. now left. Qed.

Lemma activations_cons i U x f : ~ In i U ->
  mean (activations (i :: U) x) f
  == x i * mean (activations U x) (fun A => f (i :: A)) + (1 - x i) * mean (activations U x) f.
Proof.
  intros fresh. unfold mean, activations. rewrite !sum_map. cbn [subsets fst snd].
  rewrite sum_app, sum_map, <- !sum_scale, <- !sum_plus. apply sum_ext. intros A HA.
  assert (absent : mem i A = false) by (apply mem_not_In; intros H; now apply fresh, (subsets_incl U A)).
  change (product (i :: U) ?g) with (g i * product U g). cbv beta. rewrite absent, mem_cons_same.
  rewrite (product_same U (fun j => if mem j (i :: A) then _ else _) (fun j => if mem j A then x j else 1 - x j)).
  - ring.
  - intros j Hj. rewrite mem_cons_other; congruence.
Qed.

Lemma activations_const U x c : NoDup U -> mean (activations U x) (fun _ => c) == c.
Proof.
  induction 1 as [| i U fresh _ IH]; [unfold mean; simpl; ring |].
  rewrite activations_cons, IH by assumption. ring.
Qed.

(** f does not look at whether i is active. *)
Definition ignores (i : nat) (f : set -> Q) : Prop :=
  forall A B, (forall j, j <> i -> mem j A = mem j B) -> f A == f B.

Lemma ignores_cons i j f : ignores i f -> ignores i (fun A => f (j :: A)).
Proof. intros blind A B same. apply blind. intros k Hk. simpl. now rewrite same. Qed.

(** Independence: whether i is active says nothing about a quantity that ignores i. *)
Lemma activations_split U x i : NoDup U -> In i U -> forall f g, ignores i f -> ignores i g ->
  mean (activations U x) (fun A => if mem i A then f A else g A)
  == x i * mean (activations U x) f + (1 - x i) * mean (activations U x) g.
Proof.
  induction 1 as [| j U fresh _ IH]; [intros [] |]. intros Hi f g f_blind g_blind.
  rewrite !activations_cons by assumption. destruct Hi as [-> | Hi].
  - assert (drop : forall h, ignores i h -> forall A, h (i :: A) == h A).
    { intros h blind A. apply blind. intros k. apply mem_cons_other. }
    rewrite (mean_ext _ (fun A => if mem i (i :: A) then _ else _) f)
      by (intros; rewrite mem_cons_same; now apply drop).
    rewrite (mean_ext _ (fun A => if mem i A then _ else _) g).
    + rewrite (mean_ext _ (fun A => f (i :: A)) f), (mean_ext _ (fun A => g (i :: A)) g) by auto. unfold set. ring.
    + intros p A HA. rewrite (proj2 (mem_not_In i A)); [reflexivity |].
      intros H. now apply fresh, (activations_incl _ _ _ _ HA).
  - rewrite (mean_ext _ (fun A => if mem i (j :: A) then _ else _)
                        (fun A => if mem i A then f (j :: A) else g (j :: A)))
      by (intros; rewrite mem_cons_other by congruence; reflexivity).
    rewrite !IH by auto using ignores_cons. unfold set. ring.
Qed.

(** A run looks only at the activations of the elements that are still to come. *)
Lemma run_ignores F accept score i coming : ~ In i coming ->
  forall past, ignores i (fun active => run F accept active score past coming).
Proof.
  induction coming as [| j later IH]; simpl; intros absent past A B same; [reflexivity |].
  assert (IH' := fun past => IH (fun H => absent (or_intror H)) past A B same). cbv beta in IH'.
  rewrite (same j) by tauto. destruct (mem j B); now rewrite !IH'.
Qed.

Lemma run_play n F x accept score coming : NoDup coming -> incl coming (elements n) -> forall past,
  mean (active_sets n x) (fun active => run F accept active score past coming) == play F x accept score past coming.
Proof.
  change (active_sets n x) with (activations (elements n) x).
  induction 1 as [| i later fresh _ IH]; intros within past; cbn [run play].
  - apply activations_const, elements_NoDup.
  - apply incl_cons_inv in within as [Hi within]. pose proof (run_ignores F accept score i later fresh) as blind.
    rewrite activations_split; auto using elements_NoDup.
    + rewrite mean_plus, !mean_scale, !IH by assumption. reflexivity.
    + intros A B same. now rewrite !(blind _ A B same).
Qed.

(** ** Orders *)

Lemma in_insertions i order o : In o (insertions i order) <-> exists a b, order = a ++ b /\ o = a ++ i :: b.
Proof.
  split.
  - revert o. induction order as [| j later IH]; simpl; intros o [<- | H].
    + now exists [], [].
    + destruct H.
    + now exists [], (j :: later).
    + apply in_map_iff in H as [o' [<- H]]. destruct (IH _ H) as [a [b [-> ->]]]. now exists (j :: a), b.
  - intros [a [b [-> ->]]]. induction a; simpl; [destruct b; now left | right; now apply in_map].
Qed.

Lemma in_permutations A o : In o (permutations A) <-> Permutation o A.
Proof.
  revert o. induction A as [| i A IH]; intros o; simpl.
  - split; [now intros [<- | []] | intros H; left; symmetry; now apply Permutation_nil].
  - rewrite in_flat_map. split.
    + intros [order [Horder H]]. apply in_insertions in H as [a [b [-> ->]]].
      rewrite <- Permutation_middle. now apply perm_skip, IH.
    + intros H. destruct (Permutation_vs_cons_inv H) as [a [b ->]]. exists (a ++ b). split.
      * apply IH. symmetry. now apply Permutation_cons_app_inv with i.
      * apply in_insertions. now exists a, b.
Qed.

Lemma is_order_iff n o : is_order n o <-> Permutation o (elements n).
Proof. apply in_permutations. Qed.

Lemma order_NoDup n o : is_order n o -> NoDup o.
Proof. rewrite is_order_iff. intros ->. apply elements_NoDup. Qed.

Lemma order_incl n o : is_order n o -> incl o (elements n).
Proof. rewrite is_order_iff. intros H i. now apply Permutation_in. Qed.

Lemma fixed_order_lottery n o : is_order n o -> lottery_over (is_order n) (fixed_order o).
Proof. intros Ho. split; [reflexivity |]. intros p t [[= <- <-] | []]. split; [lra | assumption]. Qed.

Lemma orders_counted A : 0 < sum (permutations A) (fun _ => 1).
Proof.
  pose proof (proj2 (in_permutations A A) (Permutation_refl A)) as listed.
  destruct (permutations A) as [| o others]; [destruct listed |]. simpl.
  assert (0 <= sum others (fun _ => 1)) by (apply sum_nonneg; intros; lra). lra.
Qed.

Lemma mean_random_order n f :
  mean (random_order n) f == sum (permutations (elements n)) f / sum (permutations (elements n)) (fun _ => 1).
Proof. unfold mean, random_order. rewrite sum_map. cbn [fst snd]. rewrite sum_scale. unfold Qdiv. ring. Qed.

Lemma random_order_lottery n : lottery_over (is_order n) (random_order n).
Proof.
  pose proof (orders_counted (elements n)) as positive. split.
  - transitivity (mean (random_order n) (fun _ => 1)); [apply sum_ext; intros; ring |].
    rewrite mean_random_order. field. lra.
  - intros p o H. apply in_map_iff in H as [o' [[= <- <-] H]]. split; [| exact H].
    apply Qle_shift_div_l; lra.
Qed.

Lemma in_without i j A : In j (without i A) <-> In j A /\ i <> j.
Proof. unfold without. now rewrite filter_In, negb_true_iff, Nat.eqb_neq. Qed.

Lemma without_NoDup i A : NoDup A -> NoDup (without i A).
Proof. apply NoDup_filter. Qed.

Lemma without_other i j A : i <> j -> without i (j :: A) = j :: without i A.
Proof. intros differ. simpl. now rewrite (proj2 (Nat.eqb_neq i j)). Qed.

Lemma without_absent i A : ~ In i A -> without i A = A.
Proof.
  induction A as [| j A IH]; intros absent; [reflexivity |]. simpl in absent.
  rewrite without_other, IH; intuition.
Qed.

Lemma without_first i A : ~ In i A -> without i (i :: A) = A.
Proof. simpl. rewrite Nat.eqb_refl. apply without_absent. Qed.

Lemma without_length i A : NoDup A -> In i A -> length A = S (length (without i A)).
Proof.
  induction 1 as [| j A fresh _ IH]; [intros [] |]. intros [-> | Hi].
  - now rewrite without_first.
  - rewrite without_other by congruence. simpl. now rewrite IH.
Qed.

(** An order is a first element, and then an order of the others. *)
Lemma sum_permutations A : NoDup A -> A <> [] -> forall f,
  sum (permutations A) f == sum A (fun i => sum (permutations (without i A)) (fun o => f (i :: o))).
Proof.
  induction 1 as [| a A fresh _ IH]; [congruence |]. intros _ f.
  change (sum (a :: A) ?g) with (g a + sum A g). cbv beta. rewrite without_first by assumption.
  destruct (list_eq_dec Nat.eq_dec A []) as [-> | nonempty]; [simpl; ring |].
  cbn [permutations]. rewrite sum_flat_map, !(IH nonempty), <- sum_plus. apply sum_ext. intros i Hi.
  rewrite without_other by congruence. cbn [permutations]. rewrite sum_flat_map, <- sum_plus.
  apply sum_ext. intros o _. simpl. now rewrite sum_map.
Qed.

Lemma sum_constant {T} (l : list T) c : sum l (fun _ => c) == inject_Z (Z.of_nat (length l)) * c.
Proof.
  induction l as [| t l IH]; [simpl; ring |]. cbn [length].
  rewrite Nat2Z.inj_succ, <- Z.add_1_r, inject_Z_plus. simpl. rewrite IH. ring.
Qed.

(** k!, as a rational. *)
Fixpoint order_count (k : nat) : Q :=
  match k with O => 1 | S fewer => inject_Z (Z.of_nat k) * order_count fewer end.

Lemma count_permutations k : forall A, NoDup A -> length A = k -> sum (permutations A) (fun _ => 1) == order_count k.
Proof.
  induction k as [| k IH]; intros A distinct size; [now destruct A |].
  rewrite sum_permutations, (sum_ext A _ (fun _ => order_count k)), sum_constant, size; try easy.
  - intros i Hi. apply IH; [now apply without_NoDup |]. rewrite (without_length i A) in size by assumption. lia.
  - now intros ->.
Qed.

(** ** One arrival is linear in what follows *)

Lemma arrive_ext F x accept past i f g :
  (forall what, f ((i, what) :: past) == g ((i, what) :: past)) ->
  arrive F x accept past i f == arrive F x accept past i g.
Proof. intros same. unfold arrive. now rewrite !same. Qed.

Lemma arrive_scale F x accept past i c f :
  arrive F x accept past i (fun next => c * f next) == c * arrive F x accept past i f.
Proof. unfold arrive. ring. Qed.

Lemma arrive_sum {T} F x accept past i (l : list T) f :
  arrive F x accept past i (fun next => sum l (fun t => f t next)) == sum l (fun t => arrive F x accept past i (f t)).
Proof. unfold arrive. now rewrite sum_plus, !sum_scale, sum_plus, !sum_scale. Qed.

Lemma sum_play_permutations F x accept score k : forall A past, NoDup A -> length A = k ->
  sum (permutations A) (play F x accept score past) == order_count k * play_random F x accept score k past A.
Proof.
  induction k as [| k IH]; intros A past distinct size; [destruct A; [simpl; ring | discriminate] |].
  rewrite sum_permutations; [| assumption | now intros ->]. cbn [play play_random order_count].
  rewrite (sum_ext A _ (fun i => order_count k *
    arrive F x accept past i (fun next => play_random F x accept score k next (without i A)))).
  - rewrite sum_scale. field. unfold Qeq. simpl. lia.
  - intros i Hi. rewrite <- arrive_sum, <- arrive_scale. apply arrive_ext. intros what.
    apply IH; [now apply without_NoDup |]. rewrite (without_length i A) in size by assumption. lia.
Qed.

(** ** [expected], one arrival at a time *)

Lemma expected_play n F x orders s score : (forall p o, In (p, o) orders -> is_order n o) ->
  expected n F x orders s score == mean s (fun accept => mean orders (fun o => play F x accept score [] o)).
Proof.
  intros are_orders. apply mean_ext. intros _ accept _. apply mean_ext. intros p o Ho.
  apply run_play; eauto using order_NoDup, order_incl.
Qed.

Lemma expected_fixed n F x o s score : is_order n o ->
  expected n F x (fixed_order o) s score == mean s (fun accept => play F x accept score [] o).
Proof.
  intros Ho. rewrite expected_play by apply (fixed_order_lottery n o Ho).
  apply mean_ext. intros _ accept _. unfold mean. simpl. ring.
Qed.

Lemma expected_random n F x s score :
  expected n F x (random_order n) s score == mean s (fun accept => play_random F x accept score n [] (elements n)).
Proof.
  rewrite expected_play by apply random_order_lottery. apply mean_ext. intros _ accept _.
  pose proof (orders_counted (elements n)) as positive.
  pose proof (count_permutations n _ (elements_NoDup n) (seq_length n 0)) as count.
  rewrite mean_random_order, (sum_play_permutations _ _ _ _ n _ _ (elements_NoDup n) (seq_length n 0)), count.
  field. lra.
Qed.

(** ** Earnings are values times selection probabilities *)

Lemma play_value n F x accept y coming : forall past,
  NoDup (coming ++ selected past) -> incl (coming ++ selected past) (elements n) ->
  play F x accept (fun A => sum A y) past coming
  == sum (elements n) (fun i => y i * play F x accept (fun A => indicator (mem i A)) past coming).
Proof.
  induction coming as [| j later IH]; intros past distinct within; cbn [play].
  - rewrite (sum_over_set n) by assumption. apply sum_ext. intros. ring.
  - setoid_rewrite <- arrive_scale. rewrite <- arrive_sum. apply arrive_ext. intros what.
    pose proof (Permutation_middle later (selected past) j) as moved.
    apply IH; destruct what; cbn [selected].
    1, 2: now inversion distinct.
    2, 3: now apply incl_cons_inv in within.
    + now rewrite <- moved.
    + intros i. rewrite <- moved. apply within.
Qed.

Lemma earnings_selection n F x y orders s : lottery_over (is_order n) orders ->
  earnings n F x y orders s == sum (elements n) (fun i => y i * selection n F x orders s i).
Proof.
  intros [_ entries]. assert (are_orders : forall p o, In (p, o) orders -> is_order n o) by apply entries.
  unfold earnings, selection. setoid_rewrite (fun score => expected_play n F x orders s score are_orders).
  do 2 setoid_rewrite <- mean_scale. rewrite <- mean_sum. apply mean_ext. intros _ accept _.
  rewrite <- mean_sum. apply mean_ext. intros p o Ho.
  apply play_value; simpl; rewrite app_nil_r; eauto using order_NoDup, order_incl.
Qed.
