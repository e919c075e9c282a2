# Every target makes the virtual environment that it needs, and builds the package into it.

PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check
KERNELS := $(shell find modecomp -name '*.pyx' -o -name '*.pxd' -o -name '*.h')

.PHONY: demo test test-checked lint bench build clean

demo: build
	$(BIN)/python examples/demo.py

test: build
	$(BIN)/python -m pytest $(ARGS)

# The same suite with bounds checks on. That build lives in build/checked, and the suite is
# copied beside it so that the checkout's own build cannot be imported in its place.
test-checked: $(VENV)/installed
	MODECOMP_CHECKED=1 $(BIN)/python setup.py --quiet build --build-lib build/checked/lib
	cd build/checked/lib && rm -rf tests bench examples docs
	cp -R tests bench examples docs README.md pyproject.toml build/checked/lib
	cd build/checked/lib && MODECOMP_CHECKED=1 \
		MODECOMP_DATA=$(abspath $(MODECOMP_DATA)) $(abspath $(BIN))/python -m pytest $(ARGS)

lint: $(VENV)/installed
	$(PIP) ruff cython-lint mypy scipy-stubs types-networkx
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	PATH=$(abspath $(BIN)):$$PATH cython-lint $(filter-out %.h,$(KERNELS))
	$(BIN)/mypy

bench: build
	-$(PIP) --only-binary :all: passagemath-graphs
	$(BIN)/python -m bench $(ARGS)

# Compiles in place, and only what has changed.
build: $(VENV)/installed
	$(BIN)/python setup.py --quiet build_ext --inplace

# A .pth file puts the checkout on the path, as an editable install would.
$(VENV)/installed: Makefile
	$(PYTHON) -m venv $(VENV)
	$(PIP) 'setuptools>=77' 'Cython>=3.1' numpy scipy networkx pytest
	echo "$(CURDIR)" > "$$($(BIN)/python -c 'import site; print(site.getsitepackages()[0])')/modecomp.pth"
	touch $@

clean:
	rm -rf build dist *.egg-info $(VENV)
	find modecomp -name '*.so' -delete
