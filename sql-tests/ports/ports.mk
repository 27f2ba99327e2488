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

.PHONY: test-ports test-ports-deps bench-prebuilt lint-ports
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

$(PORT_PROGRAMS): %: %.exe $(PORT_TESTS)/ports.mk
	@printf '#!/bin/sh\nexec %s "$$0.exe" "$$@"\n' '$(launcher.$(notdir $(@D)))' > $@
	@chmod +x $@

LINT_TARGETS += lint-ports

lint-ports:
	shellcheck $(PORT_TESTS)/*.sh
