"""The ledger, and the seeded Hypothesis profiles, of which `quick` is the default."""

from hypothesis import settings

pytest_plugins = ["exact_ocrs.testing.plugin", "pytester"]


def pytest_configure(config):
    if not config.getoption("--hypothesis-profile"):
        settings.load_profile("quick")
