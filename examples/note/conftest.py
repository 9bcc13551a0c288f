pytest_plugins = ["exact_ocrs.testing.plugin"]
