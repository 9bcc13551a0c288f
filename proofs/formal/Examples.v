(** * Examples

    Well-known matroids satisfy [matroid] and a well-known non-matroid does not. One point is in a polytope and one is
    not. Last, some selection probabilities are computed from the definitions alone. *)

From Coq Require Import Bool List QArith Lqa Lia Permutation.
From ExactOcrs Require Import Definitions Sums Runs.
From Paper Require Import Meaning.
Import ListNotations.
Open Scope nat_scope.

(** ** Families given by a test *)

Definition is_subset (A B : set) : bool := forallb (fun i => mem i B) A.

Lemma is_subset_incl A B : is_subset A B = true <-> incl A B.
Proof. unfold is_subset. rewrite forallb_forall. now setoid_rewrite mem_In. Qed.

(** The sets of elements that pass a test. The test sees a set in rising order, with no repeats. *)
Definition passing (n : nat) (test : set -> bool) : family :=
  fun A => is_subset A (elements n) && test (sorted_set n A).

Lemma passing_iff n test A : passing n test A = true <-> incl A (elements n) /\ test (sorted_set n A) = true.
Proof. unfold passing. now rewrite andb_true_iff, is_subset_incl. Qed.

Lemma sorted_set_NoDup n A : NoDup (sorted_set n A).
Proof. apply NoDup_filter, elements_NoDup. Qed.

Lemma sorted_set_incl n A B : incl A B -> incl (sorted_set n A) (sorted_set n B).
Proof. intros within i. unfold sorted_set. rewrite !filter_In, !mem_In. intuition. Qed.

Lemma sorted_set_length n A : NoDup A -> incl A (elements n) -> length (sorted_set n A) = length A.
Proof.
  intros distinct within. apply Permutation_length, NoDup_Permutation; auto using sorted_set_NoDup, in_sorted_set.
Qed.

(** ** Uniform matroids, of every rank and size *)

Definition uniform (rank n : nat) : family := passing n (fun A => length A <=? rank).

Lemma uniform_closed rank n : downward_closed n (uniform rank n).
Proof.
  unfold uniform. split.
  - apply passing_iff. split; [easy |]. rewrite sorted_set_length; [reflexivity | constructor | easy].
  - intros A H. now apply passing_iff in H.
  - intros A B within. rewrite !passing_iff, !Nat.leb_le. intros [HB small]. split; [now apply incl_tran with B |].
    pose proof (NoDup_incl_length (sorted_set_NoDup n A) (sorted_set_incl n A B within)). lia.
Qed.

Lemma longer_has_another A B : NoDup B -> length A < length B -> exists i : nat, In i B /\ ~ In i A.
Proof.
  intros distinct longer. destruct (Forall_Exists_dec _ (fun i => in_dec Nat.eq_dec i A) B) as [within | another].
  - rewrite Forall_forall in within. pose proof (NoDup_incl_length distinct within). lia.
  - now apply Exists_exists in another.
Qed.

Theorem uniform_matroid rank n : matroid n (uniform rank n).
Proof.
  split; [apply uniform_closed |]. intros A B A_distinct B_distinct HA HB longer.
  apply passing_iff in HA as [A_within _], HB as [B_within small].
  rewrite Nat.leb_le, sorted_set_length in small by assumption.
  destruct (longer_has_another A B B_distinct longer) as [i [Hi new]]. exists i. repeat split; try assumption.
  assert (within : incl (i :: A) (elements n)) by auto using incl_cons.
  apply passing_iff. rewrite Nat.leb_le, sorted_set_length by auto using NoDup_cons. split; [assumption | simpl; lia].
Qed.

(** ** The axioms, decided by trying all sets *)

