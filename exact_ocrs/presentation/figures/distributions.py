"""The distribution of each element's value, with the part of it that counts as active."""

from fractions import Fraction
from typing import Any

from exact_ocrs.evaluation.yardsticks import distributions
from exact_ocrs.instances.instance import problem_of
from exact_ocrs.presentation.figures.subject import GREY, Subject, name_elements, unit_for
from exact_ocrs.problems.ex_ante import top_quantile

CAPTION = (
    "A disc for each value that an element can have, with its probability as the area. The blue part is the top of "
    "the distribution, of probability x, in which the element counts as active."
)
_LARGEST_AREA = 700
# More elements than this get smaller discs.
_ELEMENTS_ACROSS = 14


def draw(axes: Any, subject: Subject) -> bool:
    """Only an instance with values has any."""
    problem = problem_of(subject.instance)
    if problem.y is None or not problem.size:
        return False
    values = distributions(problem)
    unit, unit_text = unit_for(max(value for atoms in values for value, _ in atoms))
    area = _LARGEST_AREA * min(1, _ELEMENTS_ACROSS / problem.size)

    def discs(columns: list[list[tuple[Fraction, Fraction]]], **style: Any) -> None:
        across = [position for position, atoms in enumerate(columns) for _ in atoms]
        heights = [float(value / unit) for atoms in columns for value, _ in atoms]
        areas = [area * float(probability) for atoms in columns for _, probability in atoms]
        axes.scatter(across, heights, areas, clip_on=False, **style)

    discs([values[i] for i in problem.order], color="#dddddd", edgecolors=GREY, linewidths=0.6)
    discs([top_quantile(values[i], problem.x[i]) for i in problem.order], color="#4c78a8", linewidths=0)
    name_elements(axes, list(subject.instance.order))
    axes.set(ylabel=f"value{unit_text}", xlim=(-0.6, problem.size - 0.4))
    axes.margins(y=0.1)
    return True
