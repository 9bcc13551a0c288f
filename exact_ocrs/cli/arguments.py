"""The commands, their flags and their help."""

import argparse
import re
from typing import Any, NoReturn

from exact_ocrs import __version__
from exact_ocrs.algorithms import ALGORITHMS
from exact_ocrs.errors import InputError
from exact_ocrs.models import MODELS
from exact_ocrs.reading.formats import FORMATS

_INSTANCE = (
    f"a file ({', '.join(format.name for format in FORMATS)}), - for standard input, or a built-in such as hat:3"
)
_FLAGS: dict[str, dict[str, Any]] = {
    "--arrival": {"metavar": "MODEL", "help": f"{', '.join(MODELS)} (default: fixed)"},
    "--algorithm": {"metavar": "NAME", "help": ", ".join(ALGORITHMS)},
    "--alpha": {"help": "the share of the base price, or the magician's target, which may be 'best' (default: 1/2)"},
    "--quantity": {
        "help": "value (the selectability), ratio or prophet-ratio (default: ratio if there are prices, else value)"
    },
    "--digits": {"metavar": "N", "help": "digits of an irrational result (default: 30)"},
    "--certificate": {"metavar": "FILE", "help": "write the certificate here; pytest collects *.ocrs.json"},
    "--no-symmetry": {"dest": "symmetry", "action": "store_false", "help": "do not look for symmetry"},
    "--literal": {
        "nargs": "?",
        "const": "enumeration",
        "metavar": "METHOD",
        "help": "also solve the LP as the paper writes it, by enumeration (default) or over all-algorithms",
    },
    "--method": {"help": "column-generation (default) or ellipsoid"},
    "--epsilon": {"metavar": "E", "help": "how far below the guarantee the ellipsoid method may stop (default: 1/100)"},
    "--format": {"help": "lp (default) or prism"},
    "--output": {"metavar": "FILE", "help": "write here"},
    "--size": {"metavar": "N", "help": "matroids from the database: on N elements for search, on 1 to N for census"},
    "--below": {"metavar": "C", "help": "stop at the first instance below this constant, and simplify it"},
    "--seed": {"metavar": "N", "help": "default: 0"},
    "--restarts": {"metavar": "N", "help": "fresh starts on each constraint (default: 24, or 1 with --size)"},
    "--steps": {"metavar": "N", "help": "steps from each start (default: 200)"},
    "--point": {
        "help": "average, generic, generic:SEED or own; commas for several (default: average, or own in a folder)"
    },
    "--certificates": {"metavar": "FOLDER", "help": "write each case's certificate here"},
    "--workers": {"metavar": "N", "help": "local processes (default: one for each core)"},
    "--scheduler": {"metavar": "ADDRESS", "help": "run on this Dask scheduler"},
    "--figures": {"metavar": "FOLDER", "help": "also save the figures here, as SVG and PDF"},
    "--latex": {"action": "store_true", "help": "print the table as LaTeX"},
    "--csv": {"action": "store_true", "help": "print the table as CSV"},
    "--x": {"help": "the activation probabilities: one number for all, a list with commas, average or generic:SEED"},
    "--y": {"help": "what each element is worth when active: one number for all, or a list with commas"},
    "--order": {"metavar": "A,B,...", "help": "replace the instance's order"},
    "--kind": {"help": "replace the instance's kind, as with 'matching' for an edge list"},
    "--relaxation": {"action": "store_true", "help": "admit x from the usual LP relaxation"},
    "--encoding": {"help": "the file's encoding, if it is not UTF-8, UTF-16 or Windows-1252"},
    "--time-limit": {"type": float, "metavar": "SECONDS", "help": "stop with status 3 and any certified bounds"},
    "--max-states": {"type": int, "metavar": "N", "help": "stop with status 3 before holding more states"},
    "--json": {"action": "store_true", "help": "print JSON, with nothing abridged"},
}
_READING = "--x --y --order --kind --relaxation --encoding"
_ALWAYS = "--time-limit --max-states --json"
_QUESTION = "--arrival --algorithm --quantity --alpha"
_COMMANDS = {
    "solve": (
        "the best possible selectability, a scheme that reaches it, and weights that forbid more",
        f"--arrival --certificate --no-symmetry --literal {_READING}",
        ["hat:2", "graph.csv --arrival random --certificate graph.ocrs.json"],
    ),
    "verify": (
        "whether a claimed constant holds, for the best scheme or for one algorithm",
        f"{_QUESTION} --digits --certificate --no-symmetry {_READING}",
        ["uniform:1,5 --arrival random --at-least 1-1/e", "hat:10 --algorithm greedy --at-least 1/2"],
    ),
    "check": ("whether certificates are valid, by the independent checker", "--time-limit", ["graph.ocrs.json"]),
    "evaluate": (
        "what one algorithm achieves",
        f"--arrival --algorithm --alpha --digits --certificate {_READING}",
        ["uniform:2,6 --algorithm magician --alpha best", "prophet.toml --algorithm threshold --arrival random"],
    ),
    "reduce": (
        "the paper's reduction: a scheme mixed from threshold algorithms alone",
        f"--arrival --method --epsilon --digits --certificate {_READING}",
        ["fano", "hat:3 --method ellipsoid --epsilon 1/1000"],
    ),
    "search": (
        "look for the instance that is worst for the best scheme or for one algorithm",
        f"--size --below {_QUESTION} --seed --restarts --steps --certificate --workers --scheduler "
        "--x --y --kind --relaxation --encoding",
        ["uniform:1,3 --below 0.501", "--size 4 --algorithm greedy --below 1/10 --certificate greedy.ocrs.json"],
    ),
    "census": (
        "one question over every small matroid, or over a folder; the limits apply to each case",
        f"--size --point --x --y {_QUESTION} --output --certificates --workers --scheduler",
        ["--size 6 --arrival fixed,random --output census.csv", "instances --time-limit 60 --certificates proofs"],
    ),
    "report": (
        "a page, figures and tables that set the models side by side; the limits apply to each model",
        f"--arrival --output --figures --latex --csv {_READING}",
        ["hat:2 --output hat.html --figures figures", "fano --arrival fixed,random --latex"],
    ),
    "export": (
        "the flow LP or the decision process, for other solvers",
        f"--format --arrival --output --no-symmetry {_READING}",
        ["complete:6 --format lp --output k6.lp", "hat:2 --format prism --arrival random"],
    ),
    "builtins": (
        "list the built-in instances, or print one as a file to start from",
        "--x --y",
        ["", "hat:2 > hat.toml"],
    ),
}
_STATUSES = "exit status: 0 done or holds; 1 refuted or rejected; 2 bad input; 3 over a limit or undecided; 70 a bug"


