# Each target installs what it needs into its own virtual environment first.
PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin
PYTEST = -m pytest -q -n auto

.PHONY: run test lint mutate docs test-cdd3 test-oldest check-wheel bench clean

run: $(VENV)/.base
	$(BIN)/latticenmf factor --example 1
	$(BIN)/latticenmf examples --reproduce

test: $(VENV)/.test
	$(BIN)/python $(PYTEST)

lint: $(VENV)/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

mutate: $(VENV)/.mutate
	$(BIN)/python -m tests.mutate

# pycddlib 3 is what macOS and Windows get. It goes in a folder of its own, ahead of version 2.
test-cdd3: $(VENV)/.test
	.ci/system-packages libcdd-dev
	$(BIN)/pip install -q --upgrade --no-warn-conflicts --target $(VENV)/cdd3 'pycddlib>=3.0.2'
	PYTHONPATH=$(abspath $(VENV))/cdd3 $(BIN)/python -c 'import cdd.gmp'
	PYTHONPATH=$(abspath $(VENV))/cdd3 $(BIN)/python $(PYTEST)

test-oldest: $(VENV)/.base
	$(BIN)/pip install -q uv
	$(PYTHON) -m venv --clear .venv-oldest
	$(BIN)/uv pip install -q --python .venv-oldest --resolution lowest-direct -e '.[test]'
	.venv-oldest/bin/python $(PYTEST)

docs: $(VENV)/.test
	$(BIN)/python docs/generate.py
	$(BIN)/latticenmf plot --example 1 --output docs/example-1.png
	$(BIN)/latticenmf plot --example polygon:8 --output docs/octagon.png
	$(BIN)/latticenmf plot --example rectangles:a,a --where "0 < a <= 1" --output docs/squares.png
	$(BIN)/python -m docs.screenshot

check-wheel: $(VENV)/.lint
	.ci/check-wheel $(BIN)/python

# make bench FILES="a.csv b.mat" adds matrices of your own.
bench: $(VENV)/.test
	.ci/system-packages normaliz lrslib time
	$(BIN)/python benchmarks/peers.py $(FILES)
	$(BIN)/python benchmarks/dense.py
	$(BIN)/python benchmarks/scaling.py
	$(BIN)/python benchmarks/around.py
	$(BIN)/python benchmarks/reading.py
	$(BIN)/python benchmarks/ranks.py
	$(BIN)/python benchmarks/thresholds.py
	$(BIN)/python benchmarks/search.py
	$(BIN)/python benchmarks/planted.py
	$(BIN)/python benchmarks/float_codes.py
	$(BIN)/python benchmarks/oracle_speed.py

clean:
	rm -rf .venv .venv-* build dist *.egg-info

$(VENV)/.base: pyproject.toml
	PYTHON=$(PYTHON) .ci/system-packages
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install -q -e .
	touch $@

$(VENV)/.test $(VENV)/.lint $(VENV)/.mutate: $(VENV)/.base
	$(BIN)/pip install -q -e '.[$(subst .,,$(@F))]'
	touch $@
