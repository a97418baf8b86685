# Each target makes the virtual environment it needs. Only Python 3.11 or later must be there.
PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin

.PHONY: verify prove test lint docs site benchmarks

verify: $(VENV)/.installed
	$(BIN)/apwen verify

# This one needs Coq and MathComp too, and says how to install them.
prove: $(VENV)/.installed
	$(BIN)/apwen verify --coq

test: $(VENV)/.installed-dev
	$(BIN)/pytest -q -n auto --dist loadfile

lint: $(VENV)/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: $(VENV)/.installed
	$(BIN)/apwen verify --all --coq --report docs/lemmas.md

site: $(VENV)/.installed-dev
	rm -rf site
	$(BIN)/python docs/tools/build_site.py site

benchmarks: $(VENV)/.installed-dev
	$(BIN)/python benchmarks/run.py docs/benchmarks.md

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	touch $@

$(VENV)/.installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable ".[dev]"
	touch $@ $(VENV)/.installed
