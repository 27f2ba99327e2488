# make wasm         the plug-in for SQLite's own WebAssembly build, in build/wasm/package
# make test-wasm    its tests, in Node and Chromium; takes ONLY
# make bench-wasm   its size and speed
# make lint-wasm    refuses C that narrows a number where size_t and long have 32 bits
# make playground   builds the playground, and serves it on localhost
#
# The plug-in is position-independent. ext/node/lib/link.mjs links it into SQLite's memory, and gives
# it SQLite's routines and allocator as imports.

WASM := $(BUILD)/wasm
WASM_PACKAGE := $(WASM)/package
WASM_FILES := $(addprefix $(WASM_PACKAGE)/,algt.wasm index.mjs licenses/relink.tar.gz)

# Zig is the one that `make binaries` installs, unless ZIG names another.
ZIG_READY := $(if $(ZIG),,$(PORTS)/tools/installed)
WASM_ZIG := $(WITH_PORT_TOOLS) $(or $(ZIG),zig)
ZIG_LIBRARY = $(shell env $(WASM_ZIG) env | sed -n 's/.*"lib_dir": "\(.*\)".*/\1/p')

# Browsers have had these features since 2021.
WASM_TARGET := -target wasm32-wasi -mcpu=mvp+bulk_memory+mutable_globals+nontrapping_fptoint+sign_ext
WASM_CC := $(WASM_ZIG) cc $(WASM_TARGET) -Os -g0 -fPIC -fvisibility=hidden
WASM_FLAGS := -std=c11 $(WARNINGS) -Wno-unused-function -DSQLITE_CORE -DALGT_GMP_WITHOUT_ALLOCA \
  -isystem $(WASM)/include -isystem $(PORTS)/include
WASM_HEADERS := $(WASM)/include/gmp.h $(SQLITE_HEADERS:%=$(PORTS)/%)

