(** * Duality of finite linear programs

    Section 2.1 appeals to strong duality. It is proved here by Fourier-Motzkin elimination, which stays within the
    rationals and shows that the optimum is attained. Nothing in this file knows about schemes. *)

From Coq Require Import Bool List QArith Lqa Lia Setoid Morphisms.
From ExactOcrs Require Import Definitions Sums.
Import ListNotations.
Open Scope Q_scope.

(** ** One unknown *)

(** Of finitely many candidates, one is greatest. *)
Lemma greatest_of {T} (f : T -> Q) (first : T) (others : list T) :
  exists best, In best (first :: others) /\ forall t, In t (first :: others) -> f t <= f best.
Proof.
  revert first. induction others as [| second others IH]; intros first.
  - exists first. split; [now left |]. intros t [<- | []]. lra.
  - destruct (IH second) as (best & listed & greatest). destruct (Qlt_le_dec (f best) (f first)).
    + exists first. split; [now left |]. intros t [<- | Ht]; [| specialize (greatest t Ht)]; lra.
    + exists best. split; [now right |]. intros t [<- | Ht]; auto.
Qed.

(** Lower and upper bounds that agree in pairs can all be met at once. *)
Lemma between {T} (f : T -> Q) (lower upper : list T) :
  (forall r s, In r lower -> In s upper -> f r <= f s) ->
  exists t, (forall r, In r lower -> f r <= t) /\ (forall s, In s upper -> t <= f s).
Proof.
  intros agree. destruct lower as [| r lower]; [destruct upper as [| s upper] |].
  - exists 0. split; intros ? [].
  - destruct (greatest_of (fun s => - f s) s upper) as (best & _ & least).
    exists (f best). split; [intros ? [] |]. intros t Ht. specialize (least t Ht). lra.
  - destruct (greatest_of f r lower) as (best & listed & greatest). exists (f best). auto.
Qed.

Definition positive_among {T} (a : T -> Q) (l : list T) : list T := filter (fun r => negb (Qle_bool (a r) 0)) l.

Lemma in_positive_among {T} (a : T -> Q) l r : In r (positive_among a l) <-> In r l /\ 0 < a r.
Proof.
  unfold positive_among. rewrite filter_In, negb_true_iff, <- not_true_iff_false, Qle_bool_iff.
  split; intros [listed sign]; split; auto; lra.
Qed.

(** The inequalities b r <= a r * t have a solution if all their consequences that are free of t hold. *)
Lemma one_unknown {T} (a b : T -> Q) (l : list T) :
  (forall r, In r l -> a r == 0 -> b r <= 0) ->
  (forall r s, In r l -> In s l -> 0 < a r -> a s < 0 -> - a s * b r + a r * b s <= 0) ->
  exists t, forall r, In r l -> b r <= a r * t.
Proof.
  intros free pairs.
  assert (quotient : forall r, ~ a r == 0 -> b r == a r * (b r / a r)) by (intros; now field).
  destruct (between (fun r => b r / a r) (positive_among a l) (positive_among (fun r => - a r) l))
    as (t & above & below).
  - intros r s [Hr rises]%in_positive_among [Hs falls]%in_positive_among.
    assert (both : - a s * b r + a r * b s <= 0) by (apply pairs; auto; lra).
    rewrite (quotient r), (quotient s) in both by lra.
    assert (0 < a r * - a s) by nra. nra.
  - exists t. intros r Hr. destruct (Q_dec (a r) 0) as [[falls | rises] | zero].
    + assert (t <= b r / a r) by (apply below, in_positive_among; split; [assumption | lra]).
      rewrite (quotient r) by lra. nra.
    + assert (b r / a r <= t) by now apply above, in_positive_among.
      rewrite (quotient r) by lra. nra.
    + specialize (free r Hr zero). rewrite zero. lra.
Qed.

(** ** Fourier-Motzkin elimination *)

Definition dot (n : nat) (y v : nat -> Q) : Q := sum (elements n) (fun i => y i * v i).

(** A row is an inequality in the unknowns y 0, ..., y (n - 1) and c. *)
Record row := { of_y : nat -> Q; of_c : Q; at_least : Q }.
Definition satisfies (n : nat) (y : nat -> Q) (c : Q) (r : row) : Prop := at_least r <= dot n y (of_y r) + of_c r * c.

Definition add_rows (k : Q) (r : row) (m : Q) (s : row) : row := {|
  of_y := fun i => k * of_y r i + m * of_y s i;
  of_c := k * of_c r + m * of_c s;
  at_least := k * at_least r + m * at_least s
|}.

