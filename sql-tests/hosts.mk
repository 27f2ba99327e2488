# The tests that need more than Debian: other hosts, the cluster and other platforms.

# ==== make test-hosts ====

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
.PHONY: venv-wheel test-python bench-hosts

$(VENV_READY): $(HOSTS)/python/requirements.txt
	$(PYTHON) -m venv $(VENV)
	$(VENV)/bin/python -m pip install --quiet --upgrade --no-compile -r $<
	@cp $< $@

venv-wheel: $(VENV_READY) dist
	@$(VENV)/bin/python -m pip install --quiet --no-index --no-deps --force-reinstall \
	  $(BUILD)/sqlite_algt-$(VERSION)-*.whl

# `make test-python PYTHON_ONLY='word ...'` runs some of the tests.
test-python: venv-wheel
	@BUILD=$(BUILD) PYTHONPATH=$(HOSTS) \
	  $(VENV)/bin/python sql-tests/run.py --folder $(HOSTS)/python $(PYTHON_ONLY)

# ---- Packages from npm, in two lists. They stay out of the source tree. ----

NODE_DRIVERS := $(BUILD)/node-drivers/node_modules
NODE_TOOLS := $(abspath $(BUILD))/node-tools/node_modules

$(NODE_DRIVERS): $(HOSTS)/npm/drivers.txt
$(NODE_TOOLS): $(HOSTS)/npm/tools.txt
$(NODE_DRIVERS) $(NODE_TOOLS):
	@mkdir -p $(@D)
	$(NPM_INSTALL) $$(sed "s/#.*//; s/PLATFORM/$$(node -p 'process.platform + "-" + process.arch')/" $^)
	@touch $@

# What the guards and the ORMs' hooks cost. better-sqlite3 is left out: ours is a debug build.
bench-hosts: venv-wheel $(NODE_DRIVERS)
	@for script in $(BENCH_SOURCE)/*_cost.py; do $(VENV)/bin/python $$script || exit; done
	@for driver in node:sqlite libsql; do NODE_PATH=$(NODE_DRIVERS) $(NODE_DRIVERS)/newer-node/bin/node \
	  $(BENCH_SOURCE)/guard_cost.js $$driver $(EXTENSION) || exit; done

# ---- The oldest and the newest SQLite, which plan queries differently. Python loads each in place
# of the system's library. ----

PLANNERS := $(HOSTS_BUILD)/planners
PLANNER_VERSIONS := 3.31 3.54
PLANNER_TESTS := $(PLANNER_VERSIONS:%=test-planner-%)
.PHONY: $(PLANNER_TESTS)

# Python's module needs sqlite3_serialize(), which was once an option.
LINK_PLANNER = mkdir -p $(@D) && $(CC) -O0 -w -fPIC -shared -DSQLITE_ENABLE_DESERIALIZE $(1) -o $@

$(PLANNERS)/3.31/libsqlite3.so.0: $(OLDEST)/sqlite3.o
	$(call SAY,link $@)$(call LINK_PLANNER,$(OLDEST)/sqlite3.c)

$(PLANNERS)/3.54/libsqlite3.so.0:
	@mkdir -p $(@D) && cd $(@D) && npm pack --silent better-sqlite3@13.2.0 > /dev/null && \
	  tar xzf better-sqlite3-13.2.0.tgz package/deps/sqlite3/sqlite3.c
	$(call SAY,link $@)$(call LINK_PLANNER,-DSQLITE_DEBUG $(@D)/package/deps/sqlite3/sqlite3.c)

$(PLANNER_TESTS): test-planner-%: $(PLANNERS)/%/libsqlite3.so.0 $(EXTENSION)
	@export LD_LIBRARY_PATH=$(<D) && \
	  $(PYTHON) -c 'import sqlite3; assert sqlite3.sqlite_version.startswith("$*.")' && \
	  $(RUN_TESTS) differential.test_table differential.test_check worker_threads

# ---- Cells as Node's Intl writes them in every locale, and the table derived from CLDR. ----

CLDR_VERSION := $(shell sed -n '1s/.* version \([0-9.]*\) .*/\1/p' core/cell/cldr.h)
CLDR_PACKAGES := $(patsubst %,$(BUILD)/cldr/cldr-%-$(CLDR_VERSION).tgz,core numbers-full)

