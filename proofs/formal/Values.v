(** * What Theorem 1.5 means for general values

    Definitions.v speaks of Bernoulli values. A reader of [lemma_3_3] and of Theorem 1.5 must trust these definitions
    too. Each element has finitely many possible values, all rational. *)

From Coq Require Import List QArith.
From ExactOcrs Require Import Definitions.
Import ListNotations.
Open Scope Q_scope.

(** ** Values *)

(** [D i] is the distribution of the value of element i. No value is negative. *)
Definition distributions (n : nat) (D : nat -> lottery Q) : Prop :=
  forall i, (i < n)%nat -> lottery_over (fun v => 0 <= v) (D i).

(** ** Online algorithms *)

(** A policy sees the history, the values so far (the latest first), and the element that arrives with its value.
    It draws that element's fate. [Inactive] and [Refused] both let the element go: the difference is only a note that
    the policy leaves for itself. An algorithm draws a policy at the start. *)
Definition policy := history -> list Q -> nat -> Q -> lottery fate.
Definition is_policy (decide : policy) : Prop :=
  forall past seen i v, lottery_over (fun _ => True) (decide past seen i v).

Definition algorithm := lottery policy.
Definition is_algorithm (a : algorithm) : Prop := lottery_over is_policy a.

(** The expected value that a policy collects from [coming]. Each value is drawn afresh as its element arrives, so the
    values are independent. An element that would make the selection infeasible is refused. *)
Fixpoint collects
    (F : family) (D : nat -> lottery Q) (decide : policy) (past : history) (seen : list Q) (coming : list nat) : Q :=
  match coming with
  | [] => 0
  | i :: later =>
    mean (D i) (fun v =>
    mean (decide past seen i v) (fun wish =>
      let after what := collects F D decide ((i, what) :: past) (v :: seen) later in
      match wish with
      | Selected => if F (i :: selected past) then v + after Selected else after Refused
      | _ => after wish
      end))
  end.

(** E[Alg], over the policy, the order, the values and the coins. *)
Definition algorithm_value (F : family) (D : nat -> lottery Q) (orders : arrival) (a : algorithm) : Q :=
  mean a (fun decide => mean orders (fun order => collects F D decide [] [] order)).

(** ** The ex-ante relaxation, Equation (1) *)

(** An event for each element: if i has the value v, its event happens with probability [top i v].
    The paper's event is that v is in its top x_i quantile, with a coin for a value on the boundary. *)
Definition events := nat -> Q -> Q.

(** x_i, the probability of the event, and x_i y_i, where y_i is the mean of the value given the event. *)
Definition chance (D : nat -> lottery Q) (top : events) (i : nat) : Q := mean (D i) (top i).
Definition worth (D : nat -> lottery Q) (top : events) (i : nat) : Q := mean (D i) (fun v => top i v * v).

(** The relaxation asks only that x be in the polytope. Its value is the greatest [relaxed_value] of a solution.
    The top quantiles of any x in the polytope are a solution. So a bound that holds against every solution holds
    against the optimum of Equation (1). *)
Definition relaxed_solution (n : nat) (F : family) (D : nat -> lottery Q) (top : events) : Prop :=
  (forall i v, 0 <= top i v <= 1) /\ in_polytope n F (chance D top).

Definition relaxed_value (n : nat) (D : nat -> lottery Q) (top : events) : Q := sum (elements n) (worth D top).
