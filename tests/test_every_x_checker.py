"""The checker of certificates for every x."""

import pytest

from exact_ocrs import checker
from tests.invalid_covers import FAULTS, SOURCES, invalid


@pytest.mark.parametrize("source", SOURCES)
def test_the_unchanged_certificates_are_valid(source):
    assert "over every x" in checker.check_certificate(SOURCES[source])


@pytest.mark.parametrize(("source", "changes", "words"), [pytest.param(*fault, id=name) for name, *fault in FAULTS])
def test_each_fault_is_rejected_for_its_own_reason(source, changes, words):
    with pytest.raises(checker.Rejected, match=words):
        checker.check_certificate(invalid(source, changes))
