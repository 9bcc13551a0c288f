"""`check`."""

from exact_ocrs.errors import InputError
from exact_ocrs.limits import Budget
from exact_ocrs.questions.checking import Checkable, finding_about
from exact_ocrs.results.check import Check


def check(*certificates: Checkable, time_limit: float | None = None, formal: bool = False) -> Check:
    """Whether certificates are valid, by the independent checker. Each is a file, a document or a result.

    A certificate that takes more than `time_limit` seconds is undecided, and the next one gets as long again.
    With `formal`, Coq must confirm each optimum too, and a certificate that it does not confirm is undecided.

    >>> from exact_ocrs import solve
    >>> bool(check(solve("hat:2")))
    True
    """
    outcome = check_each(*certificates, time_limit=time_limit, formal=formal)
    for finding in outcome.findings:
        if finding.outcome == "unreadable":
            raise InputError(f"{finding.source}: {finding.message}")
    return outcome


def check_each(*certificates: Checkable, time_limit: float | None = None, formal: bool = False) -> Check:
    """As `check`, but a file that cannot be read is one more finding.

    >>> check_each("no-such-file.json").findings[0].outcome
    'unreadable'
    """
    if not certificates:
        raise InputError("name at least one certificate to check")
    seconds = Budget(time_limit).time_limit  # A budget refuses what is no positive number.
    if formal:
        from exact_ocrs.exports.coq.running import formal_finding, require_coq  # A plain check stays light.

        coqc = require_coq()
        return Check([formal_finding(certificate, coqc, seconds) for certificate in certificates])
    return Check([finding_about(certificate, seconds) for certificate in certificates])
