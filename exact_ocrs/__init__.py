"""An exact verifier for contention resolution schemes and prophet inequalities.

The names in `__all__`, and those of `exact_ocrs.testing`, are the public interface. They load on first
use, so that importing the package, as pytest does for its plugin, costs next to nothing.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from exact_ocrs.arithmetic.enclosures import Enclosure
    from exact_ocrs.commands.evaluating import evaluate, reduce
    from exact_ocrs.commands.exporting import export
    from exact_ocrs.commands.solving import solve
    from exact_ocrs.commands.verifying import check, verify
    from exact_ocrs.errors import ExactOcrsError, InputError, InputNote, LimitError, UndecidedError
    from exact_ocrs.explore.census import Census, census
    from exact_ocrs.explore.search import Search, search
    from exact_ocrs.instances.constraint import Constraint, Matroid, Membership
    from exact_ocrs.instances.instance import Instance
    from exact_ocrs.limits import Progress
    from exact_ocrs.presentation.reporting import Report, report
    from exact_ocrs.results.scheme import Run, Scheme
    from exact_ocrs.results.values import Evaluation, Solution
    from exact_ocrs.results.verdicts import Check, Verification

__version__ = "0.1.0"

__all__ = [
    "Census",
    "Check",
    "Constraint",
    "Enclosure",
    "Evaluation",
    "ExactOcrsError",
    "InputError",
    "InputNote",
    "Instance",
    "LimitError",
    "Matroid",
    "Membership",
    "Progress",
    "Report",
    "Run",
    "Scheme",
    "Search",
    "Solution",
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
    "verify",
]

_HOMES = {
    "arithmetic.enclosures": "Enclosure",
    "commands.evaluating": "evaluate reduce",
    "commands.exporting": "export",
    "commands.solving": "solve",
    "commands.verifying": "check verify",
    "errors": "ExactOcrsError InputError InputNote LimitError UndecidedError",
    "explore.census": "Census census",
    "explore.search": "Search search",
    "instances.constraint": "Constraint Matroid Membership",
    "instances.instance": "Instance",
    "limits": "Progress",
    "presentation.reporting": "Report report",
    "results.scheme": "Run Scheme",
    "results.values": "Evaluation Solution",
    "results.verdicts": "Check Verification",
}

if not TYPE_CHECKING:  # Hidden from type checkers, which would otherwise accept any name.

    def __getattr__(name: str) -> object:
        for home, names in _HOMES.items():
            if name in names.split():
                return getattr(import_module(f"{__name__}.{home}"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
