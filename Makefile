# Every target sets up what it needs, in .venv unless it says otherwise.
#
#   make demo             the structure, form and verification of each matrix in examples/
#   make test             the tests; ARGS goes to pytest
#   make test-sage        the tests against Sage, which is installed in .venv-sage (1.7 GB)
#   make build            the kernels; JORDAN_FAST_CHECKED=1 adds bounds checks
#   make lint             ruff, mypy, import-linter and cython-lint
#   make bench            the benchmarks and their report; BENCH=regex selects, ARGS goes to asv run
#   make .venv-release    the first release, which some benchmarks are measured against
#   make bench-check      fails if a measured cost breaks the paper's bound; ARGS=--worse shows it
#   make bench-plot       measures time against n for both methods and the peers: docs/scaling.svg
#   make soak             a long differential run; ARGS is a count and a seed
#   make fuzz             a minute of atheris on each parser; ARGS is such as 'mtx --seconds 600'
#   make sanitize         the kernels' tests under bounds checks, AddressSanitizer and UBSan
#   make install-check    each way of installing the last commit; the tests on floors and newest Python

PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin
INSTALLED := $(VENV)/installed.stamp

SAGE_VENV := .venv-sage
SAGE_INSTALLED := $(SAGE_VENV)/installed.stamp
SAGE_PACKAGES := $(addprefix passagemath-,modules flint linbox pari ntl repl)

EXAMPLES := $(sort $(wildcard examples/*.txt examples/*.mtx examples/*.edgelist))

# These two variables hold OpenBLAS to an older kernel, which would flatter a comparison with it.
ASV := env -u OPENBLAS_CORETYPE -u OPENBLAS_L2_SIZE $(BIN)/asv --config asv_bench/asv.conf.json
BENCH ?= .
RELEASE := 5b157cb

.PHONY: soak fuzz sanitize demo test test-sage build lint bench bench-check bench-plot install-check

demo: build
	@mkdir -p build/demo
	@set -e; \
	run() { printf '\n$$ jordan-fast %s\n' "$$*"; $(BIN)/jordan-fast "$$@"; }; \
	for matrix in $(EXAMPLES); do \
		result=build/demo/$$(basename $$matrix).json; \
		run structure $$matrix; \
		run form $$matrix; \
		run form $$matrix --format json -o $$result; \
		run verify $$matrix $$result; \
	done

# Many tests start Python. Where it writes no bytecode, each would compile the package again.
test: build
	$(BIN)/python -m compileall -q jordan_fast
	$(BIN)/python -m pytest --numprocesses=auto --maxprocesses=8 $(ARGS)

# The tests skip where Sage is missing, so the import comes first: a broken Sage must not pass.
test-sage: $(SAGE_INSTALLED)
	$(SAGE_VENV)/bin/python setup.py --quiet build_ext --inplace
	$(SAGE_VENV)/bin/python -c 'import sage.all__sagemath_modules'
	$(SAGE_VENV)/bin/python -m pytest tests/adapters/in_sage $(ARGS)

# setup.py knows what each kernel depends on, and recompiles only those that are out of date.
build: $(INSTALLED)
	$(BIN)/python setup.py --quiet build_ext --inplace

# cython-lint looks for pycodestyle on the PATH.
lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	PATH="$(CURDIR)/$(BIN):$$PATH" cython-lint $$(find jordan_fast -name '*.p[xy][dx]')

# In an existing environment, asv keeps results only if it is told which commit they belong to.
bench: build
	$(ASV) machine --yes > /dev/null
	$(ASV) run --python=same --set-commit-hash $$(git rev-parse HEAD) --show-stderr \
		--bench '$(value BENCH)' $(ARGS)
	$(ASV) publish
	@echo "To see the report: $(BIN)/asv --config asv_bench/asv.conf.json preview"

bench-check: build
	$(BIN)/python -m asv_bench.benchmarks.check $(ARGS)

bench-plot: build
	$(BIN)/python -m asv_bench.benchmarks.plot $(ARGS)

soak: build
	$(BIN)/python tests/soak.py $(ARGS)

# atheris is not among the development dependencies, since some platforms have no build of it.
fuzz: build
	$(BIN)/python -m pip install --quiet --disable-pip-version-check atheris
	$(BIN)/python tests/fuzz.py $(ARGS)

sanitize: $(INSTALLED)
	bash .ci/sanitize

install-check:
	PYTHON=$(PYTHON) bash .ci/install-check

.venv-release:
	rm -rf build/release && mkdir -p build/release
	git archive $(RELEASE) | tar -x -C build/release
	$(PYTHON) -m venv $@
	$@/bin/python -m pip install --quiet --disable-pip-version-check ./build/release

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

# pip would compile the kernels in a temporary directory, and `build` would then do it again.
$(INSTALLED): pyproject.toml | $(BIN)/python
	JORDAN_FAST_DEFER_KERNELS=1 \
		$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[dev]'
	touch $@

$(SAGE_VENV)/bin/python:
	$(PYTHON) -m venv $(SAGE_VENV)

$(SAGE_INSTALLED): pyproject.toml | $(SAGE_VENV)/bin/python
	JORDAN_FAST_DEFER_KERNELS=1 \
		$(SAGE_VENV)/bin/python -m pip install --quiet --disable-pip-version-check --prefer-binary \
		--editable . pytest hypothesis 'Cython>=3.1' 'setuptools>=70.1' $(SAGE_PACKAGES)
	touch $@
