# The tests of the table-valued functions, on the oldest and the newest SQLite, which plan queries
# differently. Python loads each in place of the system's library.

PLANNERS := $(HOSTS_BUILD)/planners
PLANNER_VERSIONS := 3.31 3.53
PLANNER_TESTS := $(PLANNER_VERSIONS:%=test-planner-%)
HOST_TEST_TARGETS += $(PLANNER_TESTS)
.PHONY: $(PLANNER_TESTS)

# Python's module needs sqlite3_serialize(), which was once an option.
LINK_PLANNER = mkdir -p $(@D) && $(CC) -O0 -w -fPIC -shared -DSQLITE_ENABLE_DESERIALIZE $(1) -o $@

$(PLANNERS)/3.31/libsqlite3.so.0: $(OLDEST)/sqlite3.o
	$(call SAY,link $@)$(call LINK_PLANNER,$(OLDEST)/sqlite3.c)

$(PLANNERS)/3.53/libsqlite3.so.0: $(NODE_ADDON)
	$(call SAY,link $@)$(call LINK_PLANNER,-DSQLITE_DEBUG $(NODE_DRIVER)/deps/sqlite3/sqlite3.c)

$(PLANNER_TESTS): test-planner-%: $(PLANNERS)/%/libsqlite3.so.0 $(EXTENSION)
	@export LD_LIBRARY_PATH=$(<D) && \
	  $(PYTHON) -c 'import sqlite3; assert sqlite3.sqlite_version.startswith("$*.")' && \
	  $(RUN_TESTS) differential.test_table
