import pytest

pytest.register_assert_rewrite("proofs.counterexamples", "proofs.model", "proofs.running", "proofs.timed")
