"""The results that reach a value: of `solve`, and of `evaluate` and `reduce`."""

from dataclasses import dataclass, field
from fractions import Fraction

from exact_ocrs.algorithms import with_caveat
from exact_ocrs.arithmetic.enclosures import Number, divided, ends
from exact_ocrs.arithmetic.rationals import abridged
from exact_ocrs.instances.instance import Instance
from exact_ocrs.models import MODELS
from exact_ocrs.problems.fields import Document
from exact_ocrs.results.display import Summary, bounds, equation, exact_cell, short_decimal
from exact_ocrs.results.result import Certified
from exact_ocrs.results.scheme import Scheme

_LISTED_SETS = 6


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class _Valued(Certified):
    instance: Instance
    arrival: str
    value: Number
    selection: dict[str, Number]
    scheme: Scheme
    order: tuple[str, ...] | None = None
    certificate: Document
    # Pr[selected | active] of each element that can be active.
    _chances: dict[str, Number]

    @property
    def weakest(self) -> list[str]:
        """The elements whose chance of selection, when active, is the least."""
        limit = min((ends(chance)[1] for chance in self._chances.values()), default=0)
        return [label for label, chance in self._chances.items() if ends(chance)[0] <= limit]

    def _setting(self) -> list[tuple[str, str]]:
        document = self.certificate["instance"]
        size = len(self.selection)
        described = f"{document['kind']}, {size} element{'s' * (size != 1)}" + ", x in the relaxation" * (
            "relaxation" in document
        )
        facts = [("model", f"{self.arrival}: {MODELS[self.arrival].meaning}")]
        facts.append(("instance", f"{document['name']} ({described})" if document.get("name") else described))
        return facts + ([("worst order", ", ".join(self.order))] if self.order is not None else [])

    def _table(self, heading: str, weights: dict[str, Fraction] | None) -> list[list[str]]:
        chances, edges = self._chances, self._edges()
        columns = {
            "element": list(self.selection),
            "edge": list(edges.values()),
            "x": list(map(abridged, self.instance.x.values())),
            heading: list(map(abridged, (weights or {}).values())),
            "Pr[selected]": list(map(exact_cell, self.selection.values())),
            "decimal": list(map(short_decimal, self.selection.values())),
            "when active": [short_decimal(chances[label]) if label in chances else "-" for label in self.selection],
        }
        shown = {name: cells for name, cells in columns.items() if any(cells)}
        return [list(shown), *map(list, zip(*shown.values()))]

    def _edges(self) -> dict[str, str]:
        return dict(zip(self.selection, map("-".join, self.certificate["instance"].get("edges", []))))

    def _fields(self) -> Document:
        fields = {"value": self.value, "arrival": self.arrival, "order": self.order, "selection": self.selection}
        return fields | {"x": self.instance.x, "weakest": self.weakest}


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Solution(_Valued):
    """The best selectability `value`, a `scheme` that reaches it, and dual weights `y` that forbid more.

    `selection` is each element's probability of selection, not conditioned on being active.
    If the work stopped early, `value` is an `Enclosure`; `stopped` then names the limit, if one was hit.
    """

    y: dict[str, Fraction]
    states: int
    stopped: str | None = None
    literal_value: Fraction | None = None

    def _exit_status(self) -> int:
        return 3 if self.stopped else 0

    def _summary(self) -> Summary:
        exact = isinstance(self.value, Fraction)
        evidence = (
            "a scheme reaches it, and the weights y forbid more" if exact else "a scheme and the weights y bound it"
        )
        facts = [*self._setting(), ("evidence", f"exact, for this instance: {evidence}")]
        if self.literal_value is not None:
            facts.append(("literal LP", equation("c", self.literal_value)))
        headline = (
            f"{f'STOPPED, as {self.stopped}' if self.stopped else 'best selectability'}: {bounds('c', self.value)}"
        )
        return Summary(headline, facts, self._table("weight y", self.y))

    def _fields(self) -> Document:
        extra = {"y": self.y, "states": self.states, "stopped": self.stopped, "literal_value": self.literal_value}
        return super()._fields() | extra


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Evaluation(_Valued):
    """What an algorithm achieves. `value` is its selectability, and `ratio` is `expected_value / ex_ante`.

    The figures about values are None without `y` or `values`, as is a yardstick that is out of reach.
    `mixture` is given by `reduce`: each weight, with the values y that the oracle's algorithm was made for.
    """

    algorithm: str
    alpha: Fraction | None = None
    expected_value: Number | None = None
    ex_ante: Fraction | None = None
    ratio: Number | None = None
    prophet: Fraction | None = None
    best_online: Fraction | None = None
    revenue: Fraction | None = None
    utility: Fraction | None = None
    residual: list[Fraction] | None = None
    mixture: list[tuple[Fraction, dict[str, Fraction]]] = field(default_factory=list)
    _by_ratio: bool = False
    _uses_decomposition: bool = False

    @property
    def prophet_ratio(self) -> Number | None:
        if self.expected_value is None or self.prophet is None:
            return None
        return ratio_of(self.expected_value, self.prophet)

    @property
    def correlation_gap(self) -> Number | None:
        """The ex-ante relaxation over the prophet."""
        return None if self.ex_ante is None or self.prophet is None else ratio_of(self.ex_ante, self.prophet)

    def _figures(self) -> dict[str, Number]:
        names = "expected_value ex_ante ratio prophet prophet_ratio best_online correlation_gap revenue utility"
        return {name: figure for name in names.split() if (figure := getattr(self, name)) is not None}

    def _summary(self) -> Summary:
        name = self.algorithm + ("" if self.alpha is None else f" with alpha = {abridged(self.alpha)}")
        facts, edges = self._setting(), self._edges()
        if self._by_ratio and self.ratio is not None:
            headline = f"{name}: {equation('expected value / ex-ante', self.ratio)}"
            facts.append(("selectability", equation("c", self.value)))
        else:
            headline = f"{name}: {equation('c', self.value)}"
        if self.ratio is not None:
            headline = with_caveat(headline, self.algorithm, "ratio")
        if 0 < len(weakest := self.weakest) < min(6, len(self.selection)):
            facts.append(
                ("weakest", ", ".join(f"element {e}" + (f" (edge {edges[e]})" if edges else "") for e in weakest))
            )
        facts += [(key.replace("_", " "), equation("", figure)[3:]) for key, figure in self._figures().items()]
        if self.residual is not None:
            facts.append(("residual r", ", ".join(map(abridged, self.residual))))
        if self.mixture:
            facts.append(
                (
                    "mixture",
                    f"{len(self.mixture)} algorithms, weighted {', '.join(short_decimal(w) for w, _ in self.mixture)}",
                )
            )
        if self._uses_decomposition:
            sets = [f"{abridged(weight)} on {{{', '.join(names)}}}" for weight, names in self._decomposition()]
            facts.append(("decomposition", "; ".join(sets[:_LISTED_SETS]) + "; ..." * (len(sets) > _LISTED_SETS)))
        rational = all(isinstance(q, Fraction) for q in self.selection.values())
        facts.append(("evidence", f"{'exact' if rational else 'rigorous enclosures'}, for this instance"))
        return Summary(headline, facts, self._table("y", self.instance.y))

    def _decomposition(self) -> list[tuple[Fraction, list[str]]]:
        return [(w, [e for e in self.selection if e in chosen]) for w, chosen in self.instance.decomposition or []]

    def _fields(self) -> Document:
        fields = super()._fields() | {"algorithm": self.algorithm, "alpha": self.alpha, **self._figures()}
        fields |= {"residual": self.residual, "y": self.instance.y}
        fields["decomposition"] = [{"weight": weight, "set": names} for weight, names in self._decomposition()] or None
        return fields | {"mixture": [{"weight": weight, "y": y} for weight, y in self.mixture] or None}


def ratio_of(number: Number, yardstick: Fraction) -> Number:
    """Where there is nothing to earn, every algorithm earns all of it."""
    return divided(number, yardstick) if yardstick else Fraction(1)
