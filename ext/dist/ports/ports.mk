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

.PHONY: binaries binaries-deps lint-binaries $(PACK_TARGETS)

binaries: $(PLATFORMS:%=pack-%)
	@node ext/node/pack.js $(BINARIES) > /dev/null
	@cd $(BINARIES) && sha256sum *-$(VERSION)[-.]* > SHA256SUMS
	@echo 'The packages are in $(BINARIES)'

ifneq ($(filter binaries test-ports,$(MAKECMDGOALS)),)
  ifneq ($(if $(PLATFORMS),$(filter-out $(ALL_PLATFORMS),$(PLATFORMS)),none),)
    $(error PLATFORMS must be some of $(ALL_PLATFORMS))
  endif
endif

binaries-deps:
	@sh ext/dist/deps.sh gcc libc6-dev libsqlite3-dev llvm m4 patchelf python3-venv xz-utils \
	  $(if $(shell command -v npm),,npm)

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

$(PORT_LICENSES)/relink.tar.gz: $(RELINK_FILES:%=$(PORTS)/%) $(PORTS)/tools/installed
	@rm -rf $(@D) && mkdir $(@D)
	@cp $(PORTS)/NOTICE $(@D)
	@cp $(ZIG_FOLDER)/LICENSE $(@D)/LICENSE.zig
	@cp $(ZIG_FOLDER)/lib/libc/mingw/COPYING $(@D)/COPYING.mingw-w64
	@sed -n '/UNICODE LICENSE/,/SPDX/s/^\*\* \?//p' core/cell/cldr.h > $(@D)/LICENSE.unicode
	@tar -xf $(PORTS)/gmp.tar.xz -C $(@D) --strip-components=1 --wildcards '*/COPYING*v3'
	@tar -czf $@ -C $(PORTS) --owner=0 --group=0 --transform 's,^,relink/,' $(RELINK_FILES)

$(foreach platform,$(ALL_PLATFORMS),$(eval pack-$(platform): $(PORTS)/$(call binary_of,$(platform))))

$(PACK_TARGETS): PORT_BINARY = $(PORTS)/$(call binary_of,$*)
$(PACK_TARGETS): WHEEL_PYTHON = '$(PORT_TOOLS)/bin/python'
$(PACK_TARGETS): pack-%: $(PORT_LICENSES)/relink.tar.gz
	$(call SAY,pack $*)$(PYTHON) $(PORTS_SOURCE)/pack.py $(VERSION) $(PORT_BINARY) $(PORT_LICENSES) $(BINARIES)
	@$(call BUILD_WHEEL,$(PORT_BINARY),$(BINARIES),$(wheel_tag.$*),$(PORT_LICENSES))

LINT_TARGETS += lint-binaries

lint-binaries:
	shellcheck $(PORTS_SOURCE)/*.sh
	$(PYTHON) -m mypy --strict --cache-dir $(BUILD)/mypy-ports $(PORTS_SOURCE)/*.py
