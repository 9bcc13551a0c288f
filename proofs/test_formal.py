"""The proofs in Coq. Each test pins a theorem's statement, so that a weaker one fails, and reads what it assumes.

These tests share one file, so that one worker compiles the proofs, once.
"""

import atexit
import re
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest

from proofs.coq import AXIOMS_OF_THE_REALS, LIBRARIES, ROOT, Development, escapes
from proofs.statements import paper

SOURCES = sorted([*ROOT.glob("exact_ocrs/**/*.v"), *ROOT.glob("proofs/**/*.v")])

MATROIDS = "every matroid, with rational x and values"
BERNOULLI = "every matroid, with rational x and rational Bernoulli values"
CLOCK = f"{BERNOULLI}, on a divided clock"
FINITE = "with finitely many rational values"
SETTING = "matroid n F -> decomposition n F x d -> (forall i, 0 <= y i)"
# Each statement with a scope that a test below proves it for.
SCOPES = set()


@cache
def development():
    folder = TemporaryDirectory()
    atexit.register(folder.cleanup)
    return Development(LIBRARIES, Path(folder.name))


def confirm(theorem, statement, **options):
    development().confirm(theorem, statement, **options)


def proves(statement, scope):
    SCOPES.add((statement, scope))
    return paper.proves_formally(statement, scope=scope)


def every_matroid_has_a_scheme(c):
    """The statement of Corollary 1.6 in a fixed order, with any constant."""
    return f"""forall n F x order, matroid n F -> in_polytope n F x -> is_order n order ->
        exists s, selectable n F x (fixed_order order) s {c}"""


def test_no_file_skips_a_proof_or_assumes_anything():
    assert SOURCES
    assert [(path.name, word) for path in SOURCES for word in escapes(path.read_text())] == []


def test_every_file_is_compiled():
    development().compile()
    compiled = [LIBRARIES[path.parent.name] / f"{path.stem}.v" for path in development().folder.glob("*/*.vo")]
    assert sorted(compiled) == SOURCES


# The definitions mean what they should, and are not vacuous.
MEANING = {
    "every_order_once": r"""forall n,
        NoDup (permutations (elements n)) /\
        forall order, In order (permutations (elements n)) <-> Permutation order (elements n)""",
    "every_subset_once": r"""forall n,
        NoDup (subsets (elements n)) /\
        (forall A, In A (subsets (elements n)) -> incl A (elements n)) /\
        forall B, incl B (elements n) -> exists! A, In A (subsets (elements n)) /\ forall i, In i A <-> In i B""",
    "active_independently": """forall n x S, NoDup S -> incl S (elements n) ->
        mean (active_sets n x) (fun A => indicator (forallb (fun i => mem i A) S)) == product S x""",
    "run_selects_feasible_active": """forall F accept active order, F [] = true -> is_rule accept ->
        run F accept active (fun A => indicator (F A && forallb (fun i => mem i active) A)) [] order == 1""",
}
EXAMPLES = {
    "uniform_matroid": "forall rank n, matroid n (uniform rank n)",
    "triangle_matroid": "matroid 3 (forests triangle)",
    "K4_matroid": "matroid 6 (forests K4)",
    "fano_matroid": "matroid 7 fano",
    "path_matchings_closed": "downward_closed 3 (matchings path)",
    "path_matchings_no_matroid": "~ matroid 3 (matchings path)",
    "point_inside": "in_polytope 3 (forests triangle) point",
    "point_outside": "~ in_polytope 3 (forests triangle) (fun _ => 3#4)",
}


@pytest.mark.parametrize("name", MEANING)
def test_the_definitions_mean_what_they_say(name):
    confirm(f"Paper.Meaning.{name}", MEANING[name], words=["Coq.Sorting.Permutation"])


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_definitions_fit_known_examples(name):
    confirm(f"Paper.Examples.{name}", EXAMPLES[name], words=["Paper.Examples"])


@proves(
    "Section 1.1, OCRS to prophet", scope="every downward-closed family, with rational x and rational Bernoulli values"
)
def test_weak_duality():
    confirm(
        "Paper.Reduction.weak_duality",
        """forall n F x orders, lottery_over (is_order n) orders -> forall s c y,
        selectable n F x orders s c -> (forall i, 0 <= y i) -> c * ex_ante n x y <= earnings n F x y orders s""",
    )


