PYTHON ?= python3
PORT ?= 8000
BIN := .venv/bin
PYTEST := PYTHONDONTWRITEBYTECODE= $(BIN)/pytest --numprocesses=auto --maxprocesses=4 --dist=loadfile --no-loadscope-reorder
JS_LINTERS := eslint@10.17.0 @eslint/js@10.0.1 globals@17.15.0
# An install copies these to where JupyterLab looks, so a change to one calls for another install.
EXTENSION := $(wildcard unifykit/widgets/extension/* unifykit/notation/catalogues/*/workbook.toml unifykit/notation/catalogues/*/sheet.toml)

.PHONY: lab site quick test lint notebooks bench fuzz

# Make a course and open it. Flags for JupyterLab: make lab FLAGS=--no-browser
lab: .venv/installed
	$(BIN)/unifykit-course init course
	$(BIN)/unifykit lab course --allow-root $(FLAGS)

# Build the course's static site, and serve it to this machine only: make site PORT=8080
site: .venv/installed
	$(BIN)/unifykit-course init course
	cd course && ../$(BIN)/unifykit-course site ../site
	$(BIN)/python -m http.server --bind 127.0.0.1 --directory site $(PORT)

quick: .venv/installed
	$(PYTEST) -m "not slow" tests

test: .venv/installed
	$(PYTEST)

lint: .venv/installed node_modules/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/node node_modules/eslint/bin/eslint.js --max-warnings=0 unifykit autograder benchmarks

# Rebuild notebooks/ from exercises/.
notebooks: .venv/installed
	$(BIN)/python -m autograder.bundled

bench: .venv/installed
	$(BIN)/python -m benchmarks.unifier
	$(BIN)/python -m benchmarks.marking
	$(BIN)/python -m benchmarks.hostile
	$(BIN)/python -m benchmarks.stepper
	$(BIN)/python -m benchmarks.grading
	$(BIN)/python -m benchmarks.site
	$(BIN)/python -m benchmarks.painting

fuzz: .venv/installed
	UNIFYKIT_FUZZ_ROUNDS=200000 $(BIN)/pytest tests/test_fuzz.py

node_modules/installed: Makefile | .venv/installed
	$(BIN)/npm install --prefix . --no-save --no-package-lock --no-audit --no-fund --ignore-scripts $(JS_LINTERS)
	rm -f node_modules/.package-lock.json
	touch $@

.venv/installed: pyproject.toml $(EXTENSION)
	$(PYTHON) -c "import sys; sys.version_info >= (3, 11) or sys.exit('unifykit needs Python 3.11 or later: make PYTHON=python3.11 ...')"
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@
