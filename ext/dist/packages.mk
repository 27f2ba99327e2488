# What is handed out: the single file, the packages, the example node and the prebuilt binaries.

# ==== The single file, the tarball and the wheel ====

.PHONY: dist

$(BUILD)/algt.c: ext/dist/amalgamate.py $(CORE_SOURCES) $(EXT_SOURCES) $(HEADERS)
	@mkdir -p $(@D)
	$(call SAY,join $@)$(PYTHON) $< $(VERSION) $(filter %.c,$^) > $@

$(BUILD)/algt.h: ext/algt.h
	@mkdir -p $(@D)
	cp $< $@

dist: $(EXTENSION) $(BUILD)/algt.c $(BUILD)/algt.h
	$(PYTHON) ext/dist/tarball.py $(BUILD)/sqlite-algt-$(VERSION).tar.gz
	$(call BUILD_WHEEL,$(EXTENSION),$(BUILD))

# $(call BUILD_WHEEL,EXTENSION,FOLDER[,PLATFORM_TAG[,LICENCE_FOLDER]]) packs a binary that is
# already built. It uses the system's Hatchling, or else lets pip fetch one.

BUILD_WHEEL = cd ext/python && export PYTHONDONTWRITEBYTECODE=1 ALGT_EXTENSION='$(abspath $(1))' \
  ALGT_PLATFORM='$(strip $(3))' ALGT_LICENSES='$(abspath $(4))' && \
  if $(WHEEL_PYTHON) -c 'import hatchling' 2>/dev/null; \
  then $(WHEEL_PYTHON) -m hatchling build -t wheel -d '$(abspath $(2))'; \
  else $(WHEEL_PYTHON) -m pip wheel -q --no-deps -w '$(abspath $(2))' .; fi

WHEEL_PYTHON = $(if $(findstring /,$(PYTHON)),$(abspath $(PYTHON)),$(PYTHON))

# ==== The npm package ====

# `make npm` packs it with this machine's build of the extension inside, and with the WebAssembly
# plug-in, brought up to date, if that has ever been built or is being built.

