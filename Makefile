PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: demo test test-lowest lint docs

demo: $(VENV)/.core
	$(BIN)/signherd leaders examples/hare.csv
	$(BIN)/signherd certify examples/hare.csv -l H
	$(BIN)/signherd certify examples/hare.csv -l H --json | $(BIN)/signherd verify -

test: $(VENV)/.dev
	$(BIN)/python -m pytest -q

# The same tests with the lowest version that pyproject.toml allows of each direct dependency.
test-lowest: VENV = .venv-lowest
test-lowest:
	$(PYTHON) -m venv $(VENV)
	grep -oE '"[a-z][][a-z0-9_-]*>=[0-9.]+"' pyproject.toml | tr -d '"' | sed 's/>=/==/' > $(VENV)/lowest.txt
	$(VENV)/bin/python -m pip install --quiet --requirement $(VENV)/lowest.txt --editable ".[test]"
	$(VENV)/bin/python -m pytest -q

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict signherd

docs: $(VENV)/.docs
	$(BIN)/mkdocs build

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.core: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

$(VENV)/.dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@ $(VENV)/.core

$(VENV)/.docs: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[docs]"
	touch $@
