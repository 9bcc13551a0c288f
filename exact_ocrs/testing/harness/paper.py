"""A paper's statements, and the decorators that turn a check of one into a pytest test."""

import inspect
import zlib
from collections.abc import Callable, Iterable, Mapping
from typing import Any, cast

from hypothesis import given, seed

from exact_ocrs.errors import InputError, quoted, unknown_name
from exact_ocrs.testing.harness.domain import Domain, by_profile, seeded_settings
from exact_ocrs.testing.harness.ledger import PROPERTY, Contents, Entry
from exact_ocrs.testing.harness.tally import Tally, keeping

Check = Callable[..., object]
Decorator = Callable[[Check], Check]
# Runs a check on its cases, and keeps the tally.
_Runner = Callable[[Check, Tally], None]


class Paper:
    """`statements` gives what each named statement claims. A whole run fails unless each has a check that passed.

    `not_checked` gives the reason for any that cannot have one. Each decorator names the statements that its check
    bears on. The test that it returns can also be called with no arguments, and has the bare function as `check`.

    >>> from exact_ocrs.testing import at_most
    >>> note = Paper("A note", {"Lemma 1": "x (1 - x) is at most 1/4"})
    >>> from fractions import Fraction
    >>> @note.checks_each("Lemma 1", cases=[Fraction(k, 10) for k in range(11)])
    ... def test_the_product_is_small(x):
    ...     at_most(x * (1 - x), "1/4")
    >>> test_the_product_is_small()
    """

    def __init__(self, title: str, statements: Mapping[str, str], not_checked: Mapping[str, str] | None = None) -> None:
        home = inspect.stack(context=0)[1].filename
        self._contents = Contents(title, dict(statements), dict(not_checked or {}), home)
        self._require_listed(self._contents.not_checked)

    def checks(self, *statements: str, over: Domain) -> Decorator:
        """A function of one case, run on the domain's examples, on all its small cases, and on random ones."""

        def run(check: Check, tally: Tally) -> None:
            if over.every is not None:
                size = by_profile(*over.sizes)
                _run_each(check, tally, f"exhaustive: {over.listing.format(size)}", over.every(size))
            if over.examples is not None:
                _run_each(check, tally, "exact examples", over.examples())
            _run_sampled(check, tally, over)

        return self._decorator(statements, run)

    def checks_each(self, *statements: str, cases: Iterable[Any], evidence: str = "exact examples") -> Decorator:
        """A function of one case, run on the listed ones. `evidence` says in the ledger what they amount to."""
        listed = list(cases)
        return self._decorator(statements, lambda check, tally: _run_each(check, tally, evidence, listed))

    def proves(self, *statements: str, step: str) -> Decorator:
        """A symbolic argument, which takes no case. It covers the named step at every size, and nothing else."""
        return self._decorator(statements, _run_once, symbolic=step)

    def proves_formally(self, *statements: str, scope: str) -> Decorator:
        """A run of a proof assistant, which takes no case. If it passes, the ledger says "proved for" and the scope.

        If it calls `pytest.skip`, as it may where the assistant is missing, the ledger says that it was not run.
        """
        if not isinstance(scope, str) or not scope.strip():
            raise InputError(f"scope: say what the proof covers, such as 'every matroid', not {quoted(scope)}")
        return self._decorator(statements, _run_once, formal=scope)

    def refutes(self, statement: str, *, step: str | None = None) -> Decorator:
        """A counterexample, which takes no case: to the statement, or only to a step on the way. It is no coverage."""
        verdict = "REFUTED as printed" if step is None else f"counterexample to a step: {step}"
        return self._decorator((statement,), _run_once, counterexample=verdict)

    def _decorator(self, statements: tuple[str, ...], run: _Runner, **kind: str) -> Decorator:
        if not statements:
            raise InputError("name the statement that the check bears on")
        self._require_listed(statements)

        def decorate(check: Check) -> Check:
            def test(request: Any = None) -> None:
                __tracebackhide__ = True
                tally = Tally()
                try:
                    with keeping(tally):
                        run(check, tally)
                finally:
                    if request is not None:
                        entry = Entry.of(self._contents, statements, tally, **kind)
                        request.node.user_properties.append((PROPERTY, entry.to_text()))
                _require_bite(tally)

            return _as_test_of(check, test)

        return decorate

    def _require_listed(self, statements: Iterable[str]) -> None:
        listed = self._contents.statements
        for name in statements:
            if not isinstance(name, str) or name not in listed:
                raise unknown_name("statement", name, listed)


def _as_test_of(check: Check, test: Any) -> Check:
    """pytest passes no fixture for an argument with a default, so the signature shows none."""
    for attribute in ("__name__", "__qualname__", "__doc__", "__module__"):
        setattr(test, attribute, getattr(check, attribute))
    test.__signature__ = inspect.Signature([inspect.Parameter("request", inspect.Parameter.KEYWORD_ONLY)])
    test.pytestmark = getattr(check, "pytestmark", [])
    test.place_as = check
    test.check = check
    return cast(Check, test)


def _run_once(check: Check, tally: Tally) -> None:
    __tracebackhide__ = True
    _require_nothing_returned(check())


def _run_one(check: Check, tally: Tally, evidence: str, case: Any) -> None:
    __tracebackhide__ = True
    tally.begin(evidence, case)
    try:
        _require_nothing_returned(check(case))
    except Exception as failure:
        failure.add_note(f"on {case!r}")
        raise


def _run_each(check: Check, tally: Tally, evidence: str, cases: Iterable[Any]) -> None:
    __tracebackhide__ = True
    tally.cases.setdefault(evidence, set())
    for case in cases:
        _run_one(check, tally, evidence, case)


def _run_sampled(check: Check, tally: Tally, domain: Domain) -> None:
    """The seed comes from the check's name, so that each check draws its own cases, and the same ones every time."""
    __tracebackhide__ = True
    tally.cases.setdefault("sampled", set())
    if domain.strategy is None:
        return

    @seed(zlib.crc32(check.__qualname__.encode()))
    @seeded_settings(by_profile(*domain.draws))
    @given(domain.strategy(by_profile(*domain.sample_sizes)))
    def sampled(case: Any) -> None:
        __tracebackhide__ = True
        _run_one(check, tally, "sampled", case)

    sampled()


def _require_nothing_returned(answer: object) -> None:
    """A check that returns False would otherwise pass."""
    if answer is not None:
        raise InputError(f"a check must assert what it claims, but this one returned {quoted(answer)}")


def _require_bite(tally: Tally) -> None:
    __tracebackhide__ = True
    if tally.cases and not any(tally.cases.values()):
        raise AssertionError("the check met no case with contention, so it shows nothing")
    survivors = tally.survivors()
    if survivors:
        advice = "So these cases cannot tell the claim from a stronger one. Add a tight case, or give another `twin`."
        raise AssertionError("\n".join(["a false twin survived:", *survivors, advice]))
