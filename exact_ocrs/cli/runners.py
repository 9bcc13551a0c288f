"""From a command's options to its Python function, and from the result to the screen.

Each runner takes the command's name and its options, and returns the exit status. Most commands need only
`on_an_instance`. What one command alone needs is imported when it runs, to keep the start of the others quick.
"""

import json
from typing import Any

import exact_ocrs
from exact_ocrs.cli.sets import read_sets
from exact_ocrs.cli.terminal import progress_line, show
from exact_ocrs.commands.files import require_destination
from exact_ocrs.errors import InputError, LimitError
from exact_ocrs.results.result import Result

Options = dict[str, Any]

# The flags that replace a key of the instance's document, or say how to read it.
_INSTANCE_KEYS = ("parameter", "order", "kind", "relaxation", "encoding")


def on_an_instance(name: str, options: Options) -> int:
    """Call the function of this name on the operand, as the flags amend it."""
    source = _amended_source(options)
    return _call_and_show(name, source, options)


def on_constraints(name: str, options: Options) -> int:
    """The same for a function that applies x and y itself, to each of its constraints."""
    if options["source"] is None and {"batches", "exclusive"} & set(options):
        raise InputError("--batches and --exclusive amend one constraint, and none is named")
    point = _taken(options, "x", "y")
    source = _amended_source(options)
    return _call_and_show(name, source, options | point)


def census(name: str, options: Options) -> int:
    """The function amends each case itself."""
    sets = _sets_taken(options)
    for key, value in sets.items():
        if value is None:
            raise InputError(f"--{key}: a census cannot remove a file's own")
    return _call_and_show(name, options.pop("source"), options | sets)


def report(name: str, options: Options) -> int:
    """Write the page, unless something else is asked for."""
    forms = _forms(options)
    if not forms and "figures" not in options:
        options.setdefault("output", "report.html")
    table = _taken(options, "latex", "csv")
    if not table:
        return on_an_instance(name, options)
    result = _call(name, _amended_source(options), options)
    show(getattr(result, forms[0])())
    return result._exit_status()


def sweep(name: str, options: Options) -> int:
    """The function amends each row's instance itself. After an interrupt, the finished rows are still printed."""
    from exact_ocrs.commands.sweep import Interrupted

    forms = _forms(options)
    _taken(options, *forms)
    if "order" in options:
        options["order"] = options["order"].split(",")
    options.update(_sets_taken(options))
    try:
        result = _call(name, options.pop("source"), options)
    except Interrupted as interrupt:
        _show_in(forms, interrupt.result, written=[])
        raise
    _show_in(forms, result, _files_written(result, options))
    return result._exit_status()


def check(name: str, options: Options) -> int:
    """A file that cannot be read is one more finding."""
    from exact_ocrs.cli.checking import show_findings
    from exact_ocrs.commands.check import check_each

    result = check_each(*options["source"], time_limit=options.get("time_limit"), formal="formal" in options)
    if "json" in options:
        _show_json(result.to_json())
    else:
        show_findings(result.findings)
    return result._exit_status()


def export(name: str, options: Options) -> int:
    """Print the text, unless it goes to a file."""
    from exact_ocrs.exports import coq, read_format_name

    as_json = options.pop("json", False)
    amendments = [key for key in (*_INSTANCE_KEYS, "x", "y", "batches", "exclusive") if key in options]
    if amendments and read_format_name(options.get("format", "lp")) == coq.NAME:
        raise InputError(f"--{amendments[0]}: the format coq takes the instance as the certificate has it")
    source = _amended_source(options)
    text = exact_ocrs.export(source, **options)
    if as_json:
        _show_json({"format": options.get("format", "lp"), "text": text})
    elif "output" not in options:
        show(text)
    return 0


def builtins(name: str, options: Options) -> int:
    """Print the list, or the one that is named."""
    from exact_ocrs.commands.builtins import builtins

    as_json = options.pop("json", False)
    options.update(_sets_taken(options))
    result = builtins(options.pop("source"), **options)
    if as_json:
        _show_json(result.document)
    else:
        show(result.text)
    return 0


def _call_and_show(name: str, source: Any, options: Options) -> int:
    forms = list(_taken(options, "json"))
    if options.pop("show_scheme", False):
        return _call_and_show_scheme(name, source, options, forms)
    result = _call(name, source, options)
    _show_in(forms, result, _files_written(result, options))
    return result._exit_status()


def _call_and_show_scheme(name: str, source: Any, options: Options, forms: list[str]) -> int:
    if "every_x" in options:
        raise InputError("--show-scheme: a scheme is for one x, so leave out --every-x")
    result = _call(name, source, options)
    scheme = getattr(result, "scheme", None)
    if scheme is None:
        raise InputError("--show-scheme: a scheme is for one value of the parameter, so give --at NAME=VALUE")
    if forms:
        _show_json(result.to_json() | {"scheme": scheme._view().to_json()})
    else:
        _show_in(forms, result, _files_written(result, options))
        show(f"\n{scheme}")
    return result._exit_status()


def _forms(options: Options) -> list[str]:
    """The form other than text in which the result is to be printed, if there is one."""
    forms: list[str] = [form for form in ("json", "latex", "csv") if form in options]
    if len(forms) > 1:
        raise InputError("give only one of --json, --latex and --csv")
    return forms


def _show_in(forms: list[str], result: Result, written: list[str]) -> None:
    if "json" in forms:
        _show_json(result.to_json())
    elif forms:
        show(getattr(result, forms[0])())
    else:
        notices = [f"written: {path}" for path in written]
        show("\n\n".join([str(result), *notices]))


def _call(name: str, source: Any, options: Options) -> Result:
    """The function's result, or the certified bounds at which a limit stopped it."""
    function = getattr(exact_ocrs, name)
    try:
        with progress_line() as progress:
            result: Result = function(source, progress=progress, **options)
    except LimitError as limit:
        if limit.result is None:
            raise
        result = limit.result
    return result


def _files_written(result: Result, options: Options) -> list[str]:
    paths = [options[key] for key in ("output", "figures", "plot") if key in options]
    if "certificate" in options and getattr(result, "certificate", None):
        paths.append(options["certificate"])
    return paths


def _amended_source(options: Options) -> Any:
    """The operand, with the flags that amend an instance taken out of `options` and applied."""
    from exact_ocrs.reading.sources import document_of, with_point

    source = options.pop("source")
    keys = _taken(options, *_INSTANCE_KEYS) | _sets_taken(options)
    point = _taken(options, "x", "y")
    if not keys and not point:
        return source
    # The function will get a document, and cannot know which file it must not overwrite.
    for destination in ("certificate", "output", "plot"):
        require_destination(options.get(destination), source)
    if "order" in keys:
        keys["order"] = keys["order"].split(",")
    return with_point(document_of(source, keys), **point)


def _sets_taken(options: Options) -> Options:
    return {key: read_sets(text, key) for key, text in _taken(options, "batches", "exclusive").items()}


def _taken(options: Options, *names: str) -> Options:
    return {name: options.pop(name) for name in names if name in options}


def _show_json(document: object) -> None:
    show(json.dumps(document, indent=1))
