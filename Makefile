PYTHON ?= $(shell command -v python3.11 || command -v python3)
BIN := .venv/bin
INSTALLED := .venv/installed
JS_BIN := node_modules/.bin
JS_INSTALLED := node_modules/.installed

.PHONY: install demo test test-slow lint lint-python lint-js node bench docs clean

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

lint: lint-python lint-js

lint-python: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

lint-js: $(INSTALLED) $(JS_INSTALLED)
	$(JS_BIN)/biome lint --error-on-warnings
	$(BIN)/python -m tests.console.types.print_openapi | $(JS_BIN)/openapi-typescript \
		--root-types --root-types-no-schema-prefix --output tests/console/types/generated.d.ts
	$(JS_BIN)/tsc

$(JS_INSTALLED): package.json | node
	npm install --include=dev --no-package-lock --ignore-scripts --no-audit --no-fund
	touch $@

node:
	@command -v node >/dev/null && command -v npm >/dev/null || { \
		echo "Checking the console's JavaScript needs Node.js 18 or later, and npm:" \
			"apt-get install nodejs npm, or see https://nodejs.org" >&2; exit 1; }

bench: $(INSTALLED)
	$(BIN)/python -m bench

docs: $(INSTALLED)
	$(BIN)/python -m tools.generate_docs

clean:
	rm -rf .venv dist .mypy_cache .ruff_cache .pytest_cache .hypothesis .import_linter_cache
	rm -rf node_modules tests/console/types/generated.d.ts
