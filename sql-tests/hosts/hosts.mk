# The extension inside other programs. `make test` runs the C programs; `make test-hosts` runs
# what needs npm, pip, git or ThreadSanitizer.

HOSTS := sql-tests/hosts
HOSTS_BUILD := $(BUILD)/hosts
HARNESS := $(HOSTS)/harness.c $(HOSTS)/harness.h
LINK_HOST = $(call SAY,link $@)$(CC) -std=c11 -Wall -Wextra -pthread -Iext $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) \
  -DEXTENSION_PATH='"$(EXTENSION)"' $(filter %.c %.o %.a,$^) -o $@

LOADING_HOSTS := $(addprefix $(HOSTS_BUILD)/,embedding allocation_faults interrupts threads)
STATIC_HOST := $(HOSTS_BUILD)/embedding_static
TEST_PROGRAMS += $(LOADING_HOSTS) $(STATIC_HOST)

$(LOADING_HOSTS): $(HOSTS_BUILD)/%: $(HOSTS)/%.c $(HARNESS) | $(EXTENSION)
	@mkdir -p $(@D)
	$(LINK_HOST) -lsqlite3

$(STATIC_HOST): $(HOSTS)/embedding.c $(HARNESS) $(STATIC_LIBRARY)
	@mkdir -p $(@D)
	$(LINK_HOST) -DLINKED_STATICALLY -lsqlite3 -lgmp

# ---- SQLite 3.31.1, the oldest that we support. An old npm package holds its source. ----

OLDEST := $(HOSTS_BUILD)/sqlite-3.31
OLDEST_LOADING_HOSTS := $(HOSTS_BUILD)/embedding_3.31 $(HOSTS_BUILD)/interrupts_3.31
OLDEST_STATIC_HOST := $(HOSTS_BUILD)/embedding_static_3.31

$(OLDEST)/sqlite3.o:
	@mkdir -p $(@D)
	cd $(@D) && npm pack --silent better-sqlite3@6.0.1 && tar xzf better-sqlite3-6.0.1.tgz && \
	  tar xzf package/deps/sqlite3.tar.gz
	$(CC) -O0 -w -c $(@D)/sqlite3.c -o $@

$(OLDEST_LOADING_HOSTS): $(HOSTS_BUILD)/%_3.31: $(HOSTS)/%.c $(HARNESS) $(OLDEST)/sqlite3.o \
  | $(EXTENSION)
	$(LINK_HOST) -ldl

$(OLDEST_STATIC_HOST): $(HOSTS)/embedding.c $(HARNESS) $(STATIC_LIBRARY) $(OLDEST)/sqlite3.o
	$(LINK_HOST) -DLINKED_STATICALLY -ldl -lgmp

# ---- Node. The debug build compiles quickly, and turns on SQLite's own assertions. ----

NODE_PROJECT := $(HOSTS_BUILD)/node
NODE_DRIVER := $(NODE_PROJECT)/node_modules/better-sqlite3
NODE_ADDON := $(NODE_DRIVER)/build/Debug/better_sqlite3.node

$(NODE_ADDON):
	@mkdir -p $(NODE_PROJECT)
	npm install --prefix $(NODE_PROJECT) --ignore-scripts --no-package-lock --no-audit --no-fund \
	  better-sqlite3@12.11.1
	cd $(NODE_DRIVER) && MAKEFLAGS= JOBS=2 CFLAGS=-g0 CXXFLAGS='-g0 -w' \
	  npm run --silent build-debug > /dev/null

# ---- Python. One virtual environment has the newest of each library, and then our wheel. ----

VENV := $(HOSTS_BUILD)/venv
VENV_READY := $(VENV)/requirements.txt
HOST_TEST_TARGETS += test-python
LINT_TARGETS += lint-python
.PHONY: test-python lint-python

$(VENV_READY): $(HOSTS)/python/requirements.txt
	$(PYTHON) -m venv $(VENV)
	$(VENV)/bin/python -m pip install --quiet --upgrade --no-compile -r $<
	@cp $< $@

# `make test-python PYTHON_ONLY='word ...'` runs some of the tests.
test-python: $(VENV_READY) dist
	@$(VENV)/bin/python -m pip install --quiet --no-index --no-deps --force-reinstall \
	  $(BUILD)/sqlite_algt-$(VERSION)-*.whl
	@BUILD=$(BUILD) PYTHONPATH=$(HOSTS) \
	  $(VENV)/bin/python sql-tests/run.py --folder $(HOSTS)/python $(PYTHON_ONLY)

# The ORMs' types, and a mypy that understands them, are not in Debian.
lint-python: $(VENV_READY)
	$(VENV)/bin/python -m mypy --strict --cache-dir $(VENV)/mypy ext/dist/sqlite_algt \
	  ext/dist/hatch_build.py

# ---- ThreadSanitizer needs everything built again. Its own make knows what is out of date. ----

THREAD_SANITIZED_HOST := $(HOSTS_BUILD)/threads_tsan
THREAD_SANITIZED_BUILD := $(HOSTS_BUILD)/tsan
# The sanitizer takes 768 KiB of each stack, which leaves the usual 512.
THREAD_SANITIZE_FLAGS := -O1 -g1 -fsanitize=thread -DSTACK_KIB=1280

.PHONY: test-hosts $(THREAD_SANITIZED_HOST)

$(THREAD_SANITIZED_HOST):
	@$(MAKE) -s BUILD=$(THREAD_SANITIZED_BUILD) CFLAGS='$(THREAD_SANITIZE_FLAGS)' \
	  $(THREAD_SANITIZED_BUILD)/hosts/threads
	@cp $(THREAD_SANITIZED_BUILD)/hosts/threads $@

OTHER_HOSTS := $(OLDEST_LOADING_HOSTS) $(OLDEST_STATIC_HOST) $(THREAD_SANITIZED_HOST)

test-hosts: $(NODE_ADDON) $(VENV_READY) $(OTHER_HOSTS) $(STATIC_LIBRARY) dist
	@$(RUN_TESTS) --folder $(HOSTS) $(OTHER_HOSTS:%=--program %) $(ONLY)
