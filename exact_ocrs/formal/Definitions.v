(** * What the theorems mean

    Beside Coq itself, a reader must trust these definitions, and the few that stand beside a theorem to name its
    instance or its algorithm. They follow Definition 1.2 of Lee and Singla, "Optimal Online Contention Resolution
    Schemes via Ex-Ante Prophet Inequalities". A probability is a plain sum, with no histories merged.

    Numbers are rational: [1 # 2] is 1/2, [==] is equality, and [x i] is x_i. [%nat] marks whole numbers.
    In lists, [i :: A] puts i in front of A, [++] joins two, [In i A] says that A contains i, and [NoDup A] that A has
    no repeats. [fun t => ...] is a function of t, and [map] applies one to each entry. [fst] and [snd] are the halves
    of a pair. A [Fixpoint] is a recursive definition, a [Record] a list of conditions, and a [Prop] a statement. *)

From Coq Require Import Bool List QArith.
Import ListNotations.
Open Scope Q_scope.

(** ** Sets and sums *)

(** The elements are 0, ..., n - 1. A set is a list of them, and [incl A B] says that A is a subset of B.
    Order and repeats do not matter to a downward-closed family. *)
Definition elements (n : nat) : list nat := seq 0 n.
Definition set := list nat.
Definition mem (i : nat) (A : set) : bool := existsb (Nat.eqb i) A.

(** Every subset of A. *)
Fixpoint subsets (A : set) : list set :=
  match A with
  | [] => [[]]
  | i :: rest => subsets rest ++ map (cons i) (subsets rest)
  end.

(** The sum and the product of f t over the listed t, which may be of any type T. *)
Definition sum {T} (terms : list T) (f : T -> Q) : Q := fold_right (fun t rest => f t + rest) 0 terms.
Definition product {T} (terms : list T) (f : T -> Q) : Q := fold_right (fun t rest => f t * rest) 1 terms.
Definition indicator (holds : bool) : Q := if holds then 1 else 0.

(** A lottery is a list of pairs (probability, outcome). *)
Definition lottery (T : Type) := list (Q * T).

(** Its probabilities are nonnegative and sum to 1, and each outcome is allowed. *)
Definition lottery_over {T} (allowed : T -> Prop) (d : lottery T) : Prop :=
  sum d fst == 1 /\ forall p t, In (p, t) d -> 0 <= p /\ allowed t.

(** The expected value of f. *)
Definition mean {T} (d : lottery T) (f : T -> Q) : Q := sum d (fun entry => fst entry * f (snd entry)).

(** ** Constraints *)

(** A family says which sets are feasible. *)
Definition family := set -> bool.

Record downward_closed (n : nat) (F : family) : Prop := {
  empty_feasible : F [] = true;
  only_elements : forall A, F A = true -> incl A (elements n);
  subsets_feasible : forall A B, incl A B -> F B = true -> F A = true
}.

(** A smaller feasible set can grow by an element of a larger one. Without repeats, length is size. *)
Record matroid (n : nat) (F : family) : Prop := {
  matroid_closed : downward_closed n F;
  exchange : forall A B,
    NoDup A -> NoDup B -> F A = true -> F B = true -> (length A < length B)%nat ->
    exists i, In i B /\ ~ In i A /\ F (i :: A) = true
}.

(** A decomposition of x is a random feasible set that contains each element i with probability x i.
    The polytope, or convex hull of the feasible sets, is the set of x that have a decomposition. *)
Definition decomposition (n : nat) (F : family) (x : nat -> Q) (d : lottery set) : Prop :=
  lottery_over (fun A => F A = true) d /\
  forall i, (i < n)%nat -> x i == mean d (fun A => indicator (mem i A)).

Definition in_polytope (n : nat) (F : family) (x : nat -> Q) : Prop := exists d, decomposition n F x d.

(** ** What is random *)

(** Each element i is active with probability x i, independently. *)
Definition active_sets (n : nat) (x : nat -> Q) : lottery set :=
  map (fun A => (product (elements n) (fun i => if mem i A then x i else 1 - x i), A)) (subsets (elements n)).

(** Every way to put i into an order, and so every order of a set. *)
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

(** An arrival model is a lottery of orders. The scheme is chosen knowing the lottery, but not its outcome.
    So a fixed order is known in advance, as in the paper, and a random one is seen only as it unfolds. *)
Definition arrival := lottery (list nat).

Definition fixed_order (order : list nat) : arrival := [(1, order)].

(** All orders are equally likely. *)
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
    A scheme draws a rule at the start. So it may toss coins both beforehand and as it goes.

    Real probabilities, or infinitely many rules, would gain nothing: any scheme is a mixture of the finitely many
    deterministic rules, and the best mixture solves a rational linear program. This remark is not itself formalised. *)
Definition rule := history -> nat -> Q.
Definition is_rule (accept : rule) : Prop := forall past i, 0 <= accept past i <= 1.

Definition scheme := lottery rule.
Definition is_scheme (s : scheme) : Prop := lottery_over is_rule s.

(** The mean, over a rule's coins, of a [score] of the set that it has selected once [coming] has arrived.
    Only an active element can be selected, and only if the selection stays feasible. These are properties (i) and
    (ii) of Definition 1.2. [after what] is the mean score if i meets that fate. *)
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

(** The mean score of the selected set, over the rule, the order, the active set and the coins.
    It is meant for a downward-closed F, for x between 0 and 1, and for a lottery over what [is_order] allows. *)
Definition expected (n : nat) (F : family) (x : nat -> Q) (orders : arrival) (s : scheme) (score : set -> Q) : Q :=
  mean s (fun accept =>
  mean orders (fun order =>
  mean (active_sets n x) (fun active =>
    run F accept active score [] order))).

(** ** Selectability *)

(** Pr[i is selected]. *)
Definition selection (n : nat) (F : family) (x : nat -> Q) (orders : arrival) (s : scheme) (i : nat) : Q :=
  expected n F x orders s (fun A => indicator (mem i A)).

(** Property (iii) of Definition 1.2: Pr[i is selected] >= c x_i, for every i. *)
Definition selectable (n : nat) (F : family) (x : nat -> Q) (orders : arrival) (s : scheme) (c : Q) : Prop :=
  is_scheme s /\ forall i, (i < n)%nat -> c * x i <= selection n F x orders s i.

(** c is the greatest number, up to 1, that some scheme reaches. The cap matters only if x is 0. *)
Definition best_selectability (n : nat) (F : family) (x : nat -> Q) (orders : arrival) (c : Q) : Prop :=
  c <= 1 /\
  (exists s, selectable n F x orders s c) /\
  forall s other, other <= 1 -> selectable n F x orders s other -> other <= c.

(** ** Ex-ante prophet inequalities *)

(** In a Bernoulli instance, element i is worth y i if it is active, and otherwise nothing.
    For x in the polytope and y >= 0, this is the value of the ex-ante relaxation. *)
Definition ex_ante (n : nat) (x y : nat -> Q) : Q := sum (elements n) (fun i => x i * y i).

(** The expected value of the set that a scheme selects. *)
Definition earnings (n : nat) (F : family) (x y : nat -> Q) (orders : arrival) (s : scheme) : Q :=
  expected n F x orders s (fun A => sum A y).
