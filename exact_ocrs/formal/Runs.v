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
    sum coming (fun i => arrive F x accept past i (fun next => play_random F x accept score fewer next (without i coming)))
    / inject_Z (Z.of_nat k)
  end.
