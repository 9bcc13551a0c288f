import pytest

pytest.register_assert_rewrite("proofs.model", "proofs.timed")
