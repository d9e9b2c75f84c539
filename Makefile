PYTHON ?= python3
BIN := .venv/bin
LOWEST := build/lowest

.PHONY: run test test-slow test-lowest check

run: .venv/.app
	$(BIN)/locinv

# The browser's tests need both cores to themselves.
test: .venv/.dev
	$(BIN)/python -c "import locinv.solvers; locinv.solvers.warm_up()"
	$(BIN)/pytest -m "not slow" --ignore tests/browser --numprocesses 2
	$(BIN)/pytest -m "not slow" tests/browser

test-slow: .venv/.dev
	$(BIN)/pytest -m slow

# The same tests on the lowest versions that pyproject.toml allows. ARGS go to pytest.
test-lowest: $(LOWEST)/.dev
	$(LOWEST)/bin/pytest -m "not slow" $(ARGS)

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

$(LOWEST)/.dev: pyproject.toml tools/lowest_versions.py
	$(PYTHON) -m venv $(LOWEST)
	$(PYTHON) tools/lowest_versions.py > $(LOWEST)/constraints.txt
	$(LOWEST)/bin/python -m pip install --quiet --constraint $(LOWEST)/constraints.txt --editable ".[dev]"
	touch $@

$(BIN)/python:
	$(PYTHON) -m venv .venv
