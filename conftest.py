"""Hypothesis profiles. Both are seeded, so that a run can be repeated."""

from hypothesis import HealthCheck, settings

_SEEDED = {"deadline": None, "derandomize": True, "database": None, "suppress_health_check": list(HealthCheck)}
settings.register_profile("quick", max_examples=25, **_SEEDED)
settings.register_profile("thorough", max_examples=400, **_SEEDED)
settings.load_profile("quick")
