(** * What the theorems mean

    These definitions are all that a reader must trust, beside Coq itself. They follow Definition 1.2 of
    Lee and Singla, "Optimal Online Contention Resolution Schemes via Ex-Ante Prophet Inequalities".

    Numbers are rational, and [==] is their equality. A probability is a plain sum, with no histories merged. *)

From Coq Require Import Bool List QArith.
Import ListNotations.
Open Scope Q_scope.

(** ** Sets and sums *)

(** The elements are 0, ..., n - 1. A set is a list of them, and [incl A B] says that A is a subset of B. *)
Definition elements (n : nat) : list nat := seq 0 n.
Definition set := list nat.
Definition mem (i : nat) (A : set) : bool := existsb (Nat.eqb i) A.

Fixpoint subsets (A : set) : list set :=
  match A with
  | [] => [[]]
  | i :: rest => subsets rest ++ map (cons i) (subsets rest)
  end.

Definition sum {T} (terms : list T) (f : T -> Q) : Q := fold_right (fun t rest => f t + rest) 0 terms.
Definition product {T} (terms : list T) (f : T -> Q) : Q := fold_right (fun t rest => f t * rest) 1 terms.
Definition indicator (holds : bool) : Q := if holds then 1 else 0.

(** A lottery lists outcomes, each after its probability. *)
Definition lottery (T : Type) := list (Q * T).

Definition lottery_over {T} (allowed : T -> Prop) (d : lottery T) : Prop :=
  sum d fst == 1 /\ forall p t, In (p, t) d -> 0 <= p /\ allowed t.

Definition mean {T} (d : lottery T) (f : T -> Q) : Q := sum d (fun entry => fst entry * f (snd entry)).

(** ** Constraints *)

(** A family says which sets are feasible. *)
Definition family := set -> bool.

Record downward_closed (n : nat) (F : family) : Prop := {
  empty_feasible : F [] = true;
  only_elements : forall A, F A = true -> incl A (elements n);
  subsets_feasible : forall A B, incl A B -> F B = true -> F A = true
}.

Record matroid (n : nat) (F : family) : Prop := {
  matroid_closed : downward_closed n F;
  exchange : forall A B,
    NoDup A -> NoDup B -> F A = true -> F B = true -> (length A < length B)%nat ->
    exists i, In i B /\ ~ In i A /\ F (i :: A) = true
}.

(** A decomposition of x is a random feasible set that holds each element i with probability x i.
    The polytope, which is the convex hull of the feasible sets, holds the x that have one. *)
Definition decomposition (n : nat) (F : family) (x : nat -> Q) (d : lottery set) : Prop :=
  lottery_over (fun A => F A = true) d /\
  forall i, (i < n)%nat -> x i == mean d (fun A => indicator (mem i A)).

Definition in_polytope (n : nat) (F : family) (x : nat -> Q) : Prop := exists d, decomposition n F x d.

(** ** What is random *)

(** Each element i is active with probability x i, independently. *)
Definition active_sets (n : nat) (x : nat -> Q) : lottery set :=
  map (fun A => (product (elements n) (fun i => if mem i A then x i else 1 - x i), A)) (subsets (elements n)).

Fixpoint insertions (i : nat) (order : list nat) : list (list nat) :=
  match order with
  | [] => [[i]]
  | j :: later => (i :: order) :: map (cons j) (insertions i later)
  end.

Fixpoint permutations (A : set) : list (list nat) :=
  match A with
  | [] => [[]]
  | i :: rest => flat_map (insertions i) (permutations rest)
  end.

Definition is_order (n : nat) (order : list nat) : Prop := In order (permutations (elements n)).

(** An arrival model is a lottery of orders. The scheme is chosen knowing the lottery, but not its outcome. *)
Definition arrival := lottery (list nat).

Definition fixed_order (order : list nat) : arrival := [(1, order)].

Definition random_order (n : nat) : arrival :=
  let orders := permutations (elements n) in
  map (fun order => (1 / sum orders (fun _ => 1), order)) orders.

(** ** Online schemes *)

(** A history lists the elements that have arrived, the latest first, and what became of each. *)
Inductive fate := Inactive | Refused | Selected.
Definition history := list (nat * fate).

Fixpoint selected (past : history) : set :=
  match past with
  | [] => []
  | (i, Selected) :: earlier => i :: selected earlier
  | _ :: earlier => selected earlier
  end.

(** A rule sees the history and an active element that arrives, and gives the probability of accepting it.
    A scheme draws a rule at the start. So it may toss coins both beforehand and as it goes. *)
Definition rule := history -> nat -> Q.
Definition is_rule (accept : rule) : Prop := forall past i, 0 <= accept past i <= 1.

Definition scheme := lottery rule.
Definition is_scheme (s : scheme) : Prop := lottery_over is_rule s.

(** The mean, over a rule's coins, of a [score] of the set that it has selected once [coming] has arrived.
    Only an active element can be selected, and only if the selection stays feasible. These are properties (i) and
    (ii) of Definition 1.2. *)
Fixpoint run (F : family) (accept : rule) (active : set) (score : set -> Q) (past : history) (coming : list nat) : Q :=
  match coming with
  | [] => score (selected past)
  | i :: later =>
    let after what := run F accept active score ((i, what) :: past) later in
    if mem i active then
      let p := if F (i :: selected past) then accept past i else 0 in
      p * after Selected + (1 - p) * after Refused
    else after Inactive
  end.

(** The mean score of the selected set, over the rule, the order, the active set and the coins. *)
Definition expected (n : nat) (F : family) (x : nat -> Q) (orders : arrival) (s : scheme) (score : set -> Q) : Q :=
  mean s (fun accept =>
  mean orders (fun order =>
  mean (active_sets n x) (fun active =>
    run F accept active score [] order))).

(** ** Selectability *)

(** Pr[i is selected]. *)
Definition selection (n : nat) (F : family) (x : nat -> Q) (orders : arrival) (s : scheme) (i : nat) : Q :=
  expected n F x orders s (fun A => indicator (mem i A)).

(** Property (iii) of Definition 1.2. *)
Definition selectable (n : nat) (F : family) (x : nat -> Q) (orders : arrival) (s : scheme) (c : Q) : Prop :=
  is_scheme s /\ forall i, (i < n)%nat -> c * x i <= selection n F x orders s i.

(** Some scheme reaches c, and none reaches more. If x is 0, every number is reached, and the best counts as 1. *)
Definition best_selectability (n : nat) (F : family) (x : nat -> Q) (orders : arrival) (c : Q) : Prop :=
  c <= 1 /\
  (exists s, selectable n F x orders s c) /\
  forall s other, other <= 1 -> selectable n F x orders s other -> other <= c.

(** ** Ex-ante prophet inequalities *)

(** In a Bernoulli instance, element i is worth y i if it is active, and otherwise nothing.
    For x in the polytope, this is the value of the ex-ante relaxation. *)
Definition ex_ante (n : nat) (x y : nat -> Q) : Q := sum (elements n) (fun i => x i * y i).

(** The expected value of the set that a scheme selects. *)
Definition earnings (n : nat) (F : family) (x y : nat -> Q) (orders : arrival) (s : scheme) : Q :=
  expected n F x orders s (fun A => sum A y).
