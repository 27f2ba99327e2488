# The npm package. `make npm` packs it with this machine's build of the extension inside.

NPM_SOURCES := $(wildcard ext/node/*.js ext/node/lib/*) ext/node/package.json ext/node/README.md
NPM_PACKAGE := $(BUILD)/npm/sqlite-algt-$(VERSION).tgz
NPM_INSTALL = npm install --prefix $(@D) --ignore-scripts --no-package-lock --no-audit --no-fund \
  --prefer-offline --loglevel=error

.PHONY: npm lint-node

npm: $(NPM_PACKAGE)

$(NPM_PACKAGE): $(NPM_SOURCES) ext/algt.h $(EXTENSION)
	$(call SAY,pack $@)node ext/node/pack.js $(@D) $(EXTENSION)

# npm asks for this when it installs the folder itself.
ext/node/build/algt.so: $(EXTENSION)
	@mkdir -p $(@D)
	install -m 755 $< $@

# ---- Checks. Their tools stay out of the source tree, and out of what users install. ----

NODE_TOOLS := $(abspath $(BUILD))/node-tools/node_modules

$(NODE_TOOLS): ext/node/node.mk
	@mkdir -p $(@D)
	$(NPM_INSTALL) eslint@10.16.0 @eslint/js@10.0.1 globals@17.14.0 prettier@3.10.2 \
	  typescript@7.0.2 @types/node@22.20.8 @types/better-sqlite3@9.6.0
	@touch $@

LINT_TARGETS += lint-node

lint-node: $(NODE_TOOLS)
	$</.bin/prettier --config ext/node/prettier.json --check ext/node sql-tests/hosts/npm
	NODE_PATH=$< $</.bin/eslint --config ext/node/eslint.config.js ext/node sql-tests
	$</.bin/tsc --project ext/node --typeRoots $</@types

# ---- The other drivers. node:sqlite loads extensions from Node 22.13 on. ----

NODE_DRIVERS := $(BUILD)/node-drivers/node_modules

$(NODE_DRIVERS): ext/node/node.mk
	@mkdir -p $(@D)
	$(NPM_INSTALL) libsql@0.5.29 \
	  "newer-node@npm:node-$$(node -p 'process.platform + "-" + process.arch')@24.23.0"
	@touch $@

HOST_TEST_TARGETS += $(NPM_PACKAGE) $(NODE_DRIVERS) $(NODE_TOOLS)
