(** * The remaining value, and base prices (Section 3) *)

From Coq Require Import Bool List QArith Lqa Lia Permutation.
From ExactOcrs Require Import Definitions Sums.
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
