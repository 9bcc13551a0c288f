(** * Finitely many deterministic rules suffice

    The program of Section 2.1 has one variable for each deterministic algorithm. Here they are listed, and no
    randomised scheme is worth more than the best of them: a run meets each decision at most once, so its mean score is
    affine in the probability of accepting there, which can then be rounded to 0 or 1 at no loss.

    These rules see the whole history, with the order in which it came. The paper's algorithms phi(A, B, i) see only
    two sets and the arriving element, so they form a smaller class. Nothing here says that its members suffice. *)

From Coq Require Import Bool List QArith Lqa Lia Setoid Morphisms.
From ExactOcrs Require Import Definitions Sums.
Import ListNotations.
Open Scope Q_scope.

(** ** Decisions *)

(** A rule decides once for each history and arriving element. *)
Definition decision : Type := history * nat.

Definition same_decision (k k' : decision) : {k = k'} + {k <> k'}.
Proof. repeat decide equality. Defined.

(** The rule that accepts with probability p at k, and elsewhere follows [accept]. *)
Definition decide_at (k : decision) (p : Q) (accept : rule) : rule :=
  fun past i => if same_decision (past, i) k then p else accept past i.

Definition agree_on (ks : list decision) (a b : rule) : Prop := forall past i, In (past, i) ks -> a past i == b past i.

(** The decisions that a run may still meet. *)
Fixpoint decisions (past : history) (coming : list nat) : list decision :=
  match coming with
  | [] => []
  | i :: later => (past, i) :: flat_map (fun what => decisions ((i, what) :: past) later) [Inactive; Refused; Selected]
  end.

Lemma decisions_later coming : forall past k, In k (decisions past coming) -> (length past <= length (fst k))%nat.
Proof.
  induction coming as [| i later IH]; intros past k; [intros [] |].
  intros [<- | (what & _ & longer%IH)%in_flat_map]; simpl in *; lia.
Qed.

Section Run.
  Variables (F : family) (active : set) (score : set -> Q).

  Lemma run_agrees a b coming : forall past,
    agree_on (decisions past coming) a b -> run F a active score past coming == run F b active score past coming.
  Proof.
    induction coming as [| i later IH]; intros past agree; simpl; [reflexivity |].
    assert (first : a past i == b past i) by (apply agree; now left).
    assert (after : forall what, agree_on (decisions ((i, what) :: past) later) a b).
    { intros what h j listed. apply agree. right. apply in_flat_map. exists what. destruct what; simpl; auto. }
    destruct (mem i active), (F (i :: selected past)); rewrite ?first, !IH by apply after; reflexivity.
  Qed.

  Lemma run_affine accept h j coming : forall past,
    run F accept active score past coming ==
    accept h j * run F (decide_at (h, j) 1 accept) active score past coming
    + (1 - accept h j) * run F (decide_at (h, j) 0 accept) active score past coming.
  Proof.
    induction coming as [| i later IH]; intros past; simpl; [ring |].
    destruct (mem i active); [| apply IH]. destruct (F (i :: selected past)); [| rewrite !IH; ring].
    destruct (same_decision (past, i) (h, j)) as [[= -> ->] | other].
    - assert (here : forall p, decide_at (h, j) p accept h j = p).
      { intros p. unfold decide_at. now destruct same_decision. }
      assert (never_again : forall p what,
        agree_on (decisions ((j, what) :: h) later) (decide_at (h, j) p accept) accept).
      { intros p what h' j' longer%decisions_later. unfold decide_at.
        destruct same_decision as [[= -> ->] | _]; [simpl in longer; lia | reflexivity]. }
      rewrite !here, !(run_agrees (decide_at _ _ _) accept) by apply never_again. ring.
    - assert (unchanged : forall p, decide_at (h, j) p accept past i = accept past i).
      { intros p. unfold decide_at. now destruct same_decision. }
      rewrite !unchanged, !IH. ring.
  Qed.
End Run.

(** ** Tables of answers *)

(** Every way to answer yes or no at the decisions ks. Elsewhere the answer is no. *)
Fixpoint tables (ks : list decision) : list rule :=
  match ks with
  | [] => [fun _ _ => 0]
  | k :: rest => map (decide_at k 0) (tables rest) ++ map (decide_at k 1) (tables rest)
  end.

Lemma tables_deterministic ks : forall accept, In accept (tables ks) -> forall h i, accept h i = 0 \/ accept h i = 1.
Proof.
  induction ks as [| k ks IH]; intros accept.
  - intros [<- | []]. auto.
  - intros [(a & <- & listed)%in_map_iff | (a & <- & listed)%in_map_iff]%in_app_or h i;
      unfold decide_at; destruct same_decision; auto.
Qed.

Lemma tables_rules ks accept : In accept (tables ks) -> is_rule accept.
Proof. intros listed h i. destruct (tables_deterministic ks accept listed h i) as [-> | ->]; lra. Qed.

Lemma tables_nonempty ks : exists accept, In accept (tables ks).
Proof.
  induction ks as [| k ks [accept listed]]; [eexists; now left |].
  exists (decide_at k 0 accept). apply in_or_app. left. now apply in_map.
Qed.

(** If a worth is affine at each decision, any rule can be rounded at those of ks without a loss. *)
Lemma rounding (worth : rule -> Q) ks accept :
  (forall a h j, worth a == a h j * worth (decide_at (h, j) 1 a) + (1 - a h j) * worth (decide_at (h, j) 0 a)) ->
  is_rule accept ->
  exists rounded table, is_rule rounded /\ worth accept <= worth rounded /\
                        In table (tables ks) /\ agree_on ks rounded table.
Proof.
  intros affine valid. induction ks as [| [h j] ks (a & table & bounded & better & listed & agree)].
  - exists accept, (fun _ _ => 0). split; [assumption |]. split; [lra |]. split; [now left | intros ? ? []].
  - assert (exists p, (p = 0 \/ p = 1) /\ worth a <= worth (decide_at (h, j) p a)) as (p & sure & no_loss).
    { specialize (affine a h j). specialize (bounded h j).
      destruct (Qlt_le_dec (worth (decide_at (h, j) 1 a)) (worth (decide_at (h, j) 0 a)));
        [exists 0 | exists 1]; (split; [auto | nra]). }
    exists (decide_at (h, j) p a), (decide_at (h, j) p table). split; [| split; [lra | split]].
    + intros past i. unfold decide_at. destruct same_decision; [destruct sure; subst; lra | apply bounded].
    + apply in_or_app. destruct sure; subst; [left | right]; now apply in_map.
    + intros past i among. unfold decide_at. destruct same_decision; [reflexivity |].
      destruct among; [congruence | now apply agree].
Qed.

(** ** The deterministic algorithms of Section 2.1 *)

Definition deterministic_rules (orders : arrival) : list rule :=
  tables (flat_map (fun entry => decisions [] (snd entry)) orders).

Section Worth.
  Variables (n : nat) (F : family) (x : nat -> Q) (orders : arrival) (score : set -> Q).

  (** The mean score of one rule. By definition, that of a scheme is the mean of this over its rules. *)
  Definition worth (accept : rule) : Q :=
    mean orders (fun order => mean (active_sets n x) (fun active => run F accept active score [] order)).

  Lemma worth_affine a h j :
    worth a == a h j * worth (decide_at (h, j) 1 a) + (1 - a h j) * worth (decide_at (h, j) 0 a).
  Proof.
    unfold worth. do 2 (rewrite <- !mean_scale, <- mean_plus; apply mean_ext; intros ? ? _). apply run_affine.
  Qed.

  Lemma deterministic_no_worse accept :
    is_rule accept -> exists table, In table (deterministic_rules orders) /\ worth accept <= worth table.
  Proof.
    intros valid.
    destruct (rounding worth (flat_map (fun entry => decisions [] (snd entry)) orders) accept worth_affine valid)
      as (rounded & table & _ & better & listed & agree).
    exists table. split; [assumption |]. enough (worth rounded == worth table) by lra.
    apply mean_ext. intros p order drawn. apply mean_ext. intros _ active _. apply run_agrees.
    intros past i met. apply agree, in_flat_map. now exists (p, order).
  Qed.

  (** A bound on the deterministic rules binds every scheme. *)
  Theorem deterministic_suffice c s :
    (forall table, In table (deterministic_rules orders) -> worth table <= c) ->
    is_scheme s -> expected n F x orders s score <= c.
  Proof.
    intros bound valid. rewrite <- (mean_const is_rule s c valid). apply (mean_le is_rule); [assumption |].
    intros accept (table & listed%bound & better)%deterministic_no_worse. now apply Qle_trans with (worth table).
  Qed.
End Worth.