# $(call WASM_ARCHIVE,SOURCES,FLAGS) compiles others' code into $@. The sources' names may repeat.
WASM_ARCHIVE = rm -rf $@ $@.objects && mkdir -p $@.objects && n=0 && for source in $(1); do \
  $(WASM_CC) -w $(2) -c $$source -o $@.objects/$$((n += 1)).o || exit; done && \
  $(WASM_ZIG) ar qcs $@ $@.objects/*.o && rm -r $@.objects

.PHONY: wasm test-wasm bench-wasm lint-wasm

wasm: $(WASM_FILES)

binaries: wasm
$(NPM_PACKAGE) ext/node/build: $(if $(NPM_WASM),$(WASM_FILES))

# ---- GMP, with config.h in the place of its configure, which would take minutes ----

GMP_PARTS := assert errno memory mp_clz_tab mp_dv_tab mp_minv_tab primesieve tal-reent \
  mpn/generic/* mpz/*
GMP_UNUSED := $(patsubst %,$(WASM)/gmp/mpn/generic/%.c,logops_n sec_% udiv_w_sdiv div_qr_1%_pi2)
GMP_FLAGS := -D__GMP_WITHIN_GMP -D_WASI_EMULATED_SIGNAL -DOPERATION_popcount -I$(WASM)/include -I$(WASM)/gmp
GMP_GENERATOR = @cd $(@D) && $(CC) ../gmp/gen-$(1).c -lm -o generate && ./generate

$(WASM)/gmp/gmp-h.in: | $(PORTS)/gmp.tar.xz
	@mkdir -p $(@D) && tar -xf $| -C $(@D) --strip-components=1

$(WASM)/include/gmp.h: $(WASM)/gmp/gmp-h.in ext/wasm/config.h
	@mkdir -p $(@D) && cp ext/wasm/config.h $(WASM)/gmp/mpn/generic/gmp-mparam.h $(@D)
	$(call GMP_GENERATOR,bases) header 64 0 > mp_bases.h && ./generate table 64 0 > mp_bases.c
	$(call GMP_GENERATOR,fib) header 64 0 > fib_table.h && ./generate table 64 0 > fib_table.c
	$(call GMP_GENERATOR,fac) 64 0 > fac_table.h
	$(call GMP_GENERATOR,jacobitab) > jacobitab.h
	$(call GMP_GENERATOR,psqr) 64 0 > perfsqr.h
	$(call GMP_GENERATOR,sieve) 64 > sieve_table.h
	$(call GMP_GENERATOR,trialdivtab) 64 8000 > trialdivtab.h
	@sed 's/@GMP_LIMB_BITS@/64/; s/@DEFN_LONG_LONG_LIMB@/#define _LONG_LONG_LIMB 1/; s/@[A-Za-z_]*@/0/' \
	  $< > $@

$(WASM)/libgmp.a: $(WASM)/include/gmp.h | $(ZIG_READY)
	$(call SAY,zig cc $@)$(call WASM_ARCHIVE, \
	  $(<D)/*.c $(filter-out $(GMP_UNUSED),$(shell echo $(GMP_PARTS:%=$(WASM)/gmp/%.c))),$(GMP_FLAGS))

# ---- What a C library would give: musl's strings and sorting, and Zig's arithmetic on 128 bits ----

MUSL_PARTS := $(addprefix string/,memchr strchr strchrnul strcmp strcspn strlen strncmp strspn strstr) \
  $(addprefix stdlib/,bsearch qsort qsort_nr)

$(WASM)/libmusl.a: ext/wasm/musl.h ext/wasm/wasm.mk | $(ZIG_READY)
	$(call SAY,zig cc $@)libc='$(ZIG_LIBRARY)/libc' && $(call WASM_ARCHIVE,$(MUSL_PARTS:%="$$libc"/musl/src/%.c), \
	  -include $< -I"$$libc"/wasi/libc-top-half/musl/arch/wasm32 -I"$$libc"/musl/src/internal)

$(WASM)/compiler_rt.o: | $(ZIG_READY)
	@mkdir -p $(@D)
	$(call SAY,zig $@)$(WASM_ZIG) build-obj '$(ZIG_LIBRARY)/compiler_rt.zig' $(WASM_TARGET) \
	  -fPIC -OReleaseFast -fstrip -fno-builtin -femit-bin=$@

# ---- The package ----

$(WASM)/algt.o: $(BUILD)/algt.c
$(WASM)/missing.o: ext/wasm/missing.c
$(WASM)/algt.o $(WASM)/missing.o: $(WASM_HEADERS) | $(ZIG_READY)
	$(call SAY,zig cc $@)$(WASM_CC) $(WASM_FLAGS) -c $(filter %.c,$^) -o $@

# Whatever is left undefined becomes an import, which load() refuses by name unless SQLite has it.
$(WASM_PACKAGE)/algt.wasm: $(addprefix $(WASM)/,algt.o missing.o libgmp.a libmusl.a compiler_rt.o)
	@mkdir -p $(@D)
	$(call SAY,link $@)$(WASM_ZIG) wasm-ld --experimental-pic -pie --no-entry --import-memory \
	  --unresolved-symbols=import-dynamic --export=sqlite3_algt_init --strip-all \
	  --compress-relocations --fatal-warnings $^ -o $@

ESBUILD := $(WASM)/esbuild/node_modules

$(ESBUILD): | binaries-deps
	@mkdir -p $(@D)
	$(call SAY,npm install esbuild)$(NPM_INSTALL) esbuild@0.28.2 > /dev/null

# Node 20 cannot require an ES module, so what the two entries share is CommonJS, joined here.
$(WASM_PACKAGE)/index.mjs: $(wildcard ext/node/lib/*js) | $(ESBUILD)
	$(call SAY,join $@)$|/.bin/esbuild ext/node/lib/wasm.mjs --bundle --format=esm --log-level=warning \
	  --outfile=$@

# To relink, one gets as much of the checkout as make needs for algt.wasm, with the downloads in place.
WASM_SOURCES = $(filter-out %.d,$(MAKEFILE_LIST)) ext/dist/amalgamate.py $(wildcard ext/wasm/*.[ch]) \
  $(CORE_SOURCES) $(EXT_SOURCES) $(HEADERS)

$(WASM_PACKAGE)/licenses/relink.tar.gz: ext/wasm/NOTICE $(WASM_PACKAGE)/algt.wasm | $(PORTS)/gmp.tar.xz
	@$(call COPY_LICENSES,$<,'$(ZIG_LIBRARY)') && cp '$(ZIG_LIBRARY)/libc/musl/COPYRIGHT' $(@D)/COPYRIGHT.musl
	@tar -czf $@ --owner=0 --group=0 --transform 's,^ports,build/&,;s,^,relink/,' $(WASM_SOURCES) \
	  -C $(BUILD) $(addprefix ports/,gmp.tar.xz $(SQLITE_HEADERS))

# ---- Checks ----

WASM_MODULES := $(WASM)/tests/node_modules

$(WASM_MODULES): sql-tests/wasm/packages.txt
	@mkdir -p $(@D)
	$(call SAY,npm install $<)$(NPM_INSTALL) $$(sed 's/#.*//' $<) > /dev/null
	@touch $@

