"""The trusted core. It imports only the standard library, and never searches.

A copy of this folder runs alone, as `python -S -m checker FILE`. Read it in this order:

    reading.py      JSON, exact numbers and the limits
    labels.py       how a label must be spelled
    families.py     what each kind of constraint means
    problem.py      the instance, and that its x is admissible
    graphs.py       the states of an online algorithm, and the two passes over them
    symmetry.py     that a claimed symmetry is one
    optimum.py      both bounds on the best selectability
    reals.py        constants such as 1-1/e
    claims.py       that a verdict follows from the value
    wording.py      what the sentence names
    certificate.py  the stated value, and the sentence
    deadline.py     the two ways in, and the time limit

The other files each serve one model or subject, and run only for it.
"""

from .deadline import check_certificate, check_file
from .reading import OverLimit, Rejected, Unreadable, read_file

__all__ = ["OverLimit", "Rejected", "Unreadable", "check_certificate", "check_file", "read_file"]
