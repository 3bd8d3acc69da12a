# Every target sets up what it needs in .venv.
PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin
READY := $(VENV)/.ready
export PATH := $(CURDIR)/$(BIN):$(PATH)

.PHONY: demo test verify lint typecheck proofs proof-pages clean

demo: $(READY)
	$(BIN)/python examples/demo.py

test: $(READY)
	$(BIN)/python -c "import kplex_fast"  # rebuilds once, before the workers start
	$(BIN)/pytest -n 2

verify: $(READY)
	$(BIN)/python -m tests.deep $(if $(JOBS),--jobs $(JOBS))

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/cython-lint $$(find src -name '*.pyx' -o -name '*.pxd' -o -name '*.pxi')

typecheck: $(READY)
	$(BIN)/mypy --strict src

proofs:
	$(MAKE) -C docs/proofs/coq

proof-pages: $(READY)
	$(BIN)/python -m docs.proofs.generate

clean:
	rm -rf $(VENV) build

$(READY): pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet "meson-python>=0.18" "Cython>=3.1" ninja
	$(BIN)/pip install --quiet --no-build-isolation --editable ".[dev]"
	touch $@
