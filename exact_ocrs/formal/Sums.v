(** * Finite sums, and means over a lottery *)

From Coq Require Import Bool List QArith Lqa Lia Permutation Setoid Morphisms.
From ExactOcrs Require Import Definitions.
Import ListNotations.
Open Scope Q_scope.

Lemma mem_In i A : mem i A = true <-> In i A.
Proof.
  unfold mem. rewrite existsb_exists. split.
  - intros [j [Hj E]]. apply Nat.eqb_eq in E. now subst.
  - intros H. exists i. split; [exact H | apply Nat.eqb_refl].
Qed.

Lemma mem_not_In i A : mem i A = false <-> ~ In i A.
Proof. rewrite <- mem_In. symmetry. apply not_true_iff_false. Qed.

Lemma in_elements n i : In i (elements n) <-> (i < n)%nat.
Proof. unfold elements. rewrite in_seq. lia. Qed.

Lemma elements_NoDup n : NoDup (elements n).
Proof. apply seq_NoDup. Qed.

Lemma indicator_bounds b : 0 <= indicator b <= 1.
Proof. destruct b; simpl; lra. Qed.

Section Sums.
  Context {T : Type}.
  Implicit Types (l : list T) (f g : T -> Q).

  Lemma sum_le l f g : (forall t, In t l -> f t <= g t) -> sum l f <= sum l g.
  Proof. induction l; simpl; intros H; [lra |]. apply Qplus_le_compat; auto. Qed.

  Lemma sum_ext l f g : (forall t, In t l -> f t == g t) -> sum l f == sum l g.
  Proof. intros H. apply Qle_antisym; apply sum_le; intros t Ht; rewrite (H t Ht); lra. Qed.

  Lemma sum_zero l : sum l (fun _ => 0) == 0.
  Proof. induction l; simpl; lra. Qed.

  Lemma sum_nonneg l f : (forall t, In t l -> 0 <= f t) -> 0 <= sum l f.
  Proof. intros H. rewrite <- (sum_zero l). now apply sum_le. Qed.

  Lemma sum_app l l' f : sum (l ++ l') f == sum l f + sum l' f.
  Proof. induction l; simpl; lra. Qed.

  Lemma sum_plus l f g : sum l (fun t => f t + g t) == sum l f + sum l g.
  Proof. induction l; simpl; lra. Qed.

  Lemma sum_minus l f g : sum l (fun t => f t - g t) == sum l f - sum l g.
  Proof. induction l; simpl; lra. Qed.

  Lemma sum_scale l c f : sum l (fun t => c * f t) == c * sum l f.
  Proof. induction l; simpl; lra. Qed.

  Lemma sum_perm l l' f : Permutation l l' -> sum l f == sum l' f.
  Proof. induction 1; simpl; lra. Qed.

  Lemma sum_filter l keep f : sum (filter keep l) f == sum l (fun t => indicator (keep t) * f t).
  Proof. induction l as [| t l IH]; simpl; [lra |]. destruct (keep t); simpl; lra. Qed.
End Sums.

(** With this, [setoid_rewrite] works under a sum. *)
#[export] Instance sum_proper {T} : Proper (eq ==> pointwise_relation T Qeq ==> Qeq) sum.
Proof. intros l ? <- f g H. apply sum_ext. intros t _. apply H. Qed.

Lemma sum_map {S T} (h : S -> T) l f : sum (map h l) f = sum l (fun s => f (h s)).
Proof. induction l; simpl; congruence. Qed.

Lemma sum_flat_map {S T} (h : S -> list T) l f : sum (flat_map h l) f == sum l (fun s => sum (h s) f).
Proof. induction l; simpl; [lra |]. rewrite sum_app. lra. Qed.

Lemma sum_swap {S T} (l : list S) (l' : list T) f :
  sum l (fun s => sum l' (fun t => f s t)) == sum l' (fun t => sum l (fun s => f s t)).
Proof. induction l as [| s l IH]; simpl; [now rewrite sum_zero | now rewrite sum_plus, IH]. Qed.

(** A sum over a set, as one over all the elements. *)
Lemma sum_over_set n A f :
  NoDup A -> incl A (elements n) -> sum A f == sum (elements n) (fun i => indicator (mem i A) * f i).
Proof.
  intros distinct within. rewrite <- (sum_filter (elements n) (fun i => mem i A)).
  apply sum_perm, NoDup_Permutation; [assumption | apply NoDup_filter, elements_NoDup |].
  intros i. rewrite filter_In, mem_In. intuition.
Qed.

Section Means.
  Context {T : Type}.
  Implicit Types (d : lottery T) (f g : T -> Q) (allowed : T -> Prop).

  Lemma mean_ext d f g : (forall p t, In (p, t) d -> f t == g t) -> mean d f == mean d g.
  Proof. intros H. apply sum_ext. intros [p t] Ht. simpl. now rewrite (H p t Ht). Qed.

  Lemma mean_le allowed d f g :
    lottery_over allowed d -> (forall t, allowed t -> f t <= g t) -> mean d f <= mean d g.
  Proof.
    intros [_ entries] H. apply sum_le. intros [p t] Ht. simpl.
    destruct (entries p t Ht) as [Hp Hallowed]. specialize (H t Hallowed). nra.
  Qed.

  Lemma mean_const allowed d c : lottery_over allowed d -> mean d (fun _ => c) == c.
  Proof.
    intros [total _]. unfold mean. rewrite (sum_ext d _ (fun entry => c * fst entry)) by (intros; lra).
    rewrite sum_scale, total. lra.
  Qed.

  Lemma mean_plus d f g : mean d (fun t => f t + g t) == mean d f + mean d g.
  Proof. unfold mean. rewrite <- sum_plus. apply sum_ext. intros. lra. Qed.

  Lemma mean_minus d f g : mean d (fun t => f t - g t) == mean d f - mean d g.
  Proof. unfold mean. rewrite <- sum_minus. apply sum_ext. intros. lra. Qed.

  Lemma mean_scale d c f : mean d (fun t => c * f t) == c * mean d f.
  Proof. unfold mean. rewrite <- sum_scale. apply sum_ext. intros. lra. Qed.

  Lemma mean_sum {S} d (l : list S) (f : T -> S -> Q) :
    mean d (fun t => sum l (fun s => f t s)) == sum l (fun s => mean d (fun t => f t s)).
  Proof. unfold mean. rewrite sum_swap. apply sum_ext. intros. now rewrite sum_scale. Qed.
End Means.

#[export] Instance mean_proper {T} : Proper (eq ==> pointwise_relation T Qeq ==> Qeq) mean.
Proof. intros d ? <- f g H. apply mean_ext. intros p t _. apply H. Qed.

Lemma mean_swap {S T} (d : lottery S) (d' : lottery T) f :
  mean d (fun s => mean d' (fun t => f s t)) == mean d' (fun t => mean d (fun s => f s t)).
Proof.
  unfold mean at 2 3. rewrite mean_sum. apply sum_ext. intros entry _. apply mean_scale.
Qed.
