# Every target sets up what it needs. `make PYTHON=python3.13 ...` picks the interpreter of a new .venv.
PYTHON ?= python3
BIN := .venv/bin
export PATH := $(CURDIR)/$(BIN):$(PATH)

.PHONY: demo test test-lowest lint export notebooks readme lab docs docs-check bench clean

demo: .venv/.package  ## find the Markov order of a real series
	@$(BIN)/markov-test --example sunspots

test: lint  ## the checks below, every notebook and tests/; ARGS go to pytest
	$(BIN)/pytest -q -n 2 --dist worksteal $(ARGS)

test-lowest: .venv-lowest/.ready  ## the tests of files, tables and start-up, at the lowest versions that we declare
	.venv-lowest/bin/python -m pytest -q tests/files tests/data tests/base/test_threads.py $(ARGS)

lint: .venv/.dev  ## style, types, layers, clean notebooks, and the package against a fresh export
	$(BIN)/ruff check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	$(BIN)/python -m scripts.clean
	$(BIN)/python -m scripts.export --check

export: .venv/.dev  ## clean the notebooks and write the package from them
	$(BIN)/nbdev-clean
	$(BIN)/python -m scripts.export

notebooks: .venv/.dev  ## run each notebook, or those in ARGS, in a fresh Jupyter kernel and store its outputs
	$(BIN)/python -m scripts.execute $(ARGS)

lab: .venv/.dev  ## open the notebooks in JupyterLab
	$(BIN)/jupyter lab nbs

readme: .venv/.dev .venv/.quarto  ## write README.md from nbs/index.ipynb
	$(BIN)/nbdev-readme

docs: .venv/.dev .venv/.quarto  ## build the site in _docs/
	$(BIN)/nbdev-docs
	@echo "To read it: python3 -m http.server --bind 127.0.0.1 --directory _docs"

docs-check: docs  ## build the site, and open every page in headless Chromium, or with ARGS=--main the main ones
	$(BIN)/python -m scripts.browse $(ARGS)

bench: .venv/.dev .venv-peers/.ready  ## take every timing, or those named in ARGS
	$(BIN)/python -m benchmarks $(ARGS)

clean:  ## remove what the targets build, but not the environments
	rm -rf _docs _proc build dist

$(BIN)/uv:
	@$(PYTHON) -c 'import sys; (3, 11) <= sys.version_info < (3, 14) or sys.exit("Python 3.11 to 3.13 is needed: try make PYTHON=python3.13")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet uv

# uv is faster, but only pip reads pip's own configuration, such as a mirror.
install = $(BIN)/uv pip install --quiet --python $(1)/bin/python $(2) \
	|| $(1)/bin/python -m pip install --quiet $(2)

.venv/.package: settings.ini setup.py | $(BIN)/uv
	@echo "Installing markov_test and TensorFlow in .venv"
	@$(call install,.venv,-e .)
	@touch $@

# As pip does. Where Python may not cache bytecode, each test process and timing would compile TensorFlow.
.venv/.dev: export UV_COMPILE_BYTECODE = 1
.venv/.dev: settings.ini setup.py | $(BIN)/uv
	@echo "Installing markov_test, TensorFlow and the development tools in .venv"
	@$(call install,.venv,-e '.[dev]')
	@touch .venv/.package $@

.venv/.quarto: | $(BIN)/uv
	@command -v quarto >/dev/null || { echo "Installing Quarto in .venv"; scripts/install_quarto.sh .venv; }
	@touch $@

# Each `>=` of the requirements becomes `==`, so the bounds must also fit together.
.venv-lowest/.ready: settings.ini | $(BIN)/uv
	@echo "Installing the lowest versions in .venv-lowest"
	@$(BIN)/python -m venv .venv-lowest
	@sed -n '/^requirements/,/^$$/s/^ \{1,\}//p' $< | sed 's/>=/==/' >.venv-lowest/pins.txt
	@$(call install,.venv-lowest,-r .venv-lowest/pins.txt pytest hypothesis openpyxl polars xarray)
	@touch $@

# The peers stay apart: tigramite is under the GPL, and the package must never come to depend on it.
.venv-peers/.ready: benchmarks/peers.txt | $(BIN)/uv
	$(BIN)/python -m venv .venv-peers
	@$(call install,.venv-peers,-r $<)
	@touch $@