Section Decide.
  Variables (n : nat) (test : set -> bool).
  Let all := subsets (elements n).
  Let feasible := filter test all.

  Definition closed_test : bool :=
    test (sorted_set n []) &&
    forallb (fun B => forallb (fun A => if is_subset A B then test A else true) all) feasible.

  Definition exchange_test : bool :=
    forallb (fun A =>
      let additions := filter (fun i => negb (mem i A) && test (sorted_set n (i :: A))) (elements n) in
      forallb (fun B => implb (length A <? length B) (existsb (fun i => mem i B) additions)) feasible) feasible.

  Lemma feasible_listed A : test (sorted_set n A) = true -> In (sorted_set n A) feasible.
  Proof. intros passes. apply filter_In. split; [apply filter_listed | assumption]. Qed.

  Lemma closed_by_test : closed_test = true -> downward_closed n (passing n test).
  Proof.
    intros H. apply andb_true_iff in H as [empty closed]. split.
    - exact empty.
    - intros A H. now apply passing_iff in H.
    - intros A B within. rewrite !passing_iff. intros [HB passes]. split; [now apply incl_tran with B |].
      rewrite forallb_forall in closed. specialize (closed _ (feasible_listed B passes)).
      rewrite forallb_forall in closed. specialize (closed (sorted_set n A) (filter_listed _ _)).
      now rewrite (proj2 (is_subset_incl _ _) (sorted_set_incl n A B within)) in closed.
  Qed.

  Lemma matroid_by_test : closed_test && exchange_test = true -> matroid n (passing n test).
  Proof.
    intros H. apply andb_true_iff in H as [closed H]. split; [now apply closed_by_test |].
    intros A B A_distinct B_distinct HA HB longer.
    apply passing_iff in HA as [A_within A_passes], HB as [B_within B_passes]. unfold exchange_test in H.
    rewrite forallb_forall in H. specialize (H _ (feasible_listed A A_passes)).
    rewrite forallb_forall in H. specialize (H _ (feasible_listed B B_passes)).
    rewrite !sorted_set_length, (proj2 (Nat.ltb_lt _ _) longer) in H by assumption.
    apply existsb_exists in H as [i [addition Hi]].
    rewrite filter_In, andb_true_iff, negb_true_iff, mem_not_In, in_sorted_set in addition by assumption.
    rewrite mem_In, in_sorted_set in Hi by assumption. destruct addition as [is_element [new passes]].
    exists i. repeat split; try assumption. apply passing_iff. split; [now apply incl_cons |].
    rewrite <- passes. f_equal. apply sorted_set_same. intros j. simpl. now rewrite in_sorted_set.
  Qed.
End Decide.

(** ** Graphs, and the Fano plane *)

(** Element i is the i-th edge. *)
Definition graph := list (nat * nat).

Definition vertices_touched (G : graph) (A : set) : nat :=
  length (nodup Nat.eq_dec (flat_map (fun i => let (u, v) := nth i G (0, 0) in [u; v]) A)).

Definition every_nonempty_subset (holds : set -> bool) (A : set) : bool :=
  forallb (fun B => match B with [] => true | _ => holds B end) (subsets A).

(** There is no cycle just when any k > 0 of the edges touch more than k vertices. *)
Definition forests (G : graph) : family :=
  passing (length G) (every_nonempty_subset (fun B => length B <? vertices_touched G B)).

Definition matchings (G : graph) : family := passing (length G) (fun A => vertices_touched G A =? 2 * length A).

Definition triangle : graph := [(0, 1); (1, 2); (0, 2)].
Definition K4 : graph := [(0, 1); (0, 2); (0, 3); (1, 2); (1, 3); (2, 3)].
Definition path : graph := [(0, 1); (1, 2); (2, 3)].

(** Element i is the vector of the three bits of i + 1. A set is feasible if it is linearly independent modulo 2. *)
Definition fano : family := passing 7 (every_nonempty_subset (fun B => 0 <? fold_right Nat.lxor 0 (map S B))).

Theorem triangle_matroid : matroid 3 (forests triangle).
Proof. apply matroid_by_test. now vm_compute. Qed.

Theorem K4_matroid : matroid 6 (forests K4).
Proof. apply matroid_by_test. now vm_compute. Qed.

Theorem fano_matroid : matroid 7 fano.
Proof. apply matroid_by_test. now vm_compute. Qed.

(** They are the families that they are named for: 3 and 16 spanning trees, and all 35 triples but the 7 lines. *)
Example feasible_sets_by_size :
  let counts n (F : family) :=
    map (fun k => length (filter (fun A => F A && (length A =? k)) (subsets (elements n)))) [0; 1; 2; 3; 4] in
  counts 3 (forests triangle) = [1; 3; 3; 0; 0] /\
  counts 6 (forests K4) = [1; 6; 15; 16; 0] /\
  counts 7 fano = [1; 7; 21; 28; 0].
