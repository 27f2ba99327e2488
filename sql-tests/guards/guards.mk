# make test-guards   runs the same programs with and without the guard, in every driver; takes ONLY

.PHONY: test-guards

$(BUILD)/guards/faults.so: sql-tests/guards/faults.c
	@mkdir -p $(@D)
	$(call SAY,link $@)$(CC) -std=c11 -Wall -Wextra -O1 -fPIC -shared $(CPPFLAGS) $< -o $@

test-guards: $(BUILD)/guards/faults.so dist $(NPM_PACKAGE) $(NODE_ADDON) $(NODE_DRIVERS) $(WASM_MODULES) \
  $(PLANNER_VERSIONS:%=$(PLANNERS)/%/libsqlite3.so.0)
	@PYTHONPATH=$(HOSTS) $(RUN_TESTS) --folder sql-tests/guards $(ONLY)
