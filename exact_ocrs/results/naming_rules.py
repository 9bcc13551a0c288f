"""The scheme of an evaluated algorithm that names each next element itself."""

import random
from fractions import Fraction

from exact_ocrs.algorithms.best_online_free import BestInFreeOrder
from exact_ocrs.models.model import ArrivalModel
from exact_ocrs.models.naming import Namer, NamingRules
from exact_ocrs.models.table import SchemeTable
from exact_ocrs.problems.problem import Problem
from exact_ocrs.results.scheme import AlgorithmRules


class NamingAlgorithmRules(AlgorithmRules, NamingRules):
    """The algorithm supplies its order and its table, beside its decisions."""

    def __init__(self, problem: Problem, model: ArrivalModel, algorithm: BestInFreeOrder) -> None:
        super().__init__(problem, model, [(Fraction(1), algorithm)])
        self._algorithm = algorithm

    def namer(self, number: int, rng: random.Random) -> Namer:
        return self._algorithm.namer(rng)

    def own_table(self) -> SchemeTable:
        return self._algorithm.own_table()
