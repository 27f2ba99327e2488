# Cells as Node's Intl writes them in every locale, and the table that is derived from CLDR.

CLDR_VERSION := $(shell sed -n '1s/.* version \([0-9.]*\) .*/\1/p' core/cell/cldr.h)
CLDR_PACKAGES := $(patsubst %,$(BUILD)/cldr/cldr-%-$(CLDR_VERSION).tgz,core numbers-full)

HOST_TEST_TARGETS += test-locales
LINT_TARGETS += lint-locales

.PHONY: test-locales lint-locales

$(BUILD)/cldr/%-$(CLDR_VERSION).tgz:
	@mkdir -p $(@D)
	$(call SAY,fetch $*)cd $(@D) && npm pack --silent $*@$(CLDR_VERSION) > /dev/null

test-locales: $(EXTENSION) $(CLDR_PACKAGES)
	@CLDR_PACKAGES='$(CLDR_PACKAGES)' $(RUN_TESTS) --folder sql-tests/locales

lint-locales:
	$(PYTHON) -m mypy --strict --cache-dir $(BUILD)/mypy core/cell/derive_cldr.py
	clang-format --dry-run -Werror sql-tests/locales/intl.js