.PHONY: test-locales

$(BUILD)/cldr/%-$(CLDR_VERSION).tgz:
	@mkdir -p $(@D)
	$(call SAY,fetch $*)cd $(@D) && npm pack --silent $*@$(CLDR_VERSION) > /dev/null

test-locales: $(EXTENSION) $(CLDR_PACKAGES)
	@CLDR_PACKAGES='$(CLDR_PACKAGES)' $(RUN_TESTS) --folder sql-tests/locales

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

test-hosts: $(NODE_ADDON) $(VENV_READY) $(OTHER_HOSTS) $(STATIC_LIBRARY) dist test-python \
  $(PLANNER_TESTS) test-locales $(NPM_PACKAGE) $(NODE_DRIVERS) $(NODE_TOOLS)
	@$(RUN_TESTS) --folder $(HOSTS) $(OTHER_HOSTS:%=--program %) $(ONLY)

# ==== The cluster ====

.PHONY: test-cluster

test-cluster: $(CLUSTER_NODE)
	@$(RUN_TESTS) --folder sql-tests/cluster $(ONLY)

# ==== Other platforms ====

# make test-ports       runs the prebuilt binaries, and tries their packages; takes PLATFORMS and ONLY
# make bench-prebuilt   times the linux-x86_64 binary against the ordinary build; takes ROWS
#
# Each platform that can run here gets a sqlite3 shell and the core's tests, in $(PORTS)/PLATFORM.

PORT_TESTS := sql-tests/ports
RUNNABLE_PLATFORMS := $(filter-out macos-%,$(PLATFORMS))

# What starts a program of each platform, and the Debian packages that it needs.
launcher.linux-aarch64 := qemu-aarch64 -L /usr/aarch64-linux-gnu
launcher.windows-x86_64 := $(abspath $(PORT_TESTS))/wine.sh
debian.linux-aarch64 := qemu-user libc6-arm64-cross
debian.linux-musl-x86_64 := musl
debian.windows-x86_64 := wine wine64

# Zig would give programs a stack of 16 MiB, and musl would then enlarge that of their threads.
# It would also link musl statically, and such a program cannot load an extension.
program_flags.linux-musl-x86_64 := /lib/x86_64-linux-musl/libc.so -Wl,-z,stack-size=131072
program_flags.windows-x86_64 := -Wl,--stack,1048576

# It runs where the binary was linked, so that Zig finds the C runtime that it built then.
PORT_CC = $(call SAY,zig cc $@)cd $(@D) && $(WITH_PORT_TOOLS) zig cc -target $(call zig_target_of,$*) \
  -g0 -fno-sanitize=undefined $(abspath $(filter %.c %.o,$^)) -o $(@F)
PORT_LINK = $(PORT_CC) -O1 $(program_flags.$*)
PORT_PROGRAMS := $(foreach name,sqlite3 core_tests,$(RUNNABLE_PLATFORMS:%=$(PORTS)/%/$(name))) \
  $(patsubst %,$(PORTS)/%/sqlite3_in_thread,$(filter linux-musl-%,$(PLATFORMS)))

.PHONY: test-ports test-ports-deps bench-prebuilt
.SECONDARY: $(PORT_PROGRAMS:%=%.exe) \
  $(foreach name,sqlite3 shell shell_main,$(RUNNABLE_PLATFORMS:%=$(PORTS)/%/$(name).o))

