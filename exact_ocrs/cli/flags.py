"""Every flag, with the arguments of `add_argument`. A command's entry in `commands.py` names those that it takes.

A flag reaches the command's Python function as the keyword of the same name, and only if it was given.
"""

import argparse
from typing import Any

Flag = dict[str, Any]


class _Once(argparse.Action):
    """A second claim, or a second list of sets, must not silently replace the first."""

    def __call__(
        self, parser: argparse.ArgumentParser, namespace: argparse.Namespace, values: Any, flag: Any = None
    ) -> None:
        if hasattr(namespace, self.dest):
            parser.error(f"argument {flag}: give it only once")
        setattr(namespace, self.dest, values)


def _value(metavar: str, help: str, **more: Any) -> Flag:
    return {"metavar": metavar, "help": help, **more}


def _switch(help: str) -> Flag:
    return {"action": "store_true", "help": help}


_CLAIM = _value("C", "a constant such as 1/2, 0.6321 or 1-1/e", action=_Once)

FLAGS: dict[str, Flag] = {
    # The question.
    "--at-least": _CLAIM,
    "--at-most": _CLAIM,
    "--equals": _CLAIM,
    "--arrival": _value("MODEL", "one of the arrival models below (default: fixed)"),
    "--algorithm": _value("NAME", "one of the algorithms below; a ratio with none named is that of best-online"),
    "--alpha": _value(
        "ALPHA", "the share of the base price, or the magician's target, which may be 'best' (default: 1/2)"
    ),
    "--price": _value("P", "the price of static, or 'best' for the one that is best for the quantity"),
    "--quantity": _value(
        "QUANTITY", "value (the selectability), ratio or prophet-ratio (default: ratio if there are prices, else value)"
    ),
    "--every-x": _switch("ask about the infimum of c over every x of the constraint, and ignore its own x"),
    "--gap": _value("GAP", "with --every-x, how far apart the bounds may be (default: 1e-4)"),
    # The method.
    "--digits": _value("N", "digits of an irrational result (default: 30)"),
    "--no-symmetry": {"dest": "symmetry", "action": "store_false", "help": "do not look for symmetry"},
    "--literal": _value(
        "METHOD",
        "also solve the LP as the paper writes it, by enumeration (default) or over all-algorithms",
        nargs="?",
        const="enumeration",
    ),
    "--formal": _switch("also have the proof assistant Coq confirm each optimum; this needs coqc"),
    "--method": _value("METHOD", "column-generation (default) or ellipsoid"),
    "--epsilon": _value("E", "how far below the guarantee the ellipsoid method may stop (default: 1/100)"),
    # Exploring.
    "--size": _value("N", "matroids from the database: on N elements for search, on 1 to N for census"),
    "--graphs": _value("N", "the connected graphs on 2 to N vertices, for N up to 7"),
    "--over": _value("NAME=VALUES", "such as N=1..20, N=2..20:2 or eps=1/2,1/10", required=True, action=_Once),
    "--below": _value("C", "stop at the first instance below this constant, and simplify it"),
    "--relative-to": _value("MODEL", "lower the ratio to the value in this arrival model, on the same instance"),
    "--support": _value("K", "vary distributions on at most K values, in place of x and y"),
    "--identical": _switch("vary one distribution for all elements (default support: 3)"),
    "--seed": _value("N", "default: 0"),
    "--restarts": _value("N", "fresh starts on each constraint (default: 24, or 1 with --size)"),
    "--steps": _value("N", "steps from each start (default: 200)"),
    "--point": _value(
        "POINT", "average, generic, generic:SEED or own; commas for several (default: average, or own in a folder)"
    ),
    "--workers": _value("N", "local processes (default: one for each core)"),
    "--scheduler": _value("ADDRESS", "run on this Dask scheduler"),
    # The instance.
    "--x": _value("X", "the activation probabilities: one number for all, a list with commas, average or generic:SEED"),
    "--y": _value("Y", "what each element is worth when active: one number for all, or a list with commas"),
    "--parameter": _value("NAME=FROM..TO", "a parameter that x, y and values may name, with its open range"),
    "--at": _value("NAME=VALUE", "the ordinary instance at this value of its parameter", action=_Once),
    "--order": _value("A,B,...", "replace the instance's order"),
    "--batches": _value(
        "SETS", "who arrives together: vertices, for a graph's vertex arrivals, or sets such as '1;2,3'", action=_Once
    ),
    "--exclusive": _value(
        "SETS", "sets with at most one active element each: batches, or sets such as '1,2;3,4'", action=_Once
    ),
    "--kind": _value("KIND", "replace the instance's kind, as with 'matching' for an edge list"),
    "--relaxation": _switch("admit x from the usual LP relaxation"),
    "--encoding": _value("ENCODING", "the file's encoding, if it is not UTF-8, UTF-16 or Windows-1252"),
    # Limits.
    "--time-limit": _value("SECONDS", "stop with status 3 and any certified bounds", type=float),
    "--max-states": _value("N", "stop with status 3 before holding more states", type=int),
    # Output.
    "--certificate": _value("FILE", "write the certificate here; pytest collects *.ocrs.json"),
    "--certificates": _value("FOLDER", "write each case's certificate here"),
    "--output": _value("FILE", "write here"),
    "--format": _value("FORMAT", "one of the formats below (default: lp)"),
    "--figures": _value("FOLDER", "also save the figures here, as SVG and PDF"),
    "--plot": _value("FILE", "draw c against the parameter, as .svg, .pdf or .png"),
    "--show-scheme": _switch("also print the scheme, as a table of situations"),
    "--latex": _switch("print the table as LaTeX"),
    "--csv": _switch("print the table as CSV"),
    "--json": _switch("print JSON, with nothing abridged"),
}
SHORT_NAMES = {"--output": ["-o"]}
