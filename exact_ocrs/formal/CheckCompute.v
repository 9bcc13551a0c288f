(** * The checker

    A Boolean function that confirms a best selectability from a witness. Nothing here need be trusted:
    [check_fixed_sound] and [check_random_sound] say what its [true] means. *)

From Coq Require Import Bool List QArith FMapPositive.
From ExactOcrs Require Import Definitions Sums Runs.
Import ListNotations.
Open Scope Q_scope.

(** ** Stating an instance *)

(** A set is feasible if it lies within one of the [maximal] sets. *)
Definition generated_by (maximal : list set) : family :=
  fun A => existsb (fun B => forallb (fun i => mem i B) A) maximal.

(** The vector with these entries. *)
Definition vector (entries : list Q) : nat -> Q := fun i => nth i entries 0.

(** ** Fractions

    Reducing a fraction is slow. The recurrence keeps denominators equal instead, and these operations notice. *)

Definition quick_plus (a b : Q) : Q :=
  if (Qden a =? Qden b)%positive then Qnum a + Qnum b # Qden a else a + b.

Definition quick_max (a b : Q) : Q :=
  if (if (Qden a =? Qden b)%positive then (Qnum a <=? Qnum b)%Z else Qle_bool a b) then b else a.

Fixpoint quick_sum {T} (terms : list T) (f : T -> Q) : Q :=
  match terms with
  | [] => 0
  | [t] => f t
  | t :: rest => quick_plus (f t) (quick_sum rest f)
  end.

(** ** States *)

(** The elements still to come, and the selected set in increasing order. *)
Definition state : Type := set * set.

Fixpoint insert_sorted (i : nat) (A : set) : set :=
  match A with
  | j :: rest => if (j <? i)%nat then j :: insert_sorted i rest else i :: A
  | [] => [i]
  end.

Definition passing (i : nat) (s : state) : state := (without i (fst s), snd s).
Definition taking (i : nat) (s : state) : state := (without i (fst s), insert_sorted i (snd s)).

(** The bit mask of a set is the sum of 2^i over its elements. *)
Definition bit_mask (A : set) : N := fold_right (fun i => N.lor (Npos (Pos.shiftl_nat 1 i))) 0%N A.

(** One key for two masks: the bits of the first, each after a 0, then a 1, then the second. *)
Fixpoint join_keys (a b : positive) : positive :=
  match a with
  | xH => b~1
  | xO higher => (join_keys higher b)~0~0
  | xI higher => (join_keys higher b)~1~0
  end%positive.

Definition masks_key (coming chosen : N) : positive := join_keys (N.succ_pos coming) (N.succ_pos chosen).
Definition state_key (s : state) : positive := masks_key (bit_mask (fst s)) (bit_mask (snd s)).

Fixpoint same_list (A B : set) : bool :=
  match A, B with
  | [], [] => true
  | i :: A', j :: B' => if (i =? j)%nat then same_list A' B' else false
  | _, _ => false
  end.

(** ** Remembering values

    [remember] and [tabulate] give back f itself, with some values computed ahead. So the choice of keys and states
    bears on speed alone. *)

Definition distinct_states (states : list state) : list state :=
  let table := fold_left (fun table s => PositiveMap.add (state_key s) s table) states (PositiveMap.empty state) in
  PositiveMap.fold (fun _ s rest => s :: rest) table [].

Definition value_table {V} (states : list state) (f : state -> V) : PositiveMap.t (state * V) :=
  fold_left (fun table s => PositiveMap.add (state_key s) (s, f s) table) states (PositiveMap.empty _).

Definition remember {V} (states : list state) (f : state -> V) : state -> V :=
  let table := value_table states f in
  fun s =>
    match PositiveMap.find (state_key s) table with
    | Some (stored, v) => if same_list (fst stored) (fst s) && same_list (snd stored) (snd s) then v else f s
    | None => f s
    end.

Definition tabulate (count : nat) (f : nat -> Q) : nat -> Q :=
  let values := map f (seq 0 count) in
  fun j => match nth_error values j with Some v => v | None => f j end.

(** [generated_by], stopping as soon as the answer is known. *)
Fixpoint quick_mem (i : nat) (B : set) : bool :=
  match B with [] => false | j :: rest => if (i =? j)%nat then true else quick_mem i rest end.

Fixpoint quick_within (A B : set) : bool :=
  match A with [] => true | i :: rest => if quick_mem i B then quick_within rest B else false end.

Fixpoint quick_generated (maximal : list set) (A : set) : bool :=
  match maximal with [] => false | B :: rest => if quick_within A B then true else quick_generated rest A end.

(** F, with its answers ready for each feasible set and one more element. *)
Definition quick_family (n : nat) (F : family) : family :=
  let feasible := fold_right (fun i sets => filter F (map (cons i) sets) ++ sets) [[]] (elements n) in
  let larger A := map (fun i => ([], insert_sorted i A)) (filter (fun i => negb (mem i A)) (elements n)) in
  let answer := remember (distinct_states (flat_map larger feasible)) (fun s => F (snd s)) in
  fun A => answer ([], A).

(** ** The backward recurrence *)

(** A policy says whether to accept an active element, if that is feasible. *)
Definition policy := state -> nat -> bool.

(** The elements that may arrive next, all equally likely. *)
Definition candidates (random : bool) (coming : set) : set := if random then coming else firstn 1 coming.

