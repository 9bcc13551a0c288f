"""What `batches`, `exclusive` and `joint` ask of a search. The keys stay as they are, and x gives way to them."""

from fractions import Fraction

from exact_ocrs.constraints.polytope import marginals
from exact_ocrs.constraints.sets import members
from exact_ocrs.errors import InputError
from exact_ocrs.limits import Budget
from exact_ocrs.problems.dependence import KEYS
from exact_ocrs.problems.fields import Document
from exact_ocrs.problems.ground import Ground
from exact_ocrs.reading.admission import admit
from exact_ocrs.reading.dependence import read_joint
from exact_ocrs.reading.point import read_problem

# The x outside the laws is scaled by a multiple of 1 / _STEPS.
_STEPS = 2**10


class DependentKeys:
    """The instance's keys of dependence in their standard spelling, with the order if its batches fix that."""

    def __init__(self, document: Document, constraint: Document, ground: Ground) -> None:
        given = {key: document[key] for key in KEYS if key in document}
        if "batches" in given and "order" in document:
            given["order"] = document["order"]
        outcomes = [outcome for law in read_joint(given.get("joint", []), ground) for outcome in law]
        x_of_laws = marginals(ground.size, outcomes)
        self._fixed_x = {i: x_of_laws[i] for _, chosen in outcomes for i in members(chosen)}

        # No x can serve if this least one does not.
        self._problem = read_problem(constraint | given | {"x": x_of_laws})
        self.keys = {key: self._problem.document[key] for key in given}
        self.fixes_order = "batches" in given
        self.fixes_x = len(self._fixed_x) == ground.size
        self._exclusive = [ground.positions(group, "exclusive") for group in self.keys.get("exclusive", [])]

    def fitted(self, admissible: list[Fraction]) -> list[Fraction]:
        """An admissible x that agrees with the keys. One that agrees already stays as it is."""
        x = list(admissible)
        for group in self._exclusive:
            excess = max(1, sum(x[i] for i in group))
            for i in group:
                x[i] /= excess
        if all(x[i] >= fixed for i, fixed in self._fixed_x.items()):  # Lowering x keeps it admissible.
            return self._with_laws(x, _STEPS)
        return self._with_laws(x, self._most_steps(x))

    def _most_steps(self, x: list[Fraction]) -> int:
        if self._is_admissible(self._with_laws(x, _STEPS)):
            return _STEPS
        enough = 0
        too_many = _STEPS
        while too_many - enough > 1:
            middle = (enough + too_many) // 2
            if self._is_admissible(self._with_laws(x, middle)):
                enough = middle
            else:
                too_many = middle
        return enough

    def _with_laws(self, x: list[Fraction], steps: int) -> list[Fraction]:
        scale = Fraction(steps, _STEPS)
        return [self._fixed_x.get(i, scale * free) for i, free in enumerate(x)]

    def _is_admissible(self, x: list[Fraction]) -> bool:
        problem = self._problem
        try:
            admit(problem.ground, problem.family, "relaxation" in problem.document, x, Budget())
        except InputError:
            return False
        return True


def dependent_keys(document: Document, constraint: Document, ground: Ground) -> DependentKeys | None:
    """None if the document has none of the three keys. `constraint` is its constraint, with any `relaxation`."""
    if not any(key in document for key in KEYS):
        return None
    return DependentKeys(document, constraint, ground)
