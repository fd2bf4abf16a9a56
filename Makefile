# Every target sets up .venv first, and rebuilds the native code if its sources changed.
# Needs Python 3.11 or later and a C++17 compiler. ARGS goes to the tool: make test ARGS="-k budget"

PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check
AGAINST ?= HEAD

export PATH := $(CURDIR)/$(BIN):$(PATH)
unexport PYTHONPATH

# With the folders, whose times show that a file was removed.
NATIVE := $(shell find src/ext src/dflpb/include 2>/dev/null)
CXX_FILES = $(shell find src tests examples bench tools -name '*.[ch]pp' -o -name '*.[ch]' 2>/dev/null)
CLANG := clang++ -fsyntax-only -std=c++17 -Wall -Wextra -Werror -Isrc/ext
EACH = xargs -n 8 -P $(shell getconf _NPROCESSORS_ONLN)
WIDE_ISAS = $(if $(filter x86_64,$(shell uname -m)),1 2)

.PHONY: help demo test lint clang format bench bench-compare bench-once sanitize clean always

help: ## list these targets
	@sed -n 's/^\([a-z-]*\):.*## /\1\t/p' Makefile | expand -t 15

demo: $(VENV)/built ## solve the example plant, and write its report to build/demo.html
	@mkdir -p build
	$(BIN)/dflpb solve examples/gearbox_works.json --report build/demo.html $(ARGS)

test: $(VENV)/extra-test $(VENV)/built ## run the tests
	$(BIN)/python -m pytest $(ARGS)

lint: $(VENV)/extra-dev ## check the style and the types
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	@$(BIN)/clang-format --dry-run --Werror $(CXX_FILES) && echo "clang-format: no changes"

# The bindings are one unit, as in setup.py.
clang: $(VENV)/builders ## fail if Clang would warn about the core
	find src/ext/bindings -name '*.cpp' | sort | sed 's/.*/#include "&"/' | $(CLANG) \
		-DDFLPB_ISA=0 -I. -Isrc/dflpb/include $$($(BIN)/python -m pybind11 --includes) -x c++ -
	find src/ext -name '*.cpp' -not -path '*/bindings/*' | $(EACH) $(CLANG) -DDFLPB_ISA=0
	for isa in $(WIDE_ISAS); do \
		find src/ext -name '*.kernel.cpp' | $(EACH) $(CLANG) -DDFLPB_ISA=$$isa || exit; done

format: $(VENV)/extra-dev ## put Python and C++ in the project's style
	$(BIN)/ruff check --quiet --fix --exit-zero .
	$(BIN)/ruff format .
	@$(BIN)/clang-format -i $(CXX_FILES)

bench: $(VENV)/extra-test $(VENV)/built ## time each part of the solver
	$(BIN)/python -m pytest bench --benchmark-columns=min,median,iqr,rounds $(ARGS)

bench-compare: $(VENV)/extra-test $(VENV)/built ## fail if slower than a commit: AGAINST=main
	$(BIN)/python -m bench.against $(AGAINST) $(ARGS)

bench-once: $(VENV)/extra-test $(VENV)/built ## run each benchmark once, untimed
	$(BIN)/python -m pytest bench --benchmark-disable $(ARGS)

sanitize: $(VENV)/extra-test $(VENV)/built ## test the core under the three sanitizers
	$(BIN)/python -m tests.sanitize $(ARGS)

clean: ## remove .venv and all that was built
	rm -rf $(VENV) build dist src/*.egg-info src/dflpb/*.so

$(VENV)/builders: pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and \
		"dflpb needs Python 3.11 or later; name one, as in: make demo PYTHON=python3.12")'
	@echo "Setting up $(VENV)"
	@test -x $(BIN)/pip || $(PYTHON) -m venv $(VENV)
	@$(BIN)/python -c 'import tomllib; project = tomllib.load(open("pyproject.toml", "rb")); \
		print(*project["build-system"]["requires"], sep="\n")' > $@.txt
	@$(PIP) --requirement $@.txt
	@touch $@

# Rewritten only when the flags change, which then causes a rebuild.
$(VENV)/flags: always | $(VENV)/builders
	@echo '$(DFLPB_CXXFLAGS)' | cmp -s - $@ || echo '$(DFLPB_CXXFLAGS)' > $@

$(VENV)/installed: $(VENV)/builders
	@echo "Compiling and installing dflpb, which takes a minute or two"
	@$(PIP) --no-build-isolation --editable .
	@touch $@

# setup.py compiles only what changed. The stamp is dated before it starts, to miss no edit.
$(VENV)/built: $(VENV)/installed $(VENV)/flags setup.py $(NATIVE)
	@touch $@.new
	@$(BIN)/python setup.py --quiet build_ext --inplace
	@mv $@.new $@

# dflpb is installed by now, so pip adds only what the extra needs and compiles nothing.
$(VENV)/extra-%: pyproject.toml | $(VENV)/built
	@echo "Installing the $* tools"
	@$(PIP) 'dflpb[$*]'
	@touch $@
