PYTHON ?= $(shell command -v python3.11 || command -v python3)
BIN := .venv/bin
INSTALLED := .venv/installed

.PHONY: install demo test test-slow lint bench docs clean

install: $(INSTALLED)

$(INSTALLED): pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check -c constraints.txt -e ".[dev]"
	touch $@

demo: $(INSTALLED)
	$(BIN)/mcc demo

# Four workers fill two cores, since many tests wait. Without bytecode, each would compile afresh.
test: MARKS = not slow
test-slow: MARKS = slow
test test-slow: $(INSTALLED)
	$(BIN)/python -m compileall -q mcc sid_formats geosort
	PYTHONDONTWRITEBYTECODE= $(BIN)/pytest -q -n 4 -m "$(MARKS)"

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: $(INSTALLED)
	$(BIN)/python -m bench

docs: $(INSTALLED)
	$(BIN)/python -m tools.generate_docs

clean:
	rm -rf .venv dist .mypy_cache .ruff_cache .pytest_cache .hypothesis .import_linter_cache
