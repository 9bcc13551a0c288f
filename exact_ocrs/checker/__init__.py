"""The checker of certificates. It imports only the standard library, and never searches.

A copy of this folder runs alone, as `python -S -m checker FILE`. Start at `certificate.py`.

    reading/      JSON into typed data
    core/         the mathematics that all certificates share. It never sees JSON
    statement/    claims, and the words of the sentence
    subjects/     one file for each thing that a certificate can be about
    models/       one file for each arrival model
    algorithms/   one file for each algorithm
    evaluation/   what an algorithm's rule achieves
    cover/        bounds that hold for every x. It never sees JSON
    parametric/   bounds that hold at every value of a parameter. Nor does this

A subject, a model or an algorithm is loaded only when a certificate names it.
Throughout, an element is its position in the instance, and a set of elements is a bit mask.
"""

from .certificate import check_certificate, check_file
from .errors import OverLimit, Rejected, Unreadable
from .reading.files import read_file

__all__ = ["OverLimit", "Rejected", "Unreadable", "check_certificate", "check_file", "read_file"]
