"""`builtins`, which only the command line has. In Python, `Instance("hat:2")` reads one."""

from typing import Any, NamedTuple

from exact_ocrs.errors import InputError, unknown_name
from exact_ocrs.instances.instance import Instance
from exact_ocrs.presentation.summary import Summary
from exact_ocrs.problems.fields import Document
from exact_ocrs.reading.builtins import BUILT_INS, built_in, is_built_in
from exact_ocrs.reading.formats.toml_keys import to_toml
from exact_ocrs.reading.sources import document_of, with_point


class Listing(NamedTuple):
    """The same thing for `--json` and for people."""

    document: Document
    text: str


def builtins(name: str | None = None, *, x: Any = None, y: Any = None, **keys: Any) -> Listing:
    """The list of the built-in instances, or one of them as a file to start from.

    >>> builtins("uniform:1,2").document["x"]
    ['1/2', '1/2']
    """
    descriptions = {entry.usage: entry.description for entry in BUILT_INS.values()}
    if name is None:
        if x is not None or y is not None:
            raise InputError("--x and --y amend one built-in, and none is named")
        if keys:
            raise InputError("--batches and --exclusive amend one built-in, and none is named")
        summary = Summary("built-in instances, which stand wherever a file name does", list(descriptions.items()))
        return Listing(descriptions, summary.text())
    if not is_built_in(name):
        raise unknown_name("built-in", name, descriptions)
    document = Instance(with_point(document_of(built_in(name), keys), x, y)).to_dict()
    # Left to their defaults, these two need no care when elements are added.
    del document["elements"], document["order"]
    return Listing(document, to_toml(document))