# The core's property tests are linked with the objects that are shipped, and with more of GMP.
GMP_TEST_PARTS := extract-dbl mp_get_fns mpq/* mpf/get_str mpf/set_si rand/* printf/[ds]*

$(WASM)/tests/libgmp.a: $(WASM)/include/gmp.h | $(ZIG_READY)
	$(call SAY,zig cc $@)$(call WASM_ARCHIVE,$(GMP_TEST_PARTS:%=$(WASM)/gmp/%.c),$(GMP_FLAGS) -DHAVE_VSNPRINTF)

$(WASM)/tests/core_tests.wasm: $(wildcard core/tests/*.[ch]) $(addprefix $(WASM)/,algt.o libgmp.a tests/libgmp.a)
	$(call SAY,link $@)$(WASM_CC) $(WASM_FLAGS) -Wno-conversion -Icore -fno-PIC $(filter-out %.h,$^) \
	  -lwasi-emulated-signal -Wl,-z,stack-size=1048576 -o $@

$(WASM)/tests/core_tests: sql-tests/wasm/wasi.mjs $(WASM)/tests/core_tests.wasm
	@printf '#!/bin/sh\nexec node --no-warnings "%s" "$$0.wasm" "$$@"\n' '$(abspath $<)' > $@ && chmod +x $@

test-wasm: $(NPM_PACKAGE) $(WASM_MODULES) $(NODE_TOOLS) $(WASM)/tests/core_tests test-playground
	@PYTHONPATH=sql-tests/hosts:sql-tests/ports \
	  $(RUN_TESTS) --folder sql-tests/wasm --program $(WASM)/tests/core_tests $(ONLY)

bench-wasm: $(WASM_FILES) $(WASM_MODULES)
	@cp sql-tests/wasm/*.mjs $(WASM)/tests && node $(WASM)/tests/bench.mjs $(WASM_PACKAGE)

lint-wasm: $(BUILD)/algt.c $(WASM_HEADERS) | $(ZIG_READY)
	for source in $< ext/wasm/missing.c; do $(WASM_ZIG) clang --target=wasm32-wasi -fsyntax-only -Werror \
	  $(WASM_FLAGS) $(addprefix -isystem '$(ZIG_LIBRARY)'/,include libc/include/wasm-wasi-musl libc/include/generic-musl) \
	  $$source || exit; done

# ---- The playground: a static page in $(PLAYGROUND), which `make playground` also serves. ----

PLAYGROUND := $(BUILD)/playground
PLAYGROUND_WORK := $(WASM)/playground
PLAYGROUND_MODULES := $(PLAYGROUND_WORK)/node_modules
VITE := cd $(PLAYGROUND_WORK) && node_modules/.bin/vite

.PHONY: playground test-playground lint-playground

playground: $(PLAYGROUND)/index.html
	@$(VITE) preview --logLevel info --outDir '$(abspath $(PLAYGROUND))'

$(PLAYGROUND_MODULES): ext/playground/package.json
	@install -D -m 644 $< $(@D)/package.json
	$(call SAY,npm install $<)$(NPM_INSTALL)
	@touch $@

$(PLAYGROUND)/index.html: $(wildcard ext/playground/*.* ext/playground/src/*) $(WASM_FILES) $(PLAYGROUND_MODULES)
	@cd $(PLAYGROUND_WORK) && rm -rf src plugin
	@cp -R ext/playground/. $(PLAYGROUND_WORK) && cp -R $(WASM_PACKAGE) $(PLAYGROUND_WORK)/plugin
	@cp ext/node/lib/*.d.*ts $(PLAYGROUND_WORK)/plugin
	$(call SAY,vite $@)$(VITE) build --outDir '$(abspath $(@D))'
	@cp -R $(WASM_PACKAGE)/licenses $(@D)

test-playground: $(PLAYGROUND)/index.html $(WASM_MODULES)
	@cp sql-tests/playground/page_test.mjs sql-tests/wasm/chromium.mjs $(dir $(WASM_MODULES))
	@node $(dir $(WASM_MODULES))page_test.mjs $(PLAYGROUND) $(BUILD)/screenshots

lint-playground: $(PLAYGROUND)/index.html $(NODE_TOOLS)
	$(NODE_TOOLS)/.bin/tsc --project $(PLAYGROUND_WORK)
