"""From parsed arguments to a Python function, and from its result to the screen."""

import json
from collections.abc import Sequence
from typing import Any

import exact_ocrs
from exact_ocrs.cli.arguments import parse_arguments
from exact_ocrs.cli.terminal import progress_line, show
from exact_ocrs.commands.saving import require_destination
from exact_ocrs.errors import InputError, LimitError, unknown_name
from exact_ocrs.instances.instance import Instance
from exact_ocrs.reading.builtins import BUILT_INS, built_in, is_built_in
from exact_ocrs.reading.formats.toml_keys import to_toml
from exact_ocrs.reading.sources import document_of, with_point
from exact_ocrs.results.display import Summary
from exact_ocrs.results.result import Result


def run(arguments: Sequence[str]) -> int:
    try:
        options = parse_arguments(list(arguments))
    except SystemExit:  # The help, or the version, has been printed.
        return 0
    command, as_json = options.pop("command"), options.pop("json", False)
    tables = [name for name in ("latex", "csv") if options.pop(name, False)]
    if len(tables) + as_json > 1:
        raise InputError("give only one of --json, --latex and --csv")
    if command == "builtins":
        show(_built_ins(options["source"], as_json, options.get("x"), options.get("y")))
        return 0
    if command == "export":
        text = exact_ocrs.export(_source(options), **options)
        if as_json or "output" not in options:
            show(json.dumps({"format": options.get("format", "lp"), "text": text}, indent=1) if as_json else text)
        return 0
    if command == "census":
        options.setdefault("output", "census.csv")
    if command == "report" and not (tables or as_json or "figures" in options):
        options.setdefault("output", "report.html")
    result = _result(command, options)
    if tables or as_json:
        show(getattr(result, tables[0])() if tables else json.dumps(result.to_json(), indent=1))
    else:
        written = [options[key] for key in ("output", "figures") if key in options]
        written += [options["certificate"]] if "certificate" in options and getattr(result, "certificate", None) else []
        show(str(result) + "".join(f"\n\nwritten: {path}" for path in written))
    return result._exit_status()


def _result(command: str, options: dict[str, Any]) -> Result:
    if command == "check":
        from exact_ocrs.commands.verifying import check_each

        return check_each(*options["files"], time_limit=options.get("time_limit"))
    # These two apply x and y themselves, to each of their constraints.
    point = _taken(options, "x", "y") if command in ("search", "census") else {}
    source = _source(options)
    options |= point
    try:
        with progress_line() as progress:
            result: Result = getattr(exact_ocrs, command)(source, progress=progress, **options)
    except LimitError as limit:
        if limit.result is None:
            raise
        result = limit.result
    return result


def _taken(options: dict[str, Any], *names: str) -> dict[str, Any]:
    return {name: options.pop(name) for name in names if name in options}


def _source(options: dict[str, Any]) -> Any:
    """The operand, with the flags that amend an instance taken out of `options` and applied."""
    source = options.pop("source")
    keys = _taken(options, "order", "kind", "relaxation", "encoding")
    point = _taken(options, "x", "y")
    if not keys and not point:
        return source
    for key in ("certificate", "output"):
        require_destination(options.get(key), source)
    if "order" in keys:
        keys["order"] = keys["order"].split(",")
    return with_point(document_of(source, keys), **point)


def _built_ins(name: str | None, as_json: bool, x: str | None, y: str | None) -> str:
    listing = {entry.usage: entry.description for entry in BUILT_INS.values()}
    if name is None:
        if x is not None or y is not None:
            raise InputError("--x and --y amend one built-in, and none is named")
        table = Summary("built-in instances, which stand wherever a file name does", list(listing.items()))
        return json.dumps(listing, indent=1) if as_json else table.text()
    if not is_built_in(name):
        raise unknown_name("built-in", name, listing)
    document = Instance(with_point(built_in(name), x, y)).to_dict()
    # Left to their defaults, these two need no care when elements are added.
    del document["elements"], document["order"]
    return json.dumps(document, indent=1) if as_json else to_toml(document)
