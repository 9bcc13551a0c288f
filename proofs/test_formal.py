"""The proofs in Coq. Each test pins a theorem's statement, so that a weaker one fails, and reads what it assumes.

These tests share one file, so that one worker compiles the proofs, once.
"""

import atexit
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from proofs.coq import LIBRARIES, ROOT, Development, escapes

SOURCES = sorted([*ROOT.glob("exact_ocrs/**/*.v"), *ROOT.glob("proofs/**/*.v")])


@cache
def development():
    folder = TemporaryDirectory()
    atexit.register(folder.cleanup)
    return Development(LIBRARIES, Path(folder.name))


def confirm(theorem, statement, **options):
    development().confirm(theorem, statement, **options)


def test_no_file_skips_a_proof_or_assumes_anything():
    assert SOURCES
    assert [(path.name, word) for path in SOURCES for word in escapes(path.read_text())] == []


def test_every_file_is_compiled():
    development().compile()
    compiled = [LIBRARIES[path.parent.name] / f"{path.stem}.v" for path in development().folder.glob("*/*.vo")]
    assert sorted(compiled) == SOURCES
