PYTHON ?= python3
BIN := .venv/bin
INSTALL := python -m pip install --quiet --disable-pip-version-check --no-compile
PANGO := libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0
# Each of the many processes that the tests start would compile all of the code again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: product setup app demo test test-install test-lowest lint docs benchmark

# Only root on Debian or Ubuntu can have Pango installed unasked. Anyone else is told how.
product: .venv/product
	@$(BIN)/python -c "import weasyprint" >/dev/null 2>&1 \
	  || ! { [ "$$(id -u)" = 0 ] && command -v apt-get >/dev/null; } \
	  || { apt-get update -qq && apt-get install -y -qq $(PANGO); }
	@$(BIN)/python -m compileall -q fuelecon_audit plugins

setup: product .venv/tools

.venv/product: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/$(INSTALL) --editable .
	touch $@

.venv/tools: .venv/product
	$(BIN)/$(INSTALL) --editable ".[dev]"
	touch $@

app: product
	$(BIN)/fuelecon-audit app

# The example has planted mistakes, so the audit's exit status 1 is the expected one.
demo: product
	mkdir -p build
	$(BIN)/fuelecon-audit audit examples/submission/*.csv --pdf build/report.pdf \
	  --html build/report.html --marking "Invented example" || [ $$? = 1 ]

# Tests often wait for a browser, so three workers keep two cores busy.
test: setup
	$(BIN)/python -m pytest --numprocesses 3 --dist loadfile --no-loadscope-reorder \
	  --ignore tests/test_install.py

# These download the dependencies into a new environment, so they alone need a package index.
test-install: setup
	$(BIN)/python -m pytest tests/test_install.py

# The command line and the plugins, on the lowest version of each dependency that we declare.
test-lowest: setup
	$(PYTHON) -m venv build/lowest
	sed -n '/^dependencies/,/^]/s/ *"\(.*\)>=\(.*\)",/\1==\2/p' pyproject.toml > build/lowest.txt
	build/lowest/bin/$(INSTALL) --constraint build/lowest.txt --editable . \
	  pytest hypothesis jsonschema openpyxl
	build/lowest/bin/python -m pytest --quiet tests/cli/test_cli.py tests/host tests/plugins

lint: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: setup
	$(BIN)/python docs/generate.py

benchmark: setup
	$(BIN)/$(INSTALL) --editable ".[benchmark]"
	$(BIN)/python benchmarks/speed.py
	$(BIN)/python benchmarks/growth.py
	$(BIN)/python benchmarks/deciding.py
	$(BIN)/python benchmarks/claims.py
	$(BIN)/python benchmarks/rounds.py
	$(BIN)/python benchmarks/causes.py
	$(BIN)/python benchmarks/real_data.py
	$(BIN)/python benchmarks/guides.py
	$(BIN)/python benchmarks/road_load.py "$$FUELECON_EPA_DATA"/*tstcar*