@proves("Section 2.1, LP duality", scope="every downward-closed family, with rational x other than 0")
def test_strong_duality():
    """The other direction is weak duality, which the row needs too."""
    test_weak_duality()
    confirm(
        "Paper.Reduction.strong_duality",
        r"""forall n F x orders, lottery_over (is_order n) orders -> (forall i, (i < n)%nat -> 0 <= x i <= 1) ->
        (exists i, (i < n)%nat /\ 0 < x i) ->
        exists c s y,
          selectable n F x orders s c /\ (forall i, 0 <= y i) /\ ex_ante n x y == 1 /\
          forall other, is_scheme other -> earnings n F x y orders other <= c""",
    )


@proves("Theorem 1.4", scope="every downward-closed family, with rational x and c, as the existence of a scheme")
def test_theorem_1_4():
    confirm(
        "Paper.Reduction.theorem_1_4",
        r"""forall n F x orders c,
        downward_closed n F -> in_polytope n F x -> lottery_over (is_order n) orders ->
        (forall y, (forall i, 0 <= y i) -> exists s, is_scheme s /\ c * ex_ante n x y <= earnings n F x y orders s) ->
        exists s, selectable n F x orders s c""",
    )


@proves("Theorem 1.5", scope=f"every matroid, {FINITE}, at 1/2 in each known order")
def test_theorem_1_5_in_a_fixed_order():
    confirm(
        "Paper.ValuesFixedOrder.theorem_1_5_half",
        r"""forall n F D top order, matroid n F -> distributions n D -> relaxed_solution n F D top ->
        is_order n order ->
        exists a, is_algorithm a /\ (1#2) * relaxed_value n D top <= algorithm_value F D (fixed_order order) a""",
        words=["Paper.Values"],
    )


@proves("Theorem 1.5", scope=f"every matroid, {FINITE}, at 1 - 1/e in random order")
def test_theorem_1_5_in_random_order():
    confirm(
        "Paper.ValuesRandomOrder.theorem_1_5_random",
        r"""forall n F D top, matroid n F -> distributions n D -> relaxed_solution n F D top ->
        exists a, is_algorithm a /\
          ((1 - exp (-1)) * Q2R (relaxed_value n D top) <= Q2R (algorithm_value F D (random_order n) a))%R""",
        words=["Paper.Values"],
        axioms=AXIOMS_OF_THE_REALS,
    )


@proves("Corollary 1.6", scope="every matroid, with rational x, at 1/2 in each order")
def test_corollary_1_6_in_a_fixed_order():
    confirm("Paper.Corollary.corollary_1_6_half", every_matroid_has_a_scheme("(1#2)"))


@proves("Corollary 1.6", scope="every matroid, with rational x, at 1 - 1/e in random order")
def test_corollary_1_6_in_random_order():
    confirm(
        "Paper.CorollaryRandom.corollary_1_6_random",
        r"""forall n F x, matroid n F -> in_polytope n F x ->
        exists s c, selectable n F x (random_order n) s c /\ (1 - exp (-1) <= Q2R c)%R""",
        axioms=AXIOMS_OF_THE_REALS,
    )


@proves("Optimality of 1/2", scope="every rational constant over 1/2, by that example")
def test_a_half_is_optimal():
    confirm(
        "Paper.Optimality.two_element_bound",
        """forall eps s c, 0 < eps <= 1 ->
        selectable 2 (at_most_one 2) (fun i => match i with O => 1 - eps | _ => eps end) (fixed_order [0; 1]%nat) s c ->
        c <= 1 / (2 - eps)""",
        words=["Paper.AppendixA"],
    )
    confirm("Paper.Optimality.half_is_optimal", f"forall c, 1#2 < c -> ~ ({every_matroid_has_a_scheme('c')})")


def test_three_fifths_is_false():
    confirm("Paper.Optimality.no_three_fifths", f"~ ({every_matroid_has_a_scheme('(3#5)')})")


