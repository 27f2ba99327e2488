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
