PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.ready
# It lints the page's scripts and styles, and is the only thing that needs Node.js.
# biome.json keeps its scanner out of .venv, where Wine links a drive to the whole file system.
BIOME_VERSION := 2.6.11
BIOME := .venv/biome-$(BIOME_VERSION)/node_modules/.bin/biome

.PHONY: run test lint fuzz test-slow test-kills test-openmpi test-slurm test-two-hosts
.PHONY: test-windows results
.PHONY: test-versions test-install

# Solves the example ward on two ranks.
run: $(READY)
	$(BIN)/mpirun -n 2 $(BIN)/python -m parallel_roster ward

# The tests of MPI and signals start Python many times, so its bytecode is made first.
test: $(READY)
	$(BIN)/python -m compileall -q parallel_roster
	$(BIN)/python -m pytest --numprocesses 2 --dist worksteal -m 'not slow'

lint: $(READY) $(BIOME)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	$(BIN)/shellcheck .ci/run launch/*.sh tests/launchers/*.sh
	$(BIOME) ci --error-on-warnings

$(BIOME):
	npm install --silent --no-audit --no-fund --ignore-scripts \
		--prefix .venv/biome-$(BIOME_VERSION) @biomejs/biome@$(BIOME_VERSION)

# Every figure in the docs. It takes hours, and goes on where it was stopped. PARTS picks some.
results: $(READY)
	$(BIN)/python -m benchmarks.results $(PARTS)

# Ten minutes for each parser, and for the page's requests. `make -j2 fuzz` runs two at a time.
FUZZ_SECONDS ?= 600
fuzz: fuzz-text fuzz-ros fuzz-json fuzz-workbook fuzz-roster fuzz-grid fuzz-loose
fuzz: fuzz-scenario fuzz-history fuzz-week fuzz-solution fuzz-page

fuzz-%: .venv/.fuzz
	$(BIN)/python -m tests.formats.fuzz $* -max_total_time=$(FUZZ_SECONDS)

.venv/.fuzz: $(READY)
	$(BIN)/python -m pip install --quiet --editable '.[fuzz]'
	touch $@

# The targets below are slow, or need system packages. docs/manual/clusters.md says which.
test-slow: $(READY)
	$(BIN)/python -m pytest --numprocesses 2 --dist worksteal -m slow

test-kills: $(READY)
	KILLS=100 $(BIN)/python -m pytest tests/job/test_kills.py -k guided -s

test-openmpi: $(READY)
	MPI4PY_LIBMPI=libmpi.so.40 MPIRUN="mpirun.openmpi --oversubscribe --allow-run-as-root" \
		$(BIN)/python -m pytest tests/parallel tests/job tests/cli

test-slurm: $(READY)
	tests/launchers/slurm.sh

test-two-hosts: $(READY)
	tests/launchers/two-hosts.sh

# docs/manual/install.md says what this needs.
WINE := $(CURDIR)/tests/launchers/wine.sh
test-windows: $(READY)
	PYTHON=$(BIN)/python $(WINE) -m pytest --numprocesses 2 --dist worksteal -m 'not slow'
	WINDOWS_PYTHON=$(WINE) $(BIN)/python -m pytest tests/system/test_crossing.py

# uv fetches a Python that is not installed. Either may also be a path.
OLDEST_PYTHON ?= 3.11
NEWEST_PYTHON ?= 3.14
TESTS ?= --numprocesses 2 --dist worksteal -m 'not slow'
test-versions: .venv/.versions
	UV=$(BIN)/uv tests/launchers/versions.sh lowest-direct $(OLDEST_PYTHON) $(TESTS)
	UV=$(BIN)/uv tests/launchers/versions.sh highest $(NEWEST_PYTHON) $(TESTS)

test-install: .venv/.versions
	UV=$(CURDIR)/$(BIN)/uv tests/launchers/installed.sh

.venv/.versions: $(READY)
	$(BIN)/python -m pip install --quiet --editable '.[versions]'
	touch $@

$(READY): pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable '.[mpich,dev]'
	touch $@
