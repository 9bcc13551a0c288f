"""The result of `evaluate` and of `reduce`."""

from dataclasses import dataclass, field
from fractions import Fraction

from exact_ocrs.algorithms import with_caveat
from exact_ocrs.arithmetic.enclosures import Number, divided
from exact_ocrs.arithmetic.rationals import abridged
from exact_ocrs.presentation.numbers import brief, equation, in_full
from exact_ocrs.presentation.summary import Fact, Summary
from exact_ocrs.problems.fields import Document
from exact_ocrs.results.quantities import QUANTITIES
from exact_ocrs.results.valued import Valued

_MOST_SETS_LISTED = 6
_MOST_WEAKEST_LISTED = 5
_BEST_FOR = {
    None: "",
    "value": ", the best for the selectability",
    "expected_value": ", the best for the expected value",
}
_FIGURES = (
    "expected_value",
    "ex_ante",
    "ratio",
    "prophet",
    "prophet_ratio",
    "best_online",
    "correlation_gap",
    "revenue",
    "utility",
)


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Evaluation(Valued):
    """What an algorithm achieves. `value` is its selectability, and `ratio` is `expected_value / ex_ante`.

    The figures about values are None without `y` or `values`, as is a yardstick that is out of reach.
    `mixture` is given by `reduce`: each share, with the values y that the oracle's algorithm was made for.

    >>> from exact_ocrs import Instance, evaluate
    >>> result = evaluate(Instance("uniform:1,2", y=[1, 2]), "greedy")
    >>> result.ratio, result.prophet_ratio, result.correlation_gap
    (Fraction(2, 3), Fraction(4, 5), Fraction(6, 5))
    """

    algorithm: str
    alpha: Fraction | None = None
    price: Fraction | None = None
    expected_value: Number | None = None
    ex_ante: Fraction | None = None
    ratio: Number | None = None
    prophet: Fraction | None = None
    best_online: Fraction | None = None
    revenue: Fraction | None = None
    utility: Fraction | None = None
    residual: list[Fraction] | None = None
    mixture: list[tuple[Fraction, dict[str, Fraction]]] = field(default_factory=list)
    # Whether the headline gives the ratio, in place of the selectability.
    _by_ratio: bool = False
    _price_is_best_for: str | None = None
    _uses_decomposition: bool = False
    # How a rule that is offered batches met the elements.
    _manner: list[Fact] = field(default_factory=list)

    @property
    def prophet_ratio(self) -> Number | None:
        """The expected value over the prophet's."""
        if self.expected_value is None or self.prophet is None:
            return None
        return ratio_of(self.expected_value, self.prophet)

    @property
    def correlation_gap(self) -> Number | None:
        """The ex-ante relaxation over the prophet."""
        if self.ex_ante is None or self.prophet is None:
            return None
        return ratio_of(self.ex_ante, self.prophet)

    def _figures(self) -> dict[str, Number]:
        figures = {name: getattr(self, name) for name in _FIGURES}
        return {name: figure for name, figure in figures.items() if figure is not None}

    def _summary(self) -> Summary:
        return Summary(self._headline(), self._facts(), self._table("value y", self.instance.y))

    def _headline(self) -> str:
        name = self.algorithm
        if self.alpha is not None:
            name += f" with alpha = {abridged(self.alpha)}"
        if self.price is not None:
            name += f" with price = {abridged(self.price)}"
        if self.ratio is None:
            return f"{name}: {equation('c', self.value)}"
        found = equation(QUANTITIES["ratio"], self.ratio) if self._by_ratio else equation("c", self.value)
        return with_caveat(f"{name}: {found}", self.algorithm, "ratio")

    def _facts(self) -> list[Fact]:
        facts = self._setting() + self._manner
        if self.price is not None:
            facts.append(("price", in_full(self.price) + _BEST_FOR[self._price_is_best_for]))
        if self._by_ratio:
            facts.append(("selectability", equation("c", self.value)))
        weakest = self.weakest
        if 0 < len(weakest) <= _MOST_WEAKEST_LISTED and len(weakest) < len(self.selection):
            facts.append(("weakest", ", ".join(map(self._element_text, weakest))))
        for name, figure in self._figures().items():
            facts.append((name.replace("_", " "), in_full(figure)))
        if self.residual is not None:
            facts.append(("residual r", ", ".join(map(abridged, self.residual))))
        if self.mixture:
            shares = ", ".join(brief(share) for share, _ in self.mixture)
            facts.append(("mixture", f"{len(self.mixture)} algorithms, weighted {shares}"))
        if self._uses_decomposition:
            facts.append(("decomposition", self._decomposition_text()))
        is_rational = all(isinstance(probability, Fraction) for probability in self.selection.values())
        evidence = "exact" if is_rational else "rigorous enclosures"
        facts.append(("evidence", f"{evidence}, for this instance"))
        return facts

    def _element_text(self, label: str) -> str:
        edges = self._edges()
        return f"element {label} (edge {edges[label]})" if edges else f"element {label}"

    def _decomposition(self) -> list[tuple[Fraction, list[str]]]:
        """Each share, with its set in the order of the elements."""
        listed = []
        for share, chosen in self.instance.decomposition or []:
            listed.append((share, [label for label in self.selection if label in chosen]))
        return listed

    def _decomposition_text(self) -> str:
        parts = [f"{abridged(share)} on {{{', '.join(labels)}}}" for share, labels in self._decomposition()]
        if len(parts) > _MOST_SETS_LISTED:
            parts[_MOST_SETS_LISTED:] = ["..."]
        return "; ".join(parts)

    def _fields(self) -> Document:
        decomposition = [{"weight": share, "set": labels} for share, labels in self._decomposition()]
        mixture = [{"weight": share, "y": y} for share, y in self.mixture]
        return super()._fields() | {
            "algorithm": self.algorithm,
            "alpha": self.alpha,
            "price": self.price,
            **self._figures(),
            "residual": self.residual,
            "y": self.instance.y,
            "decomposition": decomposition or None,
            "mixture": mixture or None,
        }


def ratio_of(number: Number, yardstick: Fraction) -> Number:
    """Where there is nothing to earn, every algorithm earns all of it."""
    return divided(number, yardstick) if yardstick else Fraction(1)
