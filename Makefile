PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test test-slow check

run: .venv/.app
	$(BIN)/locinv

test: .venv/.dev
	$(BIN)/pytest -m "not slow"

test-slow: .venv/.dev
	$(BIN)/pytest -m slow

check: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

.venv/.app: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	$(BIN)/python -m compileall -q locinv
	touch $@

.venv/.dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	$(BIN)/python -m compileall -q locinv
	touch $@ .venv/.app

$(BIN)/python:
	$(PYTHON) -m venv .venv