class _Parser(argparse.ArgumentParser):
    def __init__(self, **keys: Any) -> None:
        super().__init__(
            formatter_class=argparse.RawDescriptionHelpFormatter,
            argument_default=argparse.SUPPRESS,
            allow_abbrev=False,
            **keys,
        )
        self._negative_number_matcher = re.compile(r"-[0-9.(]")  # A claim such as -1/2 is no flag.

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message[:500]}; see {self.prog} --help")


def parse_arguments(arguments: list[str]) -> dict[str, Any]:
    """Only what was given, so that every default is the Python function's own."""
    first_examples = "\n".join(f"  exact-ocrs {name} {examples[0]}" for name, (_, _, examples) in _COMMANDS.items())
    parser = _Parser(
        prog="exact-ocrs",
        description="An exact verifier for contention resolution schemes and prophet inequalities.",
        epilog=f"examples:\n{first_examples}\n\n{_STATUSES}",
    )
    parser.add_argument("--version", action="version", version=f"exact-ocrs {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, (purpose, flags, examples) in _COMMANDS.items():
        epilog = "examples:\n" + "\n".join(f"  exact-ocrs {name} {example}" for example in examples)
        command = commands.add_parser(name, help=purpose, description=purpose, epilog=f"{epilog}\n\n{_STATUSES}")
        _add_operands(command, name)
        common = "--json" if name in ("check", "builtins") else _ALWAYS
        for flag in f"{flags} {common}".split():
            needed: dict[str, Any] = {"required": True} if (name, flag) == ("evaluate", "--algorithm") else {}
            command.add_argument(*["-o"] * (flag == "--output"), flag, **_FLAGS[flag] | needed)
    return vars(parser.parse_args(arguments or ["--help"]))


def _add_operands(command: argparse.ArgumentParser, name: str) -> None:
    if name == "check":
        command.add_argument("files", nargs="+", metavar="FILE", help="certificates, or - for standard input")
    elif name in ("search", "census", "builtins"):
        metavar, purpose = {
            "search": ("CONSTRAINT", f"{_INSTANCE}; its x is ignored, and --x or --y holds one fixed"),
            "census": ("FOLDER", "a folder of instance files"),
            "builtins": ("NAME", "the built-in to print"),
        }[name]
        command.add_argument("source", nargs="?", default=None, metavar=metavar, help=purpose)
    else:
        command.add_argument("source", metavar="INSTANCE", help=_INSTANCE)
    if name == "verify":
        claims = command.add_mutually_exclusive_group(required=True)
        for flag in ("--at-least", "--at-most", "--equals"):
            claims.add_argument(flag, metavar="C", action=_Once, help="a constant such as 1/2, 0.6321 or 1-1/e")


class _Once(argparse.Action):
    """A second claim must not silently replace the first."""

    def __call__(
        self, parser: argparse.ArgumentParser, namespace: argparse.Namespace, values: Any, flag: Any = None
    ) -> None:
        if hasattr(namespace, self.dest):
            parser.error(f"argument {flag}: give it only once")
        setattr(namespace, self.dest, values)