@proves("Equation (1)", scope=f"every downward-closed family, {FINITE}")
def test_the_relaxation_bounds_the_prophet():
    """The formal relaxation allows any event for each element. It is the paper's, since a top quantile is the best."""
    confirm(
        "Paper.Prophet.relaxation_bounds_prophet",
        r"""forall n F D choose, downward_closed n F -> distributions n D -> is_prophet F choose ->
        exists top, relaxed_solution n F D top /\ relaxed_value n D top == prophet_value n D choose""",
        words=["Paper.Prophet", "Paper.Values"],
    )
    confirm(
        "Paper.TopQuantile.top_quantile",
        r"""forall d x, lottery_over (fun v => 0 <= v) d -> 0 <= x <= 1 ->
        exists cut coin, 0 <= coin <= 1 /\ mean d (quantile cut coin) == x /\
          forall event, (forall v, 0 <= event v <= 1) -> mean d event == x ->
            mean d (fun v => event v * v) <= mean d (fun v => quantile cut coin v * v)""",
        words=["Paper.TopQuantile"],
    )


@proves("Lemma 3.3", scope=f"every downward-closed family, {FINITE}")
def test_lemma_3_3():
    confirm(
        "Paper.Quantiles.lemma_3_3",
        r"""forall n F D top, distributions n D -> relaxed_solution n F D top ->
        exists x y, in_polytope n F x /\ (forall i, 0 <= y i) /\ relaxed_value n D top == ex_ante n x y /\
          forall orders s, lottery_over (is_order n) orders -> is_scheme s ->
            exists a, is_algorithm a /\ algorithm_value F D orders a == earnings n F x y orders s""",
        words=["Paper.Values"],
    )


@proves("Theorem 3.4", scope=BERNOULLI)
def test_theorem_3_4():
    confirm(
        "Paper.FixedOrder.theorem_3_4",
        r"""forall n F x y order, matroid n F -> in_polytope n F x -> (forall i, 0 <= y i) -> is_order n order ->
        exists s, is_scheme s /\ (1#2) * ex_ante n x y <= earnings n F x y (fixed_order order) s""",
    )
    confirm(
        "Paper.FixedOrder.threshold_algorithm_earns_half",
        f"""forall n F x y d order, {SETTING} -> is_order n order ->
        let accept past i := if Qlt_le_dec ((1#2) * base_price n F y d (selected past) i) (y i) then 1 else 0 in
        (1#2) * ex_ante n x y <= earnings n F x y (fixed_order order) [(1, accept)]""",
        words=["Paper.RemainingValue"],
    )


def confirm_in_order(name, conclusion):
    """E is the mean over the runs of the threshold algorithm, and r its residual."""
    confirm(
        f"Paper.FixedOrder.{name}",
        f"""forall n F x y d alpha order, {SETTING} -> 0 <= alpha -> is_order n order ->
        let E f := mean_history F x (threshold_rule n F y d alpha) (f n F y d alpha) [] order in
        let r := residual n F x y d alpha order in
        {conclusion}""",
        words=["Paper.Histories", "Paper.FixedOrder"],
    )


@proves("Lemma 3.5", scope=BERNOULLI)
def test_lemma_3_5():
    confirm_in_order("lemma_3_5", "E revenue == alpha * (r 0%nat - r n)")


@proves("Lemma 3.6", scope=BERNOULLI)
def test_lemma_3_6():
    confirm_in_order("lemma_3_6", "(1 - alpha) * r n <= E utility")


@proves("Equation (3)", scope=BERNOULLI)
def test_equation_3():
    confirm_in_order("equation_3", "E opt_surplus <= E utility")


@proves("Equation (4)", scope=BERNOULLI)
def test_equation_4():
    confirm_in_order("equation_4", "(1 - alpha) * E (fun n F y d _ => left_over n F y d) <= E opt_surplus")


@proves("Claim 3.7, Equation (5)", scope=MATROIDS)
def test_claim_3_7():
    confirm(
        "Paper.RemainingValue.claim_3_7",
        """forall n F x y d, matroid n F -> decomposition n F x d -> forall (before : nat -> set) A S,
        NoDup S -> disjoint S A -> F (S ++ A) = true -> (forall i, In i S -> incl (before i) A) ->
        sum S (fun i => base_price n F y d (before i) i) <= mean_remaining n F y d A""",
        words=["Paper.RemainingValue"],
    )


@proves(
    "Theorem 3.8",
    scope=f"{BERNOULLI}, by the best online rule, which earns no less than these thresholds on a divided clock",
)
def test_theorem_3_8():
    confirm(
        "Paper.RandomOrder.theorem_3_8",
        r"""forall n F x y, matroid n F -> in_polytope n F x -> (forall i, 0 <= y i) ->
        exists s, is_scheme s /\
          ((1 - exp (-1)) * Q2R (ex_ante n x y) <= Q2R (earnings n F x y (random_order n) s))%R""",
        axioms=AXIOMS_OF_THE_REALS,
    )


