PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin

.PHONY: install reproduce test lint constraints

install: $(VENV)/.installed

reproduce: $(VENV)/.installed
	$(BIN)/flowshop reproduce

test: $(VENV)/.installed-dev
	$(BIN)/pytest --numprocesses auto --dist worksteal

lint: $(VENV)/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

# Pin the newest versions that pyproject.toml allows. Run the tests before you commit them.
constraints: $(VENV)/pyvenv.cfg
	$(BIN)/pip install --quiet --upgrade --upgrade-strategy eager --editable '.[cluster,dev]'
	$(BIN)/pip list --format freeze --exclude flowshop --exclude pip --exclude setuptools > constraints.txt

$(VENV)/pyvenv.cfg:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "flowshop needs Python 3.11 or later: make PYTHON=python3.11")'
	$(PYTHON) -m venv $(VENV) || { rm -f $@; exit 1; }

$(VENV)/.installed: $(VENV)/pyvenv.cfg pyproject.toml constraints.txt
	$(BIN)/pip install --quiet --constraint constraints.txt --editable .
	touch $@

$(VENV)/.installed-dev: $(VENV)/pyvenv.cfg pyproject.toml constraints.txt
	$(BIN)/pip install --quiet --constraint constraints.txt --editable '.[cluster,dev]'
	touch $@ $(VENV)/.installed
