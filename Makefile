# Every target sets up what it needs in .venv.
PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin
READY := $(VENV)/.ready
EVERY_BUILD := -Csetup-args=-Disa=all
export PATH := $(CURDIR)/$(BIN):$(PATH)

.PHONY: demo test verify sanitize test-clang test-arm wheel lint typecheck proofs checker proof-pages clean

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
sanitize test-clang: export MESONPY_EDITABLE_SKIP = $(wildcard $(CURDIR)/build/cp3*)
sanitize: export PYTHONPATH = $(SANITIZED)/site
sanitize: $(READY)
	$(BIN)/pip install --quiet --no-build-isolation --no-deps --upgrade --target $(PYTHONPATH) . \
		-Cbuild-dir=$(SANITIZED)/meson -Csetup-args=-Dchecked=true -Csetup-args=-Doptimization=1 \
		-Csetup-args=-Db_sanitize=address,undefined -Csetup-args=-Db_lundef=false $(EVERY_BUILD)
	export LD_PRELOAD="$$(cc -print-file-name=libasan.so) $$(cc -print-file-name=libstdc++.so.6)" \
		ASAN_OPTIONS=detect_leaks=0 PYTHONMALLOC=malloc \
	&& $(BIN)/python -c "import kplex_fast as f; assert f.__file__.startswith('$(SANITIZED)')" \
	&& $(BIN)/pytest -n 2 --capture=sys tests/fast tests/rules tests/property/test_fast_parts.py \
		tests/oracle/test_engines.py -k "not out_of_memory" \
	&& HYPOTHESIS_PROFILE=deep $(BIN)/pytest -n 2 --capture=sys tests/formats/test_fuzz.py

# The kernel and oracle tests on other builds, in which a compiler's warning is an error.
KERNEL_TESTS := tests/fast tests/rules tests/property/test_fast_parts.py tests/oracle

CLANG := $(CURDIR)/build/clang
test-clang: export PYTHONPATH = $(CLANG)/site
test-clang: $(READY)
	CC=clang $(BIN)/pip install --quiet --no-build-isolation --no-deps --upgrade \
		--target $(PYTHONPATH) . -Cbuild-dir=$(CLANG)/meson -Csetup-args=-Dwerror=true $(EVERY_BUILD)
	$(BIN)/python -c "import kplex_fast as f; assert f.__file__.startswith('$(CLANG)')"
	$(BIN)/pytest -n 2 $(KERNEL_TESTS)

# Two tests are left out: one compiles for the machine that runs qemu, and qemu ignores the
# other's limit on address space. Emulation is too slow for any time-out.
ARM := $(CURDIR)/build/arm64
test-arm: $(ARM)/.ready
	$(BIN)/meson setup --reconfigure $(ARM)/meson --cross-file $(ARM)/cross.ini -Disa=all \
		-Dwerror=true -Db_ndebug=true -Dpython.bytecompile=-1 -Dpython.platlibdir=$(ARM)/site
	rm -rf $(ARM)/site
	$(BIN)/meson install --quiet -C $(ARM)/meson
	PYTHONPATH=$(ARM)/site $(ARM)/python -m pytest -n 2 --timeout=0 $(KERNEL_TESTS) \
		-k "not faulty_build and not out_of_memory"

$(ARM)/.ready: tools/arm64-python.sh $(READY)
	tools/arm64-python.sh $(ARM) hypothesis lark narwhals networkx numpy ortools psutil pytest \
		pytest-timeout pytest-xdist rich scipy
	touch $@

# A manylinux wheel in dist/, tried first in a new environment with no compiler on its path.
WHEEL := $(CURDIR)/build/wheel
wheel: $(READY)
	rm -rf $(WHEEL)
	$(BIN)/pip install --quiet auditwheel patchelf
	$(BIN)/pip wheel --quiet --no-build-isolation --no-deps --wheel-dir $(WHEEL)/plain . $(EVERY_BUILD)
	$(BIN)/auditwheel repair --strip --wheel-dir $(WHEEL)/repaired $(WHEEL)/plain/*.whl
	$(PYTHON) -m venv $(WHEEL)/venv
	$(WHEEL)/venv/bin/pip install --quiet --only-binary :all: $(WHEEL)/repaired/*.whl pytest
	cd $(WHEEL) && export PATH=$(WHEEL)/venv/bin && printf 'a b\nb c\nc a\n' >triangle.txt \
	&& kplex solve triangle.txt -k 1 \
	&& pytest -c /dev/null --noconftest -p no:cacheprovider $(CURDIR)/tests/fast/test_builds.py
	mkdir -p dist
	cp $(WHEEL)/repaired/*.whl dist

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	MESONPY_EDITABLE_SKIP=$(wildcard $(CURDIR)/build/cp3*) PYTHONPATH=src $(BIN)/lint-imports --no-cache
	$(BIN)/cython-lint $$(find src -name '*.pyx' -o -name '*.pxd' -o -name '*.pxi')

typecheck: $(READY)
	$(BIN)/mypy --strict src

COQ := $(MAKE) -j2 -C docs/proofs/coq
proofs:
	$(COQ) check bounds

# The proved checker needs no Python. By default it goes where the kplex of this checkout looks.
PREFIX ?= $(VENV)
checker:
	$(COQ) checker
	mkdir -p "$(PREFIX)/bin"
	install build/coq/kplex-check "$(PREFIX)/bin"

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
	$(BIN)/pip install --quiet --no-build-isolation --editable ".[dev]" $(EVERY_BUILD)
	touch $@