def confirm_on_clock(name, conclusion):
    """At tick t, the threshold algorithm takes the share a of a base price, and r is its residual."""
    confirm(
        f"Paper.ClockThresholds.{name}",
        f"""forall n F x y d (C : clock n) t, {SETTING} -> (t < ticks C)%nat ->
        let a := alpha n C (S t) in
        let r := residual_at n F x y d C in
        {conclusion}""",
        words=["Paper.Clock", "Paper.ClockThresholds"],
    )


@proves("Claim 3.9", scope=CLOCK)
def test_claim_3_9():
    confirm_on_clock("claim_3_9", "revenue_at n F x y d C t == - a * (r (S t) - r t)")


@proves("Lemma 3.10", scope=CLOCK)
def test_lemma_3_10():
    confirm_on_clock("lemma_3_10", "dt C * ((1 - a) * r t) <= utility_at n F x y d C t")


@proves("Lemma 3.11", scope=f"{CLOCK}, once repaired")
def test_the_repaired_lemma_3_11():
    """It holds of any term u that is never negative, and is 0 once i is selected."""
    confirm(
        "Paper.Clock.lemma_3_11",
        """forall n (C : clock n) x takes i t (u : set -> Q),
        (forall j, (j < n)%nat -> 0 <= x j <= 1) -> (i < n)%nat -> (t < ticks C)%nat ->
        (forall A, 0 <= u A) -> (forall A, In i A -> u A == 0) ->
        dt C * at_time C x takes t (fun A _ => u A) <=
        rate C t * at_time C x takes t (fun A U => indicator (mem i U) * u A)""",
        words=["Paper.Clock"],
    )


@proves("Claim 3.12", scope=MATROIDS)
def test_claim_3_12():
    confirm(
        "Paper.RemainingValue.claim_3_12",
        """forall n F x y d, matroid n F -> decomposition n F x d -> forall A S,
        NoDup S -> disjoint S A -> F (S ++ A) = true -> sum S (base_price n F y d A) <= mean_remaining n F y d A""",
        words=["Paper.RemainingValue"],
    )


@proves("Theorem A.1", scope="rank 1 at every size, with rational x")
def test_theorem_a_1():
    confirm(
        "Paper.AppendixA.at_most_one_iff",
        r"forall n A, at_most_one n A = true <-> forall i j, In i A -> In j A -> (i < n)%nat /\ i = j",
        words=["Paper.AppendixA"],
    )
    confirm(
        "Paper.AppendixA.theorem_A_1",
        """forall n x order, (forall i, (i < n)%nat -> 0 <= x i) -> sum (elements n) x <= 1 -> is_order n order ->
        selectable n (at_most_one n) x (fixed_order order) [(1, magician x order)] (1#2)""",
        words=["Paper.AppendixA"],
    )


CHECKER = {
    "check_fixed_sound": r"""forall n maximal x order c w, check_fixed n maximal x order c w = true ->
        is_order n order /\ (forall i, (i < n)%nat -> 0 <= x i <= 1) /\ downward_closed n (generated_by maximal) /\
        best_selectability n (generated_by maximal) x (fixed_order order) c""",
    "check_random_sound": r"""forall n maximal x c w, check_random n maximal x c w = true ->
        (forall i, (i < n)%nat -> 0 <= x i <= 1) /\
        downward_closed n (generated_by maximal) /\ best_selectability n (generated_by maximal) x (random_order n) c""",
    "check_polytope_sound": "forall n F x d, check_polytope n F x d = true -> in_polytope n F x",
}


@pytest.mark.parametrize("name", CHECKER)
def test_the_verified_checker_is_sound(name):
    confirm(f"ExactOcrs.CheckSound.{name}", CHECKER[name], words=["ExactOcrs.CheckCompute"])


def test_the_documented_ledger_claims_these_proofs_and_no_others():
    rows = [line.strip("| ").split(" | ") for line in (ROOT / "docs/ledger.md").read_text().splitlines()]
    documented = {(row[0], scope) for row in rows for scope in re.findall(r"proved for ([^;]+)", row[-1])}
    assert documented == SCOPES
