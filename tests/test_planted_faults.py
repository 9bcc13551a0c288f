"""Each fault, planted in the product or in a symbolic step, makes a named proof fail by its own assertion."""

import inspect
import textwrap
from pathlib import Path

import pytest
import sympy

from exact_ocrs.algorithms.exponential import Exponential
from exact_ocrs.algorithms.magician import Magician
from exact_ocrs.evaluation import worst_order
from exact_ocrs.evaluation.counting import Counting
from exact_ocrs.evaluation.timed_coins import TimedCoins
from exact_ocrs.models import worst
from exact_ocrs.models.online import BestResponses
from proofs import test_appendix_a as rank_one
from proofs import test_appendix_a_symbolic as algebra
from proofs import test_section_1_1 as definitions
from proofs import test_section_1_2 as results

# The function, a piece of its source, what takes its place, and the proof that must fail.
IN_THE_PRODUCT = {
    "exp(-t) for exp(-t x)": (
        Exponential.acceptance,
        "-t * self.problem.x[i]",
        "-t",
        rank_one.test_the_running_scheme_has_the_integrand_of_equation_9,
    ),
    "a run that uses the time of the first arrival": (
        TimedCoins.responder,
        "times[len(history.arrived)]",
        "times[0]",
        rank_one.test_the_running_scheme_has_the_integrand_of_equation_9,
    ),
    "the magician with q = alpha": (
        Magician.considering,
        "r_times_q(to_fmpq(self.alpha), r)",
        "[to_fmpq(self.alpha) * r_j for r_j in r]",
        rank_one.test_the_magician_is_half_selectable_when_it_runs,
    ),
    "the magician with q = alpha only when it runs": (
        Counting.responder,
        "to_fraction(considering[j] / r[j])",
        "self.alpha",
        rank_one.test_the_magician_is_half_selectable_when_it_runs,
    ),
    "the best scheme accepts on a negative gain": (
        BestResponses._best_response,
        "gain > 0",
        "gain != 0",
        definitions.test_the_best_ocrs_has_the_three_properties_when_it_runs,
    ),
    "the best scheme's worst order is the first one tried": (
        worst._Search._is_new_worst,
        "optimum.upper >= self._c",
        "True",
        results.test_a_half_ocrs_exists_in_each_order,
    ),
    "the order of least value is the first": (
        worst_order.order_of_least_value,
        "min(permutations(range(walk.size)), key=expected_value)",
        "tuple(range(walk.size))",
        results.test_thresholds_earn_half_of_the_relaxation_in_each_order,
    ),
    "the order of least selectability is the first": (
        worst_order.order_of_least_selectability,
        "(*worst, *later)",
        "tuple(range(walk.size))",
        definitions.test_halving_is_a_quarter_selectable_in_its_worst_order,
    ),
}
# The expression's name, what takes its place, and the proof that must fail. The last three have the right sign.
IN_THE_ALGEBRA = {
    "r without its constant": ("REACH", algebra.REACH - 1, algebra.test_the_recurrence_has_its_closed_form),
    "exp(-t) for exp(-t x)": ("COIN", sympy.exp(-algebra.t), algebra.test_the_integrand_has_its_closed_form),
    "r - alpha without alpha": ("ROOM", algebra.ROOM + algebra.HALF, algebra.test_every_q_is_a_probability),
    "the derivative dropped": (
        "SLOPE",
        sympy.exp(-algebra.t * (1 - algebra.spare)),
        algebra.test_the_integral_is_least_where_x_sums_to_one,
    ),
    "the exponent without its constant": (
        "SLOPE",
        algebra.t * sympy.exp(algebra.t * algebra.spare),
        algebra.test_the_integral_is_least_where_x_sums_to_one,
    ),
}


def plant(monkeypatch, function, piece, fault):
    """The function's code is swapped in place, so every module that imported it runs the fault."""
    source = textwrap.dedent(inspect.getsource(function))
    assert source.count(piece) == 1, f"{function.__qualname__} has changed, so plant this fault anew"
    defined = {}
    exec(source.replace(piece, fault), function.__globals__, defined)
    monkeypatch.setattr(function, "__code__", defined[function.__name__].__code__)


def require_failure_of(proof):
    """A surviving twin, or an assertion inside the product, would be a failure for another reason."""
    with pytest.raises(AssertionError) as failure:
        proof()
    raised_in = Path(failure.traceback[-1].path)
    assert raised_in.name == "inequalities.py" or raised_in.name.startswith("test_")


@pytest.mark.parametrize("name", IN_THE_PRODUCT)
def test_a_fault_in_the_product_fails_its_proof(name, monkeypatch):
    function, piece, fault, proof = IN_THE_PRODUCT[name]
    plant(monkeypatch, function, piece, fault)
    require_failure_of(proof)


@pytest.mark.parametrize("name", IN_THE_ALGEBRA)
def test_a_fault_in_the_algebra_fails_its_proof(name, monkeypatch):
    expression, fault, proof = IN_THE_ALGEBRA[name]
    monkeypatch.setattr(algebra, expression, fault)
    require_failure_of(proof)
