"""An exact verifier for contention resolution schemes and prophet inequalities.

The names in `__all__`, and those of `exact_ocrs.testing`, are the public interface. They load on first
use, so that importing the package, as pytest does for its plugin, costs next to nothing.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from exact_ocrs.algorithms.own_rule import Rule
    from exact_ocrs.arithmetic.enclosures import Enclosure
    from exact_ocrs.commands.census import census
    from exact_ocrs.commands.check import check
    from exact_ocrs.commands.evaluate import evaluate
    from exact_ocrs.commands.export import export
    from exact_ocrs.commands.reduce import reduce
    from exact_ocrs.commands.report import report
    from exact_ocrs.commands.search import search
    from exact_ocrs.commands.solve import solve
    from exact_ocrs.commands.sweep import sweep
    from exact_ocrs.commands.verify import verify
    from exact_ocrs.errors import ExactOcrsError, InputError, InputNote, LimitError, UndecidedError
    from exact_ocrs.instances.constraint import Constraint, Matroid, Membership
    from exact_ocrs.instances.instance import Instance
    from exact_ocrs.limits import Progress
    from exact_ocrs.results.census import Census
    from exact_ocrs.results.check import Check
    from exact_ocrs.results.evaluation import Evaluation
    from exact_ocrs.results.infimum import Infimum
    from exact_ocrs.results.piecewise import Piecewise
    from exact_ocrs.results.report import Report
    from exact_ocrs.results.run import Run
    from exact_ocrs.results.scheme import Scheme
    from exact_ocrs.results.search import Search
    from exact_ocrs.results.solution import Solution
    from exact_ocrs.results.sweep import Sweep
    from exact_ocrs.results.verification import Verification

__version__ = "0.1.0"

__all__ = [
    "Census",
    "Check",
    "Constraint",
    "Enclosure",
    "Evaluation",
    "ExactOcrsError",
    "Infimum",
    "InputError",
    "InputNote",
    "Instance",
    "LimitError",
    "Matroid",
    "Membership",
    "Piecewise",
    "Progress",
    "Report",
    "Rule",
    "Run",
    "Scheme",
    "Search",
    "Solution",
    "Sweep",
    "UndecidedError",
    "Verification",
    "census",
    "check",
    "evaluate",
    "export",
    "reduce",
    "report",
    "search",
    "solve",
    "sweep",
    "verify",
]

# The module that defines each name.
_HOMES = {
    "algorithms.own_rule": "Rule",
    "arithmetic.enclosures": "Enclosure",
    "commands.census": "census",
    "commands.check": "check",
    "commands.evaluate": "evaluate",
    "commands.export": "export",
    "commands.reduce": "reduce",
    "commands.report": "report",
    "commands.search": "search",
    "commands.solve": "solve",
    "commands.sweep": "sweep",
    "commands.verify": "verify",
    "errors": "ExactOcrsError InputError InputNote LimitError UndecidedError",
    "instances.constraint": "Constraint Matroid Membership",
    "instances.instance": "Instance",
    "limits": "Progress",
    "results.census": "Census",
    "results.check": "Check",
    "results.evaluation": "Evaluation",
    "results.piecewise": "Piecewise",
    "results.report": "Report",
    "results.run": "Run",
    "results.scheme": "Scheme",
    "results.search": "Search",
    "results.infimum": "Infimum",
    "results.solution": "Solution",
    "results.sweep": "Sweep",
    "results.verification": "Verification",
}

if not TYPE_CHECKING:  # Hidden from type checkers, which would otherwise accept any name.

    def __getattr__(name: str) -> object:
        for home, names in _HOMES.items():
            if name in names.split():
                return getattr(import_module(f"{__name__}.{home}"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
