PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: demo test lint benchmark

demo: $(VENV)/ready
	$(BIN)/exact-ocrs verify uniform:1,5 --arrival random --at-least 1-1/e --certificate $(VENV)/demo.ocrs.json
	cd exact_ocrs && $(abspath $(BIN))/python -S -m checker $(abspath $(VENV))/demo.ocrs.json

test: $(VENV)/ready
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist loadfile

lint: $(VENV)/ready
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

benchmark: $(VENV)/ready
	$(BIN)/python -m pip install --quiet --editable ".[peers]"
	$(BIN)/python -m benchmarks

$(VENV)/ready: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable ".[dev]"
	$(BIN)/python -m compileall -q exact_ocrs
	touch $@