NPM_SOURCES := $(wildcard ext/node/*.js ext/node/lib/*) ext/node/package.json ext/node/README.md
NPM_PACKAGE := $(BUILD)/npm/sqlite-algt-$(VERSION).tgz
NPM_INSTALL = npm install --prefix $(@D) --ignore-scripts --no-package-lock --no-audit --no-fund \
  --prefer-offline --loglevel=error

NPM_WASM := $(if $(wildcard $(BUILD)/wasm/package)$(filter wasm %-wasm test-guards,$(MAKECMDGOALS)),$(BUILD)/wasm/package)

.PHONY: npm ext/node/build

npm: $(NPM_PACKAGE)

$(NPM_PACKAGE): $(NPM_SOURCES) ext/algt.h $(EXTENSION)
	$(call SAY,pack $@)node ext/node/pack.js $(@D) --binary $(EXTENSION) $(NPM_WASM:%=--wasm %)

# npm asks for this when it installs the folder itself.
ext/node/build: $(EXTENSION)
	@mkdir -p $@ && rm -rf $@/wasm
	install -m 755 $(EXTENSION) $@
	$(if $(NPM_WASM),cp -R $(NPM_WASM) $@/wasm)

# ==== The example dqlite node, which needs the packages that docs/cluster.md names ====

CLUSTER_NODE := $(BUILD)/algt-node

.PHONY: cluster-node

cluster-node: $(CLUSTER_NODE)

$(CLUSTER_NODE): ext/cluster/node.c ext/algt.h $(BUILD)/libalgt.a
	$(call SAY,link $@)$(COMPILE) -pthread $(LDFLAGS) $(filter-out %.h,$^) -ldqlite -lsqlite3 -lgmp -o $@

# ==== Prebuilt binaries ====

# make binaries                            self-contained packages, in build/binaries
# make binaries PLATFORMS='linux-x86_64'   for some platforms only
#
# $(PORTS) is a copy of relink/ with the sources added, so the binaries are made just as someone
# who relinks them would make them. It also keeps the tools, and a GMP for each platform.

PORTS_SOURCE := ext/dist/ports
include $(PORTS_SOURCE)/relink/platforms.mk

PLATFORMS ?= $(ALL_PLATFORMS)
PORTS := $(BUILD)/ports
BINARIES := $(BUILD)/binaries

PORT_TOOLS := $(abspath $(PORTS))/tools
ZIG_FOLDER := '$(PORT_TOOLS)'/lib/python3*/site-packages/ziglang
WITH_PORT_TOOLS := PATH='$(PORT_TOOLS)/bin':"$$PATH" \
  ZIG_GLOBAL_CACHE_DIR='$(abspath $(PORTS))/zig-cache' ZIG_LOCAL_CACHE_DIR='$(abspath $(PORTS))/zig-cache'

FETCH_SOURCE = $(call SAY,fetch $(2))sh $(PORTS_SOURCE)/debian-source.sh $(1) $(2) $(3) $@

GMP_TARBALL := gmp_6.3.0+dfsg.orig.tar.xz
GMP_SHA256 := bd2966e6d277f79328e894a5a9f3ba3fbf2ed2be81def5f48623e30c23fb1572

RELINK_SCRIPTS := $(notdir $(wildcard $(PORTS_SOURCE)/relink/*))
SQLITE_HEADERS := include/sqlite3.h include/sqlite3ext.h
RELINK_FILES := $(RELINK_SCRIPTS) algt.c gmp.tar.xz $(SQLITE_HEADERS)
PORT_BINARIES := $(foreach platform,$(ALL_PLATFORMS),$(PORTS)/$(call binary_of,$(platform)))
PACK_TARGETS := $(ALL_PLATFORMS:%=pack-%)

.PHONY: binaries binaries-deps $(PACK_TARGETS)

binaries: $(PLATFORMS:%=pack-%)
	@node ext/node/pack.js $(BINARIES) --wasm $(WASM_PACKAGE) > /dev/null
	@cd $(BINARIES) && sha256sum *-$(VERSION)[-.]* > SHA256SUMS
	@echo 'The packages are in $(BINARIES)'

ifneq ($(filter binaries test-ports,$(MAKECMDGOALS)),)
  ifneq ($(if $(PLATFORMS),$(filter-out $(ALL_PLATFORMS),$(PLATFORMS)),none),)
    $(error PLATFORMS must be some of $(ALL_PLATFORMS))
  endif
endif

# Someone who relinks names a ZIG of their own, and need not be on Debian.
binaries-deps:
ifndef ZIG
	@sh ext/dist/deps.sh gcc libc6-dev libsqlite3-dev llvm m4 patchelf python3-venv xz-utils \
	  $(if $(shell command -v npm),,npm)
endif

$(PORTS)/tools/installed: $(PORTS_SOURCE)/requirements.txt | binaries-deps
	$(call SAY,pip install $<)$(PYTHON) -m venv $(@D) && $(@D)/bin/pip install --quiet -r $<
	@ln -sfr $(ZIG_FOLDER)/zig $(@D)/bin/zig
	@touch $@

$(PORTS)/gmp.tar.xz: | binaries-deps
	$(call FETCH_SOURCE,gmp,$(GMP_TARBALL),$(GMP_SHA256))

$(RELINK_SCRIPTS:%=$(PORTS)/%): $(PORTS)/%: $(PORTS_SOURCE)/relink/%
	@install -D -m 644 $< $@

$(PORTS)/algt.c: $(BUILD)/algt.c
	@install -D -m 644 $< $@

$(SQLITE_HEADERS:%=$(PORTS)/%): $(PORTS)/%: | binaries-deps
	@install -D -m 644 /usr/$* $@

$(PORT_BINARIES): $(RELINK_FILES:%=$(PORTS)/%) $(PORTS)/tools/installed
	$(call SAY,zig cc $@)$(WITH_PORT_TOOLS) $(MAKE) $(if $(V),,-s) -C $(PORTS) PLATFORM=$(notdir $(@D))
	@touch $@

# ---- Packages. Each carries the licences, and all that it takes to relink. ----

PORT_LICENSES := $(PORTS)/licenses

wheel_tag.linux-x86_64 := manylinux_2_17_x86_64
wheel_tag.linux-aarch64 := manylinux_2_17_aarch64
wheel_tag.linux-musl-x86_64 := musllinux_1_2_x86_64
wheel_tag.windows-x86_64 := win_amd64
wheel_tag.macos-aarch64 := macosx_11_0_arm64

# $(call COPY_LICENSES,NOTICE,ZIG_LIBRARY) makes $(@D) anew, with what every binary carries.
COPY_LICENSES = rm -rf $(@D) && mkdir $(@D) && cp $(1) $(@D) && cp $(2)/../LICENSE $(@D)/LICENSE.zig && \
  sed -n '/UNICODE LICENSE/,/SPDX/s/^\*\* \?//p' core/cell/cldr.h > $(@D)/LICENSE.unicode && \
  tar -xf $(PORTS)/gmp.tar.xz -C $(@D) --strip-components=1 --wildcards '*/COPYING*v3'

$(PORT_LICENSES)/relink.tar.gz: $(RELINK_FILES:%=$(PORTS)/%) $(PORTS)/tools/installed
	@$(call COPY_LICENSES,$(PORTS)/NOTICE,$(ZIG_FOLDER)/lib)
	@cp $(ZIG_FOLDER)/lib/libc/mingw/COPYING $(@D)/COPYING.mingw-w64
	@tar -czf $@ -C $(PORTS) --owner=0 --group=0 --transform 's,^,relink/,' $(RELINK_FILES)

$(foreach platform,$(ALL_PLATFORMS),$(eval pack-$(platform): $(PORTS)/$(call binary_of,$(platform))))

$(PACK_TARGETS): PORT_BINARY = $(PORTS)/$(call binary_of,$*)
$(PACK_TARGETS): WHEEL_PYTHON = '$(PORT_TOOLS)/bin/python'
$(PACK_TARGETS): pack-%: $(PORT_LICENSES)/relink.tar.gz
	$(call SAY,pack $*)$(PYTHON) $(PORTS_SOURCE)/pack.py $(VERSION) $(PORT_BINARY) $(PORT_LICENSES) $(BINARIES)
	@$(call BUILD_WHEEL,$(PORT_BINARY),$(BINARIES),$(wheel_tag.$*),$(PORT_LICENSES))
