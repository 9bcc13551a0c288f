"""The statements of the paper, and the record of what was checked for each."""

from collections import Counter
from collections.abc import Iterable

SYMBOLIC = "symbolic for all cases"
SAMPLED = "sampled"
EXAMPLES = "exact examples"
REFUTED = "refuted as printed"
NOT_CHECKABLE = "not checkable"

STATEMENTS = {
    "Definition 1.2": "a solved scheme is a c-CRS",
    "Equation (1)": "the ex-ante relaxation bounds the prophet",
    "Section 1.1, OCRS to prophet": "a c-OCRS earns c times (1)",
    "Section 1.1, halving": "a 1/4-OCRS for rank 1",
    "Theorem 1.4": "ex-ante prophet inequalities give schemes",
    "Theorem 1.5": "1/2 and 1 - 1/e ex ante, on matroids",
    "Corollary 1.6": "a 1/2-OCRS and a (1 - 1/e)-RCRS",
    "Optimality of 1/2": "two elements allow only 1/(2 - epsilon)",
    "Optimality of 1 - 1/e": "n elements allow only 1 - (1 - 1/n)^n",
    "Hat example": "x is admissible, and greedy fails",
    "Correlation gap": "(1) is at most e/(e - 1) times the prophet",
    "Section 2.1, LP duality": "the primal and the dual agree",
    "Section 2.1, dual as prophet": "(1) is the sum of x y",
    "Section 2.2, ellipsoid": "few algorithms reach c - epsilon",
    "Section 2.2, running time": "the reduction takes polynomial time",
    "Equation (2)": "y is the mean of the top quantile",
    "Section 3.1, distribution": "v-hat has the marginals of v",
    "Definitions 3.1 and 3.2": "remaining values and base prices",
    "Lemma 3.3": "Bernoulli values suffice",
    "Theorem 3.4": "thresholds earn 1/2 in any order",
    "Section 3.3, alpha = 1/2": "no other constant does as well",
    "Lemma 3.5": "the revenue",
    "Lemma 3.6": "the utility",
    "Equation (3)": "utility covers the surplus of Opt",
    "Equation (4)": "that surplus covers (1 - alpha) r(n)",
    "Claim 3.7, Equation (5)": "thresholds are balanced",
    "Theorem 3.8": "thresholds earn 1 - 1/e in random order",
    "Section 3.4, alpha(t)": "1 - alpha + alpha' = 0 forces it",
    "Claim 3.9": "the revenue",
    "Lemma 3.10": "the utility",
    "Equation (6)": "v-hat may stand for v",
    "Equation (7)": "an element's utility, without conditioning",
    "Lemma 3.11": "the conditioning can be dropped",
    "Claim 3.12": "base prices are balanced",
    "Theorem A.1": "the magician is a 1/2-OCRS",
    "Equation (8)": "r q = alpha, and the recurrence for r",
    "Theorem A.2": "exp(-t x) gives a (1 - 1/e)-RCRS",
    "Equation (9)": "its integral",
}
UNCHECKABLE = {"Section 2.2, running time": "no finite run bears on asymptotic time, and ours is exponential"}


def exhaustive(size: int) -> str:
    return f"exhaustive up to {size}"


class Ledger:
    """Counts only the cases of checks that passed."""

    def __init__(self) -> None:
        self._cases: dict[str, Counter[str]] = {statement: Counter() for statement in STATEMENTS}
        self._failed: set[str] = set()

    def record(self, statements: Iterable[str], evidence: str, cases: int, passed: bool) -> None:
        for statement in statements:
            if passed:
                self._cases[statement][evidence] += cases
            else:
                self._failed.add(statement)

    def unchecked(self) -> list[str]:
        return [name for name, cases in self._cases.items() if not cases.total() and name not in UNCHECKABLE]

    def rows(self) -> list[tuple[str, str, str]]:
        return [(name, STATEMENTS[name], self._evidence(name)) for name in STATEMENTS]

    def markdown(self) -> str:
        rows = [("statement", "what it says", "evidence (cases)"), ("---",) * 3, *self.rows()]
        return "".join(f"| {' | '.join(row)} |\n" for row in rows)

    def _evidence(self, name: str) -> str:
        if name in UNCHECKABLE:
            return f"{NOT_CHECKABLE}: {UNCHECKABLE[name]}"
        strongest_first = sorted(self._cases[name].items(), key=lambda item: _strength(item[0]))
        entries = ["FAILED"] * (name in self._failed) + [f"{kind} ({n:,})" for kind, n in strongest_first if n]
        return "; ".join(entries) or "NO CHECK RAN"


def _strength(evidence: str) -> tuple[int, str]:
    kinds = (REFUTED, SYMBOLIC, "exhaustive", SAMPLED, EXAMPLES)
    return next(k for k, kind in enumerate(kinds) if evidence.startswith(kind)), evidence
