PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check

.PHONY: demo proofs test lint benchmark dev
# Two runs of pip must not write to one environment at once.
.NOTPARALLEL:

demo: $(VENV)/has-package
	$(BIN)/exact-ocrs verify uniform:1,5 --arrival random --at-least 1-1/e --certificate $(VENV)/demo.ocrs.json
	cd exact_ocrs && $(abspath $(BIN))/python -S -m checker $(abspath $(VENV))/demo.ocrs.json

proofs: $(VENV)/has-proofs
	$(BIN)/pytest proofs

test: dev
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist loadfile

lint: $(VENV)/has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

benchmark: $(VENV)/has-benchmark
	$(BIN)/python -m benchmarks

dev: $(VENV)/has-dev

# What each job needs. The empty file has-JOB records that it is installed.
NEEDS_package := .
NEEDS_proofs := ".[testing,census]"
NEEDS_dev := ".[dev]"
NEEDS_benchmark := ".[census,peers]"
# mypy reads the types of the optional libraries that the source imports.
NEEDS_lint := ".[testing,plot,cluster]" import-linter mypy ruff

$(VENV)/has-%: pyproject.toml Makefile | $(BIN)/pip
	$(INSTALL) --editable $(NEEDS_$*)
	$(BIN)/python -m compileall -q exact_ocrs
	touch $@

$(BIN)/pip:
	$(PYTHON) -m venv $(VENV)
