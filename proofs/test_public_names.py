"""These proofs use the package as anybody's would: through its public names."""

import ast
from importlib import import_module
from pathlib import Path

import pytest

PUBLIC = ("exact_ocrs", "exact_ocrs.testing", "exact_ocrs.testing.definitions", "exact_ocrs.testing.domains")


def is_public(module, name):
    if module not in PUBLIC:
        return False
    listed = getattr(import_module(module), "__all__", None)
    return f"{module}.{name}" in PUBLIC or (not name.startswith("_") if listed is None else name in listed)


def is_ours(module):
    return module.partition(".")[0] in ("exact_ocrs", "tests")


def private_names(source):
    """Imports from outside the public interface, and private attributes of anything but `self`."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (each.name for each in node.names if is_ours(each.name) and each.name not in PUBLIC)
        elif isinstance(node, ast.ImportFrom) and is_ours(node.module or ""):
            yield from (each.name for each in node.names if not is_public(node.module, each.name))
        elif isinstance(node, ast.Attribute):
            is_private = node.attr.startswith("_") and not node.attr.endswith("__")
            if is_private and ast.unparse(node.value) != "self":
                yield node.attr


@pytest.mark.parametrize("path", sorted(Path(__file__).parent.glob("*.py")), ids=lambda path: path.name)
def test_a_file_uses_only_public_names(path):
    assert list(private_names(path.read_text())) == []


@pytest.mark.parametrize(
    "source",
    ["import exact_ocrs.limits", "from exact_ocrs import limits", "from exact_ocrs.limits import Budget", "a._problem"],
)
def test_a_private_name_is_found(source):
    assert list(private_names(source))