Proof. now vm_compute. Qed.

Theorem path_matchings_closed : downward_closed 3 (matchings path).
Proof. apply closed_by_test. now vm_compute. Qed.

(** Neither outer edge can join the middle one. *)
Theorem path_matchings_no_matroid : ~ matroid 3 (matchings path).
Proof.
  intros [_ grows]. destruct (grows [1] [0; 2]) as [i [outer [_ joins]]]; auto.
  - now repeat constructor.
  - repeat constructor; simpl; lia.
  - destruct outer as [<- | [<- | []]]; discriminate joins.
Qed.

(** ** The triangle's polytope *)

Open Scope Q_scope.

Definition point (i : nat) : Q := nth i [1 # 2; 1 # 2; 1] 0.

Theorem point_inside : in_polytope 3 (forests triangle) point.
Proof.
  exists [(1 # 2, [0; 2]%nat); (1 # 2, [1; 2]%nat)]. split; [split |].
  - reflexivity.
  - intros p A [[= <- <-] | [[= <- <-] | []]]; now split.
  - intros [| [| [| i]]] Hi; [reflexivity .. | lia].
Qed.

(** A forest has at most two of the three edges, and 3/4 + 3/4 + 3/4 is more. *)
Theorem point_outside : ~ in_polytope 3 (forests triangle) (fun _ => 3 # 4).
Proof.
  intros [d [is_lottery marginals]].
  assert (at_most_two : mean d (fun A => sum (elements 3) (fun i => indicator (mem i A))) <= 2).
  { rewrite <- (mean_const _ d 2 is_lottery). apply (mean_le _ _ _ _ is_lottery). intros A feasible.
    apply passing_iff in feasible as [_ acyclic]. unfold sorted_set in acyclic. simpl in acyclic |- *.
    destruct (mem 0 A), (mem 1 A), (mem 2 A); [discriminate acyclic | simpl; lra ..]. }
  rewrite mean_sum, (sum_ext _ _ (fun _ => 3 # 4)) in at_most_two; [simpl in at_most_two; lra |].
  intros i Hi. symmetry. now apply marginals, in_elements.
Qed.

(** ** Two schemes on the triangle, at x = (1/2, 1/2, 1)

    test_formal_examples.py reads the fractions below, and compares them with those of [exact_ocrs.evaluate]. *)

Definition greedy : rule := fun _ _ => 1.

(** With a arrivals so far and k of them selected, this accepts with probability (1 + a) / (3 + k), capped at 1. *)
Definition coin : rule := fun past _ =>
  Z.of_nat (Nat.min (1 + length past) (3 + length (selected past))) # Pos.of_nat (3 + length (selected past)).

Lemma one_rule_scheme accept : is_rule accept -> is_scheme [(1, accept)].
Proof. intros bounds. split; [reflexivity |]. now intros p other [[= <- <-] | []]. Qed.

Theorem greedy_scheme : is_scheme [(1, greedy)].
Proof. now apply one_rule_scheme. Qed.

Theorem coin_scheme : is_scheme [(1, coin)].
Proof. apply one_rule_scheme. intros past i. unfold coin, Qle. cbn [Qnum Qden]. lia. Qed.

(** Pr[i is selected] for each edge, in lowest terms. *)
Definition chances (accept : rule) (orders : arrival) : list Q :=
  map (fun i => Qred (selection 3 (forests triangle) point orders [(1, accept)] i)) (elements 3).

Example greedy_fixed : chances greedy (fixed_order (elements 3)) = [1 # 2; 1 # 2; 3 # 4].
Proof. now vm_compute. Qed.

Example greedy_random : chances greedy (random_order 3) = [5 # 12; 5 # 12; 11 # 12].
Proof. now vm_compute. Qed.

Example coin_fixed : chances coin (fixed_order (elements 3)) = [1 # 6; 23 # 72; 247 # 288].
Proof. now vm_compute. Qed.

Example coin_random : chances coin (random_order 3) = [125 # 432; 125 # 432; 527 # 864].
Proof. now vm_compute. Qed.
