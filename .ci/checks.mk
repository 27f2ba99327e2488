# Checks on the code itself. .ci/run installs the tools.

C_FILES = $(wildcard core/*/*.[ch] ext/*.[ch] ext/*/*.[ch] core/tests/*/*.[ch] sql-tests/*/*.[ch])
SCRIPTS = $(wildcard sql-tests/hosts/*.js sql-tests/locales/*.js)
TIDY_TARGETS = $(addprefix tidy-,$(filter %.c,$(C_FILES)))
# The analyzer's budget of paths in each function. Its default is far too slow.
TIDY_PATHS ?= 30000
TIDY_FLAGS = -std=gnu11 -Icore -Iext $(CPPFLAGS) \
  -Xclang -analyzer-config -Xclang max-nodes=$(TIDY_PATHS)

MIN_BRANCH_COVERAGE := 90

.PHONY: lint lint-python lint-node coverage $(TIDY_TARGETS)

lint: $(TIDY_TARGETS) lint-python lint-node lint-wasm lint-playground $(BUILD)/algt.c $(BUILD)/algt.h
	@clang-format --dry-run -Werror $(C_FILES) $(SCRIPTS)
	@for cc in gcc clang; do \
	  $$cc -std=c11 $(WARNINGS) -Werror -fsyntax-only -Icore -Iext $(CPPFLAGS) \
	  $(CORE_SOURCES) $(EXT_SOURCES) $(BUILD)/algt.c || exit; done
	$(PYTHON) .ci/layers.py
	shellcheck .ci/run ext/dist/*.sh $(PORTS_SOURCE)/*.sh $(PORT_TESTS)/*.sh

# The ORMs' types, and a mypy that understands them, are not in Debian.
lint-python: $(VENV_READY)
	$(PYTHON) -m flake8
	$(PYTHON) -m mypy --strict --cache-dir $(BUILD)/mypy --exclude '_cost\.py$$' .ci/layers.py sql-tests/bench \
	  $(wildcard core/*/*.py ext/dist/*.py $(PORTS_SOURCE)/*.py)
	$(VENV)/bin/python -m mypy --strict --cache-dir $(VENV)/mypy ext/python/sqlite_algt \
	  ext/python/hatch_build.py $(wildcard sql-tests/bench/*_cost.py)

lint-node: $(NODE_TOOLS)
	$</.bin/prettier --config ext/node/prettier.json --check ext/node sql-tests/hosts/npm \
	  sql-tests/guards sql-tests/wasm ext/playground sql-tests/playground sql-tests/bench/*.js
	NODE_PATH=$< $</.bin/eslint --config ext/node/eslint.config.js ext/node ext/playground sql-tests
	$</.bin/tsc --project ext/node --typeRoots $</@types

$(TIDY_TARGETS): tidy-%:
	@report=$$(clang-tidy --quiet $* -- $(TIDY_FLAGS) 2>&1) || { echo "$$report"; false; }

# Without forced inlining, each branch of the source counts once.
coverage:
	rm -rf $(BUILD)/coverage
	@$(MAKE) --no-print-directory test CC=gcc BUILD=$(BUILD)/coverage \
	  CFLAGS='-O0 --coverage -fprofile-update=atomic -DALGT_CHECKED -Dalways_inline=unused' \
	  TEST_ENVIRONMENT=INSTRUMENTED=1
	gcovr --branches --filter '(core|ext)/' --exclude core/tests/ \
	  --fail-under-branch $(MIN_BRANCH_COVERAGE) \
	  $(BUILD)/coverage/objects/core $(BUILD)/coverage/objects/ext
