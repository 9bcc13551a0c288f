"""The table of a scheme that is offered batches.

A situation says which batches have come, what is left to select, and what has been seen of the laws that have
elements to come. That fixes the future. So the rules of a mixture are folded into one, which acts in each situation
as they do on average, and every element is still selected with the same probability.
"""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction

from exact_ocrs.limits import Budget
from exact_ocrs.models.batched.rules import BatchRules, Past, batches_of, dependence_of
from exact_ocrs.models.model import BatchOrder
from exact_ocrs.models.table import Row, SchemeTable
from exact_ocrs.problems.situations import Recall, in_braces, naming
from exact_ocrs.states.batches.laws import Knowledge, Laws


class _Situation:
    """For each rule: the probability of being here under it, and one past that leads here."""

    def __init__(self, knowledge: Knowledge) -> None:
        self.knowledge = knowledge
        self.masses: dict[int, Fraction] = defaultdict(Fraction)
        self.pasts: dict[int, Past] = {}


# By the elements that have arrived, and by name.
_Situations = dict[tuple[int, str], _Situation]


class BatchTable(SchemeTable):
    """A row for each situation that can occur, each next batch and active set, and each set that may be selected."""

    def __init__(self, rules: BatchRules, recall: Recall) -> None:
        self._rules = rules
        self._problem = rules.problem
        self._naming = naming(rules.problem, recall)
        self._batches = rules.told or batches_of(rules.problem)
        self._laws = dependence_of(rules.problem).laws
        self._names_batches = rules.model.batch_order is BatchOrder.CHOSEN

    def legend(self) -> list[tuple[str, str]]:
        situation = self._naming.legend
        if self._rules.told is None:
            situation = f"the elements that have come; {situation}"
        if any(law.elements & batch and law.elements & ~batch for law in self._laws for batch in self._batches):
            situation += "; and who was active, under the laws that have elements to come"
        facts = [("situation", situation)]
        if self._rules.told is not None:
            facts.insert(0, ("order", ", ".join(map(self._spelled, self._batches))))
        if self._names_batches:
            facts.append(("named", "the chance that the scheme names this batch in this situation"))
        return [
            *facts,
            ("reached", "the chance that the batch arrives in this situation, with exactly these elements active"),
            ("accept", "the chance of then selecting exactly this set"),
        ]

    def rows(self, budget: Budget) -> Iterator[Row]:
        laws = Laws(self._problem.x, self._batches, self._laws, budget)
        situations: _Situations = {}
        for number, share in enumerate(self._rules.shares):
            self._enter(situations, number, Past(), laws.start, share)
        for _ in self._batches:
            later: _Situations = {}
            for (_, name), situation in situations.items():
                for batch, masses in self._arrivals(situation).items():
                    heading: Row = {"situation": name, "batch": self._spelled(batch)}
                    if self._names_batches:
                        heading["named"] = sum(masses.values()) / sum(situation.masses.values())
                    for row in self._rows_of_batch(laws, situation, batch, masses, later, budget):
                        yield heading | row
            situations = later

    def _arrivals(self, situation: _Situation) -> dict[int, dict[int, Fraction]]:
        """For each batch that can come next, the probability of that under each rule."""
        arrivals: dict[int, dict[int, Fraction]] = defaultdict(dict)
        for number, past in situation.pasts.items():
            candidates = [batch for batch in self._batches if not batch & past.arrived]
            if self._names_batches:
                candidates = [self._rules.next_batch(number, past)]
            elif self._rules.told is not None:
                candidates = candidates[:1]
            for batch in candidates:
                arrivals[batch][number] = situation.masses[number] / len(candidates)
        return arrivals

    def _rows_of_batch(
        self,
        laws: Laws,
        situation: _Situation,
        batch: int,
        masses: dict[int, Fraction],
        later: _Situations,
        budget: Budget,
    ) -> Iterator[Row]:
        """It adds to `later` the situations that follow."""
        met = laws.met_by(situation.knowledge, batch)
        sights = laws.sights(met, batch, batch)
        total = sum(sight.weight for sight in sights)
        for weight, active, learned in sights:
            knowledge = situation.knowledge - met | learned
            mass_of: dict[int, Fraction] = defaultdict(Fraction)
            for number, mass in masses.items():
                budget.tick()
                past = situation.pasts[number]
                for taken, chance in self._rules.taken(number, past, batch, active).items():
                    own_mass = mass * chance * weight / total
                    if own_mass:
                        mass_of[taken] += own_mass
                        self._enter(later, number, past.then(batch, active, taken), knowledge, own_mass)
            reached = sum(mass_of.values())
            for taken, mass in sorted(mass_of.items()):
                sets = {"active": self._spelled(active), "selected": self._spelled(taken)}
                # With nobody active, a row only says which batch is named.
                if active or self._names_batches:
                    yield sets | {"reached": reached, "accept": mass / reached}

    def _enter(self, situations: _Situations, number: int, past: Past, knowledge: Knowledge, mass: Fraction) -> None:
        situation = situations.setdefault((past.arrived, self._name(past)), _Situation(knowledge))
        situation.masses[number] += mass
        situation.pasts.setdefault(number, past)

    def _name(self, past: Past) -> str:
        to_come = self._problem.family.ground & ~past.arrived
        parts = [self._naming.name(past.selected, to_come)]
        if self._rules.told is None:
            parts.insert(0, f"after {self._spelled(past.arrived)}")
        telling = past.active & sum(law.elements for law in self._laws if law.elements & to_come)
        if telling:
            parts.append(f"seen active {self._spelled(telling)}")
        return "; ".join(parts)

    def _spelled(self, chosen: int) -> str:
        return in_braces(self._problem.ground.names(chosen))