Section Recurrence.
  Variables (random : bool) (F : family) (x : nat -> Q).

  (** Where the policy accepts, [decide] gives an active element's value from those of taking and passing it. *)
  Variables (accepts : policy) (decide : Q -> Q -> Q).

  (** Several scores of the final selection, numbered from 0, are averaged in one pass. *)
  Variables (count : nat) (scores : set -> nat -> Q).

  Definition may_take (s : state) : nat -> bool :=
    let wanted := accepts s in
    fun i => if wanted i then F (insert_sorted i (snd s)) else false.

  Definition arrival_value (later : state -> nat -> Q) (s : state) (allowed : bool) (i : nat) : nat -> Q :=
    let active := x i in
    let inactive := 1 - active in
    let passed := later (passing i s) in
    if allowed then
      let taken := later (taking i s) in
      fun j => let v := passed j in quick_plus (active * decide (taken j) v) (inactive * v)
    else
      (* This factor is 1, written so as to keep the denominators equal. *)
      let one := quick_plus active inactive in
      fun j => one * passed j.

  Definition step_value (k : nat) (later : state -> nat -> Q) (s : state) : nat -> Q :=
    let allowed := may_take s in
    let arrivals := map (fun i => arrival_value later s (allowed i) i) (candidates random (fst s)) in
    let share := if random then / inject_Z (Z.of_nat k) else 1 in
    tabulate count (fun j => share * quick_sum arrivals (fun value => value j)).

  Definition successors (s : state) : list state :=
    let allowed := may_take s in
    flat_map (fun i => passing i s :: if allowed i then [taking i s] else []) (candidates random (fst s)).

  (** The mean scores from a state with k arrivals left. It is quick on the given [states]. *)
  Fixpoint state_value (k : nat) (states : list state) : state -> nat -> Q :=
    match k with
    | O => remember states (fun s => tabulate count (scores (snd s)))
    | S fewer =>
      let later := state_value fewer (distinct_states (flat_map successors states)) in
      remember states (step_value k later)
    end.

  Definition start_value (order : list nat) : nat -> Q := state_value (length order) [(order, [])] (order, []).
End Recurrence.

(** ** Witnesses *)

(** The policy that accepts whatever it can, but for these rows. A row holds three bit masks: the elements to come
    (the arriving one among them), the selected set, and the elements that are refused there. *)
Definition refusing (rows : list (N * N * N)) : policy :=
  let add table '(coming, chosen, refused) := PositiveMap.add (masks_key coming chosen) refused table in
  let table := fold_left add rows (PositiveMap.empty N) in
  fun s =>
    match PositiveMap.find (state_key s) table with
    | Some refused => fun i => negb (N.testbit_nat refused i)
    | None => fun _ => true
    end.

(** The [mixture] reaches c. The [weights] show that no scheme reaches more, and may be left out if c is 1.
    Whole weights, and probabilities over one denominator, are the quickest. *)
Record witness := { mixture : lottery policy; weights : list Q }.

Definition check_lottery {T} (allowed : T -> bool) (d : lottery T) : bool :=
  Qeq_bool (quick_sum d fst) 1 && forallb (fun entry => Qle_bool 0 (fst entry) && allowed (snd entry)) d.

Definition check_family (n : nat) (maximal : list set) : bool :=
  generated_by maximal [] && forallb (forallb (fun i => i <? n)%nat) maximal.

Definition check_probabilities (n : nat) (x : nat -> Q) : bool :=
  forallb (fun i => Qle_bool 0 (x i) && Qle_bool (x i) 1) (elements n).

Definition check_order (n : nat) (order : list nat) : bool :=
  (length order =? n)%nat && forallb (fun i => mem i order) (elements n).

Section Bounds.
  Variables (random : bool) (order : list nat) (n : nat) (F : family) (x : nat -> Q) (c : Q).

  (** Pr[i is selected] under a policy, for each i. *)
  Definition policy_selection (accepts : policy) : nat -> Q :=
    start_value random F x accepts (fun taken _ => taken) n (fun A i => indicator (mem i A)) order.

  (** The most that a scheme can earn when element i is worth y i. *)
  Definition best_earnings (y : nat -> Q) : Q :=
    start_value random F x (fun _ _ => true) quick_max 1 (fun A _ => quick_sum A y) order 0%nat.

  Definition check_lower (policies : lottery policy) : bool :=
    let selections := map (fun entry => (fst entry, policy_selection (snd entry))) policies in
    check_lottery (fun _ => true) policies &&
    forallb (fun i => Qle_bool (c * x i) (quick_sum selections (fun entry => fst entry * snd entry i))) (elements n).

  Definition check_upper (y : nat -> Q) : bool :=
    if Qle_bool 1 c then true else
    let promised := quick_sum (elements n) (fun i => x i * y i) in
    forallb (fun i => Qle_bool 0 (y i)) (elements n) &&
    negb (Qle_bool promised 0) &&
    Qle_bool (best_earnings y) (c * promised).
End Bounds.

Definition check_optimum random order n maximal x c (w : witness) : bool :=
  let F := quick_family n (quick_generated maximal) in
  check_family n maximal && check_probabilities n x && Qle_bool c 1 &&
  check_lower random order n F x c (mixture w) && check_upper random order n F x c (vector (weights w)).

(** ** The three checks *)

Definition check_fixed (n : nat) (maximal : list set) (x : nat -> Q) (order : list nat) (c : Q) (w : witness) : bool :=
  check_order n order && check_optimum false order n maximal x c w.

Definition check_random (n : nat) (maximal : list set) (x : nat -> Q) (c : Q) (w : witness) : bool :=
  check_optimum true (elements n) n maximal x c w.

Definition check_polytope (n : nat) (F : family) (x : nat -> Q) (d : lottery set) : bool :=
  check_lottery F d &&
  forallb (fun i => Qeq_bool (x i) (quick_sum d (fun entry => fst entry * indicator (mem i (snd entry))))) (elements n).
