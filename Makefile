# make            build/algt.so; V=1 shows the commands
# make deps       install what the build and the tests need
# make demo       a short tour in the sqlite3 shell
# make test       all tests; `make sanitize` runs them under ASan and UBSan
# make lint       formatting, linters and warnings as errors
# make binaries   self-contained builds and packages for five platforms
# make wasm       the plug-in for SQLite's WebAssembly build; `make playground` serves a page with it
# make test-hosts, test-guards, test-wasm, test-cluster, test-ports, fuzz, coverage
# make bench, bench-hosts, bench-wasm, bench-limits
# make install, uninstall, dist, npm, cluster-node, clean

BUILD ?= build
CFLAGS ?= -O2

VERSION := $(shell sed -n 's/.*SQLITE_ALGT_VERSION "\(.*\)"/\1/p' ext/algt.h)
WARNINGS := -Wall -Wextra -Wconversion

ifeq ($(shell uname -s),Darwin)
  BREW := $(shell brew --prefix 2>/dev/null)
  override CPPFLAGS += $(if $(BREW),-I$(BREW)/include -I$(BREW)/opt/sqlite/include)
  override LDFLAGS += $(if $(BREW),-L$(BREW)/lib -L$(BREW)/opt/sqlite/lib)
  SHARED := -dynamiclib
  # Apple's own shell and Python cannot load extensions.
  SQLITE3 ?= $(if $(BREW),$(BREW)/opt/sqlite/bin/)sqlite3
  PYTHON ?= $(if $(BREW),$(BREW)/bin/)python3
else
  # With nodelete, a load that fails halfway cannot leave callbacks that point into nothing.
  SHARED := -shared -Wl,-z,nodelete
  SQLITE3 ?= sqlite3
  # The system's Python can load extensions; others on the PATH often cannot.
  PYTHON ?= $(firstword $(wildcard /usr/bin/python3) python3)
endif

# Starts a command, and prints a short line in its place; none under `make -s`.
SAY = $(if $(V),,@$(if $(findstring s,$(firstword -$(MAKEFLAGS))),,echo '  $(1)'; ))

COMPILE = $(CC) -std=c11 $(WARNINGS) -fPIC -fvisibility=hidden -Icore -Iext $(CPPFLAGS) $(CFLAGS)

EXT_LAYERS := ext/call ext/functions ext/tables ext/check
CORE_SOURCES := $(filter-out core/tests/%,$(sort $(wildcard core/*/*.c)))
EXT_SOURCES := $(sort $(wildcard ext/*.c $(EXT_LAYERS:%=%/*.c)))
HEADERS := $(filter-out core/tests/%,$(wildcard core/*/*.h ext/*.h $(EXT_LAYERS:%=%/*.h)))
CORE_OBJECTS := $(CORE_SOURCES:%.c=$(BUILD)/objects/%.o)
EXT_OBJECTS := $(EXT_SOURCES:%.c=$(BUILD)/objects/%.o)
EXTENSION := $(BUILD)/algt.so

.PHONY: all clean
.DELETE_ON_ERROR:

all: $(EXTENSION)

$(BUILD)/objects/%.o: %.c
	@mkdir -p $(@D)
	$(call SAY,cc $<)$(COMPILE) -MMD -MP -c $< -o $@

-include $(CORE_OBJECTS:.o=.d) $(EXT_OBJECTS:.o=.d)

$(EXTENSION): $(CORE_OBJECTS) $(EXT_OBJECTS)
	$(call SAY,link $@)$(CC) $(CFLAGS) $(SHARED) $(LDFLAGS) $^ -lgmp -o $@

clean:
	rm -rf $(BUILD)

PREFIX ?= /usr/local

STATIC_LIBRARY := $(BUILD)/libalgt.a
STATIC_EXT_OBJECTS := $(EXT_SOURCES:%.c=$(BUILD)/objects/static/%.o)

.PHONY: deps install uninstall demo

deps:
	@CC='$(CC)' sh ext/dist/deps.sh

# Even under -j, nothing is compiled until the dependencies are there.
ifneq ($(filter deps,$(MAKECMDGOALS)),)
$(HEADERS) $(wildcard */*.c */*/*.c */*/*/*.c): | deps
endif

# Only ext/ knows of SQLite, so the objects of core/ serve both libraries.
$(STATIC_EXT_OBJECTS): $(BUILD)/objects/static/%.o: %.c $(HEADERS)
	@mkdir -p $(@D)
	$(call SAY,cc $<)$(COMPILE) -DSQLITE_CORE -c $< -o $@

$(STATIC_LIBRARY): $(CORE_OBJECTS) $(STATIC_EXT_OBJECTS)
	@rm -f $@
	$(call SAY,ar $@)$(AR) rcs $@ $^

install: $(EXTENSION) $(STATIC_LIBRARY)
	mkdir -p '$(DESTDIR)$(PREFIX)/lib' '$(DESTDIR)$(PREFIX)/include'
	install -m 755 $(EXTENSION) '$(DESTDIR)$(PREFIX)/lib/algt.so'
	install -m 644 $(STATIC_LIBRARY) '$(DESTDIR)$(PREFIX)/lib/libalgt.a'
	install -m 644 ext/algt.h '$(DESTDIR)$(PREFIX)/include/algt.h'

uninstall:
	rm -f $(foreach name,lib/algt.so lib/libalgt.a include/algt.h,'$(DESTDIR)$(PREFIX)/$(name)')

demo: $(EXTENSION)
	@$(SQLITE3) -batch -bail -init /dev/null -cmd '.load $(EXTENSION)' < docs/examples/demo.sql

include ext/dist/packages.mk sql-tests/tests.mk sql-tests/hosts.mk ext/wasm/wasm.mk \
  sql-tests/guards/guards.mk .ci/checks.mk
