# Every target sets up what it needs in $(VENV). docs/contributing.md describes them.

PYTHON ?= python3
VENV ?= .venv
BIN = $(abspath $(VENV))/bin
INSTALL = $(BIN)/python -m pip install --quiet --disable-pip-version-check
PYTEST = $(BIN)/python -m pytest --quiet --numprocesses auto --maxprocesses 8

.PHONY: demo build test test-kernels lint format sanitize bench fuzz wheel-check clean
.PRECIOUS: $(VENV)/.extra-%

demo: build
	$(BIN)/escalier groebner examples/sphere.txt --order lex
	$(BIN)/escalier solve examples/sphere.txt --real

# Bytecode is made here as pip would, or PYTHONDONTWRITEBYTECODE would slow every start.
build: $(VENV)/.installed
	$(BIN)/python setup.py --quiet build_ext --inplace
	$(BIN)/python -m compileall -q src

test: build $(VENV)/.extra-test
	$(PYTEST) $(ARGS)

test-kernels: build $(VENV)/.extra-test
	set -e; for simd in portable avx2 avx512; do for threads in 1 3; do \
	    $(PYTEST) --simd $$simd --threads $$threads $(ARGS); done; done

# cython-lint starts pycodestyle by name.
lint: build $(VENV)/.extra-test $(VENV)/.extra-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	PATH="$(BIN):$$PATH" cython-lint \
	    $$(find src bench -name '*.pyx' -o -name '*.pxd' -o -name '*.pxi')
	$(BIN)/mypy
	$(BIN)/stubtest --mypy-config-file pyproject.toml --allowlist .ci/stubtest-allowlist \
	    escalier._kernel
	$(BIN)/lint-imports

format: $(VENV)/.extra-lint
	$(BIN)/ruff check --fix-only .
	$(BIN)/ruff format .

sanitize: $(VENV)/.extra-test
	bash .ci/sanitize $(BIN)/python $(ARGS)

bench: build $(VENV)/.extra-sympy
	$(BIN)/python -m bench $(ARGS)

fuzz: build
	$(INSTALL) atheris
	$(BIN)/python fuzz/fuzz_readers.py $(or $(ARGS),-max_total_time=60)

wheel-check:
	bash .ci/wheel-check $(or $(PYTHONS),$(PYTHON))

clean:
	rm -rf build dist wheelhouse src/*.egg-info $(VENV)/.installed
	find src -name '*.so' -delete

# An older pip writes a launcher that imports re, which delays every start of the command.
$(VENV)/.installed: pyproject.toml
	bash .ci/system-packages $(PYTHON)
	$(PYTHON) -m venv $(VENV)
	$(INSTALL) 'pip>=25.2' 'setuptools>=77' 'Cython>=3.1'
	@echo "Compiling the kernels. The first time, this takes a few minutes."
	$(BIN)/python setup.py --quiet build_ext --inplace
	$(INSTALL) --no-build-isolation --editable .
	touch $@

$(VENV)/.extra-%: $(VENV)/.installed
	$(INSTALL) --no-build-isolation --editable '.[$*]'
	touch $@
