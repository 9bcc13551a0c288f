(** * Means over the whole history of a run in a known order

    [play] scores only the selected set. Revenue and utility also depend on what had been selected when each element
    arrived, so here a score sees the whole history. *)

From Coq Require Import Bool List QArith Lqa Lia.
From ExactOcrs Require Import Definitions Sums Runs.
Import ListNotations.
Open Scope Q_scope.

(** A rule by itself is a scheme, which draws nothing at the start. *)
Lemma single_rule_scheme accept : is_rule accept -> is_scheme [(1, accept)].
Proof. intros valid. split; [reflexivity |]. intros p other [[= <- <-] | []]. split; [lra | exact valid]. Qed.

(** The elements that have arrived, the latest first. *)
Definition arrived (past : history) : list nat := map fst past.

(** The paper's A_(i-1): what had been selected when i arrived. *)
Fixpoint selected_before (past : history) (i : nat) : set :=
  match past with
  | [] => []
  | (j, _) :: earlier => if Nat.eqb i j then selected earlier else selected_before earlier i
  end.

Lemma selected_before_incl past i : incl (selected_before past i) (selected past).
Proof.
  induction past as [| [j what] earlier IH]; simpl; [apply incl_refl |].
  destruct (Nat.eqb i j), what; auto using incl_refl, incl_tl.
Qed.

Section Histories.
  Variables (F : family) (x : nat -> Q) (accept : rule).

  (** The mean of f over the histories that continue [past] until [coming] has arrived. *)
  Fixpoint mean_history (f : history -> Q) (past : history) (coming : list nat) : Q :=
    match coming with
    | [] => f past
    | i :: later => arrive F x accept past i (fun next => mean_history f next later)
    end.

  Lemma play_mean_history score coming : forall past,
    play F x accept score past coming == mean_history (fun final => score (selected final)) past coming.
  Proof. induction coming as [| i later IH]; intros past; simpl; [reflexivity |]. unfold arrive. now rewrite !IH. Qed.

  Lemma mean_history_plus f g coming : forall past,
    mean_history (fun final => f final + g final) past coming
    == mean_history f past coming + mean_history g past coming.
  Proof. induction coming as [| i later IH]; intros past; simpl; [reflexivity |]. unfold arrive. rewrite !IH. ring. Qed.

  Lemma mean_history_scale c f coming : forall past,
    mean_history (fun final => c * f final) past coming == c * mean_history f past coming.
  Proof. induction coming as [| i later IH]; intros past; simpl; [reflexivity |]. unfold arrive. rewrite !IH. ring. Qed.

  (** A quantity that no single arrival changes on average keeps its mean to the end. *)
  Lemma mean_history_steady f :
    (forall past i, arrive F x accept past i f == f past) -> forall coming past, mean_history f past coming == f past.
  Proof.
    intros steady. induction coming as [| i later IH]; intros past; simpl; [reflexivity |].
    unfold arrive. rewrite !IH. apply steady.
  Qed.

  (** In a possible history, the rule had some chance of selecting each element that it selected. *)
  Fixpoint possible (past : history) : Prop :=
    match past with
    | [] => True
    | (i, Selected) :: earlier => 0 < willing F accept earlier i /\ possible earlier
    | _ :: earlier => possible earlier
    end.

  Lemma possible_feasible past : F [] = true -> possible past -> F (selected past) = true.
  Proof.
    intros empty. induction past as [| [i []] earlier IH]; simpl; auto.
    unfold willing. intros [chance _]. destruct (F (i :: selected earlier)); [reflexivity | lra].
  Qed.

  Hypothesis accept_is_rule : is_rule accept.

  (** To compare two means, compare the scores on the possible histories in which just these elements arrive. *)
  Lemma mean_history_le f g coming : forall past,
    (forall i, In i coming -> 0 <= x i <= 1) -> possible past ->
    (forall final, possible final -> arrived final = rev_append coming (arrived past) -> f final <= g final) ->
    mean_history f past coming <= mean_history g past coming.
  Proof.
    induction coming as [| i later IH]; intros past chances so_far below; simpl; [now apply below |].
    assert (next : forall what, possible ((i, what) :: past) ->
      mean_history f ((i, what) :: past) later <= mean_history g ((i, what) :: past) later).
    { intros what still. apply IH; auto using in_cons. }
    pose proof (next Inactive so_far) as inactive. pose proof (next Refused so_far) as refused.
    pose proof (chances i (in_eq _ _)) as chance.
    assert (bounds : 0 <= willing F accept past i <= 1).
    { unfold willing. destruct (F _); [apply accept_is_rule | lra]. }
    assert (weigh : forall p a b, 0 <= p -> a <= b -> p * a <= p * b) by (intros; nra).
    unfold arrive. apply Qplus_le_compat; apply weigh; try lra.
    apply Qplus_le_compat; [| apply weigh; lra].
    destruct (Qlt_le_dec 0 (willing F accept past i)) as [some | none].
    - apply weigh; [lra |]. apply next. now split.
    - setoid_replace (willing F accept past i) with 0 by lra. lra.
  Qed.
End Histories.
