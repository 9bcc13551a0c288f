"""Every command of the command line. A new one needs its file in `exact_ocrs/commands`, and one entry here."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

from exact_ocrs.cli import runners
from exact_ocrs.cli.flags import Flag

if TYPE_CHECKING:
    from exact_ocrs.models.model import ArrivalModel


class Command(NamedTuple):
    """`flags` are names from `FLAGS`, with spaces between them."""

    name: str
    purpose: str
    operand: Flag
    flags: str
    examples: list[str]
    run: Callable[[str, runners.Options], int] = runners.on_an_instance
    # Flags of which exactly one must be given.
    one_of: str = ""
    # What is different about a flag under this command.
    amended: Mapping[str, Flag] = {}
    # Which arrival models its help lists.
    takes_model: Callable[["ArrivalModel"], bool] = lambda model: True


def _optional(metavar: str, help: str) -> dict[str, Any]:
    return {"nargs": "?", "default": None, "metavar": metavar, "help": help}


def _has_reduction(model: "ArrivalModel") -> bool:
    from exact_ocrs.questions.reducing import THRESHOLD_GUARANTEES

    return model in THRESHOLD_GUARANTEES


def _has_algorithms(model: "ArrivalModel") -> bool:
    """Greedy can be offered batches in any order of them."""
    return model.ordering is not None or model.batch_order is not None


# The help fills in the formats, so that no other run has to load them all.
_SOURCES = "a file ({formats}), - for standard input, or a built-in such as hat:3"
_INSTANCE = {"metavar": "INSTANCE", "help": _SOURCES}
_QUESTION = "--arrival --algorithm --quantity --alpha --price"
_KEYS = "--batches --exclusive"
_READING = f"--x --y --parameter --at --order {_KEYS} --kind --relaxation --encoding"
_LIMITS = "--time-limit --max-states"
_WORKERS = "--workers --scheduler"
_SEVERAL_MODELS = "arrival models from the list below, with commas"

_COMMANDS = (
    Command(
        name="solve",
        purpose="the best possible selectability, a scheme that reaches it, and weights that forbid more",
        operand=_INSTANCE,
        flags="--arrival --every-x --gap --certificate --show-scheme --plot --no-symmetry --literal "
        f"{_READING} {_WORKERS} {_LIMITS}",
        examples=[
            "hat:2",
            "graph.csv --arrival random --certificate graph.ocrs.json",
            "uniform:2,4 --every-x",
            "matchings:4 --batches vertices --exclusive batches",
            "uniform:1,2 --x 1-eps,eps --parameter eps=0..1 --plot c.svg",
        ],
    ),
    Command(
        name="verify",
        purpose="whether a claimed constant holds, for the best scheme or for one algorithm",
        operand=_INSTANCE,
        one_of="--at-least --at-most --equals",
        flags=f"{_QUESTION} --every-x --digits --certificate --no-symmetry {_READING} {_WORKERS} {_LIMITS}",
        examples=[
            "uniform:1,5 --arrival random --at-least 1-1/e",
            "hat:10 --algorithm greedy --at-least 1/2",
            "uniform:2,4 --every-x --at-least 7/11",
        ],
    ),
    Command(
        name="check",
        purpose="whether certificates are valid, by the independent checker",
        operand={"nargs": "+", "metavar": "FILE", "help": "certificates, or - for standard input"},
        flags="--formal --time-limit",
        examples=["graph.ocrs.json", "graph.ocrs.json --formal"],
        run=runners.check,
    ),
    Command(
        name="evaluate",
        purpose="what one algorithm achieves",
        operand=_INSTANCE,
        flags=f"{_QUESTION} --digits --certificate --show-scheme {_READING} {_LIMITS}",
        examples=[
            "uniform:2,6 --algorithm magician --alpha best",
            "prophet.toml --algorithm threshold --arrival random",
        ],
        takes_model=_has_algorithms,
    ),
    Command(
        name="reduce",
        purpose="the paper's reduction: a scheme mixed from threshold algorithms alone",
        operand=_INSTANCE,
        flags=f"--arrival --method --epsilon --digits --certificate --show-scheme {_READING} {_LIMITS}",
        examples=["fano", "hat:3 --method ellipsoid --epsilon 1/1000"],
        takes_model=_has_reduction,
    ),
    Command(
        name="search",
        purpose="look for the instance that is worst for the best scheme or for one algorithm",
        operand=_optional("CONSTRAINT", f"{_SOURCES}; its x is ignored, and --x or --y holds one fixed"),
        flags=f"--size --below --relative-to {_QUESTION} --seed --restarts --steps --certificate --workers --scheduler "
        f"--support --identical --x --y --at {_KEYS} --kind --relaxation --encoding {_LIMITS}",
        examples=[
            "uniform:1,3 --below 0.501",
            "--size 4 --algorithm greedy --below 1/10 --certificate greedy.ocrs.json",
        ],
        run=runners.on_constraints,
        takes_model=lambda model: not model.uses_orders,
    ),
    Command(
        name="census",
        purpose="one question over every small matroid or graph, or over a folder; the limits apply to each case",
        operand=_optional("FOLDER", "a folder of instance files"),
        flags=f"--size --graphs --point --x --y --at {_KEYS} --kind --every-x --gap {_QUESTION} "
        f"--output --certificates {_WORKERS} {_LIMITS}",
        examples=[
            "--size 6 --arrival fixed,random --output census.csv",
            "instances --time-limit 60 --certificates proofs",
            "--graphs 5 --kind matching --batches vertices --exclusive batches",
        ],
        run=runners.census,
        amended={
            "--arrival": {"help": f"{_SEVERAL_MODELS} (default: fixed)"},
            "--output": {"default": "census.csv", "help": "write here, or resume (default: census.csv)"},
        },
    ),
    Command(
        name="sweep",
        purpose="one row for each value of a size or a parameter; the limits apply to each row",
        operand={"metavar": "INSTANCE", "help": "a built-in with a letter, such as hat:N, or a file with a parameter"},
        flags=f"--over {_QUESTION} --every-x --gap --digits --no-symmetry --output --figures --latex --csv "
        f"--certificates {_READING} {_WORKERS} {_LIMITS}",
        examples=[
            "hat:N --over N=1..12",
            "matchings:N --over N=2..6 --batches vertices --exclusive batches",
            "uniform:K,2K --over K=1..8 --arrival random --output table.tex --figures figures",
            "uniform:1,2 --parameter eps=0..1 --x 1-eps,eps --over eps=1/2,1/10 --csv",
        ],
        run=runners.sweep,
        amended={
            "--output": {"help": "write the table (.csv, .tex) or the plot (.svg, .pdf, .png) here"},
            "--figures": {"help": "save the plot here, as SVG and PDF"},
            "--certificates": {"help": "write each row's certificate here"},
        },
    ),
    Command(
        name="report",
        purpose="a page, figures and tables that set the models side by side; the limits apply to each model",
        operand=_INSTANCE,
        flags=f"--arrival --output --figures --latex --csv {_READING} {_LIMITS}",
        examples=["hat:2 --output hat.html --figures figures", "fano --arrival fixed,random --latex"],
        run=runners.report,
        amended={"--arrival": {"help": f"{_SEVERAL_MODELS}, or all (default: the main ones that suit the instance)"}},
    ),
    Command(
        name="export",
        purpose="the flow LP or the decision process, for other solvers; or a certificate, for Coq",
        operand=_INSTANCE | {"help": f"{_SOURCES}; for the format coq, a certificate"},
        flags=f"--format --arrival --output --no-symmetry {_READING} {_LIMITS}",
        examples=["complete:6 --format lp --output k6.lp", "hat:2 --format prism --arrival random"],
        run=runners.export,
        takes_model=lambda model: bool(model.exports),
    ),
    Command(
        name="builtins",
        purpose="list the built-in instances, or print one as a file to start from",
        operand=_optional("NAME", "the built-in to print"),
        flags=f"--x --y {_KEYS}",
        examples=["", "hat:2 > hat.toml"],
        run=runners.builtins,
    ),
)
COMMANDS = {command.name: command for command in _COMMANDS}
