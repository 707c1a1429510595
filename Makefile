PYTHON ?= python3
BIN := .venv/bin
# Python compiles a module when it first imports it, and most of a dependency is never imported.
INSTALL := install --quiet --disable-pip-version-check --no-compile
unexport PYTHONDONTWRITEBYTECODE
PINNED := --constraint constraints.txt
PIP := $(BIN)/python -m pip $(INSTALL) $(PINNED)
# A recent pip can fill .venv from outside, which saves the seconds that venv spends on setting up its own.
OUTER_PIP := $(PYTHON) -m pip --python $(BIN)/python
PYTEST := $(BIN)/python -m pytest -q -n auto --maxprocesses 4 --dist worksteal
SIGN := $(if $(KEY),--key "$(KEY)")

.PHONY: verify test mutants test-slow test-lowest proofs certificates statements report fuzz bench constraints

# Recompute every claim, sign the certificates, and compare them with the committed ones.
verify: .venv/base.stamp
	@$(BIN)/riskratio verify --out build/certificates $(SIGN)

test: .venv/dev.stamp
	$(PYTEST) -m 'not slow'

# The other tests: long ones, and those that run Coq.
test-slow: .venv/dev.stamp
	$(PYTEST) -m slow

# Change each comparison, constant and condition of the checker's kernel, and see that a test notices.
mutants: .venv/dev.stamp
	$(BIN)/python tests/checker/mutation.py $(ARGS)

# The tests of what users meet, with each dependency at the lowest version that pyproject.toml allows.
test-lowest:
	@$(PYTHON) -m venv --clear build/lowest
	@sed -n '/^dependencies/,/^]/s/.*"\(.*\)>=\(.*\)".*/\1==\2/p' pyproject.toml > build/lowest/versions.txt
	@build/lowest/bin/python -m pip $(INSTALL) --constraint build/lowest/versions.txt --editable . \
		hatchling pandas polars psutil pyarrow pytest pytest-xdist scipy
	build/lowest/bin/python -m pytest -q -n auto --maxprocesses 4 \
		tests/release tests/cli tests/tables tests/certificates tests/exact tests/fuzzing tests/hunt/test_search.py

# Have Coq prove the theorems and then the certificates, refuse any assumption, and write the two records.
proofs:
	@PYTHONPATH=verify $(PYTHON) -m riskratio.coq.theorems proofs build/proofs $(ARGS)
	@$(MAKE) --silent .venv/base.stamp
	@$(BIN)/python -m riskratio.coq.certificates proofs build/proofs certificates

statements: .venv/base.stamp
	@$(BIN)/python -m riskratio.report.manual > docs/statements.md

certificates: .venv/base.stamp
	@$(BIN)/riskratio verify --out certificates $(SIGN)

report: .venv/base.stamp
	@$(BIN)/riskratio report certificates --out build/report.html

fuzz: .venv/base.stamp
	@$(BIN)/riskratio fuzz $(ARGS)

bench: .venv/bench.stamp
	@$(BIN)/python tests/benchmarks/run.py $(ARGS)

# Pin the newest versions that pyproject.toml allows.
constraints: .venv/base.stamp
	$(BIN)/python -m pip install --quiet uv
	$(BIN)/uv pip compile --quiet --universal --no-header --no-annotate --upgrade --all-extras \
		--python-version 3.11 pyproject.toml --output-file constraints.txt

# A stamp holds the checkout's path, so that a moved or copied .venv is set up again and runs this source.
ifneq ($(shell cat .venv/base.stamp 2>/dev/null),$(shell pwd -P))
.PHONY: .venv/base.stamp
endif

.venv/base.stamp: pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "riskratio needs Python 3.11 or later: try make PYTHON=python3.11")'
	@echo "Setting up .venv" >&2
	@$(PYTHON) -m venv --without-pip .venv
	@if $(OUTER_PIP) --version >/dev/null 2>&1; then $(OUTER_PIP) $(INSTALL) $(PINNED) pip --editable .; \
		else $(PYTHON) -m venv .venv && $(PIP) --editable .; fi
	@pwd -P > $@

.venv/dev.stamp: .venv/base.stamp
	@echo "Adding the test tools to .venv" >&2
	@$(PIP) --editable '.[dev,cluster]'
	@touch $@

.venv/bench.stamp: .venv/base.stamp
	@echo "Adding the benchmark peers to .venv" >&2
	@$(PIP) --editable '.[bench]'
	@touch $@