(** A property of rows that their nonnegative combinations inherit. *)
Definition conic (P : row -> Prop) : Prop := forall k r m s, 0 <= k -> 0 <= m -> P r -> P s -> P (add_rows k r m s).

(** The consequences of the rows in which y j cancels. *)
Definition eliminate (j : nat) (rows : list row) : list row :=
  filter (fun r => Qeq_bool (of_y r j) 0) rows ++
  map (fun '(r, s) => add_rows (- of_y s j) r (of_y r j) s)
      (list_prod (positive_among (fun r => of_y r j) rows) (positive_among (fun s => - of_y s j) rows)).

Lemma eliminate_sound P j rows :
  conic P -> (forall r, In r rows -> P r) -> forall r, In r (eliminate j rows) -> P r /\ of_y r j == 0.
Proof.
  intros inherited given row [kept | added]%in_app_or.
  - apply filter_In in kept as [listed zero%Qeq_bool_iff]. auto.
  - apply in_map_iff in added as ([r s] & <- & pair).
    apply in_prod_iff in pair as [[Hr rises]%in_positive_among [Hs falls]%in_positive_among].
    split; [apply inherited; auto; lra | simpl; lra].
Qed.

Lemma dot_combination n y k u m v : dot n y (fun i => k * u i + m * v i) == k * dot n y u + m * dot n y v.
Proof. unfold dot. rewrite <- !sum_scale, <- sum_plus. apply sum_ext. intros. lra. Qed.

Lemma dot_extend n y t v : dot (S n) (fun i => if Nat.eqb i n then t else y i) v == dot n y v + t * v n.
Proof.
  unfold dot, elements. rewrite seq_S, sum_app. simpl. rewrite Nat.eqb_refl.
  apply Qplus_comp; [| lra]. apply sum_ext. intros i within%in_seq.
  destruct (Nat.eqb_spec i n); [lia | reflexivity].
Qed.

(** A solution of the consequences extends to one of the rows. *)
Lemma eliminate_complete n rows y c :
  (forall r, In r (eliminate n rows) -> satisfies n y c r) ->
  exists longer, forall r, In r rows -> satisfies (S n) longer c r.
Proof.
  unfold satisfies. intros solved.
  destruct (one_unknown (fun r => of_y r n) (fun r => at_least r - dot n y (of_y r) - of_c r * c) rows) as [t fits].
  - intros r Hr zero%Qeq_bool_iff.
    enough (kept : In r (eliminate n rows)) by (apply solved in kept; lra).
    apply in_or_app. left. now apply filter_In.
  - intros r s Hr Hs rises falls.
    enough (added : In (add_rows (- of_y s n) r (of_y r n) s) (eliminate n rows)).
    { apply solved in added. simpl in added. rewrite dot_combination in added. lra. }
    apply in_or_app. right. apply in_map_iff. exists (r, s). split; [reflexivity |].
    apply in_prod; apply in_positive_among; split; auto; lra.
  - exists (fun i => if Nat.eqb i n then t else y i). intros r Hr. rewrite dot_extend. specialize (fits r Hr). lra.
Qed.

(** Finitely many combinations of the rows, all free of y, say for which c the rows can be solved. *)
Theorem fourier_motzkin n : forall P rows,
  conic P -> (forall r, In r rows -> P r) ->
  exists bounds,
    (forall r, In r bounds -> P r /\ forall i, (i < n)%nat -> of_y r i == 0) /\
    forall c, (forall r, In r bounds -> at_least r <= of_c r * c) -> exists y, forall r, In r rows -> satisfies n y c r.
Proof.
  induction n as [| n IH]; intros P rows inherited given.
  - exists rows. split; [split; [auto | lia] |].
    intros c met. exists (fun _ => 0). intros r Hr%met. unfold satisfies, dot. simpl. lra.
  - destruct (IH (fun r => P r /\ of_y r n == 0) (eliminate n rows)) as (bounds & sound & complete).
    + intros k r m s Hk Hm [Pr Zr] [Ps Zs]. split; [auto |]. simpl. rewrite Zr, Zs. lra.
    + now apply eliminate_sound.
    + exists bounds. split.
      * intros r [[Pr last] earlier]%sound. split; [assumption |].
        intros i Hi. destruct (Nat.eq_dec i n) as [-> | ?]; [assumption | apply earlier; lia].
      * intros c [y solved]%complete. now apply eliminate_complete with y.
Qed.

(** ** The linear program of Section 2.1 *)

Definition scaled {T} (k : Q) (d : lottery T) : lottery T := map (fun entry => (k * fst entry, snd entry)) d.

Lemma scaled_total {T} k (d : lottery T) : sum (scaled k d) fst == k * sum d fst.
Proof. unfold scaled. rewrite sum_map. apply sum_scale. Qed.

Lemma scaled_mean {T} k (d : lottery T) f : mean (scaled k d) f == k * mean d f.
Proof. unfold mean, scaled. rewrite sum_map, <- sum_scale. apply sum_ext. intros. simpl. lra. Qed.

Lemma dot_unit n y j : (j < n)%nat -> dot n y (fun i => indicator (mem i [j])) == y j.
Proof.
  intros Hj. transitivity (sum [j] y); [| simpl; lra]. rewrite (sum_over_set n [j]).
  - apply sum_ext. intros. lra.
  - repeat constructor. intros [].
  - intros i [<- | []]. now apply in_elements.
Qed.

Section Program.
  (** Option t gives element i the amount q t i. The primal program mixes the options so that each i gets c * x i,
      for the greatest c. The dual one seeks values y >= 0, with x . y = 1, at which the best option is worth least. *)
  Context {T : Type} (n : nat) (options : list T) (q : T -> nat -> Q) (x : nat -> Q).

  Definition reachable (c : Q) : Prop :=
    exists d, lottery_over (fun t => In t options) d /\ forall i, (i < n)%nat -> c * x i <= mean d (fun t => q t i).

  (** The dual's constraints: x . y >= 1, y >= 0, and q t . y <= c. *)
  Definition dual_rows : list row :=
    {| of_y := x; of_c := 0; at_least := 1 |} ::
    map (fun j => {| of_y := fun i => indicator (mem i [j]); of_c := 0; at_least := 0 |}) (elements n) ++
    map (fun t => {| of_y := fun i => -1 * q t i; of_c := 1; at_least := 0 |}) options.

  Definition weights (d : lottery T) : Prop := forall p t, In (p, t) d -> 0 <= p /\ In t options.

  (** A combination of those rows puts weights on the options. Once y has cancelled, they solve the primal. *)
  Definition weighted (r : row) : Prop :=
    exists d, weights d /\ sum d fst == of_c r /\
              forall i, (i < n)%nat -> at_least r * x i <= of_y r i + mean d (fun t => q t i).

  Lemma scaled_weights k d : 0 <= k -> weights d -> weights (scaled k d).
  Proof.
    intros Hk valid p t ([p' t'] & [= <- <-] & [Hp listed]%valid)%in_map_iff. split; [nra | assumption].
  Qed.

  Lemma dual_rows_weighted r : In r dual_rows -> weighted r.
  Proof.
    intros [<- | [(j & <- & _)%in_map_iff | (t & <- & listed)%in_map_iff]%in_app_or].
    - exists []. split; [intros ? ? [] |]. split; [reflexivity |]. intros. unfold mean. simpl. lra.
    - exists []. split; [intros ? ? [] |]. split; [reflexivity |].
      intros i _. pose proof (indicator_bounds (mem i [j])). unfold mean. simpl in *. lra.
    - exists [(1, t)]. split; [| split; intros; unfold mean; simpl; lra].
      intros ? ? [[= <- <-] | []]. split; [lra | assumption].
  Qed.

  Lemma weighted_conic : conic weighted.
  Proof.
    intros k r m s Hk Hm (d & valid & total & covers) (d' & valid' & total' & covers').
    exists (scaled k d ++ scaled m d'). split; [| split].
    - intros p t [listed | listed]%in_app_or; revert listed; now apply scaled_weights.
    - rewrite sum_app, !scaled_total, total, total'. reflexivity.
    - intros i Hi. specialize (covers i Hi). specialize (covers' i Hi).
      assert (parts : forall f, mean (scaled k d ++ scaled m d') f == k * mean d f + m * mean d' f).
      { intros f. rewrite <- !scaled_mean. apply sum_app. }
      rewrite parts. simpl. nra.
  Qed.

  Lemma weightless_mean d f : weights d -> sum d fst <= 0 -> mean d f == 0.
  Proof.
    unfold mean. induction d as [| [p t] d IH]; simpl; intros valid total; [reflexivity |].
    assert (rest : weights d) by (intros ? ? ?; apply valid; now right).
    assert (0 <= sum d fst) by (apply sum_nonneg; intros [? ?] [? _]%rest; assumption).
    destruct (valid p t) as [Hp _]; [now left |].
    rewrite IH by (assumption || lra). setoid_replace p with 0 by lra. lra.
  Qed.

  Hypothesis x_nonzero : exists i, (i < n)%nat /\ 0 < x i.
  Hypothesis zero_reachable : reachable 0.

  (** A combination that is free of y asks no more of c than the primal reaches. *)
  Lemma bound_reachable r :
    weighted r -> (forall i, (i < n)%nat -> of_y r i == 0) ->
    exists c, reachable c /\ forall more, c <= more -> at_least r <= of_c r * more.
  Proof.
    intros (d & valid & total & covers) free. destruct (Qlt_le_dec 0 (of_c r)) as [positive | zero].
    - pose proof (Qinv_lt_0_compat _ positive) as inverse. exists (/ of_c r * at_least r). split.
      + exists (scaled (/ of_c r) d). split; [split |].
        * rewrite scaled_total, total. field. lra.
        * apply scaled_weights; [lra | assumption].
        * intros i Hi. specialize (covers i Hi). rewrite (free i Hi) in covers. rewrite scaled_mean. nra.
      + intros more larger. setoid_replace (at_least r) with (of_c r * (/ of_c r * at_least r)) by (field; lra). nra.
    - exists 0. split; [assumption |]. intros more larger.
      assert (0 <= sum d fst) by (apply sum_nonneg; intros [? ?] [? _]%valid; assumption).
      destruct x_nonzero as (i & Hi & positive). specialize (covers i Hi).
      rewrite (free i Hi), weightless_mean in covers by (assumption || lra).
      setoid_replace (of_c r) with 0 by lra. nra.
  Qed.

  Lemma bounds_reachable bounds :
    (forall r, In r bounds -> weighted r /\ forall i, (i < n)%nat -> of_y r i == 0) ->
    exists c, 0 <= c /\ reachable c /\ forall more r, c <= more -> In r bounds -> at_least r <= of_c r * more.
  Proof.
    induction bounds as [| r bounds IH]; intros sound.
    - exists 0. repeat split; [lra | assumption | intros ? ? _ []].
    - destruct IH as (c & nonneg & reached & met); [intros; apply sound; now right |].
      destruct (bound_reachable r) as (c' & reached' & met'); try (apply sound; now left).
      destruct (Qlt_le_dec c c'); [exists c' | exists c]; (split; [lra | split; [assumption |]]);
        intros more s larger [<- | listed]; (apply met' || apply met); (assumption || lra).
  Qed.

  (** One number c is attained by both programs. *)
  Theorem lp_duality :
    exists c y, reachable c /\ (forall i, 0 <= y i) /\ dot n y x == 1 /\ forall t, In t options -> dot n y (q t) <= c.
  Proof.
    destruct (fourier_motzkin n weighted dual_rows weighted_conic dual_rows_weighted) as (bounds & sound & complete).
    destruct (bounds_reachable bounds sound) as (c & nonneg & reached & met).
    destruct (complete c) as [y solved]; [intros r; apply met; lra |].
    apply Forall_forall, Forall_cons_iff in solved as [total [signs worths]%Forall_app].
    rewrite Forall_map, Forall_forall in signs, worths. unfold satisfies in *. cbn [of_y of_c at_least] in *.
    (* Scale y down until x . y is exactly 1. *)
    set (k := / dot n y x).
    assert (k_positive : 0 < k) by (apply Qinv_lt_0_compat; lra).
    assert (k_inverse : k * dot n y x == 1) by (unfold k; field; lra).
    set (z := fun i => if (i <? n)%nat then k * y i else 0).
    assert (dot_z : forall v, dot n z v == k * dot n y v).
    { intros v. unfold dot, z. rewrite <- sum_scale. apply sum_ext. intros i ->%in_elements%Nat.ltb_lt. lra. }
    exists c, z. repeat split.
    - assumption.
    - intros i. unfold z. destruct (Nat.ltb_spec i n) as [Hi | _]; [| lra].
      specialize (signs i (proj2 (in_elements n i) Hi)). rewrite dot_unit in signs by assumption. nra.
    - now rewrite dot_z.
    - intros t worth%worths.
      assert (negated : dot n y (fun i => -1 * q t i) == -1 * dot n y (q t)).
      { unfold dot. rewrite <- sum_scale. apply sum_ext. intros. lra. }
      assert (k <= 1) by nra. assert (dot n y (q t) <= c) by lra. rewrite dot_z. nra.
  Qed.
End Program.