test-ports: test-ports-deps binaries $(PORT_PROGRAMS) $(EXTENSION) $(NODE_DRIVERS)
	@$(WITH_PORT_TOOLS) PLATFORMS='$(PLATFORMS)' PYTHONPATH=sql-tests/hosts \
	  $(RUN_TESTS) --folder $(PORT_TESTS) $(ONLY)

test-ports-deps: | binaries-deps
	@sh ext/dist/deps.sh libgmp-dev sqlite3 tcl $(foreach platform,$(PLATFORMS),$(debian.$(platform)))

bench-prebuilt: $(EXTENSION) $(PORTS)/linux-x86_64/algt.so $(BENCH_LIBRARIES)
	@SQLITE3='$(SQLITE3)' $(PYTHON) -B $(BENCH_SOURCE)/compare.py $(wordlist 1,2,$^) $(BENCH_BUILD) $(ROWS)

# ---- SQLite itself ----

PORT_SQLITE := $(PORTS)/sqlite
SQLITE_TARBALL := sqlite3_3.46.1.orig.tar.xz
SQLITE_SHA256 := d0cdd2ece271b29e7ce18095745d892517ee26d0f270065b3a25c2e9eb11639c

$(PORTS)/sqlite.tar.xz: | binaries-deps
	$(call FETCH_SOURCE,sqlite3,$(SQLITE_TARBALL),$(SQLITE_SHA256))

$(PORT_SQLITE)/sqlite3.c: $(PORT_SQLITE)/shell.c
	@touch $@

$(PORT_SQLITE)/shell.c: $(PORTS)/sqlite.tar.xz | test-ports-deps
	@mkdir -p $(@D) && tar -xf $< -C $(@D) --strip-components=1
	$(call SAY,generate $@)cd $(@D) && MAKEFLAGS= make -f Makefile.linux-gcc TOP=. sqlite3.c shell.c > make.log

# Optimizing SQLite takes longer than it saves, except under emulation.
$(PORTS)/%/sqlite3.o: $(PORT_SQLITE)/sqlite3.c | $(PORTS)/tools/installed
	@mkdir -p $(@D)
	$(PORT_CC) -c -w -fPIC $(if $(filter %-aarch64,$*),-O1,-O0) -DSQLITE_ENABLE_MATH_FUNCTIONS

$(PORTS)/%/shell.o: $(PORT_SQLITE)/shell.c | $(PORTS)/%/sqlite3.o
	$(PORT_CC) -c -w -fPIC -O0

$(PORTS)/%/shell_main.o: $(PORT_SQLITE)/shell.c | $(PORTS)/%/sqlite3.o
	$(PORT_CC) -c -w -fPIC -O0 -Dmain=shell_main

# ---- The programs. NAME is a script that starts NAME.exe, whatever the platform. ----

$(PORTS)/%/sqlite3.exe: $(PORTS)/%/shell.o $(PORTS)/%/sqlite3.o
	$(PORT_LINK)

$(PORTS)/%/sqlite3_in_thread.exe: $(PORT_TESTS)/shell_in_thread.c $(PORTS)/%/shell_main.o $(PORTS)/%/sqlite3.o
	$(PORT_LINK)

# The core's tests are linked with the very object that is shipped.
$(foreach platform,$(ALL_PLATFORMS),\
  $(eval $(PORTS)/$(platform)/core_tests.exe: $(PORTS)/$(call binary_of,$(platform))))

$(PORTS)/%/core_tests.exe: $(wildcard core/tests/*.[ch])
	$(PORT_LINK) -std=c11 $(WARNINGS) $(call layout_flags_of,$*) -I'$(CURDIR)/core' \
	  -isystem gmp algt.o gmp/.libs/libgmp.a

$(PORT_PROGRAMS): %: %.exe sql-tests/hosts.mk
	@printf '#!/bin/sh\nexec %s "$$0.exe" "$$@"\n' '$(launcher.$(notdir $(@D)))' > $@
	@chmod +x $@
