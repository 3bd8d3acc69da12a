# Every target sets up what it needs in .venv.
PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin
READY := $(VENV)/.ready
export PATH := $(CURDIR)/$(BIN):$(PATH)

.PHONY: demo test verify sanitize lint typecheck proofs proof-pages clean

demo: $(READY)
	$(BIN)/python examples/demo.py

test: $(READY)
	$(BIN)/python -c "import kplex_fast"  # rebuilds once, before the workers start
	$(BIN)/pytest -n 2

verify: $(READY)
	$(BIN)/python -m tests.deep $(if $(JOBS),--jobs $(JOBS))

# The differential tests and the readers' fuzzing, on a build with bounds checks, ASan and UBSan.
# It needs GCC. The one test left out limits address space, of which ASan reserves terabytes.
SANITIZED := $(CURDIR)/build/sanitized
sanitize: export MESONPY_EDITABLE_SKIP = $(wildcard $(CURDIR)/build/cp3*)
sanitize: export PYTHONPATH = $(SANITIZED)/site
sanitize: $(READY)
	$(BIN)/pip install --quiet --no-build-isolation --no-deps --upgrade --target $(PYTHONPATH) . \
		-Cbuild-dir=$(SANITIZED)/meson -Csetup-args=-Dchecked=true -Csetup-args=-Doptimization=1 \
		-Csetup-args=-Db_sanitize=address,undefined -Csetup-args=-Db_lundef=false
	export LD_PRELOAD="$$(cc -print-file-name=libasan.so) $$(cc -print-file-name=libstdc++.so.6)" \
		ASAN_OPTIONS=detect_leaks=0 UBSAN_OPTIONS=halt_on_error=1 PYTHONMALLOC=malloc \
	&& $(BIN)/python -c "import kplex_fast as f; assert f.__file__.startswith('$(SANITIZED)')" \
	&& $(BIN)/pytest -n 2 --capture=sys tests/fast tests/property/test_fast_parts.py \
		tests/oracle/test_engines.py -k "not out_of_memory" \
	&& HYPOTHESIS_PROFILE=deep $(BIN)/pytest -n 2 --capture=sys tests/formats/test_fuzz.py

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	MESONPY_EDITABLE_SKIP=$(wildcard $(CURDIR)/build/cp3*) PYTHONPATH=src $(BIN)/lint-imports --no-cache
	$(BIN)/cython-lint $$(find src -name '*.pyx' -o -name '*.pxd' -o -name '*.pxi')

typecheck: $(READY)
	$(BIN)/mypy --strict src

proofs:
	$(MAKE) -C docs/proofs/coq

proof-pages: $(READY)
	$(BIN)/python -m docs.proofs.generate

.PHONY: docs
docs: $(READY)
	$(BIN)/mkdocs build --strict

clean:
	rm -rf $(VENV) build

$(READY): pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet "meson-python>=0.18" "Cython>=3.1" ninja
	$(BIN)/pip install --quiet --no-build-isolation --editable ".[dev]"
	touch $@
