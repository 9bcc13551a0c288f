"""The instance as users see it: by label."""

import copy
from fractions import Fraction
from typing import Any

from exact_ocrs.constraints.family import MatroidFamily
from exact_ocrs.errors import InputError
from exact_ocrs.instances.constraint import Constraint, Matroid, WeightedSets, constructor_call, weighted_sets
from exact_ocrs.limits import Budget
from exact_ocrs.problems.fields import Document
from exact_ocrs.problems.parametric import ParametricProblem
from exact_ocrs.problems.problem import Problem
from exact_ocrs.reading.builtins import is_built_in
from exact_ocrs.reading.matching_up import origin_of
from exact_ocrs.reading.parameter import read_value
from exact_ocrs.reading.parametric import problem_at, read_parametric
from exact_ocrs.reading.point import needs_a_value, read_problem
from exact_ocrs.reading.sources import document_of
from exact_ocrs.reading.ties import note_broken_tie
from exact_ocrs.storage import is_path


class Instance:
    """A constraint with an admissible point x, and perhaps an order and values.

    `source` is a file name, a built-in, a table of keys, a NetworkX graph, a matroid or another
    instance. The keys are those of an instance file, and replace the source's; None removes one.
    With a file, `encoding` names its encoding. An instance with a `parameter` has a point only `at` a value of that.

    >>> Instance(kind="uniform", rank=1, x=["1/3", 0.5]).x
    {'1': Fraction(1, 3), '2': Fraction(1, 2)}
    >>> Instance("hat:1", order=[3, 1, 2]).order
    ('3', '1', '2')
    """

    # Whose order the elements are in, if the user did not type it.
    _origin: str | None = None

    def __init__(self, source: Any = None, /, **keys: Any) -> None:
        document = document_of(source, keys)
        self._origin = origin_of(document)
        self._meaning = _read(source, document, None)

    @property
    def _problem(self) -> Problem:
        return _at(self._meaning, None, None)

    def at(self, value: Any) -> "Instance":
        """The ordinary instance at a value of the parameter: "eps=1/10", {"eps": "1/10"}, or just the number.

        >>> Instance("uniform:1,2", parameter="eps=0..1", x=["1 - eps", "eps"]).at("eps=1/10").x
        {'1': Fraction(9, 10), '2': Fraction(1, 10)}
        """
        instance = instance_of(_at(self._meaning, value, None))
        instance._origin = self._origin
        return instance

    @property
    def elements(self) -> tuple[str, ...]:
        """The labels of the elements.

        >>> Instance("hat:1").elements
        ('1', '2', '3')
        """
        return self._meaning.ground.labels

    @property
    def order(self) -> tuple[str, ...]:
        """The labels in their fixed order of arrival. With `batches`, they come batch by batch.

        >>> Instance("hat:1", order=[3, 1, 2]).order
        ('3', '1', '2')
        """
        return tuple(self._meaning.document["order"])

    @property
    def x(self) -> dict[str, Fraction]:
        """Activation probabilities. With `values`, they solve the ex-ante relaxation.

        >>> Instance("hat:1").x
        {'1': Fraction(1, 2), '2': Fraction(1, 2), '3': Fraction(1, 1)}
        """
        return self._problem.ground.by_label(self._problem.x)

    @property
    def y(self) -> dict[str, Fraction] | None:
        """What each element is worth when active. With `values`, the mean of its top x quantile.

        >>> Instance("uniform:1,2", y=[1, 5]).y
        {'1': Fraction(1, 1), '2': Fraction(5, 1)}
        >>> Instance("uniform:1,2").y is None
        True
        """
        if self._problem.y is None:
            return None
        return self._problem.ground.by_label(self._problem.y)

    @property
    def decomposition(self) -> WeightedSets | None:
        """Feasible sets with shares, whose marginals are x. None where x is only in a relaxation.

        >>> [(str(share), sorted(forest)) for share, forest in Instance("hat:1").decomposition]
        [('1/2', ['1', '3']), ('1/2', ['2', '3'])]
        """
        problem = self._problem
        if problem.document.get("relaxation") and not isinstance(problem.family, MatroidFamily):
            return None
        return weighted_sets(problem.ground, problem.decompositions[0])

    @property
    def constraint(self) -> Constraint:
        """The feasible sets: a `Matroid` if the kind is one.

        >>> Instance("fano").constraint.rank()
        3
        """
        if isinstance(self._meaning.family, MatroidFamily):
            return Matroid(self)
        return Constraint(self)

    def to_dict(self) -> Document:
        """The keys of an instance file in their standard spelling, ready for JSON.

        >>> Instance("uniform:1,2", x=[0.5, "25%"]).to_dict()["x"]
        ['1/2', '1/4']
        """
        return copy.deepcopy(self._meaning.document)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Instance) and self._meaning.document == other._meaning.document

    def __hash__(self) -> int:
        return hash((self.elements, *self._meaning.document.get("x", ())))

    def __repr__(self) -> str:
        return constructor_call("Instance", self._meaning.document)

    def _repr_html_(self) -> str:
        from exact_ocrs.presentation.instance import in_a_notebook

        return in_a_notebook(self)


def problem_of(source: Any, budget: Budget | None = None, at: Any = None) -> Problem:
    """The problem behind anything that a user may give as an instance. One with a parameter needs its value `at`."""
    return _at(meaning_of(source, budget), at, budget)


def meaning_of(source: Any, budget: Budget | None = None, at: Any = None) -> Problem | ParametricProblem:
    """The same for a caller that can also take a whole range."""
    meaning = source._meaning if isinstance(source, Instance) else _read(source, document_of(source, {}), budget)
    return meaning if at is None else _at(meaning, at, budget)


def instance_of(problem: Problem | ParametricProblem) -> Instance:
    """The problem as users see it. It is not read again."""
    instance = Instance.__new__(Instance)
    instance._meaning = problem
    return instance


def _at(meaning: Problem | ParametricProblem, at: Any, budget: Budget | None) -> Problem:
    if isinstance(meaning, Problem):
        if at is not None:
            raise InputError("at: the instance has no parameter")
        return meaning
    if at is None:
        raise needs_a_value(meaning.parameter)
    return problem_at(meaning, read_value(at, meaning.parameter), budget)


def _read(source: Any, document: Document, budget: Budget | None) -> Problem | ParametricProblem:
    """An error names the file, if the source is one."""
    try:
        if "parameter" in document:
            with (budget or Budget()).guarding():  # Finding the zeros of a divisor can take long.
                return read_parametric(document, budget)
        problem = read_problem(document, budget)
        note_broken_tie(problem, budget or Budget())
        return problem
    except InputError as error:
        if is_path(source) and not is_built_in(str(source)):
            raise InputError(f"{source}: {error}") from None
        raise
